//! What an import found, for a person to check.

use super::layout::Layout;
use crate::{
    files::{Finding, Starter, TableKind, columns::roles::Role, finding::excerpt, table::Cell},
    model::Problem,
};
use serde::Serialize;

const SAMPLE_ROWS: usize = 4;
const SHOWN_COLUMNS: usize = 200;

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
    pub(super) fn new(layout: &Layout) -> Self {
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
            }
        };
        let key = |role: &Role| ColumnKey {
            key: role.key,
            names: role.names,
            units: role.measure().map(|measure| measure.unit_names()).unwrap_or_default(),
        };
        Self {
            name: layout.table.name.clone(),
            kind: layout.kind,
            is_layer: layout.table.is_layer,
            header_row: layout.header.map_or(0, |row| row.number),
            rows: layout.rows.len(),
            columns: layout.headers.iter().enumerate().take(SHOWN_COLUMNS).map(column).collect(),
            keys: layout.kind.roles().map(key).collect(),
        }
    }
}
