//! Dates, as counts of seconds and in the fields of a record.

use crate::values::date_time::DateTime;
use crate::values::describe::{Calendar, Field, Order};
use crate::values::error::{Error, ErrorKind, Result};
use crate::values::linked::{IsDate, Linked};
use crate::values::number::Number;

impl Field {
    /// Sets the `epoch` field.
    #[must_use]
    pub const fn epoch(mut self, epoch: Option<i64>) -> Self {
        const IS_DATE: IsDate = |epoch, seconds| DateTime::after(epoch, seconds).is_some();
        (self.epoch, self.dating) = (epoch, Linked::when(epoch.is_some(), &IS_DATE));
        self
    }
}

impl Calendar {
    /// The date and time, from the value of the field at each position.
    pub fn read(&self, value: impl Fn(usize) -> Option<Number>) -> Result<DateTime> {
        let part = |at: u16| value(at.into()).and_then(Number::to_integer).unwrap_or(-1);
        let ([year, month, day], [hour, minute, second]) =
            (self.date.map(part), self.time.map(|at| at.map_or(0, part)));
        DateTime::from_parts([year, month, day, hour, minute, second])
    }

    /// Each field's position, and its value at `moment`. The weekday comes last.
    pub fn spread(&self, moment: DateTime) -> impl Iterator<Item = (usize, Number)> + use<> {
        let weekday = self
            .weekday
            .map(|(at, numbers)| (Some(at), numbers[usize::from(moment.weekday())].into()));
        let parts =
            self.date.map(Some).into_iter().chain(self.time).zip(moment.parts()).chain(weekday);
        parts.filter_map(|(at, part)| Some((at?.into(), Number::Integer(part))))
    }

    pub(crate) fn in_words(
        &self,
        fields: &'static [Field],
        words: &[u16],
        order: Order,
    ) -> Result<DateTime> {
        let value = |at: usize| {
            fields.get(at).and_then(|field| field.decode(words, order, field.scale).ok()?)
        };
        self.read(value)
    }

    /// Refuses a date that does not exist, and fills in its weekday.
    pub(crate) fn complete(
        &self,
        fields: &'static [Field],
        words: &mut [u16],
        order: Order,
    ) -> Result<()> {
        let moment = self.in_words(fields, words, order)?;
        let Some((at, weekday)) = self.weekday.and(self.spread(moment).last()) else {
            return Ok(());
        };
        let field = fields.get(at).ok_or(ErrorKind::WrongType)?;
        if field.writable {
            field
                .encode(weekday, words, order, field.scale)
                .map_err(|kind| Error::from(kind).in_field(field))?;
        }
        Ok(())
    }
}
