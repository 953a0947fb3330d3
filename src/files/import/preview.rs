//! What an import found, for a person to check.

use super::layout::Layout;
use crate::{
    files::{
        Finding, ImportOptions, Starter, TableKind,
        columns::roles::Role,
        finding::excerpt,
        table::{Cell, Row, cell_named, letter},
    },
    model::Problem,
};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

const SAMPLE_ROWS: usize = 4;
const SHOWN_COLUMNS: usize = 200;
const MOST_FAULTY_ROWS: usize = 20;
/// A register has a few hundred crops.
const MOST_VALUES: usize = 300;
/// A longer text is a boundary or the like, which nobody types.
const LONGEST_CELL: usize = 2000;

/// The outcome of an import.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Imported {
    /// The base problem with what the files hold. Absent if there are errors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<Problem>,
    /// The kinds of table that the files gave.
    pub kinds: Vec<TableKind>,
    /// How each table was read.
    pub tables: Vec<TablePreview>,
    /// The center and fleet that were added.
    pub starter: Starter,
    /// Why there is no problem.
    pub errors: Vec<Finding>,
    /// Whether every error lies in one row, which `skipBadRows` would leave out.
    pub can_skip: bool,
    /// What was assumed, and every row that was left out.
    pub notes: Vec<Finding>,
}

/// One sheet, text file or layer.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TablePreview {
    /// Its key in the options' `tables`.
    pub name: String,
    /// What it was read as.
    pub kind: TableKind,
    /// Whether it is a map layer, which has no header row to choose.
    pub is_layer: bool,
    /// 0 if there is none.
    pub header_row: u32,
    /// The number of rows below the header.
    pub rows: usize,
    /// Its columns, from the left.
    pub columns: Vec<ColumnPreview>,
    /// What a column of this kind of table can be.
    pub keys: Vec<ColumnKey>,
    /// Its first rows, the first of those with a finding, and those that were corrected.
    pub shown: Vec<RowPreview>,
}

/// One row.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct RowPreview {
    /// As findings and the `cells` of `TableChoices` number it.
    pub number: u32,
    /// For each column, its text, and whether that is all of it, so that it can be corrected.
    pub cells: Vec<(String, bool)>,
}

/// One column.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct ColumnPreview {
    /// Its letter if it has none.
    pub header: String,
    /// What it was read as.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub key: Option<&'static str>,
    /// The unit of its plain numbers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<&'static str>,
    /// Its first cells.
    pub samples: Vec<String>,
    /// Whether any of its cells is empty.
    pub gaps: bool,
    /// As the `cells` of `TableChoices` name it.
    pub letter: String,
    /// Its different texts, each with the number of rows that have it. None if there are too many to choose from.
    pub values: Vec<(String, usize)>,
}

/// One meaning that a column can have.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct ColumnKey {
    /// As `TableChoices` names it.
    pub key: &'static str,
    /// In English and in Chinese.
    #[cfg_attr(feature = "wasm", tsify(type = "[string, string]"))]
    pub names: [&'static str; 2],
    /// The units to choose from.
    pub units: Vec<&'static str>,
}

impl TablePreview {
    pub(super) fn new<'f>(
        layout: &Layout,
        options: &ImportOptions,
        findings: impl Iterator<Item = &'f Finding>,
    ) -> Self {
        let own = findings.filter(|finding| finding.table == layout.table.name && finding.column.is_some());
        let faulty = own.filter_map(|finding| finding.row).take(MOST_FAULTY_ROWS);
        let mended =
            options.choices_for(layout.table).cells.keys().filter_map(|name| Some(cell_named(name)?.0));
        let first = layout.rows.iter().take(SAMPLE_ROWS).map(|row| row.number);
        let numbers: BTreeSet<_> = first.chain(faulty).chain(mended).collect();
        let width = layout.headers.len().min(SHOWN_COLUMNS);
        let shown = layout.listed().filter(|row| numbers.contains(&row.number));
        let column = |(index, header): (usize, &String)| {
            let read = layout.columns.iter().rfind(|column| column.index == index);
            ColumnPreview {
                header: excerpt(header),
                key: read.map(|column| column.role.key),
                unit: read.and_then(|column| column.unit).map(|unit| unit.name),
                samples: layout
                    .rows
                    .iter()
                    .take(SAMPLE_ROWS)
                    .map(|row| excerpt(&row.cell(index).text()))
                    .collect(),
                gaps: layout.rows.iter().any(|row| *row.cell(index) == Cell::Empty),
                letter: letter(index),
                values: values(layout, index).unwrap_or_default(),
            }
        };
        let key = |role: &Role| ColumnKey {
            key: role.key,
            names: role.names,
            units: role.measure().map(|measure| measure.unit_names()).unwrap_or_default(),
        };
        let steps = layout.columns.iter().filter_map(|column| column.role.step()).max().unwrap_or(0);
        let is_offered = |role: &&Role| role.step().is_none_or(|step| step <= steps + 1);
        Self {
            name: layout.table.name.clone(),
            kind: layout.kind,
            is_layer: layout.table.is_layer,
            header_row: layout.header.map_or(0, |row| row.number),
            rows: layout.listed().len(),
            columns: layout.headers.iter().enumerate().take(SHOWN_COLUMNS).map(column).collect(),
            keys: layout.kind.roles().filter(is_offered).map(key).collect(),
            shown: shown.map(|row| RowPreview::new(row, width)).collect(),
        }
    }
}

impl RowPreview {
    fn new(row: &Row, width: usize) -> Self {
        let cell = |column| {
            let (cell, text) = (row.cell(column), row.cell(column).text());
            let is_whole = !matches!(cell, Cell::Shape(_)) && text.len() <= LONGEST_CELL;
            (if is_whole { text } else { excerpt(&text) }, is_whole)
        };
        Self { number: row.number, cells: (0..width).map(cell).collect() }
    }
}

/// Of all rows, chosen or not, the most frequent first.
fn values(layout: &Layout, column: usize) -> Option<Vec<(String, usize)>> {
    let mut counts = BTreeMap::new();
    for cell in layout.listed().map(|row| row.cell(column)) {
        let text = cell.text();
        if matches!(cell, Cell::Shape(_)) || text.len() > LONGEST_CELL || counts.len() > MOST_VALUES {
            return None;
        }
        *counts.entry(text).or_insert(0) += 1;
    }
    let mut values = Vec::from_iter(counts);
    values.sort_by_key(|value| std::cmp::Reverse(value.1));
    Some(values)
}
