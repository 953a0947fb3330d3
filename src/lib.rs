//! Route planning for farm machinery.

pub mod geometry;
pub mod model;
