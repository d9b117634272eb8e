//! Modbus requests, and what a right reply to each looks like.

use super::bytes::Frame;
use crate::values::ErrorKind;
use crate::values::describe::{Index, Register, Span, Table};
use crate::values::error::Clue;

pub(super) const DIAGNOSTICS: u8 = 8;
const SERVER_ID: u8 = 17;
const MASK_WRITE: u8 = 22;
const READ_WRITE: u8 = 23;
const IDENTIFICATION: u8 = 43;
pub(super) const EXCEPTION_FLAG: u8 = 0x80;

fn start(function: u8, first: u16, second: u16) -> Frame {
    let mut pdu = Frame::from_slice(&[function]);
    pdu.push_word(first);
    pdu.push_word(second);
    pdu
}

/// The span of `count` addresses, if the specification's limit `most` allows it.
pub fn span(table: Table, address: u16, count: usize, most: usize) -> Result<Span, ErrorKind> {
    if !(1..=most).contains(&count) {
        return Err(ErrorKind::InvalidRequest("the quantity is outside this function's limits"));
    }
    let last = address.checked_add(count as u16 - 1);
    let last = last.ok_or(ErrorKind::InvalidRequest("the request runs past address 65535"))?;
    Ok(Span::new(table, address, last))
}

pub(crate) fn read(span: Span) -> Frame {
    start(span.table.read_function(), span.first, span.count() as u16)
}

pub(crate) fn write_words(address: u16, words: &[u16], multiple: bool) -> Result<Frame, ErrorKind> {
    span(Table::Holding, address, words.len(), 123)?;
    if let ([word], false) = (words, multiple) {
        return Ok(start(6, address, *word));
    }
    let mut pdu = start(16, address, words.len() as u16);
    pdu.push(&[2 * words.len() as u8]);
    words.iter().for_each(|&word| pdu.push_word(word));
    Ok(pdu)
}

pub(crate) fn write_bits(address: u16, bits: &[bool], multiple: bool) -> Result<Frame, ErrorKind> {
    span(Table::Coil, address, bits.len(), 1968)?;
    if let ([bit], false) = (bits, multiple) {
        return Ok(start(5, address, if *bit { 0xFF00 } else { 0 }));
    }
    let mut pdu = start(15, address, bits.len() as u16);
    pdu.push(&[bits.len().div_ceil(8) as u8]);
    for eight in bits.chunks(8) {
        pdu.push(&[eight.iter().rev().fold(0, |byte, &bit| byte << 1 | u8::from(bit))]);
    }
    Ok(pdu)
}

/// The write of one instance, whose words are at the start of `words`.
pub(crate) fn write_register(
    register: &Register,
    index: Index,
    words: &[u16],
) -> Result<Frame, ErrorKind> {
    let (address, multiple) = (register.write_address_at(index), register.write_multiple);
    match words.get(..register.words.into()).unwrap_or_default() {
        [bit] if register.table.holds_bits() => write_bits(address, &[*bit != 0], multiple),
        words => write_words(address, words, multiple),
    }
}

pub(crate) fn mask_write(address: u16, keep: u16, set: u16) -> Frame {
    let mut pdu = start(MASK_WRITE, address, keep);
    pdu.push_word(set);
    pdu
}

pub(crate) fn read_write(read: Span, address: u16, words: &[u16]) -> Result<Frame, ErrorKind> {
    span(Table::Holding, address, words.len(), 121)?;
    let mut pdu = start(READ_WRITE, read.first, read.count() as u16);
    pdu.push(&write_words(address, words, true)?[1..]);
    Ok(pdu)
}

pub(crate) fn server_id() -> Frame {
    Frame::from_slice(&[SERVER_ID])
}

/// Asks for the objects up to `level`, from `first` on.
pub(crate) fn identification(level: u8, first: u8) -> Frame {
    Frame::from_slice(&[IDENTIFICATION, 14, level, first])
}

pub(crate) fn loop_back(data: u16) -> Frame {
    start(DIAGNOSTICS, 0, data)
}

/// Fills `values` with the words, or bits, from `start` on in a checked reply to a read.
#[inline]
pub(crate) fn copy_values(reply: &[u8], table: Table, start: usize, values: &mut [u16]) {
    if table.holds_bits() {
        for (value, at) in values.iter_mut().zip(start..) {
            *value = bit_at(reply, at).into();
        }
    } else {
        let pairs = reply.get(2 + 2 * start..).unwrap_or_default().chunks_exact(2);
        for (value, pair) in values.iter_mut().zip(pairs) {
            *value = u16::from_be_bytes([pair[0], pair[1]]);
        }
    }
}

pub(crate) fn bit_at(reply: &[u8], position: usize) -> bool {
    reply.get(2 + position / 8).is_some_and(|byte| byte >> (position % 8) & 1 == 1)
}

/// What the reply to a request looks like. RTU replies carry no request id, so a late one
/// passes for the answer to any later request of the same shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub function: u8,
    /// Zero where the request does not choose it.
    pub byte_count: u8,
}

impl Shape {
    pub fn of_request(request: &[u8]) -> Self {
        let function = request.first().copied().unwrap_or(0);
        Self::new(function, word_at(request, 3))
    }

    pub fn of_read(span: Span) -> Self {
        Self::new(span.table.read_function(), span.count() as u16)
    }

    fn new(function: u8, count: u16) -> Self {
        let byte_count = match function {
            1 | 2 => count.div_ceil(8) as u8,
            3 | 4 | READ_WRITE => count.wrapping_mul(2) as u8,
            _ => 0,
        };
        Self { function, byte_count }
    }

    /// Whether a reply that starts with these two bytes could answer a request of this shape.
    pub fn fits(self, [function, next]: [u8; 2]) -> bool {
        function == self.function | EXCEPTION_FLAG
            || (function == self.function && (self.byte_count == 0 || next == self.byte_count))
    }

    /// How the start of `reply` fails to fit.
    pub fn misfit(self, reply: &[u8]) -> Option<Clue> {
        let start @ [function, count] = word_at(reply, 0).to_be_bytes();
        (!self.fits(start)).then(|| match function {
            _ if reply.len() < 2 => Clue::CutShort,
            _ if function != self.function => Clue::Function(function, self.function),
            3.. if self.byte_count.checked_mul(2) == Some(count) => {
                Clue::FourBytesEach(count, self.byte_count)
            }
            _ => Clue::DataBytes(count, self.byte_count),
        })
    }

    /// Whether success is reported by sending the request back.
    pub fn mirrors(self) -> bool {
        matches!(self.function, 5 | 6 | DIAGNOSTICS | MASK_WRITE)
    }
}

pub(super) fn word_at(bytes: &[u8], at: usize) -> u16 {
    match bytes.get(at..at + 2) {
        Some(&[high, low]) => u16::from_be_bytes([high, low]),
        _ => 0,
    }
}

/// Whether this is the function of a reply whose length we can tell.
pub(super) fn is_known(function: u8) -> bool {
    matches!(
        function & !EXCEPTION_FLAG,
        1..=6 | DIAGNOSTICS | 15 | 16 | SERVER_ID | MASK_WRITE | READ_WRITE | IDENTIFICATION
    )
}

/// The length of the reply that `bytes` start with. While too few have come to say, it is more
/// than there are.
pub(super) fn reply_length(bytes: &[u8]) -> usize {
    let byte = |at: usize| bytes.get(at).map_or(0, |&byte| usize::from(byte));
    match bytes.first().copied().unwrap_or(0) {
        EXCEPTION_FLAG.. => 2,
        1..=4 | SERVER_ID | READ_WRITE => 2 + byte(1),
        MASK_WRITE => 7,
        IDENTIFICATION => (0..byte(6)).fold(7, |end, _| end + 2 + byte(end + 1)),
        _ => 5,
    }
}

/// Whether the request leaves the length of its reply open.
pub(super) fn has_open_length(function: u8) -> bool {
    matches!(function, SERVER_ID | IDENTIFICATION)
}

/// Whether a gateway, and not the unit, sent this reply.
pub(super) fn is_from_gateway(reply: &[u8]) -> bool {
    matches!(reply, [EXCEPTION_FLAG..=0xFF, 0x0A | 0x0B])
}

/// What sets `reply` apart from an answer to `request`. An exception is an answer.
pub(super) fn flaw_in(request: &[u8], reply: &[u8]) -> Option<Clue> {
    let (shape, length) = (Shape::of_request(request), reply_length(reply));
    let asked = shape.function;
    let differs =
        |at| Some((word_at(reply, at), word_at(request, at))).filter(|(got, sent)| got != sent);
    match shape.misfit(reply) {
        Some(clue) => Some(clue),
        _ if reply.len() != length => Some(Clue::Length(reply.len() as u8, length.min(255) as u8)),
        _ if reply[0] != asked || shape.byte_count != 0 || has_open_length(asked) => None,
        _ => match (differs(1), differs(3).or(differs(5).filter(|_| asked == MASK_WRITE))) {
            (Some((got, sent)), _) => Some(Clue::Address(got, sent)),
            (None, changed) => changed.map(|(got, sent)| Clue::Echo(got, sent)),
        },
    }
}
