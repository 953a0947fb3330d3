//! The orders that a row's "Then" columns add, and the lags of a row.

use super::{cells::Sources, draft::Draft, rows::Item};
use crate::files::{
    Finding, TableKind,
    columns::roles::{AFTER_ROLES, THEN_ROLES},
    finding::excerpt,
    table::{Cell, Row},
    value::{Measure, compact, list, split_unit, yes_or_no},
};
use crate::model::{Field, Table, json};
use crate::say;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Takes out the lags that have no order or operation beside them, as in a column that was filled down.
pub fn check_links(
    item: &mut Value,
    sources: &Sources,
    row: &Row,
    notes: &mut Vec<Finding>,
) -> Result<(), Finding> {
    if item["after"]["field"].is_null() {
        item.as_object_mut().and_then(|keys| keys.remove("after"));
        let mut lags = AFTER_ROLES[1..].iter().filter_map(|role| sources.get(role.key));
        let is_told = notes.iter().any(|note| note.code == "lag-unread");
        if let Some(lag) = lags.find(|lag| !is_told && *lag.cell(row) != Cell::Empty) {
            let text = say!(
                "A lag counts only beside an order to come after. This one and others like it were not read."
            );
            notes.push(lag.point_to(Finding::new("lag-unread", text).in_row(row.number)));
        }
    }
    if item["then"].is_null() {
        return Ok(());
    }
    for source in THEN_ROLES.iter().filter_map(|roles| sources.get(roles[0].key)) {
        let text = source.cell(row).text();
        let lag = text.find(char::is_numeric).map(|at| compact(split_unit(&text[at..]).1));
        let has_lag = lag.is_some_and(|unit| Measure::Time.written(&unit).is_some_and(|_| unit != "m"));
        if has_lag || list(&text).len() > 1 || text.contains(['>', '→']) {
            let text = say!(
                "“{text}” is more than one operation’s name. Give each operation and each lag its own column: Then, Then after, Then 2, and so on.",
                text = excerpt(&text)
            );
            return Err(source.point_to(Finding::new("operations", text)));
        }
    }
    Ok(())
}

impl Draft<'_> {
    /// Puts each after the order that it follows. Returns whether there were any.
    pub fn add_following(&mut self, notes: &mut Vec<Finding>) -> bool {
        let items = std::mem::take(self.list(TableKind::Fields));
        let mut taken: BTreeSet<_> = items.iter().map(|item| item.id().to_string()).collect();
        let mut all = Vec::new();
        for mut item in items {
            let steps = item.json.as_object_mut().and_then(|keys| keys.remove("then"));
            let (origin, earlier) =
                (item.origin, steps.map(|steps| (steps, json::read::<Field>(&item.json, "").0)));
            all.push(item);
            let Some((steps, mut earlier)) = earlier else { continue };
            for step in 1..=THEN_ROLES.len() {
                let link = &steps[step.to_string()];
                let operation = link["operation"].as_str().filter(|text| yes_or_no(text) != Some(false));
                let Some(operation) = operation else { continue };
                let id = earlier.following_id(Some(operation), |id| taken.contains(id));
                taken.insert(id.clone());
                let lags = ["minLagMin", "maxLagMin"].map(|key| link[key].as_f64());
                earlier = earlier.followed_by(id, Some(operation.to_string()), lags);
                all.push(Item { origin, step: Some(step), ..Item::new(json!(earlier)) });
            }
        }
        *self.list(TableKind::Fields) = all;
        let added = || self.items(TableKind::Fields).iter().filter(|item| item.step.is_some());
        let Some(first) = added().next() else { return false };
        let text = say!(
            "Following orders were added: {count}, such as {id}.",
            count = added().count(),
            id = first.id()
        );
        notes.push(first.point_to(Finding::new("orders-added", text), "operation"));
        true
    }

    /// An added order has the road distances of the one that it follows.
    pub fn widen_tables(&mut self) {
        let kinds = [TableKind::Centers, TableKind::Fields, TableKind::Stations];
        let mut count = 0;
        let place = |item: &Item| {
            count += usize::from(item.step.is_none());
            count - 1
        };
        let places: Vec<_> = kinds.iter().flat_map(|&kind| self.items(kind)).map(place).collect();
        let fits = |list: &Value| list.as_array().is_some_and(|list| list.len() == count);
        for table in Table::BOTH {
            let rows = self.settings.get_mut(table.key()).filter(|rows| fits(rows));
            let Some(rows) = rows.filter(|rows| (0..count).all(|row| fits(&rows[row]))) else { continue };
            let row = |&from: &usize| places.iter().map(|&to| rows[from][to].clone()).collect::<Value>();
            *rows = places.iter().map(row).collect();
        }
    }
}
