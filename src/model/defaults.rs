//! What stands in for a price or a machine that the user has not given.

use super::{Machine, Minutes};

/// The price of driving a km.
pub const PER_KM: f64 = 3.0;
/// The price of waiting a minute.
pub const WAITING_PER_MIN: f64 = 2.0;
/// The price of being a minute late.
pub const LATE_PER_MIN: f64 = 30.0;
/// The price of a night in the field, where nights are allowed on the user's behalf: about that of 30 km.
pub const OVERNIGHT_COST: f64 = 100.0;

/// The default machine's speed on the road.
pub const SPEED_KMH: f64 = 30.0;
/// The default machine's work rate.
pub const WORK_RATE_HA_PER_H: f64 = 3.0;
/// The default machine's cost of setting out.
pub const START_COST: f64 = 30.0;
/// The default machine's shift: 05:00 to 22:00.
pub const SHIFT: [Minutes; 2] = [300.0, 1320.0];

/// A modest combine, for a fleet that has no machine to copy.
pub fn machine(id: String, center: String) -> Machine {
    Machine {
        id,
        center,
        speed_kmh: SPEED_KMH,
        work_rate_ha_per_h: Some(WORK_RATE_HA_PER_H),
        start_cost: Some(START_COST),
        shift: Some(SHIFT),
        ..Machine::default()
    }
}
