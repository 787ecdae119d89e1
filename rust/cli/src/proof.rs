//! `--proof`: the files are opened before the search, and written after it.

use std::io;
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

use starcrown_core::proof::Files;
use starcrown_core::solve::Certify;
use starcrown_core::{Limits, Outcome, Watch};

use crate::arguments::Arguments;
use crate::input::Instance;
use crate::signals::STOPPED;

pub fn open(path: &Path, instance: &Instance) -> Result<Files, String> {
    let mut legend = String::from("A variable is 1 if its vertex is deleted.");
    let unit = instance.scale.spell(1);
    if unit != "1" {
        legend += &format!("\nA unit of the objective is a weight of {unit}.");
    }
    legend.extend((1..=instance.problem.num_vertices()).map(|v| format!("\nx{v} \"{v}\"")));
    Files::create(path, legend).map_err(|error| explain(path, &error))
}

pub fn explain(path: &Path, error: &io::Error) -> String {
    format!("cannot write the proof {}.pbp: {error}", path.display())
}

/// The search has half of the work, and half of the time that reading has left.
pub fn searching_limits(whole: &Limits, watch: &Watch) -> Limits {
    Limits {
        time: whole
            .time
            .zip(watch.left())
            .map(|(all, left)| all - left / 2),
        work: whole.work.map(|all| all / 2.0),
        ..*whole
    }
}

/// Gives `outcome` the bound that the files prove.
pub fn write(
    files: Files,
    instance: &Instance,
    arguments: &Arguments,
    outcome: &mut Outcome,
    watch: &Watch,
) -> io::Result<()> {
    let spent: f64 = outcome.stats.iter().map(|row| row.work).sum();
    let job = Certify {
        problem: &instance.problem,
        deleted: &instance.deleted,
        options: &arguments.options,
        limits: Limits {
            work: arguments.limits.work.map(|all| (all - spent).max(0.0)),
            ..arguments.limits
        },
        was_stopped: STOPPED.load(Relaxed),
    };
    // After a signal the rules are still proved, so that one must not stop them.
    let deaf = Watch::new(watch.left(), None);
    job.run(files, outcome, if job.was_stopped { &deaf } else { watch })
}
