use super::*;
use fieldroute::plan::{Evaluation, evaluate};

fn priced(changes: Value, routes: Value) -> Evaluation {
    let outline = Outline::from_json(&json!({"routes": routes}).to_string()).unwrap();
    evaluate(&read(&one_field_with(changes)), &outline)
}

fn route(changes: Value) -> Value {
    let mut route = json!({"machine": "combine", "stops": [{"field": "F1"}]});
    route.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    route
}

#[test]
fn a_solved_plan_prices_to_itself() {
    for seed in 0..40 {
        let problem = read(&problems::varied(seed, 25, 4));
        let plan = Plan { search: None, ..solved(&problem, &options(2), None) };
        assert_eq!(evaluate(&problem, &(&plan).into()), Evaluation { plan, violations: vec![] });
    }
}

#[test]
fn a_given_departure_is_kept_and_a_missing_one_is_the_cheapest() {
    assert_eq!(priced(json!({}), json!([route(json!({"departure": "05:00"}))])).plan.cost.waiting, 30.0);
    assert_eq!(priced(json!({}), json!([route(json!({}))])).plan.routes[0].departure, 315.0);
    assert_eq!(priced(json!({}), json!([])).plan.unserved[0].reason, Reason::NotPlanned);
}

#[test]
fn each_broken_limit_is_listed_with_its_place() {
    let other = json!([one_field()["machines"][0], {"id": "other", "center": "C1", "speedKmh": 9}]);
    let (whole, stop) = ("routes[0]", "routes[0].stops[0]");
    let cases = [
        (json!({"/machines/0/capacityHa": 1}), json!({}), "capacity", whole),
        (json!({"/machines/0/maxKm": 59}), json!({}), "max-km", whole),
        (json!({"/machines/0/maxDurationMin": 100}), json!({}), "max-duration", whole),
        (json!({}), json!({"departure": 200}), "shift", whole),
        (json!({}), json!({"departure": 1300}), "shift", whole),
        (json!({"/maxLateMin": 5}), json!({"departure": 1041}), "too-late", stop),
        (json!({"/machines": other, "/fields/0/pinnedTo": "other"}), json!({}), "pin", stop),
        (json!({"/machines/0/operations": [], "/fields/0/operation": "till"}), json!({}), "operation", stop),
        (json!({"/daysOff": [1]}), json!({}), "day-off", stop),
        (json!({"/fields/0/status": "cancelled"}), json!({}), "cancelled", stop),
        (json!({}), json!({"machine": "plough"}), "unknown-machine", whole),
        (json!({}), json!({"unit": 2}), "unknown-unit", whole),
        (json!({}), json!({"day": 2}), "unknown-day", whole),
        (json!({}), json!({"stops": [{"field": "F9"}]}), "unknown-field", stop),
        (
            json!({}),
            json!({"stops": [{"field": "F1"}, {"field": "F1"}]}),
            "field-twice",
            "routes[0].stops[1]",
        ),
    ];
    for (problem, changes, code, path) in cases {
        let found = priced(problem, json!([route(changes)])).violations;
        assert_eq!(
            found.iter().map(|broken| (broken.code, broken.path.as_str())).collect::<Vec<_>>(),
            [(code, path)]
        );
    }
    assert_eq!(
        priced(json!({}), json!([route(json!({})), route(json!({}))])).violations[0].code,
        "unit-twice"
    );
}

#[test]
fn a_plan_that_cannot_be_read_names_the_place() {
    let path = |text| Outline::from_json(text).unwrap_err().0[0].path.clone();
    assert_eq!(
        path(r#"{"routes": [{"machine": "combine", "stops": [{}]}]}"#),
        "plan.routes[0].stops[0].field"
    );
    assert_eq!([path("{"), path("[]"), path(r#"{"version": 2, "routes": []}"#)], ["plan"; 3]);
}
