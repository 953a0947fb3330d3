//! Which tables of a file are read, and as what.

use super::layout::Layout;
use crate::files::{
    Finding, ImportOptions, TableChoices,
    TableKind::{self, Centers, Distances, Fields, Machines, Settings, Skip, Stations},
    table::Table,
    value::compact,
};
use crate::{
    model::{self, Machine, Problem},
    say,
};

impl ImportOptions {
    pub(super) fn choices_for(&self, table: &Table) -> &TableChoices {
        self.tables.get(&table.name).unwrap_or(&self.choices)
    }

    /// Whether it is the sheet that was asked for, or else not hidden.
    pub(super) fn is_open(&self, table: &Table) -> bool {
        let Some(sheet) = &self.sheet else { return !table.is_hidden };
        let stem = own_name(table).split('.').next().unwrap_or_default();
        [table.title.as_str(), own_name(table), stem]
            .iter()
            .any(|name| name.to_lowercase() == sheet.to_lowercase())
    }
}

/// A kind for each table.
pub fn kinds(
    tables: &[Table],
    options: &ImportOptions,
    base: Option<&Problem>,
    notes: &mut Vec<Finding>,
) -> Result<Vec<TableKind>, Finding> {
    let is_open = |table: &Table| options.is_open(table);
    if let Some(sheet) = options.sheet.as_ref().filter(|_| !tables.iter().any(is_open)) {
        let names = tables.iter().map(|table| table.title.as_str()).collect::<Vec<_>>().join(", ");
        return Err(Finding::new(
            "option",
            say!("There is no sheet “{name}”. The sheets are {names}.", name = sheet, names = names),
        ));
    }
    let mut kinds: Vec<_> = tables
        .iter()
        .map(|table| if is_open(table) { guess(table, options.choices_for(table)) } else { Skip })
        .collect();

    let has_settings = kinds.contains(&Settings);
    let has_boundaries = |table: &Table| table.is_layer && Layout::guess(table, Fields, None).has_polygons();
    let has_parcels = tables.iter().any(|table| is_open(table) && has_boundaries(table));
    for (table, kind) in tables.iter().zip(&mut kinds) {
        if has_settings && model::Table::of_sheet(&table.title).is_some() {
            *kind = Distances;
        } else if has_parcels
            && table.is_layer
            && !has_boundaries(table)
            && !is_named(table, Centers)
            && *kind != Stations
            && table.fault.is_none()
        {
            // Trees and hedges come in layers beside the parcels.
            *kind = Skip;
        }
    }
    tell_stations(tables, &mut kinds, options, base, notes);
    // If nothing was recognised, the fullest table is the one meant, and its errors will say what it lacks.
    let is_unrecognised =
        options.only.map_or(kinds.iter().all(|&kind| kind == Skip), |only| !kinds.contains(&only));
    let is_alone = tables.iter().filter(|table| is_open(table)).count() == 1;
    let candidates = (0..tables.len())
        .filter(|&at| is_open(&tables[at]) && (is_alone || !is_named(&tables[at], kinds[at])));
    if let Some(at) = candidates.rev().max_by_key(|&at| tables[at].rows.len()).filter(|_| is_unrecognised) {
        kinds[at] = options.only.unwrap_or(Fields);
    }
    Ok(tables
        .iter()
        .zip(kinds)
        .map(|(table, kind)| options.choices_for(table).kind.unwrap_or(kind))
        .collect())
}

/// A "station" is also a center. It is a place to refill at where the machines have another home.
fn tell_stations(
    tables: &[Table],
    kinds: &mut [TableKind],
    options: &ImportOptions,
    base: Option<&Problem>,
    notes: &mut Vec<Finding>,
) {
    let is_open = |table: &Table, kind| {
        let choices = options.choices_for(table);
        kind == Centers
            && choices.kind.is_none()
            && !station_words(&Layout::guess(table, Stations, choices.header_row)).is_empty()
    };
    let open: Vec<_> = (0..tables.len()).filter(|&at| is_open(&tables[at], kinds[at])).collect();
    let has_centers = kinds.iter().filter(|&&kind| kind == Centers).count() > open.len();
    let fleet = base.filter(|_| options.only.is_none() && !kinds.contains(&Machines));
    let fleet = fleet.map_or(&[][..], |base| &base.machines);
    for at in open {
        let cells = || tables[at].rows.iter().flat_map(|row| row.filled());
        let is_home = |machine: &Machine| cells().any(|cell| cell.text() == machine.center);
        let keeps_centers = match fleet.first() {
            _ if options.append => fleet.iter().any(|machine| machine.tank.is_some()),
            first => first.is_some_and(|machine| !is_home(machine)),
        };
        if has_centers || keeps_centers || options.only == Some(Stations) {
            kinds[at] = Stations;
        }
        if !has_centers && options.only.is_none() {
            let text = if keeps_centers {
                say!("It was read as places to refill at. If machines are kept there, read it as centers.")
            } else {
                say!("It was read as centers. If machines only refill there, read it as stations.")
            };
            notes.push(Finding::new("kind-guessed", text).in_table(&tables[at].name));
        }
    }
}

/// The words for a station in a table's name, or else in the headers of its ids and names.
fn station_words(layout: &Layout) -> Vec<&'static str> {
    let header = |key| layout.column(key).map_or("", |column| &layout.headers[column.index]);
    let is_other = |noun: &&str| Stations.nouns().all(|own| own != *noun);
    let title = compact(own_name(layout.table));
    let texts = compact(&[&title, header("id"), header("name")].concat());
    let last = |noun: &str| title.rfind(noun);
    // "Refill day centers" are centers, and "Field stations" are stations.
    let other = Centers.nouns().filter(is_other).chain(Fields.nouns()).filter_map(last).max();
    let words = || Stations.nouns().chain(["refill"]);
    let is_outweighed = other > words().filter_map(last).max();
    words().filter(|noun| !is_outweighed && texts.contains(noun)).collect()
}

fn own_name(table: &Table) -> &str {
    table.title.rsplit(['/', '\\']).next().unwrap_or_default()
}

fn is_named(table: &Table, kind: TableKind) -> bool {
    kind.nouns().any(|noun| compact(own_name(table)).contains(noun))
}

fn guess(table: &Table, choices: &TableChoices) -> TableKind {
    let as_kind = |kind| Layout::guess(table, kind, choices.header_row);
    if Settings.names().contains(&table.title.as_str()) && as_kind(Settings).columns.len() >= 3 {
        return Settings;
    }
    let fields = as_kind(Fields);
    let has_work = fields.has_any(&["area", "duration", "earliest", "latest", "window"]);
    if !fields.has_places() {
        let machines = as_kind(Machines);
        let is_fleet = machines.has_any(&["speed", "capacity", "startCost", "maxKm"])
            || is_named(table, Machines) && machines.has_any(&["center", "count", "workRate"]);
        return if is_fleet { Machines } else { Skip };
    }
    let is_sure = |word: &&str| *word != "refill" && Centers.nouns().all(|noun| noun != *word);
    if !fields.has_any(&["area", "duration", "operation"])
        && station_words(&as_kind(Stations)).iter().any(is_sure)
    {
        return Stations;
    }
    let has_boundaries = if table.is_layer { fields.has_polygons() } else { fields.has_any(&["boundary"]) };
    let is_many = table.fault.is_some() || fields.rows.len() > 20;
    if has_work || !is_named(table, Centers) && (has_boundaries || is_many || is_named(table, Fields)) {
        Fields
    } else {
        Centers
    }
}
