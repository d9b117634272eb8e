//! Carries one job through the state machine, on any bus.

use core::ops::ControlFlow::Break;

use super::port::{Claim, Port, Wish};
use crate::protocol::{Cause, Failure, Frame, Job, Purpose, Time, Wire};
use crate::values::{Error, LinkError, Result};

/// How often to look, once the time is up, for what came while the process stood still.
const LAST_LOOKS: u8 = 4;

/// Sends the job's request, and leaves the reply's PDU in `reply`.
pub(crate) async fn transact<P: Port>(port: &P, mut job: Job<'_>, reply: &mut Frame) -> Result<()> {
    port.with_machine(|machine| machine.admit(&mut job, || port.now()))?;
    attempt(port, &mut job, reply).await.map_err(Error::from)
}

/// Goes through exchanges until the job has its outcome.
async fn attempt<P: Port>(port: &P, job: &mut Job<'_>, reply: &mut Frame) -> Result<(), Failure> {
    let unit = (job.purpose != Purpose::Broadcast).then_some(job.unit);
    let mut buffer = Wire::new();
    loop {
        // The turn is given up between attempts, so that other units are served meanwhile.
        let _turn =
            Claim::wait_for(port, Wish::Turn { unit, urgent: job.urgent, brief: job.is_brief() })
                .await;
        let now = clear_the_line(port, job, buffer.room()).await?;
        port.with_machine(|machine| machine.start(job, now, &mut buffer))?;
        let mut sending = Sending { port, finished: false };
        let sent = port.send(&buffer).await;
        sending.finished = true;
        if let Err(error) = sent {
            lose_link(port, error);
        }
        let now = listen(port, buffer.room()).await;
        if let Break(outcome) = port.with_machine(|machine| machine.finish(job, now, reply)) {
            return outcome;
        }
    }
}

/// Receives until the exchange has its outcome, and returns that instant.
async fn listen<P: Port>(port: &P, buffer: &mut [u8]) -> Time {
    let (mut now, mut looks_left) = (port.now(), LAST_LOOKS);
    let mut deadline = port.with_machine(|machine| {
        machine.sent(now);
        machine.deadline()
    });
    while let Some(until) = deadline {
        let is_overdue = now >= until;
        let received = port.receive(buffer, until - now).await;
        let count = received.map_err(|error| lose_link(port, error)).unwrap_or(0);
        (now, looks_left) = (port.now(), looks_left.saturating_sub(is_overdue.into()));
        deadline = port.with_machine(|machine| {
            machine.receive(first(buffer, count), now);
            match is_overdue && (count == 0 || looks_left == 0) {
                true => machine.listen_until(now),
                false => machine.deadline(),
            }
        });
    }
    now
}

/// A user's link may claim more bytes than the buffer holds.
fn first(buffer: &[u8], count: usize) -> &[u8] {
    buffer.get(..count).unwrap_or(buffer)
}

/// Opens the link if need be, and listens until the request may go. Returns that instant.
async fn clear_the_line<P: Port>(
    port: &P,
    job: &Job<'_>,
    buffer: &mut [u8],
) -> Result<Time, Cause> {
    let mut now = port.now();
    let (mut give_up_at, mut drained, mut reopened) = (None, false, false);
    loop {
        let (clear_at, must_reopen, wants_drain, timeout) = port.with_machine(|machine| {
            let (clear_at, timeout) = (machine.clear_at(job, now), machine.settings.timeout);
            (clear_at, machine.must_reopen(job, now), machine.wants_drain(job, now), timeout)
        });
        if must_reopen.map_err(Cause::Link)? {
            port.close();
            let outcome = port.reopen().await;
            now = port.now();
            port.with_machine(|machine| machine.reopened(&outcome, now));
            outcome.map_err(Cause::Link)?;
            (reopened, give_up_at) = (true, None);
            continue;
        }
        if now >= clear_at && (drained || !wants_drain) {
            return Ok(now);
        }
        let received = port.receive(buffer, clear_at - now).await;
        now = port.now();
        match received {
            Ok(0) => drained = true,
            Ok(count) => {
                drained = false;
                let clear_at = port.with_machine(|machine| {
                    machine.receive(first(buffer, count), now);
                    machine.clear_at(job, now)
                });
                if now > *give_up_at.get_or_insert(clear_at.max(now) + timeout) {
                    return Err(Cause::LineBusy);
                }
            }
            Err(error) => {
                lose_link(port, error.clone());
                if reopened {
                    return Err(Cause::Link(error));
                }
            }
        }
    }
}

/// A pulled adapter comes back under its old name only if it has been closed.
fn lose_link<P: Port>(port: &P, error: LinkError) {
    port.close();
    port.with_machine(|machine| machine.link_lost(Some(error)));
}

/// A future dropped while sending may leave half a frame in a socket.
struct Sending<'a, P: Port> {
    port: &'a P,
    finished: bool,
}

impl<P: Port> Drop for Sending<'_, P> {
    fn drop(&mut self) {
        if !self.finished {
            self.port.with_machine(|machine| machine.link_lost(None));
        }
    }
}

/// Makes the caller the only writer of `unit`, or of every unit, until the claim is dropped.
pub(crate) async fn lock_writes<P: Port>(port: &P, unit: Option<u8>) -> Claim<'_, P> {
    let claim = Claim::wait_for(port, Wish::Writes { unit }).await;
    port.sleep_until(port.with_machine(|machine| machine.writable_at(unit))).await;
    claim
}
