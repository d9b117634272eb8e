//! Code that only some registers need.
//!
//! Nothing calls it by name. The setter that asks for it puts a pointer into the descriptor, so the
//! linker keeps it only for a program that uses such a register. Without the pointer, a call fails.

use core::fmt;

use super::describe::{Field, Scale};
use super::error::{ErrorKind, Result};
use super::slot::{Costs, Slot};
use super::{Number, Place, Stored, Writer};

/// A pointer to such code, which follows from the rest of its descriptor.
pub(crate) struct Linked<T: 'static>(Option<&'static T>);

impl<T> Linked<T> {
    pub const NONE: Self = Self(None);

    pub const fn when(is_needed: bool, code: &'static T) -> Self {
        Self(if is_needed { Some(code) } else { None })
    }

    pub fn get(self) -> Option<&'static T> {
        self.0
    }
}

impl<T> Clone for Linked<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Linked<T> {}

impl<T> PartialEq for Linked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_some() == other.0.is_some()
    }
}

impl<T> fmt::Debug for Linked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "linked" } else { "unlinked" })
    }
}

/// One encoding of integers.
pub(crate) struct Spelling {
    /// The least and the greatest.
    pub range: fn(&Field) -> (i128, i128),
    /// The integer that the field's own bits spell, if any.
    pub read: fn(&Field, u64) -> Option<i128>,
    /// The bits for an integer within the range.
    pub spell: fn(&Field, i128) -> u64,
}

/// For floats of 16 bits.
pub(crate) struct Halves {
    pub decode: fn(u16) -> f32,
    pub encode: fn(f64) -> Option<u16>,
}

/// Whether so many seconds after an epoch are a date.
pub(crate) type IsDate = fn(i64, Number) -> bool;

/// Refuses dates that do not exist, and fills in their weekdays.
pub(crate) type CompleteDates = fn(&mut Writer<'_>) -> Result<()>;

/// For a register that is read with others.
pub(crate) struct Needs {
    pub plan: fn(&Place, bool, Costs, &mut [Slot]) -> usize,
    pub scale: fn(Stored<'_>, &Field) -> Result<Option<Scale>, ErrorKind>,
}

/// For a register that asks something of those.
pub(crate) struct Checks {
    pub sound: fn(Stored<'_>, bool) -> Result<(), ErrorKind>,
    pub required: fn(Stored<'_>) -> Result<(), ErrorKind>,
    pub limits: fn(Stored<'_>, usize, Number) -> Result<(), ErrorKind>,
}
