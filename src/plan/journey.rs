//! Drives a route stop by stop from a given departure, for the times and figures that a plan shows.

use super::*;
use crate::geometry::distance::PlaceIx;
use crate::model::{FORMAT_VERSION, Minutes, Problem};

/// A machine on its way.
#[derive(Clone)]
pub(super) struct Journey<'a> {
    instance: &'a Instance,
    slot: &'a Slot,
    pub here: PlaceIx,
    /// When it can leave `here`.
    pub time: Minutes,
    pub km: f64,
    pub area_ha: f64,
    waiting_min: Minutes,
    late_min: Minutes,
}

impl<'a> Journey<'a> {
    pub fn new(instance: &'a Instance, slot: &'a Slot, departure: Minutes) -> Self {
        Self {
            instance,
            slot,
            here: slot.from,
            time: departure,
            km: 0.0,
            area_ha: 0.0,
            waiting_min: 0.0,
            late_min: 0.0,
        }
    }

    fn drive_to(&mut self, place: PlaceIx) {
        let km = self.instance.distances.km(self.here, place);
        self.here = place;
        self.km += km;
        self.time += km * self.slot.min_per_km;
    }

    /// Drives to the field and works it. The stop's id is left to the caller.
    pub fn visit(&mut self, field: FieldIx) -> Stop {
        let job = &self.instance.jobs[field];
        self.drive_to(job.place);
        // The cheapest departure often arrives on the very minute, which rounding must not turn into "late".
        let edges = [job.window.earliest, job.window.latest];
        let arrival = edges.into_iter().find(|edge| (self.time - edge).abs() < 1e-9).unwrap_or(self.time);
        let start = larger(arrival, job.window.earliest);
        let (waiting_min, late_min) = (start - arrival, larger(0.0, arrival - job.window.latest));
        self.time = start + job.work_min(self.slot);
        self.area_ha += job.area_ha;
        self.waiting_min += waiting_min;
        self.late_min += late_min;
        Stop { field: String::new(), area_ha: None, arrival, start, end: self.time, waiting_min, late_min }
    }

    /// Ends the route, and tells its cost.
    pub fn go_home(&mut self) -> Cost {
        self.drive_to(self.slot.home);
        let (start, driving) = (self.slot.start_cost, self.slot.per_km * self.km);
        let waiting = self.instance.prices.waiting_per_min * self.waiting_min;
        let late = self.instance.prices.late_per_min * self.late_min;
        Cost { total: start + driving + waiting + late, start, driving, waiting, late, ..Cost::default() }
    }
}

impl Plan {
    /// A plan with no routes yet.
    pub(super) fn empty(now: Option<Minutes>) -> Self {
        Self { version: FORMAT_VERSION, now, ..Self::default() }
    }

    /// Drives `fields` with a unit of a machine's whole shift, and adds the route.
    pub(super) fn add_route(
        &mut self,
        problem: &Problem,
        mut journey: Journey,
        unit: u32,
        fields: &[FieldIx],
    ) -> &Route {
        let departure = journey.time;
        let stops = fields
            .iter()
            .map(|&field| Stop { field: problem.fields[field].id.clone(), ..journey.visit(field) });
        let stops = stops.collect();
        let cost = journey.go_home();
        self.km += journey.km;
        self.cost.total += cost.total;
        self.cost.start += cost.start;
        self.cost.driving += cost.driving;
        self.cost.waiting += cost.waiting;
        self.cost.late += cost.late;
        let machine = &problem.machines[journey.slot.machine];
        self.routes.push(Route {
            machine: machine.id.clone(),
            unit,
            day: journey.slot.day,
            center: machine.center.clone(),
            departure,
            back: journey.time,
            km: journey.km,
            area_ha: journey.area_ha,
            cost: cost.total,
            stops,
            ..Route::default()
        });
        &self.routes[self.routes.len() - 1]
    }
}
