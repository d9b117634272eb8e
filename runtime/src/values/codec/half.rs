//! IEEE 754 half precision. The `half` crate would add a derive macro to every cold build.

use crate::values::linked::Halves;

impl Halves {
    pub const CODEC: Self = Self { decode, encode };
}

/// The worth of one step of the fraction at a biased exponent.
fn step(exponent: u16) -> f64 {
    f64::from_bits((1023 - 25 + u64::from(exponent.max(1))) << 52)
}

fn decode(bits: u16) -> f32 {
    let (exponent, fraction) = (bits >> 10 & 0x1F, bits & 0x3FF);
    let magnitude = match exponent {
        0x1F if fraction == 0 => f32::INFINITY,
        0x1F => f32::NAN,
        0 => (f64::from(fraction) * step(0)) as f32,
        _ => (f64::from(fraction | 0x400) * step(exponent)) as f32,
    };
    if bits & 0x8000 == 0 { magnitude } else { -magnitude }
}

/// Rounds to the nearest, ties to even. `None` if that is not finite.
fn encode(value: f64) -> Option<u16> {
    let magnitude = value.abs();
    let exponent = (1..0x1F).find(|&exponent| magnitude < 2048.0 * step(exponent))?;
    let steps = magnitude / step(exponent);
    let whole = steps as u16;
    let rest = steps - f64::from(whole);
    let rounded = whole + u16::from(rest > 0.5 || (rest == 0.5 && whole % 2 == 1));
    // The implicit leading bit carries into the exponent.
    let bits = ((exponent - 1) << 10) + rounded;
    (bits < 0x7C00).then_some(bits | u16::from(value.is_sign_negative()) << 15)
}
