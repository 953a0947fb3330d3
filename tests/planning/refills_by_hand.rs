//! Tanks and stations, with the figures worked out by hand.

use super::*;
use fieldroute::plan::Refill;

/// A sprayer that drives a km a minute, and whose tank holds one of two fields. They lie 20 and 30 km along a road,
/// with a station between them. F1 comes first.
pub fn sprayer() -> Value {
    json!({
        "costs": {"perKm": 1},
        "centers": [{"id": "C", "location": [0, 0]}],
        "stations": [{"id": "near", "location": [25, 0]}, {"id": "far", "location": [50, 0]}],
        "machines": [{
            "id": "sprayer", "center": "C", "speedKmh": 60, "shift": [360, 1200],
            "tank": 1000, "refillMin": 15, "refillAt": ["far", "C", "near"],
        }],
        "fields": [
            {"id": "F1", "location": [20, 0], "areaHa": 3, "durationMin": 30, "load": 700, "latest": 380},
            {"id": "F2", "location": [30, 0], "areaHa": 3, "durationMin": 30, "load": 600},
        ],
    })
}

fn planned(changes: Value) -> Plan {
    solved(&read(&changed(sprayer(), changes)), &options(3), None)
}

fn refills(plan: &Plan) -> Vec<(&str, f64)> {
    let all = stops(plan).filter_map(|stop| stop.refill.as_ref());
    all.map(|refill| (refill.station.as_str(), refill.amount.unwrap().round())).collect()
}

#[test]
fn a_refill_is_made_at_the_station_on_the_way() {
    let plan = planned(json!({}));
    let (route, station) = (&plan.routes[0], "near".to_string());
    let refill = Refill { station, arrival: 415.0, end: 430.0, amount: Some(700.0), stay: false };
    assert_eq!((&route.stops[0].refill, &route.stops[1].refill), (&None, &Some(refill)));
    assert_eq!((route.stops[1].arrival, route.back, plan.cost.total), (435.0, 495.0, 60.0));
}

#[test]
fn a_tank_that_just_lasts_is_not_refilled() {
    assert_eq!(refills(&planned(json!({"/machines/0/tank": 1300}))), []);
}

#[test]
fn a_machine_refills_at_its_center_and_by_area_unless_told_otherwise() {
    let mut problem = read(&sprayer());
    (problem.machines[0].refill_at, problem.machines[0].tank) = (None, Some(5.0));
    problem.fields.iter_mut().for_each(|field| field.load = None);
    let plan = solved(&problem, &options(3), None);
    assert_eq!((refills(&plan), plan.km), (vec![("C", 3.0)], 100.0));
}

#[test]
fn a_refill_is_paid_by_the_hour_and_a_break_suspends_it() {
    let plan = planned(json!({"/machines/0/breaks": [[420, 450]], "/machines/0/costPerHour": 60}));
    let refill = plan.routes[0].stops[1].refill.as_ref().unwrap();
    assert_eq!((refill.arrival, refill.end, plan.cost.hours), (415.0, 460.0, Some(135.0)));
}

#[test]
fn a_unit_starts_full_after_a_night_out_and_after_a_stay_at_its_center() {
    let plan = planned(json!({"/days": 2, "/machines/0/overnightCost": 1, "/fields/1/earliest": 1800}));
    assert_eq!((plan.routes[1].from.as_deref(), refills(&plan)), (Some("F1"), vec![]));

    let plan =
        planned(json!({"/machines/0/outages": [{"from": 440, "to": 600}], "/machines/0/refillAt": []}));
    let stay = plan.routes[0].stops[1].refill.as_ref().unwrap();
    assert_eq!((stay.stay, stay.amount, stay.end), (true, None, 600.0));
}

#[test]
fn a_field_of_three_tankfuls_is_worked_in_pieces_on_one_route_or_says_why_not() {
    let field = json!({"id": "F1", "location": [20, 0], "areaHa": 15, "durationMin": 90, "load": 3000});
    let whole = planned(json!({"/fields": [field]}));
    let entry = &whole.unserved[0];
    assert!(entry.reason == Reason::Area && entry.text.message.contains("tank"), "{entry:?}");

    let plan = planned(json!({"/fields": [field], "/minPieceHa": 1}));
    let areas: Vec<_> = stops(&plan).map(|stop| (stop.area_ha.unwrap() * 1e3).round() / 1e3).collect();
    assert_eq!((areas, refills(&plan)), (vec![5.0; 3], vec![("near", 1000.0); 2]));
    assert_eq!((plan.routes.len(), plan.km), (1, 60.0));

    let too_coarse = planned(json!({"/fields": [field], "/minPieceHa": 6}));
    assert_eq!(too_coarse.unserved[0].reason, Reason::Area);
}

#[test]
fn recorded_work_may_overfill_the_tank_and_the_next_refill_is_for_its_last_stop() {
    let worked = |start: u32| json!([{"machine": "sprayer", "start": start, "end": start + 30}]);
    let mut problem =
        changed(sprayer(), json!({"/fields/0/worked": worked(380), "/fields/1/worked": worked(440)}));
    let third = json!({"id": "F3", "location": [22, 0], "areaHa": 3, "durationMin": 30, "load": 500});
    problem["fields"].as_array_mut().unwrap().push(third);
    let plan = solved(&read(&problem), &SearchOptions { now: Some(460.0), ..options(2) }, None);
    assert_eq!(refills(&plan), [("near", 600.0)]);
    assert_eq!(fieldroute::plan::evaluate(&read(&problem), &(&plan).into()).violations, []);
}

#[test]
fn a_refill_that_has_happened_stands_though_a_nearer_station_opens() {
    let start = planned(json!({"/machines/0/refillAt": ["far"]}));
    let plan = solved(&read(&sprayer()), &SearchOptions { now: Some(480.0), ..options(2) }, Some(&start));
    assert_eq!((refills(&plan), &plan.routes), (vec![("far", 700.0)], &start.routes));
}

#[test]
fn each_broken_limit_is_listed_with_its_place() {
    let by = |station: &str| json!({"field": "F2", "refill": {"station": station}});
    let cases = [
        (json!({}), by("near"), None),
        (json!({}), json!({"field": "F2"}), Some("tank")),
        (json!({"/fields/1/load": 1001}), by("near"), Some("tank")),
        (json!({"/machines/0/refillAt": ["far"]}), by("near"), Some("station")),
        (json!({"/machines/0/tank": 2000}), by("nowhere"), Some("station")),
    ];
    for (changes, second, code) in cases {
        let routes = json!([{"machine": "sprayer", "stops": [{"field": "F1"}, second]}]);
        let expected = Vec::from_iter(code.map(|code| (code, "routes[0].stops[1]".to_string())));
        assert_eq!(violations(&changed(sprayer(), changes), routes), expected, "{second}");
    }
}

#[test]
fn a_bad_tank_or_station_gets_an_error_with_its_path() {
    let cases = [
        ("/machines/0/tank", json!(-1), "machines[0].tank", "range", "-1"),
        ("/machines/0/refillMin", json!(-1), "machines[0].refillMin", "range", "-1"),
        ("/fields/0/load", json!(-1), "fields[0].load", "range", "-1"),
        ("/machines/0/refillAt", json!(["C", "naer"]), "machines[0].refillAt[1]", "unknown-station", "near"),
        ("/stations/2/id", json!("far"), "stations[2].id", "duplicate-id", "far"),
        ("/stations/2/id", json!("C"), "stations[2].id", "duplicate-id", "centers"),
        ("/distancesKm", json!(vec![[0; 3]; 3]), "distancesKm", "length", "6"),
    ];
    let mut problem = sprayer();
    problem["stations"].as_array_mut().unwrap().push(json!({"id": "third", "location": [1, 1]}));
    for (pointer, value, path, code, words) in cases {
        validation::assert_one_error(&changed(problem.clone(), json!({pointer: value})), path, code, words);
    }
}
