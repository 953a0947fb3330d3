//! The dispatcher's rules for tanks, stations and orders that follow one another.

mod edits;
mod plans;

use fieldroute::desk::{RemedyAction::*, *};
use fieldroute::model::{InputErrors, Problem};
use fieldroute::plan::{Evaluation, Outline, Plan, evaluate};
use fieldroute::solver::{SearchOptions, solve};
use serde_json::{Value, json};

/// Each patch is a JSON pointer and its value. Null removes the key.
fn patched(mut value: Value, patches: Value) -> Problem {
    for (pointer, part) in patches.as_object().unwrap() {
        let (owner, key) = pointer.rsplit_once('/').unwrap();
        let owner = value.pointer_mut(owner).unwrap().as_object_mut().unwrap();
        _ = if part.is_null() { owner.remove(key) } else { owner.insert(key.into(), part.clone()) };
    }
    Problem::from_value(&value).unwrap()
}

/// A km takes a minute and a hectare an hour, from 06:00 to 18:00.
fn machine(id: &str) -> Value {
    json!({"id": id, "center": "yard", "speedKmh": 60, "workRateHaPerH": 1, "shift": [360, 1080]})
}

/// A meadow 30 km out is mown, raked a day later, and baled one to four hours after that.
fn hay(patches: Value) -> Problem {
    let order = |id| json!({"id": id, "operation": id, "location": [30, 0], "areaHa": 2});
    let mut value = json!({
        "days": 2,
        "centers": [{"id": "yard", "location": [0, 0]}],
        "machines": [machine("mower"), machine("rake"), machine("baler")],
        "fields": [order("mow"), order("rake"), order("bale")],
    });
    for (at, operation) in ["mow", "rake", "bale"].into_iter().enumerate() {
        value["machines"][at]["operations"] = json!([operation]);
    }
    value["fields"][1]["after"] = json!({"field": "mow", "minLagMin": 1440, "maxLagMin": 2880});
    value["fields"][2]["after"] = json!({"field": "rake", "minLagMin": 60, "maxLagMin": 240});
    patched(value, patches)
}

/// Red's tank holds two of the three fields, and there is a well among them. Blue has no tank.
fn spraying(patches: Value) -> Problem {
    let field = |id, x| json!({"id": id, "location": [x, 0], "areaHa": 2, "load": 400});
    let mut value = json!({
        "centers": [{"id": "yard", "location": [0, 0]}],
        "machines": [machine("red"), machine("blue")],
        "fields": [field("A", 30), field("B", 40), field("C", 50)],
        "stations": [{"id": "well", "location": [45, 0]}],
    });
    value["machines"][0]["tank"] = json!(800);
    value["machines"][0]["refillMin"] = json!(10);
    value["machines"][0]["refillAt"] = json!(["yard", "well"]);
    patched(value, patches)
}

/// Row `i` and column `j` hold `10 i + j`.
fn table(places: usize) -> Value {
    let row = |i| (0..places).map(|j| if i == j { 0 } else { 10 * i + j }).collect::<Value>();
    (0..places).map(row).collect()
}

fn attempt(problem: &Problem, json: Value) -> Result<Problem, InputErrors> {
    edit(problem, &Edit::from_json(&json.to_string())?)
}

fn edited(problem: &Problem, json: Value) -> Value {
    json!(attempt(problem, json).unwrap())
}

/// Each field as `id<earlier`.
fn links(problem: &Problem) -> Vec<String> {
    let link = |field: &fieldroute::model::Field| match &field.after {
        Some(after) => format!("{}<{}", field.id, after.field),
        None => field.id.clone(),
    };
    problem.fields.iter().map(link).collect()
}
