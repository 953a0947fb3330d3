//! Distances, and the Voronoi regions of the centers.
//!
//! ```
//! use fieldroute::{geometry::field_centers, model::{Center, Field, Problem}};
//!
//! let centers = [[0.0, 0.0], [10.0, 0.0]].map(|location| Center { location, ..Center::default() });
//! let fields = [[9.0, 3.0], [5.0, 1.0]].map(|location| Field { location, ..Field::default() });
//! let problem = Problem { centers: centers.into(), fields: fields.into(), ..Problem::default() };
//! // The second field is on the border, so it goes to the center listed first.
//! assert_eq!(field_centers(&problem), [1, 0]);
//! ```

pub mod distance;
mod globe;
mod neighbours;
mod polygon;
mod voronoi;

use crate::model::Problem;
use serde::Serialize;
use voronoi::Voronoi;

/// The centers' regions, and the fields in them.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Partition {
    /// In the order of the centers. A center on top of an earlier one has no cell. Where the points span
    /// over 170° of longitude, as around the antimeridian, a cell may come in several pieces.
    pub cells: Vec<Cell>,
    /// In the order of the fields. Empty when there is no center.
    pub fields: Vec<Assignment>,
}

/// The places nearer to one center than to any other, within a box around all centers and fields.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Cell {
    /// The center's id.
    pub center: String,
    /// The corners in the problem's coordinates, counter-clockwise. The first is not repeated.
    pub polygon: Vec<[f64; 2]>,
}

/// A field and the center whose cell holds it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Assignment {
    /// The field's id.
    pub field: String,
    /// The center's id.
    pub center: String,
}

/// The Voronoi cells of the centers, and each field's center. A road matrix plays no part.
pub fn partition(problem: &Problem) -> Partition {
    let voronoi = Voronoi::new(problem);
    let id = |center: usize| problem.centers[center].id.clone();
    let fields = problem.fields.iter().filter_map(|field| {
        Some(Assignment { center: id(voronoi.center_of(field.location)?), field: field.id.clone() })
    });
    let fields = fields.collect();
    let cells =
        voronoi.pieces.into_iter().map(|piece| Cell { center: id(piece.center), polygon: piece.corners });
    Partition { cells: cells.collect(), fields }
}

/// The index of each field's nearest center; among equals, the first. Empty when there is no center.
pub fn field_centers(problem: &Problem) -> Vec<usize> {
    let voronoi = Voronoi::new(problem);
    problem.fields.iter().filter_map(|field| voronoi.center_of(field.location)).collect()
}
