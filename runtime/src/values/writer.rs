//! Puts a value's fields into a register's words.

use super::describe::{Calendar, Field, Kind, More, Order, Register};
use super::error::{Error, ErrorKind, Result};
use super::linked::{CompleteDates, Linked};
use super::number::Number;
use super::stored::Stored;

/// A type that can be put into a register.
pub trait Encode: Send + Sync {
    /// Puts the value into the next fields.
    #[doc(hidden)]
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()>;
}

/// Which of a value's fields a [`Writer`] stores.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Writing {
    /// Every writable field.
    All,
    /// Those that differ from what was read, so that the others keep their exact bits.
    Changes,
}

/// Takes a value's fields, in order, from [`Encode::encode`].
pub struct Writer<'a> {
    register: &'static Register,
    /// What the device holds. `None` while a value is checked before any request.
    old: Option<Stored<'a>>,
    words: &'a mut [u16],
    order: Order,
    writing: Writing,
    /// The position of the next field.
    next: usize,
    /// The bits of the first word that were stored, or are idle.
    pub(crate) mask: u16,
    /// For each calendar: whether a part of its date was stored, and whether a part was not.
    dates: (u32, u32),
    /// Whether a field was passed over, and so must keep the device's bits.
    pub(crate) skipped: bool,
    /// Whether one of those was more than a flag, so that zero cannot stand in for it.
    pub(crate) skipped_value: bool,
}

impl Register {
    /// Gives each field that has an idle value that value.
    pub(crate) fn rest(&self, words: &mut [u16], order: Order) {
        for field in self.fields {
            field.idle.into_iter().for_each(|idle| field.set_raw(idle, words, order));
        }
    }
}

impl More {
    /// Sets the `calendars` field.
    #[must_use]
    pub const fn calendars(mut self, calendars: &'static [Calendar]) -> Self {
        const COMPLETE: CompleteDates = complete_dates;
        (self.calendars, self.dating) = (calendars, Linked::when(!calendars.is_empty(), &COMPLETE));
        self
    }
}

fn complete_dates(writer: &mut Writer<'_>) -> Result<()> {
    let Writer { register, order, dates: (stored, kept), .. } = *writer;
    let whole = stored & if writer.old.is_some() { u32::MAX } else { !kept };
    let mut calendars =
        register.more.calendars.iter().zip(0..32).filter(|(_, at)| whole >> at & 1 == 1);
    calendars.try_for_each(|(calendar, _)| calendar.complete(register.fields, writer.words, order))
}

impl<'a> Writer<'a> {
    pub(crate) fn new(
        register: &'static Register,
        words: &'a mut [u16],
        order: Order,
        old: Option<Stored<'a>>,
        writing: Writing,
    ) -> Self {
        Self {
            register,
            old,
            words,
            order,
            writing,
            next: 0,
            mask: 0,
            dates: (0, 0),
            skipped: false,
            skipped_value: false,
        }
    }

    /// Encodes the next value.
    pub fn put(&mut self, value: &(impl Encode + ?Sized)) -> Result<()> {
        value.encode(self)
    }

    /// Encodes the register's whole value, and completes its dates.
    pub(crate) fn put_all(&mut self, value: &dyn Encode) -> Result<()> {
        value.encode(self)?;
        if self.register.more.calendars.is_empty() {
            return Ok(());
        }
        self.register.more.dating.get().ok_or(ErrorKind::WrongType)?(self)
    }

    /// Stands for an enum value that the map does not list: it may stay, but not be written.
    pub fn put_unlisted(&mut self, number: i128) -> Result<()> {
        self.store(
            |field, old| old.number(field) == Ok(Some(Number::Integer(number))),
            |_, _| Err(ErrorKind::UnknownValue(number)),
        )
    }

    pub(crate) fn fields_left(&self) -> usize {
        self.register.fields.len() - self.next
    }

    pub(crate) fn next_field(&self) -> Option<&'static Field> {
        self.register.fields.get(self.next)
    }

    fn advance(&mut self, field: &Field, is_stored: bool) {
        if self.register.more.masked && (is_stored || field.idle.is_some()) {
            field.set_raw(u64::MAX, core::slice::from_mut(&mut self.mask), self.order);
        }
        for (calendar, at) in self.register.more.calendars.iter().zip(0..32) {
            let position = self.next as u16;
            let in_date = calendar.date.contains(&position);
            let in_weekday = calendar.weekday.is_some_and(|(own, _)| own == position);
            self.dates.0 |= u32::from((in_date || in_weekday) && is_stored) << at;
            self.dates.1 |= u32::from(in_date && !is_stored) << at;
        }
        self.next += 1;
    }

    pub(crate) fn skip(&mut self) {
        let Some(field) = self.next_field() else { return };
        self.skipped |= field.idle.is_none();
        self.skipped_value |= field.idle.is_none() && field.writable && field.kind != Kind::Bool;
        self.advance(field, false);
    }

    fn store(
        &mut self,
        unchanged: impl FnOnce(&'static Field, Stored<'_>) -> bool,
        encode: impl FnOnce(&'static Field, &mut Self) -> Result<(), ErrorKind>,
    ) -> Result<()> {
        let field = self.next_field().ok_or(ErrorKind::WrongType)?;
        let is_stored = match self.writing {
            Writing::Changes if self.old.is_some_and(|old| unchanged(field, old)) => Ok(false),
            Writing::Changes if !field.writable => Err(ErrorKind::ReadOnly),
            Writing::All if !field.writable => Ok(false),
            _ => encode(field, self).map(|()| true),
        };
        self.advance(field, is_stored.map_err(|kind| Error::from(kind).in_field(field))?);
        Ok(())
    }

    pub(super) fn number(&mut self, value: Option<Number>) -> Result<()> {
        let unchanged = |field, old: Stored<'_>| match (old.number(field), value) {
            (Ok(Some(old)), Some(new)) => {
                old.equals(new) || (old.to_f64().is_nan() && new.to_f64().is_nan())
            }
            (old, new) => matches!((old, new), (Ok(None), None)),
        };
        self.store(unchanged, |field, writer| {
            let value = value.ok_or(ErrorKind::MeansUnavailable)?;
            let scale = match writer.old {
                None if field.scale.is_held() => return field.check(value, field.scale),
                None => field.scale,
                Some(old) => old.scale(field)?.ok_or(ErrorKind::InvalidScale)?,
            };
            if matches!(field.kind, Kind::Text(_)) {
                return Err(ErrorKind::WrongType);
            }
            field.encode(value, writer.words, writer.order, scale)?;
            let Some(old) = writer.old.filter(|old| !old.register.more.checks.is_empty()) else {
                return Ok(());
            };
            // Rounding must not carry a value past its limit.
            let rounded = field.value_of(field.raw(writer.words, writer.order), scale)?;
            old.check_limits(writer.next, rounded)
        })
    }

    pub(super) fn text(&mut self, text: &str) -> Result<()> {
        self.store(
            |field, old| field.decode_text(old.words).is_ok_and(|old| old.eq(text.chars())),
            |field, writer| field.encode_text(text, writer.words),
        )
    }
}
