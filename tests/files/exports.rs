//! What other programs get, read back by other code than wrote it.

use super::*;
use calamine::{Data, Reader, Xlsx};
use fieldroute::files::{PlanFormat, export_plan};
use fieldroute::plan::Outline;
use proptest::{prelude::*, test_runner::RngSeed};

fn farm() -> Value {
    json!({
        "coordinates": "wgs84", "days": 2, "firstDay": "2026-06-30", "areaUnit": "mu",
        "centers": [{"id": "C1", "name": "A & B <yard>", "location": [112.3, 30.4]}, {"id": "C2", "location": [112.9, 30.4]}],
        "machines": [{"id": "M1", "name": "@combine", "center": "C1", "speedKmh": 40, "capacityHa": 20}],
        "fields": [
            {"id": "007", "name": "=1+1", "location": [112.3, 30.4], "areaHa": 1.5, "durationMin": 30, "earliest": 1830, "contact": "-张, \"三\"", "phone": "+00 0"},
            {"id": "008", "location": [112.4, 30.5], "areaHa": 24, "durationMin": 30},
        ],
    })
}

fn exported(format: PlanFormat, options: Value) -> Result<Vec<u8>, Finding> {
    let outline =
        Outline::from_json(r#"{"routes": [{"machine": "M1", "day": 2, "stops": [{"field": "007"}]}]}"#)
            .unwrap();
    export_plan(
        &Problem::from_value(&farm()).unwrap(),
        &outline,
        format,
        &serde_json::from_value(options).unwrap(),
    )
}

fn text(format: PlanFormat, options: Value) -> String {
    String::from_utf8(exported(format, options).unwrap()).unwrap()
}

#[test]
fn csv_opens_in_excel_and_starts_no_formula() {
    let csv = text(PlanFormat::Csv, json!({"reasons": {"008": "Too large."}}));
    let lines = [
        "\u{feff}Day,Date,Machine,Unit,Center,Stop,Field,Name,Arrival,Start,End,Waiting (min),Late (min),Area (mu),Operation,Contact,Phone,Longitude,Latitude,Unserved because",
        "2,2026-07-01,'@combine,1,A & B <yard>,1,007,'=1+1,06:30,06:30,07:00,0,0,22.5,,\"'-张, \"\"三\"\"\",'+00 0,112.3,30.4,",
        ",,,,,,008,,,,,,,360,,,,112.4,30.5,Too large.",
        "",
    ];
    assert_eq!(csv, lines.join("\r\n"));
    let european = text(PlanFormat::Csv, json!({"decimal": "comma", "language": "zh"}));
    assert!(european.starts_with("\u{feff}第几天;日期;") && european.contains(";22,5;"));
}

#[test]
fn xlsx_has_text_and_time_cells_and_no_formula() {
    let mut book = Xlsx::new(Cursor::new(exported(PlanFormat::Xlsx, json!({})).unwrap())).unwrap();
    assert_eq!(book.sheet_names(), ["Schedule", "Routes", "Unserved"]);
    assert!(book.worksheet_formula("Schedule").unwrap().is_empty());
    let schedule = book.worksheet_range("Schedule").unwrap();
    assert_eq!(schedule[1][6..8], ["007", "=1+1"].map(|text| Data::String(text.into())));
    assert!(
        matches!(&schedule[1][1], Data::DateTime(date) if date.to_ymd_hms_milli() == (2026, 7, 1, 0, 0, 0, 0))
    );
    assert!(matches!(&schedule[1][8], Data::DateTime(time) if time.as_f64() == 6.5 / 24.0));
}

#[test]
fn geojson_has_closed_cells_and_routes_that_return() {
    let map: Value = serde_json::from_str(&text(PlanFormat::Geojson, json!({}))).unwrap();
    let features = map["features"].as_array().unwrap();
    let kinds: Vec<_> = features.iter().map(|feature| &feature["properties"]["kind"]).collect();
    assert_eq!(kinds, ["cell", "cell", "route", "center", "center", "stop", "unserved"]);
    let ring = features[0]["geometry"]["coordinates"][0].as_array().unwrap();
    assert!(ring.len() > 3 && ring.first() == ring.last());
    assert_eq!(
        features[2]["geometry"],
        json!({"type": "LineString", "coordinates": [[112.3, 30.4], [112.3, 30.4], [112.3, 30.4]]})
    );
}

#[test]
fn gpx_leads_from_the_center_and_back() {
    let gpx = text(PlanFormat::Gpx, json!({"machine": "M1", "day": 2}));
    let document = roxmltree::Document::parse(&gpx).unwrap();
    let points = document
        .descendants()
        .filter(|node| node.has_tag_name(("http://www.topografix.com/GPX/1/1", "rtept")));
    let points: Vec<_> = points
        .map(|point| (point.attribute("lat").unwrap(), point.first_child().unwrap().text().unwrap()))
        .collect();
    assert_eq!(points, [("30.4", "A & B <yard>"), ("30.4", "1. =1+1"), ("30.4", "A & B <yard>")]);
    assert_eq!(exported(PlanFormat::Gpx, json!({"day": 1})).unwrap_err().code, "option");
}

#[test]
fn a_problem_with_every_key_imports_back_equal() {
    let ring: Vec<_> = (0..4000).map(|at| [112.0 + f64::from(at) / 7e4, 30.0]).collect();
    let additions = [
        (
            "",
            json!({"version": 1, "name": "Total", "detourFactor": 1.3, "daysOff": [2], "maxLateMin": 0, "currency": "¥", "meta": {"a_x0041_": [1, "😀 "]},
                    "costs": {"perKm": 0.1, "name": "2026"}, "distancesKm": [[0, 1, 2, 3], [1.5, 0, 2, 3], [1, 2, 0, 1e6], [0.1, 2, 3, 0]]}),
        ),
        (
            "/machines/0",
            json!({"count": 2, "startCost": 30, "costPerKm": 1.234, "maxKm": 180, "maxDurationMin": 600, "shift": [240.5, 1440],
                               "operations": ["cut, bale", "sow"], "workRateHaPerH": 2.5, "outages": [{"unit": 1, "from": 660}]}),
        ),
        (
            "/fields/1",
            json!({"latest": 2000, "maxLateMin": 5, "operation": "sow", "pinnedTo": "M1", "status": "underWay", "meta": 0,
                             "boundary": {"type": "Polygon", "coordinates": [ring]}}),
        ),
    ];
    round_trip(&with_keys(farm(), additions));
    round_trip(&json!({"centers": [], "machines": [], "fields": []}));
    round_trip(&json!({"coordinates": "planar", "centers": [{"id": "C", "location": [500000, -0.25]}]}));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_and_number_import_back_equal(
        texts in prop::array::uniform4("(\\PC|[ \t\n=;,'_x#-]){1,8}| |-|007|1,5|ID|Total"),
        numbers in prop::array::uniform4(prop_oneof![0.001..5000.0, (1..5000).prop_map(f64::from)]),
    ) {
        round_trip(&json!({
            "name": texts[3],
            "centers": [{"id": texts[0], "name": texts[1], "location": [numbers[0], 0.0 - numbers[1]]}],
            "machines": [{"id": texts[2], "center": texts[0], "speedKmh": numbers[2], "operations": texts, "shift": [0, numbers[3]]}],
            "fields": [{"id": texts[1], "location": [0, 0], "areaHa": numbers[0], "durationMin": numbers[1], "earliest": numbers[2],
                        "operation": texts[3], "pinnedTo": texts[2], "phone": texts[0]}],
        }));
    }
}
