//! The conflicts in data that is no graph: points that lie close, and items that share a set.

mod points;
mod sets;

pub use points::{Metric, Points};
pub use sets::Sets;
