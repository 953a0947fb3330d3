//! Which order a row means by its "After", whatever ids the import gave, and what follows a row that is left out.

use super::{draft::Draft, layout::Layout, rows::Item};
use crate::files::{Finding, TableKind::Fields, finding::excerpt, value::compact};
use crate::say;
use serde_json::json;
use std::collections::{BTreeMap, BTreeSet};

/// A table's name, and a row's number in it.
type RowKey<'a> = (&'a str, u32);

/// The ways to name an order other than by its row's id, the surest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Name {
    Id(String),
    /// On the same field.
    Operation(String, String),
    IdAndOperation(String),
    IdInAnyCase(String),
    Title(String),
}

/// The orders, by what a cell may call them.
struct Orders<'a> {
    items: &'a [Item<'a>],
    /// All rows by the id that the file gives them, left out or not.
    rows: BTreeMap<String, Vec<RowKey<'a>>>,
    of_row: BTreeMap<RowKey<'a>, usize>,
    named: BTreeMap<Name, Vec<usize>>,
}

impl<'a> Orders<'a> {
    fn new(items: &'a [Item<'a>], layouts: &'a [Layout<'a>]) -> Self {
        let mut orders =
            Self { items, rows: BTreeMap::new(), of_row: BTreeMap::new(), named: BTreeMap::new() };
        for (index, item) in items.iter().enumerate() {
            orders.of_row.extend(item.row().filter(|_| item.step.is_none()).map(|row| (row, index)));
            // Whoever wrote the file did not know the numbers that its rows would get.
            let id = Some(item.id()).filter(|_| !item.is_numbered);
            let operation = item.json["operation"].as_str().map(compact);
            let names = [
                id.map(|id| Name::Id(id.into())),
                operation
                    .clone()
                    .map(|operation| Name::Operation(item.json["location"].to_string(), operation)),
                id.zip(operation).map(|(id, operation)| Name::IdAndOperation(compact(id) + &operation)),
                id.map(|id| Name::IdInAnyCase(id.to_lowercase())),
                item.json["name"]
                    .as_str()
                    .filter(|_| item.step.is_none())
                    .map(|name| Name::Title(name.to_lowercase())),
            ];
            names.into_iter().flatten().for_each(|name| orders.named.entry(name).or_default().push(index));
        }
        for layout in layouts.iter().filter(|layout| layout.kind == Fields) {
            let Some(column) = layout.written_ids() else { continue };
            for row in layout.listed() {
                let (key, text) = ((layout.table.name.as_str(), row.number), row.cell(column).text());
                // Our own workbook keeps the spaces around an id apart from its cell.
                let exact = orders.of_row.get(&key).map(|&at| items[at].id()).filter(|id| id.trim() == text);
                orders.rows.entry(exact.map_or(text, str::to_string)).or_default().push(key);
            }
        }
        orders
    }

    /// The order that the item at `index` means.
    fn find(&self, index: usize, written: &str) -> Result<usize, Finding> {
        let item = &self.items[index];
        let rows = self.rows.get(written).map_or(&[][..], Vec::as_slice);
        let by_id = self.named.get(&Name::Id(written.into())).map(|found| found[0]);
        let was_there = by_id.filter(|&at| self.items[at].origin.is_none());
        let of_row = |row| self.of_row.get(row).copied().or(was_there).ok_or_else(|| left_out(written));
        // Rows that share an id are the operations on one field, each after the one above it.
        match (rows, rows.iter().position(|&row| Some(row) == item.row())) {
            ([], _) => {}
            (_, Some(own @ 1..)) => return of_row(&rows[own - 1]),
            (_, Some(0)) if was_there.is_some() => return Ok(was_there.unwrap_or(index)),
            ([only], _) | ([_, only], Some(0)) => return of_row(only),
            _ => return Err(ambiguous(written)),
        }
        let names = [
            Name::Id(written.into()),
            Name::Operation(item.json["location"].to_string(), compact(written)),
            Name::IdAndOperation(compact(written)),
            Name::IdInAnyCase(written.to_lowercase()),
            Name::Title(written.to_lowercase()),
        ];
        for found in names.iter().filter_map(|name| self.named.get(name)) {
            let mut others = found.iter().filter(|&&at| at != index);
            match (others.next(), others.next()) {
                (Some(&only), None) => return Ok(only),
                (Some(_), Some(_)) => return Err(ambiguous(written)),
                _ => {}
            }
        }
        let text = say!(
            "There is no order “{id}” to come after. Name one order by its id, or clear the cell.",
            id = excerpt(written)
        );
        Err(Finding::new("unknown-field", text))
    }
}

fn left_out(id: &str) -> Finding {
    let text = say!(
        "It comes after {id}, whose row has an error or is left out. Bring that row in, or clear this cell.",
        id = excerpt(id)
    );
    Finding::new("after-left-out", text)
}

fn ambiguous(id: &str) -> Finding {
    let text = say!(
        "“{id}” could be several orders. Name one by its id and its operation, as in F1-mow.",
        id = excerpt(id)
    );
    Finding::new("ambiguous-order", text)
}

impl Draft<'_> {
    /// Puts the earlier order's id in place of what each row calls it. A row that names none is left out.
    pub fn link_orders(&mut self, layouts: &[Layout], bad_rows: &mut Vec<Finding>, notes: &mut Vec<Finding>) {
        let items = self.items(Fields);
        let asks = |item: &Item| item.origin.is_some() && item.step.is_none() && item.earlier().is_some();
        if !items.iter().any(asks) {
            return;
        }
        let orders = Orders::new(items, layouts);
        let (mut links, mut broken) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate().filter(|found| asks(found.1)) {
            match orders.find(index, item.earlier().unwrap_or_default()) {
                Ok(earlier) => links.push((index, items[earlier].id().to_string())),
                Err(error) => {
                    bad_rows.push(item.point_to(error, "after.field"));
                    broken.push(index);
                }
            }
        }
        let is_surprising = |(index, id): &&(usize, String)| {
            let written = items[*index].earlier().unwrap_or_default();
            written != id && orders.named.contains_key(&Name::Id(written.into()))
        };
        notes.extend(links.iter().find(is_surprising).map(|(index, id)| {
            let text = say!(
                "Several orders had the id {written}. Here it was taken to mean {id}, and likewise further down.",
                written = items[*index].earlier().unwrap_or_default(),
                id = id
            );
            items[*index].point_to(Finding::new("after-renamed", text), "after.field")
        }));
        for (index, id) in links {
            self.list(Fields)[index].json["after"]["field"] = json!(id);
        }
        self.leave_out_orders(broken, bad_rows);
    }

    /// With all orders of their rows, and with an error for each row that comes after one of them.
    pub fn leave_out_orders(&mut self, mut broken: Vec<usize>, bad_rows: &mut Vec<Finding>) {
        let items = self.items(Fields);
        let mut followers: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (index, item) in items.iter().enumerate().filter(|found| found.1.origin.is_some()) {
            followers.entry(item.earlier()).or_default().push(index);
        }
        // A row's own order comes first, and those that it adds follow that one.
        let first_of_row = |index: usize| (0..=index).rfind(|&at| items[at].step.is_none()).unwrap_or(index);
        broken.iter_mut().for_each(|index| *index = first_of_row(*index));
        let mut gone: BTreeSet<_> = broken.iter().copied().collect();
        while let Some(index) = broken.pop() {
            let id = items[index].id();
            for &next in followers.get(&Some(id)).into_iter().flatten().filter(|&&next| gone.insert(next)) {
                let item = &items[next];
                bad_rows.extend(item.step.is_none().then(|| item.point_to(left_out(id), "after.field")));
                broken.push(next);
            }
        }
        let mut indices = 0..;
        self.list(Fields).retain(|_| indices.next().is_some_and(|index| !gone.contains(&index)));
    }
}
