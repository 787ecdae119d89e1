//! A piece, copied out of the instance and numbered from 0.

use crate::graph::Vertex;
use crate::reduce::instance::Instance;

/// The search for a piece's optimum used up its allowance.
pub struct TooHard;

#[derive(Default)]
pub struct Piece {
    offsets: Vec<u32>,
    targets: Vec<u32>,
    pub capacity: Vec<u32>,
    /// Whether each vertex is next to the hinge, the one vertex that the piece hangs on.
    pub at_hinge: Vec<bool>,
    pub hinge_capacity: Option<u32>,
}

impl Piece {
    pub fn load(
        &mut self,
        instance: &Instance,
        places: &mut Vec<u32>,
        members: &[Vertex],
        hinge: Option<Vertex>,
    ) {
        places.resize(instance.num_ids(), 0);
        (0..)
            .zip(members)
            .for_each(|(place, &v)| places[v as usize] = place);
        self.offsets.clear();
        self.targets.clear();
        self.capacity.clear();
        self.at_hinge.clear();
        self.offsets.push(0);
        for &v in members {
            let start = self.targets.len();
            let inside = instance.neighbors(v).filter(|&u| Some(u) != hinge);
            self.targets.extend(inside.map(|u| places[u as usize]));
            self.offsets.push(self.targets.len() as u32);
            self.capacity
                .push(instance.capacity(v).min(instance.degree(v)));
            self.at_hinge
                .push(self.targets.len() - start < instance.degree(v) as usize);
        }
        self.hinge_capacity = hinge.map(|u| instance.capacity(u));
        instance.spend(self.targets.len());
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.capacity.len()
    }

    pub fn num_entries(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub fn neighbors(&self, v: usize) -> &[u32] {
        &self.targets[self.offsets[v] as usize..self.offsets[v + 1] as usize]
    }

    /// Tells pieces apart well enough, whatever the order of their vertices.
    pub fn shape(&self) -> (usize, usize, u32) {
        (self.len(), self.targets.len(), self.capacity.iter().sum())
    }
}
