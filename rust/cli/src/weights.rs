//! The decimal weights of a file as exact integers, in the units that Python takes too.

use starcrown_core::Weight;

/// Of the sizes of the units. Python rounds from here on, and this program refuses.
const MOST_TOTAL: u128 = 1 << 112;
const TOO_FAR_APART: &str = "they are too large or too far apart to be added exactly";

/// What a unit is worth: `step` times ten to the `exponent`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scale {
    step: Weight,
    exponent: i32,
}

impl Scale {
    pub const ONE: Self = Self {
        step: 1,
        exponent: 0,
    };

    /// From a line for each vertex. There are no units if each is 1, so that the rules without
    /// weights apply.
    pub fn of(text: &[u8]) -> Result<(Option<Vec<Weight>>, Self), String> {
        let text = String::from_utf8_lossy(text);
        let read = |(v, word): (usize, &str)| match word.trim() {
            "" => Err(format!("vertex {} has no weight", v + 1)),
            word => decimal(word).ok_or_else(|| {
                let cause = "not a number of at most 38 digits";
                format!("vertex {} has the weight {word:.40?}, {cause}", v + 1)
            }),
        };
        let decimals: Vec<_> = text
            .lines()
            .enumerate()
            .map(read)
            .collect::<Result<_, _>>()?;
        let exponents = decimals.iter().filter(|it| it.0 != 0).map(|it| it.1);
        let exponent = exponents.min().unwrap_or(0);
        let scaled = decimals.iter().map(|&(digits, own)| match digits {
            0 => Some(0),
            _ => digits.checked_mul(Weight::checked_pow(10, (own - exponent) as u32)?),
        });
        let mut units: Vec<Weight> = scaled.collect::<Option<_>>().ok_or(TOO_FAR_APART)?;
        let total = units
            .iter()
            .map(|unit| unit.unsigned_abs())
            .fold(0, u128::saturating_add);
        let step = units
            .iter()
            .map(|unit| unit.unsigned_abs())
            .fold(0, gcd)
            .max(1);
        if total > Weight::MAX as u128 || total / step >= MOST_TOTAL {
            return Err(TOO_FAR_APART.into());
        }
        let step = step as Weight;
        units.iter_mut().for_each(|unit| *unit /= step);
        let is_uneven = units.iter().any(|&unit| unit != 1);
        Ok((is_uneven.then_some(units), Self { step, exponent }))
    }

    /// The weight of some vertices, from the sum of their units.
    pub fn spell(self, units: Weight) -> String {
        let (sign, size) = (if units < 0 { "-" } else { "" }, (units * self.step).abs());
        let places = self.exponent.unsigned_abs() as usize;
        if size == 0 {
            return "0".into();
        } else if self.exponent >= 0 {
            return format!("{sign}{size}{}", "0".repeat(places));
        }
        let digits = format!("{size:0width$}", width = places + 1);
        let (whole, rest) = digits.split_at(digits.len() - places);
        let number = format!("{sign}{whole}.{}", rest.trim_end_matches('0'));
        number.trim_end_matches('.').into()
    }
}

fn gcd(mut a: u128, mut b: u128) -> u128 {
    while a != 1 && b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// Digits without a zero at their end, and their power of ten.
fn decimal(word: &str) -> Option<(Weight, i32)> {
    let (number, power) = word.split_once(['e', 'E']).unwrap_or((word, "0"));
    let power: i32 = power.parse().ok().filter(|it| (-400..=400).contains(it))?;
    let size = number.strip_prefix(['-', '+']).unwrap_or(number);
    let (whole, rest) = size.split_once('.').unwrap_or((size, ""));
    let digits = [whole, rest].concat();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let leading = digits.trim_end_matches('0');
    let size: Weight = if leading.is_empty() {
        0
    } else {
        leading.parse().ok()?
    };
    let sign = if number.starts_with('-') { -1 } else { 1 };
    Some((
        sign * size,
        power + whole.len() as i32 - leading.len() as i32,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn units(words: &str) -> Result<(Option<Vec<Weight>>, Scale), String> {
        Scale::of(words.replace(' ', "\n").as_bytes())
    }

    #[test]
    fn units_are_the_least_integers() {
        let (found, scale) = units("0.50 -1.25 +2e1 0 .75 5. ").unwrap();
        assert_eq!(found.unwrap(), [2, -5, 80, 0, 3, 20]);
        let spelt = [0, 1, -5, 80, 82].map(|units| scale.spell(units));
        assert_eq!(spelt, ["0", "0.25", "-1.25", "20", "20.5"]);
    }

    #[test]
    fn equal_weights_need_no_units() {
        let (found, scale) = units("300 3e2 300.0 ").unwrap();
        assert_eq!((found, scale.spell(2)), (None, "600".into()));
        assert_eq!(units("0 0 ").unwrap().0.unwrap(), [0, 0]);
    }

    #[test]
    fn what_is_no_number_is_refused() {
        for word in [
            ".", "-", "1e", "e1", "--1", "1.2.3", "nan", "0x1", "1e999", "1e-+1",
        ] {
            assert!(
                units(&format!("1 {word} "))
                    .unwrap_err()
                    .contains("vertex 2")
            );
        }
        assert_eq!(units("1  1 ").unwrap_err(), "vertex 2 has no weight");
        assert_eq!(units("1e-30 1e30 ").unwrap_err(), TOO_FAR_APART);
        assert_eq!(units("1 1e35 ").unwrap_err(), TOO_FAR_APART);
    }
}
