//! What a new field, machine or station is like, going by those that the problem has.

use super::refill_places;
use crate::model::{Center, Field, Machine, Minutes, Problem, defaults};
use std::collections::BTreeSet;

/// The area of a problem's first field.
const FIRST_AREA_HA: f64 = 2.0;

/// An id such as `F121` that is not taken.
pub(super) fn numbered_id<'a>(prefix: &str, taken: impl Iterator<Item = &'a String>) -> String {
    let taken: BTreeSet<_> = taken.collect();
    let mut ids = (taken.len() + 1..).map(|number| format!("{prefix}{number}"));
    ids.find(|id| !taken.contains(id)).unwrap_or_default()
}

/// A center or a station. The two share their ids, and are numbered apart.
pub(super) fn place(problem: &Problem, prefix: &str, list: &[Center], location: [f64; 2]) -> Center {
    Center { id: problem.free_place_id(prefix, list.len()), location, ..Center::default() }
}

/// The first `count` of `stem-2`, `stem-3` and so on that are not taken.
pub(super) fn suffixed_ids<'a>(
    stem: &str,
    taken: impl Iterator<Item = &'a String>,
    count: u32,
) -> Vec<String> {
    let taken: BTreeSet<_> = taken.collect();
    let ids = (2u32..).map(|number| format!("{stem}-{number}"));
    ids.filter(|id| !taken.contains(id)).take(count as usize).collect()
}

/// A field like the last one, since the orders of a season are much alike.
pub(super) fn field(problem: &Problem, location: [f64; 2], area_ha: Option<f64>) -> Field {
    let last = problem.fields.last();
    let area_ha = area_ha.or(last.map(|field| field.area_ha)).unwrap_or(FIRST_AREA_HA);
    let is_timed = problem.machines.iter().any(|machine| machine.work_rate_ha_per_h.is_none());
    Field {
        id: numbered_id("F", problem.fields.iter().map(|field| &field.id)),
        location,
        area_ha,
        duration_min: is_timed.then(|| work_time(problem)(area_ha)),
        earliest: last.and_then(|field| field.earliest),
        latest: last.and_then(|field| field.latest),
        finish_by: last.and_then(|field| field.finish_by),
        operation: last.and_then(|field| field.operation.clone()),
        ..Field::default()
    }
}

/// The work time of an area, which a machine without a work rate needs: at the pace of the fields that have one.
pub(super) fn work_time(problem: &Problem) -> impl Fn(f64) -> Minutes + use<> {
    let timed = problem.fields.iter().filter_map(|field| Some((field.duration_min?, field.area_ha)));
    let (minutes, ha) = timed.fold((0.0, 0.0), |sum, field| (sum.0 + field.0, sum.1 + field.1));
    let (minutes, ha) = if ha > 0.0 { (minutes, ha) } else { (60.0, defaults::WORK_RATE_HA_PER_H) };
    move |area_ha| (area_ha * minutes / ha).ceil()
}

/// A machine like the center's last one, or else the fleet's.
pub(super) fn machine(problem: &Problem, center: &str) -> Machine {
    let id = numbered_id("M", problem.machines.iter().map(|machine| &machine.id));
    copy_of(problem.machines.iter().max_by_key(|machine| machine.center == center), id, center)
}

/// One sound unit of `model`, with its shift, limits and prices. Without a model it is the default machine.
pub(super) fn copy_of(model: Option<&Machine>, id: String, center: &str) -> Machine {
    let center = center.to_string();
    let Some(model) = model else { return defaults::machine(id, center) };
    let mut machine = Machine { id, center, name: None, count: None, meta: None, ..model.clone() };
    machine.set_outages(None);
    let center = machine.center.clone();
    refill_places::rename(&mut machine, &model.center, &center);
    machine
}
