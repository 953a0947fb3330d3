//! Orders that follow one another, as columns: "After" names another row, and "Then" adds an order.

use super::*;

/// One field, F1, with more columns.
fn one_row(headers: &str, cells: &str) -> Imported {
    read_text(&format!("id;lon;lat;ha;Operation;{headers}\nF1;10;50;2;mow;{cells}\n"), json!({}))
}

/// Rows of `id;lon;operation;after`.
fn sheet(rows: &str) -> String {
    rows.split(' ').fold("lat;ha;id;lon;operation;after".into(), |all, row| format!("{all}\n50;2;{row}"))
}

/// Each order as `id<earlier`, with its lags in minutes if it has any.
#[track_caller]
fn links(result: Imported) -> String {
    let lag = |lag: Option<f64>| lag.map_or(String::new(), |lag| lag.to_string());
    let show = |field: &fieldroute::model::Field| match &field.after {
        None => field.id.clone(),
        Some(after) if after.min_lag_min.or(after.max_lag_min).is_none() => {
            format!("{}<{}", field.id, after.field)
        }
        Some(after) => {
            format!("{}<{}:{}..{}", field.id, after.field, lag(after.min_lag_min), lag(after.max_lag_min))
        }
    };
    problem(result).fields.iter().map(show).collect::<Vec<_>>().join(" ")
}

fn two_rows(headers: &str, cells: &str) -> Imported {
    read_text(&format!("id;lon;lat;ha;{headers}\nF1;10;50;2\nF2;10;50;2;{cells}\n"), json!({}))
}

#[test]
fn lags_take_the_unit_of_the_header_or_the_cell() {
    for (headers, cells) in [
        ("After;Min lag (h);Max lag (h)", "F1;24;48"),
        ("after;minLagMin;maxLagMin", "F1;1440;2880"),
        ("after.field;after.minLagMin;after.maxLagMin", "F1;1440;2880"),
        ("Predecessor;Lag (days);Within days", "F1;1;2"),
        ("Max lag;Min lag;Follows", "2 days;24:00;F1"),
        ("Comes after;Lag min (h);Lag max (h)", "F1;24;48"),
        ("After;Wait;Within", "F1;1440 min;48h"),
        ("前序作业;最短间隔（小时）;最长间隔天数", "F1;24;2"),
        ("前置作业;间隔;最大间隔", "F1;1天;48小时"),
    ] {
        assert_eq!(links(two_rows(headers, cells)), "F1 F2<F1:1440..2880", "{headers}");
    }
    assert_eq!(links(two_rows("After;Lag", "F1;半小时")), "F1 F2<F1:30..");
    assert_eq!(links(two_rows("After;Lag", "F1;0")), "F1 F2<F1:0..");
}

#[test]
fn a_bare_lag_is_never_guessed() {
    for header in ["Lag", "Min lag", "Lags", "Lag (weeks)", "Lag (m)", "间隔", "Max lag"] {
        let result = two_rows(&format!("After;{header}"), "F1;24");
        assert_eq!(places(&result.errors), [("unit", 3, header)]);
    }
    let errors = two_rows("After;Lag min;Lag max", "F1;24;48").errors;
    assert_eq!(places(&errors), [("unit", 3, "Lag min"), ("unit", 3, "Lag max")]);
    let text = "id;lon;lat;ha;After;Lag\nF1;10;50;2\nF2;10;50;2;F1;24";
    assert_eq!(links(read_text(text, json!({"units": {"minLag": "h"}}))), "F1 F2<F1:1440..");
    let filled = |lag| read_text(&sheet("F1;10;mow F2;10;rake;F1"), json!({"fill": {"minLag": lag}}));
    assert_eq!(places(&filled("24").errors), [("unit", 2, "Min lag"), ("unit", 3, "Min lag")]);
    assert_eq!(links(filled("24 h")), "F1 F2<F1:1440..");
}

#[test]
fn columns_that_only_sound_like_a_chain_stay_unread() {
    for cell in ["8:00", "2026-06-01", "6 pm", "wheat"] {
        let result = two_rows("After", cell);
        assert!(places(&result.notes).contains(&("column-doubtful", 0, "After")), "{cell}");
        assert_eq!(links(result), "F1 F2");
    }
    for (header, cell) in [("Wait (min)", "15"), ("Interval", "7"), ("Then", "yes"), ("Then", "14:00")] {
        assert_eq!(links(two_rows(header, cell)), "F1 F2", "{header}");
    }
    let lone = two_rows("After;Lag (h)", ";24");
    assert!(places(&lone.notes).contains(&("lag-unread", 3, "Lag (h)")));
    assert_eq!(links(lone), "F1 F2");
}

#[test]
fn then_columns_add_a_chain() {
    for (headers, cells) in [
        ("Then;Then after (h);Then within (h);Then 2;Then 2 after (h)", "rake;24;48;bale;4"),
        ("Then;Then after;Then within;Then;Then after", "rake;1 day;2 days;bale;4 h"),
        ("Then 2;Then 1;Lag 1 (h);Lag 2 (h);Max lag 1 (h)", "bale;rake;24;4;48"),
        ("Then;Then 2;Then after (h);Then after 2 (h);Then within 1 (h)", "rake;bale;24;4;48"),
        ("Next operation;Lag (h);Max lag (h);Next operation 2;Lag (h)", "rake;24;48;bale;4"),
        ("Then 2 after (h);Then 2;Then within (h);Then after (h);Then", "4;bale;48;24;rake"),
        ("Then;After;Within;Then;After", "rake;24 h;48 h;bale;4 h"),
        ("Then;Then 2;Lag 2 (d);Max lag 2 (d);Then 3;Lag 3 (min)", "-;rake;1;2;bale;240"),
        ("后续作业;间隔（天）;最长间隔（天）;后续作业2;后续作业2间隔（小时）", "rake;1;2;bale;4"),
    ] {
        let expected = "F1 F1-rake<F1:1440..2880 F1-bale<F1-rake:240..";
        assert_eq!(links(one_row(headers, cells)), expected, "{headers}");
    }
    assert_eq!(links(one_row("Then;Then 2;Then 3", "ted;ted;no")), "F1 F1-ted<F1 F1-ted-2<F1-ted");
    for cell in ["rake, bale", "rake > bale", "rake after 2 days"] {
        assert_eq!(places(&one_row("Then", cell).errors), [("operations", 2, "Then")]);
    }
    let swapped = one_row("Then;Then 2;Then 2 after (h);Then 2 within (h)", "rake;bale;4;2");
    assert_eq!(places(&swapped.errors), [("lag", 2, "Then 2 within (h)")]);
}

#[test]
fn an_added_order_has_the_land_and_not_the_work() {
    let text = "id;name;wkt;Farmer;Earliest;Duration (min);Load;Revenue;Status;Then;Then after (d)\n\
                F1;North;POLYGON((10 50,10.01 50,10.01 50.01,10 50));Ann;8:00;30;400;90;planned;rake;2\n\
                F1-rake;South;POLYGON((11 50,11.01 50,11.01 50.01,11 50))";
    let problem = problem(read_text(text, json!({})));
    let [first, added] = [0, 1].map(|at| json!(problem.fields[at]));
    let expected = json!({
        "id": "F1-rake-2", "name": "North", "location": first["location"], "areaHa": first["areaHa"], "contact": "Ann",
        "boundary": first["boundary"], "operation": "rake", "after": {"field": "F1", "minLagMin": 2880.0},
    });
    assert_eq!((added, problem.days), (expected, Some(3)));
}

#[test]
fn rows_of_one_field_are_its_operations() {
    let read = |rows| read_text(&sheet(rows), json!({}));
    let expected = "F1 F1-rake<F1 F1-bale<F1-rake";
    for rows in [
        "F1;10;mow F1;10;rake;F1 F1;10;bale;F1",
        "F1;10;mow F1;10;rake;Mow F1;10;bale;rake",
        "F1;10;mow F1;10;rake;F1-mow F1;10;bale;F1-rake",
    ] {
        assert_eq!(links(read(rows)), expected, "{rows}");
    }
    assert!(places(&read("F1;10;mow F1;10;rake;F1 F1;10;bale;F1").notes).contains(&(
        "after-renamed",
        4,
        "after"
    )));
    assert_eq!(places(&read("F1;10;mow F1;10;Mow").errors), [("duplicate-id", 3, "id")]);
    assert_eq!(places(&read("F1;10;mow F1;11;rake").errors), [("duplicate-id", 3, "id")]);
    assert_eq!(places(&read("F1;10;mow F1;10;rake F2;11;sow;F1").errors), [("ambiguous-order", 4, "after")]);
}

#[test]
fn after_follows_the_ids_that_the_import_gives() {
    let numbered = read_text(&sheet("F2;10;mow F1;10;rake;F2"), json!({"columns": {"id": "none"}}));
    assert_eq!(links(numbered), "F1 F2<F1");
    let unnamed = read_text("lon;lat;ha;After\n10;50;2\n10;50;2;F1", json!({}));
    assert_eq!(places(&unnamed.errors), [("unknown-field", 3, "After")]);

    let base = problem(read_text(&sheet("F1;10;mow"), json!({})));
    let add = |file| import(&[file], &options(json!({"append": true})), Some(&base));
    let point = |properties| json!({"type": "Feature", "geometry": {"type": "Point", "coordinates": [10.1, 50]}, "properties": properties});
    let features =
        [json!({"id": "F1", "areaHa": 1}), json!({"id": "F2", "areaHa": 1, "after": "F1"})].map(point);
    let layer = json!({"type": "FeatureCollection", "features": features});
    assert_eq!(links(add(file("more.geojson", layer.to_string()))), "F1 F1-2 F2<F1-2");
    assert_eq!(
        links(add(file("more.csv", sheet("F1;10;rake;F1 F2;11;sow;F1-rake")))),
        "F1 F1-rake<F1 F2<F1-rake"
    );
}

#[test]
fn an_after_that_cannot_hold_is_an_error_at_its_row() {
    for (rows, code, row) in [("F1;10;mow F2;10;rake;F9", "unknown-field", 3), ("F1;10;mow;F1", "circle", 2)]
    {
        assert_eq!(places(&read_text(&sheet(rows), json!({})).errors), [(code, row, "after")]);
    }
    let circle = read_text(&sheet("F1;10;mow;F2 F2;10;rake;F1"), json!({}));
    assert_eq!(places(&circle.errors), [("circle", 2, "after"), ("after-left-out", 3, "after")]);
}

#[test]
fn a_row_that_is_left_out_takes_its_followers_along_and_says_so() {
    let text = "id;lon;lat;ha;after;then\nF1;10;50;x\nF2;10;50;2;F1;rake\nF3;10;50;2;F2-rake\nF4;10;50;-1;;rake\nF5;10;50;2";
    let result = import(&[file("orders.csv", text)], &options(json!({"skipBadRows": true})), None);
    let left_out = places(&result.notes).into_iter().filter(|note| note.0 == "bad-row").map(|note| note.1);
    assert_eq!(left_out.collect::<Vec<_>>(), [2, 3, 4, 5]);
    assert_eq!(links(result), "F5");

    let rows = sheet("F1;10;mow F1;10;rake;F1 F1;10;bale;F1");
    let chosen = read_text(&rows, json!({"keep": {"operation": ["mow", "bale"]}}));
    assert_eq!(places(&chosen.errors), [("after-left-out", 4, "after")]);
}

#[cfg(feature = "solver")]
#[test]
fn the_starter_serves_every_order_of_a_hay_week() {
    use fieldroute::solver::{SearchOptions, solve};
    for (fields, lags) in
        [(3, "24;48;rake;4;8"), (100, "24;48;rake;24;48"), (25, "0;;rake;0;"), (12, "96;;rake;48;")]
    {
        let row =
            |at| format!("\nF{at};10.{:02};50.{:02};{};mow;ted;{lags}", at * 7 % 20, at * 3 % 10, 2 + at % 9);
        let rows: String = (0..fields).map(row).collect();
        let text = format!("id;lon;lat;ha;operation;Then;Lag (h);Within (h);Then;Lag (h);Within (h){rows}");
        let problem = problem(import(&[file("hay.csv", text)], &options(json!({"starter": {}})), None));
        let search = SearchOptions { iterations: Some(60), seed: Some(1), ..SearchOptions::default() };
        let plan = solve(&problem, &search, None).unwrap();
        assert_eq!((problem.fields.len(), plan.unserved), (3 * fields, Vec::new()), "{lags}");
        assert!(problem.day_count() <= 10, "{lags}");
    }
}
