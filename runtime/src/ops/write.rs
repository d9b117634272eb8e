//! One write: checked before any byte is sent, and never sent twice.

use super::encode::{check, check_allowed, is_masked, overlay, request};
use super::read::{Fetch, NO_WORDS, Words, fetch, require};
use crate::bus::{Port, lock_writes, transact};
use crate::protocol::{Frame, Framer, Job, Purpose};
use crate::values::describe::Kind;
use crate::values::{Encode, Place, Result, Value, Writing};

pub(super) async fn send<P: Port>(port: &P, place: &Place, request: &[u8]) -> Result<()> {
    let job = Job::new(place.target.unit, request, Purpose::Write, true);
    transact(port, job, &mut Frame::new()).await.map_err(|kind| place.error(kind))
}

/// Reads the link's conditions, unless they come with the register's own.
pub(super) async fn require_writable<P: Port>(port: &P, place: &Place) -> Result<()> {
    let conditions =
        place.register.more.writing.map_or(place.target.device.write_requires, |_| &[]);
    require(port, place.target, conditions).await.map_err(|error| place.error(error))
}

pub(super) fn framer_of<P: Port>(port: &P) -> &'static dyn Framer {
    port.with_machine(|machine| machine.framer)
}

pub(crate) async fn write<P: Port>(port: &P, place: &Place, value: &dyn Encode) -> Result<()> {
    let framer = framer_of(port);
    let mut checked = check(place, value, framer)?;
    let _writer = lock_writes(port, Some(place.target.unit)).await;
    require_writable(port, place).await?;
    if let Some(purpose) = checked.waits_for(place) {
        let (place, mut old) = (&place.for_writing(), NO_WORDS);
        fetch(port, place, purpose, &mut old).await?;
        check_allowed(place, &old, purpose)?;
        checked.complete(place, &old, value, framer)?;
    }
    send(port, place, &checked.request).await
}

/// Reads what a write is to change, and all that it depends on.
async fn fetch_old<P: Port>(port: &P, place: &Place) -> Result<Words> {
    let mut old = NO_WORDS;
    fetch(port, place, Fetch::Rewriting, &mut old).await?;
    place.stored(&old).check_sound(true).map_err(|kind| place.error(kind))?;
    Ok(old)
}

pub(crate) async fn modify<P: Port, T: Value>(
    port: &P,
    place: &Place,
    change: impl FnOnce(&mut T),
) -> Result<()> {
    let framer = framer_of(port);
    place.check_readable(framer.nature().framing)?;
    place.check_writable(framer.nature().framing)?;
    let _writer = lock_writes(port, Some(place.target.unit)).await;
    require_writable(port, place).await?;
    let place = &place.for_writing();
    let mut old = fetch_old(port, place).await?;
    place.stored(&old).check_required().map_err(|kind| place.error(kind))?;
    place.register.rest(&mut old, place.target.order);
    let mut value: T = place.stored(&old).decode().map_err(|error| place.error(error))?;
    change(&mut value);
    let mut words = NO_WORDS;
    let mask = overlay(place, &old, &value, Writing::Changes, &mut words)?;
    send(port, place, &request(place, &words, is_masked(place, framer).then_some(mask), framer)?)
        .await
}

pub(crate) async fn write_if_changed<P: Port>(
    port: &P,
    place: &Place,
    value: &dyn Encode,
) -> Result<bool> {
    let (framer, order, writing) = (framer_of(port), place.target.order, &place.for_writing());
    place.check_readable(framer.nature().framing)?;
    let known = check(place, value, framer)?.request;
    let _writer = lock_writes(port, Some(place.target.unit)).await;
    let old = fetch_old(port, writing).await?;
    let mut new = NO_WORDS;
    overlay(writing, &old, value, Writing::All, &mut new)?;
    let same = place.register.fields.iter().all(|field| match field.kind {
        // What follows a NUL is no part of the text.
        Kind::Text(_) => match (field.decode_text(&old), field.decode_text(&new)) {
            (Ok(old), Ok(new)) => old.eq(new),
            _ => false,
        },
        _ => field.idle.unwrap_or(field.raw(&old, order)) == field.raw(&new, order),
    });
    if !same {
        require_writable(port, place).await?;
        writing.stored(&old).check_required().map_err(|kind| place.error(kind))?;
        let request = if known.is_empty() { request(place, &new, None, framer)? } else { known };
        send(port, place, &request).await?;
    }
    Ok(!same)
}
