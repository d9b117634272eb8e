//! What a user supplies for a link of their own.

use core::time::Duration;

use crate::values::LinkError;

/// A byte stream to devices: a UART, a socket, or a stand-in for a test.
pub trait Link {
    /// Sends all of `frame`.
    fn send(&mut self, frame: &[u8]) -> Result<(), LinkError>;

    /// Waits up to `timeout` for bytes, and returns how many came; zero if none did.
    ///
    /// It returns as soon as there are any. With a zero timeout it takes only what has arrived.
    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError>;

    /// Lets go of the link after a failure.
    fn close(&mut self) {}

    /// Opens the link again after [`Self::close`].
    fn open(&mut self) -> Result<(), LinkError> {
        Ok(())
    }
}

/// The time, for a [`LocalBus`](crate::LocalBus).
pub trait Clock {
    /// The time since any fixed start. It never goes back.
    fn now(&self) -> Duration;

    /// Waits for `duration`.
    fn sleep(&mut self, duration: Duration);
}
