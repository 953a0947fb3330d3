//! The one shape that every reader gives a file: rows of cells.

use super::{
    finding::Finding,
    place::Shape,
    value::{Day, Numeral, plain},
};
use crate::model::{Minutes, clock, limits};
use crate::say;

/// More rows than this cannot be a title, a header and the most fields allowed, so readers stop here.
pub const MAX_ROWS: usize = limits::MAX_FIELDS + 100;

/// Keeps a sparse or very wide sheet from filling the memory.
pub const MAX_CELLS: usize = 8_000_000;

/// A sheet, a text file or a map layer.
#[derive(Default)]
pub struct Table {
    /// The file's name, then the sheet's if there are several.
    pub name: String,
    /// The sheet's or layer's own name, which may tell what it holds.
    pub title: String,
    /// Rows with something in them.
    pub rows: Vec<Row>,
    /// A map layer: its first row is its header, and its first column holds the shapes.
    pub is_layer: bool,
    /// Split from text, where an extra separator shifts the cells.
    pub is_text: bool,
    /// A sheet that its author hid.
    pub is_hidden: bool,
    /// The coordinate system that the file declares.
    pub crs: Option<String>,
    /// Why the table cannot be used. An error only if it is needed.
    pub fault: Option<Finding>,
    /// What its reader assumed.
    pub notes: Vec<Finding>,
    cell_count: usize,
}

/// One row of a table.
pub struct Row {
    /// As the user's program shows it.
    pub number: u32,
    /// Up to the last cell that holds something.
    pub cells: Vec<Cell>,
}

/// One value, typed as far as its file says.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    Text(String),
    Number(f64),
    /// A spreadsheet's time of day or duration.
    Clock(Minutes),
    /// A spreadsheet's date, with its time if it has one.
    Date(Day, Option<Minutes>),
    Shape(Box<Shape>),
}

impl Table {
    pub fn new(name: &str, title: &str) -> Self {
        Self { name: name.to_string(), title: title.to_string(), ..Self::default() }
    }

    /// A map layer with these attributes.
    pub fn layer(name: &str, attributes: impl IntoIterator<Item = String>) -> Self {
        let header = ["geometry".to_string()].into_iter().chain(attributes).map(Cell::Text).collect();
        Self { is_layer: true, rows: vec![Row { number: 0, cells: header }], ..Self::new(name, name) }
    }

    /// Adds a row. Returns false once the table is past the limits, and reading on is pointless.
    pub fn push(&mut self, number: u32, mut cells: Vec<Cell>) -> bool {
        while cells.pop_if(|cell| *cell == Cell::Empty).is_some() {}
        self.cell_count += cells.len();
        if self.rows.len() >= MAX_ROWS {
            self.fault = Some(too_many_rows());
        } else if self.cell_count > MAX_CELLS {
            self.fault = Some(too_many_cells());
        } else if self.is_layer || !cells.is_empty() {
            self.rows.push(Row { number, cells });
        }
        self.fault.is_none()
    }
}

pub fn too_many_rows() -> Finding {
    Finding::new("limit", say!("There are more rows than the limit of 20,000 fields. Split the file."))
}

pub fn too_many_cells() -> Finding {
    Finding::new(
        "limit",
        say!(
            "There are more cells than the limit of {limit}. Delete the columns that are not needed.",
            limit = MAX_CELLS
        ),
    )
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| **cell != Cell::Empty)
    }
}

impl Cell {
    /// Text without the spaces and invisible marks that copying leaves around it.
    pub fn from_text(text: &str) -> Self {
        match text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}' | '\u{feff}')) {
            "" => Self::Empty,
            text => Self::Text(text.to_string()),
        }
    }

    /// Whether it is a figure of any kind, and so no header.
    pub fn is_number(&self) -> bool {
        match self {
            Self::Text(text) => Numeral::parse(&plain(text)).is_some(),
            other => *other != Self::Empty,
        }
    }

    /// The cell as its author sees it.
    pub fn text(&self) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Clock(minutes) => clock::show(*minutes),
            Self::Date(day, None) => day.to_string(),
            Self::Date(day, Some(minutes)) => format!("{day} {}", clock::show(*minutes)),
            Self::Shape(shape) => shape.summary(),
        }
    }
}

/// A column as spreadsheets name it: A, B, … AA.
pub fn letter(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", letter(column / 26 - 1)) }
}
