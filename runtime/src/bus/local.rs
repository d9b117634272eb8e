//! The bus for one thread, which needs neither `std` nor an allocator.

use core::cell::RefCell;
use core::fmt;

use super::link::{Clock, Link};
use super::port::{BlockingPort, Port};
use crate::protocol::framing::framer;
use crate::protocol::{Machine, Medium, Origin, Settings, Time};
use crate::values::{Framing, LinkError};

/// A bus over a link and a clock that you supply: firmware's UART and timer, or a test's fakes.
///
/// Devices share it by reference: `Oven::new(&bus, 1)`.
pub struct LocalBus<L> {
    machine: RefCell<Machine>,
    link: RefCell<L>,
    origin: Origin,
}

impl<L: Link + Clock> LocalBus<L> {
    /// A bus over `link`, which is already open. Give `settings` the line's speed, so that
    /// the silence between frames is kept.
    #[inline(always)]
    pub fn new(link: L, framing: Framing, settings: Settings) -> Self {
        Self {
            machine: Machine::new(framer(framing), settings, Medium::Line).into(),
            link: link.into(),
            origin: Origin::default(),
        }
    }

    /// Gives the link back.
    pub fn into_link(self) -> L {
        self.link.into_inner()
    }
}

impl<L: Link + Clock> BlockingPort for LocalBus<L> {}

impl<L: Link + Clock> Port for LocalBus<L> {
    fn with_machine<R>(&self, act: impl FnOnce(&mut Machine) -> R) -> R {
        act(&mut self.machine.borrow_mut())
    }

    fn now(&self) -> Time {
        self.origin.until(self.link.borrow().now())
    }

    async fn sleep_until(&self, instant: Time) {
        let now = self.now();
        if instant > now {
            self.link.borrow_mut().sleep((instant - now).into());
        }
    }

    async fn send(&self, frame: &[u8]) -> Result<(), LinkError> {
        self.link.borrow_mut().send(frame)
    }

    async fn receive(&self, buffer: &mut [u8], timeout: Time) -> Result<usize, LinkError> {
        self.link.borrow_mut().receive(buffer, timeout.into())
    }

    fn close(&self) {
        self.link.borrow_mut().close();
    }

    async fn reopen(&self) -> Result<(), LinkError> {
        self.link.borrow_mut().open()
    }
}

impl<L> fmt::Debug for LocalBus<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LocalBus").finish_non_exhaustive()
    }
}
