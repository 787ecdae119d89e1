//! From a list of edges, with loops and repeats, to a [`Graph`].
//!
//! Writing each arc straight to its row misses the cache every time. So arcs are first dealt to
//! buckets of consecutive vertices, and each bucket, which fits in the cache, is then sorted into
//! rows. Both steps run on several threads.

use std::fmt;

use super::{Graph, NONE, Vertex};
use crate::memory::has_room;
use crate::threads;
use crate::watch::{Interrupted, Watch};

pub const MAX_VERTICES: usize = 1_000_000_000;
pub const MAX_EDGES: usize = 1_000_000_000;

/// Why edges make no [`Graph`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum BuildError {
    TooLarge,
    OutOfRange { vertex: Vertex, num_vertices: usize },
    OutOfMemory,
    Interrupted,
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(
                f,
                "a graph may have at most {MAX_VERTICES} vertices and {MAX_EDGES} edges"
            ),
            Self::OutOfRange {
                vertex,
                num_vertices,
            } => write!(
                f,
                "vertex {vertex} is out of range for a graph of {num_vertices} vertices"
            ),
            Self::OutOfMemory => write!(f, "the graph does not fit in memory"),
            Self::Interrupted => write!(f, "interrupted"),
        }
    }
}

impl std::error::Error for BuildError {}

impl From<Interrupted> for BuildError {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// The edges that one job deals out.
const PIECE: usize = 1 << 20;
const BUCKET_ARCS: usize = 1 << 15;
/// Dealing to more places than this at once is slow again.
const MAX_BUCKETS: usize = 256;

impl Graph {
    /// The simple graph of `edges`, and the vertices that had loops, in ascending order.
    pub fn from_edges(
        num_vertices: usize,
        edges: &[[Vertex; 2]],
        watch: &Watch,
    ) -> Result<(Self, Vec<Vertex>), BuildError> {
        if num_vertices > MAX_VERTICES || edges.len() > MAX_EDGES {
            return Err(BuildError::TooLarge);
        }
        if !has_room(4 * num_vertices as u64 + 12 * edges.len() as u64) {
            return Err(BuildError::OutOfMemory);
        }
        let buckets = Buckets::new(num_vertices, 2 * edges.len());
        let pieces: Vec<_> = edges.chunks(PIECE).collect();
        let tallies = threads::map(pieces.clone(), |piece| buckets.tally(piece, watch));
        let tallies = tallies.into_iter().collect::<Result<Vec<_>, _>>()?;
        let sizes: Vec<usize> = (0..buckets.count)
            .map(|bucket| tallies.iter().map(|tally| tally.arcs[bucket]).sum())
            .collect();
        let mut targets = vec![0; sizes.iter().sum()];
        let mut sources = vec![0; targets.len()];

        let mut shares: Vec<Vec<Arcs>> = pieces.iter().map(|_| Vec::new()).collect();
        let mut rest = Arcs::new(&mut sources, &mut targets);
        for bucket in 0..buckets.count {
            for (share, tally) in shares.iter_mut().zip(&tallies) {
                share.push(rest.split_off(tally.arcs[bucket]));
            }
        }
        let jobs = pieces.into_iter().zip(shares).collect();
        threads::map(jobs, |(piece, share)| {
            watch.check().map(|()| buckets.deal(piece, share))
        });
        watch.check()?;

        let mut offsets = vec![0; num_vertices + 1];
        let mut rest = Arcs::new(&mut sources, &mut targets);
        let degrees = offsets[1..].chunks_mut(1 << buckets.shift);
        let jobs = sizes.iter().map(|&size| rest.split_off(size)).zip(degrees);
        let sort = |(arcs, degrees)| watch.check().map(|()| sort_into_rows(arcs, degrees));
        let kept: Vec<_> = if edges.len() < PIECE / 4 {
            jobs.map(sort).collect()
        } else {
            threads::map(jobs.collect(), sort)
        };
        drop(sources);

        let (mut start, mut end) = (0, 0);
        for (size, kept) in sizes.into_iter().zip(kept) {
            let kept = kept?;
            if start != end {
                targets.copy_within(start..start + kept, end);
            }
            start += size;
            end += kept;
        }
        targets.truncate(end);
        targets.shrink_to_fit();
        for v in 0..num_vertices {
            offsets[v + 1] += offsets[v];
        }
        let mut loops: Vec<_> = tallies.into_iter().flat_map(|tally| tally.loops).collect();
        loops.sort_unstable();
        loops.dedup();
        Ok((Self::from_rows(offsets, targets), loops))
    }
}

/// Vertex v belongs to bucket `v >> shift`.
struct Buckets {
    num_vertices: usize,
    shift: u32,
    count: usize,
}

/// What one piece of the edge list holds.
struct Tally {
    /// For each bucket.
    arcs: Vec<usize>,
    loops: Vec<Vertex>,
}

/// Arcs of one bucket. A source is counted from the bucket's first vertex.
struct Arcs<'a> {
    sources: &'a mut [u16],
    targets: &'a mut [Vertex],
}

impl<'a> Arcs<'a> {
    fn new(sources: &'a mut [u16], targets: &'a mut [Vertex]) -> Self {
        Self { sources, targets }
    }

    /// Takes the first `len` arcs away.
    fn split_off(&mut self, len: usize) -> Self {
        let (sources, targets);
        (sources, self.sources) = std::mem::take(&mut self.sources).split_at_mut(len);
        (targets, self.targets) = std::mem::take(&mut self.targets).split_at_mut(len);
        Self { sources, targets }
    }
}

impl Buckets {
    fn new(num_vertices: usize, arcs: usize) -> Self {
        let wanted = (arcs / BUCKET_ARCS).clamp(1, MAX_BUCKETS);
        let width = num_vertices.div_ceil(wanted).next_power_of_two();
        let shift = width.ilog2().min(u16::BITS);
        Self {
            num_vertices,
            shift,
            count: num_vertices.div_ceil(1 << shift),
        }
    }

    fn tally(&self, edges: &[[Vertex; 2]], watch: &Watch) -> Result<Tally, BuildError> {
        watch.check()?;
        let num_vertices = self.num_vertices;
        let (mut arcs, mut loops) = (vec![0; self.count], Vec::new());
        for &[u, v] in edges {
            let vertex = u.max(v);
            if vertex as usize >= num_vertices {
                return Err(BuildError::OutOfRange {
                    vertex,
                    num_vertices,
                });
            }
            if u == v {
                loops.push(u);
            } else {
                arcs[(u >> self.shift) as usize] += 1;
                arcs[(v >> self.shift) as usize] += 1;
            }
        }
        Ok(Tally { arcs, loops })
    }

    fn deal(&self, edges: &[[Vertex; 2]], share: Vec<Arcs>) {
        let mut places: Vec<_> = share
            .into_iter()
            .map(|arcs| arcs.sources.iter_mut().zip(arcs.targets))
            .collect();
        let low_bits = (1 << self.shift) - 1;
        for &[u, v] in edges.iter().filter(|[u, v]| u != v) {
            for (from, to) in [(u, v), (v, u)] {
                if let Some((source, target)) = places[(from >> self.shift) as usize].next() {
                    (*source, *target) = ((from & low_bits) as u16, to);
                }
            }
        }
    }
}

/// Leaves sorted rows without repeats at the start of `arcs.targets`, and returns their length.
fn sort_into_rows(arcs: Arcs, degrees: &mut [u32]) -> usize {
    let cursors = degrees;
    for &source in arcs.sources.iter() {
        cursors[source as usize] += 1;
    }
    let mut start = 0;
    for cursor in cursors.iter_mut() {
        start += std::mem::replace(cursor, start);
    }
    let mut rows = vec![0; arcs.targets.len()];
    for (&source, &target) in arcs.sources.iter().zip(arcs.targets.iter()) {
        rows[cursors[source as usize] as usize] = target;
        cursors[source as usize] += 1;
    }
    let (mut start, mut kept) = (0, 0);
    for cursor in cursors {
        let row = &mut rows[start..*cursor as usize];
        start += row.len();
        row.sort_unstable();
        let (first, mut previous) = (kept, NONE);
        for &target in row.iter() {
            arcs.targets[kept] = target;
            kept += usize::from(target != previous);
            previous = target;
        }
        *cursor = (kept - first) as u32;
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_sorting_all_arcs() {
        let mut rng = fastrand::Rng::with_seed(1);
        let sizes = [
            (0, 0),
            (1, 3),
            (9, 60),
            (200_000, 50),
            (70_000, 2 * PIECE + 5),
        ];
        for (n, m) in sizes {
            let mut end = || rng.u32(..n) >> rng.u32(..4);
            let edges: Vec<_> = (0..m).map(|_| [end(), end()]).collect();
            let (graph, loops) =
                Graph::from_edges(n as usize, &edges, &Watch::unlimited()).unwrap();
            let mut arcs: Vec<_> = edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]).collect();
            arcs.sort_unstable();
            arcs.dedup();
            let (looped, arcs): (Vec<[u32; 2]>, _) = arcs.iter().partition(|[u, v]| u == v);
            let row = |u| graph.neighbors(u).iter().map(move |&v| [u, v]);
            assert_eq!(graph.num_vertices(), n as usize);
            assert!(graph.vertices().flat_map(row).eq(arcs));
            assert!(looped.iter().map(|[u, _]| u).eq(&loops));
        }
    }
}
