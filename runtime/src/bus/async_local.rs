//! The async bus for one executor thread, which needs neither `std` nor an allocator.

use core::cell::{Cell, RefCell};
use core::fmt;
use core::future::poll_fn;
use core::pin::pin;
use core::task::{Poll, Waker};
use core::time::Duration;

use embedded_hal::digital::OutputPin;
use embedded_io_async::{Read, Write};

use super::link::uart::{Driving, NoPin, Uart, failed, noise};
use super::port::{Port, Wish};
use crate::protocol::framing::framer;
use crate::protocol::{Machine, Medium, Origin, Settings, Time};
use crate::values::{Framing, LinkError};

/// The time, for an [`AsyncLocalBus`].
pub trait AsyncClock {
    /// The time since any fixed start. It never goes back.
    fn now(&self) -> Duration;

    /// Waits for `duration`.
    fn sleep(&self, duration: Duration) -> impl Future<Output = ()>;
}

/// A bus over a HAL's async UART. Devices and tasks share it by reference, and take turns.
///
/// A read of the UART is dropped when it times out, and must lose no bytes by that.
pub struct AsyncLocalBus<U, C, P = NoPin> {
    machine: RefCell<Machine>,
    /// Only the holder of the turn touches it.
    line: RefCell<(U, P)>,
    clock: C,
    origin: Origin,
    tickets: Cell<u64>,
    /// The tickets that hold the turn and the right to write. A ticket's last bit says which it is for.
    holders: [Cell<Option<u64>>; 2],
    waiter: Cell<Option<Waker>>,
}

impl<U: Read + Write, C: AsyncClock, P: OutputPin> AsyncLocalBus<U, C, P> {
    /// Give `settings` the line's speed, so that the silence between frames is kept.
    #[inline(always)]
    pub fn new(uart: Uart<U, C, P>, framing: Framing, settings: Settings) -> Self {
        Self {
            machine: Machine::new(framer(framing), settings, Medium::Line).into(),
            line: (uart.port, uart.direction).into(),
            clock: uart.clock,
            origin: Origin::default(),
            tickets: Cell::new(0),
            holders: Default::default(),
            waiter: Cell::new(None),
        }
    }

    /// Gives the UART back.
    pub fn into_link(self) -> Uart<U, C, P> {
        let (port, direction) = self.line.into_inner();
        Uart { port, clock: self.clock, direction }
    }
}

#[expect(
    clippy::await_holding_refcell_ref,
    reason = "only the holder of the turn borrows the line"
)]
impl<U: Read + Write, C: AsyncClock, P: OutputPin> Port for AsyncLocalBus<U, C, P> {
    fn with_machine<R>(&self, act: impl FnOnce(&mut Machine) -> R) -> R {
        act(&mut self.machine.borrow_mut())
    }

    fn now(&self) -> Time {
        self.origin.until(self.clock.now())
    }

    async fn sleep_until(&self, instant: Time) {
        let now = self.now();
        if instant > now {
            self.clock.sleep((instant - now).into()).await;
        }
    }

    async fn send(&self, frame: &[u8]) -> Result<(), LinkError> {
        let (port, direction) = &mut *self.line.borrow_mut();
        let _driving = Driving::start(direction)?;
        port.write_all(frame).await.map_err(failed)?;
        port.flush().await.map_err(failed)
    }

    async fn receive(&self, buffer: &mut [u8], timeout: Time) -> Result<usize, LinkError> {
        let (port, _) = &mut *self.line.borrow_mut();
        let outcome = {
            let (mut read, mut alarm) =
                (pin!(port.read(buffer)), pin!(self.clock.sleep(timeout.into())));
            poll_fn(|context| match read.as_mut().poll(context) {
                Poll::Pending if timeout == Time::ZERO => Poll::Ready(Ok(0)),
                Poll::Pending => alarm.as_mut().poll(context).map(|()| Ok(0)),
                ready => ready,
            })
            .await
        };
        Ok(outcome.unwrap_or_else(|_| noise(buffer)))
    }

    fn close(&self) {}

    async fn reopen(&self) -> Result<(), LinkError> {
        Ok(())
    }

    fn enqueue(&self, wish: Wish) -> u64 {
        self.tickets.replace(self.tickets.get() + 2)
            + u64::from(matches!(wish, Wish::Writes { .. }))
    }

    async fn granted(&self, ticket: u64) {
        let holder = &self.holders[(ticket % 2) as usize];
        // A task that never waits for anything else must not keep the others from the line.
        let mut gives_way = self.waiter.take().inspect(Waker::wake_by_ref).is_some();
        poll_fn(|context| {
            if core::mem::take(&mut gives_way) {
                context.waker().wake_by_ref();
                return Poll::Pending;
            }
            if holder.get().is_none() {
                holder.set(Some(ticket));
                return Poll::Ready(());
            }
            // There is room for one waiter, so one that is displaced must ask again.
            let displaced = self.waiter.replace(Some(context.waker().clone()));
            displaced
                .filter(|other| !other.will_wake(context.waker()))
                .into_iter()
                .for_each(Waker::wake);
            Poll::Pending
        })
        .await;
    }

    fn leave(&self, ticket: u64) {
        let holder = &self.holders[(ticket % 2) as usize];
        if holder.get() == Some(ticket) {
            holder.set(None);
            self.waiter.set(self.waiter.take().inspect(Waker::wake_by_ref));
        }
    }
}

impl<U, C, P> fmt::Debug for AsyncLocalBus<U, C, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncLocalBus").finish_non_exhaustive()
    }
}
