//! The table of methods. Each open component gets its own copy of every one that suits it.

mod annealing;
mod branch_and_cut;
mod branching;
mod buckets;
mod elimination;
mod fixing;
#[cfg(feature = "cadical")]
mod folding;
mod guided;
mod lp;
#[cfg(feature = "cadical")]
mod maxsat;
mod packing;
mod patience;
mod reducing;
mod tabu;
#[cfg(test)]
mod tests;
mod tiles;
mod ulsa;

pub use branching::suits as suits_branching;
pub use buckets::is_mesh;

use super::component::Site::{Draft, Induced, Input, Kernel};
use super::method::Entry;

/// In the order of their first turns. Lines of one name share their option and their statistics.
#[rustfmt::skip]
pub static METHODS: &[Entry] = &[
    Entry::new("annealing", annealing::start, 1.0, "simulated annealing, without weights").on_meshes(3.0).copied(0.5),
    Entry::new("iterated", annealing::start_iterated, 1.0, "iterated local search, with weights or at d = 0").on_meshes(3.0).copied(0.5),
    Entry::new("branching", branching::start, 4.0, "branch and bound with sets as bits").exact().parallel(),
    Entry::new("lp", lp::start, 2.0, "the bound of a linear program with cuts").on_meshes(0.25).after_passes(100),
    Entry::new("elimination", elimination::start, 4.0, "dynamic programming where the treewidth is small").exact().threaded().after_passes(200),
    Entry::new("packing", packing::start, 1.0, "a first bound from disjoint cliques and stars").after_passes(40),
    Entry::new("rules", reducing::start, 12.0, "").threaded().on(&[Draft]).after_passes(100),
    Entry::new("tabu", tabu::start, 12.0, "tabu search on dense graphs").parallel().after(0.01),
    Entry::new("ulsa", ulsa::start, 24.0, "local search that picks one vertex in each clique").copied(1.0),
    Entry::new("windows", reducing::start_windows, 50.0, "the rules of effort 2, on road networks").threaded().on(&[Draft, Kernel]),
    Entry::new("tiles", tiles::start, 8.0, "the linear program by tiles, on large graphs").on_meshes(12.0).parallel().after_passes(300),
    Entry::new("guided", guided::start, 1.0, "local search among the vertices that the linear program favours").on_meshes(0.25).after(0.002).copied(0.5),
    Entry::new("fixing", fixing::start, 2.0, "applies what the linear program fixes, and reduces again").after(0.02),
    Entry::new("neighborhoods", buckets::neighborhoods::start, 1.0, "exact search in very large neighbourhoods, with weights").on_meshes(3.0).after(0.02).after_passes(300),
    Entry::new("minibuckets", buckets::minibuckets::start, 2.0, "the bound of mini-buckets with cost shifting").on_meshes(20.0).after(0.05).after_passes(100),
    Entry::new("branch_and_cut", branch_and_cut::start, 4.0, "branch and cut on the linear program").exact().after(0.4),
    #[cfg(feature = "cadical")]
    Entry::new("maxsat", maxsat::start, 24.0, "core-guided MaxSAT on the cliques of a vertex cover").exact().threaded().on(&[Induced]),
    #[cfg(feature = "cadical")]
    Entry::new("maxsat", reducing::start_induced, 6.0, "").exact().on(&[Input]).after(0.01).after_passes(100),
    #[cfg(feature = "cadical")]
    Entry::new("maxsat", folding::start, 48.0, "").exact().on(&[Induced]),
    Entry::new("branching", branching::start_unfolded, 4.0, "").exact().parallel().on(&[Induced]),
];
