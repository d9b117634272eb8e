//! The facts about a link that a map can state.

use core::fmt;
use core::time::Duration;

/// The parity bit of a serial character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parity {
    /// No parity bit.
    None,
    /// Even parity.
    Even,
    /// Odd parity.
    Odd,
}

/// The speed and character format of a serial line, written as `9600 8E1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SerialSettings {
    /// Bits per second.
    pub baud: u32,
    /// 8, or 7 where the framing is text.
    pub data_bits: u8,
    /// The parity bit.
    pub parity: Parity,
    /// 1 or 2.
    pub stop_bits: u8,
}

impl SerialSettings {
    /// Takes the fields in the order in which they are written.
    pub const fn new(baud: u32, data_bits: u8, parity: Parity, stop_bits: u8) -> Self {
        Self { baud, data_bits, parity, stop_bits }
    }

    /// How long `bytes` characters take on the wire.
    pub fn wire_time(&self, bytes: usize) -> Duration {
        Duration::from_nanos(self.wire_nanos(bytes))
    }

    /// The silence between two RTU frames: 3.5 characters, and 1.75 ms above 19,200 baud.
    pub fn frame_gap(&self) -> Duration {
        Duration::from_nanos(self.gap_nanos())
    }

    pub(crate) fn wire_nanos(&self, bytes: usize) -> u64 {
        let parity = u64::from(self.parity != Parity::None);
        let bits = 1 + u64::from(self.data_bits) + parity + u64::from(self.stop_bits);
        self.bit_nanos(bits.saturating_mul(bytes as u64))
    }

    pub(crate) fn gap_nanos(&self) -> u64 {
        if self.baud > 19_200 {
            return 1_750_000;
        }
        // The specification's character has 11 bits, whatever the line's has.
        self.bit_nanos(11 * 7).max(self.wire_nanos(7)) / 2
    }

    fn bit_nanos(&self, bits: u64) -> u64 {
        bits.saturating_mul(1_000_000_000).div_ceil(self.baud.max(1).into())
    }
}

impl fmt::Display for SerialSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parity = match self.parity {
            Parity::None => 'N',
            Parity::Even => 'E',
            Parity::Odd => 'O',
        };
        write!(f, "{} {}{parity}{}", self.baud, self.data_bits, self.stop_bits)
    }
}

/// How requests are wrapped on a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// Modbus RTU, on a serial line or through a socket.
    Rtu,
    /// Modbus TCP, in a stream or in datagrams.
    Tcp,
    /// The ASCII command protocol of some panel meters (`S3U645*`). This is not Modbus ASCII.
    Ascii,
    /// Modbus ASCII, whose frames are lines of hex digits (`:010300...`).
    ModbusAscii,
}

/// A way in which a device may bend the specification. Each is refused unless it is asked for,
/// and none lets a reply to another request through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tolerance {
    /// The length in a Modbus TCP exception is off by one.
    ExceptionLength,
    /// A Modbus TCP reply has one byte after its data.
    PadByte,
    /// Replies come as unit 0.
    UnitZero,
    /// A write is confirmed with another value or count. Its function and address must match.
    ChangedEcho,
}

impl Tolerance {
    /// Every one.
    pub const ALL: &[Self] =
        &[Self::ExceptionLength, Self::PadByte, Self::UnitZero, Self::ChangedEcho];

    /// Its name in a map and on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::ExceptionLength => "exception_length",
            Self::PadByte => "pad_byte",
            Self::UnitZero => "unit_zero",
            Self::ChangedEcho => "changed_echo",
        }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tolerances(u8);

impl Tolerances {
    pub const NONE: Self = Self(0);

    pub fn with(self, tolerance: Tolerance) -> Self {
        Self(self.0 | 1 << tolerance as u8)
    }

    pub fn has(self, tolerance: Tolerance) -> bool {
        self.with(tolerance) == self
    }
}
