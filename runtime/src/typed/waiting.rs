//! Polls until something has held for a while, on the bus's clock.

use core::time::Duration;

use super::source::Source;
use crate::bus::Port;
use crate::protocol::Time;
use crate::values::{Error, ErrorKind, Result};

/// Longer times are cut to this, so that their sums stay within the range of a [`Time`].
const CENTURY: Duration = Duration::from_secs(100 * 365 * 86_400);

/// How to wait for a value.
///
/// ```
/// use std::time::Duration;
///
/// let ten_minutes = regbook::Wait::new().held_for(Duration::from_secs(600));
/// # let _ = ten_minutes;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Wait {
    every: Duration,
    held_for: Duration,
    give_up: Duration,
}

impl Wait {
    /// Polls every second, until the first poll that passes, and never gives up.
    pub const fn new() -> Self {
        Self { every: Duration::from_secs(1), held_for: Duration::ZERO, give_up: CENTURY }
    }

    /// The time from the start of one poll to the start of the next.
    pub fn every(self, every: Duration) -> Self {
        Self { every: every.clamp(Duration::from_millis(1), CENTURY), ..self }
    }

    /// How long every poll must pass. One that fails, or gives no value, starts this time again.
    pub fn held_for(self, held_for: Duration) -> Self {
        Self { held_for, ..self }
    }

    /// When to end with [`ErrorKind::GaveUp`].
    pub fn give_up(self, give_up: Duration) -> Self {
        Self { give_up: give_up.min(CENTURY), ..self }
    }
}

impl Default for Wait {
    fn default() -> Self {
        Self::new()
    }
}

/// One wait that is under way.
#[derive(Debug)]
pub struct Waiter<S> {
    source: S,
    wait: Wait,
    due: Time,
    deadline: Time,
    passing_since: Option<Time>,
}

impl<S: Source<Target: Port>> Waiter<S> {
    pub(crate) fn new(source: S, wait: Wait) -> Self {
        let now = source.target().now();
        Self { source, wait, due: now, deadline: now + wait.give_up, passing_since: None }
    }

    pub(crate) async fn step(&mut self, passes: bool) -> Result<bool> {
        let (port, Wait { every, held_for, .. }) = (self.source.target(), self.wait);
        let now = port.now();
        self.passing_since = passes.then(|| self.passing_since.unwrap_or(now));
        if self.passing_since.is_some_and(|since| now - since >= held_for.into()) {
            return Ok(true);
        }
        if now >= self.deadline {
            return Err(ErrorKind::GaveUp.into());
        }
        self.due = (self.due + every).max(now);
        port.sleep_until(self.due.min(self.deadline)).await;
        Ok(false)
    }

    /// Takes a poll's outcome, and gives its value once the wait is over.
    pub(crate) async fn take<T>(
        &mut self,
        polled: Result<T>,
        test: &mut impl FnMut(&T) -> bool,
    ) -> Result<Option<T>> {
        if let Err(error) = &polled {
            if is_hopeless(error) {
                return Err(error.clone());
            }
        }
        let passing = polled.ok().filter(test);
        self.step(passing.is_some()).await.map(|is_over| passing.filter(|_| is_over))
    }
}

/// Whether no later poll can go better.
fn is_hopeless(error: &Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::InvalidRequest(_) | ErrorKind::WriteOnly | ErrorKind::WrongType
    )
}

operations! {
    impl[] Waiter[] via self.source;

    /// Takes whether a poll has passed. It says that the wait is over, or else sleeps until the next.
    #[cfg(feature = "alloc")]
    pub fn after[](&mut self, passes: bool) -> Result<bool> = |_port| self.step(passes);
}
