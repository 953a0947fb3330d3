//! Route planning for farm machinery: which machine serves which fields, in what order, and when.
//!
//! ```
//! use fieldroute::model::Problem;
//! use fieldroute::solver::{SearchOptions, solve};
//!
//! let problem = Problem::from_json(
//!     r#"{"centers": [{"id": "C1", "location": [0, 0]}],
//!         "machines": [{"id": "combine", "center": "C1", "speedKmh": 40, "startCost": 30}],
//!         "fields": [{"id": "F1", "location": [3, 4], "areaHa": 1.6, "durationMin": 12}]}"#,
//! )?;
//! let options = SearchOptions { iterations: Some(10), seed: Some(1), ..SearchOptions::default() };
//! let plan = solve(&problem, &options, None)?;
//! assert_eq!(plan.cost.total, 60.0);
//! # Ok::<(), fieldroute::model::InputErrors>(())
//! ```
//!
//! Units are km, hectares and minutes. Each module depends only on those before it in this order:
//! [`model`], [`geometry`], [`plan`], [`solver`], then the desk's rules, the router and the readers of files.

#![warn(missing_docs)]

#[cfg(feature = "desk")]
pub mod desk;
#[cfg(feature = "files")]
pub mod files;
pub mod geometry;
pub mod model;
pub mod plan;
#[cfg(feature = "roads")]
pub mod roads;
#[cfg(feature = "solver")]
pub mod solver;
#[cfg(all(test, feature = "solver"))]
mod test_problems;
#[cfg(feature = "wasm")]
mod wasm;
