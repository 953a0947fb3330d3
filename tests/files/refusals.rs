//! Nothing is guessed or dropped in silence, and what is too large is refused.

use super::*;

#[test]
fn every_bad_row_is_named_and_can_be_left_out() {
    let text = "Orders\n\nid,lon,lat,Area (ha),from,to,note\n\
        A,10.1,50.1,1,6:00,18:00,\"two\nlines\"\n\
        B,10.2,,1\n\
        C,50.3,10.3,1\n\
        \n\
        D,10.4,50.4,-1\n\
        E,10.5,50.5,1,18:00,6:00\n\
        A,10.6,50.6,1\n\
        F,10.7,50.7,\n\
        G,10,8,50,8,1,6,7\n\
        ,10.9,50.9,1\n";
    let result = read(file("orders.csv", text));
    let bad = [
        ("missing", 5, "lat"),
        ("swapped-coordinates", 6, "lat"),
        ("range", 8, "Area (ha)"),
        ("window", 9, "to"),
        ("duplicate-id", 10, "id"),
        ("missing", 11, "Area (ha)"),
        ("extra-cells", 12, ""),
    ];
    assert_eq!(places(&result.errors), bad);
    assert!(
        result.errors[2].to_string().starts_with("orders.csv, row 8, column \"Area (ha)\": -1 is too small")
    );
    assert!(result.problem.is_none() && result.can_skip);

    let result = import(&[file("orders.csv", text)], &options(json!({"skipBadRows": true})), None);
    let left_out: Vec<_> =
        places(&result.notes).into_iter().filter(|note| note.0 == "bad-row").map(|note| note.1).collect();
    assert_eq!(left_out, bad.map(|error| error.1));
    assert!(places(&result.notes).contains(&("id", 13, "id")));
    assert_eq!(problem(result).fields.iter().map(|field| field.id.as_str()).collect::<Vec<_>>(), ["A", "F1"]);
}

#[test]
fn doubtful_coordinates_are_named_and_a_choice_settles_them() {
    let cases = [
        ("lon,lat,ha\n30.4,112.3,1", ("swapped-coordinates", 2, "lat"), json!({"swap": true}), [112.3, 30.4]),
        ("lon,lat,ha\n50°N,10°E,1", ("swapped-coordinates", 2, "lon"), json!({"swap": true}), [10.0, 50.0]),
        (
            "x,y,ha\n500000,0,1\n500000,1,1",
            ("projected-coordinates", 2, "x"),
            json!({"crs": "EPSG:32632"}),
            [9.0, 0.0],
        ),
        (
            "lon,lat,ha\n700000,6600000,1",
            ("projected-coordinates", 2, "lat"),
            json!({"crs": "2154"}),
            [3.0, 46.5],
        ),
        (
            "gps;ha\n50.5, 10.5;1",
            ("axis-order", 2, "gps"),
            json!({"units": {"location": "lat,lon"}}),
            [10.5, 50.5],
        ),
    ];
    for (text, error, choices, location) in cases {
        assert_eq!(places(&read_text(text, json!({})).errors), [error]);
        assert_eq!(problem(read_text(text, choices)).fields[0].location, location);
    }
}

#[test]
fn the_centers_show_that_a_whole_table_is_swapped_or_on_another_surface() {
    let centers = problem(read(file("centers.csv", "id,lon,lat\nC1,10,50")));
    let fields = |text| import(&[file("fields.csv", text)], &ImportOptions::default(), Some(&centers));
    assert_eq!(places(&fields("lon,lat,ha\n50.1,10.1,1").errors), [("swapped-coordinates", 2, "lat")]);
    assert_eq!(places(&fields("x (km),y (km),ha\n5,5,1").errors), [("mixed-coordinates", 0, "")]);
}

#[test]
fn files_that_hold_no_table_say_so() {
    let cases: [(&[u8], &str); 7] = [
        (b"", "format"),
        (b"id,lon,lat,ha\n", "empty"),
        (b"SQLite format 3\0\0\0\0\0\0\0\0\0\x01\x02", "format"),
        (b"<html><table></table></html>", "format"),
        (b"{\"type\": \"FeatureCollection\", \"feat", "damaged"),
        (b"PK\x03\x04", "damaged"),
        (b"lon,lat,ha,name\n1,2,3,\"open\n4,5,6,next\n", "quote"),
    ];
    for (bytes, code) in cases {
        assert_eq!(read(file("orders", bytes)).errors[0].code, code, "{}", String::from_utf8_lossy(bytes));
    }
}

#[test]
fn each_limit_is_named() {
    let refusal = |file| {
        let error = read(file).errors.remove(0);
        assert_eq!(error.code, "limit");
        error.text.message
    };
    assert!(refusal(file("large.csv", vec![0; 50_000_001])).contains("50 MB"));
    for rows in [20_001, 50_000, 200_000] {
        assert!(
            refusal(file("long.csv", format!("lon,lat,ha\n{}", "1,2,3\n".repeat(rows))))
                .contains("20,000 fields")
        );
    }
    assert!(
        refusal(file("centers.csv", format!("lon,lat\n{}", "1,2\n".repeat(501)))).contains("500 centers")
    );

    let declaring = |size: u32| {
        let mut bytes = zipped(&[fixture("clean.csv")]);
        let entry = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        file("orders.zip", bytes)
    };
    assert!(refusal(declaring(200_000_001)).contains("200 MB"));
    assert_eq!(read(declaring(10)).errors[0].code, "damaged");
}
