//! What a framing provides. It keeps no state, and the machine decides what a reply answers.

use crate::protocol::bytes::{Frame, Wire};
use crate::protocol::ids::{Id, Ids};
use crate::protocol::job::Purpose;
use crate::protocol::pdu::{self, Shape};
use crate::protocol::settings::{Settings, Terminator};
use crate::protocol::time::Time;
use crate::protocol::units::Units;
use crate::values::describe::Span;
use crate::values::error::Clue;
use crate::values::{BadReply, ErrorKind, Framing, Place};

#[derive(Clone, Copy)]
pub(crate) struct Nature {
    pub framing: Framing,
    /// Whether it carries Modbus PDUs.
    pub is_modbus: bool,
    /// Whether a reply names its request. Such frames need no silence between them.
    pub is_numbered: bool,
    pub is_text: bool,
    /// Characters on the wire for each byte of data.
    pub spelling: u8,
}

/// What goes around a request.
#[derive(Clone, Copy)]
pub(crate) struct Envelope {
    pub unit: u8,
    pub id: u16,
    pub terminator: Terminator,
}

/// The reply that is awaited now.
#[derive(Clone, Copy)]
pub(crate) struct Expected {
    pub unit: u8,
    pub shape: Shape,
    pub purpose: Purpose,
    pub echo_due: bool,
}

/// What the machine knows while bytes arrive.
pub(crate) struct Listening<'a> {
    pub expected: Option<Expected>,
    pub sent: &'a [u8],
    pub settings: &'a Settings,
    /// Whether the adapter echoes, once a read has shown it.
    pub echoes: Option<bool>,
    /// No more bytes will come in time.
    pub last_chance: bool,
    pub(in crate::protocol) units: &'a Units,
    pub ids: &'a Ids,
}

/// What the received bytes start with. Each number is a count of bytes.
pub(crate) enum Sight {
    TooEarlyToSay,
    /// It may be over, or not: silence for this long will tell.
    Pausing(Time),
    Noise,
    /// Noise, unless it grows into somebody else's frame.
    Unfinished,
    /// Bytes that say nothing about the exchange.
    Idle(usize),
    /// The expected reply, with a wrong checksum.
    Damaged(usize),
    Echo(usize),
    /// A Modbus reply, to whomever. `flaw` is how it bends the framing.
    Reply {
        length: usize,
        unit: u8,
        id: Option<Id>,
        flaw: Option<Clue>,
    },
    /// A reply that can only be taken for the awaited one.
    Answer(usize, Result<(), BadReply>),
}

/// The provided methods are those of Modbus.
pub(crate) trait Framer: Sync {
    fn nature(&self) -> Nature;

    /// Moves on to the next request's id, if replies name one.
    fn number(&self, _ids: &mut Ids, _now: Time) {}

    fn wrap(&self, envelope: Envelope, request: &[u8], wire: &mut Wire);

    /// Leaves the contents of a reply in `body`.
    fn look(&self, bytes: &[u8], listening: &Listening<'_>, body: &mut Frame) -> Sight;

    /// The request that reads `span`, which starts with the register at `place`.
    fn read(&self, _place: &Place, span: Span) -> (Frame, Purpose) {
        (pdu::read(span), Purpose::Read)
    }

    /// Fills `words` from the reply to that, starting `skipped` addresses in.
    fn take(
        &self,
        place: &Place,
        reply: &[u8],
        skipped: usize,
        words: &mut [u16],
    ) -> Result<(), ErrorKind> {
        pdu::copy_values(reply, place.register.table, skipped, words);
        Ok(())
    }

    /// The request for what the device's display would show.
    fn read_formatted(&self, _place: &Place) -> Option<(Frame, Purpose)> {
        None
    }

    fn write(&self, place: &Place, words: &[u16]) -> Result<Frame, ErrorKind> {
        pdu::write_register(place.register, place.index, words)
    }

    /// Adds the write `next` to `request`, if one request may carry both.
    fn join(&self, _places: [&Place; 2], _request: &mut Frame, _next: &[u8]) -> bool {
        false
    }
}

impl Listening<'_> {
    /// Rules out the request's echo, since part of a request can be a valid reply. `length` is
    /// that of the valid reply which `bytes` start with, or may yet; `None` if there is none.
    pub fn echo_in(&self, bytes: &[u8], length: impl FnOnce() -> Option<usize>) -> Option<Sight> {
        let Expected { echo_due, shape, .. } = self.expected?;
        if !echo_due && (self.settings.echo || shape.mirrors()) {
            return None;
        }
        if !bytes.starts_with(self.sent) {
            let may_grow = self.sent.starts_with(bytes) && (echo_due || !self.last_chance);
            return may_grow.then_some(Sight::TooEarlyToSay);
        }
        // A reply can also start with its request. An echo would have the reply behind it.
        let echo = Some(Sight::Echo(self.sent.len()));
        match (length().filter(|&length| !echo_due && length >= self.sent.len()), self.echoes) {
            (None, _) | (_, Some(true)) => echo,
            (Some(length), Some(false)) if length == bytes.len() => None,
            (Some(length), _) if length >= bytes.len() && !self.last_chance => {
                Some(Sight::TooEarlyToSay)
            }
            (Some(length), _) if length == bytes.len() && length > self.sent.len() => None,
            _ => echo,
        }
    }
}
