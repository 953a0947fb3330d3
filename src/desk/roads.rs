//! Keeps a problem's road table in step with its places, with estimates where nothing is measured yet.
//!
//! A place is a row of the table: the centers, then the fields.

use crate::geometry::distance::great_circle_km;
use crate::model::{Coordinates, Problem};

/// Country roads are about this much longer than the straight line.
const DETOUR: f64 = 1.35;
/// An estimate that was written as text, or computed by another formula, differs by less than this.
const SAME_KM: f64 = 1e-9;

fn locations(problem: &Problem) -> Vec<[f64; 2]> {
    let centers = problem.centers.iter().map(|center| center.location);
    centers.chain(problem.fields.iter().map(|field| field.location)).collect()
}

fn estimate_km(problem: &Problem, from: [f64; 2], to: [f64; 2]) -> f64 {
    match problem.coordinates {
        Some(Coordinates::Wgs84) => DETOUR * great_circle_km(from, to),
        _ => problem.detour_factor.unwrap_or(1.0) * (to[0] - from[0]).hypot(to[1] - from[1]),
    }
}

/// The estimated km by road between a location and each place, which is the same both ways.
pub fn estimate_roads(problem: &Problem, from: [f64; 2]) -> Vec<f64> {
    locations(problem).into_iter().map(|to| estimate_km(problem, from, to)).collect()
}

/// The places whose distances are estimates: all of them if there is no road table.
///
/// An estimate is known by its value, so the answer is right for a saved problem too.
pub fn estimated_places(problem: &Problem) -> Vec<usize> {
    let locations = locations(problem);
    let is_estimated = |&place: &usize| {
        problem.distances_km.as_ref().is_none_or(|rows| {
            let mut row = rows[place].iter().zip(&locations);
            row.all(|(km, &to)| (km - estimate_km(problem, locations[place], to)).abs() < SAME_KM)
        })
    };
    (0..locations.len()).filter(is_estimated).collect()
}

/// Rebuilds the road table, if there is one, so that each new place has the distances of an old one.
pub(super) fn keep_places(problem: &mut Problem, places: &[usize]) {
    if let Some(rows) = &mut problem.distances_km {
        *rows = places.iter().map(|&from| places.iter().map(|&to| rows[from][to]).collect()).collect();
    }
}

/// Leaves the problem with these of its fields alone.
pub(super) fn keep_fields(problem: &mut Problem, fields: &[usize]) {
    let centers = problem.centers.len();
    let places: Vec<usize> = (0..centers).chain(fields.iter().map(|field| centers + field)).collect();
    keep_places(problem, &places);
    problem.fields = fields.iter().map(|&field| problem.fields[field].clone()).collect();
}

/// Gives a place that was just added its row and column of estimates, if there is a road table.
pub(super) fn insert_place(problem: &mut Problem, place: usize) {
    let estimates = estimate_roads(problem, locations(problem)[place]);
    let Some(rows) = &mut problem.distances_km else { return };
    rows.insert(place, estimates.clone());
    for (other, row) in rows.iter_mut().enumerate().filter(|&(other, _)| other != place) {
        row.insert(place, estimates[other]);
    }
}
