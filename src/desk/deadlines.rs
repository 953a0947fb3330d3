//! Moves a field's times to a later day.

use crate::model::{DAY_MIN, Field, Minutes, Problem};

/// The time of day before which no machine works, so that a deadline before it is the day before's.
pub(super) fn day_begins(problem: &Problem) -> Minutes {
    let first = problem.machines.iter().map(|machine| machine.shift_on(1)[0]).reduce(f64::min);
    first.filter(|&opens| opens < DAY_MIN).unwrap_or(0.0)
}

/// The first of a field's `latest` and `finishBy`.
pub(super) fn first_deadline(field: &Field) -> Option<Minutes> {
    field.latest.into_iter().chain(field.finish_by).reduce(f64::min)
}

/// The calendar day of a time, counted from 1.
pub(super) fn day_at(time: Minutes) -> u32 {
    ((time / DAY_MIN) as u32).saturating_add(1)
}

/// The day of a deadline. A window of one night belongs to the day on which it opens.
fn day_of(field: &Field, deadline: Minutes, day_begins: Minutes) -> u32 {
    let opening = field.earliest.filter(|&earliest| deadline - earliest < DAY_MIN);
    opening.map(day_at).unwrap_or((((deadline - day_begins) / DAY_MIN).ceil() as u32).max(1))
}

/// The day of a field's first deadline.
pub(super) fn closing_day(field: &Field, day_begins: Minutes) -> Option<u32> {
    first_deadline(field).map(|deadline| day_of(field, deadline, day_begins))
}

/// Moves a window that closes before `day` to the same hours of that day. One that spans days only gets longer.
pub(super) fn postpone(field: &mut Field, day: u32, day_begins: Minutes) {
    let Some(closes_on) = closing_day(field, day_begins).filter(|&closes_on| closes_on < day) else { return };
    let (midnight, shift) = (f64::from(closes_on - 1) * DAY_MIN, f64::from(day - closes_on) * DAY_MIN);
    // The other deadline moves too, unless it still leaves a further day.
    let moved = |time: Minutes| if day_of(field, time, day_begins) <= day { time + shift } else { time };
    (field.latest, field.finish_by) = (field.latest.map(moved), field.finish_by.map(moved));
    field.earliest =
        field.earliest.map(|earliest| if earliest < midnight { earliest } else { earliest + shift });
}
