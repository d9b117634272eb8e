//! Many registers' words, kept from one planned read.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

#[cfg(feature = "alloc")]
use crate::values::Target;
#[cfg(feature = "alloc")]
use crate::values::data::Reading;
#[cfg(feature = "alloc")]
use crate::values::describe::{Index, Register};
use crate::values::{ErrorKind, Place, Result};

/// The source of a driver whose values were read earlier. Making one needs the `alloc` feature.
#[derive(Clone)]
#[non_exhaustive]
pub struct Snapshot {
    #[cfg(feature = "alloc")]
    contents: Contents,
}

#[cfg(feature = "alloc")]
#[derive(Clone)]
struct Contents {
    target: Target,
    framing: crate::Framing,
    slots: Vec<crate::planning::Slot>,
    words: Vec<u16>,
    /// In the order asked for, each with where its words start.
    places: Vec<(Place, usize)>,
    /// Positions in `places`, sorted by [`key`].
    sorted: Vec<usize>,
    /// False during a refresh, and after one that failed.
    current: bool,
}

#[cfg(feature = "alloc")]
fn key(place: &Place) -> (u16, Index, &'static str) {
    // An accessor has its own copy of the descriptor, so pointers would not do.
    (place.register.address, place.index, place.register.path)
}

#[cfg(not(feature = "alloc"))]
impl Snapshot {
    pub(crate) fn words_of(&self, place: &Place) -> Result<&[u16]> {
        Err(place.error(ErrorKind::NotInSnapshot))
    }
}

#[cfg(feature = "alloc")]
impl Snapshot {
    pub(crate) fn plan(
        target: Target,
        costs: crate::planning::Costs,
        registers: &[(&'static Register, Index)],
    ) -> Result<Self> {
        let (mut slots, mut places, mut length) =
            (Vec::new(), Vec::with_capacity(registers.len()), 0);
        for &(register, index) in registers {
            let place = Place { target, register, index };
            place.check_readable(costs.framing)?;
            crate::planning::slots_for(
                target.device,
                (register, index),
                true,
                length,
                &mut |slot| slots.push(slot),
            );
            places.push((place, length));
            length += register.stored_words();
        }
        let kept = crate::planning::plan(target.device, costs, &mut slots);
        slots.truncate(kept);
        slots.shrink_to_fit();
        let mut sorted: Vec<_> = (0..places.len()).collect();
        sorted.sort_unstable_by_key(|&at| key(&places[at].0));
        let (words, framing) = (alloc::vec![0; length], costs.framing);
        let contents = Contents { target, framing, slots, words, places, sorted, current: false };
        Ok(Self { contents })
    }

    pub(crate) async fn refresh<P: crate::bus::Port>(
        &mut self,
        port: &P,
        target: Target,
    ) -> Result<()> {
        let contents = &mut self.contents;
        contents.current = false;
        let framing = port.with_machine(|machine| machine.nature.framing);
        if !contents.target.is(target) || contents.framing != framing {
            return Err(
                target.error(ErrorKind::InvalidRequest("the snapshot is of another device"))
            );
        }
        crate::ops::execute(port, target, &contents.slots, &mut contents.words, false).await?;
        contents.current = true;
        Ok(())
    }

    pub(crate) fn words_of(&self, place: &Place) -> Result<&[u16]> {
        let Contents { places, sorted, .. } = &self.contents;
        match sorted.binary_search_by_key(&key(place), |&at| key(&places[at].0)) {
            Ok(found) => self.words_from(place, places[sorted[found]].1),
            Err(_) => Err(place.error(ErrorKind::NotInSnapshot)),
        }
    }

    fn words_from(&self, place: &Place, offset: usize) -> Result<&[u16]> {
        let words = self.contents.words.get(offset..offset + place.register.stored_words());
        words.filter(|_| self.contents.current).ok_or_else(|| place.error(ErrorKind::NotInSnapshot))
    }

    pub(super) fn requests(&self) -> impl Iterator<Item = crate::values::describe::Span> {
        crate::planning::requests(&self.contents.slots).map(|(span, _)| span)
    }

    pub(super) fn reading(&self, position: usize) -> Result<Reading<'_>> {
        let (place, offset) = self.contents.places.get(position).ok_or(ErrorKind::NotInSnapshot)?;
        Ok(Reading { place, words: self.words_from(place, *offset)? })
    }

    #[inline]
    pub(super) fn first_word(&self, position: usize) -> Option<u16> {
        let Contents { places, words, current, .. } = &self.contents;
        words.get(places.get(position)?.1).copied().filter(|_| *current)
    }

    /// Every register that it holds, in the order asked for; for a whole snapshot, the map's.
    fn readings(&self) -> impl Iterator<Item = Result<Reading<'_>>> {
        (0..self.contents.places.len()).map(|position| self.reading(position))
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        #[cfg(feature = "alloc")]
        map.entries(self.readings().flatten().map(|reading| (reading.path(), reading.words())));
        map.finish()
    }
}

/// One map, keyed by the registers' paths.
#[cfg(all(feature = "serde", feature = "alloc"))]
impl serde::Serialize for Snapshot {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use alloc::string::ToString;

        use serde::ser::{Error, SerializeMap};

        let mut map = serializer.serialize_map(Some(self.readings().count()))?;
        for reading in self.readings() {
            let reading = reading.map_err(S::Error::custom)?;
            map.serialize_entry(reading.path().to_string().as_str(), &reading)?;
        }
        map.end()
    }
}
