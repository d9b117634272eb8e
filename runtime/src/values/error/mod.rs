//! What went wrong, and where.

mod evidence;
mod kind;
mod range;
mod wire;

use core::fmt;

pub(crate) use evidence::{Clue, Evidence, Excerpt, Route};
pub use kind::ErrorKind;
pub use range::Range;
pub use wire::{BadReply, Exception, LinkError, LinkErrorKind};

use crate::values::describe::{Device, Field, Index, Register};
use crate::values::path::Path;

const LEFT_OPEN: u32 = 1 << 31;

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// A failure, with the device, unit and register that it concerns. Match on [`Error::kind`].
#[derive(Clone, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    device: Option<&'static Device>,
    unit: Option<u8>,
    register: Option<(&'static Register, Index)>,
    field: Option<&'static Field>,
    /// With [`LEFT_OPEN`] among its bits, which keeps every `Result` small.
    writes_made: u32,
    evidence: Evidence,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The name of the device's map.
    pub fn device(&self) -> Option<&'static str> {
        self.device.map(|device| device.name)
    }

    /// The unit that was addressed.
    pub fn unit(&self) -> Option<u8> {
        self.unit
    }

    /// The register or field. When a request for several failed, the first of them.
    pub fn path(&self) -> Option<Path> {
        let field = self.field.map_or("", |field| field.name);
        self.register.map(|(register, index)| register.path_at(index).with_field(field))
    }

    /// How many writes of an action or a batch had succeeded before this failure.
    pub fn writes_made(&self) -> u32 {
        self.writes_made & !LEFT_OPEN
    }

    /// Whether one of an action's `finally` writes failed, so that the device may be left unlocked.
    pub fn is_left_open(&self) -> bool {
        self.writes_made & LEFT_OPEN != 0
    }

    pub(crate) fn left_open(self) -> Self {
        Self { writes_made: self.writes_made | LEFT_OPEN, ..self }
    }

    /// The cause in words, with what was received and what was expected, and without the place.
    pub fn cause(&self) -> impl fmt::Display {
        Cause(self)
    }

    /// What to check, on the kind of link that this came from.
    pub fn advice(&self) -> Option<&'static str> {
        self.evidence.advice()
    }

    pub(crate) fn seen(kind: ErrorKind, evidence: Evidence) -> Self {
        Self { evidence, ..kind.into() }
    }

    pub(crate) fn in_field(mut self, field: &'static Field) -> Self {
        self.field = Some(field);
        self
    }

    pub(crate) fn in_register(mut self, register: &'static Register, index: Index) -> Self {
        self.register.get_or_insert((register, index));
        self
    }

    pub(crate) fn on(mut self, device: Option<&'static Device>, unit: u8) -> Self {
        self.device = self.device.or(device);
        self.unit.get_or_insert(unit);
        self
    }

    pub(crate) fn after(mut self, writes_made: usize) -> Self {
        self.writes_made = self.writes_made & LEFT_OPEN | writes_made as u32;
        self
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self {
            kind,
            device: None,
            unit: None,
            register: None,
            field: None,
            writes_made: 0,
            evidence: Evidence::NONE,
        }
    }
}

impl From<LinkError> for Error {
    fn from(error: LinkError) -> Self {
        ErrorKind::Link(error).into()
    }
}

struct Cause<'a>(&'a Error);

impl fmt::Display for Cause<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.0.kind, self.0.evidence)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.device(), self.unit) {
            (Some(device), Some(unit)) => write!(f, "{device}, unit {unit}: ")?,
            (None, Some(unit)) => write!(f, "unit {unit}: ")?,
            _ => {}
        }
        if let Some(path) = self.path() {
            write!(f, "{path}: ")?;
        }
        write!(f, "{}", self.cause())?;
        if self.is_left_open() {
            f.write_str("; a write under `finally` was not confirmed")?;
        }
        match self.writes_made() {
            0 => Ok(()),
            1 => f.write_str(" (the write before it was made)"),
            count => write!(f, " (the {count} writes before it were made)"),
        }
    }
}

/// Prints as `Display` does, because `main` and `unwrap` show errors through `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Error {}
