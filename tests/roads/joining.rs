//! How a place gets on the roads.

use super::*;
use fieldroute::roads::{Place, overpass_query};
use serde_json::json;

/// A road east along the equator, and one north from its end. A track by itself lies beside the first.
fn corner() -> String {
    let nodes = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (1.0, 0.3), (1.2, 0.3)].map(|(x, y)| (at(x, y), ""));
    osm(&nodes, &[(&[0, 1, 2], "highway=unclassified"), (&[3, 4], "highway=track")])
}

fn place(location: Location) -> Place {
    Place { name: "Long acre".to_string(), location, ..Place::default() }
}

#[test]
fn the_way_to_the_connected_road_counts() {
    let rows = table(&router(&corner()), &[at(0.0, 0.0), at(1.1, 0.3), at(1.1, -0.4), at(1.1, 0.3)]);
    assert_near(rows[0].km[1], 1.4 * STEP_KM, 0.001);
    assert_near(rows[0].minutes[1], 60.0 * STEP_KM * (1.1 / 30.0 + 0.3 / 10.0), 0.01);
    assert_near(rows[1].km[2], 0.7 * STEP_KM, 0.001);
    assert_eq!((rows[1].km[3], rows[1].km[1]), (0.0, 0.0));
}

#[test]
fn a_field_is_entered_at_its_gate_or_where_its_boundary_is_nearest_to_a_road() {
    let router = router(&corner());
    // Its middle is nearer to the road on the equator, but its tip to the other.
    let ring = [at(1.5, 0.8), at(2.5, 0.8), at(3.9, 1.0), at(1.5, 1.2), at(1.5, 0.8)];
    let field =
        Place { boundary: Some(json!({"type": "Polygon", "coordinates": [ring]})), ..place(at(2.0, 1.0)) };
    let entered = |place: Place, expected: Location| {
        let found = router.entrance(&place).location;
        (0..2).for_each(|axis| assert_near(found[axis], expected[axis], 2e-7));
    };
    entered(field.clone(), at(3.9, 1.0));
    entered(Place { gate: Some(at(1.5, 0.8)), ..field.clone() }, at(1.5, 0.8));
    entered(Place { location: at(0.5, 0.1), ..field.clone() }, at(0.5, 0.1));
    // Along a road, the point beside its middle is taken.
    let strip = [at(1.0, -0.01), at(3.0, -0.01), at(3.0, -0.2), at(1.0, -0.2)];
    entered(
        Place { boundary: Some(json!({"coordinates": [[strip]]})), ..place(at(2.2, -0.1)) },
        at(2.2, -0.01),
    );
    let across = [at(3.8, 2.0), at(4.3, 2.0), at(4.3, 2.5), at(3.8, 2.5)];
    entered(Place { boundary: Some(json!({"coordinates": [across]})), ..place(at(4.1, 2.1)) }, at(4.0, 2.0));
    for boundary in [json!(7), json!({"coordinates": [[[1e300, 0], "x"], [], [[2, 1], [2, 1]]]})] {
        entered(Place { boundary: Some(boundary), ..place(at(2.0, 1.0)) }, at(2.0, 1.0));
    }
}

#[test]
fn a_place_far_from_any_road_or_outside_the_file_is_named() {
    let router = router(&corner());
    let warning =
        |location| router.entrance(&place(location)).warning.map(|one| (one.code, one.text.message));
    assert_eq!(warning(at(2.0, 0.4)), None);
    let far = "Long acre is 2.2 km from the nearest road. Check its place, or set its gate.";
    assert_eq!(warning(at(1.0, 2.0)), Some(("far", far.to_string())));
    let (code, message) = warning(at(-20.0, 0.0)).unwrap();
    assert!(
        code == "outside" && message.starts_with("Long acre lies outside the roads that were read, 22.2 km")
    );
    let rows = table(&router, &[at(0.0, 0.0), at(-20.0, 0.0), at(-3.0, 0.0)]);
    assert_eq!([&rows[0].km, &rows[1].km], [&[0.0, 1e6, 3.336], &[1e6, 0.0, 1e6]]);
    assert_eq!(router.lines(&[[at(0.0, 0.0), at(-20.0, 0.0)]]), [[at(0.0, 0.0), at(-20.0, 0.0)]]);
}

#[test]
fn only_the_roads_and_villages_around_the_places_are_kept() {
    let nodes = [
        (at(0.0, 0.0), "place=hamlet name=Öd"),
        (at(9.0, 0.0), "place=town name=A&amp;B"),
        (at(40.0, 0.0), "place=city name=Far"),
        (at(41.0, 0.0), ""),
    ];
    let ways: [(&[usize], _); 3] =
        [(&[0, 1, 2, 3], "highway=primary"), (&[2, 3], "highway=track"), (&[1, 99], "highway=track")];
    let network = read(osm(&nodes, &ways)).unwrap();
    assert_eq!(
        network.lines().map(|(_, line)| line.collect()).collect::<Vec<Vec<_>>>(),
        [[nodes[0].0, nodes[1].0]]
    );
    assert_eq!(
        network.villages().iter().map(|village| village.name.as_str()).collect::<Vec<_>>(),
        ["A&B", "Öd"]
    );
}

#[test]
fn limits_are_stated() {
    let refusal = router(&corner()).table(&vec![at(0.0, 0.0); 5001], |_, _| ()).unwrap_err();
    assert!(refusal.text.message.starts_with("Road distances take 5000 places at most, not 5001."));
    let too_wide = Size { width_m: Some(350.0), ..Size::default() };
    assert_eq!(Router::new(read(corner()).unwrap(), too_wide).err().unwrap().path, "widthM");
    assert_eq!(overpass_query(&[at(0.0, 0.0), at(40.0, 40.0)]).unwrap_err().code, "limit");
    assert!(overpass_query(&[at(0.0, 0.0)]).unwrap().contains("(-0.04497,9.95503,0.04497,10.04497)"));
    assert_eq!(Area::around(&[]).unwrap_err().code, "empty");
}
