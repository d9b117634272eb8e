//! `regbook scan` and `regbook probe`.

use std::ops::RangeInclusive;

use clap::Args;
use regbook::dynamic::Scheme;
use regbook::{Bus, SerialSettings};
use regbook_model::toolkit::{Json, bench};

use crate::bundled;
use crate::choice::MapChoice;
use crate::connection::Connection;
use crate::failure::Result;
use crate::link::LinkFlags;
use crate::terminal::{self, Table, print};

/// What a serial port is tried with, unless the user says otherwise.
const USUAL_LINES: [&str; 6] =
    ["9600 8N1", "9600 8E1", "19200 8E1", "19200 8N1", "38400 8N1", "115200 8N1"];

#[derive(Args)]
#[command(
    mut_arg("timeout", |timeout| timeout.default_value("200ms")),
    mut_arg("retries", |retries| retries.default_value("0")),
    mut_arg("serial", |serial| serial.help("Line settings to try, as in \"9600 8E1\"; it may be repeated [default: six usual ones]")),
)]
pub struct Scan {
    /// The units to ask: 1-10,17
    #[arg(long, value_name = "UNITS", default_value = "1-247", value_delimiter = ',', value_parser = units)]
    units: Vec<RangeInclusive<u8>>,
    #[command(flatten)]
    link: LinkFlags,
}

fn units(text: &str) -> Result<RangeInclusive<u8>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let ends = first.parse().ok().zip(last.parse().ok()).filter(|(first, last)| first <= last);
    ends.map(|(first, last)| first..=last)
        .ok_or("write a unit up to 255, or the lower and the higher of some: `1-10`")
}

impl Scan {
    pub fn run(mut self, json: bool) -> Result {
        let given = std::mem::take(&mut self.link.serial);
        let (address, maps) = (self.link.real_address()?, bundled::all()?);
        let lines: Vec<Option<SerialSettings>> =
            match (given.is_empty(), Scheme::of(address).is_socket) {
                (true, true) => vec![None],
                (true, false) => USUAL_LINES.iter().map(|line| line.parse().ok()).collect(),
                (false, _) => given.into_iter().map(Some).collect(),
            };
        let units: std::collections::BTreeSet<_> = self.units.into_iter().flatten().collect();
        let (bar, mut found) = (terminal::progress(Some(lines.len() * units.len())), Vec::new());
        for (line, &unit) in
            lines.iter().flat_map(|line| units.iter().map(move |unit| (line, unit)))
        {
            let open = || {
                Bus::open(
                    address,
                    line.iter().copied().fold(self.link.settings(), regbook::Settings::serial),
                )
            };
            found.extend(bench::ask_unit(&open, unit, &maps)?.map(|answer| (unit, line, answer)));
            bar.set_message(format!("{} found", found.len()));
            bar.inc(1);
        }
        bar.finish_and_clear();
        if found.is_empty() {
            terminal::note(
                "nobody has answered; check the wiring, or try other `--serial` settings or a longer `--timeout`",
            );
        }
        if found.iter().any(|(.., answer)| answer.maps.is_empty()) {
            terminal::note(
                "many devices have no register that names their model; `regbook list` may still have a map",
            );
        }
        if found.iter().any(|(.., answer)| answer.maps.len() > 1) {
            terminal::warn(
                "several maps fit a unit, and the wrong one gives wrong values; their references say how to choose",
            );
        }
        if json {
            return print(Json::list(found.iter().map(|(unit, line, answer)| {
                Json::object([
                    ("unit", Json::integer(*unit)),
                    ("serial", Json::optional(line.as_ref())),
                    ("identification", answer.identification_as_json()),
                    ("maps", Json::list(answer.maps.iter().map(Json::text))),
                ])
            })));
        }
        let mut table = Table::headed(["unit", "serial", "maps", "identification"]);
        for (unit, line, answer) in &found {
            let said: Vec<_> =
                answer.identification.iter().map(|(_, text)| text.as_str()).collect();
            table.row([
                unit.to_string(),
                line.map(|line| line.to_string()).unwrap_or_default(),
                answer.maps.join(", "),
                said.join(", "),
            ]);
        }
        if found.is_empty() { Ok(()) } else { table.print() }
    }
}

#[derive(Args)]
pub struct Probe {
    #[command(flatten)]
    map: MapChoice,
    #[command(flatten)]
    connection: Connection,
}

impl Probe {
    pub fn run(self, json: bool) -> Result {
        self.connection.link.require_address()?;
        let base = bundled::reference(&self.map.map)?;
        let driver = self.connection.open(&self.map.load()?)?;
        terminal::warn(
            "this reads addresses that the map does not list, and on some devices a read has effects",
        );
        let bar = terminal::progress(None);
        let findings =
            bench::probe(&driver, &mut || bar.inc(1)).inspect(|_| bar.finish_and_clear())?;
        let map = findings.map(&base, regbook_maps::SOURCES)?;
        if json { print(findings.json(&map)) } else { print(map.trim_end()) }
    }
}
