//! Adds the keys of a season, and those of a day that goes wrong, to a problem of `problems::varied`.

use super::dice::Dice;
use super::tanks_and_chains::{add_chains, add_tanks};
use serde_json::{Value, json};

pub const KEYS: [&str; 16] = [
    "minPieceHa",
    "overnightCost",
    "hours",
    "finishBy",
    "breaks",
    "inPlace",
    "setupMin",
    "costPerHour",
    "delayPerHaDay",
    "revenue",
    "required",
    "outages",
    "daysOff",
    "status",
    "tank",
    "after",
];

/// Adds about half of the keys.
pub fn add_mix(problem: &mut Value, seed: u64) {
    let dice = &mut Dice::new(!seed);
    for key in KEYS {
        if dice.one_in(2) {
            add(problem, key, seed);
        }
    }
}

/// Adds one of [`KEYS`], with what it takes to matter.
pub fn add(problem: &mut Value, key: &str, seed: u64) {
    let dice = &mut Dice::new(100 * seed + KEYS.iter().position(|known| *known == key).unwrap() as u64);
    if ["overnightCost", "delayPerHaDay", "daysOff"].contains(&key) {
        problem["days"] = 3.into();
    }
    let days = problem["days"].as_u64().unwrap_or(1) as u32;
    match key {
        "minPieceHa" => dice.set(problem, key, json!([null, null, 1])),
        "hours" => dice.set(problem, key, json!([null, [540, 1000]])),
        "delayPerHaDay" => dice.set(&mut problem["costs"], key, json!([null, 8])),
        "revenue" | "required" => dice.set(&mut problem["costs"], "revenuePerHa", json!([null, 40])),
        "daysOff" => problem[key] = json!([dice.between(1, days)]),
        "tank" => add_tanks(problem, dice),
        "after" => add_chains(problem, dice),
        _ => {}
    }
    for machine in problem["machines"].as_array_mut().unwrap() {
        match key {
            "overnightCost" => dice.set(machine, key, json!([null, 0, 15, 60])),
            "breaks" => {
                dice.set(machine, key, json!([null, [[600, 660]], [[480, 510], [720, 780], [750, 800]]]))
            }
            "setupMin" => dice.set(machine, key, json!([null, 5, 30])),
            "costPerHour" => dice.set(machine, key, json!([null, 20, 150])),
            "inPlace" | "outages" => {
                let from = 10 * dice.between(36, 80) + 1440 * dice.between(0, days - 1);
                let mut outage =
                    json!({"from": from, "to": from + 30 * dice.between(1, 8), "inPlace": key == "inPlace"});
                dice.set(&mut outage, "unit", json!([null, 1]));
                let mut outages = machine["outages"].as_array().cloned().unwrap_or_default();
                outages.push(outage);
                machine["outages"] = outages.into();
            }
            _ => {}
        }
    }
    for field in problem["fields"].as_array_mut().unwrap() {
        let earliest = field["earliest"].as_u64().unwrap_or(400) as u32;
        match key {
            "minPieceHa" if dice.one_in(2) => {
                field["areaHa"] = dice.pick(json!([8, 12, 16]));
                dice.set(field, key, json!([0, 2, 4]));
                dice.set(field, "durationMin", json!([null, null, 480]));
                field.as_object_mut().unwrap().remove("latest");
            }
            "overnightCost" | "delayPerHaDay" => {
                if key == "overnightCost" && field["latest"].is_u64() && dice.one_in(2) {
                    for key in ["earliest", "latest", "finishBy"] {
                        field[key].as_u64().into_iter().for_each(|time| field[key] = (time + 1440).into());
                    }
                } else if dice.one_in(2) {
                    field.as_object_mut().unwrap().remove("latest");
                }
                if key == "delayPerHaDay" {
                    dice.set(field, key, json!([null, 0, 3, 40]));
                    dice.set(field, "durationMin", json!([null, 300]));
                }
            }
            "hours" => dice.set(field, key, json!([null, null, [600, 780], [420, 700]])),
            "finishBy" if dice.one_in(2) => field[key] = (earliest + 10 * dice.between(0, 30)).into(),
            "revenue" => dice.set(field, key, json!([null, 0, 90, 400])),
            "required" => dice.set(field, key, json!([null, true, false])),
            "status" => {
                dice.set(field, key, json!([null, null, null, "planned", "underWay", "done", "cancelled"]))
            }
            _ => {}
        }
        field.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    }
}
