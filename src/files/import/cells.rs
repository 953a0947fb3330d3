//! One cell's value, read with what its whole column shows.

use super::{
    layout::{Column, Layout, chosen_unit},
    times,
};
use crate::files::{
    DecimalMark, Finding, TableChoices,
    columns::{
        header,
        roles::{Holds, Role},
    },
    finding::{Report, excerpt},
    table::{Cell, Row},
    value::{
        self, Calendar, Day, Measure, Numeral, Unit, compact, is_nothing, plain, split_price, split_unit,
    },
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
    pub calendar: Calendar,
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
    /// `first_day`, if it is settled, gives the year of dates that have none.
    pub fn new(
        layout: &'a Layout<'a>,
        choices: &TableChoices,
        first_day: Option<Day>,
    ) -> Result<Self, Finding> {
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
        let order = choices.date_order.or_else(|| agreed(orders)?);
        let near = first_day.or_else(|| times::first_full_date(layout, order)).or_else(Day::today);

        let source = |role: &'static Role, unit| Source {
            role,
            index: None,
            fill: Cell::from_text(choices.fill.get(role.key).map_or("", String::as_str)),
            header: role.names[0].to_string(),
            unit,
            decimal: choices.decimal,
            calendar: Calendar { order, near },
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
        let rows = &self.layout.rows;
        let is_open = |source: &Source| source.unit.is_none() && !source.role.is_place();
        let is_time = |role: &Role| role.measure() == Some(Measure::Time) && !role.is_of_season();
        let times = self.all.iter().filter(|source| is_open(source) && is_time(source.role));
        let time_unit =
            times::guess_unit(&times.flat_map(|source| source.plain_numbers(rows)).collect::<Vec<_>>());
        // Other areas, and prices by area, take the unit of the area column, which must therefore come first.
        let mut order: Vec<_> = self.all.iter_mut().collect();
        order.sort_by_key(|source| source.role.is_of_season());
        let mut area_unit = None;
        for source in order {
            if is_open(source) {
                source.infer_unit(rows, time_unit, area_unit, report);
            }
            area_unit = area_unit.or(source.unit.filter(|_| source.role.key == "area"));
        }
        report.notes.extend(self.all.iter().filter_map(|source| source.grouping_note(rows)));
        report.notes.extend(times::assumptions(self));
    }

    /// That of the area column, or of its first cell that has its own.
    pub fn area_unit(&self) -> Option<&'static Unit> {
        let source = self.get("area")?;
        let in_cell = |row: &&Row| {
            let text = plain(&source.cell(row).text());
            Measure::Area
                .written(&compact(split_unit(&text).1))
                .or_else(|| Some(value::area_in_parts(&text)?.1))
        };
        source.unit.or_else(|| self.layout.rows.iter().find_map(in_cell))
    }
}

/// None if there are none, and `Some(None)` if they differ.
fn agreed<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<Option<T>> {
    let first = values.next()?;
    Some(values.all(|value| value == first).then_some(first))
}

impl Source {
    fn infer_unit(
        &mut self,
        rows: &[&Row],
        time_unit: Option<&'static Unit>,
        area_unit: Option<&'static Unit>,
        report: &mut Report,
    ) {
        let has_choice = |measure: &Measure| measure.units().len() > 1 && *measure != Measure::Load;
        let Some(measure) = self.role.measure().filter(has_choice) else { return };
        let mut numbers = self.plain_numbers(rows);
        numbers.retain(|number| number.value != 0.0 || !self.role.is_lag());
        let Some(first) = numbers.first() else { return };
        let largest = numbers.iter().map(|number| number.value).fold(0.0, f64::max);
        let is_chinese = header::is_chinese(&self.header);
        self.unit = match measure {
            // To be finished by 5 may mean the hour or the day.
            Measure::Time if self.role.key == "finishBy" => {
                times::guess_unit(&numbers).filter(|unit| unit.name != "h")
            }
            Measure::Time if self.role.is_of_season() => times::guess_unit(&numbers),
            Measure::Time => time_unit,
            // A lag is as likely in hours or days as in minutes.
            _ if self.role.is_lag() || header::has_remark(&self.header) => None,
            Measure::Area | Measure::PricePerArea if area_unit.is_some() => {
                area_unit.and_then(|unit| measure.named(unit.name))
            }
            // Chinese farms count in mu as often as in hectares.
            Measure::Area | Measure::WorkRate | Measure::PricePerArea if is_chinese => None,
            // Thousands may be square metres, and a few may be hours.
            Measure::Area if largest >= 1000.0 => None,
            Measure::Duration if largest > 0.0 && largest <= 12.0 => None,
            _ => measure.units().first(),
        };
        if let Some(unit) = self.unit {
            let note = Finding::new(
                "unit",
                say!("The header names no unit, so the numbers were read as {unit}.", unit = unit.name),
            );
            report.notes.push(self.point_to(note));
        } else {
            report.errors.push(self.unclear_unit(&first.text, measure).in_row(first.row));
        }
    }

    fn unclear_unit(&self, text: &str, measure: Measure) -> Finding {
        let units = measure.unit_names().join(", ");
        let text =
            say!("The unit of “{text}” is not clear. Choose one of {units}.", text = text, units = units);
        self.point_to(Finding::new("unit", text))
    }

    fn own<'a>(&self, row: &'a Row) -> &'a Cell {
        match self.index.map_or(&Cell::Empty, |index| row.cell(index)) {
            Cell::Text(dash)
                if matches!(dash.as_str(), "-" | "–" | "—" | "/") && self.role.measure().is_some() =>
            {
                &Cell::Empty
            }
            Cell::Text(none) if self.role.is_of_season() && is_nothing(none) => &Cell::Empty,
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

    fn plain_numbers(&self, rows: &[&Row]) -> Vec<PlainNumber> {
        let numbers = |row: &Row| {
            let text = plain(&self.own(row).text());
            let parts: Vec<String> = match self.role.holds {
                Holds::Window => value::span_ends(&text).map_or(vec![text], Vec::from),
                Holds::Hours | Holds::Breaks | Holds::Outages => {
                    value::split_spans(&text).into_iter().filter_map(value::span_ends).flatten().collect()
                }
                _ => match self.role.measure() {
                    Some(measure) if measure.is_price() => {
                        let (digits, unit) = split_price(&text);
                        Vec::from_iter(unit.is_empty().then(|| digits.to_string()))
                    }
                    _ => vec![text],
                },
            };
            let number = |part: String| {
                let value = Numeral::parse(&part)?.small();
                Some(PlainNumber { row: row.number, text: part.trim().to_string(), value })
            };
            parts.into_iter().filter_map(number).collect::<Vec<_>>()
        };
        rows.iter().copied().flat_map(numbers).collect()
    }

    pub fn point_to(&self, finding: Finding) -> Finding {
        finding.in_column(&self.header)
    }

    /// In the problem's unit. None for an empty cell, and for a role that holds no number.
    pub fn number(&self, row: &Row) -> Result<Option<f64>, Finding> {
        let Holds::Number(measure) = self.role.holds else { return Ok(None) };
        let in_unit = |number: f64, unit: Option<&Unit>| match unit {
            None if self.role.is_lag() && number != 0.0 => {
                Err(self.unclear_unit(&number.to_string(), measure))
            }
            _ => Ok(Some(unit.map_or(number, |unit| unit.convert(number)))),
        };
        let written = match self.cell(row) {
            Cell::Empty => return Ok(None),
            Cell::Number(number) => return in_unit(*number, self.unit_in(row)),
            Cell::Clock(minutes) if measure == Measure::Duration => return Ok(Some(*minutes)),
            cell => cell.text(),
        };
        let text = plain(&written);
        let (digits, word) = match split_unit(&text) {
            _ if measure.is_price() => split_price(&text),
            (digits, word) => (digits, compact(word)),
        };
        let unit = if word.is_empty() { Some(self.unit_in(row)) } else { measure.written(&word).map(Some) };
        if let Some((numeral, unit)) = Numeral::parse(digits).zip(unit) {
            return in_unit(self.with_decimal_mark(numeral, &written)?, unit);
        }
        if let Some((number, unit)) = value::area_in_parts(&text).filter(|_| measure == Measure::Area) {
            return in_unit(number, Some(unit));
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
        // Only square metres, prices and loads are likely to have thousands after a point.
        let may_be_thousands = self.unit.is_some_and(|unit| unit.name == "m2")
            || self.role.measure().is_some_and(|measure| measure.is_price() || measure == Measure::Load);
        match self.decimal {
            Some(decimal) => Ok(if mark == decimal { value } else { large }),
            None if mark == DecimalMark::Point && !may_be_thousands => Ok(value),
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
    fn grouping_note(&self, rows: &[&Row]) -> Option<Finding> {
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
