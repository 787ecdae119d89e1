//! Local search. Each method improves a part one turn at a time, and never knows when it is done.

mod cooling;
mod guiding;
mod minima;
mod patience;
mod peeling;
mod weighting;

pub use cooling::Cooling;
pub use guiding::Guiding;
pub use peeling::Peeling;
pub use weighting::Weighting;
