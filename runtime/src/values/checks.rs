//! What a register asks of those that are read with it: conditions and limits.

use core::cmp::Ordering::{Greater, Less};

use super::describe::{Check, Condition, More};
use super::error::{ErrorKind, Range, Result};
use super::linked::{Checks, Linked};
use super::number::Number;
use super::stored::Stored;

impl More {
    /// Sets the `checks` field.
    #[must_use]
    pub const fn checks(mut self, checks: &'static [Check]) -> Self {
        let checking = Linked::when(!checks.is_empty(), &Checks { sound, required, limits });
        (self.checks, self.checking) = (checks, checking);
        self
    }
}

fn holds(stored: Stored<'_>, entry: u8, condition: &Condition) -> bool {
    condition.values.contain(stored.held(entry).ok().flatten())
}

fn sound(stored: Stored<'_>, own: bool) -> Result<(), ErrorKind> {
    stored.register.more.checks.iter().try_for_each(|check| match *check {
        Check::Valid(..) if !own => Ok(()),
        Check::Valid(entry, condition) | Check::Sound(entry, condition)
            if !holds(stored, entry, condition) =>
        {
            Err(ErrorKind::NoReading(condition.reason))
        }
        _ => Ok(()),
    })
}

fn required(stored: Stored<'_>) -> Result<(), ErrorKind> {
    stored.register.more.checks.iter().try_for_each(|check| match *check {
        Check::Required(entry, condition) if !holds(stored, entry, condition) => {
            Err(ErrorKind::NotAllowedNow(condition.reason))
        }
        _ => Ok(()),
    })
}

fn limits(stored: Stored<'_>, position: usize, value: Number) -> Result<(), ErrorKind> {
    for check in stored.register.more.checks {
        let (entry, beyond) = match *check {
            Check::Least(entry, field) if field == position => (entry, Less),
            Check::Most(entry, field) if field == position => (entry, Greater),
            _ => continue,
        };
        let limit = stored.held(entry).ok().flatten().filter(|limit| !limit.to_f64().is_nan());
        let (limit, (source, _)) = limit
            .zip(stored.need(entry))
            .ok_or(ErrorKind::NotAllowedNow("the register that holds its limit has no value"))?;
        let holder = source.fields.first();
        let binds = holder
            .is_none_or(|own| own.idle.is_none() || own.idle != own.nearest_raw(limit, own.scale));
        if binds && value.compare_as_stored(limit) == Some(beyond) {
            return Err(ErrorKind::OutOfRange(Range::held(
                source,
                limit,
                beyond == Greater,
                value.to_f64(),
            )));
        }
    }
    Ok(())
}
