//! One cell's value, read with what its whole column shows.

use super::{
    layout::{Column, Layout, chosen_unit},
    times,
};
use crate::files::{
    DateOrder, DecimalMark, Finding, TableChoices,
    columns::{
        header,
        roles::{Holds, Role},
    },
    finding::{Report, excerpt},
    table::{Cell, Row},
    value::{self, Measure, Numeral, Unit, compact, plain, split_unit},
};
use crate::say;

/// A role's cells: a column, a value to fill in, or both.
pub struct Source {
    pub role: &'static Role,
    pub index: Option<usize>,
    fill: Cell,
    header: String,
    pub unit: Option<&'static Unit>,
    decimal: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
}

/// The sources of one table.
pub struct Sources<'a> {
    pub layout: &'a Layout<'a>,
    pub all: Vec<Source>,
}

/// A number with no unit of its own.
pub struct PlainNumber {
    row: u32,
    pub text: String,
    pub value: f64,
}

impl<'a> Sources<'a> {
    pub fn new(layout: &'a Layout<'a>, choices: &TableChoices) -> Result<Self, Finding> {
        let texts = |column: &Column| -> Vec<String> {
            let is_value = matches!(
                column.role.holds,
                Holds::Number(_) | Holds::Time | Holds::Window | Holds::Date | Holds::Degrees
            );
            let cells = layout.rows.iter().map(|row| row.cell(column.index));
            cells
                .filter(|cell| is_value && matches!(cell, Cell::Text(_)))
                .map(|cell| plain(&cell.text()))
                .collect()
        };
        let texts: Vec<_> = layout.columns.iter().map(texts).collect();
        let mark_shown = |text: &String| match Numeral::parse(split_unit(text).0) {
            Some(Numeral::Sure(_, mark)) => mark,
            _ => None,
        };
        let marks: Vec<Vec<_>> =
            texts.iter().map(|texts| texts.iter().filter_map(mark_shown).collect()).collect();
        // Coordinates are often pasted from a map that writes points, so they come last as evidence.
        let table_mark = [false, true].into_iter().find_map(|is_place| {
            let columns =
                layout.columns.iter().zip(&marks).filter(|found| found.0.role.is_place() == is_place);
            agreed(columns.flat_map(|found| found.1.iter().copied()))
        });
        let orders = texts.iter().flatten().filter_map(|text| value::order_shown(text));
        let date_order = choices.date_order.or_else(|| agreed(orders)?);

        let source = |role: &'static Role, unit| Source {
            role,
            index: None,
            fill: Cell::from_text(choices.fill.get(role.key).map_or("", String::as_str)),
            header: role.names[0].to_string(),
            unit,
            decimal: choices.decimal,
            date_order,
        };
        let mut all = Vec::new();
        for (column, marks) in layout.columns.iter().zip(marks) {
            all.push(Source {
                index: Some(column.index),
                header: layout.headers[column.index].clone(),
                decimal: choices.decimal.or_else(|| agreed(marks.into_iter()).or(table_mark)?),
                ..source(column.role, column.unit)
            });
        }
        for role in layout.kind.roles().filter(|role| layout.column(role.key).is_none()) {
            all.extend(
                Some(source(role, chosen_unit(role, choices)?)).filter(|source| source.fill != Cell::Empty),
            );
        }
        Ok(Self { layout, all })
    }

    pub fn get(&self, key: &str) -> Option<&Source> {
        self.all.iter().find(|source| source.role.key == key)
    }

    /// Finds a unit for each column of plain numbers whose header has none, and says so; or says that it cannot.
    pub fn infer_units(&mut self, report: &mut Report) {
        let rows = self.layout.rows;
        let is_open = |source: &Source| source.unit.is_none() && !source.role.is_place();
        let times =
            self.all.iter().filter(|source| is_open(source) && source.role.measure() == Some(Measure::Time));
        let time_unit =
            times::guess_unit(&times.flat_map(|source| source.plain_numbers(rows)).collect::<Vec<_>>());
        for source in self.all.iter_mut().filter(|source| is_open(source)) {
            let Some(measure) = source.role.measure().filter(|measure| measure.units().len() > 1) else {
                continue;
            };
            let numbers = source.plain_numbers(rows);
            let Some(first) = numbers.first() else { continue };
            let largest = numbers.iter().map(|number| number.value).fold(0.0, f64::max);
            let is_chinese = source.header.contains(|letter| ('一'..='鿿').contains(&letter));
            source.unit = match measure {
                Measure::Time => time_unit,
                _ if header::has_remark(&source.header) => None,
                // Chinese farms count in mu as often as in hectares.
                Measure::Area | Measure::WorkRate if is_chinese => None,
                // Thousands may be square metres, and a few may be hours.
                Measure::Area if largest >= 1000.0 => None,
                Measure::Duration if largest > 0.0 && largest <= 12.0 => None,
                _ => measure.units().first(),
            };
            if let Some(unit) = source.unit {
                let note = Finding::new(
                    "unit",
                    say!("The header names no unit, so the numbers were read as {unit}.", unit = unit.name),
                );
                report.notes.push(source.point_to(note));
            } else {
                let units = measure.unit_names().join(", ");
                let error = Finding::new(
                    "unit",
                    say!(
                        "The unit of “{text}” is not clear. Choose one of {units}.",
                        text = first.text,
                        units = units
                    ),
                );
                report.errors.push(source.point_to(error.in_row(first.row)));
            }
        }
        report.notes.extend(
            self.all
                .iter()
                .filter_map(|source| source.grouping_note(rows).or_else(|| times::zone_note(source, rows))),
        );
    }
}

/// None without values, and `Some(None)` if they differ.
fn agreed<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<Option<T>> {
    let first = values.next()?;
    Some(values.all(|value| value == first).then_some(first))
}

impl Source {
    fn own<'a>(&self, row: &'a Row) -> &'a Cell {
        match self.index.map_or(&Cell::Empty, |index| row.cell(index)) {
            Cell::Text(dash)
                if matches!(dash.as_str(), "-" | "–" | "—" | "/") && self.role.measure().is_some() =>
            {
                &Cell::Empty
            }
            cell => cell,
        }
    }

    pub fn cell<'a>(&'a self, row: &'a Row) -> &'a Cell {
        if *self.own(row) == Cell::Empty { &self.fill } else { self.own(row) }
    }

    /// The unit of a plain number in this row. A filled-in value does not share the unit of the file's column.
    pub fn unit_in(&self, row: &Row) -> Option<&'static Unit> {
        self.unit.filter(|_| self.index.is_none() || *self.own(row) != Cell::Empty)
    }

    fn plain_numbers(&self, rows: &[Row]) -> Vec<PlainNumber> {
        let numbers = |row: &Row| {
            let text = plain(&self.own(row).text());
            let ends = value::split_window(&text).filter(|_| self.role.holds == Holds::Window);
            ends.map_or([&*text, ""], <[_; 2]>::from).map(|end| {
                Numeral::parse(end).map(|found| PlainNumber {
                    row: row.number,
                    text: end.trim().to_string(),
                    value: found.small(),
                })
            })
        };
        rows.iter().flat_map(numbers).flatten().collect()
    }

    pub fn point_to(&self, finding: Finding) -> Finding {
        finding.in_column(&self.header)
    }

    /// In the problem's unit. None for an empty cell, and for a role that holds no number.
    pub fn number(&self, row: &Row) -> Result<Option<f64>, Finding> {
        let Holds::Number(measure) = self.role.holds else { return Ok(None) };
        let in_unit =
            |number, unit: Option<&Unit>| Ok(Some(unit.map_or(number, |unit| unit.convert(number))));
        let written = match self.cell(row) {
            Cell::Empty => return Ok(None),
            Cell::Number(number) => return in_unit(*number, self.unit_in(row)),
            Cell::Clock(minutes) if measure == Measure::Duration => return Ok(Some(*minutes)),
            cell => cell.text(),
        };
        let text = plain(&written);
        let (digits, word) = split_unit(&text);
        let unit =
            if word.is_empty() { Some(self.unit_in(row)) } else { measure.written(&compact(word)).map(Some) };
        if let Some((numeral, unit)) = Numeral::parse(digits).zip(unit) {
            return in_unit(self.with_decimal_mark(numeral, &written)?, unit);
        }
        value::span(&text).filter(|_| measure == Measure::Duration).map(Some).ok_or_else(|| {
            self.point_to(Finding::new(
                "number",
                say!("“{text}” is not a number in a known unit. Correct the cell.", text = excerpt(&written)),
            ))
        })
    }

    fn with_decimal_mark(&self, numeral: Numeral, text: &str) -> Result<f64, Finding> {
        let Numeral::Either { value, mark } = numeral else { return Ok(numeral.small()) };
        let large = (value * 1000.0).round();
        match self.decimal {
            Some(decimal) => Ok(if mark == decimal { value } else { large }),
            // Only square metres are likely to have thousands after a point.
            None if mark == DecimalMark::Point && self.unit.is_none_or(|unit| unit.name != "m2") => Ok(value),
            None => Err(self.point_to(Finding::new(
                "ambiguous-number",
                say!(
                    "“{text}” could be {small} or {large}. Choose the decimal mark.",
                    text = excerpt(text),
                    small = value,
                    large = large
                ),
            ))),
        }
    }

    /// A note if this column's mark was taken as a thousands separator.
    fn grouping_note(&self, rows: &[Row]) -> Option<Finding> {
        let Holds::Number(_) = self.role.holds else { return None };
        rows.iter().find_map(|row| {
            let Cell::Text(text) = self.own(row) else { return None };
            let numeral = Numeral::parse(split_unit(&plain(text)).0)?;
            let value =
                self.with_decimal_mark(numeral, text).ok().filter(|&value| value != numeral.small())?;
            let note = Finding::new(
                "ambiguous-number",
                say!(
                    "“{text}” was read as {value}. If that is wrong, choose the decimal mark.",
                    text = text,
                    value = value
                ),
            );
            Some(self.point_to(note.in_row(row.number)))
        })
    }
}
