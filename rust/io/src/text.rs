//! A stream of text, cut into blocks of whole lines.

use std::cell::Cell;
use std::io::Read;
use std::mem::take;

use memchr::{memchr, memchr_iter, memchr2, memrchr2};

use super::compression::Source;
use super::encoding::BOM;
use super::error::{ReadError, Result};
use super::line::Line;
use super::stall::Stall;
use starcrown_core::graph::BuildError;
use starcrown_core::{Watch, threads};

pub const MAX_LINE: usize = 128 << 20;
/// The most text of a file that is parsed as a whole.
pub const MAX_DOCUMENT: usize = if cfg!(fuzzing) { 1 << 20 } else { 512 << 20 };
/// Such text takes memory and time whatever it holds, so a packed file may unpack only to this many
/// times its size, and `SPARE` bytes more. Files of real graphs stay far below that.
const MAX_EXPANSION: u64 = 200;
const SPARE: u64 = 8 << 20;
/// Small for the fuzzer, so that its inputs span blocks.
const BLOCK: usize = if cfg!(fuzzing) { 256 } else { 256 << 10 };
const ESCAPE: u8 = 0x1b;

/// Lines that each end in a line feed, and hold no carriage return, escape or zero byte.
#[derive(Default)]
pub struct Block {
    buffer: Vec<u8>,
    start: usize,
    lines_before: u64,
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    pub fn is_blank(&self) -> bool {
        self.bytes().trim_ascii().is_empty()
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        let (bytes, mut start) = (self.bytes(), 0);
        let ends = memchr_iter(b'\n', bytes).zip(self.lines_before + 1..);
        ends.map(move |(end, number)| {
            let start = std::mem::replace(&mut start, end + 1);
            Line::new(number, &bytes[start..end])
        })
    }
}

pub struct Text<'a> {
    source: Source<'a>,
    pub watch: &'a Watch<'a>,
    /// The unread lines of the current block.
    head: Block,
    /// The start of the line that follows them.
    partial: Vec<u8>,
    lines_cut: u64,
    ended: bool,
    stall: Stall,
}

impl<'a> Text<'a> {
    pub fn new(source: Source<'a>, watch: &'a Watch<'a>) -> Self {
        Self {
            source,
            watch,
            head: Block::default(),
            partial: Vec::new(),
            lines_cut: 0,
            ended: false,
            stall: Stall::default(),
        }
    }

    /// The next lines, left unread, and whether they are the last. Empty only at the end.
    pub fn head(&mut self) -> Result<(&Block, bool)> {
        if self.head.bytes().is_empty() {
            self.head = self.cut_block()?;
        }
        Ok((&self.head, self.ended))
    }

    /// Looks further ahead. The head at least doubles, so scanning it each time stays linear.
    pub fn extend_head(&mut self) -> Result<()> {
        let goal = 2 * self.head()?.0.bytes().len();
        while !self.ended && self.head.bytes().len() < goal {
            let next = self.cut_block()?;
            self.head.buffer.extend_from_slice(next.bytes());
        }
        Ok(())
    }

    pub fn skip_head(&mut self) {
        self.head = Block::default();
    }

    pub fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        self.head()?;
        let head = &mut self.head;
        let Some(len) = memchr(b'\n', head.bytes()) else {
            return Ok(None);
        };
        let start = head.start;
        head.start += len + 1;
        head.lines_before += 1;
        Ok(Some(Line::new(
            head.lines_before,
            &head.buffer[start..start + len],
        )))
    }

    /// Reads up to the first line that `wanted` accepts, and leaves that line unread.
    pub fn skip_to(&mut self, wanted: impl Fn(Line) -> bool) -> Result<Option<Line<'_>>> {
        while self
            .head()?
            .0
            .lines()
            .next()
            .is_some_and(|line| !wanted(line))
        {
            self.next_line()?;
        }
        Ok(self.head.lines().next())
    }

    /// Gives each remaining block to `scan`, on any thread, and then to `fold`, in order. That
    /// returns how much of the graph has been found so far, in any unit.
    pub fn for_each_block<T: Send>(
        &mut self,
        scan: impl Fn(&Block) -> T + Sync,
        mut fold: impl FnMut(&Block, T) -> Result<usize>,
    ) -> Result<()> {
        let found = Cell::new(0);
        let blocks = std::iter::from_fn(|| {
            self.stall.report(found.get());
            self.next_block().transpose()
        });
        let work = |block| (scan(&block), block);
        threads::pipeline(blocks, work, |(scanned, block)| {
            found.set(fold(&block, scanned)?);
            Ok(())
        })
    }

    /// As [`Self::for_each_block`], line by line on one thread.
    pub fn for_each_line(&mut self, mut fold: impl FnMut(Line) -> Result<usize>) -> Result<()> {
        while let Some(block) = self.next_block()? {
            let found = block.lines().try_fold(0, |_, line| fold(line))?;
            self.stall.report(found);
        }
        Ok(())
    }

    /// All that is left of a file that is parsed as a whole. `size` gives the file's bytes so far.
    pub fn into_document(self, size: impl Fn() -> u64) -> Result<Vec<u8>> {
        let expanded = || size().saturating_mul(MAX_EXPANSION).saturating_add(SPARE);
        let limit = || expanded().min(MAX_DOCUMENT as u64) as usize;
        self.into_bytes(limit)?.ok_or_else(|| {
            ReadError::new(match limit() {
                MAX_DOCUMENT => {
                    let limit = MAX_DOCUMENT >> 20;
                    format!("the text is over the limit of {limit} MiB for this format")
                }
                _ => format!(
                    "the file unpacks to more than the limit of {MAX_EXPANSION} times its size \
                     for this format; if it is sound, unpack it first"
                ),
            })
        })
    }

    /// All that is left, unless it grows over `limit`. Lines already read are blank in it, so that
    /// line numbers hold.
    pub fn into_bytes(mut self, limit: impl Fn() -> usize) -> Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        while let Some(block) = self.next_block()? {
            let blank = if bytes.is_empty() {
                block.lines_before as usize
            } else {
                0
            };
            let more = blank + block.bytes().len();
            if bytes.len() + more > limit() {
                return Ok(None);
            }
            bytes
                .try_reserve(more)
                .map_err(|_| BuildError::OutOfMemory)?;
            bytes.resize(bytes.len() + blank, b'\n');
            bytes.extend_from_slice(block.bytes());
            if !block.is_blank() {
                self.stall.report(bytes.len());
            }
        }
        Ok(Some(bytes))
    }

    fn next_block(&mut self) -> Result<Option<Block>> {
        self.head()?;
        Ok(Some(take(&mut self.head)).filter(|block| !block.bytes().is_empty()))
    }

    fn cut_block(&mut self) -> Result<Block> {
        let mut buffer = take(&mut self.partial);
        while !self.ended {
            self.watch.check()?;
            self.stall.check(BLOCK, self.watch)?;
            let old = buffer.len();
            if old > MAX_LINE || buffer.try_reserve(BLOCK + 1).is_err() {
                let cause = format!(
                    "the line is longer than the limit of {} MiB",
                    MAX_LINE >> 20
                );
                return Err(ReadError::at(self.lines_cut + 1, cause));
            }
            self.ended = self
                .source
                .by_ref()
                .take(BLOCK as u64)
                .read_to_end(&mut buffer)?
                < BLOCK;
            if let Some(at) = memchr2(0, ESCAPE, &buffer[old..]) {
                let before = memchr_iter(b'\n', &buffer[..old + at]).count() as u64;
                let cause = match buffer[old + at] {
                    ESCAPE => "an escape byte: the file holds terminal colours, or is not text",
                    _ => "a zero byte: the file is damaged, or is not text",
                };
                return Err(ReadError::at(self.lines_cut + before + 1, cause));
            }
            if let Some(end) = last_line_end(&buffer[old..]).filter(|_| !self.ended) {
                self.partial = buffer.split_off(old + end + 1);
                break;
            }
        }
        if self.ended {
            // DOS programs end a file with Ctrl-Z.
            buffer.pop_if(|last| *last == 0x1a);
        }
        unify_line_ends(&mut buffer);
        if buffer.last().is_some_and(|&last| last != b'\n') {
            buffer.push(b'\n');
        }
        let lines_before = self.lines_cut;
        self.lines_cut += memchr_iter(b'\n', &buffer).count() as u64;
        Ok(Block {
            start: if buffer.starts_with(BOM) {
                BOM.len()
            } else {
                0
            },
            buffer,
            lines_before,
        })
    }
}

/// A carriage return at the very end may be half of a line end, so it does not count.
fn last_line_end(bytes: &[u8]) -> Option<usize> {
    let returns = bytes.iter().rev().take_while(|&&b| b == b'\r').count();
    memrchr2(b'\n', b'\r', &bytes[..bytes.len() - returns])
}

/// A bare CR becomes LF. One in CR LF, or in the CR CR LF of a twice converted file, becomes a
/// space, which no format minds, so that nothing has to move.
fn unify_line_ends(bytes: &mut [u8]) {
    let mut at = 0;
    while let Some(step) = memchr(b'\r', &bytes[at..]) {
        at += step;
        let before_feed = matches!(bytes[at + 1..], [b'\n', ..] | [b'\r', b'\n', ..]);
        bytes[at] = if before_feed { b' ' } else { b'\n' };
    }
}
