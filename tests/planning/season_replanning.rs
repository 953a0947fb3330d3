//! Planning a season again, from its earlier plan.

use super::dice::Dice;
use super::*;
use fieldroute::model::Outage;
use fieldroute::plan::{Route, Stop, evaluate};

/// A mix of keys with pieces and nights among them, and no recorded status.
fn season(seed: u64) -> Problem {
    let mut problem = problems::varied(seed, 20, 3);
    season_keys::add_mix(&mut problem, seed);
    ["minPieceHa", "overnightCost"].into_iter().for_each(|key| season_keys::add(&mut problem, key, seed));
    let mut problem = read(&problem);
    problem.fields.iter_mut().for_each(|field| field.status = None);
    problem
}

/// The stops that machines had set out for before `now`, each with its unit and day.
fn begun(plan: &Plan, now: f64) -> Vec<((&str, u32, u32), &Stop)> {
    fn of(route: &Route, now: f64) -> impl Iterator<Item = ((&str, u32, u32), &Stop)> {
        let stops = route.stops[..oracle::begun(route, now)].iter();
        stops.map(|stop| ((route.machine.as_str(), route.unit, route.day), stop))
    }
    plan.routes.iter().flat_map(|route| of(route, now)).collect()
}

/// As `begun`, less the stops that wait for an order of which some piece has not begun.
fn assumed<'a>(problem: &Problem, plan: &'a Plan, now: f64) -> Vec<((&'a str, u32, u32), &'a Stop)> {
    let mut all = begun(plan, now);
    loop {
        let waits = |(_, stop): &(_, &Stop)| {
            let after = &problem.fields.iter().find(|field| field.id == stop.field).unwrap().after;
            let is_earlier = |other: &&Stop| after.as_ref().is_some_and(|after| after.field == other.field);
            all.iter().map(|made| made.1).filter(is_earlier).count() < stops(plan).filter(is_earlier).count()
        };
        let Some(at) = all.iter().position(waits) else { return all };
        all.remove(at);
    }
}

#[test]
fn a_warm_start_is_never_worse_and_repairs_what_no_longer_fits() {
    for seed in 0..100 {
        println!("seed {seed}");
        let problem = season(seed);
        let start = solved(&problem, &options(6), None);
        let next =
            solved(&problem, &SearchOptions { seed: Some(9), ..options(seed as u32 % 2) }, Some(&start));
        assert!(score(&next) <= (score(&start).0, start.cost.total + 1e-6), "seed {seed}");
        // The same ids, and everything else changed.
        let now = (seed % 3 > 0).then_some(40.0 * seed as f64);
        solved(&mixed(seed + 1000, 22, 3), &SearchOptions { now, ..options(1) }, Some(&start));
        solved(
            &season(seed + 1000),
            &SearchOptions { now, change_cost: Some(20.0), ..options(1) },
            Some(&start),
        );
    }
}

#[test]
fn what_was_begun_stands_as_the_clock_runs_through_a_season() {
    let mut nights_under_way = 0;
    for seed in 0..60 {
        println!("seed {seed}");
        let (problem, dice) = (season(seed), &mut Dice::new(seed));
        let (mut plan, mut now) = (solved(&problem, &options(1), None), 300.5);
        while now < 4400.0 {
            now += f64::from(dice.between(100, 900));
            let next = solved(&problem, &SearchOptions { now: Some(now), ..options(1) }, Some(&plan));
            assert_eq!(begun(&next, now), assumed(&problem, &plan, now), "seed {seed}, at {now}");
            let has_ended = |route: &&Route| f64::from(route.day) * 1440.0 < now;
            assert!(
                next.routes.iter().filter(has_ended).eq(plan.routes.iter().filter(has_ended)),
                "seed {seed}, at {now}"
            );
            assert!(score(&next).0 <= score(&plan).0, "seed {seed}, at {now}");
            assert_eq!(evaluate(&problem, &(&next).into()).violations, [], "seed {seed}, at {now}");
            nights_under_way += plan.routes.iter().filter(has_ended).filter(|route| route.stays_out).count();
            plan = next;
        }
    }
    assert!(nights_under_way > 100, "{nights_under_way}");
}

#[test]
fn breakdowns_and_rain_leave_a_sound_plan_that_brings_every_unit_home() {
    for seed in 0..80 {
        println!("seed {seed}");
        let (mut problem, dice) = (season(seed), &mut Dice::new(seed));
        let (mut plan, mut now) = (solved(&problem, &options(1), None), 300.5);
        while now < 4000.0 {
            now += f64::from(dice.between(200, 1200));
            if dice.one_in(2) {
                let to = dice.one_in(2).then_some(now + 200.0);
                let machine = &mut problem.machines[dice.between(0, 2) as usize];
                machine.outages.get_or_insert_default().push(Outage { unit: None, from: now, to });
            } else {
                problem.days_off.get_or_insert_default().push((now / 1440.0) as u32 + dice.between(1, 2));
            }
            plan = solved(&problem, &SearchOptions { now: Some(now), ..options(1) }, Some(&plan));
            let priced = evaluate(&problem, &(&plan).into());
            assert_eq!(priced.violations, [], "seed {seed}, at {now}");
            assert_eq!(score(&priced.plan), score(&plan), "seed {seed}, at {now}");
        }
    }
}

#[test]
fn a_change_cost_keeps_pieces_with_their_drivers() {
    for seed in 0..20 {
        let problem = season(seed);
        let start = solved(&problem, &options(0), None);
        let plan = solved(&problem, &SearchOptions { change_cost: Some(1e7), ..options(3) }, Some(&start));
        let (before, after) = (begun(&start, f64::INFINITY), begun(&plan, f64::INFINITY));
        let is_new = |id: &String| start.unserved.iter().any(|entry| entry.field == *id);
        let has_stayed = |(who, stop): &(_, &Stop)| {
            is_new(&stop.field) || before.iter().any(|old| old.0 == *who && old.1.field == stop.field)
        };
        assert!(score(&plan).0 < score(&start).0 || after.iter().all(has_stayed), "seed {seed}");
    }
}
