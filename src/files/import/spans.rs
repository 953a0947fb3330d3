//! Spans of time in one cell: workable hours, breaks and outages.

use super::{cells::Source, times};
use crate::files::{
    Finding,
    columns::roles::IN_PLACE,
    finding::excerpt,
    table::{Cell, Row},
    value::{self, Day, Numeral, plain, span_ends, split_spans},
};
use crate::model::{DAY_MIN, ListedOutage, Minutes};
use crate::say;

const NOON: Minutes = DAY_MIN / 2.0;

/// Whether a cell has a span of clock times. `2-3` could as well be an estimate of hours.
pub fn has_clock_span(text: &str) -> bool {
    let is_clock = |end: &&str| {
        Numeral::parse(end).is_none() && end.contains([':', 'a', 'p', '点', 'u'])
            || end.trim().split_once('h').is_some_and(|(_, minutes)| minutes.parse::<u8>().is_ok())
    };
    split_spans(&plain(text))
        .into_iter()
        .filter_map(span_ends)
        .any(|ends| ends.iter().any(|end| is_clock(end) && value::clock_time(end).is_some()))
}

/// The one span of a cell such as `10:00-21:30`.
pub fn hours(source: &Source, row: &Row) -> Result<[Minutes; 2], Finding> {
    let written = source.cell(row).text();
    let text = plain(&written);
    if ["all day", "全天"].contains(&text.as_str()) {
        return Ok([0.0, DAY_MIN]);
    }
    match split_spans(&text)[..] {
        [only] => clock_span(source, row, only),
        _ => Err(source.point_to(times::no_span(&written))),
    }
}

/// Every span of a cell such as `9:00-9:15; 13:00-13:30`.
pub fn breaks(source: &Source, row: &Row) -> Result<Vec<[Minutes; 2]>, Finding> {
    split_spans(&plain(&source.cell(row).text()))
        .into_iter()
        .map(|span| clock_span(source, row, span))
        .collect()
}

fn clock_span(source: &Source, row: &Row, text: &str) -> Result<[Minutes; 2], Finding> {
    let no_span = || source.point_to(times::no_span(text));
    let ends = span_ends(text).ok_or_else(no_span)?;
    let clock = |end: &str| {
        let moment = times::moment(source, row, &Cell::from_text(end))?;
        moment.minutes.filter(|_| moment.day.is_none()).ok_or_else(no_span)
    };
    let (from, to) = (clock(ends[0])?, clock(ends[1])?);
    // One mark serves both ends of `1-2 pm` and of `下午1点-2点`.
    Ok(match ends.map(value::is_after_noon) {
        [None, Some(true)] if from + NOON < to && from >= 60.0 => [from + NOON, to],
        [Some(true), None] if to < NOON && from < to + NOON => [from, to + NOON],
        _ if to == 0.0 && from > 0.0 => [from, DAY_MIN],
        _ => [from, to],
    })
}

/// Every outage of a cell such as `#2 11:00-15:00 in place; 2026-06-03 9:00-`.
pub fn outages(source: &Source, row: &Row, first_day: Option<Day>) -> Result<Vec<ListedOutage>, Finding> {
    let text = plain(&source.cell(row).text());
    let entries = text.split([';', '\n']).map(str::trim).filter(|entry| !entry.is_empty());
    entries.map(|entry| outage(source, row, entry, first_day)).collect()
}

fn outage(source: &Source, row: &Row, entry: &str, first_day: Option<Day>) -> Result<ListedOutage, Finding> {
    let wrong = || {
        let text = say!(
            "“{text}” is not an outage. Write it as 11:00-15:00, or as #2 11:00-15:00 in place. A date needs a first day.",
            text = excerpt(entry)
        );
        source.point_to(Finding::new("time", text))
    };
    let without_mark = IN_PLACE.iter().find_map(|mark| entry.strip_suffix(mark));
    let span = without_mark.unwrap_or(entry).trim();
    let (unit, span) = match span.strip_prefix('#').and_then(|rest| rest.split_once(' ')) {
        Some((unit, span)) => (Some(unit.parse().map_err(|_| wrong())?), span),
        None => (None, span),
    };
    let ends = span.strip_suffix('-').map(|from| [from, ""]).or_else(|| span_ends(span)).ok_or_else(wrong)?;
    let [from, to] = ends.map(|end| times::moment(source, row, &Cell::from_text(end)));
    let (from, to) = (from?, to?);
    if first_day.is_none() && from.day.or(to.day).is_some() {
        return Err(wrong());
    }
    let to = to.on(from.day).since(first_day, DAY_MIN);
    Ok(ListedOutage {
        unit,
        from: from.since(first_day, 0.0).ok_or_else(wrong)?,
        to,
        in_place: without_mark.is_some(),
    })
}
