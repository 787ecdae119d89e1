//! The most that so many vertices can weigh.

use crate::problem::Weight;

/// The sums of the heaviest one, two and more of some weights, none of which is negative.
pub struct Heaviest(Vec<Weight>);

impl Heaviest {
    /// Right for up to `most` vertices.
    pub fn new(gains: impl Iterator<Item = Weight>, most: usize) -> Self {
        let mut sums: Vec<Weight> = gains.collect();
        if sums.len() > most {
            sums.select_nth_unstable_by(most, |a, b| b.cmp(a));
            sums.truncate(most);
        }
        sums.sort_unstable_by(|a, b| b.cmp(a));
        sums.insert(0, 0);
        for index in 1..sums.len() {
            sums[index] += sums[index - 1];
        }
        Self(sums)
    }

    #[inline]
    pub fn of(&self, count: usize) -> Weight {
        self.0[count.min(self.0.len() - 1)]
    }

    /// The fewest that weigh more than `beat`, or else one more than there are.
    pub fn fewest_above(&self, beat: Weight) -> usize {
        self.0.partition_point(|&sum| sum <= beat)
    }
}
