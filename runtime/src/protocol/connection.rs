//! The life of a link: its loss, its reopening, and a peer that hangs up after each reply.

use super::time::Time;
use crate::values::LinkError;

const FIRST_REOPEN_DELAY: Time = Time::from_millis(50);

/// How long after its reply a peer that hangs up is given to do so.
const LINGER: Time = Time::from_millis(250);

/// What carries the frames.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Medium {
    /// A serial port, or a link of the user's own.
    Line,
    Stream,
    Datagrams,
}

#[derive(Clone, Copy, PartialEq)]
enum Habit {
    Unknown,
    HangsUp,
    StaysOpen,
}

struct Outage {
    error: Option<LinkError>,
    retry_at: Time,
    failed_attempts: u32,
}

pub(super) struct Connection {
    pub medium: Medium,
    /// Since when it has been listened to. What was on the line before that is not known.
    pub opened_at: Option<Time>,
    pub failures_in_a_row: u8,
    /// Since it was opened.
    replies: u8,
    habit: Habit,
    outage: Option<Outage>,
}

impl Connection {
    pub const fn new(medium: Medium) -> Self {
        Self {
            medium,
            opened_at: None,
            failures_in_a_row: 0,
            replies: 0,
            habit: Habit::Unknown,
            outage: None,
        }
    }

    pub fn note_reply(&mut self) {
        self.replies = self.replies.saturating_add(1);
        if self.replies == 2 {
            self.habit = Habit::StaysOpen;
        }
    }

    /// Whether the peer may be about to hang up.
    pub fn is_in_doubt(&self) -> bool {
        self.replies == 1 && self.habit != Habit::StaysOpen
    }

    /// How long after the last reply to listen for a hang-up. A request that crosses one is lost,
    /// and a write could not then be sent again.
    pub fn linger(&self, writes: bool) -> Time {
        let is_likely = self.habit == Habit::HangsUp || (writes && self.medium == Medium::Stream);
        if self.is_in_doubt() && is_likely { LINGER } else { Time::ZERO }
    }

    /// It must be opened again before the next request. Says whether the peer hung up after a reply.
    pub fn lose(&mut self, error: Option<LinkError>) -> bool {
        let hung_up = error.is_some() && self.replies == 1;
        if hung_up {
            self.habit = Habit::HangsUp;
        }
        (self.replies, self.failures_in_a_row) = (0, 0);
        self.outage = Some(Outage { error, retry_at: Time::ZERO, failed_attempts: 0 });
        hung_up
    }

    /// Whether to reopen the link now. Between attempts, the last one's error stands.
    pub fn must_reopen(&self, writes: bool, now: Time) -> Result<bool, LinkError> {
        match &self.outage {
            Some(Outage { error: Some(error), retry_at, .. }) if now < *retry_at => {
                Err(error.clone())
            }
            Some(_) => Ok(true),
            None => Ok(writes && self.habit == Habit::HangsUp && self.replies == 1),
        }
    }

    pub fn reopened(&mut self, outcome: &Result<(), LinkError>, now: Time) {
        let failed_attempts = self.outage.take().map_or(0, |outage| outage.failed_attempts);
        (self.replies, self.opened_at) = (0, Some(now));
        self.outage = outcome.as_ref().err().map(|error| Outage {
            error: Some(error.clone()),
            retry_at: now + FIRST_REOPEN_DELAY * (1 << failed_attempts.min(5)),
            failed_attempts: failed_attempts.saturating_add(1),
        });
    }
}
