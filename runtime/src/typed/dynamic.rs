//! What Regbook's own crates build on, to serve maps that are loaded at run time.
//!
//! **This module may change in any release.** Applications use `regbook_model::Driver`.

use alloc::vec::Vec;

use super::access::{ReadWrite, WriteOnly};
use super::batch::Batch;
use super::handle::Handle;
use super::runnable::{Action, Download, Upload};
use super::scope::Scope;
use super::snapshot::Snapshot;
use super::source::Source;
use super::waiting::Wait;
pub use super::waiting::Waiter;
use crate::bus::Port;
#[cfg(feature = "std")]
pub use crate::bus::link::address::Scheme;
use crate::protocol::framing::{Envelope, framer};
pub use crate::protocol::framing::{lrc, rtu_checksum};
use crate::protocol::{Terminator, Wire, pdu};
pub use crate::values::Usual;
pub use crate::values::data::{Data, Datum, Meaning, Reading};
use crate::values::describe::{self, Device, Field, Index, Register, Scale};
use crate::values::{ErrorKind, Framing, Number, Order, Result, Stored};

/// Where this crate's source lay when it was built, for `regbook generate`.
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");

/// `settings` with the map's line settings, unless others are set.
#[cfg(feature = "std")]
pub fn settings_for(device: &Device, settings: crate::Settings) -> crate::Settings {
    settings.for_device(device)
}

/// A whole device on a bus, which adopts the rules of its link.
pub fn device<S: Source>(bus: S, device: &'static Device, unit: u8) -> Scope<S> {
    Scope::new(bus, device, unit)
}

/// The same device with another word order.
pub fn with_word_order<S>(device: Scope<S>, order: Order) -> Scope<S> {
    Scope::with_word_order(device, order)
}

/// One register instance. Its access is checked when it is used.
pub fn handle<'a, S: Source>(
    device: &'a Scope<S>,
    register: &'static Register,
    index: Index,
) -> Handle<S::Ref<'a>, Data, ReadWrite> {
    Scope::handle(device, register, index)
}

/// Checks a value, and adds its write to a batch.
pub fn add<S: Source<Target: Port>>(
    batch: &mut Batch<'_, S>,
    register: &'static Register,
    index: Index,
    data: Data,
) -> Result<()> {
    batch.add_at(register, index, data)
}

/// An action with its arguments, unguarded.
pub fn action<'a, S: Source>(
    device: &'a Scope<S>,
    action: &'static describe::Action,
    arguments: &[Number],
) -> Action<S::Ref<'a>, WriteOnly> {
    Scope::action(device, action, arguments)
}

/// An upload with its contents.
pub fn upload<'a, S: Source>(
    device: &'a Scope<S>,
    upload: &'static describe::Upload,
    header: &'a Data,
    rows: &'a [Data],
) -> Upload<'a, S::Ref<'a>, Data, Data> {
    Scope::upload(device, upload, header, rows)
}

/// An upload to read back.
pub fn download<'a, S: Source>(
    device: &'a Scope<S>,
    upload: &'static describe::Upload,
    arguments: &[Number],
) -> Download<S::Ref<'a>, Data, Data> {
    Scope::download(device, upload, arguments)
}

/// A batch's frames, with nothing read. One that depends on the device fails as not in a snapshot.
pub fn frames_of_batch<S: Source<Target: Port>>(batch: &Batch<'_, S>) -> Result<Vec<Vec<u8>>> {
    batch.frames_unchecked()
}

/// As [`frames_of_batch`], for an action.
pub fn frames_of_action<S: Source<Target: Port>>(
    action: &Action<S, WriteOnly>,
) -> Result<Vec<Vec<u8>>> {
    action.frames_unchecked()
}

/// The scale of a field, from a register's words and those of its `scales`.
pub fn scale(
    register: &'static Register,
    field: &Field,
    words: &[u16],
    order: Order,
) -> Result<Scale, ErrorKind> {
    Stored { register, words, order }.scale(field)?.ok_or(ErrorKind::InvalidScale)
}

/// Whether the conditions of a write hold, and the field at each position may take its value.
pub fn check_write(
    register: &'static Register,
    words: &[u16],
    order: Order,
    values: &[(usize, Number)],
) -> Result<(), ErrorKind> {
    let stored = Stored { register, words, order };
    stored.check_required()?;
    values.iter().try_for_each(|&(position, value)| stored.check_limits(position, value))
}

/// Begins a wait on the clock of the device's bus.
pub fn waiter<S: Source<Target: Port>>(device: &Scope<S>, wait: Wait) -> Waiter<S::Ref<'_>> {
    Waiter::new(device.source().by_ref(), wait)
}

/// The word order in use.
pub fn word_order<S>(device: &Scope<S>) -> Order {
    Scope::target(device).order
}

/// The framing of the device's bus.
pub fn framing<S: Source>(device: &Scope<S>) -> Framing {
    device.source().costs(Scope::target(device).device).framing
}

/// A snapshot of these register instances, which holds no values until it is refreshed.
pub fn unread<S: Source>(
    device: &Scope<S>,
    registers: &[(&'static Register, Index)],
) -> Result<Snapshot> {
    let target = Scope::target(device);
    Snapshot::plan(target, device.source().costs(target.device), registers)
}

/// The register at `position` among those that a snapshot was asked for.
pub fn reading(snapshot: &Snapshot, position: usize) -> Result<Reading<'_>> {
    snapshot.reading(position)
}

/// The first word of [`reading`].
#[inline]
pub fn first_word(snapshot: &Snapshot, position: usize) -> Option<u16> {
    snapshot.first_word(position)
}

/// What each request of a snapshot's refresh reads.
pub fn requests(snapshot: &Snapshot) -> impl Iterator<Item = describe::Span> {
    snapshot.requests()
}

/// The RTU frame to unit 1 that writes `words` to a register's first instance; with none, reads it.
pub fn rtu_frame(register: &Register, words: Option<&[u16]>) -> Option<Vec<u8>> {
    let request = match words {
        Some(words) => pdu::write_register(register, Index::default(), words),
        None => {
            pdu::span(register.table, register.address, register.reach().into(), 125).map(pdu::read)
        }
    };
    let (envelope, mut wire) =
        (Envelope { unit: 1, id: 0, terminator: Terminator::Star }, Wire::new());
    framer(Framing::Rtu).wrap(envelope, &request.ok()?, &mut wire);
    Some(wire.to_vec())
}
