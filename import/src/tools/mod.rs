//! Other tools' device files, one file or folder for each.

pub mod esphome;
pub mod home_assistant;
pub mod sunspec;
mod units;
pub mod wiren_board;

use crate::draft::{Item, Outcome};
use crate::tree::{Kind, Node};

fn item(node: &Node, name: &str, outcome: Outcome) -> Item {
    // What is merged in may hold the scale.
    let unknown = [node].into_iter().chain(node.get("<<")).find_map(|node| match &node.kind {
        Kind::Missing { why, .. } => Some(why.to_string()),
        _ => None,
    });
    let text = if name.is_empty() { format!("line {}", node.origin.line) } else { name.into() };
    Item { origin: node.origin.clone(), text, outcome: unknown.map_or(outcome, Err) }
}

/// The first of `keys` that has some text.
fn first_word<'a>(node: &'a Node, keys: &[&str]) -> &'a str {
    keys.iter().map(|key| node.word(key)).find(|word| !word.is_empty()).unwrap_or_default()
}

/// The map's `serial`, if the parts make one.
fn serial(baud: &str, data_bits: &str, parity: &str, stop_bits: &str) -> Option<String> {
    let or = |text: &str, usual| text.chars().next().unwrap_or(usual);
    let line = format!("{baud} {}{}{}", or(data_bits, '8'), or(parity, 'N'), or(stop_bits, '1'));
    line.parse::<regbook::SerialSettings>()
        .ok()
        .filter(|line| line.data_bits == 8)
        .map(|line| format!("serial: {line}"))
}
