//! Plain descriptors: all that the runtime knows about a device.
//!
//! Generated code holds them as constants, and tools build the same ones from a checked map.
//! Applications have no need of them. Their constructors and setters stay, since users keep
//! generated code; the rest serves Regbook's own crates, and may change with them.
//!
//! Give `epoch`, `scales`, `checks` and `calendars` through their setters, which link the code that
//! they need. A register that got one by assignment fails every read or write that needs it.

/// Defines `const` builder methods that each set one field.
macro_rules! setters {
    ($($name:ident: $type:ty),* $(,)?) => {$(
        #[doc = concat!("Sets the `", stringify!($name), "` field.")]
        #[must_use]
        pub const fn $name(mut self, $name: $type) -> Self {
            self.$name = $name;
            self
        }
    )*};
}

mod condition;
mod device;
mod field;
mod link;
mod procedure;
mod register;
mod upload;

pub use condition::{Check, Condition, Values};
pub use device::{AsciiRules, Device, Span};
pub use field::{Access, Charset, Choice, Encoding, Field, Kind, Order, Pad, Scale, TextLayout};
pub(crate) use link::Tolerances;
pub use link::{Framing, Parity, SerialSettings, Tolerance};
pub use procedure::{Action, Input, MAX_ARGUMENTS, Step, When};
pub use register::{
    Calendar, Index, Links, MAX_DEPTH, MAX_NEEDS, MAX_SCALES, MAX_WORDS, More, Register, Repeat,
    TABLES, Table,
};
pub use upload::{IN_HEADER, Rule, Stage, Stages, Test, Upload};
