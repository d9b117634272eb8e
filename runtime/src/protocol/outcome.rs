//! What follows from an exchange: a result, a retry, a rest, or a new connection.

use core::ops::ControlFlow::{self, Break, Continue};

use super::bytes::Frame;
use super::connection::Medium;
use super::failure::{Cause, Failure};
use super::job::{Job, Purpose};
use super::ledger::NO_JOB;
use super::machine::{Exchange, Machine};
use super::pdu;
use super::time::Time;
use super::units::Role;
use crate::values::error::Clue;
use crate::values::{BadReply, Error, Exception, Tolerance};

/// A socket that stays open through this many failures is taken for dead.
const FAILURES_BEFORE_RECONNECT: u8 = 3;

/// How many answered probes one job may use without getting in step.
const MAX_PROBES: u8 = 64;

type Next = ControlFlow<Result<(), Failure>>;

impl Machine {
    /// Ends the exchange, and starts the rests that follow it.
    pub(super) fn close_exchange(&mut self, now: Time) -> Option<Exchange> {
        let exchange = self.exchange.take()?;
        let ended = match exchange.holding {
            true => self.last_heard_at(),
            false => now.min(exchange.deadline.max(self.last_heard_at())),
        };
        let everyone = exchange.expected.purpose == Purpose::Broadcast;
        for unit in
            self.units.iter_mut().filter(|unit| everyone || unit.id == exchange.expected.unit)
        {
            unit.rested_at = ended + self.settings.pace.unwrap_or(unit.pace);
        }
        let cause = match &exchange.verdict {
            Some(Ok(())) => None,
            Some(Err(failure)) => Some(&failure.cause),
            None => Some(&Cause::Timeout),
        };
        self.counters.timeouts += u64::from(matches!(cause, Some(Cause::Timeout)));
        let damaged = exchange.damaged || matches!(cause, Some(Cause::BadReply(_)));
        self.counters.bad_frames += u64::from(damaged);
        let failures = &mut self.connection.failures_in_a_row;
        *failures = if cause.is_some() { failures.saturating_add(1) } else { 0 };
        if *failures >= FAILURES_BEFORE_RECONNECT && self.connection.medium != Medium::Line {
            log::debug!("no reply {FAILURES_BEFORE_RECONNECT} times in a row; reconnecting");
            self.link_lost(None);
        }
        if cause.is_some() && !self.nature.is_modbus {
            // Nothing in such a reply says what it answers, so only time can clear the way.
            self.reserved_until = ended + self.settings.long_silence();
        }
        Some(exchange)
    }

    /// Says what the finished exchange means for its job. On success, `reply` holds the PDU.
    pub(crate) fn finish(&mut self, job: &mut Job<'_>, now: Time, reply: &mut Frame) -> Next {
        let Some(mut exchange) = self.close_exchange(now) else {
            return self.failed(job, Cause::Timeout.into(), now);
        };
        let verdict = exchange.verdict.take().unwrap_or(Err(Cause::Timeout.into()));
        if job.purpose == Purpose::Broadcast {
            return Break(verdict.map_err(Failure::in_doubt));
        }
        if exchange.crossed_hang_up && !exchange.expected.purpose.writes() {
            // It costs no retry. Ids sort out its reply, should it have been heard after all.
            if let Some(unit) = self.units.get_mut(job.unit).filter(|_| self.nature.is_numbered) {
                unit.ledger.take_back(exchange.expected.shape);
            }
            return self.went_on(job);
        }
        if exchange.job == NO_JOB {
            return self.after_probe(job, &exchange, verdict, now);
        }
        let Err(failure) = verdict.and_then(|()| self.check_reply(job)) else {
            if !job.purpose.writes() && !exchange.expected.shape.mirrors() {
                self.echoes = Some(false);
            }
            self.heard_from(job.unit);
            reply.set(&self.reply);
            return Break(Ok(()));
        };
        let refused = matches!(failure.cause, Cause::Exception(_)) && !failure.is_silence();
        if refused {
            self.heard_from(job.unit);
        }
        match failure.cause {
            Cause::Exception(Exception::DEVICE_BUSY) => self.busy(job, failure, now),
            Cause::Exception(Exception::DEVICE_FAILURE | Exception::ACKNOWLEDGE)
                if job.purpose.writes() =>
            {
                Break(Err(failure.in_doubt()))
            }
            _ if refused => Break(Err(failure)),
            _ if job.purpose.writes() => Break(Err(failure.in_doubt())),
            _ => self.failed(job, failure, now),
        }
    }

    fn check_reply(&mut self, job: &Job<'_>) -> Result<(), Failure> {
        if !self.nature.is_modbus {
            return Ok(());
        }
        let (fault, clue) = match (pdu::flaw_in(job.request, &self.reply), &*self.reply) {
            (None, &[pdu::EXCEPTION_FLAG..=0xFF, code]) => {
                return Err(Cause::Exception(Exception::new(code)).into());
            }
            (None, _) => return Ok(()),
            (Some(Clue::Echo(..)), _) if !job.purpose.writes() => (BadReply::Mismatch, Clue::None),
            (Some(Clue::Echo(..)), _) if self.tolerates(job.unit, Tolerance::ChangedEcho) => {
                return Ok(());
            }
            (Some(clue @ (Clue::Function(..) | Clue::Address(..) | Clue::Echo(..))), _) => {
                (BadReply::Mismatch, clue)
            }
            (Some(clue), _) => (BadReply::Length, clue),
        };
        self.counters.bad_frames += 1;
        Err(self.failure(Cause::BadReply(fault), clue, self.reply_seen))
    }

    fn after_probe(
        &mut self,
        job: &mut Job<'_>,
        probe: &Exchange,
        verdict: Result<(), Failure>,
        now: Time,
    ) -> Next {
        let verdict = verdict.and_then(|()| match *self.reply {
            [_, code] if pdu::is_from_gateway(&self.reply) => {
                Err(Cause::Exception(Exception::new(code)).into())
            }
            _ => Ok(()),
        });
        // Some devices close the socket on a function that they lack.
        let is_ignored =
            |failure: &Failure| failure.is_silence() || matches!(failure.cause, Cause::Link(_));
        let (silence, shape) = (self.settings.long_silence(), probe.expected.shape);
        let fits = self.reply.first_chunk().is_some_and(|&start| shape.fits(start));
        let Some(unit) = self.units.get_mut(job.unit) else { return Continue(()) };
        match (verdict, probe.role) {
            (Ok(()), _) if !fits => {
                let clue = shape.misfit(&self.reply).unwrap_or(Clue::None);
                let failure =
                    self.failure(Cause::BadReply(BadReply::Length), clue, self.reply_seen);
                return self.failed(job, failure, now);
            }
            (Ok(()), Role::SignOfLife) => unit.next_resort = Role::LastResort,
            (Ok(()), _) => unit.answers_loop_back |= shape.function == pdu::DIAGNOSTICS,
            (Err(failure), Role::FirstLoopBack) if is_ignored(&failure) => {
                unit.next_resort = Role::SignOfLife
            }
            (Err(failure), Role::LastResort) if is_ignored(&failure) => {
                unit.next_resort = Role::SignOfLife;
                log::debug!("unit {} answers no probe; waiting out its late replies", unit.id);
                unit.rested_at = unit.rested_at.max(now + silence);
                unit.ledger.forget();
            }
            (Err(failure), _) => return self.failed(job, failure, now),
        }
        self.went_on(job)
    }

    /// An exchange was no attempt at the job itself.
    fn went_on(&self, job: &mut Job<'_>) -> Next {
        job.probes_answered += 1;
        match job.probes_answered > MAX_PROBES {
            true => Break(Err(Cause::OutOfStep.into())),
            false => Continue(()),
        }
    }

    /// The refusal says that nothing was done, so even a write may go again, after a pause.
    fn busy(&mut self, job: &mut Job<'_>, failure: Failure, now: Time) -> Next {
        let pause = self.settings.timeout / 4 * (1 << job.failures.min(2));
        let next = self.failed(job, failure, now);
        if let Some(unit) = self.units.get_mut(job.unit).filter(|_| next.is_continue()) {
            unit.rested_at = unit.rested_at.max(now + pause.max(job.pause));
        }
        next
    }

    /// An attempt failed, and sending again can do no harm.
    fn failed(&mut self, job: &mut Job<'_>, failure: Failure, now: Time) -> Next {
        let shared = self.units.iter().len() > 1;
        let unit = self.units.get_mut(job.unit).filter(|_| shared && failure.is_silence());
        let presumed_dead = !job.urgent && unit.as_ref().is_some_and(|unit| unit.silent_for > 0);
        let hopeless =
            presumed_dead || matches!(failure.cause, Cause::UnexpectedEcho | Cause::SharedLine);
        if !hopeless && job.failures < self.settings.retries {
            log::debug!("unit {}: {}; trying again", job.unit, Error::from(failure));
            job.failures += 1;
            self.counters.retries += 1;
            return Continue(());
        }
        if let Some(unit) = unit {
            unit.silent_for = unit.silent_for.saturating_add(1);
            unit.left_alone_until = now + self.settings.timeout * (1 << unit.silent_for.min(4));
        }
        Break(Err(failure))
    }

    fn heard_from(&mut self, unit: u8) {
        if let Some(unit) = self.units.get_mut(unit) {
            unit.silent_for = 0;
            unit.left_alone_until = Time::ZERO;
        }
    }
}
