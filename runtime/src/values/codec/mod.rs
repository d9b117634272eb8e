//! The one codec: words become values, and values words, here alone.

mod bits;
mod calendar;
mod half;
mod integer;
mod numeric;
mod text;
mod usual;

pub use usual::Usual;
