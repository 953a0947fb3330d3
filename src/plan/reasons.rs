//! Why a field is unserved: the limit that stops the machine which comes closest to serving it alone.

use super::*;
use crate::model::{Message, Problem, Status, Table, limits::NO_ROAD_KM, rounded};
use crate::say;
use std::cell::OnceCell;

/// Explains the unserved fields of one instance, and remembers, since each takes a pass over the fleet.
#[derive(Clone, Debug, Default)]
pub struct Reasons {
    obstacles: Vec<OnceCell<Option<Obstacle>>>,
}

#[derive(Clone, Copy, Debug)]
enum Obstacle {
    /// No slot can take the field, or its least piece. This one comes closest.
    Limit(Reason, SlotIx),
    /// Pieces fit, but all units on all days hold no more than this area.
    Room(Reason, f64),
    /// It could be served, but not after this field as the plan has it.
    Chain(FieldIx),
}

impl Reasons {
    /// `starts` says when the plan's chains let each field start.
    pub(super) fn explain(
        &mut self,
        instance: &Instance,
        problem: &Problem,
        (field, starts): (FieldIx, &[Starts]),
        left_out: Reason,
    ) -> Unserved {
        self.obstacles.resize(instance.jobs.len(), OnceCell::new());
        let terms = &instance.terms[field];
        let own = *self.obstacles[field].get_or_init(|| obstacle(instance, instance.least_task(field)));
        let starts = starts.get(field.at()).copied().unwrap_or(ANY_START);
        let (reason, text) = match (own.or_else(|| chain_obstacle(instance, field, starts)), terms.revenue) {
            (Some(Obstacle::Chain(earlier)), _) => (Reason::After, chain_sentence(problem, earlier, starts)),
            (None, Some(revenue)) => (
                Reason::Declined,
                say!(
                    "Declined: the plan is cheaper without it, though it gives up {revenue}. Mark it as required to serve it.",
                    revenue = rounded(revenue)
                ),
            ),
            (None, None) if left_out == Reason::FleetFull => (
                left_out,
                say!("A machine could serve it alone, but the fleet is full. Add a machine or a day."),
            ),
            (None, None) => (left_out, say!("It is on no route yet. Plan again to fit it in.")),
            (Some(Obstacle::Limit(Reason::NoMachine, _)), _) => {
                (Reason::NoMachine, say!("No machine is available. Add a machine or a day."))
            }
            (Some(Obstacle::Limit(reason, slot)), _) => sentence(instance, problem, field, reason, slot),
            (Some(Obstacle::Room(reason, room_ha)), _) => (
                reason,
                say!(
                    "{area}, but all machines on all days can work {room} of it at most. Add a machine or a day.",
                    area = problem.area_text(terms.open_ha),
                    room = problem.area_text(room_ha),
                ),
            ),
        };
        // Whatever keeps it out, its revenue is counted as lost.
        let reason = if terms.revenue.is_some() { Reason::Declined } else { reason };
        Unserved { field: problem.fields[field].id.clone(), reason, revenue: terms.revenue, text }
    }
}

fn chain_obstacle(instance: &Instance, field: FieldIx, starts: Starts) -> Option<Obstacle> {
    let link = instance.chains.link(field).filter(|_| starts != ANY_START)?;
    (starts == NO_START || obstacle(instance, Task { starts, ..instance.least_task(field) }).is_some())
        .then_some(Obstacle::Chain(link.earlier))
}

fn chain_sentence(problem: &Problem, earlier: FieldIx, starts: Starts) -> Message {
    let (earlier, status) = (&problem.fields[earlier].id, problem.fields[earlier].status);
    match starts {
        NO_START if status == Some(Status::Cancelled) => {
            say!("It comes after {earlier}, which is cancelled.", earlier = earlier)
        }
        NO_START => say!("It comes after {earlier}, which is unserved.", earlier = earlier),
        [first, f64::INFINITY] => say!(
            "After {earlier} it can start at {start} at the earliest, and no machine has time for it from then on.",
            earlier = earlier,
            start = problem.time_text(first),
        ),
        [first, last] => say!(
            "After {earlier} it must start between {start} and {deadline}, and no machine can do it then.",
            earlier = earlier,
            start = problem.time_text(first),
            deadline = problem.time_text(last),
        ),
    }
}

/// What keeps a field out, given its least task.
fn obstacle(instance: &Instance, task: Task) -> Option<Obstacle> {
    let mut closest = (Reason::NoMachine, 0.0, SlotIx(0));
    for index in SlotIx::all(instance.slots.len()).filter(|&index| !instance.slots[index].units.is_empty()) {
        let Some((reason, miss)) = first_miss(instance, index, task) else {
            return lack_of_room(instance, Task { starts: task.starts, ..instance.whole(task.field) });
        };
        if (reason, -miss) > (closest.0, -closest.1) {
            closest = (reason, miss, index);
        }
    }
    Some(Obstacle::Limit(closest.0, closest.2))
}

/// The first check, in the order of [`Reason`], that the slot fails with the task alone, and by how much.
fn first_miss(instance: &Instance, index: SlotIx, task: Task) -> Option<(Reason, f64)> {
    let (slot, job) = (&instance.slots[index], &instance.jobs[task.field]);
    if !instance.is_able(slot, job) {
        return Some((Reason::Operation, 0.0));
    } else if !job.is_in_region(slot) {
        return Some((Reason::Region, 0.0));
    }
    let Excess { area_ha, km, minutes, load } = alone(instance, index, task).0.excess;
    [(Reason::Area, area_ha), (Reason::Area, load), (Reason::Reach, km), (Reason::Time, minutes)]
        .into_iter()
        .find(|miss| miss.1 > 0.0)
}

/// The task on a route of its own, and whether that stays out, which it does if it can get home later.
fn alone(instance: &Instance, index: SlotIx, task: Task) -> (Priced, bool) {
    let slot = &instance.slots[index];
    let stays_out = instance.drive_home(index, instance.jobs[task.field].place).is_some();
    let mut tasks = [task];
    instance.place_refills(slot, Origin::of(slot), &mut tasks);
    (instance.price_day(slot, Origin::of(slot), &tasks, stays_out), stays_out)
}

/// Whether a field is too large even in pieces. A unit that may stay out is taken to be on it day and night.
fn lack_of_room(instance: &Instance, whole: Task) -> Option<Obstacle> {
    let job = &instance.jobs[whole.field];
    let (mut room_ha, mut reason) = (0.0, Reason::Area);
    for (index, slot) in SlotIx::all(instance.slots.len()).zip(&instance.slots) {
        if !job.is_divisible || room_ha >= whole.area_ha - SLACK {
            break;
        }
        let is_there = slot.nights.is_some_and(|nights| nights.first < index);
        let origin = if is_there { Origin::at(job.place, 1) } else { Origin::of(slot) };
        let ending =
            if slot.nights.is_some_and(|nights| index < nights.last) { Ending::Field } else { Ending::Home };
        if let Some((piece_ha, _)) = instance.largest_piece((index, origin, ending), whole) {
            room_ha += piece_ha * slot.units.len() as f64;
            reason = if piece_ha < slot.capacity_ha - SLACK { Reason::Time } else { reason };
        }
    }
    (job.is_divisible && room_ha < whole.area_ha - SLACK).then_some(Obstacle::Room(reason, room_ha))
}

fn sentence(
    instance: &Instance,
    problem: &Problem,
    index: FieldIx,
    reason: Reason,
    slot: SlotIx,
) -> (Reason, Message) {
    let (field, task) = (&problem.fields[index], instance.least_task(index));
    let (priced, stays_out) = alone(instance, slot, task);
    let slot = &instance.slots[slot];
    let machine = &problem.machines[slot.machine];
    let name = machine.name.as_ref().unwrap_or(&machine.id);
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
        Reason::Area if priced.excess.area_ha == 0.0 => {
            let (load, tank) = (rounded(instance.load(task)), rounded(slot.tank.size));
            if problem.min_piece_ha_of(field).is_some() {
                say!(
                    "Its least piece takes {load}, but the largest tank for it, on {machine}, holds {tank}. Allow smaller pieces.",
                    load = load,
                    machine = name,
                    tank = tank,
                )
            } else {
                say!(
                    "It takes {load}, but the largest tank for it, on {machine}, holds {tank}. Allow it in pieces, with refills between them.",
                    load = load,
                    machine = name,
                    tank = tank,
                )
            }
        }
        Reason::Area if instance.jobs[index].is_divisible => say!(
            "Its least piece is {area}, but the largest machine for it, {machine}, takes {capacity}.",
            area = problem.area_text(task.area_ha),
            machine = name,
            capacity = problem.area_text(slot.capacity_ha),
        ),
        Reason::Area => say!(
            "{area}, but the largest machine for it, {machine}, takes {capacity}.",
            area = problem.area_text(task.area_ha),
            machine = name,
            capacity = problem.area_text(slot.capacity_ha),
        ),
        Reason::Reach if priced.km >= NO_ROAD_KM && problem.has(Table::Km) => {
            say!("No road joins it to a machine's center.")
        }
        Reason::Reach => say!(
            "{km} km there and back, but {machine} may drive {limit} km.",
            km = rounded(instance.price_day(slot, Origin::of(slot), &[task], false).km),
            machine = name,
            limit = rounded(slot.max_km),
        ),
        _ => lack_of_time(problem, instance, slot, task, stays_out, name),
    };
    (reason, text)
}

fn lack_of_time(
    problem: &Problem,
    instance: &Instance,
    slot: &Slot,
    task: Task,
    stays_out: bool,
    machine: &str,
) -> Message {
    let mut schedule = Schedule::new(instance, slot, Origin::of(slot), slot.hours.opens);
    let stop = schedule.visit(task);
    let overrun = schedule.overruns_at(task, &stop).find(Overrun::is_in_minutes);
    if !stays_out {
        schedule.go_home();
    }
    let busy_min = schedule.working_min() - stop.waiting_min;
    let shift_min = slot.pauses.working_min(slot.hours.opens, slot.hours.closes);
    let available_min = smaller(slot.hours.max_duration_min, shift_min);
    match overrun {
        Some(Overrun { limit: Limit::Arrival, value, most }) => say!(
            "It must be reached by {deadline}, but {machine} gets there at {arrival} at the earliest.",
            deadline = problem.time_text(most),
            machine = machine,
            arrival = problem.time_text(value),
        ),
        _ if busy_min > available_min => say!(
            "Driving and work take {needed} h, but {machine} has {available} h.",
            needed = rounded(busy_min / 60.0),
            machine = machine,
            available = rounded(available_min / 60.0),
        ),
        Some(Overrun { limit: Limit::Hours, value, most }) => say!(
            "Its hours end at {deadline}, but {machine} would finish at {end} at the earliest.",
            deadline = problem.time_text(most),
            machine = machine,
            end = problem.time_text(value),
        ),
        Some(Overrun { value, most, .. }) => say!(
            "It must be finished by {deadline}, but {machine} would finish at {end} at the earliest.",
            deadline = problem.time_text(most),
            machine = machine,
            end = problem.time_text(value),
        ),
        None => say!(
            "{machine} would be back at {back}, but must be back by {end}.",
            machine = machine,
            back = problem.time_text(schedule.time),
            end = problem.time_text(slot.hours.closes),
        ),
    }
}
