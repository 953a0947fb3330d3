//! Carries out a remedy.

use super::remedies::MAX_PARTS;
use super::roads::keep_places;
use super::{Remedy, RemedyAction, find_field, find_machine, refusal};
use crate::geometry::distance::{Distances, PlaceIx};
use crate::model::limits::{MAX_DAYS, NO_ROAD_KM};
use crate::model::{Center, DAY_MIN, Field, InputErrors, Machine, Minutes, Outage, Problem};
use crate::plan::{FieldIx, Instance, Setup, SlotIx};
use crate::say;

/// A modest combine, for a fleet that has no machine to copy.
const FIRST_SPEED_KMH: f64 = 25.0;
const FIRST_WORK_RATE_HA_PER_H: f64 = 2.0;

/// The problem with the remedy applied. Plan again to serve the field.
pub fn apply_remedy(problem: &Problem, remedy: &Remedy) -> Result<Problem, InputErrors> {
    amend(problem.clone(), remedy)
}

pub(super) fn amend(mut problem: Problem, remedy: &Remedy) -> Result<Problem, InputErrors> {
    let index = find_field(&problem, &remedy.field, "remedy.field")?;
    let within = |path, given: Option<u32>, least, most| {
        let text = || say!("Write a whole number from {least} to {most}.", least = least, most = most);
        given.filter(|number| (least..=most).contains(number)).ok_or_else(|| refusal(path, "range", text()))
    };
    match remedy.action {
        RemedyAction::Unpin => problem.fields[index].pinned_to = None,
        RemedyAction::LiftDeadline => problem.fields[index].latest = None,
        RemedyAction::Split => {
            split(&mut problem, index, within("remedy.parts", remedy.parts, 2, MAX_PARTS)?)
        }
        RemedyAction::Postpone | RemedyAction::AddDay => {
            let day = within("remedy.day", remedy.day, 1, MAX_DAYS)?;
            problem.days = Some(day.max(problem.day_count()));
            postpone(&mut problem.fields[index], day);
        }
        RemedyAction::AddUnit => {
            let machine =
                find_machine(&problem, remedy.machine.as_deref().unwrap_or_default(), "remedy.machine")?;
            add_unit(&mut problem.machines[machine]);
        }
        RemedyAction::AddMachine => add_machine(&mut problem, index),
    }
    InputErrors::or(problem.validate(), problem)
}

/// The day on which a window closes. Midnight belongs to the day that it ends.
pub(super) fn closing_day(latest: Minutes) -> u32 {
    ((latest / DAY_MIN).ceil() as u32).max(1)
}

/// Moves a window that closes before `day` to the same hours of that day. One that spans days only gets longer.
pub(super) fn postpone(field: &mut Field, day: u32) {
    let Some(latest) = field.latest.filter(|&latest| closing_day(latest) < day) else { return };
    let midnight = f64::from(closing_day(latest) - 1) * DAY_MIN;
    let shift = f64::from(day - 1) * DAY_MIN - midnight;
    field.latest = Some(latest + shift);
    field.earliest =
        field.earliest.map(|earliest| if earliest < midnight { earliest } else { earliest + shift });
}

/// The center whose cell holds a field.
pub(super) fn nearest_center(problem: &Problem, field: usize) -> Option<usize> {
    crate::geometry::field_centers(problem).get(field).copied()
}

/// The first `count` of `stem-2`, `stem-3` and so on that are not taken.
fn fresh_ids(stem: &str, mut taken: Vec<&str>, count: u32) -> Vec<String> {
    taken.retain(|id| id.starts_with(stem));
    let ids = (2u32..).map(|number| format!("{stem}-{number}"));
    ids.filter(|id| !taken.contains(&id.as_str())).take(count as usize).collect()
}

/// The first part keeps the id and the boundary, so that whatever names the field still finds it.
fn split(problem: &mut Problem, index: usize, parts: u32) {
    let place = problem.centers.len() + index;
    let mut places: Vec<usize> = (0..problem.centers.len() + problem.fields.len()).collect();
    let first = &mut problem.fields[index];
    first.area_ha /= f64::from(parts);
    first.duration_min = first.duration_min.map(|minutes| minutes / f64::from(parts));
    let model = Field { boundary: None, ..first.clone() };
    let name = |part: u32| model.name.as_ref().map(|name| format!("{name} ({part}/{parts})"));
    first.name = name(1);
    let taken = problem.fields.iter().map(|field| field.id.as_str()).collect();
    for (part, id) in (2..=parts).zip(fresh_ids(&model.id, taken, parts - 1)) {
        problem.fields.insert(index + part as usize - 1, Field { id, name: name(part), ..model.clone() });
        places.insert(place, place);
    }
    keep_places(problem, &places);
}

fn add_unit(machine: &mut Machine) {
    let units = machine.units();
    machine.count = Some(units + 1);
    // The new unit is sound: an outage of all units becomes one for each of the old ones.
    if let Some(outages) = &mut machine.outages {
        for outage in std::mem::take(outages) {
            let struck = (1..=units).filter(|&unit| outage.unit.is_none_or(|own| own == unit));
            outages.extend(struck.map(|unit| Outage { unit: Some(unit), ..outage }));
        }
    }
}

/// Copies the machine that is most like what the field needs, and lifts only the limits that stand in the way.
fn add_machine(problem: &mut Problem, index: usize) {
    if problem.centers.is_empty() {
        let places: Vec<usize> = [index].into_iter().chain(0..problem.fields.len()).collect();
        keep_places(problem, &places);
        let location = problem.fields[index].location;
        problem.centers.push(Center { id: "C1".to_string(), location, ..Center::default() });
    }
    let center = nearest_center(problem, index).unwrap_or_default();
    let (home, place) = (PlaceIx(center as u32), PlaceIx((problem.centers.len() + index) as u32));
    let distances = Distances::new(problem);
    let km = (distances.km(home, place) + distances.km(place, home)).min(NO_ROAD_KM);
    let (field, center) = (&problem.fields[index], problem.centers[center].id.clone());

    let likeness = |machine: &&Machine| {
        (machine.may_serve(field), machine.does_operation(field), machine.center == center)
    };
    let first = Machine { id: "M".to_string(), speed_kmh: FIRST_SPEED_KMH, ..Machine::default() };
    let model = problem.machines.iter().rev().max_by_key(likeness).unwrap_or(&first);
    let mut machine = Machine {
        id: fresh_ids(&model.id, problem.machines.iter().map(|machine| machine.id.as_str()).collect(), 1)
            .concat(),
        name: None,
        center,
        count: None,
        outages: None,
        outages_in_place: Vec::new(),
        meta: None,
        capacity_ha: model.capacity_ha.map(|limit| limit.max(field.area_ha.ceil())),
        max_km: model.max_km.map(|limit| limit.max(km.ceil())),
        ..model.clone()
    };
    if !machine.does_operation(field) {
        machine.operations = field.operation.clone().map(|operation| vec![operation]);
    }
    if machine.work_rate_ha_per_h.is_none() && problem.fields.iter().any(|field| field.duration_min.is_none())
    {
        machine.work_rate_ha_per_h = Some(FIRST_WORK_RATE_HA_PER_H);
    }
    if let Some(pin) = &mut problem.fields[index].pinned_to {
        pin.clone_from(&machine.id);
    }
    let added = problem.machines.len();
    problem.machines.push(machine);

    let instance = Instance::new(problem, Setup::default());
    let mut slots =
        SlotIx::all(instance.slots.len()).filter(|&slot| instance.slots[slot].machine.at() == added);
    if !slots.any(|slot| instance.price(slot, &[FieldIx(index as u32)]).is_some()) {
        let machine = &mut problem.machines[added];
        (machine.shift, machine.max_duration_min) = (None, None);
    }
}
