//! Framing, reply matching, retries and pacing, as one state machine that does no I/O.
//!
//! Instants are durations since some start that the driver chooses.

mod bytes;
mod connection;
mod failure;
pub(crate) mod framing;
mod ids;
mod job;
mod ledger;
mod machine;
mod matching;
mod outcome;
pub(crate) mod pdu;
mod requests;
mod resync;
mod settings;
mod sharing;
mod time;
mod trust;
mod units;

pub(crate) use bytes::{Frame, Wire};
pub(crate) use connection::Medium;
pub(crate) use failure::{Cause, Failure};
pub(crate) use framing::Framer;
pub(crate) use job::{Job, Purpose};
pub use machine::{Counters, Machine};
pub use settings::{Rts, Settings, Terminator};
pub(crate) use time::{Origin, Time};
