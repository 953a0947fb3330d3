//! The model, the plan and `hpso-plus`, checked against an oracle of their own.
#![cfg(feature = "solver")]

mod brute_force;
mod brute_force_chains;
mod chains;
mod chains_by_hand;
mod earliest;
mod evaluation;
mod hard_days;
mod oracle;
mod refills;
mod refills_by_hand;
mod replanning;
mod road_tables;
mod search;
mod season;
mod season_by_hand;
mod season_replanning;
#[path = "../../src/test_problems/mod.rs"]
mod test_problems;
mod unserved;
mod validation;
#[cfg(feature = "desk")]
mod whole_week;

use fieldroute::model::{Family, GenerateOptions, Problem, generate};
use fieldroute::plan::{Outline, Plan, Reason, Stop};
use fieldroute::solver::{SearchOptions, solve};
use serde_json::{Value, json};
use test_problems::{dice, problems, season_keys};

fn read(problem: &Value) -> Problem {
    Problem::from_value(problem).unwrap()
}

fn generated(family: Family, centers: u32, fields: u32) -> Problem {
    generate(&GenerateOptions { family: Some(family), centers, fields, seed: 1, days: None }).unwrap()
}

fn options(iterations: u32) -> SearchOptions {
    SearchOptions { iterations: Some(iterations), seed: Some(1), ..SearchOptions::default() }
}

/// A problem with a random mix of all keys.
fn mixed(seed: u64, fields: u32, machines: u32) -> Problem {
    let mut problem = problems::varied(seed, fields, machines);
    season_keys::add_mix(&mut problem, seed);
    read(&problem)
}

/// A problem with these keys of a season.
fn with_keys(seed: u64, keys: &[&str], fields: u32, machines: u32) -> Problem {
    let mut problem = problems::varied(seed, fields, machines);
    keys.iter().for_each(|key| season_keys::add(&mut problem, key, seed));
    read(&problem)
}

fn stops(plan: &Plan) -> impl Iterator<Item = &Stop> {
    plan.routes.iter().flat_map(|route| &route.stops)
}

fn has_tank_refill(stop: &Stop) -> bool {
    stop.refill.as_ref().is_some_and(|refill| !refill.stay)
}

/// The code and the place of each limit that these routes break.
fn violations(problem: &Value, routes: Value) -> Vec<(&'static str, String)> {
    let outline = Outline::from_json(&json!({"routes": routes}).to_string()).unwrap();
    let found = fieldroute::plan::evaluate(&read(problem), &outline).violations;
    found.into_iter().map(|broken| (broken.code, broken.path)).collect()
}

/// The unserved fields that may not be declined, and the cost.
fn score(plan: &Plan) -> (usize, f64) {
    (plan.unserved.iter().filter(|entry| entry.reason != Reason::Declined).count(), plan.cost.total)
}

/// Solves, and checks the plan with the oracle.
#[track_caller]
fn solved(problem: &Problem, options: &SearchOptions, start: Option<&Plan>) -> Plan {
    let plan = solve(problem, options, start.map(Outline::from).as_ref()).unwrap();
    oracle::assert_sound(problem, &plan);
    plan
}

/// One combine and one field, 30 km and 45 minutes apart.
fn one_field() -> Value {
    json!({
        "centers": [{"id": "C1", "location": [0, 0]}],
        "machines": [{"id": "combine", "center": "C1", "startCost": 30, "speedKmh": 40, "shift": [240, 1380]}],
        "fields": [{"id": "F1", "location": [18, 24], "areaHa": 2, "durationMin": 12, "earliest": 360, "latest": 1080}],
    })
}

fn one_field_with(changes: Value) -> Value {
    changed(one_field(), changes)
}

/// A problem with each JSON pointer set, where the last key may be new.
fn changed(mut problem: Value, changes: Value) -> Value {
    for (pointer, value) in changes.as_object().unwrap() {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        problem.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    problem
}
