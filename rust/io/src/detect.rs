//! Tells the format from the first lines, and from the file's name where they leave it open.

use rustc_hash::FxHashSet;

use super::error::{ReadError, Result};
use super::line::{Line, natural, number};
use super::matrix_market::Banner;
use super::pace::{self, Problem};
use super::text::{Block, Text};
use super::{Format, Options, benchmark, konect, metis, signature};

/// How much text a table may have in lines that could also be comments, such as `c d`.
const MAX_DOUBTFUL: usize = 8 << 20;

pub fn detect(text: &mut Text, options: &Options) -> Result<Format> {
    if options.header.is_some() || options.mentioned().next().is_some() {
        return Ok(Format::EdgeList);
    }
    let is_plain_comment =
        |line: Line| matches!(line.text(), [] | [b'#' | b'%'] | [b'#' | b'%', b' ', ..]);
    let mut blank = true;
    loop {
        let (head, whole) = text.head()?;
        blank &= head.is_blank();
        if !whole && head.is_blank() {
            text.skip_head();
            continue;
        }
        if let Some(format) = head
            .lines()
            .take_while(|line| !line.has_data(b"%#"))
            .find_map(by_comment)
        {
            return Ok(format);
        }
        let enough = head.bytes().len() >= MAX_DOUBTFUL
            || (by_problem_line(head).is_some() && data_lines(head).nth(1).is_some())
            || (data_lines(head).nth(64).is_some() && !signature::may_be_nodes(head, options.hint));
        if !whole && head.lines().all(is_plain_comment) {
            text.skip_head();
        } else if !whole && !enough {
            text.extend_head()?;
        } else if blank {
            return Err(ReadError::new(
                "the file is empty; for a graph without vertices, pass --format edgelist",
            ));
        } else if options.matrix.is_some() && options.threshold.is_some() {
            return Ok(Format::EdgeList);
        } else if options.hint != Some(Format::Metis) && benchmark::matches(head, whole) {
            return Ok(Format::Mwvc);
        } else {
            return by_problem_line(head)
                .map_or_else(|| by_first_line(head, whole, options.hint), Ok);
        }
    }
}

fn data_lines(head: &Block) -> impl Iterator<Item = Line<'_>> {
    head.lines().filter(|line| line.has_data(pace::COMMENTS))
}

fn by_problem_line(head: &Block) -> Option<Format> {
    let mut data = data_lines(head);
    data.next().filter(|&line| Problem::matches(line))?;
    let bare = data
        .next()
        .and_then(Line::first)
        .is_none_or(|first| first.is_ascii_digit());
    Some(if bare { Format::Pace } else { Format::Dimacs })
}

fn by_comment(line: Line) -> Option<Format> {
    let banner = Banner::parse(line).map(|_| Format::MatrixMarket);
    banner.or(konect::Kind::parse(line).map(|_| Format::Konect))
}

fn by_first_line(head: &Block, whole: bool, hint: Option<Format>) -> Result<Format> {
    let mut data = head.lines().filter(|line| line.has_data(b"%#"));
    let Some(first) = data.next() else {
        return Ok(hint
            .filter(|&hint| hint == Format::Lgl)
            .unwrap_or(Format::EdgeList));
    };
    if let Some(format) = signature::of_document(head, first, hint)? {
        return Ok(format);
    }
    let mut tagged = data_lines(head).take(64).peekable();
    if tagged.peek().is_some() && tagged.all(is_dimacs_edge) {
        return Ok(Format::Dimacs);
    }
    if hint == Some(Format::Tgf) && !whole && signature::may_be_nodes(head, hint) {
        return Ok(Format::Tgf);
    }
    match metis::Header::parse(first) {
        Some(header) => Survey::new(head, first, header)
            .verdict(whole, hint, || has_own_rows(head, whole, hint)),
        None => Ok(Format::EdgeList),
    }
}

/// Whether each line begins with a vertex of its own, as in an adjacency list.
fn has_own_rows(head: &Block, whole: bool, hint: Option<Format>) -> bool {
    let (lines, mut heads) = (
        head.lines().filter(|line| line.has_data(b"%#")),
        FxHashSet::default(),
    );
    let are_distinct = lines.clone().all(|line| heads.insert(line.words().next()));
    let is_closed = || {
        lines
            .flat_map(Line::words)
            .all(|word| heads.contains(&Some(word)))
    };
    are_distinct
        && match hint {
            Some(Format::AdjacencyList) => true,
            Some(Format::Metis) => false,
            _ => !whole || heads.len() > 8 || is_closed(),
        }
}

fn is_dimacs_edge(line: Line) -> bool {
    let words: Vec<_> = line.words().take(4).collect();
    matches!(words[..], [b"e", u, v] if natural(u).and(natural(v)).is_some())
}

/// How well lines of numbers fit a METIS header. The alternative is a list of edges.
struct Survey {
    header: metis::Header,
    header_line: u64,
    header_width: usize,
    /// The least and the most words in a line that is not blank.
    widths: Option<(usize, usize)>,
    rows: u64,
    entries: u64,
    numeric: bool,
    /// Whether each line is a valid row of a vertex that the header promises.
    fits: bool,
    /// Entries between the rows seen, by whether the other row lists them too.
    mutual: usize,
    one_way: usize,
}

impl Survey {
    fn new(head: &Block, first: Line, header: metis::Header) -> Self {
        const MAX_ENTRIES: u64 = 1 << 14;
        let mut survey = Self {
            header,
            header_line: first.number,
            header_width: first.words().count(),
            widths: None,
            rows: 0,
            entries: 0,
            numeric: true,
            fits: true,
            mutual: 0,
            one_way: 0,
        };
        let (mut arcs, mut row) = (FxHashSet::default(), Vec::new());
        let mut rows_kept = 0;
        for line in head
            .lines()
            .filter(|&line| line.number > first.number && !metis::is_comment(line))
        {
            let width = line.words().take_while(|word| word[0] != b'#').count();
            if width > 0 {
                let (least, most) = survey.widths.unwrap_or((width, width));
                survey.widths = Some((least.min(width), most.max(width)));
            }
            row.clear();
            if survey.rows >= header.vertices {
                survey.fits &= width == 0;
            } else {
                survey.fits &= header.parse_row(line, &mut row).is_ok();
                survey.rows += 1;
                if survey.entries < MAX_ENTRIES {
                    arcs.extend(row.iter().map(|&v| (rows_kept, v)));
                    rows_kept += 1;
                }
                survey.entries += row.len() as u64;
            }
            if line.number - first.number < 256 {
                survey.numeric &= line.words().all(|word| number(word).is_some());
            }
        }
        for &(u, v) in arcs.iter().filter(|&&(u, v)| u != v && v < rows_kept) {
            match arcs.contains(&(v, u)) {
                true => survey.mutual += 1,
                false => survey.one_way += 1,
            }
        }
        survey
    }

    fn verdict(
        &self,
        whole: bool,
        hint: Option<Format>,
        has_own_rows: impl Fn() -> bool,
    ) -> Result<Format> {
        let header = self.header;
        let choose = |metis| {
            Ok(if metis {
                Format::Metis
            } else {
                Format::EdgeList
            })
        };
        if self.mutual >= 16 && self.mutual > 4 * self.one_way {
            return choose(true);
        }
        let (least, most) = self
            .widths
            .unwrap_or((self.header_width, self.header_width));
        let rectangular = least == most && most == self.header_width;
        let (rows, entries) = (u128::from(self.rows), u128::from(self.entries));
        let (n, m) = (u128::from(header.vertices), u128::from(header.edges));
        let all_rows = whole && rows == n;
        // Rows of one width must hold as many entries, on average, as the header promises.
        let counts_agree = match whole {
            true => entries == 2 * m && rows + 1 >= n,
            false => entries * n == 2 * m * rows,
        };
        let sound = self.fits && self.one_way == 0;
        let named = hint == Some(Format::Metis);
        if rectangular {
            if sound && counts_agree && hint.is_none() {
                let cause = "this could be a METIS header or an edge; pass --format metis or --format edgelist";
                return Err(ReadError::at(self.header_line, cause));
            }
            return choose(named && self.fits && (all_rows || (sound && counts_agree)));
        }
        let ragged = least < 2 || (least < most && most > 3);
        let uneven = least < most;
        let like_rows = self.fits
            && if uneven {
                sound || all_rows
            } else {
                sound && (counts_agree || !whole)
            };
        let is_damaged = self.numeric && (ragged || (named && (uneven || all_rows)));
        let is_list = hint == Some(Format::AdjacencyList) || !like_rows;
        choose((like_rows || is_damaged) && !(is_list && has_own_rows()))
    }
}
