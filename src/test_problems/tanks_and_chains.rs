//! Adds tanks, or orders that follow others, to a problem of `problems::varied`.

use super::dice::Dice;
use serde_json::{Value, json};

/// Tanks that last for a few fields, up to two stations, and some fields that no tank holds.
pub fn add_tanks(problem: &mut Value, dice: &mut Dice) {
    let is_globe = problem["coordinates"] == "wgs84";
    let station = |at, dice: &mut Dice| json!({"id": format!("S{at}"), "location": dice.location(is_globe)});
    let stations: Vec<Value> = (0..dice.between(0, 2)).map(|at| station(at, dice)).collect();
    if let Some(rows) = problem.get_mut("distancesKm").and_then(Value::as_array_mut) {
        let places = rows.len() + stations.len();
        rows.resize(places, json!([]));
        for (from, row) in rows.iter_mut().map(|row| row.as_array_mut().unwrap()).enumerate() {
            row.extend((row.len()..places).map(|to| json!(if from == to { 0 } else { dice.between(2, 40) })));
        }
    }
    let places = problem["centers"].as_array().unwrap().iter().chain(&stations);
    let ids: Value = places.map(|place| place["id"].clone()).collect();
    problem["stations"] = stations.into();

    for machine in problem["machines"].as_array_mut().unwrap() {
        dice.set(machine, "tank", json!([null, 4, 4, 5, 8]));
        dice.set(machine, "refillMin", json!([null, 10, 30]));
        let [one, other] = [(); 2].map(|()| dice.pick(ids.clone()));
        dice.set(machine, "refillAt", json!([null, null, [], [one], [one, other], [one, other]]));
    }
    for field in problem["fields"].as_array_mut().unwrap() {
        dice.set(field, "load", json!([null, null, 0, 2, 2.5, 4]));
        if dice.one_in(8) {
            field["load"] = dice.pick(json!([6, 10, 12]));
            dice.set(field, "minPieceHa", json!([null, 0.2, 1]));
        }
    }
}

/// Chains and forks, whose lags range from an exact minute to days.
pub fn add_chains(problem: &mut Value, dice: &mut Dice) {
    if problem.get("days").is_none() {
        dice.set(problem, "days", json!([null, 2]));
    }
    let longest = if problem.get("days").is_some() { 1000 } else { 120 };
    let fields = problem["fields"].as_array_mut().unwrap();
    // Shuffled, so that an order may follow one that is listed after it.
    let mut order: Vec<usize> = (0..fields.len()).collect();
    order.sort_by_cached_key(|_| dice.between(0, 1000));
    for at in 1..order.len() {
        if dice.one_in(2) {
            continue;
        }
        let back = if dice.one_in(3) { dice.between(1, at as u32) as usize } else { 1 };
        let earlier = fields[order[at - back]].clone();
        let mut after = json!({"field": earlier["id"]});
        dice.set(&mut after, "minLagMin", json!([null, 0, 30, 60, longest]));
        let least = after["minLagMin"].as_u64().unwrap_or(0);
        dice.set(&mut after, "maxLagMin", json!([null, null, least, least + 45, least + 240, least + 2000]));
        let field = &mut fields[order[at]];
        field["after"] = after;
        if dice.one_in(2) {
            field["location"] = earlier["location"].clone();
        }
        if !dice.one_in(4) {
            field.as_object_mut().unwrap().retain(|key, _| !["earliest", "latest"].contains(&key.as_str()));
        }
    }
}
