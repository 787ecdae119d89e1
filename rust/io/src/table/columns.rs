//! What the values in a sample of rows say of each column, and of two columns together.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sample::Row;
use super::vocabulary::{MAX_COLUMNS, Name, is_missing};
use crate::error::quote;
use crate::scores::real;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Empty,
    Integers,
    Fractions,
    /// Dates, times, truth values or networkx's attributes.
    Other,
    Text,
}

pub struct Profile<'a> {
    pub name: Name,
    pub kind: Kind,
    /// One for each row, and empty where it is missing.
    values: Vec<&'a [u8]>,
    counts: FxHashMap<&'a [u8], usize>,
    /// The least and the most of its numbers.
    pub range: [f64; 2],
    pub is_ascending: bool,
    /// Whether each value is one more than that above it.
    pub counts_rows: bool,
    /// Whether it is text only by some bad cells among fractions.
    pub is_flawed_score: bool,
}

impl<'a> Profile<'a> {
    fn new(name: &[u8], body: &'a [Row], column: usize) -> Self {
        let value = |row: &'a Row| match row.get(column) {
            field if is_missing(field) => &[][..],
            field => field.strip_suffix(b".0").unwrap_or(field),
        };
        let values: Vec<_> = body.iter().map(value).collect();
        let filled = || values.iter().copied().filter(|value| !value.is_empty());
        let mut counts = FxHashMap::default();
        filled().for_each(|value| *counts.entry(value).or_default() += 1);
        let numbers: Vec<_> = filled().filter_map(real).collect();
        let are_most = |count: usize| 10 * count >= 9 * filled().count();
        let kind = if counts.is_empty() {
            Kind::Empty
        } else if are_most(numbers.len()) {
            match numbers.iter().all(|number| number.fract() == 0.0) {
                true => Kind::Integers,
                false => Kind::Fractions,
            }
        } else if are_most(filled().filter(|value| is_other(value)).count()) {
            Kind::Other
        } else {
            Kind::Text
        };
        let widen = |[least, most]: [f64; 2], &x: &f64| [least.min(x), most.max(x)];
        Self {
            name: Name::new(name),
            kind,
            is_flawed_score: kind == Kind::Text
                && 2 * numbers.len() >= filled().count()
                && numbers.iter().any(|number| number.fract() != 0.0),
            counts,
            range: numbers.iter().fold([f64::MAX, f64::MIN], widen),
            is_ascending: numbers.is_sorted(),
            counts_rows: numbers.len() == body.len()
                && numbers.len() > 1
                && numbers.is_sorted_by(|a, b| *b == a + 1.0),
            values,
        }
    }

    pub fn distinct(&self) -> usize {
        self.counts.len()
    }

    pub fn is_constant(&self) -> bool {
        self.distinct() == 1 && self.values.len() > 1
    }

    pub fn is_unique(&self) -> bool {
        self.distinct() == self.values.len()
    }

    pub fn has_gaps(&self) -> bool {
        self.values.iter().any(|value| value.is_empty())
    }

    pub fn has_digits(&self) -> bool {
        self.counts
            .keys()
            .any(|value| value.iter().any(u8::is_ascii_digit))
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, Kind::Integers | Kind::Fractions)
    }
}

fn is_other(value: &[u8]) -> bool {
    let is_truth = |word: &str| value.eq_ignore_ascii_case(word.as_bytes());
    let shape: Vec<_> = value
        .iter()
        .take(11)
        .map(|&byte| if byte.is_ascii_digit() { b'9' } else { byte })
        .collect();
    let times = [
        "9999-99-99",
        "9999/99/99",
        "99/99/99",
        "99.99.9999",
        "99:99:99.",
        "{",
    ];
    ["true", "false"].into_iter().any(is_truth)
        || times.iter().any(|time| shape.starts_with(time.as_bytes()))
        || matches!(&shape[..], b"99:99" | b"99:99:99")
}

/// How far two columns look like the two ends of edges.
pub struct Link {
    /// Values that both columns hold, and that either holds.
    pub shared: usize,
    pub distinct: usize,
    /// Rows with one value in both, and how many chance would give.
    pub loops: usize,
    chance_loops: f64,
    /// Rows whose two values an earlier row has too.
    pub repeats: usize,
    rows: usize,
}

impl Link {
    pub fn overlap(&self) -> f64 {
        self.shared as f64 / self.distinct.max(1) as f64
    }

    /// Whether one column only repeats the other.
    pub fn is_copy(&self) -> bool {
        self.rows > 1 && 10 * self.loops >= 9 * self.rows
    }

    /// Whether the columns draw on one set of values.
    pub fn holds(&self) -> bool {
        self.shared > 0 && self.loops < self.rows && !self.is_copy()
    }

    /// Whether they share more than a stray value.
    pub fn is_strong(&self) -> bool {
        self.holds() && (self.overlap() >= 0.3 || self.shared > 2)
    }

    /// Two measures would sometimes agree, and the ends of an edge never do.
    pub fn shuns_loops(&self) -> bool {
        self.loops == 0 && self.chance_loops >= 4.0
    }
}

pub struct Columns<'a> {
    /// As the file spells them. Empty without a header.
    pub titles: Vec<&'a [u8]>,
    pub profiles: Vec<Profile<'a>>,
    pub body: &'a [Row<'a>],
    /// Whether `body` is all that the table has.
    pub whole: bool,
}

impl<'a> Columns<'a> {
    pub fn new(titles: Vec<&'a [u8]>, body: &'a [Row<'a>], width: usize, whole: bool) -> Self {
        let profile = |at| Profile::new(titles.get(at).copied().unwrap_or_default(), body, at);
        Self {
            profiles: (0..width.max(titles.len()).clamp(2, MAX_COLUMNS))
                .map(profile)
                .collect(),
            titles,
            body,
            whole,
        }
    }

    pub fn has_header(&self) -> bool {
        !self.titles.is_empty()
    }

    pub fn such_that(&self, wanted: impl Fn(&Profile) -> bool) -> Vec<usize> {
        let all = 0..self.profiles.len();
        all.filter(|&at| wanted(&self.profiles[at])).collect()
    }

    pub fn names(&self) -> Vec<Name> {
        self.profiles.iter().map(|p| p.name.clone()).collect()
    }

    /// For a message: its name, or its number from 1.
    pub fn title(&self, column: usize) -> String {
        match self.titles.get(column).filter(|title| !title.is_empty()) {
            Some(title) => quote(title),
            None => (column + 1).to_string(),
        }
    }

    pub fn title_of_pair(&self, [u, v]: [usize; 2]) -> String {
        format!("{} and {}", self.title(u), self.title(v))
    }

    pub fn link(&self, pair: [usize; 2]) -> Link {
        let [a, b] = pair.map(|column| &self.profiles[column]);
        let both = |(value, count): (_, &usize)| Some(count * b.counts.get(value)?);
        let products: Vec<_> = a.counts.iter().filter_map(both).collect();
        let rows = || a.values.iter().zip(&b.values);
        Link {
            shared: products.len(),
            distinct: a.distinct() + b.distinct() - products.len(),
            loops: rows().filter(|(u, v)| u == v).count(),
            chance_loops: products.iter().sum::<usize>() as f64 / self.body.len().max(1) as f64,
            repeats: self.body.len() - rows().collect::<FxHashSet<_>>().len(),
            rows: self.body.len(),
        }
    }

    /// Whether each value in `pair` nearly always has the same value beside it in `other`, as a
    /// sample has its family.
    pub fn determines(&self, pair: [usize; 2], other: [usize; 2]) -> bool {
        let (mut beside, mut conflicts) = (FxHashMap::default(), 0);
        for (from, to) in pair.into_iter().zip(other) {
            for (key, value) in self.profiles[from]
                .values
                .iter()
                .zip(&self.profiles[to].values)
            {
                conflicts += usize::from(*beside.entry(key).or_insert(value) != value);
            }
        }
        50 * conflicts <= 2 * self.body.len() - beside.len()
    }
}

impl<'a> std::ops::Index<usize> for Columns<'a> {
    type Output = Profile<'a>;

    fn index(&self, column: usize) -> &Self::Output {
        &self.profiles[column]
    }
}

pub fn pairs_of(columns: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    let later = |(at, &u): (usize, &usize)| columns[at + 1..].iter().map(move |&v| [u, v]);
    columns.iter().enumerate().flat_map(later)
}
