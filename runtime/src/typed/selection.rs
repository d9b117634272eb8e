//! Several registers read together, once or again and again.

use core::fmt;

use super::access::Readable;
use super::handle::Handle;
use super::waiting::{Wait, Waiter};
use crate::bus::Port;
use crate::ops::{self};
use crate::planning::{self, SLOTS_EACH, Slot, WORDS_EACH};
use crate::values::{ErrorKind, Place, Result, Target, Value};

/// Storage for a plan and the words that it reads.
pub trait Room: Send + Sync {
    fn new(registers: usize) -> Self;
    fn parts(&mut self) -> (&mut [Slot], &mut [u16]);
}

pub struct Inline<const N: usize>([[Slot; SLOTS_EACH]; N], [[u16; WORDS_EACH]; N]);

impl<const N: usize> Room for Inline<N> {
    fn new(_: usize) -> Self {
        Self([[Slot::UNUSED; SLOTS_EACH]; N], [[0; WORDS_EACH]; N])
    }

    fn parts(&mut self) -> (&mut [Slot], &mut [u16]) {
        (self.0.as_flattened_mut(), self.1.as_flattened_mut())
    }
}

/// What the crate needs of a [`Selection`].
pub trait Members {
    type Room: Room;

    /// Calls `visit` with each register, and the address of its bus.
    fn visit(&self, visit: &mut dyn FnMut(Place, *const ()));
}

/// Readable handles to read together: one, a tuple of up to twelve, an array, or a `Vec`.
pub trait Selection: Members {
    /// The values, in the same shape as the handles.
    type Values;

    #[doc(hidden)]
    fn decode(&self, words: &mut &[u16]) -> Result<Self::Values>;
}

impl<P: Port, T, A> Members for Handle<&P, T, A> {
    type Room = Inline<1>;

    fn visit(&self, visit: &mut dyn FnMut(Place, *const ())) {
        visit(self.place, core::ptr::from_ref(self.source).cast());
    }
}

impl<P: Port, T: Value, A: Readable> Selection for Handle<&P, T, A> {
    type Values = T;

    #[inline]
    fn decode(&self, words: &mut &[u16]) -> Result<T> {
        if let Some(value) = self.usual_in(words) {
            *words = &words[1..];
            return Ok(value);
        }
        let split = words.split_at_checked(self.place.register.stored_words());
        let (own, rest) = split.ok_or(ErrorKind::NotInSnapshot)?;
        *words = rest;
        self.place.decode(own)
    }
}

macro_rules! tuples {
    ($($count:literal: $($member:ident $at:tt),+;)*) => {$(
        impl<$($member: Members<Room = Inline<1>>),+> Members for ($($member,)+) {
            type Room = Inline<$count>;

            fn visit(&self, visit: &mut dyn FnMut(Place, *const ())) {
                $(self.$at.visit(visit);)+
            }
        }

        impl<$($member: Selection<Room = Inline<1>>),+> Selection for ($($member,)+) {
            type Values = ($($member::Values,)+);

            fn decode(&self, words: &mut &[u16]) -> Result<Self::Values> {
                Ok(($(self.$at.decode(words)?,)+))
            }
        }
    )*};
}

tuples! {
    1: A 0;
    2: A 0, B 1;
    3: A 0, B 1, C 2;
    4: A 0, B 1, C 2, D 3;
    5: A 0, B 1, C 2, D 3, E 4;
    6: A 0, B 1, C 2, D 3, E 4, F 5;
    7: A 0, B 1, C 2, D 3, E 4, F 5, G 6;
    8: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7;
    9: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8;
    10: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9;
    11: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10;
    12: A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11;
}

impl<M: Members<Room = Inline<1>>, const N: usize> Members for [M; N] {
    type Room = Inline<N>;

    fn visit(&self, visit: &mut dyn FnMut(Place, *const ())) {
        self.iter().for_each(|member| member.visit(visit));
    }
}

impl<M: Selection<Room = Inline<1>>, const N: usize> Selection for [M; N] {
    type Values = [M::Values; N];

    fn decode(&self, words: &mut &[u16]) -> Result<Self::Values> {
        let mut values = [const { None }; N];
        for (value, member) in values.iter_mut().zip(self) {
            *value = Some(member.decode(words)?);
        }
        Ok(values.map(|value| value.expect("the loop above fills every place")))
    }
}

#[cfg(feature = "alloc")]
mod heap {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;

    pub struct Heap(Vec<Slot>, Vec<u16>);

    impl Room for Heap {
        fn new(registers: usize) -> Self {
            Self(vec![Slot::UNUSED; registers * SLOTS_EACH], vec![0; registers * WORDS_EACH])
        }

        fn parts(&mut self) -> (&mut [Slot], &mut [u16]) {
            (&mut self.0, &mut self.1)
        }
    }

    impl<M: Members<Room = Inline<1>>> Members for Vec<M> {
        type Room = Heap;

        fn visit(&self, visit: &mut dyn FnMut(Place, *const ())) {
            self.iter().for_each(|member| member.visit(visit));
        }
    }

    impl<M: Selection<Room = Inline<1>>> Selection for Vec<M> {
        type Values = Vec<M::Values>;

        fn decode(&self, words: &mut &[u16]) -> Result<Self::Values> {
            self.iter().map(|member| member.decode(words)).collect()
        }
    }
}

/// The requests that read a [`Selection`], worked out once. Polling it allocates nothing,
/// apart from the `Vec` that a `Vec` of handles gives.
#[must_use = "a plan does nothing until it is read"]
pub struct Plan<S, X: Selection> {
    source: S,
    target: Target,
    selection: X,
    room: X::Room,
    slots: usize,
}

impl<S: crate::Source<Target: Port>, X: Selection> Plan<S, X> {
    pub(crate) fn new(source: S, target: Target, selection: X) -> Result<Self> {
        let port = source.target();
        let costs = port.with_machine(|machine| machine.costs(target.device));
        let mut registers = 0;
        selection.visit(&mut |_, _| registers += 1);
        let mut room = X::Room::new(registers);
        let (slots, _) = room.parts();
        let (mut used, mut offset, mut outcome) = (0, 0, Ok(()));
        selection.visit(&mut |place, bus| {
            if !place.target.is(target) || bus != core::ptr::from_ref(port).cast() {
                outcome =
                    Err(place.error(ErrorKind::InvalidRequest("it belongs to another device")));
            } else if let Err(error) = place.check_readable(costs.framing) {
                outcome = Err(error);
            }
            planning::slots_for(
                target.device,
                (place.register, place.index),
                true,
                offset,
                &mut |slot| {
                    slots[used] = slot;
                    used += 1;
                },
            );
            offset += place.register.stored_words();
        });
        outcome?;
        let slots = planning::plan(target.device, costs, &mut slots[..used]);
        Ok(Self { source, target, selection, room, slots })
    }

    async fn poll_until(
        &mut self,
        wait: Wait,
        mut test: impl FnMut(&X::Values) -> bool,
    ) -> Result<X::Values> {
        let Self { source, target, selection, room, slots } = self;
        let mut waiter = Waiter::new(source.by_ref(), wait);
        loop {
            let (all, words) = room.parts();
            let read = ops::execute(source.target(), *target, &all[..*slots], words, false).await;
            let outcome =
                waiter.take(read.and_then(|()| selection.decode(&mut &*words)), &mut test).await;
            if let Some(values) = outcome.map_err(|error| target.error(error))? {
                return Ok(values);
            }
        }
    }

    pub(crate) async fn poll(&mut self) -> Result<X::Values> {
        let (slots, words) = self.room.parts();
        ops::execute(self.source.target(), self.target, &slots[..self.slots], words, false).await?;
        self.selection.decode(&mut &*words)
    }
}

operations! {
    impl[X: Selection] Plan[X] via self.source;

    /// Makes the plan's requests, and returns the values.
    pub fn read[](&mut self) -> Result<X::Values> = |_port| self.poll();

    /// Polls until `test` has passed for as long as `wait` says, and gives the last values.
    pub fn wait_until[](&mut self, wait: Wait, test: impl FnMut(&X::Values) -> bool) -> Result<X::Values>
        = |_port| self.poll_until(wait, test);
}

impl<S, X: Selection> fmt::Debug for Plan<S, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Plan").finish_non_exhaustive()
    }
}
