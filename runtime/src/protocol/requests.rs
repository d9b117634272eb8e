//! When a request may go, and what goes.

use super::bytes::{MAX_FRAME, Wire};
use super::failure::{Cause, Failure};
use super::framing::{Envelope, Expected};
use super::job::{Job, Purpose};
use super::ledger::NO_JOB;
use super::machine::{Exchange, Machine};
use super::pdu::{self, Shape};
use super::resync::probe_before;
use super::time::Time;
use super::units::Role;
use crate::values::error::Clue;
use crate::values::{ErrorKind, LinkError};

/// The time that units get to act on a broadcast: the top of the specification's usual range.
const TURNAROUND: Time = Time::from_millis(200);

impl Machine {
    /// Takes on a job, unless it can be refused without touching the line.
    pub(crate) fn admit(
        &mut self,
        job: &mut Job<'_>,
        now: impl Fn() -> Time,
    ) -> Result<(), ErrorKind> {
        self.jobs += 1;
        job.id = self.jobs;
        // A write may change anything.
        if job.purpose.writes() {
            self.trust.forget((job.purpose != Purpose::Broadcast).then_some(job.unit), None);
        }
        let has_broadcasts = self.nature.is_modbus && !self.nature.is_numbered;
        let refusal = match (job.purpose, has_broadcasts, job.unit) {
            (Purpose::Broadcast, true, _) => return Ok(()),
            (Purpose::Broadcast, ..) => "only Modbus RTU and Modbus ASCII have broadcasts",
            (_, true, 0) => "unit 0 is the broadcast address, from which no reply comes",
            _ => match self.units.get_or_add(job.unit) {
                None => "without an allocator, a bus serves at most 8 units",
                Some(unit)
                    if !job.urgent && unit.silent_for > 0 && now() < unit.left_alone_until =>
                {
                    return Err(ErrorKind::BackedOff);
                }
                // The echo of such a write would pass for its confirmation.
                _ if self.echoes == Some(true) && job.purpose.writes() => {
                    return Err(ErrorKind::UnexpectedEcho);
                }
                _ => return Ok(()),
            },
        };
        Err(ErrorKind::InvalidRequest(refusal))
    }

    /// When the job may send, if nothing more is heard.
    pub(crate) fn clear_at(&mut self, job: &Job<'_>, now: Time) -> Time {
        // An exchange is left over when its future was dropped; its reply still needs the line.
        if self.exchange.is_some() {
            if let Some(until) = self.listen_until(now) {
                return until;
            }
            self.close_exchange(now);
        }
        let linger = self.connection.linger(job.purpose.writes()).min(self.settings.timeout);
        let silence = self.silence_after_bytes().max(linger);
        let silent_at = self.heard_at.map_or(Time::ZERO, |at| at + silence);
        let unit = (job.purpose != Purpose::Broadcast).then_some(job.unit);
        let idle_at = *self.connection.opened_at.get_or_insert(now) + self.silence_after_opening();
        silent_at.max(idle_at).max(self.reserved_until).max(self.rested_at(unit))
    }

    pub(crate) fn must_reopen(&self, job: &Job<'_>, now: Time) -> Result<bool, LinkError> {
        self.connection.must_reopen(job.purpose.writes(), now)
    }

    /// Whether to look for stray bytes, or a closed socket, before sending. A numbered read that
    /// follows close on a reply can do without: ids sort out strays, and it may be retried.
    pub(crate) fn wants_drain(&self, job: &Job<'_>, now: Time) -> bool {
        let just_heard = now < self.last_heard_at() + Time::from_millis(2);
        !self.nature.is_numbered
            || job.purpose.writes()
            || !just_heard
            || self.connection.is_in_doubt()
    }

    /// Begins an exchange, and leaves in `frame` what to send: the job's own request, or a probe.
    pub(crate) fn start(
        &mut self,
        job: &Job<'_>,
        now: Time,
        frame: &mut Wire,
    ) -> Result<(), Failure> {
        let tracked = self.nature.is_modbus && job.purpose != Purpose::Broadcast;
        let unit = self.units.get_mut(job.unit).filter(|_| tracked);
        if let Some(proof) = unit.as_ref().and_then(|unit| unit.sharing.objection(now)) {
            return Err(self.failure(Cause::SharedLine, Clue::Unasked, proof));
        }
        let mut probe = None;
        let role = unit.as_deref().and_then(|unit| probe_before(job, unit, &mut probe));
        let (request, owner, purpose) = match &probe {
            Some(probe) => (&**probe, NO_JOB, Purpose::Read),
            None => (job.request, job.id, job.purpose),
        };
        let shape = Shape::of_request(request);
        if let Some(unit) = unit {
            unit.ledger.note_sent(shape, owner);
        }
        self.framer.number(&mut self.ids, now);
        if !self.nature.is_numbered {
            self.received.clear();
        }
        let envelope = self.envelope(job.unit, self.ids.current);
        self.framer.wrap(envelope, request, &mut self.sent);
        let reply_bytes = match purpose == Purpose::ReadText || pdu::has_open_length(shape.function)
        {
            true => MAX_FRAME,
            false => usize::from(shape.byte_count) + 16,
        };
        let both_ways = self.sent.len() + reply_bytes * usize::from(self.nature.spelling);
        let wait = match purpose {
            Purpose::Broadcast => self.settings.wire_time(self.sent.len()) + TURNAROUND,
            _ => self.settings.wire_time(both_ways) + self.settings.timeout,
        };
        self.counters.requests += 1;
        self.counters.probes += u64::from(role.is_some());
        self.trace('>', &self.sent);
        self.exchange = Some(Exchange {
            expected: Expected { unit: job.unit, shape, purpose, echo_due: self.settings.echo },
            job: owner,
            role: role.unwrap_or(Role::Plain),
            sent_at: now,
            deadline: now + wait,
            suspect: None,
            damaged: false,
            holding: false,
            crossed_hang_up: false,
            verdict: None,
        });
        frame.set(&self.sent);
        Ok(())
    }

    /// The frame has left. The device's time counts from here, however long the process stood still.
    pub(crate) fn sent(&mut self, now: Time) {
        if let Some(exchange) = self.open_exchange() {
            exchange.deadline = exchange.deadline + (now - exchange.sent_at);
            exchange.sent_at = now;
        }
    }

    fn envelope(&self, unit: u8, id: u16) -> Envelope {
        Envelope { unit, id, terminator: self.settings.terminator }
    }

    /// The frame for a request that is only shown.
    #[cfg(feature = "alloc")]
    pub(crate) fn wrap(&self, unit: u8, request: &[u8], id: u16) -> Wire {
        let mut wire = Wire::new();
        self.framer.wrap(self.envelope(unit, id), request, &mut wire);
        wire
    }
}
