//! The problem as users write it. An absent key stays absent, so a problem is written back as it was read.

#[cfg(feature = "schema")]
use super::ListedOutage;
use super::outage::written_apart;
use super::{Outage, SharedTables, Worked};
use serde::Serialize;
use serde_json::Value;
use std::collections::BTreeMap;

/// Minutes from 00:00 of the first day.
pub type Minutes = f64;

/// The length of a day.
pub const DAY_MIN: Minutes = 1440.0;

/// The newest version of the problem and plan formats.
pub const FORMAT_VERSION: u32 = 1;

/// Centers, their machines, and the fields to serve.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Problem {
    /// The format's version, 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<u32>,
    /// A title.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// How locations are read. Default `planar`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coordinates: Option<Coordinates>,
    /// Multiplies every straight-line distance. Default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detour_factor: Option<f64>,
    /// Road distances from row to column: centers, fields, then stations. Replaces straight-line distances.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distances_km: Option<Vec<Vec<f64>>>,
    /// Driving times, laid out like `distancesKm`. A drive takes at least its distance at the machine's speed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub durations_min: Option<Vec<Vec<f64>>>,
    /// Stands in for the two tables inside a worker.
    #[doc(hidden)]
    #[serde(skip)]
    pub shared_tables: SharedTables,
    /// Each machine unit can drive one route on each day. Default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<u32>,
    /// Days, counted from 1, on which no further work is planned, as after rain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days_off: Option<Vec<u32>>,
    /// The most lateness allowed; 0 makes windows hard. Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_late_min: Option<f64>,
    /// Every field may be worked in pieces of at least this area. Default: fields are worked whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_piece_ha: Option<f64>,
    /// The clock times of each day between which fields can be worked. Default: all day.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<[super::clock::WrittenTime; 2]>"))]
    pub hours: Option<[f64; 2]>,
    /// The prices that all machines share.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<Costs>,
    /// The currency's code or sign. For display only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// The date of day 1, as `2026-06-01`. The page follows the clock by it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_day: Option<String>,
    /// The unit that people see areas in. The problem itself is always in hectares.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_unit: Option<AreaUnit>,
    /// Where machines start and end their routes.
    pub centers: Vec<Center>,
    /// The fleet.
    #[cfg_attr(feature = "schema", schemars(default))]
    pub machines: Vec<Machine>,
    /// The work.
    #[cfg_attr(feature = "schema", schemars(default))]
    pub fields: Vec<Field>,
    /// Places besides the centers where machines may refill. They have no machines and no region.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stations: Option<Vec<Center>>,
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
}

/// How locations are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, serde::Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum Coordinates {
    /// `[x, y]` in km.
    #[default]
    Planar,
    /// `[longitude, latitude]` in degrees.
    Wgs84,
}

/// A unit to show areas in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, serde::Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum AreaUnit {
    /// The hectare.
    #[default]
    Ha,
    /// A fifteenth of a hectare.
    Mu,
    /// The international acre.
    Acre,
}

/// The prices that all machines share.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Costs {
    /// Default 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per_km: Option<f64>,
    /// Default 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waiting_per_min: Option<f64>,
    /// Default 30.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub late_per_min: Option<f64>,
    /// Crop loss, for each hectare and each day between the day of `earliest` and the route's. Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_per_ha_day: Option<f64>,
    /// The `revenue` of each field that has none of its own, by area. Default: such fields must be served.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revenue_per_ha: Option<f64>,
    /// A title.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
}

/// A service center, or a station.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Center {
    /// Unique among centers and stations.
    pub id: String,
    /// What people call it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In the problem's coordinates.
    pub location: [f64; 2],
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
}

/// One kind of machine at one center.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(remote = "Machine", rename_all = "camelCase", deny_unknown_fields)]
pub struct Machine {
    /// Unique among machines.
    pub id: String,
    /// What people call it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The id of its center.
    pub center: String,
    /// Identical units, numbered from 1. Default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
    /// Road speed.
    pub speed_kmh: f64,
    /// Paid once for each route. Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_cost: Option<f64>,
    /// Overrides `costs.perKm`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_per_km: Option<f64>,
    /// Paid from departure to return, pauses aside. Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost_per_hour: Option<f64>,
    /// A unit may stay at its last field and start there, at this cost a night. Default: home every day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overnight_cost: Option<f64>,
    /// The most area on one route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity_ha: Option<f64>,
    /// The longest route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_km: Option<f64>,
    /// The most time from departure to return, pauses aside.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_duration_min: Option<f64>,
    /// The earliest departure and latest return on day 1. Default `[0, 1440]`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<[super::clock::WrittenTime; 2]>"))]
    pub shift: Option<[f64; 2]>,
    /// The clock times of each day at which it stands still, each as `[from, to]`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<Vec<[super::clock::WrittenTime; 2]>>"))]
    pub breaks: Option<Vec<[f64; 2]>>,
    /// Added to the work time of every stop. Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub setup_min: Option<f64>,
    /// The most load between refills. Every route starts full. Default: no tank.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tank: Option<f64>,
    /// The time that a refill takes. Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refill_min: Option<f64>,
    /// The ids of the centers and stations where it may refill. Default: its own center.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refill_at: Option<Vec<String>>,
    /// The operations it can do. Default: any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operations: Option<Vec<String>>,
    /// Gives the work time of a field that has no `durationMin`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub work_rate_ha_per_h: Option<f64>,
    /// Times when units cannot work.
    // Only those that end a route. `Serialize` writes them in one list with `outages_in_place`.
    #[serde(skip_serializing_if = "written_apart")]
    #[cfg_attr(feature = "wasm", tsify(optional, type = "Outage[]"))]
    #[cfg_attr(feature = "schema", schemars(with = "Option<Vec<ListedOutage>>"))]
    pub outages: Option<Vec<Outage>>,
    /// The outages that a unit waits out where it is, each after its position in the problem's one list.
    /// [`Self::listed_outages`] and [`Self::set_outages`] deal with both kinds at once.
    #[serde(skip)]
    pub outages_in_place: Vec<(usize, Outage)>,
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
}

/// A field and the work ordered on it.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Field {
    /// Unique among fields.
    pub id: String,
    /// What people call it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In the problem's coordinates.
    pub location: [f64; 2],
    /// Where machines enter it. Distances are measured to it. Default: its location.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gate: Option<[f64; 2]>,
    /// 0 or more.
    pub area_ha: f64,
    /// The work time. Default: the area over the machine's work rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration_min: Option<f64>,
    /// What it takes from a tank, in the tank's unit. Default: its area in hectares.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load: Option<f64>,
    /// The order that has to be finished first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<After>,
    /// A machine that arrives before this waits. Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub earliest: Option<f64>,
    /// A machine that arrives after this is late. Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub latest: Option<f64>,
    /// Work that ends after this is late. Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub finish_by: Option<f64>,
    /// Overrides the problem's `maxLateMin`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_late_min: Option<f64>,
    /// The clock times of each day between which it can be worked. Overrides the problem's `hours`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<[super::clock::WrittenTime; 2]>"))]
    pub hours: Option<[f64; 2]>,
    /// It may be worked in pieces of at least this area. Overrides the problem's `minPieceHa`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_piece_ha: Option<f64>,
    /// Overrides `costs.delayPerHaDay`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_per_ha_day: Option<f64>,
    /// The order may be declined, at this cost. Default: by `costs.revenuePerHa`, or it must be served.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revenue: Option<f64>,
    /// `true`: it must be served, whatever its revenue.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub required: Option<bool>,
    /// The machine must list it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operation: Option<String>,
    /// The id of the only machine that may serve it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pinned_to: Option<String>,
    /// What the dispatcher has recorded. Default `ordered`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<Status>,
    /// The work that was really done or begun on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worked: Option<Vec<Worked>>,
    /// Whom the driver asks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contact: Option<String>,
    /// The contact's phone number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phone: Option<String>,
    /// Free text for the driver.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// A GeoJSON geometry; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "{ type: string; coordinates?: unknown }"))]
    pub boundary: Option<Value>,
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
}

/// The order that a field's work follows, and how long after that one's last work it may start.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct After {
    /// The earlier order's id.
    pub field: String,
    /// Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_lag_min: Option<f64>,
    /// Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_lag_min: Option<f64>,
}

/// How far the work on a field has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, serde::Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub enum Status {
    /// On no route yet.
    #[default]
    Ordered,
    /// On a route, and free to move.
    Planned,
    /// Keeps its machine when the day is planned again.
    UnderWay,
    /// Stays on the route that did it, and is never planned again.
    Done,
    /// Left out of the plan.
    Cancelled,
}

impl Problem {
    /// The number of days.
    pub fn day_count(&self) -> u32 {
        self.days.unwrap_or(1)
    }

    /// The stations, if it has any.
    pub fn stations(&self) -> &[Center] {
        self.stations.as_deref().unwrap_or_default()
    }

    /// Whether no further work is planned on a day counted from 1.
    pub fn is_day_off(&self, day: u32) -> bool {
        self.days_off.iter().flatten().any(|&off| off == day)
    }

    /// The least area of a piece of the field; `None` if it is worked whole.
    pub fn min_piece_ha_of(&self, field: &Field) -> Option<f64> {
        field.min_piece_ha.or(self.min_piece_ha)
    }

    /// The clock times of each day between which the field can be worked; `None` if all day.
    pub fn hours_of(&self, field: &Field) -> Option<[Minutes; 2]> {
        field.hours.or(self.hours)
    }

    /// The cost of declining the field; `None` if it must be served.
    pub fn revenue_of(&self, field: &Field) -> Option<f64> {
        let by_area = || Some(self.costs.as_ref()?.revenue_per_ha? * field.area_ha);
        field.revenue.or_else(by_area).filter(|_| field.required != Some(true))
    }
}

impl Machine {
    /// The number of units.
    pub fn units(&self) -> u32 {
        self.count.unwrap_or(1)
    }

    /// The earliest departure and the latest return on a day counted from 1.
    pub fn shift_on(&self, day: u32) -> [Minutes; 2] {
        self.shift.unwrap_or([0.0, DAY_MIN]).map(|time| time + DAY_MIN * (f64::from(day) - 1.0))
    }

    /// The ids of the centers and stations where it may refill; none if it has no tank.
    pub fn refill_ids(&self) -> &[String] {
        let listed = || self.refill_at.as_deref().unwrap_or(std::slice::from_ref(&self.center));
        self.tank.map_or(&[], |_| listed())
    }

    /// Whether it does the field's operation.
    pub fn does_operation(&self, field: &Field) -> bool {
        match (&self.operations, &field.operation) {
            (Some(operations), Some(operation)) => operations.contains(operation),
            _ => true,
        }
    }

    /// Whether the field's operation and pin allow this machine.
    pub fn may_serve(&self, field: &Field) -> bool {
        field.pinned_to.as_ref().is_none_or(|id| *id == self.id) && self.does_operation(field)
    }
}

impl Field {
    /// Its gate, or else its location.
    pub fn entrance(&self) -> [f64; 2] {
        self.gate.unwrap_or(self.location)
    }

    /// What all of it takes from a tank.
    pub fn whole_load(&self) -> f64 {
        self.load.unwrap_or(self.area_ha)
    }

    /// Whether it still needs a machine.
    pub fn is_open(&self) -> bool {
        !matches!(self.status, Some(Status::Done | Status::Cancelled))
    }
}

/// Numbers the distinct names in the order they first come.
pub(crate) fn positions<'a>(names: &mut dyn Iterator<Item = &'a str>) -> BTreeMap<&'a str, usize> {
    let mut positions = BTreeMap::new();
    for name in names {
        let next = positions.len();
        positions.entry(name).or_insert(next);
    }
    positions
}
