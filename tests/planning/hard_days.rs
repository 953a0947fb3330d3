//! Plain days whose best plans are known, but far from the first.

use super::*;

#[test]
fn one_machine_finds_the_shortest_way_through_a_lattice() {
    // Every drive is at least 1 km, and an even lattice has a round trip of such drives alone.
    let field = |at: u32| json!({"id": format!("F{at}"), "location": [at % 20, at / 20], "areaHa": 1, "durationMin": 0});
    let problem = one_field_with(json!({
        "/costs": {"perKm": 1}, "/machines/0/startCost": 0, "/fields": (1..400).map(field).collect::<Value>(),
    }));
    let plan = solved(&read(&problem), &options(150), None);
    assert!(plan.cost.total < 400.0 * 1.005, "{}", plan.cost.total);
}

#[test]
fn a_fleet_that_is_too_small_serves_the_most_fields_that_its_days_hold() {
    // Four days of 600 minutes hold the 120 fields of 19 minutes, the drives, and one field of 70 minutes.
    let field = |at: u32| {
        let (location, minutes) =
            ([f64::from(at * 7 % 20) / 100.0, f64::from(at % 9) / 100.0], [19, 19, 70][at as usize % 3]);
        json!({"id": format!("F{at}"), "location": location, "areaHa": 1, "durationMin": minutes})
    };
    let problem = |fields: Value| {
        read(&one_field_with(
            json!({"/machines/0/count": 4, "/machines/0/shift": [480, 1080], "/fields": fields}),
        ))
    };
    let all = problem((0..180).map(field).collect());
    let unserved = |iterations, start| solved(&all, &options(iterations), start).unserved.len();
    assert!(unserved(0, None) <= 60);
    assert_eq!(unserved(40, None), 59);

    let of_large = solved(&problem((2..180).step_by(3).map(field).collect()), &options(1), None);
    assert!(unserved(0, Some(&of_large)) > 80);
    assert_eq!(unserved(80, Some(&of_large)), 59);
}

#[test]
fn a_first_plan_takes_the_roomier_machine_and_the_search_hands_a_small_tour_down() {
    let machine = |id, start_cost, capacity_ha| json!({"id": id, "center": "C", "count": 9, "speedKmh": 60, "startCost": start_cost, "capacityHa": capacity_ha});
    let field = |at: u32| json!({"id": format!("F{at}"), "location": [10, 0], "areaHa": 1, "durationMin": 0});
    let problem = read(&one_field_with(json!({
        "/centers/0/id": "C", "/machines": [machine("small", 30, 2), machine("large", 35, 4)],
        "/fields": (0..10).map(field).collect::<Value>(),
    })));
    let machines = |iterations| {
        let plan = solved(&problem, &options(iterations), None);
        let count = |id: &str| plan.routes.iter().filter(|route| route.machine == id).count();
        [count("small"), count("large")]
    };
    assert_eq!([machines(0), machines(3)], [[0, 3], [1, 2]]);
}
