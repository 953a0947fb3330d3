//! Times as people write and read them.

use super::{DAY_MIN, Minutes};

/// Reads `6:30` or `06:30:15`. Hours past 24 fall on later days.
pub fn parse(text: &str) -> Option<Minutes> {
    let number =
        |part: &str| part.bytes().all(|byte| byte.is_ascii_digit()).then(|| part.parse::<u32>().ok())?;
    let sixtieths = |part: &str| number(part).filter(|&value| part.len() == 2 && value < 60);
    let mut parts = text.trim().split(':');
    let (hours, minutes) = (number(parts.next()?)?, sixtieths(parts.next()?)?);
    let seconds = parts.next().map_or(Some(0), sixtieths)?;
    let time = f64::from(hours) * 60.0 + f64::from(minutes) + f64::from(seconds) / 60.0;
    parts.next().is_none().then_some(time)
}

/// Writes `06:30`, or `06:30 (+2)` two days after the first.
pub fn show(time: Minutes) -> String {
    let (minutes, day_min) = (time.round() as u64, DAY_MIN as u64);
    let clock = format!("{:02}:{:02}", minutes % day_min / 60, minutes % 60);
    if minutes < day_min { clock } else { format!("{clock} (+{})", minutes / day_min) }
}

/// Minutes from 00:00 of the first day, or a clock time such as "06:30".
#[cfg(feature = "schema")]
#[derive(schemars::JsonSchema)]
#[serde(untagged)]
pub enum WrittenTime {
    /// Minutes.
    Minutes(#[schemars(range(min = 0))] f64),
    /// A clock time.
    Clock(#[schemars(regex(pattern = r"^\d+:[0-5]\d(:[0-5]\d)?$"))] String),
}
