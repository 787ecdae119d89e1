//! The last word on whether two points are within a radius. A KD-tree or a product of matrices
//! proposes the pairs, with some to spare.
//!
//! Sums run from the first coordinate to the last, as in SciPy's `pdist`, so that a pair at
//! exactly the radius is judged as it is there.

use crate::graph::Vertex;
use crate::watch::{Pace, Stopped};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Metric {
    Euclidean,
    Cosine,
    /// The angle between two unit vectors, in radians.
    Angle,
    /// The number of coordinates that differ.
    Hamming,
    /// Of the sets of coordinates that are not 0.
    Jaccard,
}

/// The rows of a matrix, one after the other.
#[derive(Clone, Copy)]
pub struct Points<'a> {
    pub coordinates: &'a [f64],
    pub dimension: usize,
}

impl Points<'_> {
    /// Those of `pairs` that are at most `radius` apart.
    pub fn close_pairs(
        self,
        pairs: impl Iterator<Item = [Vertex; 2]>,
        metric: Metric,
        radius: f64,
        pace: &mut Pace,
    ) -> Result<Vec<[Vertex; 2]>, Stopped> {
        if (metric, self.dimension) == (Metric::Euclidean, 2) {
            // In the plane the loops over coordinates would cost more than the distance.
            let (rows, _) = self.coordinates.as_chunks::<2>();
            let apart = |[u, v]: [Vertex; 2]| {
                Metric::Euclidean.distance(&rows[u as usize], &rows[v as usize])
            };
            return filtered(pairs, |pair| apart(pair) <= radius, 2, pace);
        }
        let row = |v: Vertex| &self.coordinates[v as usize * self.dimension..][..self.dimension];
        let is_close =
            |[u, v]: [Vertex; 2]| row(u) == row(v) || metric.distance(row(u), row(v)) <= radius;
        filtered(pairs, is_close, self.dimension, pace)
    }
}

fn filtered(
    pairs: impl Iterator<Item = [Vertex; 2]>,
    is_close: impl Fn([Vertex; 2]) -> bool,
    work_each: usize,
    pace: &mut Pace,
) -> Result<Vec<[Vertex; 2]>, Stopped> {
    let mut close = Vec::with_capacity(pairs.size_hint().0);
    for pair in pairs {
        pace.spend(work_each)?;
        if is_close(pair) {
            close.push(pair);
        }
    }
    Ok(close)
}

impl Metric {
    #[inline(always)]
    fn distance(self, x: &[f64], y: &[f64]) -> f64 {
        let both = || x.iter().zip(y);
        let apart = || both().map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
        match self {
            Self::Euclidean => apart(),
            Self::Cosine => cosine_distance(x, y),
            Self::Angle => {
                // Unlike an arcsine, this keeps its digits at opposite points.
                let together = both().map(|(a, b)| (a + b) * (a + b)).sum::<f64>().sqrt();
                2.0 * apart().atan2(together)
            }
            Self::Hamming => both().filter(|(a, b)| a != b).count() as f64,
            Self::Jaccard => {
                let members = || both().map(|(&a, &b)| (a != 0.0, b != 0.0));
                let in_one = members().filter(|(a, b)| a != b).count();
                let in_any = members().filter(|(a, b)| a | b).count();
                in_one as f64 / in_any.max(1) as f64
            }
        }
    }
}

/// Vectors of one direction are 0 apart, whatever rounding makes of their lengths.
fn cosine_distance(x: &[f64], y: &[f64]) -> f64 {
    let (mut xy, mut xx, mut yy) = (0.0, 0.0, 0.0);
    for (a, b) in x.iter().zip(y) {
        (xy, xx, yy) = (xy + a * b, xx + a * a, yy + b * b);
    }
    let distance = 1.0 - (xy / (xx.sqrt() * yy.sqrt())).clamp(-1.0, 1.0);
    let noise = f64::EPSILON * (2.0 + (x.len() as f64).sqrt());
    if distance <= noise { 0.0 } else { distance }
}
