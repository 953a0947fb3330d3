//! A season's plan in every format: pieces, a night out, breaks, a drive home and a declined order.

use super::*;
use calamine::{Reader, Xlsx};
use fieldroute::files::{PlanFormat, export_plan};
use fieldroute::plan::Outline;

fn exported(format: PlanFormat, options: Value) -> Vec<u8> {
    let problem = json!({
        "coordinates": "wgs84", "days": 3, "minPieceHa": 2, "costs": {"perKm": 1, "delayPerHaDay": 2},
        "distancesKm": [[0, 30, 30], [30, 0, 30], [30, 30, 0]],
        "centers": [{"id": "Yard", "location": [11, 52]}],
        "machines": [{"id": "M", "center": "Yard", "speedKmh": 30, "workRateHaPerH": 3, "costPerHour": 10, "overnightCost": 50,
                      "breaks": [["12:00", "12:30"]]}],
        "fields": [{"id": "A", "name": "=North", "location": [11.3, 52], "areaHa": 42},
                   {"id": "B", "location": [11, 52.2], "areaHa": 1, "revenue": 25}],
    });
    let plan = json!({"routes": [
        {"machine": "M", "day": 1, "departure": "08:00", "staysOut": true, "stops": [{"field": "A", "areaHa": 18}]},
        {"machine": "M", "day": 2, "departure": "37:00", "staysOut": true, "stops": [{"field": "A", "areaHa": 24}]},
        {"machine": "M", "day": 3, "departure": "56:00", "stops": []},
    ]});
    let (problem, outline) =
        (Problem::from_value(&problem).unwrap(), Outline::from_json(&plan.to_string()).unwrap());
    export_plan(&problem, &outline, format, &serde_json::from_value(options).unwrap()).unwrap()
}

fn text(format: PlanFormat, options: Value) -> String {
    String::from_utf8(exported(format, options)).unwrap()
}

#[test]
fn the_schedule_has_a_row_for_each_piece_and_for_the_drive_home() {
    let lines = [
        "\u{feff}Day,Machine,Unit,Center,Stop,Field,Name,Arrival,Start,End,Waiting (min),Late (min),Area (ha),Operation,Contact,Phone,Longitude,Latitude,Piece,Breaks,Nights,Revenue,Unserved because",
        "1,M,1,Yard,1,A,'=North,09:00,09:00,15:30,0,0,18,,,,11.3,52,18 of 42 ha,12:00–12:30,Stays here overnight,,",
        "2,M,1,Yard,1,A,'=North,13:00,13:00,21:00,0,0,24,,,,11.3,52,24 of 42 ha,,Leaves =North at 13:00; Stays here overnight,,",
        "3,M,1,Yard,,,,09:00,,,,,,,,,,,,,Leaves =North for home at 08:00,,",
        ",,,,,B,,,,,,,1,,,,11,52.2,,,,25,Declined.",
        "",
    ];
    assert_eq!(text(PlanFormat::Csv, json!({"reasons": {"B": "Declined."}})), lines.join("\r\n"));
    assert!(
        text(PlanFormat::Csv, json!({"language": "zh"})).contains("42 公顷中的 18 公顷,12:00–12:30,在此过夜")
    );
}

#[test]
fn the_workbook_has_each_routes_hours_and_the_parts_of_the_cost() {
    let open = |options| Xlsx::new(Cursor::new(exported(PlanFormat::Xlsx, options))).unwrap();
    let column = |sheet: &str, header: &str| {
        let range = open(json!({})).worksheet_range(sheet).unwrap();
        let at = range.headers().unwrap().iter().position(|own| own == header).unwrap();
        range.rows().skip(1).map(|row| row[at].to_string()).collect::<Vec<_>>()
    };
    assert_eq!(column("Routes", "Hours"), ["7", "8", "1"]);
    assert_eq!(column("Routes", "Starts at"), ["", "=North", "=North"]);
    assert_eq!(column("Routes", "Stays overnight at"), ["=North", "=North", ""]);
    assert_eq!(column("Costs", "Cost"), ["0", "60", "0", "0", "160", "48", "100", "25", "393"]);
    assert_eq!(open(json!({"day": 1})).sheet_names(), ["Schedule", "Routes"]);
}

#[test]
fn lines_and_tracks_start_and_end_where_the_machine_does() {
    let map: Value = serde_json::from_str(&text(PlanFormat::Geojson, json!({}))).unwrap();
    let of_kind = |kind: &str, pointer: &str| -> Value {
        let features = map["features"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|feature| feature["properties"]["kind"] == kind);
        features.map(|feature| feature.pointer(pointer).cloned().unwrap_or_default()).collect()
    };
    let (yard, north) = ([11.0, 52.0], [11.3, 52.0]);
    assert_eq!(
        of_kind("route", "/geometry/coordinates"),
        json!([[yard, north], [north, north], [north, yard]])
    );
    assert_eq!(of_kind("route", "/properties/pauses"), json!([[[720.0, 750.0]], null, null]));
    assert_eq!(of_kind("stop", "/properties/areaHa"), json!([18.0, 24.0]));
    assert_eq!(of_kind("unserved", "/properties/reason"), json!(["declined"]));
    assert_eq!(map["cost"]["nights"], 100.0);

    let gpx = text(PlanFormat::Gpx, json!({}));
    let document = roxmltree::Document::parse(&gpx).unwrap();
    let points = document.descendants().filter(|node| node.has_tag_name("rtept"));
    let names: Vec<_> = points.map(|point| point.first_child().unwrap().text().unwrap()).collect();
    assert_eq!(names, ["Yard", "1. =North", "=North", "1. =North", "=North", "Yard"]);
    assert!(
        gpx.contains("<desc>Breaks 12:00–12:30</desc>")
            && gpx.contains("09:00–15:30, 18 of 42 ha, Stays here")
    );
}
