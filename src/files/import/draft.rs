//! The problem while it is put together: its own keys, and lists whose items remember their rows.

use super::rows::Item;
use crate::say;
use crate::{
    files::{Finding, TableKind, finding::Report, partial::read_partial, value::compact},
    model::{Coordinates, FORMAT_VERSION, Problem, Table},
};
use serde_json::{Map, Value, json};
use std::collections::{BTreeMap, BTreeSet};

pub struct Draft<'a> {
    pub settings: Map<String, Value>,
    lists: BTreeMap<TableKind, Vec<Item<'a>>>,
    /// Set once something has a location.
    pub coordinates: Option<Coordinates>,
}

impl<'a> Draft<'a> {
    pub fn new(base: Option<&Problem>) -> Self {
        let mut settings = match base.map_or(json!({"version": FORMAT_VERSION}), |base| json!(base)) {
            Value::Object(settings) => settings,
            _ => Map::new(),
        };
        // Each list's key stays, so that a problem with no stations gets none.
        let lists = TableKind::LISTS.map(|kind| match settings.get_mut(&kind.list()) {
            Some(Value::Array(items)) => (kind, items.drain(..).map(Item::new).collect()),
            _ => (kind, Vec::new()),
        });
        Self {
            settings,
            lists: lists.into(),
            coordinates: base.map(|base| base.coordinates.unwrap_or_default()),
        }
    }

    pub fn list(&mut self, kind: TableKind) -> &mut Vec<Item<'a>> {
        self.lists.entry(kind).or_default()
    }

    pub fn items(&self, kind: TableKind) -> &[Item<'a>] {
        self.lists.get(&kind).map_or(&[], Vec::as_slice)
    }

    /// Makes room for new items, in place of the old ones or after them.
    pub fn open(&mut self, kind: TableKind, append: bool, notes: &mut Vec<Finding>) {
        if !append {
            self.list(kind).clear();
        }
        if kind != TableKind::Machines
            && Table::BOTH.map(|table| self.settings.remove(table.key())) != [None, None]
        {
            notes.push(Finding::new(
                "roads-dropped",
                say!("The road distances no longer fit the places, and were removed."),
            ));
        }
        if self.lists.iter().all(|(&kind, items)| kind == TableKind::Machines || items.is_empty()) {
            self.coordinates = None;
        }
    }

    /// Says how the next items' locations are read.
    pub fn locate(&mut self, coordinates: Coordinates) -> Result<(), Finding> {
        if *self.coordinates.get_or_insert(coordinates) != coordinates {
            return Err(Finding::new(
                "mixed-coordinates",
                say!(
                    "Longitudes and latitudes cannot be mixed with km on a plane. Give the centers and the fields in the same way."
                ),
            ));
        }
        if coordinates == Coordinates::Wgs84 || self.settings.contains_key("coordinates") {
            self.settings.insert("coordinates".into(), json!(coordinates));
        }
        Ok(())
    }

    /// People name a machine's center by its name as often as by its id, and not at all if there is only one.
    pub fn link_centers(&mut self, will_add_center: bool) -> Vec<Finding> {
        let names = |center: &Item| ["id", "name"].map(|key| center.json[key].as_str().map(str::to_string));
        let centers: Vec<_> = self.list(TableKind::Centers).iter().map(names).collect();
        let mut bad_rows = Vec::new();
        self.list(TableKind::Machines).retain_mut(|machine| {
            let written = machine.json["center"].as_str().map(str::to_string);
            let is_like = |name: &Option<String>| {
                name.as_ref().map(|name| name.to_lowercase())
                    == written.as_ref().map(|name| name.to_lowercase())
            };
            let alike: Vec<_> =
                centers.iter().filter(|names| written.is_none() || names.iter().any(is_like)).collect();
            match (alike.as_slice(), &written) {
                _ if centers.iter().any(|names| names[0] == written) => {}
                ([only], _) => machine.json["center"] = json!(only[0]),
                (_, Some(_)) => {}
                ([], None) if will_add_center => machine.json["center"] = json!("C1"),
                (_, None) => {
                    bad_rows.push(machine.point_to(
                        Finding::new(
                            "missing",
                            say!("The machine has no center. Name one in a column, or fill in one for all."),
                        ),
                        "center",
                    ));
                    return false;
                }
            }
            true
        });
        bad_rows
    }

    /// "Harvest" in an order means the fleet's "harvest".
    pub fn link_operations(&mut self) {
        let listed =
            self.list(TableKind::Machines).iter().filter_map(|machine| machine.json["operations"].as_array());
        let known: BTreeSet<String> =
            listed.flatten().filter_map(Value::as_str).map(str::to_string).collect();
        let by_letters: BTreeMap<_, _> =
            known.iter().map(|operation| (compact(operation), operation)).collect();
        for field in self.list(TableKind::Fields).iter_mut().filter(|field| field.origin.is_some()) {
            let written = field.json["operation"].as_str().filter(|written| !known.contains(*written));
            if let Some(operation) = written.and_then(|written| by_letters.get(&compact(written))) {
                field.json["operation"] = json!(operation);
            }
        }
    }

    /// Checks the whole by the problem's own rules. A row that breaks one goes to `bad_rows`, and is left out.
    pub fn finish(mut self, bad_rows: &mut Vec<Finding>, report: &mut Report) -> Option<Problem> {
        loop {
            let mut json = Value::Object(self.settings.clone());
            for (kind, items) in
                self.lists.iter().filter(|list| *list.0 != TableKind::Stations || !list.1.is_empty())
            {
                json[kind.list()] = items.iter().map(|item| item.json.clone()).collect();
            }
            let errors = match read_partial(&json) {
                Ok(problem) => return Some(problem),
                Err(errors) => errors,
            };
            let mut broken = BTreeSet::new();
            for error in errors {
                let place = self.place_of(&error.path).filter(|_| error.code != "missing-work-rate");
                match place {
                    Some((kind, index, key)) => {
                        let item = &self.lists[&kind][index];
                        // An added order repeats the faults of the one that it follows.
                        if item.step.is_none() || !broken.contains(&(kind, index - 1)) {
                            bad_rows.push(item.point_to(Finding::new(error.code, error.text.clone()), key));
                        }
                        broken.insert((kind, index));
                    }
                    None => report.errors.push(error.into()),
                }
            }
            if !report.errors.is_empty() {
                return None;
            }
            let orders = broken.iter().filter(|place| place.0 == TableKind::Fields).map(|place| place.1);
            self.leave_out_orders(orders.collect(), bad_rows);
            for (&kind, items) in self.lists.iter_mut().filter(|list| *list.0 != TableKind::Fields) {
                let mut indices = 0..;
                items.retain(|_| indices.next().is_some_and(|index| !broken.contains(&(kind, index))));
            }
        }
    }

    /// The row's item and its key, from a path such as `fields[3].areaHa`.
    fn place_of<'p>(&self, path: &'p str) -> Option<(TableKind, usize, &'p str)> {
        let (list, rest) = path.split_once('[')?;
        let (index, key) = rest.split_once("].")?;
        let kind = TableKind::LISTS.into_iter().find(|kind| kind.list() == list)?;
        let index: usize = index.parse().ok()?;
        self.lists[&kind].get(index)?.origin.map(|_| (kind, index, key.split('[').next().unwrap_or(key)))
    }
}
