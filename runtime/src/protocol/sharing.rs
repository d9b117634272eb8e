//! Whether another client talks to a unit, where replies do not say whom they are for.

use super::time::Time;
use crate::values::error::Excerpt;

/// Time for a second reply to follow the first, when nothing is known of the unit's speed.
const SECOND_REPLY: Time = Time::from_millis(250);
const LEAST_HOLD: Time = Time::from_millis(20);

/// A client that polls seldom is found again after each pause, so the pauses double this often.
const MOST_DOUBLINGS: u8 = 6;

#[derive(Clone, Copy, Default)]
pub(super) struct Sharing {
    distrusted_until: Time,
    /// Until then every reply is held, in case another follows.
    wary_until: Time,
    doublings: u8,
    proof: Option<Excerpt>,
    quickest: Option<Time>,
}

impl Sharing {
    /// A reply came that nobody here asked for.
    pub fn note_foreign(&mut self, frame: Excerpt, now: Time, silence: Time) {
        self.doublings = match self.proof {
            Some(_) if now < self.distrusted_until => self.doublings,
            Some(_) if now < self.wary_until => (self.doublings + 1).min(MOST_DOUBLINGS),
            _ => 0,
        };
        (self.distrusted_until, self.proof) = (now + silence * (1 << self.doublings), Some(frame));
        self.grow_wary(now, silence);
    }

    /// A reply came that may be another client's, or only doubled or faulty.
    pub fn grow_wary(&mut self, now: Time, silence: Time) {
        self.wary_until = self.distrusted_until.max(now) + silence * (1 << MOST_DOUBLINGS);
    }

    /// The frame for which the unit's replies are not trusted now.
    pub fn objection(&self, now: Time) -> Option<Excerpt> {
        self.proof.filter(|_| now < self.distrusted_until)
    }

    /// How long to listen for a second reply before trusting one that `took` this long.
    ///
    /// Anybody can connect to a serial server, and a reply to a request that was ahead of ours
    /// comes early. So there the first reply is held, and any that is much quicker than all before.
    pub fn hold(&mut self, took: Time, now: Time, is_public: bool) -> Time {
        let before = self.quickest;
        self.quickest = Some(before.map_or(took, |before| before.min(took)));
        match before {
            _ if now < self.wary_until => SECOND_REPLY + took * 2,
            None if is_public => SECOND_REPLY + took * 2,
            Some(usual) if is_public && took * 4 < usual * 3 => LEAST_HOLD + usual * 2,
            _ => Time::ZERO,
        }
    }
}
