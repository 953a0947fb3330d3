//! The two road tables, wherever a problem keeps them.

use super::Problem;
use std::sync::Arc;

/// One of a problem's road tables. Its rows and columns are the places: the centers, the fields, then the stations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Table {
    Km,
    Minutes,
}

impl Table {
    pub const BOTH: [Self; 2] = [Self::Km, Self::Minutes];

    pub fn key(self) -> &'static str {
        ["distancesKm", "durationsMin"][self as usize]
    }
}

/// Road tables that a worker keeps from call to call, row after row. A problem that has them stays cheap to read,
/// to copy and to write, since they are no part of its JSON.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SharedTables(pub(crate) [Option<Arc<Vec<f64>>>; 2]);

impl Problem {
    /// The number of centers, fields and stations.
    pub(crate) fn place_count(&self) -> usize {
        self.centers.len() + self.fields.len() + self.stations().len()
    }

    /// For each place, the point that distances are measured to.
    pub(crate) fn entrances(&self) -> impl Iterator<Item = [f64; 2]> {
        let centers = self.centers.iter().map(|center| center.location);
        let stations = self.stations().iter().map(|station| station.location);
        centers.chain(self.fields.iter().map(super::Field::entrance)).chain(stations)
    }

    /// The first id of `prefix` and a number beyond `count` that no center or station has.
    #[cfg(any(feature = "desk", feature = "files"))]
    pub(crate) fn free_place_id(&self, prefix: &str, count: usize) -> String {
        let mut ids = (count + 1..).map(|number| format!("{prefix}{number}"));
        ids.find(|id| self.refill_places().all(|(place, _)| place.id != *id)).unwrap_or_default()
    }

    /// The centers and the stations, each with its place.
    pub(crate) fn refill_places(&self) -> impl Iterator<Item = (&super::Center, usize)> {
        self.centers
            .iter()
            .zip(0..)
            .chain(self.stations().iter().zip(self.centers.len() + self.fields.len()..))
    }

    /// The table, if it is part of the JSON.
    pub(crate) fn written(&self, table: Table) -> Option<&Vec<Vec<f64>>> {
        [&self.distances_km, &self.durations_min][table as usize].as_ref()
    }

    pub(crate) fn shared(&self, table: Table) -> Option<&Arc<Vec<f64>>> {
        self.shared_tables.0[table as usize].as_ref()
    }

    pub(crate) fn has(&self, table: Table) -> bool {
        self.written(table).is_some() || self.shared(table).is_some()
    }

    /// The rows of a table, written or shared.
    #[cfg(any(feature = "desk", feature = "files"))]
    pub(crate) fn rows(&self, table: Table) -> Option<Vec<&[f64]>> {
        let shared = || self.shared(table).map(|cells| cells.chunks(cells.len().isqrt().max(1)).collect());
        self.written(table).map(|rows| rows.iter().map(Vec::as_slice).collect()).or_else(shared)
    }

    /// Replaces a table with one that is part of the JSON.
    #[cfg(feature = "desk")]
    pub(crate) fn set_rows(&mut self, table: Table, rows: Vec<Vec<f64>>) {
        self.shared_tables.0[table as usize] = None;
        *[&mut self.distances_km, &mut self.durations_min][table as usize] = Some(rows);
    }
}
