//! The state of one link.

use super::bytes::{Bytes, Frame, MAX_WIRE, Shown, Wire};
use super::connection::{Connection, Medium};
use super::failure::{Cause, Failure};
use super::framing::{Expected, Framer, Nature};
use super::ids::Ids;
use super::ledger::NO_JOB;
use super::settings::Settings;
use super::time::Time;
use super::trust::Trust;
use super::units::{Role, UnitState, Units};
use crate::planning::Costs;
use crate::values::describe::Device;
use crate::values::error::{Clue, Evidence, Excerpt, Route};
use crate::values::{LinkError, Tolerance};

/// What a bus has done since it was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Frames sent, retries and probes included.
    pub requests: u64,
    /// Attempts made after a failed one.
    pub retries: u64,
    /// Requests that got no valid reply in time.
    pub timeouts: u64,
    /// Exchanges that brought noise or a damaged reply.
    pub bad_frames: u64,
    /// Replies that came after their request was given up, and were dropped.
    pub late_replies: u64,
    /// Replies to requests that this bus did not send, which show that the link is shared.
    pub foreign_replies: u64,
    /// Harmless requests sent to get a unit back in step.
    pub probes: u64,
    /// Times that the port or socket was opened again.
    pub reconnects: u64,
}

/// One frame that was sent, and what has come of it.
pub(super) struct Exchange {
    pub expected: Expected,
    pub job: u64,
    pub role: Role,
    pub sent_at: Time,
    pub deadline: Time,
    /// The best explanation so far, should no valid reply come.
    pub suspect: Option<Failure>,
    pub damaged: bool,
    /// [`Machine::reply`] holds a reply, which stands unless another follows before the deadline.
    pub holding: bool,
    /// The peer hung up on its last reply, and never heard this request.
    pub crossed_hang_up: bool,
    /// `Ok` once [`Machine::reply`] holds the reply.
    pub verdict: Option<Result<(), Failure>>,
}

/// The protocol state of one link.
pub struct Machine {
    pub(crate) framer: &'static dyn Framer,
    pub(crate) nature: Nature,
    pub(crate) trust: Trust,
    pub(crate) settings: Settings,
    pub(crate) counters: Counters,
    pub(super) connection: Connection,
    pub(super) units: Units,
    pub(super) exchange: Option<Exchange>,
    /// The frame of the last exchange.
    pub(super) sent: Wire,
    pub(super) received: Bytes<{ 2 * MAX_WIRE }>,
    /// The contents of the last reply that was taken, and how it came.
    pub(super) reply: Frame,
    pub(super) reply_seen: Excerpt,
    pub(super) heard_at: Option<Time>,
    /// No request may go before this, whoever it is for.
    pub(super) reserved_until: Time,
    /// Whether the adapter echoes unasked, once a read has shown it.
    pub(super) echoes: Option<bool>,
    pub(super) ids: Ids,
    pub(super) jobs: u64,
    quiet: Time,
    settle: Time,
}

impl Machine {
    pub(crate) fn new(framer: &'static dyn Framer, settings: Settings, medium: Medium) -> Self {
        Self {
            framer,
            trust: Trust::default(),
            nature: framer.nature(),
            settings,
            counters: Counters::default(),
            connection: Connection::new(medium),
            units: Units::new(),
            exchange: None,
            sent: Wire::new(),
            received: Bytes::new(),
            reply: Frame::new(),
            reply_seen: Excerpt::NONE,
            heard_at: None,
            reserved_until: Time::ZERO,
            echoes: None,
            ids: Ids::new(),
            jobs: NO_JOB,
            quiet: Time::ZERO,
            settle: Time::ZERO,
        }
    }

    /// Adopts the rules of a device's link.
    pub(crate) fn attach(&mut self, device: &'static Device, unit: u8) {
        self.quiet = self.quiet.max(device.quiet.into());
        self.settle = self.settle.max(device.settle.into());
        if let Some(unit) = self.units.get_or_add(unit) {
            unit.pace = unit.pace.max(device.pace.into());
            unit.probes = device.probes;
            unit.tolerated = device.tolerate.iter().fold(unit.tolerated, |all, &one| all.with(one));
        }
    }

    pub(super) fn tolerates(&self, unit: u8, tolerance: Tolerance) -> bool {
        self.settings.tolerated.has(tolerance)
            || self.units.get(unit).is_some_and(|unit| unit.tolerated.has(tolerance))
    }

    pub(super) fn silence_after_bytes(&self) -> Time {
        self.settings.quiet.unwrap_or(self.quiet).max(self.frame_gap())
    }

    pub(super) fn silence_after_opening(&self) -> Time {
        self.settings.settle.unwrap_or(self.settle).max(self.frame_gap())
    }

    fn frame_gap(&self) -> Time {
        if self.nature.is_numbered { Time::ZERO } else { self.settings.frame_gap() }
    }

    /// What a read of `device` costs on this link.
    pub(crate) fn costs(&self, device: &Device) -> Costs {
        let pace = self.settings.pace.unwrap_or(device.pace.into());
        let (rest, spelling) = (pace.max(self.silence_after_bytes()), self.nature.spelling.into());
        // A request and an empty reply are 13 bytes, and the device waits out a frame gap.
        let (overhead, per_byte) = match self.settings.serial {
            Some(_) => {
                let line = &self.settings;
                (line.wire_time(13 * spelling) + line.frame_gap(), line.wire_time(spelling))
            }
            None => (Time::from_millis(1), Time::from_nanos(80)),
        };
        Costs {
            per_request: (overhead + rest).as_nanos(),
            per_byte: per_byte.as_nanos(),
            framing: self.nature.framing,
            reads_spans: self.nature.is_modbus,
        }
    }

    /// The units that a request for `unit` reaches; `None` stands for a broadcast.
    fn latest(&self, unit: Option<u8>, of: fn(&UnitState) -> Time) -> Time {
        let reached = self.units.iter().filter(|state| unit.is_none_or(|id| id == state.id));
        reached.map(of).max().unwrap_or_default()
    }

    pub(crate) fn rested_at(&self, unit: Option<u8>) -> Time {
        self.latest(unit, |state| state.rested_at)
    }

    /// An instant that has passed, which saves reading the clock.
    pub(crate) fn last_heard_at(&self) -> Time {
        self.heard_at.unwrap_or_default()
    }

    pub(crate) fn writable_at(&self, unit: Option<u8>) -> Time {
        self.latest(unit, |state| state.writable_at)
    }

    pub(crate) fn hold_writes(&mut self, unit: u8, until: Time) {
        if let Some(unit) = self.units.get_or_add(unit) {
            unit.writable_at = until;
        }
    }

    pub(super) fn open_exchange(&mut self) -> Option<&mut Exchange> {
        self.exchange.as_mut().filter(|exchange| exchange.verdict.is_none())
    }

    pub(super) fn decide(&mut self, verdict: Result<(), Failure>) {
        if let Some(exchange) = self.open_exchange() {
            exchange.verdict = Some(verdict);
        }
    }

    #[cold]
    pub(super) fn failure(&self, cause: Cause, clue: Clue, received: Excerpt) -> Failure {
        let route = match self.connection.medium {
            _ if self.nature.is_numbered => Route::Network,
            Medium::Line => Route::SerialLine,
            _ => Route::SerialServer,
        };
        Failure { cause, evidence: Evidence { clue, received, route }, is_in_doubt: false }
    }

    /// The link must be opened again before the next request.
    pub(crate) fn link_lost(&mut self, error: Option<LinkError>) {
        let hung_up = self.connection.lose(error.clone());
        let nothing_came = self.received.is_empty();
        self.received.clear();
        let Some(error) = error else { return };
        log::debug!("link lost: {error}");
        if let Some(exchange) = self.open_exchange() {
            exchange.crossed_hang_up = hung_up && nothing_came && !exchange.holding;
            exchange.verdict =
                Some(if exchange.holding { Ok(()) } else { Err(Cause::Link(error).into()) });
        }
    }

    pub(crate) fn reopened(&mut self, outcome: &Result<(), LinkError>, now: Time) {
        self.counters.reconnects += u64::from(outcome.is_ok() && self.counters.requests > 0);
        self.received.clear();
        self.connection.reopened(outcome, now);
    }

    pub(super) fn trace(&self, direction: char, bytes: &[u8]) {
        let as_text = self.nature.is_text;
        log::trace!(target: "regbook::frames", "{direction}{}", Shown { bytes, as_text });
    }
}
