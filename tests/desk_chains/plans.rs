//! Remedies, records and moves by hand on a plan that has them.

use super::*;
use proptest::prelude::*;

fn planned(problem: &Problem, start: Option<&Outline>) -> Plan {
    let now = start.and_then(|start| start.now);
    let options = SearchOptions { iterations: Some(3), seed: Some(1), now, ..Default::default() };
    solve(problem, &options, start).unwrap()
}

fn at(plan: &Plan, now: f64) -> Outline {
    Outline { now: Some(now), ..plan.into() }
}

/// Routes such as `red 1 A:1 well>B`: the machine, the day, and each stop with its refill and its area.
fn by_hand(routes: &[&str]) -> Outline {
    let stop = |word: &str| {
        let (refill, word) = word.split_once('>').map_or((None, word), |(at, word)| (Some(at), word));
        let (field, area) = word.split_once(':').map_or((word, None), |(id, area)| (id, area.parse().ok()));
        let (field, refill) = (field.to_string(), refill.map(|station| (station.to_string(), None)));
        fieldroute::plan::StopOutline { field, area_ha: area, refill, ..Default::default() }
    };
    let route = |text: &&str| {
        let words: Vec<&str> = text.split(' ').collect();
        let (machine, day) = (words[0].to_string(), words[1].parse().unwrap());
        let mut route = fieldroute::plan::RouteOutline { machine, unit: 1, day, ..Default::default() };
        route.set_stops(words[2..].iter().map(|word| stop(word)).collect());
        route
    };
    Outline { routes: routes.iter().map(route).collect(), ..Outline::default() }
}

fn priced(problem: &Problem, routes: &[&str]) -> Plan {
    let Evaluation { plan, violations } = evaluate(problem, &by_hand(routes));
    assert_eq!(violations, []);
    plan
}

fn words(plan: &Plan) -> Vec<String> {
    let routes = plan.routes.iter().map(|route| {
        let stops = route.stops.iter().map(|stop| {
            let refill = stop.refill.as_ref().map_or(String::new(), |refill| format!("{}>", refill.station));
            format!(" {refill}{}{}", stop.field, stop.area_ha.map_or(String::new(), |ha| format!(":{ha}")))
        });
        format!("{} {}{}", route.machine, route.day, stops.collect::<String>())
    });
    routes.collect()
}

/// The routes, and then the code of each broken limit.
fn moved(problem: &Problem, plan: &Plan, wish: Value) -> Vec<String> {
    let moved = move_stop(problem, &plan.into(), &StopMove::from_json(&wish.to_string()).unwrap()).unwrap();
    words(&moved.plan).into_iter().chain(moved.violations.iter().map(|broken| broken.code.into())).collect()
}

fn offered(problem: &Problem, field: &str) -> Vec<Remedy> {
    remedies(problem, &(&planned(problem, None)).into(), field).unwrap()
}

fn actions(problem: &Problem, field: &str) -> Vec<RemedyAction> {
    offered(problem, field).iter().map(|remedy| remedy.action).collect()
}

fn recorded(problem: &Problem, plan: &Outline, event: Value) -> Update {
    record(problem, plan, &Event::from_json(&event.to_string()).unwrap()).unwrap()
}

const HAY: [&str; 3] = ["mower 1 mow", "rake 2 rake", "baler 2 bale"];

#[test]
fn a_plans_refills_follow_a_station_that_is_renamed_or_removed() {
    let problem = spraying(json!({}));
    let plan = priced(&problem, &["red 1 A B well>C"]);
    let after = |edit: Value| {
        let update = edit_planned(&problem, &(&plan).into(), &Edit::from_json(&edit.to_string()).unwrap());
        let Update { problem, plan } = update.unwrap();
        assert_eq!(evaluate(&problem, &(&plan).into()).violations, []);
        words(&plan)
    };
    let rename = json!({"action": "rename", "list": "stations", "id": "well", "to": "pond"});
    assert_eq!(after(rename), ["red 1 A B pond>C"]);
    assert_eq!(after(json!({"action": "remove", "list": "stations", "id": "well"})), ["red 1 A yard>B C"]);
}

#[test]
fn a_field_larger_than_the_tank_is_offered_pieces_that_it_holds_and_a_larger_tank() {
    for (area, load) in [(4.0, 2000), (2.0, 900), (0.6, 2000), (3.0, 9000)] {
        let problem = spraying(json!({"/fields/0/areaHa": area, "/fields/0/load": load,
            "/machines/0/count": 2, "/machines/1/tank": 10, "/distancesKm": table(5)}));
        let found = offered(&problem, "A");
        assert!(found[0].min_piece_ha.unwrap() * f64::from(load) / area <= 800.0);
        for action in [AllowPieces, Split, AddMachine] {
            let remedy = found.iter().find(|remedy| remedy.action == action).unwrap();
            let plan = planned(&apply_remedy(&problem, remedy).unwrap(), None);
            assert!(plan.unserved.iter().all(|entry| entry.field != "A"), "{area} {action:?}");
        }
    }
}

#[test]
fn an_order_that_its_chain_keeps_out_is_offered_what_frees_it() {
    assert_eq!(actions(&hay(json!({"/fields/0/status": "cancelled"})), "rake"), [Unlink]);
    assert_eq!(actions(&hay(json!({"/fields/0/operation": "mulch"})), "bale"), [Unlink]);
    assert_eq!(actions(&hay(json!({"/days": 1})), "rake"), [AddDay, Unlink]);
    let long_dry = hay(json!({"/fields/1/after": {"field": "mow", "minLagMin": 4320}}));
    assert_eq!(actions(&long_dry, "rake"), [ExtendDays, Unlink]);
    let too_late = hay(
        json!({"/fields/1/hours": [360, 700], "/fields/2/hours": [945, 1080], "/machines/2/shift": [360, 1200]}),
    );
    assert_eq!(actions(&too_late, "bale")[..2], [LiftHours, LiftMaxLag]);
    for (problem, field) in [(&long_dry, "rake"), (&too_late, "bale")] {
        for remedy in offered(problem, field) {
            let remedy = Remedy::from_json(&json!(remedy).to_string()).unwrap();
            let plan = planned(&apply_remedy(problem, &remedy).unwrap(), None);
            assert!(plan.unserved.iter().all(|entry| entry.field != field), "{remedy:?}");
        }
    }
}

#[test]
fn an_order_that_is_declined_with_its_chain_can_be_required() {
    let problem = hay(json!({"/costs": {"revenuePerHa": 1}}));
    assert_eq!(actions(&problem, "bale"), [Require, Unlink]);
    assert_eq!(planned(&apply_remedy(&problem, &offered(&problem, "bale")[0]).unwrap(), None).unserved, []);
}

fn hay_with_deadlines() -> Problem {
    hay(
        json!({"/maxLateMin": 0, "/fields/0/finishBy": 1000, "/fields/1/finishBy": 2400, "/fields/2/finishBy": 2500}),
    )
}

fn deadlines(problem: &Problem) -> (u32, Vec<f64>) {
    (problem.day_count(), problem.fields.iter().filter_map(|field| field.finish_by).collect())
}

#[test]
fn rain_moves_the_orders_after_the_one_that_it_stops() {
    let problem = hay_with_deadlines();
    for plan in [Outline::from(&priced(&problem, &HAY)), by_hand(&HAY), Outline::default()] {
        let wet = rain_off(&problem, &plan, 1).unwrap();
        assert_eq!(deadlines(&wet), (3, vec![2440.0, 3840.0, 3940.0]));
        assert_eq!(planned(&wet, Some(&plan)).unserved, []);
    }
    let off = Problem { days: Some(3), days_off: Some(vec![3]), ..problem.clone() };
    assert_eq!(deadlines(&rain_off(&off, &by_hand(&HAY), 1).unwrap()), (4, vec![2440.0, 5280.0, 5380.0]));

    let update = recorded(&problem, &at(&priced(&problem, &HAY), 420.0), json!({"action": "rain"}));
    assert_eq!(words(&update.plan), ["mower 1 mow:0.5"]);
    assert_eq!(planned(&update.problem, Some(&(&update.plan).into())).unserved, []);
}

#[test]
fn rain_leaves_alone_an_order_that_has_time_to_spare() {
    let problem = hay(json!({"/days": 3, "/fields/1/earliest": 3600, "/fields/1/finishBy": 3800,
        "/fields/1/after": {"field": "mow", "minLagMin": 1440}}));
    let plan = priced(&problem, &["mower 1 mow", "rake 3 rake", "baler 3 bale"]);
    assert_eq!(deadlines(&rain_off(&problem, &(&plan).into(), 1).unwrap()), (3, vec![3800.0]));
}

#[test]
fn going_on_with_today_makes_room_for_the_rest_of_a_chain() {
    let today = Outline { now: Some(3000.0), ..Outline::default() };
    let update = recorded(&hay_with_deadlines(), &today, json!({"action": "roll-on"}));
    assert_eq!(deadlines(&update.problem), (4, vec![3880.0, 5280.0, 5380.0]));
}

#[test]
fn an_order_that_runs_late_moves_those_after_it_or_takes_them_off_their_day() {
    let problem = hay(json!({}));
    let plan = priced(&problem, &HAY);
    let late = |minutes| {
        recorded(&problem, &at(&plan, 420.0), json!({"action": "late", "field": "mow", "minutes": minutes}))
    };
    let starts = |plan: &Plan| plan.routes.iter().map(|route| route.stops[0].start).collect::<Vec<_>>();
    assert_eq!(starts(&plan), [390.0, 1950.0, 2130.0]);
    assert_eq!(starts(&late(90).plan), [390.0, 2040.0, 2220.0]);
    assert_eq!(words(&late(600).plan), ["mower 1 mow"]);

    // The clock had taken all three for done.
    let undone = recorded(&problem, &at(&plan, 2300.0), json!({"action": "not-done", "field": "mow"}));
    assert_eq!(words(&undone.plan), [""; 0]);
}

#[test]
fn a_move_places_the_refills_of_both_routes_anew() {
    let problem = spraying(json!({}));
    let plan = priced(&problem, &["red 1 A B well>C"]);
    assert_eq!(moved(&problem, &plan, json!({"field": "A", "machine": "blue"})), ["red 1 B C", "blue 1 A"]);
    let back = json!({"field": "A", "machine": "red", "position": 1});
    let apart = priced(&problem, &["red 1 C B", "blue 1 A"]);
    assert!(matches!(&*moved(&problem, &apart, back).concat(), "red 1 A well>C B" | "red 1 A C well>B"));
}

#[test]
fn a_field_in_tankfuls_moves_as_one_and_is_no_news_when_it_is_cut_otherwise() {
    let problem = spraying(json!({"/fields/2/areaHa": 4, "/fields/2/load": 1600, "/minPieceHa": 0.5}));
    let plan = priced(&problem, &["red 1 C:2 well>C:2", "blue 1 A B"]);
    let to_blue = json!({"field": "C", "machine": "blue", "position": 3});
    assert_eq!(moved(&problem, &plan, to_blue), ["blue 1 A B C"]);
    let one = json!({"field": "C", "piece": 2, "machine": "blue", "position": 3});
    assert_eq!(moved(&problem, &plan, one), ["red 1 C:2", "blue 1 A B C:2"]);
    let to_red = json!({"field": "C", "machine": "red"});
    assert_eq!(moved(&problem, &priced(&problem, &["blue 1 A B C"]), to_red), words(&plan));

    let kinds = |routes| {
        let found = changes(&(&plan).into(), &(&priced(&problem, routes)).into());
        found.iter().map(|change| (change.kind, change.after.as_ref().unwrap().area_ha)).collect::<Vec<_>>()
    };
    assert_eq!(kinds(&["red 1 C:1 well>C:1.5 well>C:1.5", "blue 1 A B"]), []);
    assert_eq!(kinds(&["blue 1 A B C"]), [(ChangeKind::Moved, None)]);
}

#[test]
fn a_move_keeps_to_the_chain_or_says_what_it_breaks() {
    let quick = hay(json!({"/machines/0/operations": null, "/fields/1/after": {"field": "mow"}}));
    let plan = priced(&quick, &["mower 1 mow", "rake 1 rake", "baler 1 bale"]);
    let to_mower = |field| json!({"field": field, "machine": "mower"});
    // It waits for the rake, which waits for this very route.
    assert_eq!(moved(&quick, &plan, to_mower("bale")), ["mower 1 mow bale", "rake 1 rake"]);
    let first = json!({"field": "rake", "machine": "mower", "position": 1});
    assert!(moved(&quick, &plan, first).contains(&"after".to_string()));
    assert_eq!(moved(&quick, &plan, json!({"field": "bale", "machine": "baler", "day": 2}))[3..], ["lag"]);

    // The mower goes on leaving late, for the rake's sake.
    let prompt = hay(json!({"/machines/0/operations": null, "/machines/1/shift": [840, 1080],
        "/fields/1/after": {"field": "mow", "maxLagMin": 30}, "/fields/2/after": null, "/fields/2/areaHa": 0.1}));
    let mut late = by_hand(&["mower 1 mow", "rake 1 rake", "baler 1 bale"]);
    late.routes[0].departure = Some(720.0);
    let plan = evaluate(&prompt, &late).plan;
    assert_eq!(moved(&prompt, &plan, to_mower("bale")), ["mower 1 mow bale", "rake 1 rake"]);

    // The baler leaves earlier once its field is raked earlier.
    let slow = hay(json!({"/machines/0/operations": null, "/fields/1/after": {"field": "mow"},
        "/machines/1/shift": [780, 1080], "/machines/2/shift": [360, 1200]}));
    let plan = priced(&slow, &["mower 1 mow", "rake 1 rake", "baler 1 bale"]);
    assert_eq!(moved(&slow, &plan, to_mower("rake")), ["mower 1 mow rake", "baler 1 bale"]);
}

prop_compose! {
    /// A chain of three orders with loads, each with some obstacles.
    fn hard_chain()(
        orders in prop::array::uniform3((1..14, 0..3000, 0..2000, 0..1500, 0..10usize)),
        days in 1..4,
    ) -> Problem {
        let mut patches = json!({"/days": days, "/maxLateMin": 0, "/machines/1/tank": 900,
            "/stations": [{"id": "well", "location": [25, 0]}], "/machines/1/refillAt": ["well"]});
        let keys = [("hours", json!([600, 1000])), ("finishBy", json!(900)), ("revenue", json!(100)),
            ("minPieceHa", json!(3)), ("operation", json!("wrap"))];
        for (at, (area, load, least, spare, key)) in orders.into_iter().enumerate() {
            patches[format!("/fields/{at}/areaHa")] = json!(area);
            patches[format!("/fields/{at}/load")] = json!(load);
            if let Some(earlier) = at.checked_sub(1).map(|at| ["mow", "rake"][at]) {
                let most = least + if spare < 1000 { spare } else { 100_000 };
                patches[format!("/fields/{at}/after")] = json!({"field": earlier, "minLagMin": least, "maxLagMin": most});
            }
            if let Some((key, value)) = keys.get(key) {
                patches[format!("/fields/{at}/{key}")] = value.clone();
            }
        }
        hay(patches)
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn following_the_first_remedy_serves_a_whole_chain(mut problem in hard_chain()) {
        let mut plan = planned(&problem, None);
        for _ in 0..60 {
            let Some(unserved) = plan.unserved.first() else { break };
            let offered = remedies(&problem, &Outline::from(&plan), &unserved.field).unwrap();
            prop_assert!(!offered.is_empty(), "{unserved:?} {}", json!(problem));
            problem = apply_remedy(&problem, &offered[0]).unwrap();
            plan = planned(&problem, None);
        }
        prop_assert_eq!(plan.unserved, [], "{}", json!(problem));
    }

    #[test]
    fn no_event_leaves_a_stop_without_its_earlier_order_or_its_refill(
        problem in hard_chain(),
        now in 360.0..3000.0,
        event in 0..5usize,
    ) {
        let event = [json!({"action": "late", "field": "mow", "minutes": 200}), json!({"action": "rain"}),
            json!({"action": "not-done", "field": "mow"}), json!({"action": "breakdown", "machine": "rake"}),
            json!({"action": "part-done", "field": "rake", "areaHa": 0.1})][event].to_string();
        let before = at(&planned(&problem, None), now);
        let Ok(Update { problem, plan }) = record(&problem, &before, &Event::from_json(&event).unwrap()) else {
            return Ok(());
        };
        let broken = evaluate(&problem, &(&plan).into()).violations;
        prop_assert!(broken.iter().all(|broken| !["after", "tank"].contains(&broken.code)), "{broken:?}");
        let next = planned(&problem, Some(&(&plan).into()));
        prop_assert_eq!(evaluate(&problem, &(&next).into()).violations, [], "{}", json!(problem));
    }
}
