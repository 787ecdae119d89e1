//! When a run ends, and why.

use std::time::Duration;

use crate::problem::Weight;

/// A run ends at the first of these that it meets, or else with a proof.
#[derive(Debug, Clone, Copy, Default)]
pub struct Limits {
    pub time: Option<Duration>,
    /// In units of about a second on one core. A step that cannot pause is finished.
    pub work: Option<f64>,
    /// The distance to the bound, over the smaller of the weight kept and deleted.
    pub gap: f64,
    /// A solution keeps at least this, or the bound shows that none does.
    pub target: Option<Weight>,
}

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Optimal,
    Gap,
    Target,
    Time,
    Work,
    Memory,
    /// By the caller, or because no method that is switched on has anything left to try.
    Stopped,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::Gap => "gap",
            Self::Target => "target",
            Self::Time => "time",
            Self::Work => "work",
            Self::Memory => "memory",
            Self::Stopped => "stopped",
        }
    }
}

impl Limits {
    /// Why a solution that keeps `weight` of `total` is good enough, if it is.
    pub fn met_by(&self, weight: Weight, bound: Weight, total: Weight) -> Option<Status> {
        let smaller = weight.abs().min((total - weight).abs());
        // The margin is for rounding, so that the exact gap is within the limit too.
        let allowed = self.gap * smaller as f64 * (1.0 - 1e-12);
        if weight >= bound {
            Some(Status::Optimal)
        } else if (self.target).is_some_and(|target| weight >= target || bound < target) {
            Some(Status::Target)
        } else {
            ((bound - weight) as f64 <= allowed).then_some(Status::Gap)
        }
    }
}
