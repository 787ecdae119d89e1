//! Sets of vertices in a fixed number of words, so that set operations unroll and never allocate.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

use multiversion::multiversion;

/// Wider sets go through shared loops: unrolled, they take long to compile and gain little.
const UNROLLED: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Bits<const W: usize>(pub(super) [u64; W]);

impl<const W: usize> Bits<W> {
    pub const EMPTY: Self = Self([0; W]);

    #[inline(always)]
    pub fn contains(&self, v: usize) -> bool {
        self.0[v / 64 % W] >> (v % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn insert(&mut self, v: usize) {
        self.0[v / 64 % W] |= 1 << (v % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, v: usize) {
        self.0[v / 64 % W] &= !(1 << (v % 64));
    }

    #[inline(always)]
    pub fn with(mut self, v: usize) -> Self {
        self.insert(v);
        self
    }

    #[inline(always)]
    pub fn without(mut self, v: usize) -> Self {
        self.remove(v);
        self
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        if W > UNROLLED {
            return is_zero(&self.0);
        }
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    /// Signed, like the targets and capacities that it is compared with.
    #[inline(always)]
    pub fn count(&self) -> i32 {
        if W > UNROLLED {
            return count_ones(&self.0) as i32;
        }
        let mut count = 0;
        for index in 0..W {
            count += self.0[index].count_ones() as i32;
        }
        count
    }

    /// The first member with the least key.
    #[inline(always)]
    pub fn least_by(self, key: impl Fn(usize) -> i32) -> Option<usize> {
        let mut least = i64::MAX;
        for v in self {
            least = least.min(i64::from(key(v)) << 32 | v as i64);
        }
        (least != i64::MAX).then_some(least as u32 as usize)
    }

    #[inline]
    pub fn first(&self) -> Option<usize> {
        self.into_iter().next()
    }

    #[inline]
    pub fn last(&self) -> Option<usize> {
        let index = (0..W).rev().find(|&index| self.0[index] != 0)?;
        Some(64 * index + self.0[index].ilog2() as usize)
    }

    /// The vertices below `count`.
    #[inline(always)]
    pub fn below(count: usize) -> Self {
        Self(std::array::from_fn(|index| {
            match count.saturating_sub(64 * index) {
                bits @ 0..64 => (1 << bits) - 1,
                _ => u64::MAX,
            }
        }))
    }

    /// Takes the first member, then the first that is adjacent to it, and so on to a maximal clique.
    #[inline(always)]
    pub fn greedy_clique(mut self, rows: &[Self], mut visit: impl FnMut(usize)) -> Self {
        let mut clique = Self::EMPTY;
        for index in 0..W {
            let mut word = self.0[index];
            while word != 0 {
                let v = 64 * index + word.trailing_zeros() as usize;
                visit(v);
                clique.0[index] |= word & word.wrapping_neg();
                word &= rows[v].0[index];
                self &= rows[v];
            }
        }
        clique
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<usize> {
        self.first().inspect(|&v| self.remove(v))
    }
}

#[inline(never)]
fn is_zero(words: &[u64]) -> bool {
    words.iter().all(|&word| word == 0)
}

#[multiversion(targets("x86_64+avx2+popcnt"))]
pub fn count_ones(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $word:expr) => {
        impl<const W: usize> $trait for Bits<W> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                self.$assign(other);
                self
            }
        }

        impl<const W: usize> $assign_trait for Bits<W> {
            // Not `always`, here and elsewhere: the compiler then unrolls the loop once, not at each use.
            #[inline]
            fn $assign(&mut self, other: Self) {
                #[inline(never)]
                fn in_a_loop(words: &mut [u64], others: &[u64]) {
                    for (word, &other) in words.iter_mut().zip(others) {
                        *word = $word(*word, other);
                    }
                }
                if W > UNROLLED {
                    return in_a_loop(&mut self.0, &other.0);
                }
                for index in 0..W {
                    self.0[index] = $word(self.0[index], other.0[index]);
                }
            }
        }
    };
}

operator!(BitAnd bitand, BitAndAssign bitand_assign, u64::bitand);
operator!(BitOr bitor, BitOrAssign bitor_assign, u64::bitor);
operator!(Sub sub, SubAssign sub_assign, and_not);

#[inline(always)]
fn and_not(word: u64, other: u64) -> u64 {
    word & !other
}

pub struct Members<const W: usize> {
    words: [u64; W],
    index: usize,
    word: u64,
}

impl<const W: usize> Iterator for Members<W> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.index += 1;
            self.word = *self.words.get(self.index)?;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.index * 64 + bit)
    }
}

impl<const W: usize> IntoIterator for Bits<W> {
    type Item = usize;
    type IntoIter = Members<W>;

    #[inline(always)]
    fn into_iter(self) -> Members<W> {
        Members {
            words: self.0,
            index: 0,
            word: self.0[0],
        }
    }
}

impl<const W: usize> FromIterator<usize> for Bits<W> {
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut set = Self::EMPTY;
        members.into_iter().for_each(|v| set.insert(v));
        set
    }
}

/// If `within` falls apart, the smaller side of one split. `links` gives a vertex's neighbours.
#[inline(always)]
pub fn detached<const W: usize>(
    within: Bits<W>,
    links: impl Fn(usize) -> Bits<W>,
) -> Option<Bits<W>> {
    let mut frontier = Bits::EMPTY.with(within.first()?);
    let mut rest = within - frontier;
    while !frontier.is_empty() && !rest.is_empty() {
        let mut reached = Bits::EMPTY;
        frontier.into_iter().for_each(|v| reached |= links(v));
        frontier = reached & rest;
        rest -= frontier;
    }
    let smaller = if 2 * rest.count() < within.count() {
        rest
    } else {
        within - rest
    };
    (!rest.is_empty()).then_some(smaller)
}
