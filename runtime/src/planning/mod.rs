//! The read planner: the requests that fetch a set of registers in the least bus time.

use core::cmp::Reverse;

use crate::values::describe::{
    Check, Condition, Device, Index, MAX_DEPTH, MAX_NEEDS, MAX_WORDS, Register, Span, Table,
};
use crate::values::linked::{Linked, Needs};
pub(crate) use crate::values::slot::{Costs, Slot};
use crate::values::{Framing, Place};

/// The most slots, and the most words, that one register needs.
pub(crate) const SLOTS_EACH: usize = 1 + MAX_NEEDS;
pub(crate) const WORDS_EACH: usize = MAX_WORDS;

impl Costs {
    /// Of a source that is no bus.
    pub(crate) const NONE: Self =
        Self { per_request: 0, per_byte: 0, framing: Framing::Rtu, reads_spans: true };

    fn of(self, request: Span) -> u64 {
        let count = u64::from(request.count());
        let bytes = if request.table.holds_bits() { count.div_ceil(8) } else { 2 * count };
        self.per_request.saturating_add(self.per_byte.saturating_mul(bytes))
    }
}

impl Slot {
    pub(crate) const UNUSED: Self = Self {
        register: &Register::new("", 0, &[]),
        index: [0; MAX_DEPTH],
        address: 0,
        words: 0,
        offset: 0,
        trusted: None,
        cover: Span::new(Table::Holding, 0, 0),
        alone: false,
        may_lead: false,
        cost: 0,
        served: 1,
    };

    fn new(register: &'static Register, index: Index, offset: usize) -> Self {
        let address = register.address_at(index);
        let last = address.saturating_add(register.reach().saturating_sub(1));
        let cover = Span::new(register.table, address, last);
        Self {
            register,
            index,
            address,
            words: register.words,
            offset,
            cover,
            alone: register.alone,
            ..Self::UNUSED
        }
    }

    fn is_followed_by(&self, next: &Self) -> bool {
        self.address.checked_add(self.words) == Some(next.address)
            && self.offset + usize::from(self.words) == next.offset
            && [self, next]
                .iter()
                .all(|slot| slot.trusted.is_none() && slot.register.more.apart.is_empty())
    }
}

/// Hands `take` the slots for one instance, stored from `offset` on. Without `with_own`, or if it is
/// write-only, they are only those of the registers that a write needs.
pub(crate) fn slots_for(
    device: &Device,
    (register, index): (&'static Register, Index),
    with_own: bool,
    offset: usize,
    take: &mut dyn FnMut(Slot),
) {
    let with_own = with_own && register.access.readable();
    let spare = if with_own { 0 } else { register.more.needs_of_own_words.into() };
    let needs =
        register.scales.iter().take(register.scales.len().saturating_sub(spare).min(MAX_NEEDS));
    let mut own = Slot::new(register, index, offset);
    let can_join = |source: &Register| {
        with_own && source.table == register.table && !source.alone && !register.alone
    };
    // A condition that may be trusted need not be of the same instant, so cost decides where it goes.
    let is_tied = |&(source, entry): &_| can_join(source) && trusted(register, entry).is_none();
    for (source, _) in needs.clone().zip(0..).filter(is_tied) {
        let other = Slot::new(source, index, 0).cover;
        let both = Span::new(
            register.table,
            own.cover.first.min(other.first),
            own.cover.last.max(other.last),
        );
        if device.may_read(both) {
            own.cover = both;
        }
    }
    if with_own {
        take(own);
    }
    let mut offset = offset + usize::from(register.words);
    for (source, entry) in needs.zip(0..) {
        let slot = Slot::new(source, index, offset);
        let cover =
            if can_join(source) && own.cover.contains(slot.cover) { own.cover } else { slot.cover };
        take(Slot { cover, trusted: trusted(register, entry), ..slot });
        offset += usize::from(source.words);
    }
}

/// Plans the read of one instance, as [`slots_for`] and [`plan`] would.
pub(crate) fn plan_one(
    place: &Place,
    with_own: bool,
    costs: Costs,
    slots: &mut [Slot; SLOTS_EACH],
) -> usize {
    match place.register.needs.get() {
        Some(needs) => (needs.plan)(place, with_own, costs, slots),
        None => {
            slots[0] = Slot::new(place.register, place.index, 0);
            (with_own && place.register.access.readable()).into()
        }
    }
}

fn plan_with_needs(place: &Place, with_own: bool, costs: Costs, slots: &mut [Slot]) -> usize {
    let (device, mut count) = (place.target.device, 0);
    slots_for(device, (place.register, place.index), with_own, 0, &mut |slot| {
        slots[count] = slot;
        count += 1;
    });
    plan(device, costs, &mut slots[..count])
}

impl Register {
    /// Sets the `scales` field.
    #[must_use]
    pub const fn scales(mut self, scales: &'static [Self]) -> Self {
        let needs =
            &Needs { plan: plan_with_needs, scale: |stored, field| stored.held_scale(field) };
        (self.scales, self.needs) = (scales, Linked::when(!scales.is_empty(), needs));
        self
    }
}

/// A condition that may be trusted has its entry to itself.
fn trusted(register: &Register, entry: u8) -> Option<&'static Condition> {
    register.more.checks.iter().find_map(|check| match *check {
        Check::Valid(own, condition) | Check::Sound(own, condition) if own == entry => {
            Some(condition).filter(|condition| !condition.trusted_for.is_zero())
        }
        _ => None,
    })
}

/// Sorts the slots and groups them into requests. Returns how many [`requests`] must then walk.
pub(crate) fn plan(device: &Device, costs: Costs, slots: &mut [Slot]) -> usize {
    slots.sort_unstable_by_key(|slot| {
        (slot.alone, slot.cover.table, slot.cover.first, Reverse(slot.cover.last), slot.offset)
    });
    if !costs.reads_spans {
        return slots.len();
    }
    let mut leader: Option<Slot> = None;
    for slot in slots.iter_mut() {
        slot.may_lead = !leader.is_some_and(|leader| {
            let covered = leader.cover.contains(slot.cover) && leader.alone == slot.alone;
            covered && (!slot.alone || leader.cover == slot.cover)
        });
        if slot.may_lead {
            leader = Some(*slot);
        }
    }
    // Leaders' covers rise at both ends, so a best plan serves consecutive ones together.
    for start in (0..slots.len()).rev() {
        if slots[start].may_lead {
            (slots[start].cost, slots[start].served) = best_from(device, costs, &slots[start..]);
        }
    }
    join(slots)
}

/// Gives each request's first slot the whole span, and makes one copy of neighbours.
fn join(slots: &mut [Slot]) -> usize {
    let (mut start, mut kept) = (0, 0);
    while let Some(&leader) = slots.get(start) {
        let (first, end) = (kept, start + leader.served);
        let last =
            slots[start..end].iter().rfind(|slot| slot.may_lead).unwrap_or(&leader).cover.last;
        for at in start..end {
            let slot = slots[at];
            match slots[first..kept].last_mut() {
                Some(previous) if previous.is_followed_by(&slot) => previous.words += slot.words,
                _ => (slots[kept], kept) = (slot, kept + 1),
            }
        }
        (slots[first].cover.last, slots[first].served, start) = (last, kept - first, end);
    }
    kept
}

fn best_from(device: &Device, costs: Costs, slots: &[Slot]) -> (u64, usize) {
    let mut request = slots[0].cover;
    let run = device.run_at(request.table, request.first).filter(|_| !slots[0].alone);
    let limit = u32::from(device.read_limit(request.table));
    let mut best = (u64::MAX, 1);
    for served in 1..=slots.len() {
        let next = slots.get(served);
        if next.is_some_and(|next| !next.may_lead) {
            continue;
        }
        let cost = costs.of(request).saturating_add(next.map_or(0, |next| next.cost));
        if cost <= best.0 {
            best = (cost, served);
        }
        let Some(next) = next else { break };
        request.last = next.cover.last;
        if next.alone || !run.is_some_and(|run| run.contains(next.cover)) || request.count() > limit
        {
            break;
        }
    }
    best
}

/// Each request of a plan, with the slots that it serves.
pub(crate) struct Requests<'a>(&'a [Slot]);

pub(crate) fn requests(slots: &[Slot]) -> Requests<'_> {
    Requests(slots)
}

impl<'a> Iterator for Requests<'a> {
    type Item = (Span, &'a [Slot]);

    fn next(&mut self) -> Option<Self::Item> {
        let leader = self.0.first()?;
        let (served, rest) = self.0.split_at_checked(leader.served)?;
        self.0 = rest;
        Some((leader.cover, served))
    }
}
