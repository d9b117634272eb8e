//! The usual value: an integer of one word, with a fixed scale or none. Polling is mostly these,
//! and once the questions are settled each takes a few instructions.

use crate::values::describe::{Encoding, Field, Kind, Order, Register, Scale};
use crate::values::number::Number;

/// What it takes to decode such a value.
#[derive(Clone, Copy, Debug)]
pub struct Usual {
    /// The worth of the top bit if that is a sign, and otherwise zero.
    sign: u16,
    is_scaled: bool,
    times: i32,
    plus: i32,
    over: i32,
}

impl Usual {
    /// For a register that is one such value, and is read with no other.
    pub fn of(register: &Register) -> Option<Self> {
        let Register { fields: [field], words: 1, scales: [], whole: None, .. } = register else {
            return None;
        };
        let Field {
            word: 0,
            words: 1,
            bits: 16,
            encoding: Encoding::Binary,
            byte_order: Order::HighFirst,
            unavailable: [],
            epoch: None,
            ..
        } = field
        else {
            return None;
        };
        let sign = match field.kind {
            Kind::Unsigned => 0,
            Kind::Signed => 0x8000,
            _ => return None,
        };
        let small = |number: i64| i32::try_from(number).ok();
        let (is_scaled, times, plus, over) = match field.scale {
            Scale::None => (false, 1, 0, 1),
            Scale::Fixed(times, plus, over) => (true, small(times)?, small(plus)?, small(over)?),
            _ => return None,
        };
        register.more.checks.is_empty().then_some(Self { sign, is_scaled, times, plus, over })
    }

    /// What [`Field::decode`] gives for this word.
    #[inline]
    pub fn decode(self, word: u16) -> Number {
        let raw = i64::from(word ^ self.sign) - i64::from(self.sign);
        if !self.is_scaled {
            return Number::Integer(raw.into());
        }
        Number::Ratio((raw * i64::from(self.times) + i64::from(self.plus)).into(), self.over.into())
    }
}
