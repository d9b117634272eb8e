//! Gives the fuzzer's bytes to the reader that `READER` names. `run` says how.
#![no_main]

use std::io::{Cursor, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use regbook::{Clock, Framing, Link, LinkError, LocalBus, Order, Settings, Tolerance};
use regbook_import::{Count, Factor, Import, Numbering};
use regbook_model::toolkit::{Checked, bench};
use regbook_model::{Driver, Map};
use regbook_sim::Simulator;

static READER: LazyLock<String> = LazyLock::new(|| std::env::var("READER").unwrap());
static MAPS: LazyLock<[Map; 2]> = LazyLock::new(|| {
    ["kiln", "furnace"].map(|name| {
        Map::load(format!("{}/../compat/1/{name}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap()
    })
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match &**READER {
    "rtu" => replies(Framing::Rtu, bytes),
    "tcp" => replies(Framing::Tcp, bytes),
    "modbus_ascii" => replies(Framing::ModbusAscii, bytes),
    "ascii" => replies(Framing::Ascii, bytes),
    "map" => map(bytes),
    "program" => program(bytes),
    "table" | "tool" => import(bytes),
    "workbook" => import(&zipped(bytes)),
    "capture" => capture(bytes),
    other => panic!("there is no reader {other}"),
});

fn file(bytes: &[u8]) -> PathBuf {
    let path = std::env::temp_dir().join(format!("input-{}", std::process::id()));
    std::fs::write(&path, bytes).unwrap();
    path
}

/// Gives a piece for each request. A piece is a length, and that many bytes.
struct Replies<'a> {
    rest: &'a [u8],
    arrived: Vec<u8>,
    now: Duration,
}

impl Link for Replies<'_> {
    fn send(&mut self, frame: &[u8]) -> Result<(), LinkError> {
        let (&length, rest) = self.rest.split_first().unwrap_or((&0, &[]));
        // Transaction ids are random, so a piece may begin with that of the request.
        self.arrived.extend(&frame[..if length < 128 { 0 } else { 2 }]);
        let piece;
        (piece, self.rest) = rest.split_at(rest.len().min((length % 128).into()));
        self.arrived.extend(piece);
        Ok(())
    }

    fn receive(&mut self, buffer: &mut [u8], timeout: Duration) -> Result<usize, LinkError> {
        let count = self.arrived.len().min(buffer.len()).min(7);
        buffer[..count].copy_from_slice(self.arrived.drain(..count).as_slice());
        self.now += if count == 0 { timeout } else { Duration::from_micros(100) };
        Ok(count)
    }
}

impl Clock for Replies<'_> {
    fn now(&self) -> Duration {
        self.now
    }

    fn sleep(&mut self, duration: Duration) {
        self.now += duration;
    }
}

fn replies(framing: Framing, bytes: &[u8]) {
    let Some((&flags, rest)) = bytes.split_first() else { return };
    let tolerated = Tolerance::ALL.iter().zip(1..).filter(|(_, bit)| flags >> bit & 1 == 1);
    let settings = tolerated
        .fold(Settings::new().echo(flags & 1 == 1), |settings, (kind, _)| settings.tolerate(*kind));
    let bus = LocalBus::new(
        Replies { rest, arrived: Vec::new(), now: Duration::ZERO },
        framing,
        settings,
    );
    let driver = Driver::new(&MAPS[0], &bus, 1).unlock();
    for register in MAPS[0].registers().skip(usize::from(flags >> 5) * 3).take(3) {
        let outcome =
            driver.read(&register.path()).and_then(|value| driver.write(&register.path(), value));
        _ = outcome.map_err(|error| error.to_string());
    }
    _ = bus.unit(1).read_device_identification(|_, _| {}).map_err(|error| error.to_string());
    _ = bus.unit(1).report_server_id(|_| {}).map_err(|error| error.to_string());
}

fn map(bytes: &[u8]) {
    let loaded = Map::load(file(bytes)).map_err(|error| error.to_string());
    _ = loaded.map(|map| regbook_codegen::toolkit::rust::module(map.model()));
}

fn program(bytes: &[u8]) {
    let file = file(bytes);
    for map in &*MAPS {
        let driver = Driver::new(map, Simulator::new(map).fake_clock_bus(), 1).unlock();
        for upload in map.uploads() {
            match driver.load_program(upload, &file) {
                Ok(program) => drop((program.to_string(), driver.upload(&program))),
                Err(error) => drop(error.to_string()),
            }
        }
    }
}

/// Whatever is imported must pass the checker.
fn import(bytes: &[u8]) {
    let mut import = Import::default();
    import.files = vec![file(bytes)];
    if *READER != "tool" {
        (import.numbering, import.factor, import.word_order) =
            (Some(Numbering::ZeroBased), Some(Factor::Multiplies), Some(Order::HighFirst));
    } else if bytes.windows(8).any(|word| word == b"\"points\"") {
        (import.base, import.counts) =
            (Some(40_000), "module=2".parse::<Count>().into_iter().collect());
    }
    _ = import.run(drop).map(|map| Map::parse(&map).unwrap()).map_err(|error| error.to_string());
}

/// A checksum stops nearly every change to a zip file, so its parts come as text, each after `@NAME`.
fn zipped(parts: &[u8]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for part in String::from_utf8_lossy(parts).split('@').skip(1) {
        let (name, text) = part.split_once('\n').unwrap_or((part, ""));
        if zip.start_file(name, zip::write::SimpleFileOptions::default()).is_ok() {
            zip.write_all(text.as_bytes()).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

fn capture(bytes: &[u8]) {
    _ = bench::decode(&MAPS[1], None, &file(bytes), |exchange| {
        drop((exchange.to_string(), exchange.json().to_string()));
        ControlFlow::Continue(())
    });
}
