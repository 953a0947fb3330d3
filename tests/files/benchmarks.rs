//! The formats of the routing literature.

use super::*;

fn with_common_keys(mut json: Value) -> Problem {
    (json["version"], json["coordinates"], json["maxLateMin"]) = (json!(1), json!("planar"), json!(0));
    json["costs"] = json!({"perKm": 1, "waitingPerMin": 0, "latePerMin": 0});
    Problem::from_value(&json).unwrap()
}

fn timed_fields(locations: [[f64; 2]; 3]) -> Value {
    json!([
        {"id": "F1", "location": locations[0], "areaHa": 10, "durationMin": 15, "earliest": 20, "latest": 90},
        {"id": "F2", "location": locations[1], "areaHa": 30, "durationMin": 15, "earliest": 50, "latest": 200},
        {"id": "F3", "location": locations[2], "areaHa": 20, "durationMin": 10, "earliest": 0, "latest": 300},
    ])
}

#[test]
fn solomon() {
    let expected = json!({
        "name": "TINY3",
        "centers": [{"id": "C1", "location": [10, 10]}],
        "machines": [{"id": "M1", "center": "C1", "count": 2, "speedKmh": 60, "capacityHa": 50, "shift": [0, 500]}],
        "fields": timed_fields([[13.0, 14.0], [20.0, 10.0], [4.0, 18.0]]),
    });
    assert_eq!(problem(read(fixture("solomon.txt"))), with_common_keys(expected));
}

#[test]
fn cordeau_with_several_depots() {
    let expected = json!({
        "name": "cordeau",
        "centers": [{"id": "C1", "location": [10, 10]}, {"id": "C2", "location": [0, 20]}],
        "machines": [
            {"id": "M1", "center": "C1", "count": 2, "speedKmh": 60, "capacityHa": 60, "maxDurationMin": 400, "shift": [0, 500]},
            {"id": "M2", "center": "C2", "count": 2, "speedKmh": 60, "capacityHa": 80, "shift": [0, 600]},
        ],
        "fields": timed_fields([[13.5, 14.0], [20.0, 10.0], [-4.0, 18.0]]),
    });
    assert_eq!(problem(read(fixture("cordeau.txt"))), with_common_keys(expected));
}

/// For each machine, the ids of the fields that it may serve.
fn allowed(problem: &Problem) -> Vec<String> {
    let ids = |machine: &fieldroute::model::Machine| {
        problem
            .fields
            .iter()
            .filter(|field| machine.may_serve(field))
            .map(|field| field.id.as_str())
            .collect()
    };
    problem.machines.iter().map(ids).collect()
}

#[test]
fn cordeau_with_site_dependence() {
    let text = "3 1 2 2\n0 50\n0 90\n0 0 0 0 0 0 0\n1 3 4 0 10 1 1 2\n2 5 6 0 10 1 2 1 2\n";
    assert_eq!(allowed(&problem(read(file("p01", text)))), ["F1F2", "F2"]);
}

#[test]
fn vrplib_with_a_mixed_fleet() {
    let problem = problem(read(fixture("mixed-fleet.vrp")));
    let fleet: Vec<_> = problem
        .machines
        .iter()
        .map(|machine| (machine.units(), machine.capacity_ha, machine.start_cost))
        .collect();
    assert_eq!(fleet, [(2, Some(30.0), Some(7.0)), (1, Some(60.0), Some(12.0))]);
    assert_eq!(allowed(&problem), ["F1F3", "F1F2"]);
    let field = &problem.fields[1];
    assert_eq!((field.location, field.area_ha, field.duration_min), ([20.0, 10.0], 30.0, Some(5.0)));
}

#[test]
fn vrplib_with_a_matrix_whose_depot_is_not_first() {
    let text = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n5 7\n9\nDEPOT_SECTION\n2\n-1\n";
    let matrix = vec![vec![0.0, 5.0, 9.0], vec![5.0, 0.0, 7.0], vec![9.0, 7.0, 0.0]];
    assert_eq!(problem(read(file("m.vrp", text))).distances_km, Some(matrix));
    assert_eq!(
        places(&read(file("m.vrp", format!("{text}PRIZE_SECTION\n1 4\n"))).errors),
        [("benchmark", 10, "")]
    );
}
