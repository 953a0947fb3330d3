//! Edits of a problem that has them.

use super::*;

#[test]
fn a_new_station_can_be_used_at_once_and_leaves_no_trace_when_it_goes() {
    let add = || json!({"action": "add-station", "location": [0, 3]});
    let own_center = spraying(json!({"/machines/0/refillAt": null, "/stations": null}));
    let added = attempt(&own_center, add()).unwrap();
    assert_eq!(added.machines[0].refill_ids(), ["yard", "S1"]);
    assert_eq!(added.machines[1].refill_at, None);
    assert_eq!(attempt(&added, json!({"action": "remove", "list": "stations", "id": "S1"})), Ok(own_center));

    let no_tanks = edited(&spraying(json!({"/machines/0/tank": null})), add());
    assert_eq!(no_tanks["machines"][1]["refillAt"], json!(["yard", "S2"]));
}

#[test]
fn centers_and_stations_get_ids_that_neither_has() {
    let problem = spraying(json!({"/stations/0/id": "C2", "/machines/0/refillAt": null}));
    let added = edited(&problem, json!({"action": "add-center", "location": [0, 3]}));
    assert_eq!(added["centers"][1]["id"], "C3");
    let clash = attempt(&problem, json!({"action": "rename", "list": "stations", "id": "C2", "to": "yard"}));
    assert_eq!(clash.unwrap_err().0[0].code, "duplicate-id");
}

#[test]
fn places_to_refill_at_follow_centers_and_stations() {
    let problem = spraying(json!({"/machines": [spraying(json!({})).machines[0]]}));
    let renamed = |list, id| edited(&problem, json!({"action": "rename", "list": list, "id": id, "to": "X"}));
    assert_eq!(renamed("stations", "well")["machines"][0]["refillAt"], json!(["yard", "X"]));
    assert_eq!(renamed("centers", "yard")["machines"][0]["refillAt"], json!(["X", "well"]));

    let mut two = attempt(&problem, json!({"action": "add-center", "location": [0, 3]})).unwrap();
    assert_eq!(two.machines[1].refill_ids(), ["C2", "well"]);
    two.machines[0].refill_at = Some(vec!["C2".into(), "well".into()]);
    let one = edited(&two, json!({"action": "remove", "list": "centers", "id": "C2"}));
    assert_eq!(one["machines"][0]["refillAt"], json!(["well"]));
}

#[test]
fn stations_stay_last_in_the_road_table() {
    let problem = spraying(json!({"/distancesKm": table(5)}));
    let from_yard = |problem: Problem| problem.distances_km.unwrap().remove(0);
    let after = |edit| from_yard(attempt(&problem, edit).unwrap());
    assert_eq!(after(json!({"action": "add-field", "location": [0, 9]})), [0., 1., 2., 3., 9., 4.]);
    assert_eq!(after(json!({"action": "add-station", "location": [0, 9]})), [0., 1., 2., 3., 4., 9.]);
    assert_eq!(after(json!({"action": "remove", "list": "fields", "id": "B"})), [0., 1., 3., 4.]);
    assert_eq!(after(json!({"action": "remove", "list": "stations", "id": "well"})), [0., 1., 2., 3.]);
    assert_eq!(after(json!({"action": "then", "ids": ["B"], "operation": "sow"})), [0., 1., 2., 3., 2., 4.]);
    let split = Remedy { field: "C".into(), action: Split, parts: Some(2), ..Remedy::default() };
    assert_eq!(from_yard(apply_remedy(&problem, &split).unwrap()), [0., 1., 2., 3., 3., 4.]);
}

#[test]
fn a_chain_follows_a_new_id_and_closes_over_a_removed_order() {
    let problem = hay(json!({}));
    let after = |edit| attempt(&problem, edit).unwrap();
    let renamed = after(json!({"action": "rename", "list": "fields", "id": "rake", "to": "turn"}));
    assert_eq!(links(&renamed), ["mow", "turn<mow", "bale<turn"]);
    let without = |ids| after(json!({"action": "remove-many", "list": "fields", "ids": ids}));
    let direct = json!({"field": "mow", "minLagMin": 1500.0, "maxLagMin": 3120.0});
    assert_eq!(json!(without(vec!["rake"]).fields[1].after), direct);
    assert_eq!(links(&without(vec!["mow"])), ["rake", "bale<rake"]);
    assert_eq!(links(&without(vec!["rake", "mow"])), ["bale"]);
    assert_eq!(after(json!({"action": "add-field", "location": [3, 4]})).fields[3].after, None);
}

#[test]
fn then_adds_one_order_at_the_end_of_each_chain() {
    let wrap = |ids| json!({"action": "then", "ids": ids, "operation": "wrap", "maxLagMin": 120});
    let wrapped = attempt(&hay(json!({})), wrap(vec!["mow", "rake"])).unwrap();
    assert_eq!(links(&wrapped)[3..], ["bale-wrap<bale"]);
    let order = &wrapped.fields[3];
    assert_eq!(json!(order.after), json!({"field": "bale", "maxLagMin": 120.0}));
    assert_eq!((order.operation.as_deref(), order.area_ha, order.duration_min), (Some("wrap"), 2.0, None));
    for patches in [json!({"/fields/2/location": [0, 9]}), json!({"/fields/2/status": "cancelled"})] {
        assert_eq!(links(&attempt(&hay(patches), wrap(vec!["mow"])).unwrap())[3..], ["rake-wrap<rake"]);
    }
}

#[test]
fn a_following_order_has_a_work_time_only_if_a_machine_for_it_has_no_rate() {
    let problem = hay(json!({"/machines/0/workRateHaPerH": null, "/fields/0/durationMin": 50}));
    let minutes = |operation| {
        let edit = json!({"action": "then", "ids": ["mow"], "operation": operation});
        attempt(&problem, edit).unwrap().fields[3].duration_min
    };
    assert_eq!([minutes("mow"), minutes("rake")], [Some(50.0), None]);
}

#[test]
fn a_bad_then_is_refused_once() {
    for (key, value, expected) in [
        ("operation", json!(" "), "edit.operation missing-key"),
        ("minLagMin", json!(-1), "edit.minLagMin range"),
        ("maxLagMin", json!(59), "edit.maxLagMin lag"),
        ("ids", json!(["A", "Z"]), "edit.ids unknown-field"),
    ] {
        let mut edit = json!({"action": "then", "ids": ["A", "B"], "operation": "sow", "minLagMin": 60});
        edit[key] = value;
        let errors = attempt(&spraying(json!({})), edit).unwrap_err().0;
        let errors: Vec<_> = errors.iter().map(|error| format!("{} {}", error.path, error.code)).collect();
        assert_eq!(errors, [expected]);
    }
}

#[test]
fn each_part_of_a_split_field_has_its_share_of_the_load_and_its_own_chain() {
    let split = Remedy { field: "rake".into(), action: Split, parts: Some(2), ..Remedy::default() };
    let halves = apply_remedy(&hay(json!({"/fields/2/load": 30})), &split).unwrap();
    assert_eq!(links(&halves), ["mow", "rake<mow", "rake-2<mow", "bale<rake", "bale-2<rake-2"]);
    assert_eq!((halves.fields[4].area_ha, halves.fields[4].load), (1.0, Some(15.0)));
    let elsewhere = hay(json!({"/fields/2/location": [0, 9]}));
    assert_eq!(apply_remedy(&elsewhere, &split).unwrap_err().0[0].code, "followed");
}
