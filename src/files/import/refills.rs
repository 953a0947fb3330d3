//! Tanks, loads and the places to refill at, which only make sense together.

use super::{cells::Sources, draft::Draft, rows::Item};
use crate::files::{
    Finding,
    TableKind::{Centers, Machines, Stations},
    finding::Report,
    value::{Measure, compact, plain, split_unit},
};
use crate::say;
use serde_json::{Value, json};

/// The problem's tanks and loads have no unit, so those that the files name must be one.
pub fn check_units(all: &[Sources], report: &mut Report) {
    let mut stated = Vec::new();
    for key in ["tank", "load"] {
        for (sources, source) in all.iter().filter_map(|sources| Some((sources, sources.get(key)?))) {
            for row in &sources.layout.rows {
                let text = plain(&source.cell(row).text());
                let own = Measure::Load.written(&compact(split_unit(&text).1));
                let Some(unit) = own.or(source.unit_in(row)).filter(|_| !text.is_empty()) else { continue };
                // All areas become hectares.
                let name = if Measure::Area.named(unit.name).is_some() { "ha" } else { unit.name };
                stated.push((key, name, source, &sources.layout.table.name, row.number));
            }
        }
    }
    let Some(&(key, first, source, table, _)) = stated.first() else { return };
    if let Some(&(_, unit, source, table, row)) = stated.iter().find(|other| other.1 != first) {
        let text = say!(
            "This is in {unit}, but another tank or load is in {other}. Give them all in one unit.",
            unit = unit,
            other = first
        );
        report.errors.push(source.point_to(Finding::new("load-unit", text).in_table(table).in_row(row)));
    } else if first != "ha" && stated.iter().all(|other| other.0 == key) {
        let text = say!(
            "The numbers were kept in {unit}. Tanks and loads must share that unit: a field with no load takes its area in hectares.",
            unit = first
        );
        report.notes.push(source.point_to(Finding::new("load-unit", text).in_table(table)));
    }
}

impl Draft<'_> {
    /// People name a place to refill at by its name as often as by its id, or say "all".
    pub fn link_stations(&mut self) {
        let names = |place: &Item| ["id", "name"].map(|key| place.json[key].as_str().map(str::to_string));
        let places: Vec<_> = self.items(Centers).iter().chain(self.items(Stations)).map(names).collect();
        let find = |written: &str| {
            let is_like = |name: &String| name.to_lowercase() == written.to_lowercase();
            let mut alike = places.iter().filter(|names| names.iter().flatten().any(is_like));
            let by_id = places.iter().find(|names| names[0].as_deref() == Some(written));
            Some(json!(by_id.or_else(|| alike.next().filter(|_| alike.next().is_none()))?[0]))
        };
        let ids = |written: &str| -> Vec<Value> {
            let is_all =
                ["all", "any", "anywhere", "全部", "所有", "任意"].contains(&plain(written).as_str());
            let all = || {
                (is_all && !places.is_empty()).then(|| places.iter().map(|names| json!(names[0])).collect())
            };
            let parts =
                || written.split([' ', '/', '+', '\n']).filter(|part| !part.is_empty()).map(find).collect();
            find(written)
                .map(|id| vec![id])
                .or_else(all)
                .or_else(parts)
                .unwrap_or_else(|| vec![json!(written)])
        };
        for machine in self.list(Machines).iter_mut().filter(|machine| machine.origin.is_some()) {
            if let Some(listed) = machine.json["refillAt"].as_array() {
                machine.json["refillAt"] = listed.iter().filter_map(Value::as_str).flat_map(ids).collect();
            }
        }
    }

    /// A note if stations were read that the fleet would never use.
    pub fn unused_stations(&self) -> Option<Finding> {
        let (machines, stations) = (self.items(Machines), self.items(Stations));
        let (layout, _) = stations.iter().find_map(|station| station.origin)?;
        let mut listed = machines.iter().filter_map(|machine| machine.json["refillAt"].as_array()).flatten();
        let is_used =
            machines.is_empty() || listed.any(|id| stations.iter().any(|station| station.json["id"] == *id));
        let text = say!(
            "No machine refills at these stations yet. Give a machine a tank, and say where it may refill."
        );
        (!is_used).then(|| Finding::new("stations-unused", text).in_table(&layout.table.name))
    }
}
