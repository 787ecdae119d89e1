//! Why a file could not be read.

use std::{fmt, io};

use starcrown_core::Interrupted;
use starcrown_core::graph::BuildError;

pub type Result<T> = std::result::Result<T, ReadError>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ReadError {
    /// The file is damaged, ambiguous or over a limit, or its source failed.
    Invalid {
        line: Option<u64>,
        cause: String,
    },
    Interrupted,
}

impl ReadError {
    pub(super) fn new(cause: impl ToString) -> Self {
        let (line, cause) = (None, cause.to_string());
        Self::Invalid { line, cause }
    }

    pub(super) fn at(line: u64, cause: impl ToString) -> Self {
        let (line, cause) = (Some(line), cause.to_string());
        Self::Invalid { line, cause }
    }

    /// Adds a way out to the cause.
    pub(super) fn advise(mut self, advice: &str) -> Self {
        if let Self::Invalid { cause, .. } = &mut self {
            *cause = format!("{cause}; {advice}");
        }
        self
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid { line, cause } => match line {
                Some(line) => write!(f, "line {line}: {cause}"),
                None => f.write_str(cause),
            },
            Self::Interrupted => f.write_str("interrupted"),
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(error)
    }
}

impl From<Interrupted> for ReadError {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

impl From<BuildError> for ReadError {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Interrupted => Self::Interrupted,
            other => Self::new(other),
        }
    }
}

/// A piece of the file for a message: short, in quotes, and without control characters.
pub fn quote(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(SHOWN)]);
    let shown = start.replace(char::is_control, " ");
    format!("'{shown}{}'", if bytes.len() > SHOWN { "..." } else { "" })
}
