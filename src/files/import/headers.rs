//! Which rows of a table are its header, and what they call each column.

use crate::files::{
    TableKind,
    columns::header::{self, known_headers},
    table::{Cell, Row, Table},
    value::{Measure, compact},
};

/// Titles and remarks may fill this many rows above the header.
const SEARCHED_ROWS: usize = 30;

/// A header of one or two rows, perhaps with a row of units below it.
pub struct Header {
    /// Its rows among those of the table.
    pub rows: std::ops::Range<usize>,
    /// The row that `headerRow` names.
    pub at: usize,
    /// For each column, as far as there are any. Empty where it has none.
    pub titles: Vec<String>,
}

impl Header {
    /// The one with the most known titles; failing that, the first full row, unless it is data.
    pub fn find(table: &Table, kind: TableKind) -> Option<Self> {
        let top = &table.rows[..table.rows.len().min(SEARCHED_ROWS)];
        let sureness = |at| {
            let (titles, is_double) = titles(table, at, kind);
            (known_headers(titles.iter(), &[kind]), is_double)
        };
        let (best, (count, _)) =
            (0..top.len()).map(sureness).enumerate().rev().max_by_key(|found| found.1)?;
        let widest = top.iter().map(|row| row.filled().count()).max()?;
        let full = top.iter().position(|row| row.filled().count() * 2 > widest);
        let at = if count >= 2 { best } else { full.filter(|&at| is_words(&top[at]))? };
        Some(Self::at(table, at, kind))
    }

    pub fn at(table: &Table, at: usize, kind: TableKind) -> Self {
        let (mut titles, is_double) = titles(table, at, kind);
        let units = table.rows.get(at + 1).filter(|row| is_typed(table, kind) && is_row_of_units(row));
        for (title, unit) in titles.iter_mut().zip(units.map_or(Vec::new(), texts)) {
            if !title.is_empty() && !unit.is_empty() && unit != *title {
                *title = with_unit(title, &unit);
            }
        }
        Self { rows: at - usize::from(is_double)..at + 1 + usize::from(units.is_some()), at, titles }
    }
}

/// A layer's header and that of our own settings are one plain row, whatever words the next has.
fn is_typed(table: &Table, kind: TableKind) -> bool {
    !table.is_layer && kind != TableKind::Settings
}

fn texts(row: &Row) -> Vec<String> {
    row.cells.iter().map(Cell::text).collect()
}

fn is_words(row: &Row) -> bool {
    !row.filled().any(Cell::is_number)
}

fn is_unit(text: &str) -> bool {
    let measures = [Measure::Area, Measure::Duration, Measure::Speed, Measure::Distance, Measure::WorkRate];
    measures.iter().any(|measure| measure.written(&compact(text)).is_some())
}

fn with_unit(title: &str, unit: &str) -> String {
    format!("{title} ({})", unit.trim_matches(['(', ')', '[', ']']))
}

fn is_row_of_units(row: &Row) -> bool {
    // A dash where there is no unit, a degree sign, or a hemisphere.
    let is_sign = |cell: &Cell| matches!(compact(&cell.text()).as_str(), "" | "n" | "s" | "e" | "w");
    (row.filled().all(is_sign) || row.filled().any(|cell| is_unit(&cell.text())))
        && !row.filled().any(|cell| cell.is_number() || cell.text().len() > 24)
}

/// The titles of a row, and whether the row above has a part in them.
fn titles(table: &Table, at: usize, kind: TableKind) -> (Vec<String>, bool) {
    let row = &table.rows[at];
    let own = texts(row);
    let Some(above) =
        table.rows[..at].last().filter(|above| is_typed(table, kind) && is_words(row) && is_words(above))
    else {
        return (own, false);
    };
    let (mut both, mut group, mut is_stepped, mut is_merged) = (Vec::new(), String::new(), false, false);
    for column in 0..own.len().max(above.cells.len()) {
        let (upper, lower) = (above.cell(column).text(), row.cell(column).text());
        is_stepped |= upper.is_empty() != lower.is_empty();
        is_merged |= !upper.is_empty() && upper == lower;
        // A heading over several columns stands in the first of them.
        let heading = if upper.is_empty() && !lower.is_empty() { group } else { upper };
        let is_searched = column < header::SEARCHED_COLUMNS;
        both.push(if is_searched { join(&heading, &lower, kind) } else { lower.clone() });
        group = if lower.is_empty() || heading == lower { String::new() } else { heading };
    }
    let known = |titles: &[String]| known_headers(titles.iter(), &[kind]);
    let is_double = match known(&both).cmp(&known(&own).max(known(&texts(above)))) {
        std::cmp::Ordering::Equal => is_merged && own != texts(above),
        order => order.is_gt() && (is_stepped || is_merged),
    };
    if is_double { (both, true) } else { (own, false) }
}

/// "Coordinates" over "Longitude" is the longitude, and "Start" over "Date" the start.
fn join(heading: &str, title: &str, kind: TableKind) -> String {
    let key = |text: &str| header::meaning(text, kind, false).map(|found| found.role.key);
    let (name, unit) = heading.split_at(heading.find(['(', '（', '[']).unwrap_or(heading.len()));
    let both = format!("{} {title} {unit}", name.trim());
    let text = match key(title) {
        _ if title.is_empty() || title == heading => heading.to_string(),
        _ if is_unit(title) && !heading.is_empty() => with_unit(heading, title),
        None => both,
        Some("id" | "name" | "date") if key(&both).is_some() => both,
        Some("operation") if key(&both) == Some("then") => both,
        Some(_) if title.contains(['(', '（', '[']) => title.to_string(),
        Some(_) => format!("{title} {unit}"),
    };
    text.trim().to_string()
}
