//! KML placemarks, in any folders.

use super::unknown_format;
use crate::files::{
    Finding,
    finding::damaged,
    place::{Point, Shape},
    table::{Cell, MAX_ROWS, Table, too_many_rows},
};
use crate::say;
use roxmltree::{Document, Node};
use std::collections::{BTreeMap, BTreeSet};

const MAX_DEPTH: usize = 64;

pub fn read(name: &str, text: &str) -> Result<Table, Finding> {
    if !text.contains("Placemark") && !text.contains("<kml") {
        return Err(unknown_format());
    }
    if text.matches("</Placemark>").count() > MAX_ROWS {
        return Err(too_many_rows());
    }
    let document = Document::parse(text).map_err(damaged)?;
    // Each level is searched again from every level above it.
    if document.descendants().any(|node| node.ancestors().nth(MAX_DEPTH).is_some()) {
        return Err(damaged("its elements are nested too deeply"));
    }
    let placemarks: Vec<_> = named(document.root(), "Placemark").take(MAX_ROWS + 1).collect();
    let attributes: Vec<_> = placemarks.iter().map(|&placemark| attributes(placemark)).collect();
    let keys: BTreeSet<&str> = attributes.iter().flat_map(|found| found.keys().copied()).collect();
    let mut table = Table::layer(name, keys.iter().map(|key| key.to_string()));
    if named(document.root(), "NetworkLink").next().is_some() {
        table.notes.push(Finding::new("network-link", say!("Links to other KML files are not followed.")));
    }
    for ((&placemark, attributes), number) in placemarks.iter().zip(&attributes).zip(1..) {
        let shape = shape(placemark).map_or_else(|text| Cell::Text(text.to_string()), Cell::from);
        let values = keys.iter().map(|key| Cell::from_text(attributes.get(key).unwrap_or(&"")));
        if !table.push(number, [shape].into_iter().chain(values).collect()) {
            break;
        }
    }
    Ok(table)
}

fn named<'a, 'input>(node: Node<'a, 'input>, name: &'static str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.descendants().filter(move |node| node.has_tag_name(name))
}

fn attributes<'a>(placemark: Node<'a, '_>) -> BTreeMap<&'a str, &'a str> {
    let child = |node: Node<'a, '_>, name| node.children().find(|child| child.has_tag_name(name))?.text();
    let own = [("name", child(placemark, "name")), ("phone", child(placemark, "phoneNumber"))];
    let own = own.into_iter().filter_map(|(key, text)| Some((key, text?)));
    let data = named(placemark, "Data").filter_map(|data| data.attribute("name").zip(child(data, "value")));
    let simple = named(placemark, "SimpleData").filter_map(|data| data.attribute("name").zip(data.text()));
    own.chain(data).chain(simple).collect()
}

/// The error is the text that is no list of points.
fn shape<'a>(placemark: Node<'a, '_>) -> Result<Shape, &'a str> {
    let rings = |node: Node<'a, '_>| named(node, "coordinates").map(points).collect::<Result<Vec<_>, _>>();
    let mut shape = Shape::default();
    for node in placemark.descendants() {
        match node.tag_name().name() {
            "Polygon" => {
                let sides = named(node, "outerBoundaryIs").chain(named(node, "innerBoundaryIs"));
                shape.add_polygon(sides.map(rings).collect::<Result<Vec<_>, _>>()?.concat());
            }
            "Point" => shape.points.extend(rings(node)?.concat()),
            "LinearRing"
                if node.parent().is_some_and(|side| side.tag_name().name().ends_with("BoundaryIs")) => {}
            "LineString" | "LinearRing" => shape.add_line(rings(node)?.concat()),
            _ => {}
        }
    }
    Ok(shape)
}

fn points<'a>(coordinates: Node<'a, '_>) -> Result<Vec<Point>, &'a str> {
    let text = coordinates.text().unwrap_or_default();
    // Google Earth forgives spaces after the commas, so files have them.
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let point = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse().ok());
        Some([numbers.next()??, numbers.next()??])
    };
    tight.split_whitespace().map(point).collect::<Option<_>>().ok_or(text)
}
