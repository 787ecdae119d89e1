//! The line parser of a table with one edge a row, for blocks that hold more than pairs of integers.

use super::collector::Collector;
use super::fields::{Field, Joiner, SPACES, is_text, split};
use super::layout::Layout;
use super::plan::split_edge;
use super::sample::{could_be_row, is_marked};
use crate::Options;
use crate::error::{ReadError, Result, quote};
use crate::line::{Line, number};
use crate::scan::SCAN_LIMIT;
use crate::scores::{Condition, Scores, real};
use crate::text::Block;

pub struct Rows<'a> {
    layout: &'a Layout,
    /// Whether scores decide which rows are edges.
    is_filtered: bool,
    scores: Scores,
    conditions: &'a [Condition],
    /// What a message calls the score, and then the column of each condition.
    subjects: Vec<String>,
    /// Whether the caller has said that this is a table, so that odd rows raise no doubt.
    trusted: bool,
    pub joiner: Joiner,
    pub found: Collector,
    pub first_line: u64,
    /// The rows that gave no edge: those below the threshold, and those with an empty target.
    cut_rows: u64,
    lone_rows: u64,
    /// The last pair below the threshold, and how often that has changed.
    last_cut: [u32; 2],
    new_cuts: usize,
    /// How many rows have an end that is no number, and the line and text of the first such end.
    named_rows: u64,
    first_name: Option<(u64, String)>,
    first_lone: Option<u64>,
    /// Whether a row without a target has a score, as a total or a damaged edge would.
    has_odd_lone: bool,
    first_empty: Option<u64>,
    /// The first comment among the rows that looks like one of them.
    doubtful_comment: Option<u64>,
    repeated_header: Option<u64>,
    first_nameless: Option<u64>,
}

impl<'a> Rows<'a> {
    pub fn new(layout: &'a Layout, options: &'a Options) -> Self {
        let score = layout.score_title.as_deref().unwrap_or_default();
        let tested = layout
            .tested_titles
            .iter()
            .map(|title| format!("the value in {title}"));
        Self {
            layout,
            is_filtered: options.has_filter(),
            scores: Scores::new(options, layout.sense),
            conditions: &options.conditions,
            subjects: [format!("the score in {score}")]
                .into_iter()
                .chain(tested)
                .collect(),
            trusted: options.format.is_some() || options.columns.is_some(),
            joiner: Joiner::default(),
            found: Collector::default(),
            first_line: 0,
            cut_rows: 0,
            lone_rows: 0,
            last_cut: [0; 2],
            new_cuts: 0,
            named_rows: 0,
            first_name: None,
            first_lone: None,
            has_odd_lone: false,
            first_empty: None,
            doubtful_comment: None,
            repeated_header: None,
            first_nameless: None,
        }
    }

    pub fn count(&self) -> u64 {
        self.found.edges.listed + self.cut_rows + self.lone_rows
    }

    /// Grows with each row that tells something new.
    pub fn progress(&self) -> usize {
        self.found.found() + self.new_cuts
    }

    pub fn parse(&mut self, block: &Block) -> Result<()> {
        let mut fields = Vec::new();
        for line in block.lines() {
            if !self.joiner.is_open() && is_marked(line) && self.is_comment(line) {
                continue;
            }
            if let Some(number) = self.joiner.feed(line, self.layout.separator, &mut fields)? {
                self.add(Line { number, ..line }, &fields)?;
            }
        }
        Ok(())
    }

    fn is_comment(&mut self, line: Line) -> bool {
        let mut fields = Vec::new();
        if !could_be_row(line)
            || !split(line.raw, self.layout.separator, &mut fields)
            || !self.layout.is_like_row(line, &fields)
        {
            return true;
        }
        let in_body = self.count() > 0 || self.layout.skip > 0;
        let is_comment = !self.layout.is_row(line, in_body);
        if is_comment && in_body {
            self.doubtful_comment.get_or_insert(line.number);
        }
        is_comment
    }

    fn add(&mut self, line: Line, fields: &[Field]) -> Result<()> {
        let (layout, plan) = (self.layout, &self.layout.plan);
        let filled = fields.iter().filter(|field| !field.is_empty()).count();
        if filled == 0 {
            self.first_empty = self.first_empty.or(line.first().map(|_| line.number));
            return Ok(());
        }
        // Files that were joined repeat their header.
        if layout.is_header(fields) {
            self.repeated_header.get_or_insert(line.number);
            return Ok(());
        }
        let field = |column: usize| fields.get(column).map_or(&[][..], |field| field);
        let width = layout.width.max(layout.header.as_ref().map_or(0, Vec::len));
        if layout.separator == b'\t' && fields.len() < width {
            self.refuse_spaces(line, fields, width)?;
        }
        let ends = self.ends(line, fields)?;
        let mut vertex = |side: usize| match (plan.families.or(plan.replicates), plan.loci) {
            (Some(_), _) => {
                let part = |pair: Option<[usize; 2]>| pair.map(|pair| field(pair[side]));
                self.found
                    .member(line, part(plan.families), ends[side], part(plan.replicates))
            }
            // PLINK calls every variant without a name so.
            (_, Some(loci)) if ends[side] == b"." => {
                self.first_nameless.get_or_insert(line.number);
                let locus = loci.map(|pair| field(pair[side]));
                self.found.vertex(line, &locus.join(&b':'))
            }
            _ => self.found.vertex(line, ends[side]),
        };
        let lone = ends.iter().position(|end| end.is_empty()).map(|at| 1 - at);
        let pair = match lone {
            Some(side) => [vertex(side)?; 2],
            None => [vertex(0)?, vertex(1)?],
        };
        let is_name = |&side: &usize| {
            pair[side] >= SCAN_LIMIT && !ends[side].is_empty() && number(ends[side]).is_none()
        };
        if let Some(side) = (0..2).find(is_name) {
            self.named_rows += 1;
            self.first_name
                .get_or_insert_with(|| (line.number, quote(ends[side])));
            self.check_width(line, fields)?;
        }
        if self.count() == 0 {
            self.first_line = line.number;
        }
        self.found.edges.extra |= filled > 2;
        if lone.is_some() {
            self.lone_rows += 1;
            self.first_lone.get_or_insert(line.number);
            self.has_odd_lone |= fields
                .iter()
                .enumerate()
                .any(|(at, field)| at > plan.ends[0].max(plan.ends[1]) && number(field).is_some());
            return self.found.keep(pair[0]).map(drop);
        }
        if self.is_filtered && !self.admits(line, fields, pair[0] == pair[1])? {
            self.cut_rows += 1;
            self.new_cuts += usize::from(std::mem::replace(&mut self.last_cut, pair) != pair);
            self.found.keep(pair[0])?;
            return self.found.keep(pair[1]).map(drop);
        }
        self.found.edges.push(pair)
    }

    fn admits(&mut self, line: Line, fields: &[Field], is_diagonal: bool) -> Result<bool> {
        let (plan, scores) = (&self.layout.plan, &mut self.scores);
        let field = |column: usize| fields.get(column).map_or(&[][..], |field| field);
        // A stacked matrix pairs each vertex with itself, and that is no loop.
        if is_diagonal {
            let score = plan.score.and_then(|column| real(field(column)));
            score
                .into_iter()
                .for_each(|score| scores.add_diagonal(score));
            return Ok(false);
        }
        let mut passes = true;
        if let Some(column) = plan.score {
            let score = scores.parse(line, field(column), &self.subjects[0])?;
            scores.watch_marks(0, line, field(column));
            passes = score.is_some_and(|score| scores.admits(score));
        }
        let tests = self.conditions.iter().zip(&plan.tested);
        for (slot, (condition, &column)) in (1..).zip(tests) {
            let value = scores.parse(line, field(column), &self.subjects[slot])?;
            scores.watch_marks(slot, line, field(column));
            passes &= value.is_some_and(|value| condition.holds(value));
        }
        Ok(passes)
    }

    /// A row with a space where the others have a tab would join two fields into one name.
    fn refuse_spaces(&self, line: Line, fields: &[Field], width: usize) -> Result<()> {
        let last_end = self.layout.plan.ends[0].max(self.layout.plan.ends[1]);
        let leading = fields.iter().take(last_end + 1);
        let spaces = leading
            .flat_map(|field| field.iter())
            .filter(|&&byte| byte == b' ')
            .count();
        let fills_row = fields.len() + spaces == width || line.words().count() == width;
        match spaces > 0 && fills_row && !self.trusted {
            true => Err(line.error(
                "this row seems to have a space where others have a tab; use one of the two \
                 throughout, or pass --format tsv if the space is part of a name",
            )),
            false => Ok(()),
        }
    }

    /// At most one is empty, and then the other is a vertex without an edge.
    fn ends<'f>(&self, line: Line, fields: &'f [Field]) -> Result<[&'f [u8]; 2]> {
        let layout = self.layout;
        let [u, v] = layout.plan.ends;
        let ends = match (fields.get(u), fields.get(v)) {
            (Some(edge), _) if u == v => split_edge(edge),
            (Some(source), Some(target)) => Some([&source[..], &target[..]]),
            _ => None,
        };
        let is_first = self.count() == 0 && layout.skip == 0;
        // In the first row, a lone name may as well be a title.
        let may_be_lone =
            |name: &[u8]| !is_first || (layout.settled && !layout.is_known) || layout.recurs(name);
        let is_sound = |ends: &[&[u8]; 2]| match ends.map(<[u8]>::is_empty) {
            [false, false] => true,
            empty => empty[1 - layout.source] && !empty[layout.source] && may_be_lone(ends[0]),
        };
        ends.filter(is_sound).ok_or_else(|| {
            let error = line.expected(&match u == v {
                true => "an edge such as 'a (pp) b', with no other brackets".into(),
                false => format!("two vertices, in columns {} and {}", u + 1, v + 1),
            });
            match (is_first, fields.len()) {
                (true, _) => error.advise("to skip this line, pass --header"),
                (_, 1) if layout.width == 2 && layout.header.is_none() => {
                    error.advise("if it is a vertex without edges, pass --format adjlist")
                }
                _ => error,
            }
        })
    }

    /// A name that holds the separator without quotes shifts the fields after it.
    fn check_width(&self, line: Line, fields: &[Field]) -> Result<()> {
        let layout = self.layout;
        let header = layout.header.as_ref().map_or(0, Vec::len);
        let shifted = match layout.separator {
            SPACES => {
                fields.len() != layout.width
                    && (fields.iter().skip(2).any(is_text) || layout.has_text_columns)
            }
            _ => fields.len() > layout.width.max(header) && fields.iter().skip(2).any(is_text),
        };
        if shifted && !self.trusted {
            return Err(line.error(format!(
                "this row has {} fields and others have {}; put names that hold spaces or the \
                 separator in double quotes, or pass --format edgelist to ignore all further \
                 fields, or --format adjlist if they are neighbours",
                fields.len(),
                layout.width
            )));
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        self.joiner.finish()?;
        self.found.check_missing()?;
        let (count, has_words) = (self.count(), self.found.has_words());
        if let Some(line) = self.first_empty.filter(|_| count == 0) {
            let cause = "the rows hold only separators: all their values are missing";
            return Err(ReadError::at(line, cause));
        }
        let Collector { notes, remarks, .. } = &mut self.found;
        self.scores.report(notes, remarks);
        if self.scores.skips_missing && !self.is_filtered {
            notes
                .push("--missing does nothing here without --threshold, --below or --where".into());
        }
        if let Some(line) = self.first_nameless {
            notes.push(format!(
                "line {line}: a variant is named '.', so each such goes by its chromosome and \
                 position, as 1:100"
            ));
        }
        if let Some(line) = self.first_lone {
            // Among numbers, an empty field is as often a value that is missing.
            let said = if has_words && !self.has_odd_lone {
                remarks
            } else {
                &mut *notes
            };
            said.push(format!(
                "took line {line}, and any other with an empty target, as a vertex without an edge"
            ));
        }
        if let Some(line) = self.doubtful_comment {
            notes.push(format!(
                "took line {line} as a comment; put a name that begins with # in double quotes"
            ));
        }
        if let Some(line) = self.repeated_header {
            notes.push(format!(
                "ignored line {line} and any like it, which repeat the header"
            ));
        }
        let numbered_rows = count - self.named_rows;
        if let Some((line, name)) = self
            .first_name
            .as_ref()
            .filter(|_| !self.trusted && numbered_rows > self.named_rows)
        {
            let doubt = format!("{name} is not a number, though most vertices are");
            if numbered_rows >= 10 * self.named_rows && self.named_rows <= 3 {
                return Err(
                    ReadError::at(*line, doubt).advise("if it is a vertex, pass --format edgelist")
                );
            }
            notes.push(format!("line {line}: {doubt}; took all as names"));
        } else if let Some((line, name)) = &self.first_name
            && (*line, self.named_rows) == (self.first_line, 1)
            && numbered_rows > 0
            && !self.layout.settled
        {
            notes.push(format!(
                "took line {line} as an edge, though only there a vertex, {name}, is no number; \
                 if it is a header, pass --header"
            ));
        }
        Ok(())
    }
}
