//! The one schedule: drives a route stop by stop from a given departure, by the time of day.

use super::*;
use crate::geometry::distance::PlaceIx;
use crate::model::{Minutes, limits::NO_ROAD_KM};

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
    /// What the tank lacks.
    pub used: f64,
    pub late_min: Minutes,
    /// When it stands idle, at a field or at its center. Like its slot's pauses, this is not paid.
    pub stays: Pauses,
    /// When it last left its center, or began recorded work. An outage that was over by then does not halt it.
    pub out_since: Minutes,
    /// Whether any of its stops has happened, and whether the last one has.
    pub has_past: bool,
    is_past: bool,
    idle_min: Minutes,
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
            used: slot.used_at(origin),
            late_min: 0.0,
            stays: Pauses::default(),
            out_since: departure,
            has_past: false,
            is_past: false,
            idle_min: 0.0,
            waiting_min: 0.0,
            delay_cost: 0.0,
            nights: origin.nights,
        }
    }

    /// At the end of a route's last stop.
    pub fn after_stops(instance: &'a Instance, slot: &'a Slot, origin: Origin, route: &UnitRoute) -> Self {
        let mut schedule = Self::new(instance, slot, origin, route.departure);
        route.stops.iter().for_each(|stop| _ = schedule.make(stop));
        schedule
    }

    /// A drive that the road table does not have counts as `unknown_km`, if that is given.
    #[inline(never)]
    fn drive_to(&mut self, place: PlaceIx, unknown_km: Option<f64>) {
        let mut travel = self.instance.travel(self.slot, self.here, place);
        if let Some(km) = unknown_km.filter(|_| travel.km >= NO_ROAD_KM && self.slot.max_km < NO_ROAD_KM) {
            travel = Travel { km, minutes: km * self.slot.min_per_km };
        }
        self.here = place;
        self.km += travel.km;
        self.time = self.slot.pauses.advance(self.time, travel.minutes);
    }

    /// Where the road table has no way home from work that has happened, the unit goes back the way it came.
    pub fn go_home(&mut self) {
        self.drive_to(self.slot.home, self.is_past.then_some(self.km));
    }

    /// Goes home, unless the route stays out.
    pub fn end(&mut self, route: &UnitRoute) {
        if !route.stays_out {
            self.stay_until(route.homeward.unwrap_or(self.time));
            self.go_home();
        }
    }

    #[inline(never)]
    fn stay_until(&mut self, time: Minutes) {
        if time > self.time {
            self.idle_min += self.slot.pauses.working_min(self.time, time);
            self.stays.add([self.time, time]);
            self.time = time;
        }
    }

    /// A given stop as the next that is to come: not before `now`, nor before the shift.
    pub fn ahead(&self, given: RouteStop) -> RouteStop {
        let opens = if self.has_past { self.slot.hours.opens } else { 0.0 };
        let at_center = given.leaves.filter(|_| given.via_center).unwrap_or(0.0);
        let leaves = larger(larger(opens, at_center), self.instance.now.unwrap_or(0.0));
        RouteStop { via_center: given.via_center, leaves: Some(leaves), ..RouteStop::of(given.task) }
    }

    /// Does what comes before the drive to a stop. Returns the stay at the center, if there is one.
    pub fn prepare(&mut self, stop: &RouteStop) -> Option<Refill> {
        if stop.via_center {
            self.go_home();
        }
        let leaves = stop.leaves.unwrap_or(self.time);
        let arrival = if stop.past.is_some() { smaller(self.time, leaves) } else { self.time };
        self.time = arrival;
        self.stay_until(leaves);
        stop.via_center.then(|| {
            (self.out_since, self.used) = (self.time, 0.0);
            Refill { arrival, end: self.time, stay: true, ..Refill::default() }
        })
    }

    /// Drives to the task's station and refills, if it has one.
    fn refill(&mut self, task: Task, unknown_km: Option<f64>) -> Option<Refill> {
        self.drive_to(task.refill?.place(), unknown_km);
        let (arrival, amount) = (self.time, Some(std::mem::take(&mut self.used)));
        self.time = self.slot.pauses.advance(arrival, self.slot.tank.refill_min);
        Some(Refill { arrival, end: self.time, amount, ..Refill::default() })
    }

    /// Makes a stop, as it has happened or else as it will. Ids are left to the caller.
    #[inline(never)]
    pub fn make(&mut self, stop: &RouteStop) -> Stop {
        let stay = self.prepare(stop);
        let Some([arrival, start, end]) = stop.past else {
            let made = self.visit(stop.task);
            return Stop { refill: stay.or(made.refill), ..made };
        };
        let mut refill = stay.or(self.refill(stop.task, Some(0.0)));
        if let Some(refill) = refill.as_mut().filter(|refill| !refill.stay) {
            (refill.arrival, refill.end) = (smaller(refill.arrival, arrival), smaller(refill.end, arrival));
        }
        self.drive_to(self.instance.jobs[stop.task.field].place, Some(0.0));
        self.time = smaller(start, self.first_start(stop.task, arrival));
        let waits_until = self.time;
        self.stay_until(start);
        (self.has_past, self.is_past) = (true, true);
        if stop.is_recorded {
            self.out_since = start;
        }
        let made = self.work(stop.task, [arrival, waits_until, end]);
        if self.slot.tank.overload(self.used) > 0.0 {
            // It has refilled where no one has said.
            self.used = smaller(self.instance.load(stop.task), self.slot.tank.size);
        }
        Stop { refill, start, recorded: stop.is_recorded, ..made }
    }

    /// Drives to the task and works it.
    pub fn visit(&mut self, task: Task) -> Stop {
        let refill = self.refill(task, None);
        let arrival = self.arrive(task, None);
        let start = self.first_start(task, arrival);
        self.is_past = false;
        Stop { refill, ..self.work(task, [arrival, start, self.end_of(task, start)]) }
    }

    /// When it would get to a task that it is known to have set out for.
    pub fn arrival_at(&self, task: Task) -> Minutes {
        let mut ahead = self.clone();
        ahead.refill(task, Some(0.0));
        ahead.arrive(task, Some(0.0))
    }

    fn arrive(&mut self, task: Task, unknown_km: Option<f64>) -> Minutes {
        let job = &self.instance.jobs[task.field];
        self.drive_to(job.place, unknown_km);
        snap(self.time, [self.instance.first_start(self.slot, task), job.window.latest])
    }

    pub fn first_start(&self, task: Task, arrival: Minutes) -> Minutes {
        larger(arrival, self.instance.first_start(self.slot, task))
    }

    #[inline(never)]
    pub fn end_of(&self, task: Task, start: Minutes) -> Minutes {
        let Self { instance, slot, .. } = *self;
        let end = slot.pauses.advance(start, instance.jobs[task.field].piece_min(slot, task.area_ha));
        let terms = &instance.terms[task.field];
        larger(start, snap(end, [terms.finish_by, slot.midnight() + terms.hours[1]]))
    }

    #[inline(never)]
    fn work(&mut self, task: Task, [arrival, start, end]: [Minutes; 3]) -> Stop {
        let Self { instance, slot, .. } = *self;
        let (job, terms) = (&instance.jobs[task.field], &instance.terms[task.field]);
        let waiting_min = slot.pauses.working_min(arrival, start);
        let late_min = larger(0.0, larger(arrival - job.window.latest, end - terms.finish_by));
        self.time = end;
        self.area_ha += task.area_ha;
        self.used += instance.load(task);
        self.waiting_min += waiting_min;
        self.late_min += late_min;
        self.delay_cost += terms.delay_per_ha(slot) * task.area_ha;
        let area_ha = (task.area_ha != job.area_ha).then_some(task.area_ha);
        let ready_at = Some(task.starts[0]).filter(|time| time.is_finite());
        Stop { area_ha, ready_at, arrival, start, end, waiting_min, late_min, ..Stop::default() }
    }

    /// The time since the departure, pauses and stays aside.
    pub fn working_min(&self) -> Minutes {
        self.slot.pauses.working_min(self.departure, self.time) - self.idle_min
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
