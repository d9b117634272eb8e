//! Decides which of a shared bus's callers goes next.

use std::vec::Vec;

use super::port::Wish;
use crate::protocol::{Machine, Time};

/// After this many urgent turns in a row, the longest waiter goes, so that polls never starve.
const MAX_URGENT_RUN: u8 = 8;

/// Units that are polled alike would reach their brief requests together, and then all rest with
/// the line idle. So a brief request goes ahead of long ones, but only this often for each.
const MAX_OVERTAKEN: u8 = 2;

struct Waiter {
    ticket: u64,
    wish: Wish,
    granted: bool,
    overtaken: u8,
}

/// All that the callers of one bus share.
pub(super) struct Shared {
    pub machine: Machine,
    /// In the order of arrival.
    waiters: Vec<Waiter>,
    tickets: u64,
    urgent_run: u8,
}

pub(super) enum Answer {
    Granted,
    /// Ask again when somebody leaves, or at this instant.
    Wait(Option<Time>),
}

impl Shared {
    pub fn new(machine: Machine) -> Self {
        Self { machine, waiters: Vec::with_capacity(4), tickets: 0, urgent_run: 0 }
    }

    pub fn enqueue(&mut self, wish: Wish) -> u64 {
        self.tickets += 1;
        self.waiters.push(Waiter { ticket: self.tickets, wish, granted: false, overtaken: 0 });
        self.tickets
    }

    /// Returns whether anybody needs waking.
    pub fn leave(&mut self, ticket: u64) -> bool {
        self.waiters.retain(|waiter| waiter.ticket != ticket);
        self.waiters.iter().any(|waiter| !waiter.granted)
    }

    pub fn ask(&mut self, ticket: u64, now: impl Fn() -> Time) -> Answer {
        let Some(place) = self.waiters.iter().position(|waiter| waiter.ticket == ticket) else {
            return Answer::Granted;
        };
        match self.waiters[place].wish {
            Wish::Writes { unit } => {
                let blocks = |earlier: &Waiter| match earlier.wish {
                    Wish::Writes { unit: other } => {
                        unit.is_none() || other.is_none() || unit == other
                    }
                    Wish::Turn { .. } => false,
                };
                if self.waiters[..place].iter().any(blocks) {
                    return Answer::Wait(None);
                }
            }
            Wish::Turn { unit, urgent, .. } => {
                let rested_at = self.machine.rested_at(unit);
                let past = self.machine.last_heard_at();
                let now = if self.waiters.len() == 1 && rested_at <= past { past } else { now() };
                if now < rested_at {
                    return Answer::Wait(Some(rested_at));
                }
                if self.next_turn(now) != Some(ticket) {
                    return Answer::Wait(None);
                }
                let is_ready = |waiter: &Waiter| matches!(waiter.wish, Wish::Turn { unit, .. } if self.machine.rested_at(unit) <= now);
                for earlier in &mut self.waiters[..place] {
                    earlier.overtaken = earlier.overtaken.saturating_add(is_ready(earlier).into());
                }
                self.urgent_run =
                    if urgent { (self.urgent_run + 1) % (MAX_URGENT_RUN + 1) } else { 0 };
            }
        }
        self.waiters[place].granted = true;
        Answer::Granted
    }

    /// Among those whose unit has rested: the first urgent one, or a brief one, or else the first.
    fn next_turn(&self, now: Time) -> Option<u64> {
        let is_turn = |waiter: &&Waiter| matches!(waiter.wish, Wish::Turn { .. });
        if self.waiters.iter().filter(is_turn).any(|waiter| waiter.granted) {
            return None;
        }
        let mut best: Option<(&Waiter, u8)> = None;
        for waiter in &self.waiters {
            let Wish::Turn { unit, urgent, brief } = waiter.wish else { continue };
            let is_urgent = urgent && self.urgent_run < MAX_URGENT_RUN;
            let rank =
                if is_urgent { 2 } else { u8::from(brief || waiter.overtaken >= MAX_OVERTAKEN) };
            if best.is_none_or(|(_, best)| rank > best) && self.machine.rested_at(unit) <= now {
                best = Some((waiter, rank));
            }
            // A broadcast needs every unit rested at once, which later polls would never allow.
            if unit.is_none() {
                break;
            }
        }
        best.map(|(waiter, _)| waiter.ticket)
    }
}

/// Nothing here panics while locked, and a user's link that does leaves the state whole.
pub(super) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
