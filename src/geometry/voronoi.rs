//! The Voronoi diagram of the centers, and the search for the cell that holds a point.

use super::polygon::{Bounds, Point, Vector, clip, difference, dot, holds, lifted};
use super::{globe, neighbours::neighbours};
use crate::model::{Coordinates, Problem};

/// A ray is cast only at the cells that reach into the point's upright strip of the box.
const STRIPS: usize = 64;

/// Distances that differ by less than this share of the coordinates' size are equal but for rounding.
const TIE: f64 = 1e-13;

/// A cell, or a part of one.
pub struct Piece {
    pub center: usize,
    pub corners: Vec<Point>,
    bounds: Bounds,
}

pub struct Voronoi {
    pub pieces: Vec<Piece>,
    on_globe: bool,
    frame: Bounds,
    sites: Vec<Vector>,
    neighbours: Vec<Vec<usize>>,
    strips: Vec<Vec<usize>>,
}

impl Voronoi {
    pub fn new(problem: &Problem) -> Self {
        let on_globe = problem.coordinates == Some(Coordinates::Wgs84);
        let centers: Vec<Point> = problem.centers.iter().map(|center| center.location).collect();
        let all =
            Bounds::around(centers.iter().copied().chain(problem.fields.iter().map(|field| field.location)));
        let frame = if on_globe {
            // Points on both sides of the antimeridian span the whole map, however near they are.
            let width = if all.span(0) > 180.0 { 0.0 } else { all.span(0) };
            globe::on_map(all.widened((width.max(all.span(1)) / 10.0).max(0.01)))
        } else {
            all.widened((all.span(0).max(all.span(1)) / 10.0).max(1.0))
        };
        let sites: Vec<Vector> = centers.iter().map(|&center| site(center, on_globe)).collect();
        let flat = |index: usize| {
            let point = if on_globe { globe::flattened(sites[index], centers[0])? } else { centers[index] };
            // Larger numbers would overflow in the triangulation.
            point.iter().all(|value| value.abs() < 1e50).then_some(point)
        };
        let neighbours = neighbours(&(0..centers.len()).map(flat).collect::<Vec<_>>());

        let strips = vec![Vec::new(); STRIPS];
        let mut voronoi = Self { pieces: Vec::new(), on_globe, frame, sites, neighbours, strips };
        (0..centers.len()).for_each(|center| voronoi.add_cell(center));
        voronoi
    }

    fn add_cell(&mut self, center: usize) {
        let own = self.sites[center];
        let mut borders = Vec::new();
        for &other in &self.neighbours[center] {
            let theirs = self.sites[other];
            let mut normal = difference(own, theirs);
            if dot(normal, normal).sqrt() <= tie(own, 0.0) {
                if other < center {
                    return;
                }
                continue;
            }
            if !self.on_globe {
                normal[2] = -dot(normal, [(own[0] + theirs[0]) / 2.0, (own[1] + theirs[1]) / 2.0, 0.0]);
            }
            borders.push(normal);
        }
        let pieces = if self.on_globe {
            globe::cut(&self.frame, &borders)
        } else {
            let mut corners = self.frame.corners().map(lifted).to_vec();
            borders.iter().for_each(|&border| clip(&mut corners, border));
            vec![corners.iter().map(|corner| [corner[0], corner[1]]).collect()]
        };
        for corners in pieces {
            if corners.len() >= 3 && corners.as_flattened().iter().all(|value| value.is_finite()) {
                let bounds = Bounds::around(corners.iter().copied());
                for strip in self.strip(bounds.low)..=self.strip(bounds.high) {
                    self.strips[strip].push(self.pieces.len());
                }
                self.pieces.push(Piece { center, corners, bounds });
            }
        }
    }

    fn strip(&self, [x, _]: Point) -> usize {
        (((x - self.frame.low[0]) / self.frame.span(0) * STRIPS as f64) as usize).min(STRIPS - 1)
    }

    /// The center whose cell holds the point. On a border, where a ray cannot tell, distances decide.
    pub fn center_of(&self, point: Point) -> Option<usize> {
        let place = site(point, self.on_globe);
        // On the globe this is the chord, which orders centers as the great circle does.
        let distance = |center: usize| {
            let step = difference(self.sites[center], place);
            dot(step, step).sqrt()
        };
        let clear_of_borders = |&center: &usize| {
            let own = distance(center);
            let beyond = own + tie(place, own);
            self.neighbours[center].iter().all(|&other| distance(other) > beyond)
        };
        let mut candidates = self.strips[self.strip(point)].iter().map(|&piece| &self.pieces[piece]);
        let hit = candidates.find(|piece| piece.bounds.holds(point) && holds(&piece.corners, point));
        hit.map(|piece| piece.center).filter(clear_of_borders).or_else(|| {
            let least = (0..self.sites.len()).map(distance).reduce(f64::min)?;
            let within = least + tie(place, least);
            Some((0..self.sites.len()).find(|&center| distance(center) <= within).unwrap_or(0))
        })
    }
}

fn site(location: Point, on_globe: bool) -> Vector {
    if on_globe { globe::unit_vector(location) } else { lifted(location) }
}

/// The rounding error of a distance measured from `place`.
fn tie(place: Vector, distance: f64) -> f64 {
    TIE * (place[0].abs() + place[1].abs() + place[2].abs() + distance)
}
