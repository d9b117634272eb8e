//! What an accessor returns.

use core::fmt;
use core::marker::PhantomData;

use super::access::{Guarded, Readable, Writable};
use super::snapshot::Snapshot;
use super::source::Source;
use super::waiting::{Wait, Waiter};
use crate::bus::Port;
use crate::ops::{self, Fetch};
use crate::values::{Path, Place, Result, Text, Usual, Value};

/// One register, typed by its source `S`, its value `T` and its [access](crate::access) `A`.
#[must_use = "a handle does nothing until it is read or written"]
pub struct Handle<S, T, A> {
    pub(crate) source: S,
    pub(crate) place: Place,
    usual: Option<Usual>,
    types: PhantomData<fn() -> (T, A)>,
}

impl<S, T, A> Handle<S, T, A> {
    #[inline]
    pub(crate) fn new(source: S, place: Place) -> Self {
        Self { source, place, usual: Usual::of(place.register), types: PhantomData }
    }

    /// The register's name, as in `loops.1.setpoint`.
    pub fn path(&self) -> Path {
        self.place.register.path_at(self.place.index)
    }

    /// Its address on the wire.
    pub fn address(&self) -> u16 {
        self.place.register.address_at(self.place.index)
    }
}

impl<S, T: Value, A> Handle<S, T, A> {
    /// The value in the first of `words`, if it is the usual kind.
    #[inline]
    pub(super) fn usual_in(&self, words: &[u16]) -> Option<T> {
        T::from_number(self.usual?.decode(*words.first()?))
    }
}

impl<S, T, A> Handle<S, T, Guarded<A>> {
    /// Allows writing. The accessor's documentation says why the register is guarded.
    pub fn unlock(self) -> Handle<S, T, A> {
        Handle::new(self.source, self.place)
    }
}

operations! {
    impl[T: Value, A] Handle[T, A] via self.source;

    /// Reads the value, together with its scale and its conditions if other registers hold those.
    pub fn read[](&self) -> Result<T> where [A: Readable]
        = |port| read(port, &self.place);

    /// Checks the value, rounds it to the nearest step, and writes it once.
    ///
    /// If a readable register has bits that the value does not cover, they are read and kept.
    pub fn write[](&self, value: T::Input<'_>) -> Result<()> where [A: Writable]
        = |port| ops::write(port, &self.place, &value);

    /// Writes only if the device holds something else, which spares EEPROM. Says whether it wrote.
    pub fn write_if_changed[](&self, value: T::Input<'_>) -> Result<bool> where [A: Readable + Writable]
        = |port| ops::write_if_changed(port, &self.place, &value);

    /// Reads, changes and writes, with no other write to the unit from this bus in between.
    ///
    /// All that `change` leaves alone keeps its exact bits, unnamed ones too. `change` must not
    /// itself write to the unit. It is shown a field that has an `idle` value as idle, so that setting
    /// a flag that clears when written does clear it.
    pub fn modify[](&self, change: impl FnOnce(&mut T)) -> Result<()> where [A: Readable + Writable]
        = |port| ops::modify(port, &self.place, change);

    /// Polls until `test` has passed for as long as `wait` says, and gives the last value.
    pub fn wait_until[](&self, wait: Wait, test: impl FnMut(&T) -> bool) -> Result<T> where [A: Readable]
        = |port| wait_until(Waiter::new(Source::by_ref(&self.source), wait), port, &self.place, test);

    /// In ASCII mode, reads the value as the device's display would show it.
    pub fn read_formatted[](&self) -> Result<Text<128>> where [A: Readable]
        = |port| ops::read_formatted(port, &self.place);
}

async fn read<P: Port, T: Value>(port: &P, place: &Place) -> Result<T> {
    place.check_readable(port.with_machine(|machine| machine.nature.framing))?;
    let mut words = ops::NO_WORDS;
    ops::fetch(port, place, Fetch::Reading, &mut words).await?;
    place.decode(&words)
}

async fn wait_until<S: Source<Target: Port>, T: Value>(
    mut waiter: Waiter<S>,
    port: &S::Target,
    place: &Place,
    mut test: impl FnMut(&T) -> bool,
) -> Result<T> {
    loop {
        let outcome = waiter.take(read(port, place).await, &mut test).await;
        if let Some(value) = outcome.map_err(|error| place.error(error))? {
            return Ok(value);
        }
    }
}

impl<T: Value, A> Handle<&Snapshot, T, A> {
    /// The value in the snapshot. Nothing is sent.
    pub fn get(&self) -> Result<T>
    where
        A: Readable,
    {
        let words = self.source.words_of(&self.place)?;
        self.usual_in(words).map_or_else(|| self.place.decode(words), Ok)
    }
}

impl<S: Clone, T, A> Clone for Handle<S, T, A> {
    fn clone(&self) -> Self {
        Self { source: self.source.clone(), ..*self }
    }
}

impl<S: Copy, T, A> Copy for Handle<S, T, A> {}

impl<S, T, A> fmt::Debug for Handle<S, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Handle").field(&self.path()).finish()
    }
}
