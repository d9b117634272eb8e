//! Values and descriptors: what a register is, what its words mean, and what can go wrong.

mod checks;
mod codec;
mod cursor;
#[cfg(feature = "alloc")]
pub(crate) mod data;
mod date_time;
pub mod describe;
#[cfg(feature = "serde")]
pub mod deserialize;
pub(crate) mod error;
pub(crate) mod linked;
mod number;
mod path;
mod place;
pub(crate) mod record;
#[cfg(feature = "serde")]
pub mod serialize;
pub(crate) mod slot;
mod stored;
mod string;
mod writer;

pub use codec::Usual;
pub use cursor::{Reader, Value};
pub use date_time::DateTime;
pub use describe::{Framing, Order, Parity, SerialSettings, Table, Tolerance};
pub use error::{BadReply, Error, ErrorKind, Exception, LinkError, LinkErrorKind, Range, Result};
pub use number::Number;
pub use path::Path;
pub(crate) use place::{Place, Target};
pub(crate) use stored::Stored;
pub use string::Text;
pub(crate) use writer::Writing;
pub use writer::{Encode, Writer};
