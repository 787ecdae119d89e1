//! Which scores make a pair an edge, and the signs that the caller meant something else.

use super::error::{Result, quote};
use super::line::{Line, natural, number};
use super::options::{Column, Options};
use super::table::vocabulary::{Sense, is_missing};

pub const SKIP_ADVICE: &str = "to take a pair without a score as no edge, pass --missing skip";

/// A pair is an edge if its score exceeds `above`, and is at most `below`.
#[derive(Debug, Clone, Copy)]
pub struct Threshold {
    pub above: Option<f64>,
    pub below: Option<f64>,
    /// Whether the score's sign is dropped first.
    pub absolute: bool,
}

impl Threshold {
    fn compared(self, score: f64) -> f64 {
        if self.absolute { score.abs() } else { score }
    }

    pub(super) fn admits(self, score: f64) -> bool {
        let score = self.compared(score);
        self.above.is_none_or(|x| score > x) && self.below.is_none_or(|x| score <= x)
    }

    pub(super) fn flag(self) -> &'static str {
        self.above.map_or("--below", |_| "--threshold")
    }

    pub(super) fn describe(self, score: &str) -> String {
        let above = self.above.map(|x| format!("exceeds {}", show(x)));
        let below = self.below.map(|x| format!("is at most {}", show(x)));
        let tests: Vec<_> = above.into_iter().chain(below).collect();
        let size = if self.absolute {
            " in absolute value"
        } else {
            ""
        };
        format!("{score} {}{size}", tests.join(" and "))
    }
}

/// A further test that a row of a table must pass, such as `length >= 100`.
#[derive(Debug, Clone)]
pub struct Condition {
    pub column: Column,
    pub is_upper_limit: bool,
    pub is_strict: bool,
    pub limit: f64,
}

impl Condition {
    pub(super) fn holds(&self, value: f64) -> bool {
        match value == self.limit {
            true => !self.is_strict,
            false => (value < self.limit) == self.is_upper_limit,
        }
    }

    pub(super) fn describe(&self, column: &str) -> String {
        let relation = match (self.is_upper_limit, self.is_strict) {
            (true, true) => "is less than",
            (true, false) => "is at most",
            (false, true) => "exceeds",
            (false, false) => "is at least",
        };
        format!("{column} {relation} {}", show(self.limit))
    }
}

/// With an exponent where e-values would take a line of zeros.
fn show(x: f64) -> String {
    match x == 0.0 || (1e-4..1e15).contains(&x.abs()) {
        true => format!("{x}"),
        false => format!("{x:e}"),
    }
}

/// A number or an infinity, such as the kinship `-inf` of PLINK 2.
pub fn real(field: &[u8]) -> Option<f64> {
    let infinite = || {
        let value = str::from_utf8(field).ok()?.parse::<f64>().ok();
        value.filter(|value| value.is_infinite())
    };
    number(field).or_else(|| field.get(2).and_then(|_| infinite()))
}

/// The least and the most of some numbers.
pub type Range = Option<[f64; 2]>;

fn widen(range: &mut Range, x: f64) {
    *range = Some(range.map_or([x, x], |[least, most]| [least.min(x), most.max(x)]));
}

/// What all the scores of a table have shown.
#[derive(Debug, Default)]
pub struct Survey {
    /// Of different vertices, as the threshold saw them.
    pub range: Range,
    /// Of each vertex with itself.
    pub diagonal: Range,
    /// Whether some score is neither 0 nor 1.
    pub is_graded: bool,
    pub sense: Sense,
    /// Whether the format has a cell for every pair, so that none was filtered out.
    pub has_all_pairs: bool,
}

impl Survey {
    /// Each reason to think that `threshold` does not do what the caller wants.
    pub fn doubts(&self, threshold: Threshold) -> Vec<String> {
        let Some(range) = self.range else {
            return Vec::new();
        };
        let direction = match (threshold.above, threshold.below) {
            (Some(above), None) => self.doubt_above(above, range),
            (None, Some(_)) => self.doubt_below(range),
            _ => None,
        };
        let limits = threshold.above.into_iter().chain(threshold.below);
        let outside = limits.filter_map(|limit| self.doubt_range(threshold, limit, range));
        direction.into_iter().chain(outside).collect()
    }

    fn doubt_above(&self, above: f64, [least, most]: [f64; 2]) -> Option<String> {
        // A weighted adjacency matrix has a zero diagonal too, and is cut at 0.
        let is_hollow = self.diagonal == Some([0.0; 2])
            && self.is_graded
            && (least > 0.0 || (least == 0.0 && above > 0.0));
        let sign = match self.sense {
            Sense::Distance => Some("the name of their column says"),
            Sense::Unknown if is_hollow => Some("each vertex has 0 with itself"),
            _ => None,
        };
        if let Some(sign) = sign {
            return Some(format!(
                "the scores look like distances or e-values, as {sign}, and --threshold joins the \
                 pairs that are far apart; to join the close ones, pass --below"
            ));
        }
        let is_unit = self.diagonal.is_some_and(|[least, _]| least > 0.999);
        let strong = match self.sense {
            Sense::Kinship => return None,
            Sense::Correlation => above,
            _ if is_unit => above,
            _ => above.max(0.5),
        };
        let are_correlations = least >= -1.001 && most <= 1.001;
        (are_correlations && above > 0.0 && least < -strong).then(|| {
            format!(
                "passed over negative correlations as strong as {}; to join those pairs too, pass \
                 --absolute",
                show(least)
            )
        })
    }

    fn doubt_below(&self, [_, most]: [f64; 2]) -> Option<String> {
        let peaks = self.diagonal.is_some_and(|[x, _]| x > 0.0 && x >= most);
        let is_similarity = match self.sense {
            Sense::Unknown => peaks,
            sense => sense != Sense::Distance,
        };
        is_similarity.then(|| {
            "the scores look like similarities, and --below joins the pairs that are least alike; \
             to join the most alike, pass --threshold"
                .into()
        })
    }

    fn doubt_range(&self, threshold: Threshold, limit: f64, range: [f64; 2]) -> Option<String> {
        let [least, most] = range;
        let passing = Threshold {
            absolute: false,
            ..threshold
        };
        let outcome = match range.map(|score| passing.admits(score)) {
            _ if (least..=most).contains(&limit) || limit.is_infinite() => return None,
            [true, true] if self.seems_filtered(limit, most) => return None,
            [true, true] => "all of them pass",
            _ if threshold.above.and(threshold.below).is_none() => "none of them passes",
            _ if threshold.above >= Some(most) || threshold.below < Some(least) => {
                "none of them passes"
            }
            _ => return None,
        };
        let (limit, least, most) = (show(limit), show(least), show(most));
        Some(format!(
            "the limit {limit} lies outside all scores, which run from {least} to {most}, so \
             {outcome}"
        ))
    }

    /// Whether it is no surprise that every score passes: the programs that list kinships,
    /// identities or distances leave out the pairs that are far apart. But a limit and scores on
    /// either side of 1 may be a fraction and percentages.
    fn seems_filtered(&self, limit: f64, most: f64) -> bool {
        !self.has_all_pairs && self.sense != Sense::Unknown && (limit > 1.0) == (most > 1.0)
    }
}

/// Reads and judges the scores of one file.
pub struct Scores {
    pub threshold: Option<Threshold>,
    pub skips_missing: bool,
    pub survey: Survey,
    pub skipped: u64,
    /// For each column that is read.
    groupings: Vec<Grouping>,
}

/// Whether a spreadsheet may have put a comma or a point between the thousands of a column.
#[derive(Default)]
struct Grouping {
    /// The line and the text of the first value such as `1,234`.
    first: Option<(u64, String)>,
    has_integer: bool,
    /// Whether some value, such as `0.5`, can only be a fraction.
    has_fraction: bool,
}

impl Grouping {
    fn add(&mut self, line: Line, field: &[u8]) {
        if self.has_fraction {
            return;
        }
        match field.iter().position(|byte| b".,".contains(byte)) {
            None => self.has_integer = self.has_integer || natural(field).is_some(),
            Some(at @ 1..=3) if field.len() == at + 4 && matches!(field[0], b'1'..=b'9') => {
                self.first
                    .get_or_insert_with(|| (line.number, quote(field)));
            }
            Some(_) => self.has_fraction = true,
        }
    }

    fn doubt(&self) -> Option<String> {
        let (line, text) = self.first.as_ref()?;
        (self.has_integer && !self.has_fraction).then(|| {
            format!(
                "line {line}: took {text} as a fraction, though others are whole; if its mark \
                 parts thousands, save the numbers without it"
            )
        })
    }
}

impl Scores {
    pub fn new(options: &Options, sense: Sense) -> Self {
        Self {
            threshold: options.threshold,
            skips_missing: options.skips_missing,
            survey: Survey {
                sense,
                ..Survey::default()
            },
            skipped: 0,
            groupings: (0..=options.conditions.len())
                .map(|_| Grouping::default())
                .collect(),
        }
    }

    pub fn of_all_pairs(mut self) -> Self {
        self.survey.has_all_pairs = true;
        self
    }

    /// `None` if the field is missing and the caller allows that. `what` is for messages.
    pub fn parse(&mut self, line: Line, field: &[u8], what: &str) -> Result<Option<f64>> {
        if let Some(value) = real(field) {
            return Ok(Some(value));
        }
        let cause = match field.is_empty() || is_missing(field) {
            true if self.skips_missing => {
                self.skipped += 1;
                return Ok(None);
            }
            true if field.is_empty() => format!("{what} is missing; {SKIP_ADVICE}"),
            true => format!("{what} is {}, a missing value; {SKIP_ADVICE}", quote(field)),
            false => format!("{what} is {}, which is no number", quote(field)),
        };
        Err(line.error(cause))
    }

    /// Looks at how a value is written. `slot` is 0 for the score, and then counts the conditions.
    pub fn watch_marks(&mut self, slot: usize, line: Line, field: &[u8]) {
        self.groupings[slot].add(line, field);
    }

    /// Whether two different vertices with this score are joined. Without a threshold, all but 0 do.
    pub fn admits(&mut self, score: f64) -> bool {
        self.survey.is_graded |= score != 0.0 && score != 1.0;
        let Some(threshold) = self.threshold else {
            return score != 0.0;
        };
        widen(&mut self.survey.range, threshold.compared(score));
        threshold.admits(score)
    }

    pub fn add_diagonal(&mut self, score: f64) {
        widen(&mut self.survey.diagonal, score);
    }

    pub fn report(&self, notes: &mut Vec<String>, remarks: &mut Vec<String>) {
        notes.extend(self.threshold.iter().flat_map(|&t| self.survey.doubts(t)));
        notes.extend(self.groupings.iter().filter_map(Grouping::doubt));
        if self.skipped > 0 {
            remarks.push(format!("skipped {} missing scores", self.skipped));
        }
    }
}
