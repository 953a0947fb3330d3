//! The sizes past which an input is refused.

/// Fields in a problem.
pub const MAX_FIELDS: usize = 20_000;
/// Centers in a problem.
pub const MAX_CENTERS: usize = 500;
/// Stations in a problem.
pub const MAX_STATIONS: usize = 500;
/// Machine units in a problem.
pub const MAX_UNITS: usize = 5_000;
/// Days in a problem.
pub const MAX_DAYS: u32 = 60;
/// Centers, fields and stations whose road distances are measured.
pub const MAX_ROAD_PLACES: usize = 5_000;
/// Bytes in a file.
pub const MAX_FILE_BYTES: usize = 50_000_000;
/// Bytes in an unpacked archive, or in JSON text that a program hands over.
pub const MAX_UNPACKED_BYTES: usize = 200_000_000;
/// The largest coordinate, price, area, distance or work time. It keeps every sum finite.
pub const MAX_NUMBER: f64 = 1e12;
/// A road distance of this or more means that there is no road.
pub const NO_ROAD_KM: f64 = 1e6;
