//! Rust types as register values: a cursor over the fields, and the traits that drive it.

use super::date_time::DateTime;
use super::describe::{Field, Register};
use super::error::{Error, ErrorKind, Result};
use super::number::Number;
use super::place::Place;
use super::stored::Stored;
use super::string::Text;
use super::writer::{Encode, Writer};

/// A type that a register can hold. Generated enums and records are such types.
pub trait Value: Encode + Sized {
    /// What a write takes: `&str` for text, and no `Option` for a value that may be unavailable.
    type Input<'a>: Encode;

    /// Takes the value from the next fields.
    #[doc(hidden)]
    fn decode(reader: &mut Reader<'_>) -> Result<Self>;

    /// The value, if it is of a type that is just a number.
    #[doc(hidden)]
    fn from_number(_: Number) -> Option<Self> {
        None
    }
}

impl Stored<'_> {
    #[inline]
    pub fn decode<T: Value>(self) -> Result<T> {
        let Register { fields, whole, more, .. } = *self.register;
        if !more.checks.is_empty() {
            self.check_sound(true)?;
        }
        T::decode(&mut Reader { stored: self, fields, whole })
    }
}

impl Place {
    #[inline(never)]
    pub(crate) fn decode<T: Value>(&self, words: &[u16]) -> Result<T> {
        self.stored(words).decode().map_err(|error| self.error(error))
    }
}

/// Hands a register's fields, in order, to [`Value::decode`].
pub struct Reader<'a> {
    pub(crate) stored: Stored<'a>,
    fields: &'static [Field],
    whole: Option<&'static Field>,
}

impl Reader<'_> {
    /// Decodes the next value.
    #[inline]
    pub fn take<T: Value>(&mut self) -> Result<T> {
        T::decode(self)
    }

    #[inline]
    pub(crate) fn next_field(&mut self) -> Option<&'static Field> {
        let (field, rest) = self.fields.split_first()?;
        self.fields = rest;
        Some(field)
    }

    fn number<T: Value>(&mut self) -> Result<T> {
        let field = self.next_field().ok_or(ErrorKind::WrongType)?;
        self.stored.converted(field, T::from_number)
    }

    /// Whether a whole record is unavailable. Only the outermost `Option` is told.
    pub(crate) fn whole_is_unavailable(&mut self) -> Option<bool> {
        let Stored { words, order, .. } = self.stored;
        self.whole.take().map(|whole| whole.unavailable.contains(&whole.raw(words, order)))
    }

    fn skip_unavailable(&mut self) -> Result<bool> {
        if let Some(unavailable) = self.whole_is_unavailable() {
            return Ok(unavailable);
        }
        let field = self.fields.first().ok_or(ErrorKind::WrongType)?;
        Ok(self.stored.number(field)?.is_none() && self.next_field().is_some())
    }
}

impl Encode for Number {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.number(Some(*self))
    }
}

macro_rules! numbers {
    ($($type:ty: $into:expr, $from:expr;)*) => {$(
        impl From<$type> for Number {
            fn from(value: $type) -> Self {
                $into(value.into())
            }
        }

        impl Value for $type {
            type Input<'a> = Self;

            #[inline]
            fn decode(reader: &mut Reader<'_>) -> Result<Self> {
                reader.number()
            }

            #[inline]
            fn from_number(number: Number) -> Option<Self> {
                $from(number)
            }
        }

        impl Encode for $type {
            fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
                writer.number(Some((*self).into()))
            }
        }
    )*};
}

#[inline]
fn integer<T: TryFrom<i128>>(number: Number) -> Option<T> {
    match number {
        Number::Integer(value) => value.try_into().ok(),
        _ => None,
    }
}

numbers! {
    u8: Number::Integer, integer;
    u16: Number::Integer, integer;
    u32: Number::Integer, integer;
    u64: Number::Integer, integer;
    i8: Number::Integer, integer;
    i16: Number::Integer, integer;
    i32: Number::Integer, integer;
    i64: Number::Integer, integer;
    i128: Number::Integer, integer;
    bool: Number::Integer, |number| integer(number).map(|value: u8| value != 0);
    f32: Number::Single, |number: Number| Some(number.to_f64() as f32);
    f64: Number::Double, |number: Number| Some(number.to_f64());
}

impl<T: Value> Value for Option<T> {
    type Input<'a> = T::Input<'a>;

    fn decode(reader: &mut Reader<'_>) -> Result<Self> {
        if reader.skip_unavailable()? { Ok(None) } else { reader.take().map(Some) }
    }
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        match self {
            Some(value) => value.encode(writer),
            None => writer.number(None),
        }
    }
}

/// A repeated field.
impl<T: Value, const N: usize> Value for [T; N] {
    type Input<'a> = Self;

    fn decode(reader: &mut Reader<'_>) -> Result<Self> {
        let mut values = [const { None }; N];
        for value in &mut values {
            *value = Some(reader.take()?);
        }
        Ok(values.map(|value| value.expect("the loop above fills every place")))
    }
}

impl<T: Encode, const N: usize> Encode for [T; N] {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        self.iter().try_for_each(|value| value.encode(writer))
    }
}

impl Value for DateTime {
    type Input<'a> = Self;

    fn decode(reader: &mut Reader<'_>) -> Result<Self> {
        let field = reader.next_field().ok_or(ErrorKind::WrongType)?;
        reader.stored.converted(field, |seconds| Self::after(field.epoch?, seconds))
    }
}

impl Encode for DateTime {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        let epoch =
            writer.next_field().and_then(|field| field.epoch).ok_or(ErrorKind::WrongType)?;
        writer.number(Some(self.since(epoch)))
    }
}

impl<const N: usize> Value for Text<N> {
    type Input<'a> = &'a str;

    fn decode(reader: &mut Reader<'_>) -> Result<Self> {
        let field = reader.next_field().ok_or(ErrorKind::WrongType)?;
        let text = field.decode_text(reader.stored.words).and_then(Self::collect);
        text.map_err(|kind| Error::from(kind).in_field(field))
    }
}

impl<const N: usize> Encode for Text<N> {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        self.as_str().encode(writer)
    }
}

impl Encode for &str {
    fn encode(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.text(self)
    }
}
