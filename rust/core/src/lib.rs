//! Kernels and solvers for Bounded-Degree Vertex Deletion: delete the fewest vertices, or the least
//! weight, so that no degree exceeds `d`. With `d = 0` that is vertex cover.
//!
//! Vertices are 0 to n - 1. A solution is a slice of flags, true for the vertices that are *kept*.
//! Weights and bounds count what is kept too, so a bound is an upper one.
//!
//! # Solving
//!
//! A [`Solver`] reduces a [`Problem`], searches what is left, and lifts the answer.
//!
//! ```
//! use std::time::Duration;
//! use starcrown_core::{Capacities, Graph, Limits, Options, Problem, Solver, Status, Watch};
//!
//! let cycle: Vec<[u32; 2]> = (0..9).map(|v| [v, (v + 1) % 9]).collect();
//! let (graph, _loops) = Graph::from_edges(9, &cycle, &Watch::unlimited())?;
//! let problem = Problem::new(graph, Capacities::Same(1));
//!
//! let limits = Limits { time: Some(Duration::from_secs(60)), ..Limits::default() };
//! let outcome = Solver::new(problem.clone(), Options::default())?.run(&limits, &())?;
//! assert_eq!((outcome.weight, outcome.status), (6, Status::Optimal));
//! assert!(problem.is_solution(&outcome.kept));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A problem can have weights, pins and a capacity for each vertex. An [`Observer`] follows the run,
//! and can stop it.
//!
//! ```
//! use std::sync::Mutex;
//! use starcrown_core::{Capacities, Graph, Limits, Observer, Options, Problem, Solver, Watch, Weight};
//!
//! struct Log(Mutex<Vec<Weight>>);
//!
//! impl Observer for Log {
//!     fn follows(&self) -> bool {
//!         true
//!     }
//!
//!     fn improved(&self, _kept: &[bool], weight: Weight, _bound: Weight) {
//!         self.0.lock().unwrap().push(weight);
//!     }
//! }
//!
//! let (path, _) = Graph::from_edges(4, &[[0, 1], [1, 2], [2, 3]], &Watch::unlimited())?;
//! let mut problem = Problem::new(path, Capacities::Same(0));
//! problem.weights = Some(vec![1, 5, 1, 2]);
//! problem.pinned = vec![0];
//!
//! let mut options = Options::default();
//! (options.seed, options.threads) = (7, Some(1));
//! let limits = Limits { work: Some(1.0), ..Limits::default() };
//! let log = Log(Mutex::default());
//! let outcome = Solver::new(problem, options)?.run(&limits, &log)?;
//! assert_eq!(outcome.kept, [true, false, false, true]);
//! assert_eq!(log.0.lock().unwrap().last(), Some(&3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Reducing
//!
//! [`kernelize`] gives a smaller instance of the same kind, for any solver, and the way back. Its
//! problem must have passed [`Problem::checked`].
//!
//! ```
//! use starcrown_core::{Capacities, Graph, Limits, Options, Problem, Solver, Watch};
//! use starcrown_core::{ReduceOptions, kernelize};
//!
//! // Each of 200 vertices on a circle is joined to four others, and one has a tail.
//! let chords = (0..200).flat_map(|v| [[v, (v + 1) % 200], [v, (v + 13) % 200]]);
//! let edges: Vec<[u32; 2]> = chords.chain([[0, 200], [200, 201], [201, 202]]).collect();
//! let (graph, _) = Graph::from_edges(203, &edges, &Watch::unlimited())?;
//! let problem = Problem::new(graph, Capacities::Same(1)).checked()?;
//!
//! let kernel = kernelize(&problem, ReduceOptions::default(), &Watch::unlimited())?;
//! assert!(kernel.problem.num_vertices() < 203);
//!
//! let limits = Limits { work: Some(0.01), ..Limits::default() };
//! let rest = Solver::new(kernel.problem.clone(), Options::default())?.run(&limits, &())?;
//! let kept = kernel.lifting.lift(&rest.kept);
//! assert!(problem.is_solution(&kept));
//!
//! let cost = |problem: &Problem, kept| problem.total_weight() - problem.worth(kept);
//! assert!(cost(&problem, &kept) <= kernel.offset + cost(&kernel.problem, &rest.kept));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`reduce()`] is for each node of a search. It leaves a capacity for each vertex where
//! [`kernelize`] would add helper vertices, and takes the vertices that the branch deletes.
//!
//! ```
//! use starcrown_core::{Capacities, Graph, Problem, ReduceOptions, Watch, reduce};
//!
//! let cycle: Vec<[u32; 2]> = (0..6).map(|v| [v, (v + 1) % 6]).collect();
//! let (graph, _) = Graph::from_edges(6, &cycle, &Watch::unlimited())?;
//! let problem = Problem::new(graph, Capacities::Same(0)).checked()?;
//!
//! let options = ReduceOptions { deleted: &[0], ..ReduceOptions::quick() };
//! let reduced = reduce(&problem, options, &Watch::unlimited())?;
//! assert_eq!((reduced.problem.num_vertices(), reduced.gain), (0, 3));
//! assert_eq!(reduced.lifting.lift(&[]), [false, true, false, true, false, true]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Cliques and plexes
//!
//! [`max_plex`] finds the heaviest set in which each member misses at most `k - 1` of the others.
//! Its deadline is that of the [`Watch`].
//!
//! ```
//! use std::time::Duration;
//! use starcrown_core::{Graph, Limits, Options, PlexProblem, Status, Watch, max_plex};
//!
//! let square_with_tail = [[0, 1], [1, 2], [2, 3], [3, 0], [3, 4]];
//! let (graph, _) = Graph::from_edges(5, &square_with_tail, &Watch::unlimited())?;
//! let problem = PlexProblem::new(graph, 2);
//! problem.validate()?;
//!
//! let limits = Limits { time: Some(Duration::from_secs(60)), ..Limits::default() };
//! let watch = Watch::new(limits.time, None);
//! let plex = max_plex(&problem, &Options::default(), &limits, None, &watch)?;
//! assert_eq!((plex.vertices, plex.status), (Some(vec![0, 1, 2, 3]), Status::Optimal));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! `cadical`, which is on by default, builds the SAT solver CaDiCaL for the method `maxsat`. Without
//! it the crate is pure Rust, and proves fewer hard vertex covers optimal.

// What only MaxSAT uses is not marked item by item.
#![cfg_attr(not(feature = "cadical"), allow(dead_code, unused_imports))]
// The hidden modules link to their private parts, for those who read the source.
#![allow(rustdoc::broken_intra_doc_links, rustdoc::private_intra_doc_links)]

mod budgets;
mod cliques;
mod cpu;
#[cfg(target_os = "linux")]
mod huge_pages;
mod local;
#[cfg(feature = "cadical")]
mod maxsat;
#[cfg(test)]
mod testing;
mod veripb;

// These are public for the other crates of starcrown, and may change with any release.
#[doc(hidden)]
pub mod conflicts;
#[doc(hidden)]
pub mod decomposition;
#[doc(hidden)]
pub mod exact;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod kplex;
#[doc(hidden)]
pub mod lp;
#[doc(hidden)]
pub mod matching;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod optima;
#[doc(hidden)]
pub mod problem;
#[doc(hidden)]
pub mod proof;
#[doc(hidden)]
pub mod reduce;
#[doc(hidden)]
pub mod solve;
#[doc(hidden)]
pub mod threads;
#[doc(hidden)]
pub mod watch;

#[doc(hidden)]
pub use graph::NONE;
#[doc(inline)]
pub use graph::{BuildError, Graph, Vertex};
#[cfg(target_os = "linux")]
pub use huge_pages::HugePages;
#[doc(inline)]
pub use kplex::{Listener as PlexListener, Plex, PlexProblem, max_plex};
#[doc(inline)]
pub use problem::{Capacities, Problem, ProblemError, Weight};
#[doc(inline)]
pub use proof::Files as ProofFiles;
#[doc(inline)]
pub use reduce::{
    Kernel, Lifting, Options as ReduceOptions, Reduced, RuleStats, kernelize, reduce,
};
#[doc(inline)]
pub use solve::{
    Bound, Contradiction, Evidence, Limits, MethodStats, Observer, OptionError, OptionInfo,
    Options, Outcome, SolveError, Solver, Status,
};
#[doc(inline)]
pub use watch::{Interrupted, Watch};
