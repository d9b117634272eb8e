//! The forms in which tables write addresses, factors, ranges, enums and access.

use regbook::describe::{Access, Table};
use regbook_model::toolkit::syntax::parse_number;

use crate::draft::{Address, Listing, Ratio};

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾";

pub fn is_blank(cell: &str) -> bool {
    cell.trim_matches(['-', '–', '—', '/', '\\']).is_empty()
        || ["n/a", "n.a.", "none", "null"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Without the mark of a footnote.
pub fn unmarked(cell: &str) -> &str {
    cell.trim_end_matches(|last| RAISED.contains(last) || "*†‡".contains(last)).trim_end()
}

/// A whole number without the zero decimals that a column of floats gives it: `61.0`, `61,00`.
pub fn whole(cell: &str) -> &str {
    let digits = pattern!(r"^(-?\d+)[.,]00?$").captures(cell).and_then(|parts| parts.get(1));
    digits.map_or(cell, |digits| digits.as_str())
}

/// `61`, `0x3D`, `3Dh`, `4x0062`, `40,062`; then a range (`~0x3F`) or a bit (`.b8`, `:3`, ` bit 3`).
pub fn address(cell: &str, hex: bool) -> Option<Address> {
    let cell = unmarked(cell).to_lowercase();
    if cell.len() < 10 && !hex && cell.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some(Address { printed: cell.clone(), ..Address::new(cell.parse().ok()?, false) });
    }
    let cell = pattern!(r"^(word|reg\w*) +|\s*\(\d+ (reg\w*|words?)\)$").replace_all(&cell, "");
    // `256 (0x100)` says one number twice.
    if let Some((one, other)) = cell.strip_suffix(')').and_then(|cell| cell.split_once('(')) {
        return address(one.trim(), hex).filter(|one| {
            [false, true]
                .iter()
                .any(|&hex| address(other, hex).is_some_and(|other| other.number == one.number))
        });
    }
    let cell = pattern!(r"\b([134])[x:](\d{4,5})\b").replace_all(&cell, "$1$2");
    let cell = pattern!(r"\b(\d{1,3})[,.' _](\d{3})\b").replace_all(&cell, "$1$2");
    let form = pattern!(
        r"^(0x|\$|16#|&h)?([0-9a-f]{1,8})(h)?(?:\s*(?:-|–|~|\.{2,3}|…|to|/|,|\+|&)\s*(0x)?([0-9a-f]{1,8})h?|(?:[.:]b?|[.:,]?\s*bits?\s*)(\d\d?)(?:\s*(?:-|~|\.\.)\s*b?(\d\d?))?)?$"
    );
    let parts = form.captures(&cell)?;
    let hex = hex || parts.get(1).is_some() || parts.get(3).is_some();
    let number =
        |at: usize| u32::from_str_radix(parts.get(at)?.as_str(), if hex { 16 } else { 10 }).ok();
    let bit = |at: usize| parts.get(at)?.as_str().parse().ok();
    let first = number(2)?;
    let words = match parts.get(5) {
        Some(_) => Some(number(5)?.checked_sub(first)?.checked_add(1)?),
        None => None,
    };
    let printed = if hex { format!("0x{first:04X}") } else { parts[2].to_owned() };
    Some(Address { number: first, printed, words, bits: bit(6).map(|low| (low, bit(7))) })
}

/// `3`, `b3`, `bit 3`, `0-3`.
pub fn bits(cell: &str) -> Option<(u32, Option<u32>)> {
    let parts =
        pattern!(r"(?i)^(?:bits?|b)?\s*(\d\d?)(?:\s*(?:-|–|~|\.\.|:|to)\s*(?:bit|b)?\s*(\d\d?))?$")
            .captures(whole(cell))?;
    Some((parts[1].parse().ok()?, parts.get(2).and_then(|other| other.as_str().parse().ok())))
}

/// A factor, and whether its form shows that it multiplies. `1/10` does; `10` and `*10` do not.
pub fn factor(cell: &str) -> Option<(Ratio, bool)> {
    let lower = |digit| {
        RAISED
            .chars()
            .zip("0123456789-+".chars())
            .find(|(raised, _)| *raised == digit)
            .map(|(_, plain)| plain)
    };
    let power = cell
        .trim_start_matches(['x', '×', '*', ' '])
        .strip_prefix("10")
        .and_then(|rest| rest.chars().map(lower).collect::<Option<String>>());
    let cell = &power
        .filter(|power| !power.is_empty())
        .map_or(unmarked(cell).to_owned(), |power| format!("1e{power}"));
    // `value/10` and `0.1 °C` say more than the factor.
    let cell = pattern!(r"(?i)^(value|raw)\s*|\s*[°%µa-df-wyz][^\d]*$").replace_all(cell, "");
    let cell = cell.replace(' ', "").replace('÷', "/");
    let cell = cell.trim_start_matches(['*', 'x', 'X', '×']).trim_end_matches(['x', 'X']);
    let (ratio, settled) = match cell.split_once('/') {
        Some(("" | "1", divisor)) => (Ratio::parse(divisor)?.inverse()?, true),
        _ => (Ratio::parse(&cell.replace("10^", "1e"))?, false),
    };
    Some((ratio, settled || ratio.inverse()? == ratio))
}

/// `0.1V` is a scale and a unit. `10 min` stays as it is: it may be either, and is true as a unit.
pub fn unit(cell: &str) -> (Option<Ratio>, &str) {
    let before = pattern!(r"^[x×*]?\s*(-?0[.,]\d+|1/\d+|1)\s*([^\d\s.,/=:~–-].*)?$")
        .captures(cell)
        .map(|parts| (parts.get(1), parts.get(2)));
    let after = || {
        pattern!(r"^([^\d]+?)\s*[x×*]\s*(0[.,]\d+)$")
            .captures(cell)
            .map(|parts| (parts.get(2), parts.get(1)))
    };
    let tenths = || {
        pattern!(r"^([^\d]+?)\s*(/\s*10+)$")
            .captures(cell)
            .map(|parts| (parts.get(2), parts.get(1)))
    };
    let parts = before.or_else(after).or_else(tenths);
    let split = parts.and_then(|(scale, unit)| {
        Some((Some(factor(scale?.as_str())?.0), unit.map_or("", |unit| unit.as_str())))
    });
    split.unwrap_or((None, cell))
}

/// `0~100`, `-40 to +125 °C`, `(-20)-(80)`, `[0, 100]`, `±100`.
pub fn range(cell: &str) -> Option<(Ratio, Ratio)> {
    let cell = cell.replace(['(', ')', '[', ']'], "");
    let size = pattern!(r"^(?:±|\+/-)\s*(\d+(?:[.,]\d+)?)[^\d=:]{0,8}$").captures(&cell);
    if let Some(size) = size.and_then(|parts| Ratio::parse(&parts[1])) {
        return Some((size.negated(), size));
    }
    let form = pattern!(
        r"^([-+−–]?\d+(?:[.,]\d+)?)[^\d=:]{0,8}?\s*(?:-|–|~|\.{2,3}|…|to|bis|;|, )\s*([-+−–]?\d+(?:[.,]\d+)?)[^\d=:]{0,8}$"
    );
    let parts = form.captures(&cell)?;
    Some((Ratio::parse(&parts[1])?, Ratio::parse(&parts[2])?))
}

/// `0=Off;1=On`, `0: Off, 1: On`, a line for each, `bit 0 = Alarm`, or JSON. Nothing else may be in the cell.
pub fn listing(cell: &str) -> Option<Listing> {
    let pairs: Vec<(String, String)> = match serde_json::from_str::<serde_json::Map<_, _>>(cell) {
        Ok(object) => object
            .into_iter()
            .map(|(key, label)| Some((key, label.as_str()?.to_owned())))
            .collect::<Option<_>>()?,
        Err(_) => {
            let starts = pattern!(
                r"(?i)(?:^|[;,|\n/]\s*|\s+)((?:bit\s*|b)?(?:0x[0-9a-f]+|-?\d+))\s*(?:=|:|\s[-–]\s)\s*"
            );
            let found: Vec<_> = starts
                .captures_iter(cell)
                .filter_map(|parts| Some((parts.get(0)?.range(), parts[1].to_owned())))
                .collect();
            let ends = found.iter().skip(1).map(|(whole, _)| whole.start).chain([cell.len()]);
            found.first().filter(|(whole, _)| whole.start == 0)?;
            found
                .iter()
                .zip(ends)
                .map(|((whole, key), end)| (key.clone(), cell[whole.end..end].to_owned()))
                .collect()
        }
    };
    let bit_of = |key: &str| {
        pattern!(r"(?i)^(?:bit\s*|b)(\d+)$").captures(key).map(|parts| parts[1].to_owned())
    };
    let of_bits = bit_of(&pairs.first()?.0).is_some();
    let is_binary = pairs
        .iter()
        .all(|(key, _)| key.len() == pairs[0].0.len() && key.trim_matches(['0', '1']).is_empty());
    let radix = if is_binary { "0b" } else { "" };
    let labels = pairs.iter().map(|(key, label)| {
        let number = parse_number(&if of_bits { bit_of(key)? } else { format!("{radix}{key}") })
            .ok()?
            .to_integer()?;
        let label = label.trim().trim_end_matches([';', ',', '.']).trim();
        // `0=off, 1-100=percent` is a number with a special value, not an enum.
        let holds_more = label.is_empty() || pattern!(r"\d\s*[=:]\s*\D|\n\d+[.)]").is_match(label);
        Some((number.try_into().ok().filter(|_| !holds_more)?, label.to_owned()))
    });
    Some(Listing {
        of_bits,
        is_declared: false,
        labels: labels.collect::<Option<Vec<_>>>().filter(|labels| of_bits || labels.len() > 1)?,
    })
}

pub fn access(cell: &str, header: &str) -> Option<Access> {
    let letters = |text: &str| {
        unmarked(text).to_lowercase().replace(|next: char| !next.is_alphanumeric(), "")
    };
    let (cell, header) = (letters(cell), letters(header));
    // With no header, the user has said that this column holds the access.
    let yes_means_write = match header.as_str() {
        "readonly" | "ro" => Some(false),
        _ => (header.is_empty() || header.starts_with("writ") && !header.contains("read"))
            .then_some(true),
    };
    let from_flag = |flag: bool| {
        yes_means_write.map(|write| if write == flag { Access::Rw } else { Access::R })
    };
    match cell.as_str() {
        "r" | "ro" | "read" | "readonly" | "lesen" | "只读" | "读" | "чтение" => {
            Some(Access::R)
        }
        "w" | "wo" | "write" | "writeonly" | "schreiben" | "只写" | "写" | "запись" => {
            Some(Access::W)
        }
        "rw"
        | "wr"
        | "readwrite"
        | "writeread"
        | "readandwrite"
        | "lesenschreiben"
        | "读写"
        | "可读写"
        | "чтениезапись" => Some(Access::Rw),
        "yes" | "y" | "true" | "x" | "ja" => from_flag(true),
        "no" | "n" | "false" | "nein" => from_flag(false),
        _ => None,
    }
}

/// A table by name, or by the functions that reach it.
pub struct Reach {
    pub table: Table,
    pub functions: Vec<u8>,
}

pub fn table(cell: &str) -> Option<Reach> {
    let cell = cell.to_lowercase();
    let words = cell.replace(|next: char| !next.is_alphanumeric(), " ");
    let words = pattern!(r"^((modbus|mb|read|reg|type|fc ?\d+) +)*|( +(fc ?)?\d+x?)* *$")
        .replace_all(&words, "");
    let names = [
        (
            Table::Holding,
            pattern!(
                r"^(analog ?output ?)?hold(ing)? ?(reg\w*)?$|^(hr|hreg|4x+|analog outputs?|保持寄存器)$"
            ),
        ),
        (
            Table::Discrete,
            pattern!(
                r"^discrete( ?inputs?( contacts?)?)?$|^(di|1x+|input ?(status|bits?)|digital ?inputs?|离散输入)$"
            ),
        ),
        (
            Table::Coil,
            pattern!(
                r"^(discrete output )?coils?( status)?$|^(co|do|0x+|(digital|discrete) ?outputs?|线圈)$"
            ),
        ),
        (Table::Input, pattern!(r"^(analog )?inputs? ?(reg\w*)?$|^(ir|ireg|3x+|输入寄存器)$")),
    ];
    if let Some((table, _)) = names.iter().find(|(_, name)| name.is_match(&words)) {
        return Some(Reach { table: *table, functions: Vec::new() });
    }
    if pattern!(r"\d\.\d").is_match(&cell) {
        return None;
    }
    let codes = pattern!(r"(?:fc|f)?\s*(0x[0-9a-f]{1,2}|[0-9a-f]{1,2}h|\d{1,2})\b");
    if codes.replace_all(&cell, "").contains(char::is_alphanumeric) {
        return None;
    }
    let code = |text: &str| match text.strip_prefix("0x").or(text.strip_suffix('h')) {
        Some(hex) => u8::from_str_radix(hex, 16).ok(),
        // No register is reached by function 10 decimal.
        None => text.parse().ok().map(|code| if code == 10 { 16 } else { code }),
    };
    let functions: Vec<u8> =
        codes.captures_iter(&cell).map(|parts| code(&parts[1])).collect::<Option<_>>()?;
    let tables = [
        (Table::Holding, &[3, 6, 16][..]),
        (Table::Input, &[4]),
        (Table::Coil, &[1, 5, 15]),
        (Table::Discrete, &[2]),
    ];
    let (table, _) =
        tables.into_iter().find(|(_, own)| own.iter().any(|code| functions.contains(code)))?;
    Some(Reach { table, functions })
}

/// The one table that a heading names.
pub fn heading(text: &str) -> Option<Table> {
    let names = pattern!(
        r"(?i)\b((input|holding)[ _-]?reg\w*|holding|coils?|discrete[ _]inputs?|input status)\b"
    );
    let mut tables =
        names.find_iter(text).filter_map(|name| table(name.as_str())).map(|reach| reach.table);
    tables.next().filter(|first| tables.all(|other| other == *first))
}
