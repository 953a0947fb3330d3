//! Clock times and durations. The parsers take [`plain`](super::plain) text.

use super::{Numeral, decimals, number::with_digits, tidy};
use crate::model::{DAY_MIN, Minutes};

const NOON: Minutes = DAY_MIN / 2.0;

/// Each word before those that it starts with.
const BEFORE_NOON: [&str; 10] = ["am", "a.m.", "a. m.", "a.m", "早上", "凌晨", "早晨", "清晨", "早", "утра"];
const FORENOON: [&str; 1] = ["上午"];
const AFTER_NOON: [&str; 6] = ["pm", "p.m.", "p. m.", "p.m", "下午", "傍晚"];
/// These run on past midnight.
const AT_NIGHT: [&str; 9] = ["晚上", "晚间", "晚", "夜里", "夜间", "深夜", "半夜", "午夜", "вечера"];

const NEXT_DAY: [&str; 6] = ["次日", "翌日", "第2天", "(+1)", "+1", "next day"];

/// A spreadsheet's fraction of a day, to the millisecond that it keeps.
pub fn minutes_of_days(days: f64) -> Minutes {
    decimals(days * DAY_MIN * 60.0, 3) / 60.0
}

/// Hours and minutes with their marks: `1:30`, `1:30:15`, `1h30`, `1 h 30 min`, `90 min`, `1小时30分`, `6点半`.
pub fn span(text: &str) -> Option<Minutes> {
    const MARKS: [&str; 3] = [
        "h hr hrs hour hours std heure heures hora horas ч час часа часов 时 点 小时 点钟",
        "m min mins minute minutes мин 分 分钟",
        "s sec seconds 秒",
    ];
    let text = text.to_lowercase().replace("半小时", "30分").replace('半', "30");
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

/// A time of day with its marks: all that [`span`] takes, `6:30 PM`, `6pm`, `6.30 Uhr`, `下午6:30`, `次日2点`.
pub fn clock_time(text: &str) -> Option<Minutes> {
    let text = with_digits(text.trim());
    let text = text.as_str();
    let next_day =
        NEXT_DAY.iter().find_map(|word| text.strip_prefix(word).or_else(|| text.strip_suffix(word)));
    if let Some(rest) = next_day {
        return clock_of_day(rest.trim()).map(|minutes| minutes % DAY_MIN + DAY_MIN);
    }
    clock_of_day(text)
}

fn clock_of_day(text: &str) -> Option<Minutes> {
    let without = |words: &[&str]| {
        let rest =
            words.iter().find_map(|word| text.strip_suffix(word).or_else(|| text.strip_prefix(word)))?.trim();
        span(rest).or_else(|| span(&rest.replace('.', ":"))).or_else(|| span(&format!("{rest}h")))
    };
    if let Some(minutes) = without(&BEFORE_NOON) {
        (minutes < 780.0).then_some(minutes % NOON)
    } else if let Some(minutes) = without(&FORENOON) {
        // People mean noon by 上午12点. Programs, which add the seconds, mean midnight.
        (minutes < 780.0).then_some(if text.matches(':').count() == 2 { minutes % NOON } else { minutes })
    } else if let Some(minutes) = without(&AFTER_NOON) {
        (minutes < DAY_MIN).then_some(minutes % NOON + NOON)
    } else if let Some(minutes) = without(&AT_NIGHT) {
        let is_past_midnight = minutes < 300.0 || (NOON..780.0).contains(&minutes) || minutes == DAY_MIN;
        (minutes <= DAY_MIN).then_some(minutes % NOON + if is_past_midnight { DAY_MIN } else { NOON })
    } else if let Some(minutes) = without(&["中午"]) {
        Some(if minutes < 180.0 { minutes + NOON } else { minutes })
    } else if ["noon", "12 noon", "中午"].contains(&text) {
        Some(NOON)
    } else if ["midnight", "12 midnight", "午夜"].contains(&text) {
        Some(DAY_MIN)
    } else {
        span(text).or_else(|| without(&["uhr", "h"]))
    }
}

/// Whether a time's own mark puts it after noon. None if it has no such mark.
fn is_after_noon(text: &str) -> Option<bool> {
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    let is_after = has(&AFTER_NOON) || has(&AT_NIGHT) || has(&["中午"]);
    (is_after || has(&BEFORE_NOON) || has(&FORENOON)).then_some(is_after)
}

/// The clock times of two ends that were written together, where one mark serves both: `2:00-6:00 pm`, `下午1点-2点`.
pub fn with_shared_mark(ends: &[String; 2], [from, to]: [Minutes; 2]) -> [Minutes; 2] {
    match ends.each_ref().map(|end| is_after_noon(end)) {
        // A mark before its time, as in Chinese, says nothing of an earlier one.
        [None, Some(_)] if !ends[1].starts_with(|letter: char| letter.is_ascii_digit()) => [from, to],
        // The morning of `9-12 am`.
        [None, Some(false)] if to == 0.0 && from < NOON => [from, NOON],
        [None, Some(true)] if from + NOON < to && from >= 60.0 => [from + NOON, to],
        [Some(true), None] if to <= NOON && from < to + NOON => [from, to + NOON],
        // A night that is named by its start.
        [Some(true), None] if to < NOON => [from, to + DAY_MIN],
        // 上午8点-2点
        [Some(false), None] if to < from && from < NOON && to > 0.0 => [from, to + NOON],
        _ => [from, to],
    }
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
pub fn written_ends(text: &str) -> Option<[&str; 2]> {
    split_window(text).or_else(|| text.split_once("; ")).map(<[_; 2]>::from)
}

/// The same, but a bare hour beside a clock time, as in `2-6 pm`, is written out.
pub fn span_ends(text: &str) -> Option<[String; 2]> {
    let [from, to] = written_ends(text)?;
    let beside_clock = |end: &str, other: &str| {
        let is_bare =
            Numeral::parse(end).is_some() && Numeral::parse(other).is_none() && !other.contains("min");
        is_bare.then(|| clock_time(other))??;
        let minutes = clock_time(&format!("{end} uhr")).filter(|&minutes| minutes <= DAY_MIN)?;
        Some(format!("{}:{:02}", (minutes / 60.0).floor(), (minutes % 60.0).round()))
    };
    Some([(from, to), (to, from)].map(|(end, other)| beside_clock(end, other).unwrap_or(end.trim().into())))
}

/// The two ends of `6:00-18:00`, `6 to 18` or `6点至18点`.
fn split_window(text: &str) -> Option<(&str, &str)> {
    const FROM: [&str; 7] = ["from ", "von ", "de ", "das ", "с ", "从", "自"];
    const TO: [&str; 12] =
        [" - ", " to ", " bis ", " à ", " a ", " às ", " до ", " по ", "~", "至", "到", ".."];
    let text = FROM.iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    TO.iter().find_map(|word| text.split_once(word)).or_else(|| {
        // Dates have two hyphens of their own.
        let hyphens: Vec<_> = text.match_indices('-').collect();
        let at = match hyphens.len() {
            0 | 2 => return None,
            5 => hyphens[2].0,
            count => hyphens[count - 1].0,
        };
        Some((&text[..at], &text[at + 1..]))
    })
}
