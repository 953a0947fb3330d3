//! What drivers and farmers must be told when one plan replaces another.

use crate::model::json::{self, Node, Read};
use crate::model::{InputErrors, Minutes};
use crate::plan::{Outline, Plan};
use serde::Serialize;
use std::collections::BTreeMap;

/// A smaller shift does not show on a clock.
const LEAST_SHIFT_MIN: Minutes = 1.0;

/// Who serves a field, and when.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Placement {
    /// The machine's id.
    pub machine: String,
    /// Counted from 1.
    pub unit: u32,
    /// Counted from 1.
    pub day: u32,
    /// Absent if the plan was written by hand without times.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arrival: Option<f64>,
}

/// Each served field of a plan, by id, in the plan's order.
#[derive(Clone, Debug, Default)]
pub struct Placements(Vec<(String, Placement)>);

/// How a field's service differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum ChangeKind {
    /// Only the earlier plan serves it.
    Removed,
    /// Only the later plan serves it.
    Added,
    /// It has another machine, unit or day.
    Moved,
    /// The same unit comes a minute or more earlier or later.
    Retimed,
}

/// A field that two plans serve differently.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Change {
    /// The field's id.
    pub field: String,
    /// How it differs.
    pub kind: ChangeKind,
    /// Its place in the earlier plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before: Option<Placement>,
    /// Its place in the later plan.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<Placement>,
}

/// The changes in the order of [`ChangeKind`], and within a kind in driving order.
pub fn changes(before: &Placements, after: &Placements) -> Vec<Change> {
    let mut earlier = BTreeMap::new();
    for (index, (field, _)) in before.0.iter().enumerate() {
        earlier.entry(field.as_str()).or_insert(index);
    }
    let mut is_kept = vec![false; before.0.len()];
    let mut by_kind: [Vec<Change>; 4] = Default::default();
    let mut note = |field: &String, kind, before: Option<&Placement>, after: Option<&Placement>| {
        let change = Change { field: field.clone(), kind, before: before.cloned(), after: after.cloned() };
        by_kind[kind as usize].push(change);
    };
    for (field, new) in &after.0 {
        let Some(&index) = earlier.get(field.as_str()) else {
            note(field, ChangeKind::Added, None, Some(new));
            continue;
        };
        is_kept[index] = true;
        let old = &before.0[index].1;
        if (&old.machine, old.unit, old.day) != (&new.machine, new.unit, new.day) {
            note(field, ChangeKind::Moved, Some(old), Some(new));
        } else if old.arrival.zip(new.arrival).is_some_and(|(old, new)| (new - old).abs() >= LEAST_SHIFT_MIN)
        {
            note(field, ChangeKind::Retimed, Some(old), Some(new));
        }
    }
    for ((field, old), _) in before.0.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept) {
        note(field, ChangeKind::Removed, Some(old), None);
    }
    by_kind.concat()
}

impl Placements {
    /// Reads a plan's JSON. Paths in errors start with `root`.
    pub fn from_json(text: &str, root: &str) -> Result<Self, InputErrors> {
        json::read_text(text, root)
    }

    fn new(outline: Outline, arrival: &dyn Fn(usize, usize) -> Option<Minutes>) -> Self {
        let mut placements = Vec::new();
        for (index, route) in outline.routes.into_iter().enumerate() {
            for (stop, field) in route.fields.into_iter().enumerate() {
                let (machine, arrival) = (route.machine.clone(), arrival(index, stop));
                placements.push((field, Placement { machine, unit: route.unit, day: route.day, arrival }));
            }
        }
        Self(placements)
    }
}

impl From<&Plan> for Placements {
    fn from(plan: &Plan) -> Self {
        Self::new(plan.into(), &|route, stop| Some(plan.routes[route].stops[stop].arrival))
    }
}

impl Read for Placements {
    fn read(node: &Node) -> Option<Self> {
        let arrival = |route, stop| node.value["routes"][route]["stops"][stop]["arrival"].as_f64();
        Some(Self::new(Outline::read(node)?, &arrival))
    }
}
