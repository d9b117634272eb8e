//! The `modbus` section of a Home Assistant configuration.

mod controls;
mod sensors;

use regbook::Table;

use super::units::{self, Device};
use super::{first_word, item, serial};
use crate::draft::{Draft, Outcome};
use crate::error::{Error, Result};
use crate::options::Import;
use crate::tree::{Files, Kind, Node};

type Platform = fn(&Node, &str) -> Vec<Outcome>;

const PLATFORMS: [(&str, Platform); 7] = [
    ("sensors", sensors::sensor),
    ("binary_sensors", sensors::binary_sensor),
    ("switches", controls::switch),
    ("lights", controls::switch),
    ("fans", controls::switch),
    ("climates", controls::climate),
    ("covers", controls::cover),
];

/// `modbus`, and `modbus 2` or the like in a split configuration.
fn is_domain(key: &str, domain: &str) -> bool {
    key.split(' ').next() == Some(domain)
}

fn is_hub(node: &Node) -> bool {
    PLATFORMS.iter().any(|(key, _)| node.has(key)) && !node.has("platform")
}

fn is_entity(node: &Node) -> bool {
    node.has("address") && node.has("name") && !node.has("platform")
}

pub fn is_recognised(root: &Node) -> bool {
    let is_configuration = |node: &Node| {
        node.entries().iter().any(|(key, value)| {
            is_domain(key, "modbus")
                || value.items().iter().any(|one| one.word("platform") == "modbus")
        })
    };
    root.has("homeassistant")
        || is_configuration(root)
        || root.entries().iter().any(|(_, package)| is_configuration(package))
        || root
            .items()
            .iter()
            .any(|one| is_hub(one) || is_entity(one) || one.word("platform") == "modbus")
}

/// The lists of entities, each with its hub and its platform.
#[derive(Default)]
struct Found<'a> {
    hubs: Vec<&'a Node>,
    entities: Vec<(&'a str, Platform, &'a Node)>,
    missing: Vec<&'a Node>,
}

impl<'a> Found<'a> {
    fn add(&mut self, hub: &'a str, platform: Platform, list: &'a [Node]) {
        for entity in list {
            match entity.kind {
                Kind::List(_) => self.add(hub, platform, entity.items()),
                Kind::Missing { .. } => self.missing.push(entity),
                _ => self.entities.push((hub, platform, entity)),
            }
        }
    }

    fn search(&mut self, node: &'a Node, domain: &str) {
        match &node.kind {
            Kind::Missing { .. } if domain == "modbus" => self.missing.push(node),
            // An included file may be a bare list of sensors.
            Kind::List(items) if domain.is_empty() && items.iter().any(is_entity) => {
                for one in items.iter() {
                    let is_switch =
                        ["write_type", "command_on", "verify"].iter().any(|key| one.has(key));
                    self.add(
                        "",
                        if is_switch { controls::switch } else { sensors::sensor },
                        std::slice::from_ref(one),
                    );
                }
            }
            Kind::List(items) => items.iter().for_each(|one| self.search(one, domain)),
            // The oldest form has a platform under `sensor`, `binary_sensor` or `switch`.
            _ if node.word("platform") == "modbus" => {
                let platform: Platform = match domain {
                    "switch" => controls::switch,
                    "binary_sensor" => sensors::binary_sensor,
                    _ => sensors::sensor,
                };
                for entity in ["registers", "coils", "inputs"].iter().flat_map(|key| node.list(key))
                {
                    self.add(entity.word("hub"), platform, std::slice::from_ref(entity));
                }
            }
            _ if is_hub(node) && ["", "modbus"].contains(&domain) => {
                self.hubs.push(node);
                PLATFORMS.iter().for_each(|(key, platform)| {
                    self.add(node.word("name"), *platform, node.list(key))
                });
            }
            _ => {
                for (key, value) in node.entries() {
                    let known = ["modbus", "sensor", "binary_sensor", "switch"]
                        .into_iter()
                        .find(|own| is_domain(key, own));
                    self.search(value, known.unwrap_or("package"));
                }
            }
        }
    }
}

pub fn read(root: &Node, files: &mut Files, options: &Import) -> Result<Draft> {
    // The rest of a configuration can be far larger than the limits, and is no concern of ours.
    let unrelated = [
        "automation",
        "script",
        "scene",
        "template",
        "group",
        "frontend",
        "lovelace",
        "customize",
        "knx",
        "mqtt",
    ];
    let wanted = |key: &str, _| !unrelated.iter().any(|domain| is_domain(key, domain));
    let root = files
        .expand_some(root, &wanted)
        .map_err(|cause| Error::unreadable(&root.origin.file, cause))?;
    let mut found = Found::default();
    found.search(&root, "");
    let mut all: Vec<_> =
        found.missing.iter().map(|node| (None, item(node, "", Err(String::new())))).collect();
    for (hub, platform, entity) in found.entities {
        let name = first_word(entity, &["name", "unique_id"]);
        let device = device(hub, entity);
        all.extend(
            platform(entity, name)
                .into_iter()
                .map(|outcome| (Some(device.clone()), item(entity, name, outcome))),
        );
    }
    let (device, items) = units::choose(all, options)?;
    let mut draft = Draft::of_tool(
        device.source("The Home Assistant configuration", &options.file_names()),
        items,
    );
    if let Some(hub) = found.hubs.iter().find(|hub| device.is_on(hub.word("name"))) {
        draft.link.extend(serial(
            hub.word("baudrate"),
            hub.word("bytesize"),
            hub.word("parity"),
            hub.word("stopbits"),
        ));
        let time = |key| hub.integer::<u16>(key).ok().flatten().filter(|&time| time > 0);
        draft.link.extend(time("delay").map(|seconds| format!("settle: {seconds}s")));
        draft.link.extend(time("message_wait_milliseconds").map(|time| format!("pace: {time}ms")));
    }
    Ok(draft)
}

/// Units that are secrets, or come from the environment, are told apart by their names.
fn device(hub: &str, entity: &Node) -> Device {
    let key = if entity.has("slave") { "slave" } else { "device_address" };
    match (entity.integer(key), entity.get(key).map(|unit| &unit.kind)) {
        (Ok(unit), _) => Device { hub: hub.into(), unit: unit.or(Some(1)) },
        (_, Some(Kind::Missing { name, .. })) => {
            Device { hub: format!("{hub}/{name}"), unit: None }
        }
        _ => Device { hub: format!("{hub}/{}", entity.word(key)), unit: None },
    }
}

/// The table under the first of `keys` that is given, and whether it is written by 15 or 16.
fn table(node: &Node, keys: &[&str], usual: Table) -> Result<(Table, bool), String> {
    let key = keys.iter().find(|key| node.has(key)).unwrap_or(&keys[0]);
    let named = node.parsed(key, |name| {
        Some(match name {
            "holding" | "holdings" => (Table::Holding, name.ends_with('s')),
            "coil" | "coils" => (Table::Coil, name.ends_with('s')),
            "input" => (Table::Input, false),
            "discrete_input" => (Table::Discrete, false),
            _ => return None,
        })
    });
    Ok(named?.unwrap_or((usual, false)))
}

/// The key that holds an entity's address, in this release's form or an older one.
fn address_key(entity: &Node) -> &'static str {
    ["register", "coil"].into_iter().find(|key| entity.has(key)).unwrap_or("address")
}
