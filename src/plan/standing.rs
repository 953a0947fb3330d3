//! What no search may change: the past, work that a status holds, and the only way home.

use super::earlier::{Earlier, EarlierRoute};
use super::past::halt;
use super::*;
use crate::model::{Minutes, Problem, Status};

/// The first part of a route.
pub(super) struct Standing {
    /// It stays out if the earlier route did and all of it stands, or if there is no time to go home.
    pub route: UnitRoute,
    pub origin: Origin,
    /// Whether it is open how the day ends: the earlier route had further stops, or there was none.
    pub is_cut_short: bool,
    /// Whether the unit is on its way to its center, or there.
    pub has_left: bool,
}

/// What stands of one unit's routes, in order of days.
#[cold]
pub(super) fn of_unit(sources: Sources, machine: MachineIx, unit: u32) -> Vec<Standing> {
    let mut all: Vec<Standing> = Vec::new();
    for day in 1..=sources.problem.day_count() {
        let before = all.last().map(|standing| &standing.route);
        all.extend(Day::of(sources, UnitDay { machine, day, unit }, before).and_then(|day| day.standing()));
    }
    all
}

#[derive(Clone, Copy)]
pub(super) struct Sources<'a> {
    pub instance: &'a Instance,
    pub problem: &'a Problem,
    pub earlier: &'a Earlier,
    /// Into the instance's past.
    pub past: &'a RouteIndex,
}

/// One route that has begun or that the earlier plan has.
struct Day<'a> {
    sources: Sources<'a>,
    who: UnitDay,
    past: Option<&'a PastRoute>,
    plan: Option<&'a EarlierRoute>,
    shift: Slot,
    origin: Origin,
    /// Whether the unit starts too far out for one drive home, so that this route has to stand.
    is_needed: bool,
}

impl<'a> Day<'a> {
    fn of(sources: Sources<'a>, who: UnitDay, before: Option<&UnitRoute>) -> Option<Self> {
        let Sources { instance, problem, earlier, past } = sources;
        let (past, plan) = (past.route(who).map(|at| &instance.past[at]), earlier.route(who));
        (past.is_some() || plan.is_some()).then_some(())?;
        let (before, shift) = (before.filter(|route| route.stays_out), instance.whole_shift(problem, who));
        let night = before.and_then(|route| route.origin_of_next(instance, who.day));
        let is_needed = before.is_some_and(|route| forced_drive_home(instance, problem, route).is_none());
        Some(Self { sources, who, past, plan, origin: night.unwrap_or(Origin::of(&shift)), shift, is_needed })
    }

    #[cold]
    fn standing(&self) -> Option<Standing> {
        let (Sources { instance, problem, past: begun, .. }, who) = (self.sources, self.who);
        let mut route = self.past.map_or_else(|| self.not_begun(), |past| past.route.clone());
        let (made, has_left) = (route.stops.len(), self.past.is_some_and(|past| past.has_left));
        let ahead = self.plan.map_or(0, |plan| plan.stops.len());
        let standing = |route: UnitRoute| {
            let is_cut_short = self.plan.is_none() || route.stops.len() < made + ahead;
            Standing { route, origin: self.origin, is_cut_short, has_left }
        };
        let is_followed =
            (who.day + 1..=problem.day_count()).any(|day| begun.route(UnitDay { day, ..who }).is_some());
        if has_left || is_followed {
            return self.past.map(|_| standing(route));
        }
        let held = self.add_stops_ahead(&mut route);
        if self.past.is_none() && held == 0 && !self.is_needed {
            return None;
        }

        // On roads, the only way home in time may lead on through the next stops. Failing that, an edit has put
        // the last held stops outside the limits, and they are given up.
        let count = made + held;
        let lengths = (count..=route.stops.len()).chain((made.max(1)..count).rev());
        let ending = |length: usize| {
            let mut route = UnitRoute { stops: route.stops[..length].to_vec(), ..route.clone() };
            let is_whole = length == made + ahead;
            let first = route.stays_out && is_whole;
            [first, !first].into_iter().find_map(|stays_out| {
                route.stays_out = stays_out;
                (self.fits(&route) && (!stays_out || self.may_stay(&route, is_whole))).then(|| route.clone())
            })
        };
        let fitting = lengths.into_iter().find_map(ending).or_else(|| {
            // The past stands whatever it breaks.
            let mut past = self.past?.route.clone();
            past.stays_out &= forced_drive_home(instance, problem, &past).is_some();
            Some(past)
        });
        fitting.map(standing)
    }

    fn not_begun(&self) -> UnitRoute {
        let Some(plan) = self.plan else { return UnitRoute::default() };
        let instance = self.sources.instance;
        let departure = plan.departure_or_cheapest(instance, &self.shift, self.origin);
        let departure = larger(departure, instance.now.unwrap_or(departure));
        UnitRoute { who: self.who, departure, stays_out: plan.stays_out, ..UnitRoute::default() }
    }

    /// Adds the stops that a status holds, then the others, as far as no halt comes between. Returns how many are held.
    fn add_stops_ahead(&self, route: &mut UnitRoute) -> usize {
        let (Sources { instance, problem, earlier, .. }, mut held) = (self.sources, 0);
        let Some(plan) = self.plan else { return 0 };
        let mut schedule = Schedule::after_stops(instance, &self.shift, self.origin, route);
        let now = instance.now.unwrap_or(f64::NEG_INFINITY);
        for wants_held in [true, false] {
            for given in &plan.stops {
                let (field, is_timed) = (given.stop.task.field, instance.now.is_some());
                // A status tells of a field's first piece. With a clock, work that is done has no time ahead.
                let is_first = earlier.index.route(self.who) == Some(earlier.first_route[field]);
                let status = problem.fields[field].status;
                let is_done = status == Some(Status::Done) && !is_timed;
                let is_held = is_done || (status == Some(Status::UnderWay) && is_first);
                if is_held != wants_held || !(is_held || problem.fields[field].is_open()) {
                    continue;
                }
                // When it can start is the search's to say.
                if !is_held && instance.chains.link(field).is_some() {
                    return held;
                }
                let (mut stop, mut further) = (schedule.ahead(given.stop), schedule.clone());
                stop.task.refill.take_if(|_| route.stops.is_empty());
                if further.make(&stop).end > halt(problem, self.who, further.out_since, now) && !is_done {
                    return held;
                }
                route.stops.push(stop);
                (schedule, held) = (further, held + usize::from(is_held));
            }
        }
        held
    }

    /// Whether a route keeps every limit but those of the stops that have happened.
    fn fits(&self, route: &UnitRoute) -> bool {
        let instance = self.sources.instance;
        let mut schedule = Schedule::new(instance, &self.shift, self.origin, route.departure);
        let is_allowed = |stop: &RouteStop| {
            let (made, field) = (schedule.make(stop), stop.task.field);
            stop.past.is_some()
                || (instance.is_able(&self.shift, &instance.jobs[field])
                    && schedule.overruns_at(stop.task, &made).next().is_none())
        };
        let are_allowed = route.stops.iter().all(is_allowed);
        let has_road = instance.travel(&self.shift, schedule.here, self.shift.home).km <= self.shift.max_km;
        schedule.end(route);
        are_allowed && (route.stays_out || has_road) && schedule.overruns().next().is_none()
    }

    /// Whether the unit can get home if it stays at the route's last field: in one drive, or else by way of the
    /// stops of its next route.
    fn may_stay(&self, route: &UnitRoute, is_whole: bool) -> bool {
        let Sources { instance, problem, .. } = self.sources;
        let by_next_route = || {
            let mut later = (route.who.day + 1..=problem.day_count()).map(|day| UnitDay { day, ..route.who });
            later.find_map(|who| Day::of(self.sources, who, Some(route)))?.standing()
        };
        problem.machines[route.who.machine].overnight_cost.is_some()
            && !route.stops.is_empty()
            && (forced_drive_home(instance, problem, route).is_some()
                || (is_whole && by_next_route().is_some()))
    }
}

/// The drive home of a unit that is left at a field with no working day ahead. It is counted all the same, on the
/// first later day whose shift holds it, and after `now` if that can be.
#[cold]
pub(super) fn forced_drive_home(
    instance: &Instance,
    problem: &Problem,
    after: &UnitRoute,
) -> Option<UnitRoute> {
    let ends: Minutes = after.stops.last().and_then(|stop| stop.past).map_or(0.0, |[.., end]| end);
    [larger(ends, instance.now.unwrap_or(ends)), ends].into_iter().find_map(|not_before| {
        (after.who.day + 1..=problem.day_count()).find_map(|day| {
            let (who, origin) = (UnitDay { day, ..after.who }, after.origin_of_next(instance, day)?);
            let shift = instance.whole_shift(problem, who);
            let departure = larger(shift.hours.opens, not_before);
            let fits = Schedule::new(instance, &shift, origin, departure).follow(&[], false).is_none();
            fits.then(|| UnitRoute { who, departure, ..UnitRoute::default() })
        })
    })
}
