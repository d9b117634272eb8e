//! The `modbus_controller` entities of an ESPHome configuration.

mod entities;
mod filters;
mod lambda;

use std::collections::HashMap;

use super::units::{self, Device};
use super::{first_word, item, serial};
use crate::draft::Draft;
use crate::error::{Error, Result};
use crate::options::Import;
use crate::tree::{Files, Kind, Node, Variables};

const PLATFORMS: [&str; 7] =
    ["sensor", "binary_sensor", "text_sensor", "number", "select", "switch", "output"];
const SECTIONS: [&str; 6] =
    ["substitutions", "defaults", "packages", "modbus_controller", "modbus", "uart"];

fn is_entity(node: &Node) -> bool {
    node.word("platform") == "modbus_controller" || node.has("modbus_controller_id")
}

pub fn is_recognised(root: &Node) -> bool {
    ["esphome", "modbus_controller", "packages", "substitutions"].iter().any(|key| root.has(key))
        || PLATFORMS.iter().any(|key| root.list(key).iter().any(is_entity))
        || root.items().iter().any(is_entity)
}

/// The packages at any depth, each before the file that names it, and so overridden by that.
fn layers<'a>(node: &'a Node, all: &mut Vec<&'a Node>) {
    if let Some(packages) = node.get("packages") {
        match &packages.kind {
            Kind::Mapping(named) => named.iter().for_each(|(_, package)| layers(package, all)),
            _ => packages.items().iter().for_each(|package| layers(package, all)),
        }
    }
    all.push(node);
}

fn substitutions(layers: &[&Node]) -> Variables {
    let given = layers.iter().flat_map(|layer| layer.get("substitutions")).flat_map(Node::entries);
    given.filter_map(|(name, value)| Some((name.clone(), value.text()?.into()))).collect()
}

/// A section's items from all layers, with `!extend` and `!remove` applied.
fn section(layers: &[&Node], key: &str) -> Vec<Node> {
    let (mut items, mut by_id) = (Vec::<Option<Node>>::new(), HashMap::new());
    let listed = layers.iter().flat_map(|layer| layer.list(key)).flat_map(Node::items);
    for node in listed {
        let (id, tag) = (node.word("id"), node.get("id").and_then(|id| id.tag.as_deref()));
        match (tag, by_id.get(id).and_then(|&at: &usize| items.get_mut(at))) {
            (Some("remove"), Some(earlier)) => *earlier = None,
            (Some("extend"), Some(Some(earlier))) => {
                let more = node.entries().iter().map(|(key, value)| {
                    match (earlier.get(key), &value.kind) {
                        _ if value.tag.as_deref() == Some("remove") => {
                            (key.clone(), value.with(Kind::Null))
                        }
                        (Some(old), Kind::List(new)) => (
                            key.clone(),
                            value.with(Kind::List([old.items(), new].concat().into())),
                        ),
                        _ => (key.clone(), value.clone()),
                    }
                });
                *earlier = earlier
                    .with(Kind::Mapping(earlier.entries().iter().cloned().chain(more).collect()));
            }
            _ => {
                by_id.insert(id, items.len());
                items.push(Some(node.clone()));
            }
        }
    }
    items.into_iter().flatten().collect()
}

/// The whole configuration, with its substitutions put in.
fn expand(root: &Node, files: &mut Files) -> Result<Node, String> {
    files.globals = substitutions(&[root]);
    let wanted = |key: &str, depth| {
        depth > 0 || root.has("platform") || PLATFORMS.contains(&key) || SECTIONS.contains(&key)
    };
    let (tree, mut all) = (files.expand_some(root, &wanted)?, Vec::new());
    layers(&tree, &mut all);
    let mut variables = substitutions(&all);
    for (name, value) in root.get("defaults").map_or(&[][..], Node::entries) {
        variables.entry(name.clone()).or_insert(value.text().unwrap_or_default().into());
    }
    // A substitution may name others.
    for _ in 0..4 {
        let texts = variables
            .iter()
            .map(|(name, text)| (name.clone(), root.with(Kind::Text(text.clone()))));
        let next = files.expand(&root.with(Kind::Mapping(texts.collect())), &variables)?;
        variables = next
            .entries()
            .iter()
            .filter_map(|(name, value)| Some((name.clone(), value.text()?.into())))
            .collect();
    }
    files.expand(&tree, &variables)
}

pub fn read(root: &Node, files: &mut Files, options: &Import) -> Result<Draft> {
    let tree = expand(root, files).map_err(|cause| Error::unreadable(&root.origin.file, cause))?;
    let (mut layered, mut all) = (Vec::new(), Vec::new());
    layers(&tree, &mut layered);
    for layer in layered.iter().filter(|layer| {
        layer.text().is_some()
            || layer.has("url")
            || layer.has("<<")
            || matches!(layer.kind, Kind::Missing { .. })
    }) {
        let package =
            layer.text().unwrap_or(layer.word("url")).rsplit('@').next().unwrap_or_default();
        all.push((
            None,
            item(layer, "", Err(format!("the package `{package:.80}` is not a file here"))),
        ));
    }
    let controllers = section(&layered, "modbus_controller");
    let bare: Vec<_> = tree.items().iter().filter(|node| is_entity(node)).cloned().collect();
    let lists = PLATFORMS
        .iter()
        .map(|platform| (*platform, section(&layered, platform)))
        .chain([("sensor", bare)]);
    for (platform, entities) in lists {
        for entity in entities
            .iter()
            .filter(|node| is_entity(node) || matches!(node.kind, Kind::Missing { .. }))
        {
            let id = entity.word("modbus_controller_id");
            let controller = controllers
                .iter()
                .find(|own| own.word("id") == id || id.is_empty() || controllers.len() == 1);
            let device = match controller.map(|own| (own, own.integer("address"))) {
                Some((own, Ok(unit))) => {
                    Device { hub: own.word("modbus_id").into(), unit: unit.or(Some(1)) }
                }
                _ => Device { hub: id.into(), unit: None },
            };
            let name =
                pattern!(r"\$\{[^}]*\}|\$\w+").replace_all(first_word(entity, &["name", "id"]), "");
            let outcome = entities::read(platform, entity, name.trim());
            all.push((is_entity(entity).then_some(device), item(entity, name.trim(), outcome)));
        }
    }
    // With one line, controllers that name it and those that do not are on the same.
    if section(&layered, "modbus").len() <= 1 {
        all.iter_mut()
            .filter_map(|(device, _)| device.as_mut())
            .filter(|own| own.unit.is_some())
            .for_each(|own| own.hub.clear());
    }
    let (device, items) = units::choose(all, options)?;
    let mut draft =
        Draft::of_tool(device.source("The ESPHome configuration", &options.file_names()), items);
    if let [uart] = &section(&layered, "uart")[..] {
        draft.link.extend(serial(
            uart.word("baud_rate"),
            uart.word("data_bits"),
            uart.word("parity"),
            uart.word("stop_bits"),
        ));
    }
    Ok(draft)
}
