//! From a table's rows to the items of a problem, as JSON.

use super::{
    cells::{Source, Sources},
    following,
    layout::Layout,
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
        value::{Day, area_in_hectares, decimals, list, plain, tidy, yes_or_no},
    },
    model::{Coordinates, DAY_MIN},
};
use serde_json::{Map, Value, json};

/// A center, a station, a machine or a field, with the row that it came from if it came from one.
pub struct Item<'a> {
    pub json: Value,
    pub origin: Option<(&'a Layout<'a>, u32)>,
    /// Which of its row's following operations it is, counted from 1.
    pub step: Option<usize>,
    /// Its row had no id.
    pub is_numbered: bool,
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

impl<'a> Item<'a> {
    pub fn new(json: Value) -> Self {
        Self { json, origin: None, step: None, is_numbered: false }
    }

    pub fn id(&self) -> &str {
        self.json["id"].as_str().unwrap_or_default()
    }

    /// What it calls the order that it comes after.
    pub fn earlier(&self) -> Option<&str> {
        self.json["after"]["field"].as_str()
    }

    /// Its table's name, and its row's number.
    pub fn row(&self) -> Option<(&'a str, u32)> {
        self.origin.map(|(layout, row)| (layout.table.name.as_str(), row))
    }

    /// Places a finding at this item's row, and at the column that fills `target`.
    pub fn point_to(&self, finding: Finding, target: &str) -> Finding {
        let Some((layout, row)) = self.origin else { return finding };
        let finding = finding.in_table(&layout.table.name).in_row(row);
        let of_step = self.step.map(|step| format!("then.{step}.{}", target.trim_start_matches("after.")));
        let target = of_step.as_deref().unwrap_or(target);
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
    let is_located = layout.kind.role("location").is_some();
    let locator =
        is_located.then(|| Locator::new(sources, choices, context.coordinates, notes)).transpose()?;
    let mut reading = Reading {
        coordinates: locator.as_ref().map(|locator| locator.crs.coordinates()),
        ..Reading::default()
    };
    for row in &layout.rows {
        match item(sources, locator.as_ref(), row, context.first_day, notes) {
            Ok(json) => reading.items.push(Item { origin: Some((layout, row.number)), ..Item::new(json) }),
            Err(error) => reading.bad_rows.push(error.in_row(row.number)),
        }
    }
    notes.extend(locator.iter().flat_map(|locator| locator.notes.take()));
    // One missing projection is one error, not one for each of 20,000 rows.
    if reading.items.is_empty()
        && reading.bad_rows.first().is_some_and(|error| error.code == "projected-coordinates")
    {
        return Err(reading.bad_rows.swap_remove(0));
    }
    notes.extend(leave_out_small(&mut reading.items, choices)?);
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

fn leave_out_small(items: &mut Vec<Item>, choices: &TableChoices) -> Result<Option<Finding>, Finding> {
    let Some(written) = &choices.min_area else { return Ok(None) };
    let least_ha = area_in_hectares(&plain(written)).ok_or_else(|| {
        let text = say!("“{text}” is not an area. Write it as 0.5 ha or 3 mu.", text = excerpt(written));
        Finding::new("option", text)
    })?;
    let all = items.len();
    items.retain(|item| item.json["areaHa"].as_f64().is_none_or(|area_ha| area_ha >= least_ha));
    let text = say!("Fields left out as too small: {count} of {all}.", count = all - items.len(), all = all);
    Ok((items.len() < all).then(|| Finding::new("rows-not-chosen", text)))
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
        TableKind::Fields | TableKind::Centers | TableKind::Stations if !layout.has_places() => Finding::new(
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

fn item(
    sources: &Sources,
    locator: Option<&Locator>,
    row: &Row,
    first_day: Option<Day>,
    notes: &mut Vec<Finding>,
) -> Result<Value, Finding> {
    let layout = sources.layout;
    if layout.table.is_text
        && layout.header_width().is_some_and(|width| row.cells.iter().skip(width).any(Cell::is_number))
    {
        return Err(Finding::new(
            "extra-cells",
            say!(
                "The row has more cells than the header, so its values may have shifted. Put quotes around values that hold the separator."
            ),
        ));
    }
    check_merged(sources, row)?;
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
        finish_field(&mut item, sources, row, first_day, notes)?;
        following::check_links(&mut item, sources, row, notes)?;
    } else if layout.kind == TableKind::Machines {
        require(&item["speedKmh"], sources.get("speed"))?;
        let shift = Window::read(sources, row, Window::SHIFT)?;
        shift.note_overnight(row, notes);
        let [from, to] = shift.minutes(None)?;
        if from.or(to).is_some() {
            item["shift"] = json!([from.unwrap_or(0.0), to.unwrap_or(DAY_MIN)]);
        }
    }
    for (key, value) in more(sources, row)? {
        item[key] = value;
    }
    Ok(item)
}

/// An amount that is merged across rows may be their sum, unless they are one place.
fn check_merged(sources: &Sources, row: &Row) -> Result<(), Finding> {
    let first_row = |source: &Source| sources.layout.table.merged.get(&(row.number, source.index?));
    let place = sources.all.iter().find(|source| source.role.is_place() || source.role.key == "boundary");
    let amounts =
        ["area", "duration", "revenue", "load", "count"].into_iter().filter_map(|key| sources.get(key));
    let mut shared = amounts.filter(|source| first_row(source).is_some());
    let Some(source) = shared.find(|source| first_row(source) != place.and_then(first_row)) else {
        return Ok(());
    };
    let text = say!(
        "“{text}” is merged across several rows, so it may be their sum. Give each row its own value.",
        text = excerpt(&source.cell(row).text())
    );
    Err(source.point_to(Finding::new("merged", text)))
}

fn finish_field(
    item: &mut Value,
    sources: &Sources,
    row: &Row,
    first_day: Option<Day>,
    notes: &mut Vec<Finding>,
) -> Result<(), Finding> {
    if item["areaHa"].is_null() && sources.get("area").is_none() {
        let text = say!("The row has no boundary, and so no area. Give it one, or fill in one area for all.");
        return Err(sources
            .get("boundary")
            .into_iter()
            .fold(Finding::new("missing", text), |error, source| source.point_to(error)));
    }
    let area = require(&item["areaHa"], sources.get("area"))?;
    let window = Window::read(sources, row, Window::FIELD)?;
    window.note_overnight(row, notes);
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
