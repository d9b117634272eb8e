//! Numbers: scaling, rounding and limits.

use core::cmp::Ordering::{Greater, Less};

use crate::values::describe::{Field, Kind, Order, Scale};
use crate::values::error::{ErrorKind, Range};
use crate::values::number::Number;

/// The furthest that a scale held in another register may move the decimal point.
const MAX_EXPONENT: i128 = 18;

impl Field {
    /// The scale that applies when the register that holds it reads `held`.
    pub(crate) fn scale_given(&self, held: i128) -> Result<Scale, ErrorKind> {
        let exponent = match self.scale {
            Scale::Decimals(_) if (0..=MAX_EXPONENT).contains(&held) => -held,
            Scale::PowerOfTen(_) if (-MAX_EXPONENT..=MAX_EXPONENT).contains(&held) => held,
            Scale::Decimals(_) | Scale::PowerOfTen(_) => return Err(ErrorKind::InvalidScale),
            fixed => return Ok(fixed),
        };
        let power = 10i64.pow(exponent.unsigned_abs() as u32);
        Ok(if exponent < 0 { Scale::Fixed(1, 0, power) } else { Scale::Fixed(power, 0, 1) })
    }

    /// The value in a register's `words`; `None` if it is unavailable.
    ///
    /// `scale` is the field's own, or what the registers that hold it make of it.
    #[inline]
    pub fn decode(
        &self,
        words: &[u16],
        order: Order,
        scale: Scale,
    ) -> Result<Option<Number>, ErrorKind> {
        let raw = self.raw(words, order);
        if self.unavailable.contains(&raw) {
            return Ok(None);
        }
        self.value_of(raw, scale).map(Some)
    }

    pub(crate) fn value_of(&self, raw: u64, scale: Scale) -> Result<Number, ErrorKind> {
        let unscaled = match (self.kind, self.bits) {
            (Kind::Text(_), _) => return Err(ErrorKind::WrongType),
            (Kind::Float, 16) => {
                Number::Single((self.halves.get().ok_or(ErrorKind::WrongType)?.decode)(raw as u16))
            }
            (Kind::Float, 32) => Number::Single(f32::from_bits(raw as u32)),
            (Kind::Float, _) => Number::Double(f64::from_bits(raw)),
            _ => Number::Integer(self.integer_from(raw).ok_or(ErrorKind::InvalidBits(raw))?),
        };
        let value = apply(scale, unscaled).ok_or(ErrorKind::InvalidScale)?;
        match self.epoch {
            Some(epoch) if !self.dating.get().is_some_and(|is_date| is_date(epoch, value)) => {
                Err(ErrorKind::InvalidBits(raw))
            }
            _ => Ok(value),
        }
    }

    /// Checks `value`, rounds it to the nearest step, and stores it in a register's `words`.
    pub fn encode(
        &'static self,
        value: Number,
        words: &mut [u16],
        order: Order,
        scale: Scale,
    ) -> Result<(), ErrorKind> {
        self.check(value, scale)?;
        let out_of_range = || self.out_of_range(value, scale);
        let raw = self.nearest_raw(value, scale).ok_or_else(out_of_range)?;
        let stored = self.value_of(raw, scale)?;
        if matches!((stored, value.exact()), (Number::Integer(_), Some(_))) && !stored.equals(value)
        {
            return Err(ErrorKind::NotWhole);
        }
        // Rounding must not carry a value past its limit. A float's own rounding cannot be helped.
        if self.kind != Kind::Float && !self.within_limits(stored) {
            return Err(out_of_range());
        }
        if self.unavailable.contains(&raw) {
            return Err(ErrorKind::MeansUnavailable);
        }
        if self.excepts(raw) {
            return Err(ErrorKind::InvalidRequest("the device does not take this value"));
        }
        self.set_raw(raw, words, order);
        Ok(())
    }

    /// The checks that hold at any scale.
    pub(crate) fn check(&'static self, value: Number, scale: Scale) -> Result<(), ErrorKind> {
        if !value.to_f64().is_finite() || !self.within_limits(value) {
            return Err(self.out_of_range(value, scale));
        }
        if self.choices.is_empty() {
            return Ok(());
        }
        let number = value.to_integer().ok_or(ErrorKind::NotWhole)?;
        match self.choice(number) {
            Some(choice) if choice.writable => Ok(()),
            Some(choice) => Err(ErrorKind::StatusOnly(choice.name)),
            None => Err(ErrorKind::UnknownValue(number)),
        }
    }

    fn out_of_range(&'static self, value: Number, scale: Scale) -> ErrorKind {
        ErrorKind::OutOfRange(Range::new(self, scale, value.to_f64()))
    }

    fn within_limits(&self, value: Number) -> bool {
        // An `f32` written as 0.1 is not quite a tenth, and must still meet a limit of 0.1.
        let compare = |limit: Number| match value {
            Number::Single(value) => value.partial_cmp(&(limit.to_f64() as f32)),
            _ => value.compare(limit),
        };
        self.min.is_none_or(|min| compare(min) != Some(Less))
            && self.max.is_none_or(|max| compare(max) != Some(Greater))
    }

    /// The bits that come nearest to `value`, whatever the limits; `None` if the type has none.
    pub fn nearest_raw(&self, value: Number, scale: Scale) -> Option<u64> {
        let (times, plus, over) = match scale {
            Scale::None => (1, 0, 1),
            Scale::Offset(offset) => (1, offset, 1),
            Scale::Fixed(times, plus, over) => (times, plus, over),
            _ => return None,
        };
        let unscaled = (value.to_f64() * over as f64 - plus as f64) / times as f64;
        if self.kind == Kind::Float {
            return match self.bits {
                16 => (self.halves.get()?.encode)(unscaled).map(u64::from),
                32 => (unscaled as f32).is_finite().then(|| (unscaled as f32).to_bits().into()),
                _ => unscaled.is_finite().then(|| unscaled.to_bits()),
            };
        }
        let exactly = || {
            let (top, bottom) = value.exact()?;
            let top =
                top.checked_mul(over.into())?.checked_sub(bottom.checked_mul(plus.into())?)?;
            divide_to_nearest(top, bottom.checked_mul(times.into())?)
        };
        self.raw_from(exactly().unwrap_or_else(|| round(unscaled)))
    }

    /// The least and the greatest value that the bits can hold at `scale`.
    pub fn capacity(&self, scale: Scale) -> Option<(Number, Number)> {
        let (least, greatest) = match (self.kind, self.bits) {
            (Kind::Text(_), _) => return None,
            (Kind::Float, 16) => (Number::Single(-65504.0), Number::Single(65504.0)),
            (Kind::Float, 32) => (Number::Single(f32::MIN), Number::Single(f32::MAX)),
            (Kind::Float, _) => (Number::Double(f64::MIN), Number::Double(f64::MAX)),
            _ => {
                let (least, greatest) = self.integer_range();
                (Number::Integer(least), Number::Integer(greatest))
            }
        };
        let (one, other) = (apply(scale, least)?, apply(scale, greatest)?);
        Some(if one.compare(other) == Some(Greater) { (other, one) } else { (one, other) })
    }

    /// The map's limits, or else the type's.
    pub(crate) fn bounds(&self, scale: Scale) -> (Number, Number) {
        let unbounded = (Number::Double(f64::NEG_INFINITY), Number::Double(f64::INFINITY));
        let (least, greatest) = self.capacity(scale).unwrap_or(unbounded);
        (
            self.min.filter(|min| min.compare(least) == Some(Greater)).unwrap_or(least),
            self.max.filter(|max| max.compare(greatest) == Some(Less)).unwrap_or(greatest),
        )
    }
}

#[inline]
fn apply(scale: Scale, unscaled: Number) -> Option<Number> {
    Some(match (scale, unscaled) {
        (Scale::None, _) => unscaled,
        (Scale::Offset(offset), Number::Integer(raw)) => Number::Integer(raw + i128::from(offset)),
        (Scale::Offset(offset), _) => Number::Double(unscaled.to_f64() + offset as f64),
        (Scale::Fixed(times, plus, over), Number::Integer(raw)) => {
            Number::Ratio(raw.checked_mul(times.into())?.checked_add(plus.into())?, over)
        }
        (Scale::Fixed(times, plus, over), _) => {
            Number::Double((unscaled.to_f64() * times as f64 + plus as f64) / over as f64)
        }
        _ => return None,
    })
}

/// Halves go away from zero.
fn divide_to_nearest(top: i128, bottom: i128) -> Option<i128> {
    let (whole, rest) = (top.checked_div(bottom)?, top.checked_rem(bottom)?);
    let away = rest.unsigned_abs() >= bottom.unsigned_abs() - rest.unsigned_abs();
    Some(whole + if away { top.signum() * bottom.signum() } else { 0 })
}

/// `f64::round`, which `core` lacks.
fn round(value: f64) -> i128 {
    let whole = value as i128;
    let rest = value - whole as f64;
    whole.saturating_add(i128::from(rest >= 0.5) - i128::from(rest <= -0.5))
}
