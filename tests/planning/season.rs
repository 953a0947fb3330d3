//! The keys of a season in random problems, alone and mixed.

use super::*;
use fieldroute::model::Field;
use fieldroute::plan::{Evaluation, evaluate};
use fieldroute::solver::{Algorithm, Regions};

/// The search may cut pieces finer than brute force does. A sound plan can beat the optimum in no other way.
#[track_caller]
pub fn best_plan(problem: &Problem, case: &str) -> Plan {
    let (plan, (unserved, cost)) = (solved(problem, &options(20), None), brute_force::optimum(problem));
    assert!(score(&plan) <= (unserved, cost + 1e-4), "{case}: {:?} for {:?}", score(&plan), (unserved, cost));
    let has_pieces = plan.routes.iter().flat_map(|route| &route.stops).any(|stop| stop.area_ha.is_some());
    assert!(
        has_pieces || score(&plan) >= (unserved, cost - 1e-4),
        "{case}: brute force missed {:?}",
        score(&plan)
    );
    plan
}

#[test]
fn finds_the_optimum_of_tiny_problems_with_each_key() {
    // Chains have a brute force of their own, and tanks a test with more seeds.
    for key in season_keys::KEYS.into_iter().filter(|key| !["after", "tank"].contains(key)) {
        let mut mattered = 0;
        for seed in 0..24 {
            let fields = if key == "minPieceHa" { 3 } else { 4 };
            let plan = best_plan(&with_keys(seed, &[key], fields, 2), &format!("{key}, seed {seed}"));
            let mut stops = plan.routes.iter().flat_map(|route| &route.stops);
            mattered += usize::from(match key {
                "minPieceHa" => stops.any(|stop| stop.area_ha.is_some()),
                "delayPerHaDay" => plan.cost.delay > Some(0.0),
                "overnightCost" => plan.routes.iter().any(|route| route.stays_out),
                _ => {
                    score(&plan)
                        != score(&solved(&read(&problems::varied(seed, fields, 2)), &options(3), None))
                }
            });
        }
        assert!(mattered >= 3, "{key} mattered {mattered} times");
    }
}

#[test]
fn finds_the_optimum_of_tiny_problems_with_mixed_keys() {
    for seed in 0..60 {
        let mut problem = mixed(seed, 3, 2);
        problem.fields.iter_mut().for_each(|field| field.after = None);
        best_plan(&problem, &format!("seed {seed}"));
    }
}

#[test]
fn every_plan_keeps_every_limit_and_prices_to_itself() {
    let (mut pieces, mut nights, mut drives_home, mut declined) = (0, 0, 0, 0);
    let (mut refills, mut followers, mut dearer) = (0, 0, Vec::new());
    for seed in 0..320 {
        println!("seed {seed}");
        let problem = mixed(seed, 30, 1 + seed as u32 % 7);
        let swarm = SearchOptions { swarm_max: Some(1 + seed as u32 % 3), ..options(seed as u32 % 5) };
        let plan = Plan { search: None, ..solved(&problem, &swarm, None) };
        let chains = oracle::Chains::of(&problem, &plan);
        for route in &plan.routes {
            let nights =
                problem.machines.iter().find(|machine| machine.id == route.machine).unwrap().overnight_cost;
            let (cost, _) = chains.day_among_others(route).cheapest().unwrap();
            if (route.from.is_none() || nights <= Some(0.0)) && (route.cost - cost).abs() >= 1e-4 {
                let is_linked = |stop: &Stop| is_in_chain(&problem, &stop.field);
                assert!(route.cost > cost && route.stops.iter().any(is_linked), "{route:?} for {cost}");
                dearer.push(seed);
            }
            pieces += route.stops.iter().filter(|stop| stop.area_ha.is_some()).count();
            drives_home += usize::from(route.stops.is_empty());
        }
        nights += plan.routes.iter().filter(|route| route.stays_out).count();
        refills += stops(&plan).filter(|stop| has_tank_refill(stop)).count();
        followers += stops(&plan).filter(|stop| stop.ready_at.is_some()).count();
        declined += plan.unserved.len() - score(&plan).0;
        let outline = Outline::from_json(&serde_json::to_string(&plan).unwrap()).unwrap();
        assert_eq!(evaluate(&problem, &outline), Evaluation { plan, violations: vec![] }, "seed {seed}");
    }
    assert!(
        pieces > 300 && nights > 100 && drives_home > 1 && declined > 300,
        "too tame: {pieces}, {nights}, {drives_home}, {declined}"
    );
    assert!(refills > 100 && followers > 100, "too tame: {refills}, {followers}");
    // In a chain the departure is the search's to choose, and these searches are a few milliseconds long.
    assert!(dearer.len() <= 2, "routes of chains that miss their cheapest departure: {dearer:?}");
}

fn is_in_chain(problem: &Problem, id: &str) -> bool {
    let is_link =
        |field: &Field| field.after.as_ref().is_some_and(|after| field.id == id || after.field == id);
    problem.fields.iter().any(is_link)
}

#[test]
fn allowing_pieces_or_nights_never_makes_a_warm_started_plan_dearer() {
    let mut gained = [0, 0];
    for seed in 0..60 {
        let mut problem = mixed(seed, 25, 4);
        problem.min_piece_ha = None;
        problem.fields.iter_mut().for_each(|field| (field.min_piece_ha, field.status) = (None, None));
        problem.machines.iter_mut().for_each(|machine| machine.overnight_cost = None);
        let start = solved(&problem, &options(6), None);
        let mut with_nights = problem.clone();
        with_nights.machines.iter_mut().for_each(|machine| machine.overnight_cost = Some(10.0));
        for (wider, gained) in
            [Problem { min_piece_ha: Some(1.0), ..problem }, with_nights].iter().zip(&mut gained)
        {
            let plan = solved(wider, &options(seed as u32 % 3), Some(&start));
            assert!(
                score(&plan) <= (score(&start).0, start.cost.total + 1e-6),
                "seed {seed}: {:?} after {:?}",
                score(&plan),
                score(&start)
            );
            *gained += usize::from(score(&plan) < (score(&start).0, start.cost.total - 1.0));
        }
    }
    assert!(gained.iter().all(|&count| count > 15), "{gained:?}");
}

#[test]
fn no_piece_could_be_joined_to_another_at_a_saving() {
    let mut tried = 0;
    for seed in 0..40 {
        let problem = with_keys(seed, &["minPieceHa"], 20, 5);
        let plan = solved(&problem, &options(seed as u32 % 4), None);
        let stops = || {
            plan.routes.iter().enumerate().flat_map(|(index, route)| {
                route.stops.iter().enumerate().map(move |(at, stop)| (index, at, stop))
            })
        };
        for (from, at, piece) in stops() {
            for (to, to_at, other) in
                stops().filter(|&(to, _, other)| to != from && other.field == piece.field)
            {
                let [mut giver, mut taker] =
                    [from, to].map(|index| oracle::Day::of(&problem, &plan.routes[index]));
                giver.stops.remove(at);
                taker.stops[to_at].area_ha += piece.area_ha.unwrap();
                let rest = if giver.stops.is_empty() { Some((0.0, 0.0)) } else { giver.cheapest() };
                let joined = rest.zip(taker.cheapest()).map_or(f64::INFINITY, |(one, other)| one.0 + other.0);
                assert!(
                    joined > plan.routes[from].cost + plan.routes[to].cost - 1e-6,
                    "seed {seed}: {piece:?}, {other:?}"
                );
                tried += 1;
            }
        }
    }
    assert!(tried > 200, "{tried}");
}

#[test]
fn workers_keep_every_limit_of_a_season() {
    for seed in 0..8 {
        let keys = if seed == 7 {
            ["revenue", "hours", "breaks"]
        } else {
            ["minPieceHa", "overnightCost", "revenue"]
        };
        search::as_team(&with_keys(seed, &keys, [30, 220, 820][seed.saturating_sub(5) as usize], 14), 110, 2);
    }
}

#[test]
fn the_published_algorithms_take_what_they_can_and_refuse_the_rest_by_name() {
    for (algorithm, seed) in Algorithm::NAMES[1..].iter().map(|name| name.1).zip(0..) {
        let published = SearchOptions {
            algorithm: Some(algorithm),
            swarm_max: Some(8),
            regions: Some(Regions::Open),
            ..options(2)
        };
        let mut problem = problems::varied(seed, 15, 4);
        for key in season_keys::KEYS {
            if !["minPieceHa", "overnightCost", "revenue", "required", "tank", "after"].contains(&key) {
                season_keys::add(&mut problem, key, seed);
            }
        }
        assert!(!solved(&read(&problem), &published, None).routes.is_empty());

        let refused =
            one_field_with(json!({"/minPieceHa": 1, "/machines/0/overnightCost": 9, "/fields/0/revenue": 5}));
        let errors = solve(&read(&refused), &published, None).unwrap_err().0;
        let paths: Vec<_> = errors.iter().map(|error| (error.code, error.path.as_str())).collect();
        assert_eq!(
            paths,
            ["minPieceHa", "machines[0].overnightCost", "fields[0].revenue"]
                .map(|path| ("unsupported", path))
        );
        assert!(
            errors[0].text.message.starts_with(&format!("{} cannot plan with minPieceHa", algorithm.name()))
        );
        for (problem, path) in
            [(refills_by_hand::sprayer(), "machines[0].tank"), (chains_by_hand::meadow(), "fields[1].after")]
        {
            let errors = solve(&read(&problem), &published, None).unwrap_err().0;
            assert_eq!((errors[0].code, errors[0].path.as_str()), ("unsupported", path));
        }
    }
}

#[test]
fn extreme_numbers_give_a_sound_plan() {
    let keys = [
        "/minPieceHa",
        "/costs/delayPerHaDay",
        "/costs/revenuePerHa",
        "/machines/0/costPerHour",
        "/machines/0/overnightCost",
        "/machines/0/setupMin",
        "/machines/0/speedKmh",
        "/machines/0/workRateHaPerH",
        "/machines/0/capacityHa",
        "/fields/0/areaHa",
        "/fields/0/durationMin",
        "/fields/0/finishBy",
        "/fields/0/revenue",
    ];
    let mut planned = 0;
    for (seed, (key, value)) in (0..)
        .zip(keys.into_iter().flat_map(|key| [0.0, 1e-300, 0.001, 1e12, 1e300].map(|value| (key, value))))
    {
        let mut problem = problems::varied(seed, 8, 2);
        ["minPieceHa", "overnightCost", "breaks"]
            .into_iter()
            .for_each(|key| season_keys::add(&mut problem, key, seed));
        problem["fields"][0]["minPieceHa"] = 0.into();
        let (parent, key) = key.rsplit_once('/').unwrap();
        problem.pointer_mut(parent).unwrap()[key] = value.into();
        if let Ok(problem) = Problem::from_value(&problem) {
            let plan = solved(&problem, &options(2), None);
            solved(&problem, &options(1), Some(&plan));
            planned += 1;
        }
    }
    assert!(planned > 45, "{planned}");
}
