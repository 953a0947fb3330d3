//! Cells on the sphere: cut out along great circles, then traced in longitude and latitude.

use super::polygon::{Bounds, Point, Vector, clip, dot, edges, lifted};

/// A cell is cut from a slice of the globe, which must be narrower than a hemisphere to be convex.
const WIDEST_SLICE_DEG: f64 = 170.0;

/// Slices stop short of the poles, where longitude has no meaning.
const TOP_DEG: f64 = 89.99;

/// How far a traced border may stray from its great circle, as a share of the box's height.
const STRAY: f64 = 1e-5;

pub fn unit_vector([longitude, latitude]: Point) -> Vector {
    let (longitude, latitude) = (longitude.to_radians(), latitude.to_radians());
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}

/// The stereographic projection around `origin`. It maps circles to circles, so it keeps Delaunay triangles.
/// The far side of the globe from `origin` has no image.
pub fn flattened(site: Vector, origin: Point) -> Option<Point> {
    let [longitude, latitude] = origin;
    let (east, north) = (unit_vector([longitude + 90.0, 0.0]), unit_vector([longitude, latitude + 90.0]));
    let depth = 1.0 + dot(site, unit_vector(origin));
    (depth > 1e-4).then(|| [dot(site, east) / depth, dot(site, north) / depth])
}

/// The part of a box that is on the map.
pub fn on_map(Bounds { low, high }: Bounds) -> Bounds {
    Bounds { low: [low[0].max(-180.0), low[1].max(-90.0)], high: [high[0].min(180.0), high[1].min(90.0)] }
}

/// The pieces of `frame` that are on the inner side of all `borders`.
pub fn cut(frame: &Bounds, borders: &[Vector]) -> Vec<Vec<Point>> {
    let slices = (frame.span(0) / WIDEST_SLICE_DEG).ceil();
    let meridian = |slice: u8| frame.low[0] + frame.span(0) * f64::from(slice) / slices;
    let piece = |slice: u8| {
        let (west, east) = (meridian(slice), meridian(slice + 1));
        let outline =
            [[west, -TOP_DEG], [east, -TOP_DEG], [east, 0.0], [east, TOP_DEG], [west, TOP_DEG], [west, 0.0]];
        let mut corners = outline.map(unit_vector).to_vec();
        borders.iter().for_each(|&border| clip(&mut corners, border));

        let slice = Bounds { low: [west, frame.low[1]], high: [east, frame.high[1]] };
        let mut traced = Vec::new();
        for (from, to) in edges(&corners) {
            trace(&slice, Place::new(from, &slice), Place::new(to, &slice), 16, &mut traced);
        }
        clip(&mut traced, [0.0, 1.0, -frame.low[1]]);
        clip(&mut traced, [0.0, -1.0, frame.high[1]]);
        traced.iter().map(|corner| [corner[0], corner[1]]).collect()
    };
    (0..slices as u8).map(piece).collect()
}

/// One place in both forms.
#[derive(Clone, Copy)]
struct Place {
    vector: Vector,
    degrees: Point,
}

impl Place {
    fn new(direction: Vector, slice: &Bounds) -> Self {
        let length = dot(direction, direction).sqrt();
        let vector @ [x, y, z] = direction.map(|value| value / length);
        // Rounding can put a corner on the antimeridian at the other end of the map.
        let longitude = y.atan2(x).to_degrees();
        let turns = ((longitude - slice.low[0] - slice.span(0) / 2.0) / 360.0).round();
        let longitude = (longitude - 360.0 * turns).max(slice.low[0]).min(slice.high[0]);
        Self { vector, degrees: [longitude, z.atan2((x * x + y * y).sqrt()).to_degrees()] }
    }
}

/// Adds the arc, less its end, halving it until straight lines on the map follow it.
fn trace(slice: &Bounds, from: Place, to: Place, halvings: u32, traced: &mut Vec<Vector>) {
    let middle = Place::new([0, 1, 2].map(|axis| from.vector[axis] + to.vector[axis]), slice);
    let off = |axis: usize| (middle.degrees[axis] - (from.degrees[axis] + to.degrees[axis]) / 2.0).abs();
    let (one, other) = (from.degrees[1], to.degrees[1]);
    let outside = (one.min(other) - slice.high[1]).max(slice.low[1] - one.max(other)) > 2.0 * off(1);
    // A long arc across the equator is an S, whose middle lies on the straight line.
    let bends_twice = one * other < 0.0 && dot(from.vector, to.vector) < 0.9999;
    let strays = !outside && (bends_twice || off(0).max(off(1)) > STRAY * slice.span(1));
    if strays && halvings > 0 {
        trace(slice, from, middle, halvings - 1, traced);
        trace(slice, middle, to, halvings - 1, traced);
    } else {
        traced.push(lifted(from.degrees));
    }
}
