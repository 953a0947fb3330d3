//! A remedy, as it is offered and handed back.

use crate::model::json::{self, Node, Read};
use crate::model::{InputErrors, Message};
use serde::Serialize;

/// The most parts that a field is split into.
pub(super) const MAX_PARTS: u32 = 100;

/// An edit of the problem that removes what keeps a field from being served.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Remedy {
    /// The field's id.
    pub field: String,
    /// What to do.
    pub action: RemedyAction,
    /// For `add-unit` and `allow-nights`: the machine's id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<String>,
    /// For `split`: into how many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parts: Option<u32>,
    /// For `postpone` and `add-day`: the day, counted from 1. For `extend-days`: the last day.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub day: Option<u32>,
    /// For `allow-pieces`: the least area of a piece.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_piece_ha: Option<f64>,
    /// For `allow-nights`: the cost of a night.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overnight_cost: Option<f64>,
    /// The edit in words.
    #[serde(flatten)]
    pub text: Message,
}

/// A kind of remedy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum RemedyAction {
    /// Lets any machine serve it.
    #[default]
    Unpin,
    /// Splits it into equal parts.
    Split,
    /// Removes the end of its window.
    LiftDeadline,
    /// Moves its window to a later day of the problem.
    Postpone,
    /// Adds a unit to a machine that can serve it.
    AddUnit,
    /// Adds a machine with the operation and the limits that it needs, at the nearest center.
    AddMachine,
    /// Adds a day, and moves its window there if that would have closed.
    AddDay,
    /// Lets it be worked in pieces, or in smaller ones.
    AllowPieces,
    /// Lets a machine stay in the field overnight.
    AllowNights,
    /// Marks it as required, so that it is not declined.
    Require,
    /// Removes the time by which its work should end.
    LiftFinishBy,
    /// Lets it be worked at any hour.
    LiftHours,
    /// Adds the days that its pieces or nights need, and leaves its window alone.
    ExtendDays,
    /// Lets it start however long after the order that it follows.
    LiftMaxLag,
    /// Lets it be worked without the order that it follows.
    Unlink,
}

impl Remedy {
    /// Reads a remedy's JSON. Paths in errors start with `remedy`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "remedy")
    }
}

impl Read for Remedy {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        Some(Self {
            field: keys.required("field"),
            action: keys.required("action"),
            machine: keys.optional("machine"),
            parts: keys.optional("parts"),
            day: keys.optional("day"),
            min_piece_ha: keys.optional("minPieceHa"),
            overnight_cost: keys.optional("overnightCost"),
            text: Message::default(),
        })
    }
}

impl Read for RemedyAction {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[
            ("unpin", Self::Unpin),
            ("split", Self::Split),
            ("lift-deadline", Self::LiftDeadline),
            ("postpone", Self::Postpone),
            ("add-unit", Self::AddUnit),
            ("add-machine", Self::AddMachine),
            ("add-day", Self::AddDay),
            ("allow-pieces", Self::AllowPieces),
            ("allow-nights", Self::AllowNights),
            ("require", Self::Require),
            ("lift-finish-by", Self::LiftFinishBy),
            ("lift-hours", Self::LiftHours),
            ("extend-days", Self::ExtendDays),
            ("lift-max-lag", Self::LiftMaxLag),
            ("unlink", Self::Unlink),
        ])
    }
}
