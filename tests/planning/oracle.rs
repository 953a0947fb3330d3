//! The cost model written a second time, plainly, with no code in common with the product.

use fieldroute::model::{Coordinates, Machine, Problem};
use fieldroute::plan::Plan;
use std::collections::HashSet;

const SLACK: f64 = 1e-5;

fn km(problem: &Problem, from: usize, to: usize) -> f64 {
    if let Some(table) = &problem.distances_km {
        return table[from][to];
    }
    let at = |place: usize| match problem.centers.get(place) {
        Some(center) => center.location,
        None => problem.fields[place - problem.centers.len()].location,
    };
    let ([x1, y1], [x2, y2]) = (at(from), at(to));
    let straight = if problem.coordinates == Some(Coordinates::Wgs84) {
        let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let haversine = half(y2 - y1) + y1.to_radians().cos() * y2.to_radians().cos() * half(x2 - x1);
        2.0 * 6371.0088 * haversine.sqrt().asin()
    } else {
        (x2 - x1).hypot(y2 - y1)
    };
    straight * problem.detour_factor.unwrap_or(1.0)
}

pub struct Driven {
    /// `None` if a limit is broken.
    pub cost: Option<f64>,
    pub arrivals: Vec<f64>,
    back: f64,
    /// The departures at which the cost can bend or a limit can bind.
    corners: Vec<f64>,
}

pub fn drive(problem: &Problem, machine: &Machine, day: u32, fields: &[usize], departure: f64) -> Driven {
    let costs = problem.costs.clone().unwrap_or_default();
    let [opens, closes] =
        machine.shift.unwrap_or([0.0, 1440.0]).map(|time| time + 1440.0 * f64::from(day - 1));
    let home = problem.centers.iter().position(|center| center.id == machine.center).unwrap();
    let (mut here, mut time, mut busy, mut distance, mut area) = (home, departure, 0.0, 0.0, 0.0);
    let (mut cost, mut is_allowed) = (machine.start_cost.unwrap_or(0.0), departure >= opens - SLACK);
    let (mut arrivals, mut corners) = (Vec::new(), vec![opens]);
    for next in fields.iter().map(Some).chain([None]) {
        let place = next.map_or(home, |field| field + problem.centers.len());
        let leg = km(problem, here, place);
        (here, distance) = (place, distance + leg);
        time += leg / machine.speed_kmh * 60.0;
        busy += leg / machine.speed_kmh * 60.0;
        let Some(field) = next.map(|&field| &problem.fields[field]) else { break };
        let (earliest, latest) = (field.earliest.unwrap_or(0.0), field.latest.unwrap_or(1e15));
        let deadline = latest + field.max_late_min.or(problem.max_late_min).unwrap_or(1e15);
        is_allowed &= time <= deadline + SLACK && field.pinned_to.as_ref().is_none_or(|id| *id == machine.id);
        if let (Some(operation), Some(operations)) = (&field.operation, &machine.operations) {
            is_allowed &= operations.contains(operation);
        }
        cost += costs.waiting_per_min.unwrap_or(2.0) * (earliest - time).max(0.0);
        cost += costs.late_per_min.unwrap_or(30.0) * (time - latest).max(0.0);
        arrivals.push(time);
        corners.extend([earliest - busy, latest - busy, deadline - busy]);
        let work =
            field.duration_min.unwrap_or_else(|| field.area_ha / machine.work_rate_ha_per_h.unwrap() * 60.0);
        (time, busy, area) = (time.max(earliest) + work, busy + work, area + field.area_ha);
    }
    corners.push(closes - busy);
    let limits = [
        (time, Some(closes)),
        (area, machine.capacity_ha),
        (distance, machine.max_km),
        (time - departure, machine.max_duration_min),
    ];
    is_allowed &= limits.iter().all(|(value, limit)| limit.is_none_or(|limit| *value <= limit + SLACK));
    cost += distance * machine.cost_per_km.or(costs.per_km).unwrap_or(3.0);
    Driven { cost: is_allowed.then_some(cost), arrivals, back: time, corners }
}

/// The cheapest cost and the earliest departure that has it.
pub fn cheapest(problem: &Problem, machine: &Machine, day: u32, fields: &[usize]) -> Option<(f64, f64)> {
    let first = drive(problem, machine, day, fields, machine.shift_on(day)[0]);
    let mut departures = first.corners;
    departures.extend(machine.max_duration_min.map(|longest| first.back - longest));
    departures.sort_by(f64::total_cmp);
    let priced =
        departures.into_iter().filter_map(|at| Some((drive(problem, machine, day, fields, at).cost?, at)));
    priced.reduce(|best, next| if next.0 < best.0 - 1e-7 { next } else { best })
}

/// The fewest unserved fields and then the least cost, by trying every order on every unit and day.
pub fn optimum(problem: &Problem) -> (usize, f64) {
    let count = problem.fields.len();
    let mut orders = vec![vec![]];
    for at in 0.. {
        let Some(order) = orders.get(at).cloned() else { break };
        orders.extend(
            (0..count)
                .filter(|field| !order.contains(field))
                .map(|field| [order.clone(), vec![field]].concat()),
        );
    }
    let mut best = vec![f64::INFINITY; 1 << count];
    best[0] = 0.0;
    for (machine, day) in
        problem.machines.iter().flat_map(|machine| (1..=problem.day_count()).map(move |day| (machine, day)))
    {
        let mut route = vec![f64::INFINITY; 1 << count];
        for order in &orders[1..] {
            let set: usize = order.iter().map(|field| 1 << field).sum();
            route[set] = route[set]
                .min(cheapest(problem, machine, day, order).map_or(f64::INFINITY, |(cost, _)| cost));
        }
        for _ in 0..machine.units() {
            let with_route = |set: usize| {
                (1..=set)
                    .filter(|part| part & set == *part)
                    .map(|part| route[part] + best[set ^ part])
                    .fold(best[set], f64::min)
            };
            best = (0..1 << count).map(with_route).collect();
        }
    }
    let plans = best.into_iter().enumerate().filter(|(_, cost)| cost.is_finite());
    plans
        .map(|(set, cost)| (count - set.count_ones() as usize, cost))
        .min_by(|a, b| a.partial_cmp(b).unwrap())
        .unwrap()
}

pub fn indices(problem: &Problem, route: &fieldroute::plan::Route) -> Vec<usize> {
    route
        .stops
        .iter()
        .map(|stop| problem.fields.iter().position(|field| field.id == stop.field).unwrap())
        .collect()
}

/// Panics unless the plan keeps every hard limit, lists each open field once, and reports true figures.
#[track_caller]
pub fn assert_sound(problem: &Problem, plan: &Plan) {
    let (mut total, mut units, mut seen) = (0.0, HashSet::new(), HashSet::new());
    for route in &plan.routes {
        let machine = problem.machines.iter().find(|machine| machine.id == route.machine).unwrap();
        assert!(
            (1..=machine.units()).contains(&route.unit) && (1..=problem.day_count()).contains(&route.day)
        );
        assert!(
            units.insert((&route.machine, route.unit, route.day)) && !route.stops.is_empty(),
            "{route:?}"
        );
        let driven = drive(problem, machine, route.day, &indices(problem, route), route.departure);
        total += driven.cost.unwrap_or_else(|| panic!("a limit is broken by {route:?}"));
        for (stop, arrival) in route.stops.iter().zip(driven.arrivals) {
            assert!((stop.arrival - arrival).abs() < 1e-6 && seen.insert(&stop.field), "{stop:?}");
        }
    }
    assert!(plan.unserved.iter().all(|entry| seen.insert(&entry.field)));
    assert!(problem.fields.iter().all(|field| seen.contains(&field.id) || !field.is_open()));
    assert!((plan.cost.total - total).abs() < 1e-6 * total.max(1.0), "{} for {total}", plan.cost.total);
    let parts = plan.cost.start + plan.cost.driving + plan.cost.waiting + plan.cost.late;
    assert!((parts - total).abs() < 1e-6 * total.max(1.0));
}
