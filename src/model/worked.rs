//! Work that was really done or begun. It is history: no search, limit or edit moves it.

use super::json::{Node, Read, Time};
use super::{DAY_MIN, Field, Machine, Minutes};
use serde::Serialize;

/// Areas written by hand, to three decimals, need not add up more closely than this.
pub(crate) const PIECE_SLACK_HA: f64 = 1e-3;

/// One unit's work on a field.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Worked {
    /// The machine's id.
    pub machine: String,
    /// Counted from 1. Default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<u32>,
    /// When work started.
    #[cfg_attr(feature = "schema", schemars(with = "super::clock::WrittenTime"))]
    pub start: f64,
    /// When it ended, or is expected to.
    #[cfg_attr(feature = "schema", schemars(with = "super::clock::WrittenTime"))]
    pub end: f64,
    /// Default: all that was left.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_ha: Option<f64>,
}

impl Worked {
    /// The unit's number.
    pub fn unit(&self) -> u32 {
        self.unit.unwrap_or(1)
    }
}

impl Field {
    /// What is recorded of it.
    pub fn work(&self) -> &[Worked] {
        self.worked.as_deref().unwrap_or_default()
    }
}

impl Machine {
    /// The day, counted from 1, whose route holds work that starts at this time. A night shift has the small
    /// hours, up to halfway to the next shift.
    pub fn day_of_work(&self, start: Minutes) -> u32 {
        let [opens, closes] = self.shift_on(1);
        if start <= closes && closes - opens > DAY_MIN {
            return 1;
        }
        let day_begins = if closes > DAY_MIN { (opens + (closes - DAY_MIN).min(opens)) / 2.0 } else { 0.0 };
        (((start - day_begins) / DAY_MIN) as u32).saturating_add(1)
    }
}

impl Read for Worked {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let worked = Self {
            machine: keys.required("machine"),
            unit: keys.optional("unit"),
            start: keys.required::<Time>("start").0,
            end: keys.required::<Time>("end").0,
            area_ha: keys.optional("areaHa"),
        };
        keys.refuse_other_keys();
        Some(worked)
    }
}
