//! Adds a machine that can serve a field: a copy of the likest one, with no more changes than it takes.

use super::additions::{copy_of, place, suffixed_ids};
use super::roads::keep_places;
use super::trial::Trial;
use crate::geometry::distance::{Distances, PlaceIx};
use crate::model::limits::NO_ROAD_KM;
use crate::model::{DAY_MIN, Field, Machine, Minutes, Problem, defaults};
use crate::plan::Slot;

/// The center whose cell holds a field.
pub(super) fn nearest_center(problem: &Problem, field: usize) -> Option<usize> {
    crate::geometry::field_centers(problem).get(field).copied()
}

/// Adds it at the nearest center, or at a new one on the field if there is none.
pub(super) fn add(problem: &mut Problem, index: usize) {
    if problem.centers.is_empty() {
        let places: Vec<usize> = [index].into_iter().chain(0..problem.place_count()).collect();
        keep_places(problem, &places);
        problem.centers.push(place(problem, "C", &[], problem.fields[index].location));
    }
    let machine = equipped_copy(problem, index);
    if let Some(pin) = &mut problem.fields[index].pinned_to {
        pin.clone_from(&machine.id);
    }
    problem.machines.push(machine);

    let trial = Trial::new(problem, index, problem.fields[index].area_ha, None);
    if let Some(mut fitted) = with_time_for_it(&trial) {
        problem.fields[index].min_piece_ha = fitted.field().min_piece_ha;
        std::mem::swap(&mut problem.machines, &mut fitted.problem.machines);
    }
}

/// With the operation, the capacity, the tank and the reach that the field needs.
fn equipped_copy(problem: &Problem, index: usize) -> Machine {
    let center = nearest_center(problem, index).unwrap_or_default();
    let (home, place) = (PlaceIx(center as u32), PlaceIx((problem.centers.len() + index) as u32));
    let distances = Distances::new(problem);
    let km = (distances.km(home, place) + distances.km(place, home)).min(NO_ROAD_KM);
    let (field, center) = (&problem.fields[index], &problem.centers[center].id);

    let likeness = |machine: &&Machine| {
        (machine.may_serve(field), machine.does_operation(field), machine.center == *center)
    };
    let model = problem.machines.iter().rev().max_by_key(likeness);
    let taken = problem.machines.iter().map(|machine| &machine.id);
    let id = model.map_or("M1".to_string(), |model| suffixed_ids(&model.id, taken, 1).concat());
    let mut machine = copy_of(model, id, center);
    machine.capacity_ha = machine.capacity_ha.map(|limit| limit.max(field.area_ha.ceil()));
    machine.tank = machine.tank.map(|tank| tank.max(load_at_once(problem, field, &machine).ceil()));
    machine.max_km = machine.max_km.map(|limit| limit.max(km.ceil()));
    if !machine.does_operation(field) {
        machine.operations = field.operation.clone().map(|operation| vec![operation]);
    }
    if problem.fields.iter().any(|field| field.duration_min.is_none()) {
        machine.work_rate_ha_per_h.get_or_insert(defaults::WORK_RATE_HA_PER_H);
    }
    machine
}

/// Any area can be cut into pieces between the least and twice that, with refills between them.
fn load_at_once(problem: &Problem, field: &Field, machine: &Machine) -> f64 {
    let least = problem.min_piece_ha_of(field).filter(|_| !machine.refill_ids().is_empty());
    field.whole_load() * least.map_or(1.0, |least| (2.0 * least / field.area_ha).min(1.0))
}

/// The trial in which its last machine has time for the field. Pieces and nights come before longer hours, even
/// where they will need further days.
fn with_time_for_it(trial: &Trial) -> Option<Trial> {
    let added = trial.problem.machines.len() - 1;
    let serves = |trial: &Trial| trial.is_servable_by(&|slot: &Slot| slot.machine.at() == added);
    let in_pieces = |trial: &Trial| {
        let least = trial.least_piece_ha()?;
        Some(trial.with(|problem| problem.fields[0].min_piece_ha = Some(least)))
    };
    let within_shift = |home: Trial| {
        let out = home.with(|problem| {
            problem.machines[added].overnight_cost.get_or_insert(defaults::OVERNIGHT_COST);
        });
        let mut ways = [home, out].into_iter();
        ways.find_map(|whole| if serves(&whole) { Some(whole) } else { in_pieces(&whole).filter(serves) })
    };
    within_shift(trial.clone()).or_else(|| within_shift(trial.with_most_days())).or_else(|| {
        let longer: Vec<_> = longer_hours(&trial.problem.machines[added]).collect();
        let with = |machine: &Machine| trial.with(|problem| problem.machines[added] = machine.clone());
        // Where the longest hours fail too, hundreds of trials are spared.
        longer.last().map(with).filter(serves)?;
        longer.iter().map(with).find(serves)
    })
}

/// The machine with one more hour after another, at either end of its shift.
fn longer_hours(machine: &Machine) -> impl Iterator<Item = Machine> {
    const HOUR: Minutes = 60.0;
    let hours = (1..=24).flat_map(|more| (0..=more).map(move |before| [before, more - before]));
    let hours = hours.chain([[24, 24]]);
    hours.map(|hours| hours.map(|hours| f64::from(hours) * HOUR)).map(|[before, after]| Machine {
        shift: machine.shift.map(|[from, to]| [(from - before).max(0.0), (to + after).min(to.max(DAY_MIN))]),
        max_duration_min: machine.max_duration_min.map(|limit| limit + before + after),
        ..machine.clone()
    })
}
