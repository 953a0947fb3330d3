//! `durationsMin`, `gate`, and tables in which roads are missing.

use super::{dice::Dice, *};
use fieldroute::solver::Algorithm;

const NO_ROAD: u32 = 1_000_000;

fn table(places: usize, mut entry: impl FnMut(usize, usize) -> u32) -> Value {
    (0..places)
        .map(|from| (0..places).map(|to| if from == to { 0 } else { entry(from, to) }).collect::<Value>())
        .collect()
}

fn place_count(problem: &Value) -> usize {
    ["centers", "fields", "stations"].iter().map(|list| problem[list].as_array().map_or(0, Vec::len)).sum()
}

/// With some gates, and a table of times of which some are below the machines' own.
fn with_slow_roads(mut problem: Value, seed: u64) -> Problem {
    let (dice, is_globe) = (&mut Dice::new(!seed), problem["coordinates"] == "wgs84");
    for field in problem["fields"].as_array_mut().unwrap() {
        if dice.one_in(3) {
            field["gate"] = dice.location(is_globe);
        }
    }
    problem["durationsMin"] = table(place_count(&problem), |_, _| dice.between(0, 90));
    read(&problem)
}

/// One machine, and fields of half an hour that only these roads of 5 km join. Place 0 is the center.
fn on_roads(fields: usize, has_road: impl Fn(usize, usize) -> bool) -> Value {
    let field = |at| json!({"id": format!("F{at}"), "location": [at, 0], "areaHa": 1, "durationMin": 30});
    json!({
        "centers": [{"id": "C", "location": [0, 0]}],
        "machines": [{"id": "m", "center": "C", "speedKmh": 60}],
        "fields": (1..=fields).map(field).collect::<Value>(),
        "distancesKm": table(fields + 1, |from, to| if has_road(from, to) { 5 } else { NO_ROAD }),
    })
}

#[test]
fn a_drive_takes_the_longer_of_the_table_and_the_machines_speed() {
    let problem = one_field_with(json!({"/durationsMin": [[0, 70], [10, 0]], "/machines/0/costPerHour": 60}));
    let route = solved(&read(&problem), &options(1), None).routes.remove(0);
    assert_eq!(route.stops[0].arrival - route.departure, 70.0);
    assert_eq!(route.back - route.stops[0].end, 45.0);
    assert_eq!((route.km, route.cost), (60.0, 30.0 + 180.0 + 70.0 + 12.0 + 45.0));
}

#[test]
fn a_slow_road_can_put_a_field_out_of_a_shift() {
    let plan =
        solved(&read(&one_field_with(json!({"/durationsMin": [[0, 600], [600, 0]]}))), &options(1), None);
    assert_eq!(plan.unserved[0].text.message, "Driving and work take 20.2 h, but combine has 19 h.");
}

#[test]
fn distances_are_measured_to_the_gate() {
    assert_eq!(solved(&read(&one_field_with(json!({"/fields/0/gate": [3, 4]}))), &options(1), None).km, 10.0);
}

#[test]
fn a_bad_table_or_gate_is_named() {
    for (changes, path) in [
        (json!({"/durationsMin": [[0]]}), "durationsMin"),
        (json!({"/durationsMin": [[0, 1], [1]]}), "durationsMin[1]"),
        (json!({"/durationsMin": [[0, -1], [1, 0]]}), "durationsMin[0][1]"),
        (json!({"/durationsMin": [[0, 1], [null, 0]]}), "durationsMin[1][0]"),
        (json!({"/fields/0/gate": [1]}), "fields[0].gate"),
        (json!({"/fields/0/gate": [0, 1e13]}), "fields[0].gate[1]"),
        (json!({"/coordinates": "wgs84", "/fields/0/gate": [30, 112]}), "fields[0].gate"),
    ] {
        let errors = Problem::from_value(&one_field_with(changes)).unwrap_err().0;
        assert_eq!(errors.iter().map(|error| error.path.as_str()).collect::<Vec<_>>(), [path]);
    }
}

#[test]
fn plans_on_slow_roads_are_sound_with_every_key_and_algorithm() {
    for seed in 0..60 {
        println!("seed {seed}");
        let mut problem = problems::varied(seed, 25, 4);
        let classic = SearchOptions { algorithm: Some(Algorithm::Hpso), ..options(2) };
        solved(&with_slow_roads(problem.clone(), seed), &classic, None);
        season_keys::add_mix(&mut problem, seed);
        let problem = with_slow_roads(problem, seed);
        let start = solved(&problem, &options(3), None);
        solved(&problem, &SearchOptions { now: Some(500.5 + 7.0 * seed as f64), ..options(2) }, Some(&start));
    }
}

#[test]
fn tiny_problems_on_slow_and_missing_roads_reach_the_optimum() {
    for seed in 0..150 {
        let mut problem = problems::varied(seed, 5, 2);
        if seed % 2 == 0 {
            let dice = &mut Dice::new(seed + 1000);
            let km = |_, _| if dice.one_in(2) { NO_ROAD } else { dice.between(2, 15) };
            problem["distancesKm"] = table(place_count(&problem), km);
        }
        let problem = with_slow_roads(problem, seed);
        let (found, best) = (score(&solved(&problem, &options(30), None)), brute_force::optimum(&problem));
        assert!(found.0 == best.0 && (found.1 - best.1).abs() < 1e-4, "seed {seed}: {found:?}, not {best:?}");
    }
}

#[test]
fn a_ring_is_driven_round_though_no_field_can_be_added_alone() {
    for fields in [3, 4, 12, 30] {
        let is_next = |from, to| (from + 1) % (fields + 1) == to;
        let two_way = on_roads(fields, |from, to| is_next(from, to) || is_next(to, from));
        let mut in_a_season = two_way.clone();
        (in_a_season["minPieceHa"], in_a_season["days"]) = (json!(0.5), json!(2));
        in_a_season["machines"][0]["overnightCost"] = json!(500);
        for problem in [two_way, on_roads(fields, is_next), in_a_season] {
            let plan = solved(&read(&problem), &options(10), None);
            assert_eq!(score(&plan), (0, 15.0 * (fields + 1) as f64), "{problem}");
        }
    }
}

#[test]
fn each_side_road_joins_the_route_and_a_dead_end_stays_out() {
    // A ring 0-1-2-3, with the loops 1-4-5-2 and 2-6-7-8-3, and no way back from 9.
    let roads =
        [(0, 1), (1, 2), (2, 3), (3, 0), (1, 4), (4, 5), (5, 2), (2, 6), (6, 7), (7, 8), (8, 3), (2, 9)];
    let plan = solved(&read(&on_roads(9, |from, to| roads.contains(&(from, to)))), &options(10), None);
    let order: Vec<_> = plan.routes[0].stops.iter().map(|stop| stop.field.as_str()).collect();
    assert_eq!(order.join(" "), "F1 F4 F5 F2 F6 F7 F8 F3");
    assert_eq!(plan.unserved[0].text.message, "No road joins it to a machine's center.");
}

#[test]
fn plans_on_missing_roads_are_sound_with_every_key() {
    for seed in 0..120 {
        println!("seed {seed}");
        let (mut problem, dice) = (problems::varied(seed, 14, 3), &mut Dice::new(seed + 1000));
        season_keys::add_mix(&mut problem, seed);
        let km = |_, _| if dice.one_in(4) { dice.between(2, 15) } else { NO_ROAD };
        problem["distancesKm"] = table(place_count(&problem), km);
        let problem = read(&problem);
        let start = solved(&problem, &options(4), None);
        solved(&problem, &SearchOptions { now: Some(500.5 + 3.0 * seed as f64), ..options(2) }, Some(&start));
    }
}
