//! What the read planner is given, and what its plans are made of.

use super::describe::{Condition, Framing, Index, Register, Span};

/// Bus time in nanoseconds.
#[derive(Clone, Copy)]
pub struct Costs {
    pub(crate) per_request: u64,
    pub(crate) per_byte: u64,
    pub(crate) framing: Framing,
    /// False where a request reads one register.
    pub(crate) reads_spans: bool,
}

/// Words to copy from a reply: a register's own, or those of one that is read with it. In a finished plan,
/// also those of the registers that follow on from it.
#[derive(Clone, Copy)]
pub struct Slot {
    pub(crate) register: &'static Register,
    pub(crate) index: Index,
    pub(crate) address: u16,
    pub(crate) words: u16,
    /// Where the words go.
    pub(crate) offset: usize,
    /// The condition that is all that it is read for, if that may be trusted for a while.
    pub(crate) trusted: Option<&'static Condition>,
    /// What must come in one request with it: for a value, its scale too, if both fit.
    pub(crate) cover: Span,
    pub(crate) alone: bool,
    /// Whether a request may begin here, which it need not if an earlier cover contains this.
    pub(crate) may_lead: bool,
    /// The cost of the best plan from here on, and how many slots its first request serves.
    pub(crate) cost: u64,
    pub(crate) served: usize,
}
