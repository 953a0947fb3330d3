//! The id of each row: its own, or one that the import gives it.

use super::{draft::Draft, rows::Item};
use crate::files::{Finding, TableKind, value::compact};
use crate::model::Field;
use crate::say;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

impl Draft<'_> {
    /// Gives each row an id of its own, and returns the errors of those whose id is taken.
    pub fn identify(&mut self, kind: TableKind, notes: &mut Vec<Finding>) -> Vec<Finding> {
        let mut items = std::mem::take(self.list(kind));
        let text = |value: &Value| value.as_str().map(str::to_string);
        let mut written: BTreeSet<_> = items.iter().filter_map(|item| text(&item.json["id"])).collect();
        let (mut seen, mut bad_rows, mut told) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
        tell_operations_apart(&mut items, &mut written, notes);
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
                    item.is_numbered = true;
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
}

/// A row that repeats an id and a place with another operation is a further order there, and gets an id such as `F1-rake`.
fn tell_operations_apart(items: &mut [Item], written: &mut BTreeSet<String>, notes: &mut Vec<Finding>) {
    let (mut parcels, mut orders, mut is_told) = (BTreeSet::new(), BTreeSet::new(), false);
    for item in items {
        let has_ids = item.origin.is_none_or(|(layout, _)| layout.column("id").is_some());
        let id = item.json[if has_ids { "id" } else { "name" }].as_str();
        let Some((id, operation)) = id.zip(item.json["operation"].as_str()) else { continue };
        let parcel = Field { id: id.to_string(), ..Field::default() };
        let place = item.json["location"].to_string();
        let order = |id: String| (id, place.clone(), compact(operation));
        // An earlier import may have renamed the same row.
        let is_renamed = orders.contains(&order(parcel.following_id(Some(operation), |_| false)));
        let is_new = !is_renamed && orders.insert(order(parcel.id.clone()));
        if !parcels.insert((parcel.id.clone(), place)) && is_new && item.origin.is_some() {
            let own = parcel.following_id(Some(operation), |id| written.contains(id));
            if !std::mem::replace(&mut is_told, true) {
                let text =
                    say!("Further operations on a field got ids of their own, such as {id}.", id = own);
                notes.push(item.point_to(Finding::new("id", text), "id"));
            }
            item.json["id"] = json!(own);
            written.insert(own);
        }
    }
}
