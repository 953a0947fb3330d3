//! The best plan of a tiny problem with chains, by trying every assignment, order, refill and departure.

use super::brute_force::{left_out, with_refills};
use super::oracle::{Day, Visit, drive_together};
use fieldroute::model::Problem;

/// Departures are tried in steps of this. Where all of a problem's times are multiples of it, so are those of some
/// best plan, unless a break lets work end a moment after it.
pub const GRID_MIN: u32 = 30;

/// Every way to put whole fields on routes, or to leave them out.
fn arrangements(problem: &Problem) -> Vec<Vec<Day<'_>>> {
    let mut idle = Vec::new();
    for machine in &problem.machines {
        for unit in 1..=machine.units() {
            idle.extend((1..=problem.day_count()).map(|day| Day::idle(problem, machine, unit, day)));
        }
    }
    let mut all = vec![idle];
    for (index, field) in problem.fields.iter().enumerate().filter(|(_, field)| field.is_open()) {
        for days in all.clone() {
            for (route, day) in days.iter().enumerate() {
                for at in 0..=day.stops.len() {
                    let mut days = days.clone();
                    days[route].stops.insert(at, Visit::new(index, field.area_ha));
                    all.push(days);
                }
            }
        }
    }
    let refilled = all.into_iter().flat_map(|days| {
        days.iter().filter(|day| !day.stops.is_empty()).fold(vec![Vec::new()], |heads: Vec<Vec<Day>>, day| {
            let ways = with_refills(day.clone());
            heads
                .iter()
                .flat_map(|head| ways.iter().map(|way| [&head[..], std::slice::from_ref(way)].concat()))
                .collect()
        })
    });
    refilled.collect()
}

/// Each departure at which a route keeps its limits if it waits for no other, with its cost then. Waiting for
/// another can only add to that.
fn departures_alone(day: &Day) -> Vec<(f64, f64)> {
    let [opens, closes] = day.machine.shift_on(day.day).map(|time| time as u32);
    let grid = (opens..=closes).step_by(GRID_MIN as usize).map(f64::from);
    grid.filter_map(|departure| Some((departure, day.drive(departure).cost?))).collect()
}

/// The fewest unserved fields that may not be declined, and then the least cost. No unit stays out.
pub fn optimum(problem: &Problem) -> (usize, f64) {
    let mut all: Vec<_> = arrangements(problem)
        .into_iter()
        .map(|days| {
            let is_served = |field| days.iter().flat_map(|day| &day.stops).any(|visit| visit.field == field);
            (left_out(problem, is_served), days)
        })
        .collect();
    all.sort_by_key(|((unserved, _), _)| *unserved);
    let mut best = (usize::MAX, 0.0);
    for ((unserved, declined), mut days) in all {
        if unserved > best.0 {
            break;
        }
        let choices: Vec<_> = days.iter().map(departures_alone).collect();
        if choices.iter().any(Vec::is_empty) || drive_together(&mut days, &vec![0.0; choices.len()]).is_none()
        {
            continue;
        }
        for mut number in 0..choices.iter().map(Vec::len).product() {
            let choose = |choices: &Vec<(f64, f64)>| {
                let choice = choices[number % choices.len()];
                number /= choices.len();
                choice
            };
            let (departures, alone): (Vec<f64>, Vec<f64>) = choices.iter().map(choose).unzip();
            if (unserved, declined + alone.iter().sum::<f64>() + 1e-7) < best {
                let driven = drive_together(&mut days, &departures).unwrap();
                let cost: Option<f64> = driven.iter().map(|driven| driven.cost).sum();
                best = cost
                    .map(|cost| (unserved, declined + cost))
                    .filter(|&score| score < best)
                    .unwrap_or(best);
            }
        }
    }
    best
}
