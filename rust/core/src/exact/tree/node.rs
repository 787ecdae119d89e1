//! What the parts of the tree share: a problem with sets as bits, and a node of its search.

use std::io::{self, ErrorKind, Read, Write};
use std::ops::{Add, AddAssign, Sub, SubAssign};

use borsh::{BorshDeserialize, BorshSerialize};

use crate::exact::Bits;
use crate::exact::packing::packable;
use crate::problem::Weight;

/// An integer that holds the sum of all weights of one layer.
pub trait Amount:
    Copy
    + Ord
    + Add<Output = Self>
    + Sub<Output = Self>
    + AddAssign
    + SubAssign
    + Into<Weight>
    + BorshSerialize
    + BorshDeserialize
    + Send
    + 'static
{
    const ZERO: Self;
    const MAX: Self;

    /// `weight` must fit.
    fn of(weight: Weight) -> Self;

    /// Saturates.
    fn times(self, count: i32) -> Self;
}

macro_rules! amount {
    ($type:ty) => {
        impl Amount for $type {
            const ZERO: Self = 0;
            const MAX: Self = <$type>::MAX;

            #[inline(always)]
            fn of(weight: Weight) -> Self {
                weight as Self
            }

            #[inline(always)]
            fn times(self, count: i32) -> Self {
                self.saturating_mul(count.into())
            }
        }
    };
}

amount!(i64);
amount!(i128);

#[derive(Clone)]
pub struct Conflicts<const W: usize, A> {
    pub rows: Vec<Bits<W>>,
    /// Positive for every open vertex.
    pub weights: Vec<A>,
    /// Whether each open vertex weighs 1.
    pub is_unit: bool,
    /// Empty if all are 0.
    pub capacities: Vec<i32>,
    /// With few conflicts for each vertex, rules and components pay at every node.
    pub is_sparse: bool,
    /// Whether classes are so small that propagation pays even with weights.
    pub has_small_classes: bool,
}

packable!([const W: usize, A: Amount] Conflicts<W, A> {
    rows, weights, is_unit, capacities, is_sparse, has_small_classes
});

impl<const W: usize, A: Amount> Conflicts<W, A> {
    #[inline(always)]
    pub fn worth(&self, set: Bits<W>) -> A {
        if self.is_unit {
            return A::of(set.count().into());
        }
        let mut sum = A::ZERO;
        for v in set {
            sum += self.weights[v];
        }
        sum
    }
}

/// A subproblem: the solutions that hold `kept`, and otherwise only vertices of `open`.
#[derive(Clone, Copy)]
pub struct Node<const W: usize, A> {
    pub open: Bits<W>,
    pub kept: Bits<W>,
    /// With capacities: the open or kept vertices whose limit might still be broken.
    pub tight: Bits<W>,
    /// The vertices that the rules have to look at again.
    pub changed: Bits<W>,
    /// What this layer has kept, with its folds.
    pub weight: A,
}

packable!([const W: usize, A: Amount] Node<W, A> { open, kept, tight, changed, weight });

impl<const W: usize, A: Amount> Node<W, A> {
    /// Only moves `v`: its neighbours are for the caller to settle.
    #[inline(always)]
    pub fn take(&mut self, graph: &Conflicts<W, A>, v: usize) {
        self.open.remove(v);
        self.kept.insert(v);
        self.weight += graph.weights[v];
    }

    #[inline(always)]
    pub fn delete(&mut self, graph: &Conflicts<W, A>, vertices: Bits<W>) {
        self.open -= vertices;
        self.tight -= vertices;
        if graph.is_sparse {
            for v in vertices {
                self.changed |= graph.rows[v];
            }
        }
    }

    /// The kept vertices that still limit their open neighbours.
    #[inline(always)]
    pub fn guards(&self) -> Bits<W> {
        self.tight - self.open
    }
}

/// What is to be done with a node.
#[derive(Clone, Copy)]
pub enum Plan<const W: usize> {
    /// It has no branch left. If it had none, no vertex is open and it is a solution.
    Close,
    /// Each better solution holds one of these vertices.
    AnyOf(Bits<W>),
    /// Some best solution holds all these vertices, or lacks the one.
    AllOrNot(Bits<W>, usize),
    /// These vertices have nothing to do with the others, and are solved first.
    Apart(Bits<W>),
}

impl<const W: usize> BorshSerialize for Plan<W> {
    fn serialize<O: Write>(&self, out: &mut O) -> io::Result<()> {
        let fields: (u8, _, usize) = match *self {
            Self::Close => (0, Bits::EMPTY, 0),
            Self::AnyOf(set) => (1, set, 0),
            Self::AllOrNot(set, v) => (2, set, v),
            Self::Apart(set) => (3, set, 0),
        };
        fields.serialize(out)
    }
}

impl<const W: usize> BorshDeserialize for Plan<W> {
    fn deserialize_reader<I: Read>(input: &mut I) -> io::Result<Self> {
        match <(u8, Bits<W>, usize)>::deserialize_reader(input)? {
            (0, ..) => Ok(Self::Close),
            (1, set, _) => Ok(Self::AnyOf(set)),
            (2, set, v) => Ok(Self::AllOrNot(set, v)),
            (3, set, _) => Ok(Self::Apart(set)),
            _ => Err(ErrorKind::InvalidData.into()),
        }
    }
}
