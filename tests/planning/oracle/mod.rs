//! The cost model written a second time, plainly, with no code in common with the product.

mod chains;
mod day;
mod departure;
mod places;
mod tanks;

pub use chains::{Chains, drive_together};
pub use day::{Day, Visit};
use fieldroute::model::{Field, Problem, Status};
use fieldroute::plan::{Plan, Reason, Route, Stop};
use std::collections::{HashMap, HashSet};
pub use tanks::refill_places;

const SLACK: f64 = 1e-5;

fn is_same_time(one: f64, other: f64) -> bool {
    (one - other).abs() < 1e-6 + 1e-12 * other
}

/// The end of the first drive towards a stop.
fn next_arrival(stop: &Stop) -> f64 {
    stop.refill.as_ref().map_or(stop.arrival, |refill| refill.arrival)
}

/// The cost of declining a field, if it may be.
pub fn revenue(problem: &Problem, field: &Field) -> Option<f64> {
    let per_ha = problem.costs.as_ref().and_then(|costs| costs.revenue_per_ha);
    if field.required == Some(true) {
        None
    } else {
        field.revenue.or(per_ha.map(|price| price * field.area_ha))
    }
}

fn index(problem: &Problem, id: &str) -> usize {
    problem.fields.iter().position(|field| field.id == id).unwrap()
}

pub fn indices(problem: &Problem, route: &Route) -> Vec<usize> {
    route.stops.iter().map(|stop| index(problem, &stop.field)).collect()
}

/// Panics unless what is to come keeps every hard limit, and the plan serves each open field wholly or lists it once, and reports true
/// figures.
#[track_caller]
pub fn assert_sound(problem: &Problem, plan: &Plan) {
    let (mut total, mut units, mut out_at) = (0.0, HashSet::new(), HashMap::new());
    // For each field, the area of each stop, whether it stands, and whether it has happened.
    let mut pieces = vec![Vec::new(); problem.fields.len()];
    let now = plan.now.unwrap_or(-1.0);
    let mut routes: Vec<&Route> = plan.routes.iter().collect();
    routes.sort_by_key(|route| route.day);
    let chains = Chains::of(problem, plan);
    for route in routes {
        let day = Day { given: Some((route, now)), ..chains.day(route) };
        assert!(
            (1..=day.machine.units()).contains(&route.unit) && (1..=problem.day_count()).contains(&route.day)
        );
        assert!(units.insert((&route.machine, route.unit, route.day)), "{route:?}");
        let night: Option<(usize, u32)> = out_at.remove(&(&route.machine, route.unit));
        assert_eq!(day.from, night.map(|(field, _)| field), "{route:?}");
        assert!(!route.stops.is_empty() || (night.is_some() && !route.stays_out), "{route:?}");
        if route.stays_out {
            out_at.insert((&route.machine, route.unit), (day.stops.last().unwrap().field, route.day));
        }
        let driven = day.drive(route.departure);
        let nights = night
            .map_or(0.0, |(_, since)| day.machine.overnight_cost.unwrap() * f64::from(route.day - since));
        let cost = nights + driven.cost.unwrap_or_else(|| panic!("a limit is broken by {route:?}"));
        let is_near = |one: f64, other: f64| (one - other).abs() < 1e-6 * other.abs().max(1.0);
        assert!(is_near(route.cost, cost) && is_near(route.back, driven.back), "{route:?}");
        total += cost;
        tanks::assert_sound(&day, route, &driven);
        for (at, stop) in route.stops.iter().enumerate() {
            let (times, Visit { field: index, area_ha: area, .. }, (is_past, out_since)) =
                (driven.times[at], day.stops[at], driven.pasts[at]);
            let reported = [stop.arrival, stop.start, stop.end];
            assert!(reported.iter().zip(times).all(|(&one, other)| is_same_time(one, other)), "{stop:?}");
            chains.assert_stop(index, stop, is_past);
            let status = problem.fields[index].status;
            assert!(status != Some(Status::Cancelled) || is_past, "{stop:?}");
            if status != Some(Status::Done) && !stop.recorded {
                let outages = day.outages(false);
                assert!(
                    outages.iter().all(|&[from, to]| to <= out_since + SLACK || stop.end <= from + SLACK),
                    "{route:?}"
                );
                assert!(!problem.is_day_off(route.day) || stop.end <= now + SLACK, "{stop:?}");
            }
            pieces[index].push((area, is_past || status == Some(Status::UnderWay), is_past));
        }
    }
    assert!(out_at.is_empty(), "never home: {out_at:?}");

    let mut declined = 0.0;
    for (index, (field, pieces)) in problem.fields.iter().zip(pieces).enumerate() {
        let entries: Vec<_> = plan.unserved.iter().filter(|entry| entry.field == field.id).collect();
        let missing = field.area_ha - pieces.iter().map(|piece| piece.0).sum::<f64>();
        let is_served = !pieces.is_empty()
            && missing.abs()
                < if pieces.iter().any(|piece| piece.2) { 2e-3 } else { SLACK * field.area_ha.max(1.0) };
        assert!(missing > -2e-3, "{} is done twice: {pieces:?}", field.id);
        assert_eq!(entries.len(), usize::from(field.is_open() && !is_served), "{}: {pieces:?}", field.id);
        // Only what has happened may leave a field part done.
        assert!(
            is_served || !field.is_open() || pieces.iter().all(|piece| piece.1),
            "{}: {pieces:?}",
            field.id
        );
        let least = field.min_piece_ha.or(problem.min_piece_ha).unwrap_or(f64::INFINITY);
        // What the past has left is a whole, however small.
        let ahead: Vec<f64> = pieces.iter().filter(|piece| !piece.2).map(|piece| piece.0).collect();
        assert!(
            (is_served && ahead.len() == 1) || ahead.iter().all(|&area| area >= least - SLACK),
            "{pieces:?}"
        );
        if let Some(entry) = entries.first() {
            let revenue = revenue(problem, field).filter(|_| pieces.is_empty());
            assert_eq!(
                (entry.reason == Reason::Declined, entry.revenue),
                (revenue.is_some(), revenue),
                "{entry:?}"
            );
            chains.assert_reason(index, entry);
            declined += revenue.unwrap_or(0.0);
        }
    }
    total += declined;
    let cost = plan.cost;
    let season: f64 = [cost.hours, cost.delay, cost.nights, cost.declined].into_iter().flatten().sum();
    let parts = cost.start + cost.driving + cost.waiting + cost.late + season;
    for (reported, true_cost) in
        [(cost.total, total), (parts, total), (cost.declined.unwrap_or(0.0), declined)]
    {
        assert!((reported - true_cost).abs() < 1e-6 * total.max(1.0), "{reported} for {true_cost}");
    }
}

/// How many stops the machine had set out for before `now`.
pub fn begun(route: &Route, now: f64) -> usize {
    let free = [route.departure].into_iter().chain(route.stops.iter().map(|stop| stop.end));
    let has_set_out = |&(stop, free): &(&Stop, f64)| {
        let stay = route.pauses.iter().find(|pause| pause[0] <= free + 1e-9 && free < pause[1]);
        let at_center = stop.refill.as_ref().filter(|refill| refill.stay);
        let leaves = at_center.map(|refill| refill.end).or(stay.map(|stay| stay[1].min(next_arrival(stop))));
        stop.recorded || leaves.unwrap_or(free) < now
    };
    route.stops.iter().zip(free).take_while(has_set_out).count()
}
