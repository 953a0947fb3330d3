//! What an import has to say, with the row and the column it is about.

use crate::model::{InputError, Message};
use crate::say;
use serde::Serialize;
use std::fmt;

/// An error or a note about a place in a file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Finding {
    /// The place in English, such as `orders.csv, row 4, column "Area"`.
    pub path: String,
    /// The file, sheet or layer.
    pub table: String,
    /// The row as a spreadsheet numbers it, or the feature counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<u32>,
    /// The column's header.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
    /// A stable name for the kind of finding, such as `swapped-coordinates`.
    pub code: &'static str,
    /// The cause and the remedy.
    #[serde(flatten)]
    pub text: Box<Message>,
}

impl Finding {
    pub(super) fn new(code: &'static str, text: Message) -> Self {
        Self {
            path: String::new(),
            table: String::new(),
            row: None,
            column: None,
            code,
            text: Box::new(text),
        }
    }

    /// Names the table, unless code nearer to the cause already has.
    pub(super) fn in_table(mut self, table: &str) -> Self {
        if self.table.is_empty() {
            self.table = table.to_string();
        }
        self.placed()
    }

    pub(super) fn in_row(self, row: u32) -> Self {
        Self { row: Some(row), ..self }.placed()
    }

    pub(super) fn in_column(self, header: &str) -> Self {
        Self { column: Some(excerpt(header)), ..self }.placed()
    }

    fn placed(self) -> Self {
        let table = Some(self.table.clone()).filter(|table| !table.is_empty());
        let row = self.row.map(|row| format!("row {row}"));
        let column = self.column.as_ref().map(|column| format!("column \"{column}\""));
        Self { path: [table, row, column].into_iter().flatten().collect::<Vec<_>>().join(", "), ..self }
    }
}

impl From<InputError> for Finding {
    fn from(error: InputError) -> Self {
        Self::new(error.code, error.text).in_table(&error.path)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        InputError::new(&self.path, self.code, (*self.text).clone()).fmt(out)
    }
}

impl std::error::Error for Finding {}

/// The findings of one import.
#[derive(Default)]
pub(super) struct Report {
    /// Each one stops the import.
    pub errors: Vec<Finding>,
    /// What was assumed or left out.
    pub notes: Vec<Finding>,
}

impl Report {
    /// Takes over what was found in one table.
    pub fn add(&mut self, other: Self, table: &str) {
        self.errors.extend(other.errors.into_iter().map(|error| error.in_table(table)));
        self.notes.extend(other.notes.into_iter().map(|note| note.in_table(table)));
    }
}

/// A user's text, short enough to quote.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown = text.chars().take(LONGEST).map(|letter| if letter.is_control() { ' ' } else { letter });
    shown.chain(text.chars().nth(LONGEST).map(|_| '…')).collect()
}

/// A library's complaint about a file that it cannot read.
pub(super) fn damaged(cause: impl fmt::Display) -> Finding {
    Finding::new(
        "damaged",
        say!(
            "The file is damaged or incomplete ({cause}). Save or download it again.",
            cause = cause.to_string().chars().take(160).collect::<String>()
        ),
    )
}
