//! A number that stays exact for as long as it can.

use core::cmp::Ordering;
use core::fmt;

/// An `f64` holds every integer between these.
const MOST_EXACT: i64 = 1 << 53;
const LEAST_EXACT: i64 = -MOST_EXACT;

/// A value of any numeric field, with nothing lost.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Number {
    /// A whole number, an enum's number, or a flag as 0 or 1.
    Integer(i128),
    /// A scaled integer: numerator and positive denominator.
    Ratio(i128, i64),
    /// A float of 16 or 32 bits.
    Single(f32),
    /// A float of 64 bits.
    Double(f64),
}

impl Number {
    /// The nearest `f64`: 3 tenths is the same as `0.3`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Integer(value) => value as f64,
            Self::Ratio(top, bottom) => match i64::try_from(top) {
                Ok(top @ LEAST_EXACT..=MOST_EXACT) if bottom <= MOST_EXACT => {
                    top as f64 / bottom as f64
                }
                _ => divide_wide(top, bottom),
            },
            Self::Single(value) => value.into(),
            Self::Double(value) => value,
        }
    }

    /// The value, if it is an exact whole number.
    pub fn to_integer(self) -> Option<i128> {
        let (numerator, denominator) = self.exact()?;
        (numerator % denominator == 0).then(|| numerator / denominator)
    }

    /// Orders by value, whatever the forms. `None` if either is NaN.
    pub fn compare(self, other: Self) -> Option<Ordering> {
        let exactly = || {
            let ((a, b), (c, d)) = (self.exact()?, other.exact()?);
            Some(a.checked_mul(d)?.cmp(&c.checked_mul(b)?))
        };
        exactly().or_else(|| self.to_f64().partial_cmp(&other.to_f64()))
    }

    /// As [`Self::compare`], but an `f32` that was written as 0.1 equals a tenth.
    pub(crate) fn compare_as_stored(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Single(_), _) | (_, Self::Single(_)) => {
                (self.to_f64() as f32).partial_cmp(&(other.to_f64() as f32))
            }
            _ => self.compare(other),
        }
    }

    /// As a ratio. A float is the shortest decimal that it could have been written as.
    pub(crate) fn as_factor(self) -> Option<(i64, i64)> {
        let (top, bottom) = self.exact().or_else(|| {
            (0..=12).map(|places| 10i64.pow(places)).find_map(|bottom| {
                let scaled = self.to_f64() * bottom as f64;
                let top = (scaled + if scaled < 0.0 { -0.5 } else { 0.5 }) as i128;
                let is_it =
                    Self::Ratio(top, bottom).compare_as_stored(self) == Some(Ordering::Equal);
                is_it.then_some((top, bottom.into()))
            })
        })?;
        top.try_into().ok().zip(bottom.try_into().ok())
    }

    pub(crate) fn equals(self, other: Self) -> bool {
        self.compare(other) == Some(Ordering::Equal)
    }

    pub(crate) fn exact(self) -> Option<(i128, i128)> {
        match self {
            Self::Integer(value) => Some((value, 1)),
            Self::Ratio(numerator, denominator) if denominator > 0 => {
                Some((numerator, denominator.into()))
            }
            _ => None,
        }
    }
}

/// Divides integers that no `f64` holds, with a single rounding.
#[cold]
fn divide_wide(numerator: i128, denominator: i64) -> f64 {
    let (top, bottom) = (numerator.unsigned_abs(), u128::from(denominator.unsigned_abs()));
    if top == 0 || denominator <= 0 {
        return numerator as f64 / denominator as f64;
    }
    // The quotient keeps at least 64 bits, and its last bit remembers any remainder.
    let shift = top.leading_zeros();
    let (quotient, remainder) = ((top << shift) / bottom, (top << shift) % bottom);
    let magnitude = (quotient | u128::from(remainder != 0)) as f64 / (1u128 << shift) as f64;
    if numerator < 0 { -magnitude } else { magnitude }
}

/// A ratio prints every digit, with as many decimals as its denominator needs: `7.0`, `6.80`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Integer(value) => write!(f, "{value}"),
            Self::Single(value) => write!(f, "{value:?}"),
            Self::Double(value) => write!(f, "{value:?}"),
            Self::Ratio(numerator, denominator) => {
                let bottom = u128::from(denominator.unsigned_abs());
                let places =
                    (0..=19).find(|&places| bottom != 0 && 10u128.pow(places) % bottom == 0);
                let Some(places) = places else { return write!(f, "{:?}", self.to_f64()) };
                let top = numerator.unsigned_abs();
                write!(f, "{}{}", if numerator < 0 { "-" } else { "" }, top / bottom)?;
                if places == 0 {
                    return Ok(());
                }
                let fraction = top % bottom * (10u128.pow(places) / bottom);
                write!(f, ".{fraction:0width$}", width = places as usize)
            }
        }
    }
}
