//! Moves a field's times to a later day.

use crate::model::{DAY_MIN, Field, Minutes};

/// Midnight belongs to the day that it ends.
fn day_ending_at(time: Minutes) -> u32 {
    ((time / DAY_MIN).ceil() as u32).max(1)
}

/// The first of a field's `latest` and `finishBy`.
pub(super) fn first_deadline(field: &Field) -> Option<Minutes> {
    field.latest.into_iter().chain(field.finish_by).reduce(f64::min)
}

/// The day of that deadline.
pub(super) fn closing_day(field: &Field) -> Option<u32> {
    first_deadline(field).map(day_ending_at)
}

/// Moves a window that closes before `day` to the same hours of that day. One that spans days only gets longer.
pub(super) fn postpone(field: &mut Field, day: u32) {
    let Some(closes_on) = closing_day(field).filter(|&closes_on| closes_on < day) else { return };
    let (midnight, shift) = (f64::from(closes_on - 1) * DAY_MIN, f64::from(day - closes_on) * DAY_MIN);
    // The other deadline moves too, unless it still leaves a further day.
    for time in [&mut field.latest, &mut field.finish_by].into_iter().flatten() {
        *time += if day_ending_at(*time) <= day { shift } else { 0.0 };
    }
    field.earliest =
        field.earliest.map(|earliest| if earliest < midnight { earliest } else { earliest + shift });
}
