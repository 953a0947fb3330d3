//! One cell at a time: what it says, or why that cannot be known.

use super::*;

/// The first field of a table with one column under test, as JSON; or the first error's code.
fn first(header: &str, cells: &[&str], choices: Value) -> Result<Value, &'static str> {
    let rows: String = cells.iter().map(|cell| format!("{cell}\t10\t50\t1\n")).collect();
    let result = read_text(&format!("{header}\tlng\tlat\thectares\n{rows}"), choices);
    result.problem.map(|problem| json!(problem.fields[0])).ok_or_else(|| result.errors[0].code)
}

#[track_caller]
fn check(key: &str, cases: &[(&str, &[&str], Result<f64, &str>)]) {
    for (header, cells, expected) in cases {
        let found = first(header, cells, json!({})).map(|field| field.pointer(key).and_then(Value::as_f64));
        assert_eq!(found, expected.map(Some), "{header}: {cells:?}");
    }
}

#[test]
fn areas() {
    check(
        "/areaHa",
        &[
            ("Area (hm²)", &["1,6"], Ok(1.6)),
            ("FIELD_AREA_ACRES", &["10"], Ok(4.0468564224)),
            ("areaM2", &["16 000"], Ok(1.6)),
            ("面积／亩", &["２４"], Ok(1.6)),
            ("Area in sq m", &["1.6E+04"], Ok(1.6)),
            ("Area", &["24 亩"], Ok(1.6)),
            ("Area (m²)", &["16,000", "8,000.5"], Ok(1.6)),
            ("Area (m²)", &["16.000", "8.000,5"], Ok(1.6)),
            ("Area (ha)", &["1,234", "2,5"], Ok(1.234)),
            ("Area (ha)", &["1.234"], Ok(1.234)),
            ("Area (ha)", &["1,234"], Err("ambiguous-number")),
            ("Area (m²)", &["16.000"], Err("ambiguous-number")),
            ("面积", &["24"], Err("unit")),
            ("Area", &["16000"], Err("unit")),
            ("Area (dunam)", &["16"], Err("unit")),
            ("Area (ha)", &["NaN"], Err("number")),
            ("Area (ha)", &["1.6 km"], Err("number")),
            ("Area (ha)", &["−2"], Err("range")),
        ],
    );
    assert_eq!(first("Area (ha)", &["1,234"], json!({"decimal": "point"})).unwrap()["areaHa"], 1234.0);
}

#[test]
fn durations() {
    check(
        "/durationMin",
        &[
            ("Duration (h)", &["0.3"], Ok(18.0)),
            ("Duration", &["1:30"], Ok(90.0)),
            ("Duration", &["1 h 30 min"], Ok(90.0)),
            ("作业时长", &["1小时30分钟"], Ok(90.0)),
            ("Duration", &["45"], Ok(45.0)),
            ("Duration", &["2", "1.5"], Err("unit")),
        ],
    );
}

#[test]
fn times() {
    check(
        "/earliest",
        &[
            ("Earliest", &["6:30"], Ok(390.0)),
            ("Earliest", &["6:30 PM"], Ok(1110.0)),
            ("Earliest", &["12:15 a.m."], Ok(15.0)),
            ("Earliest", &["12pm"], Ok(720.0)),
            ("Earliest", &["06:30:30"], Ok(390.5)),
            ("Earliest", &["6h30"], Ok(390.0)),
            ("Earliest", &["6.30 Uhr"], Ok(390.0)),
            ("最早开始时间", &["下午6：30"], Ok(1110.0)),
            ("最早", &["6点半"], Ok(390.0)),
            ("Start time", &["6,5"], Ok(390.0)),
            ("Earliest", &["0.270833"], Ok(390.0)),
            ("Earliest", &["0630"], Ok(390.0)),
            ("Earliest", &["390"], Ok(390.0)),
            ("Time window", &["6:30–18:00"], Ok(390.0)),
            ("Earliest", &["6.30"], Err("unit")),
            ("Earliest", &["630"], Err("unit")),
            ("Earliest", &["6:75"], Err("time")),
            ("Earliest", &["morning"], Err("time")),
        ],
    );
    assert_eq!(
        first("Earliest", &["6.30"], json!({"units": {"earliest": "hhmm"}})).unwrap()["earliest"],
        390.0
    );
}

#[test]
fn dates_count_from_the_earliest() {
    check(
        "/earliest",
        &[
            ("Earliest", &["2028-03-01T06:30:00+08:00", "2028-02-28"], Ok(3270.0)),
            ("Earliest", &["02.06.2026 6:30", "01.06.2026"], Ok(1830.0)),
            ("Earliest", &["6/1/2026 6:30 AM", "5/31/2026"], Ok(1830.0)),
            ("Earliest", &["1/6/26", "31/5/26"], Ok(1440.0)),
            ("Earliest", &["2 Jun 2026", "June 1, 2026"], Ok(1440.0)),
            ("Earliest", &["46175.25", "46174"], Ok(1800.0)),
            ("日期", &["2026年6月2日", "20260601"], Ok(1440.0)),
            ("Earliest", &["01/02/2026"], Err("ambiguous-date")),
            ("Earliest", &["2026-02-30"], Err("date")),
            ("Earliest", &["2026-09-01", "2026-06-01"], Err("date")),
        ],
    );
    let zoned = read_text("id,lon,lat,ha,from\nA,10,50,1,2026-06-01T06:00Z\n", json!({}));
    assert_eq!(places(&zoned.notes), [("time-zone", 2, "from")]);
    let serial = problem(read_text("lon,lat,ha,date\n10,50,1,46174\n", json!({})));
    assert_eq!(serial.first_day.as_deref(), Some("2026-06-01"));
}

#[test]
fn coordinates() {
    let location = |text: &str, choices| problem(read_text(text, choices)).fields[0].location;
    for text in [
        "lon;lat;ha\n112°30′36″W;30°15'S;1",
        "lon;lat;ha\n-112 30.6;-30,25°;1",
        "经度;纬度;公顷\n西经112度30分36秒;南纬30度15分;1",
        "Coordinates;ha\n-30.25, -112.51;1",
        "GPS;ha\n30°15'00\"S 112°30'36\"W;1",
        "geometry;ha\nPOINT Z (-112.51 -30.25 8);1",
    ] {
        assert_eq!(location(text, json!({})), [-112.51, -30.25], "{text}");
    }
    assert_eq!(location("lat/lon;ha\n50.5, 10.5;1", json!({})), [10.5, 50.5]);
    assert_eq!(problem(read_text("x,y,ha\n47,69,1", json!({}))).coordinates, None);
}

/// The forward examples of the coordtransform package, read backwards.
#[test]
fn chinese_map_coordinates_are_converted_only_on_request() {
    let at = |x: f64, y: f64, choices| {
        problem(read_text(&format!("lon,lat,ha\n{x},{y},1"), choices)).fields[0].location
    };
    assert_eq!(at(116.41024449916938, 39.91640428150164, json!({"crs": "GCJ-02"})), [116.404, 39.915]);
    assert_eq!(
        at(116.41036949371029, 39.92133699351021, json!({"crs": "bd09"})),
        at(116.404, 39.915, json!({"crs": "gcj02"}))
    );
    assert_eq!(at(116.404, 39.915, json!({})), [116.404, 39.915]);
    assert_eq!(at(10.5, 50.5, json!({"crs": "gcj02"})), [10.5, 50.5]);
}
