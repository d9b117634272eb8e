//! The words of conditions that need not be read again just yet.

use super::time::Time;
use crate::values::describe::Span;

/// Without an allocator, a bus remembers this many at a time.
#[cfg(not(feature = "alloc"))]
const FIXED: usize = 4;

#[derive(Clone, Copy)]
struct Memo {
    unit: u8,
    span: Span,
    words: [u16; 4],
    asked_at: Time,
}

#[derive(Default)]
pub(crate) struct Trust {
    #[cfg(feature = "alloc")]
    memos: alloc::vec::Vec<Option<Memo>>,
    #[cfg(not(feature = "alloc"))]
    memos: [Option<Memo>; FIXED],
}

impl Trust {
    pub fn remember(&mut self, unit: u8, span: Span, read: &[u16], asked_at: Time) {
        self.forget(Some(unit), Some(span));
        let mut words = [0; 4];
        let Some(own) = words.get_mut(..read.len()) else { return };
        own.copy_from_slice(read);
        #[cfg(feature = "alloc")]
        if self.memos.iter().all(Option::is_some) {
            self.memos.push(None);
        }
        if let Some(free) = self.memos.iter_mut().find(|memo| memo.is_none()) {
            *free = Some(Memo { unit, span, words, asked_at });
        }
    }

    /// The words, and when they were asked for.
    pub fn recall(&self, unit: u8, span: Span) -> Option<([u16; 4], Time)> {
        let memo =
            self.memos.iter().flatten().find(|memo| (memo.unit, memo.span) == (unit, span))?;
        Some((memo.words, memo.asked_at))
    }

    /// `None` stands for every unit, and for every address.
    pub fn forget(&mut self, unit: Option<u8>, within: Option<Span>) {
        for memo in &mut self.memos {
            memo.take_if(|memo| {
                unit.is_none_or(|unit| unit == memo.unit)
                    && within.is_none_or(|span| span.contains(memo.span))
            });
        }
    }
}
