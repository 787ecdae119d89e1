//! One search on many workers, in short tasks of plain data. The caller carries them.
//!
//! | file | job |
//! |---|---|
//! | `coordinator.rs` | which tasks go out, and what their answers prove |
//! | `frontier.rs` | the open subproblems of one tree, and how finely to cut them |
//! | `worker.rs` | what a task does |

mod coordinator;
mod frontier;
#[cfg(test)]
mod tests;
mod worker;

pub use coordinator::{Coordinator, Order, Task};
pub use worker::{Answer, Branching, Searching};
