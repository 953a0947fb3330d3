//! The one schedule: drives a route stop by stop from a given departure, by the time of day.

use super::*;
use crate::geometry::distance::PlaceIx;
use crate::model::Minutes;

/// A machine on its way.
#[derive(Clone)]
pub(super) struct Schedule<'a> {
    pub instance: &'a Instance,
    pub slot: &'a Slot,
    pub departure: Minutes,
    pub here: PlaceIx,
    /// When it can leave `here`.
    pub time: Minutes,
    pub km: f64,
    pub area_ha: f64,
    pub late_min: Minutes,
    waiting_min: Minutes,
    delay_cost: f64,
    nights: u32,
}

/// The cheapest departure often meets one of these times on the very minute, which rounding must not turn
/// into waiting or lateness.
fn snap(time: Minutes, edges: [Minutes; 2]) -> Minutes {
    edges.into_iter().find(|edge| (time - edge).abs() < 1e-9).unwrap_or(time)
}

impl<'a> Schedule<'a> {
    pub fn new(instance: &'a Instance, slot: &'a Slot, origin: Origin, departure: Minutes) -> Self {
        Self {
            instance,
            slot,
            departure,
            here: origin.place,
            time: departure,
            km: 0.0,
            area_ha: 0.0,
            late_min: 0.0,
            waiting_min: 0.0,
            delay_cost: 0.0,
            nights: origin.nights,
        }
    }

    fn drive_to(&mut self, place: PlaceIx) {
        let travel = self.instance.travel(self.slot, self.here, place);
        self.here = place;
        self.km += travel.km;
        self.time = self.slot.pauses.advance(self.time, travel.minutes);
    }

    /// Drives to the task and works it. The stop's id is left to the caller.
    pub fn visit(&mut self, task: Task) -> Stop {
        let Self { instance, slot, .. } = *self;
        let (job, terms) = (&instance.jobs[task.field], &instance.terms[task.field]);
        self.drive_to(job.place);
        let first_start = instance.first_start(slot, task.field);
        let arrival = snap(self.time, [first_start, job.window.latest]);
        let start = larger(arrival, first_start);
        let end = slot.pauses.advance(start, job.piece_min(slot, task.area_ha));
        let end = snap(end, [terms.finish_by, slot.midnight() + terms.hours[1]]);
        let waiting_min = slot.pauses.working_min(arrival, start);
        let late_min = larger(0.0, larger(arrival - job.window.latest, end - terms.finish_by));
        self.time = end;
        self.area_ha += task.area_ha;
        self.waiting_min += waiting_min;
        self.late_min += late_min;
        self.delay_cost += terms.delay_per_ha(slot) * task.area_ha;
        let area_ha = (task.area_ha != job.area_ha).then_some(task.area_ha);
        Stop { field: String::new(), area_ha, arrival, start, end, waiting_min, late_min }
    }

    pub fn go_home(&mut self) {
        self.drive_to(self.slot.home);
    }

    /// The time since the departure, pauses aside.
    pub fn working_min(&self) -> Minutes {
        self.slot.pauses.working_min(self.departure, self.time)
    }

    /// The cost so far, with the nights before the route.
    pub fn cost(&self) -> Cost {
        let Self { instance, slot, .. } = self;
        let (start, driving) = (slot.start_cost, slot.per_km * self.km);
        let waiting = instance.prices.waiting_per_min * self.waiting_min;
        let late = instance.prices.late_per_min * self.late_min;
        let (hours, nights) = (slot.per_min * self.working_min(), slot.per_night * f64::from(self.nights));
        Cost {
            total: start + driving + waiting + late + hours + self.delay_cost + nights,
            start,
            driving,
            waiting,
            late,
            hours: Some(hours),
            delay: Some(self.delay_cost),
            nights: Some(nights),
            declined: None,
        }
    }
}
