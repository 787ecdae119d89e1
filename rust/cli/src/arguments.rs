//! The flags, which mean what those of `starcrown solve` do.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use lexopt::prelude::*;
use lexopt::{Error, Parser};
use starcrown_core::{Limits, Options};
use starcrown_io::Format;

/// Those that number their vertices from 1, as a PACE solution does.
pub const FORMATS: [Format; 5] = [
    Format::Pace,
    Format::Dimacs,
    Format::Metis,
    Format::MatrixMarket,
    Format::Mwvc,
];

const HELP: &str = "\
usage: starcrown-solve [OPTIONS] [GRAPH]

Deletes the fewest vertices so that no degree exceeds d, and prints them as a PACE
solution. GRAPH, or else standard input, is a PACE, DIMACS, METIS or Matrix Market
file. At a limit, on SIGTERM and on Ctrl-C it prints the best solution so far.
Standard error says whether the solution is proved optimal.

  -d D              the highest degree allowed (default: 0)
  --weighted        delete the least weight, by the weights in GRAPH
  --loops HOW       warn (default) or ignore, to leave self-loops out; or delete
                    their vertices
  --format FORMAT   pace, dimacs, metis, mtx or mwvc (default: detected)
  --time-limit S    stop after S seconds, counting the time to read the graph
  --work-limit W    stop after W units of work, of about a second each on one core;
                    such a run repeats
  --gap G           stop once the bound is within this share of the solution
  --exact           print a solution only if it is proved optimal; else exit with
                    status 3
  --proof P         write the model to P.opb, and to P.pbp a proof of the bound
                    that VeriPB checks
  --seed N          for random choices (default: 0)
  --threads N       the most cores in use at once (default: all)
  --option NAME=X   switch a method off with 0, or multiply its share; may repeat
  -q, --quiet       report only errors
  -h, --help        show this
  --version         show the version
";

const MOST_THREADS: usize = 4096;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Loops {
    #[default]
    Warn,
    Ignore,
    Delete,
}

#[derive(Default)]
pub struct Arguments {
    /// None stands for standard input.
    pub graph: Option<PathBuf>,
    pub format: Option<Format>,
    pub d: u64,
    pub is_weighted: bool,
    pub loops: Loops,
    pub limits: Limits,
    pub options: Options,
    pub proof: Option<PathBuf>,
    pub is_exact: bool,
    pub is_quiet: bool,
}

pub enum Request {
    Solve(Box<Arguments>),
    Show(&'static str),
}

pub fn parse(mut parser: Parser) -> Result<Request, Error> {
    let (mut it, mut has_graph) = (Arguments::default(), false);
    let words = &mut parser;
    while let Some(word) = words.next()? {
        match word {
            Short('d') => it.d = integer(words, "-d", 0)?,
            Long("weighted") => it.is_weighted = true,
            Long("loops") => it.loops = value(words, "--loops", "warn, ignore or delete", loops)?,
            Long("format") => {
                let named = |name: &str| FORMATS.into_iter().find(|known| known.name() == name);
                let names = FORMATS.map(Format::name).join(", ");
                it.format = Some(value(words, "--format", &format!("one of {names}"), named)?);
            }
            Long("time-limit") => {
                it.limits.time = Duration::try_from_secs_f64(amount(words, "--time-limit")?).ok();
            }
            Long("work-limit") => it.limits.work = Some(amount(words, "--work-limit")?),
            Long("gap") => it.limits.gap = amount(words, "--gap")?,
            Long("exact") => it.is_exact = true,
            Long("proof") => it.proof = Some(proof(words)?),
            Long("seed") => it.options.seed = integer::<u128>(words, "--seed", 0)? as u64,
            Long("threads") => {
                it.options.threads = Some(MOST_THREADS.min(integer(words, "--threads", 1)?));
            }
            Long("option") => {
                let (name, number) = value(words, "--option", "a name, = and a number", option)?;
                let outcome = it.options.set(&name, number);
                outcome.map_err(|error| error.to_string())?;
            }
            Short('q') | Long("quiet") => it.is_quiet = true,
            Short('h') | Long("help") => return Ok(Request::Show(HELP)),
            Long("version") => {
                let version = concat!("starcrown-solve ", env!("CARGO_PKG_VERSION"), "\n");
                return Ok(Request::Show(version));
            }
            Value(name) if !has_graph => {
                (it.graph, has_graph) = ((name != "-").then(|| name.into()), true);
            }
            _ => return Err(word.unexpected()),
        }
    }
    Ok(Request::Solve(it.into()))
}

fn value<T>(
    words: &mut Parser,
    flag: &str,
    expected: &str,
    read: impl FnOnce(&str) -> Option<T>,
) -> Result<T, Error> {
    let text = words.value()?.string()?;
    read(text.trim()).ok_or_else(|| format!("{flag}: expected {expected}, not {text:?}").into())
}

fn integer<T>(words: &mut Parser, flag: &str, least: u8) -> Result<T, Error>
where
    T: FromStr + From<u8> + PartialOrd,
{
    let read = |text: &str| text.parse().ok().filter(|number| *number >= least.into());
    value(words, flag, &format!("an integer from {least} up"), read)
}

fn amount(words: &mut Parser, flag: &str) -> Result<f64, Error> {
    let read = |text: &str| text.parse().ok().filter(|&number| number >= 0.0);
    value(words, flag, "a number from 0 up", read)
}

fn proof(words: &mut Parser) -> Result<PathBuf, Error> {
    let path = words.value()?;
    let text = path.to_string_lossy();
    if text.is_empty() || text == "-" || text.ends_with(std::path::is_separator) {
        let expected = "a path to which .opb and .pbp can be added";
        return Err(format!("--proof: expected {expected}, not {text:?}").into());
    }
    Ok(path.into())
}

fn loops(text: &str) -> Option<Loops> {
    match text {
        "warn" => Some(Loops::Warn),
        "ignore" => Some(Loops::Ignore),
        "delete" => Some(Loops::Delete),
        _ => None,
    }
}

fn option(text: &str) -> Option<(String, f64)> {
    let (name, number) = text.split_once('=')?;
    let number = match number.to_lowercase().as_str() {
        "true" | "on" => 1.0,
        "false" | "off" => 0.0,
        number => number.parse().ok()?,
    };
    Some((name.into(), number))
}
