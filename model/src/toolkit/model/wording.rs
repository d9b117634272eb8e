//! Values, types and procedures in words, for rustdoc, the reference and the command alike.

use regbook::describe::{Access, Check, Condition, Encoding, Field, Kind, Scale, Values};
use regbook::dynamic::{Datum, Meaning};
use regbook::{Number, Order};

use super::{Leaf, Model, Register, Shape};
use crate::syntax::keys;

/// One field's value as a map or a command takes it.
pub fn show(field: &Field, datum: &Datum) -> String {
    match datum.meaning(field) {
        Meaning::Absent => "unavailable".into(),
        Meaning::Flag(flag) => if flag { "on" } else { "off" }.into(),
        Meaning::Text(text) => text.into(),
        Meaning::Time(time) => time.to_string(),
        Meaning::Number(number) => number.to_string(),
    }
}

/// A ratio as a map takes it: the shortest decimal if there is one, or else `1/3`.
pub fn ratio(top: i128, bottom: i64) -> String {
    match Number::Ratio(top, bottom).to_string() {
        _ if 10i64.pow(18) % bottom != 0 && top % i128::from(bottom) != 0 => {
            format!("{top}/{bottom}")
        }
        decimal if decimal.contains('.') => {
            decimal.trim_end_matches('0').trim_end_matches('.').into()
        }
        decimal => decimal,
    }
}

/// The path of every instance at once: `loops.N.setpoint`.
pub fn any_instance(path: &str) -> String {
    path.replace('#', "N")
}

/// Each of a register's repeats in words, outermost first.
pub fn repeats(register: &regbook::describe::Register) -> impl Iterator<Item = String> {
    register.repeats.iter().map(|repeat| {
        format!(
            "N is {}-{}, {} apart",
            repeat.first,
            repeat.first + repeat.count - 1,
            repeat.stride
        )
    })
}

/// The scale and offset in words, if there are any.
pub fn scale(register: &regbook::describe::Register, field: &Field) -> Option<String> {
    let source = |entry: u8| {
        register
            .scales
            .get(usize::from(entry))
            .map_or(String::new(), |source| any_instance(source.path))
    };
    let plus = |top: i64, bottom| {
        if top == 0 {
            String::new()
        } else {
            format!(" + {}", ratio(top.into(), bottom)).replace("+ -", "− ")
        }
    };
    if field.epoch.is_some() {
        let step = match field.scale {
            Scale::Fixed(times, _, over) => format!("steps of {} s", ratio(times.into(), over)),
            _ => "seconds".into(),
        };
        return Some(format!("{step} since {}", show(field, &Datum::Number(0.into()))));
    }
    Some(match field.scale {
        Scale::Times(times, over, _) => {
            let factors: String = field
                .scale
                .entries()
                .map(|entry| format!(" × {}", need(register, entry)))
                .collect();
            format!("raw × {}{factors}", ratio(times.into(), over))
        }
        Scale::Offset(offset) => format!("raw{}", plus(offset, 1)),
        Scale::Fixed(times, offset, over) => {
            format!("raw × {}{}", ratio(times.into(), over), plus(offset, over))
        }
        Scale::Decimals(entry) => format!("raw, with the decimals in {}", source(entry)),
        Scale::PowerOfTen(entry) => format!("raw × 10 to the power in {}", source(entry)),
        _ => return None,
    })
}

/// Access as a map spells it.
pub fn access(access: Access) -> &'static str {
    match access {
        Access::R => "r",
        Access::W => "w",
        Access::Rw => "rw",
    }
}

/// An order as a map spells it.
pub fn order_name(order: Order) -> &'static str {
    keys::ORDERS[usize::from(order == Order::LowFirst)]
}

/// Some values of a field in words, as in `on` or `at least 5`.
pub fn among(field: &Field, values: &Values) -> String {
    let list = |numbers: &[Number], word| {
        let shown: Vec<_> =
            numbers.iter().map(|&number| show(field, &Datum::Number(number))).collect();
        shown.join(word)
    };
    let parts = [
        ("", list(values.is, " or ")),
        (if values.is_not.len() > 1 { "neither " } else { "not " }, list(values.is_not, " nor ")),
        ("at least ", list(values.at_least.as_slice(), "")),
        ("at most ", list(values.at_most.as_slice(), "")),
    ];
    let given = parts.iter().filter(|(_, list)| !list.is_empty());
    given.map(|(words, list)| format!("{words}{list}")).collect::<Vec<_>>().join(" and ")
}

/// A condition in words.
pub fn condition(condition: &Condition) -> String {
    let field = &condition.register.fields[condition.field];
    format!(
        "{} is {}",
        path(any_instance(condition.register.path), field),
        among(field, &condition.values)
    )
}

/// The path of one of the registers that are read with `register`.
pub fn need(register: &regbook::describe::Register, entry: u8) -> String {
    let source = register.scales.get(usize::from(entry));
    source.map_or(String::new(), |source| path(any_instance(source.path), &source.fields[0]))
}

/// The conditions without which a register's words are no reading.
pub fn valid_when(register: &regbook::describe::Register) -> Vec<String> {
    let conditions = register.more.checks.iter().filter_map(|check| match check {
        Check::Valid(_, own) | Check::Sound(_, own) => Some(condition(own)),
        _ => None,
    });
    conditions.collect()
}

/// The conditions that are read with a write of a register.
pub fn write_requires(register: &regbook::describe::Register) -> Vec<String> {
    let checks = register.more.writing.iter().flat_map(|writing| writing.more.checks);
    checks
        .filter_map(
            |check| if let Check::Required(_, own) = check { Some(condition(own)) } else { None },
        )
        .collect()
}

/// A sentence for a register's `valid_when`, and one for its `write_requires`, less the link's.
pub fn conditions_of(model: &Model, register: &regbook::describe::Register) -> Vec<String> {
    let lists = [
        ("It is a reading only while", valid_when(register), model.valid_when),
        ("It is written only while", write_requires(register), model.device.write_requires),
    ];
    let sentences = lists.into_iter().filter_map(|(start, mut own, of_link)| {
        own.retain(|text| of_link.iter().all(|other| condition(other) != *text));
        (!own.is_empty()).then(|| format!("{start} {}.", own.join(", and ")))
    });
    sentences.collect()
}

/// The limits that other registers hold for the field at a position, as in `at most upper_limit`.
pub fn held_limits(register: &regbook::describe::Register, position: usize) -> Vec<String> {
    let Some(writing) = register.more.writing else { return Vec::new() };
    let limits = writing.more.checks.iter().filter_map(|check| match *check {
        Check::Least(entry, at) if at == position => {
            Some(format!("at least {}", need(writing, entry)))
        }
        Check::Most(entry, at) if at == position => {
            Some(format!("at most {}", need(writing, entry)))
        }
        _ => None,
    });
    limits.collect()
}

/// A unit that another register sets, as in `°C or °F, as units says`.
pub fn held_unit(leaf: &Leaf) -> Option<String> {
    let mut units = Vec::new();
    for (_, unit) in leaf.held_units.iter().flat_map(|held| &held.units) {
        units.extend((!unit.is_empty() && !units.contains(&&**unit)).then_some(&**unit));
    }
    let paths: Vec<_> = leaf.held_units.iter().map(|held| &*held.path).collect();
    let verb = if paths.len() == 1 { "says" } else { "say" };
    (!paths.is_empty())
        .then(|| format!("{}, as {} {verb}", units.join(" or "), paths.join(" and ")))
}

/// The raw numbers or character codes that may not be written, as in `1-31, 36`.
pub fn except(field: &Field) -> Option<String> {
    let shown = field.except.iter().map(|(first, last)| {
        if first == last { first.to_string() } else { format!("{first}-{last}") }
    });
    shown.reduce(|all, next| format!("{all}, {next}"))
}

/// The path of a field of the register at `register`.
pub fn path(register: impl std::fmt::Display, field: &Field) -> String {
    if field.name.is_empty() { register.to_string() } else { format!("{register}.{}", field.name) }
}

/// The name of a field's type in a map.
pub fn type_name(field: &Field) -> String {
    match field.kind {
        Kind::Bool => "bool".into(),
        Kind::Signed => format!("i{}", field.bits),
        Kind::Float => format!("f{}", field.bits),
        Kind::Text(layout) => format!("text({})", layout.length),
        _ => format!("u{}", field.bits),
    }
}

/// A register's type in one word.
pub fn kind(register: &Register) -> String {
    match register.shape {
        Shape::Record(_) => "record".into(),
        Shape::Enum(_) => "enum".into(),
        Shape::DATE => "date".into(),
        _ => type_name(&register.descriptor.fields[0]),
    }
}

/// The map's limits in words, if it gives any.
pub fn range(field: &Field) -> Option<String> {
    let shown = |limit: Number| {
        if field.epoch.is_some() { show(field, &Datum::Number(limit)) } else { limit.to_string() }
    };
    match (field.min.map(shown), field.max.map(shown)) {
        (Some(min), Some(max)) => Some(format!("{min} to {max}")),
        (Some(min), None) => Some(format!("at least {min}")),
        (None, Some(max)) => Some(format!("at most {max}")),
        (None, None) => None,
    }
}

/// The bits of a field that shares its words: `3`, or `15-8`.
pub fn bits(field: &Field) -> Option<String> {
    let low = field.shift?;
    Some(if field.bits == 1 { low.to_string() } else { format!("{}-{low}", low + field.bits - 1) })
}

/// A duration in the forms that maps take: `500ms`, `1h30m`.
pub fn duration(duration: std::time::Duration) -> String {
    let (seconds, micros) = (duration.as_secs(), duration.subsec_micros());
    let parts = [
        (seconds / 3600, "h"),
        (seconds / 60 % 60, "m"),
        (seconds % 60, "s"),
        ((micros / 1000).into(), "ms"),
        ((micros % 1000).into(), "us"),
    ];
    let text: String = parts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, unit)| format!("{count}{unit}"))
        .collect();
    if text.is_empty() { "0s".into() } else { text }
}

/// The name of any encoding but binary.
pub fn encoding(field: &Field) -> Option<&'static str> {
    match field.spelled_in() {
        Encoding::Bcd => Some("bcd"),
        Encoding::SignMagnitude => Some("sign_magnitude"),
        Encoding::Mod10k => Some("mod10k"),
        Encoding::Octal => Some("octal"),
        Encoding::Float => Some("float"),
        _ => None,
    }
}

/// Which word and byte come first, where that matters. `device` is the device's word order.
pub fn order(field: &Field, device: Order) -> Option<String> {
    let half = |order| if order == Order::LowFirst { "low" } else { "high" };
    match field.kind {
        Kind::Text(layout) if layout.wide => Some("one character in each word".into()),
        Kind::Text(_) => Some(format!("first character in the {} byte", half(field.byte_order))),
        _ => {
            let words = (field.words > 1)
                .then(|| format!("{} word first", half(field.word_order.unwrap_or(device))));
            let bytes = (field.byte_order == Order::LowFirst).then(|| "low byte first".to_owned());
            words.into_iter().chain(bytes).reduce(|words, bytes| format!("{words}, {bytes}"))
        }
    }
}

/// Bytes or words in hex, with spaces between.
pub fn hex<T: std::fmt::UpperHex>(items: &[T]) -> String {
    items
        .iter()
        .map(|item| format!("{item:0width$X}", width = 2 * size_of::<T>()))
        .collect::<Vec<_>>()
        .join(" ")
}

/// `1 register`, `2 registers`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Text from a device or a file must not steer the terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character.is_control() {
            true => shown.extend(character.escape_default()),
            false => shown.push(character),
        }
    }
    shown
}
