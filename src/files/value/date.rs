//! Calendar dates. The parsers take [`plain`](super::plain) text.

use crate::files::DateOrder;
use std::fmt;
use time::{Date, Month};

const JULIAN_DAY_OF_1970: i32 = 2_440_588;
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// A date, as days from 1 January 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Day(pub i32);

#[derive(Debug, PartialEq)]
pub enum DateFault {
    /// Day and month could be either way round.
    Ambiguous,
    Invalid,
}

impl Day {
    /// The day that spreadsheets number 0.
    pub const SERIAL_ZERO: Self = Self(-25_569);

    pub fn new(year: i32, month: i32, day: i32) -> Option<Self> {
        let month = Month::try_from(u8::try_from(month).ok()?).ok()?;
        let date = Date::from_calendar_date(year, month, day.try_into().ok()?).ok()?;
        (year >= 1900).then(|| Self(date.to_julian_day() - JULIAN_DAY_OF_1970))
    }

    /// From `2026-06-01` and the like.
    pub fn parse(text: &str) -> Option<Self> {
        split_date(text, None)?.ok().filter(|parts| parts.1.is_empty()).map(|parts| parts.0)
    }
}

impl fmt::Display for Day {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match Date::from_julian_day(self.0.saturating_add(JULIAN_DAY_OF_1970)) {
            Ok(date) => write!(out, "{:04}-{:02}-{:02}", date.year(), u8::from(date.month()), date.day()),
            // As a spreadsheet shows a date past the year 9999.
            Err(_) => out.write_str("########"),
        }
    }
}

/// The three words that a date starts with, and the text after them.
fn words(text: &str) -> Option<([&str; 3], &str)> {
    let mut rest = text.trim();
    let mut words = [""; 3];
    for word in &mut words {
        rest = rest.trim_start_matches(['-', '/', '.', ',', ' ', '年', '月']);
        let is_number = rest.starts_with(|letter: char| letter.is_ascii_digit());
        let in_word = if is_number { char::is_ascii_digit } else { char::is_ascii_alphabetic };
        (*word, rest) = rest.split_at(rest.find(|letter| !in_word(&letter)).unwrap_or(rest.len()));
    }
    let is_part = |word: &&str| word.parse::<u16>().is_ok() || month_named(word).is_some();
    words.iter().all(is_part).then(|| (words, rest.trim_start_matches(['t', ' ', ',', '日', '号', '.'])))
}

fn month_named(word: &str) -> Option<i32> {
    MONTHS.iter().zip(1..).find(|month| word.starts_with(month.0)).map(|month| month.1)
}

/// The order of day and month that this date alone proves.
pub fn order_shown(text: &str) -> Option<DateOrder> {
    let fits = |order| matches!(split_date(text, Some(order)), Some(Ok(_)));
    match (fits(DateOrder::Dmy), fits(DateOrder::Mdy)) {
        (true, false) => Some(DateOrder::Dmy),
        (false, true) => Some(DateOrder::Mdy),
        _ => None,
    }
}

/// The date that a text starts with, and the time after it. None if it starts with no date.
pub fn split_date(text: &str, order: Option<DateOrder>) -> Option<Result<(Day, &str), DateFault>> {
    let (words, rest) = words(text)?;
    let [a, b, c] = words.map(|word| word.parse().ok().or_else(|| month_named(word)).unwrap_or(0));
    let year = if words[2].len() == 2 { 2000 + c } else { c };
    let (day_first, month_first) = (Day::new(year, b, a), Day::new(year, a, b));
    let date = match order {
        _ if a > 31 => Day::new(a, b, c),
        _ if month_named(words[0]).is_some() => month_first,
        _ if month_named(words[1]).is_some() => day_first,
        Some(DateOrder::Dmy) => day_first,
        Some(DateOrder::Mdy) => month_first,
        // Nobody writes the month first with dots.
        None if text.trim().trim_start_matches(words[0]).starts_with('.') => day_first,
        None if day_first.zip(month_first).is_some_and(|(a, b)| a != b) => {
            return Some(Err(DateFault::Ambiguous));
        }
        None => day_first.or(month_first),
    };
    Some(date.map(|date| (date, rest)).ok_or(DateFault::Invalid))
}
