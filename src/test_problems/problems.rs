//! Seeded problems that use the keys of a plain day, in every mix. `season_keys` adds the others.

use super::dice::Dice;
use serde_json::{Value, json};

/// A valid problem with this many fields and machines. Many have fields that cannot all be served.
pub fn varied(seed: u64, fields: u32, machines: u32) -> Value {
    let dice = &mut Dice::new(seed);
    let (is_globe, centers, has_windows) = (dice.one_in(3), dice.between(1, 3), !dice.one_in(6));
    let mut problem = json!({"coordinates": if is_globe { "wgs84" } else { "planar" }, "costs": {}});
    dice.set(&mut problem, "days", json!([null, null, 2]));
    dice.set(&mut problem, "detourFactor", json!([null, 1.3]));
    dice.set(&mut problem, "maxLateMin", json!([null, null, 0, 40]));
    dice.set(&mut problem["costs"], "waitingPerMin", json!([null, 0, 0.3, 5]));
    dice.set(&mut problem["costs"], "latePerMin", json!([null, 0, 0.5, 2]));
    let days = problem["days"].as_u64().unwrap_or(1) as u32;

    problem["centers"] =
        (0..centers).map(|at| json!({"id": format!("C{at}"), "location": dice.location(is_globe)})).collect();
    let machine = |at| {
        let mut machine = json!({
            "id": format!("M{at}"), "center": format!("C{}", dice.between(1, centers) - 1),
            "speedKmh": dice.between(20, 60), "workRateHaPerH": dice.between(2, 6),
        });
        dice.set(&mut machine, "count", json!([null, 2]));
        dice.set(&mut machine, "startCost", json!([null, 30, 200]));
        dice.set(&mut machine, "costPerKm", json!([null, null, 1, 7]));
        dice.set(&mut machine, "capacityHa", json!([null, 6, 12]));
        dice.set(&mut machine, "maxKm", json!([null, null, 80, 140]));
        dice.set(&mut machine, "maxDurationMin", json!([null, null, 240, 420]));
        dice.set(&mut machine, "shift", json!([null, [360, 1080], [480, 900]]));
        dice.set(&mut machine, "operations", json!([null, null, ["till"], ["till", "sow"]]));
        machine
    };
    problem["machines"] = (0..machines).map(machine).collect();
    let field = |at| {
        let mut field = json!({"id": format!("F{at}"), "location": dice.location(is_globe), "areaHa": f64::from(dice.between(0, 40)) / 10.0});
        dice.set(&mut field, "durationMin", json!([null, 0, 15, 40]));
        dice.set(&mut field, "operation", json!([null, null, "till", "sow"]));
        dice.set(&mut field, "maxLateMin", json!([null, null, null, null, 0, 90]));
        if has_windows && !dice.one_in(5) {
            let earliest = dice.between(400, 800) + 1440 * (dice.between(1, days) - 1);
            (field["earliest"], field["latest"]) =
                (earliest.into(), (earliest + dice.between(0, 120)).into());
        }
        if machines > 0 && dice.one_in(10) {
            field["pinnedTo"] = format!("M{}", dice.between(1, machines) - 1).into();
        }
        field
    };
    problem["fields"] = (0..fields).map(field).collect();
    if dice.one_in(4) {
        // Neither symmetric nor true to the triangle inequality.
        let places = 0..centers + fields;
        let row = |from| {
            places.clone().map(|to| if from == to { 0 } else { dice.between(2, 40) }).collect::<Value>()
        };
        problem["distancesKm"] = places.clone().map(row).collect();
    }
    problem
}
