use fastrand::Rng;

use super::*;
use crate::testing::random_graph;

/// The size of a largest kept set, and the fewest hinge neighbours in one that lets the hinge stay.
fn by_enumeration(piece: &Piece) -> (usize, Option<usize>) {
    let sets = (0..1u32 << piece.len()).map(|set| (0..piece.len()).map(move |v| set >> v & 1 == 1));
    let sets: Vec<Vec<bool>> = sets.map(Iterator::collect).collect();
    let alone = sets.iter().filter_map(|kept| measure(piece, kept, false));
    let size = alone.map(|(size, _)| size).max().unwrap();
    let beside = sets.iter().filter_map(|kept| measure(piece, kept, true));
    (
        size,
        beside
            .filter(|pair| pair.0 == size)
            .map(|pair| pair.1)
            .min(),
    )
}

/// The size of `kept` and its hinge neighbours, if it breaks no limit.
fn measure(piece: &Piece, kept: &[bool], hinge_kept: bool) -> Option<(usize, usize)> {
    let members = (0..piece.len()).filter(|&v| kept[v]);
    let degree = |v: usize| {
        let inside = piece
            .neighbors(v)
            .iter()
            .filter(|&&u| kept[u as usize])
            .count();
        inside + usize::from(hinge_kept && piece.at_hinge[v])
    };
    let used = members.clone().filter(|&v| piece.at_hinge[v]).count();
    let fits = members
        .clone()
        .all(|v| degree(v) <= piece.capacity[v] as usize)
        && (!hinge_kept || used <= piece.hinge_capacity? as usize);
    fits.then_some((members.count(), used))
}

#[test]
fn branching_and_sweeping_agree_with_enumeration() {
    let mut rng = Rng::with_seed(1);
    let mut solver = Solver::default();
    let mut outcomes = [0; 2];
    for round in 0..4000 {
        let graph = random_graph(&mut rng, 11);
        let members: Vec<Vertex> = graph.vertices().skip(1).collect();
        let Solver {
            piece,
            branching,
            order,
            sweep,
            kept,
            work,
            ..
        } = &mut solver;
        piece.load(
            &Instance::new(&graph, round % 5),
            &mut Vec::new(),
            &members,
            Some(0),
        );
        piece
            .capacity
            .iter_mut()
            .for_each(|c| *c = c.saturating_sub(rng.u32(0..4) / 2));
        let (size, fewest) = by_enumeration(piece);
        order.find(piece, 1 << 24).unwrap();
        for swept in [false, true] {
            let outcome = match swept {
                true => sweep.solve(piece, &order.best, 1 << 24, kept, work),
                false => branching.solve(piece, kept, work),
            };
            let stays = outcome.ok().unwrap();
            let found = measure(piece, kept, stays).unwrap();
            assert_eq!((found.0, stays.then_some(found.1)), (size, fewest));
            outcomes[usize::from(stays)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 500));
}
