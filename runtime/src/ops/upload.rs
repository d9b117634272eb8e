//! Uploads: checked whole, paced, and begun again from the header after any failure.

use core::time::Duration;

use super::encode::{Writes, check};
use super::in_order::{Turn, next_request};
use super::read::require;
use super::rules::Transfer;
use super::stages::{self, Contents};
use super::write::framer_of;
use crate::bus::{Port, lock_writes, transact};
use crate::protocol::{Frame, Job, Purpose, pdu};
use crate::values::describe::{Condition, Input, Step};
use crate::values::{Encode, Error, ErrorKind, Place, Result, Target};

/// The least time between two polls of a condition.
const POLL: Duration = Duration::from_millis(100);

/// How far an upload has come.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// The header counts as the first write, and each row as one more, however many requests they
    /// take. `done` is 0 just before the header.
    #[non_exhaustive]
    Writing {
        /// Writes that the device has confirmed.
        done: usize,
        /// Writes in all.
        total: usize,
    },
    /// A write failed. Nothing is written for `wait`; then the upload begins again.
    #[non_exhaustive]
    Recovering {
        /// The failure.
        cause: Error,
        /// How long the device is left to drop what it has.
        wait: Duration,
    },
    /// All is sent, and the device is taking it in.
    Finishing,
}

/// While it lives the device holds part of an upload. However it ends, a dropped future
/// included, nothing may be written until the device has let that go.
struct Unfinished<'a, P: Port> {
    port: &'a P,
    unit: u8,
    hold: Duration,
}

impl<P: Port> Drop for Unfinished<'_, P> {
    fn drop(&mut self) {
        let until = self.port.now() + self.hold;
        self.port.with_machine(|machine| machine.hold_writes(self.unit, until));
    }
}

pub(crate) async fn upload<P: Port, H: Encode, R: Encode>(
    port: &P,
    transfer: &Transfer<'_, H, R>,
    mut report: impl FnMut(Progress),
) -> Result<()> {
    let Transfer { target, upload, .. } = *transfer;
    transfer.check()?;
    if !port.with_machine(|machine| machine.nature.is_modbus) {
        return Err(target.error(ErrorKind::InvalidRequest("an upload needs Modbus")));
    }
    let _writer = lock_writes(port, Some(target.unit)).await;
    check_against_device(port, transfer).await?;
    let mut patience = Duration::ZERO;
    for restarts_left in (0..=upload.restarts).rev() {
        wait_for(port, target, target.device.write_requires, patience, upload.pause).await?;
        require(port, target, upload.requires).await?;
        let mut unfinished = Unfinished { port, unit: target.unit, hold: upload.recover_after };
        match send_all(port, transfer, &mut report).await {
            Ok(()) => {
                unfinished.hold = Duration::ZERO;
                break;
            }
            Err(cause) if restarts_left == 0 => return Err(cause),
            Err(cause) => {
                report(Progress::Recovering { cause, wait: upload.recover_after });
                port.sleep_until(port.now() + upload.recover_after).await;
                // If only the last reply was lost, the device is busy taking the upload in.
                patience = upload.done_within;
            }
        }
    }
    report(Progress::Finishing);
    port.sleep_until(port.now() + upload.settle).await;
    let done = wait_for(port, target, upload.done_when, upload.done_within, upload.pause).await;
    done.map_err(|_| target.error(ErrorKind::NotFinished))
}

/// Whether each value fits its held scale and limits must be known before anything is written.
async fn check_against_device<P: Port, H: Encode, R: Encode>(
    port: &P,
    transfer: &Transfer<'_, H, R>,
) -> Result<()> {
    for record in (0..=transfer.rows.len()).filter(|_| transfer.upload.stages.is_some()) {
        let contents = transfer.contents(record)?;
        let is_known =
            |step: &Step| contents.applies(step) && !matches!(step.input, Input::Held(_));
        for step in transfer.steps(record).filter(|step| is_known(step)) {
            let write = (contents.place(step, &[])?, contents.payload(step)?);
            let located = |error| contents.blame(step, error);
            check(&write.0, &write.1, framer_of(port)).map_err(located)?;
            if !write.0.for_writing().register.scales.is_empty() {
                next_request(port, &write, 0, Turn::Unforeseeable).await.map_err(located)?;
            }
        }
    }
    Ok(())
}

async fn send_all<P: Port, H: Encode, R: Encode>(
    port: &P,
    transfer: &Transfer<'_, H, R>,
    report: &mut impl FnMut(Progress),
) -> Result<()> {
    let (total, mut sender) =
        (1 + transfer.rows.len(), Sender { port, pause: transfer.upload.pause, has_sent: false });
    report(Progress::Writing { done: 0, total });
    for record in 0..total {
        let contents = transfer.contents(record)?;
        if transfer.upload.stages.is_none() {
            let (place, words) = contents.own();
            let request = pdu::write_register(place.register, place.index, words);
            sender.send(&place, &request.map_err(|kind| place.error(kind))?).await?;
        }
        for step in transfer.steps(record) {
            sender.make(&contents, step).await?;
        }
        report(Progress::Writing { done: record + 1, total });
    }
    Ok(())
}

/// Keeps an upload's pause between its writes.
pub(super) struct Sender<'a, P> {
    pub port: &'a P,
    pub pause: Duration,
    pub has_sent: bool,
}

impl<P: Port> Sender<'_, P> {
    async fn send(&mut self, place: &Place, request: &[u8]) -> Result<()> {
        if core::mem::replace(&mut self.has_sent, true) {
            self.port.sleep_until(self.port.now() + self.pause).await;
        }
        let mut job = Job::new(place.target.unit, request, Purpose::Write, true);
        job.pause = self.pause.into();
        transact(self.port, job, &mut Frame::new()).await.map_err(|error| place.error(error))
    }

    pub async fn make(&mut self, contents: &Contents<'_>, step: &'static Step) -> Result<()> {
        if !contents.applies(step) {
            return Ok(());
        }
        let payload = stages::payload(self.port, contents, step).await?;
        let write = (stages::locate(self.port, contents, step).await?, payload);
        let (request, _) = next_request(self.port, &write as &dyn Writes, 0, Turn::Now).await?;
        self.send(&write.0, &request).await
    }
}

async fn wait_for<P: Port>(
    port: &P,
    target: Target,
    conditions: &[Condition],
    patience: Duration,
    pause: Duration,
) -> Result<()> {
    let deadline = port.now() + patience;
    loop {
        match require(port, target, conditions).await {
            Err(_) if port.now() < deadline => port.sleep_until(port.now() + pause.max(POLL)).await,
            outcome => return outcome,
        }
    }
}
