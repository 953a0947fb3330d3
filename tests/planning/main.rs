//! The model, the plan and `hpso-plus`, checked against an oracle of their own.
#![cfg(feature = "solver")]

mod brute_force;
mod earliest;
mod evaluation;
mod oracle;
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
use fieldroute::plan::{Outline, Plan, Reason};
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

/// `one_field` with each JSON pointer set, where the last key may be new.
fn one_field_with(changes: Value) -> Value {
    let mut problem = one_field();
    for (pointer, value) in changes.as_object().unwrap() {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        problem.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    problem
}
