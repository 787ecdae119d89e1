//! All optimal solutions of a problem: what they share, which rank highest, and each in turn.
//!
//! The reduction rules keep one optimum and lose others, so nothing here is read off a kernel. A
//! problem is only ever simplified by what holds in *every* optimum ([`part`]), and the rules serve
//! to find one optimum of a changed problem ([`solving`]).
//!
//! | file | job |
//! |---|---|
//! | [`backbone`] | fixes the vertices on which all optima agree |
//! | [`listing`] | goes through the optima |
//! | [`ranking`] | turns ranked levels of weights into one weight, or follows a strict order |
//! | [`narrowing`] | applies those to each part, level by level |

mod backbone;
mod listing;
mod narrowing;
mod part;
mod ranking;
mod solving;
mod swaps;
#[cfg(test)]
mod tests;

pub use narrowing::{Goal, Optima};
pub use ranking::{Packed, Ranking, keep_in_order};
pub use solving::{Engine, Exact, Unfinished};
