//! Orders that follow one another: who follows whom, and when that lets each start.
//!
//! A route's times depend on other routes, so a task carries the span in which it may start. With those spans and
//! its departure, a route is priced by itself. [`Instance::follow_chains`] works the spans out for a whole plan.

use super::*;
use crate::model::{Minutes, PIECE_SLACK_HA, Problem, Status};

/// The first and the last time at which work may start.
pub(crate) type Starts = [Minutes; 2];

pub(crate) const ANY_START: Starts = [f64::NEG_INFINITY, f64::INFINITY];
/// The earlier order is not finished, or only after this one.
pub(crate) const NO_START: Starts = [f64::NEG_INFINITY, -1e6];

/// A day that outages cut in parts is timed this often at most, until it and the others agree.
const ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub earlier: FieldIx,
    /// The least and the most.
    pub lags: [Minutes; 2],
}

/// All lists are empty where no order follows another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chains {
    links: Vec<Option<Link>>,
    followers: Vec<Vec<FieldIx>>,
    /// The fields with a link, each after the one that it follows.
    pub order: Vec<FieldIx>,
    /// The fields whose work is over by their status, whatever is known of it.
    is_done: Vec<bool>,
}

impl Link {
    /// When the follower may start, given the earlier order's end. An end that is not known asks nothing.
    #[inline]
    pub fn starts(&self, end: Minutes) -> Starts {
        if end.is_finite() { [end + self.lags[0], end + self.lags[1]] } else { ANY_START }
    }
}

impl Chains {
    #[cold]
    pub(super) fn new(problem: &Problem) -> Self {
        if problem.fields.iter().all(|field| field.after.is_none()) {
            return Self::default();
        }
        let (ids, mut chains) = (Ids::new(problem), Self::default());
        chains.followers.resize(problem.fields.len(), Vec::new());
        for (index, field) in FieldIx::all(problem.fields.len()).zip(&problem.fields) {
            // Work that the dispatcher says has begun waits for nothing.
            let has_begun = matches!(field.status, Some(Status::UnderWay | Status::Done));
            let link = field.after.as_ref().filter(|_| !has_begun).and_then(|after| {
                let lags = [after.min_lag_min.unwrap_or(0.0), after.max_lag_min.unwrap_or(f64::INFINITY)];
                Some(Link { earlier: ids.field(&after.field)?, lags })
            });
            link.into_iter().for_each(|link| chains.followers[link.earlier].push(index));
            chains.links.push(link);
            chains.is_done.push(field.status == Some(Status::Done));
        }
        let mut next: Vec<FieldIx> =
            FieldIx::all(problem.fields.len()).filter(|&field| chains.links[field].is_none()).collect();
        while let Some(field) = next.pop() {
            next.extend_from_slice(&chains.followers[field]);
            chains.order.extend_from_slice(&chains.followers[field]);
        }
        chains
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    #[inline(always)]
    pub fn link(&self, field: FieldIx) -> Option<Link> {
        *self.links.get(field.at())?
    }

    #[inline(always)]
    pub fn followers(&self, field: FieldIx) -> &[FieldIx] {
        self.followers.get(field.at()).map_or(&[], Vec::as_slice)
    }

    /// The orders that a field follows, from the nearest on.
    #[inline]
    pub fn before(&self, field: FieldIx) -> impl Iterator<Item = FieldIx> {
        let earlier = |&field: &FieldIx| Some(self.link(field)?.earlier);
        std::iter::successors(earlier(&field), earlier)
    }

    /// Whether the field follows another, or is followed.
    #[inline]
    pub fn holds(&self, field: FieldIx) -> bool {
        self.link(field).is_some() || !self.followers(field).is_empty()
    }

    #[inline]
    pub fn holds_any(&self, tasks: &[Task]) -> bool {
        !self.is_empty() && tasks.iter().any(|task| self.holds(task.field))
    }
}

/// A route that is driven stop by stop, as far as its chains let it.
pub(super) struct Drive<'a> {
    pub schedule: Schedule<'a>,
    pub stops: &'a mut [RouteStop],
}

/// What the routes do on one field.
#[derive(Clone, Default)]
struct Work {
    area_ha: f64,
    stops: u32,
    unmade: u32,
    end: Minutes,
    /// The drives that stand before a stop which follows it.
    waiting: Vec<usize>,
}

impl Instance {
    /// Whether no search has any more work to place on the field.
    #[inline]
    pub(crate) fn is_finished(&self, field: FieldIx) -> bool {
        self.terms[field].is_finished || self.chains.is_done[field]
    }

    /// Gives each stop that is to come its `starts`, and returns them for every field. The drives are the whole
    /// plan if `have_past`, or else what a search adds to the work that stands.
    #[cold]
    pub(super) fn follow_chains(&self, mut drives: Vec<Drive>, have_past: bool) -> Vec<Starts> {
        let ended = |terms: &job::Terms| if have_past { f64::NEG_INFINITY } else { terms.ended };
        let mut works: Vec<Work> =
            self.terms.iter().map(|terms| Work { end: ended(terms), ..Work::default() }).collect();
        for RouteStop { task, .. } in drives.iter().flat_map(|drive| &*drive.stops) {
            let work = &mut works[task.field];
            (work.area_ha, work.stops) = (work.area_ha + task.area_ha, work.stops + 1);
            work.unmade += 1;
        }
        let starts_of = |works: &[Work], field: FieldIx| {
            let Some(link) = self.chains.link(field) else { return ANY_START };
            let (work, earlier) = (&works[link.earlier.at()], link.earlier);
            let (wanted_ha, is_over) = match have_past {
                true => (self.jobs[earlier].area_ha, self.chains.is_done[earlier]),
                false => (self.terms[earlier].open_ha, self.is_finished(earlier)),
            };
            let is_served = is_over || (work.stops > 0 && work.area_ha >= wanted_ha - PIECE_SLACK_HA);
            if is_served && work.unmade == 0 { link.starts(work.end) } else { NO_START }
        };
        let (mut free, mut stuck): (Vec<usize>, usize) = ((0..drives.len()).collect(), 0);
        loop {
            // Where drives wait for each other, one goes on all the same.
            let mut is_forced = free.is_empty();
            while is_forced && drives.get(stuck).is_some_and(|drive| drive.stops.is_empty()) {
                stuck += 1;
            }
            let index = free.pop().unwrap_or(stuck);
            let Some(drive) = drives.get_mut(index) else { break };
            while let Some(stop) = drive.stops.first_mut() {
                let (field, is_ahead) = (stop.task.field, stop.past.is_none());
                if let Some(link) = self.chains.link(field).filter(|_| is_ahead && !is_forced)
                    && works[link.earlier].unmade > 0
                {
                    works[link.earlier].waiting.push(index);
                    break;
                }
                if is_ahead {
                    stop.task.starts = starts_of(&works, field);
                }
                let (work, end) = (&mut works[field], drive.schedule.make(stop).end);
                (work.end, work.unmade, is_forced) = (larger(work.end, end), work.unmade - 1, false);
                if work.unmade == 0 {
                    free.append(&mut work.waiting);
                }
                drive.stops = &mut std::mem::take(&mut drive.stops)[1..];
            }
        }
        FieldIx::all(works.len()).map(|field| starts_of(&works, field)).collect()
    }

    /// The same for whole routes with their shifts and origins. It is empty where no order follows another.
    pub(super) fn follow_routes(&self, routes: &mut [UnitRoute], days: &[(Slot, Origin)]) -> Vec<Starts> {
        if self.chains.is_empty() {
            return Vec::new();
        }
        let drives = routes.iter_mut().zip(days).map(|(route, (shift, origin))| Drive {
            schedule: Schedule::new(self, shift, *origin, route.departure),
            stops: &mut route.stops,
        });
        self.follow_chains(drives.collect(), true)
    }

    /// Gives the tasks of a draft their `starts`, and a departure to each route of a chain that has none. Its
    /// prices are then true, and a route that breaks a link has none.
    #[cold]
    pub(crate) fn follow_draft(&self, routes: &mut [DraftRoute]) {
        if self.chains.is_empty() {
            return;
        }
        for round in 0..=ROUNDS {
            let (origins, mut driven) = (self.origins(routes), Vec::new());
            for (at, (route, mut origin)) in routes.iter_mut().zip(origins).enumerate() {
                if self.chains.holds_any(&route.tasks) {
                    let (slot, stays_out) = (&self.slots[route.slot], route.ending != Ending::Home);
                    let cheapest = || self.price_day(slot, origin, &route.tasks, stays_out).departure;
                    route.departure = route.departure.or_else(|| Some(cheapest() - slot.midnight()));
                    origin.departure = route.departure;
                    driven.push((at, origin, self.unit_route(slot, origin, &route.tasks, stays_out)));
                }
            }
            let drives = driven.iter_mut().map(|(at, origin, route)| Drive {
                schedule: Schedule::new(self, &self.slots[routes[*at].slot], *origin, route.departure),
                stops: &mut route.stops,
            });
            self.follow_chains(drives.collect(), false);
            let mut is_settled = true;
            for (at, _, route) in driven {
                let (has_parts, mut stops) =
                    (!self.slots[routes[at].slot].parts.is_empty(), route.stops.iter());
                for task in &mut routes[at].tasks {
                    let made = stops.find(|stop| stop.task.field == task.field);
                    let starts = made.map_or(NO_START, |stop| stop.task.starts);
                    let is_unsure = has_parts && starts != task.starts;
                    task.starts = if is_unsure && round == ROUNDS { NO_START } else { starts };
                    is_settled &= !is_unsure;
                }
            }
            if is_settled {
                return;
            }
        }
    }
}
