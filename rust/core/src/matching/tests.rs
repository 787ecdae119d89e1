use super::Matching;
use crate::graph::{Graph, Vertex};
use crate::testing::random_graph;
use crate::watch::Watch;

/// Kuhn's algorithm on H′ itself, with one copy of a centre for each of its slots.
fn reference_size(graph: &Graph, slots: &[u32]) -> usize {
    fn place(
        copy: usize,
        rows: &[Vec<usize>],
        mate: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        rows[copy].iter().any(|&y| {
            let placed = !std::mem::replace(&mut seen[y], true)
                && mate[y].is_none_or(|other| place(other, rows, mate, seen));
            if placed {
                mate[y] = Some(copy);
            }
            placed
        })
    }
    let mut rows = Vec::new();
    for x in graph.vertices() {
        let row = graph.neighbors(x).iter().map(|&y| y as usize);
        let row: Vec<usize> = row.filter(|&y| slots[y] == 0).collect();
        rows.extend(std::iter::repeat_n(row, slots[x as usize] as usize));
    }
    let mut mate = vec![None; slots.len()];
    (0..rows.len())
        .filter(|&copy| place(copy, &rows, &mut mate, &mut vec![false; slots.len()]))
        .count()
}

fn checked_size(graph: &Graph, slots: &[u32], matching: &Matching) -> usize {
    let centres = graph.vertices().filter(|&x| slots[x as usize] > 0);
    let sizes = centres.map(|x| {
        let leaves: Vec<Vertex> = matching.leaves(x).collect();
        assert!(leaves.len() <= slots[x as usize] as usize);
        assert!(leaves.iter().all(|&y| graph.has_edge(x, y)));
        assert!(leaves.iter().all(|&y| matching.owner(y) == Some(x)));
        leaves.len()
    });
    sizes.sum()
}

#[test]
fn both_searches_agree_with_an_independent_matching() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let graph = random_graph(&mut rng, 60);
        let mut slots_or_leaf = |_| if rng.bool() { 0 } else { rng.u32(1..4) };
        let slots: Vec<u32> = graph.vertices().map(&mut slots_or_leaf).collect();
        let fresh = || {
            let mut matching = Matching::new(slots.len());
            for v in graph.vertices() {
                match slots[v as usize] {
                    0 => matching.add_leaf(v),
                    count => matching.add_centre(v, count),
                }
            }
            matching
        };
        let expected = reference_size(&graph, &slots);

        let mut by_phases = fresh();
        let mut free = graph.vertices().collect();
        assert!(by_phases.maximize(&graph, &mut free, &Watch::unlimited()));
        assert_eq!(checked_size(&graph, &slots, &by_phases), expected);
        assert!(by_phases.reached().iter().all(|&x| !by_phases.is_short(x)));

        let mut one_by_one = fresh();
        for x in graph.vertices().filter(|&x| slots[x as usize] > 0) {
            one_by_one.fill(&graph, x, |_| true);
        }
        assert_eq!(checked_size(&graph, &slots, &one_by_one), expected);
    }
}
