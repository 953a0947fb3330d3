//! Route planning for farm machinery.

pub mod model;
