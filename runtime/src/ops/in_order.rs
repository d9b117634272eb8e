//! Several writes in a fixed order: all are checked before the first is made.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::encode::{Writes, check, check_allowed, foresee};
use super::read::{NO_WORDS, fetch, require};
use super::write::{framer_of, require_writable, send};
use crate::bus::{Port, lock_writes};
use crate::protocol::{Frame, Framer};
use crate::values::describe::Condition;
use crate::values::{Error, ErrorKind, Result, Target};

/// Whether the writes before this one have been made.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Turn {
    Now,
    Later,
    /// Later, and after commands whose effects no map can tell.
    Unforeseeable,
}

fn has_checks(writes: &dyn Writes, position: usize) -> bool {
    writes.get(position).is_some_and(|(place, _)| place.register.more.writing.is_some())
}

/// Adds to `request`, which is for the write at `position`, those that may share it. Gives their number.
fn join(
    writes: &dyn Writes,
    position: usize,
    request: &mut Frame,
    framer: &dyn Framer,
) -> Result<usize> {
    let (place, _) = writes.get(position).ok_or(ErrorKind::WrongType)?;
    let mut count = 1;
    while let Some((other, value)) = writes.get(position + count) {
        let is_plain = writes.finals() == 0 && !has_checks(writes, position + count);
        let next = check(&other, &value, framer)?.request;
        if !is_plain || next.is_empty() || !framer.join([&place, &other], request, &next) {
            break;
        }
        count += 1;
    }
    Ok(count)
}

/// The request for the write at `position`, and how many writes it carries.
pub(super) async fn next_request<P: Port>(
    port: &P,
    writes: &dyn Writes,
    position: usize,
    turn: Turn,
) -> Result<(Frame, usize)> {
    let framer = framer_of(port);
    let (place, value) = writes.get(position).ok_or(ErrorKind::WrongType)?;
    let mut checked = check(&place, &value, framer)?;
    let Some(purpose) = checked.waits_for(&place) else {
        let count = join(writes, position, &mut checked.request, framer)?;
        return Ok((checked.request, count));
    };
    let (place, mut old) = (place.for_writing(), NO_WORDS);
    fetch(port, &place, purpose, &mut old).await?;
    let mut is_foreseeable = turn != Turn::Unforeseeable;
    for (earlier, value) in
        (0..position).filter(|_| turn != Turn::Now).filter_map(|at| writes.get(at))
    {
        foresee(&place, &mut old, &earlier, &value);
        is_foreseeable &= earlier.register.access.readable();
    }
    if is_foreseeable {
        check_allowed(&place, &old, purpose)?;
    }
    checked.complete(&place, &old, &value, framer)?;
    Ok((checked.request, 1))
}

/// Checks every write, then makes them in order, with no other write to the unit in between.
pub(crate) async fn write_in_order<P: Port>(
    port: &P,
    target: Target,
    requires: &[Condition],
    writes: &dyn Writes,
) -> Result<()> {
    let mut total = 0;
    while let Some((place, value)) = writes.get(total) {
        check(&place, &value, framer_of(port))?;
        total += 1;
    }
    let _writer = lock_writes(port, Some(target.unit)).await;
    // Whether a value will be allowed must be known before the writes ahead of it are made.
    for position in 1..total {
        if writes
            .get(position)
            .is_some_and(|(place, _)| !place.for_writing().register.scales.is_empty())
        {
            next_request(port, writes, position, Turn::Later).await?;
        }
    }
    require(port, target, requires).await?;
    let finals_from = total - writes.finals();
    let (mut position, mut has_sent, mut failure) = (0, false, None::<Error>);
    while let Some((place, _)) = writes.get(position) {
        let write = async {
            require_writable(port, &place).await?;
            let (request, count) = next_request(port, writes, position, Turn::Now).await?;
            has_sent = true;
            send(port, &place, &request).await.map(|()| count)
        };
        position = match write.await {
            Ok(count) => position + count,
            Err(error) if !has_sent => return Err(error),
            Err(error) => {
                let first = failure.unwrap_or(error.after(position));
                failure = Some(if position < finals_from { first } else { first.left_open() });
                finals_from.max(position + 1)
            }
        };
    }
    failure.map_or(Ok(()), Err)
}

#[cfg(feature = "alloc")]
fn add_frame<P: Port>(port: &P, unit: u8, request: &[u8], frames: &mut Vec<Vec<u8>>) {
    let id = (frames.len() + 1) as u16;
    frames.push(port.with_machine(|machine| machine.wrap(unit, request, id)).to_vec());
}

/// The frames that [`write_in_order`] would send.
#[cfg(feature = "alloc")]
pub(crate) async fn preview<P: Port>(port: &P, writes: &dyn Writes) -> Result<Vec<Vec<u8>>> {
    let (mut frames, mut position) = (Vec::new(), 0);
    while let Some((place, _)) = writes.get(position) {
        let (request, count) = next_request(port, writes, position, Turn::Later).await?;
        add_frame(port, place.target.unit, &request, &mut frames);
        position += count;
    }
    Ok(frames)
}

/// The same with nothing read, and so with no held limit or condition checked.
#[cfg(feature = "alloc")]
pub(crate) fn preview_unchecked<P: Port>(port: &P, writes: &dyn Writes) -> Result<Vec<Vec<u8>>> {
    let (mut frames, mut position, framer) = (Vec::new(), 0, framer_of(port));
    while let Some((place, value)) = writes.get(position) {
        let mut request = check(&place, &value, framer)?.request;
        if request.is_empty() {
            return Err(place.error(ErrorKind::NotInSnapshot));
        }
        position += if has_checks(writes, position) {
            1
        } else {
            join(writes, position, &mut request, framer)?
        };
        add_frame(port, place.target.unit, &request, &mut frames);
    }
    Ok(frames)
}
