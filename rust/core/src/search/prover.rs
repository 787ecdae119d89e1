//! The search behind the relaxation rule. It counts work and not seconds, so its results repeat.

use super::bound::lp::Relaxation;
use super::certificate::Certificate;
use super::merge::merge;
use super::moves::{greedy, polished};
use crate::budgets::relaxation::{ROUNDS, SWEEPS};
use crate::problem::Problem;
use crate::reduce::Attempt;
use crate::watch::{Pace, Stopped, Watch};

/// Looks for a solution that meets the limit of the linear program.
pub fn prove(problem: &Problem, most_work: usize, watch: &Watch) -> Attempt {
    let pace = &mut Pace::new(watch).within(most_work);
    match close_gap(problem, pace) {
        Ok(Some(solved)) => solved,
        Ok(None) => Attempt::Failed { work: pace.spent() },
        Err(Stopped) => Attempt::Failed { work: most_work },
    }
}

fn close_gap(problem: &Problem, pace: &mut Pace) -> Result<Option<Attempt>, Stopped> {
    if !Relaxation::suits(problem) {
        return Ok(None);
    }
    let (mut relaxation, mut kept) = (Relaxation::new(problem, 0), greedy(problem));
    for round in 0..ROUNDS {
        while relaxation.rounds() == round {
            relaxation.advance(pace)?;
        }
        let (start, unlimited) = (relaxation.rounded(), Watch::unlimited());
        let annealer = polished(problem, &start, SWEEPS, round as u64, &unlimited);
        merge(problem, &mut kept, &annealer.solution());
        pace.spend(annealer.work() as usize)?;
        if let Some(certificate) = relaxation.certificate()
            && certificate.limit <= problem.worth(&kept)
        {
            let proof = words(certificate);
            return Ok(Some(Attempt::Solved { kept, proof }));
        }
    }
    Ok(None)
}

/// As docs/proof.md lays them out. Negative numbers are in two's complement.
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
