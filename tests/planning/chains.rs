//! Orders that follow others, in random and in large problems.

use super::brute_force_chains::{GRID_MIN, optimum};
use super::dice::Dice;
use super::*;

/// Four orders on one day or three on two, for two machines. Every time is a multiple of the grid, and so is a drive of 10 km.
fn on_grid(seed: u64, pays_for_time: bool) -> Value {
    let dice = &mut Dice::new(seed);
    let (days, count) = if dice.one_in(3) { (2, 3) } else { (1, 4) };
    let machine = |at| {
        let opens = 480 + GRID_MIN * dice.between(0, 4);
        let mut machine = json!({
            "id": format!("M{at}"), "center": "C", "speedKmh": 20,
            "shift": [opens, opens + GRID_MIN * dice.between(10, 16)],
        });
        dice.set(&mut machine, "startCost", json!([null, 30, 100]));
        dice.set(&mut machine, "operations", json!([null, [format!("op{at}")], [format!("op{at}")]]));
        dice.set(&mut machine, "maxDurationMin", json!([null, null, null, 300]));
        if pays_for_time {
            dice.set(&mut machine, "costPerHour", json!([null, 20, 90]));
        }
        machine
    };
    let machines: Value = (0..2).map(machine).collect();
    let field = |at: u32| {
        let mut field = json!({"id": format!("F{at}"), "location": [at, 0], "areaHa": 2});
        dice.set(&mut field, "durationMin", json!([30, 30, 60]));
        dice.set(&mut field, "operation", json!([null, "op0", "op1"]));
        if dice.one_in(3) {
            let earliest = 540 + GRID_MIN * dice.between(0, 8) + 1440 * dice.between(0, days - 1);
            field["earliest"] = earliest.into();
            dice.set(&mut field, "latest", json!([null, earliest, earliest + 60]));
        }
        if at > 0 && !dice.one_in(4) {
            let least = dice.pick(json!([0, 0, 30, 90, if days > 1 { 1200 } else { 60 }])).as_u64().unwrap();
            field["after"] = json!({"field": format!("F{}", dice.between(0, at - 1)), "minLagMin": least});
            dice.set(&mut field["after"], "maxLagMin", json!([null, least, least + 30, least + 120]));
        }
        field
    };
    let fields: Value = (0..count).map(field).collect();
    let row =
        |from| (0..=count).map(|to| if from == to { 0 } else { 10 * dice.between(1, 2) }).collect::<Value>();
    let mut problem = json!({
        "days": days, "centers": [{"id": "C", "location": [0, 0]}], "machines": machines, "fields": fields,
        "distancesKm": (0..=count).map(row).collect::<Value>(), "costs": {"waitingPerMin": 0},
    });
    dice.set(&mut problem, "maxLateMin", json!([null, 0]));
    dice.set(&mut problem["costs"], "latePerMin", json!([0.5, 3]));
    if pays_for_time {
        dice.set(&mut problem["costs"], "waitingPerMin", json!([0, 0.3, 2]));
    }
    problem
}

/// Adds those keys of a season that keep all times on the grid.
fn add_season(problem: &mut Value, dice: &mut Dice) {
    dice.set(problem, "hours", json!([null, [570, 900]]));
    dice.set(&mut problem["costs"], "delayPerHaDay", json!([null, 20]));
    for machine in problem["machines"].as_array_mut().unwrap() {
        dice.set(machine, "breaks", json!([null, null, [[690, 720]]]));
        dice.set(machine, "tank", json!([null, null, 2, 4]));
        dice.set(machine, "refillMin", json!([null, 30]));
    }
    for field in problem["fields"].as_array_mut().unwrap() {
        dice.set(field, "revenue", json!([null, null, 20, 300]));
        let earliest = field["earliest"].as_u64().unwrap_or(600);
        dice.set(field, "finishBy", json!([null, null, null, earliest + 120]));
    }
}

/// Compares each plan with brute force, and lists all that differ. Where several orders must move at once, 20
/// iterations may not do: two problems of a set may take 2,000.
fn assert_optimal(problems: impl Iterator<Item = (u64, Value)>) {
    let (mut misses, mut slow, mut followers, mut held_back) = (Vec::new(), Vec::new(), 0, 0);
    for (seed, problem) in problems {
        println!("seed {seed}");
        let problem = read(&problem);
        let (mut plan, best) = (solved(&problem, &options(20), None), optimum(&problem));
        if score(&plan) > (best.0, best.1 + 1e-4) {
            slow.push(seed);
            plan = solved(&problem, &options(2000), None);
        }
        let is_exact = problem.machines.iter().all(|machine| machine.breaks.is_none());
        let found = score(&plan);
        assert!(!is_exact || found >= (best.0, best.1 - 1e-4), "brute force missed {found:?}");
        if found > (best.0, best.1 + 1e-4) {
            misses.push(format!("seed {seed}: {found:?} for {best:?}"));
        }
        followers += stops(&plan).filter(|stop| stop.ready_at.is_some()).count();
        // Routes that wait for no order, and would leave earlier if none waited for them.
        let first = plan.routes.iter().filter(|route| route.stops.iter().all(|stop| stop.ready_at.is_none()));
        held_back += first
            .filter(|route| oracle::Day::of(&problem, route).cheapest().unwrap().1 < route.departure)
            .count();
    }
    assert!(misses.is_empty(), "{misses:#?}");
    assert!(slow.len() <= 2, "not found in 20 iterations: {slow:?}");
    assert!(followers > 50 && held_back > 2, "too tame: {followers}, {held_back}");
}

#[test]
fn finds_the_optimum_of_tiny_chains_where_time_is_free() {
    assert_optimal((0..100).map(|seed| (seed, on_grid(seed, false))));
}

#[test]
fn finds_the_optimum_of_tiny_chains_where_waiting_and_hours_are_paid() {
    assert_optimal((100..200).map(|seed| (seed, on_grid(seed, true))));
}

#[test]
fn finds_the_optimum_of_tiny_chains_with_the_keys_of_a_season() {
    assert_optimal((200..300).map(|seed| {
        let mut problem = on_grid(seed, seed % 2 == 0);
        add_season(&mut problem, &mut Dice::new(!seed));
        (seed, problem)
    }));
}

#[test]
fn a_chain_of_1500_orders_gets_a_whole_first_plan() {
    let dice = &mut Dice::new(1);
    // Listed from last to first, and taken in turns by two machines.
    let order = |at: u32| {
        let location = [(); 2].map(|()| f64::from(dice.between(0, 30)) / 10.0);
        let mut order = json!({
            "id": format!("F{at}"), "location": location, "areaHa": 1, "durationMin": 5,
            "operation": format!("op{}", at / 3 % 2),
        });
        if at > 0 {
            order["after"] = json!({"field": format!("F{}", at - 1), "minLagMin": 2});
        }
        order
    };
    let machine = |at| json!({"id": format!("M{at}"), "center": "C1", "speedKmh": 40, "operations": [format!("op{at}")], "shift": [360, 1200]});
    let problem = one_field_with(json!({
        "/days": 40, "/machines": [machine(0), machine(1)], "/fields": (0..1500).rev().map(order).collect::<Value>(),
    }));
    assert_eq!(solved(&read(&problem), &options(0), None).unserved.len(), 0);
}

#[test]
fn five_hundred_chains_of_three_get_a_whole_first_plan() {
    assert_eq!(solved(&generated(Family::Hay, 4, 1500), &options(0), None).unserved.len(), 0);
}

#[test]
fn workers_never_break_a_lag() {
    for workers in [2, 3] {
        assert_eq!(search::as_team(&generated(Family::Hay, 3, 240), 110, workers).unserved, []);
    }
    let keys: [&[&str]; 2] =
        [&["after"], &["minPieceHa", "overnightCost", "breaks", "revenue", "tank", "after"]];
    for seed in 0..6 {
        println!("seed {seed}");
        let problem = with_keys(seed, keys[seed as usize % 2], if seed < 4 { 30 } else { 220 }, 14);
        let plan = search::as_team(&problem, 110, 2 + seed as u32 / 2 % 2);
        assert!(stops(&plan).any(|stop| stop.ready_at.is_some()));
    }
}

#[test]
fn extreme_lags_give_a_sound_plan() {
    let lags = [0.0, 1e-300, 0.001, 1e12];
    for (at, least) in lags.into_iter().enumerate() {
        for most in lags[at..].iter().chain(&[1e300]) {
            let changes = json!({"/fields/1/after/minLagMin": least, "/fields/1/after/maxLagMin": most});
            println!("{changes}");
            let problem = read(&changed(chains_by_hand::meadow(), changes));
            let plan = solved(&problem, &options(2), None);
            assert_eq!(plan.unserved.len(), if least > 1.0 { 2 } else { 0 });
        }
    }
}
