//! What one read brought, and what the registers that came with it say about it.

use super::describe::{Field, Order, Register, Scale};
use super::error::{Error, ErrorKind, Result};
use super::linked::Checks;
use super::number::Number;

/// A register's words, then those of each register that is read with it.
#[derive(Clone, Copy)]
pub(crate) struct Stored<'a> {
    pub register: &'static Register,
    pub words: &'a [u16],
    pub order: Order,
}

impl<'a> Stored<'a> {
    /// One of the registers that came with it, and its words.
    pub fn need(&self, entry: u8) -> Option<(&'static Register, &'a [u16])> {
        // Without the planner, its words were never read.
        self.register.needs.get()?;
        let (before, rest) = self.register.scales.split_at_checked(entry.into())?;
        let start = before.iter().fold(self.register.words, |sum, other| sum + other.words);
        let source = rest.first()?;
        Some((source, self.words.get(start.into()..)?.get(..source.words.into())?))
    }

    /// The value of one of those; `None` if it is unavailable.
    pub fn held(&self, entry: u8) -> Result<Option<Number>, ErrorKind> {
        let (source, words) = self.need(entry).ok_or(ErrorKind::InvalidScale)?;
        let field = source.fields.first().ok_or(ErrorKind::WrongType)?;
        let is_void = source
            .whole
            .is_some_and(|whole| whole.unavailable.contains(&whole.raw(words, self.order)));
        match self.scale(field)? {
            Some(scale) if !is_void => field.decode(words, self.order, scale),
            _ => Ok(None),
        }
    }

    /// `None` when a register that holds the scale says that it has none.
    #[inline]
    pub fn scale(&self, field: &Field) -> Result<Option<Scale>, ErrorKind> {
        if !field.scale.is_held() {
            return Ok(Some(field.scale));
        }
        (self.register.needs.get().ok_or(ErrorKind::InvalidScale)?.scale)(*self, field)
    }

    pub fn held_scale(self, field: &Field) -> Result<Option<Scale>, ErrorKind> {
        let mut scale = field.scale;
        for entry in field.scale.entries() {
            let Some(held) = self.held(entry).or(Err(ErrorKind::InvalidScale))? else {
                return Ok(None);
            };
            scale = match scale {
                Scale::Times(times, over, _) | Scale::Fixed(times, _, over) => {
                    // A ratio that was never set would make every reading a plausible zero.
                    let (top, bottom) = held
                        .as_factor()
                        .filter(|(top, _)| *top != 0)
                        .ok_or(ErrorKind::InvalidScale)?;
                    let (times, over) = times
                        .checked_mul(top)
                        .zip(over.checked_mul(bottom))
                        .ok_or(ErrorKind::InvalidScale)?;
                    Scale::Fixed(times, 0, over)
                }
                _ => field.scale_given(held.to_integer().ok_or(ErrorKind::InvalidScale)?)?,
            };
        }
        Ok(Some(scale))
    }

    pub fn number(&self, field: &'static Field) -> Result<Option<Number>> {
        let number = match self.scale(field) {
            Ok(Some(scale)) => field.decode(self.words, self.order, scale),
            Ok(None) => Ok(None),
            // A value that is not there needs no scale.
            Err(_) if field.unavailable.contains(&field.raw(self.words, self.order)) => Ok(None),
            Err(kind) => Err(kind),
        };
        number.map_err(|kind| Error::from(kind).in_field(field))
    }

    #[inline(never)]
    pub fn converted<T>(
        self,
        field: &'static Field,
        convert: impl Fn(Number) -> Option<T>,
    ) -> Result<T> {
        self.number(field)?
            .and_then(convert)
            .ok_or_else(|| Error::from(ErrorKind::WrongType).in_field(field))
    }

    /// The field at `position`, if the words are a reading.
    pub fn sound_field(&self, position: usize) -> Result<&'static Field, ErrorKind> {
        self.check_sound(true)?;
        self.register.fields.get(position).ok_or(ErrorKind::WrongType)
    }

    fn checks(&self) -> Result<Option<&'static Checks>, ErrorKind> {
        match self.register.more.checks {
            [] => Ok(None),
            _ => self.register.more.checking.get().ok_or(ErrorKind::WrongType).map(Some),
        }
    }

    /// Fails unless the words that came with it are readings, and, with `own`, its own too.
    #[inline(never)]
    pub fn check_sound(&self, own: bool) -> Result<(), ErrorKind> {
        self.checks()?.map_or(Ok(()), |checks| (checks.sound)(*self, own))
    }

    /// Fails unless it may be written now.
    pub fn check_required(&self) -> Result<(), ErrorKind> {
        self.checks()?.map_or(Ok(()), |checks| (checks.required)(*self))
    }

    /// Fails unless `value` is within each limit that another register holds for a field.
    pub fn check_limits(&self, position: usize, value: Number) -> Result<(), ErrorKind> {
        self.checks()?.map_or(Ok(()), |checks| (checks.limits)(*self, position, value))
    }
}
