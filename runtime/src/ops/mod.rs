//! Reads, writes and procedures, written once for blocking and async buses.

mod download;
mod encode;
mod in_order;
pub(crate) mod plain;
mod read;
mod rules;
mod stages;
mod upload;
mod write;

pub(crate) use download::download;
#[cfg(feature = "alloc")]
pub(crate) use encode::check;
pub(crate) use encode::{Payload, Writes};
pub(crate) use in_order::write_in_order;
#[cfg(feature = "alloc")]
pub(crate) use in_order::{preview, preview_unchecked};
pub(crate) use read::{Fetch, NO_WORDS, execute, fetch, read_formatted};
pub(crate) use rules::Transfer;
pub use upload::Progress;
pub(crate) use upload::upload;
pub(crate) use write::{modify, write, write_if_changed};
