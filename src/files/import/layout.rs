//! Where a table's header is, and which column is which.

use super::{locate::is_location, spans::has_clock_span};
use crate::files::{
    Finding, TableChoices, TableKind,
    columns::{
        header::{self, Meaning},
        roles::{self, Holds, Role},
        season_header::is_own_name,
    },
    table::{Cell, Row, Table, letter},
    value::{Measure, Unit, compact, yes_or_no},
};
use crate::say;
use std::collections::BTreeSet;

/// Titles and remarks may fill this many rows above the header.
const HEADER_SEARCH_ROWS: usize = 30;

/// A table as one kind of list.
pub struct Layout<'a> {
    pub table: &'a Table,
    pub kind: TableKind,
    pub header: Option<&'a Row>,
    /// For every column; its letter where it has none.
    pub headers: Vec<String>,
    /// The rows below the header.
    pub rows: &'a [Row],
    pub columns: Vec<Column>,
}

/// A column that is read.
pub struct Column {
    pub role: &'static Role,
    pub index: usize,
    /// Of its plain numbers.
    pub unit: Option<&'static Unit>,
}

impl<'a> Layout<'a> {
    /// Without the user's choice of columns.
    pub fn guess(table: &'a Table, kind: TableKind, header_row: Option<u32>) -> Self {
        let at = match header_row {
            _ if table.is_layer => Some(0),
            Some(number) => table.rows.iter().rposition(|row| row.number <= number),
            None => find_header(table, kind),
        };
        let units = at
            .and_then(|at| table.rows.get(at + 1))
            .filter(|row| !table.is_layer && is_row_of_units(table, row));
        let width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let title = |column| {
            at.and_then(|at| title(table, at, column, units, kind)).unwrap_or_else(|| letter(column))
        };
        let mut layout = Self {
            table,
            kind,
            header: at.map(|at| &table.rows[at]),
            headers: (0..width).map(title).collect(),
            rows: &table.rows[at.map_or(0, |at| at + 1 + usize::from(units.is_some()))..],
            columns: Vec::new(),
        };
        if layout.header.is_some() {
            layout.assign();
        }
        layout
    }

    fn assign(&mut self) {
        let titled = self.headers.iter().take(header::SEARCHED_COLUMNS).enumerate();
        let mut found: Vec<(usize, Meaning)> = titled
            .filter(|(index, header)| {
                **header != letter(*index) || self.header.is_some_and(|row| *row.cell(*index) != Cell::Empty)
            })
            .filter_map(|(index, header)| {
                Some((index, header::meaning(header, self.kind, self.table.is_layer)?))
            })
            .collect();
        found.sort_by_key(|(index, meaning)| (meaning.rank, *index));
        for (index, Meaning { role, unit, .. }) in found {
            let is_free = self.column(role.key).is_none() || role.holds == Holds::Json;
            if is_free && self.cells_fit(role, index) {
                self.columns.push(Column { role, index, unit });
            }
        }
        // Degrees need no projection, and two columns no order.
        for (better, worse) in
            [("longitude", "x"), ("latitude", "y"), ("longitude", "location"), ("x", "location")]
        {
            if self.column(better).is_some() {
                self.columns.retain(|column| column.role.key != worse);
            }
        }
        if self.table.is_layer {
            self.assign_layer_id();
        }
    }

    /// Whether a column's cells fit its header.
    fn cells_fit(&self, role: &Role, index: usize) -> bool {
        let cells = self.rows.iter().map(|row| row.cell(index)).filter(|cell| **cell != Cell::Empty);
        let is_empty_or = |test: fn(&str) -> bool| {
            cells.clone().next().is_none() || cells.clone().take(20).any(|cell| test(&cell.text()))
        };
        match (role.key, self.table.is_layer) {
            ("boundary", true) => index == 0,
            (_, true) if role.is_place() => self.rows.iter().all(|row| *row.cell(0) == Cell::Empty),
            // A register's area column has any unit, and may be a declared or an eligible area.
            ("area", true) => self.headers[index] == "areaHa" || !self.has_polygons(),
            // These may hold a village, a word such as "square", a weekday, or the office's own statuses.
            ("location", _) => is_empty_or(is_location),
            ("boundary", _) => is_empty_or(|text| text.contains(['(', '{'])),
            ("date", _) => {
                self.headers[index].to_lowercase() != "day"
                    || is_empty_or(|text| text.contains(['-', '/', '.']))
            }
            ("status", _) => is_empty_or(|text| roles::status(text).is_some()),
            // These may hold a date, hours of work, a number of breaks, or an account's name.
            ("required", _) => is_empty_or(|text| yes_or_no(text).is_some()),
            ("hours" | "breaks" | "outages", _) if is_own_name(&self.headers[index], role) => true,
            ("hours" | "breaks", _) => is_empty_or(has_clock_span),
            ("outages", _) => is_empty_or(|text| text.contains(':') && text.contains('-')),
            ("revenue", _) => is_empty_or(|text| text.contains(char::is_numeric)),
            _ => true,
        }
    }

    /// Of a map layer.
    pub fn has_polygons(&self) -> bool {
        self.rows.iter().any(|row| matches!(row.cell(0), Cell::Shape(shape) if !shape.polygons.is_empty()))
    }

    /// Registers name their ids in every way, and repeat most of them. Takes the first that tells all rows apart.
    fn assign_layer_id(&mut self) {
        let is_unique = |&index: &usize| {
            let mut seen = BTreeSet::new();
            let mut shaped = self.rows.iter().filter(|row| *row.cell(0) != Cell::Empty);
            shaped.all(|row| *row.cell(index) != Cell::Empty && seen.insert(row.cell(index).text()))
        };
        let is_id_like = |&index: &usize| {
            let header = compact(&self.headers[index]);
            ["id", "nr", "no", "号"].iter().any(|end| header.ends_with(end))
                || ["id", "flik", "ref"].iter().any(|start| header.starts_with(start))
                || header.contains("ident")
        };
        let named = |key| self.column(key).map(|column| column.index);
        let likely = (1..self.headers.len()).filter(is_id_like);
        let Some(index) = named("id").into_iter().chain(likely).chain(named("name")).find(is_unique) else {
            return;
        };
        self.columns.retain(|column| column.role.key != "id");
        self.columns.extend(self.kind.role("id").map(|role| Column { role, index, unit: None }));
    }

    /// Applies what the user said. Keys of other kinds of table are theirs.
    pub fn choose(&mut self, choices: &TableChoices) -> Result<(), Finding> {
        let mut keys = choices.columns.keys().chain(choices.units.keys()).chain(choices.fill.keys());
        if let Some(key) = keys.find(|key| roles::all().all(|role| role.key != *key)) {
            let keys = self.kind.roles().map(|role| role.key).collect::<Vec<_>>().join(", ");
            return Err(Finding::new(
                "option",
                say!("“{key}” is not a column's key. The keys are {keys}.", key = key, keys = keys),
            ));
        }
        let mut chosen = Vec::new();
        for role in self.kind.roles() {
            let Some(name) = choices.columns.get(role.key) else { continue };
            let guessed = self.column(role.key).map(|column| (column.index, column.unit));
            self.columns.retain(|column| column.role.key != role.key);
            if !matches!(name.as_str(), "none" | "") {
                let index = self.find(name)?;
                let stated =
                    role.measure().and_then(|measure| header::unit_in(&self.headers[index], measure));
                let unit = guessed.filter(|guess| guess.0 == index).and_then(|guess| guess.1).or(stated);
                chosen.push(Column { role, index, unit });
            }
        }
        let conflicts = |guess: &Column, choice: &Column| {
            guess.index == choice.index
                || guess.role.is_place() && choice.role.is_place() && guess.role.holds != choice.role.holds
        };
        self.columns.retain(|guess| !chosen.iter().any(|choice| conflicts(guess, choice)));
        self.columns.extend(chosen);
        for column in &mut self.columns {
            column.unit = chosen_unit(column.role, choices)?.or(column.unit);
        }
        Ok(())
    }

    /// `#3` is the third column, whatever the headers are.
    fn find(&self, name: &str) -> Result<usize, Finding> {
        let tests: [&dyn Fn(usize) -> bool; 4] = [
            &|at| name == format!("#{}", at + 1),
            &|at| name == self.headers[at],
            &|at| compact(name) == compact(&self.headers[at]),
            &|at| name.eq_ignore_ascii_case(&letter(at)),
        ];
        tests.iter().find_map(|test| (0..self.headers.len()).find(|&at| test(at))).ok_or_else(|| {
            let headers = self.headers.join(", ");
            Finding::new(
                "option",
                say!(
                    "There is no column “{name}”. The columns are {headers}.",
                    name = name,
                    headers = headers
                ),
            )
        })
    }

    pub fn column(&self, key: &str) -> Option<&Column> {
        self.columns.iter().find(|column| column.role.key == key)
    }

    pub fn has_any(&self, keys: &[&str]) -> bool {
        keys.iter().any(|key| self.column(key).is_some())
    }

    pub fn has_places(&self) -> bool {
        let has_all = |keys: [&str; 2]| keys.iter().all(|key| self.column(key).is_some());
        has_all(["longitude", "latitude"]) || has_all(["x", "y"]) || self.has_any(&["location", "boundary"])
    }

    /// The columns that were taken for keys of a season by a header that could mean something else.
    pub fn guesses(&self, choices: &TableChoices) -> impl Iterator<Item = Finding> {
        let is_filled = |column: &Column| self.rows.iter().any(|row| *row.cell(column.index) != Cell::Empty);
        let is_guess = move |column: &&Column| {
            column.role.is_of_season() && !choices.columns.contains_key(column.role.key) && is_filled(column)
        };
        self.columns.iter().filter(is_guess).filter_map(move |column| {
            let header = &self.headers[column.index];
            let is_revenue = self.kind == TableKind::Fields && column.role.key.starts_with("revenue");
            let text = if is_revenue && !self.column("required").is_some_and(is_filled) {
                say!("An order with a revenue is declined if serving it costs more. To serve every order, do not read this column.")
            } else if !is_own_name(header, column.role) {
                let name = column.role.names[usize::from(header::is_chinese(header))];
                say!("It was read as “{name}”. If it means something else, do not read it.", name = name)
            } else {
                return None;
            };
            Some(Finding::new("column-guessed", text).in_column(header))
        })
    }

    /// What is not read: rows above the header, and columns with something in them.
    pub fn omissions(&self) -> impl Iterator<Item = Finding> {
        let above = self.header.filter(|header| self.table.rows[0].number < header.number);
        let above = above.map(|header| {
            Finding::new("header", say!("This row is the header. The rows above it were not read."))
                .in_row(header.number)
        });
        let is_unread = |&at: &usize| {
            self.columns.iter().all(|column| column.index != at)
                && self.rows.iter().any(|row| *row.cell(at) != Cell::Empty)
        };
        let unread: Vec<_> =
            (0..self.headers.len()).filter(is_unread).take(40).map(|at| self.headers[at].as_str()).collect();
        let unread = (!unread.is_empty()).then(|| {
            Finding::new(
                "columns-unread",
                say!("These columns were not read: {headers}.", headers = unread.join(", ")),
            )
        });
        above.into_iter().chain(unread)
    }
}

pub fn chosen_unit(role: &Role, choices: &TableChoices) -> Result<Option<&'static Unit>, Finding> {
    let Some((name, measure)) = choices.units.get(role.key).zip(role.measure()) else { return Ok(None) };
    measure.named(name).map(Some).ok_or_else(|| {
        let units = measure.unit_names().join(", ");
        Finding::new(
            "option",
            say!(
                "“{name}” is not a unit of {key}. Use one of {units}.",
                name = name,
                key = role.key,
                units = units
            ),
        )
    })
}

/// The row with the most known headers; failing that, the first full row, unless it is data.
fn find_header(table: &Table, kind: TableKind) -> Option<usize> {
    let top = &table.rows[..table.rows.len().min(HEADER_SEARCH_ROWS)];
    let known = |row: &Row| header::known_headers(row.filled().map(Cell::text), &[kind]);
    let (best, count) = top.iter().map(known).enumerate().rev().max_by_key(|found| found.1)?;
    if count >= 2 {
        return Some(best);
    }
    let widest = top.iter().map(|row| row.filled().count()).max()?;
    top.iter()
        .position(|row| row.filled().count() * 2 > widest)
        .filter(|&at| !top[at].filled().any(Cell::is_number))
}

fn is_row_of_units(table: &Table, row: &Row) -> bool {
    let measures = [Measure::Area, Measure::Duration, Measure::Speed, Measure::Distance, Measure::WorkRate];
    let is_unit =
        |cell: &Cell| measures.iter().any(|measure| measure.written(&compact(&cell.text())).is_some());
    let has_only_signs = table.is_text && row.filled().all(|cell| compact(&cell.text()).is_empty());
    (has_only_signs || row.filled().any(is_unit))
        && !row.filled().any(|cell| cell.is_number() || cell.text().len() > 24)
}

/// One column's header, with its unit from the row below, or from the row above where two rows were merged.
fn title(table: &Table, at: usize, column: usize, units: Option<&Row>, kind: TableKind) -> Option<String> {
    let text = |row: &Row| Some(row.cell(column).text()).filter(|text| !text.is_empty());
    let above =
        || text(&table.rows[at.checked_sub(1)?]).filter(|text| header::meaning(text, kind, false).is_some());
    let name = text(&table.rows[at]).or_else(above)?;
    Some(match units.and_then(text) {
        Some(unit) => format!("{name} ({})", unit.trim_matches(['(', ')', '[', ']'])),
        None => name,
    })
}
