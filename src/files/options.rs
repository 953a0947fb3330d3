//! What the user can say about a file, where a guess was wrong or impossible.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A file as it was dropped or named.
#[derive(Clone, Debug)]
pub struct File {
    /// Its name, for messages and to match the parts of a shapefile.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

/// What a table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum TableKind {
    /// The problem's own keys, as an exported workbook has them.
    Settings,
    /// One center in each row.
    Centers,
    /// One kind of machine in each row.
    Machines,
    /// One field in each row.
    Fields,
    /// A road table of an exported workbook.
    Distances,
    /// Nothing to import.
    Skip,
    /// One place to refill at in each row.
    Stations,
}

/// How to read the files of one import. Whatever is absent is guessed.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
pub struct ImportOptions {
    /// Read this kind of table alone.
    pub only: Option<TableKind>,
    /// Read the sheet or layer of this name alone.
    pub sheet: Option<String>,
    /// A label such as `gb18030` or `windows-1250`, or the number of a code page.
    pub encoding: Option<String>,
    /// The character between the cells of a text file, or `tab`.
    pub separator: Option<String>,
    /// The date of day 1, as `2026-06-01`. Default: the earliest date in the file.
    pub first_day: Option<String>,
    /// Leave out the rows that have errors, each with a note.
    pub skip_bad_rows: bool,
    /// Add the rows to those of the base problem instead of replacing them.
    pub append: bool,
    /// Set the problem's `areaUnit` if its fields are listed in mu or acres.
    pub keep_area_unit: bool,
    /// Choices for every table that has none in `tables`.
    pub choices: TableChoices,
    /// Choices by the table's name in the preview.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, TableChoices>"))]
    pub tables: BTreeMap<String, TableChoices>,
    /// Add a center and a fleet if the result has none.
    pub starter: Option<Starter>,
}

/// A first center and fleet. Whatever is absent is chosen to suit the fields.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
pub struct Starter {
    /// Of the first center. Default: amid the fields. Groups of fields far from it may get their own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub location: Option<[f64; 2]>,
    /// Machines at each center. Default: enough for each one's work; an import then reports the most.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
    /// Default 30.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed_kmh: Option<f64>,
    /// Default 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub work_rate_ha_per_h: Option<f64>,
    /// Default: 05:00 to 22:00, or the whole day if the windows need it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<[f64; 2]>,
    /// Default: as the fields' windows say, or else what a small fleet needs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<u32>,
}

/// How to read one table. Columns are named by the keys that the preview lists, such as `area`.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default, deny_unknown_fields)]
pub struct TableChoices {
    /// What the table holds.
    pub kind: Option<TableKind>,
    /// The row of the headers; 0 if there are none.
    pub header_row: Option<u32>,
    /// For a key, its column's header or letter, or `none`.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string>"))]
    pub columns: BTreeMap<String, String>,
    /// For a key, the unit of its plain numbers.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string>"))]
    pub units: BTreeMap<String, String>,
    /// For a key, the value of rows that have none, written as in a cell.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string>"))]
    pub fill: BTreeMap<String, String>,
    /// The decimal mark.
    pub decimal: Option<DecimalMark>,
    /// How to read 01/02/2026.
    pub date_order: Option<DateOrder>,
    /// `wgs84`, `gcj02`, `bd09`, `planar`, an EPSG code, or a PROJ or WKT definition.
    pub crs: Option<String>,
    /// Exchange the two coordinates of every point.
    pub swap: bool,
    /// For a cell such as `C4`, the text to read in its place.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string>"))]
    pub cells: BTreeMap<String, String>,
    /// For a column's header or letter, the values of the rows to read. Other rows are left out.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string[]>"))]
    pub keep: BTreeMap<String, Vec<String>>,
    /// Fields smaller than this are left out: `0.5`, in hectares, or `3 mu`.
    pub min_area: Option<String>,
}

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// Which number of a date is the day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum DateOrder {
    /// Day, month, year.
    Dmy,
    /// Month, day, year.
    Mdy,
}
