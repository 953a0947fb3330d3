//! The problem as users write it. An absent key stays absent, so a problem is written back as it was read.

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
    /// Road distances from row to column, centers then fields. Replaces straight-line distances.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distances_km: Option<Vec<Vec<f64>>>,
    /// Each machine unit can drive one route on each day. Default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days: Option<u32>,
    /// Days, counted from 1, on which no further work is planned, as after rain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub days_off: Option<Vec<u32>>,
    /// The most lateness allowed; 0 makes windows hard. Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_late_min: Option<f64>,
    /// The prices of driving, waiting and lateness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub costs: Option<Costs>,
    /// The currency's code or sign. For display only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// The date of day 1, as `2026-06-01`. For display only.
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
    /// A title.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
}

/// A service center.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Center {
    /// Unique among centers.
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
#[serde(rename_all = "camelCase", deny_unknown_fields)]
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
    /// The most area on one route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity_ha: Option<f64>,
    /// The longest route.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_km: Option<f64>,
    /// The most time from departure to return.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_duration_min: Option<f64>,
    /// The earliest departure and latest return on day 1. Default `[0, 1440]`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<[super::clock::WrittenTime; 2]>"))]
    pub shift: Option<[f64; 2]>,
    /// The operations it can do. Default: any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operations: Option<Vec<String>>,
    /// Gives the work time of a field that has no `durationMin`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub work_rate_ha_per_h: Option<f64>,
    /// Times when units cannot work.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outages: Option<Vec<Outage>>,
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
}

/// A breakdown or a service: no work is planned from `from` until `to`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Outage {
    /// The unit, counted from 1. Default: all of them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<u32>,
    /// When it stops.
    #[cfg_attr(feature = "schema", schemars(with = "super::clock::WrittenTime"))]
    pub from: f64,
    /// When it can leave its center again. Default: never.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub to: Option<f64>,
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
    /// 0 or more.
    pub area_ha: f64,
    /// The work time. Default: the area over the machine's work rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration_min: Option<f64>,
    /// A machine that arrives before this waits. Default 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub earliest: Option<f64>,
    /// A machine that arrives after this is late. Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "schema", schemars(with = "Option<super::clock::WrittenTime>"))]
    pub latest: Option<f64>,
    /// Overrides the problem's `maxLateMin`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_late_min: Option<f64>,
    /// The machine must list it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operation: Option<String>,
    /// The id of the only machine that may serve it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pinned_to: Option<String>,
    /// What the dispatcher has recorded. Default `ordered`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub status: Option<Status>,
    /// Whom the driver asks for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub contact: Option<String>,
    /// The contact's phone number.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub phone: Option<String>,
    /// A GeoJSON geometry; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "{ type: string; coordinates?: unknown }"))]
    pub boundary: Option<Value>,
    /// Anything; carried through untouched.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "wasm", tsify(type = "unknown"))]
    pub meta: Option<Value>,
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

    /// Whether no further work is planned on a day counted from 1.
    pub fn is_day_off(&self, day: u32) -> bool {
        self.days_off.iter().flatten().any(|&off| off == day)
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

    /// When a unit counted from 1 cannot work, as `[from, to]`.
    pub fn outages_of(&self, unit: u32) -> impl Iterator<Item = [Minutes; 2]> {
        let own =
            self.outages.iter().flatten().filter(move |outage| outage.unit.is_none_or(|only| only == unit));
        own.map(|outage| [outage.from, outage.to.unwrap_or(f64::INFINITY)])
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
