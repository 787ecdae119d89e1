//! Splits a row into fields, as spreadsheets quote them.

use std::borrow::Cow;

use memchr::memchr;

use crate::error::{ReadError, Result};
use crate::line::{Line, number};

pub type Field<'a> = Cow<'a, [u8]>;

/// Stands for any run of spaces and tabs.
pub const SPACES: u8 = b' ';
/// A quote that stays open for longer is taken to be a stray one.
const MAX_ROW_LINES: u64 = 200;
/// No more fields of a row are looked at.
const MAX_FIELDS: usize = 1 << 16;
pub const NO_BREAK_SPACE: &[u8] = "\u{a0}".as_bytes();

/// Splits `row` into its first `fields`. Fails if a quote is left open.
pub fn split<'a>(row: &'a [u8], separator: u8, fields: &mut Vec<Field<'a>>) -> bool {
    let mut all = Fields::new(row, separator);
    fields.clear();
    fields.extend(all.by_ref().take(MAX_FIELDS));
    !all.is_open
}

/// The trimmed fields of a row, up to any quote that is left open.
///
/// Between spaces, a comment after the second field ends the row, and networkx's `{...}` is one
/// last field.
#[derive(Clone)]
pub struct Fields<'a> {
    rest: Option<&'a [u8]>,
    separator: u8,
    count: usize,
    pub is_open: bool,
}

impl<'a> Fields<'a> {
    pub fn new(row: &'a [u8], separator: u8) -> Self {
        Self {
            rest: Some(row),
            separator,
            count: 0,
            is_open: false,
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = Field<'a>;

    #[inline]
    fn next(&mut self) -> Option<Field<'a>> {
        let (separator, spaced) = (self.separator, self.separator == SPACES);
        let ends_field = |byte: &u8| {
            if spaced {
                byte.is_ascii_whitespace()
            } else {
                *byte == separator
            }
        };
        let skip_blanks = |bytes: &'a [u8]| {
            let is_blank =
                |byte: &&u8| byte.is_ascii_whitespace() && (spaced || **byte != separator);
            &bytes[bytes.iter().take_while(is_blank).count()..]
        };
        let row = skip_blanks(self.rest.take()?);
        match row.first() {
            None if spaced => return None,
            Some(b'#') if spaced && self.count >= 2 => return None,
            Some(b'{') if spaced && self.count >= 2 => return Some(row.trim_ascii().into()),
            _ => {}
        }
        let quoted = row.strip_prefix(b"\"").map(unquote);
        self.is_open = matches!(quoted, Some(None)) && !spaced;
        let rest_of = |rest| if spaced { rest } else { skip_blanks(rest) };
        let (field, rest) = match quoted.flatten().map(|(field, rest)| (field, rest_of(rest))) {
            Some((field, rest)) if rest.first().is_none_or(ends_field) => (field, rest),
            partly => {
                // Quotes that do not enclose the whole field are part of it, but cannot span lines.
                self.is_open |= partly.is_some_and(|(field, _)| field.contains(&b'\n'));
                if self.is_open {
                    return None;
                }
                let (field, rest) =
                    row.split_at(row.iter().position(ends_field).unwrap_or(row.len()));
                (trim(field).into(), rest)
            }
        };
        self.rest = rest.get(1..);
        self.count += 1;
        Some(field)
    }
}

/// Whether a field could be part of a name, as a number or networkx's attributes could not.
pub fn is_text(field: &Field) -> bool {
    field.first().is_some_and(|&first| first != b'{') && number(field).is_none()
}

fn trim(field: &[u8]) -> &[u8] {
    let field = field.trim_ascii();
    let field = field.strip_prefix(NO_BREAK_SPACE).unwrap_or(field);
    field
        .strip_suffix(NO_BREAK_SPACE)
        .unwrap_or(field)
        .trim_ascii()
}

/// The text up to the closing quote, and what follows that.
fn unquote(bytes: &[u8]) -> Option<(Field<'_>, &[u8])> {
    let (mut unescaped, mut rest) = (Vec::new(), bytes);
    loop {
        let end = memchr(b'"', rest)?;
        if rest.get(end + 1) == Some(&b'"') {
            unescaped.extend_from_slice(&rest[..=end]);
            rest = &rest[end + 2..];
        } else if unescaped.is_empty() {
            return Some((trim(&rest[..end]).into(), &rest[end + 1..]));
        } else {
            unescaped.extend_from_slice(&rest[..end]);
            return Some((trim(&unescaped).to_vec().into(), &rest[end + 1..]));
        }
    }
}

/// Joins the lines of a row whose quoted field holds line ends.
#[derive(Default)]
pub struct Joiner {
    open: Vec<u8>,
    first_line: u64,
}

impl Joiner {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// If `line` ends a row, splits it into `fields` and returns the number of its first line.
    pub fn feed<'a>(
        &mut self,
        line: Line<'a>,
        separator: u8,
        fields: &mut Vec<Field<'a>>,
    ) -> Result<Option<u64>> {
        if !self.is_open() {
            if split(line.raw, separator, fields) {
                return Ok(Some(line.number));
            }
            (self.open, self.first_line) = (line.raw.to_vec(), line.number);
            return Ok(None);
        }
        if line.number - self.first_line > MAX_ROW_LINES || self.open.len() > 1 << 20 {
            self.finish()?;
        }
        self.open.push(b'\n');
        self.open.extend_from_slice(line.raw);
        let mut joined = Vec::new();
        if !line.raw.contains(&b'"') || !split(&self.open, separator, &mut joined) {
            return Ok(None);
        }
        *fields = joined
            .into_iter()
            .map(|field| field.into_owned().into())
            .collect();
        self.open.clear();
        Ok(Some(self.first_line))
    }

    pub fn finish(&self) -> Result<()> {
        match self.is_open() {
            true => Err(ReadError::at(
                self.first_line,
                "a quote is opened and never closed",
            )),
            false => Ok(()),
        }
    }
}
