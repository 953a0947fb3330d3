use super::*;
use fieldroute::model::{Outage, Status};
use fieldroute::plan::{Route, evaluate};
use oracle::begun;
use std::collections::HashMap;

fn from_now(now: f64) -> SearchOptions {
    SearchOptions { now: Some(now), seed: Some(2), ..options(5) }
}

fn same_unit<'a>(plan: &'a Plan, route: &Route) -> Option<&'a Route> {
    plan.routes
        .iter()
        .find(|other| (&other.machine, other.unit, other.day) == (&route.machine, route.unit, route.day))
}

fn moved_fields(before: &Plan, after: &Plan) -> usize {
    let units = |plan: &Plan| -> HashMap<String, (String, u32, u32)> {
        let of = |route: &Route| {
            route
                .stops
                .iter()
                .map(|stop| (stop.field.clone(), (route.machine.clone(), route.unit, route.day)))
                .collect::<Vec<_>>()
        };
        plan.routes.iter().flat_map(of).collect()
    };
    let after = units(after);
    units(before).iter().filter(|(field, unit)| after.get(*field) != Some(unit)).count()
}

#[test]
fn a_warm_start_is_never_worse_and_repairs_what_no_longer_fits() {
    for seed in 0..40 {
        let problem = read(&problems::varied(seed, 30, 5));
        let start = solved(&problem, &options(10), None);
        let next = solved(&problem, &SearchOptions { seed: Some(9), ..options(1) }, Some(&start));
        assert!(
            (next.unserved.len(), next.cost.total) <= (start.unserved.len(), start.cost.total + 1e-6),
            "seed {seed}"
        );
        // The same ids, and everything else changed.
        solved(&read(&problems::varied(seed + 100, 33, 4)), &options(1), Some(&start));
    }
}

#[test]
fn routes_keep_their_units_across_a_warm_start() {
    let problem = generated(Family::Farm, 1, 60);
    let mut start = solved(&problem, &options(60), None);
    for route in &mut start.routes {
        route.unit = problem.machines.iter().find(|machine| machine.id == route.machine).unwrap().units() + 1
            - route.unit;
    }
    assert_eq!(moved_fields(&start, &solved(&problem, &options(0), Some(&start))), 0);
}

#[test]
fn a_change_cost_keeps_fields_with_their_drivers_and_is_not_in_the_plans_cost() {
    let problem = generated(Family::Farm, 4, 60);
    let start = solved(&problem, &options(0), None);
    let replan = |change_cost| {
        solved(&problem, &SearchOptions { change_cost: Some(change_cost), ..options(40) }, Some(&start))
    };
    let [free, wary, fixed] = [0.0, 15.0, 1e6].map(|cost| moved_fields(&start, &replan(cost)));
    assert!(free > wary && wary > 0 && fixed == 0, "{free}, {wary}, {fixed}");
}

#[test]
fn what_was_begun_stands_and_nothing_else_is_planned_before_now() {
    let mut extended = 0;
    for seed in 0..80 {
        let mut problem = read(&problems::varied(seed, 30, 5));
        let ordered_later = problem.fields.split_off(20);
        let table = problem.distances_km.clone();
        let known = problem.centers.len() + 20;
        problem.distances_km =
            table.as_ref().map(|rows| rows[..known].iter().map(|row| row[..known].to_vec()).collect());
        let start = solved(&problem, &options(3), None);
        problem.fields.extend(ordered_later);
        problem.distances_km = table;

        let now = 420.5 + 5.0 * seed as f64;
        let plan = solved(&problem, &from_now(now), Some(&start));
        for old in start.routes.iter().filter(|route| route.departure < now) {
            let (new, count) = (same_unit(&plan, old).unwrap(), begun(old, now));
            assert_eq!(
                (new.departure, &new.stops[..count]),
                (old.departure, &old.stops[..count]),
                "seed {seed}"
            );
            extended += usize::from(new.stops.len() > old.stops.len());
        }
        for new in &plan.routes {
            assert_eq!(
                begun(new, now),
                same_unit(&start, new).map_or(0, |old| begun(old, now)),
                "seed {seed}"
            );
        }
    }
    assert!(extended > 10, "routes under way should take new orders");
}

/// A day on which the longest route is on its third field at the time returned.
fn a_day_under_way() -> (Problem, Plan, Route, f64) {
    let problem = Problem { days: Some(2), ..generated(Family::Farm, 3, 40) };
    let start = solved(&problem, &options(10), None);
    let route = start.routes.iter().max_by_key(|route| route.stops.len()).unwrap().clone();
    let now = route.stops[2].start + 1.0;
    (problem, start, route, now)
}

#[test]
fn a_breakdown_ends_the_route_after_its_last_finished_stop() {
    let (mut problem, start, route, now) = a_day_under_way();
    let machine = problem.machines.iter_mut().find(|machine| machine.id == route.machine).unwrap();
    machine.outages = Some(vec![Outage { unit: Some(route.unit), from: now, to: None }]);
    assert_eq!(evaluate(&problem, &(&start).into()).violations[0].code, "outage");
    let plan = solved(&problem, &from_now(now), Some(&start));
    assert_eq!(same_unit(&plan, &route).unwrap().stops, route.stops[..2]);
    assert!(same_unit(&plan, &Route { day: 2, ..route }).is_none() && plan.unserved.is_empty());
    assert_eq!(evaluate(&problem, &(&plan).into()).violations, []);
}

#[test]
fn a_day_off_moves_all_unfinished_work_to_another_day() {
    let (mut problem, start, route, now) = a_day_under_way();
    problem.days_off = Some(vec![1]);
    let plan = solved(&problem, &from_now(now), Some(&start));
    assert_eq!(same_unit(&plan, &route).unwrap().stops, route.stops[..2]);
    assert!(plan.routes.iter().all(|route| route.day == 2 || route.stops.iter().all(|stop| stop.end <= now)));
    assert!(plan.unserved.is_empty() && evaluate(&problem, &(&plan).into()).violations.is_empty());
}

#[test]
fn a_unit_works_in_any_part_that_outages_leave_of_its_shift() {
    let departure = |outage| {
        solved(&read(&one_field_with(json!({"/machines/0/outages": [outage]}))), &options(1), None).routes[0]
            .departure
    };
    assert_eq!(departure(json!({"from": "05:00", "to": "09:00"})), 540.0);
    assert_eq!(departure(json!({"from": "15:00", "to": "16:00"})), 315.0);
    assert_eq!(departure(json!({"from": "07:00", "to": "07:30"})), 315.0);
}

#[test]
fn done_fields_stay_where_they_were_and_cancelled_ones_go() {
    let (mut problem, start, route, _) = a_day_under_way();
    let [done, under_way, cancelled] = [0, 1, 2].map(|at| oracle::indices(&problem, &route)[at]);
    for (field, status) in
        [(done, Status::Done), (under_way, Status::UnderWay), (cancelled, Status::Cancelled)]
    {
        problem.fields[field].status = Some(status);
    }
    let is_listed = |plan: &Plan, field: usize| {
        serde_json::to_string(plan).unwrap().contains(&format!("\"{}\"", problem.fields[field].id))
    };
    let plan = solved(&problem, &options(5), Some(&start));
    assert_eq!(same_unit(&plan, &route).unwrap().stops[..2], route.stops[..2]);
    assert!(!is_listed(&plan, cancelled));
    let fresh = solved(&problem, &options(5), None);
    assert_eq!([done, under_way, cancelled].map(|field| is_listed(&fresh, field)), [false, true, false]);
}
