//! Each key of a season on one field, with the figures worked out by hand.

use super::*;

fn planned(changes: Value) -> Plan {
    solved(&read(&one_field_with(changes)), &options(2), None)
}

/// 600 ha at 4 ha an hour, 45 minutes from a center whose shift has 19 hours.
fn large_field(changes: Value) -> Value {
    let mut all = json!({
        "/days": 12, "/machines/0/workRateHaPerH": 4,
        "/fields": [{"id": "F1", "location": [18, 24], "areaHa": 600, "minPieceHa": 5}],
    });
    all.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    all
}

#[test]
fn a_break_and_an_outage_in_place_suspend_the_work_and_are_not_paid() {
    let plan = planned(json!({
        "/fields/0/durationMin": 120, "/machines/0/setupMin": 10, "/machines/0/costPerHour": 60,
        "/machines/0/breaks": [["07:00", "07:30"]],
        "/machines/0/outages": [{"from": "07:20", "to": "08:00", "inPlace": true}],
    }));
    let route = &plan.routes[0];
    assert_eq!((route.departure, route.stops[0].end, route.back), (315.0, 550.0, 595.0));
    assert_eq!(
        (&route.pauses[..], plan.cost.hours, plan.cost.total),
        (&[[420.0, 480.0]][..], Some(220.0), 430.0)
    );
}

#[test]
fn hours_hold_the_start_back_and_work_past_finish_by_is_late() {
    let plan = planned(json!({"/hours": ["10:00", "21:00"], "/fields/0/finishBy": "10:05"}));
    let stop = &plan.routes[0].stops[0];
    assert_eq!((stop.arrival, stop.end, stop.late_min, plan.cost.late), (600.0, 612.0, 7.0, 210.0));
}

#[test]
fn a_machine_five_times_slower_is_not_chosen_to_save_its_start_once_hours_are_paid() {
    let machine = |id, start, rate| json!({"id": id, "center": "C1", "speedKmh": 40, "startCost": start, "workRateHaPerH": rate, "costPerHour": 50});
    let field = json!({"id": "F1", "location": [3, 4], "areaHa": 10});
    let plan =
        planned(json!({"/machines": [machine("slow", 29, 1), machine("fast", 30, 5)], "/fields": [field]}));
    assert_eq!(plan.routes[0].machine, "fast");
}

#[test]
fn crop_loss_counts_the_days_from_that_of_earliest() {
    let plan = planned(
        json!({"/days": 3, "/daysOff": [1, 2], "/fields/0/latest": 9999, "/fields/0/delayPerHaDay": 7}),
    );
    assert_eq!((plan.routes[0].day, plan.cost.delay), (3, Some(28.0)));
}

#[test]
fn a_large_field_takes_full_days_and_stays_out_where_that_is_cheaper() {
    let areas = |plan: &Plan| {
        plan.routes.iter().map(|route| (route.area_ha * 100.0).round() / 100.0).collect::<Vec<_>>()
    };
    let daily = planned(large_field(json!({})));
    assert_eq!((areas(&daily), daily.cost.total), ([&[70.0; 8][..], &[40.0]].concat(), 9.0 * 210.0));
    let out = planned(large_field(json!({"/machines/0/overnightCost": 50})));
    assert_eq!(areas(&out), [73.0, 76.0, 76.0, 76.0, 76.0, 76.0, 76.0, 71.0]);
    assert_eq!((out.km, out.cost.nights, out.routes[1].from.as_deref()), (60.0, Some(350.0), Some("F1")));
    let dear = planned(large_field(json!({"/machines/0/overnightCost": 500})));
    assert_eq!(dear.cost.total, daily.cost.total);
}

#[test]
fn a_field_is_cut_so_that_no_rest_is_too_small_for_a_piece() {
    for (area, least, most) in [(6.0, 0.5, 0.57), (9.5, 3.0, 3.9), (0.3, 0.1, 0.1), (41.0, 2.0, 40.0)] {
        let mut changes = large_field(json!({"/machines/0/capacityHa": most, "/machines/0/count": 3}));
        (changes["/fields"][0]["areaHa"], changes["/fields"][0]["minPieceHa"]) = (area.into(), least.into());
        let first = solved(&read(&one_field_with(changes)), &options(0), None);
        assert_eq!(first.routes.len(), (area / most - 1e-9_f64).ceil() as usize, "{area} ha");
    }
}

#[test]
fn a_task_that_misses_a_tour_by_a_hair_gets_another_in_the_first_plan() {
    let order = |id, minutes| json!({"id": id, "location": [18, 24], "areaHa": 1, "durationMin": minutes, "earliest": 1});
    let changes = json!({"/machines/0/count": 2, "/fields": [order("F1", 525.0), order("F2", 525.0002)]});
    assert_eq!(solved(&read(&one_field_with(changes)), &options(0), None).routes.len(), 2);
}

#[test]
fn a_unit_too_far_out_to_return_that_day_drives_home_on_the_next() {
    let plan = planned(json!({"/days": 2, "/machines/0/maxKm": 40, "/machines/0/overnightCost": 25}));
    let [out, home] = &plan.routes[..] else { panic!("{plan:?}") };
    assert_eq!((out.stays_out, out.back, home.stops.len(), home.departure), (true, 372.0, 0, 1680.0));
    assert_eq!(plan.cost.total, 2.0 * 30.0 + 180.0 + 25.0);
}

#[test]
fn an_overbooked_fleet_keeps_the_required_orders_and_then_the_valuable_ones() {
    let order = |id, area| json!({"id": id, "location": [3, 4], "areaHa": area, "durationMin": 10});
    let mut changes = json!({
        "/costs": {"revenuePerHa": 100}, "/machines/0/capacityHa": 10,
        "/fields": [order("small", 2), order("other", 3), order("large", 9)],
    });
    let declined = |plan: Plan| {
        (plan.unserved.into_iter().map(|entry| entry.field).collect::<Vec<_>>(), plan.cost.declined)
    };
    assert_eq!(declined(planned(changes.clone())), (vec!["small".into(), "other".into()], Some(500.0)));
    changes["/fields"][0]["required"] = true.into();
    assert_eq!(declined(planned(changes)), (vec!["large".into()], Some(900.0)));
}

#[test]
fn each_new_reason_has_its_numbers() {
    let cases = [
        (json!({"/fields/0/revenue": 200}), Reason::Declined, "gives up 200"),
        (
            json!({"/fields/0/revenue": 900, "/machines/0/maxKm": 50}),
            Reason::Declined,
            "60 km there and back",
        ),
        (
            json!({"/hours": [600, 605]}),
            Reason::Time,
            "hours end at 10:05, but combine would finish at 10:12",
        ),
        (json!({"/maxLateMin": 0, "/fields/0/finishBy": 365}), Reason::Time, "finished by 06:05"),
        (json!({"/machines/0/breaks": [[300, 1340]]}), Reason::Time, "take 1.7 h, but combine has 1.67 h"),
        (
            large_field(json!({"/days": 2})),
            Reason::Time,
            "600 ha, but all machines on all days can work 140 ha",
        ),
        (large_field(json!({"/machines/0/capacityHa": 30})), Reason::Area, "can work 360 ha"),
        (large_field(json!({"/machines/0/capacityHa": 3})), Reason::Area, "least piece is 5 ha"),
    ];
    for (changes, reason, words) in cases {
        let entry = &planned(changes).unserved[0];
        assert!(entry.reason == reason && entry.text.message.contains(words), "{entry:?}");
    }
}

#[test]
fn each_broken_limit_is_listed_with_its_place() {
    let route = |day: u32, area: f64| json!({"machine": "combine", "day": day, "stops": [{"field": "F1", "areaHa": area}]});
    let staying = json!([{"machine": "combine", "staysOut": true, "stops": [{"field": "F1"}]}]);
    let (first, second) = ("routes[0].stops[0]", "routes[1].stops[0]");
    let in_pieces = json!({"/days": 2, "/minPieceHa": 0.5});
    let cases = [
        (json!({"/hours": [600, 605]}), json!([route(1, 2.0)]), vec![("hours", first)]),
        (
            json!({"/fields/0/finishBy": 365, "/maxLateMin": 2}),
            json!([route(1, 2.0)]),
            vec![("too-late", first)],
        ),
        (in_pieces.clone(), json!([route(1, 1.5), route(2, 0.5)]), vec![]),
        (in_pieces.clone(), json!([route(1, 1.7), route(2, 0.3)]), vec![("pieces", second)]),
        (in_pieces.clone(), json!([route(1, 1.5), route(2, 1.5)]), vec![("pieces", second)]),
        (in_pieces.clone(), json!([route(1, 1.5)]), vec![("pieces", first)]),
        (in_pieces, json!([route(1, 2.0), route(2, 2.0)]), vec![("field-twice", second)]),
        (
            json!({"/days": 2}),
            json!([route(1, 1.0), route(2, 1.0)]),
            vec![("pieces", first), ("field-twice", second)],
        ),
        (json!({"/machines/0/overnightCost": 9}), staying.clone(), vec![("never-home", "routes[0]")]),
        (json!({}), staying, vec![("stays-out", "routes[0]"), ("never-home", "routes[0]")]),
    ];
    for (changes, routes, expected) in cases {
        let found = violations(&one_field_with(changes), routes);
        assert_eq!(found.iter().map(|(code, path)| (*code, path.as_str())).collect::<Vec<_>>(), expected);
    }
    let negative = Outline::from_json(&json!({"routes": [route(1, -1.0)]}).to_string());
    assert_eq!(negative.unwrap_err().0[0].path, "plan.routes[0].stops[0].areaHa");
}

#[test]
fn a_bad_value_gets_an_error_with_its_path() {
    let cases = [
        ("/minPieceHa", json!(-1), "minPieceHa", "range"),
        ("/hours", json!(["21:00", "10:00"]), "hours", "window"),
        ("/hours", json!([600]), "hours", "length"),
        ("/costs", json!({"delayPerHaDay": -1}), "costs.delayPerHaDay", "range"),
        ("/costs", json!({"revenuePerHa": "90"}), "costs.revenuePerHa", "type"),
        ("/machines/0/costPerHour", json!(1e13), "machines[0].costPerHour", "range"),
        ("/machines/0/overnightCost", json!(null), "machines[0].overnightCost", "type"),
        ("/machines/0/setupMin", json!(-5), "machines[0].setupMin", "range"),
        ("/machines/0/breaks", json!([[600, 660], [800, 700]]), "machines[0].breaks[1]", "window"),
        ("/machines/0/breaks", json!([["noon", 800]]), "machines[0].breaks[0][0]", "type"),
        (
            "/machines/0/outages",
            json!([{"from": 1}, {"from": 9, "inPlace": true}]),
            "machines[0].outages[1].to",
            "missing-key",
        ),
        (
            "/machines/0/outages",
            json!([{"from": 1, "to": 2, "inPlace": true}, {"from": -1}]),
            "machines[0].outages[1].from",
            "range",
        ),
        ("/fields/0/minPieceHa", json!("2"), "fields[0].minPieceHa", "type"),
        ("/fields/0/hours", json!([-1, 600]), "fields[0].hours[0]", "range"),
        ("/fields/0/finishBy", json!("05:00"), "fields[0].finishBy", "window"),
        ("/fields/0/delayPerHaDay", json!(-1), "fields[0].delayPerHaDay", "range"),
        ("/fields/0/revenue", json!(-1), "fields[0].revenue", "range"),
        ("/fields/0/required", json!("yes"), "fields[0].required", "type"),
    ];
    for (pointer, value, path, code) in cases {
        let errors = Problem::from_value(&one_field_with(json!({pointer: value}))).unwrap_err().0;
        assert_eq!(
            errors.iter().map(|error| (error.path.as_str(), error.code)).collect::<Vec<_>>(),
            [(path, code)]
        );
    }
}

#[test]
fn a_problem_with_every_key_is_written_back_as_it_was_read() {
    for seed in 0..30 {
        let problem = mixed(seed, 5, 3);
        assert_eq!(read(&serde_json::to_value(&problem).unwrap()), problem);
    }
    let outages = json!([{"from": 1.0, "to": 2.0, "inPlace": true}, {"unit": 1, "from": 3.0}, {"from": 4.0, "to": 5.0, "inPlace": true}]);
    let problem = read(&one_field_with(json!({"/machines/0/outages": outages})));
    assert_eq!(serde_json::to_value(problem).unwrap()["machines"][0]["outages"], outages);
}
