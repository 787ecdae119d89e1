//! For writing proofs.

use super::TURN;

/// The decided vertices that are taken out of the checker's rows together.
pub const UNITS_PER_BATCH: usize = 32;
/// The work of each prover in the first round, for each vertex and edge and at the least.
pub const FIRST_WORK_PER_COLUMN: usize = 256;
pub const FIRST_WORK: usize = 2 * TURN;
/// The part of their time in which the provers search.
pub const SEARCHING_SHARE: f64 = 0.85;
/// The trees get this many times less, since their proofs take longer to check.
pub const TREE_THRIFT: usize = 2;
/// What the lemmas of the trees may take, and the clauses that a SAT solver has derived.
pub const MOST_BYTES: usize = 1 << 30;
/// The larger components that keep their trees between two rounds.
pub const MOST_TREES: usize = 4;
/// Branch and cut starts once the root has had so many rounds, the last half of them in vain.
pub const ROUNDS_BEFORE_TREE: usize = 24;
/// It waits for the root to stall if the gap is more than so many typical weights.
pub const WIDEST_GAP: i128 = 8;
/// A SAT solver is stopped after this much work, so that the watch is heard.
pub const SAT_SLICE: usize = 128 * TURN;

/// The longest row whose weights may lower a price. Its proof has a case for each choice of one
/// entry in each of `rows` such rows.
pub fn priced_row(rows: usize) -> usize {
    *[256, 256, 24, 9, 5, 4].get(rows).unwrap_or(&0)
}
