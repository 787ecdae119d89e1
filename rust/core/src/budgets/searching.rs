//! The budgets of the exact solvers and of the search.

pub mod exact {
    /// The work of a search node, for each of its undecided vertices.
    pub const WORK_PER_VERTEX: usize = 44;
    /// The most greedy runs for an order, each from the vertex at which the last one ended.
    pub const ORDER_TRIES: usize = 6;
    /// A denser problem has no narrow order, and looking for one would be slow.
    pub const ORDERED_MEAN_DEGREE: usize = 24;
}

pub mod elimination {
    /// The most that the tables of one run may take.
    pub const MOST_BYTES: usize = 512 << 20;
    /// About the work for each state that an order is estimated to have.
    pub const WORK_PER_STATE: usize = 128;
    /// The most orders that one call tries, and by what factor the first may miss the budget.
    pub const ORDERS: u64 = 32;
    pub const HOPELESS: u64 = 16;
    /// A state has at most this many bits.
    pub const WIDEST_SCOPE: usize = 511;
    /// The states on a larger scope are estimated from random walks, and from this many.
    pub const SAMPLED_SCOPE: usize = 8;
    pub const SAMPLES: u64 = 8;
    /// A state is compared with this many of the best of its group.
    pub const RIVALS: usize = 256;
    /// In `solve`: the largest part, where eight edges count as a vertex; the states of a first
    /// order that is worth improving; and those of an order that is worth using.
    pub const MOST_VERTICES: usize = 200_000;
    pub const FIRST_STATES: u64 = 1 << 40;
    pub const MOST_STATES: u64 = 1 << 26;
    /// The work on orders after which it ends, if none has been worth improving.
    pub const VAIN_WORK: usize = 1 << 23;
    /// The search for orders goes on until the tables would take at most this many times its work.
    pub const TABLES_OVER_ORDERS: usize = 8;
}

pub mod buckets {
    use std::ops::RangeInclusive;

    /// The most vertices and edges together, if all open parts were like this one.
    pub const MOST_SIZE: usize = 3_000_000;
    /// A vertex with more neighbours is a hub: with capacity, and without.
    pub const MOST_DEGREE: usize = 12;
    pub const MOST_COVER_DEGREE: usize = 40;
    /// A mesh has at least so many vertices, and under one in so many has more neighbours than
    /// this.
    pub const MESH_VERTICES: usize = 1000;
    pub const MESH_DEGREE: usize = 16;
    /// A round is dropped for a narrower one if the time left allows fewer sweeps, each of which
    /// takes about twice as long as filling the tables did.
    pub const FEWEST_SWEEPS: f64 = 5.0;
    /// The most cells in all tables of a tree, and the bytes for each. These bound the memory.
    pub const MOST_CELLS: usize = 3 << 26;
    pub const BYTES_PER_CELL: u64 = 8;
    /// Having a cluster at all costs about as much as this many cells.
    pub const CLUSTER_CELLS: usize = 128;
    /// The vertices in a table of a round of shifting, and how many more each round has.
    pub const WIDTHS: RangeInclusive<usize> = 7..=22;
    pub const WIDENING: usize = 3;
    /// The sweeps of a round. Only the widest rounds have more than the least, if there is time.
    pub const SWEEPS: RangeInclusive<usize> = 16..=48;
    /// The most rounds at the greatest width, each with another order.
    pub const WIDEST_ROUNDS: usize = 3;
    /// The seconds that the narrowest round takes, over the edges times the mean degree.
    pub const LEAST_SECONDS: f64 = 8e-7;
    /// The first round proves nothing until it ends, and then most. It gets so many times the share.
    pub const FIRST_HOPE: f64 = 3.0;
    /// On a larger component it does not, since tiles have a bound much sooner.
    pub const MOST_HURRIED_PASS: usize = 1 << 21;
    /// The last sweep of any round and its evaluation get this many.
    pub const LAST_HOPE: f64 = 16.0;
    /// A rough guess at the seconds of a sweep for each cell, and at the share of a full table that
    /// each vertex needs. They choose a width that suits the time limit.
    pub const SECONDS_PER_CELL: f64 = 5e-9;
    pub const FIRST_FULLNESS: f64 = 0.4;
    /// A round cools faster if it would else take more than this share of the time left.
    pub const SHARE_OF_TIME: f64 = 0.85;
    /// The temperature at the start and the end of a round, in typical weights.
    pub const HOT: f32 = 0.07;
    pub const COLD: f32 = 0.004;
    /// The share of their difference by which each cluster of a tie moves.
    pub const STEP: f32 = 0.4;
    /// The sweeps of local search that repair what the beliefs would keep.
    pub const REPAIR_SWEEPS: usize = 8;
    /// The vertices in a table when a solution is improved, which grow as gains stop.
    pub const RESOLVING_WIDTHS: RangeInclusive<usize> = 10..=16;
    /// The passes without a gain before they grow, and about the cells beyond which they do not.
    pub const IDLE_PASSES: usize = 4;
    pub const RESOLVED_CELLS: usize = 1 << 26;
    /// The most noise on a weight then, in typical weights.
    pub const NOISE: f32 = 0.05;
}

pub mod scheduling {
    use crate::budgets::TURN;

    /// One unit of a work limit: about a second's.
    pub const WORK_PER_SECOND: f64 = 1000.0 * TURN as f64;
    /// A pass over a component that is larger than this delays the methods that are slow to start.
    pub const CACHED_PASS: usize = 1 << 17;
    /// One core works this much before the others join it.
    pub const WORK_ALONE: usize = 2 * TURN;
    /// A step counts for at least this, so that every turn ends.
    pub const LEAST_STEP: usize = 1 << 10;
    /// A round is this many times shorter than all before it together, within these lengths.
    pub const ROUNDS_PER_SPAN: usize = 16;
    pub const SHORTEST_SLICE: usize = TURN / 4;
    pub const LONGEST_SLICE: usize = 8 * TURN;
    /// The most tasks of one method that hold a thread to pause in.
    pub const MOST_THREADED: usize = 32;
    /// A method's share grows by this factor of the part of the gap that it has lately closed.
    pub const BOOST_PER_GAP: f64 = 200.0;
    pub const MOST_BOOST: f64 = 8.0;
    /// The share of a core that a method counts on when it plans for the time limit.
    pub const SURE_SHARE: f64 = 0.75;
    /// The work between two looks at the memory that is left.
    pub const WORK_BETWEEN_LOOKS: usize = 16 * TURN;
    /// The work between two solutions that are lifted on the way, in passes over the input.
    pub const PASSES_BETWEEN_LIFTS: usize = 32;
}

pub mod fixing {
    /// The share of a component's vertices that must be fixed as deleted before it starts afresh.
    pub const LEAST_SHARE: f64 = 0.2;
}

/// The rules within the solver.
pub mod reducing_work {
    /// What a unit of their work counts for: up to so many vertices, and beyond.
    pub const CACHED_VERTICES: usize = 1 << 16;
    pub const FACTOR: usize = 2;
    pub const LARGE_FACTOR: usize = 4;
    /// Setting up, and the rules of constant time.
    pub const SETTLING_PASSES: usize = 2;
    /// The first reduction gets these seconds, or this share of a time limit if that is less, and
    /// these passes; and this much more work for each vertex that it removes.
    pub const FIRST_SECONDS: f64 = 1.0;
    pub const FIRST_SHARE: f64 = 0.05;
    pub const FIRST_PASSES: usize = 10;
    pub const WORK_PER_REMOVED: usize = 3000;
    /// The least hope of the rest of it: if there is time for so many passes, and if not.
    pub const FINISHING_PASSES: usize = 200;
    pub const PATIENT_HOPE: f64 = 0.2;
    pub const LEAST_HOPE: f64 = 0.01;
    /// The share of the vertices that must go for the methods to start afresh.
    pub const LEAST_REMOVED: f64 = 0.02;
    /// The most edges in a vertex cover that is reduced a second time, without folds.
    #[cfg(feature = "cadical")]
    pub const MOST_INDUCED_EDGES: usize = 8_000_000;
    /// A component is like a road network from this size, and up to this mean degree.
    pub const ROAD_VERTICES: usize = 2000;
    pub const ROAD_DEGREE: f64 = 3.5;
    /// About what effort 2 takes there, and the most that this may be of the time to count on.
    pub const WINDOW_SECONDS_PER_VERTEX: f64 = 2e-4;
    pub const WINDOW_SHARE: f64 = 0.33;
}

pub mod tiles {
    /// The vertices and edges of a tile together, and the fewest tiles that are worth making.
    pub const COLUMNS: usize = 40_000;
    pub const LEAST_TILES: usize = 3;
    /// The most edges between tiles, as a share of all.
    pub const MOST_CUT_SHARE: f64 = 0.2;
    /// The steps of a round, the work on cliques before the first for each column, and how many
    /// times less than a whole program's it later spends on rows.
    pub const STEPS: usize = 40;
    pub const FIRST_SEPARATION: usize = 30;
    pub const THRIFT: usize = 3;
    /// Its hope is this many times the share of the gap that the last pass closed.
    pub const HOPE_PER_GAP: f64 = 3.0;
    pub const LEAST_HOPE: f64 = 0.01;
}

pub mod tabu {
    /// It runs from this mean degree, and up to so many times as many vertices.
    pub const LEAST_DEGREE: usize = 16;
    pub const VERTICES_PER_DEGREE: usize = 128;
    /// Each start draws the steps without gain that end it, as a power of 2; the least steps for
    /// which a vertex is tabu; the share of the solution that it keeps; and the chance of a wild
    /// step.
    pub const DEPTHS: std::ops::RangeInclusive<u32> = 5..=13;
    pub const TENURES: std::ops::RangeInclusive<u32> = 1..=8;
    pub const KEPT_SHARES: [f32; 3] = [0.0, 0.5, 0.8];
    pub const NOISES: [f32; 2] = [0.0, 0.01];
    /// Where the gap is below this share of the solution, or under one pair in so many is an edge,
    /// it gets this part of its share.
    pub const DENSE_PAIRS: usize = 48;
    pub const FAR_GAP: f64 = 0.15;
    pub const NEAR_HOPE: f64 = 0.08;
    /// Its hope falls once it has worked this many times as long as to its last gain, down to this.
    pub const FRESH_WORK: usize = 8;
    pub const STALE_HOPE: f64 = 0.33;
    /// It ends after this much work without gain, for each pair of vertices.
    pub const PATIENCE_PER_PAIR: usize = 1 << 14;
}

pub mod annealing {
    /// A local search ends after this many times the work to its last gain, and this much more for
    /// each pair of vertices.
    pub const PATIENCE_PER_WORK: usize = 4;
    pub const PATIENCE_PER_PAIR: usize = 4096;
    /// The chance that an annealing move may lose a vertex, at the start and the end of a round.
    pub const HOT: f64 = 0.01;
    pub const COLD: f64 = 0.0005;
    /// A vertex with room has more such moves, so the last chance falls with the mean capacity, up
    /// to this.
    pub const COOLING_CAPACITY: u32 = 4;
    /// The sweeps of the first round of annealing, and those between two offers of its solution.
    pub const FIRST_SWEEPS: u64 = 3;
    pub const SWEEPS_PER_OFFER: u64 = 16;
    /// The last round of annealing begins once the time left is under this many rounds like the one
    /// before. It is cold after this share of that time.
    pub const LAST_ROUND_GROWTH: f64 = 16.0;
    pub const LAST_ROUND_SHARE: f64 = 0.97;
    /// Where the gap is this share of the solution, no proof is near, and the share grows so many
    /// times.
    pub const FAR_GAP: f64 = 0.02;
    pub const FAR_HOPE: f64 = 1.6;
    /// How far cooled the annealing of a good solution starts.
    pub const POLISH_FROM: f64 = 0.3;
    /// The sweeps of guided annealing, which grow.
    pub const GUIDED_SWEEPS: std::ops::RangeInclusive<u64> = 16..=1 << 14;
    /// What setting up a run of it takes, however small the component.
    pub const LEAST_GUIDED_WORK: usize = 1 << 15;
    /// It leaves out the vertices of which the program keeps less than a share between these two.
    pub const LEAST_SHARES: (f32, f32) = (0.01, 0.3);
    /// Its runs stop growing once one takes this share of the time left.
    pub const SHARE_OF_HORIZON: f64 = 0.05;
}

pub mod iterated {
    /// The temperature at the start and the end of a round, in typical weights.
    pub const HOT: f64 = 0.21;
    pub const COLD: f64 = 0.07;
    /// The mean loss at which a vertex is still forced in, to see what follows.
    pub const BOLDNESS: f32 = 1.5;
    /// A weight that is this many times more or less than the typical one is of another tier.
    pub const TIER: f32 = 256.0;
}

pub mod program {
    /// In an integer program, larger sets are not solved exactly, and make rows too dense to pay.
    pub const MAX_GROUP: usize = 48;
    /// Each vertex starts at most this many pair rows, and this many order rows.
    pub const MAX_OPTIONAL_ROWS: usize = 8;
}

pub mod lp {
    use std::ops::RangeInclusive;

    /// The most vertices and edges together, and the entries beyond which no cuts are added. These
    /// two bound the memory.
    pub const MOST_COLUMNS: usize = 12_000_000;
    pub const MOST_CUT_ENTRIES: usize = 1 << 23;
    /// The steps of a round. Each round takes one more than the last.
    pub const STEPS: RangeInclusive<usize> = 40..=400;
    /// In so many rounds, the method gets so many times its share.
    pub const FIRST_ROUNDS: usize = 4;
    pub const FIRST_HOPE: f64 = 4.0;
    /// The length of the dual steps, and the inverse of that of the primal ones.
    pub const BALANCE: f32 = 0.5;
    /// An edge's row with more slack than this, and no multiplier, sits out a round.
    pub const EDGE_SLACK: f32 = 0.04;
    /// An edge's column at 0 that earns less than this share of its price sits out a round.
    pub const COLUMN_MARGIN: f32 = 0.5;
    /// A cut goes after this many rounds without a multiplier.
    pub const IDLE_ROUNDS: u8 = 3;
    /// The rounds without a gain after which it ends, beyond a multiple of those before.
    pub const PATIENCE: usize = 200;
    /// The work on cliques before the first round, for each column.
    pub const FIRST_SEPARATION: usize = 20;
    /// The first rounds, in which no other cuts than cliques are sought.
    pub const ROUNDS_ON_CLIQUES: usize = 4;
    /// How often a vertex may be the seed of a clique between two rounds.
    pub const CLIQUE_PASSES: usize = 3;
    /// Blocks get their full share once a round renews less than one cut in this many.
    pub const QUIET_SHARE: usize = 30;
    /// By how much a clique or cycle row must be broken, and how far a block row must cut.
    pub const LEAST_VIOLATION: f32 = 0.03;
    pub const LEAST_DEPTH: f32 = 0.02;
    /// The work of one search for a cycle.
    pub const CYCLE_WORK: usize = 4000;
    /// A block grows until it has this many solutions: more, as smaller blocks stop giving rows.
    pub const BLOCK_SOLUTIONS: RangeInclusive<usize> = 256..=1 << 14;
    /// The corners of a block's hull that are sought for one row, and the moves after each.
    pub const BLOCK_TRIES: usize = 80;
    pub const MOVES_PER_CORNER: usize = 12;
}

pub mod partition {
    /// The passes over a partition into cliques: in all, and since the last that made it smaller.
    pub const MOST_REFILLS: usize = 100;
    pub const IDLE_REFILLS: usize = 10;
}

pub mod maxsat {
    /// Cores get their whole share while the gap is this many mean prices, and one more for each so
    /// many cliques.
    pub const REACH: usize = 2;
    pub const CLIQUES_PER_CORE: usize = 100;
    /// Otherwise they get this part of it: if theirs is the best bound, and if not.
    pub const LEADING_HOPE: f64 = 0.08;
    pub const TRAILING_HOPE: f64 = 0.01;
    /// The work of branching on what all rules leave of a component that is not the largest.
    pub const BRANCHING_WORK: usize = 1 << 24;
    /// The clauses in all solvers together, where a vertex counts as four, and what one may take.
    pub const MOST_CLAUSES: usize = 4_000_000;
    pub const BYTES_PER_CLAUSE: usize = 400;
    /// What the SAT solver's own measures count for.
    pub const WORK_PER_CLAUSE: usize = 50;
    pub const WORK_PER_VARIABLE: usize = 12;
    pub const WORK_PER_POLL: usize = 500;
    pub const WORK_PER_TICK: usize = 8;
    pub const FIRST_WORK_PER_CONFLICT: usize = 10_000;
    /// The conflicts after which a question is put to a second solver too. Each turn doubles them.
    pub const FIRST_CONFLICTS: i32 = if cfg!(test) { 1 } else { 3000 };
    /// That solver first simplifies, and walks for about a third of its turn.
    pub const SIMPLIFYING_ROUNDS: i32 = 3;
    pub const CONFLICTS_PER_WALK: i32 = 400;
    /// The length of a first walk. By default it is 0.
    pub const WALK_TICKS: i32 = 300_000;
    /// The soft literals that are tried to be left out of a core, and the conflicts of each try.
    pub const SHRINKING_TRIES: usize = 200;
    pub const SHRINKING_CONFLICTS: i32 = 1000;
    /// A core stays as it is once so many of those tries have run out of conflicts.
    pub const UNDECIDED_TRIES: usize = 4;
}

pub mod ulsa {
    /// It runs on at most so many vertices, which take a byte for each pair, and if a sample of so
    /// many suggests cliques of this mean size.
    pub const MOST_VERTICES: usize = 4096;
    pub const SAMPLES: usize = 8;
    pub const LEAST_CLIQUE: usize = 4;
    /// After these steps, it goes on only if the best solution misses at most so many cliques.
    pub const PROBATION: usize = 64;
    pub const MOST_SPARE: i128 = 3;
}

/// Branch and cut on the linear program.
pub mod branch_and_cut {
    use std::ops::RangeInclusive;

    /// The most vertices and edges together, and the most that the waiting nodes may take.
    pub const MOST_SIZE: usize = 60_000;
    pub const MOST_BYTES: usize = 256 << 20;
    /// The most vertices and edges together, if all open parts were like this one.
    pub const TOTAL_SIZE: usize = 1_000_000;
    /// Beyond this gap, in typical weights, its share of the time falls with the square of the gap.
    pub const NEAR_GAP: f64 = 4.0;
    /// The target lies this share of a typical weight below the limit, and at least 1.
    pub const STRIDES_PER_WEIGHT: i128 = 2;
    /// The steps of a round, the rounds of a node, and the least at the root.
    pub const STEPS: usize = 80;
    pub const ROUNDS: RangeInclusive<usize> = 2..=16;
    pub const ROOT_ROUNDS: usize = 12;
    /// A node seeks rows for this many times less than the program of a whole part does.
    pub const THRIFT: usize = 24;
    /// A node gets another round if this many like the last would close it.
    pub const ROUNDS_AHEAD: f64 = 6.0;
    /// The nodes of the first attempt, and how many times as many each later one has.
    pub const FIRST_NODES: usize = 32;
    pub const GROWTH: usize = 4;
    /// The work of elimination at a node. The program does so many times the work that it wastes.
    pub const ELIMINATION_WORK: usize = 1 << 23;
    pub const WORK_OVER_FAILURES: i64 = 16;
}
