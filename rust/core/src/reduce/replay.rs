//! Turns the trail into a pseudo-Boolean proof, after the rules have run.
//!
//! So the rules pay nothing for proofs, and what a trial has rolled back is never written. Each
//! kind of step has its proof in the file of its rule.

use super::rules::prover_of;
use crate::veripb::Formula;
use crate::watch::{Pace, Stopped};

/// The work of a step, for each of its words.
const WORK_PER_WORD: usize = 256;

/// Takes `steps`, which must come from a run with `Options::provable`. If `pace` stops it, the
/// formula is that of the steps so far.
pub fn replay(formula: &mut Formula, mut steps: &[u32], pace: &mut Pace) -> Result<(), Stopped> {
    let mut outcome = Ok(());
    while let [kind, len, rest @ ..] = steps
        && outcome.is_ok()
    {
        let words;
        (words, steps) = rest.split_at(*len as usize);
        outcome = prover_of(*kind).ok_or(Stopped).and_then(|prove| {
            prove(formula, words);
            formula.end_step();
            pace.spend(WORK_PER_WORD * (words.len() + 1))
        });
        if formula.writer.has_failed() {
            outcome = Err(Stopped);
        }
    }
    formula.end_batch();
    outcome
}
