//! Where a table's header is, and which column is which.

use super::{headers::Header, locate::is_location, spans::has_clock_span};
use crate::files::{
    Finding, TableChoices, TableKind,
    columns::{
        header::{self, Meaning},
        roles::{self, Holds, Role},
        season_header::is_own_name,
    },
    table::{Cell, Row, Table, letter},
    value::{self, Measure, Unit, compact, plain, yes_or_no},
};
use crate::say;
use std::collections::BTreeSet;

/// A table as one kind of list.
pub struct Layout<'a> {
    pub table: &'a Table,
    pub kind: TableKind,
    pub header: Option<&'a Row>,
    /// For every column; its letter where it has none.
    pub headers: Vec<String>,
    /// Which of the table's rows make up the header.
    top: std::ops::Range<usize>,
    /// The rows below the header, less those that are left out.
    pub rows: Vec<&'a Row>,
    pub columns: Vec<Column>,
    /// The column that its header calls the id, whether or not it is read as that.
    headed_id: Option<usize>,
}

/// A column that is read.
#[derive(Clone, Copy)]
pub struct Column {
    pub role: &'static Role,
    pub index: usize,
    /// Of its plain numbers.
    pub unit: Option<&'static Unit>,
}

impl<'a> Layout<'a> {
    /// Without the user's choice of columns.
    pub fn guess(table: &'a Table, kind: TableKind, header_row: Option<u32>) -> Self {
        let at = |at| Header::at(table, at, kind);
        let header = match header_row {
            _ if table.is_layer => Some(at(0)),
            Some(number) => table.rows.iter().rposition(|row| row.number <= number).map(at),
            None => Header::find(table, kind),
        };
        let width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let title = |column: usize| {
            let title = header.as_ref().and_then(|header| header.titles.get(column));
            title.filter(|title| !title.is_empty()).cloned().unwrap_or_else(|| letter(column))
        };
        let top = header.as_ref().map_or(0..0, |header| header.rows.clone());
        let mut layout = Self {
            table,
            kind,
            header: header.as_ref().map(|header| &table.rows[header.at]),
            headers: (0..width).map(title).collect(),
            rows: table.rows[top.end..].iter().collect(),
            top,
            columns: Vec::new(),
            headed_id: None,
        };
        if layout.header.is_some() {
            layout.assign();
        }
        layout
    }

    /// Every row below the header.
    pub fn listed(&self) -> impl ExactSizeIterator<Item = &'a Row> + Clone {
        self.table.rows[self.top.end..].iter()
    }

    /// None if there is no header.
    pub fn header_width(&self) -> Option<usize> {
        self.table.rows[self.top.clone()].iter().map(|row| row.cells.len()).max()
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
        let mut of_chain = Vec::new();
        for (index, Meaning { role, unit, .. }) in found {
            let is_free = self.column(role.key).is_none() || role.holds == Holds::Json;
            if role.is_of_chain() {
                of_chain.push(Column { role, index, unit });
            } else if is_free && self.cells_fit(role, index) {
                self.columns.push(Column { role, index, unit });
            } else if role.holds == Holds::Time {
                self.assign_second_half(Column { role, index, unit });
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
        self.headed_id = self.column("id").map(|column| column.index);
        if self.table.is_layer {
            self.assign_layer_id();
        }
        self.assign_chain(of_chain);
    }

    /// The column by which its rows name one another, even if they are numbered afresh.
    pub fn written_ids(&self) -> Option<usize> {
        let read = |key| self.column(key).map(|column| column.index);
        self.headed_id.filter(|_| self.table.is_layer).or(read("id")).or(self.headed_id).or(read("name"))
    }

    /// "Start date" and "Start time" both mean the earliest time. The one with the dates gives its day.
    fn assign_second_half(&mut self, mut second: Column) {
        let has_dates = |index| self.rows.iter().take(20).any(|row| is_date(&row.cell(index).text()));
        let of_date = self.kind.role(&format!("{}Date", second.role.key));
        let Some(of_date) = of_date.filter(|role| self.column(role.key).is_none()) else { return };
        let Some(first) = self.columns.iter_mut().find(|column| column.role.key == second.role.key) else {
            return;
        };
        match (has_dates(first.index), has_dates(second.index)) {
            (true, false) => first.role = of_date,
            (false, true) => second.role = of_date,
            _ => return,
        }
        self.columns.push(second);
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
            ("date", _) if header::is_doubtful(&self.headers[index]) => is_empty_or(is_date),
            ("longitude" | "latitude", _) if header::is_doubtful(&self.headers[index]) => {
                header::unit_in(&self.headers[index], Measure::Distance).is_none()
                    && is_empty_or(|text| is_degrees(text, 0))
            }
            ("status", _) => is_empty_or(|text| roles::status(text).is_some()),
            // These may hold a date, hours of work, a number of breaks, or an account's name.
            ("required", _) => is_empty_or(|text| yes_or_no(text).is_some()),
            ("hours" | "breaks" | "outages", _) if is_own_name(&self.headers[index], role) => true,
            ("hours" | "breaks", _) => is_empty_or(has_clock_span),
            ("outages", _) => is_empty_or(|text| text.contains(':') && text.contains('-')),
            ("revenue", _) => is_empty_or(|text| text.contains(char::is_numeric)),
            // These may hold what is carried, or which tank.
            ("load" | "tank", _) if !is_own_name(&self.headers[index], role) => {
                is_empty_or(|text| text.starts_with(char::is_numeric))
            }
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
        let unique = named("id").into_iter().chain(likely).chain(named("name")).find(is_unique);
        // Names that repeat get a suffix.
        let is_filled = |&index: &usize| self.rows.iter().any(|row| *row.cell(index) != Cell::Empty);
        let filled = || named("id").into_iter().chain(named("name")).find(is_filled);
        let Some(index) = unique.or_else(filled) else { return };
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
    pub fn find(&self, name: &str) -> Result<usize, Finding> {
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

    /// The columns that were taken for keys of a season, or for a place, by a header that could mean something else.
    pub fn guesses(&self, choices: &TableChoices) -> impl Iterator<Item = Finding> {
        let is_filled = |column: &Column| self.rows.iter().any(|row| *row.cell(column.index) != Cell::Empty);
        let may_be_metres = |column: &Column| {
            column.role.holds == Holds::Degrees
                && header::is_doubtful(&self.headers[column.index])
                && !self.rows.iter().any(|row| is_degrees(&row.cell(column.index).text(), 2))
        };
        let is_guess = move |column: &&Column| {
            (column.role.is_of_season() || may_be_metres(column))
                && !choices.columns.contains_key(column.role.key)
                && is_filled(column)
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

    /// Hidden rows are read like the others, which whoever filtered the sheet may not expect.
    pub fn hidden_rows(&self) -> Option<Finding> {
        let hidden: BTreeSet<_> = self.table.hidden_rows.iter().collect();
        let rows: Vec<_> = self.rows.iter().filter(|row| hidden.contains(&row.number)).collect();
        let text = say!(
            "Hidden rows were read too: {count}, starting with this one. If they do not belong, choose rows by a column's value, or delete them.",
            count = rows.len()
        );
        rows.first().map(|first| Finding::new("rows-hidden", text).in_row(first.number))
    }

    /// What is not read: rows above the header, and columns with something in them.
    pub fn omissions(&self) -> impl Iterator<Item = Finding> {
        let above = self.header.filter(|_| self.top.start > 0);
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

pub fn is_date(text: &str) -> bool {
    value::split_date(&plain(text), value::Calendar::default()).is_some()
}

/// Whether it has more decimals than these, which a width or a length in metres seldom has.
fn is_degrees(text: &str, decimals: i32) -> bool {
    let is_precise = |degrees: f64| degrees.abs() <= 180.0 && value::decimals(degrees, decimals) != degrees;
    value::angle(&plain(text)).is_some_and(|(degrees, axis)| axis.is_some() || is_precise(degrees))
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
