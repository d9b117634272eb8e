//! What a sensor's `lambda` and `filters` make of its raw number.

use super::lambda;
use crate::draft::{Entry, Linear, Ratio};
use crate::tree::{Kind, Node};

/// These choose when a value is published, or how finely.
const TIMING: &str =
    "throttle throttle_with_priority delta heartbeat debounce timeout skip_initial round";
/// These give a steady value unchanged.
const SMOOTHING: &str = "median quantile min max sliding_window_moving_average exponential_moving_average throttle_average";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|own| own == name)
}

/// What the lambda under `key` does. The error says that a map cannot.
pub fn of_lambda(node: &Node, key: &str) -> Result<Option<Linear>, String> {
    node.parsed(key, lambda::linear).map_err(|_| format!("ESPHome computes it with a `{key}`"))
}

/// The line through the two points of `calibrate_linear`.
fn calibration(filter: &Node) -> Option<Linear> {
    let point = |node: &Node| {
        let (from, to) = node
            .text()
            .map_or(Some((node.word("from"), node.word("to"))), |text| text.split_once("->"))?;
        Ratio::parse(from.trim()).zip(Ratio::parse(to.trim()))
    };
    let [first, second] = filter.get("datapoints").unwrap_or(filter).items() else { return None };
    let ((a, b), (c, d)) = (point(first)?, point(second)?);
    let scale = d.plus(b.negated())?.times(c.plus(a.negated())?.inverse()?)?;
    Some(Linear { scale, offset: b.plus(a.times(scale)?.negated())? })
}

/// `line` is what comes before the lambda. The error is why the entry must stay raw.
pub fn apply(entity: &Node, mut line: Linear, entry: &mut Entry) -> Result<Linear, String> {
    let too_fine = || "its scale is too fine for a map".to_owned();
    line = line.then(of_lambda(entity, "lambda")?.unwrap_or(Linear::SAME)).ok_or_else(too_fine)?;
    for filter in entity.list("filters").iter().flat_map(Node::items) {
        if let Kind::Missing { why, .. } = &filter.kind {
            return Err(format!("its filters are not known: {why}"));
        }
        let name =
            filter.entries().first().map_or(filter.text().unwrap_or_default(), |(name, _)| name);
        let (value, unknown) = (filter.get(name).unwrap_or(filter), || {
            format!("ESPHome applies the filter `{name:.40}`")
        });
        let next = match name {
            "multiply" => Linear::times(filter.ratio(name)?.ok_or_else(unknown)?),
            "offset" => Linear { offset: filter.ratio(name)?.ok_or_else(unknown)?, ..Linear::SAME },
            "lambda" => of_lambda(filter, name)?.ok_or_else(unknown)?,
            "calibrate_linear" => calibration(value).ok_or_else(unknown)?,
            "filter_out" => {
                let raw = |one: &Node| entry.pattern_of(line.raw_for(Ratio::parse(one.text()?)?)?);
                let patterns: Vec<_> = value.items().iter().filter_map(raw).collect();
                entry.unavailable.extend(patterns);
                continue;
            }
            "or" if value
                .items()
                .iter()
                .flat_map(Node::entries)
                .all(|(name, _)| is_among(TIMING, name)) =>
            {
                continue;
            }
            _ if is_among(TIMING, name) => continue,
            _ if is_among(SMOOTHING, name) => {
                entry
                    .doubts
                    .push(format!("ESPHome smooths it with `{name}`; this is each single reading"));
                continue;
            }
            _ => return Err(unknown()),
        };
        line = line.then(next).filter(|line| line.scale != Ratio::ZERO).ok_or_else(too_fine)?;
    }
    Ok(line)
}
