//! A value whose type is known only at run time.

use std::fmt;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use regbook::dynamic::{Datum, Meaning};
use regbook::{DateTime, Number};
use serde::{Serialize, Serializer};

use super::json::Json;
use crate::model::{Names, Picked, Shape, Text, fields_under, values, wording};

/// What a register or field holds: a number, a flag, an enum's name, text, or a record of those.
///
/// `{}` shows it as a write takes it, and `{:#}` as the command does, with its unit. It serializes
/// as `regbook read --json` prints it.
#[derive(Clone)]
pub struct Value {
    pub(super) names: Names<'static>,
    pub(super) picked: Picked<'static>,
    pub(super) data: Fields,
}

/// All of a register's fields.
#[derive(Clone)]
pub(super) enum Fields {
    /// A lone number, which has nothing to allocate or to drop.
    Number(ManuallyDrop<[Datum; 1]>),
    /// With the units that the device is set to, by the positions of their fields.
    Any(Vec<Datum>, Vec<(usize, Text)>),
}

impl Deref for Fields {
    type Target = [Datum];

    #[inline]
    fn deref(&self) -> &[Datum] {
        match self {
            Self::Number(datum) => &**datum,
            Self::Any(data, _) => data,
        }
    }
}

impl Fields {
    #[inline]
    pub(super) fn number(number: Number) -> Self {
        Self::Number(ManuallyDrop::new([Datum::Number(number)]))
    }

    fn units(&self) -> &[(usize, Text)] {
        match self {
            Self::Number(_) => &[],
            Self::Any(_, units) => units,
        }
    }
}

impl Value {
    pub(super) fn new(names: Names<'static>, picked: Picked<'static>, data: Vec<Datum>) -> Self {
        Self { names, picked, data: Fields::Any(data, Vec::new()) }
    }

    pub(super) fn unit_at(&self, position: usize) -> Option<&str> {
        let held = self.data.units().iter().find(|(at, _)| *at == position).map(|(_, unit)| unit);
        held.or(self.picked.register.leaves[position].unit.as_ref()).map(|unit| &**unit)
    }

    pub(super) fn own(&self) -> &[Datum] {
        &self.data[self.picked.fields.clone()]
    }

    fn meaning(&self) -> Option<Meaning<'_>> {
        let at = self.picked.fields.start;
        let is_record = matches!(self.picked.shape, Shape::Record(_));
        (!is_record).then(|| self.data[at].meaning(&self.picked.register.descriptor.fields[at]))
    }

    /// A number, an enum's number, or a flag as 0 or 1.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        match self.data.get(self.picked.fields.start)? {
            Datum::Number(number) if !matches!(self.picked.shape, Shape::Record(_)) => {
                Some(number.to_f64())
            }
            _ => None,
        }
    }

    /// A flag.
    pub fn as_bool(&self) -> Option<bool> {
        match self.meaning()? {
            Meaning::Flag(flag) => Some(flag),
            _ => None,
        }
    }

    /// Text, or the name of an enum's value.
    pub fn as_str(&self) -> Option<&str> {
        match self.meaning()? {
            Meaning::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Whether the device sent a pattern that means "no value".
    pub fn is_unavailable(&self) -> bool {
        self.own().iter().all(|datum| *datum == Datum::Absent)
    }

    /// A count since an epoch, or a record that is a date.
    pub fn as_date_time(&self) -> Option<DateTime> {
        match (self.meaning(), self.picked.shape) {
            (Some(Meaning::Time(moment)), _) => Some(moment),
            (_, Shape::Record(record)) => values::date_in(
                &self.names.model.records[record].calendar_at(self.picked.fields.start)?,
                &self.data,
            ),
            _ => None,
        }
    }

    /// The unit of a number: the map's, or the one that the device was set to when it was read.
    pub fn unit(&self) -> Option<&str> {
        self.meaning().and(self.unit_at(self.picked.fields.start))
    }

    /// A field of a record, by its dotted name.
    pub fn field(&self, name: &str) -> Option<Self> {
        let Self { names, picked, .. } = self;
        let path: Vec<_> = name.split('.').collect();
        let (shape, fields) =
            fields_under(picked, &path, &names.model.records, names.machine).ok()?;
        Some(Self { picked: Picked { shape, fields, ..*picked }, ..self.clone() })
    }

    pub(super) fn json(&self, picked: &Picked<'_>) -> Json {
        let (first, register) = (picked.fields.start, picked.register);
        let Shape::Record(record) = picked.shape else {
            return match self.data[first].meaning(&register.descriptor.fields[first]) {
                Meaning::Absent => Json::null(),
                Meaning::Flag(flag) => flag.into(),
                Meaning::Text(text) => Json::text(text),
                Meaning::Time(moment) => Json::text(moment),
                Meaning::Number(number) => number.into(),
            };
        };
        if register.optional && self.data.iter().all(|datum| *datum == Datum::Absent) {
            return Json::null();
        }
        let record = &self.names.model.records[record];
        let members = record.spread(first).map(|(member, fields)| {
            (&member.name, self.json(&Picked { shape: member.shape, fields, ..*picked }))
        });
        if record.is_array {
            Json::list(members.map(|(_, value)| value))
        } else {
            Json::object(members)
        }
    }
}

/// The unit of each of a value's fields.
pub fn units(value: &Value) -> impl Iterator<Item = Option<&str>> {
    value.picked.fields.clone().map(|at| value.unit_at(at))
}

impl From<&Value> for Json {
    fn from(value: &Value) -> Self {
        value.json(&value.picked)
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Json::from(self).serialize(serializer)
    }
}

/// Values are equal when they serialize alike and have the same unit.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        Json::from(self) == Json::from(other) && self.unit() == other.unit()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (at, fields) = (self.picked.fields.start, self.picked.register.descriptor.fields);
        let text = match self.picked.shape {
            _ if f.alternate() => self.names.text_in(self.data.units(), &self.picked, &self.data),
            Shape::Record(_) => self
                .as_date_time()
                .map_or_else(|| Json::from(self).to_string(), |moment| moment.to_string()),
            _ => wording::show(&fields[at], &self.data[at]),
        };
        // `pad` would take `{:.1}` for a length, and cut 123.4 to 1.
        match (f.precision(), self.meaning()) {
            (Some(_), Some(Meaning::Number(number))) => {
                number.to_f64().fmt(f)?;
                let unit = self.unit().filter(|_| f.alternate());
                unit.map_or(Ok(()), |unit| write!(f, " {unit}"))
            }
            (Some(_), _) => f.write_str(&text),
            (None, _) => f.pad(&text),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}
