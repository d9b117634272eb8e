//! One request, over all the exchanges that it takes.

use super::time::Time;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Harmless to repeat.
    Read,
    /// An ASCII read whose reply may itself hold line ends.
    ReadText,
    Write,
    /// A write to every unit, which none answers.
    Broadcast,
}

impl Purpose {
    pub fn writes(self) -> bool {
        matches!(self, Self::Write | Self::Broadcast)
    }
}

pub(crate) struct Job<'a> {
    pub unit: u8,
    /// A Modbus PDU, or an ASCII command from its letter up to its terminator.
    pub request: &'a [u8],
    pub purpose: Purpose,
    /// A write, or a read that a write waits for.
    pub urgent: bool,
    /// The least time before it is sent again to a unit that was busy.
    pub pause: Time,
    pub(super) id: u64,
    pub(super) failures: u8,
    pub(super) probes_answered: u8,
}

impl<'a> Job<'a> {
    pub fn new(unit: u8, request: &'a [u8], purpose: Purpose, urgent: bool) -> Self {
        Self {
            unit,
            request,
            purpose,
            urgent,
            pause: Time::ZERO,
            id: 0,
            failures: 0,
            probes_answered: 0,
        }
    }

    /// Whether the reply takes about as long as the request.
    pub fn is_brief(&self) -> bool {
        super::pdu::Shape::of_request(self.request).byte_count <= 16
    }
}
