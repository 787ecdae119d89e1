//! Maximum k-plex.

use starcrown_core::memory::Need;
use starcrown_core::{PlexProblem, Vertex, Weight, max_plex};

use crate::arguments::{array, optional, pointer, write_flags};
use crate::error::{Code, Failure, bad_argument, guard};
use crate::problem::{ProblemHandle, problem_at};
use crate::search::Ending;
use crate::settings::{SearchSettings, Stopper, starcrown_search_defaults};

#[repr(C)]
pub struct PlexReport {
    /// False only if no connected plex with the pins was found. If the status is optimal, there is
    /// none.
    pub found: bool,
    /// The weight of the plex. Without weights, its size.
    pub weight: i64,
    /// No plex weighs more.
    pub upper_bound: i64,
    pub status: Ending,
}

/// Finds the heaviest set that holds the pins, and in which each member misses at most `k - 1` of
/// the others. With `k` = 1 that is a clique. Capacities play no part, and `options` may be null.
///
/// `members` gets a flag for each vertex, which is 1 if it is in the plex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_max_plex(
    problem: *const ProblemHandle,
    k: u32,
    connected: bool,
    options: *const SearchSettings,
    members: *mut u8,
    result: *mut PlexReport,
) -> Code {
    guard(|| {
        let given = unsafe { problem_at(problem) }?;
        let settings = unsafe { optional("options", options, starcrown_search_defaults()) }?;
        let n = given.num_vertices();
        let (members, result) = (array("members", members, n)?, pointer("result", result)?);
        let (options, limits) = (unsafe { settings.options() }?, settings.limits()?);
        if k == 0 {
            return Err(bad_argument("k must be at least 1"));
        }
        let mut problem = PlexProblem::new(given.graph.clone(), k as usize);
        (problem.weights, problem.pinned) = (given.weights.clone(), given.pinned.clone());
        problem.connected = connected;
        problem.validate()?;
        let plex =
            Stopper::new(settings.stop, settings.context).watching(limits.time, |watch| {
                watch.make_room(2 * Need::PLEX.of(&problem.graph))?;
                Ok::<_, Failure>(max_plex(&problem, &options, &limits, None, watch)?)
            })?;
        let vertices = plex.vertices.as_deref().unwrap_or_default();
        let mut flags = vec![false; n];
        vertices.iter().for_each(|&v| flags[v as usize] = true);
        if plex.vertices.is_some() && !is_plex(&problem, vertices, &flags) {
            let cause = "the solver's set is not a plex with the pins";
            return Err(Failure(Code::InternalError, cause.into()));
        }
        let narrow = |weight: Weight| weight.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        let report = PlexReport {
            found: plex.vertices.is_some(),
            weight: narrow(problem.worth(vertices)),
            upper_bound: narrow(plex.upper_bound),
            status: plex.status.into(),
        };
        unsafe { write_flags(members, flags.into_iter()) };
        unsafe { result.write(report) };
        Ok(())
    })
}

fn is_plex(problem: &PlexProblem, vertices: &[Vertex], flags: &[bool]) -> bool {
    let is_member = |v: &Vertex| flags[*v as usize];
    let degree = |v| {
        problem
            .graph
            .neighbors(v)
            .iter()
            .copied()
            .filter(is_member)
            .count()
    };
    let fits = |&v: &Vertex| degree(v) + problem.k >= vertices.len();
    problem.pinned.iter().all(is_member) && vertices.iter().all(fits)
}
