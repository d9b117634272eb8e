//! The encodings of an integer in bits.

use super::bits::mask;
use crate::values::describe::{Encoding, Field, Kind};
use crate::values::linked::{Linked, Spelling};

impl Field {
    /// Sets how an integer is spelled.
    #[must_use]
    pub const fn encoding(mut self, encoding: Encoding) -> Self {
        let spelling = match encoding {
            Encoding::Binary => &BINARY,
            Encoding::Bcd => &BCD,
            Encoding::SignMagnitude => &SIGN_MAGNITUDE,
            Encoding::Mod10k => &MOD10K,
            Encoding::Octal => &OCTAL,
            Encoding::Float => &FLOAT,
        };
        self.spelling = Linked::when(!matches!(encoding, Encoding::Binary), spelling);
        self.encoding = encoding;
        self
    }

    fn spelling(&self) -> &'static Spelling {
        self.spelling.get().unwrap_or(&BINARY)
    }

    /// The least and the greatest integer that the bits can hold, before scaling.
    pub fn integer_range(&self) -> (i128, i128) {
        if self.kind == Kind::Bool { (0, 1) } else { (self.spelling().range)(self) }
    }

    /// The integer that `raw` spells, or `None` if it spells none.
    pub(crate) fn integer_from(&self, raw: u64) -> Option<i128> {
        if self.kind == Kind::Bool {
            return Some((raw != 0).into());
        }
        let own = raw & mask(self.width());
        let value = (self.spelling().read)(self, own)?;
        // Masking off stray high bits would give a plausible wrong value.
        (own == raw || (self.spelling().spell)(self, value) == raw).then_some(value)
    }

    /// The bits for an integer, if they can hold it.
    pub(crate) fn raw_from(&self, value: i128) -> Option<u64> {
        let (least, greatest) = self.integer_range();
        let raw = (least..=greatest).contains(&value).then(|| (self.spelling().spell)(self, value));
        // Octal has no 8 and no 9.
        raw.filter(|&raw| self.integer_from(raw) == Some(value))
    }

    fn width(&self) -> u32 {
        self.bits.clamp(1, 64).into()
    }

    fn is_signed(&self) -> bool {
        self.kind == Kind::Signed
    }

    /// The greatest number in the bits below any sign.
    fn top(&self) -> i128 {
        mask(self.width() - u32::from(self.is_signed())).into()
    }
}

const BINARY: Spelling = Spelling {
    range: |field| (if field.is_signed() { -field.top() - 1 } else { 0 }, field.top()),
    read: |field, raw| {
        let (raw, top) = (i128::from(raw), field.top());
        Some(if raw > top { raw - 2 * (top + 1) } else { raw })
    },
    spell: |field, value| {
        value as u64 & mask(field.shift.map_or(16 * u32::from(field.words), |_| field.width()))
    },
};

const SIGN_MAGNITUDE: Spelling = Spelling {
    range: |field| (-field.top(), field.top()),
    read: |field, raw| {
        let (raw, top) = (i128::from(raw), field.top());
        Some(if raw > top { -(raw & top) } else { raw })
    },
    spell: |field, value| value.unsigned_abs() as u64 | u64::from(value < 0) << (field.width() - 1),
};

const BCD: Spelling = Spelling {
    range: |field| (0, 10i128.pow(field.width() / 4) - 1),
    read: |field, raw| {
        (0..field.width() / 4).rev().try_fold(0, |value, place| {
            let digit = i128::from(raw >> (4 * place) & 0xF);
            (digit < 10).then_some(value * 10 + digit)
        })
    },
    spell: |field, value| {
        (0..field.width() / 4)
            .fold(0, |raw, place| raw | (value as u64 / 10u64.pow(place) % 10) << (4 * place))
    },
};

const MOD10K: Spelling = Spelling {
    range: |field| {
        let below = 10_000i128.pow(field.width().div_ceil(16) - 1);
        match field.is_signed() {
            true => (1 - 32_769 * below, 32_768 * below - 1),
            false => (0, 65_536 * below - 1),
        }
    },
    read: |field, raw| {
        let words = field.width().div_ceil(16);
        (0..words).rev().try_fold(0i128, |value, rank| {
            let word = (raw >> (16 * rank)) as u16;
            let part = if field.is_signed() { i128::from(word as i16) } else { word.into() };
            let fits = rank == words - 1 || part.abs() < 10_000;
            (fits && value.signum() * part.signum() >= 0).then_some(value * 10_000 + part)
        })
    },
    spell: |field, value| {
        let words = field.width().div_ceil(16);
        (0..words).fold(0, |raw, rank| {
            let upper = value / 10_000i128.pow(rank);
            let part = if rank == words - 1 { upper } else { upper % 10_000 };
            raw | u64::from(part as u16) << (16 * rank)
        })
    },
};

const OCTAL: Spelling = Spelling {
    range: |field| (0, respell(field.top(), 8, 10)),
    read: |_, raw| Some(respell(raw.into(), 8, 10)),
    spell: |_, value| respell(value, 10, 8) as u64,
};

const FLOAT: Spelling = Spelling {
    range: |_| (0, 1 << 24),
    read: |_, raw| {
        let whole = f32::from_bits(raw as u32) as u32;
        (whole <= 1 << 24 && u64::from((whole as f32).to_bits()) == raw).then_some(whole.into())
    },
    spell: |_, value| (value as u32 as f32).to_bits().into(),
};

/// The number that has in base `to` the digits that `value` has in base `from`.
fn respell(value: i128, from: i128, to: i128) -> i128 {
    if value <= 0 { 0 } else { respell(value / from, from, to) * to + value % from }
}
