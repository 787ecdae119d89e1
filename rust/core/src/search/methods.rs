//! The table of methods. Each open part gets its own copy of every one that suits it.

use super::bound::Merging;
use super::bound::lp::{Linear, Proving};
use super::branching::Branching;
use super::buckets::{Resolving, Shifting};
use super::cover::Picking;
use super::eliminating::Eliminating;
use super::local::{Cooling, Guiding, Peeling, Weighting};
use super::method::{Started, Turn};
use super::part::Part;

/// Sets a method up, in its first turn.
pub type Start = for<'a> fn(&'a Part, &mut Turn) -> Started<'a>;

pub struct Entry {
    pub name: &'static str,
    pub start: Start,
    /// Its share of the time while it gains nothing.
    pub share: f64,
    /// That share on a road network or a mesh.
    pub mesh_share: f64,
    /// It starts as if it had worked for this many seconds, so that easy parts do not pay for it.
    pub delay: f64,
    /// Whether it cannot be resumed, and so calls [`Turn::may_go_on`].
    pub blocks: bool,
    /// Whether it searches for a proof. It is left out if the caller has chosen an engine for that.
    pub proves: bool,
    /// Whether spare cores may run further copies, which must draw their own seeds.
    pub copies: bool,
}

impl Entry {
    const fn new(name: &'static str, start: Start, share: f64) -> Self {
        Self {
            name,
            start,
            share,
            mesh_share: share,
            delay: 0.0,
            blocks: false,
            proves: false,
            copies: false,
        }
    }

    const fn blocking(mut self) -> Self {
        self.blocks = true;
        self.proving()
    }

    const fn proving(mut self) -> Self {
        self.proves = true;
        self
    }

    const fn on_meshes(mut self, share: f64) -> Self {
        self.mesh_share = share;
        self
    }

    const fn after(mut self, delay: f64) -> Self {
        self.delay = delay;
        self
    }

    const fn copied(mut self) -> Self {
        self.copies = true;
        self
    }
}

/// In the order of their first turns.
#[rustfmt::skip]
pub static METHODS: &[Entry] = &[
    Entry::new("cooling", Cooling::start, 1.0).on_meshes(3.0).copied(),
    Entry::new("branching", Branching::start, 4.0).blocking(),
    Entry::new("linear", Linear::start, 2.0).on_meshes(0.25),
    Entry::new("eliminating", Eliminating::start, 4.0).blocking(),
    Entry::new("merging", Merging::start, 0.25).on_meshes(0.1),
    Entry::new("weighting", Weighting::start, 1.0),
    Entry::new("peeling", Peeling::start, 3.0),
    Entry::new("picking", Picking::start, 24.0).copied(),
    Entry::new("shifting", Shifting::start, 2.0).on_meshes(20.0).after(0.05),
    Entry::new("resolving", Resolving::start, 1.0).on_meshes(3.0).after(0.02),
    Entry::new("guiding", Guiding::start, 1.0).on_meshes(0.25).after(0.002).copied(),
    Entry::new("proving", Proving::start, 4.0).proving().after(0.4),
    Entry::new("branching", Branching::start_on_small_cover, 40.0).blocking(),
];

pub fn method_names() -> impl Iterator<Item = &'static str> {
    METHODS.iter().map(|entry| entry.name)
}
