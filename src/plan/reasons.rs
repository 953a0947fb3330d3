//! Why a field is unserved: the limit that stops the machine which comes closest to serving it alone.

use super::*;
use crate::model::{Message, Problem, clock, limits::NO_ROAD_KM, rounded};
use crate::say;
use std::cell::OnceCell;

/// Explains the unserved fields of one instance, and remembers, since each takes a pass over the fleet.
#[derive(Clone, Debug, Default)]
pub struct Reasons {
    obstacles: Vec<OnceCell<Option<(Reason, SlotIx)>>>,
}

impl Reasons {
    pub(super) fn explain(
        &mut self,
        instance: &Instance,
        problem: &Problem,
        field: FieldIx,
        left_out: Reason,
    ) -> Unserved {
        self.obstacles.resize(instance.jobs.len(), OnceCell::new());
        let (reason, text) = match *self.obstacles[field].get_or_init(|| obstacle(instance, field)) {
            None if left_out == Reason::FleetFull => (
                left_out,
                say!("A machine could serve it alone, but the fleet is full. Add a machine or a day."),
            ),
            None => (left_out, say!("It is on no route yet. Plan again to fit it in.")),
            Some((Reason::NoMachine, _)) => {
                (Reason::NoMachine, say!("No machine is available. Add a machine or a day."))
            }
            Some((reason, slot)) => sentence(instance, problem, field, reason, &instance.slots[slot]),
        };
        Unserved { field: problem.fields[field].id.clone(), reason, text }
    }
}

/// The last of the checks, in the order of [`Reason`], that any slot fails; `None` if one passes all.
fn obstacle(instance: &Instance, field: FieldIx) -> Option<(Reason, SlotIx)> {
    let job = &instance.jobs[field];
    let mut closest = (Reason::NoMachine, 0.0, SlotIx(0));
    for (index, slot) in SlotIx::all(instance.slots.len()).zip(&instance.slots) {
        let (reason, miss) = if !instance.is_able(slot, job) {
            (Reason::Operation, 0.0)
        } else if !job.is_in_region(slot) {
            (Reason::Region, 0.0)
        } else if job.area_ha > slot.capacity_ha + SLACK {
            (Reason::Area, job.area_ha - slot.capacity_ha)
        } else if round_trip_km(instance, slot, job) > slot.max_km + SLACK {
            (Reason::Reach, round_trip_km(instance, slot, job) - slot.max_km)
        } else {
            let excess = instance.measure(slot, &[field]).timing.excess_min;
            (Reason::Time, Some(excess).filter(|&excess| excess > SLACK)?)
        };
        if (reason, -miss) > (closest.0, -closest.1) {
            closest = (reason, miss, index);
        }
    }
    Some((closest.0, closest.2))
}

fn round_trip_km(instance: &Instance, slot: &Slot, job: &Job) -> f64 {
    instance.distances.km(slot.from, job.place) + instance.distances.km(job.place, slot.home)
}

fn sentence(
    instance: &Instance,
    problem: &Problem,
    index: FieldIx,
    reason: Reason,
    slot: &Slot,
) -> (Reason, Message) {
    let (field, job) = (&problem.fields[index], &instance.jobs[index]);
    let machine = &problem.machines[slot.machine];
    let name = machine.name.as_ref().unwrap_or(&machine.id);
    let km = round_trip_km(instance, slot, job);
    let text = match reason {
        Reason::Operation if problem.machines.iter().any(|machine| machine.may_serve(field)) => {
            return (
                Reason::NoMachine,
                say!("No machine that may serve it is available. Add a machine or a day."),
            );
        }
        Reason::Operation => {
            let operation = field.operation.as_deref().unwrap_or_default();
            match &field.pinned_to {
                Some(pin) => say!(
                    "It is pinned to {machine}, which does not do {operation}.",
                    machine = pin,
                    operation = operation
                ),
                None => say!("No machine does {operation}.", operation = operation),
            }
        }
        Reason::Region => say!("Its own center has no machine for it, and regions are strict."),
        Reason::Area => say!(
            "{area} ha, but the largest machine for it, {machine}, takes {capacity} ha.",
            area = rounded(job.area_ha),
            machine = name,
            capacity = rounded(slot.capacity_ha),
        ),
        Reason::Reach if km >= NO_ROAD_KM && problem.distances_km.is_some() => {
            say!("No road joins it to a machine's center.")
        }
        Reason::Reach => say!(
            "{km} km there and back, but {machine} may drive {limit} km.",
            km = rounded(km),
            machine = name,
            limit = rounded(slot.max_km),
        ),
        _ => lack_of_time(instance, index, slot, name),
    };
    (reason, text)
}

fn lack_of_time(instance: &Instance, field: FieldIx, slot: &Slot, machine: &str) -> Message {
    let job = &instance.jobs[field];
    let mut journey = Journey::new(instance, slot, slot.hours.opens);
    let stop = journey.visit(field);
    journey.go_home();
    let busy_min = journey.time - slot.hours.opens - stop.waiting_min;
    let available_min = smaller(slot.hours.max_duration_min, slot.hours.closes - slot.hours.opens);
    if stop.arrival > job.window.deadline {
        say!(
            "It must be reached by {deadline}, but {machine} gets there at {arrival} at the earliest.",
            deadline = clock::show(job.window.deadline),
            machine = machine,
            arrival = clock::show(stop.arrival),
        )
    } else if busy_min > available_min {
        say!(
            "Driving and work take {needed} h, but {machine} has {available} h.",
            needed = rounded(busy_min / 60.0),
            machine = machine,
            available = rounded(available_min / 60.0),
        )
    } else {
        say!(
            "{machine} would be back at {back}, but must be back by {end}.",
            machine = machine,
            back = clock::show(journey.time),
            end = clock::show(slot.hours.closes),
        )
    }
}
