//! Centers, fields and stations, numbered in that order, and the drives between them.

use fieldroute::model::{Coordinates, Machine, Problem};

/// The place of a center or a station.
pub fn place_of(problem: &Problem, id: &str) -> usize {
    let first_station = problem.centers.len() + problem.fields.len();
    let stations = problem.stations.iter().flatten().zip(first_station..);
    problem.centers.iter().zip(0..).chain(stations).find(|(place, _)| place.id == id).unwrap().1
}

pub fn km(problem: &Problem, from: usize, to: usize) -> f64 {
    if let Some(table) = &problem.distances_km {
        return table[from][to];
    }
    let at = |place: usize| {
        let Some(field) = place.checked_sub(problem.centers.len()) else {
            return problem.centers[place].location;
        };
        match problem.fields.get(field) {
            Some(field) => field.gate.unwrap_or(field.location),
            None => problem.stations.as_ref().unwrap()[field - problem.fields.len()].location,
        }
    };
    let ([x1, y1], [x2, y2]) = (at(from), at(to));
    let straight = if problem.coordinates == Some(Coordinates::Wgs84) {
        let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let haversine = half(y2 - y1) + y1.to_radians().cos() * y2.to_radians().cos() * half(x2 - x1);
        2.0 * 6371.0088 * haversine.sqrt().asin()
    } else {
        (x2 - x1).hypot(y2 - y1)
    };
    straight * problem.detour_factor.unwrap_or(1.0)
}

pub fn drive_min(problem: &Problem, machine: &Machine, from: usize, to: usize) -> f64 {
    let by_table = problem.durations_min.as_ref().map_or(0.0, |table| table[from][to]);
    by_table.max(km(problem, from, to) / machine.speed_kmh * 60.0)
}
