//! Recorded work and the day's events, on a farm small enough to work out by hand.

use fieldroute::desk::*;
use fieldroute::model::{InputErrors, Problem, Status};
use fieldroute::plan::{Outline, Plan, Reason, evaluate};
use fieldroute::solver::{Algorithm, Regions, SearchOptions, solve};
use serde_json::{Value, json};

/// A km takes a minute and a hectare a quarter of an hour, from 06:00 to 18:00. A has 16 ha and lies 10 km east; B
/// and C have 4 ha, at 20 and 30 km. Each patch is a JSON pointer and its value.
fn written(patches: Value) -> Value {
    let field = |id, x, area| json!({"id": id, "location": [x, 0], "areaHa": area});
    let mut value = json!({
        "centers": [{"id": "yard", "location": [0, 0]}],
        "machines": [{"id": "red", "center": "yard", "speedKmh": 60, "workRateHaPerH": 4, "shift": [360, 1080]}],
        "fields": [field("A", 10, 16), field("B", 20, 4), field("C", 30, 4)],
    });
    for (pointer, part) in patches.as_object().unwrap() {
        let (owner, key) = pointer.rsplit_once('/').unwrap();
        value.pointer_mut(owner).unwrap()[key] = part.clone();
    }
    value
}

fn farm(patches: Value) -> Problem {
    Problem::from_value(&written(patches)).unwrap()
}

/// `red` leaves at 06:00, and works A until 10:10, B from 10:20 and C from 11:30 to 12:30.
fn day_at(now: f64) -> Outline {
    let stops = json!([{"field": "A"}, {"field": "B"}, {"field": "C"}]);
    let plan = json!({"routes": [{"machine": "red", "departure": 360, "stops": stops}]});
    let priced = evaluate(&farm(json!({})), &Outline::from_json(&plan.to_string()).unwrap()).plan;
    Outline { now: Some(now), ..Outline::from(&priced) }
}

fn replanned_by(algorithm: Algorithm, problem: &Problem, start: &Outline) -> Plan {
    let (now, algorithm) = (start.now, Some(algorithm));
    let options = SearchOptions { iterations: Some(10), seed: Some(1), now, algorithm, ..Default::default() };
    let plan = solve(problem, &options, Some(start)).unwrap();
    assert_eq!(evaluate(problem, &(&plan).into()).violations, []);
    plan
}

fn replanned(problem: &Problem, start: &Outline) -> Vec<String> {
    words(&replanned_by(Algorithm::HpsoPlus, problem, start))
}

/// Each stop, as `A:7 370-475`: its piece and its work. `!` marks a record, and `@` leaving the center again.
fn words(plan: &Plan) -> Vec<String> {
    let stops = plan.routes.iter().flat_map(|route| &route.stops).map(|stop| {
        let again = stop.refill.as_ref().map(|refill| format!("@{} ", refill.end)).unwrap_or_default();
        let piece = stop.area_ha.map(|area| format!(":{area}")).unwrap_or_default();
        format!(
            "{again}{}{piece} {}-{}{}",
            stop.field,
            stop.start,
            stop.end,
            if stop.recorded { "!" } else { "" }
        )
    });
    stops.chain(plan.unserved.iter().map(|entry| format!("no {}", entry.field))).collect()
}

fn told(problem: &Problem, plan: &Outline, event: Value) -> Result<Update, InputErrors> {
    record(problem, plan, &Event::from_json(&event.to_string())?)
}

fn after(patches: Value, now: f64, event: Value) -> Vec<String> {
    let update = told(&farm(patches), &day_at(now), event).unwrap();
    replanned(&update.problem, &(&update.plan).into())
}

fn refusal<T: std::fmt::Debug>(result: Result<T, InputErrors>) -> String {
    let error = &result.unwrap_err().0[0];
    format!("{} {}", error.path, error.code)
}

fn statuses(problem: &Problem, plan: &Outline) -> Vec<Status> {
    tasks(problem, plan).iter().map(|task| task.status).collect()
}

#[test]
fn recorded_work_stands_without_a_plan_and_only_the_rest_is_planned() {
    let worked = json!([{"machine": "red", "start": "05:00", "end": "09:00", "areaHa": 10}]);
    let problem = farm(
        json!({"/fields/0/worked": worked, "/fields/1/status": "cancelled", "/fields/2/status": "cancelled"}),
    );
    for algorithm in [Algorithm::HpsoPlus, Algorithm::Hpso, Algorithm::Ga] {
        let at = |now| words(&replanned_by(algorithm, &problem, &Outline { now, ..Outline::default() }));
        assert_eq!(at(None), ["A:10 300-540!", "A:6 540-630"]);
        assert_eq!(at(Some(480.0)), at(None));
        assert_eq!(at(Some(600.0)), ["A:10 300-540!", "A:6 600-690"]);
    }
    let priced = evaluate(&problem, &Outline::default());
    assert_eq!(
        (words(&priced.plan), priced.violations),
        (vec!["A:10 300-540!".into(), "no A".into()], vec![])
    );
    assert_eq!(remedies(&problem, &Outline::default(), "A").unwrap()[0].action, RemedyAction::AddUnit);
}

#[test]
fn a_record_with_no_area_takes_all_that_was_left_and_no_limit_moves_it() {
    let entry = |start, end| json!({"machine": "red", "start": start, "end": end});
    let mut first = entry(400, 460);
    first["areaHa"] = json!(6);
    let problem = farm(json!({"/fields/0/worked": [entry(500, 1200), first], "/fields/0/latest": 100,
        "/maxLateMin": 0, "/machines/0/capacityHa": 5, "/days": 3}));
    let plan = replanned(&problem, &Outline { now: Some(600.0), ..Outline::default() });
    assert_eq!(plan[..2], ["A:6 400-460!", "A:10 500-1200!"]);
    assert!(plan.len() == 4 && plan[2..].iter().all(|stop| !stop.starts_with("no")), "{plan:?}");
}

#[test]
fn work_that_cannot_have_happened_is_refused_by_its_path() {
    let with = |change: Value| {
        let mut entry = json!({"machine": "red", "start": 400, "end": 460, "areaHa": 1});
        entry.as_object_mut().unwrap().extend(change.as_object().unwrap().clone());
        let other = json!([{"machine": "red", "start": 500, "end": 560}]);
        refusal(Problem::from_value(&written(
            json!({"/fields/0/worked": other, "/fields/1/worked": [entry]}),
        )))
    };
    for (change, place) in [
        (json!({"machine": "blue"}), "[0].machine unknown-machine"),
        (json!({"unit": 2}), "[0].unit range"),
        (json!({"end": 399}), "[0].end window"),
        (json!({"end": 501}), "[0].start overlap"),
        (json!({"start": 1500, "end": 1600}), "[0].start range"),
        (json!({"start": "noon"}), "[0].start type"),
        (json!({"areaHa": -1}), "[0].areaHa range"),
        (json!({"areaHa": 4.1}), " range"),
        (json!({"area": 1}), "[0].area unknown-key"),
    ] {
        assert_eq!(with(change), format!("fields[1].worked{place}"));
    }
    let entry = json!([{"machine": "red", "start": 400, "end": 460, "areaHa": 1}]);
    let unread = written(json!({"/fields/0/areaHa": "n/a", "/fields/0/worked": entry}));
    assert_eq!(Problem::from_value(&unread).unwrap_err().0.len(), 1);
}

#[test]
fn a_breakdown_keeps_the_hectares_done_and_the_unit_goes_on_afterwards() {
    let broken = |in_place| json!({"action": "breakdown", "machine": "red", "to": 610, "inPlace": in_place});
    assert_eq!(after(json!({}), 490.0, broken(true)), ["A 370-730", "B 740-800", "C 810-870"]);
    let towed = ["A:8 370-490!", "@610 A:8 620-740", "B 750-810", "C 820-880"];
    assert_eq!(after(json!({}), 490.0, broken(false)), towed);

    // An outage alone says as much, though the clock only assumes it.
    let problem = farm(json!({"/machines/0/outages": [{"from": 490, "to": 610}]}));
    assert_eq!(replanned(&problem, &day_at(490.0)), towed.map(|stop| stop.replace('!', "")));
    use Status::*;
    assert_eq!(statuses(&problem, &day_at(900.0)), [UnderWay, Planned, Planned]);
    let waiting = farm(json!({"/machines/0/outages": [{"from": 490, "to": 900, "inPlace": true}]}));
    assert_eq!(statuses(&waiting, &day_at(800.0)), [UnderWay, Planned, Planned]);
}

#[test]
fn rain_keeps_the_hectares_done_even_when_it_is_told_the_next_day() {
    let wet = ["A:8 370-490!", "A:8 1810-1930", "B 1940-2000", "C 2010-2070"];
    let sorted = |mut stops: Vec<String>| {
        stops.iter_mut().skip(1).for_each(|stop| stop.truncate(stop.find(' ').unwrap()));
        stops.sort();
        stops
    };
    let expected = sorted(wet.map(String::from).to_vec());
    assert_eq!(sorted(after(json!({}), 490.0, json!({"action": "rain"}))), expected);
    assert_eq!(sorted(after(json!({}), 1500.0, json!({"action": "rain", "from": 490}))), expected);
    let update = told(&farm(json!({})), &day_at(490.0), json!({"action": "rain"})).unwrap();
    assert_eq!((update.plan.routes[0].back, update.problem.days), (500.0, Some(2)));
}

#[test]
fn rain_that_is_told_late_leaves_what_is_recorded_as_over() {
    let done = told(&farm(json!({})), &day_at(700.0), json!({"action": "confirm"})).unwrap();
    let wet = told(&done.problem, &(&done.plan).into(), json!({"action": "rain", "from": 490})).unwrap();
    assert_eq!(words(&wet.plan), ["A 370-610!", "B 620-680!", "no C"]);
}

#[test]
fn rain_moves_a_window_that_crosses_midnight() {
    let windows = |patches: Value| {
        let field = rain_off(&farm(patches), &Outline::default(), 1).unwrap().fields.remove(1);
        (field.earliest, field.latest.unwrap())
    };
    let night =
        json!({"/machines/0/shift": [1200, 1800], "/fields/1/earliest": 1320, "/fields/1/latest": 1560});
    assert_eq!(windows(night), (Some(2760.0), 3000.0));
    assert_eq!(windows(json!({"/fields/1/latest": 1560})), (None, 3000.0));
    assert_eq!(windows(json!({"/fields/1/earliest": 360, "/fields/1/latest": 2400})), (Some(360.0), 2400.0));
}

#[test]
fn a_delay_or_an_early_end_moves_what_follows_and_nothing_else() {
    let event = |action, more: (&str, f64)| json!({"action": action, "machine": "red", more.0: more.1});
    assert_eq!(
        after(json!({}), 650.0, event("late", ("minutes", 90.0))),
        ["A 370-610", "B 620-770!", "C 780-840"]
    );
    assert_eq!(
        after(json!({}), 650.0, event("finished", ("unit", 1.0))),
        ["A 370-610", "B 620-650!", "C 660-720"]
    );
    let part = after(json!({}), 650.0, event("part-done", ("areaHa", 1.0)));
    assert_eq!(part, ["A 370-610", "B:1 620-650!", "B:3 650-695", "C 705-765"]);
    // However long it takes, the stop stays with its machine.
    assert_eq!(after(json!({}), 400.0, event("late", ("minutes", 600.0))), ["A 370-1210!", "no B", "no C"]);
}

#[test]
fn an_edit_does_not_replay_what_has_ended() {
    let slower = farm(json!({"/machines/0/workRateHaPerH": 2, "/fields/0/location": [15, 0]}));
    assert_eq!(replanned(&slower, &day_at(650.0)), ["A 370-610", "B 620-740", "C 750-870"]);
    let longer = farm(json!({"/fields/0/durationMin": 900}));
    assert_eq!(replanned(&longer, &day_at(400.0)), ["A 370-1270", "no B", "no C"]);
}

#[test]
fn assumed_work_can_be_confirmed_or_taken_back() {
    let assumed = |problem: &Problem, plan: &Outline| {
        tasks(problem, plan).iter().map(|task| task.assumed).collect::<Vec<_>>()
    };
    assert_eq!(assumed(&farm(json!({})), &day_at(650.0)), [true, true, false]);
    let confirmed = told(&farm(json!({})), &day_at(650.0), json!({"action": "confirm"})).unwrap();
    assert_eq!(assumed(&confirmed.problem, &(&confirmed.plan).into()), [false, true, false]);

    let skipped = after(json!({}), 700.0, json!({"action": "not-done", "field": "B"}));
    assert_eq!(skipped, ["A 370-610", "C 690-750", "B 760-820"]);
    let undone =
        told(&confirmed.problem, &(&confirmed.plan).into(), json!({"action": "not-done", "field": "A"}))
            .unwrap();
    assert_eq!(undone.problem, farm(json!({})));
    assert_eq!(statuses(&undone.problem, &(&undone.plan).into())[0], Status::Planned);
}

#[test]
fn a_report_is_recorded_once_and_what_it_leaves_out_is_still_to_do() {
    let stops = json!([{"field": "A", "start": 380, "end": 600, "areaHa": 16}]);
    let report = json!({"action": "report", "machine": "red", "day": 1, "stops": stops});
    let once = told(&farm(json!({"/days": 2})), &day_at(1200.0), report.clone()).unwrap();
    assert_eq!(told(&once.problem, &(&once.plan).into(), report).unwrap(), once);
    assert_eq!(
        statuses(&once.problem, &(&once.plan).into()),
        [Status::Done, Status::Ordered, Status::Ordered]
    );
    let plan = replanned_by(Algorithm::HpsoPlus, &once.problem, &(&once.plan).into());
    assert_eq!(plan.routes.iter().map(|route| route.stops.len()).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn a_report_moves_an_expected_start_but_not_work_that_is_over() {
    let late = json!({"action": "late", "machine": "red", "minutes": 90});
    let late = told(&farm(json!({})), &day_at(650.0), late).unwrap();
    let report = |now| {
        let stops = json!([{"field": "A", "start": 370, "end": 640, "areaHa": 16}]);
        let plan = Outline { now: Some(now), ..Outline::from(&late.plan) };
        told(&late.problem, &plan, json!({"action": "report", "machine": "red", "day": 1, "stops": stops}))
    };
    assert_eq!(words(&report(660.0).unwrap().plan)[..2], ["A 370-640!", "B 640-770!"]);
    assert_eq!(refusal(report(800.0)), "fields[1].worked[0].start overlap");
}

#[test]
fn with_a_change_cost_a_route_is_reordered_only_for_more_than_that() {
    let stops = json!([{"field": "B"}, {"field": "A"}, {"field": "C"}]);
    let start =
        Outline::from_json(&json!({"routes": [{"machine": "red", "stops": stops}]}).to_string()).unwrap();
    let km = |change_cost| {
        let options = SearchOptions { iterations: Some(5), seed: Some(1), change_cost, ..Default::default() };
        solve(&farm(json!({})), &options, Some(&start)).unwrap().km
    };
    assert_eq!([None, Some(59.0), Some(61.0)].map(km), [60.0, 60.0, 80.0]);
}

#[test]
fn a_season_rolls_on_with_the_windows_of_its_open_work() {
    let problem = farm(
        json!({"/fields/0/latest": 400, "/fields/2/earliest": 600, "/fields/2/latest": 700, "/maxLateMin": 0}),
    );
    let open = told(&problem, &day_at(3300.0), json!({"action": "not-done", "field": "C"})).unwrap();
    let rolled = told(&open.problem, &(&open.plan).into(), json!({"action": "roll-on"})).unwrap();
    assert_eq!((rolled.problem.days, rolled.problem.fields[0].latest), (Some(3), Some(400.0)));
    assert_eq!(replanned(&rolled.problem, &(&rolled.plan).into()), ["A 370-610", "B 620-680", "C 3480-3540"]);
}

#[test]
fn a_bad_event_is_named() {
    let refused = |now, event| refusal(told(&farm(json!({})), &day_at(now), event));
    assert_eq!(refused(300.0, json!({"action": "late", "machine": "red", "minutes": 5})), "event not-begun");
    for (event, error) in [
        (json!({"action": "late", "machine": "red"}), "event.minutes missing-key"),
        (json!({"action": "late", "minutes": 5}), "event.machine missing-key"),
        (json!({"action": "late", "machine": "red", "minutes": -5}), "event.minutes range"),
        (json!({"action": "late", "machine": "red", "unit": 2, "minutes": 5}), "event.unit unknown-unit"),
        (json!({"action": "part-done", "field": "A", "areaHa": 17}), "event.areaHa range"),
        (json!({"action": "not-done", "field": "Z"}), "event.field unknown-field"),
        (json!({"action": "breakdown", "machine": "red", "inPlace": true}), "event.to missing-key"),
        (json!({"action": "breakdown", "machine": "red", "to": 5}), "event.to range"),
        (json!({"action": "rain", "from": 500}), "event.from range"),
        (json!({"action": "rain", "day": 2}), "event.day unknown-day"),
        (json!({"action": "rain", "from": 1e12}), "event.day unknown-day"),
        (json!({"action": "roll-on", "day": 61}), "event.day limit"),
        (json!({"action": "hail"}), "event.action choice"),
    ] {
        assert_eq!(refused(400.0, event), error);
    }
    let timeless = Outline { now: None, ..day_at(0.0) };
    assert_eq!(refusal(told(&farm(json!({})), &timeless, json!({"action": "confirm"}))), "now missing-key");
}

#[test]
fn a_new_id_keeps_the_work_and_a_machine_that_has_worked_stays() {
    let done = told(&farm(json!({})), &day_at(650.0), json!({"action": "confirm"})).unwrap();
    let rename = Edit::Rename { list: List::Machines, id: "red".into(), to: "blue".into() };
    let renamed = edit_planned(&done.problem, &(&done.plan).into(), &rename).unwrap();
    assert_eq!(
        replanned(&renamed.problem, &(&renamed.plan).into()),
        ["A 370-610!", "B 620-680", "C 690-750"]
    );

    let remove = Edit::Remove { list: List::Centers, id: "yard".into() };
    assert_eq!(refusal(edit(&done.problem, &remove)), "edit.id has-worked");
    assert_eq!(refusal(edit_planned(&farm(json!({})), &day_at(650.0), &remove)), "edit.id has-worked");
    assert_eq!(edit_planned(&farm(json!({})), &day_at(300.0), &remove).unwrap().plan.routes, []);
}

#[test]
fn a_status_outranks_the_clock() {
    use Status::*;
    let done = farm(json!({"/fields/2/status": "done"}));
    assert_eq!(replanned(&done, &day_at(400.0)), ["A 370-610", "B 620-680"]);
    assert_eq!(words(&evaluate(&done, &day_at(400.0)).plan), ["A 370-610", "B 620-680"]);
    assert_eq!(replanned(&done, &day_at(700.0))[2], "C 690-700");

    let slow = farm(json!({"/fields/0/status": "underWay"}));
    assert_eq!(statuses(&slow, &day_at(800.0)), [UnderWay, Planned, Planned]);
    assert_eq!(replanned(&slow, &day_at(800.0)), ["A 370-800", "B 810-870", "C 880-940"]);
}

#[test]
fn a_unit_that_is_home_goes_out_again_within_the_limits_of_its_one_route() {
    let with_order = |patches: Value| {
        let mut problem = written(patches);
        problem["fields"].as_array_mut().unwrap().push(json!({"id": "D", "location": [0, 5], "areaHa": 2}));
        replanned_by(Algorithm::HpsoPlus, &Problem::from_value(&problem).unwrap(), &day_at(900.0))
    };
    let plan = with_order(
        json!({"/machines/0/startCost": 100, "/machines/0/costPerHour": 60, "/machines/0/maxDurationMin": 460}),
    );
    assert_eq!(
        (words(&plan)[3].as_str(), &plan.routes[0].pauses[..]),
        ("@900 D 905-935", &[[780.0, 900.0]][..])
    );
    assert_eq!((plan.cost.start, plan.cost.hours, plan.km), (100.0, Some(460.0), 70.0));
    for (limit, most) in [("capacityHa", 25), ("maxKm", 69), ("maxDurationMin", 459)] {
        assert_eq!(words(&with_order(json!({format!("/machines/0/{limit}"): most})))[3], "no D");
    }
}

#[test]
fn an_outage_at_noon_leaves_the_morning_and_the_afternoon() {
    let noon = json!({"/machines/0/outages": [{"from": 720, "to": 780}], "/maxLateMin": 0,
        "/fields/0/latest": 400, "/fields/1/earliest": 800, "/fields/1/latest": 800, "/fields/2/earliest": 870});
    for algorithm in [Algorithm::HpsoPlus, Algorithm::Hpso] {
        let plan = replanned_by(algorithm, &farm(noon.clone()), &Outline::default());
        assert_eq!(words(&plan), ["A 370-610", "@780 B 800-860", "C 870-930"]);
    }
}

#[test]
fn a_gap_in_the_road_table_never_erases_a_route_under_way() {
    let table = json!([[0, 10, 1e6, 1e6], [1e6, 0, 10, 1e6], [1e6, 1e6, 0, 10], [30, 1e6, 1e6, 0]]);
    let ring =
        |from| farm(json!({"/distancesKm": table, "/days": 5, "/machines/0/outages": [{"from": from}]}));
    assert_eq!(replanned(&ring(5000), &day_at(400.0)), ["A 370-610", "B 620-680", "C 690-750"]);
    // With no road on, it goes back the way it came.
    let stranded = replanned_by(Algorithm::HpsoPlus, &ring(610), &day_at(610.0));
    assert_eq!((words(&stranded)[0].as_str(), stranded.km), ("A 370-610", 20.0));
}

#[test]
fn a_cancelled_last_stop_does_not_hold_the_others_in_place() {
    let problem = farm(json!({"/fields/2/status": "cancelled"}));
    let wish =
        StopMove { field: "B".into(), machine: "red".into(), position: Some(1), ..StopMove::default() };
    for now in [None, Some(300.0)] {
        let moved = move_stop(&problem, &Outline { now, ..day_at(0.0) }, &wish).unwrap();
        assert_eq!(Outline::from(&moved.plan).routes[0].fields, ["B", "A", "C"]);
    }
}

#[test]
fn pricing_keeps_the_reasons_that_strict_regions_give() {
    let mut problem = written(json!({"/machines/0/capacityHa": 30}));
    problem["centers"].as_array_mut().unwrap().push(json!({"id": "barn", "location": [35, 0]}));
    let small =
        json!({"id": "small", "center": "barn", "speedKmh": 60, "workRateHaPerH": 4, "capacityHa": 1});
    for (machine, reason) in [(None, Reason::Region), (Some(small), Reason::Area)] {
        problem["machines"].as_array_mut().unwrap().extend(machine);
        let problem = Problem::from_value(&problem).unwrap();
        let options =
            SearchOptions { iterations: Some(2), regions: Some(Regions::Strict), ..Default::default() };
        let plan = solve(&problem, &options, None).unwrap();
        assert_eq!(plan.unserved.iter().map(|entry| entry.reason).collect::<Vec<_>>(), [reason; 2]);
        let outline = Outline::from_json(&json!(plan).to_string()).unwrap();
        assert_eq!(evaluate(&problem, &outline).plan.unserved, plan.unserved);
    }
}
