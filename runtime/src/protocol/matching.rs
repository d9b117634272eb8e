//! Decides whose each reply is: the open exchange's, an abandoned one's, or another client's.

use core::ops::Range;

use super::bytes::{Frame, MAX_WIRE};
use super::connection::Medium;
use super::failure::{Cause, Failure};
use super::framing::{Expected, Listening, Sight};
use super::ids::Id;
use super::job::Purpose;
use super::ledger::NO_JOB;
use super::machine::Machine;
use super::pdu;
use super::time::Time;
use crate::values::error::{Clue, Excerpt};
use crate::values::{BadReply, Tolerance};

/// After a damaged reply, time for a USB adapter to deliver a good one that may lie behind it.
const AFTER_DAMAGE: Time = Time::from_millis(50);

/// A server with no gateway in between may put this in a reply, whatever unit was asked for.
const NO_UNIT: u8 = 0xFF;

/// A whole Modbus reply.
struct Reply<'a> {
    unit: u8,
    id: Option<Id>,
    flaw: Option<Clue>,
    body: &'a [u8],
    seen: Excerpt,
}

impl Reply<'_> {
    fn start(&self) -> [u8; 2] {
        [0, 1].map(|at| self.body.get(at).copied().unwrap_or(0))
    }
}

impl Machine {
    pub(crate) fn receive(&mut self, bytes: &[u8], now: Time) {
        if bytes.is_empty() {
            return;
        }
        self.heard_at = Some(now);
        self.trace('<', bytes);
        for chunk in bytes.chunks(MAX_WIRE) {
            self.received.push(chunk);
            self.scan(now, false);
        }
        // One datagram must not supply what another lacks.
        if self.connection.medium == Medium::Datagrams && !self.received.is_empty() {
            self.note_damage(BadReply::Length, Clue::CutShort, 0..self.received.len());
            self.received.clear();
        }
    }

    /// When the open exchange gives up listening; `None` once it has its outcome.
    pub(crate) fn deadline(&mut self) -> Option<Time> {
        self.open_exchange().map(|exchange| exchange.deadline)
    }

    /// As [`Self::deadline`], and gives the exchange its outcome if that has passed.
    pub(crate) fn listen_until(&mut self, now: Time) -> Option<Time> {
        let deadline = self.deadline()?;
        if now < deadline {
            return Some(deadline);
        }
        self.scan(now, true);
        let silence = self.failure(Cause::Timeout, Clue::Silence, Excerpt::NONE);
        let exchange = self.open_exchange()?;
        let is_done = exchange.holding || exchange.expected.purpose == Purpose::Broadcast;
        exchange.verdict =
            Some(if is_done { Ok(()) } else { Err(exchange.suspect.take().unwrap_or(silence)) });
        None
    }

    fn expected(&self) -> Option<Expected> {
        let open = self.exchange.as_ref().filter(|open| open.verdict.is_none() && !open.holding);
        open.map(|exchange| exchange.expected)
    }

    fn scan(&mut self, now: Time, last_chance: bool) {
        let (mut at, mut body) = (0, Frame::new());
        // From here on, bytes that were passed over may yet turn out to be a frame.
        let mut unfinished = None;
        while at < self.received.len() {
            let listening = Listening {
                expected: self.expected(),
                sent: &self.sent,
                settings: &self.settings,
                echoes: self.echoes,
                last_chance,
                units: &self.units,
                ids: &self.ids,
            };
            let rest = at..self.received.len();
            let length = match self.framer.look(&self.received[at..], &listening, &mut body) {
                Sight::TooEarlyToSay if last_chance => {
                    self.cut_short(rest);
                    break;
                }
                Sight::TooEarlyToSay => break,
                Sight::Pausing(silence) => {
                    self.open_exchange().into_iter().for_each(|open| open.deadline = now + silence);
                    break;
                }
                Sight::Unfinished if !last_chance => {
                    unfinished.get_or_insert(at);
                    at += 1;
                    continue;
                }
                Sight::Noise | Sight::Unfinished => {
                    if unfinished.is_none() {
                        self.note_damage(BadReply::Noise, Clue::Garbled, rest);
                    }
                    at += 1;
                    continue;
                }
                Sight::Damaged(length) => {
                    self.note_damage(BadReply::Crc, Clue::Garbled, at..rest.end.min(at + length));
                    let grace = AFTER_DAMAGE + self.settings.wire_time(length);
                    if let Some(exchange) = self.open_exchange().filter(|open| !open.holding) {
                        exchange.deadline = exchange.deadline.min(now + grace);
                    }
                    at += 1;
                    continue;
                }
                Sight::Idle(length) => length,
                Sight::Echo(length) => {
                    self.take_echo();
                    length
                }
                Sight::Answer(length, verdict) => {
                    self.take_answer(&body, verdict, at..at + length);
                    length
                }
                Sight::Reply { length, unit, id, flaw } => {
                    let seen = self.excerpt(at..at + length);
                    self.take_reply(&Reply { unit, id, flaw, body: &body, seen }, now);
                    length
                }
            };
            if let Some(start) = unfinished.take() {
                self.note_damage(BadReply::Noise, Clue::Garbled, start..at);
            }
            at += length;
        }
        self.received.discard_first(unfinished.unwrap_or(at));
    }

    fn excerpt(&self, within: Range<usize>) -> Excerpt {
        Excerpt::of(self.received.get(within).unwrap_or_default(), self.nature.is_text)
    }

    fn note_damage(&mut self, damage: BadReply, clue: Clue, within: Range<usize>) {
        let failure = self.failure(Cause::BadReply(damage), clue, self.excerpt(within));
        let Some(exchange) = self.open_exchange() else { return };
        exchange.damaged = true;
        let is_noise = |old: &Failure| old.cause == Cause::BadReply(BadReply::Noise);
        if exchange.suspect.as_ref().is_none_or(|old| is_noise(old) && !is_noise(&failure)) {
            exchange.suspect = Some(failure);
        }
    }

    fn cut_short(&mut self, within: Range<usize>) {
        self.note_damage(BadReply::Length, Clue::CutShort, within);
        // With no checksum, the rest of this frame would be mixed up with the next.
        if self.nature.is_numbered {
            self.link_lost(None);
        }
    }

    fn take_echo(&mut self) {
        match self.open_exchange() {
            Some(exchange) if exchange.expected.echo_due => exchange.expected.echo_due = false,
            _ => {
                self.echoes = Some(true);
                self.decide(Err(Cause::UnexpectedEcho.into()));
            }
        }
    }

    fn take_answer(&mut self, body: &[u8], verdict: Result<(), BadReply>, within: Range<usize>) {
        if self.expected().is_none() {
            return self.counters.late_replies += 1;
        }
        self.connection.note_reply();
        self.reply.set(body);
        self.decide(verdict.map_err(|fault| {
            let clue = if fault == BadReply::Noise { Clue::Garbled } else { Clue::None };
            self.failure(Cause::BadReply(fault), clue, self.excerpt(within))
        }));
    }

    /// The unit that a reply is from, which is not always the one that it names.
    fn sender(&self, reply: &Reply<'_>) -> Option<u8> {
        let asked = self.exchange.as_ref().map(|exchange| exchange.expected.unit);
        match reply.unit {
            NO_UNIT if reply.id.is_some() && self.units.get(NO_UNIT).is_none() => asked,
            0 if asked.is_some_and(|unit| self.tolerates(unit, Tolerance::UnitZero)) => {
                let mut senders =
                    self.units.iter().filter(|unit| unit.ledger.awaits(reply.start()));
                match (senders.next(), senders.next()) {
                    (None, _) => asked,
                    (Some(only), None) => Some(only.id),
                    _ => None,
                }
            }
            unit => Some(unit),
        }
    }

    fn take_reply(&mut self, reply: &Reply<'_>, now: Time) {
        let (expected, start) = (self.expected(), reply.start());
        match reply.id {
            Some(Id::Earlier) => return self.drop_late(),
            Some(Id::Foreign(id)) => {
                let is_like_ours = expected.is_some_and(|open| open.shape.fits(start));
                self.suspect(reply, Clue::Id(id, self.ids.current), is_like_ours);
                return self.counters.foreign_replies += 1;
            }
            _ => {}
        }
        let Some(unit) = self.sender(reply) else {
            self.suspect(reply, Clue::Unsigned, true);
            return self.drop_late();
        };
        // An id is not enough: some gateways put a late reply under the latest one.
        let (mut awaited, mut owner) = (false, NO_JOB);
        let from_gateway = pdu::is_from_gateway(reply.body);
        if let Some(state) = self.units.get_mut(unit) {
            awaited = state.ledger.awaits(start);
            // When a gateway gives up, the unit behind it may still answer.
            if !from_gateway {
                owner = state.ledger.note_reply(start);
            }
        }
        let job = self.exchange.as_ref().map_or(NO_JOB, |exchange| exchange.job);
        match expected {
            Some(open) if open.purpose == Purpose::Broadcast => self.drop_late(),
            Some(open) if open.unit == unit && open.shape.fits(start) && awaited => {
                // A refusal under the right id is no value, so a read need not doubt it.
                let is_harmless =
                    reply.id.is_some() && start[0] >= pdu::EXCEPTION_FLAG && !open.purpose.writes();
                match job == owner || job == NO_JOB || from_gateway || is_harmless {
                    true => self.accept(reply, unit, now),
                    false => self.drop_late(),
                }
            }
            _ if awaited => self.drop_late(),
            Some(open) if reply.id.is_some() && open.unit != unit => {
                self.suspect(reply, Clue::Unit(unit, open.unit), true);
                let refusal = self.open_exchange().and_then(|open| open.suspect.take());
                refusal.into_iter().for_each(|failure| self.decide(Err(failure)));
            }
            // It is the wrong shape, and checking it against the request will say how.
            Some(open) if open.unit == unit => {
                self.keep(reply);
                self.decide(Ok(()));
                // The unit is faulty, or this is another client's, and then ours will follow it.
                let silence = self.settings.long_silence();
                self.units
                    .get_mut(unit)
                    .into_iter()
                    .for_each(|state| state.sharing.grow_wary(now, silence));
            }
            _ if reply.id.is_some() => self.drop_late(),
            _ => self.take_foreign(reply, unit, now),
        }
    }

    fn keep(&mut self, reply: &Reply<'_>) {
        self.connection.note_reply();
        self.reply.set(reply.body);
        self.reply_seen = reply.seen;
    }

    fn accept(&mut self, reply: &Reply<'_>, unit: u8, now: Time) {
        self.keep(reply);
        let is_tolerated = |flaw: &Clue| {
            let may_be_padded = *flaw == Clue::ExceptionLength(4);
            let ways_out = [flaw.way_out(), may_be_padded.then_some(Tolerance::PadByte)];
            ways_out.into_iter().flatten().any(|tolerance| self.tolerates(unit, tolerance))
        };
        if let Some(flaw) = reply.flaw.filter(|flaw| !is_tolerated(flaw)) {
            let cause = Cause::BadReply(BadReply::Length);
            return self.decide(Err(self.failure(cause, flaw, reply.seen)));
        }
        let is_public = self.connection.medium != Medium::Line;
        let (Some(exchange), Some(state)) = (&mut self.exchange, self.units.get_mut(unit)) else {
            return;
        };
        // A confirmation names its address, and a probe's reply is dropped anyway.
        let confirms = exchange.expected.purpose.writes() && reply.start()[0] < pdu::EXCEPTION_FLAG;
        let hold = match reply.id.is_some() || confirms || exchange.job == NO_JOB {
            true => Time::ZERO,
            false => state.sharing.hold(now - exchange.sent_at, now, is_public),
        };
        if hold == Time::ZERO {
            exchange.verdict = Some(Ok(()));
        } else {
            (exchange.holding, exchange.deadline) = (true, now + hold.min(self.settings.timeout));
        }
    }

    fn drop_late(&mut self) {
        log::debug!("dropped a late reply");
        self.counters.late_replies += 1;
    }

    /// Keeps a reply that is not ours as the explanation, should ours not come.
    fn suspect(&mut self, reply: &Reply<'_>, clue: Clue, is_like_ours: bool) {
        let failure = self.failure(Cause::BadReply(BadReply::Mismatch), clue, reply.seen);
        if let Some(exchange) = self.open_exchange().filter(|_| is_like_ours) {
            exchange.suspect = Some(failure);
        }
    }

    /// Nobody here asked for it, and nothing in it says who did.
    fn take_foreign(&mut self, reply: &Reply<'_>, unit: u8, now: Time) {
        // A port keeps what came for the program that had it before.
        if self.counters.requests == 0 && self.connection.medium == Medium::Line {
            return self.drop_late();
        }
        let is_copy = reply.seen == self.reply_seen && *reply.body == *self.reply;
        let (expected, silence) = (self.expected(), self.settings.long_silence());
        match self.units.get_mut(unit) {
            Some(state) if is_copy => {
                state.sharing.grow_wary(now, silence);
                return self.drop_late();
            }
            Some(state) => state.sharing.note_foreign(reply.seen, now, silence),
            None => {}
        }
        if self.counters.foreign_replies == 0 {
            log::warn!("unit {unit} answered a request that was not ours; the line is shared");
        }
        self.counters.foreign_replies += 1;
        match (expected, &self.exchange) {
            (Some(open), _) if open.unit != unit => {
                self.suspect(reply, Clue::Unit(unit, open.unit), open.shape.fits(reply.start()));
            }
            (_, Some(exchange)) if exchange.expected.unit == unit => {
                self.decide(Err(self.failure(Cause::SharedLine, Clue::Unasked, reply.seen)));
            }
            _ => {}
        }
    }
}
