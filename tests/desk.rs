//! The dispatcher's rules, on a farm small enough to work out by hand, and on random ones.

use fieldroute::desk::*;
use fieldroute::model::{InputErrors, Problem, Status};
use fieldroute::plan::{Outline, Plan, evaluate};
use fieldroute::solver::{SearchOptions, solve};
use proptest::prelude::*;
use serde_json::{Value, json};

/// At 60 km/h a km takes a minute. Fields A, B and C lie 10, 20 and 30 km east, and take an hour each.
fn farm(edit: impl FnOnce(&mut Value)) -> Problem {
    let field = |id, x| json!({"id": id, "location": [x, 0], "areaHa": 2, "durationMin": 60});
    let machine = |id, capacity| json!({"id": id, "center": "yard", "speedKmh": 60, "capacityHa": capacity, "shift": [360, 1200]});
    let mut value = json!({
        "centers": [{"id": "yard", "location": [0, 0]}],
        "machines": [machine("big", 10), machine("small", 3)],
        "fields": [field("A", 10), field("B", 20), field("C", 30)],
    });
    edit(&mut value);
    Problem::from_value(&value).unwrap()
}

/// `big` leaves at 06:00 and works 06:10–07:10, 07:20–08:20 and 08:30–09:30.
fn morning(fields: &[&str], now: Option<f64>) -> Outline {
    let stops: Vec<Value> = fields.iter().map(|id| json!({"field": id})).collect();
    let plan = json!({"routes": [{"machine": "big", "departure": 360, "stops": stops}]});
    Outline { now, ..Outline::from_json(&plan.to_string()).unwrap() }
}

fn planned(problem: &Problem, start: Option<&Outline>) -> Plan {
    let now = start.and_then(|start| start.now);
    solve(problem, &SearchOptions { iterations: Some(3), seed: Some(1), now, ..Default::default() }, start)
        .unwrap()
}

fn wish(field: &str, machine: &str, position: Option<u32>) -> StopMove {
    StopMove { field: field.into(), machine: machine.into(), position, ..Default::default() }
}

fn stops(plan: &Plan) -> Vec<String> {
    let ids =
        |route: &fieldroute::plan::Route| route.stops.iter().map(|stop| &*stop.field).collect::<String>();
    plan.routes.iter().map(|route| format!("{} {}", route.machine, ids(route))).collect()
}

fn refusal<T: std::fmt::Debug>(result: Result<T, InputErrors>) -> String {
    let error = &result.unwrap_err().0[0];
    format!("{} {}", error.path, error.code)
}

fn actions(problem: &Problem, plan: &Outline, field: &str) -> Vec<RemedyAction> {
    remedies(problem, plan, field).unwrap().iter().map(|remedy| remedy.action).collect()
}

fn remedied(problem: &Problem, plan: &Outline, field: &str, action: RemedyAction) -> Problem {
    let offered = remedies(problem, plan, field).unwrap();
    apply_remedy(problem, offered.iter().find(|remedy| remedy.action == action).unwrap()).unwrap()
}

#[test]
fn a_task_follows_the_plan_and_the_clock_unless_its_status_is_recorded() {
    use Status::*;
    let statuses = |problem: &Problem, fields: &[&str], now| -> Vec<Status> {
        tasks(problem, &morning(fields, now)).iter().map(|task| task.status).collect()
    };
    let plain = farm(|_| {});
    assert_eq!(statuses(&plain, &["A", "B"], None), [Planned, Planned, Ordered]);
    assert_eq!(statuses(&plain, &["A", "B", "C"], Some(360.0)), [Planned; 3]);
    assert_eq!(statuses(&plain, &["A", "B", "C"], Some(430.0)), [Done, Planned, Planned]);
    assert_eq!(statuses(&plain, &["A", "B", "C"], Some(431.0)), [Done, UnderWay, Planned]);

    let recorded = farm(|farm| {
        for (index, status) in ["underWay", "planned", "cancelled"].into_iter().enumerate() {
            farm["fields"][index]["status"] = json!(status);
        }
    });
    assert_eq!(statuses(&recorded, &["A"], Some(900.0)), [UnderWay, Ordered, Cancelled]);
}

#[test]
fn changes_are_listed_by_kind() {
    let plan = |routes: Value| Placements::from_json(&json!({"routes": routes}).to_string(), "plan").unwrap();
    let stop = |field, arrival| json!({"field": field, "arrival": arrival});
    let before = plan(json!([
        {"machine": "m", "stops": [stop("same", 400.0), stop("later", 500.0), stop("unit", 600.0), stop("day", 700.0), stop("gone", 800.0)]},
    ]));
    let after = plan(json!([
        {"machine": "m", "stops": [stop("same", 400.9), stop("new", 450.0), stop("later", 501.0)]},
        {"machine": "m", "unit": 2, "stops": [stop("unit", 600.0)]},
        {"machine": "m", "day": 2, "stops": [stop("day", 2140.0)]},
    ]));
    let found = changes(&before, &after);
    let kinds: Vec<_> = found.iter().map(|change| (&*change.field, change.kind)).collect();
    use ChangeKind::*;
    assert_eq!(
        kinds,
        [("gone", Removed), ("new", Added), ("unit", Moved), ("day", Moved), ("later", Retimed)]
    );
    let arrival = |place: &Option<Placement>| place.as_ref().and_then(|place| place.arrival);
    assert_eq!((arrival(&found[4].before), arrival(&found[4].after)), (Some(500.0), Some(501.0)));
    assert_eq!(changes(&after, &after), []);
}

#[test]
fn a_move_is_priced_and_may_break_a_limit() {
    let problem = farm(|_| {});
    let once = move_stop(&problem, &morning(&["A", "B", "C"], None), &wish("A", "small", None)).unwrap();
    assert_eq!(stops(&once.plan), ["big BC", "small A"]);
    assert_eq!((once.plan.cost.total, once.violations.len()), (3.0 * 80.0, 0));

    let twice = move_stop(&problem, &(&once.plan).into(), &wish("C", "small", Some(1))).unwrap();
    assert_eq!(stops(&twice.plan), ["big B", "small CA"]);
    assert_eq!(twice.violations.iter().map(|broken| broken.code).collect::<Vec<_>>(), ["capacity"]);

    let unserved = move_stop(&problem, &morning(&["A", "C"], None), &wish("B", "big", None)).unwrap();
    assert_eq!((stops(&unserved.plan), unserved.plan.unserved.len()), (vec!["big ABC".to_string()], 0));
}

#[test]
fn a_move_never_rewrites_the_past() {
    let problem = farm(|_| {});
    let at_seven = morning(&["A", "B", "C"], Some(420.0));
    let moved = move_stop(&problem, &at_seven, &wish("C", "small", None)).unwrap().plan;
    assert_eq!(moved.routes.iter().map(|route| route.departure).collect::<Vec<_>>(), [360.0, 420.0]);
    assert_eq!(refusal(move_stop(&problem, &at_seven, &wish("A", "small", None))), "move.field not-open");
    assert_eq!(refusal(move_stop(&problem, &at_seven, &wish("C", "big", Some(1)))), "move.position range");
    let gone_home = morning(&["A"], Some(600.0));
    let again = move_stop(&problem, &gone_home, &wish("C", "big", None)).unwrap();
    let stay = again.plan.routes[0].stops[1].refill.as_ref().map(|refill| [refill.arrival, refill.end]);
    assert_eq!((stay, again.plan.km, again.violations.len()), (Some([440.0, 600.0]), 80.0, 0));
    let evening = morning(&["A"], Some(1200.0));
    assert_eq!(refusal(move_stop(&problem, &evening, &wish("C", "big", None))), "move.machine past");
}

#[test]
fn a_bad_move_or_remedy_is_named() {
    let (problem, plan) = (farm(|_| {}), morning(&["A", "B"], None));
    let moved =
        |text: &str| refusal(StopMove::from_json(text).and_then(|wish| move_stop(&problem, &plan, &wish)));
    assert_eq!(moved(r#"{"field": "Z", "machine": "big"}"#), "move.field unknown-field");
    assert_eq!(moved(r#"{"field": "A", "machine": "Z"}"#), "move.machine unknown-machine");
    assert_eq!(moved(r#"{"field": "A", "machine": "big", "unit": 2}"#), "move.unit unknown-unit");
    assert_eq!(moved(r#"{"field": "A", "machine": "big", "day": 0}"#), "move.day unknown-day");
    assert_eq!(moved(r#"{"field": "A", "machine": "big", "position": 3}"#), "move.position range");
    assert_eq!(moved(r#"{"field": "A", "machine": "big", "place": 1}"#), "move.place unknown-key");
    let applied =
        |text: &str| refusal(Remedy::from_json(text).and_then(|remedy| apply_remedy(&problem, &remedy)));
    assert_eq!(applied(r#"{"field": "C", "action": "pray"}"#), "remedy.action choice");
    assert_eq!(applied(r#"{"field": "C", "action": "split", "parts": 0}"#), "remedy.parts range");
    assert_eq!(applied(r#"{"field": "C", "action": "add-day"}"#), "remedy.day range");
    assert_eq!(applied(r#"{"field": "C", "action": "add-unit"}"#), "remedy.machine unknown-machine");
    assert_eq!(refusal(rain_off(&problem, &plan, 2)), "day unknown-day");
}

#[test]
fn each_obstacle_gets_its_own_remedies() {
    use RemedyAction::*;
    let plan = morning(&["A", "B"], None);
    let with = |patch: Value| {
        let extend = |farm: &mut Value| {
            farm["machines"][0]["operations"] = json!(["harvest"]);
            farm["machines"][1]["operations"] = json!(["harvest"]);
            farm["fields"][2].as_object_mut().unwrap().extend(patch.as_object().unwrap().clone());
        };
        actions(&farm(extend), &plan, "C")
    };
    assert_eq!(with(json!({})), [AddUnit, AddDay]);
    assert_eq!(with(json!({"areaHa": 25})), [Split, AddMachine]);
    assert_eq!(with(json!({"operation": "plough"})), [AddMachine]);
    assert_eq!(with(json!({"areaHa": 5, "pinnedTo": "small"})), [Unpin, Split, AddMachine]);
    assert_eq!(with(json!({"latest": 20, "maxLateMin": 0})), [LiftDeadline]);
    assert_eq!(with(json!({"latest": 20, "maxLateMin": 0, "operation": "plough"})), [LiftDeadline]);
    assert_eq!(with(json!({"status": "cancelled"})), []);
    assert_eq!(actions(&farm(|_| {}), &plan, "A"), []);

    let two_days = farm(|farm| (farm["days"], farm["fields"][2]["latest"]) = (json!(2), json!(600)));
    assert_eq!(remedied(&two_days, &plan, "C", Postpone).fields[2].latest, Some(2040.0));
}

#[test]
fn a_split_shares_the_work_and_extends_the_road_table() {
    let problem = farm(|farm| {
        (farm["fields"][0]["areaHa"], farm["fields"][0]["name"]) = (json!(24), json!("Top"));
        farm["fields"][1]["id"] = json!("A-2");
        farm["distancesKm"] = json!([[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [10, 11, 12, 0]]);
    });
    let split = remedied(&problem, &Outline::default(), "A", RemedyAction::Split);
    let parts = split.fields[..3]
        .iter()
        .map(|part| (&*part.id, part.name.as_deref().unwrap(), part.area_ha, part.duration_min));
    let expected = [("A", "Top (1/3)"), ("A-3", "Top (2/3)"), ("A-4", "Top (3/3)")];
    assert_eq!(parts.collect::<Vec<_>>(), expected.map(|(id, name)| (id, name, 8.0, Some(20.0))));
    let rows = split.distances_km.unwrap();
    assert_eq!((&rows[0][..], &rows[3][..]), (&[0., 1., 1., 1., 2., 3.][..], &[4., 0., 0., 0., 5., 6.][..]));
}

#[test]
fn a_field_with_no_fleet_gets_a_center_and_a_machine() {
    let problem = farm(|farm| (farm["centers"], farm["machines"]) = (json!([]), json!([])));
    let equipped = remedied(&problem, &Outline::default(), "B", RemedyAction::AddMachine);
    assert_eq!(equipped.centers[0].location, [20.0, 0.0]);
    assert_eq!(planned(&equipped, None).unserved, []);
}

#[test]
fn rain_keeps_finished_work_and_moves_the_rest_with_its_windows() {
    let problem = farm(|farm| {
        (farm["maxLateMin"], farm["daysOff"]) = (json!(0), json!([2]));
        for field in farm["fields"].as_array_mut().unwrap() {
            (field["earliest"], field["latest"]) = (json!(360), json!(720));
        }
        farm["fields"][1]["status"] = json!("underWay");
    });
    let at_eight = morning(&["A", "B", "C"], Some(480.0));
    let wet = rain_off(&problem, &at_eight, 1).unwrap();
    assert_eq!((wet.days, wet.days_off.as_deref()), (Some(3), Some(&[2, 1][..])));
    let windows: Vec<_> =
        wet.fields.iter().map(|field| [field.earliest.unwrap(), field.latest.unwrap()]).collect();
    assert_eq!(windows, [[360.0, 720.0], [3240.0, 3600.0], [3240.0, 3600.0]]);

    let plan = planned(&wet, Some(&at_eight));
    let days: Vec<_> = plan.routes.iter().map(|route| (route.day, route.stops.len())).collect();
    assert_eq!((days, plan.unserved.len()), (vec![(1, 2), (3, 2)], 0));
    let of_b = plan.routes.iter().flat_map(|route| &route.stops).filter(|stop| stop.field == "B");
    assert_eq!(of_b.map(|stop| stop.area_ha.unwrap()).collect::<Vec<_>>(), [1.33, 2.0 - 1.33]);
    assert_eq!(
        rain_off(&problem, &morning(&["A", "B", "C"], Some(0.0)), 1).unwrap().fields[0].latest,
        Some(3600.0)
    );
}

prop_compose! {
    /// Farms with every kind of obstacle.
    fn hard_farm()(
        fields in prop::collection::vec((-40..40, -40..40, 1..14, 200..900, 0..400, 0..8usize), 2..6),
        days in 1..3, max_km in 60..200, is_hard: bool, outage in prop::option::of(0..800),
    ) -> Problem {
        farm(|farm| {
            (farm["days"], farm["machines"][0]["maxKm"]) = (json!(days), json!(max_km));
            farm["maxLateMin"] = json!(if is_hard { 0 } else { 90 });
            farm["machines"][0]["outages"] = outage.iter().map(|from| json!({"from": from})).collect();
            farm["machines"][0]["operations"] = json!(["harvest"]);
            let fields = fields.into_iter().enumerate().map(|(index, (x, y, area, opens, length, kind))| {
                let mut field = json!({"id": format!("F{index}"), "location": [x, y], "areaHa": area,
                    "durationMin": area * 15, "earliest": opens, "latest": opens + length});
                if let Some((key, value)) = [("pinnedTo", "small"), ("operation", "plough")].get(kind) {
                    field[key] = json!(value);
                }
                field
            });
            farm["fields"] = fields.collect();
        })
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn following_the_remedies_serves_every_field(mut problem in hard_farm(), choice: usize) {
        let mut plan = planned(&problem, None);
        for _ in 0..60 {
            let Some(unserved) = plan.unserved.first() else { break };
            let outline = Outline::from(&plan);
            let offered = remedies(&problem, &outline, &unserved.field).unwrap();
            prop_assert!(!offered.is_empty(), "{unserved:?}");
            problem = apply_remedy(&problem, &offered[choice % offered.len()]).unwrap();
            plan = planned(&problem, Some(&outline));
        }
        prop_assert_eq!(plan.unserved, []);
    }

    #[test]
    fn a_move_with_no_position_takes_the_best_of_all(problem in hard_farm()) {
        let ids: Vec<&str> = problem.fields.iter().map(|field| &*field.id).collect();
        let plan = Outline::from(&evaluate(&problem, &morning(&ids, None)).plan);
        let moved = |position| move_stop(&problem, &plan, &wish("F0", "big", position)).unwrap();
        let sound = (1..=ids.len() as u32).map(|at| moved(Some(at))).filter(|moved| moved.violations.is_empty());
        if let Some(best) = sound.map(|moved| moved.plan.cost.total).min_by(f64::total_cmp) {
            let chosen = moved(None);
            prop_assert_eq!(chosen.violations, []);
            prop_assert!((chosen.plan.cost.total - best).abs() < 1e-6);
        }
    }
}
