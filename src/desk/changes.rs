//! What drivers and farmers must be told when one plan replaces another.

use super::stops;
use crate::model::json::{self, Node, Read};
use crate::model::{InputErrors, Minutes};
use crate::plan::{Outline, Plan, RouteOutline, StopOutline};
use serde::Serialize;
use std::collections::BTreeMap;

/// A smaller shift does not show on a clock.
const LEAST_SHIFT_MIN: Minutes = 1.0;
/// A smaller change of a piece is not worth a call.
const LEAST_CHANGE_HA: f64 = 0.01;

/// Who serves a field or a piece of it, and when.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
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
    /// The area of this piece. Absent: the whole field.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area_ha: Option<f64>,
    /// The nights that the unit then spends at the field. Absent: none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nights: Option<u32>,
}

/// Each stop of a plan, with its field's id, in the plan's order.
#[derive(Clone, Debug, Default)]
pub struct Placements(Vec<(String, Placement)>);

/// How a stop differs.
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
    /// The same unit works more or less of it on the same day.
    Resized,
    /// The same unit spends more or fewer nights there afterwards.
    Nights,
}

/// A field, or one piece of it, that two plans serve differently.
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

/// The changes in the order of [`ChangeKind`], and within a kind in driving order. A field in pieces has one for
/// each piece that differs. Pieces with only a refill between them count as one.
pub fn changes(before: &Placements, after: &Placements) -> Vec<Change> {
    let mut unmatched: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, (field, _)) in before.0.iter().enumerate() {
        unmatched.entry(field).or_default().push(index);
    }
    // Stops that keep their unit and day find each other first. What is left of a field's has moved.
    let mut partners = vec![None; after.0.len()];
    for must_stay in [true, false] {
        for ((field, new), partner) in after.0.iter().zip(&mut partners).filter(|(_, old)| old.is_none()) {
            let Some(candidates) = unmatched.get_mut(field.as_str()) else { continue };
            let at = candidates.iter().position(|&old| !must_stay || before.0[old].1.shares_route(new));
            *partner = at.map(|at| candidates.remove(at));
        }
    }

    let mut removed: Vec<usize> = unmatched.into_values().flatten().collect();
    removed.sort_unstable();
    let removed = removed.into_iter().map(|old| (&before.0[old].0, Some(&before.0[old].1), None));
    let kept = after.0.iter().zip(partners);
    let kept = kept.map(|((field, new), old)| (field, old.map(|old| &before.0[old].1), Some(new)));
    let change = |(field, old, new): (&String, Option<&Placement>, Option<&Placement>)| {
        Some(Change {
            field: field.clone(),
            kind: kind(old, new)?,
            before: old.cloned(),
            after: new.cloned(),
        })
    };
    let mut changes: Vec<Change> = removed.chain(kept).filter_map(change).collect();
    changes.sort_by_key(|change| change.kind as u8);
    changes
}

/// The weightiest difference, if there is one.
fn kind(old: Option<&Placement>, new: Option<&Placement>) -> Option<ChangeKind> {
    let Some((old, new)) = old.zip(new) else {
        return Some(if old.is_some() { ChangeKind::Removed } else { ChangeKind::Added });
    };
    let differ = |old: Option<f64>, new: Option<f64>, least| {
        old.zip(new).is_some_and(|(old, new)| (new - old).abs() >= least)
    };
    if !old.shares_route(new) {
        Some(ChangeKind::Moved)
    } else if old.area_ha.is_some() != new.area_ha.is_some()
        || differ(old.area_ha, new.area_ha, LEAST_CHANGE_HA)
    {
        Some(ChangeKind::Resized)
    } else if old.nights != new.nights {
        Some(ChangeKind::Nights)
    } else {
        differ(old.arrival, new.arrival, LEAST_SHIFT_MIN).then_some(ChangeKind::Retimed)
    }
}

impl Placement {
    fn shares_route(&self, other: &Self) -> bool {
        (&self.machine, self.unit, self.day) == (&other.machine, other.unit, other.day)
    }
}

impl Placements {
    /// Reads a plan's JSON. Paths in errors start with `root`.
    pub fn from_json(text: &str, root: &str) -> Result<Self, InputErrors> {
        json::read_text(text, root)
    }

    fn new(outline: Outline, unserved: &[&str], arrival: &dyn Fn(usize, usize) -> Option<Minutes>) -> Self {
        let (mut placements, mut joined) = (Vec::<(String, Placement)>::new(), Vec::new());
        for (index, route) in outline.routes.iter().enumerate() {
            let RouteOutline { machine, unit, day, .. } = route;
            let nights = route
                .stays_out
                .then(|| stops::next_route(&outline, route).map_or(1, |next| outline.routes[next].day - day));
            for (stop, StopOutline { field, area_ha, refill, is_stay, .. }) in
                route.stops().into_iter().enumerate()
            {
                let (machine, arrival) = (machine.clone(), arrival(index, stop));
                let nights = nights.filter(|_| stop + 1 == route.fields.len());
                let goes_on = refill.is_some() && !is_stay && stop > 0 && route.fields[stop - 1] == field;
                if let Some((_, first)) = placements.last_mut().filter(|_| goes_on) {
                    (first.area_ha, first.nights) = (first.area_ha.zip(area_ha).map(|(a, b)| a + b), nights);
                    joined.push(placements.len() - 1);
                } else {
                    placements.push((
                        field,
                        Placement { machine, unit: *unit, day: *day, arrival, area_ha, nights },
                    ));
                }
            }
        }
        let mut parts = BTreeMap::new();
        for field in placements.iter().map(|(field, _)| field.as_str()).chain(unserved.iter().copied()) {
            *parts.entry(field).or_insert(0) += 1;
        }
        joined.retain(|&at| parts[placements[at].0.as_str()] == 1);
        joined.into_iter().for_each(|whole| placements[whole].1.area_ha = None);
        Self(placements)
    }
}

impl From<&Plan> for Placements {
    fn from(plan: &Plan) -> Self {
        let unserved: Vec<_> = plan.unserved.iter().map(|entry| entry.field.as_str()).collect();
        Self::new(plan.into(), &unserved, &|route, stop| Some(plan.routes[route].stops[stop].arrival))
    }
}

impl Read for Placements {
    fn read(node: &Node) -> Option<Self> {
        let arrival = |route, stop| node.value["routes"][route]["stops"][stop]["arrival"].as_f64();
        let unserved = node.value["unserved"].as_array().into_iter().flatten();
        let unserved: Vec<_> = unserved.filter_map(|entry| entry["field"].as_str()).collect();
        Some(Self::new(Outline::read(node)?, &unserved, &arrival))
    }
}
