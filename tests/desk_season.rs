//! The dispatcher's rules for fields in pieces, nights in the field, hours and declined orders.

use fieldroute::desk::{RemedyAction::*, *};
use fieldroute::model::{InputErrors, Problem, Status};
use fieldroute::plan::{Evaluation, Outline, Plan};
use fieldroute::solver::{SearchOptions, solve};
use proptest::prelude::*;
use serde_json::{Value, json};

/// A km takes a minute and a hectare an hour, from 06:00 to 18:00 on three days. A, B and C lie 30, 60 and 90 km
/// east. Each patch is a JSON pointer and its value.
fn farm(patches: Value) -> Problem {
    let field = |id, x| json!({"id": id, "location": [x, 0], "areaHa": 2});
    let machine =
        |id| json!({"id": id, "center": "yard", "speedKmh": 60, "workRateHaPerH": 1, "shift": [360, 1080]});
    let mut value = json!({
        "days": 3,
        "centers": [{"id": "yard", "location": [0, 0]}],
        "machines": [machine("red"), machine("blue")],
        "fields": [field("A", 30), field("B", 60), field("C", 90)],
    });
    for (pointer, part) in patches.as_object().unwrap() {
        let (owner, key) = pointer.rsplit_once('/').unwrap();
        value.pointer_mut(owner).unwrap()[key] = part.clone();
    }
    Problem::from_value(&value).unwrap()
}

/// Routes such as `red 1 A:6 B out`: the machine, the day, each stop with its area, and whether it stays out.
/// Each leaves at 06:00.
fn plan_json(routes: &[&str]) -> String {
    let route = |text: &&str| {
        let words: Vec<&str> = text.split(' ').collect();
        let day: u32 = words[1].parse().unwrap();
        let stops = words[2..].iter().filter(|&&word| word != "out").map(|word| match word.split_once(':') {
            Some((field, area)) => json!({"field": field, "areaHa": area.parse::<f64>().unwrap()}),
            None => json!({"field": word}),
        });
        json!({"machine": words[0], "day": day, "departure": 360 + 1440 * (day - 1),
            "stops": stops.collect::<Value>(), "staysOut": text.ends_with("out")})
    };
    json!({"routes": routes.iter().map(route).collect::<Value>()}).to_string()
}

fn plan(routes: &[&str], now: Option<f64>) -> Outline {
    Outline { now, ..Outline::from_json(&plan_json(routes)).unwrap() }
}

/// The routes in the same words, and then the code of each broken limit or of the refusal.
fn words(moved: Result<Evaluation, InputErrors>) -> Vec<String> {
    let Ok(Evaluation { plan, violations }) = &moved else {
        return moved.unwrap_err().0.iter().map(|error| format!("{} {}", error.path, error.code)).collect();
    };
    let routes = plan.routes.iter().map(|route| {
        let stops = route.stops.iter().map(|stop| match stop.area_ha {
            Some(area) => format!(" {}:{area}", stop.field),
            None => format!(" {}", stop.field),
        });
        let ending = if route.stays_out { " out" } else { "" };
        format!("{} {}{}{ending}", route.machine, route.day, stops.collect::<String>())
    });
    routes.chain(violations.iter().map(|broken| broken.code.to_string())).collect()
}

fn moved(problem: &Problem, plan: &Outline, wish: Value) -> Vec<String> {
    words(move_stop(problem, plan, &StopMove::from_json(&wish.to_string()).unwrap()))
}

fn planned(problem: &Problem, start: Option<&Outline>) -> Plan {
    let now = start.and_then(|start| start.now);
    let options = SearchOptions { iterations: Some(3), seed: Some(1), now, ..Default::default() };
    solve(problem, &options, start).unwrap()
}

fn offered(problem: &Problem) -> Vec<Remedy> {
    remedies(problem, &Outline::default(), "A").unwrap()
}

fn actions(patches: Value) -> Vec<RemedyAction> {
    offered(&farm(patches)).iter().map(|remedy| remedy.action).collect()
}

/// Takes the first remedy for A until all is served, by way of its JSON as a caller would.
fn steps(patches: Value) -> Vec<RemedyAction> {
    let (mut problem, mut taken) = (farm(patches), Vec::new());
    while !planned(&problem, None).unserved.is_empty() && taken.len() < 5 {
        let remedy = Remedy::from_json(&json!(offered(&problem)[0]).to_string()).unwrap();
        problem = apply_remedy(&problem, &remedy).unwrap();
        taken.push(remedy.action);
    }
    taken
}

fn in_pieces() -> Problem {
    farm(json!({"/fields/0/areaHa": 10, "/minPieceHa": 2, "/machines/0/overnightCost": 10}))
}

#[test]
fn pieces_and_nights_come_first_with_the_days_that_they_need() {
    assert_eq!(actions(json!({"/fields/0/areaHa": 30}))[..2], [AllowPieces, Split]);
    assert_eq!(steps(json!({"/fields/0/areaHa": 30})), [AllowPieces]);
    assert_eq!(steps(json!({"/fields/0/location": [400, 0]})), [AllowNights]);
    assert_eq!(actions(json!({"/fields/0/areaHa": 11.25}))[..2], [AllowPieces, AllowNights]);
    let large_and_far = json!({"/fields/0/areaHa": 12, "/fields/0/location": [400, 0]});
    assert_eq!(steps(large_and_far), [AllowPieces, AllowNights]);
    assert_eq!(steps(json!({"/fields/0/areaHa": 30, "/minPieceHa": 12})), [AllowPieces]);

    // Two machines work 22 ha of it a day.
    let large = farm(json!({"/fields/0/areaHa": 600}));
    let divisible = apply_remedy(&large, &offered(&large)[0]).unwrap();
    let next: Vec<_> = offered(&divisible).iter().map(|remedy| (remedy.action, remedy.day)).collect();
    assert_eq!(next, [(AddUnit, None), (ExtendDays, Some(28))]);
    assert_eq!(actions(json!({"/days": 1, "/fields/0/location": [400, 0]}))[0], AllowNights);
}

#[test]
fn hours_and_a_time_to_finish_by_can_be_lifted() {
    assert_eq!(steps(json!({"/fields/0/hours": [1200, 1380], "/fields/0/areaHa": 0.1})), [LiftHours]);
    let at_night = farm(json!({"/hours": [1200, 1380]}));
    let lifted = apply_remedy(&at_night, &offered(&at_night)[0]).unwrap();
    let unserved: Vec<_> = planned(&lifted, None).unserved.into_iter().map(|entry| entry.field).collect();
    assert_eq!(unserved, ["B", "C"]);

    assert_eq!(steps(json!({"/maxLateMin": 0, "/fields/0/finishBy": 380})), [LiftFinishBy]);
    let both = json!({"/maxLateMin": 0, "/fields/0/finishBy": 25, "/fields/0/latest": 20});
    assert_eq!(steps(both), [LiftDeadline, LiftFinishBy]);

    let missed = farm(json!({"/maxLateMin": 0, "/fields/0/finishBy": 600}));
    let found = remedies(&missed, &plan(&[], Some(700.0)), "A").unwrap();
    let postpone = found.iter().find(|remedy| remedy.action == Postpone).unwrap();
    assert_eq!(apply_remedy(&missed, postpone).unwrap().fields[0].finish_by, Some(2040.0));
}

#[test]
fn a_declined_order_can_be_required_and_gets_more_machines_only_if_it_pays() {
    assert_eq!(actions(json!({"/fields/0/revenue": 5})), [Require]);
    assert_eq!(actions(json!({"/fields/0/revenue": 500})), [Require, AddUnit, AddDay]);
    let unwanted = json!({"/fields/0/revenue": 5, "/fields/0/areaHa": 30, "/fields/0/location": [0, 30]});
    assert_eq!(steps(unwanted), [AllowPieces, Require]);

    let split = Remedy { field: "A".into(), action: Split, parts: Some(2), ..Remedy::default() };
    let halves = apply_remedy(&farm(json!({"/fields/0/revenue": 500})), &split).unwrap().fields;
    assert_eq!([halves[0].revenue, halves[1].revenue], [Some(250.0); 2]);
}

#[test]
fn an_added_machine_keeps_its_shift_unless_nothing_else_will_do() {
    let added = |mut patches: Value| {
        patches["/machines/0/operations"] = json!(["harvest"]);
        patches["/machines/1/operations"] = json!(["harvest"]);
        patches["/fields/0/operation"] = json!("plough");
        let problem = farm(patches);
        let remedy = offered(&problem).into_iter().find(|remedy| remedy.action == AddMachine).unwrap();
        let next = apply_remedy(&problem, &remedy).unwrap();
        assert_eq!(planned(&next, None).unserved, []);
        let machine = &next.machines[2];
        (machine.shift.unwrap(), next.fields[0].min_piece_ha.is_some(), machine.overnight_cost.is_some())
    };
    assert_eq!(added(json!({})), ([360.0, 1080.0], false, false));
    assert_eq!(added(json!({"/fields/0/areaHa": 20})), ([360.0, 1080.0], true, false));
    assert_eq!(added(json!({"/fields/0/location": [400, 0]})), ([360.0, 1080.0], false, true));
    assert_eq!(added(json!({"/fields/0/hours": [1200, 1380]})), ([360.0, 1380.0], false, false));
}

#[test]
fn what_pieces_leave_of_a_field_has_remedies() {
    let count = |routes| remedies(&in_pieces(), &plan(routes, None), "A").unwrap().len();
    assert_eq!([count(&["red 1 A:6", "red 2 A:4"]), count(&["red 1 A:6"])], [0, 2]);
}

#[test]
fn a_remedy_without_its_figure_is_refused() {
    for (remedy, path) in [
        (json!({"field": "A", "action": "allow-pieces"}), "remedy.minPieceHa"),
        (json!({"field": "A", "action": "allow-pieces", "minPieceHa": -1}), "fields[0].minPieceHa"),
        (json!({"field": "A", "action": "allow-nights", "machine": "red"}), "remedy.overnightCost"),
        (json!({"field": "A", "action": "allow-nights", "overnightCost": 1}), "remedy.machine"),
        (json!({"field": "A", "action": "extend-days", "day": 61}), "remedy.day"),
    ] {
        let remedy = Remedy::from_json(&remedy.to_string()).unwrap();
        assert_eq!(apply_remedy(&farm(json!({})), &remedy).unwrap_err().0[0].path, path);
    }
}

#[test]
fn a_field_in_pieces_is_under_way_until_all_of_it_is_worked() {
    use Status::*;
    let status = |routes, now| tasks(&in_pieces(), &plan(routes, Some(now)))[0].status;
    // Listed out of order. The first piece ends at 12:30, and the second at 10:00 on day 2.
    let both = &["red 2 A:4", "red 1 A:6 out"][..];
    let times = [360.0, 400.0, 1000.0, 2039.0, 2040.0];
    assert_eq!(times.map(|now| status(both, now)), [Planned, UnderWay, UnderWay, UnderWay, Done]);
    assert_eq!(status(&["red 1 A:6"], 3000.0), UnderWay);
}

#[test]
fn changes_match_pieces_by_their_routes_and_tell_of_nights() {
    use ChangeKind::*;
    let between = |before, after| {
        let [before, after] = [before, after].map(|routes| Placements::from_json(&plan_json(routes), "plan"));
        changes(&before.unwrap(), &after.unwrap())
    };
    let kinds = |before, after| between(before, after).iter().map(|change| change.kind).collect::<Vec<_>>();
    let three = &["red 1 A:4", "red 2 A:3", "blue 1 A:3"][..];
    assert_eq!(kinds(three, &["blue 1 A:3", "red 2 A:3.001", "red 1 A:4"]), []);
    assert_eq!(kinds(three, &["red 2 A:7", "blue 1 A:3"]), [Removed, Resized]);
    assert_eq!(kinds(&["red 1 A"], &["red 1 A:6", "red 2 A:4"]), [Added, Resized]);
    let [change] = &between(three, &["red 2 A:3", "blue 1 A:3", "blue 3 A:4"])[..] else { panic!() };
    let (before, after) = (change.before.as_ref().unwrap(), change.after.as_ref().unwrap());
    assert_eq!((change.kind, before.day, after.day, after.area_ha), (Moved, 1, 3, Some(4.0)));

    let [change] = &between(&["red 1 A B"], &["red 1 A B out", "red 3"])[..] else { panic!() };
    assert_eq!((&*change.field, change.kind, change.after.as_ref().unwrap().nights), ("B", Nights, Some(2)));
}

#[test]
fn a_move_takes_one_piece_or_the_rest_and_joins_pieces_that_meet() {
    let (problem, two) = (in_pieces(), plan(&["red 1 A:6", "red 2 B A:4"], None));
    let piece = |piece, machine, day| json!({"field": "A", "piece": piece, "machine": machine, "day": day});
    assert_eq!(moved(&problem, &two, piece(2, "blue", 2)), ["red 1 A:6", "red 2 B", "blue 2 A:4"]);
    assert_eq!(moved(&problem, &two, piece(2, "red", 1)), ["red 1 A", "red 2 B"]);
    assert_eq!(moved(&problem, &two, piece(3, "red", 1)), ["move.piece range"]);
    let unnamed = json!({"field": "A", "machine": "blue"});
    assert_eq!(moved(&problem, &two, unnamed.clone()), ["move.piece range"]);
    assert_eq!(moved(&problem, &plan(&["red 1 A:6"], None), unnamed), ["red 1 A:6", "blue 1 A:4"]);

    let running = Outline { now: Some(500.0), ..two };
    assert_eq!(moved(&problem, &running, piece(1, "blue", 1)), ["move.field not-open"]);
    assert_eq!(moved(&problem, &running, piece(2, "blue", 1)), ["red 1 A:6", "red 2 B", "blue 1 A:4"]);
}

#[test]
fn a_move_keeps_a_unit_out_and_brings_it_home() {
    let problem = farm(json!({"/machines/0/overnightCost": 10}));
    let after = |routes, field, machine, day| {
        moved(&problem, &plan(routes, None), json!({"field": field, "machine": machine, "day": day}))
    };
    let out = &["red 1 A out", "red 2 B out", "red 3 C"][..];
    assert_eq!(after(out, "B", "blue", 2), ["red 1 A out", "red 3 C", "blue 2 B"]);
    assert_eq!(after(out, "C", "blue", 3), ["red 1 A out", "red 2 B out", "red 3", "blue 3 C"]);
    assert_eq!(after(&["red 1 A out", "red 2"], "A", "blue", 1), ["blue 1 A"]);
    assert_eq!(after(&["red 1 A out", "red 3 C"], "B", "red", 2), out);
    // The cheapest position counts the next day's drive from the last stop.
    let north = farm(json!({"/machines/0/overnightCost": 10, "/fields/0/location": [0, 30],
        "/fields/1/location": [40, 0], "/fields/2/location": [0, 90]}));
    let to_red = json!({"field": "A", "machine": "red"});
    let onward = plan(&["red 1 B out", "red 2 C"], None);
    assert_eq!(moved(&north, &onward, to_red), ["red 1 B A out", "red 2 C"]);

    let driving_home = plan(&["red 1 B out", "red 2"], Some(1810.0));
    let wish = json!({"field": "A", "machine": "red", "day": 2});
    let again = move_stop(&problem, &driving_home, &StopMove::from_json(&wish.to_string()).unwrap()).unwrap();
    assert_eq!(again.plan.routes[1].stops[0].refill.as_ref().map(|refill| refill.end), Some(1860.0));
}

#[test]
fn rain_moves_the_time_to_finish_by_and_spares_finished_pieces() {
    let problem = farm(json!({"/days": 1, "/maxLateMin": 0, "/minPieceHa": 2,
        "/fields/0/areaHa": 10, "/fields/0/earliest": 360, "/fields/0/finishBy": 1000,
        "/fields/1/earliest": 360, "/fields/1/finishBy": 1000, "/fields/2/finishBy": 4000}));
    let at_ten = plan(&["red 1 A:3 B C", "blue 1 A:7"], Some(600.0));
    let wet = rain_off(&problem, &at_ten, 1).unwrap();
    let times: Vec<_> = wet.fields.iter().map(|field| (field.earliest, field.finish_by.unwrap())).collect();
    assert_eq!(times, [(Some(360.0), 2440.0), (Some(1800.0), 2440.0), (None, 4000.0)]);
    let replanned = planned(&wet, Some(&at_ten));
    let first = &replanned.routes[0].stops[0];
    assert_eq!((first.area_ha, first.end, replanned.unserved.len()), (Some(3.0), 570.0, 0));

    let out = farm(json!({"/days": 2, "/machines/0/overnightCost": 10}));
    let to_drive_home = plan(&["red 1 A B C out", "red 2"], Some(1440.0));
    assert_eq!(rain_off(&out, &to_drive_home, 2).unwrap().days, Some(3));
}

prop_compose! {
    /// Three fields, each with some of the obstacles of a season.
    fn hard_season()(fields in prop::array::uniform3((1..30, 10..500, 0..12usize, 0..12usize)), days in 1..4) -> Problem {
        let mut patches = json!({"/days": days, "/maxLateMin": 0, "/machines/1/capacityHa": 8});
        let keys = [("hours", json!([600, 900])), ("hours", json!([1100, 1400])), ("finishBy", json!(700)),
            ("revenue", json!(100)), ("minPieceHa", json!(15)), ("pinnedTo", json!("blue"))];
        for (index, (area, x, one, another)) in fields.into_iter().enumerate() {
            patches[format!("/fields/{index}/areaHa")] = json!(area);
            patches[format!("/fields/{index}/location")] = json!([x, 0]);
            for (key, value) in [one, another].into_iter().filter_map(|at| keys.get(at)) {
                patches[format!("/fields/{index}/{key}")] = value.clone();
            }
        }
        farm(patches)
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn following_the_first_remedy_serves_a_whole_season(mut problem in hard_season()) {
        let mut plan = planned(&problem, None);
        for _ in 0..100 {
            let Some(unserved) = plan.unserved.first() else { break };
            let offered = remedies(&problem, &Outline::from(&plan), &unserved.field).unwrap();
            prop_assert!(!offered.is_empty(), "{unserved:?} {}", json!(problem));
            problem = apply_remedy(&problem, &offered[0]).unwrap();
            plan = planned(&problem, None);
        }
        prop_assert_eq!(plan.unserved, [], "{}", json!(problem));
    }
}
