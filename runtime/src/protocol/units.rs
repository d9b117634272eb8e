//! What the bus remembers about each unit.

use core::slice::{Iter, IterMut};

use super::ledger::Ledger;
use super::sharing::Sharing;
use super::time::Time;
use crate::values::describe::{Span, Tolerances};

/// Where no read can settle the ledger and the loop-back goes unanswered, only a long silence is
/// left. That is no use while the unit is stalled, so it must first be seen to answer something.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    /// Silence is a failed attempt, and nothing more.
    Plain,
    /// The loop-back. Silence means that the unit is stalled, or does not have the function.
    #[default]
    FirstLoopBack,
    /// The job's own read, whose reply is dropped.
    SignOfLife,
    /// The loop-back again. A unit that ignores it now has to be waited out.
    LastResort,
}

#[derive(Clone, Copy, Default)]
pub(super) struct UnitState {
    pub id: u8,
    pub pace: Time,
    pub probes: &'static [Span],
    pub ledger: Ledger,
    /// When it may next be sent a request.
    pub rested_at: Time,
    /// When it may next be written, after an upload that did not finish.
    pub writable_at: Time,
    /// How many requests in a row it has left unanswered.
    pub silent_for: u8,
    pub left_alone_until: Time,
    pub answers_loop_back: bool,
    pub next_resort: Role,
    pub tolerated: Tolerances,
    pub sharing: Sharing,
}

/// Without an allocator, a bus remembers this many units at a time.
#[cfg(not(feature = "alloc"))]
const FIXED_UNITS: usize = 8;

pub(super) struct Units {
    #[cfg(feature = "alloc")]
    states: alloc::vec::Vec<UnitState>,
    #[cfg(not(feature = "alloc"))]
    states: [UnitState; FIXED_UNITS],
    count: usize,
}

impl Units {
    pub fn new() -> Self {
        #[cfg(feature = "alloc")]
        let states = alloc::vec::Vec::new();
        #[cfg(not(feature = "alloc"))]
        let states = [UnitState::default(); FIXED_UNITS];
        Self { states, count: 0 }
    }

    pub fn iter(&self) -> Iter<'_, UnitState> {
        self.states.get(..self.count).unwrap_or_default().iter()
    }

    pub fn iter_mut(&mut self) -> IterMut<'_, UnitState> {
        self.states.get_mut(..self.count).unwrap_or_default().iter_mut()
    }

    pub fn get(&self, id: u8) -> Option<&UnitState> {
        self.iter().find(|unit| unit.id == id)
    }

    pub fn get_mut(&mut self, id: u8) -> Option<&mut UnitState> {
        self.iter_mut().find(|unit| unit.id == id)
    }

    /// `None` when there is no room for another.
    pub fn get_or_add(&mut self, id: u8) -> Option<&mut UnitState> {
        if self.get(id).is_none() {
            // Most buses have one unit, and a logger may have thousands of buses.
            #[cfg(feature = "alloc")]
            self.states.reserve_exact(1);
            #[cfg(feature = "alloc")]
            self.states.push(UnitState::default());
            self.states.get_mut(self.count)?.id = id;
            self.count += 1;
        }
        self.get_mut(id)
    }
}
