//! GeoJSON, with the `crs` member that RFC 7946 dropped and national portals still write.

use super::unknown_format;
use crate::files::{
    Finding,
    place::Shape,
    table::{Cell, Table},
};
use crate::say;
use serde_json::Value;
use std::collections::BTreeSet;

pub fn read(name: &str, json: &Value) -> Result<Table, Finding> {
    let features = match (json["type"].as_str(), json, &json["features"]) {
        (_, Value::Array(features), _) | (Some("FeatureCollection"), _, Value::Array(features)) => {
            features.as_slice()
        }
        (Some("Topology"), ..) | (None, ..) => return Err(unknown_format()),
        _ => std::slice::from_ref(json),
    };

    let properties = features.iter().filter_map(|feature| feature["properties"].as_object());
    let keys: BTreeSet<&String> = properties.flat_map(|properties| properties.keys()).collect();
    let has_ids = features.iter().any(|feature| !feature["id"].is_null());
    let headers = keys.iter().map(|key| key.to_string()).chain(has_ids.then(|| "feature id".to_string()));
    let mut table = Table::layer(name, headers);
    let crs = &json["crs"]["properties"];
    table.crs = match (crs["name"].as_str(), crs["code"].as_u64()) {
        (Some(name), _) => Some(name.to_string()),
        (_, code) => code.map(|code| code.to_string()),
    };
    for (feature, number) in features.iter().zip(1..) {
        let geometry = match feature.get("geometry") {
            Some(geometry) => geometry,
            None if feature["type"] == "Feature" => &Value::Null,
            None if feature["type"].is_string() => feature,
            None => return Err(Finding::new("format", say!("This is not a GeoJSON feature.")).in_row(number)),
        };
        // Text in its place is reported with its row, and can be skipped like any bad cell.
        let shape =
            Shape::from_geojson(geometry).map_or_else(|| Cell::Text(geometry.to_string()), Cell::from);
        let values = keys.iter().map(|key| &feature["properties"][key.as_str()]).chain([&feature["id"]]);
        if !table.push(number, [shape].into_iter().chain(values.map(to_cell)).collect()) {
            break;
        }
    }
    Ok(table)
}

fn to_cell(value: &Value) -> Cell {
    match value {
        Value::Null => Cell::Empty,
        Value::String(text) => Cell::from_text(text),
        // A whole number may be an id with more digits than a float keeps.
        Value::Number(number) if number.is_f64() => number.as_f64().map_or(Cell::Empty, Cell::Number),
        Value::Array(items) => {
            Cell::from_text(&items.iter().map(|item| to_cell(item).text()).collect::<Vec<_>>().join("; "))
        }
        other => Cell::Text(other.to_string()),
    }
}
