//! Orders that follow others, with the figures worked out by hand.

use super::*;
use fieldroute::plan::evaluate;

/// A meadow half an hour from the center, to be mown, raked two hours later and then baled, each in an hour and by a
/// machine of its own.
pub fn meadow() -> Value {
    let machine = |id, operation| json!({"id": id, "center": "C", "speedKmh": 20, "operations": [operation], "shift": [480, 1200]});
    let order = |id| json!({"id": id, "location": [10, 0], "areaHa": 4, "durationMin": 60, "operation": id});
    let problem = json!({
        "costs": {"perKm": 1},
        "centers": [{"id": "C", "location": [0, 0]}],
        "machines": [machine("mower", "mow"), machine("rake", "rake"), machine("baler", "bale")],
        "fields": [order("mow"), order("rake"), order("bale")],
    });
    changed(
        problem,
        json!({"/fields/1/after": {"field": "mow", "minLagMin": 120}, "/fields/2/after": {"field": "rake"}}),
    )
}

fn planned(changes: Value) -> Plan {
    solved(&read(&changed(meadow(), changes)), &options(3), None)
}

/// The meadow's plan, made again at `now` after these changes.
fn replanned(changes: Value, now: f64) -> Plan {
    let problem = read(&changed(meadow(), changes));
    let plan = solved(&problem, &SearchOptions { now: Some(now), ..options(3) }, Some(&planned(json!({}))));
    assert_eq!(evaluate(&problem, &(&plan).into()).violations, []);
    plan
}

fn starts(plan: &Plan) -> Vec<f64> {
    stops(plan).map(|stop| stop.start).collect()
}

fn reasons(plan: &Plan) -> Vec<(&str, Reason)> {
    plan.unserved.iter().map(|entry| (entry.field.as_str(), entry.reason)).collect()
}

#[test]
fn each_machine_sets_out_so_as_to_arrive_when_its_order_is_ready() {
    let plan = planned(json!({}));
    assert_eq!((starts(&plan), plan.cost.total), (vec![510.0, 690.0, 750.0], 60.0));
    assert_eq!(stops(&plan).map(|stop| stop.ready_at).collect::<Vec<_>>(), [None, Some(690.0), Some(750.0)]);
}

#[test]
fn a_machine_that_does_all_three_pays_for_waiting_out_the_lag() {
    let plan = planned(
        json!({"/machines": [{"id": "tractor", "center": "C", "speedKmh": 20, "shift": [480, 1200]}]}),
    );
    assert_eq!((starts(&plan), plan.cost.waiting, plan.km), (vec![510.0, 690.0, 750.0], 240.0, 20.0));
}

#[test]
fn a_wait_for_a_lag_costs_the_same_once_it_has_happened() {
    let tractor = json!({"id": "tractor", "center": "C", "speedKmh": 20, "shift": [480, 1200]});
    let problem = read(&changed(meadow(), json!({"/machines": [tractor]})));
    let start = solved(&problem, &options(3), None);
    let later = solved(&problem, &SearchOptions { now: Some(1000.0), ..options(1) }, Some(&start));
    assert_eq!(later.cost, start.cost);
}

#[test]
fn the_most_lag_holds_back_the_earlier_routes() {
    let plan = planned(json!({
        "/fields/1/after/maxLagMin": 150, "/fields/2/after/maxLagMin": 30, "/fields/2/earliest": 1000,
    }));
    assert_eq!((starts(&plan), plan.cost.total), (vec![700.0, 910.0, 1000.0], 60.0));
}

#[test]
fn a_lag_runs_through_nights_and_days_off() {
    let plan = planned(json!({"/days": 3, "/daysOff": [2], "/fields/1/after/minLagMin": 720}));
    assert_eq!(starts(&plan), [510.0, 3390.0, 3450.0]);
}

#[test]
fn a_lag_counts_from_the_last_piece_and_holds_for_every_piece() {
    let plan = planned(json!({
        "/days": 2, "/minPieceHa": 1, "/machines/0/capacityHa": 2,
        "/machines/1/capacityHa": 2, "/machines/1/count": 2, "/fields/1/after/maxLagMin": 120,
    }));
    let ready: Vec<_> = stops(&plan).filter(|stop| stop.field == "rake").map(|stop| stop.start).collect();
    assert_eq!((ready, reasons(&plan)), (vec![1440.0 + 540.0 + 120.0; 2], vec![]));
}

#[test]
fn an_order_says_so_when_the_one_before_it_is_unserved() {
    use Reason::{After, Area, Declined, Operation};
    let cases = [
        (json!({"/machines/0/capacityHa": 1}), vec![("mow", Area), ("rake", After), ("bale", After)]),
        (json!({"/fields/0/status": "cancelled"}), vec![("rake", After), ("bale", After)]),
        (
            json!({"/fields/0/status": "cancelled", "/fields/1/revenue": 500}),
            vec![("rake", Declined), ("bale", After)],
        ),
        (
            json!({"/fields/0/status": "cancelled", "/fields/2/operation": "wrap"}),
            vec![("rake", After), ("bale", Operation)],
        ),
        (json!({"/fields/1/after/minLagMin": 700}), vec![("rake", After), ("bale", After)]),
    ];
    for (changes, expected) in cases {
        assert_eq!(reasons(&planned(changes.clone())), expected, "{changes}");
    }
    let message = planned(json!({"/fields/0/status": "cancelled"})).unserved.remove(0).text.message;
    assert!(message.contains("mow"), "{message}");
}

#[test]
fn a_chain_is_declined_or_served_by_what_it_earns_as_a_whole() {
    let earning = |last: u32| {
        planned(json!({"/fields/0/revenue": 5, "/fields/1/revenue": 5, "/fields/2/revenue": last}))
    };
    assert_eq!((earning(49).cost.declined, earning(51).unserved), (Some(59.0), vec![]));
    assert_eq!(planned(json!({"/fields/0/revenue": 0, "/fields/1/revenue": 0})).unserved, []);
}

#[test]
fn an_order_is_free_once_it_is_under_way_or_the_one_before_it_was_done_at_no_known_time() {
    assert_eq!(starts(&planned(json!({"/fields/0/status": "done"}))), [510.0, 570.0]);
    assert_eq!(
        starts(&planned(json!({"/fields/0/status": "cancelled", "/fields/1/status": "underWay"}))),
        [510.0, 570.0]
    );
}

#[test]
fn a_late_record_moves_the_orders_after_it() {
    let late = json!({"/fields/0/worked": [{"machine": "mower", "start": 510, "end": 800}]});
    assert_eq!(starts(&replanned(late.clone(), 560.0)), [510.0, 920.0, 980.0]);
    // By the clock the raking would be over, but it cannot have begun.
    assert_eq!(starts(&replanned(late, 780.0)), [510.0, 920.0, 980.0]);
}

#[test]
fn rain_moves_the_orders_after_it_unless_the_lag_runs_out() {
    let mut rain = json!({"/days": 2, "/daysOff": [1]});
    assert_eq!(starts(&replanned(rain.clone(), 620.0)), [510.0, 1950.0, 2010.0]);
    rain["/fields/1/after/maxLagMin"] = 600.into();
    assert_eq!(reasons(&replanned(rain, 620.0)), [("rake", Reason::After), ("bale", Reason::After)]);
}

#[test]
fn recorded_work_stands_though_it_breaks_its_lag() {
    let early = json!({"/fields/1/worked": [{"machine": "rake", "start": 580, "end": 640}]});
    let plan = replanned(early, 600.0);
    assert_eq!((&starts(&plan)[..2], plan.routes[2].stops[0].ready_at), (&[510.0, 580.0][..], Some(640.0)));
}

#[test]
fn each_broken_link_is_listed_with_its_place() {
    let route = |machine: &str, fields: &[&str]| json!({"machine": machine, "stops": fields.iter().map(|id| json!({"field": id})).collect::<Value>()});
    let leaving =
        |machine, field, departure: u32| changed(route(machine, &[field]), json!({"/departure": departure}));
    let at = |code, route: u32| vec![(code, format!("routes[{route}].stops[0]"))];
    let tight = changed(meadow(), json!({"/fields/1/after/maxLagMin": 150}));
    let mower = leaving("mower", "mow", 480);
    assert_eq!(violations(&tight, json!([mower, leaving("rake", "rake", 480)])), []);
    assert_eq!(violations(&tight, json!([mower, leaving("rake", "rake", 690)])), []);
    assert_eq!(violations(&tight, json!([mower, leaving("rake", "rake", 691)])), at("lag", 1));
    assert_eq!(violations(&tight, json!([route("rake", &["rake"])])), at("after", 0));

    // Stops that wait for one another: on one route, and across two.
    let all = json!(["mow", "rake", "bale"]);
    let problem = changed(meadow(), json!({"/machines/0/operations": all, "/machines/1/operations": all}));
    assert_eq!(violations(&problem, json!([route("mower", &["rake", "mow"])])), at("after", 0));
    let found = violations(&problem, json!([route("mower", &["bale", "mow"]), route("rake", &["rake"])]));
    assert!(!found.is_empty() && found.iter().all(|(code, _)| *code == "after"), "{found:?}");
}

#[test]
fn a_bad_link_gets_an_error_with_its_path() {
    let cases = [
        ("/fields/0/after", json!({"field": "bale"}), "fields[0].after.field", "circle", "circle"),
        ("/fields/1/after/field", json!("rake"), "fields[1].after.field", "circle", "rake"),
        ("/fields/1/after/field", json!("ted"), "fields[1].after.field", "unknown-field", "ted"),
        ("/fields/1/after/maxLagMin", json!(119), "fields[1].after.maxLagMin", "lag", "120"),
        ("/fields/1/after/minLagMin", json!(-1), "fields[1].after.minLagMin", "range", "-1"),
        ("/fields/1/after/maxLagMin", json!(-1), "fields[1].after.maxLagMin", "range", "-1"),
        ("/fields/1/after/minLag", json!(5), "fields[1].after.minLag", "unknown-key", "minLagMin?"),
        ("/fields/1/after", json!({}), "fields[1].after.field", "missing-key", "field"),
    ];
    for (pointer, value, path, code, words) in cases {
        validation::assert_one_error(&changed(meadow(), json!({pointer: value})), path, code, words);
    }
}

#[test]
fn after_an_outage_a_machine_stays_at_its_center_until_its_order_is_ready() {
    let verge = json!({"id": "verge", "location": [10, 0], "areaHa": 1, "durationMin": 30, "operation": "rake", "latest": 510, "maxLateMin": 0});
    let mut problem = changed(
        meadow(),
        json!({"/costs/waitingPerMin": 1, "/machines/1/outages": [{"from": 600, "to": 660}], "/fields/1/after/minLagMin": 300}),
    );
    problem["fields"].as_array_mut().unwrap().push(verge);
    let plan = solved(&read(&problem), &options(3), None);
    let rake = stops(&plan).find(|stop| stop.field == "rake").unwrap();
    assert_eq!((rake.refill.as_ref().unwrap().end, rake.start, plan.cost.waiting), (840.0, 870.0, 0.0));
}

#[test]
fn a_machine_that_does_a_whole_chain_allows_for_the_lags_when_it_sets_out() {
    let changes = json!({
        "/costs/waitingPerMin": 1,
        "/machines": [{"id": "tractor", "center": "C", "speedKmh": 20, "shift": [480, 1200]}],
        "/fields/1/after/minLagMin": 30,
        "/fields/2/earliest": 900,
        "/fields/2/latest": 900,
        "/fields/2/maxLateMin": 0,
    });
    let plan = solved(&read(&changed(meadow(), changes)), &options(0), None);
    assert_eq!((plan.routes[0].departure, plan.cost.waiting), (720.0, 30.0));
    assert_eq!(starts(&plan), [750.0, 840.0, 900.0]);
}
