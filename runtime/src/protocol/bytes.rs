//! A run of bytes that needs no allocator.

use core::fmt;
use core::ops::Deref;

/// A Modbus TCP header and a full PDU.
pub(crate) const MAX_FRAME: usize = 260;

/// The longest frame of any framing: Modbus ASCII spells each byte with two.
pub(crate) const MAX_WIRE: usize = 513;

/// A request or a reply, without its framing.
pub(crate) type Frame = Bytes<MAX_FRAME>;
pub(crate) type Wire = Bytes<MAX_WIRE>;

#[derive(Clone)]
pub(crate) struct Bytes<const N: usize> {
    bytes: [u8; N],
    length: usize,
}

impl<const N: usize> Bytes<N> {
    pub const fn new() -> Self {
        Self { bytes: [0; N], length: 0 }
    }

    pub fn from_slice(bytes: &[u8]) -> Self {
        let mut new = Self::new();
        new.push(bytes);
        new
    }

    pub fn set(&mut self, bytes: &[u8]) {
        self.clear();
        self.push(bytes);
    }

    /// Appends what fits, and says whether all did.
    pub fn push(&mut self, bytes: &[u8]) -> bool {
        let count = bytes.len().min(N - self.length);
        self.bytes[self.length..][..count].copy_from_slice(&bytes[..count]);
        self.length += count;
        count == bytes.len()
    }

    pub fn push_word(&mut self, word: u16) {
        self.push(&word.to_be_bytes());
    }

    pub fn discard_first(&mut self, count: usize) {
        if count >= self.length {
            return self.clear();
        }
        self.bytes.copy_within(count..self.length, 0);
        self.length -= count;
    }

    /// Empties it, and lends all its space.
    pub fn room(&mut self) -> &mut [u8] {
        self.clear();
        &mut self.bytes
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }
}

impl<const N: usize> Deref for Bytes<N> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

impl<const N: usize> fmt::Write for Bytes<N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.push(text.as_bytes()) { Ok(()) } else { Err(fmt::Error) }
    }
}

/// Shows bytes in a log: in hex, or as the text of an ASCII command.
pub(super) struct Shown<'a> {
    pub bytes: &'a [u8],
    pub as_text: bool,
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.as_text {
            return write!(f, " {}", self.bytes.escape_ascii());
        }
        self.bytes.iter().try_for_each(|byte| write!(f, " {byte:02X}"))
    }
}
