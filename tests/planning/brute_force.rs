//! The best plan of a tiny problem, by trying every order, piece and night on every unit and day.

use super::oracle::{Day, revenue};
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

/// The fewest unserved fields that may not be declined, and then the least cost.
pub fn optimum(problem: &Problem) -> (usize, f64) {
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
                    let start = Day {
                        problem,
                        machine,
                        unit,
                        day,
                        from: *from,
                        stops: Vec::new(),
                        stays_out: false,
                        given: None,
                    };
                    cheapest_routes(start, &all_stops)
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
        let left_out =
            problem.fields.iter().zip(worked).filter(|(field, steps)| field.is_open() && *steps == 0);
        let revenues: Vec<_> = left_out.map(|(field, _)| revenue(problem, field)).collect();
        (
            revenues.iter().filter(|revenue| revenue.is_none()).count(),
            cost + revenues.iter().flatten().sum::<f64>(),
        )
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
        let areas = stops
            .iter()
            .map(|&(field, steps)| (field, fields[field].area_ha * f64::from(steps) / f64::from(STEPS)));
        for to in [None].into_iter().chain(stops.last().filter(|_| may_stay).map(|stop| Some(stop.0))) {
            if let Some((cost, _)) =
                (Day { stops: areas.clone().collect(), stays_out: to.is_some(), ..start }).cheapest()
            {
                keep_least(&mut routes, (worked.clone(), to), cost);
            }
        }
    }
    routes
}
