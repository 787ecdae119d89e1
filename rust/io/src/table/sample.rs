//! The first rows of a table, and the separator that they use.

use super::fields::{Field, Joiner, SPACES, split};
use super::vocabulary::{MAX_COLUMNS, Name, Standing, is_cell_error, is_missing, named_pairs};
use crate::Format;
use crate::line::{Line, natural, number};
use crate::scores::real;
use crate::text::Block;

const SAMPLE_LINES: usize = 2000;

pub struct Row<'a> {
    pub line: u64,
    pub fields: Vec<Field<'a>>,
}

impl Row<'_> {
    pub fn get(&self, column: usize) -> &[u8] {
        self.fields.get(column).map_or(&[], |field| field)
    }

    pub fn filled(&self) -> usize {
        self.fields.iter().filter(|field| !field.is_empty()).count()
    }

    /// How many fields there are, without the empty ones that a spreadsheet leaves on the right.
    pub fn used(&self) -> usize {
        let last = self.fields.iter().rposition(|field| !field.is_empty());
        last.map_or(0, |at| at + 1)
    }

    pub fn is_number(&self, column: usize) -> bool {
        number(self.get(column)).is_some()
    }

    pub fn is_fraction(&self, column: usize) -> bool {
        self.is_number(column) && self.get(column).iter().any(|byte| b".,".contains(byte))
    }
}

/// Whether a line begins as comments do. Some names begin so too.
pub fn is_marked(line: Line) -> bool {
    matches!(
        line.text(),
        [b'#' | b'%', ..] | [b'/', b'/', b' ', ..] | [b'`', b'`', b'`', ..]
    ) && !is_cell_error(line.text())
}

pub fn is_comment(line: Line) -> bool {
    line.first().is_none() || (is_marked(line) && !could_be_row(line))
}

/// Whether a line begins with an escape such as `%C3`, and not with a comment such as `%dec`.
pub fn is_url_encoded(line: Line) -> bool {
    let [b'%', a, b, ..] = *line.text() else {
        return false;
    };
    let is_word = a.is_ascii_alphabetic() && b.is_ascii_lowercase();
    a.is_ascii_hexdigit() && b.is_ascii_hexdigit() && !is_word
}

/// Whether a marked line has a word right after its mark, as a name would.
pub fn could_be_row(line: Line) -> bool {
    matches!(*line.text(), [b'#' | b'%', next, ..] if next.is_ascii_alphanumeric() || !next.is_ascii())
}

pub struct Sample<'a> {
    pub separator: u8,
    /// What a writer would call this table.
    pub format: Format,
    /// Without comments and empty rows.
    pub rows: Vec<Row<'a>>,
    pub lines: Vec<Line<'a>>,
    /// The number of edges in SNAP's comment.
    pub promised: Option<u64>,
    /// Whether a comment has the time as networkx writes it above an adjacency list.
    pub is_from_networkx: bool,
    /// The last comment above the rows, which may name the columns.
    pub comment: Option<Row<'a>>,
    /// Whether the rows are all that the file has.
    pub whole: bool,
}

impl<'a> Sample<'a> {
    pub fn new(head: &'a Block, whole: bool, format: Option<Format>) -> Self {
        let filled = head.lines().filter(|line| line.first().is_some());
        let mut lines = Vec::new();
        let choices: [fn(Line) -> bool; 4] = [
            |line| !is_marked(line) || is_mash_header(line),
            is_url_encoded,
            is_hashtag_row,
            is_lone_header,
        ];
        for keeps in choices {
            if lines.is_empty() {
                lines.extend(
                    filled
                        .clone()
                        .filter(|&line| keeps(line))
                        .take(SAMPLE_LINES),
                );
            }
        }
        let first = lines.first().map_or(0, |line| line.number);
        let above = filled.take_while(|line| line.number < first || lines.is_empty());
        let comment = above.clone().filter(|_| !lines.is_empty()).last();
        let separator = match format {
            Some(Format::Tsv) => b'\t',
            Some(Format::Csv) => choose_separator(&lines, comment)
                .filter(|&byte| byte != SPACES)
                .unwrap_or(b','),
            _ => choose_separator(&lines, comment).unwrap_or(SPACES),
        };
        let (mut rows, mut joiner, mut fields) = (Vec::new(), Joiner::default(), Vec::new());
        for &line in &lines {
            // An open quote is reported when the rows are read.
            if let Ok(Some(line)) = joiner.feed(line, separator, &mut fields) {
                let fields = std::mem::take(&mut fields);
                rows.extend(Some(Row { line, fields }).filter(|row| row.filled() > 0));
            }
        }
        let promised = above.clone().find_map(promised_edges);
        let is_from_networkx = above.clone().any(|line| line.text().starts_with(b"# GMT "));
        let comment = comment.map(|line| {
            let marks = line
                .text()
                .iter()
                .take_while(|byte| b"#%/ ".contains(byte))
                .count();
            split(&line.text()[marks..], separator, &mut fields);
            Row {
                line: line.number,
                fields,
            }
        });
        let has_tab = lines.first().is_some_and(|line| line.raw.contains(&b'\t'));
        Self {
            separator,
            format: format.unwrap_or(match separator {
                b'\t' | SPACES if has_tab => Format::Tsv,
                SPACES => Format::EdgeList,
                _ => Format::Csv,
            }),
            rows,
            comment,
            whole: whole && lines.len() < SAMPLE_LINES,
            lines,
            promised,
            is_from_networkx,
        }
    }
}

/// From `# Nodes: 5 Edges: 9`.
fn promised_edges(line: Line) -> Option<u64> {
    let mut words = line.words().take(20);
    words.find(|word| word.ends_with(b"Nodes:"))?;
    words.find(|word| *word == b"Edges:")?;
    natural(words.next()?)
}

fn is_hashtag_row(line: Line) -> bool {
    could_be_row(line) && line.text()[1..].contains(&b'#')
}

/// `mash dist -t` names the columns of its matrix so.
fn is_mash_header(line: Line) -> bool {
    matches!(
        line.text().strip_prefix(b"#query"),
        Some([b'\t' | b',' | b';', ..])
    )
}

/// A table of PLINK 2 in which no pair has passed its filter.
fn is_lone_header(line: Line) -> bool {
    let words = line.text().split(|byte| b" \t,;".contains(byte));
    let names: Vec<_> = words.take(MAX_COLUMNS).map(Name::new).collect();
    could_be_row(line)
        && named_pairs(&names)
            .iter()
            .any(|found| found.0 < Standing::Paired)
}

/// The separator that splits most lines best. Spaces split names too, so they win only where they
/// give two integers, or where nothing else splits most of the lines.
fn choose_separator(lines: &[Line], comment: Option<Line>) -> Option<u8> {
    let mut fields = Vec::new();
    let mut score = |separator: u8| {
        let (mut splits, mut integers, mut same_width, mut width) = (0, 0, 0, 0);
        for line in lines {
            let attributes = line.raw.windows(2).position(|pair| pair == b" {");
            let row = &line.raw[..attributes.unwrap_or(line.raw.len())];
            let closed = split(row, separator, &mut fields);
            let aligned = separator == b'\t'
                && fields.iter().take(2).any(|field| field.is_empty())
                && fields.iter().filter(|field| !field.is_empty()).count() == 2;
            let has_two = fields.len() >= 2 || (!closed && !fields.is_empty());
            splits += usize::from(has_two && !aligned && !only_in_quotes(row, separator));
            integers += usize::from(
                fields.len() >= 2 && fields[..2].iter().all(|field| natural(field).is_some()),
            );
            same_width += usize::from(std::mem::replace(&mut width, fields.len()) == fields.len());
        }
        (integers, splits, same_width, separator)
    };
    // Of equals, the last wins.
    let marks = [b'|', b',', b';', b'\t'].map(&mut score);
    let best = marks
        .into_iter()
        .max_by_key(|&(integers, splits, same_width, _)| {
            (splits, 2 * integers >= lines.len(), same_width)
        })?;
    let spaces = score(SPACES);
    let by_spaces = 2 * spaces.0 >= lines.len() && spaces.0 >= best.0 && spaces.1 >= best.1;
    let mixed_with_tabs =
        best.3 == b'\t' && ((spaces.1 > best.1 && spaces.2 + 1 >= lines.len()) || is_mixed(lines));
    // Tabs are kept where they do as well as spaces, and only they line up, or a field is empty
    // or has several words.
    let is_table = best.2 + 1 == lines.len() && best.2 > spaces.2;
    let by_tabs = best.3 == b'\t'
        && best.0 == spaces.0
        && best.2 >= spaces.2
        && (is_table || has_empty_field(lines) || lines.iter().chain(&comment).any(has_phrase));
    let by_mark = 2 * best.1 >= lines.len().max(1) && !mixed_with_tabs && (!by_spaces || by_tabs);
    by_mark.then_some(best.3)
}

/// Whether some fields are parted by tabs and others by spaces. Then the words of all rows line up,
/// though their tabs do not, or though what stands between two tabs is several numbers. Or all
/// words are numbers.
fn is_mixed(lines: &[Line]) -> bool {
    // A header need not line up.
    let body = &lines[usize::from(lines.len() > 2)..];
    let cells = |line: &Line<'_>| line.text().split(|&byte| byte == b'\t').count();
    let kinds = |line: &Line| -> Vec<_> {
        let is_value = |word: &[u8]| real(word).is_some() || is_missing(word);
        line.words().take(MAX_COLUMNS).map(is_value).collect()
    };
    let has_numbers = |line: &Line| {
        let mut cells = line.text().split(|&byte| byte == b'\t').skip(2);
        cells.any(|cell| {
            let words = Line::new(0, cell).words();
            words.clone().count() > 1 && words.clone().all(|word| real(word).is_some())
        })
    };
    let Some(first) = body.first() else {
        return false;
    };
    let (width, pattern) = (first.words().count(), kinds(first));
    let is_aligned = |line: &Line| line.words().count() == width && kinds(line) == pattern;
    let differs = |line: &Line| cells(line) != cells(first) && is_aligned(line);
    let is_uneven = || lines.iter().any(differs);
    let is_bare = |line: &Line| kinds(line).into_iter().all(|is_value| is_value);
    let has_space = |line: &Line| line.words().count() > cells(line);
    ((body.iter().all(has_numbers) || is_uneven()) && body.iter().all(is_aligned))
        || (lines.iter().all(is_bare) && lines.iter().any(has_space) && !has_empty_field(lines))
}

fn only_in_quotes(row: &[u8], separator: u8) -> bool {
    let parts = || row.split(|&byte| byte == b'"');
    let is_separator = |&byte: &u8| byte == separator || (separator == SPACES && byte == b'\t');
    parts().count() % 2 == 1 && !parts().step_by(2).flatten().any(is_separator)
}

/// Whether a field after a tab has a space between a letter and more.
fn has_phrase(line: &Line) -> bool {
    let is_gap = |three: &[u8]| matches!(three, [a, b' ', b'!'..=0xff] if a.is_ascii_alphabetic());
    let mut fields = line.text().split(|&byte| byte == b'\t').skip(1);
    fields.any(|field| !field.starts_with(b"#") && field.windows(3).any(is_gap))
}

fn has_empty_field(lines: &[Line]) -> bool {
    let has_gap = |line: &Line| {
        line.raw.starts_with(b"\t") || line.raw.windows(2).any(|pair| pair == b"\t\t")
    };
    lines.iter().any(has_gap)
}
