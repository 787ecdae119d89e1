//! Turns UTF-16 and UTF-32 into UTF-8, and refuses files that are not text.
//!
//! Other encodings pass as bytes: they agree with ASCII on all but names, which the caller decodes.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use super::compression::{Source, peek};
use super::error::{ReadError, Result};

pub const BOM: &[u8] = b"\xef\xbb\xbf";

pub fn decode(source: Source) -> Result<Source> {
    let (start, source) = peek(source)?;
    if start.get(257..262) == Some(b"ustar") && start.contains(&0) {
        return Err(ReadError::new("this is a tar archive; unpack it first"));
    }
    if start.starts_with(b"starcrown map\r\n\0") {
        return Err(ReadError::new(
            "this is the map of a kernel, not a graph or a solution; only 'starcrown lift' and \
             Kernel.load read it",
        ));
    }
    // Without a byte-order mark, the zero bytes of ASCII characters give UTF-16 away.
    let zeros = |first| {
        start
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
    };
    let (width, big_endian) = match start[..] {
        [0xff, 0xfe, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] => (4, true),
        [0xff, 0xfe, ..] => (2, false),
        [0xfe, 0xff, ..] => (2, true),
        _ if zeros(1) > start.len() / 4 && zeros(0) <= zeros(1) / 8 => (2, false),
        _ if zeros(0) > start.len() / 4 && zeros(1) <= zeros(0) / 8 => (2, true),
        _ => return Ok(source),
    };
    Ok(Box::new(Wide {
        source: BufReader::with_capacity(1 << 16, source),
        width,
        big_endian,
        decoded: Cursor::default(),
    }))
}

struct Wide<'a> {
    source: BufReader<Source<'a>>,
    /// Bytes in a code unit.
    width: usize,
    big_endian: bool,
    decoded: Cursor<Vec<u8>>,
}

impl Wide<'_> {
    fn damaged(&self) -> io::Error {
        let bits = 8 * self.width;
        io::Error::other(format!("the UTF-{bits} text is truncated or damaged"))
    }

    fn unit(&mut self) -> io::Result<u32> {
        let mut bytes = [0; 4];
        let unit = &mut bytes[..self.width];
        match self.source.read_exact(unit) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Err(self.damaged()),
            outcome => outcome,
        }?;
        if self.big_endian {
            unit.reverse();
        }
        Ok(u32::from_le_bytes(bytes))
    }

    fn character(&mut self) -> io::Result<char> {
        let first = self.unit()?;
        let decoded = if self.width == 2 && (0xd800..0xdc00).contains(&first) {
            let pair = [first as u16, self.unit()? as u16];
            char::decode_utf16(pair)
                .flatten()
                .next()
                .filter(|c| c.len_utf16() == 2)
        } else {
            char::from_u32(first)
        };
        decoded.ok_or_else(|| self.damaged())
    }
}

impl Read for Wide<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.fill_buf()?.is_empty() {
            let mut text = String::new();
            while text.len() < 1 << 16 && !self.source.fill_buf()?.is_empty() {
                text.push(self.character()?);
            }
            self.decoded = Cursor::new(text.into_bytes());
        }
        self.decoded.read(buffer)
    }
}
