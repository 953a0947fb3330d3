//! Keeps a problem's road tables in step with its places, with estimates where nothing is measured yet.
//!
//! A place is a row of a table: the centers, the fields, then the stations.

use crate::geometry::distance::great_circle_km;
use crate::model::{Coordinates, Problem, Table};
use std::collections::BTreeSet;

/// Country roads are about this much longer than the straight line.
const DETOUR: f64 = 1.35;
/// An estimate that was written as text, or computed by another formula, differs by less than this.
const SAME_KM: f64 = 1e-9;

fn estimate_km(problem: &Problem, from: [f64; 2], to: [f64; 2]) -> f64 {
    match problem.coordinates {
        Some(Coordinates::Wgs84) => DETOUR * great_circle_km(from, to),
        _ => problem.detour_factor.unwrap_or(1.0) * (to[0] - from[0]).hypot(to[1] - from[1]),
    }
}

/// The estimated km by road between a location and each place, which is the same both ways.
pub fn estimate_roads(problem: &Problem, from: [f64; 2]) -> Vec<f64> {
    problem.entrances().map(|to| estimate_km(problem, from, to)).collect()
}

/// The places whose distances are estimates: all of them if there is no road table.
///
/// An estimate is known by its value, so the answer is right for a saved problem too.
pub fn estimated_places(problem: &Problem) -> Vec<usize> {
    let (entrances, rows) = (problem.entrances().collect::<Vec<_>>(), problem.rows(Table::Km));
    let is_estimated = |&place: &usize| {
        rows.as_ref().is_none_or(|rows| {
            let mut row = rows[place].iter().zip(&entrances);
            row.all(|(km, &to)| (km - estimate_km(problem, entrances[place], to)).abs() < SAME_KM)
        })
    };
    (0..entrances.len()).filter(is_estimated).collect()
}

/// Rebuilds the road tables, if there are any, so that each new place has the entries of an old one.
pub(super) fn keep_places(problem: &mut Problem, places: &[usize]) {
    for table in Table::BOTH {
        let Some(rows) = problem.rows(table) else { continue };
        let kept = places.iter().map(|&from| places.iter().map(|&to| rows[from][to]).collect()).collect();
        problem.set_rows(table, kept);
    }
}

/// Gives the problem a copy of each of these fields, with its entries in the road tables, and no others.
pub(super) fn copy_fields(problem: &mut Problem, fields: &[usize]) {
    let centers = problem.centers.len();
    let stations = centers + problem.fields.len()..problem.place_count();
    let places: Vec<usize> =
        (0..centers).chain(fields.iter().map(|field| centers + field)).chain(stations).collect();
    keep_places(problem, &places);
    problem.fields = fields.iter().map(|&field| problem.fields[field].clone()).collect();
}

/// Leaves the problem with these of its fields alone. One that came after any other is free.
pub(super) fn keep_fields(problem: &mut Problem, fields: &[usize]) {
    copy_fields(problem, fields);
    let ids: BTreeSet<String> = problem.fields.iter().map(|field| field.id.clone()).collect();
    for field in &mut problem.fields {
        field.after.take_if(|after| !ids.contains(&after.field));
    }
}

/// Gives a place that was just added its row and column in each road table: estimated km, and no minutes, which
/// leaves the time to the machine's speed.
pub(super) fn insert_place(problem: &mut Problem, place: usize) {
    let Some(entrance) = problem.entrances().nth(place) else { return };
    for table in Table::BOTH {
        let Some(rows) = problem.rows(table) else { continue };
        let own = match table {
            Table::Km => estimate_roads(problem, entrance),
            Table::Minutes => vec![0.0; problem.place_count()],
        };
        let mut rows: Vec<Vec<f64>> = rows.into_iter().map(<[f64]>::to_vec).collect();
        rows.insert(place, own.clone());
        for (other, row) in rows.iter_mut().enumerate().filter(|&(other, _)| other != place) {
            row.insert(place, own[other]);
        }
        problem.set_rows(table, rows);
    }
}
