//! Many values from one planned read, less those that the device refuses.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use regbook::{ErrorKind, Exception, Scope, Source, dynamic};
use serde::{Serialize, Serializer};

use super::json::Json;
use super::paths::pick_one;
use super::value::{Fields, Value};
use crate::error::Error;
use crate::model::{Names, Picked};

/// The refreshes that pass before a refused register is asked for again. The wait doubles.
const FIRST_WAIT: u32 = 4;
const LONGEST_WAIT: u32 = 32;

/// Values that a driver read together. It serializes as a map by path, with none for a value
/// that failed.
#[derive(Clone)]
pub struct Snapshot {
    names: Names<'static>,
    /// In the order asked for.
    items: Arc<[Item]>,
    /// Positions in `items`, by address. Groups are runs of these.
    by_address: Arc<[usize]>,
    groups: Vec<Group>,
    /// The group that the refresh has come to.
    next: usize,
    /// Whether this refresh has found a register refused, or given again.
    has_news: bool,
    is_current: bool,
    refused_together: Option<regbook::Error>,
}

#[derive(Clone)]
struct Item {
    picked: Picked<'static>,
    path: String,
    /// Its position in `by_address`.
    rank: usize,
    usual: Option<dynamic::Usual>,
}

/// Registers that are planned together. One that is refused is halved, until the culprit is alone.
#[derive(Clone)]
struct Group {
    ranks: Range<usize>,
    words: regbook::Snapshot,
    refusal: Option<regbook::Error>,
    /// The refreshes that it still sits out, and how many it did last time.
    rest: u32,
    wait: u32,
}

/// Whether the device said no to these addresses, rather than not now.
fn is_refusal(error: &regbook::Error) -> bool {
    let passing = [
        Exception::ACKNOWLEDGE,
        Exception::DEVICE_BUSY,
        Exception::GATEWAY_PATH_UNAVAILABLE,
        Exception::GATEWAY_TARGET_SILENT,
    ];
    matches!(error.kind(), ErrorKind::Exception(code) if !passing.contains(code))
}

/// A register with all that is read for it, its units too.
fn as_read(picked: &Picked<'static>) -> &'static regbook::describe::Register {
    picked.register.with_units.unwrap_or(picked.register.descriptor)
}

impl Snapshot {
    /// Each register or field, in the order asked for.
    pub fn readings(&self) -> impl ExactSizeIterator<Item = Reading<'_>> {
        self.items.iter().map(|item| Reading { snapshot: self, item })
    }

    /// The value of a register or field that it holds. Nothing is sent.
    pub fn get(&self, path: &str) -> Result<Value, Error> {
        let picked = pick_one(self.names, path)?;
        let found = self.readings().find(|Reading { item, .. }| {
            std::ptr::eq(item.picked.register, picked.register) && item.picked.index == picked.index
        });
        let reading = found.ok_or(regbook::Error::from(ErrorKind::NotInSnapshot))?;
        Ok(Value { picked, ..reading.value()? })
    }

    /// The refusal of a request whose registers were then all given in shorter ones. It shows
    /// that the map's `max_read` or `readable` promises too much.
    pub fn refused_together(&self) -> Option<&regbook::Error> {
        self.refused_together.as_ref()
    }

    pub(super) fn new<S: Source>(
        names: Names<'static>,
        picked: Vec<Picked<'static>>,
        device: &Scope<S>,
    ) -> Result<Self, Error> {
        let mut by_address: Vec<_> = (0..picked.len()).collect();
        by_address.sort_by_key(|&at| {
            let register = picked[at].register.descriptor;
            (register.table, register.address_at(picked[at].index))
        });
        let item = |picked: Picked<'static>| {
            let usual = dynamic::Usual::of(as_read(&picked));
            Item { path: names.path(&picked), picked, rank: 0, usual }
        };
        let mut items: Vec<_> = picked.into_iter().map(item).collect();
        by_address.iter().enumerate().for_each(|(rank, &at)| items[at].rank = rank);
        let mut snapshot = Self {
            names,
            items: items.into(),
            by_address: by_address.into(),
            groups: Vec::new(),
            next: 0,
            has_news: false,
            is_current: false,
            refused_together: None,
        };
        snapshot.groups.push(snapshot.group(0..snapshot.items.len(), device)?);
        Ok(snapshot)
    }

    fn group<S: Source>(&self, ranks: Range<usize>, device: &Scope<S>) -> Result<Group, Error> {
        let picked = self.by_address[ranks.clone()].iter().map(|&at| &self.items[at].picked);
        let registers: Vec<_> = picked.map(|one| (as_read(one), one.index)).collect();
        let words = dynamic::unread(device, &registers)?;
        Ok(Group { ranks, words, refusal: None, rest: 0, wait: 0 })
    }

    pub(super) fn begin<S: Source>(&mut self, device: &Scope<S>) -> Result<(), Error> {
        (self.next, self.is_current, self.refused_together) = (0, false, None);
        // Joining waits until now, since the joined groups hold no values.
        if std::mem::take(&mut self.has_news) {
            self.join(device)?;
        }
        self.groups.iter_mut().for_each(|group| group.rest = group.rest.saturating_sub(1));
        // A device that refuses everything is watched by one register each time, in turn.
        if self.groups.iter().all(|group| group.refusal.is_some())
            && let Some(soonest) = self.groups.iter_mut().min_by_key(|group| group.rest)
        {
            soonest.rest = 0;
        }
        Ok(())
    }

    /// The next group to read.
    pub(super) fn next_due(&mut self) -> Option<&mut regbook::Snapshot> {
        self.next += self.groups[self.next..].iter().position(|group| group.rest == 0)?;
        Some(&mut self.groups[self.next].words)
    }

    /// Takes the outcome of reading the group that [`Self::next_due`] gave.
    pub(super) fn note<S: Source>(
        &mut self,
        outcome: regbook::Result<()>,
        device: &Scope<S>,
    ) -> Result<(), Error> {
        let is_only_hope =
            outcome.is_ok() && self.groups.iter().all(|group| group.refusal.is_some());
        let group = &mut self.groups[self.next];
        match outcome {
            Ok(()) => {
                self.has_news |= group.refusal.take().is_some();
                group.wait = 0;
            }
            Err(error) if !is_refusal(&error) => return Err(error.into()),
            Err(error) if group.ranks.len() == 1 => {
                self.has_news |= group.refusal.replace(error).is_none();
                group.wait = (2 * group.wait).clamp(FIRST_WAIT, LONGEST_WAIT);
                group.rest = group.wait;
            }
            Err(error) => {
                let Range { start, end } = group.ranks;
                let middle = start.midpoint(end);
                let halves = [self.group(start..middle, device)?, self.group(middle..end, device)?];
                self.groups.splice(self.next..=self.next, halves);
                self.refused_together = Some(error);
                return Ok(());
            }
        }
        self.next += 1;
        if is_only_hope && self.groups.len() > 1 {
            (self.groups, self.next) = (vec![self.group(0..self.items.len(), device)?], 0);
        }
        Ok(())
    }

    pub(super) fn finish(&mut self) {
        self.is_current = true;
        self.refused_together.take_if(|_| self.has_news);
    }

    /// Halving leaves many small groups. Those between two refused registers become one again.
    fn join<S: Source>(&mut self, device: &Scope<S>) -> Result<(), Error> {
        let are_given =
            |one: &Group, other: &Group| one.refusal.is_none() && other.refusal.is_none();
        let joined = self.groups.chunk_by(are_given).map(|run| match run {
            [first, .., last] => self.group(first.ranks.start..last.ranks.end, device),
            _ => Ok(run[0].clone()),
        });
        self.groups = joined.collect::<Result<_, _>>()?;
        Ok(())
    }
}

/// One register or field of a [`Snapshot`].
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    snapshot: &'a Snapshot,
    item: &'a Item,
}

impl<'a> Reading<'a> {
    /// Its path, by the map's own names.
    pub fn path(&self) -> &'a str {
        &self.item.path
    }

    /// Its path, with the machine's names for instances.
    pub fn label(&self) -> String {
        self.snapshot.names.label(&self.item.picked)
    }

    /// Its value, or why there is none.
    #[inline]
    pub fn value(&self) -> Result<Value, Error> {
        let data = match self.usual_number() {
            Some(number) => Fields::number(number),
            None => self.fields()?,
        };
        Ok(Value { names: self.snapshot.names, picked: self.item.picked.clone(), data })
    }

    /// The quick way, for a usual value in a snapshot of which nothing is refused.
    #[inline]
    fn usual_number(&self) -> Option<regbook::Number> {
        let [Group { words, refusal: None, .. }] = &self.snapshot.groups[..] else { return None };
        let word = dynamic::first_word(words, self.item.rank).filter(|_| self.snapshot.is_current);
        Some(self.item.usual?.decode(word?))
    }

    fn fields(&self) -> Result<Fields, Error> {
        let (stored, picked) = (self.stored()?, &self.item.picked);
        let units = picked.register.leaves.iter().enumerate().filter_map(|(at, leaf)| {
            for held in &leaf.held_units {
                let value = stored.held(held.entry)?;
                let is_it =
                    |own: &regbook::Number| own.compare(value).is_some_and(|order| order.is_eq());
                if let Some((_, unit)) = held.units.iter().find(|(own, _)| is_it(own)) {
                    return (!unit.is_empty()).then(|| (at, unit.clone()));
                }
            }
            None
        });
        Ok(Fields::Any(stored.data()?.0, units.collect()))
    }

    pub(super) fn names(&self) -> Names<'static> {
        self.snapshot.names
    }

    pub(super) fn stored(&self) -> regbook::Result<dynamic::Reading<'a>> {
        let (groups, rank) = (&self.snapshot.groups, self.item.rank);
        let group = &groups[groups.partition_point(|group| group.ranks.end <= rank)];
        match &group.refusal {
            _ if !self.snapshot.is_current => Err(ErrorKind::NotInSnapshot.into()),
            Some(refusal) => Err(refusal.clone()),
            None => dynamic::reading(&group.words, rank - group.ranks.start),
        }
    }
}

/// A snapshot of the same paths for another unit of the same map. The two share their lists.
pub fn select_like<S: Source>(device: &Scope<S>, like: &Snapshot) -> Result<Snapshot, Error> {
    let groups = vec![like.group(0..like.items.len(), device)?];
    Ok(Snapshot { groups, is_current: false, ..like.clone() })
}

/// What each request of a refresh reads.
pub fn requests(snapshot: &Snapshot) -> Vec<regbook::describe::Span> {
    snapshot.groups.iter().flat_map(|group| dynamic::requests(&group.words)).collect()
}

/// Where in the model a [`Reading`] lies.
pub trait Located {
    /// Its register, instance and fields.
    fn picked(&self) -> &Picked<'static>;
    /// The value of each of those fields.
    fn data(&self) -> regbook::Result<Vec<dynamic::Datum>>;
}

impl Located for Reading<'_> {
    fn picked(&self) -> &Picked<'static> {
        &self.item.picked
    }

    fn data(&self) -> regbook::Result<Vec<dynamic::Datum>> {
        let (mut data, own) = (self.stored()?.data()?.0, &self.item.picked.fields);
        data.truncate(own.end);
        data.drain(..own.start);
        Ok(data)
    }
}

impl Serialize for Snapshot {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = |reading: Reading<'_>| reading.value().as_ref().map_or(Json::null(), Json::from);
        serializer.collect_map(self.readings().map(|reading| (reading.path(), json(reading))))
    }
}

impl fmt::Debug for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(self.path()).field(&self.value()).finish()
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.readings()).finish()
    }
}
