//! Cuts a sheet into tables at its headers, and mends rows before they are read.

use regbook_model::toolkit::sheet::Row;

use super::cells;
use super::columns::Columns;
use super::headers::{PREAMBLE, is_header, merit};
use super::key::Key;

/// A header and the rows under it.
pub struct Section {
    /// The sheet's name, then the rows above the first header.
    pub above: Vec<Row>,
    pub header: Option<Row>,
    pub body: Vec<Row>,
}

fn has_number(row: &Row) -> bool {
    row.cells
        .iter()
        .any(|cell| cell.contains(char::is_numeric) && cells::address(cell, false).is_some())
}

fn filled(row: &Row) -> usize {
    row.cells.iter().filter(|cell| !cell.is_empty()).count()
}

/// The row with the most known words; or else the full row of words just above the first numbers.
fn first_header(rows: &[Row], chosen: &[(Key, String)]) -> Option<usize> {
    let start = &rows[..rows.len().min(PREAMBLE)];
    let first = start.iter().position(|row| merit(row, chosen) > 0);
    let near = first.map(|first| {
        (first..start.len()).take_while(move |&at| at == first || !has_number(&start[at]))
    });
    near.and_then(|near| near.min_by_key(|&at| std::cmp::Reverse(merit(&start[at], chosen))))
        .or_else(|| {
            let numbers = start.iter().position(|row| has_number(row) && filled(row) > 1)?;
            numbers.checked_sub(1).filter(|&at| {
                filled(&start[at]) > 1 && 2 * filled(&start[at]) >= filled(&start[numbers])
            })
        })
}

pub fn split(mut rows: Vec<Row>, chosen: &[(Key, String)]) -> Vec<Section> {
    let header_at = first_header(&rows, chosen);
    let mut rest =
        rows.split_off(header_at.or(rows.iter().position(has_number)).unwrap_or(0)).into_iter();
    let mut sections = vec![Section {
        above: rows,
        header: header_at.and_then(|_| rest.next()),
        body: Vec::new(),
    }];
    let names_headers =
        chosen.iter().any(|(_, name)| name.parse::<usize>().is_err() && name != "none");
    for row in rest {
        let Some(last) = sections.last_mut() else { break };
        match &last.header {
            Some(header) if header.cells == row.cells => {}
            Some(_) if is_header(&row) && !names_headers && !last.body.is_empty() => {
                let above = last.body.pop_if(|row| filled(row) == 1).into_iter().collect();
                sections.push(Section { above, header: Some(row), body: Vec::new() });
            }
            _ => last.body.push(row),
        }
    }
    sections
}

/// What was done to a row, or why it cannot be read.
pub type Mending = Result<Vec<String>, String>;

impl Section {
    /// Fills ditto marks, makes addresses whole, and finds rows with a separator too many.
    /// It gives one outcome for each row.
    pub fn mend(&mut self, columns: &Columns, is_delimited: bool) -> Vec<Mending> {
        let header =
            self.header.as_ref().filter(|_| is_delimited).map_or(usize::MAX, |header| header.width);
        let mut widths: Vec<_> = self.body.iter().map(|row| row.width).collect();
        widths.sort_unstable();
        let (usual, mut previous) = (
            widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0),
            Vec::<String>::new(),
        );
        // `61.0` is a bit only in a table that has other bits, such as `61.1`.
        let addresses = || self.body.iter().map(|row| columns.address(row));
        let has_bits = addresses()
            .filter_map(|cell| cells::address(cells::whole(cell), true))
            .any(|address| address.bits.is_some());
        let has_plain = addresses().any(|cell| cell.parse::<u32>().is_ok());
        let holds_words = |column| !has_bits && columns.key_at(column).is_some_and(Key::is_address);
        let mend = |row: &mut Row| {
            let mut doubts = Vec::new();
            if row.cells.len() > header
                || row.width > header.max(usual) && row.cells.len() == header
            {
                let is_prose =
                    matches!(columns.key_at(header - 1), Some(Key::Doc | Key::Note | Key::Values));
                let is_only_prose = (0..header - 1)
                    .all(|column| !matches!(columns.key_at(column), Some(Key::Doc | Key::Note)));
                if !(is_prose
                    && is_only_prose
                    && row.cell(header - 1).contains(char::is_alphabetic))
                {
                    return Err(format!(
                        "it has {} cells and the header has {header}, so some are under the wrong header",
                        row.width
                    ));
                }
                let last = row.cells.split_off(header - 1).join(", ");
                row.cells.push(last);
                doubts.push(
                    "it has more cells than the header; they are taken as a part of the last"
                        .to_owned(),
                );
            }
            for (column, cell) in row
                .cells
                .iter_mut()
                .enumerate()
                .filter(|(_, cell)| ["\"", "〃", "''", "”", "„"].contains(&cell.as_str()))
            {
                let is_unit = columns.key_at(column) == Some(Key::Unit);
                *cell = previous.get(column).filter(|_| !is_unit).cloned().unwrap_or_default();
                doubts.push(match is_unit {
                    true => "its unit is a ditto mark or inches, so it has none".into(),
                    false => {
                        format!("the ditto mark in column {} is taken for `{cell:.40}`", column + 1)
                    }
                });
            }
            for (_, cell) in row.cells.iter_mut().enumerate().filter(|(at, _)| holds_words(*at)) {
                let whole = cells::whole(cell);
                if whole != cell {
                    doubts.extend(
                        has_plain.then(|| format!("`{cell}` is taken for a word, not its bit 0")),
                    );
                    *cell = whole.to_owned();
                }
            }
            previous.clone_from(&row.cells);
            Ok(doubts)
        };
        self.body.iter_mut().map(mend).collect()
    }
}
