//! Pseudo-Boolean proofs in the format of VeriPB 3: the model, the rules of the format, and the
//! operations from which the proof of each reduction is made.
//!
//! Variable i is 1 if vertex i is deleted. Only the lower bound is derived, since the solution is
//! checked against the model itself. So a row that is no longer needed is dropped unchecked.

mod cases;
mod constraint;
mod draft;
mod formula;
mod model;
mod redundance;
mod writer;

pub use cases::{Cases, Set, members};
pub use constraint::{Constraint, Literal};
pub use draft::Draft;
pub use formula::Formula;
pub use model::write_model;
pub use writer::{Id, Writer};
