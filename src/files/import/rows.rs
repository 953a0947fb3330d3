//! From a table's rows to the items of a problem, as JSON.

use super::{
    cells::{Source, Sources},
    layout::{Column, Layout},
    locate::Locator,
    outlier, spans,
    times::Window,
};
use crate::say;
use crate::{
    files::{
        Finding, TableChoices, TableKind,
        columns::roles::{self, Holds},
        finding::excerpt,
        place::Point,
        table::{Cell, Row},
        value::{Day, compact, decimals, list, tidy, yes_or_no},
    },
    model::{Coordinates, DAY_MIN},
};
use serde_json::{Map, Value, json};

const TOTALS: [&str; 10] =
    ["total", "totals", "sum", "summe", "gesamt", "grandtotal", "subtotal", "合计", "总计", "小计"];

/// A center, a machine or a field, with the row that it came from if it came from one.
pub struct Item<'a> {
    pub json: Value,
    pub origin: Option<(&'a Layout<'a>, u32)>,
}

/// What the rest of the import knows that bears on a table.
#[derive(Clone, Copy, Default)]
pub struct Context {
    pub first_day: Option<Day>,
    pub coordinates: Option<Coordinates>,
    /// Where the centers lie.
    pub middle: Option<Point>,
    /// An exported workbook's rows are what they are, however odd.
    pub is_own_export: bool,
}

/// What a table gave.
#[derive(Default)]
pub struct Reading<'a> {
    pub items: Vec<Item<'a>>,
    pub coordinates: Option<Coordinates>,
    /// One for each row that could not be read.
    pub bad_rows: Vec<Finding>,
}

impl Item<'_> {
    /// Places a finding at this item's row, and at the column that fills `target`.
    pub fn point_to(&self, finding: Finding, target: &str) -> Finding {
        let Some((layout, row)) = self.origin else { return finding };
        let finding = finding.in_table(&layout.table.name).in_row(row);
        match layout.columns.iter().find(|column| column.role.target.starts_with(target)) {
            Some(column) => finding.in_column(&layout.headers[column.index]),
            None => finding,
        }
    }

    pub fn location(&self) -> Option<Point> {
        Some([self.json["location"][0].as_f64()?, self.json["location"][1].as_f64()?])
    }
}

/// The error is one that no row could escape.
pub fn read<'a>(
    sources: &Sources<'a>,
    choices: &TableChoices,
    context: Context,
    notes: &mut Vec<Finding>,
) -> Result<Reading<'a>, Finding> {
    let layout = sources.layout;
    check_columns(sources)?;
    let is_located = matches!(layout.kind, TableKind::Fields | TableKind::Centers);
    let locator =
        is_located.then(|| Locator::new(sources, choices, context.coordinates, notes)).transpose()?;
    let mut reading = Reading {
        coordinates: locator.as_ref().map(|locator| locator.crs.coordinates()),
        ..Reading::default()
    };
    for row in layout.rows {
        if let Some(note) = reason_to_skip(sources, row).filter(|_| !context.is_own_export) {
            notes.push(note.in_row(row.number));
            continue;
        }
        match item(sources, locator.as_ref(), row, context.first_day) {
            Ok(json) => reading.items.push(Item { json, origin: Some((layout, row.number)) }),
            Err(error) => reading.bad_rows.push(error.in_row(row.number)),
        }
    }
    // One missing projection is one error, not one for each of 20,000 rows.
    if reading.items.is_empty()
        && reading.bad_rows.first().is_some_and(|error| error.code == "projected-coordinates")
    {
        return Err(reading.bad_rows.swap_remove(0));
    }
    let is_checked = reading.coordinates == Some(Coordinates::Wgs84) && !context.is_own_export;
    let points: Vec<_> = reading.items.iter().filter_map(Item::location).collect();
    if let Some((locator, own)) = locator.filter(|_| is_checked).zip(outlier::median(&points)) {
        // If the whole table is swapped, only the centers can show it.
        let centers = context.middle.filter(|&middle| outlier::check(own, middle).is_err());
        // Nobody types a map layer, so its single rows are not swapped.
        let Some(middle) = centers.or((!layout.table.is_layer).then_some(own)) else { return Ok(reading) };
        reading.items.retain(|item| {
            let place = |finding| locator.point_to(item.point_to(finding, "location"));
            let checked = item.location().map_or(Ok(None), |point| outlier::check(point, middle));
            checked
                .map(|note| notes.extend(note.map(place)))
                .map_err(|error| reading.bad_rows.push(place(error)))
                .is_ok()
        });
    }
    Ok(reading)
}

fn check_columns(sources: &Sources) -> Result<(), Finding> {
    let layout = sources.layout;
    let lacks = |key| sources.get(key).is_none();
    let has_boundaries = if layout.table.is_layer {
        layout.has_polygons() || layout.rows.iter().all(|row| !matches!(row.cell(0), Cell::Shape(_)))
    } else {
        !lacks("boundary")
    };
    let headers = layout.headers.iter().take(20).map(|header| excerpt(header)).collect::<Vec<_>>().join(", ");
    let error = match layout.kind {
        TableKind::Fields | TableKind::Centers if !layout.has_places() => Finding::new(
            "missing-column",
            say!(
                "No column gives the longitude and latitude, X and Y, or a boundary. Choose them among: {headers}",
                headers = headers
            ),
        ),
        TableKind::Fields if lacks("area") && !has_boundaries => Finding::new(
            "missing-column",
            say!(
                "No column gives the area. Fill in one area for all, or choose it among: {headers}",
                headers = headers
            ),
        ),
        TableKind::Machines if lacks("speed") => Finding::new(
            "missing-column",
            say!(
                "No column gives the road speed. Fill in one speed for all, or choose it among: {headers}",
                headers = headers
            ),
        ),
        _ => return Ok(()),
    };
    Err(match layout.header.filter(|_| !layout.table.is_layer) {
        Some(header) => error.in_row(header.number),
        None => error,
    })
}

/// Why a row is no item, and no mistake either.
fn reason_to_skip(sources: &Sources, row: &Row) -> Option<Finding> {
    let layout = sources.layout;
    let has = |key: &&str| sources.get(key).is_some_and(|source| *source.cell(row) != Cell::Empty);
    if layout.table.is_layer {
        let is_bare = match row.cell(0) {
            Cell::Shape(shape) => {
                shape.polygons.is_empty() && layout.kind == TableKind::Fields && sources.get("area").is_none()
            }
            cell => *cell == Cell::Empty && !["longitude", "x", "location"].iter().any(has),
        };
        return is_bare.then(|| Finding::new("row-skipped", say!("Left out: it has no boundary.")));
    }
    let first = row.filled().next()?.text();
    // A sum that was dragged across the last row adds up the coordinates too.
    let is_last = layout.rows.last().is_some_and(|last| last.number == row.number);
    let is_item = !is_last && ["longitude", "x", "location", "boundary", "center"].iter().any(has);
    let is_remark = TOTALS.contains(&compact(&first).as_str()) && !is_item
        || first.starts_with('#') && row.filled().count() == 1;
    let is_header = |column: &Column| row.cell(column.index).text() == layout.headers[column.index];
    if layout.columns.len() > 1 && layout.columns.iter().all(is_header) {
        Some(Finding::new("row-skipped", say!("Left out: it repeats the header.")))
    } else if is_remark {
        Some(Finding::new(
            "row-skipped",
            say!("Left out: “{text}” is a total or a remark.", text = excerpt(&first)),
        ))
    } else {
        None
    }
}

fn item(
    sources: &Sources,
    locator: Option<&Locator>,
    row: &Row,
    first_day: Option<Day>,
) -> Result<Value, Finding> {
    let layout = sources.layout;
    if layout.table.is_text
        && layout.header.is_some_and(|header| row.cells.iter().skip(header.cells.len()).any(Cell::is_number))
    {
        return Err(Finding::new(
            "extra-cells",
            say!(
                "The row has more cells than the header, so its values may have shifted. Put quotes around values that hold the separator."
            ),
        ));
    }
    let mut item = json!({});
    if let Some(locator) = locator {
        let place = locator.place(row)?;
        item["location"] = json!(place.location);
        if let Some(boundary) = place.shape.boundary().filter(|_| layout.kind == TableKind::Fields) {
            item["boundary"] = boundary;
            item["areaHa"] =
                json!(place.shape.area_ha(locator.crs.coordinates()).map(|area| decimals(area, 6)));
        }
    }
    for source in sources.all.iter().filter(|source| !source.role.is_place()) {
        if let Some(value) = value(source, row, first_day)? {
            *source.role.target.split('.').fold(&mut item, |parent, key| &mut parent[key]) = value;
        }
    }
    if layout.kind == TableKind::Fields {
        finish_field(&mut item, sources, row, first_day)?;
    } else if layout.kind == TableKind::Machines {
        require(&item["speedKmh"], sources.get("speed"))?;
        let [from, to] = Window::read(sources, row, Window::SHIFT)?.minutes(None)?;
        if from.or(to).is_some() {
            item["shift"] = json!([from.unwrap_or(0.0), to.unwrap_or(DAY_MIN)]);
        }
    }
    for (key, value) in more(sources, row)? {
        item[key] = value;
    }
    Ok(item)
}

fn finish_field(
    item: &mut Value,
    sources: &Sources,
    row: &Row,
    first_day: Option<Day>,
) -> Result<(), Finding> {
    let area = require(&item["areaHa"], sources.get("area").or(sources.get("boundary")))?;
    let window = Window::read(sources, row, Window::FIELD)?;
    let ends = window.minutes(first_day)?;
    for (key, end) in Window::FIELD.into_iter().zip(ends).filter(|end| end.1.is_some()) {
        item[key] = json!(end);
    }
    if let Some(time) = window.finish_by(sources, row)?.since(first_day, DAY_MIN) {
        item["finishBy"] = json!(time);
    }
    // A field has neither key, but they give its work time and its revenue.
    let [rate, revenue_per_ha] =
        ["workRateHaPerH", "revenuePerHa"].map(|key| item.as_object_mut()?.remove(key)?.as_f64());
    if let Some(per_ha) = revenue_per_ha.filter(|_| item["revenue"].is_null()) {
        item["revenue"] = json!(tidy(per_ha * area));
    }
    match rate.zip(sources.get("workRate")) {
        Some((..=0.0, source)) => {
            return Err(source.point_to(Finding::new("number", say!("A work rate must be above 0."))));
        }
        Some((rate, _)) if item["durationMin"].is_null() => {
            item["durationMin"] = json!(tidy(area / rate * 60.0))
        }
        _ => {}
    }
    Ok(())
}

fn require(value: &Value, source: Option<&Source>) -> Result<f64, Finding> {
    value.as_f64().ok_or_else(|| {
        let error = Finding::new("missing", say!("The cell is empty, but its value is needed. Enter it, or fill in one value for all empty cells."));
        source.into_iter().fold(error, |error, source| source.point_to(error))
    })
}

/// The value of a role that has a key of its own in the problem.
fn value(source: &Source, row: &Row, first_day: Option<Day>) -> Result<Option<Value>, Finding> {
    let cell = source.cell(row);
    Ok(match source.role.holds {
        _ if *cell == Cell::Empty => None,
        Holds::Text => Some(json!(cell.text())),
        Holds::List => Some(json!(list(&cell.text()))),
        Holds::Hours => Some(json!(spans::hours(source, row)?)),
        Holds::Breaks => Some(json!(spans::breaks(source, row)?)),
        Holds::Outages => Some(json!(spans::outages(source, row, first_day)?)),
        Holds::YesNo => Some(json!(yes_or_no(&cell.text()).ok_or_else(|| {
            let text =
                say!("“{text}” is neither yes nor no. Write one of them.", text = excerpt(&cell.text()));
            source.point_to(Finding::new("yes-no", text))
        })?)),
        Holds::Status => Some(json!(roles::status(&cell.text()).ok_or_else(|| {
            source.point_to(Finding::new(
                "status",
                say!(
                    "“{text}” is not a status. Use ordered, planned, under way, done or cancelled.",
                    text = excerpt(&cell.text())
                ),
            ))
        })?)),
        _ => source.number(row)?.map(|number| json!(number)),
    })
}

/// The keys that an exported workbook has no columns for. A long text runs on through several cells.
fn more(sources: &Sources, row: &Row) -> Result<Map<String, Value>, Finding> {
    let parts: Vec<_> = sources.all.iter().filter(|source| source.role.holds == Holds::Json).collect();
    let text: String = parts.iter().map(|source| source.cell(row).text()).collect();
    if text.is_empty() {
        return Ok(Map::new());
    }
    serde_json::from_str(&text).map_err(|_| {
        parts[0].point_to(Finding::new(
            "json",
            say!("This cell was changed and is no longer JSON. Restore or clear it."),
        ))
    })
}
