//! The search behind the relaxation rule.

use std::sync::Arc;

use super::Relaxation;
use super::certificate::Certificate;
use crate::budgets::relaxation::{ROUNDS, SWEEPS};
use crate::local::{crossover, greedy, polished};
use crate::problem::Problem;
use crate::watch::{Pace, Stopped};

/// A solution, and the words that prove it optimal.
type Proved = (Vec<bool>, Vec<u32>);

/// Looks for a solution that meets the bound of the linear program.
pub fn close_gap(problem: &Problem, pace: &mut Pace) -> Result<Option<Proved>, Stopped> {
    if !Relaxation::suits(problem) {
        return Ok(None);
    }
    let problem = &Arc::new(problem.clone());
    let (mut relaxation, mut kept) = (Relaxation::new(problem, 0), greedy(problem));
    for round in 0..ROUNDS {
        while relaxation.rounds() == round {
            relaxation.advance(pace)?;
        }
        let found = polished(problem, &relaxation.rounded(), SWEEPS, round as u64, pace);
        crossover(problem, &mut kept, &found);
        if let Some(certificate) = relaxation.certificate()
            && certificate.bound <= problem.worth(&kept)
        {
            return Ok(Some((kept, words(certificate))));
        }
    }
    Ok(None)
}

/// As docs/internals/proof.md lays them out. Negative numbers are in two's complement.
fn words(certificate: &Certificate) -> Vec<u32> {
    let (cuts, multipliers) = (&certificate.cuts, &certificate.multipliers);
    let mut words = vec![certificate.exponent as u32, multipliers.len() as u32];
    words.extend(
        multipliers
            .iter()
            .flat_map(|&value| [value as u32, (value >> 32) as u32]),
    );
    words.push(cuts.count() as u32);
    for cut in 0..cuts.count() {
        words.extend([cuts.family(cut) as u32, cuts.entries(cut).len() as u32]);
    }
    let entries = (0..cuts.count()).flat_map(|cut| cuts.entries(cut));
    words.extend(entries.flat_map(|&(column, coefficient)| [column, coefficient as u32]));
    words
}
