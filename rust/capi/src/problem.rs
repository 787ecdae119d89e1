//! Building a problem, and reading one.

use std::ptr::null;

use starcrown_core::graph::{MAX_EDGES, MAX_VERTICES};
use starcrown_core::memory::Need;
use starcrown_core::{BuildError, Capacities, Graph, Problem, ProblemError, Vertex, Watch, Weight};

use crate::arguments::{self, hand_over, pointer, reference, slice};
use crate::error::{Code, Result, bad_argument, guard};

/// No sum of weights, nor the difference of two, overflows 64 bits.
const MOST_WEIGHT: u128 = 1 << 62;

/// A graph with a capacity for each vertex, and perhaps weights and pins. A solution deletes
/// vertices, but no pin, so that each that stays has at most its capacity of neighbours.
#[derive(Clone)]
pub struct ProblemHandle {
    pub(crate) problem: Problem,
    /// The weights again, as a view shows them.
    weights: Option<Vec<i64>>,
}

impl ProblemHandle {
    pub(crate) fn new(problem: Problem) -> Result<Self> {
        let weights = problem.weights.as_deref().map(narrowed).transpose()?;
        Ok(Self { problem, weights })
    }
}

fn narrowed(weights: &[Weight]) -> Result<Vec<i64>> {
    let total: u128 = weights.iter().map(|weight| weight.unsigned_abs()).sum();
    (total < MOST_WEIGHT)
        .then(|| weights.iter().map(|&weight| weight as i64).collect())
        .ok_or_else(|| ProblemError::HugeWeights.into())
}

pub(crate) unsafe fn problem_at<'a>(handle: *const ProblemHandle) -> Result<&'a Problem> {
    Ok(&unsafe { reference("problem", handle) }?.problem)
}

/// The arrays of a problem. They last until it is changed or freed.
#[repr(C)]
pub struct View {
    pub num_vertices: u32,
    pub num_edges: usize,
    /// The neighbours of v, in ascending order, are `targets[offsets[v]]` up to but without
    /// `targets[offsets[v + 1]]`.
    pub offsets: *const u32,
    pub targets: *const u32,
    /// The highest capacity.
    pub d: u32,
    /// One for each vertex, or null if each has `d`.
    pub capacities: *const u32,
    /// One for each vertex, or null if each weighs 1.
    pub weights: *const i64,
    /// In ascending order.
    pub pins: *const u32,
    pub num_pins: usize,
}

fn with_capacity((graph, loops): (Graph, Vec<Vertex>), d: u32) -> Result<ProblemHandle> {
    match loops.first() {
        None => ProblemHandle::new(Problem::new(graph, Capacities::Same(d)).checked()?),
        Some(v) => Err(bad_argument(format!(
            "vertex {v} has a loop; leave that out, and list the vertex as deleted if it must go"
        ))),
    }
}

/// Makes a problem in which each vertex has the capacity `d`. With 0 it is vertex cover.
///
/// Edge i joins `ends[2 * i]` and `ends[2 * i + 1]`. A repeated edge counts once, and a loop is
/// an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_from_edges(
    num_vertices: u32,
    ends: *const u32,
    num_edges: usize,
    d: u32,
    out: *mut *mut ProblemHandle,
) -> Code {
    let make = || {
        let edges = unsafe { slice("ends", ends.cast::<[Vertex; 2]>(), num_edges) }?;
        let built = Graph::from_edges(num_vertices as usize, edges, &Watch::unlimited())?;
        with_capacity(built, d)
    };
    guard(|| unsafe { hand_over(out, make) })
}

/// The same from compressed sparse rows, with `num_vertices + 1` offsets.
///
/// An edge may stand in the row of one end or of both. Sorted rows with both are the fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_from_csr(
    num_vertices: u32,
    offsets: *const u32,
    targets: *const u32,
    d: u32,
    out: *mut *mut ProblemHandle,
) -> Code {
    let make = || {
        let n = num_vertices as usize;
        if n > MAX_VERTICES {
            return Err(BuildError::TooLarge.into());
        }
        let offsets = unsafe { slice("offsets", offsets, n + 1) }?;
        if offsets[0] != 0 || !offsets.is_sorted() {
            return Err(bad_argument("offsets must begin at 0, and never fall"));
        }
        let targets = unsafe { slice("targets", targets, offsets[n] as usize) }?;
        with_capacity(graph_of_rows(offsets, targets)?, d)
    };
    guard(|| unsafe { hand_over(out, make) })
}

fn graph_of_rows(offsets: &[u32], targets: &[Vertex]) -> Result<(Graph, Vec<Vertex>)> {
    let (n, watch) = (offsets.len() - 1, Watch::unlimited());
    if targets.len() > 2 * MAX_EDGES {
        return Err(BuildError::TooLarge.into());
    }
    watch.make_room(Need::COPY.of_size(n, targets.len() / 2))?;
    if let Some(built) = Graph::from_symmetric_rows(offsets, targets, &watch) {
        return Ok(built);
    }
    let mut edges = Vec::with_capacity(targets.len());
    for (u, ends) in (0..).zip(offsets.windows(2)) {
        let row = &targets[ends[0] as usize..ends[1] as usize];
        edges.extend(row.iter().map(|&v| [u, v]));
    }
    Ok(Graph::from_edges(n, &edges, &watch)?)
}

/// Makes a problem that can be changed on its own. The two share their graph, which is not copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_copy(
    problem: *const ProblemHandle,
    out: *mut *mut ProblemHandle,
) -> Code {
    guard(|| unsafe { hand_over(out, || reference("problem", problem).cloned()) })
}

/// The new value is made first, since the caller's array may be one from a view of this problem.
unsafe fn change<T>(
    handle: *mut ProblemHandle,
    make: impl FnOnce(usize) -> Result<T>,
    store: impl FnOnce(&mut ProblemHandle, T),
) -> Code {
    guard(|| {
        let value = make(unsafe { problem_at(handle) }?.num_vertices())?;
        store(unsafe { &mut *handle }, value);
        Ok(())
    })
}

/// Gives each vertex its own capacity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_set_capacities(
    problem: *mut ProblemHandle,
    capacities: *const u32,
) -> Code {
    let make = |n| {
        let given = unsafe { slice("capacities", capacities, n) }?;
        Ok(given.iter().map(|&each| each.min(n as u32)).collect())
    };
    let store = |to: &mut ProblemHandle, all| to.problem.capacities = Capacities::Each(all);
    unsafe { change(problem, make, store) }
}

/// Gives each vertex a weight, of any sign. Their sizes must add up to less than 2^62. With null,
/// each weighs 1 again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_set_weights(
    problem: *mut ProblemHandle,
    weights: *const i64,
) -> Code {
    let make = |n| {
        if weights.is_null() {
            return Ok((None, None));
        }
        let given = unsafe { slice("weights", weights, n) }?;
        let wide: Vec<Weight> = given.iter().map(|&weight| weight.into()).collect();
        // The rules without weights are the stronger ones.
        Ok(match given.iter().all(|&weight| weight == 1) {
            true => (None, None),
            false => (Some(narrowed(&wide)?), Some(wide)),
        })
    };
    let store = |to: &mut ProblemHandle, both| (to.weights, to.problem.weights) = both;
    unsafe { change(problem, make, store) }
}

/// Names the vertices that every solution keeps, in any order, in place of those named before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_set_pins(
    problem: *mut ProblemHandle,
    pins: *const u32,
    num_pins: usize,
) -> Code {
    let make = |n| unsafe { arguments::vertices("pins", pins, num_pins, n) };
    unsafe { change(problem, make, |to, pins| to.problem.pinned = pins) }
}

/// Shows the arrays of a problem, and copies none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_view(
    problem: *const ProblemHandle,
    view: *mut View,
) -> Code {
    guard(|| {
        let ProblemHandle { problem, weights } = unsafe { reference("problem", problem) }?;
        let arrays = View {
            num_vertices: problem.num_vertices() as u32,
            num_edges: problem.graph.num_edges(),
            offsets: problem.graph.offsets().as_ptr(),
            targets: problem.graph.targets().as_ptr(),
            d: problem.top_capacity(),
            capacities: match &problem.capacities {
                Capacities::Same(_) => null(),
                Capacities::Each(all) => all.as_ptr(),
            },
            weights: weights.as_ref().map_or(null(), |all| all.as_ptr()),
            pins: problem.pinned.as_ptr(),
            num_pins: problem.pinned.len(),
        };
        unsafe { pointer("view", view)?.write(arrays) };
        Ok(())
    })
}

/// Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_problem_free(problem: *mut ProblemHandle) {
    unsafe { arguments::free(problem) }
}
