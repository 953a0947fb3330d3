//! The plan as users read it. Times are minutes from 00:00 of the first day, and nothing is rounded.

use crate::model::Message;
use serde::Serialize;

/// Routes for the fleet, and the fields left over.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Plan {
    /// The format's version, 1.
    pub version: u32,
    /// The sum over all routes.
    pub cost: Cost,
    /// The distance of all routes.
    pub km: f64,
    /// In order of machine, day and unit.
    pub routes: Vec<Route>,
    /// Open fields that no route serves.
    pub unserved: Vec<Unserved>,
    /// The time that it was planned from. What was begun before then stands as it was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub now: Option<f64>,
    /// How the plan was found. Absent from a plan that was only priced.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<SearchReport>,
}

/// A cost and its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Cost {
    /// The sum of the parts. The last four are there only if the problem uses a key of a season.
    pub total: f64,
    /// For sending machines out.
    pub start: f64,
    /// For the distance.
    pub driving: f64,
    /// For arriving before windows open.
    pub waiting: f64,
    /// For arriving after windows close, or ending after `finishBy`.
    pub late: f64,
    /// For the machines' hours.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hours: Option<f64>,
    /// For crop lost by working fields after their first day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay: Option<f64>,
    /// For nights in the field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nights: Option<f64>,
    /// The revenue of declined orders.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub declined: Option<f64>,
}

/// One machine unit's trip on one day.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Route {
    /// The machine's id.
    pub machine: String,
    /// Counted from 1.
    pub unit: u32,
    /// Counted from 1.
    pub day: u32,
    /// The id of the machine's center.
    pub center: String,
    /// The id of the field that it starts at, after a night there. Absent: it starts at the center.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    /// When it sets out.
    pub departure: f64,
    /// When it is back, or ends its last stop if it stays out.
    #[serde(rename = "return")]
    pub back: f64,
    /// It ends at its last stop, where the unit's next route starts.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stays_out: bool,
    /// When it stands still on the way, for a break or an outage or until it is sent on, each as `[from, to]`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pauses: Vec<[f64; 2]>,
    /// The distance.
    pub km: f64,
    /// The area that it works.
    pub area_ha: f64,
    /// All of its costs, with the nights before it.
    pub cost: f64,
    /// In driving order. None if it only drives home after a night out.
    pub stops: Vec<Stop>,
}

/// One field on a route.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase")]
pub struct Stop {
    /// The field's id.
    pub field: String,
    /// The area of this piece. Absent: the whole field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_ha: Option<f64>,
    /// When the machine gets there.
    pub arrival: f64,
    /// When work starts.
    pub start: f64,
    /// When work ends and the machine drives on.
    pub end: f64,
    /// From arrival to start, pauses aside.
    pub waiting_min: f64,
    /// From the window's close to arrival, or from `finishBy` to the end, whichever is more.
    pub late_min: f64,
    /// The time from which the order that it comes after lets it start: that one's end, and `minLagMin`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ready_at: Option<f64>,
    /// The refill on the way here, or the stay at the center from which the unit goes out again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refill: Option<Refill>,
    /// It is in the field's `worked`.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub recorded: bool,
}

/// A refill between two stops, or a stay at the center.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Refill {
    /// The id of the station or the center.
    pub station: String,
    /// When the machine gets there.
    pub arrival: f64,
    /// When it leaves again.
    pub end: f64,
    /// What it takes to fill the tank, in the tank's unit. Absent from a stay.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amount: Option<f64>,
    /// The unit stays at its center until it goes out again, full. That time is a pause.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stay: bool,
}

/// A field that no route serves, and why.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Unserved {
    /// The field's id.
    pub field: String,
    /// A stable code.
    pub reason: Reason,
    /// For a declined order: what the plan gives up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub revenue: Option<f64>,
    /// A sentence with the numbers.
    #[serde(flatten)]
    pub text: Message,
}

/// Why a field is unserved. Up to `time`, no machine could serve it even alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// No machine is available at all.
    NoMachine,
    /// No machine does its operation, or the one it is pinned to does not.
    Operation,
    /// Regions are strict, and its own center has no machine for it.
    Region,
    /// It is larger than any machine's capacity or tank.
    Area,
    /// It is farther than any machine may drive.
    Reach,
    /// No machine can get there in its window, do the work and be back in time.
    Time,
    /// A machine could serve it alone, but all are taken.
    FleetFull,
    /// A plan edited by hand leaves it out, or the search was stopped before it came to it.
    NotPlanned,
    /// It has a revenue, which the plan gives up.
    Declined,
    /// The order that it comes after is unserved, or no machine can start it within its lags.
    After,
}

/// How a plan was found.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct SearchReport {
    /// The algorithm's name.
    pub algorithm: String,
    /// With the same iterations and workers, it gives the same plan again.
    pub seed: u64,
    /// Iterations of the swarm that were completed.
    pub iterations: u32,
    /// The time taken, preparation included.
    pub seconds: f64,
}

/// A plan priced afresh, with the limits that it breaks.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Evaluation {
    /// The plan, with every figure computed again.
    #[serde(flatten)]
    pub plan: Plan,
    /// Empty when the plan can be driven.
    pub violations: Vec<Violation>,
}

/// A hard limit that a plan breaks.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Violation {
    /// The place in the given plan, such as `routes[2].stops[0]`.
    pub path: String,
    /// A stable name for the limit, such as `capacity`.
    pub code: &'static str,
    /// A sentence with the numbers.
    #[serde(flatten)]
    pub text: Message,
}
