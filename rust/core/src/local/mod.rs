//! Local search: ways to get from one solution to a better one.

mod annealer;
mod annealing;
mod counted;
mod crossover;
mod gains;
mod greedy;
mod iterated;
mod tabu;
#[cfg(test)]
mod tests;
mod ulsa;

pub use annealer::Annealer;
pub use annealing::{annealer, polished, polishing};
pub use crossover::crossover;
pub use greedy::{fill, filled, greedy, mended, rounded};
pub use iterated::iterated;
pub use tabu::{TabuSearch, tabu_search};
pub use ulsa::{MOST_CLIQUES, Ulsa};
