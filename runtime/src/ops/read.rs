//! Runs read plans, and checks conditions.

use crate::bus::{Port, transact};
use crate::planning::{self, SLOTS_EACH, Slot, WORDS_EACH};
use crate::protocol::{Frame, Framer, Job};
use crate::values::describe::{Condition, Field, Span};
use crate::values::{Error, ErrorKind, Number, Place, Result, Target, Text};

pub(crate) type Words = [u16; WORDS_EACH];

pub(crate) const NO_WORDS: Words = [0; WORDS_EACH];

/// Makes a plan's requests, and fills `words`.
pub(crate) async fn execute<P: Port>(
    port: &P,
    target: Target,
    slots: &[Slot],
    words: &mut [u16],
    urgent: bool,
) -> Result<()> {
    let framer = port.with_machine(|machine| machine.framer);
    let (mut reply, trusts) = (Frame::new(), target.device.trusts);
    for (span, served) in planning::requests(slots) {
        if trusts && served.iter().all(|slot| recall(port, target, slot, words).is_some()) {
            continue;
        }
        let place = Place { target, register: served[0].register, index: served[0].index };
        let (request, purpose) = framer.read(&place, span);
        let (job, asked_at) =
            (Job::new(target.unit, &request, purpose, urgent), trusts.then(|| port.now()));
        let outcome = transact(port, job, &mut reply).await;
        if trusts {
            // A device that has been away may have come back in any state.
            port.with_machine(|machine| {
                machine.trust.forget(Some(target.unit), outcome.is_ok().then_some(span))
            });
        }
        outcome.map_err(|error| place.error(error))?;
        for slot in served {
            let own = words
                .get_mut(slot.offset..slot.offset + usize::from(slot.words))
                .unwrap_or_default();
            let skipped = usize::from(slot.address - span.first);
            take(framer, &place, &reply, skipped, slot.register.more.apart, own)
                .map_err(|kind| place.error(kind))?;
            if let Some(asked_at) = slot.trusted.and(asked_at) {
                port.with_machine(|machine| {
                    machine.trust.remember(target.unit, span_of(slot), own, asked_at)
                });
            }
        }
    }
    Ok(())
}

fn take(
    framer: &dyn Framer,
    place: &Place,
    reply: &[u8],
    skipped: usize,
    apart: &[u16],
    words: &mut [u16],
) -> Result<(), ErrorKind> {
    if apart.is_empty() {
        return framer.take(place, reply, skipped, words);
    }
    let mut each = words.chunks_mut(1).zip(apart);
    each.try_for_each(|(word, &offset)| {
        framer.take(place, reply, skipped + usize::from(offset), word)
    })
}

fn span_of(slot: &Slot) -> Span {
    Span::new(slot.register.table, slot.address, slot.address.saturating_add(slot.words - 1))
}

/// Fills the slot from memory, if it is a condition that held a short enough time ago.
fn recall<P: Port>(port: &P, target: Target, slot: &Slot, words: &mut [u16]) -> Option<()> {
    let (condition, field) = (slot.trusted?, slot.register.fields.first()?);
    let (known, asked_at) =
        port.with_machine(|machine| machine.trust.recall(target.unit, span_of(slot)))?;
    let value = field.decode(&known, target.order, field.scale).ok()?;
    let stands = port.now() < asked_at + condition.trusted_for && condition.values.contain(value);
    let own = words.get_mut(slot.offset..slot.offset + usize::from(slot.words))?;
    stands.then(|| own.copy_from_slice(&known[..own.len()]))
}

/// What a register is fetched for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fetch {
    Reading,
    /// A write waits for its words.
    Rewriting,
    /// A write waits for the registers that are read with it, and replaces its own words.
    Overwriting,
}

/// Reads one register, if it is readable, and those that are read with it.
pub(crate) async fn fetch<P: Port>(
    port: &P,
    place: &Place,
    purpose: Fetch,
    words: &mut Words,
) -> Result<()> {
    let mut slots = [Slot::UNUSED; SLOTS_EACH];
    let costs = port.with_machine(|machine| machine.costs(place.target.device));
    let count = planning::plan_one(place, purpose != Fetch::Overwriting, costs, &mut slots);
    let slots = slots.get(..count).unwrap_or_default();
    execute(port, place.target, slots, words, purpose != Fetch::Reading).await
}

/// Reads a register for the sake of one field, which is given with the words.
pub(super) async fn fetch_field<P: Port>(
    port: &P,
    place: &Place,
    position: usize,
) -> Result<(&'static Field, Words)> {
    let mut words = NO_WORDS;
    fetch(port, place, Fetch::Rewriting, &mut words).await?;
    let field = place.stored(&words).sound_field(position).map_err(|kind| place.error(kind))?;
    Ok((field, words))
}

pub(super) async fn fetch_number<P: Port>(
    port: &P,
    place: &Place,
    position: usize,
) -> Result<Option<Number>> {
    let mut words = NO_WORDS;
    fetch(port, place, Fetch::Rewriting, &mut words).await?;
    number_in(place, &words, position)
}

fn number_in(place: &Place, words: &Words, position: usize) -> Result<Option<Number>> {
    let stored = place.stored(words);
    let field = stored.sound_field(position).map_err(Error::from);
    field.and_then(|field| stored.number(field)).map_err(|error| place.error(error))
}

/// Fails unless each condition holds now.
pub(super) async fn require<P: Port>(
    port: &P,
    target: Target,
    conditions: &[Condition],
) -> Result<()> {
    let mut words = NO_WORDS;
    for condition in conditions {
        let place = target.at(condition.register);
        fetch(port, &place, Fetch::Rewriting, &mut words).await?;
        if !condition.values.contain(number_in(&place, &words, condition.field)?) {
            return Err(target.error(ErrorKind::NotAllowedNow(condition.reason)));
        }
    }
    Ok(())
}

pub(crate) async fn read_formatted<P: Port>(port: &P, place: &Place) -> Result<Text<128>> {
    let framer = port.with_machine(|machine| machine.framer);
    let Some((request, purpose)) = framer.read_formatted(place) else {
        return Err(place.error(ErrorKind::InvalidRequest("only ASCII mode has formatted reads")));
    };
    place.check_readable(framer.nature().framing)?;
    if !place.register.more.checks.is_empty() {
        fetch_field(port, place, 0).await?;
    }
    let mut reply = Frame::new();
    let job = Job::new(place.target.unit, &request, purpose, false);
    transact(port, job, &mut reply).await.map_err(|kind| place.error(kind))?;
    Text::collect(reply.iter().copied().map(char::from)).map_err(|kind| place.error(kind))
}
