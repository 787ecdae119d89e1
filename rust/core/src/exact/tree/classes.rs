//! Colour classes as soft clauses, and unit propagation over them (Li and Quan 2010).
//!
//! A class is a set of vertices that all conflict, so a solution holds at most one and earns the
//! class's price at most once. If a set of classes cannot all give a vertex, the sum of the prices
//! is too high by the least of them. That much is then spent of each, so that the next set counts
//! other money.

use super::node::Amount;
use crate::exact::Bits;

#[derive(Clone)]
pub struct Classes<const W: usize, A> {
    pub members: Vec<Bits<W>>,
    /// What is not yet spent.
    pub prices: Vec<A>,
    /// Each class that had one vertex left, and what keeping that vertex ruled out.
    units: Vec<(usize, Bits<W>)>,
    /// The work so far, before it is scaled by the width.
    pub steps: usize,
}

impl<const W: usize, A: Amount> Classes<W, A> {
    pub fn new() -> Self {
        Self {
            members: Vec::new(),
            prices: Vec::new(),
            units: Vec::new(),
            steps: 0,
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.members.clear();
        self.prices.clear();
    }

    #[inline(always)]
    pub fn push(&mut self, members: Bits<W>, price: A) {
        self.members.push(members);
        self.prices.push(price);
    }

    /// Removes `spent`, which renumbers the others.
    #[inline(always)]
    pub fn remove(&mut self, mut spent: Bits<W>) {
        while let Some(class) = spent.last() {
            spent.remove(class);
            self.members.swap_remove(class);
            self.prices.swap_remove(class);
        }
    }

    /// Spends of each of `classes` what the cheapest has left, but at most `share`. Returns that.
    #[inline(always)]
    pub fn spend(&mut self, classes: Bits<W>, mut share: A) -> A {
        for class in classes {
            share = share.min(self.prices[class]);
        }
        for class in classes {
            self.prices[class] -= share;
            if self.prices[class] == A::ZERO {
                // Propagation passes over a class that holds the vertex which it starts from.
                self.members[class] = Bits([u64::MAX; W]);
            }
        }
        share
    }

    /// Given a refutation of `v` by two classes of one price: puts `v` in the place of the one
    /// vertex that it leaves of the first, if that fits into the second. This spends neither.
    #[inline(always)]
    pub fn recolor(&mut self, rows: &[Bits<W>], v: usize, emptied: usize, causes: Bits<W>) -> bool {
        if causes.count() == 1
            && let Some(cause) = causes.first()
            && let Some(u) = (self.members[cause] - rows[v]).first()
            && (self.members[emptied] - rows[u]).is_empty()
        {
            self.members[cause] = self.members[cause].without(u).with(v);
            self.members[emptied].insert(u);
            return true;
        }
        false
    }

    /// Classes that cannot all give a vertex to a solution that holds `v`, if propagation finds any.
    /// The class that ran empty comes apart from those that emptied it.
    #[inline(always)]
    pub fn refute(&mut self, rows: &[Bits<W>], v: usize) -> Option<(usize, Bits<W>)> {
        let mut alive = Bits([u64::MAX; W]) - rows[v];
        let mut chosen = Bits::EMPTY.with(v);
        self.units.clear();
        // Round and round, until each class has seen what the last unit ruled out.
        let mut unseen = self.members.len();
        while unseen > 0 {
            for (class, &members) in self.members.iter().enumerate() {
                if unseen == 0 {
                    break;
                }
                unseen -= 1;
                self.steps += 2;
                let left = members & alive;
                if left.count() <= 1 && (left & chosen).is_empty() {
                    let Some(u) = left.first() else {
                        return Some((class, self.causes(class)));
                    };
                    self.units.push((class, alive & rows[u]));
                    self.steps += 24;
                    alive -= rows[u];
                    chosen |= left;
                    unseen = self.members.len() - 1;
                }
            }
        }
        None
    }

    /// Classes that cannot all give a vertex to a solution that holds any of `vertices`.
    #[inline(always)]
    pub fn refute_all(&mut self, rows: &[Bits<W>], vertices: Bits<W>) -> Option<Bits<W>> {
        let mut all = Bits::EMPTY;
        for v in vertices {
            let (emptied, causes) = self.refute(rows, v)?;
            all |= causes.with(emptied);
        }
        Some(all)
    }

    #[inline(always)]
    fn causes(&self, emptied: usize) -> Bits<W> {
        let mut causes = Bits::EMPTY;
        let mut to_explain = self.members[emptied];
        for &(class, ruled_out) in self.units.iter().rev() {
            if !(ruled_out & to_explain).is_empty() {
                causes.insert(class);
                to_explain |= self.members[class];
            }
        }
        causes
    }
}
