//! Transaction ids that say nothing about each other.
//!
//! Counting would let a gateway that is off by one, or a second client that counts too, hit the
//! id that is awaited. So the count goes through a cipher with a key of this bus's own.

/// Clients that count start here, and so may a field that a gateway has cut to one byte.
const LOW_IDS: u16 = 256;
/// No id is this close to the one before it.
const NEAR: u16 = 256;
/// Older replies count as somebody else's.
const REMEMBERED: u16 = 64;

/// Whose request a reply names.
#[derive(Clone, Copy)]
pub(crate) enum Id {
    Current,
    /// One that this bus has sent lately.
    Earlier,
    Foreign(u16),
}

pub(crate) struct Ids {
    key: [u16; 4],
    count: u16,
    used: u16,
    pub current: u16,
}

fn scramble(half: u8, key: u16) -> u8 {
    let mixed = (u32::from(half) << 16 | u32::from(key)).wrapping_mul(0x9E37_79B1);
    ((mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 24) as u8
}

/// A Feistel network, which the keys in reverse undo.
fn permute(value: u16, keys: impl Iterator<Item = u16>) -> u16 {
    let halves =
        keys.fold(value.to_be_bytes(), |[left, right], key| [right, left ^ scramble(right, key)]);
    u16::from_le_bytes(halves)
}

impl Ids {
    pub const fn new() -> Self {
        Self { key: [0; 4], count: 0, used: 0, current: 0 }
    }

    /// Without `std`, the time of the first request is all the chance that there is.
    pub fn advance(&mut self, now: super::time::Time) {
        if self.used == 0 {
            let seed = now.as_nanos().wrapping_mul(0x9E37_79B9_7F4A_7C15);
            #[cfg(feature = "std")]
            let seed = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), seed);
            self.key = [0, 16, 32, 48].map(|shift| (seed >> shift) as u16);
        }
        let previous = self.current;
        while self.current < LOW_IDS || self.current.abs_diff(previous) < NEAR {
            (self.count, self.used) = (self.count.wrapping_add(1), REMEMBERED.min(self.used + 1));
            self.current = permute(self.count, self.key.into_iter());
        }
    }

    pub fn classify(&self, id: u16) -> Id {
        match self.count.wrapping_sub(permute(id, self.key.into_iter().rev())) < self.used {
            _ if id == self.current => Id::Current,
            true => Id::Earlier,
            false => Id::Foreign(id),
        }
    }
}
