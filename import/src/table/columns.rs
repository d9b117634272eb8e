//! What each column of one table holds.

use regbook_model::toolkit::model::wording::printable;
use regbook_model::toolkit::names::snake;
use regbook_model::toolkit::sheet::Row;

use super::cells;
use super::contents::Contents;
use super::headers::{PREAMBLE, direction, is_called, key_of};
use super::key::Key;

use crate::error::{Error, Result};

pub struct Columns {
    headers: Vec<String>,
    /// Keys and their columns, from 0. A key may have several; the first that is filled counts.
    found: Vec<(Key, usize)>,
    chosen: Vec<Key>,
}

impl Columns {
    pub fn find(header: Option<&Row>, body: &[Row], chosen: &[(Key, String)]) -> Result<Self> {
        let headers = header.map(|row| row.cells.clone()).unwrap_or_default();
        let mut columns = Self {
            headers,
            found: Vec::new(),
            chosen: chosen.iter().map(|(key, _)| *key).collect(),
        };
        let width = header.into_iter().chain(body).map(|row| row.cells.len()).max().unwrap_or(0);
        for (key, name) in chosen.iter().filter(|(_, name)| !["", "none"].contains(&name.as_str()))
        {
            let by_number = name
                .parse::<usize>()
                .ok()
                .filter(|number| (1..=width).contains(number))
                .map(|number| number - 1);
            let column =
                columns.headers.iter().position(|header| is_called(header, name)).or(by_number);
            columns.found.push((
                *key,
                column
                    .ok_or_else(|| columns.lacking(format!("there is no column `{name}`"), body))?,
            ));
        }
        let contents: Vec<_> = (0..width).map(|column| Contents::of(body, column)).collect();
        columns.recognise(&contents);
        if header.is_some() {
            columns.find_address(&contents);
        }
        columns.settle_address(body)?;
        columns.find_name(&contents, body.len());
        columns.settle_factor(body)?;
        Ok(columns)
    }

    fn is_free(&self, column: usize) -> bool {
        self.found.iter().all(|(_, taken)| *taken != column)
    }

    fn recognise(&mut self, contents: &[Contents<'_>]) {
        let said: Vec<_> = (0..contents.len()).map(|column| key_of(self.header(column))).collect();
        let has_type = contents.iter().any(|cells| cells.key(None, false) == Some(Key::Type));
        for (column, cells) in contents.iter().enumerate() {
            // Of two columns that are headed as types, one of words that are none says something else.
            let is_rivalled = said.iter().filter(|key| **key == Some(Key::Type)).count() > 1
                && cells.share(|cell| cell.contains(char::is_alphabetic)) > 50;
            let Some(key) = cells.key(said[column], has_type || is_rivalled) else { continue };
            // With no header, a column of ones and tens may be anything.
            let is_guess = said[column].is_none()
                && (said.contains(&Some(key)) && key != Key::Table
                    || self.headers.is_empty() && key == Key::Factor);
            let is_chosen =
                self.chosen.iter().any(|&own| own == key || (own.is_address() && key.is_address()));
            if !is_chosen && !is_guess && self.is_free(column) {
                self.found.push((key, column));
            }
        }
        // Beside a column of addresses, one that never rises is a count or a code.
        let rising = |&(key, column): &(Key, usize)| key.is_address() && contents[column].rises();
        if self.found.iter().any(rising) {
            let chosen = &self.chosen;
            self.found.retain(|found| {
                !found.0.is_address() || chosen.contains(&found.0) || rising(found)
            });
        }
    }

    /// With no header that says so, the column of rising whole numbers is the address.
    fn find_address(&mut self, contents: &[Contents<'_>]) {
        if self.found.iter().any(|(key, _)| key.is_address()) {
            return;
        }
        let is_open = |&(key, column): &(Key, usize)| {
            !self.is_chosen(key)
                && (key == Key::Offset
                    || key == Key::Words
                        && snake(self.header(column)).starts_with("reg")
                        && contents[column].rises())
        };
        if let Some(at) = self.found.iter().position(is_open) {
            return self.found[at].0 = Key::Address;
        }
        let mut rising: Vec<_> = (0..contents.len())
            .filter(|&column| self.is_free(column) && contents[column].rises())
            .collect();
        if rising.iter().any(|&column| !contents[column].counts_rows()) {
            rising.retain(|&column| !contents[column].counts_rows());
        }
        self.found.extend(rising.into_iter().map(|column| (Key::Address, column)));
    }

    /// With no header that says so, the most varied column of words is the name.
    fn find_name(&mut self, contents: &[Contents<'_>], rows: usize) {
        let is_named = |&(key, column): &(Key, usize)| {
            matches!(key, Key::Name | Key::Doc) && !contents[column].is_empty()
        };
        if self.is_chosen(Key::Name) || self.found.iter().any(is_named) {
            return;
        }
        let is_words = |&column: &usize| {
            self.is_free(column)
                && contents[column].share(|cell| cell.contains(char::is_alphabetic)) > 70
        };
        let best = (0..contents.len())
            .rev()
            .filter(is_words)
            .max_by_key(|&column| contents[column].variety(rows) / 20);
        self.found.extend(best.map(|column| (Key::Name, column)));
    }

    /// The cells that no key has, each with its header.
    pub fn unread<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = (&'a str, &'a str)> {
        let columns = (0..row.cells.len()).filter(|&column| self.is_free(column));
        columns
            .map(|column| (row.cell(column), self.header(column)))
            .filter(|(cell, _)| !cells::is_blank(cell))
    }

    pub fn key_at(&self, column: usize) -> Option<Key> {
        self.found.iter().find(|(_, own)| *own == column).map(|(key, _)| *key)
    }

    pub fn address_header(&self) -> &str {
        self.found
            .iter()
            .find(|(key, _)| key.is_address())
            .map_or("", |&(_, column)| self.header(column))
    }

    /// Of two address columns that disagree, one may count from 0 and one from 1.
    fn settle_address(&mut self, body: &[Row]) -> Result {
        if !self.found.iter().any(|(key, _)| key.is_address()) {
            return Err(self.lacking("no column is headed as the address".into(), body));
        }
        let candidates: Vec<_> =
            self.found.iter().copied().filter(|(key, _)| key.is_address()).collect();
        for row in body {
            let mut numbers = candidates.iter().filter_map(|&(key, column)| {
                cells::address(row.cell(column), key == Key::HexAddress)
            });
            if numbers.next().is_some_and(|first| numbers.any(|other| other.number != first.number))
            {
                let choices = candidates.iter().map(|&(key, column)| {
                    format!(
                        "\n  --column {}={}    {}: {}",
                        key.name(),
                        column + 1,
                        printable(self.header(column)),
                        printable(row.cell(column))
                    )
                });
                return Err(Error::Undecided(format!(
                    "line {} has several addresses; choose their column:{}",
                    row.line,
                    choices.collect::<String>()
                )));
            }
        }
        let others = self
            .found
            .iter_mut()
            .filter(|found| found.0.is_address() && Some(&**found) != candidates.first());
        others.for_each(|found| found.0 = Key::Ignored);
        Ok(())
    }

    /// A column of small whole numbers may count decimals or powers of ten, under any header.
    fn settle_factor(&self, body: &[Row]) -> Result {
        let factors =
            self.found.iter().filter(|(key, _)| *key == Key::Factor && !self.is_chosen(*key));
        for &(_, column) in factors {
            let filled = body
                .iter()
                .map(|row| row.cell(column))
                .filter(|cell| cell.contains(char::is_numeric));
            let small = |cell: &str| {
                cells::whole(cell).parse::<i8>().ok().filter(|number| (-6..=6).contains(number))
            };
            let Some(numbers) = filled.map(small).collect::<Option<Vec<_>>>() else { continue };
            if direction(self.header(column)).is_some() {
                continue;
            }
            let is_precision = snake(self.header(column)) == "precision";
            if let Some(number) = numbers.iter().find(|&&number| number != 1 || is_precision) {
                let (header, column) = (printable(self.header(column)), column + 1);
                return Err(Error::Undecided(format!(
                    "the {number} under `{header}` can mean several things; choose one:\n  \
                     --column decimals={column}  {number} decimal places\n  \
                     --column exponent={column}  times 10 to the power of {number}\n  \
                     --column factor={column}    a factor of {number}"
                )));
            }
        }
        Ok(())
    }

    fn lacking(&self, message: String, rows: &[Row]) -> Error {
        let width = rows.iter().take(PREAMBLE).map(|row| row.cells.len()).max().unwrap_or(0);
        let Some(sample) = rows.iter().find(|row| row.cells.len() == width) else {
            return Error::Failed("the file holds no table".into());
        };
        let shown = |(column, cell): (usize, &String)| {
            format!(
                "\n  {:>3}  {:.60}",
                column + 1,
                printable(self.headers.get(column).unwrap_or(cell))
            )
        };
        let shown: String = sample.cells.iter().enumerate().map(shown).collect();
        Error::Undecided(format!(
            "{message}; the columns are:{shown}\n  = help: say what they hold, as in `--column address=3 --column name=1 --column type=4`"
        ))
    }

    fn header(&self, column: usize) -> &str {
        self.headers.get(column).map_or("", String::as_str)
    }

    pub fn has(&self, key: Key) -> bool {
        self.found.iter().any(|(own, _)| *own == key)
    }

    pub fn is_chosen(&self, key: Key) -> bool {
        self.chosen.contains(&key)
    }

    /// The cells of a key that say something, each with its header.
    pub fn all<'a>(&'a self, row: &'a Row, key: Key) -> impl Iterator<Item = (&'a str, &'a str)> {
        let cells = self
            .found
            .iter()
            .filter(move |(own, _)| *own == key)
            .map(|&(_, column)| (row.cell(column), self.header(column)));
        cells.filter(|(cell, _)| !cells::is_blank(cell))
    }

    /// The first cell of a key that says something, or else nothing.
    pub fn cell<'a>(&'a self, row: &'a Row, key: Key) -> &'a str {
        self.all(row, key).next().map_or("", |(cell, _)| cell)
    }

    pub fn address<'a>(&'a self, row: &'a Row) -> &'a str {
        self.cell(row, if self.has(Key::HexAddress) { Key::HexAddress } else { Key::Address })
    }

    /// Which columns were read as what, and which were not read.
    pub fn summary(&self) -> String {
        let name = |column: usize| match self.header(column) {
            "" => format!("column {}", column + 1),
            header => format!("{:?}", printable(header)),
        };
        let used: Vec<_> = self
            .found
            .iter()
            .filter(|(key, _)| *key != Key::Ignored)
            .map(|&(key, column)| format!("{}={}", key.name(), name(column)))
            .collect();
        let is_unused = |&column: &usize| {
            !self.header(column).is_empty()
                && self.key_at(column).is_none_or(|key| key == Key::Ignored)
        };
        let unused: Vec<_> = (0..self.headers.len()).filter(is_unused).map(name).collect();
        let unused = if unused.is_empty() {
            String::new()
        } else {
            format!("; not read: {}", unused.join(", "))
        };
        format!("columns read: {}{unused}", used.join(", "))
    }
}
