//! Sets rule, for d = 0: the extended weighted struction of Gellner, Lamm, Schulz, Strash and
//! Zaválnij. It replaces N[v] by a clique, with a vertex for each way to do better there than v.
//!
//! Within N[v] an optimum keeps v, or an independent set T of neighbours that weighs more. So count
//! w(v) as kept, and let a vertex of weight w(T) − w(v), next to all that T is next to, stand for T.
//! A set needs no vertex if another outweighs it by as much as its further neighbours weigh.
//!
//! With no such set this is neighbourhood removal. With single vertices it is the simplicial
//! transfer, and at degree 2 it is the weighted folds.

pub mod proof;

use crate::budgets::weighted::{SET_NODES, SETS_BEFORE_PRUNING};
use crate::exact::Bits;
use crate::graph::{NONE, Vertex};
use crate::problem::Weight;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::{Carried, Step};

const MOST_NEIGHBORS: usize = 64;
/// Sets are compared only if the neighbourhood has no more vertices around it than this.
const MOST_AROUND: usize = 256;
type Around = Bits<{ MOST_AROUND / 64 }>;

/// The struction of a vertex, as it would be now. Its neighbours and sets stand in the scratch.
pub struct Plan {
    vertex: Vertex,
    pub num_sets: usize,
    /// An upper bound on the edges gained, less those lost.
    pub added_edges: isize,
}

fn places(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        place
    })
}

/// The struction of `v`, where it removes vertices and adds few edges.
pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    let degree = instance.degree(v) as usize;
    let Some(plan) = plan(instance, scratch, v, degree) else {
        return false;
    };
    let removed = degree + 1 - plan.num_sets;
    let pays = plan.added_edges <= (removed * scratch.boldness(instance).edges_per_vertex) as isize;
    if pays {
        carry_out(instance, scratch, &plan);
    } else {
        scratch.defer(instance, v);
    }
    pays
}

/// `None` if the struction of `v` would leave more than `most` vertices, or is too hard to find.
pub fn plan(
    instance: &mut Instance,
    scratch: &mut Scratch,
    v: Vertex,
    most: usize,
) -> Option<Plan> {
    if instance.degree(v) as usize > MOST_NEIGHBORS {
        return None;
    }
    instance.tidy(v);
    let [neighbors, ..] = &mut scratch.lists;
    neighbors.clear();
    neighbors.extend(instance.neighbors(v));
    neighbors.sort_unstable_by_key(|&a| (std::cmp::Reverse(instance.weight(a)), a));
    let mut rows = [0; MOST_NEIGHBORS];
    read_rows(instance, scratch, &mut rows);

    let (neighbors, weights) = (&scratch.lists[0], &mut scratch.amounts);
    weights.clear();
    weights.extend(neighbors.iter().map(|&a| instance.weight(a)));
    scratch.sets.clear();
    let mut search = HeavySets {
        rows: &rows,
        weights,
        found: &mut scratch.sets,
        most: most * SETS_BEFORE_PRUNING,
        nodes: 0,
    };
    let all = ((1u128 << neighbors.len()) - 1) as u64;
    let finished = search.extend(0, -instance.weight(v), all, most * SET_NODES + SET_NODES);
    instance.spend(search.nodes * neighbors.len().div_ceil(4));
    finished?;
    if scratch.sets.len() > 2 {
        prune(instance, scratch, v, most)?;
    }
    let (neighbors, sets) = (&scratch.lists[0], &mut scratch.sets);
    let weight = sets
        .iter()
        .fold(0, |sum: Weight, set| sum.saturating_add(set.weight));
    if sets.len() > most || !instance.can_gain(weight) {
        return None;
    }

    // Lifting reads a carrier's fate to set the others', so it must be alone, or in one set only.
    let (mut once, mut twice) = (0, 0);
    for set in sets.iter() {
        twice |= once & set.members;
        once |= set.members;
    }
    let outside = |a: usize| (instance.degree(neighbors[a]) - 1 - rows[a].count_ones()) as isize;
    let inner_ends: u32 = rows[..neighbors.len()]
        .iter()
        .map(|row| row.count_ones())
        .sum();
    let mut added_edges = (sets.len() * sets.len().saturating_sub(1) / 2) as isize;
    added_edges -= inner_ends as isize / 2 + places(all).map(|a| 1 + outside(a)).sum::<isize>();
    for set in sets.iter_mut() {
        let free = if set.members.is_power_of_two() {
            set.members
        } else {
            set.members & !twice
        };
        set.carrier = places(free)
            .max_by_key(|&a| outside(a))
            .map(|a| neighbors[a]);
        added_edges += places(set.members).map(outside).sum::<isize>();
    }
    Some(Plan {
        vertex: v,
        num_sets: sets.len(),
        added_edges,
    })
}

/// For each neighbour, the set of those that it is adjacent to. The row of a hub is not read.
fn read_rows(instance: &mut Instance, scratch: &mut Scratch, rows: &mut [u64]) {
    let (neighbors, marks) = (&scratch.lists[0], &mut scratch.marks);
    marks.reset(instance);
    (1..)
        .zip(neighbors)
        .for_each(|(label, &a)| marks.set(a, label));
    let mut unread = 0;
    for (place, &a) in neighbors.iter().enumerate() {
        let row = instance.row(a);
        let found = if row.len() <= 8 * neighbors.len() && place + 1 < neighbors.len() {
            instance.spend(row.len());
            (row.iter().fold(0u128, |set, &x| set | 1 << marks.get(x)) >> 1) as u64
        } else {
            let adjacent = places(unread).filter(|&other| instance.adjacent(a, neighbors[other]));
            let found = adjacent.fold(0, |set, other| set | 1 << other);
            unread |= 1 << place;
            found
        };
        rows[place] |= found;
        places(found).for_each(|other| rows[other] |= 1 << place);
    }
}

struct HeavySets<'a> {
    rows: &'a [u64],
    /// They descend.
    weights: &'a [Weight],
    found: &'a mut Vec<Carried>,
    most: usize,
    nodes: usize,
}

impl HeavySets<'_> {
    /// Lists the heavy sets that add `candidates` to `members`, which outweigh v by `lead`.
    fn extend(
        &mut self,
        members: u64,
        lead: Weight,
        mut candidates: u64,
        most_nodes: usize,
    ) -> Option<()> {
        self.nodes += 1;
        if lead > 0 {
            self.found.push(Carried {
                members,
                weight: lead,
                carrier: None,
            });
        }
        if self.found.len() > self.most || self.nodes > most_nodes {
            return None;
        }
        let mut reach = lead + places(candidates).map(|a| self.weights[a]).sum::<Weight>();
        for a in places(candidates) {
            if reach <= 0 {
                break;
            }
            candidates ^= 1 << a;
            reach -= self.weights[a];
            self.extend(
                members | 1 << a,
                lead + self.weights[a],
                candidates & !self.rows[a],
                most_nodes,
            )?;
        }
        Some(())
    }
}

/// Leaves out each set that a heavier one can replace. `None` if more than `most` remain.
fn prune(instance: &Instance, scratch: &mut Scratch, v: Vertex, most: usize) -> Option<()> {
    let ([neighbors, outside, _], sets) = (&mut scratch.lists, &mut scratch.sets);
    let used = sets.iter().fold(0, |all, set| all | set.members);
    let entries: usize = places(used).map(|a| instance.row(neighbors[a]).len()).sum();
    if entries > 16 * MOST_AROUND {
        return Some(());
    }
    instance.spend(entries);
    // The marks still hold the neighbours.
    let (inside, position) = (&scratch.marks, &mut scratch.places);
    position.resize(instance.num_ids().max(position.len()), NONE);
    outside.clear();
    let mut around = [Around::EMPTY; MOST_NEIGHBORS];
    for a in places(used) {
        for x in instance
            .neighbors(neighbors[a])
            .filter(|&x| x != v && !inside.has(x))
        {
            if position[x as usize] == NONE {
                position[x as usize] = outside.len() as u32;
                outside.push(x);
            }
            around[a].insert(position[x as usize] as usize % MOST_AROUND);
        }
    }
    outside.iter().for_each(|&x| position[x as usize] = NONE);
    if outside.len() > MOST_AROUND {
        return Some(());
    }

    sets.sort_unstable_by_key(|set| (std::cmp::Reverse(set.weight), set.members));
    let mut listed: Vec<(Weight, Around)> = Vec::with_capacity(most + 1);
    sets.retain(|set| {
        if listed.len() > most {
            return false;
        }
        let own = places(set.members).fold(Around::EMPTY, |all, a| all | around[a]);
        instance.spend(listed.len() + 1);
        let replaces = |&(weight, theirs): &(Weight, Around)| {
            let mut spare = weight - set.weight;
            (theirs - own).into_iter().all(|x| {
                spare -= instance.weight(outside[x]);
                spare >= 0
            })
        };
        let is_needed = !listed.iter().any(replaces);
        listed.extend(is_needed.then_some((set.weight, own)));
        is_needed
    });
    (listed.len() <= most).then_some(())
}

/// Nothing may have used the scratch since `plan` was made.
pub fn carry_out(instance: &mut Instance, scratch: &mut Scratch, plan: &Plan) {
    let ([neighbors, outside, ends], sets) = (&mut scratch.lists, &mut scratch.sets);
    let v = plan.vertex;
    instance.log_fold(
        Step::Sets {
            vertex: v,
            neighbors,
            sets,
        },
        instance.weight(v),
    );
    let old: Weight = neighbors.iter().map(|&a| instance.weight(a)).sum();
    instance.add_mass(sets.iter().map(|set| set.weight).sum::<Weight>() - old);
    instance.remove(v);

    // A carrier has its own edges already. The others are read before any row changes.
    let (inside, seen) = (&scratch.marks, &mut scratch.other_marks);
    outside.clear();
    ends.clear();
    for set in sets.iter() {
        seen.reset(instance);
        for a in places(set.members)
            .map(|a| neighbors[a])
            .filter(|&a| Some(a) != set.carrier)
        {
            instance.spend(instance.row(a).len());
            for x in instance.neighbors(a).filter(|&x| !inside.has(x)) {
                outside.extend((!seen.has(x)).then_some(x));
                seen.set(x, 1);
            }
        }
        ends.push(outside.len() as u32);
    }
    seen.reset(instance);
    sets.iter()
        .filter_map(|set| set.carrier)
        .for_each(|a| seen.set(a, 1));
    neighbors
        .iter()
        .filter(|&&a| !seen.has(a))
        .for_each(|&a| instance.remove(a));

    let mut start = 0;
    for (index, &end) in ends.iter().enumerate() {
        let Carried {
            weight, carrier, ..
        } = sets[index];
        let gained = outside[start..end as usize].iter().copied();
        let gained = gained.chain(sets[..index].iter().filter_map(|set| set.carrier));
        sets[index].carrier = Some(match carrier {
            Some(carrier) => {
                instance.reweigh(carrier, weight);
                gained.for_each(|x| instance.join(carrier, x));
                carrier
            }
            None => {
                let created = instance.create_with(end as usize - start + sets.len(), 0, weight);
                gained.for_each(|x| instance.link(created, x));
                created
            }
        });
        start = end as usize;
    }

    instance.decide(Kept(v), neighbors.iter().map(|&a| Deleted(a)));
    for (place, &a) in neighbors.iter().enumerate() {
        let with_a = sets.iter().filter(|set| set.members >> place & 1 == 1);
        let carriers = with_a.filter_map(|set| set.carrier);
        if !carriers.clone().eq([a]) {
            instance.decide(Deleted(a), carriers.map(Deleted));
        }
    }
}
