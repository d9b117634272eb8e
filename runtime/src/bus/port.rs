//! What every bus gives the operations.
//!
//! Operations are written once, as `async` functions over [`Port`]. A blocking port does its
//! waiting inside each call, so its futures finish on the first poll.

use core::pin::pin;
use core::task::{Context, Poll, Waker};

use crate::protocol::{Machine, Time};
use crate::values::LinkError;

/// What a caller queues for. `None` stands for every unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wish {
    /// The line, for one exchange, which is `brief` if its reply is a few bytes.
    Turn { unit: Option<u8>, urgent: bool, brief: bool },
    /// To be the unit's only writer.
    Writes { unit: Option<u8> },
}

/// Unnameable outside the crate, which seals the traits built on it.
pub trait Port {
    fn with_machine<R>(&self, act: impl FnOnce(&mut Machine) -> R) -> R;
    fn now(&self) -> Time;
    fn sleep_until(&self, instant: Time) -> impl Future<Output = ()>;
    fn send(&self, frame: &[u8]) -> impl Future<Output = Result<(), LinkError>>;
    fn receive(
        &self,
        buffer: &mut [u8],
        timeout: Time,
    ) -> impl Future<Output = Result<usize, LinkError>>;
    fn close(&self);
    fn reopen(&self) -> impl Future<Output = Result<(), LinkError>>;

    /// Returns a ticket. A bus with one caller needs no queue.
    fn enqueue(&self, _wish: Wish) -> u64 {
        0
    }
    fn granted(&self, _ticket: u64) -> impl Future<Output = ()> {
        async {}
    }
    fn leave(&self, _ticket: u64) {}
}

/// A place in the queue, given up when dropped.
pub(crate) struct Claim<'a, P: Port> {
    port: &'a P,
    ticket: u64,
}

impl<'a, P: Port> Claim<'a, P> {
    pub async fn wait_for(port: &'a P, wish: Wish) -> Self {
        let claim = Self { port, ticket: port.enqueue(wish) };
        port.granted(claim.ticket).await;
        claim
    }
}

impl<P: Port> Drop for Claim<'_, P> {
    fn drop(&mut self) {
        self.port.leave(self.ticket);
    }
}

/// A port whose futures finish on the first poll.
pub trait BlockingPort: Port {}

#[inline]
pub(crate) fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return value;
        }
    }
}
