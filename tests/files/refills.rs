//! Tanks, loads and stations: their columns and sheets, and our own workbook with them and with chains.

use super::*;
use calamine::{Reader, Xlsx};
use fieldroute::files::TableKind;

const YARDS: &str = "id,name,lon,lat\nC1,Yard,10,50";
const STATIONS: &str = "id,name,lon,lat\nS1,Old well,10.1,50\nS2,Pond,10.2,50";

fn farm(machine: [&str; 2], field: [&str; 2]) -> Imported {
    let files = [
        file("yards.csv", YARDS),
        file("stations.csv", STATIONS),
        file("fleet.csv", format!("id\tkm/h\tha/h\t{}\nM\t30\t9\t{}", machine[0], machine[1])),
        file("orders.csv", format!("id\tlon\tlat\tArea (ha)\t{}\nF1\t10\t50.1\t2\t{}", field[0], field[1])),
    ];
    import(&files, &ImportOptions::default(), None)
}

#[test]
fn tanks_and_loads_keep_their_unit() {
    for (machine, field, expected) in [
        (["Tank (l)\tRefill (min)", "3000\t15"], ["Load (l)", "400"], [3000.0, 15.0, 400.0]),
        (["tank\trefillMin", "3000\t15"], ["load", "400"], [3000.0, 15.0, 400.0]),
        (["Tank capacity\tRefill time", "12 m³\t0:15"], ["Volume (m3)", "7,5"], [12.0, 15.0, 7.5]),
        (["药箱容量（升）\t加药时间（分钟）", "800\t15"], ["用药量", "90升"], [800.0, 15.0, 90.0]),
    ] {
        let problem = problem(farm(machine, field));
        let read = [problem.machines[0].tank, problem.machines[0].refill_min, problem.fields[0].load];
        assert_eq!(read, expected.map(Some), "{machine:?}");
    }
    assert_eq!(problem(farm(["箱容量（亩）", "150"], ["", ""])).machines[0].tank, Some(10.0));
    assert_eq!(places(&farm(["Tank (t)", "3"], ["Load", "400 kg"]).errors), [("load-unit", 2, "Load")]);
    assert_eq!(places(&farm(["Tank", "\"3,000\""], ["", ""]).errors), [("ambiguous-number", 2, "Tank")]);
    let notes = farm(["Tank (t)", "8"], ["", ""]).notes;
    assert!(
        ["column-guessed", "load-unit"].iter().all(|code| places(&notes).contains(&(code, 0, "Tank (t)")))
    );
}

#[test]
fn columns_that_only_sound_like_them_keep_their_meaning() {
    for (machine, field) in [
        (["Fuel tank (l)", "300"], ["Load (l/ha)", "200"]),
        (["Load (t)", "8"], ["Tank", "2"]),
        (["Tank", "front"], ["Load", "wheat"]),
        (["Refills\tTanks", "3\t2"], ["Loads\tAmount", "3\t250"]),
    ] {
        let problem = problem(farm(machine, field));
        let read = [problem.machines[0].tank, problem.machines[0].refill_min, problem.fields[0].load];
        assert_eq!(read, [None; 3], "{machine:?}");
    }
    let field = problem(read_text("id,lon,lat,Load (ha)\nF1,10,50,4", json!({}))).fields.remove(0);
    assert_eq!((field.area_ha, field.load), (4.0, None));
}

#[test]
fn a_machine_names_where_it_refills() {
    for cell in ["C1; S1; S2", "yard, old well, s2", "C1 S1 S2", "C1、S1、Pond", "all"] {
        let problem = problem(farm(["Tank\tRefill at", &format!("9\t{cell}")], ["", ""]));
        assert_eq!(problem.machines[0].refill_ids(), ["C1", "S1", "S2"], "{cell}");
    }
    assert_eq!(places(&farm(["补给点", "S1; S7"], ["", ""]).errors), [("unknown-station", 2, "补给点")]);
    assert!(places(&farm(["Tank", "9"], ["", ""]).notes).contains(&("stations-unused", 0, "")));
}

fn spraying() -> Value {
    let table: Vec<Vec<_>> =
        (0..5).map(|from| (0..5).map(|to| if from == to { 0 } else { 10 * from + to }).collect()).collect();
    json!({
        "coordinates": "wgs84", "distancesKm": table, "durationsMin": table,
        "centers": [{"id": "C1", "location": [10, 50]}],
        "machines": [{"id": "M", "center": "C1", "speedKmh": 30, "workRateHaPerH": 9, "tank": 3000, "refillMin": 7.5,
                      "refillAt": ["S1", "C1"]}],
        "fields": [{"id": "007", "location": [10, 50.1], "areaHa": 2, "load": 400},
                   {"id": "B", "location": [10, 50.2], "areaHa": 2, "after": {"field": "007", "minLagMin": 20, "maxLagMin": 2880}}],
        "stations": [{"id": "S1", "name": "Well", "location": [10.1, 50], "meta": {"pump": 2}}, {"id": "S2", "location": [10.2, 50]}],
    })
}

#[test]
fn a_station_is_a_center_unless_the_machines_have_another_home() {
    let kind = |name, text, base| import(&[file(name, text)], &ImportOptions::default(), base).tables[0].kind;
    let base = Problem::from_value(&spraying()).unwrap();
    assert_eq!(kind("stations.csv", STATIONS, None), TableKind::Centers);
    assert_eq!(kind("stations.csv", YARDS, Some(&base)), TableKind::Centers);
    assert_eq!(kind("refill-day-centers.csv", STATIONS, Some(&base)), TableKind::Centers);
    assert_eq!(kind("stations.csv", STATIONS, Some(&base)), TableKind::Stations);
    assert_eq!(kind("Water points.csv", STATIONS, None), TableKind::Stations);
    assert_eq!(kind("a.csv", "Refill point,lon,lat\nWell,10,50", None), TableKind::Stations);
    assert_eq!(kind("a.csv", "补给点,经度,纬度\n东井,10,50", None), TableKind::Stations);
}

#[test]
fn an_import_into_a_problem_keeps_its_stations_and_links() {
    let base = Problem::from_value(&spraying()).unwrap();
    let into = |name, text, json| import(&[file(name, text)], &options(json), Some(&base));
    let fleet = problem(into("fleet.csv", "id,km/h,ha/h,Tank,Refill at\nN,30,9,500,Well", json!({})));
    assert_eq!(fleet.machines[0].refill_ids(), ["S1"]);
    assert_eq!(Problem { machines: base.machines.clone(), ..fleet }, base);

    let more = into("stations.csv", "id,lon,lat\nS3,10.3,50", json!({"append": true}));
    assert!(places(&more.notes).contains(&("roads-dropped", 0, "")));
    let more = problem(more);
    assert_eq!((more.stations().len(), &more.distances_km, &more.fields), (3, &None, &base.fields));
    let replaced = into("stations.csv", "id,lon,lat\nS3,10.3,50", json!({}));
    assert_eq!(
        (replaced.errors[0].code, replaced.errors[0].path.as_str()),
        ("unknown-station", "machines[0].refillAt[0]")
    );
    let clash = into("stations.csv", "id,lon,lat\nC1,10.3,50", json!({"append": true}));
    assert_eq!(places(&clash.errors), [("duplicate-id", 2, "id")]);
}

fn workbook(json: &Value) -> Xlsx<Cursor<Vec<u8>>> {
    Xlsx::new(Cursor::new(export_problem(&Problem::from_value(json).unwrap(), &Default::default()).unwrap()))
        .unwrap()
}

#[test]
fn our_workbook_holds_every_key_and_only_those_in_use() {
    let headers = |json, sheet| workbook(json).worksheet_range(sheet).unwrap().headers().unwrap().join(",");
    let used = spraying();
    assert!(headers(&used, "Fields").ends_with("Load from tank,Comes after,Min lag (h),Max lag (h)"));
    assert!(headers(&used, "Machines").ends_with("Tank size,Refill time (min),Refill at"));
    assert_eq!(headers(&used, "Distances"), "km,C1,007,B,S1,S2");
    round_trip(&used);

    let plain: Value = serde_json::from_str(include_str!("../fixtures/formats/problem-v1.json")).unwrap();
    assert!(!workbook(&plain).sheet_names().contains(&"Stations".into()));
    let all = headers(&plain, "Fields") + &headers(&plain, "Machines");
    assert!(["ank", "Refill", "lag", "after", "Then"].iter().all(|word| !all.contains(word)), "{all}");
    round_trip(&with_keys(plain, [("", json!({"stations": []})), ("/machines/0", json!({"refillAt": []}))]));
}

#[test]
fn our_workbook_keeps_odd_ids() {
    for id in ["none", "-", " B", "a; b", "8:00", "all", "b", "a_x000D_"] {
        let changes = [
            ("/fields/0", json!({"id": id})),
            ("/fields/1/after", json!({"field": id})),
            ("/stations/0", json!({"id": id})),
            ("/machines/0", json!({"refillAt": [id]})),
        ];
        round_trip(&with_keys(spraying(), changes));
    }
}

#[test]
fn an_order_added_in_our_workbook_shares_its_fields_road_distances() {
    let bytes = export_problem(&Problem::from_value(&spraying()).unwrap(), &Default::default()).unwrap();
    let choices = options(json!({"choices": {"fill": {"then": "sow"}}}));
    let problem = problem(import(&[file("p.xlsx", bytes)], &choices, None));
    let table = problem.distances_km.unwrap();
    assert_eq!([&problem.fields[1].id, &problem.fields[3].id], ["007-sow", "B-sow"]);
    assert_eq!(table[2], [10.0, 0.0, 0.0, 12.0, 12.0, 13.0, 14.0]);
    assert_eq!(table[6], [40.0, 41.0, 41.0, 42.0, 42.0, 43.0, 0.0]);
}
