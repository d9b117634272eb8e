//! How one value lies in a register's words.

use crate::values::linked::{Halves, IsDate, Linked, Spelling};
use crate::values::number::Number;

/// Which half of something comes first on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The most significant word, or byte, comes first.
    HighFirst,
    /// The least significant comes first.
    LowFirst,
}

/// Whether a value may be read, written, or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Read-only.
    R,
    /// Write-only.
    W,
    /// Read and write.
    Rw,
}

impl Access {
    /// Whether reading is allowed.
    pub const fn readable(self) -> bool {
        !matches!(self, Self::W)
    }

    /// Whether writing is allowed.
    pub const fn writable(self) -> bool {
        !matches!(self, Self::R)
    }
}

/// What a field's bits stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Zero is false; anything else is true.
    Bool,
    /// An integer from zero up.
    Unsigned,
    /// An integer of either sign.
    Signed,
    /// An IEEE 754 number of 16, 32 or 64 bits.
    Float,
    /// Characters.
    Text(TextLayout),
}

/// How an integer is spelled in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Binary, with two's complement for negative numbers.
    Binary,
    /// One decimal digit in every four bits.
    Bcd,
    /// The top bit is the sign, and the rest the magnitude.
    SignMagnitude,
    /// Four decimal digits in every word.
    Mod10k,
    /// The value's decimal digits are the octal digits of the bits.
    Octal,
    /// A whole number that is sent as an `f32`.
    Float,
}

/// What fills a text's unused characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pad {
    /// Zero bytes.
    Nul,
    /// Spaces, which a read trims.
    Space,
    /// Bytes of 0xFF, at the first of which the text ends.
    Ones,
}

/// What a text's bytes mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Charset {
    /// Each is a character.
    Latin1,
    /// UTF-8. The length counts bytes.
    Utf8,
}

/// How characters lie in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextLayout {
    /// The most characters that the text holds.
    pub length: u16,
    /// What fills the rest.
    pub pad: Pad,
    /// Whether each character has a word to itself.
    pub wide: bool,
    /// The lowest and the highest character code that may be written.
    pub characters: (u8, u8),
    /// What the bytes mean.
    pub charset: Charset,
}

impl TextLayout {
    /// Printable ASCII, two characters to a word, padded with NUL.
    pub const fn new(length: u16) -> Self {
        Self { length, pad: Pad::Nul, wide: false, characters: (32, 126), charset: Charset::Latin1 }
    }

    setters!(pad: Pad, wide: bool, characters: (u8, u8), charset: Charset);
}

/// How a raw number becomes a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scale {
    /// The value is the raw number.
    None,
    /// The value is the raw number plus this, and stays an integer.
    Offset(i64),
    /// `Fixed(a, b, c)`: the value is `(raw × a + b) / c`, with `c` above zero.
    Fixed(i64, i64, i64),
    /// The number of decimal places is in this entry of the register's `scales`.
    Decimals(u8),
    /// The power of ten to multiply by is in this entry of the register's `scales`.
    PowerOfTen(u8),
    /// `Times(a, c, entries)`: the value is `raw × a / c`, times each entry whose bit is set.
    Times(i64, i64, u8),
}

impl Scale {
    /// Whether other registers have a part in it.
    pub const fn is_held(self) -> bool {
        matches!(self, Self::Decimals(_) | Self::PowerOfTen(_) | Self::Times(..))
    }

    /// The entries of the register's `scales` that have a part in it.
    pub fn entries(self) -> impl Iterator<Item = u8> {
        (0..8).filter(move |&entry| match self {
            Self::Decimals(own) | Self::PowerOfTen(own) => own == entry,
            Self::Times(_, _, entries) => entries >> entry & 1 == 1,
            _ => false,
        })
    }
}

/// One value of an enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// Its name in the map.
    pub name: &'static str,
    /// Its number.
    pub value: i128,
    /// False if only the device may set it.
    pub writable: bool,
}

impl Choice {
    /// A value that may be read and written.
    pub const fn new(name: &'static str, value: i128) -> Self {
        Self { name, value, writable: true }
    }

    setters!(writable: bool);
}

/// One value in a register. A plain register has one field; a record has one for each leaf.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The dotted name within a record; empty for a plain register.
    pub name: &'static str,
    /// What the bits stand for.
    pub kind: Kind,
    /// The first of the register's words that the field uses.
    pub word: u16,
    /// How many words hold the field.
    pub words: u16,
    /// The field's width in bits.
    pub bits: u8,
    /// The lowest bit of a field that shares its words. With `None` it owns them, and the bits
    /// above its width must be zero or a sign extension.
    pub shift: Option<u8>,
    pub(crate) encoding: Encoding,
    /// The field's own word order; with `None`, the device's applies.
    pub word_order: Option<Order>,
    /// The order of the two bytes in each word.
    pub byte_order: Order,
    /// How the raw number becomes a value.
    pub scale: Scale,
    /// The least value that may be written.
    pub min: Option<Number>,
    /// The greatest value that may be written.
    pub max: Option<Number>,
    /// Raw patterns that mean "no value".
    pub unavailable: &'static [u64],
    /// Ranges of raw numbers, or of a text's character codes, that may not be written.
    pub except: &'static [(u16, u16)],
    /// The values of an enum; empty for anything else.
    pub choices: &'static [Choice],
    /// False for a read-only field in a register that may be written.
    pub writable: bool,
    /// The bits that do nothing, which are sent whenever the field itself is not written.
    pub idle: Option<u64>,
    /// The value counts seconds from this many after the start of 1970.
    pub epoch: Option<i64>,
    /// A bit for each part of the name, from the first, that is the number of an array's element.
    pub numbered: u16,
    pub(crate) spelling: Linked<Spelling>,
    pub(crate) halves: Linked<Halves>,
    pub(crate) dating: Linked<IsDate>,
}

impl Field {
    /// A field of `bits` bits at the start of a register.
    pub const fn new(kind: Kind, bits: u8) -> Self {
        Self {
            name: "",
            kind,
            word: 0,
            words: (bits as u16).div_ceil(16),
            bits,
            shift: None,
            encoding: Encoding::Binary,
            word_order: None,
            byte_order: Order::HighFirst,
            scale: Scale::None,
            min: None,
            max: None,
            unavailable: &[],
            except: &[],
            choices: &[],
            writable: true,
            idle: None,
            epoch: None,
            numbered: 0,
            spelling: Linked::NONE,
            halves: Linked::when(matches!((kind, bits), (Kind::Float, 16)), &Halves::CODEC),
            dating: Linked::NONE,
        }
    }

    /// A named bit of a record's first word.
    pub const fn flag(name: &'static str, bit: u8) -> Self {
        Self::new(Kind::Bool, 1).name(name).shift(Some(bit))
    }

    setters!(
        name: &'static str,
        word: u16,
        words: u16,
        shift: Option<u8>,
        word_order: Option<Order>,
        byte_order: Order,
        scale: Scale,
        min: Option<Number>,
        max: Option<Number>,
        unavailable: &'static [u64],
        except: &'static [(u16, u16)],
        choices: &'static [Choice],
        writable: bool,
        idle: Option<u64>,
        numbered: u16,
    );

    /// How an integer is spelled.
    pub const fn spelled_in(&self) -> Encoding {
        self.encoding
    }

    pub(crate) fn excepts(&self, raw: u64) -> bool {
        self.except.iter().any(|&(first, last)| (first.into()..=last.into()).contains(&raw))
    }

    /// The enum value with this number, if the map lists one.
    pub fn choice(&self, value: i128) -> Option<&'static Choice> {
        self.choices.iter().find(|choice| choice.value == value)
    }
}
