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
        let lists = TableKind::LISTS.map(|kind| match settings.remove(&kind.list()) {
            Some(Value::Array(items)) => {
                (kind, items.into_iter().map(|json| Item { json, origin: None }).collect())
            }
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
        if self.list(TableKind::Centers).is_empty() && self.list(TableKind::Fields).is_empty() {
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

    /// Gives each row an id of its own, and returns the errors of those whose id is taken.
    pub fn identify(&mut self, kind: TableKind, notes: &mut Vec<Finding>) -> Vec<Finding> {
        let items = std::mem::take(self.list(kind));
        let text = |value: &Value| value.as_str().map(str::to_string);
        let mut written: BTreeSet<_> = items.iter().filter_map(|item| text(&item.json["id"])).collect();
        let (mut seen, mut bad_rows, mut told) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
        let mut counters = BTreeMap::new();
        let mut fresh = |stem: String, first: u32| loop {
            let id = format!(
                "{stem}{}",
                counters.entry(stem.clone()).and_modify(|next| *next += 1).or_insert(first)
            );
            if written.insert(id.clone()) {
                return id;
            }
        };
        for mut item in items {
            let has_column = item.origin.is_some_and(|(layout, _)| layout.column("id").is_some());
            let name = text(&item.json["name"]).filter(|name| !has_column && !seen.contains_key(name));
            let id = match (text(&item.json["id"]).or(name), item.origin) {
                (Some(id), _) if !seen.contains_key(&id) => id,
                // The rows of a register are what they are, and nobody could correct them.
                (Some(id), Some((layout, _))) if layout.table.is_layer => {
                    let own = fresh(format!("{id}-"), 2);
                    notes.push(item.point_to(
                        Finding::new(
                            "id",
                            say!(
                                "The id {id} is used more than once, so this one became {own}.",
                                id = id,
                                own = own
                            ),
                        ),
                        "id",
                    ));
                    own
                }
                (Some(id), _) => {
                    let error = match seen[&id] {
                        Some(row) => Finding::new(
                            "duplicate-id",
                            say!(
                                "The id {id} is a duplicate of row {row}. Give each row its own id, or read no id column.",
                                id = id,
                                row = row
                            ),
                        ),
                        None => Finding::new(
                            "duplicate-id",
                            say!(
                                "The id {id} is already in the problem. Give the row another id, or read no id column.",
                                id = id
                            ),
                        ),
                    };
                    bad_rows.push(item.point_to(error, "id"));
                    continue;
                }
                (None, origin) => {
                    let id = fresh(kind.names()[0][..1].to_string(), 1);
                    if has_column {
                        notes.push(item.point_to(
                            Finding::new("id", say!("The row has no id, and was given {id}.", id = id)),
                            "id",
                        ));
                    } else if let Some((layout, _)) =
                        origin.filter(|(layout, _)| told.insert(&layout.table.name))
                    {
                        notes.push(
                            Finding::new(
                                "id",
                                say!(
                                    "No column tells the rows apart, so they were numbered from {id}.",
                                    id = id
                                ),
                            )
                            .in_table(&layout.table.name),
                        );
                    }
                    id
                }
            };
            seen.insert(id.clone(), item.origin.map(|origin| origin.1));
            item.json["id"] = json!(id);
            self.list(kind).push(item);
        }
        bad_rows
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
            for (kind, items) in &self.lists {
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
                        bad_rows.push(
                            self.lists[&kind][index]
                                .point_to(Finding::new(error.code, error.text.clone()), key),
                        );
                        broken.insert((kind, index));
                    }
                    None => report.errors.push(error.into()),
                }
            }
            if !report.errors.is_empty() {
                return None;
            }
            for (&kind, items) in &mut self.lists {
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
