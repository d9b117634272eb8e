//! A number's encoding, scale, limits and "no value" patterns.

use std::cmp::Ordering::{Greater, Less};

use regbook::Number;
use regbook::describe::{Encoding, Field, Kind, MAX_SCALES, Scale};
use regbook::dynamic::Datum;

use super::Resolver;
use super::value::NUMBER_KEYS;
use crate::limits::UNAVAILABLE_PATTERNS;
use crate::model::{Shape, values};
use crate::report::Diagnostic;
use crate::syntax::{Entries, Node, gcd, keys, parse_number};

impl<'a> Resolver<'a> {
    pub(super) fn number(
        &self,
        entries: &Entries<'a>,
        field: &mut Field,
        held: &mut Vec<&'a Node>,
    ) -> Option<Shape> {
        if field.kind == Kind::Bool {
            entries.refuse(self.report, NUMBER_KEYS, "a flag");
            return Some(Shape::Primitive("bool"));
        }
        field.scale = match entries.get("scale").filter(|node| node.is_mapping()) {
            Some(_) => self.held_scale(entries, held)?,
            None => self.fixed_scale(entries)?,
        };
        if entries.has("epoch") {
            *field = field.epoch(Some(self.epoch(entries, field)?));
        }
        self.read_limits(entries, field);
        let (least, greatest) = field.integer_range();
        if field.epoch.is_some() {
            return Some(Shape::DATE);
        }
        Some(Shape::Primitive(match (field.kind, field.scale) {
            (Kind::Float, Scale::None) if field.bits <= 32 => "f32",
            (Kind::Float, _) => "f64",
            (_, Scale::None) => Shape::integer_for((least, greatest)),
            (_, Scale::Offset(offset)) => {
                Shape::integer_for((least + i128::from(offset), greatest + i128::from(offset)))
            }
            _ => "f64",
        }))
    }

    fn epoch(&self, entries: &Entries<'_>, field: &Field) -> Option<i64> {
        let (report, span) = (self.report, entries.span_of("epoch"));
        entries.refuse(report, &["offset", "unit", "counter"], "a date");
        if field.kind == Kind::Float || !matches!(field.scale, Scale::None | Scale::Fixed(1.., ..))
        {
            return report.fail(
                span,
                "a date is an integer, with a fixed scale above zero",
                "change its type or its scale",
            );
        }
        let moment = values::parse_date(&entries.text(report, "epoch")?)
            .map_err(|(message, help)| report.error(span, message, help))
            .ok()?;
        let seconds = values::number_in(&Datum::of_time(moment, 0))?.to_integer();
        seconds
            .map(|seconds| seconds as i64)
            .or_else(|| report.fail(span, "an epoch is a whole second", "round it"))
    }

    fn fixed_scale(&self, entries: &Entries<'_>) -> Option<Scale> {
        let report = self.report;
        let too_fine = |key| {
            report.error(
                entries.span_of(key),
                format!("this {key} has too many digits"),
                "write at most 18, or a ratio such as `1/3`",
            )
        };
        let ratio = |key, usual| {
            let (top, bottom) = match entries
                .get(key)
                .map_or(Some(Number::Integer(usual)), |node| node.number(report))?
            {
                Number::Integer(whole) => (whole, 1),
                Number::Ratio(top, bottom) => (top, bottom.into()),
                _ => (i128::MAX, 1),
            };
            let lowest = (top / gcd(top, bottom), bottom / gcd(top, bottom));
            i64::try_from(lowest.0).map(|_| lowest).map_err(|_| too_fine(key)).ok()
        };
        let ((times, under), (plus, below)) = (ratio("scale", 1)?, ratio("offset", 0)?);
        let over = under / gcd(under, below) * below;
        match [times * (over / under), plus * (over / below), over].map(i64::try_from) {
            [Ok(0), ..] => report.fail(
                entries.span_of("scale"),
                "a scale of zero would make every value the same",
                "remove `scale` if the number is not scaled",
            ),
            [Ok(1), Ok(0), Ok(1)] => Some(Scale::None),
            [Ok(1), Ok(offset), Ok(1)] => Some(Scale::Offset(offset)),
            [Ok(times), Ok(plus), Ok(over)] => Some(Scale::Fixed(times, plus, over)),
            _ => {
                too_fine("offset");
                None
            }
        }
    }

    fn held_scale(&self, entries: &Entries<'a>, held: &mut Vec<&'a Node>) -> Option<Scale> {
        let report = self.report;
        entries.refuse(report, &["offset"], "a scale held in another register");
        let scale = entries.section(report, "scale", &keys::HELD_SCALE)?;
        match (scale.get("decimals"), scale.get("power_of_ten"), scale.get("times")) {
            (Some(node), None, None) => self.hold(node, held).map(Scale::Decimals),
            (None, Some(node), None) => self.hold(node, held).map(Scale::PowerOfTen),
            (None, None, Some(factors)) => self.product(factors, held),
            _ => report.fail(
                scale.span,
                "a held scale is either `decimals` or `power_of_ten`, or else `times`",
                "write one of them, with the other register's name",
            ),
        }
    }

    fn product(&self, factors: &'a Node, held: &mut Vec<&'a Node>) -> Option<Scale> {
        let (report, mut ratio, mut entries) = (self.report, (1i64, 1i64), 0);
        if factors.items().is_empty() {
            return report.fail(
                factors.span,
                "`times` lists nothing",
                "list numbers and registers: `[0.001, ratio]`",
            );
        }
        for node in factors.items() {
            let (top, bottom) = match parse_number(&node.text(report)?) {
                Ok(Number::Integer(whole)) => (whole, 1),
                Ok(Number::Ratio(top, bottom)) => (top, bottom),
                Ok(_) => (i128::MAX, 1),
                Err(_) => {
                    let entry = 1 << self.hold(node, held)?;
                    if entries & entry != 0 {
                        return report.fail(
                            node.span,
                            "this register is already a factor",
                            "name it once",
                        );
                    }
                    entries |= entry;
                    continue;
                }
            };
            let top = i64::try_from(top)
                .ok()
                .and_then(|top| top.checked_mul(ratio.0))
                .filter(|&top| top != 0);
            ratio = top.zip(bottom.checked_mul(ratio.1)).or_else(|| {
                report.fail(
                    node.span,
                    "this factor is zero, or has too many digits",
                    "write at most 18 in all",
                )
            })?;
        }
        Some(if entries == 0 {
            Scale::Fixed(ratio.0, 0, ratio.1)
        } else {
            Scale::Times(ratio.0, ratio.1, entries)
        })
    }

    /// The entry of a register that holds a scale.
    fn hold(&self, node: &'a Node, held: &mut Vec<&'a Node>) -> Option<u8> {
        let report = self.report;
        let path = node.text(report)?;
        let entry =
            held.iter().position(|known| known.scalar() == Some(&path)).unwrap_or(held.len());
        if entry == MAX_SCALES {
            return report.fail(
                node.span,
                format!("one register can take its scales from at most {MAX_SCALES} others"),
                "split the record into several registers",
            );
        }
        if entry == held.len() {
            held.push(node);
        }
        Some(entry as u8)
    }

    fn read_limits(&self, entries: &Entries<'_>, field: &mut Field) {
        let report = self.report;
        let limit = |node: &Node| {
            let limit = match field.epoch {
                Some(_) => self.bound(node, field)?,
                None => node.number(report)?,
            };
            let Some((least, greatest)) = field.capacity(field.scale) else { return Some(limit) };
            // The printed extremes of a float lie a hair outside it.
            let is_float = field.kind == Kind::Float && matches!(least, Number::Single(_));
            let seen = if is_float { Number::Single(limit.to_f64() as f32) } else { limit };
            if seen.compare(least) == Some(Less) || seen.compare(greatest) == Some(Greater) {
                let help = format!(
                    "it holds {least} to {greatest}; limits are in the value's own units, after scaling"
                );
                return report.fail(node.span, format!("the type cannot hold {limit}"), help);
            }
            Some(limit)
        };
        let tightest = |key, tighter| {
            let fixed =
                entries.items(key).iter().filter(|node| !node.is_mapping()).filter_map(limit);
            fixed.reduce(|one, next| if next.compare(one) == Some(tighter) { next } else { one })
        };
        for node in ["min", "max"]
            .iter()
            .filter_map(|key| entries.get(key))
            .filter(|node| node.items().is_empty())
        {
            node.number(report);
        }
        (field.min, field.max) = (tightest("min", Greater), tightest("max", Less));
        if field.min.zip(field.max).is_some_and(|(min, max)| min.compare(max) == Some(Greater)) {
            let error =
                Diagnostic::error(entries.span_of("min"), "`min` is above `max`", "swap them");
            report.add(error.also(entries.span_of("max"), "the maximum"));
        }
    }

    pub(super) fn read_encoding(&self, entries: &Entries<'_>, field: &mut Field) {
        let Some(node) = entries.get("encoding") else { return };
        let is_integer = matches!(field.kind, Kind::Signed | Kind::Unsigned);
        let (encoding, fits, needs) = match node.one_of(self.report, keys::ENCODINGS) {
            Some(1) => (
                Encoding::Bcd,
                field.kind == Kind::Unsigned && field.bits.is_multiple_of(4),
                "an unsigned type of four bits for each digit, such as `u16`",
            ),
            Some(2) => (
                Encoding::SignMagnitude,
                field.kind == Kind::Signed && field.bits > 1,
                "a signed type, such as `i16`",
            ),
            Some(3) => (
                Encoding::Mod10k,
                is_integer && matches!(field.bits, 32 | 48 | 64) && field.shift.is_none(),
                "an integer of two to four whole words, such as `u32`",
            ),
            Some(4) => {
                (Encoding::Octal, field.kind == Kind::Unsigned, "an unsigned type, such as `u8`")
            }
            Some(5) => (
                Encoding::Float,
                field.kind == Kind::Unsigned && field.bits == 32 && field.shift.is_none(),
                "the type `u32`",
            ),
            _ => return,
        };
        if fits {
            *field = field.encoding(encoding);
        } else {
            self.report.error(
                node.span,
                "this encoding does not fit the type",
                format!("it needs {needs}"),
            );
        }
    }

    pub(super) fn except(&self, entries: &Entries<'_>) -> &'static [(u16, u16)] {
        let ranges =
            entries.items("except").iter().filter_map(|node| node.range(self.report, 65_535));
        ranges.map(|(first, last)| (first as u16, last as u16)).collect::<Vec<_>>().leak()
    }

    /// A negative pattern stands for its two's complement.
    pub(super) fn unavailable(&self, entries: &Entries<'_>, field: &Field) -> &'static [u64] {
        let nodes = entries.items("unavailable");
        if let Some(extra) = nodes.get(UNAVAILABLE_PATTERNS) {
            self.report.error(
                extra.span,
                format!("there are more patterns than the limit of {UNAVAILABLE_PATTERNS}"),
                "list only those that the device sends",
            );
            return &[];
        }
        let bits =
            if field.shift.is_some() { field.bits.into() } else { 16 * u32::from(field.words) };
        let most = (1i128 << bits) - 1;
        let patterns = nodes.iter().filter_map(|node| match node.number(self.report)? {
            Number::Integer(raw) if (0..=most).contains(&raw) => Some(raw as u64),
            Number::Integer(raw)
                if (-most / 2 - 1..0).contains(&raw)
                    && field.kind != Kind::Float
                    && field.spelled_in() == Encoding::Binary =>
            {
                Some((raw & most) as u64)
            }
            other => self.report.fail(
                node.span,
                format!("{other} is no pattern of {bits} bits"),
                "write the raw bits, before any scaling, as in `0x8000`",
            ),
        });
        patterns.collect::<Vec<_>>().leak()
    }
}
