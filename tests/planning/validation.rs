use super::*;

fn errors(text: &str) -> Vec<(String, &'static str, String)> {
    let errors = Problem::from_json(text).unwrap_err().0;
    errors.into_iter().map(|error| (error.path, error.code, error.text.message)).collect()
}

#[track_caller]
pub fn assert_one_error(problem: &Value, path: &str, code: &str, words: &str) {
    let found = errors(&problem.to_string());
    assert!(
        matches!(&found[..], [only] if (only.0.as_str(), only.1) == (path, code) && only.2.contains(words)),
        "{path}: {found:?}"
    );
}

#[test]
fn each_mistake_gets_one_error_that_names_it() {
    let twice = json!([one_field()["fields"][0], one_field()["fields"][0]]);
    let untimed = json!([{"id": "F1", "location": [1, 1], "areaHa": 1}]);
    let cases = [
        (json!({"/fields/0/lastest": 5}), "fields[0].lastest", "unknown-key", "latest?"),
        (json!({"/machines/0/capacity": 5}), "machines[0].capacity", "unknown-key", "capacityHa?"),
        (json!({"/fields": twice}), "fields[1].id", "duplicate-id", "F1"),
        (json!({"/fields/0/id": 7}), "fields[0].id", "type", "quotes"),
        (json!({"/fields/0/areaHa": -1.5}), "fields[0].areaHa", "range", "-1.5"),
        (json!({"/fields/0/latest": null}), "fields[0].latest", "type", "null"),
        (json!({"/fields/0/earliest": "6:75"}), "fields[0].earliest", "type", "06:30"),
        (
            json!({"/fields/0/latest": "05:00"}),
            "fields[0].latest",
            "window",
            "closes at 05:00, before it opens at 06:00",
        ),
        (json!({"/fields/0/location": [1, 2, 3]}), "fields[0].location", "length", "two"),
        (json!({"/fields/0/pinnedTo": "plough"}), "fields[0].pinnedTo", "unknown-machine", "plough"),
        (json!({"/fields": untimed}), "machines[0].workRateHaPerH", "missing-work-rate", "F1"),
        (json!({"/fields": [3]}), "fields[0]", "type", "object"),
        (json!({"/machines/0/center": "C9"}), "machines[0].center", "unknown-center", "C9"),
        (json!({"/machines/0/speedKmh": 0}), "machines[0].speedKmh", "range", "too small"),
        (json!({"/machines/0/count": 1.5}), "machines[0].count", "type", "whole"),
        (
            json!({"/machines/0/shift": [0, 2000], "/days": 2}),
            "machines[0].shift",
            "shift",
            "longer than a day",
        ),
        (
            json!({"/coordinates": "wgs84", "/fields/0/location": [30, 112]}),
            "fields[0].location",
            "range",
            "longitude",
        ),
        (json!({"/coordinates": "utm"}), "coordinates", "choice", "planar, wgs84"),
        (json!({"/distancesKm": [[0, 1], [1]]}), "distancesKm[1]", "length", "Write 2"),
        (json!({"/distancesKm": [[0, -1], [1, 0]]}), "distancesKm[0][1]", "range", "-1"),
        (json!({"/firstDay": "2026-02-29"}), "firstDay", "date", "2026-02-29"),
        (json!({"/version": 2, "/newKey": 1}), "version", "version", "newer"),
        (json!({"/days": 61}), "days", "limit", "60 days"),
        (json!({"/machines/0/count": 5001}), "machines", "limit", "5,000"),
        (json!({"/centers": vec![0; 501]}), "centers", "limit", "500 centers"),
        (json!({"/fields": vec![0; 20_001]}), "fields", "limit", "20,000 fields"),
    ];
    for (changes, path, code, words) in cases {
        assert_one_error(&one_field_with(changes), path, code, words);
    }
}

#[test]
fn every_error_is_reported_at_once() {
    let changes =
        json!({"/nmae": "x", "/fields/0/areaHa": -1, "/fields/0/earliest": true, "/machines/0/center": "C9"});
    let paths: Vec<String> =
        errors(&one_field_with(changes).to_string()).into_iter().map(|error| error.0).collect();
    assert_eq!(paths, ["fields[0].earliest", "nmae", "machines[0].center", "fields[0].areaHa"]);
}

#[test]
fn nan_is_named_in_text_and_in_a_value_built_in_rust() {
    let text = one_field_with(json!({"/name": "a \"NaN\" NaN"}))
        .to_string()
        .replace("\"areaHa\":2", "\"areaHa\":NaN");
    let mut built = read(&one_field());
    built.fields[0].area_ha = f64::NAN;
    for error in [Problem::from_json(&text).unwrap_err(), solve(&built, &options(1), None).unwrap_err()] {
        assert!(
            error.to_string().starts_with("fields[0].areaHa: ") && error.to_string().contains("NaN"),
            "{error}"
        );
    }
}

#[test]
fn broken_json_is_placed_by_line_and_no_cut_of_a_file_panics() {
    assert!(errors("{\n\"名\": 1,,}")[0].2.contains("line 2"));
    let text = serde_json::to_string_pretty(&one_field_with(json!({"/name": "地块"}))).unwrap();
    assert!(text.char_indices().all(|(end, _)| errors(&text[..end])[0].1 == "syntax"));
}

#[test]
fn a_problem_is_written_back_as_it_was_read_with_clock_times_in_minutes() {
    let carried = json!({"/meta": {"a": [1, null]}, "/fields/0/boundary": {"type": "Point", "coordinates": [1, 2]}, "/centers/0/name": "<b>"});
    let problem = read(&one_field_with(carried));
    assert_eq!(
        Problem::from_json(&format!("\u{feff}{}", serde_json::to_string(&problem).unwrap())).unwrap(),
        problem
    );
    assert_eq!(problem.meta, Some(json!({"a": [1, null]})));
    let clocked = json!({"/fields/0/earliest": "6:00", "/fields/0/latest": "18:00:00", "/machines/0/shift": ["04:00", "23:00"]});
    assert_eq!(read(&one_field_with(clocked)), read(&one_field()));
}

#[test]
fn options_are_checked_too() {
    assert!(SearchOptions::from_json(r#"{"second": 1}"#).unwrap_err().to_string().contains("seconds?"));
    let negative = SearchOptions { seconds: Some(-1.0), ..SearchOptions::default() };
    assert_eq!(solve(&read(&one_field()), &negative, None).unwrap_err().0[0].path, "options.seconds");
}
