//! What a user may choose when connecting.

use core::str::FromStr;
use core::time::Duration;

use super::time::Time;
use crate::values::describe::Tolerances;
use crate::values::{Error, ErrorKind, Parity, SerialSettings, Tolerance};

impl FromStr for SerialSettings {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parse = || {
            let (baud, format) = text.trim().split_once([' ', ',', '-', '/', ':'])?;
            let mut format = format.bytes().filter(|byte| !b" -,/".contains(byte));
            let data_bits = format.next().filter(|bits| b"78".contains(bits))? - b'0';
            let parity = match format.next()?.to_ascii_uppercase() {
                b'N' => Parity::None,
                b'E' => Parity::Even,
                b'O' => Parity::Odd,
                _ => return None,
            };
            let stop_bits = format.next().filter(|bits| b"12".contains(bits))? - b'0';
            let baud = baud.parse().ok().filter(|baud| (50..=50_000_000).contains(baud))?;
            format.next().is_none().then_some(Self::new(baud, data_bits, parity, stop_bits))
        };
        let expected = "line settings are a baud rate, data bits, parity and stop bits: `9600 8E1`";
        parse().ok_or(ErrorKind::InvalidRequest(expected).into())
    }
}

impl FromStr for Tolerance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let plain = text.trim().bytes().map(|byte| if byte == b'-' { b'_' } else { byte });
        let known = Self::ALL.iter().find(|known| known.name().bytes().eq(plain.clone()));
        let expected = "write `exception_length`, `pad_byte`, `unit_zero` or `changed_echo`";
        known.copied().ok_or(ErrorKind::InvalidRequest(expected).into())
    }
}

/// The last character of an ASCII command, which tells the device how soon to reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Terminator {
    /// `*`: within 2 to 50 ms.
    Star,
    /// `$`: within 50 to 100 ms, for adapters that are slow to turn the line around.
    Dollar,
}

/// The level of a port's RTS line while it sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rts {
    /// Asserted while sending.
    High,
    /// Asserted except while sending.
    Low,
}

/// The settings of a bus. What is left unset comes from the devices' maps.
///
/// ```
/// use std::time::Duration;
///
/// let settings = regbook::Settings::new()
///     .serial("19200 8N1".parse()?)
///     .timeout(Duration::from_millis(300))
///     .retries(1);
/// # Ok::<(), regbook::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Settings {
    pub(crate) serial: Option<SerialSettings>,
    pub(crate) timeout: Time,
    pub(crate) retries: u8,
    pub(crate) echo: bool,
    pub(crate) rts: Option<Rts>,
    pub(crate) pace: Option<Time>,
    pub(crate) quiet: Option<Time>,
    pub(crate) settle: Option<Time>,
    pub(crate) tolerated: Tolerances,
    silence: Option<Time>,
    pub(crate) terminator: Terminator,
}

/// Longer times are cut to this, so that their sums stay within the range of a [`Time`].
const DAY: Time = Time::from_millis(86_400_000);

impl Settings {
    /// A timeout of one second, two retries, and no echo.
    pub const fn new() -> Self {
        Self {
            serial: None,
            timeout: Time::from_millis(1000),
            retries: 2,
            echo: false,
            rts: None,
            pace: None,
            quiet: None,
            settle: None,
            tolerated: Tolerances::NONE,
            silence: None,
            terminator: Terminator::Star,
        }
    }

    /// The line's speed and format. Behind a serial-to-Ethernet adapter it only sets timing.
    pub fn serial(self, serial: SerialSettings) -> Self {
        Self { serial: Some(serial), ..self }
    }

    /// How long a device may take to reply, on top of the frames' time on the wire.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: DAY.min(timeout.into()).max(Time::from_millis(1)), ..self }
    }

    /// How often a failed read is tried again. A write is sent again only if the device refused
    /// it as busy, so it is never made twice.
    pub fn retries(self, retries: u8) -> Self {
        Self { retries, ..self }
    }

    /// Whether the adapter hands back everything that is sent.
    pub fn echo(self, echo: bool) -> Self {
        Self { echo, ..self }
    }

    /// Drives a serial port's RTS, for an RS-485 adapter that does not switch direction itself.
    pub fn rts(self, rts: Rts) -> Self {
        Self { rts: Some(rts), ..self }
    }

    /// The rest that every unit gets between exchanges, in place of its map's `pace`.
    pub fn pace(self, pace: Duration) -> Self {
        Self { pace: Some(DAY.min(pace.into())), ..self }
    }

    /// The silence on the whole bus after a reply, in place of the maps' longest `quiet`.
    pub fn quiet(self, quiet: Duration) -> Self {
        Self { quiet: Some(DAY.min(quiet.into())), ..self }
    }

    /// The silence after a connection is opened, in place of the maps' longest `settle`.
    pub fn settle(self, settle: Duration) -> Self {
        Self { settle: Some(DAY.min(settle.into())), ..self }
    }

    /// Accepts one more way of bending the specification, beside those that the maps name.
    pub fn tolerate(self, tolerance: Tolerance) -> Self {
        Self { tolerated: self.tolerated.with(tolerance), ..self }
    }

    /// How long to wait out a late reply that cannot be told from the next one in any other way.
    /// By default, five timeouts.
    pub fn silence(self, silence: Duration) -> Self {
        Self { silence: Some(DAY.min(silence.into())), ..self }
    }

    /// How ASCII commands end.
    pub fn terminator(self, terminator: Terminator) -> Self {
        Self { terminator, ..self }
    }

    /// With the map's line settings, unless others are set.
    #[cfg(feature = "std")]
    pub(crate) fn for_device(self, device: &crate::values::describe::Device) -> Self {
        Self { serial: self.serial.or(device.serial), ..self }
    }

    pub(crate) fn long_silence(&self) -> Time {
        self.silence.unwrap_or(self.timeout * 5)
    }

    pub(crate) fn wire_time(&self, bytes: usize) -> Time {
        self.serial.map_or(Time::ZERO, |serial| Time::from_nanos(serial.wire_nanos(bytes)))
    }

    pub(crate) fn frame_gap(&self) -> Time {
        self.serial.map_or(Time::ZERO, |serial| Time::from_nanos(serial.gap_nanos()))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::new()
    }
}
