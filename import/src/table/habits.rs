//! What one row leaves open and the whole table shows.

use std::collections::{HashMap, HashSet};

use regbook::describe::Access;

use regbook_model::toolkit::sheet::{self, Row};

use super::cells;
use super::columns::Columns;
use super::key::Key;
use super::types::Spelled;
use crate::draft::{Address, Class, Ratio};
use crate::error::{Error, Result};
use crate::options::Import;

#[derive(Default)]
pub struct Habits {
    /// Addresses are hex, though they have no prefix.
    pub hex: bool,
    /// Some number shows that a point marks decimals, and none that a comma does.
    pub decimal_points: bool,
    /// The column that is headed as bytes counts words.
    pub bytes_are_words: bool,
    /// The column of sizes counts bytes.
    pub sizes_in_bytes: bool,
    /// The 6 in `string[6]` counts characters; or words; or the table does not show which.
    pub text_in_characters: Option<bool>,
    /// Some rows say `RW`, so `W` means write-only.
    pub spells_both: bool,
    /// The column of offsets repeats the addresses.
    pub offsets_are_addresses: bool,
    /// Spellings such as `int` that some row shows to be one word.
    pub one_word: HashSet<String>,
    /// Addresses of which some row takes only a few bits.
    pub shared: HashSet<u32>,
    /// For a row's line, how far on the next row's address is.
    pub gaps: HashMap<u32, u32>,
    /// Its rows lie two addresses apart, as those of 32-bit values do.
    pub steps_by_two: bool,
    /// The lines of headings that name a table for the rows below.
    pub sections: Vec<(u32, regbook::Table)>,
}

impl Habits {
    /// `table` is the one that a heading above the header names.
    pub fn learn(
        columns: &Columns,
        body: &[Row],
        options: &Import,
        hex: bool,
        table: Option<regbook::Table>,
    ) -> Self {
        let mut habits = Self { hex, ..Self::default() };
        let placed = body
            .iter()
            .filter_map(|row| Some((row, cells::address(columns.address(row), habits.hex)?)));
        let headings =
            body.iter().filter(|row| cells::address(columns.address(row), habits.hex).is_none());
        let headings =
            headings.filter(|row| row.cells.iter().filter(|cell| !cell.is_empty()).count() <= 2);
        let named =
            headings.filter_map(|row| Some((row.line, cells::heading(&row.cells.join(" "))?)));
        let sections = table.map(|table| (0, table)).into_iter().chain(named).collect();
        let placed: Vec<(&Row, Address)> = placed.collect();
        let mut in_words = Votes::default();
        let (mut sizes, mut texts, mut offsets) =
            (Votes::default(), Votes::default(), HashSet::new());
        for (at, (row, address)) in placed.iter().enumerate() {
            let gap =
                placed.get(at + 1).and_then(|(_, next)| next.number.checked_sub(address.number));
            habits.gaps.extend(gap.map(|gap| (row.line, gap)));
            let (cell, size) = (
                columns.cell(row, Key::Type),
                cells::whole(columns.cell(row, Key::Words)).parse::<u32>().ok(),
            );
            match options.type_of(cell) {
                Some(Spelled { class: Class::Text, length: Some(length @ 2..), .. }) => {
                    texts.cast(address.words.or(gap), length.div_ceil(2), length);
                }
                Some(Spelled { bits: None, .. }) if gap == Some(1) => {
                    _ = habits.one_word.insert(cell.to_lowercase())
                }
                Some(spelled) => {
                    for words in spelled.words().into_iter() {
                        sizes.cast(size, 2 * words, words);
                        let bytes = cells::whole(columns.cell(row, Key::Bytes))
                            .parse()
                            .ok()
                            .filter(|_| spelled.bits >= Some(16));
                        in_words.cast(bytes, words, 2 * words);
                    }
                }
                None => {}
            }
            if address
                .bits
                .or(cells::bits(columns.cell(row, Key::Bit)))
                .is_some_and(|bits| bits != (0, None))
            {
                habits.shared.insert(address.number);
            }
            habits.spells_both |= columns
                .all(row, Key::Access)
                .any(|(cell, header)| cells::access(cell, header) == Some(Access::Rw));
            let offset = cells::address(columns.cell(row, Key::Offset), false);
            offsets.insert(
                offset
                    .map(|offset| (i64::from(address.number) - i64::from(offset.number)) % 10_000),
            );
        }
        let numbers = body.iter().flat_map(|row| {
            [Key::Factor, Key::Offset, Key::Min, Key::Max].map(|key| columns.cell(row, key))
        });
        let mut numbers =
            numbers.filter(|cell| Ratio::parse(cell).is_some() && !sheet::may_be_grouped(cell));
        habits.decimal_points = numbers.clone().any(|cell| cell.contains('.'))
            && !numbers.any(|cell| cell.contains(','));
        habits.sections = sections;
        habits.bytes_are_words = in_words.verdict() == Some(true);
        habits.sizes_in_bytes = sizes.verdict() == Some(true);
        habits.text_in_characters = texts.verdict();
        habits.offsets_are_addresses = !columns.is_chosen(Key::Offset)
            && placed.len() > 1
            && offsets.len() == 1
            && !offsets.contains(&None);
        let steps = |words| habits.gaps.values().filter(|&&gap| gap == words).count();
        habits.steps_by_two = steps(2) > 2 && steps(1) * 10 < steps(2);
        habits
    }
}

#[derive(Default)]
struct Votes {
    yes: usize,
    no: usize,
}

impl Votes {
    fn cast(&mut self, seen: Option<u32>, if_yes: u32, if_no: u32) {
        self.yes += usize::from(seen == Some(if_yes));
        self.no += usize::from(seen == Some(if_no));
    }

    fn verdict(&self) -> Option<bool> {
        (self.yes != self.no).then_some(self.yes > self.no)
    }
}

/// One address such as `001A` makes `0010` sixteen, unless it is only a slip.
pub fn is_hex(columns: &Columns, body: &[Row]) -> Result<bool> {
    // A header may run over two lines.
    let says_hex = |row: &Row| pattern!(r"(?i)^\W*hex\w*\W*$").is_match(columns.address(row));
    if columns.has(Key::HexAddress) || body.first().is_some_and(says_hex) {
        return Ok(true);
    }
    let bare = body.iter().map(|row| (row, columns.address(row)));
    let bare: Vec<_> =
        bare.filter(|(_, cell)| pattern!(r"(?i)^[0-9a-f]*\d[0-9a-f]*$").is_match(cell)).collect();
    let mut lettered = bare.iter().filter(|(_, cell)| cell.contains(char::is_alphabetic));
    let Some((row, example)) = lettered.next() else { return Ok(false) };
    let is_even = bare.iter().all(|(_, cell)| cell.len() == example.len());
    match (lettered.next(), is_even || lettered.count() * 5 > bare.len()) {
        (Some(_), true) => Ok(true),
        (None, _) if columns.is_chosen(Key::Address) => Ok(false),
        _ => Err(Error::Undecided(format!(
            "line {} has the address `{example}`, so `10` may be sixteen\n  = help: name the column with `--column hex_address=HEADER` if it is hex; if not, correct the cell",
            row.line
        ))),
    }
}
