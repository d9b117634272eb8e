//! Modbus TCP: a header with a transaction id and a length, and no checksum.

use super::interface::{Envelope, Framer, Listening, Nature, Sight};
use crate::protocol::bytes::{Frame, Wire};
use crate::protocol::ids::Ids;
use crate::protocol::{Time, pdu};
use crate::values::Framing;
use crate::values::error::Clue;

/// The transaction id, the protocol id and the length.
const PREFIX: usize = 6;
/// The unit, the function and the code.
const EXCEPTION: u8 = 3;

pub(super) struct Tcp;

impl Framer for Tcp {
    fn nature(&self) -> Nature {
        let framing = Framing::Tcp;
        Nature { framing, is_modbus: true, is_numbered: true, is_text: false, spelling: 1 }
    }

    fn number(&self, ids: &mut Ids, now: Time) {
        ids.advance(now);
    }

    fn wrap(&self, envelope: Envelope, request: &[u8], wire: &mut Wire) {
        let [high, low] = envelope.id.to_be_bytes();
        wire.set(&[high, low, 0, 0, 0, 1 + request.len() as u8, envelope.unit]);
        wire.push(request);
    }

    fn look(&self, bytes: &[u8], listening: &Listening<'_>, body: &mut Frame) -> Sight {
        let (stated, unit, function) = match *bytes {
            [_, _, 0, 0, 0, stated @ 2..=254, unit, function, ..] => (stated, unit, function),
            [_, _, 0, 0, 0, 2..=254, ..] => return Sight::TooEarlyToSay,
            _ if bytes.len() < PREFIX => return Sight::Unfinished,
            _ => return Sight::Noise,
        };
        let is_misstated = function >= pdu::EXCEPTION_FLAG && stated.abs_diff(EXCEPTION) == 1;
        let length = PREFIX + usize::from(if is_misstated { EXCEPTION } else { stated });
        let Some(reply) = bytes.get(PREFIX + 1..length) else { return Sight::TooEarlyToSay };
        let mut flaw = is_misstated.then_some(Clue::ExceptionLength(stated));
        match *reply {
            // Some count the extra byte as data, which no registers could make odd.
            [3 | 4, count, ref data @ .., _]
                if count % 2 == 1 && data.len() + 1 == count.into() =>
            {
                body.set(&[function, count - 1]);
                body.push(data);
                flaw = Some(Clue::PadByte);
            }
            [ref own @ .., _] if own.len() == pdu::reply_length(reply) => {
                body.set(own);
                flaw = Some(Clue::PadByte);
            }
            _ => body.set(reply),
        }
        let id = Some(listening.ids.classify(pdu::word_at(bytes, 0)));
        Sight::Reply { length, unit, id, flaw }
    }
}
