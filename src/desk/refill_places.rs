//! Keeps each machine's `refillAt` in step with the centers and the stations.

use crate::model::{Machine, Problem};

/// Lets the machines with a tank refill at a new station. While none has one, all may, so that the station is of use
/// as soon as a tank is entered.
pub(super) fn allow(problem: &mut Problem, station: &str) {
    let has_tanks = problem.machines.iter().any(|machine| machine.tank.is_some());
    for machine in problem.machines.iter_mut().filter(|machine| machine.tank.is_some() || !has_tanks) {
        machine.refill_at.get_or_insert_with(|| vec![machine.center.clone()]).push(station.to_string());
    }
}

pub(super) fn rename(machine: &mut Machine, from: &str, to: &str) {
    let Some(ids) = &mut machine.refill_at else { return };
    if from != to && ids.iter().any(|id| id == to) {
        ids.retain(|id| id != from);
    }
    ids.iter_mut().filter(|id| *id == from).for_each(|id| *id = to.to_string());
}

/// A machine that loses its last place refills at its own center again.
pub(super) fn forget(machine: &mut Machine, is_gone: impl Fn(&String) -> bool) {
    let Some(ids) = machine.refill_at.as_mut().filter(|ids| ids.iter().any(&is_gone)) else { return };
    ids.retain(|id| !is_gone(id));
    machine.refill_at.take_if(|ids| ids.iter().all(|id| *id == machine.center));
}
