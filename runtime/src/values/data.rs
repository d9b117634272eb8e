//! Values whose types are known only at run time, for tools that load a map.

use alloc::string::String;
use alloc::vec::Vec;

use super::cursor::{Reader, Value};
use super::date_time::DateTime;
use super::describe::{Field, Kind, Order, Register};
use super::error::{Error, ErrorKind, Result};
use super::number::Number;
use super::stored::Stored;
use super::writer::{Encode, Writer, Writing};

/// The value of one field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Datum {
    /// No value: unavailable in a read, and left as it is in a write.
    Absent,
    /// A number, an enum's number, or a flag as 0 or 1.
    Number(Number),
    /// Text.
    Text(String),
}

/// What a [`Datum`] stands for in its field, as people and JSON are shown it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning<'a> {
    /// No value.
    Absent,
    /// On or off.
    Flag(bool),
    /// Text, or the name of an enum's value.
    Text(&'a str),
    /// A date and time.
    Time(DateTime),
    /// A number, or an enum's value that the map does not list.
    Number(Number),
}

impl Datum {
    /// A date and time, as the seconds from `epoch`, which counts from the start of 1970.
    pub fn of_time(time: DateTime, epoch: i64) -> Self {
        Self::Number(time.since(epoch))
    }

    /// What it stands for in `field`.
    pub fn meaning(&self, field: &Field) -> Meaning<'_> {
        match self {
            Self::Absent => Meaning::Absent,
            Self::Text(text) => Meaning::Text(text),
            Self::Number(number) if field.kind == Kind::Bool => {
                Meaning::Flag(number.to_f64() != 0.0)
            }
            Self::Number(number) if field.epoch.is_some() => {
                let time = field.epoch.and_then(|epoch| DateTime::after(epoch, *number));
                time.map_or(Meaning::Number(*number), Meaning::Time)
            }
            Self::Number(number) => {
                let choice = number.to_integer().and_then(|value| field.choice(value));
                choice.map_or(Meaning::Number(*number), |choice| Meaning::Text(choice.name))
            }
        }
    }
}

/// A register's value: one [`Datum`] for each of its fields, in order.
#[derive(Clone, Debug, PartialEq)]
pub struct Data(pub Vec<Datum>);

impl Data {
    /// Decodes a register's `words`, which are followed by those of each of its `scales`.
    pub fn from_words(register: &'static Register, words: &[u16], order: Order) -> Result<Self> {
        Stored { register, words, order }.decode()
    }

    /// Checks the value and stores it in `words`, laid out as for [`Self::from_words`].
    pub fn store(
        &self,
        register: &'static Register,
        words: &mut [u16],
        order: Order,
    ) -> Result<()> {
        let old = words.to_vec();
        let old = Stored { register, words: &old, order };
        Writer::new(register, words, order, Some(old), Writing::All).put_all(self)
    }
}

impl Value for Data {
    type Input<'a> = Self;

    fn decode(reader: &mut Reader<'_>) -> Result<Self> {
        let absent = reader.whole_is_unavailable() == Some(true);
        let mut data = Vec::with_capacity(reader.stored.register.fields.len());
        while let Some(field) = reader.next_field() {
            data.push(match field.kind {
                _ if absent => Datum::Absent,
                Kind::Text(_) => {
                    let text = field.decode_text(reader.stored.words);
                    Datum::Text(text.map_err(|kind| Error::from(kind).in_field(field))?.collect())
                }
                _ => reader.stored.number(field)?.map_or(Datum::Absent, Datum::Number),
            });
        }
        Ok(Self(data))
    }
}

impl Encode for Data {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        if self.0.len() != writer.fields_left() {
            return Err(ErrorKind::WrongType.into());
        }
        for datum in &self.0 {
            match datum {
                Datum::Absent => writer.skip(),
                _ if !writer.next_field().is_some_and(|field| field.writable) => {
                    return Err(ErrorKind::ReadOnly.into());
                }
                Datum::Number(number) => writer.put(number)?,
                Datum::Text(text) => writer.put(&text.as_str())?,
            }
        }
        Ok(())
    }
}

/// One register of a [`Snapshot`](crate::Snapshot).
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub(crate) place: &'a super::Place,
    pub(crate) words: &'a [u16],
}

impl<'a> Reading<'a> {
    /// Its name.
    pub fn path(&self) -> super::Path {
        self.place.register.path_at(self.place.index)
    }

    /// Its words as they came, followed by those of the registers that were read with it.
    pub fn words(&self) -> &'a [u16] {
        self.words
    }

    /// The value of one of the registers that were read with it.
    pub fn held(&self, entry: u8) -> Option<Number> {
        self.place.stored(self.words).held(entry).ok()?
    }

    /// Its value.
    pub fn data(&self) -> Result<Data> {
        self.place.decode(self.words)
    }
}

impl core::fmt::Debug for Reading<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Reading").field(&self.path()).field(&self.words).finish()
    }
}
