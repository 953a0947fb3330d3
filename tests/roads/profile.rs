//! Where a farm machine may drive, and how fast.

use super::*;

/// Whether the way with these tags, and a node with those in its middle, is driven east and west. The other way
/// round is ten times as long.
fn driven(way: &str, node: &str, size: Size) -> [bool; 2] {
    let nodes = [(at(0.0, 0.0), ""), (at(0.5, 0.0), node), (at(1.0, 0.0), ""), (at(0.5, 5.0), "")];
    let file = osm(&nodes, &[(&[0, 1, 2], way), (&[0, 3, 2], "highway=residential")]);
    let rows = table(&Router::new(read(file).unwrap(), size).unwrap(), &[nodes[0].0, nodes[2].0]);
    [rows[0].km[1], rows[1].km[0]].map(|km| km < 2.0)
}

#[test]
fn tags_open_and_close_a_road() {
    let open = [
        "highway=track",
        "highway=service service=driveway",
        "highway=trunk",
        "highway=primary_link",
        "highway=track access=agricultural",
        "highway=track access=no agricultural=yes",
        "highway=service access=private motor_vehicle=agricultural",
        "highway=track vehicle=forestry;agricultural",
        "highway=track motorcar=no motorcycle=no",
        "highway=residential access=destination",
        "highway=track access=unknown",
        "highway=path agricultural=yes",
        "highway=cycleway motor_vehicle=agricultural",
        "highway=footway access=agricultural",
        "highway=residential oneway=yes oneway:agricultural=no",
        "highway=primary junction=roundabout oneway=no",
    ];
    let closed = [
        "highway=motorway",
        "highway=motorway_link agricultural=yes",
        "highway=trunk motorroad=yes",
        "highway=track access=private",
        "highway=track access=forestry",
        "highway=track access=yes motor_vehicle=no",
        "highway=primary agricultural=no",
        "highway=track smoothness=impassable",
        "highway=primary oneway=reversible",
        "highway=path",
        "highway=footway access=yes",
        "highway=steps agricultural=yes",
        "highway=construction",
        "waterway=ditch",
    ];
    for (ways, expected) in [
        (&open[..], [true, true]),
        (&closed[..], [false, false]),
        (&["highway=track oneway=yes", "highway=primary junction=roundabout"], [true, false]),
        (&["highway=track oneway=-1"], [false, true]),
    ] {
        ways.iter().for_each(|way| assert_eq!(driven(way, "", Size::default()), expected, "{way}"));
    }
}

#[test]
fn a_barrier_closes_its_road_unless_it_can_be_opened() {
    for (node, is_open) in [
        ("barrier=gate", true),
        ("barrier=cattle_grid", true),
        ("barrier=bollard agricultural=yes", true),
        ("barrier=gate locked=yes access=agricultural", true),
        ("highway=crossing", true),
        ("barrier=bollard", false),
        ("barrier=block access=yes", false),
        ("barrier=gate access=private", false),
        ("barrier=lift_gate motor_vehicle=no", false),
        ("barrier=gate locked=yes", false),
    ] {
        assert_eq!(driven("highway=track", node, Size::default()), [is_open; 2], "{node}");
    }
}

#[test]
fn a_machine_keeps_off_what_is_too_narrow_low_or_weak_for_it() {
    let size = Size { width_m: Some(3.5), height_m: Some(4.0), weight_t: Some(18.0) };
    for (limit, fits) in [
        ("maxwidth=3.5", true),
        ("maxwidth=3,4", false),
        ("maxwidth=11'6\"", true),
        ("maxwidth=11'5\"", false),
        ("maxwidth:physical=300__cm", false),
        ("maxheight=3.9__m", false),
        ("maxheight=default", true),
        ("maxheight=14'", true),
        ("maxweight=16", false),
        ("maxweight=7.5 maxweight:agricultural=none", true),
        ("maxweight=17500__kg", false),
        ("maxweight=20__st", true),
        ("maxweight=19__st", false),
        ("maxweight=40,000__lbs", true),
        ("maxweightrating=12t", false),
    ] {
        let way = format!("highway=track {limit}");
        assert_eq!(driven(&way, "", size), [fits; 2], "{limit}");
        assert_eq!(driven("highway=track", &format!("barrier=gate {limit}"), size), [fits; 2], "{limit}");
        assert_eq!(driven(&way, "", Size::default()), [true; 2], "{limit}");
    }
    assert_eq!(driven("highway=track", "barrier=gate width=3", size), [false; 2]);
}

#[test]
fn speed_goes_by_class_grade_surface_and_limit() {
    let ends = [at(0.0, 0.0), at(5.0, 0.0)];
    for (way, kmh) in [
        ("highway=secondary maxspeed=100", 40.0),
        ("highway=secondary maxspeed=30", 30.0),
        ("highway=secondary maxspeed=20__mph", 32.0),
        ("highway=unclassified maxspeed=DE:rural", 30.0),
        ("highway=unclassified surface=dirt", 20.0),
        ("highway=service", 20.0),
        ("highway=track", 15.0),
        ("highway=track surface=asphalt", 25.0),
        ("highway=track tracktype=grade1", 25.0),
        ("highway=track tracktype=grade5", 10.0),
    ] {
        let rows = table(&router(&osm(&ends.map(|end| (end, "")), &[(&[0, 1], way)])), &ends);
        assert_near(rows[0].minutes[1], 5.0 * STEP_KM / kmh * 60.0, 0.006);
    }
}
