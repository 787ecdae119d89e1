//! The budgets of the reduction.

pub mod schedule {
    /// Added to the size of the input, which is its vertices and row entries, when budgets are set.
    /// So a small graph gets every rule in full.
    pub const SIZE_FLOOR: usize = 20_000;
    /// The work of one rule, in sizes of the input.
    pub const RULE_SIZES: usize = 200;
    /// The work of trials at one level of boldness: this many sizes, and a fixed amount. Until one
    /// has paid, they get only one part in `TRIAL_DOUBT` of those sizes.
    pub const TRIAL_SIZES: usize = 2;
    pub const TRIAL_DOUBT: usize = 8;
    pub const TRIAL_FLOOR: usize = 500_000;
    /// The further sizes that trials earn by removing all that is left, or a share for a share.
    pub const TRIAL_REWARD: usize = 100;
    /// The same for windows, at each stage of effort 2.
    pub const WINDOW_REWARD: usize = 4000;
    /// A vertex with this many times the mean degree is a hub.
    pub const HUB_OVER_MEAN: usize = if cfg!(test) { 1 } else { 16 };
    /// From this many vertices on, the arrays that rules jump about in are too large for the cache.
    pub const UNCACHED_VERTICES: usize = if cfg!(test) { 12 } else { 1 << 19 };
    /// On a smaller input, a first look on several threads gains less than the second look costs.
    pub const SCREENED_VERTICES: usize = if cfg!(test) { 13 } else { 1 << 20 };
    /// The same for the vertices in the queue of a rule that waits for a higher effort.
    pub const SCREENED_IN_QUEUE: usize = if cfg!(test) { 13 } else { 1 << 10 };
}

/// When a rule that finds nothing is given less to do. That happens at effort 1 only.
pub mod backoff {
    /// After this many failures in a row a rule skips vertices: one more between two looks for each
    /// further `FAILURES_PER_SKIP`, and at most `MOST_SKIPS`.
    pub const FREE_FAILURES: u32 = if cfg!(test) { 8 } else { 1024 };
    pub const FAILURES_PER_SKIP: u32 = if cfg!(test) { 4 } else { 16 };
    pub const MOST_SKIPS: u32 = 31;
    /// Nothing is skipped from a queue this short.
    pub const SHORT_QUEUE: usize = if cfg!(test) { 16 } else { 256 };
    /// On more live vertices than this, a `Whole` rule that found nothing runs again only when no
    /// other has work, and one vertex in `WHOLE_SHARE` has gone since.
    pub const WHOLE_VERTICES: usize = 8192;
    pub const WHOLE_SHARE: usize = 16;
}

/// How bold the rules that add edges may be.
///
/// Each added edge makes later steps rarer, and a solver slower. So the cheap steps are used up
/// first, and the costlier ones are let in level by level.
#[derive(Clone, Copy)]
pub struct Boldness {
    /// The edges that may be added for each vertex that goes.
    pub edges_per_vertex: usize,
    /// The most vertices by which a trial may first grow the graph.
    pub growth: usize,
    /// The work of one trial. With none there are no trials.
    pub trial_work: usize,
    /// Whether a trial may go on with structions that leave as many vertices as before.
    pub sideways: bool,
}

#[rustfmt::skip]
pub const BOLDNESS: [Boldness; 4] = [
    Boldness { edges_per_vertex: 0, growth: 0, trial_work: 0, sideways: false },
    Boldness { edges_per_vertex: 4, growth: 2, trial_work: 4_000, sideways: false },
    Boldness { edges_per_vertex: 32, growth: 9, trial_work: 20_000, sideways: false },
    Boldness { edges_per_vertex: 512, growth: 39, trial_work: 200_000, sideways: true },
];

/// How far the rules go at one stage. Each stage begins when the one before has nothing left to do.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The least effort that gets this far.
    pub effort: u8,
    /// A factor on the work of each rule, and on that of trials.
    pub patience: usize,
    /// The most vertices, and the highest mean degree, of a component that may be dissolved.
    pub dissolved_vertices: usize,
    pub dissolved_degree: usize,
    /// The work of elimination for each vertex of a piece that is too hard otherwise. The checker
    /// must solve the piece again, so this stays well below what a search would spend.
    pub elimination: usize,
    /// The most vertices of a component for the relaxation rule.
    pub relaxed_vertices: usize,
    pub window: Window,
}

/// The search of the window rule at one vertex.
#[derive(Clone, Copy)]
pub struct Window {
    /// A vertex of higher degree is not tested, and never enters in an exchange.
    pub degree: u32,
    /// The most vertices that one case decides.
    pub vertices: u32,
    /// The most vertices that enter in one exchange.
    pub entering: u32,
    pub work: usize,
}

#[rustfmt::skip]
pub const REACH: [Reach; 4] = [
    Reach {
        effort: 1, patience: 1, dissolved_vertices: 4096, dissolved_degree: 12, elimination: 0, relaxed_vertices: 0,
        window: Window { degree: 0, vertices: 0, entering: 0, work: 0 },
    },
    Reach {
        effort: 2, patience: 8, dissolved_vertices: 1 << 16, dissolved_degree: 32, elimination: 0, relaxed_vertices: 0,
        window: Window { degree: 10, vertices: 24, entering: 6, work: 5_000 },
    },
    Reach {
        effort: 2, patience: 32, dissolved_vertices: 4096, dissolved_degree: 128, elimination: 50_000, relaxed_vertices: 2048,
        window: Window { degree: 10, vertices: 32, entering: 6, work: 40_000 },
    },
    Reach {
        effort: 3, patience: 1 << 16, dissolved_vertices: 1 << 20, dissolved_degree: 1024, elimination: 200_000, relaxed_vertices: 1 << 16,
        window: Window { degree: 16, vertices: 44, entering: 8, work: 1_000_000 },
    },
];

pub mod rules {
    /// The most vertices that a probe supposes kept: with capacities, and where all are 0.
    pub const PROBE_VERTICES: usize = 40;
    pub const COVER_PROBE_VERTICES: usize = 32;
    /// The work of one probe, beyond a multiple of its vertex's degree.
    pub const PROBE_WORK: usize = 4096;
    /// A vertex with a longer row is no cheap addition to a probe where all capacities are 0.
    pub const COVER_PROBE_ROW: usize = 2048;
    /// A vertex this far over its capacity counts as blocking a swap without a look at its row.
    pub const SURE_EXCESS: u32 = 8;
    /// The candidates for a diamond that are compared in pairs.
    pub const DIAMOND_CANDIDATES: usize = 32;
    /// How far to look in a row for a twin, so that hubs are not read once for each neighbour.
    pub const TWIN_CANDIDATES: usize = 256;
    /// Next to a longer row, the vertices that a struction creates would be hubs themselves.
    pub const STRUCTION_ROW: u32 = 256;
    /// A trial that starts by adding more than this share of its work as edges will not finish.
    pub const TRIAL_WORK_PER_EDGE: usize = 32;
    /// The edges that a struction may add if it leaves as many vertices as before.
    pub const SIDEWAYS_EDGES: isize = 256;
    /// How many times the crown rule's alternating searches may read the graph.
    pub const CROWN_READS: usize = 64;
    /// How many times the LP rule's single searches may read the graph, before it turns to phases.
    pub const LP_READS: usize = 2;
    /// The neighbours of a vertex that are tried as further members of its helper's clique.
    pub const HELPER_CANDIDATES: usize = 128;
    /// How the window rule weighs a vertex's help to an exchange against a wider window.
    pub const URGENCY: i32 = 2048;
    pub const SPREAD_COST: i32 = 60;
}

/// The rules for weights.
pub mod weighted {
    use super::Boldness;

    /// Each weighted struction that removes a vertex makes others likelier, so these start bolder.
    #[rustfmt::skip]
    pub const BOLDNESS: [Boldness; 4] = [
        Boldness { edges_per_vertex: 8, growth: 0, trial_work: 0, sideways: false },
        Boldness { edges_per_vertex: 64, growth: 2, trial_work: 8_000, sideways: false },
        Boldness { edges_per_vertex: 256, growth: 12, trial_work: 50_000, sideways: true },
        Boldness { edges_per_vertex: 1024, growth: 60, trial_work: 400_000, sideways: true },
    ];
    /// The entries of a neighbour's row that are read for a price, after every step.
    pub const SETTLING_ROW: usize = 32;
    /// A vertex with this many more neighbours than another is not tried in its place.
    pub const EXCHANGE_DEGREE: u32 = 48;
    /// For each set that a struction may end with: the sets listed, and the nodes of their search.
    pub const SETS_BEFORE_PRUNING: usize = 4;
    pub const SET_NODES: usize = 32;
    /// How many times the search for a flow may read the graph.
    pub const FLOW_READS: usize = 32;
    /// The most leaves that stand for one piece. Their undo steps grow with the square of it.
    pub const PIECE_LEAVES: usize = 16;
    /// Once one live vertex in this many has gone, the local rules look at all vertices again.
    pub const SWEEP_SHARE: usize = 32;
}

pub mod detour {
    /// The most vertices in a piece, and in what stays of it.
    pub const MOST_VERTICES: usize = 10;
    pub const MOST_STAYING: u32 = 3;
    /// A piece takes in no vertex of higher degree, and stops growing at a wider border.
    pub const MOST_DEGREE: u32 = 5;
    pub const MOST_BORDER: usize = 4;
}

pub mod relaxation {
    /// The rounds of the linear program on one component, and the sweeps that polish each rounding.
    pub const ROUNDS: usize = if cfg!(test) { 12 } else { 64 };
    pub const SWEEPS: u64 = 16;
}

pub mod pieces {
    /// The most vertices in a piece: for a sweep, and for branching, which the checker repeats.
    pub const SWEPT_VERTICES: usize = 2000;
    pub const BRANCHED_VERTICES: usize = 63;
    /// Up to this size, branching ends before an order for a sweep would be found.
    pub const TINY_VERTICES: usize = 20;
    /// The search nodes of one piece.
    pub const NODES: usize = 1000;
    /// The states of a sweep, for each vertex of its piece.
    pub const STATES_PER_VERTEX: usize = 72;
    /// Further states, shared among all live vertices, so that a small rest is worth a harder try.
    pub const SHARED_STATES: usize = 500_000;
    /// The work of one run, in sizes of the instance. It keeps a graph of hard pieces near-linear.
    pub const RUN_SIZES: usize = 256;
}
