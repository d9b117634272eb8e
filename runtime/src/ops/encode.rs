//! From values to write requests, with no I/O.

use super::read::{Fetch, NO_WORDS, Words};
use crate::protocol::{Frame, Framer, pdu};
use crate::values::describe::{Field, Register};
use crate::values::{Encode, ErrorKind, Number, Place, Result, Text, Writer, Writing};

#[derive(Clone, Copy)]
pub(crate) enum Payload<'a> {
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    Value(&'a dyn Encode),
    /// The field at this position, leaving the others.
    Field(usize, Number),
    /// The same for text, which is that of another field in these words.
    Text(usize, &'static Field, &'a [u16]),
}

impl Encode for Payload<'_> {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        let (Self::Field(position, _) | Self::Text(position, ..)) = *self else {
            return if let Self::Value(value) = self { value.encode(writer) } else { Ok(()) };
        };
        (0..position).for_each(|_| writer.skip());
        match *self {
            Self::Text(_, field, words) => {
                writer.put(&Text::<250>::collect(field.decode_text(words)?)?)?
            }
            Self::Field(_, number) => writer.put(&number)?,
            Self::Value(_) => {}
        }
        (0..writer.fields_left()).for_each(|_| writer.skip());
        Ok(())
    }
}

/// A list of writes that needs no allocator.
pub(crate) trait Writes: Sync {
    fn get(&self, position: usize) -> Option<(Place, Payload<'_>)>;

    /// How many of the last are tried even after a failure.
    fn finals(&self) -> usize {
        0
    }
}

impl Writes for (Place, Payload<'_>) {
    fn get(&self, position: usize) -> Option<(Place, Payload<'_>)> {
        (position == 0).then_some(*self)
    }
}

fn has_unnamed_bits(register: &Register) -> bool {
    let sent = register.fields.iter().filter(|field| field.writable || field.idle.is_some());
    let bits =
        sent.map(|field| field.shift.map_or(16 * u32::from(field.words), |_| field.bits.into()));
    bits.sum::<u32>() < 16 * u32::from(register.words)
}

/// A write that has passed every check that needs no device.
pub(crate) struct Checked {
    /// Empty if making it takes a read first: of a held scale, or of bits that it must keep.
    pub request: Frame,
    keeps_bits: bool,
}

/// Checks all that can be checked without the device.
pub(crate) fn check(place: &Place, value: &dyn Encode, framer: &dyn Framer) -> Result<Checked> {
    place.check_writable(framer.nature().framing)?;
    let (register, order, mut words) = (place.register, place.target.order, NO_WORDS);
    register.rest(&mut words, order);
    let mut writer = Writer::new(register, &mut words, order, None, Writing::All);
    writer.put_all(value).map_err(|error| place.error(error))?;
    if writer.skipped_value && !register.access.readable() {
        let reason = "it cannot be read, so all its values must be written together";
        return Err(place.error(ErrorKind::InvalidRequest(reason)));
    }
    let keeps_bits = register.access.readable() && (writer.skipped || has_unnamed_bits(register));
    let mask = Some(writer.mask).filter(|_| keeps_bits && is_masked(place, framer));
    if (keeps_bits && mask.is_none()) || register.fields.iter().any(|field| field.scale.is_held()) {
        return Ok(Checked { request: Frame::new(), keeps_bits });
    }
    Ok(Checked { request: request(place, &words, mask, framer)?, keeps_bits: false })
}

impl Checked {
    /// What must be read of [`Place::for_writing`] before the request may go.
    pub(super) fn waits_for(&self, place: &Place) -> Option<Fetch> {
        match place.register.more.writing {
            None if !self.request.is_empty() => None,
            Some(_) if !self.keeps_bits => Some(Fetch::Overwriting),
            _ => Some(Fetch::Rewriting),
        }
    }

    /// Checks the value against what was read, and makes the request if that was still to do.
    pub(super) fn complete(
        &mut self,
        place: &Place,
        old: &Words,
        value: &dyn Encode,
        framer: &dyn Framer,
    ) -> Result<()> {
        let mut words = NO_WORDS;
        overlay(place, old, value, Writing::All, &mut words)?;
        if self.request.is_empty() {
            self.request = request(place, &words, None, framer)?;
        }
        Ok(())
    }
}

/// Fails unless what was fetched is sound, and allows a write.
pub(super) fn check_allowed(place: &Place, old: &Words, fetched: Fetch) -> Result<()> {
    let stored = place.stored(old);
    let verdict =
        stored.check_required().and_then(|()| stored.check_sound(fetched == Fetch::Rewriting));
    verdict.map_err(|kind| place.error(kind))
}

pub(super) fn is_masked(place: &Place, framer: &dyn Framer) -> bool {
    place.register.more.masked && framer.nature().is_modbus
}

/// Leaves `value`, stored over `old`, in `words`. Gives the bits of the first word that it has stored.
pub(super) fn overlay(
    place: &Place,
    old: &Words,
    value: &dyn Encode,
    writing: Writing,
    words: &mut Words,
) -> Result<u16> {
    let (register, order) = (place.register, place.target.order);
    *words = *old;
    register.rest(words, order);
    let mut writer = Writer::new(register, words, order, Some(place.stored(old)), writing);
    writer.put_all(value).map_err(|error| place.error(error))?;
    let (partial, mask) = (writer.skipped || writing == Writing::Changes, writer.mask);
    match register.whole.filter(|whole| whole.unavailable.contains(&whole.raw(old, order))) {
        // There is nothing to keep in a record that says it has no value.
        Some(whole) if partial => Err(place.error(ErrorKind::InvalidBits(whole.raw(old, order)))),
        _ => Ok(mask),
    }
}

/// With a mask, only those bits are written.
pub(super) fn request(
    place: &Place,
    words: &Words,
    mask: Option<u16>,
    framer: &dyn Framer,
) -> Result<Frame> {
    match mask {
        Some(mask) => Ok(pdu::mask_write(
            place.register.write_address_at(place.index),
            !mask,
            words[0] & mask,
        )),
        None => framer.write(place, words).map_err(|kind| place.error(kind)),
    }
}

/// Changes `words`, which were read for `place`, to what they will be after an earlier write.
pub(super) fn foresee(place: &Place, words: &mut Words, earlier: &Place, value: &dyn Encode) {
    let spot = |register: &Register, of: &Place| {
        (register.table, register.address_at(of.index), register.words)
    };
    let starts = || {
        let all = core::iter::once(place.register).chain(place.register.scales);
        all.scan(0, |next, register| {
            let start = core::mem::replace(next, *next + usize::from(register.words));
            Some((spot(register, place), start..*next))
        })
    };
    for (_, own) in starts().filter(|(found, _)| *found == spot(earlier.register, earlier)) {
        // The scale of a register that is read here is read here too.
        let (mut old, mut new, mut next) = (NO_WORDS, NO_WORDS, 0);
        for part in core::iter::once(earlier.register).chain(earlier.register.scales) {
            if let Some((_, known)) = starts().find(|(found, _)| *found == spot(part, earlier)) {
                old[next..next + known.len()].copy_from_slice(&words[known]);
            }
            next += usize::from(part.words);
        }
        if overlay(earlier, &old, value, Writing::All, &mut new).is_ok() {
            words[own.clone()].copy_from_slice(&new[..own.len()]);
        }
    }
}
