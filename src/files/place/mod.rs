//! Shapes, and the coordinate systems that they come in.

mod china;
mod crs;
mod shape;

pub use crs::Crs;
pub use shape::{Point, Shape};
