//! Recorded work in the workbook, the work report, and a second outing in the schedule and on the map.

use super::*;
use calamine::{Reader, Xlsx};
use fieldroute::files::{PlanFormat, export_plan};
use fieldroute::plan::Outline;

/// Every drive takes half an hour, and a hectare a quarter.
fn problem() -> Problem {
    let field = |id, contact| json!({"id": id, "location": [11.3, 52], "areaHa": 8, "contact": contact});
    let mut problem = json!({
        "coordinates": "wgs84", "firstDay": "2026-06-01", "distancesKm": vec![[15; 4]; 4],
        "centers": [{"id": "Yard", "location": [11, 52]}],
        "machines": [{"id": "M", "center": "Yard", "speedKmh": 30, "workRateHaPerH": 4, "breaks": [["7:00", "7:30"]]}],
        "fields": [field("A", "Hill"), field("B", "Hill"), field("C", "Brook")],
    });
    problem["fields"][0]["worked"] = json!([{"machine": "M", "start": "6:30", "end": "8:30", "areaHa": 8}]);
    Problem::from_value(&problem).unwrap()
}

fn exported(format: PlanFormat, now: Option<f64>) -> Vec<u8> {
    let again = json!({"field": "C", "refill": {"station": "Yard", "end": "14:00"}});
    let plan = json!({"routes": [{"machine": "M", "departure": "6:00", "stops": [{"field": "A"}, {"field": "B"}, again]}]});
    let outline = Outline { now, ..Outline::from_json(&plan.to_string()).unwrap() };
    export_plan(&problem(), &outline, format, &Default::default()).unwrap()
}

#[test]
fn the_work_report_adds_up_what_has_ended_by_farmer_and_says_what_is_assumed() {
    let totals = |now| -> Vec<String> {
        let mut book = Xlsx::new(std::io::Cursor::new(exported(PlanFormat::Work, now))).unwrap();
        let sheet = book.worksheet_range("By farmer").unwrap();
        sheet
            .rows()
            .skip(1)
            .map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(","))
            .collect()
    };
    assert_eq!(totals(None), ["Hill,,1,8,0,1.5"]);
    assert_eq!(totals(Some(900.0)), ["Hill,,2,16,8,3.5"]);
    assert_eq!(totals(Some(1200.0)), ["Brook,,1,8,8,2", "Hill,,2,16,8,3.5"]);
    assert_eq!(totals(Some(400.0)), [""; 0]);
}

#[test]
fn a_second_outing_passes_through_the_center_in_every_format() {
    let text = |format| String::from_utf8(exported(format, None)).unwrap();
    let csv = text(PlanFormat::Csv);
    assert!(csv.contains(",Leaves the center again,") && csv.contains(",14:00,11:30–14:00"), "{csv}");
    let map: Value = serde_json::from_str(&text(PlanFormat::Geojson)).unwrap();
    let longitudes = map["features"][1]["geometry"]["coordinates"]
        .as_array()
        .unwrap()
        .iter()
        .map(|at| at[0].as_f64().unwrap());
    assert_eq!(longitudes.collect::<Vec<_>>(), [11.0, 11.3, 11.3, 11.0, 11.3, 11.0]);
    assert_eq!(text(PlanFormat::Gpx).matches("<name>Yard</name>").count(), 3);
}

#[test]
fn recorded_work_comes_back_from_a_workbook() {
    round_trip(&json!(problem()));
}
