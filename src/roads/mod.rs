//! Road distances, driving times and lines from an OpenStreetMap file.
//!
//! ```
//! use fieldroute::roads::{Area, Network, Router, Size};
//!
//! let file = r#"<osm>
//!   <node id="1" lon="10.00" lat="0"/> <node id="2" lon="10.01" lat="0"/>
//!   <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="track"/></way>
//! </osm>"#;
//! let places = [[10.0, 0.0], [10.01, 0.0]];
//! let network = Network::read(file.as_bytes(), Area::around(&places)?)?;
//! let router = Router::new(network, Size::default())?;
//! let mut km = vec![Vec::new(); places.len()];
//! router.table(&places, |place, row| km[place] = row.km)?;
//! assert_eq!(km, [[0.0, 1.112], [1.112, 0.0]]);
//! # Ok::<(), fieldroute::model::InputError>(())
//! ```
//!
//! A [`Network`] is what is kept of a file. A [`Router`] holds the part of it that a machine of some [`Size`] can
//! drive, and finds the best ways on it.

mod area;
mod dijkstra;
mod graph;
mod nearest;
mod network;
mod overpass;
mod profile;
mod read;
mod router;
mod shortcuts;
mod size;
mod sweep;

pub use area::Area;
pub use network::{Class, Network, Village};
pub use overpass::overpass_query;
pub use read::MAX_OSM_BYTES;
pub use router::{Entrance, Place, PlaceWarning, Router, Row};
pub use size::Size;

/// `[longitude, latitude]` in degrees.
pub type Location = [f64; 2];
