//! Shares the search for violated rows among the families, by the rows that each finds for its
//! work.

use fastrand::Rng;

use super::blocks::Blocks;
use super::cliques::Cliques;
use super::cuts::{Cuts, Family};
use super::cycles::Cycles;
use super::model::{Model, is_fractional};
use crate::budgets::TURN;
use crate::budgets::lp::{
    BLOCK_SOLUTIONS, CLIQUE_PASSES, MOST_CUT_ENTRIES, QUIET_SHARE, ROUNDS_ON_CLIQUES,
};
use crate::graph::Vertex;
use crate::watch::{Pace, Stopped};

const FAMILIES: [Family; 3] = [Family::Clique, Family::Cycle, Family::Block];

#[derive(Clone, Copy, Default)]
struct Account {
    /// Where it is in the order of seeds.
    next: usize,
    /// What it may still use before the next round.
    work_left: usize,
    seeds_left: usize,
    /// The seeds that it has tried lately, and the rows that they gave.
    tried: usize,
    found: usize,
}

impl Account {
    fn success(&self) -> f32 {
        (self.found as f32 + 0.5) / (self.tried as f32 + 1.0)
    }

    fn forget(&mut self) {
        (self.tried, self.found) = (0, 0);
    }
}

pub struct Separation {
    cliques: Cliques,
    cycles: Cycles,
    blocks: Blocks,
    accounts: [Account; 3],
    seeds: Vec<Vertex>,
    rounds: usize,
    block_solutions: usize,
}

impl Separation {
    pub fn new(model: &Model, rng: &mut Rng) -> Self {
        let mut seeds: Vec<Vertex> = model.problem.graph.vertices().collect();
        rng.shuffle(&mut seeds);
        Self {
            cliques: Cliques::default(),
            cycles: Cycles::default(),
            blocks: Blocks::default(),
            accounts: Default::default(),
            seeds,
            rounds: 0,
            block_solutions: *BLOCK_SOLUTIONS.start(),
        }
    }

    /// Allows work in proportion to the `work` of a round's steps, which left `in_use` cuts.
    pub fn allow(&mut self, work: usize, in_use: usize) {
        let [cliques, cycles, blocks] = self.accounts;
        if blocks.tried > 32 {
            if blocks.success() < 0.04 {
                self.block_solutions = (self.block_solutions * 5 / 4).min(*BLOCK_SOLUTIONS.end());
            }
            self.accounts[Family::Block as usize].forget();
        }
        // Blocks are dear, so they wait until the other families find little.
        let is_quiet = (cliques.found + cycles.found) * QUIET_SHARE <= in_use + QUIET_SHARE;
        let later = f32::from(self.rounds >= ROUNDS_ON_CLIQUES);
        let shares = [
            (20.0 * cliques.success()).clamp(0.1, 2.0),
            later * (2.0 * cycles.success()).clamp(0.03, 1.5),
            later * if is_quiet { 3.0 } else { 0.1 },
        ];
        let passes = [CLIQUE_PASSES, 1, 1];
        for (index, account) in self.accounts.iter_mut().enumerate() {
            account.work_left = (work as f32 * shares[index]) as usize;
            account.seeds_left = self.seeds.len() * passes[index];
        }
        self.accounts[Family::Clique as usize].forget();
        self.accounts[Family::Cycle as usize].forget();
        self.rounds += 1;
    }

    fn due(&self) -> Option<usize> {
        let is_due = |account: &Account| account.work_left > 0 && account.seeds_left > 0;
        self.accounts.iter().position(is_due)
    }

    pub fn is_due(&self) -> bool {
        self.due().is_some()
    }

    /// Does about a turn's work.
    pub fn advance(
        &mut self,
        at: (&Model, &[f32]),
        cuts: &mut Cuts,
        rng: &mut Rng,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let until = pace.spent() + TURN;
        while let Some(index) = self.due().filter(|_| pace.spent() < until) {
            let account = &mut self.accounts[index];
            let (seed, before) = (self.seeds[account.next], cuts.count());
            account.next = (account.next + 1) % self.seeds.len();
            account.seeds_left -= 1;
            let mut work = 1;
            if is_fractional(at.1[seed as usize]) && cuts.num_entries() < MOST_CUT_ENTRIES {
                work += match FAMILIES[index] {
                    Family::Clique => self.cliques.separate(at, seed, rng, cuts),
                    Family::Cycle => self.cycles.separate(at, seed, cuts),
                    Family::Block => {
                        self.blocks
                            .separate(at, (seed, self.block_solutions), rng, cuts)
                    }
                };
                account.tried += 1;
                account.found += cuts.count() - before;
            }
            account.work_left = account.work_left.saturating_sub(work);
            pace.spend(work)?;
        }
        Ok(())
    }
}
