//! Clock times and durations. The parsers take [`plain`](super::plain) text.

use super::{Numeral, decimals, tidy};
use crate::model::{DAY_MIN, Minutes};

const BEFORE_NOON: [&str; 8] = ["am", "a.m.", "a. m.", "a.m", "上午", "早上", "凌晨", "早晨"];
const AFTER_NOON: [&str; 7] = ["pm", "p.m.", "p. m.", "p.m", "下午", "晚上", "傍晚"];

/// A spreadsheet's fraction of a day, to the millisecond that it keeps.
pub fn minutes_of_days(days: f64) -> Minutes {
    decimals(days * DAY_MIN * 60.0, 3) / 60.0
}

/// Hours and minutes with their marks: `1:30`, `1:30:15`, `1h30`, `1 h 30 min`, `90 min`, `1小时30分`, `6点半`.
pub fn span(text: &str) -> Option<Minutes> {
    const MARKS: [&str; 3] =
        ["h hr hrs hour hours std 时 点 小时 点钟", "m min mins minute minutes 分 分钟", "s sec seconds 秒"];
    let text = text.to_lowercase().replace('半', "30");
    let is_digit = |letter: char| letter.is_ascii_digit() || letter == '.' || letter == ',';
    let (mut rest, mut minutes, mut next) = (text.trim(), 0.0, 0);
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(|letter| !is_digit(letter)).unwrap_or(rest.len()));
        let (mark, after) = after.split_at(after.find(is_digit).unwrap_or(after.len()));
        let place = match mark.trim() {
            "" if next > 0 && after.is_empty() => next,
            ":" if !after.is_empty() => next,
            mark => MARKS.iter().position(|marks| marks.split(' ').any(|known| known == mark))?,
        };
        let number = Numeral::parse(digits)?.small();
        if place < next || (next > 0 && number >= 60.0) {
            return None;
        }
        let part = number * [60.0, 1.0, 1.0 / 60.0].get(place)?;
        minutes += if place == 1 { part } else { tidy(part) };
        (rest, next) = (after, place + 1);
    }
    (next > 0).then_some(minutes)
}

/// A time of day with its marks: all that [`span`] takes, `6:30 PM`, `6pm`, `6.30 Uhr`, `下午6:30`.
pub fn clock_time(text: &str) -> Option<Minutes> {
    let text = text.trim();
    let without = |words: &[&str]| {
        let rest =
            words.iter().find_map(|word| text.strip_suffix(word).or_else(|| text.strip_prefix(word)))?.trim();
        span(rest).or_else(|| span(&rest.replace('.', ":"))).or_else(|| span(&format!("{rest}h")))
    };
    if let Some(minutes) = without(&BEFORE_NOON) {
        (minutes < 780.0).then_some(minutes % 720.0)
    } else if let Some(minutes) = without(&AFTER_NOON) {
        (minutes < DAY_MIN).then_some(minutes % 720.0 + 720.0)
    } else if let Some(minutes) = without(&["中午"]) {
        Some(if minutes < 180.0 { minutes + 720.0 } else { minutes })
    } else if text == "noon" {
        Some(720.0)
    } else {
        span(text).or_else(|| without(&["uhr", "h"]))
    }
}

/// Whether a time's own mark puts it after noon. None if it has no such mark.
pub fn is_after_noon(text: &str) -> Option<bool> {
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    (has(&AFTER_NOON) || has(&BEFORE_NOON)).then(|| has(&AFTER_NOON))
}

/// Each span of a list such as `9:00-9:15, 13:00-13:30`.
pub fn split_spans(text: &str) -> Vec<&str> {
    let is_span =
        |text: &str| split_window(text).is_some_and(|(from, to)| !from.is_empty() && !to.is_empty());
    let mut spans = vec![text];
    // A comma may also be a decimal mark, and a space may stand before `pm`.
    for mark in ["\n", ";", "|", "、", "&", " and ", "和", ",", "/", " "] {
        let split = |whole| {
            let parts: Vec<_> =
                str::split(whole, mark).map(str::trim).filter(|part| !part.is_empty()).collect();
            if parts.iter().all(|part| is_span(part)) { parts } else { vec![whole] }
        };
        spans = spans.into_iter().flat_map(split).collect();
    }
    spans
}

/// As [`split_window`], and also the `10:00; 21:30` that a map file's list of two times becomes.
pub fn span_ends(text: &str) -> Option<[&str; 2]> {
    split_window(text).or_else(|| text.split_once("; ")).map(<[_; 2]>::from)
}

/// The two ends of `6:00-18:00`, `6 to 18` or `6点至18点`.
pub fn split_window(text: &str) -> Option<(&str, &str)> {
    let word = [" - ", " to ", " bis ", "~", "至", "到", ".."].iter().find_map(|word| text.split_once(word));
    // Dates have two hyphens of their own.
    word.or_else(|| text.rsplit_once('-').filter(|ends| ends.0.matches('-').count() != 1))
}
