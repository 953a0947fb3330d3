//! The problem as a workbook that people can edit and that imports back equal, and the template.

use super::{
    ExportOptions,
    sheet::{self, CELL_LENGTH, Sheet},
};
use crate::say;
use crate::{
    files::{
        Finding,
        TableKind::{self, Centers, Fields, Machines, Settings, Stations},
        columns::roles::{Holds, IN_PLACE, Role},
        table::Cell,
        value::{Measure, Unit, is_nothing, list},
    },
    model::{AreaUnit, Coordinates, Minutes, Problem, Table},
};
use serde_json::{Map, Value, json};

/// With one road table and with two. More would pass the size of file that can be imported.
const MOST_TABLE_PLACES: [usize; 2] = [1500, 1000];

/// What decides a sheet's columns and their units.
#[derive(Clone, Copy, Default)]
struct Style {
    is_planar: bool,
    is_template: bool,
    area_unit: AreaUnit,
}

impl Style {
    /// That of a lag, and of a column which goes by area.
    fn unit(self, role: &Role) -> Option<&'static Unit> {
        if role.is_lag() {
            return Measure::Duration.named("h");
        }
        role.measure()?.for_areas_in(self.area_unit.name_and_count().0)
    }
}

/// Writes a problem as an xlsx workbook.
pub fn export_problem(problem: &Problem, options: &ExportOptions) -> Result<Vec<u8>, Finding> {
    let mut settings = json!(problem);
    let mut take = |key: &str| settings.as_object_mut().and_then(|all| all.remove(key)).unwrap_or_default();
    let style = Style {
        is_planar: problem.coordinates != Some(Coordinates::Wgs84),
        is_template: false,
        area_unit: problem.area_unit.unwrap_or_default(),
    };
    let mut sheets = Vec::from(
        [Fields, Centers, Machines].map(|kind| list_sheet(kind, &take(&kind.list()), style, options)),
    );
    if !problem.stations().is_empty() {
        sheets.push(list_sheet(Stations, &take(&Stations.list()), style, options));
    }
    Table::BOTH.into_iter().for_each(|table| _ = take(table.key()));
    sheets.push(list_sheet(Settings, &json!([settings]), style, options));
    let limit = MOST_TABLE_PLACES[usize::from(Table::BOTH.into_iter().all(|table| problem.has(table)))];
    for table in Table::BOTH {
        let Some(rows) = problem.rows(table) else { continue };
        if rows.len() > limit {
            return Err(Finding::new(
                "limit",
                say!(
                    "A workbook holds road distances for {limit} places at most. Save the problem as JSON.",
                    limit = limit
                ),
            ));
        }
        sheets.push(road_sheet(problem, table, rows, options));
    }
    sheet::to_xlsx(&sheets)
}

fn road_sheet(problem: &Problem, table: Table, rows: Vec<&[f64]>, options: &ExportOptions) -> Sheet {
    let centers = problem.centers.iter().map(|center| center.id.clone());
    let ids = centers.chain(problem.fields.iter().map(|field| field.id.clone()));
    let ids = ids.chain(problem.stations().iter().map(|station| station.id.clone()));
    let row = |(id, row): (String, &[f64])| {
        [Cell::Text(id)].into_iter().chain(row.iter().map(|&value| Cell::Number(value))).collect()
    };
    let unit = if table == Table::Km { "km" } else { "min" };
    Sheet {
        name: options.pick(table.sheet_names()),
        headers: [unit.to_string()].into_iter().chain(ids.clone()).collect(),
        rows: ids.zip(rows).map(row).collect(),
    }
}

/// A workbook to fill in, with a few rows that plan as they are.
pub fn template(options: &ExportOptions) -> Result<Vec<u8>, Finding> {
    let (harvest, contact) = (options.pick(["harvest", "收割"]), options.pick(["Farmer's name", "农户姓名"]));
    let fields = json!([
        {"id": "001", "name": options.pick(["North field", "北地块"]), "location": [112.31452, 30.41873], "areaHa": 1.6,
         "earliest": 360, "latest": 1080, "operation": harvest, "contact": contact, "phone": "000 0000"},
        {"id": "002", "location": [112.35217, 30.39541], "areaHa": 2.4, "durationMin": 45, "earliest": 390, "latest": 1020},
        {"id": "003", "location": [112.40833, 30.45126], "areaHa": 0.8},
    ]);
    let centers =
        json!([{"id": "C1", "name": options.pick(["Yard", "农机站"]), "location": [112.35, 30.43]}]);
    let machines = json!([
        {"id": "M1", "name": options.pick(["Combine", "收割机"]), "center": "C1", "count": 2, "speedKmh": 30,
         "workRateHaPerH": 3, "capacityHa": 20, "startCost": 30, "shift": [300, 1320], "operations": [harvest]},
    ]);
    let style = Style { is_template: true, ..Style::default() };
    sheet::to_xlsx(
        &[(Fields, fields), (Centers, centers), (Machines, machines), (Stations, json!([]))]
            .map(|(kind, items)| list_sheet(kind, &items, style, options)),
    )
}

fn list_sheet(kind: TableKind, items: &Value, style: Style, options: &ExportOptions) -> Sheet {
    let Style { is_planar, is_template, .. } = style;
    let items = || items.as_array().into_iter().flatten().filter_map(Value::as_object);
    let is_written = |role: &&Role| match role.key {
        "x" | "y" => is_planar,
        "longitude" | "latitude" => !is_planar,
        "workRate" => kind == Machines,
        "revenuePerArea" if kind == Fields => false,
        _ if role.step().is_some() => is_template && role.step() == Some(1),
        _ if role.is_of_season() => is_template || items().any(|item| value_of(item, role).is_some()),
        _ => !role.target.is_empty(),
    };
    let roles: Vec<_> = kind.roles().filter(is_written).collect();
    let rows: Vec<_> = items().map(|item| row(item, &roles, style, options)).collect();
    let mut headers: Vec<_> = roles.iter().map(|role| header(role, style, options)).collect();
    let width = rows.iter().map(Vec::len).fold(headers.len(), usize::max);
    headers.resize(width, kind.role("more").map_or("", |role| options.pick(role.names)).to_string());
    Sheet { name: options.pick(kind.names()), headers, rows }
}

/// With the unit. A template's empty columns show how to write in them.
fn header(role: &Role, style: Style, options: &ExportOptions) -> String {
    let remark = match role.holds {
        Holds::Number(Measure::PricePerArea) => Some(options.pick(match style.area_unit {
            AreaUnit::Ha => ["per ha", "每公顷"],
            AreaUnit::Mu => ["per mu", "每亩"],
            AreaUnit::Acre => ["per acre", "每英亩"],
        })),
        Holds::Number(Measure::Load) => None,
        Holds::Number(measure) => match style.unit(role).map(|unit| unit.name) {
            Some("mu") => Some(options.pick(["mu", "亩"])),
            Some("mu/h") => Some(options.pick(["mu/h", "亩/小时"])),
            name => name.or(measure.unit_names().first().copied()),
        },
        _ if !style.is_template => None,
        Holds::Hours => Some("10:00-21:30"),
        Holds::Breaks => Some("9:00-9:15; 13:00-13:30"),
        Holds::Outages => Some(options.pick(["#1 11:00-15:00 in place", "#1 11:00-15:00 原地"])),
        Holds::YesNo => Some(options.pick(["yes/no", "是/否"])),
        _ => None,
    };
    let name = options.pick(role.names);
    remark.map_or_else(|| name.to_string(), |remark| format!("{name} ({remark})"))
}

fn value_of<'a>(item: &'a Map<String, Value>, role: &Role) -> Option<&'a Value> {
    match role.target.split_once('.') {
        Some((key, part)) => item.get(key)?.pointer(&format!("/{part}")),
        None => item.get(role.target),
    }
}

/// The item's cells, then as JSON whatever they do not hold exactly.
fn row(item: &Map<String, Value>, roles: &[&Role], style: Style, options: &ExportOptions) -> Vec<Cell> {
    let mut more = item.clone();
    let (mut cells, mut inexact) = (Vec::new(), Vec::new());
    for role in roles {
        let key = role.target.split('.').next().unwrap_or_default();
        let value = value_of(item, role);
        let cell = value.map_or(Cell::Empty, |value| to_cell(role, value, style, options));
        let is_exact = match (value, &cell) {
            (_, Cell::Text(text)) if role.is_of_season() && is_nothing(text) => false,
            (Some(Value::Array(words)), Cell::Text(text)) if role.holds == Holds::List => {
                is_plain(text) && *words == list(text)
            }
            (_, Cell::Text(text)) => is_plain(text),
            (_, cell) => *cell != Cell::Empty,
        };
        let is_all_shown = |whole: &Value| whole.get("name").is_none() && whole.get("meta").is_none();
        inexact.extend(value.filter(|_| !is_exact).map(|_| key));
        if is_exact && !inexact.contains(&key) && item.get(key).is_some_and(is_all_shown) {
            more.remove(key);
        }
        cells.push(cell);
    }
    if !more.is_empty() {
        // Escaped, because the reader trims cells and Excel gives `_x` a meaning.
        let is_safe = |letter: char| {
            letter.is_ascii_graphic() && letter != '_' || letter.is_alphabetic() && letter.len_utf16() == 1
        };
        let escape = |letter: char| {
            letter.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect()
        };
        let text: String = Value::Object(more)
            .to_string()
            .chars()
            .map(|letter| if is_safe(letter) { letter.to_string() } else { escape(letter) })
            .collect();
        cells.extend(
            text.chars()
                .collect::<Vec<_>>()
                .chunks(CELL_LENGTH)
                .map(|chunk| Cell::Text(chunk.iter().collect())),
        );
    }
    cells
}

fn to_cell(role: &Role, value: &Value, style: Style, options: &ExportOptions) -> Cell {
    let outage = |outage: &Value| {
        let unit = outage.get("unit").map(|unit| format!("#{unit}"));
        let mark = outage.get("inPlace").map(|_| options.pick(IN_PLACE).to_string());
        let parts = [unit, Some(span_text(&outage["from"], &outage["to"])), mark];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    let span = |ends: &Value| span_text(&ends[0], &ends[1]);
    match (value, value.as_f64()) {
        _ if role.holds == Holds::Hours => Cell::Text(span(value)),
        (Value::Array(all), _) if role.holds == Holds::Breaks => {
            Cell::Text(all.iter().map(span).collect::<Vec<_>>().join("; "))
        }
        (Value::Array(all), _) if role.holds == Holds::Outages => {
            Cell::Text(all.iter().map(outage).collect::<Vec<_>>().join("; "))
        }
        (Value::Bool(yes), _) => {
            Cell::Text(options.pick(if *yes { ["yes", "是"] } else { ["no", "否"] }).to_string())
        }
        (_, Some(minutes)) if role.holds == Holds::Time && fits_a_clock(minutes) => Cell::Clock(minutes),
        (_, Some(minutes)) if role.holds == Holds::Time => Cell::Text(format!("{minutes} min")),
        (_, Some(number)) => match style.unit(role).zip(role.measure()) {
            // What no number of acres gives exactly stays in hectares, and says so.
            Some((unit, measure)) => unit
                .exactly(number)
                .map_or_else(|| Cell::Text(format!("{number} {}", measure.unit_names()[0])), Cell::Number),
            None => Cell::Number(number),
        },
        (Value::Array(words), _) => {
            Cell::Text(words.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("; "))
        }
        (text, _) => Cell::Text(text.as_str().unwrap_or_default().to_string()),
    }
}

fn fits_a_clock(minutes: Minutes) -> bool {
    minutes.fract() == 0.0 && minutes < 1e5
}

/// `10:00-21:30`, or `10:00-` if it has no end.
fn span_text(from: &Value, to: &Value) -> String {
    let show = |time: &Value| match time.as_f64() {
        Some(minutes) if fits_a_clock(minutes) => sheet::clock_text(minutes),
        Some(minutes) => format!("{} min", minutes.abs()),
        None => String::new(),
    };
    format!("{}-{}", show(from), show(to))
}

/// Whether a cell gives this text back as it is.
fn is_plain(text: &str) -> bool {
    Cell::from_text(text) == Cell::Text(text.to_string())
        && text.len() <= CELL_LENGTH
        && !text.contains("_x")
        && !text.contains(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'))
}
