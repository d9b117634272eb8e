//! Brings a device's settings back to those of a backup.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use regbook::describe::Register;
use regbook::dynamic::{self, Data, Datum};
use regbook::{ErrorKind, Table};

use crate::driver::{Driver, Reading, Snapshot, Value, Writes};
use crate::error::{Error, Explained};
use crate::model::{Names, Picked, values, wording};
use crate::report::{Report, Span, suggest};
use crate::syntax::{self, Node};

const KEYS: [&str; 4] = ["format", "device", "time", "values"];

/// What has become of a setting that differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Nothing was sent, or the device refused it.
    NotWritten,
    /// It can cut the link, and was not asked for.
    Skipped,
    /// It was sent, and not confirmed.
    Unknown,
    /// The device has confirmed it.
    Written,
    /// The device confirmed it, and then read as something else.
    NotKept,
}

/// A setting that differs from the backup.
#[derive(Clone, Debug)]
pub struct Change {
    /// Its path.
    pub path: String,
    /// What the device held, if that was a value.
    pub old: Option<Value>,
    /// What the backup holds.
    pub new: Value,
    /// How far it has come.
    pub state: State,
    /// The fields that differ.
    data: Vec<Datum>,
}

/// A backup that has been checked against a map.
pub struct Restore {
    /// Those that others depend on come first.
    settings: Vec<(Picked<'static>, Vec<Datum>)>,
    /// Whether the settings that can cut the link are written too, last of all.
    pub includes_link: bool,
    /// In the order of writing.
    pub changes: Vec<Change>,
}

/// Where the registers lie that hold its scales, limits, units and conditions.
fn needs(one: &Picked<'_>) -> impl Iterator<Item = (Table, u16)> {
    let own = one.register.descriptor;
    let all = [Some(own), own.more.writing, one.register.with_units].into_iter().flatten();
    all.flat_map(|register| register.scales)
        .map(|need: &Register| (need.table, need.address_at(one.index)))
}

fn place(one: &Picked<'_>) -> (Table, u16) {
    (one.register.descriptor.table, one.register.descriptor.address_at(one.index))
}

fn read_setting(
    report: &Report,
    names: Names<'static>,
    entry: &syntax::Entry,
) -> Option<(Picked<'static>, Vec<Datum>)> {
    let picked = names
        .model
        .pick_one(&entry.key, names.machine)
        .map_err(|(message, help)| report.error(entry.span, message, help))
        .ok()?;
    let (register, fields) = (picked.register, picked.register.descriptor.fields);
    if !register.is_setting || !register.descriptor.access.readable() {
        return report.fail(
            entry.span,
            format!("`{}` is no setting", entry.key),
            "remove it; `regbook write` changes other registers",
        );
    }
    let mut reader =
        values::Reader::new(report, &names.model.records, names.machine, fields, &register.leaves);
    reader.read_part(&entry.value, picked.shape, picked.fields.clone());
    // A flag that clears when written is no part of a configuration.
    let kept = reader.data.into_iter().zip(fields).map(|(datum, field)| {
        if field.writable && field.idle.is_none() { datum } else { Datum::Absent }
    });
    Some((picked, kept.collect()))
}

fn check_head(report: &Report, root: &Node, device: &str) {
    for entry in root.entries().iter().filter(|entry| !KEYS.contains(&&*entry.key)) {
        report.error(
            entry.span,
            format!("`{}` is not a key of a backup", entry.key),
            suggest(&entry.key, KEYS),
        );
    }
    let get = |key| {
        root.get(key).or_else(|| {
            report.fail(
                Span { length: 1, ..root.span },
                format!("a backup needs `{key}`"),
                "`regbook backup` writes one",
            )
        })
    };
    if let Some(format) =
        get("format").filter(|format| format.scalar().is_none_or(|text| &**text != "1"))
    {
        report.error(format.span, "this Regbook reads backups of format 1", "upgrade it");
    }
    if let Some((node, name)) = get("device")
        .and_then(|node| Some((node, node.text(report)?)))
        .filter(|(_, name)| **name != *device)
    {
        report.error(
            node.span,
            format!("this is a backup of `{name}`, and the map is of `{device}`"),
            "use the map that it was made with",
        );
    }
    get("values").and_then(|values| values.mapping(report));
}

impl Restore {
    /// Reads a backup, and reports every mistake in it. Nothing is sent.
    pub fn load(driver: &Driver, path: &Path) -> Result<Self, Error> {
        let (names, mut report) = (driver.names, Report::default());
        let file = report.add_file(
            path,
            syntax::read_text(path).map_err(|cause| Error::io("read", path, cause))?,
        );
        let root = syntax::parse(&report, file, &mut 0).ok_or_else(|| Error::of(&report))?;
        check_head(&report, &root, &names.model.about.name);
        let entries =
            root.get("values").filter(|_| report.errors() == 0).map_or(&[][..], Node::entries);
        let mut settings: Vec<_> =
            entries.iter().filter_map(|entry| read_setting(&report, names, entry)).collect();
        if report.errors() > 0 {
            return Err(Error::of(&report));
        }
        // Each pass puts what is needed one rank ahead of what needs it. Limits may need each other.
        let mut ranks = HashMap::<_, u8>::new();
        for _ in 0..4 {
            for (one, _) in &settings {
                let own = ranks.get(&place(one)).copied().unwrap_or(0);
                needs(one).filter(|need| *need != place(one)).for_each(|need| {
                    _ = ranks.insert(
                        need,
                        own.saturating_add(1).max(ranks.get(&need).copied().unwrap_or(0)),
                    )
                });
            }
        }
        settings.sort_by_key(|(one, _)| {
            (one.register.cuts_link, std::cmp::Reverse(ranks.get(&place(one)).copied()))
        });
        Ok(Self { settings, includes_link: false, changes: Vec::new() })
    }

    /// The fields of `wanted` that the device does not hold.
    fn difference(
        driver: &Driver,
        reading: Reading<'_>,
        picked: &Picked<'static>,
        wanted: &[Datum],
    ) -> Result<Vec<Datum>, Error> {
        let (register, words) = (picked.register.descriptor, reading.stored()?.words());
        let held = match reading.value() {
            Err(error) if matches!(error.kind(), Some(ErrorKind::NoReading(_))) => {
                return Ok(wanted.to_vec());
            }
            held => held.map(|value| value.data.to_vec()).unwrap_or_default(),
        };
        let differs = |at: usize| {
            held.get(at).is_none_or(|own| {
                wording::show(&register.fields[at], own)
                    != wording::show(&register.fields[at], &wanted[at])
            })
        };
        let data = Data(
            (0..wanted.len())
                .map(|at| if differs(at) { wanted[at].clone() } else { Datum::Absent })
                .collect(),
        );
        // A value that rounds to what is held would only wear the memory.
        let mut stored = words.to_vec();
        let is_same = data.store(register, &mut stored, dynamic::word_order(&driver.scope)).is_ok()
            && stored == words;
        Ok(if is_same { Vec::new() } else { data.0 })
    }

    /// Reads the device, and lists what differs after what has been written. Nothing is written.
    pub fn compare(&mut self, driver: &Driver) -> Result<(), Error> {
        let mut snapshot = Snapshot::new(
            driver.names,
            self.settings.iter().map(|(one, _)| one.clone()).collect(),
            &driver.scope,
        )?;
        driver.refresh(&mut snapshot)?;
        let mut found = Vec::new();
        for (reading, (picked, wanted)) in snapshot.readings().zip(&self.settings) {
            let data = Self::difference(driver, reading, picked, wanted)?;
            let state = if picked.register.cuts_link && !self.includes_link {
                State::Skipped
            } else {
                State::NotWritten
            };
            let (path, old, new) = (
                reading.path().to_owned(),
                reading.value().ok(),
                Value::new(driver.names, picked.clone(), wanted.clone()),
            );
            found.extend(data.iter().any(|datum| *datum != Datum::Absent).then_some(Change {
                path,
                old,
                new,
                state,
                data,
            }));
        }
        self.changes.retain(|change| matches!(change.state, State::Written | State::NotKept));
        for change in found {
            match self.changes.iter_mut().find(|written| written.path == change.path) {
                Some(written) => written.state = State::NotKept,
                None => self.changes.push(change),
            }
        }
        Ok(())
    }

    fn writes<'a>(
        driver: &Driver,
        changes: impl IntoIterator<Item = &'a Change>,
    ) -> Result<Writes, Error> {
        let mut writes = Writes::new(driver.names);
        for Change { path, new, data, .. } in changes {
            writes
                .guard_of(&new.picked, path, driver.is_unlocked)
                .and_then(|()| writes.push(new.picked.clone(), data.clone()))?;
        }
        Ok(writes)
    }

    /// Finds an order in which every write passes its limits and conditions. Nothing is written.
    pub fn check(&mut self, driver: &Driver) -> Result<(), Error> {
        let mut moved = Vec::new();
        loop {
            let due = self.changes.iter().filter(|change| change.state == State::NotWritten);
            let Err(error) = driver.frames(&Self::writes(driver, due)?) else { return Ok(()) };
            let path = error
                .runtime()
                .and_then(regbook::Error::path)
                .map(|path| path.to_string())
                .unwrap_or_default();
            let is_early = matches!(
                error.kind(),
                Some(ErrorKind::OutOfRange(_) | ErrorKind::NotAllowedNow(_))
            );
            let at = self
                .changes
                .iter()
                .position(|change| format!("{path}.").starts_with(&format!("{}.", change.path)));
            let Some(at) =
                at.filter(|_| is_early && moved.iter().filter(|own| **own == path).count() < 2)
            else {
                return Err(error);
            };
            let end = self
                .changes
                .iter()
                .rposition(|change| !change.new.picked.register.cuts_link)
                .unwrap_or(at)
                .max(at);
            self.changes[at..=end].rotate_left(1);
            moved.push(path);
        }
    }

    fn needed(&self) -> HashSet<(Table, u16)> {
        self.settings.iter().flat_map(|(one, _)| needs(one)).collect()
    }

    /// Whether a change is to a register by which other settings are read or checked.
    pub fn bears_on_others(&self) -> bool {
        let needed = self.needed();
        self.changes.iter().any(|change| needed.contains(&place(&change.new.picked)))
    }

    /// Writes what differs, and reads it back. `report` is called before each write, and after it.
    /// After a failure, [`Self::changes`] says how far it came.
    pub fn run(&mut self, driver: &Driver, mut report: impl FnMut(&[Change])) -> Result<(), Error> {
        let needed = self.needed();
        let stage = |change: &Change| {
            (change.new.picked.register.cuts_link, needed.contains(&place(&change.new.picked)))
        };
        // A new unit or scale changes what the others read, so the device is compared again after each stage.
        loop {
            self.compare(driver)?;
            if let Some(lost) = self.changes.iter().find(|change| change.state == State::NotKept) {
                return Err(Error::refused((
                    format!("the device has not kept the value of `{}`", lost.path),
                    "check its own limits on the panel".into(),
                )));
            }
            self.check(driver)?;
            let due: Vec<_> = (0..self.changes.len())
                .filter(|&at| self.changes[at].state == State::NotWritten)
                .collect();
            let Some(own @ (cuts_link, _)) = due.first().map(|&at| stage(&self.changes[at])) else {
                return Ok(());
            };
            for at in due {
                if stage(&self.changes[at]) != own && !cuts_link {
                    break;
                }
                self.changes[at].state = State::Unknown;
                report(&self.changes);
                let sent = Self::writes(driver, [&self.changes[at]])
                    .and_then(|writes| driver.send(&writes));
                self.changes[at].state = match sent.as_ref().map_err(Error::kind) {
                    Ok(()) => State::Written,
                    Err(Some(ErrorKind::OutcomeUnknown(_))) => State::Unknown,
                    Err(_) => State::NotWritten,
                };
                report(&self.changes);
                sent?;
            }
            if cuts_link {
                return Ok(());
            }
        }
    }
}
