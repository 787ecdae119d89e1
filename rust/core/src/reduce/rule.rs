//! What the engine knows about a rule.

use super::instance::Instance;
use super::scratch::Scratch;
use super::snapshot::Snapshot;
use super::step::{Kind, Kinds};
use crate::graph::Vertex;
use crate::problem::Problem;
use crate::watch::Watch;

/// Looks at one live vertex, and answers whether it changed the instance.
pub type Local = fn(&mut Instance, &mut Scratch, Vertex) -> bool;
/// Whether the rule may apply at a vertex. It counts its work in the scratch.
pub type Screen = fn(&Instance, &mut Scratch, Vertex) -> bool;
pub type Whole = fn(&mut Instance, &Snapshot, &mut Scratch, &Watch);
/// Is given the work that its failures may take, and an engine.
pub type Nested = fn(&mut Instance, &Snapshot, &mut Scratch, usize, Engine);
/// Tries to solve another problem, within some work.
pub type Engine<'a> = &'a dyn Fn(&Problem, usize) -> Attempt;

pub enum Attempt {
    /// A best solution, and the words that prove it.
    Solved {
        kept: Vec<bool>,
        proof: Vec<u32>,
    },
    Failed {
        work: usize,
    },
}

/// When a rule runs.
#[derive(Clone, Copy)]
pub enum Scope {
    /// In `settle`, after every step.
    Settle,
    /// On each vertex that changed.
    Changed(Local),
    /// On each vertex that changed, and on its neighbours.
    Around(Local),
    /// As `Changed`, but afresh at each level of boldness, and the others run after each success.
    Trial(Local),
    /// On the whole instance, when enough of it has changed.
    Whole(Whole),
    /// As `Whole`, with a budget as for trials, and an engine to call: the rules themselves, or
    /// the linear program.
    Nested(Nested),
    /// When `kernelize` has yet to prove the size bound.
    SizeBound,
}

/// A turn before all others, on the instance as it was given.
#[derive(Clone, Copy)]
pub enum Opening {
    /// A quicker way to take the rule's commonest steps.
    InBulk(fn(&mut Instance, Kinds, &Watch)),
    /// A run of a `Whole` rule, if the instance passes this test.
    If(fn(&Instance) -> bool),
}

/// What must hold for a rule to be switched on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// The kernel need not be an induced subgraph, so lifting may depend on its solution.
    Folds,
    /// Every capacity is 0.
    Cover,
    /// Every vertex weighs 1, and none is pinned.
    Unit,
    /// That is not so.
    Uneven,
    /// The input has weights, so the kernel may have any others.
    Weights,
    /// The input has one capacity for all vertices, no weights and no pins.
    Plain,
    /// The effort is 2 or more. The rule waits until the others have done what they do at effort 1.
    Patience,
}

pub struct Rule {
    pub name: &'static str,
    pub kinds: &'static [Kind],
    pub scope: Scope,
    pub needs: &'static [Need],
    /// Its cases of low degree run in `settle`.
    pub settles: bool,
    pub screen: Option<Screen>,
    pub opening: Option<Opening>,
    /// It needs no turn of its own while the rule that takes these steps is on.
    pub within: Option<Kind>,
    /// A promise rests on this `Whole` rule, so it runs once more at the end, whatever its budget.
    pub has_last_word: bool,
}

impl Rule {
    pub const fn new(
        name: &'static str,
        kinds: &'static [Kind],
        needs: &'static [Need],
        scope: Scope,
    ) -> Self {
        Self {
            name,
            kinds,
            scope,
            needs,
            settles: matches!(scope, Scope::Settle),
            screen: None,
            opening: None,
            within: None,
            has_last_word: false,
        }
    }

    pub const fn settles(mut self) -> Self {
        self.settles = true;
        self
    }

    pub const fn screened(mut self, screen: Screen) -> Self {
        self.screen = Some(screen);
        self
    }

    pub const fn opens(mut self, opening: Opening) -> Self {
        self.opening = Some(opening);
        self
    }

    pub const fn within(mut self, kind: Kind) -> Self {
        self.within = Some(kind);
        self
    }

    pub const fn last_word(mut self) -> Self {
        self.has_last_word = true;
        self
    }

    pub fn folds(&self) -> bool {
        self.needs.contains(&Need::Folds)
    }

    pub fn waits(&self) -> bool {
        self.needs.contains(&Need::Patience)
    }

    pub fn is_among(&self, enabled: Kinds) -> bool {
        enabled.has(self.kinds[0])
    }
}
