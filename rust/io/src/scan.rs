//! The fast path: a block in which every line begins with two plain integers.
//!
//! It gives up on anything else, so it needs no messages and knows nothing of formats.

use memchr::memchr;

/// Larger integers are left to the line parsers.
pub const SCAN_LIMIT: u32 = 1 << 31;

#[derive(Debug, Clone, Copy)]
pub struct Shape {
    /// A letter before the integers.
    pub tag: Option<u8>,
    /// The byte between fields. A space stands for any run of spaces and tabs.
    pub separator: u8,
}

impl Shape {
    pub const BARE: Self = Self {
        tag: None,
        separator: b' ',
    };
}

#[derive(Debug)]
pub struct Pairs {
    pub pairs: Vec<[u32; 2]>,
    /// Whether some line has further fields.
    pub extra: bool,
}

pub fn pairs(bytes: &[u8], shape: Shape) -> Option<Pairs> {
    let spaced = shape.separator == b' ';
    let is_blank = |byte: u8| byte == b' ' || (spaced && byte == b'\t');
    let skip_blanks = |mut at: usize| {
        while bytes.get(at).is_some_and(|&byte| is_blank(byte)) {
            at += 1;
        }
        at
    };
    let after_separator = |at: usize| {
        if spaced {
            return is_blank(*bytes.get(at)?).then(|| skip_blanks(at + 1));
        }
        (*bytes.get(at)? == shape.separator).then(|| skip_blanks(at + 1))
    };
    let mut pairs = Vec::with_capacity(bytes.len() / 8);
    let (mut at, mut extra) = (0, false);
    while at < bytes.len() {
        at = skip_blanks(at);
        if *bytes.get(at)? == b'\n' {
            at += 1;
            continue;
        }
        if let Some(tag) = shape.tag {
            at = after_separator(at + 1).filter(|_| bytes[at] == tag)?;
        }
        let (u, end) = integer(bytes, at)?;
        let (v, end) = integer(bytes, after_separator(end)?)?;
        pairs.push([u, v]);
        at = skip_blanks(end);
        if *bytes.get(at)? != b'\n' {
            at = after_separator(end)?;
            if bytes.get(at) == Some(&b'#') {
                return None;
            }
            at += memchr(b'\n', &bytes[at..])?;
            extra = true;
        }
        at += 1;
    }
    // A quoted field may hold a line end.
    let quoted = extra && !spaced && memchr(b'"', bytes).is_some();
    (!quoted).then_some(Pairs { pairs, extra })
}

/// The integer at `at`, if it has no leading zero and is below [`SCAN_LIMIT`], and where it ends.
#[inline(always)]
pub fn integer(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let rest = bytes.get(at..)?;
    let Some(&eight) = rest.first_chunk() else {
        return long_integer(rest).map(|(value, len)| (value, at + len));
    };
    // Eight bytes at once: digits become 0 to 9, and adding 0x76 sets the top bit of the others.
    let digits = u64::from_le_bytes(eight) ^ (0x30 * EACH);
    let others = (digits.wrapping_add(0x76 * EACH) | digits) & (0x80 * EACH);
    if others == 0 {
        return long_integer(rest).map(|(value, len)| (value, at + len));
    }
    let len = others.trailing_zeros() / 8;
    if len == 0 || (eight[0] == b'0' && len > 1) {
        return None;
    }
    // Neighbouring digits are joined into twos, fours and eights.
    let ones = digits << (64 - 8 * len);
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    let value = fours.wrapping_mul(10_000 << 32 | 1) >> 32;
    Some((value as u32, at + len as usize))
}

fn long_integer(bytes: &[u8]) -> Option<(u32, usize)> {
    let digits = bytes
        .iter()
        .take(11)
        .take_while(|byte| byte.is_ascii_digit());
    let append =
        |(value, len): (u64, usize), &digit| (10 * value + u64::from(digit - b'0'), len + 1);
    let (value, len) = digits.fold((0, 0), append);
    let plain = len == 1 || (len > 1 && bytes[0] != b'0');
    (plain && value < SCAN_LIMIT.into()).then_some((value as u32, len))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_of_every_length_end_at_any_other_byte() {
        let mut rng = fastrand::Rng::with_seed(2);
        for after in (0..=255).filter(|byte: &u8| !byte.is_ascii_digit()) {
            for bits in 0..40 {
                let value = rng.u64(..1 << bits);
                let mut bytes = value.to_string().into_bytes();
                let expected = (value < 1 << 31).then_some((value as u32, bytes.len()));
                bytes.push(after);
                bytes.extend((0..rng.u8(..9)).map(|_| rng.u8(..)));
                assert_eq!(integer(&bytes, 0), expected);
                bytes.insert(0, b'0');
                assert_eq!(integer(&bytes, 0), None);
            }
        }
    }
}
