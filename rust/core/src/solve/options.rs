//! The table of options: one for each method, and a few for the solver as a whole.

use std::fmt;

use super::method::Entry;
use super::methods::METHODS;

/// The most that a method's share may be multiplied by.
const MOST_FACTOR: f64 = 1000.0;

/// How a search goes about its work. Start from the default.
#[derive(Clone)]
pub struct Options {
    pub seed: u64,
    /// The most cores in use at once. By default, all that the process may use.
    pub threads: Option<usize>,
    /// The reduction rules that may run, if not all.
    pub rules: Option<Vec<&'static str>>,
    /// Whether the methods that search for a proof run.
    pub exact: bool,
    /// Whether the search is on the kernel as other people's solvers get it, with its helpers.
    #[doc(hidden)]
    pub exported: bool,
    /// Each with the factor on its share.
    pub(super) methods: Vec<(Entry, f64)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            threads: None,
            rules: None,
            exact: true,
            exported: false,
            methods: METHODS.iter().map(|&entry| (entry, 1.0)).collect(),
        }
    }
}

/// Every option is a number from 0 to `most`, and 1 by default.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OptionInfo {
    pub name: &'static str,
    pub most: f64,
    pub summary: &'static str,
}

type Switch = (&'static str, &'static str, fn(&mut Options, bool));

#[rustfmt::skip]
const SWITCHES: &[Switch] = &[
    ("rules", "the reduction rules", |options, on| options.rules = (!on).then(Vec::new)),
    ("exact", "all methods that search for a proof", |options, on| options.exact = on),
];

/// Why [`Options::set`] refused.
#[derive(Debug, Clone, PartialEq)]
pub enum OptionError {
    Unknown(String),
    OutOfRange(OptionInfo, f64),
}

impl fmt::Display for OptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown(name) => {
                let names: Vec<_> = Options::table().iter().map(|info| info.name).collect();
                write!(f, "{name:?} is none of the options: {}", names.join(", "))
            }
            Self::OutOfRange(OptionInfo { name, most, .. }, value) => {
                write!(f, "the option {name} must be from 0 to {most}, not {value}")
            }
        }
    }
}

impl std::error::Error for OptionError {}

impl Options {
    pub fn table() -> Vec<OptionInfo> {
        let switches = SWITCHES.iter().map(|row| (row.0, 1.0, row.1));
        let methods = (METHODS.iter()).map(|entry| (entry.name, MOST_FACTOR, entry.summary));
        let rows = switches.chain(methods).filter(|row| !row.2.is_empty());
        rows.map(|(name, most, summary)| OptionInfo {
            name,
            most,
            summary,
        })
        .collect()
    }

    /// Whether the method of this name is switched on.
    pub(super) fn runs(&self, name: &str) -> bool {
        let is_on = |(entry, factor): &(Entry, f64)| {
            entry.name == name && *factor > 0.0 && (self.exact || !entry.is_exact)
        };
        self.methods.iter().any(is_on)
    }

    /// 0 switches off. For a method, another number multiplies its share of the work.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), OptionError> {
        let info = Self::table().into_iter().find(|info| info.name == name);
        let info = info.ok_or_else(|| OptionError::Unknown(name.into()))?;
        if !(0.0..=info.most).contains(&value) {
            return Err(OptionError::OutOfRange(info, value));
        }
        for (_, _, switch) in SWITCHES.iter().filter(|row| row.0 == name) {
            switch(self, value > 0.0);
        }
        let named = self.methods.iter_mut().filter(|row| row.0.name == name);
        named.for_each(|row| row.1 = value);
        Ok(())
    }
}
