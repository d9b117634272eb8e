//! What several tests share.

use std::collections::VecDeque;
use std::time::Duration;

use regbook::describe::Table;
use regbook::dynamic::{Data, Datum};
use regbook::{Clock, Handle, Link, LinkError, LocalBus, Scope, access};
use regbook_model::toolkit::Checked;
use regbook_model::toolkit::model::{values, wording};
use regbook_sim::{Map, SimulatedLink, Simulator};

pub type FakeBus = LocalBus<SimulatedLink>;

pub const ITS_ID: &str = "1D 1D";

pub const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

pub fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace().map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

/// Adds the CRC bit by bit, as the serial-line specification describes it.
pub fn with_crc(frame: &[u8]) -> Vec<u8> {
    let mut crc = 0xFFFF_u16;
    for &byte in frame {
        crc ^= u16::from(byte);
        for _ in 0..8 {
            crc = (crc >> 1) ^ if crc & 1 == 1 { 0xA001 } else { 0 };
        }
    }
    [frame, &crc.to_le_bytes()].concat()
}

pub fn bundled(name: &str) -> Map {
    Map::from_sources(&format!("{name}.yaml"), regbook_maps::SOURCES).unwrap()
}

/// A map's text from more keys for `modbus`, and the lines under `registers`.
pub fn yaml(modbus: &str, registers: &str) -> String {
    let numbering = if modbus.contains("numbering") { "" } else { "numbering: zero_based, " };
    let registers: String = registers.lines().map(|line| format!("  {}\n", line.trim())).collect();
    format!(
        "format: 1\ndevice: {{ name: test }}\nmodbus: {{ {numbering}{modbus} }}\nregisters:\n{registers}"
    )
}

/// A simulated device on a fake clock, reached by path.
pub struct Bench {
    pub map: Map,
    pub simulator: Simulator,
    pub device: Scope<FakeBus>,
}

impl Bench {
    pub fn new(modbus: &str, registers: &str) -> Self {
        let map = Map::parse(&yaml(modbus, registers)).unwrap();
        let simulator = Simulator::new(&map);
        Self {
            device: Scope::new(simulator.fake_clock_bus(), map.model().device, 1),
            simulator,
            map,
        }
    }

    pub fn holding(self, address: u16, words: &[u16]) -> Self {
        self.simulator.set_words(1, Table::Holding, address, words).unwrap();
        self
    }

    pub fn words(&self, address: u16, count: u16) -> Vec<u16> {
        self.simulator.words(1, Table::Holding, address, count).unwrap()
    }

    pub fn handle(&self, path: &str) -> Handle<&FakeBus, Data, access::ReadWrite> {
        let picked = self.map.model().pick_one(path, None).unwrap();
        Scope::handle(&self.device, picked.register.descriptor, picked.index)
    }

    pub fn read(&self, path: &str) -> String {
        let picked = self.map.model().pick_one(path, None).unwrap();
        let at = picked.fields.start;
        match self.handle(path).read() {
            Ok(data) => wording::show(&picked.register.descriptor.fields[at], &data.0[at]),
            Err(error) => error.kind().to_string(),
        }
    }

    pub fn write(&self, path: &str, value: &str) -> regbook::Result<()> {
        let picked = self.map.model().pick_one(path, None).unwrap();
        let (fields, at) = (picked.register.descriptor.fields, picked.fields.start);
        let mut data = vec![Datum::Absent; fields.len()];
        data[at] = values::parse(&fields[at], value).unwrap();
        self.handle(path).write(Data(data))
    }
}

/// The function, the address, and the count or value of each request so far.
pub fn requests(simulator: &Simulator) -> Vec<(u8, u16, u16)> {
    let word = |body: &[u8], at: usize| u16::from_be_bytes([body[at], body[at + 1]]);
    simulator
        .requests()
        .iter()
        .map(|request| (request.body[0], word(&request.body, 1), word(&request.body, 3)))
        .collect()
}

/// A link on a fake clock that gives these replies, one for each request, whatever that is.
/// A reply that starts with [`ITS_ID`] gets the request's first two bytes there.
#[derive(Default)]
pub struct Script {
    replies: VecDeque<Vec<u8>>,
    due: Vec<u8>,
    pub now: Duration,
    pub sent: Vec<(Duration, Vec<u8>)>,
}

impl Script {
    pub fn new(replies: impl IntoIterator<Item = Vec<u8>>) -> Self {
        Self { replies: replies.into_iter().collect(), ..Self::default() }
    }
}

impl Link for Script {
    fn send(&mut self, frame: &[u8]) -> Result<(), LinkError> {
        self.sent.push((self.now, frame.to_vec()));
        self.due = self.replies.pop_front().unwrap_or_default();
        if self.due.starts_with(&bytes(ITS_ID)) {
            self.due[..2].copy_from_slice(&frame[..2]);
        }
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError> {
        let due = std::mem::take(&mut self.due);
        self.sleep(if due.is_empty() { timeout } else { Duration::ZERO });
        buffer[..due.len()].copy_from_slice(&due);
        Ok(due.len())
    }
}

impl Clock for Script {
    fn now(&self) -> Duration {
        self.now
    }

    fn sleep(&mut self, duration: Duration) {
        self.now += duration;
    }
}

/// A device on a pseudo-terminal that expects exactly these requests, and gives these replies.
#[cfg(unix)]
pub fn scripted_pty(script: Vec<(Vec<u8>, Vec<u8>)>, client: impl FnOnce(&str)) {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::{fs, pty, termios};

    let master = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    let path = pty::ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
    let slave = fs::open(
        &path,
        fs::OFlags::RDWR | fs::OFlags::NOCTTY | fs::OFlags::CLOEXEC,
        fs::Mode::empty(),
    )
    .unwrap();
    let mut settings = termios::tcgetattr(&slave).unwrap();
    settings.make_raw();
    termios::tcsetattr(&slave, termios::OptionalActions::Now, &settings).unwrap();
    let has_bytes = |tv_sec| {
        poll(&mut [PollFd::new(&master, PollFlags::IN)], Some(&Timespec { tv_sec, tv_nsec: 0 }))
            == Ok(1)
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for (request, reply) in &script {
                let (mut heard, mut filled) = (vec![0; request.len()], 0);
                while filled < heard.len() && has_bytes(10) {
                    filled += rustix::io::read(&master, &mut heard[filled..]).unwrap();
                }
                assert_eq!(heard, *request, "heard {:?}", String::from_utf8_lossy(&heard));
                rustix::io::write(&master, reply).unwrap();
            }
        });
        client(&path);
    });
    assert!(!has_bytes(0), "more was sent than the script expects");
}
