//! The bus that threads share.

use std::boxed::Box;
use std::fmt;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::link::Link;
use super::link::address::Address;
use super::port::{BlockingPort, Port, Wish};
use super::queue::{Answer, Shared, lock};
use crate::protocol::framing::framer;
use crate::protocol::{Machine, Medium, Settings, Time};
use crate::values::{Framing, LinkError, Result};

/// A serial line or socket with blocking calls. Clones share it, across threads too.
///
/// Each unit keeps its own pace, and while one rests the others are served. Writes go ahead of
/// reads. A lost link is opened again by the next request.
///
/// ```no_run
/// use regbook::{Bus, Settings};
///
/// let bus = Bus::open("/dev/ttyUSB0", Settings::new().serial("9600 8E1".parse()?))?;
/// let mut words = [0; 2];
/// bus.unit(1).read_holding_registers(60, &mut words)?;
/// # Ok::<(), regbook::Error>(())
/// ```
#[derive(Clone)]
pub struct Bus(Arc<Inner>);

struct Inner {
    shared: Mutex<Shared>,
    somebody_left: Condvar,
    /// Only the holder of the turn touches it.
    link: Mutex<Box<dyn Link + Send>>,
    started: Instant,
}

impl Bus {
    /// Opens a serial port (`/dev/ttyUSB0`, `COM3`), `tcp://HOST[:502]`, `udp://HOST[:502]` or
    /// `rtu+tcp://HOST:PORT`.
    ///
    /// `modbus-ascii:PORT` and `modbus-ascii+tcp://HOST:PORT` select [`Framing::ModbusAscii`];
    /// `ascii:PORT` and `ascii+tcp://HOST:PORT` select [`Framing::Ascii`].
    pub fn open(address: &str, settings: Settings) -> Result<Self> {
        let address = Address::parse(address, &settings)?;
        let mut link = address.link(settings.timeout.into())?;
        link.open()?;
        Ok(Self::with(link, address.machine(settings)))
    }

    /// As [`Self::open`], but only the address is checked now, and the first request opens the link.
    /// For programs that may start while the device is off.
    pub fn deferred(address: &str, settings: Settings) -> Result<Self> {
        let address = Address::parse(address, &settings)?;
        let mut machine = address.machine(settings);
        machine.link_lost(None);
        Ok(Self::with(address.link(settings.timeout.into())?, machine))
    }

    /// A bus over a link of your own, which is already open.
    pub fn over(link: impl Link + Send + 'static, framing: Framing, settings: Settings) -> Self {
        Self::with(Box::new(link), Machine::new(framer(framing), settings, Medium::Line))
    }

    fn with(link: Box<dyn Link + Send>, machine: Machine) -> Self {
        Self(Arc::new(Inner {
            shared: Mutex::new(Shared::new(machine)),
            somebody_left: Condvar::new(),
            link: Mutex::new(link),
            started: Instant::now(),
        }))
    }
}

impl BlockingPort for Bus {}

impl Port for Bus {
    fn with_machine<R>(&self, act: impl FnOnce(&mut Machine) -> R) -> R {
        act(&mut lock(&self.0.shared).machine)
    }

    fn now(&self) -> Time {
        self.0.started.elapsed().into()
    }

    async fn sleep_until(&self, instant: Time) {
        std::thread::sleep((instant - self.now()).into());
    }

    async fn send(&self, frame: &[u8]) -> Result<(), LinkError> {
        lock(&self.0.link).send(frame)
    }

    async fn receive(&self, buffer: &mut [u8], timeout: Time) -> Result<usize, LinkError> {
        lock(&self.0.link).receive(buffer, timeout.into())
    }

    fn close(&self) {
        lock(&self.0.link).close();
    }

    async fn reopen(&self) -> Result<(), LinkError> {
        lock(&self.0.link).open()
    }

    fn enqueue(&self, wish: Wish) -> u64 {
        lock(&self.0.shared).enqueue(wish)
    }

    async fn granted(&self, ticket: u64) {
        let mut shared = lock(&self.0.shared);
        while let Answer::Wait(until) = shared.ask(ticket, || self.now()) {
            let patience = until.map_or(Duration::MAX, |until| (until - self.now()).into());
            let woken = self.0.somebody_left.wait_timeout(shared, patience);
            shared = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn leave(&self, ticket: u64) {
        if lock(&self.0.shared).leave(ticket) {
            self.0.somebody_left.notify_all();
        }
    }
}

impl fmt::Debug for Bus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bus").field("counters", &self.counters()).finish_non_exhaustive()
    }
}
