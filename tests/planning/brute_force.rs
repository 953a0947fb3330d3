//! The best plan of a tiny problem, by trying every order, piece, refill and night on every unit and day.

use super::oracle::{Day, Visit, refill_places, revenue};
use fieldroute::model::Problem;
use std::collections::BTreeMap;

/// Pieces are tried in steps of this share of their field.
pub const STEPS: u32 = 4;

/// The steps worked of each field.
type Worked = Vec<u32>;

/// Every sequence of distinct open fields, each with the steps that it works.
fn all_stops(problem: &Problem) -> Vec<Vec<(usize, u32)>> {
    let mut all: Vec<Vec<(usize, u32)>> = vec![Vec::new()];
    for at in 0.. {
        let Some(stops) = all.get(at).cloned() else { break };
        for (index, field) in problem.fields.iter().enumerate() {
            let least = field.min_piece_ha.or(problem.min_piece_ha).unwrap_or(f64::INFINITY);
            let is_piece = |steps: u32| {
                field.area_ha > 0.0
                    && field.area_ha * f64::from(steps.min(STEPS - steps)) / f64::from(STEPS) >= least
            };
            if field.is_open() && stops.iter().all(|stop| stop.0 != index) {
                let sizes = (1..=STEPS).filter(|&steps| steps == STEPS || is_piece(steps));
                all.extend(sizes.map(|steps| [stops.clone(), vec![(index, steps)]].concat()));
            }
        }
    }
    all
}

fn keep_least<K: Ord>(costs: &mut BTreeMap<K, f64>, key: K, cost: f64) {
    let known = costs.entry(key).or_insert(cost);
    *known = known.min(cost);
}

/// Of the open fields that are not served, how many may not be declined, and the revenue of the others.
pub fn left_out(problem: &Problem, is_served: impl Fn(usize) -> bool) -> (usize, f64) {
    let left_out = problem.fields.iter().enumerate().filter(|&(at, field)| field.is_open() && !is_served(at));
    let revenues: Vec<_> = left_out.map(|(_, field)| revenue(problem, field)).collect();
    (revenues.iter().filter(|revenue| revenue.is_none()).count(), revenues.iter().flatten().sum())
}

/// A route with every choice of a refill, or none, before each stop but the first.
pub fn with_refills(day: Day) -> Vec<Day> {
    let (mut places, count) = (refill_places(day.problem, day.machine), day.stops.len());
    places.dedup();
    let mut all = vec![day];
    for at in 1..count {
        for known in 0..all.len() {
            for &place in &places {
                let mut day = all[known].clone();
                day.stops[at].refill = Some(place);
                all.push(day);
            }
        }
    }
    all
}

/// The fewest unserved fields that may not be declined, and then the least cost. Routes are priced one by one, so
/// no order may follow another.
pub fn optimum(problem: &Problem) -> (usize, f64) {
    assert!(problem.fields.iter().all(|field| field.after.is_none()));
    let (all_stops, count) = (all_stops(problem), problem.fields.len());
    // By what is worked, and the field that the unit in hand is at.
    let mut best: BTreeMap<(Worked, Option<usize>), f64> = BTreeMap::from([((vec![0; count], None), 0.0)]);
    for (machine, unit) in
        problem.machines.iter().flat_map(|machine| (1..=machine.units()).map(move |unit| (machine, unit)))
    {
        for day in 1..=problem.day_count() {
            let mut routes = BTreeMap::new();
            let mut next = BTreeMap::new();
            for ((worked, from), &cost) in &best {
                let cost = cost + from.map_or(0.0, |_| machine.overnight_cost.unwrap());
                keep_least(&mut next, (worked.clone(), *from), cost);
                let routes = routes.entry(*from).or_insert_with(|| {
                    cheapest_routes(Day { from: *from, ..Day::idle(problem, machine, unit, day) }, &all_stops)
                });
                for ((more, to), price) in routes {
                    let sum: Worked = worked.iter().zip(more).map(|(one, other)| one + other).collect();
                    if sum.iter().all(|&steps| steps <= STEPS) {
                        keep_least(&mut next, (sum, *to), cost + *price);
                    }
                }
            }
            best = next;
        }
        best.retain(|(_, at), _| at.is_none());
    }
    let plans = best.into_iter().filter(|((worked, _), _)| worked.iter().all(|steps| steps % STEPS == 0));
    let scores = plans.map(|((worked, _), cost)| {
        let (unserved, declined) = left_out(problem, |field| worked[field] > 0);
        (unserved, cost + declined)
    });
    scores.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap()
}

/// By what a day works and where it ends, the least that it costs.
fn cheapest_routes(start: Day, all_stops: &[Vec<(usize, u32)>]) -> BTreeMap<(Worked, Option<usize>), f64> {
    let (fields, mut routes) = (&start.problem.fields, BTreeMap::new());
    let may_stay = start.machine.overnight_cost.is_some() && start.day < start.problem.day_count();
    for stops in all_stops.iter().filter(|stops| !stops.is_empty() || start.from.is_some()) {
        let mut worked = vec![0; fields.len()];
        stops.iter().for_each(|&(field, steps)| worked[field] = steps);
        let areas = stops.iter().map(|&(field, steps)| {
            Visit::new(field, fields[field].area_ha * f64::from(steps) / f64::from(STEPS))
        });
        for to in [None].into_iter().chain(stops.last().filter(|_| may_stay).map(|stop| Some(stop.0))) {
            let ways = with_refills(Day { stops: areas.clone().collect(), stays_out: to.is_some(), ..start });
            for (cost, _) in ways.iter().filter_map(Day::cheapest) {
                keep_least(&mut routes, (worked.clone(), to), cost);
            }
        }
    }
    routes
}
