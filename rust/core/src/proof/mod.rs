//! A proof of a lower bound, which VeriPB checks. docs/guide/certifying.md describes it.
//!
//! The solver's methods break ties in ways that do not fit together, so the proof is made after
//! the search, from its solution. The rules that have proofs run again, and carry that solution
//! into their kernel. There it tells the provers of each component what they have to reach.

mod component;
#[cfg(feature = "cadical")]
mod cores;
mod linear;
mod packing;
mod prover;
mod table;
#[cfg(test)]
mod tests;
mod tree;
mod view;

use std::cell::OnceCell;
use std::io;
use std::path::{Path, PathBuf};

use crate::graph::Vertex;
use crate::memory::{self, Need};
use crate::problem::{Problem, Weight};
use crate::reduce::Options;
use crate::veripb::{Draft, write_model};
use crate::watch::{Pace, Watch};
pub(crate) use table::PROVERS;
use view::View;

/// What is to be proved.
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    pub problem: &'a Problem,
    /// Distinct vertices that every solution must delete.
    pub deleted: &'a [Vertex],
    /// The best solution that is known.
    pub kept: &'a [bool],
    /// A bound on the deleted weight that would be enough.
    pub goal: Weight,
    /// Uses only the rules and [`PROVERS`] with these names.
    pub only: Option<&'a [&'a str]>,
}

/// `P.opb` and `P.pbp`, which appear together once the proof is whole.
pub struct Files {
    model: Draft,
    steps: Draft,
    steps_path: PathBuf,
    legend: String,
}

impl Files {
    /// Fails at once if they cannot be written. Each line of `legend` is a comment in the model.
    pub fn create(path: &Path, legend: String) -> io::Result<Self> {
        let [model_path, steps_path] = [".opb", ".pbp"].map(|suffix| {
            let mut name = path.as_os_str().to_owned();
            name.push(suffix);
            PathBuf::from(name)
        });
        Ok(Self {
            model: Draft::create(&model_path)?,
            steps: Draft::create(&steps_path)?,
            steps_path,
            legend,
        })
    }

    /// Writes the files, and returns the lower bound that they prove.
    ///
    /// The rules, which take near-linear time, run until `watch` expires. The provers then go on
    /// until the goal is reached, none has anything left to try, or `pace` stops.
    pub(crate) fn prove(
        mut self,
        claim: Claim,
        watch: &Watch,
        pace: &mut Pace,
    ) -> io::Result<Weight> {
        let has_room = || memory::allows(Need::PROVE.of(&claim.problem.graph));
        has_room().then_some(()).ok_or(io::ErrorKind::OutOfMemory)?;
        write_model(&mut self.model, claim.problem, claim.deleted, &self.legend);
        if self.model.has_failed() {
            return Draft::publish([self.model]).map(|()| 0);
        }
        let options = |induced| Options {
            deleted: claim.deleted,
            only: claim.only,
            provable: true,
            induced,
            ..Options::default()
        };
        let components = [OnceCell::new(), OnceCell::new()];
        let mut views = vec![View::new(
            claim,
            options(false),
            self.steps,
            &components[0],
            watch,
        )];
        let may_use_maxsat = claim.problem.is_vertex_cover()
            && claim.only.is_none_or(|names| names.contains(&"maxsat"));
        let (start, mut round) = (pace.spent(), 0);
        let is_enough = |view: &View| view.bound() >= claim.goal || view.is_over();
        while !views.iter().any(is_enough) && !pace.has_stopped() {
            let mut goes_on = false;
            for view in &mut views {
                goes_on |= view.advance(round, claim.goal, pace);
                if is_enough(view) {
                    break;
                }
            }
            round += 1;
            // Folds hide the cliques that MaxSAT needs, so it has a kernel and a proof of its own.
            let is_due = !goes_on || pace.spent() - start > views[0].reducing_work;
            let is_wanted = may_use_maxsat && !views.iter().any(is_enough);
            if views.len() == 1 && is_due && is_wanted && !pace.has_stopped() && has_room() {
                let draft = Draft::create(&self.steps_path)?;
                views.push(View::new(
                    claim,
                    options(true),
                    draft,
                    &components[1],
                    watch,
                ));
            } else if !goes_on {
                break;
            }
        }
        let second_wins = views
            .get(1)
            .is_some_and(|second| second.bound() > views[0].bound());
        let (bound, steps) = views.swap_remove(second_wins.into()).conclude(claim);
        Draft::publish([self.model, steps]).map(|()| bound)
    }
}
