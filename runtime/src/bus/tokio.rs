//! The bus that tokio tasks share.

use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::Notify;
use tokio::time::{Instant, sleep_until, timeout, timeout_at};

use super::link::address::Address;
use super::link::stream::Stream;
use super::port::{Port, Wish};
use super::queue::{Answer, Shared, lock};
use crate::protocol::framing::framer;
use crate::protocol::{Machine, Medium, Settings, Time};
use crate::values::{Framing, LinkError, LinkErrorKind, Result};

/// A [`Bus`](crate::Bus) whose calls are `async`. Its futures are `Send`.
///
/// Dropping one in mid-request is safe: the next request waits for the line, and the abandoned
/// reply is never taken for another's. A dropped write may or may not have been made.
#[derive(Clone)]
pub struct AsyncBus(Arc<Inner>);

struct Inner {
    shared: Mutex<Shared>,
    somebody_left: Notify,
    /// Only the holder of the turn touches it.
    stream: tokio::sync::Mutex<Option<Stream>>,
    address: Option<Address>,
    patience: Duration,
    started: Instant,
}

impl AsyncBus {
    /// Opens any address that [`Bus::open`](crate::Bus::open) takes.
    pub async fn open(address: &str, settings: Settings) -> Result<Self> {
        let address = Address::parse(address, &settings)?;
        let stream = Stream::open(&address.endpoint, settings.timeout.into()).await?;
        Ok(Self::with(Some(stream), address.machine(settings), Some(address)))
    }

    /// As [`Bus::deferred`](crate::Bus::deferred).
    pub fn deferred(address: &str, settings: Settings) -> Result<Self> {
        let address = Address::parse(address, &settings)?;
        let mut machine = address.machine(settings);
        machine.link_lost(None);
        Ok(Self::with(None, machine, Some(address)))
    }

    /// A bus over a stream of your own, which is flushed after each request.
    ///
    /// Once that fails, the bus cannot open it again.
    pub fn over(
        stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
        framing: Framing,
        settings: Settings,
    ) -> Self {
        Self::with(
            Some(Stream::over(stream)),
            Machine::new(framer(framing), settings, Medium::Line),
            None,
        )
    }

    fn with(stream: Option<Stream>, machine: Machine, address: Option<Address>) -> Self {
        Self(Arc::new(Inner {
            patience: machine.settings.timeout.into(),
            shared: Mutex::new(Shared::new(machine)),
            somebody_left: Notify::new(),
            stream: stream.into(),
            address,
            started: Instant::now(),
        }))
    }
}

impl Port for AsyncBus {
    fn with_machine<R>(&self, act: impl FnOnce(&mut Machine) -> R) -> R {
        act(&mut lock(&self.0.shared).machine)
    }

    fn now(&self) -> Time {
        self.0.started.elapsed().into()
    }

    async fn sleep_until(&self, instant: Time) {
        if instant > self.now() {
            sleep_until(self.0.started + instant.into()).await;
        }
    }

    async fn send(&self, frame: &[u8]) -> Result<(), LinkError> {
        let mut stream = self.0.stream.lock().await;
        let stream = stream.as_mut().ok_or(LinkErrorKind::Closed)?;
        stream.send(frame, self.0.patience).await
    }

    async fn receive(&self, buffer: &mut [u8], patience: Time) -> Result<usize, LinkError> {
        let mut stream = self.0.stream.lock().await;
        let stream = stream.as_mut().ok_or(LinkErrorKind::Closed)?;
        let received = if patience == Time::ZERO {
            // A timer would round up to a millisecond. Yielding lets the reactor see new bytes.
            tokio::task::yield_now().await;
            let mut read = std::pin::pin!(stream.receive(buffer));
            match std::future::poll_fn(|context| read.as_mut().poll(context).into()).await {
                std::task::Poll::Ready(received) => Some(received),
                std::task::Poll::Pending => None,
            }
        } else {
            timeout(patience.into(), stream.receive(buffer)).await.ok()
        };
        received.unwrap_or(Ok(0))
    }

    fn close(&self) {
        if let (Ok(mut stream), Some(_)) = (self.0.stream.try_lock(), &self.0.address) {
            *stream = None;
        }
    }

    async fn reopen(&self) -> Result<(), LinkError> {
        if let Some(address) = &self.0.address {
            let stream = Stream::open(&address.endpoint, self.0.patience).await?;
            *self.0.stream.lock().await = Some(stream);
        }
        Ok(())
    }

    fn enqueue(&self, wish: Wish) -> u64 {
        lock(&self.0.shared).enqueue(wish)
    }

    async fn granted(&self, ticket: u64) {
        loop {
            let somebody_left = self.0.somebody_left.notified();
            let answer = lock(&self.0.shared).ask(ticket, || self.now());
            match answer {
                Answer::Granted => return,
                Answer::Wait(None) => somebody_left.await,
                Answer::Wait(Some(until)) => {
                    _ = timeout_at(self.0.started + until.into(), somebody_left).await
                }
            }
        }
    }

    fn leave(&self, ticket: u64) {
        if lock(&self.0.shared).leave(ticket) {
            self.0.somebody_left.notify_waiters();
        }
    }
}

impl fmt::Debug for AsyncBus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsyncBus").field("counters", &self.counters()).finish_non_exhaustive()
    }
}
