//! One line of text, and the numbers in it.

use super::encoding::BOM;
use super::error::{ReadError, Result, quote};
use starcrown_core::Vertex;

#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    pub number: u64,
    /// As in the file, where a leading tab may be an empty field.
    pub raw: &'a [u8],
}

impl<'a> Line<'a> {
    pub fn new(number: u64, raw: &'a [u8]) -> Self {
        // Files that were joined have a byte-order mark at each seam.
        let raw = raw.strip_prefix(BOM).unwrap_or(raw);
        Self { number, raw }
    }

    pub fn text(self) -> &'a [u8] {
        self.raw.trim_ascii()
    }

    pub fn first(self) -> Option<u8> {
        self.raw.trim_ascii_start().first().copied()
    }

    /// Whether the line is neither blank nor a comment that begins with one of `marks`.
    pub fn has_data(self, marks: &[u8]) -> bool {
        self.first().is_some_and(|first| !marks.contains(&first))
    }

    pub fn words(self) -> impl Iterator<Item = &'a [u8]> + Clone {
        self.raw
            .split(u8::is_ascii_whitespace)
            .filter(|word| !word.is_empty())
    }

    /// The line's words as natural numbers, if they all are and there are at most four.
    pub fn counts(self) -> Option<Vec<u64>> {
        let counts: Vec<_> = self.words().take(5).map(natural).collect::<Option<_>>()?;
        Some(counts).filter(|counts| counts.len() <= 4)
    }

    pub fn error(self, cause: impl ToString) -> ReadError {
        ReadError::at(self.number, cause)
    }

    pub fn expected(self, what: &str) -> ReadError {
        self.error(format!("expected {what}, found {}", quote(self.text())))
    }

    /// The vertex that `word` numbers, from 1 to `count`.
    pub fn vertex(self, word: &[u8], count: u32) -> Result<Vertex> {
        match natural(word) {
            Some(id) if (1..=count.into()).contains(&id) => Ok(id as Vertex - 1),
            Some(_) => Err(self.error(format!(
                "vertex {} is out of range: this file's vertices are 1 to {count}",
                quote(word).trim_matches('\'')
            ))),
            None => Err(self.error(format!("{} is not a vertex number", quote(word)))),
        }
    }
}

/// The value of a word of digits, or `u64::MAX` if it is larger.
pub fn natural(word: &[u8]) -> Option<u64> {
    let append = |value: u64, &byte: &u8| {
        let digit = byte.is_ascii_digit().then(|| u64::from(byte - b'0'))?;
        Some(value.saturating_mul(10).saturating_add(digit))
    };
    word.iter().try_fold(0, append).filter(|_| !word.is_empty())
}

/// The value of any finite decimal number, with a point or a comma.
pub fn number(word: &[u8]) -> Option<f64> {
    if !matches!(word.first()?, b'0'..=b'9' | b'-' | b'+' | b'.') {
        return None;
    }
    let text = str::from_utf8(word).ok()?;
    let value = text.parse().or_else(|_| text.replace(',', ".").parse());
    value.ok().filter(|value: &f64| value.is_finite())
}
