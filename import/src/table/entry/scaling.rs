//! A row's scale and offset, from whichever columns give them.

use super::Reader;
use crate::draft::{Class, Entry, Ratio};
use crate::options::Factor;
use crate::table::key::Key;
use crate::table::{cells, contents, headers};

impl Reader<'_> {
    /// Whether a cell of a mixed column is a unit, a scale, or both: `%`, `0.01`, `0,01°C`, `1H`.
    pub(super) fn says_scale_or_unit(&self, cell: &str) -> bool {
        let (scale, unit) = cells::unit(cell);
        scale.is_some()
            || contents::is_unit(
                unit.trim_start_matches(|first: char| first.is_ascii_digit() || first == ' '),
            )
    }

    /// A scale that cannot be read leaves the number raw.
    pub(super) fn scaling(&self, entry: &mut Entry) {
        if let Err(cause) = self.read_scale(entry) {
            entry.leave_raw(cause);
        }
    }

    fn read_scale(&self, entry: &mut Entry) -> Result<(), String> {
        let format = Some(self.cell(Key::Format))
            .filter(|cell| cells::range(cell).is_none() && self.says_scale_or_unit(cell));
        let (in_format, its_unit) = format.map_or((None, ""), cells::unit);
        let (in_unit, unit) = cells::unit(&entry.unit);
        entry.unit = if unit.is_empty() { its_unit } else { unit }.into();
        if matches!(entry.class, Class::Text | Class::Bool) {
            (entry.limits, entry.listing) = ((None, None), None);
            return Ok(());
        }
        let decimals = self.parsed(Key::Decimals, "a number of decimals", |cell| {
            Ratio::parse(&format!("1e-{}", cells::whole(cell).parse::<u8>().ok()?))
        })?;
        let header =
            self.columns.all(self.row, Key::Factor).next().map_or("", |(_, header)| header);
        let direction = self.options.factor.or(headers::direction(header));
        let factor = match (self.parsed(Key::Factor, "a factor", cells::factor)?, direction) {
            (Some((factor, true)), _) | (Some((factor, _)), Some(Factor::Multiplies)) => {
                Some(factor)
            }
            (Some((factor, _)), Some(Factor::Divides)) => factor.inverse(),
            (Some((factor, _)), None)
                if in_unit
                    .is_some_and(|scale| scale == factor || Some(scale) == factor.inverse()) =>
            {
                in_unit
            }
            (open, _) => {
                entry.assumed.open_factor = open.map(|(factor, _)| factor);
                None
            }
        };
        let exponent = self.parsed(Key::Exponent, "a power of ten", |cell| {
            Ratio::parse(&format!("1e{}", cells::whole(cell).parse::<i8>().ok()?))
        })?;
        if let Some((other, _)) = self.columns.all(self.row, Key::Factor).nth(1) {
            return Err(format!(
                "it has a second factor or a formula, `{other:.40}`; `--column factor=HEADER` chooses one"
            ));
        }
        let mut scales = [entry.scale, in_unit, in_format, decimals, exponent, factor]
            .into_iter()
            .flatten()
            .filter(|&scale| scale != Ratio::ONE);
        entry.scale = scales.next();
        if let Some((one, other)) =
            entry.scale.zip(scales.find(|&other| Some(other) != entry.scale))
        {
            return Err(format!("it gives two scales, {one} and {other}"));
        }
        if !self.habits.offsets_are_addresses {
            entry.offset = self
                .parsed(Key::Offset, "an offset", Ratio::parse)?
                .filter(|offset| offset.to_f64() != 0.0);
        }
        match entry.offset {
            Some(offset) if !self.columns.is_chosen(Key::Offset) => Err(format!(
                "its offset of {offset} could mean several things; if it is added after scaling, name its column with `--column offset=HEADER`"
            )),
            _ => Ok(()),
        }
    }
}
