//! A plan with refills and a chain in every format. One field is worked in two pieces, with a refill between them.

use super::*;
use calamine::{Reader, Xlsx};
use fieldroute::files::{PlanFormat, export_isoxml, export_plan};
use fieldroute::plan::Outline;

/// Every drive between two places takes 10 minutes.
fn farm() -> Value {
    json!({
        "coordinates": "wgs84", "minPieceHa": 1, "firstDay": "2026-06-01",
        "distancesKm": [[0, 5, 5, 5, 5], [5, 0, 0, 5, 5], [5, 0, 0, 5, 5], [5, 5, 5, 0, 5], [5, 5, 5, 5, 0]],
        "centers": [{"id": "Yard", "location": [11, 52]}],
        "machines": [{"id": "M", "center": "Yard", "speedKmh": 30, "workRateHaPerH": 10, "tank": 2000, "refillMin": 15, "refillAt": ["S1"]}],
        "fields": [{"id": "A", "name": "North", "location": [11.1, 52], "areaHa": 15, "load": 3000, "operation": "spray"},
                   {"id": "A-roll", "name": "North", "location": [11.1, 52], "areaHa": 15, "load": 0, "operation": "roll",
                    "after": {"field": "A", "minLagMin": 30}}],
        "stations": [{"id": "S1", "name": "Well & pump", "location": [11, 52.1]}, {"id": "S2", "location": [11, 52.2]}],
    })
}

fn planned(farm: &Value) -> (Problem, Outline) {
    let stops = json!([{"field": "A", "areaHa": 10}, {"field": "A", "areaHa": 5, "refill": {"station": "S1"}}, {"field": "A-roll"}]);
    let plan = json!({"routes": [{"machine": "M", "departure": "08:00", "stops": stops}]});
    (Problem::from_value(farm).unwrap(), Outline::from_json(&plan.to_string()).unwrap())
}

fn exported(farm: &Value, format: PlanFormat) -> Vec<u8> {
    let (problem, outline) = planned(farm);
    export_plan(&problem, &outline, format, &Default::default()).unwrap()
}

fn column(farm: &Value, sheet: &str, header: &str) -> Vec<String> {
    let range =
        Xlsx::new(Cursor::new(exported(farm, PlanFormat::Xlsx))).unwrap().worksheet_range(sheet).unwrap();
    let at = range.headers().unwrap().iter().position(|own| own == header).unwrap();
    range.rows().skip(1).map(|row| row[at].to_string()).collect()
}

#[test]
fn the_schedule_has_each_refill_before_its_stop() {
    let lines = [
        "\u{feff}Day,Date,Machine,Unit,Center,Stop,Field,Name,Refills first at,Refill arrival,Refill end,Refill amount,Arrival,Start,End,Waiting (min),Late (min),Area (ha),Operation,Comes after,Contact,Phone,Longitude,Latitude,Piece",
        "1,2026-06-01,M,1,Yard,1,A,North,,,,,08:10,08:10,09:10,0,0,10,spray,,,,11.1,52,10 of 15 ha",
        "1,2026-06-01,M,1,Yard,2,A,North,Well & pump,09:20,09:35,2000,09:45,09:45,10:15,0,0,5,spray,,,,11.1,52,5 of 15 ha",
        "1,2026-06-01,M,1,Yard,3,A-roll,North,,,,,10:15,10:45,12:15,30,0,15,roll,A,,,11.1,52,",
        "",
    ];
    assert_eq!(String::from_utf8(exported(&farm(), PlanFormat::Csv)).unwrap(), lines.join("\r\n"));
    assert_eq!([column(&farm(), "Routes", "Fields"), column(&farm(), "Routes", "Refills")], [["2"], ["1"]]);
}

#[test]
fn a_tank_of_hectares_is_shown_in_the_area_unit() {
    let mut farm = with_keys(farm(), [("", json!({"areaUnit": "mu"})), ("/machines/0", json!({"tank": 20}))]);
    for field in farm["fields"].as_array_mut().unwrap() {
        field.as_object_mut().unwrap().remove("load");
    }
    assert_eq!(column(&farm, "Schedule", "Refill amount (mu)"), ["", "150", ""]);
    assert!(String::from_utf8(exported(&farm, PlanFormat::Gpx)).unwrap().contains("Refill 150 mu, Well"));
}

#[test]
fn lines_pass_through_stations() {
    let map: Value = serde_json::from_slice(&exported(&farm(), PlanFormat::Geojson)).unwrap();
    let of_kind = |kind: &str, pointer: &str| -> Value {
        let features = map["features"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|feature| feature["properties"]["kind"] == kind);
        features.map(|feature| feature.pointer(pointer).cloned().unwrap_or_default()).collect()
    };
    let (yard, north, well) = ([11.0, 52.0], [11.1, 52.0], [11.0, 52.1]);
    assert_eq!(of_kind("route", "/geometry/coordinates"), json!([[yard, north, well, north, north, yard]]));
    assert_eq!(of_kind("station", "/properties/id"), json!(["S1", "S2"]));
    let refill =
        ["station", "arrival", "end", "amount"].map(|key| of_kind("refill", &format!("/properties/{key}")));
    assert_eq!(json!(refill), json!([["S1"], [560.0], [575.0], [2000.0]]));
    assert_eq!(of_kind("stop", "/properties/after"), json!([null, null, "A"]));

    let gpx = String::from_utf8(exported(&farm(), PlanFormat::Gpx)).unwrap();
    let document = roxmltree::Document::parse(&gpx).unwrap();
    let names = |tag| {
        let points = document.descendants().filter(|node| node.has_tag_name(tag));
        points.map(|point| point.first_child().unwrap().text().unwrap()).collect::<Vec<_>>()
    };
    let stops = ["1. North", "Refill 2000, Well & pump", "2. North", "3. North"];
    assert_eq!(names("rtept"), [&["Yard"][..], &stops, &["Yard"]].concat());
    assert_eq!(names("wpt"), [&stops[..], &["Well & pump", "S2"]].concat());
    assert!(gpx.contains("<desc>09:20–09:35</desc>") && gpx.contains("roll, After A"));
}

#[test]
fn a_terminal_gets_one_partfield_and_a_task_for_the_refill() {
    let (problem, outline) = planned(&farm());
    let zip = export_isoxml(&problem, &outline, &Default::default()).unwrap();
    let xml = String::from_utf8(unzipped(&zip).remove(0).bytes).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let all = |tag, letter| {
        let nodes = document.descendants().filter(|node| node.has_tag_name(tag));
        nodes.map(|node| node.attribute(letter).unwrap()).collect::<Vec<_>>()
    };
    let tasks =
        ["1 North, 10 of 15 ha", "2 + Refill 2000, Well & pump", "2 North, 5 of 15 ha", "3 North, roll"];
    assert_eq!(all("TSK", "B"), tasks);
    assert_eq!((all("PFD", "B"), all("CAN", "C")), (vec!["A"], vec!["After A"]));
    assert_eq!(all("TIM", "A")[1], "2026-06-01T09:20:00");
}
