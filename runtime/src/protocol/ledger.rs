//! The requests that one unit may still answer.
//!
//! A unit answers in order, each request at most once, and late by any amount. So a reply settles
//! the earliest request that it could answer, and everything sent before that one. Requests of one
//! shape share an entry, which keeps the ledger small through an outage of any length.

use super::pdu::Shape;

/// Belongs to no job, so that nobody takes its reply for a value.
pub(super) const NO_JOB: u64 = 0;

const CAPACITY: usize = 13;

/// With this many shapes open, only probes are sent. The rest of the room is theirs.
const CROWDED: usize = 4;

#[derive(Clone, Copy, Default)]
struct Unanswered {
    shape: Shape,
    /// No request of this shape sent before this one is still open.
    first: u64,
    last: u64,
    job: u64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Ledger {
    entries: [Unanswered; CAPACITY],
    count: usize,
    sent: u64,
}

impl Ledger {
    fn open(&self) -> &[Unanswered] {
        self.entries.get(..self.count).unwrap_or_default()
    }

    fn find(&self, shape: Shape) -> Option<&Unanswered> {
        self.open().iter().find(|entry| entry.shape == shape)
    }

    fn retain(&mut self, mut keeps: impl FnMut(&mut Unanswered) -> bool) {
        for at in 0..core::mem::take(&mut self.count) {
            if keeps(&mut self.entries[at]) {
                self.entries[self.count] = self.entries[at];
                self.count += 1;
            }
        }
    }

    pub fn note_sent(&mut self, shape: Shape, job: u64) {
        self.sent += 1;
        let sent = self.sent;
        let mut open = self.entries.iter_mut().take(self.count);
        if let Some(entry) = open.find(|entry| entry.shape == shape) {
            entry.last = sent;
            if entry.job != job {
                entry.job = NO_JOB;
            }
        } else if let Some(free) = self.entries.get_mut(self.count) {
            *free = Unanswered { shape, first: sent, last: sent, job };
            self.count += 1;
        }
    }

    /// Settles what a reply with this start settles, and returns the one job it can belong to.
    pub fn note_reply(&mut self, start: [u8; 2]) -> u64 {
        let candidates = self.open().iter().filter(|entry| entry.shape.fits(start));
        let earliest = candidates.map(|entry| (entry.first, entry.job)).reduce(|one, other| {
            (one.0.min(other.0), if one.1 == other.1 { one.1 } else { NO_JOB })
        });
        let Some((settled, job)) = earliest else { return NO_JOB };
        self.retain(|entry| {
            entry.first = entry.first.max(settled + 1);
            entry.last > settled
        });
        job
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn awaits_function(&self, function: u8) -> bool {
        self.open().iter().any(|entry| entry.shape.function == function)
    }

    pub fn awaits(&self, start: [u8; 2]) -> bool {
        self.open().iter().any(|entry| entry.shape.fits(start))
    }

    /// The last request that must be settled before `job` may send one of this shape.
    pub fn obstacle(&self, shape: Shape, job: u64) -> Option<u64> {
        match self.find(shape) {
            Some(entry) => (entry.job != job).then_some(entry.last),
            None if self.count >= CROWDED => self.open().iter().map(|entry| entry.last).min(),
            None => None,
        }
    }

    /// How far a reply of this shape would settle the ledger; `None` if it has no room for one.
    pub fn reach(&self, shape: Shape) -> Option<u64> {
        match self.find(shape) {
            Some(entry) => Some(entry.first),
            // The last entry is kept for the loop-back, which can always be sent.
            None => (self.count < CAPACITY - 1).then_some(self.sent + 1),
        }
    }

    /// The last request never arrived.
    pub fn take_back(&mut self, shape: Shape) {
        let sent = self.sent;
        self.retain(|entry| entry.shape != shape || entry.first != sent);
    }

    pub fn forget(&mut self) {
        self.count = 0;
    }
}
