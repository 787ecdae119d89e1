//! gzip, bzip2, xz and zstd, known by their first bytes.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub type Source<'a> = Box<dyn Read + 'a>;

/// Enough for the 64 MiB dictionary of `xz -9`, several times over.
const XZ_MEMORY_KIB: u32 = 300 << 10;

/// The first bytes of `source`, and a source that still begins with them.
pub fn peek<'a>(mut source: impl Read + 'a) -> io::Result<(Vec<u8>, Source<'a>)> {
    let mut start = Vec::new();
    source.by_ref().take(512).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

pub fn decompress<'a>(source: impl Read + 'a) -> io::Result<Source<'a>> {
    let (start, source) = peek(source)?;
    let buffered = |source| BufReader::with_capacity(1 << 16, source);
    let (name, decoder): (_, Source) = match start[..] {
        [0x1f, 0x8b, ..] => {
            let decoder = flate2::bufread::MultiGzDecoder::new(buffered(source));
            ("gzip", Box::new(decoder))
        }
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, ..] => {
            let decoder = bzip2::bufread::MultiBzDecoder::new(buffered(source));
            ("bzip2", Box::new(decoder))
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..] => {
            let decoder =
                lzma_rust2::XzReader::new_mem_limit(buffered(source), true, XZ_MEMORY_KIB);
            ("xz", Box::new(decoder))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", Box::new(Zstd::new(buffered(source))))
        }
        _ => return Ok(source),
    };
    Ok(Box::new(Named { name, decoder }))
}

/// Counts the bytes that are taken from a source.
pub struct Counted<'a, R> {
    pub source: R,
    pub taken: &'a Cell<u64>,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.taken.set(self.taken.get() + count as u64);
        Ok(count)
    }
}

/// Says in each error which stream is at fault.
struct Named<'a> {
    name: &'static str,
    decoder: Source<'a>,
}

impl Read for Named<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            let name = self.name;
            io::Error::other(format!(
                "the {name} stream is truncated or damaged ({error})"
            ))
        })
    }
}

/// Reads frame after frame and compares their checksums. ruzstd's own reader does neither.
struct Zstd<R> {
    source: R,
    decoder: FrameDecoder,
    in_frame: bool,
}

impl<R: BufRead> Zstd<R> {
    fn new(source: R) -> Self {
        Self {
            source,
            decoder: FrameDecoder::new(),
            in_frame: false,
        }
    }

    fn start_frame(&mut self) -> io::Result<()> {
        match self.decoder.reset(&mut self.source) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let mut skipped = self.source.by_ref().take(length.into());
                if io::copy(&mut skipped, &mut io::sink())? < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }

    fn end_frame(&mut self) -> io::Result<()> {
        self.in_frame = false;
        let stated = self.decoder.get_checksum_from_data();
        if stated.is_some() && stated != self.decoder.get_calculated_checksum() {
            return Err(io::Error::other("wrong checksum"));
        }
        Ok(())
    }
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.source.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.decoder.can_collect() > 0 {
                return self.decoder.read(buffer);
            } else if self.decoder.is_finished() {
                self.end_frame()?;
            } else {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                let decoded = self.decoder.decode_blocks(&mut self.source, one_block);
                decoded.map_err(io::Error::other)?;
            }
        }
    }
}
