//! Distances between places: on the plane, on the globe, or from a road table.

use crate::model::{Coordinates, Problem, Table};
use std::sync::Arc;

/// The mean radius of the earth.
pub const EARTH_RADIUS_KM: f64 = 6371.0088;

/// The distance over the globe between two `[longitude, latitude]` points.
pub fn great_circle_km(a: [f64; 2], b: [f64; 2]) -> f64 {
    arc(chord(on_globe(a, EARTH_RADIUS_KM), on_globe(b, EARTH_RADIUS_KM)), EARTH_RADIUS_KM)
}

fn on_globe([longitude, latitude]: [f64; 2], radius: f64) -> [f64; 3] {
    let (longitude, latitude) = (longitude.to_radians(), latitude.to_radians());
    let ring = radius * latitude.cos();
    [ring * longitude.cos(), ring * longitude.sin(), radius * latitude.sin()]
}

#[inline(always)]
fn chord(a: [f64; 3], b: [f64; 3]) -> f64 {
    let [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    (x * x + y * y + z * z).sqrt()
}

#[inline(always)]
fn arc(chord: f64, radius: f64) -> f64 {
    let sine = chord / (2.0 * radius);
    if sine > 0.02 {
        return long_arc(sine, radius);
    }
    // Below 250 km the series of the arcsine is exact to the last digit, and several times faster.
    let square = sine * sine;
    chord * (1.0 + square * (1.0 / 6.0 + square * (3.0 / 40.0 + square * (15.0 / 336.0))))
}

#[cold]
fn long_arc(sine: f64, radius: f64) -> f64 {
    2.0 * radius * sine.min(1.0).asin()
}

/// A center or a field. Centers come first, as in `distancesKm`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PlaceIx(pub u32);

/// What a distance is measured on.
#[derive(Clone, Debug)]
pub enum Surface {
    /// Straight lines.
    Plane,
    /// Great circles. The radius includes the detour factor.
    Globe {
        /// The radius in km.
        radius: f64,
    },
    /// A road table, row after row.
    Roads(Vec<f64>),
}

/// The distances of one problem. Only a road table that the user gave takes n² memory.
#[derive(Clone, Debug)]
pub struct Distances {
    points: Vec<[f64; 3]>,
    surface: Surface,
    /// A shared road table, which leaves the one in `surface` empty.
    shared_km: Option<Arc<Vec<f64>>>,
    minutes: Option<Arc<Vec<f64>>>,
}

impl Distances {
    /// The distances of a valid problem.
    pub fn new(problem: &Problem) -> Self {
        let detour = problem.detour_factor.unwrap_or(1.0);
        let radius = EARTH_RADIUS_KM * detour;
        let is_globe = problem.coordinates == Some(Coordinates::Wgs84);
        let mut points: Vec<[f64; 3]> = problem
            .entrances()
            .map(|at| if is_globe { on_globe(at, radius) } else { [at[0] * detour, at[1] * detour, 0.0] })
            .collect();
        // Small coordinates keep their precision when the search narrows them to 32 bits.
        let origin = points.first().copied().unwrap_or_default();
        for point in &mut points {
            *point = [point[0] - origin[0], point[1] - origin[1], point[2] - origin[2]];
        }
        let written = |table| problem.written(table).map(|rows| rows.concat());
        let shared_km = problem.shared(Table::Km).cloned();
        let surface = match written(Table::Km) {
            Some(cells) => Surface::Roads(cells),
            None if shared_km.is_some() => Surface::Roads(Vec::new()),
            None if is_globe => Surface::Globe { radius },
            None => Surface::Plane,
        };
        let minutes =
            written(Table::Minutes).map(Arc::new).or_else(|| problem.shared(Table::Minutes).cloned());
        Self { points, surface, shared_km, minutes }
    }

    /// The distance driven from one place to another.
    #[inline(always)]
    pub fn km(&self, from: PlaceIx, to: PlaceIx) -> f64 {
        match &self.surface {
            Surface::Plane => chord(self.point(from), self.point(to)),
            Surface::Globe { radius } => arc(chord(self.point(from), self.point(to)), *radius),
            Surface::Roads(_) => self.km_by_road(from, to),
        }
    }

    /// Apart from `km`, which is inlined in many places.
    #[inline(never)]
    fn km_by_road(&self, from: PlaceIx, to: PlaceIx) -> f64 {
        self.road_km()[self.cell(from, to)]
    }

    /// The least time that the roads allow for a drive: 0 unless the problem has `durationsMin`.
    #[inline(never)]
    pub fn minutes(&self, from: PlaceIx, to: PlaceIx) -> f64 {
        self.minutes.as_ref().map_or(0.0, |table| table[self.cell(from, to)])
    }

    /// Whether a drive may take longer than its distance at the machine's speed.
    #[inline(always)]
    pub fn has_minutes(&self) -> bool {
        self.minutes.is_some()
    }

    /// The road table, row after row; empty if there is none.
    #[inline(always)]
    pub(crate) fn road_km(&self) -> &[f64] {
        match (&self.shared_km, &self.surface) {
            (Some(table), _) => table,
            (None, Surface::Roads(table)) => table,
            _ => &[],
        }
    }

    /// The position of a drive in a table.
    #[inline(always)]
    pub(crate) fn cell(&self, from: PlaceIx, to: PlaceIx) -> usize {
        from.0 as usize * self.points.len() + to.0 as usize
    }

    /// The place in space, in km, such that near places are a straight line's length apart.
    #[inline(always)]
    pub fn point(&self, place: PlaceIx) -> [f64; 3] {
        self.points[place.0 as usize]
    }

    /// What the distances are measured on.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }
}
