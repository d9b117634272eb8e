//! Time as one integer. Sums and comparisons of `Duration`s take several times the code.

use core::cell::Cell;
use core::fmt;
use core::ops::{Add, Div, Mul, Sub};
use core::time::Duration;

const SECOND: u64 = 1_000_000_000;

/// An instant on a bus's clock, or a length of time. Its arithmetic stops at zero and at 584 years.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(u64);

impl Time {
    pub(crate) const ZERO: Self = Self(0);

    pub(crate) const fn from_nanos(nanos: u64) -> Self {
        Self(nanos)
    }

    pub(crate) const fn from_millis(millis: u64) -> Self {
        Self(millis * 1_000_000)
    }

    pub(crate) const fn as_nanos(self) -> u64 {
        self.0
    }
}

/// Brings the readings of a user's clock within range, wherever it starts.
#[derive(Default)]
pub(crate) struct Origin(Cell<Option<u64>>);

impl Origin {
    pub fn until(&self, now: Duration) -> Time {
        // Only whole spans of 136 years are taken off, since the first ids are drawn from the rest.
        let seconds = self.0.get().unwrap_or(now.as_secs() >> 32 << 32);
        self.0.set(Some(seconds));
        now.saturating_sub(Duration::from_secs(seconds)).into()
    }
}

impl From<Duration> for Time {
    #[inline]
    fn from(duration: Duration) -> Self {
        Self(duration.as_nanos().try_into().unwrap_or(u64::MAX))
    }
}

impl From<Time> for Duration {
    #[inline]
    fn from(time: Time) -> Self {
        Self::new(time.0 / SECOND, (time.0 % SECOND) as u32)
    }
}

impl<T: Into<Self>> Add<T> for Time {
    type Output = Self;

    #[inline]
    fn add(self, other: T) -> Self {
        Self(self.0.saturating_add(other.into().0))
    }
}

impl Sub for Time {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Time {
    type Output = Self;

    #[inline]
    fn mul(self, times: u64) -> Self {
        Self(self.0.saturating_mul(times))
    }
}

impl Div<u64> for Time {
    type Output = Self;

    #[inline]
    fn div(self, parts: u64) -> Self {
        Self(self.0 / parts)
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Duration::from(*self).fmt(f)
    }
}
