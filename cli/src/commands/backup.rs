//! `regbook backup` and `regbook restore`.

use std::path::PathBuf;

use clap::Args;
use regbook_model::toolkit::Json;
use regbook_model::toolkit::bench::{self, Change, State};

use super::write::Care;
use crate::choice::MapChoice;
use crate::connection::Connection;
use crate::failure::Result;
use crate::interrupt;
use crate::terminal::{self, Table, count, print};

#[derive(Args)]
pub struct Backup {
    #[command(flatten)]
    map: MapChoice,
    #[command(flatten)]
    connection: Connection,
}

impl Backup {
    pub fn run(self, json: bool) -> Result {
        self.connection.link.require_address()?;
        let backup = bench::Backup::take(&self.connection.open(&self.map.load()?)?)?;
        backup
            .left_out
            .iter()
            .for_each(|(path, cause)| terminal::warn(format_args!("{path} is left out: {cause}")));
        interrupt::leaves("nothing was written");
        let _uninterrupted = interrupt::hold();
        if json { print(backup.json()) } else { print(backup) }
    }
}

#[derive(Args)]
#[command(mut_arg("dry_run", |flag| flag.help("List the differences, and write nothing")))]
pub struct Restore {
    #[command(flatten)]
    map: MapChoice,
    /// What `regbook backup` printed
    file: PathBuf,
    /// Also write the settings that can cut the link, such as the address. They go last, and are not read back
    #[arg(long)]
    include_link: bool,
    #[command(flatten)]
    care: Care,
    #[command(flatten)]
    connection: Connection,
}

fn name(state: State) -> &'static str {
    match state {
        State::NotWritten => "not_written",
        State::Skipped => "skipped",
        State::Unknown => "unknown",
        State::Written => "written",
        State::NotKept => "not_kept",
    }
}

fn table(changes: &[Change]) -> Table {
    let mut table = Table::default();
    for Change { path, old, new, state, .. } in changes {
        let old = old.as_ref().map_or("no value".into(), |old| old.to_string());
        table.row([name(*state).replace('_', " "), path.clone(), format!("{old} -> {new}")]);
    }
    table
}

fn as_json(change: &Change) -> Json {
    let old = change.old.as_ref().map_or(Json::null(), Json::from);
    Json::object([
        ("path", Json::text(&change.path)),
        ("old", old),
        ("new", Json::from(&change.new)),
        ("state", Json::text(name(change.state))),
    ])
}

impl Restore {
    pub fn run(self, json: bool) -> Result {
        self.connection.link.require_address()?;
        let chosen = self.map.load()?.unlocked(self.care.unlock || self.care.dry_run);
        let mut restore = bench::Restore::load(&self.connection.offline(&chosen)?, &self.file)?;
        restore.includes_link = self.include_link;
        let driver = self.connection.open(&chosen)?;
        interrupt::leaves("nothing was written");
        let outcome = match self.care.dry_run {
            true => restore.compare(&driver).and_then(|()| restore.check(&driver)),
            false => restore.run(&driver, |changes| {
                interrupt::leaves(format!("\n{}", table(changes).lines().join("\n")))
            }),
        };
        let (changes, among) = (&restore.changes, |state| {
            restore.changes.iter().filter(|change| change.state == state).count()
        });
        let shown = if json {
            print(Json::list(changes.iter().map(as_json)))
        } else {
            table(changes).print()
        };
        if self.care.dry_run && restore.bears_on_others() {
            terminal::note(
                "other settings depend on one of these, and are compared again once it is written; the list may then change",
            );
        }
        if among(State::Skipped) > 0 {
            terminal::note("what is skipped can cut the link; `--include-link` writes that too");
        }
        match among(State::Written) + among(State::NotKept) + among(State::Unknown) {
            0 if changes.is_empty() && outcome.is_ok() => {
                terminal::note("the device already has these settings")
            }
            0 => terminal::note("nothing was written"),
            _ => {
                terminal::note(format_args!("{} written", count(among(State::Written), "setting")))
            }
        }
        outcome.map_err(Into::into).and(shown)
    }
}
