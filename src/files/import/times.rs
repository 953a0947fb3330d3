//! Windows and shifts, from any mix of date, time and range columns.

use super::cells::{PlainNumber, Source, Sources};
use crate::say;
use crate::{
    files::{
        Finding,
        columns::roles::Holds,
        finding::excerpt,
        table::{Cell, Row},
        value::{self, DateFault, Day, Measure, Numeral, Unit, plain},
    },
    model::{DAY_MIN, Minutes, limits},
};

/// Spreadsheets number the days from 2009 to 2064 so.
const DATE_SERIALS: std::ops::Range<f64> = 40_000.0..60_000.0;

const ZONE_MARKS: [char; 3] = ['z', '+', '-'];

/// A time as far as a cell gives it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Moment {
    pub day: Option<Day>,
    pub minutes: Option<Minutes>,
}

impl Moment {
    /// A time with no date of its own falls on `day`.
    pub fn on(self, day: Option<Day>) -> Self {
        Self { day: self.day.or(day.filter(|_| self.minutes.is_some())), ..self }
    }

    /// Minutes from the start of the first day. A date with no time has `usual` for one.
    pub fn since(self, first_day: Option<Day>, usual: Minutes) -> Option<Minutes> {
        let Some((day, first)) = self.day.zip(first_day) else { return self.minutes };
        Some((f64::from(day.0 - first.0) * DAY_MIN + self.minutes.unwrap_or(usual)).max(0.0))
    }
}

/// The two ends of a row's window or shift.
pub struct Window([Moment; 2]);

/// The unit of times written as plain numbers; None if two readings are both likely.
pub fn guess_unit(numbers: &[PlainNumber]) -> Option<&'static Unit> {
    let all =
        |test: &dyn Fn(&str, f64) -> bool| numbers.iter().all(|number| test(&number.text, number.value));
    let is_quarter = |minutes: f64| [0.0, 15.0, 30.0, 45.0].contains(&minutes.round());
    let name = if all(&|_, value| value <= 1.0 || DATE_SERIALS.contains(&value)) {
        "d"
    } else if all(&|_, value| value <= 48.0) {
        // 6.30 is half past six in much of Europe.
        let has_minutes =
            |text: &str| text.rsplit_once(['.', ',']).is_some_and(|(_, end)| end.len() == 2 && end < "60");
        let may_be_clock =
            all(&|text, _| has_minutes(text)) || all(&|_, value| is_quarter(value.fract() * 100.0));
        (!may_be_clock || all(&|_, value| value.fract() == 0.0)).then_some("h")?
    } else if !all(&|text, _| text.len() != 4 || !text.starts_with('0')) {
        "hhmm"
    } else {
        (!all(&|_, value| value <= 2400.0 && is_quarter(value % 100.0))).then_some("min")?
    };
    Measure::Time.named(name)
}

impl Window {
    pub const FIELD: [&str; 3] = ["earliest", "latest", "window"];
    pub const SHIFT: [&str; 3] = ["shiftStart", "shiftEnd", "shift"];

    /// `keys` name the columns of the start, the end, and both in one.
    pub fn read(sources: &Sources, row: &Row, keys: [&str; 3]) -> Result<Self, Finding> {
        let mut ends = [Moment::default(); 2];
        if let Some(source) = sources.get(keys[2]).filter(|source| *source.cell(row) != Cell::Empty) {
            let text = source.cell(row).text();
            let halves = value::split_window(&plain(&text)).map(|(from, to)| [from, to].map(Cell::from_text));
            let halves = halves.ok_or_else(|| source.point_to(no_span(&text)))?;
            ends = [moment(source, row, &halves[0])?, moment(source, row, &halves[1])?];
        }
        for (end, key) in ends.iter_mut().zip(keys) {
            let own = sources.get(key).map(|source| moment(source, row, source.cell(row))).transpose()?;
            *end = own.filter(|own| *own != Moment::default()).unwrap_or(*end);
        }
        let date = sources.get("date").map(|source| date(source, row)).transpose()?.flatten();
        ends[0].day = ends[0].day.or(date).or(ends[1].day.filter(|_| ends[0].minutes.is_some()));
        ends[1].day = ends[1].day.or(date).or(ends[0].day.filter(|_| ends[1].minutes.is_some()));
        Ok(Self(ends))
    }

    /// When a field with this window is to be finished.
    pub fn finish_by(&self, sources: &Sources, row: &Row) -> Result<Moment, Finding> {
        let Some(source) = sources.get("finishBy") else { return Ok(Moment::default()) };
        Ok(moment(source, row, source.cell(row))?.on(self.0[1].day.or(self.0[0].day)))
    }

    /// Every date in a table of fields.
    pub fn days(sources: &Sources) -> Vec<Day> {
        let days = |row| {
            let window = Self::read(sources, row, Self::FIELD).ok()?;
            Some([window.0[0].day, window.0[1].day, window.finish_by(sources, row).ok()?.day])
        };
        sources.layout.rows.iter().filter_map(days).flatten().flatten().collect()
    }

    /// Minutes from the start of the first day. A date with no time stands for the whole of that day.
    pub fn minutes(&self, first_day: Option<Day>) -> Result<[Option<Minutes>; 2], Finding> {
        let Some(first_day) = first_day else { return Ok(self.0.map(|end| end.minutes)) };
        let too_late = self.0[0].day.filter(|day| day.0 - first_day.0 >= limits::MAX_DAYS as i32);
        if let Some(day) = too_late.or(self.0[1].day.filter(|&day| day < first_day)) {
            return Err(Finding::new(
                "date",
                say!(
                    "{date} is not within the limit of {limit} days from the first day, {first}. Correct the date, or choose another first day.",
                    date = day,
                    limit = limits::MAX_DAYS,
                    first = first_day
                ),
            ));
        }
        Ok([self.0[0].since(Some(first_day), 0.0), self.0[1].since(Some(first_day), DAY_MIN)])
    }
}

fn date(source: &Source, row: &Row) -> Result<Option<Day>, Finding> {
    let text = source.cell(row).text();
    let day = match text.parse::<f64>() {
        Ok(serial) if DATE_SERIALS.contains(&serial) => Some(Day(Day::SERIAL_ZERO.0 + serial as i32)),
        Ok(digits) => Day::new(digits as i32 / 10_000, digits as i32 / 100 % 100, digits as i32 % 100),
        Err(_) if text.is_empty() => return Ok(None),
        Err(_) => dated(source, &text)?.map(|found| found.0),
    };
    day.map(Some).ok_or_else(|| source.point_to(no_date(&text)))
}

/// A plan has one clock and does not know its zone, so a zone can only be dropped.
pub fn zone_note(source: &Source, rows: &[Row]) -> Option<Finding> {
    let has_zone = |row: &&Row| matches!(dated(source, &source.cell(row).text()), Ok(Some((_, time))) if time.contains(ZONE_MARKS));
    let row = rows.iter().take_while(|_| source.role.holds == Holds::Time).find(has_zone)?;
    let text = say!("Times were read as written, without their time zone.");
    Some(source.point_to(Finding::new("time-zone", text).in_row(row.number)))
}

pub fn no_span(text: &str) -> Finding {
    Finding::new(
        "time",
        say!("“{text}” is not a span of time. Write it as 6:00-18:00.", text = excerpt(text)),
    )
}

pub fn no_date(text: &str) -> Finding {
    Finding::new("date", say!("“{text}” is not a date. Write it as 2026-06-01.", text = excerpt(text)))
}

/// The date that a text starts with, and the rest.
fn dated(source: &Source, text: &str) -> Result<Option<(Day, String)>, Finding> {
    match value::split_date(&plain(text), source.date_order) {
        None => Ok(None),
        Some(Ok((day, rest))) => Ok(Some((day, rest.to_string()))),
        Some(Err(DateFault::Invalid)) => Err(source.point_to(no_date(text))),
        Some(Err(DateFault::Ambiguous)) => Err(source.point_to(Finding::new(
            "ambiguous-date",
            say!(
                "In “{text}”, the day or the month could come first. Choose the order of dates.",
                text = excerpt(text)
            ),
        ))),
    }
}

pub fn moment(source: &Source, row: &Row, cell: &Cell) -> Result<Moment, Finding> {
    let written = match cell {
        Cell::Empty => return Ok(Moment::default()),
        Cell::Clock(minutes) => return Ok(Moment { day: None, minutes: Some(*minutes) }),
        Cell::Date(day, minutes) => return Ok(Moment { day: Some(*day), minutes: *minutes }),
        cell => cell.text(),
    };
    let text = plain(&written);
    let found = if let Some(numeral) = Numeral::parse(&text) {
        from_number(numeral.small(), source.unit_in(row))
    } else if let Some(minutes) = value::clock_time(&text) {
        Some(Moment { day: None, minutes: Some(minutes) })
    } else {
        dated(source, &written)?.and_then(|(day, rest)| {
            let clock = rest.split(ZONE_MARKS).next().unwrap_or_default();
            let minutes = value::clock_time(clock).or_else(|| value::span(&clock.replace('.', ":")));
            (rest.is_empty() || minutes.is_some()).then_some(Moment { day: Some(day), minutes })
        })
    };
    found.ok_or_else(|| {
        source.point_to(Finding::new(
            "time",
            say!(
                "“{text}” is not a time. Write it as 6:30, 6:30 PM or 2026-06-01 06:30.",
                text = excerpt(&written)
            ),
        ))
    })
}

fn from_number(number: f64, unit: Option<&Unit>) -> Option<Moment> {
    // A fraction of a day is often saved with only five digits.
    let of_days = |days: f64| (days * DAY_MIN * 6.0).round() / 6.0;
    let minutes = match unit {
        Some(unit) if unit.name == "d" && DATE_SERIALS.contains(&number) => {
            let minutes = Some(of_days(number.fract())).filter(|&minutes| minutes > 0.0);
            return Some(Moment { day: Some(Day(Day::SERIAL_ZERO.0 + number as i32)), minutes });
        }
        Some(unit) if unit.name == "d" => of_days(number),
        Some(unit) if unit.name == "hhmm" => {
            let digits = if number <= 24.0 { (number * 100.0).round() } else { number };
            (digits % 100.0 < 60.0).then_some((digits / 100.0).floor() * 60.0 + digits % 100.0)?
        }
        Some(unit) => unit.convert(number),
        None if number <= 24.0 => value::tidy(number * 60.0),
        None => number,
    };
    Some(Moment { day: None, minutes: Some(minutes) })
}
