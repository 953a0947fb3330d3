//! The road tables that this worker holds, so that they need not come with every call. A table is 0 for
//! `distancesKm` and 1 for `durationsMin`.

use crate::model::{InputErrors, Problem, SharedTables};
use std::{cell::RefCell, sync::Arc};
use wasm_bindgen::prelude::*;

#[derive(Default)]
struct Held {
    tables: SharedTables,
    is_in_use: bool,
}

thread_local! {
    static HELD: RefCell<Held> = RefCell::default();
}

/// Reads a problem, and gives it the held tables if they are in use. The caller has checked their numbers and size.
pub(super) fn read_problem(text: &str) -> Result<Problem, InputErrors> {
    let mut problem = Problem::from_json(text)?;
    let cells = problem.place_count().pow(2);
    HELD.with_borrow(|held| {
        if held.is_in_use {
            assert!(held.tables.0.iter().flatten().all(|table| table.len() == cells));
            problem.shared_tables = held.tables.clone();
        }
    });
    Ok(problem)
}

/// Holds a table, given row after row, or drops it.
#[wasm_bindgen(js_name = holdTable)]
pub fn hold_table(table: usize, cells: Option<Vec<f64>>) {
    HELD.with_borrow_mut(|held| held.tables.0[table] = cells.map(Arc::new));
}

/// Replaces one place's row and column, given one after the other.
#[wasm_bindgen(js_name = changeTable)]
pub fn change_table(table: usize, place: usize, row_and_column: Vec<f64>) {
    HELD.with_borrow_mut(|held| {
        let Some(cells) = held.tables.0[table].as_mut().map(Arc::make_mut) else { return };
        let size = row_and_column.len() / 2;
        for other in 0..size {
            cells[place * size + other] = row_and_column[other];
            cells[other * size + place] = row_and_column[size + other];
        }
    });
}

/// Whether the problems of the next calls get the held tables.
#[wasm_bindgen(js_name = attachTables)]
pub fn attach_tables(is_in_use: bool) {
    HELD.with_borrow_mut(|held| held.is_in_use = is_in_use);
}
