//! What a dispatcher or a driver reports, as it is handed in.

use crate::model::InputErrors;
use crate::model::json::{self, Node, Read, Time};
use serde::Serialize;

/// Something that has happened. `field`, `machine`, `unit` and `day` say to which of the stops that have begun.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify), tsify(rename = "DayEvent"))]
#[serde(rename_all = "camelCase")]
pub struct Event {
    /// What it is.
    pub action: EventAction,
    /// The field's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    /// The machine's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<String>,
    /// Counted from 1. Default with a machine: 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<u32>,
    /// The route's day, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub day: Option<u32>,
    /// The start of the stop's work, where a route comes to one field twice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<f64>,
    /// For `late`: by how much.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub minutes: Option<f64>,
    /// For `part-done`: the area worked at the stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_ha: Option<f64>,
    /// For `breakdown` and `rain`: when work stopped. Default: now.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<f64>,
    /// For `breakdown`: when the unit can go on. Default: never.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub to: Option<f64>,
    /// For `breakdown`: the unit stays where it is, and goes on there.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_place: bool,
    /// For `report`: the stops that the driver has ticked off.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stops: Vec<ReportedStop>,
}

/// A kind of event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum EventAction {
    /// The stops that have ended went as planned.
    #[default]
    Confirm,
    /// The stop will end later.
    Late,
    /// The stop has ended by now, with all of its area.
    Finished,
    /// The stop has ended by now, with less.
    PartDone,
    /// The stops have not happened.
    NotDone,
    /// A unit is out of service.
    Breakdown,
    /// The rest of a day is called off.
    Rain,
    /// A driver's account of a day.
    Report,
    /// The problem gets the days up to today.
    RollOn,
}

/// One stop of a driver's report.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ReportedStop {
    /// The field's id.
    pub field: String,
    /// When work started.
    pub start: f64,
    /// When it ended.
    pub end: f64,
    /// The area worked.
    pub area_ha: f64,
}

impl Event {
    /// Reads an event's JSON. Paths in errors start with `event`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "event")
    }
}

impl Read for Event {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let event = Self {
            action: keys.required("action"),
            field: keys.optional("field"),
            machine: keys.optional("machine"),
            unit: keys.optional("unit"),
            day: keys.optional("day"),
            start: keys.time("start"),
            minutes: keys.optional("minutes"),
            area_ha: keys.optional("areaHa"),
            from: keys.time("from"),
            to: keys.time("to"),
            in_place: keys.optional("inPlace").unwrap_or(false),
            stops: keys.optional("stops").unwrap_or_default(),
        };
        keys.refuse_other_keys();
        Some(event)
    }
}

impl Read for EventAction {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[
            ("confirm", Self::Confirm),
            ("late", Self::Late),
            ("finished", Self::Finished),
            ("part-done", Self::PartDone),
            ("not-done", Self::NotDone),
            ("breakdown", Self::Breakdown),
            ("rain", Self::Rain),
            ("report", Self::Report),
            ("roll-on", Self::RollOn),
        ])
    }
}

impl Read for ReportedStop {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let stop = Self {
            field: keys.required("field"),
            start: keys.required::<Time>("start").0,
            end: keys.required::<Time>("end").0,
            area_ha: keys.required("areaHa"),
        };
        keys.refuse_other_keys();
        Some(stop)
    }
}
