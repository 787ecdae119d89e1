//! The steps of a proof, and how each is written as words.
//! docs/internals/proof.md gives their conditions.

use crate::graph::{NONE, Vertex};
use crate::problem::Weight;

/// The number of each kind of step. Saved kernels hold these, so none may ever change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Given = 0,
    Overdrawn = 1,
    Isolated = 2,
    Idle = 3,
    Simplicial = 4,
    Domination = 5,
    Crown = 6,
    Lp = 7,
    Component = 8,
    Hanging = 9,
    Hinge = 10,
    Probing = 11,
    Fold = 12,
    Path = 13,
    Forcing = 14,
    Twin = 15,
    Funnel = 16,
    Desk = 17,
    Diamond = 18,
    Struction = 19,
    Helpers = 20,
    Induced = 21,
    Worthless = 22,
    Worth = 23,
    Exchange = 24,
    Surplus = 25,
    Shares = 26,
    Leaves = 27,
    Merge = 28,
    Sets = 29,
    Bounds = 30,
    Window = 31,
    Dissolved = 32,
    Relaxed = 33,
    Detour = 34,
    /// Never written: counts the trials that stood, in place of their steps.
    Growth,
    /// Never written: counts the paper's algorithm on the exported kernel. It must come last.
    Paper,
}

/// A set of kinds.
#[derive(Clone, Copy, Default)]
pub struct Kinds(u64);

impl Kinds {
    #[inline]
    pub fn has(self, kind: Kind) -> bool {
        self.0 >> kind as u32 & 1 == 1
    }
}

impl FromIterator<Kind> for Kinds {
    fn from_iter<I: IntoIterator<Item = Kind>>(kinds: I) -> Self {
        Self(
            kinds
                .into_iter()
                .fold(0, |set, kind| set | 1 << kind as u32),
        )
    }
}

/// Swapping the kept vertex `leaving` for `entering`, or for one of many, shows that `needed` is
/// kept too.
#[derive(Clone, Copy)]
pub struct Inference {
    pub leaving: Vertex,
    pub entering: Option<Vertex>,
    pub needed: Vertex,
}

/// A piece with a best solution. If it was `swept`, its vertices are in the order of the sweep.
#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub swept: bool,
    pub vertices: &'a [Vertex],
    pub deleted: &'a [Vertex],
}

/// A component with a best solution. In the `proof`, its vertices are numbered by their places.
#[derive(Clone, Copy)]
pub struct Proved<'a> {
    pub vertices: &'a [Vertex],
    pub deleted: &'a [Vertex],
    pub proof: &'a [u32],
}

/// The part of its weight that `leaf` gives to `centre`.
#[derive(Clone, Copy)]
pub struct Share {
    pub centre: Vertex,
    pub leaf: Vertex,
    pub weight: Weight,
}

/// A set of neighbours in a weighted struction, and the vertex that stands for it afterwards.
#[derive(Clone, Copy)]
pub struct Carried {
    /// A bit for each place in the list of neighbours.
    pub members: u64,
    pub weight: Weight,
    /// One of the members, or none if it is to be created.
    pub carrier: Option<Vertex>,
}

/// An entry in the preorder of a tree of cases.
#[derive(Clone, Copy)]
pub enum Case {
    /// The tree where it is deleted follows, and then the one where it is kept.
    Split(Vertex),
    /// A leaf, with the number of vertices that its exchange changes. They follow.
    Exchange(u32),
    Changed(Vertex),
}

/// `stars` are centres, each followed by its leaves.
#[rustfmt::skip]
#[derive(Clone, Copy)]
pub enum Step<'a> {
    /// The caller deletes it.
    Given(Vertex),
    Overdrawn(Vertex),
    Isolated(Vertex),
    Idle(Vertex),
    Simplicial(Vertex),
    Domination { deleted: Vertex, centre: Vertex },
    Crown { stars: &'a [Vertex] },
    Lp { stars: &'a [Vertex] },
    Component(Solved<'a>),
    /// The piece goes, and its hinge stays.
    Hanging { hinge: Vertex, piece: Solved<'a> },
    /// The hinge is deleted.
    Hinge { hinge: Vertex, piece: Solved<'a> },
    Probing { deleted: Vertex, inferences: &'a [Inference] },
    Fold { centre: Vertex, stays: Vertex, merged: Vertex },
    Path { inner: [Vertex; 3] },
    /// Each level has its number of centres, and their stars.
    Forcing { ratio: u32, solution: &'a [Vertex], levels: &'a [(usize, Vec<Vertex>)] },
    Twin { twins: [Vertex; 2], stays: Vertex },
    Funnel { vertex: Vertex, spout: Vertex },
    Desk { cycle: [Vertex; 4] },
    Diamond { deleted: Vertex, inferences: &'a [Inference], pair: [Vertex; 2] },
    Struction { vertex: Vertex, neighbors: &'a [Vertex] },
    /// Each edge from a helper to its neighbour, those of one helper together.
    Helpers { edges: &'a [[Vertex; 2]] },
    Induced,
    Worthless(Vertex),
    Worth(Vertex),
    Exchange { deleted: Vertex, inferences: &'a [Inference] },
    Surplus { centre: Vertex, leaves: &'a [Vertex] },
    /// Those of one centre together.
    Shares { shares: &'a [Share] },
    /// The least and the most neighbours of the hinge that are worth keeping in the piece.
    Leaves { hinge: Vertex, loads: [u32; 2], piece: Solved<'a> },
    Merge { stays: Vertex, merged: Vertex },
    Sets { vertex: Vertex, neighbors: &'a [Vertex], sets: &'a [Carried] },
    Bounds,
    Window { deleted: Vertex, cases: &'a [Case] },
    /// The proof is the steps that empty a copy of the component.
    Dissolved(Proved<'a>),
    /// The proof is the multipliers of a linear program.
    Relaxed(Proved<'a>),
    /// The `vertices` are the two ends, and then the piece.
    Detour { vertices: &'a [Vertex], gone: &'a [Vertex], edges: &'a [[Vertex; 2]] },
}

/// Appends to `words`, and gives each vertex its `name` on the way.
pub struct Writer<'a, Name> {
    pub words: &'a mut Vec<u32>,
    pub name: Name,
}

impl<Name: Fn(Vertex) -> Vertex> Writer<'_, Name> {
    /// Always inlined, so that the choice among the steps is made when compiling.
    #[rustfmt::skip]
    #[inline(always)]
    pub fn step(&mut self, step: Step) -> Kind {
        let start = self.words.len();
        self.words.extend_from_slice(&[0; 2]);
        let kind = match step {
            Step::Given(v) => self.vertex(v).is(Kind::Given),
            Step::Overdrawn(v) => self.vertex(v).is(Kind::Overdrawn),
            Step::Isolated(v) => self.vertex(v).is(Kind::Isolated),
            Step::Idle(v) => self.vertex(v).is(Kind::Idle),
            Step::Simplicial(v) => self.vertex(v).is(Kind::Simplicial),
            Step::Domination { deleted, centre } => self.vertices(&[deleted, centre]).is(Kind::Domination),
            Step::Crown { stars } => self.vertices(stars).is(Kind::Crown),
            Step::Lp { stars } => self.vertices(stars).is(Kind::Lp),
            Step::Component(piece) => self.piece(piece).is(Kind::Component),
            Step::Hanging { hinge, piece } => self.vertex(hinge).piece(piece).is(Kind::Hanging),
            Step::Hinge { hinge, piece } => self.vertex(hinge).piece(piece).is(Kind::Hinge),
            Step::Probing { deleted, inferences } => self.vertex(deleted).inferences(inferences).is(Kind::Probing),
            Step::Fold { centre, stays, merged } => self.vertices(&[centre, stays, merged]).is(Kind::Fold),
            Step::Path { inner } => self.vertices(&inner).is(Kind::Path),
            Step::Forcing { ratio, solution, levels } => {
                self.number(ratio as usize).counted(solution);
                levels.iter().for_each(|(size, stars)| _ = self.number(*size).vertices(stars));
                Kind::Forcing
            }
            Step::Twin { twins, stays } => self.vertices(&twins).vertex(stays).is(Kind::Twin),
            Step::Funnel { vertex, spout } => self.vertices(&[vertex, spout]).is(Kind::Funnel),
            Step::Desk { cycle } => self.vertices(&cycle).is(Kind::Desk),
            Step::Diamond { deleted, inferences, pair } => self.vertex(deleted).inferences(inferences).vertices(&pair).is(Kind::Diamond),
            Step::Struction { vertex, neighbors } => self.vertex(vertex).vertices(neighbors).is(Kind::Struction),
            Step::Helpers { edges } => self.rows(edges).is(Kind::Helpers),
            Step::Induced => Kind::Induced,
            Step::Worthless(v) => self.vertex(v).is(Kind::Worthless),
            Step::Worth(v) => self.vertex(v).is(Kind::Worth),
            Step::Exchange { deleted, inferences } => self.vertex(deleted).inferences(inferences).is(Kind::Exchange),
            Step::Surplus { centre, leaves } => self.vertex(centre).vertices(leaves).is(Kind::Surplus),
            Step::Shares { shares } => self.shares(shares).is(Kind::Shares),
            Step::Leaves { hinge, loads, piece } => {
                self.vertex(hinge).words.extend(loads);
                self.piece(Solved { deleted: &[], ..piece }).is(Kind::Leaves)
            }
            Step::Merge { stays, merged } => self.vertices(&[stays, merged]).is(Kind::Merge),
            Step::Sets { vertex, neighbors, sets } => self.vertex(vertex).sets(neighbors, sets).is(Kind::Sets),
            Step::Bounds => Kind::Bounds,
            Step::Window { deleted, cases } => self.vertex(deleted).cases(cases).is(Kind::Window),
            Step::Dissolved(proved) => self.proved(proved).is(Kind::Dissolved),
            Step::Relaxed(proved) => self.proved(proved).is(Kind::Relaxed),
            Step::Detour { vertices, gone, edges } => self.counted(vertices).counted(gone).vertices(edges.as_flattened()).is(Kind::Detour),
        };
        let header = [kind as u32, (self.words.len() - start - 2) as u32];
        self.words[start..start + 2].copy_from_slice(&header);
        kind
    }

    #[inline(always)]
    fn vertex(&mut self, v: Vertex) -> &mut Self {
        self.words.push((self.name)(v));
        self
    }

    fn is(&self, kind: Kind) -> Kind {
        kind
    }

    fn number(&mut self, number: usize) -> &mut Self {
        self.words.push(number as u32);
        self
    }

    #[inline]
    fn vertices(&mut self, vertices: &[Vertex]) -> &mut Self {
        self.words.extend(vertices.iter().map(|&v| (self.name)(v)));
        self
    }

    fn counted(&mut self, vertices: &[Vertex]) -> &mut Self {
        self.number(vertices.len()).vertices(vertices)
    }

    fn piece(&mut self, piece: Solved) -> &mut Self {
        self.number(piece.swept.into());
        self.counted(piece.vertices).vertices(piece.deleted)
    }

    fn proved(&mut self, proved: Proved) -> &mut Self {
        self.counted(proved.vertices).counted(proved.deleted);
        self.words.extend(proved.proof);
        self
    }

    fn inferences(&mut self, inferences: &[Inference]) -> &mut Self {
        for inference in inferences {
            let entering = inference.entering.map_or(NONE, &self.name);
            self.vertex(inference.leaving).words.push(entering);
            self.vertex(inference.needed);
        }
        self
    }

    fn cases(&mut self, cases: &[Case]) -> &mut Self {
        for &case in cases {
            match case {
                Case::Split(v) => self.number(0).vertex(v),
                Case::Exchange(size) => self.number(size as usize),
                Case::Changed(v) => self.vertex(v),
            };
        }
        self
    }

    fn shares(&mut self, shares: &[Share]) -> &mut Self {
        for run in shares.chunk_by(|a, b| a.centre == b.centre) {
            self.vertex(run[0].centre).number(run.len());
            for &Share { leaf, weight, .. } in run {
                let length = (Weight::BITS - weight.leading_zeros()).div_ceil(32);
                let parts = (0..length).map(|part| (weight >> (32 * part)) as u32);
                self.vertex(leaf)
                    .number(length as usize)
                    .words
                    .extend(parts);
            }
        }
        self
    }

    fn sets(&mut self, neighbors: &[Vertex], sets: &[Carried]) -> &mut Self {
        for set in sets {
            self.words.push(set.carrier.map_or(NONE, &self.name));
            self.number(set.members.count_ones() as usize);
            let members = (0..)
                .zip(neighbors)
                .filter(|(place, _)| set.members >> place & 1u64 == 1);
            members.for_each(|(_, &a)| _ = self.vertex(a));
        }
        self
    }

    /// Each first end once, then the number of its edges and their second ends.
    pub fn rows(&mut self, edges: &[[Vertex; 2]]) -> &mut Self {
        for row in edges.chunk_by(|a, b| a[0] == b[0]) {
            self.vertex(row[0][0]).number(row.len());
            row.iter().for_each(|edge| _ = self.vertex(edge[1]));
        }
        self
    }
}
