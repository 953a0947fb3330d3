//! On which days the orders of a chain can be worked.

use super::visit::{StarterMachine, Visit};
use crate::{
    files::import::chain_days::links,
    model::{DAY_MIN, Minutes, Problem, limits},
};

/// Keeps each order from the days before its lag is over, and from those that its followers need.
pub fn narrow_days(problem: &Problem, machine: &StarterMachine, by_center: &mut [Vec<Visit>]) {
    let links = links(problem);
    if links.is_empty() {
        return;
    }
    let mut visits: Vec<Option<&mut Visit>> = problem.fields.iter().map(|_| None).collect();
    for visit in by_center.iter_mut().flatten() {
        let field = visit.field;
        visits[field] = Some(visit);
    }
    let opening = |visit: &Visit| problem.fields[visit.field].earliest.unwrap_or(0.0);
    let end_alone = |visit: &Visit| end_of(problem, machine, visit, opening(visit));
    let mut ends: Vec<_> = visits.iter().map(|visit| visit.as_deref().map_or(0.0, end_alone)).collect();
    for &(index, earlier, lag) in &links {
        let Some(visit) = &mut visits[index] else { continue };
        ends[index] = end_of(problem, machine, visit, opening(visit).max(ends[earlier] + lag));
        visit.first_day = visit.first_day.max(day_of(ends[earlier] + lag));
        visit.least_days = visit.least_days.max(day_of(ends[index]));
    }
    for &(index, earlier, _) in links.iter().rev() {
        let Some(later) = &mut visits[index] else { continue };
        // Not every chain can start first thing in the morning, so its last order gets a day to spare.
        let spare = u32::from(later.days_after == 0 && day_of(ends[index]) > day_of(ends[earlier]));
        later.least_days += spare;
        let days = later.days_after + spare + day_of(ends[index]).saturating_sub(day_of(ends[earlier]));
        visits[earlier].iter_mut().for_each(|visit| visit.days_after = visit.days_after.max(days));
    }
}

fn day_of(time: Minutes) -> u32 {
    ((time / DAY_MIN) as u32).min(limits::MAX_DAYS) + 1
}

/// When one machine would finish it, if it may start at `ready`.
fn end_of(problem: &Problem, machine: &StarterMachine, visit: &Visit, ready: Minutes) -> Minutes {
    let [opens, closes] = problem.hours_of(&problem.fields[visit.field]).unwrap_or([0.0, f64::MAX]);
    let mut work = visit.work;
    for day in (day_of(ready)..=limits::MAX_DAYS).filter(|&day| !problem.is_day_off(day)) {
        let midnight = DAY_MIN * f64::from(day - 1);
        let start = ready.max(midnight + opens.max(machine.shift[0] + visit.drive));
        let room = midnight + closes.min(machine.shift[1] - visit.drive) - start;
        if work <= room || !visit.is_possible {
            return start + work;
        }
        work -= if visit.is_whole { 0.0 } else { room.max(0.0) };
    }
    ready + work
}
