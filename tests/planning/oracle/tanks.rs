//! What stops take from a tank, and where it may be filled.

use super::day::{Day, Driven, Visit};
use super::{SLACK, places::place_of};
use fieldroute::model::{Machine, Problem};
use fieldroute::plan::Route;

/// The places where a machine may refill.
pub fn refill_places(problem: &Problem, machine: &Machine) -> Vec<usize> {
    let ids = machine.refill_at.clone().unwrap_or_else(|| vec![machine.center.clone()]);
    ids.iter().filter(|_| machine.tank.is_some()).map(|id| place_of(problem, id)).collect()
}

impl Day<'_> {
    fn load(&self, visit: &Visit) -> f64 {
        let field = &self.problem.fields[visit.field];
        let share = if visit.area_ha == field.area_ha { 1.0 } else { visit.area_ha / field.area_ha };
        share * field.load.unwrap_or(field.area_ha)
    }

    fn fits_tank(&self, load: f64) -> bool {
        self.machine.tank.is_none_or(|tank| load <= tank + SLACK * tank.max(1.0))
    }

    /// Whether the tank lasts from each refill to the next, if the unit goes out once.
    pub(super) fn keeps_tank(&self) -> bool {
        let mut tankfuls = self.stops.chunk_by(|_, next| next.refill.is_none());
        tankfuls.all(|stops| self.fits_tank(stops.iter().map(|visit| self.load(visit)).sum()))
    }
}

/// Panics unless the tank lasts for what is to come, and each refill is allowed and has the true amount.
pub fn assert_sound(day: &Day, route: &Route, driven: &Driven) {
    let (allowed, mut used) = (refill_places(day.problem, day.machine), 0.0_f64);
    for (at, (stop, visit)) in route.stops.iter().zip(&day.stops).enumerate() {
        let is_past = driven.pasts[at].0;
        if let Some(refill) = &stop.refill {
            if let Some(station) = visit.refill {
                assert!(is_past || (at > 0 && allowed.contains(&station)), "no refill is allowed: {route:?}");
                let is_true =
                    refill.amount.is_some_and(|amount| (amount - used).abs() < SLACK * used.max(1.0));
                assert!(is_true, "{refill:?} for {used} in {route:?}");
            } else {
                assert_eq!(refill.amount, None, "{route:?}");
            }
            used = 0.0;
        }
        used += day.load(visit);
        if !day.fits_tank(used) {
            assert!(is_past, "{used} is more than the tank holds at stop {at} of {route:?}");
            // It must have refilled just before, and no tank is emptier than empty.
            used = day.load(visit).min(day.machine.tank.unwrap());
        }
    }
}
