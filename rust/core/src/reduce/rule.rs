//! What the engine knows about a rule, and which rules are switched on.

use std::fmt;

use super::instance::Instance;
use super::rules::RULES;
use super::scratch::Scratch;
use super::snapshot::Snapshot;
use super::trail::Step;
use crate::graph::Vertex;
use crate::watch::Watch;

/// Looks at one live vertex, and answers whether it changed the instance.
pub type Local = fn(&mut Instance, &mut Scratch, Vertex) -> bool;
/// Whether the rule may apply at a vertex. It counts its work in the scratch.
pub type Screen = fn(&Instance, &mut Scratch, Vertex) -> bool;
pub type Whole = fn(&mut Instance, &Snapshot, &mut Scratch, &Watch);

/// When a rule runs.
#[derive(Clone, Copy)]
pub enum Scope {
    /// In `settle`, after every step.
    Settle,
    /// On each vertex that changed.
    Changed(Local),
    /// On each vertex that changed, and on its neighbours.
    Around(Local),
    /// As `Changed`, but afresh at each level of effort, and the others run after each success.
    Trial(Local),
    /// On the whole instance, when enough of it has changed.
    Whole(Whole),
    /// When `kernelize` has yet to prove the size bound.
    Direct,
}

pub struct Rule {
    pub name: &'static str,
    pub steps: &'static [Step],
    pub scope: Scope,
    /// Lifting depends on the kernel's solution, so the kernel is no induced subgraph.
    pub folds: bool,
    /// Its cases of low degree run in `settle`.
    pub settles: bool,
    pub screen: Option<Screen>,
    for_cover: bool,
    within: Option<Step>,
}

impl Rule {
    pub const fn new(name: &'static str, steps: &'static [Step], scope: Scope) -> Self {
        Self {
            name,
            steps,
            scope,
            folds: false,
            settles: matches!(scope, Scope::Settle),
            screen: None,
            for_cover: false,
            within: None,
        }
    }

    pub const fn folds(mut self) -> Self {
        self.folds = true;
        self
    }

    pub const fn settles(mut self) -> Self {
        self.settles = true;
        self
    }

    pub const fn screened(mut self, screen: Screen) -> Self {
        self.screen = Some(screen);
        self
    }

    /// It holds for d = 0 only.
    pub const fn for_cover(mut self) -> Self {
        self.for_cover = true;
        self
    }

    /// It needs no turn of its own while the rule that takes `step` is on.
    pub const fn within(mut self, step: Step) -> Self {
        self.within = Some(step);
        self
    }
}

/// The name of each rule, and whether it folds.
pub fn rule_names() -> impl Iterator<Item = (&'static str, bool)> {
    RULES.iter().map(|rule| (rule.name, rule.folds))
}

/// The place in the table of the rule that takes `step`.
pub fn place_of(step: Step) -> usize {
    let place = RULES.iter().position(|rule| rule.steps.contains(&step));
    place.unwrap_or_default()
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnknownRule(String);

impl fmt::Display for UnknownRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = RULES.iter().map(|rule| rule.name).collect();
        write!(f, "{:?} is none of the rules: {}", self.0, names.join(", "))
    }
}

impl std::error::Error for UnknownRule {}

/// The steps that may be taken.
#[derive(Clone, Copy, Default)]
pub struct Enabled(u32);

impl Enabled {
    pub fn new(d: u32, induced: bool, only: Option<&[String]>) -> Result<Self, UnknownRule> {
        let is_known = |name: &String| RULES.iter().any(|rule| rule.name == name);
        if let Some(name) = only.into_iter().flatten().find(|name| !is_known(name)) {
            return Err(UnknownRule(name.clone()));
        }
        let is_on = |rule: &&Rule| {
            only.is_none_or(|names| names.iter().any(|name| name == rule.name))
                && !(rule.folds && induced)
                && !(rule.for_cover && d > 0)
        };
        let steps = RULES.iter().filter(is_on).flat_map(|rule| rule.steps);
        Ok(Self(steps.map(|&step| 1 << step as u32).sum()))
    }

    #[inline]
    pub fn has(self, step: Step) -> bool {
        self.0 >> step as u32 & 1 == 1
    }

    /// Whether the scheduler gives `rule` turns.
    #[inline]
    pub fn runs(self, rule: &Rule) -> bool {
        self.has(rule.steps[0]) && !rule.within.is_some_and(|step| self.has(step))
    }
}
