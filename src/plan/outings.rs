//! Prices a day that outages cut in parts. Its route waits each of them out at its center, and goes out again.

use super::free_time::MOST_PARTS;
use super::*;
use crate::model::Minutes;

/// A way to share a route's tasks among the parts of its day.
#[derive(Clone, Copy, Default)]
struct Outings {
    /// Of all outings together. The route's own limits are counted last.
    priced: Priced,
    working_min: Minutes,
    /// For each outing, its first task and its departure.
    starts: [(usize, Minutes); MOST_PARTS],
    count: usize,
    /// When the part of the last outing opens.
    opens: Minutes,
}

struct Sharing<'a> {
    instance: &'a Instance,
    slot: &'a Slot,
    origin: Origin,
    tasks: &'a [Task],
    stays_out: bool,
    best: Option<Outings>,
}

impl Instance {
    /// See [`Self::price_day`]. With the price comes the part that holds all of the route, if one does.
    #[inline(never)]
    pub(crate) fn price_parts<'a>(
        &self,
        slot: &'a Slot,
        origin: Origin,
        tasks: &[Task],
        stays_out: bool,
    ) -> (Priced, Option<&'a Slot>) {
        let Outings { mut priced, count, opens, .. } = self.outings(slot, origin, tasks, stays_out);
        if count == 1 {
            return (priced, slot.parts.iter().find(|part| part.hours.opens == opens));
        }
        // The way through the center is a cost of time too: another stop may make it cheaper, or needless.
        let (mut here, mut km) = (origin.place, 0.0);
        for task in tasks {
            km += self.travel_to(slot, std::mem::replace(&mut here, self.jobs[task.field].place), task).km;
        }
        km += if stays_out { 0.0 } else { self.travel(slot, here, slot.home).km };
        let detour_km = larger(0.0, priced.km - km);
        priced.time_cost += slot.cost_of(Travel { km: detour_km, minutes: detour_km * slot.min_per_km });
        (priced, None)
    }

    /// Adds tasks to a route at their cheapest times on a slot. The route may have begun.
    #[cold]
    pub(super) fn add_tasks(
        &self,
        route: &mut UnitRoute,
        has_begun: bool,
        (slot, origin): (&Slot, Origin),
        tasks: &[Task],
    ) {
        let Outings { starts, count, .. } = self.outings(slot, origin, tasks, route.stays_out);
        let first = route.stops.len();
        route.stops.extend(tasks.iter().copied().map(RouteStop::of));
        for (outing, &(at, departure)) in starts[..count].iter().enumerate() {
            if outing == 0 && !has_begun {
                route.departure = departure;
            } else if let Some(stop) = route.stops.get_mut(first + at) {
                (stop.via_center, stop.leaves) = (outing > 0 || slot.from == slot.home, Some(departure));
                route.homeward = None;
            }
        }
    }

    /// The tasks as a route of their own, with all of its decisions made.
    pub(super) fn unit_route(
        &self,
        slot: &Slot,
        origin: Origin,
        tasks: &[Task],
        stays_out: bool,
    ) -> UnitRoute {
        let mut route = UnitRoute { stays_out, ..UnitRoute::default() };
        self.add_tasks(&mut route, false, (slot, origin), tasks);
        self.cut_by_tank(&mut route, 0, slot, origin);
        route
    }

    fn outings(&self, slot: &Slot, origin: Origin, tasks: &[Task], stays_out: bool) -> Outings {
        let parts = if slot.parts.is_empty() { std::slice::from_ref(slot) } else { &slot.parts };
        let mut sharing = Sharing { instance: self, slot, origin, tasks, stays_out, best: None };
        sharing.share(Outings::default(), parts, 0);
        sharing.best.unwrap_or_default()
    }
}

impl Sharing<'_> {
    /// Tries the ways to do the tasks from `first` on in these parts, after the outings so far.
    fn share(&mut self, so_far: Outings, parts: &[Slot], first: usize) {
        let Some((part, later)) = parts.split_first() else { return };
        let all = self.tasks.len();
        let whole = self.with(so_far, part, first..all);
        self.consider(whole);
        if later.is_empty() || self.is_settled(so_far) {
            return;
        }
        // A unit that is under way has to drive home before it can go out again.
        let is_under_way = so_far.count == 0 && part.from != part.home;
        self.share(if is_under_way { self.with(so_far, part, 0..0) } else { so_far }, later, first);
        if self.is_settled(so_far) {
            return;
        }
        // The most tasks whose work alone the part holds, and then fewer while the later parts hold the rest.
        let length = |part: &Slot| part.hours.closes - part.hours.opens;
        let work_min = |task: &Task| self.instance.jobs[task.field].piece_min(part, task.area_ha);
        let (mut room_min, mut last) = (length(part), first);
        while last + 1 < all && work_min(&self.tasks[last]) <= room_min + SLACK {
            (room_min, last) = (room_min - work_min(&self.tasks[last]), last + 1);
        }
        let mut later_min =
            later.iter().map(length).sum::<f64>() - self.tasks[last..].iter().map(work_min).sum::<f64>();
        for end in (first + 1..=last).rev() {
            let outings = self.with(so_far, part, first..end);
            // Further outings only add to what this one is over its limits.
            let is_hopeless = |best: Outings| {
                let Excess { minutes, km, load, .. } = best.priced.excess;
                outings.priced.excess.minutes > minutes + km + load
            };
            if !self.best.is_some_and(is_hopeless) {
                self.share(outings, later, end);
            }
            later_min -=
                self.instance.jobs[self.tasks[end - 1].field].piece_min(part, self.tasks[end - 1].area_ha);
            if later_min < -SLACK && outings.priced.excess.minutes == so_far.priced.excess.minutes {
                break;
            }
        }
    }

    /// Whether one outing does all with no waiting, lateness or refill, which a second could only make longer.
    fn is_settled(&self, so_far: Outings) -> bool {
        self.best.is_some_and(|best| {
            so_far.count == 0
                && best.count == 1
                && best.priced.excess.is_none()
                && best.priced.time_cost == 0.0
                && self.tasks.iter().all(|task| task.refill.is_none())
        })
    }

    /// With one more outing.
    #[inline(never)]
    fn with(&self, mut outings: Outings, part: &Slot, range: std::ops::Range<usize>) -> Outings {
        let mut origin = if outings.count == 0 {
            self.origin
        } else {
            Origin { place: part.home, nights: 0, ..self.origin }
        };
        let (stays_out, first) = (self.stays_out && range.end == self.tasks.len(), range.start);
        let tasks = &self.tasks[range];
        if outings.count > 0 && origin.departure.is_some() {
            origin.departure = self.departure_in_chain(part, tasks, stays_out);
        }
        let (added, sum) = (self.instance.price_day(part, origin, tasks, stays_out), &mut outings.priced);
        sum.cost += added.cost - if outings.count == 0 { 0.0 } else { part.start_cost };
        sum.time_cost += added.time_cost;
        (sum.km, sum.area_ha) = (sum.km + added.km, sum.area_ha + added.area_ha);
        sum.excess.load += added.excess.load;
        // An outage may find a unit on its way home.
        if !tasks.is_empty() || self.tasks.is_empty() {
            sum.excess.minutes += added.excess.minutes;
        }
        if part.hours.max_duration_min.is_finite() && (outings.count > 0 || tasks.len() < self.tasks.len()) {
            let mut schedule = Schedule::new(self.instance, part, origin, added.departure);
            schedule.follow(&self.instance.stops_of(part, origin, tasks), stays_out);
            outings.working_min += schedule.working_min();
        }
        outings.starts[outings.count] = (first, added.departure);
        (outings.count, outings.opens) = (outings.count + 1, part.hours.opens);
        outings
    }

    /// The departure of a later outing, unless that is simply its cheapest.
    ///
    /// It is not put off for a stop that comes after an order with followers. That would put the followers off
    /// too, and the stop may be waiting for one of them.
    fn departure_in_chain(&self, part: &Slot, tasks: &[Task], stays_out: bool) -> Option<Minutes> {
        let first = tasks.iter().position(|task| !self.instance.chains.followers(task.field).is_empty())?;
        let mut tasks = tasks.to_vec();
        tasks[first + 1..].iter_mut().for_each(|task| task.starts[0] = ANY_START[0]);
        let cheapest = self.instance.price_day(part, Origin::at(part.home, 0), &tasks, stays_out).departure;
        Some(cheapest - part.midnight())
    }

    fn consider(&mut self, mut outings: Outings) {
        let Priced { area_ha, km, excess, .. } = outings.priced;
        let too_long =
            if outings.count > 1 { outings.working_min - self.slot.hours.max_duration_min } else { 0.0 };
        outings.priced.excess = Excess {
            load: excess.load,
            ..Excess::new(self.slot, area_ha, km, larger(excess.minutes, too_long))
        };
        outings.priced.departure = outings.starts[0].1;
        let rank = |Priced { excess, cost, .. }: Priced, margin: f64| {
            (excess.minutes + excess.km + excess.load, cost + margin)
        };
        if self.best.is_none_or(|best| rank(outings.priced, 1e-9) < rank(best.priced, 0.0)) {
            self.best = Some(outings);
        }
    }
}
