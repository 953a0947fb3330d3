//! The OpenStreetMap readers, the profile and the router.
#![cfg(feature = "roads")]

mod damage;
mod joining;
mod oracle;
mod profile;

use fieldroute::model::InputError;
use fieldroute::roads::{Area, Location, Network, Router, Row, Size};

/// On the equator, a hundredth of a degree is this long either way.
const STEP_KM: f64 = 1.111_950_8;

/// The point some steps east and north of 10° E on the equator.
fn at(east: f64, north: f64) -> Location {
    [10.0 + east / 100.0, north / 100.0]
}

/// Takes `highway=track tracktype=grade2`, with `__` for a space in a value.
fn tags(text: &str) -> String {
    let tag = |(key, value): (&str, &str)| {
        format!(r#"<tag k="{key}" v="{}"/>"#, value.replace("__", " ").replace('"', "&quot;"))
    };
    text.split_whitespace().map(|pair| tag(pair.split_once('=').unwrap())).collect()
}

/// Each node has its position in the list as its id.
fn osm(nodes: &[(Location, &str)], ways: &[(&[usize], &str)]) -> String {
    let mut text = "<?xml version='1.0' encoding='UTF-8'?>\n<osm version=\"0.6\">\n".to_string();
    for (id, ([lon, lat], own)) in nodes.iter().enumerate() {
        text += &format!("<node id=\"{id}\" lat=\"{lat:.7}\" lon=\"{lon:.7}\">{}</node>\n", tags(own));
    }
    for (id, (nodes, own)) in ways.iter().enumerate() {
        let nodes: String = nodes.iter().map(|node| format!("<nd ref=\"{node}\"/>")).collect();
        text += &format!("<way id=\"{id}\">{nodes}{}</way>\n", tags(own));
    }
    text + "</osm>\n"
}

fn read(file: impl AsRef<[u8]>) -> Result<Network, InputError> {
    Network::read(file.as_ref(), Area::around(&[at(0.0, 0.0), at(5.0, 5.0)])?)
}

fn router(file: &str) -> Router {
    Router::new(read(file).unwrap(), Size::default()).unwrap()
}

fn table(router: &Router, entrances: &[Location]) -> Vec<Row> {
    let mut rows = vec![Row::default(); entrances.len()];
    router.table(entrances, |place, row| rows[place] = row).unwrap();
    rows
}

#[track_caller]
fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found}, not {expected}");
}
