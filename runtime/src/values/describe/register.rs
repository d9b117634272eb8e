//! Where a register is, and how it may be reached.

use super::{Access, Check, Field, Framing, Kind};
use crate::values::linked::{Checks, CompleteDates, Linked, Needs};

/// How deep repeats may nest.
pub const MAX_DEPTH: usize = 4;

/// How many other registers may hold scales for one register's fields.
pub const MAX_SCALES: usize = 4;

/// How many other registers may be read with one: scales, conditions, limits and units.
pub const MAX_NEEDS: usize = 8;

/// How many words a register and those that are read with it may have between them.
pub const MAX_WORDS: usize = 140;

/// Which instance is meant: a position from zero for each repeat, outermost first.
pub type Index = [u16; MAX_DEPTH];

/// One of the four Modbus address spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Table {
    /// Bits that may be written (functions 01, 05 and 15).
    Coil,
    /// Read-only bits (function 02).
    Discrete,
    /// Read-only words (function 04).
    Input,
    /// Words that may be written (functions 03, 06 and 16).
    Holding,
}

impl Table {
    /// Whether an address holds a bit rather than a word.
    pub const fn holds_bits(self) -> bool {
        matches!(self, Self::Coil | Self::Discrete)
    }

    /// The function that reads this table.
    pub const fn read_function(self) -> u8 {
        match self {
            Self::Coil => 1,
            Self::Discrete => 2,
            Self::Holding => 3,
            Self::Input => 4,
        }
    }

    /// The table's name in a map.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Coil => "coil",
            Self::Discrete => "discrete",
            Self::Input => "input",
            Self::Holding => "holding",
        }
    }
}

/// Every table, in the order of their Modicon numbers.
pub const TABLES: [Table; 4] = [Table::Coil, Table::Discrete, Table::Input, Table::Holding];

/// The protocols over which a register can be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Links {
    /// Every one that the device speaks.
    All,
    /// Modbus only.
    Modbus,
    /// The ASCII command protocol only.
    Ascii,
}

impl Links {
    /// Whether a link with this framing is among them.
    pub fn include(self, framing: Framing) -> bool {
        self == Self::All || (self == Self::Ascii) == (framing == Framing::Ascii)
    }
}

/// One level of repetition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repeat {
    /// The manual's number for the first instance.
    pub first: u32,
    /// How many instances there are.
    pub count: u32,
    /// The distance between two instances' addresses.
    pub stride: u16,
}

impl Repeat {
    /// `count` instances numbered from `first`, `stride` addresses apart.
    pub const fn new(first: u32, count: u32, stride: u16) -> Self {
        Self { first, count, stride }
    }
}

/// The positions of the fields that are one date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Calendar {
    /// The year, the month and the day.
    pub date: [u16; 3],
    /// The hour, the minute and the second, as far as there are any.
    pub time: [Option<u16>; 3],
    /// The weekday, and its numbers from Monday on.
    pub weekday: Option<(u16, [i16; 7])>,
}

impl Calendar {
    /// Takes the fields in order.
    pub const fn new(
        date: [u16; 3],
        time: [Option<u16>; 3],
        weekday: Option<(u16, [i16; 7])>,
    ) -> Self {
        Self { date, time, weekday }
    }
}

/// What few registers have, kept apart so that the others stay small.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct More {
    /// What it asks of the registers that are read with it.
    pub checks: &'static [Check],
    /// The same register with all that a write must read and check, the link's conditions too.
    pub writing: Option<&'static Register>,
    /// How many of its last `scales` only [`Check::Valid`] needs.
    pub needs_of_own_words: u8,
    /// How far from its address each word lies, if they are apart.
    pub apart: &'static [u16],
    /// Whether some of its bits are written by function 22.
    pub masked: bool,
    /// Its dates.
    pub calendars: &'static [Calendar],
    /// What ASCII commands call it in place of its number: a letter, or nothing at all.
    pub letter: Option<&'static str>,
    pub(crate) checking: Linked<Checks>,
    pub(crate) dating: Linked<CompleteDates>,
}

impl More {
    /// Nothing more.
    pub const NONE: Self = Self {
        checks: &[],
        writing: None,
        needs_of_own_words: 0,
        apart: &[],
        masked: false,
        calendars: &[],
        letter: None,
        checking: Linked::NONE,
        dating: Linked::NONE,
    };

    setters!(
        writing: Option<&'static Register>,
        needs_of_own_words: u8,
        apart: &'static [u16],
        masked: bool,
        letter: Option<&'static str>,
    );
}

/// A register, or every instance of a repeated one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Register {
    /// The dotted path, with `#` for each instance number: `loops.#.setpoint`.
    pub path: &'static str,
    /// Its address space.
    pub table: Table,
    /// The first instance's address on the wire.
    pub address: u16,
    /// Where the first instance's writes go.
    pub write_address: u16,
    /// Its width in words; 1 for a bit.
    pub words: u16,
    /// Whether it may be read and written.
    pub access: Access,
    /// Its values.
    pub fields: &'static [Field],
    /// The whole of a record, where some raw patterns of it mean "no value".
    pub whole: Option<&'static Field>,
    /// Its repeats, outermost first.
    pub repeats: &'static [Repeat],
    /// The registers that are read with it, each as if it had one field: first those that hold its
    /// scales, then those of its checks. They share its instance numbers.
    pub scales: &'static [Register],
    /// Whether a write of one word or bit uses function 16 or 15.
    pub write_multiple: bool,
    /// Whether it is an entry point, always read in a request of its own.
    pub alone: bool,
    /// Whether snapshots leave it out.
    pub on_demand: bool,
    /// The protocols that reach it.
    pub links: Links,
    /// The rest.
    pub more: &'static More,
    pub(crate) needs: Linked<Needs>,
}

impl Register {
    /// A read-only holding register of one word.
    pub const fn new(path: &'static str, address: u16, fields: &'static [Field]) -> Self {
        Self {
            path,
            table: Table::Holding,
            address,
            write_address: address,
            words: 1,
            access: Access::R,
            fields,
            whole: None,
            repeats: &[],
            scales: &[],
            write_multiple: false,
            alone: false,
            on_demand: false,
            links: Links::All,
            more: &More::NONE,
            needs: Linked::NONE,
        }
    }

    /// As [`Self::new`], and writable. It compiles quicker than a setter.
    pub const fn rw(path: &'static str, address: u16, fields: &'static [Field]) -> Self {
        Self::new(path, address, fields).access(Access::Rw)
    }

    setters!(
        table: Table,
        write_address: u16,
        words: u16,
        access: Access,
        whole: Option<&'static Field>,
        repeats: &'static [Repeat],
        write_multiple: bool,
        alone: bool,
        on_demand: bool,
        links: Links,
        more: &'static More,
    );

    /// The wire address of one instance.
    pub fn address_at(&self, index: Index) -> u16 {
        self.address.wrapping_add(self.displacement(index))
    }

    /// How far from its address each of its words lies.
    pub fn offsets(&self) -> impl Iterator<Item = u16> + use<> {
        let apart = self.more.apart;
        (0..self.words).map(move |word| apart.get(usize::from(word)).copied().unwrap_or(word))
    }

    /// How many addresses a read of it covers.
    pub fn reach(&self) -> u16 {
        self.more.apart.iter().max().map_or(self.words, |last| last.saturating_add(1))
    }

    /// How many words a read of it stores: its own, then those of each of its `scales`.
    #[inline]
    pub fn stored_words(&self) -> usize {
        self.scales.iter().fold(self.words.into(), |sum, other| sum + usize::from(other.words))
    }

    /// Where one instance's writes go.
    pub fn write_address_at(&self, index: Index) -> u16 {
        self.write_address.wrapping_add(self.displacement(index))
    }

    /// The table that its writes go to.
    pub const fn write_table(&self) -> Table {
        if self.table.holds_bits() { Table::Coil } else { Table::Holding }
    }

    /// The field that an ASCII command carries. A record travels as the number in its one word.
    pub fn ascii_field(&self) -> Option<Field> {
        match self.fields {
            [field] if field.shift.is_none() && field.words == self.words => Some(*field),
            _ => (self.words == 1).then_some(Field::new(Kind::Unsigned, 16)),
        }
    }

    // A checked map never wraps.
    fn displacement(&self, index: Index) -> u16 {
        let levels = self.repeats.iter().zip(index);
        levels.fold(0, |sum, (repeat, at)| sum.wrapping_add(repeat.stride.wrapping_mul(at)))
    }

    /// Every instance, in the order of their numbers.
    pub fn instances(&self) -> impl Iterator<Item = Index> + use<> {
        self.instances_within([0; MAX_DEPTH], 0)
    }

    /// The instances that share the first `depth` positions of `outer`.
    pub(crate) fn instances_within(
        &self,
        outer: Index,
        depth: usize,
    ) -> impl Iterator<Item = Index> + use<> {
        let repeats = self.repeats;
        core::iter::successors(Some(outer), move |previous| {
            let mut next = *previous;
            for (at, repeat) in next.iter_mut().zip(repeats).skip(depth).rev() {
                if u32::from(*at) + 1 < repeat.count {
                    *at += 1;
                    return Some(next);
                }
                *at = 0;
            }
            None
        })
    }
}
