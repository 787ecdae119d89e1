//! Shares rule: the crown rule with weights, and so the paper's decomposition with weights.
//!
//! Each leaf splits its weight among its neighbours in C. A kept x of C keeps at most c(x) of its
//! leaves, so if its other shares add up to w(x), the deleted leaves pay for deleting x instead.
//! With C gone the leaves and their neighbours are safe, so all the leaves can be kept.
//!
//! At d = 0 one flow in the double cover finds the best C, around the critical independent set of
//! Butenko and Trukhanov. Otherwise C starts as a whole solution and shrinks, as in the crown rule.

use super::crown::{Candidate, Role, trade};
use crate::budgets::schedule::SIZE_FLOOR;
use crate::budgets::weighted::FLOW_READS;
use crate::graph::Vertex;
use crate::matching::Transport;
use crate::problem::{Problem, Weight};
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::snapshot::Snapshot;
use crate::reduce::step::{Share, Step};
use crate::veripb::{Constraint, Formula};
use crate::watch::{Pace, Stopped, Watch};

pub fn apply(instance: &mut Instance, snapshot: &Snapshot, _: &mut Scratch, watch: &Watch) {
    let problem = &snapshot.problem;
    let budget = FLOW_READS * (problem.graph.targets().len() + SIZE_FLOOR);
    let pace = &mut Pace::new(watch).within(budget);
    let found = match instance.is_cover() {
        true => around_critical_set(problem, pace),
        false => within_solution(snapshot, pace),
    };
    instance.spend(pace.spent());
    let mut shares = found.unwrap_or_default();
    if shares.is_empty() {
        return;
    }
    for share in &mut shares {
        [share.centre, share.leaf] = [share.centre, share.leaf].map(|v| snapshot.ids[v as usize]);
    }
    instance.log(Step::Shares { shares: &shares });
    for run in shares.chunk_by(|a, b| a.centre == b.centre) {
        instance.delete(run[0].centre);
    }
}

fn shares_of(
    centre: Vertex,
    flows: impl Iterator<Item = (Vertex, Weight)>,
) -> impl Iterator<Item = Share> {
    flows.map(move |(leaf, weight)| Share {
        centre,
        leaf,
        weight,
    })
}

/// The strained takers are at 1 in every optimum of the relaxation, so they are independent. They
/// have all that their neighbours give, which is the flow of a crown, read backwards.
fn around_critical_set(problem: &Problem, pace: &mut Pace) -> Result<Vec<Share>, Stopped> {
    let graph = &*problem.graph;
    let weights: Vec<Weight> = graph.vertices().map(|v| problem.weight(v)).collect();
    let mut flow = Transport::new(graph, weights.clone(), weights);
    flow.limit.fill(Weight::MAX);
    flow.maximize(pace)?;
    let is_centre = |&x: &Vertex| graph.neighbors(x).iter().any(|&y| flow.is_strained(y));
    let centres = graph.vertices().filter(is_centre);
    Ok(centres
        .flat_map(|x| shares_of(x, flow.given_by(x)))
        .collect())
}

fn within_solution(snapshot: &Snapshot, pace: &mut Pace) -> Result<Vec<Share>, Stopped> {
    let (problem, graph) = (&snapshot.problem, &*snapshot.problem.graph);
    let mut crown = Candidate::new(snapshot);
    while drop_light_centres(&mut crown, problem, pace)? {}
    let mut centres: Vec<Vertex> = crown.with_role(Role::Centre).collect();
    if centres.is_empty() {
        return Ok(Vec::new());
    }
    let supply = |y| {
        if crown.has_role(y, Role::Leaf) {
            problem.weight(y)
        } else {
            0
        }
    };
    let nothing = vec![0; graph.num_vertices()];
    let mut flow = Transport::new(graph, graph.vertices().map(supply).collect(), nothing);
    for &x in &centres {
        // The c(x) largest shares do not count, so it pays to spread them over many leaves.
        let capacity = problem.capacity(x) as usize;
        let counted = (crown.leaves(x).count() - capacity).div_ceil(2) as Weight;
        let limit = (problem.weight(x) + counted - 1) / counted;
        flow.limit[x as usize] = if capacity == 0 { Weight::MAX } else { limit };
        flow.demand[x as usize] = limit
            .saturating_mul(capacity as Weight)
            .saturating_add(problem.weight(x));
    }
    crown.spoiled.clear();
    loop {
        flow.maximize(pace)?;
        let before = centres.len();
        centres
            .iter()
            .filter(|&&x| flow.is_strained(x))
            .for_each(|&x| crown.doom(x));
        while let Some(x) = crown.drop_one() {
            flow.remove_taker(x);
        }
        crown.spoiled.drain(..).for_each(|y| flow.remove_giver(y));
        centres.retain(|&x| crown.has_role(x, Role::Centre));
        if centres.len() == before {
            return Ok(centres
                .iter()
                .flat_map(|&x| shares_of(x, flow.taken_by(x)))
                .collect());
        }
    }
}

/// Drops the centres that all the weight of their leaves would not pay for. Whether there were any.
fn drop_light_centres(
    crown: &mut Candidate,
    problem: &Problem,
    pace: &mut Pace,
) -> Result<bool, Stopped> {
    let (mut weights, mut any) = (Vec::new(), false);
    for x in problem.graph.vertices() {
        pace.spend(1)?;
        if !crown.has_role(x, Role::Centre) {
            continue;
        }
        pace.spend(problem.graph.degree(x))?;
        weights.clear();
        weights.extend(crown.leaves(x).map(|y| problem.weight(y)));
        let counted = weights.len() - problem.capacity(x) as usize;
        weights.select_nth_unstable(counted - 1);
        if problem.is_pinned(x) || weights[..counted].iter().sum::<Weight>() < problem.weight(x) {
            crown.doom(x);
            crown.drop_doomed();
            any = true;
        }
    }
    Ok(any)
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let mut words = words.iter().copied();
    let (mut centres, mut leaves, mut payments) = (Vec::new(), Vec::new(), Vec::new());
    while let (Some(x), Some(count)) = (words.next(), words.next()) {
        let mut shares = Vec::new();
        while shares.len() < count as usize
            && let (Some(leaf), Some(len)) = (words.next(), words.next())
        {
            let parts = (0..len).zip(&mut words);
            let share = parts.map(|(place, part)| Weight::from(part) << (32 * place));
            shares.push((share.sum::<Weight>(), formula.x(leaf)));
            leaves.push(leaf);
        }
        shares.sort_unstable_by_key(|share| -share.0);
        // A kept x keeps c(x) leaves at most. The share after the c(x) largest is the price of one.
        let price = shares.get(formula.capacity(x)).map_or(1, |share| share.0);
        let lost = shares.len().saturating_sub(formula.capacity(x));
        let count = Constraint::at_least(lost, shares.iter().map(|share| share.1));
        let (excuse, row) = ([formula.x(x)], formula.row(x));
        let count = formula.writer.follow(&count.unless(excuse), row.as_slice());
        let payment = Constraint::new(shares, formula.weight(x)).unless(excuse);
        let payment = formula.writer.refute(&payment, |writer, negation| {
            writer.sum(&[(1, negation), (price.max(1), count)], "");
        });
        formula.until_end_of_step(count);
        payments.push((1, formula.until_end_of_step(payment)));
        centres.push(x);
    }
    leaves.sort_unstable();
    leaves.dedup();
    trade(formula, &centres, &leaves, &payments);
}
