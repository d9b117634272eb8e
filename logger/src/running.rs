//! Polls a site on one thread, with a task for each device.

use std::cell::{Cell, RefCell};
use std::net::SocketAddr;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use regbook_model::Error;
use regbook_model::toolkit::{Explained, Json};
use tokio::net::TcpListener;
use tokio::sync::mpsc::{self, UnboundedSender};
use tokio::task::{LocalSet, spawn_local};
use tokio::time::{Instant, sleep, sleep_until, timeout};

use crate::grid::Grid;
use crate::notice::Notice;
use crate::outputs::daily::{Daily, Files};
use crate::outputs::mqtt::Mqtt;
use crate::outputs::{Board, Status, http};
use crate::site::{Device, Site};

/// How long the end waits for the broker, and for the disk.
const PATIENCE: Duration = Duration::from_secs(3);
const GLANCE: Duration = Duration::from_millis(50);
/// More devices than this are spread over their period, so that their polls do not all fall at once.
const TOGETHER: usize = 100;

/// What a running site tells its user.
#[derive(Clone, Debug)]
pub enum Event {
    /// The live page is served here.
    Listening(SocketAddr),
    /// How things go.
    Notice(Notice),
    /// A poll as JSON, if the site has no outputs.
    Line(String),
}

type Tell = RefCell<Box<dyn FnMut(Event)>>;

/// What the devices' tasks share.
struct Hub {
    board: Rc<Board>,
    daily: Option<Daily>,
    mqtt: Option<Rc<Mqtt>>,
    prints: bool,
    tell: Rc<Tell>,
}

impl Hub {
    fn take(&self, position: usize, device: &Device, due: Duration) {
        let (poll, mut status) = (device.watched.last(), self.board.devices[position].borrow_mut());
        let was_up = status.polled_at.map(|_| status.is_up());
        let has_new_units = status.take(poll, due);
        self.daily.iter().for_each(|daily| daily.put(position, crate::csv_log::row(poll)));
        if let Some(mqtt) = &self.mqtt {
            let has_turned = was_up.unwrap_or(false) != status.is_up();
            mqtt.put(position, &poll.json().to_string(), has_turned, has_new_units);
        }
        if self.prints {
            let json = poll.json().to_string();
            let line = format!("{{\"device\":{},{}", Json::text(&device.name), &json[1..]);
            (self.tell.borrow_mut())(Event::Line(line));
        }
    }

    fn say(&self, device: &str, notice: Notice) {
        (self.tell.borrow_mut())(Event::Notice(match notice {
            Notice::Trouble(text) => Notice::Trouble(format!("{device}: {text}")),
            Notice::Relief(text) => Notice::Relief(format!("{device}: {text}")),
        }));
    }
}

async fn keep_polling(hub: Rc<Hub>, position: usize, mut device: Device) {
    let count = hub.board.devices.len();
    let first = hub.board.started
        + if count > TOGETHER {
            device.every.mul_f64(position as f64 / count as f64)
        } else {
            Duration::ZERO
        };
    let (mut grid, mut due, mut has_warned) = (Grid::new(device.every), Duration::ZERO, false);
    loop {
        sleep_until(first + due).await;
        // Boxed, since only the few polls that are under way need their buffers.
        Box::pin(device.watched.poll_async())
            .await
            .into_iter()
            .for_each(|notice| hub.say(&device.name, notice));
        hub.take(position, &device, due);
        let skipped;
        (due, skipped) = grid.advance(first.elapsed());
        hub.board.devices[position].borrow_mut().skipped += u64::from(skipped);
        if skipped > 0
            && device.watched.last().failure.is_none()
            && !std::mem::replace(&mut has_warned, true)
        {
            hub.say(
                &device.name,
                Notice::Trouble(
                    "a poll took longer than `every`; the polls that it overran are left out"
                        .into(),
                ),
            );
        }
    }
}

impl Site {
    /// Polls until `stop` is set. It fails only at the start. `tell` must not block for long.
    pub fn run(self, stop: &AtomicBool, tell: impl FnMut(Event) + 'static) -> Result<(), Error> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()
            .map_err(Error::new)?;
        let outcome = LocalSet::new()
            .block_on(&runtime, self.serve(stop, Rc::new(RefCell::new(Box::new(tell)))));
        // A name may still be being looked up.
        runtime.shutdown_background();
        outcome
    }

    fn board(&self) -> Board {
        let series: usize = self.devices.iter().map(|device| device.layout.series.len()).sum();
        let share = if self.outputs.listen.is_some() { 1.0 / series as f64 } else { 0.0 };
        let devices = self.devices.iter().map(|device| {
            Status::new(device.name.clone(), device.every, device.layout.clone(), share).into()
        });
        Board {
            devices: devices.collect(),
            started: Instant::now(),
            dropped_messages: Cell::new(0),
            dropped_rows: Default::default(),
        }
    }

    fn daily(
        &self,
        board: &Board,
        notices: &UnboundedSender<Notice>,
    ) -> Result<Option<Daily>, Error> {
        let Some(folder) = &self.outputs.folder else { return Ok(None) };
        std::fs::create_dir_all(folder).map_err(|cause| Error::io("make", folder, cause))?;
        let files = self
            .devices
            .iter()
            .map(|device| Files::new(folder.join(&*device.name), device.layout.header.clone()));
        Daily::start(files.collect(), board.dropped_rows.clone(), notices.clone())
            .map(Some)
            .map_err(Error::new)
    }

    async fn serve(self, stop: &AtomicBool, tell: Rc<Tell>) -> Result<(), Error> {
        let (board, (notices, mut heard)) = (Rc::new(self.board()), mpsc::unbounded_channel());
        if let Some(address) = self.outputs.listen {
            let listener = TcpListener::bind(address)
                .await
                .map_err(|cause| Error::new(format_args!("cannot listen on {address}: {cause}")))?;
            (tell.borrow_mut())(Event::Listening(listener.local_addr().unwrap_or(address)));
            spawn_local(http::serve(listener, board.clone()));
        }
        let daily = self.daily(&board, &notices)?;
        let mqtt =
            self.outputs.broker.map(|broker| Rc::new(Mqtt::new(broker, board.clone(), notices)));
        let (publishing, prints) = (
            mqtt.clone().map(|mqtt| spawn_local(mqtt.run())),
            daily.is_none() && mqtt.is_none() && self.outputs.listen.is_none(),
        );
        let hub = Rc::new(Hub { board, daily, mqtt: mqtt.clone(), prints, tell: tell.clone() });
        let polling: Vec<_> = self
            .devices
            .into_iter()
            .enumerate()
            .map(|(at, device)| spawn_local(keep_polling(hub.clone(), at, device)))
            .collect();
        let mut pass_on = || {
            std::iter::from_fn(|| heard.try_recv().ok())
                .for_each(|notice| (tell.borrow_mut())(Event::Notice(notice)))
        };
        while !stop.load(Ordering::Relaxed) {
            sleep(GLANCE).await;
            pass_on();
        }
        polling.iter().for_each(tokio::task::JoinHandle::abort);
        for task in polling {
            _ = task.await;
        }
        let (writer, deadline) = (
            Rc::into_inner(hub).and_then(|hub| hub.daily).map(Daily::finish),
            Instant::now() + PATIENCE,
        );
        if let Some((mqtt, task)) = mqtt.zip(publishing) {
            mqtt.end();
            _ = timeout(PATIENCE, task).await;
        }
        while writer.as_ref().is_some_and(|writer| !writer.is_finished())
            && Instant::now() < deadline
        {
            sleep(GLANCE / 10).await;
        }
        pass_on();
        Ok(())
    }
}
