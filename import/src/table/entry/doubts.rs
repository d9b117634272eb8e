//! Signs that a row means more than its columns have said.

use super::Reader;
use crate::draft::{Class, Entry};
use crate::sheets::{DATE, FORMULA};
use crate::table::key::Key;

/// `xxx,x`, `DEC 1`: how a number is shown, which may or may not be its scale.
pub(super) fn is_picture(cell: &str) -> bool {
    pattern!(r"(?i)^([x#]+([.,][x#]+)?|dec ?\d)$").is_match(cell)
}

impl Reader<'_> {
    pub(super) fn second_look(&self, entry: &mut Entry) {
        let all =
            |keys: &'static [Key]| keys.iter().flat_map(|&key| self.columns.all(self.row, key));
        let limits = || all(&[Key::Min, Key::Max, Key::Range]);
        if let Some(scale) = entry
            .scale
            .filter(|_| limits().any(|(_, header)| header.to_lowercase().contains("raw")))
        {
            entry.limits = (
                entry.limits.0.and_then(|min| min.times(scale)),
                entry.limits.1.and_then(|max| max.times(scale)),
            );
        }
        for (cell, header) in all(&[Key::Range, Key::Values, Key::Unit, Key::Format])
            .filter(|(cell, _)| [DATE, FORMULA].contains(cell))
        {
            entry.doubts.push(format!("under `{header:.40}` the spreadsheet has {cell}"));
            entry.notes.retain(|note| note != cell);
            entry.unit = entry.unit.replace(cell, "");
        }
        if matches!(entry.class, Class::Text | Class::Bool) {
            return;
        }
        let is_scaled = entry.scale.is_some() || entry.assumed.open_factor.is_some();
        let half = pattern!(
            r"(?i)(\b|_)((high|low|hi|lo|upper|lower)[ _]?(word|bytes?|16|reg\w*)|[ml]sw)(\b|_)|[(_](hi|lo|high word|low word)\)?$"
        );
        let wide =
            pattern!(r"(?i)\b(floating|float ?(32|64)|ieee|(32|64)[- ]?bits?|[48][- ]?bytes?)\b");
        let kind = self.cell(Key::Type);
        let doubt = match entry.repeat {
            Some(repeat) if !kind.contains(['[', '(']) => Some(format!(
                "it is longer than its type, so it is {} values, not one",
                repeat.count
            )),
            _ if entry.words == 1 && half.is_match(&entry.name) => {
                Some("it looks like one half of a wider number".into())
            }
            _ if entry.assumed.its_type && self.habits.steps_by_two => {
                Some("it has no type, and the rows lie two words apart".into())
            }
            _ if entry.assumed.its_type
                && wide.is_match(&format!(
                    "{} {} {}",
                    entry.unit,
                    entry.doc,
                    entry.notes.join(" ")
                )) =>
            {
                Some("it has no type, though its row speaks of a wide number".into())
            }
            _ if is_scaled || entry.listing.is_some() => None,
            _ => self
                .hint_of_scale(entry)
                .map(|text| format!("it has no scale, though `{text:.60}` hints at one")),
        };
        doubt.into_iter().for_each(|doubt| entry.leave_raw(doubt));
    }

    fn hint_of_scale(&self, entry: &Entry) -> Option<&str> {
        let all =
            |keys: &'static [Key]| keys.iter().flat_map(|&key| self.columns.all(self.row, key));
        let hints = pattern!(
            r"(?ix)
              (^|\W)x\s*10+\b | [×*/÷]\s*10+\b | (\b|x)0[.,]0*1(\D|$) | 10\^ | \b10+\s*(x|times)\b
            | \btimes\s(10+|ten)\b | tenths?\b | hundredths?\b | thousandths?\b | \b(deci|centi)-?(degree|volt|amp)
            | \b(divided?|multipl\w+|scaled?)\s(by|with) | \b(scale|scaling|factor|gain|divisor|multiplier)\W+(of\s|is\s)?\d
            | [x\#][.,][x\#] | \b(dec|fix)\ ?[1-9] | \b\d\ ?d\.?p\b | fixed[-\ ]point
            | (\d|\b(one|two|three|four|single|implied|implicit|assumed|fixed))[-\ ]decimal
            | \d\s*(=+>?|->|→|is|means|equals|represents|corresponds\sto|stands\sfor)\s*[-+]?\d+[.,]\d
            | \d[.,]\d+\D{0,16}\b(as|reads)\s[-+]?\d
            | nachkomma | zehntel | hundertstel | 位小数 | 放大\d | 扩大\d"
        );
        let texts =
            all(&[Key::Unit, Key::Name, Key::Doc, Key::Note, Key::Format, Key::Values, Key::Type])
                .chain(self.columns.unread(self.row));
        let has_decimals =
            |cell: &&str| entry.class != Class::Float && pattern!(r"\d[.,]\d\d?\b").is_match(cell);
        let hinted =
            texts.flat_map(|(cell, header)| [cell, header]).find(|text| hints.is_match(text));
        hinted.or_else(|| {
            all(&[Key::Min, Key::Max, Key::Range]).map(|(cell, _)| cell).find(has_decimals)
        })
    }
}
