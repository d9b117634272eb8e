//! The flags that say how to reach a line, whatever is on it.

use std::time::Duration;

use clap::{Args, ValueEnum};
use regbook::dynamic::Scheme;
use regbook::{Bus, Framing, SerialSettings, Settings, Tolerance};
use regbook_model::toolkit::syntax::parse_duration;

use crate::failure::{Failure, Result};

#[derive(Args)]
#[command(next_help_heading = "Connection")]
pub struct LinkFlags {
    /// A serial port, tcp://HOST[:502], udp://HOST[:502], rtu+tcp://HOST:PORT, modbus-ascii:PORT,
    /// modbus-ascii+tcp://HOST:PORT, ascii:PORT, ascii+tcp://HOST:PORT, or sim
    #[arg(long, value_name = "ADDRESS")]
    pub connect: Option<String>,
    /// Line settings, as in "9600 8E1". They replace any that a map gives
    #[arg(long, value_name = "LINE")]
    pub serial: Vec<SerialSettings>,
    /// How long to wait for a reply
    #[arg(long, value_name = "TIME", default_value = "1s", value_parser = some_time)]
    timeout: Duration,
    /// How often a read is tried again. A write is, only if the device refused it as busy
    #[arg(long, value_name = "N", default_value_t = 2)]
    retries: u8,
    /// The adapter echoes what is sent
    #[arg(long)]
    echo: bool,
    /// Drive RTS to this level while sending, for an adapter that does not switch itself
    #[arg(long, value_name = "LEVEL")]
    rts: Option<Rts>,
    /// The silence after a connection is opened, in place of the map's
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    settle: Option<Duration>,
    /// Accept a device that bends the specification: exception_length, pad_byte, unit_zero, changed_echo
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    tolerate: Vec<Tolerance>,
    /// The least time between two requests to a unit, in place of the map's
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    pace: Option<Duration>,
    /// The silence on the whole bus after a reply, in place of the map's
    #[arg(long, value_name = "TIME", value_parser = parse_duration)]
    quiet: Option<Duration>,
    /// What ends a command in ASCII mode
    #[arg(long, default_value = "star")]
    terminator: Terminator,
}

#[derive(Clone, Copy, ValueEnum)]
enum Terminator {
    #[value(alias = "*")]
    Star,
    #[value(alias = "$")]
    Dollar,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rts {
    High,
    Low,
}

pub fn some_time(text: &str) -> Result<Duration, String> {
    let time = parse_duration(text)?;
    if time.is_zero() { Err("it must be more than zero".into()) } else { Ok(time) }
}

impl LinkFlags {
    pub fn framing(&self) -> Framing {
        Scheme::of(self.connect.as_deref().unwrap_or_default()).framing
    }

    /// Wrong usage is reported before anything else is looked at.
    pub fn require_address(&self) -> Result<&str> {
        if self.serial.len() > 1 {
            return Err(Failure::Usage("only `scan` takes several `--serial`".into()));
        }
        self.connect.as_deref().ok_or_else(|| {
            let help = "give a serial port, `tcp://HOST`, or `sim` to try it on a simulated device";
            Failure::Usage(format!("`--connect ADDRESS` is needed\n  = help: {help}"))
        })
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::new().timeout(self.timeout).retries(self.retries);
        settings = settings.echo(self.echo).terminator(match self.terminator {
            Terminator::Star => regbook::Terminator::Star,
            Terminator::Dollar => regbook::Terminator::Dollar,
        });
        settings = self.serial.first().map_or(settings, |&serial| settings.serial(serial));
        settings = self.settle.map_or(settings, |settle| settings.settle(settle));
        settings = self.tolerate.iter().copied().fold(settings, Settings::tolerate);
        settings = match self.rts {
            Some(Rts::High) => settings.rts(regbook::Rts::High),
            Some(Rts::Low) => settings.rts(regbook::Rts::Low),
            None => settings,
        };
        settings = self.pace.map_or(settings, |pace| settings.pace(pace));
        self.quiet.map_or(settings, |quiet| settings.quiet(quiet))
    }

    /// The address, for a command that has no map.
    pub fn real_address(&self) -> Result<&str> {
        let help = "run `regbook simulate MAP`, and connect to that";
        let address = Some(self.require_address()?).filter(|address| *address != "sim");
        address.ok_or_else(|| {
            Failure::Usage(format!("with no map there is nothing to simulate\n  = help: {help}"))
        })
    }

    /// A bus with no map's rules.
    pub fn open(&self) -> Result<Bus> {
        Ok(Bus::open(self.real_address()?, self.settings())?)
    }
}
