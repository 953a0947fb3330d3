//! The windows that steer a search: when a task has to be worked so that its followers can be too.

use crate::model::Minutes;
use crate::plan::{ANY_START, FieldIx, Instance, Task, larger, smaller};
use crate::solver::plus::facts::Facts;
use crate::solver::plus::particle::{Particle, TourIx};
use crate::solver::plus::tour::LANES;
use crate::solver::plus::tuning::chains::KEPT_IN_ORDER;

/// How far a search for a place counts on the other tours of its chain to give way.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Leeway {
    /// It also leaves room for the followers that are on no tour, though they may never be.
    None,
    /// The earlier order's tour may leave at another time.
    Departure,
    /// That order may be worked at any time of its day, as the tours before it give way too.
    Day,
    /// Any time will do, and the drive decides.
    Any,
}

/// What is known of a field of a chain before any is placed.
#[derive(Clone, Copy)]
pub struct ChainFacts {
    /// The work time of its least task, and of all of it, on the quickest machine.
    least_min: Minutes,
    whole_min: Minutes,
    /// The first and the last start that leave room for it and its followers.
    starts: [Minutes; 2],
    /// What leaving it out counts, with its followers.
    pub worth: f64,
}

impl ChainFacts {
    /// For each field; none where there are no chains.
    #[cold]
    pub fn of(instance: &Instance, facts: &Facts) -> Vec<Self> {
        if instance.chains.is_empty() {
            return Vec::new();
        }
        let own = |field: FieldIx| {
            let (job, terms) = (&instance.jobs[field], &instance.terms[field]);
            let (mut least_min, mut whole_min) = (f64::INFINITY, f64::INFINITY);
            let [mut opens, mut closes] = [f64::INFINITY, 0.0];
            for days in facts.machine_slots.iter().filter(|days| !days.is_empty()) {
                let (first, last) = (&instance.slots[days.start], &instance.slots[days.end - 1]);
                if instance.allows(first, job) {
                    least_min = smaller(least_min, job.piece_min(first, instance.least_task(field).area_ha));
                    whole_min = smaller(whole_min, job.piece_min(first, terms.open_ha));
                    (opens, closes) = (smaller(opens, first.hours.opens), larger(closes, last.hours.closes));
                }
            }
            let last_end = smaller(closes, terms.finish_deadline);
            let starts =
                [larger(opens, job.window.earliest), smaller(job.window.deadline, last_end - least_min)];
            Self { least_min, whole_min, starts, worth: facts.price_without(instance, field) }
        };
        let count = instance.jobs.len();
        let mut all: Vec<Self> = FieldIx::all(count).map(own).collect();
        let mut is_open = vec![false; count];
        instance.open.iter().for_each(|&field| is_open[field] = true);
        for &field in instance.chains.order.iter().rev() {
            let follower = all[field];
            if !is_open[field] || follower.starts[0] > follower.starts[1] {
                all[field] = Self { starts: ANY_START, worth: 0.0, ..follower };
            } else if let Some(link) = instance.chains.link(field) {
                let earlier = &mut all[link.earlier];
                earlier.starts[0] =
                    larger(earlier.starts[0], follower.starts[0] - link.lags[1] - earlier.whole_min);
                earlier.starts[1] =
                    smaller(earlier.starts[1], follower.starts[1] - link.lags[0] - earlier.least_min);
                earlier.worth += follower.worth;
            }
        }
        all
    }
}

impl Particle {
    /// The first and the last end of a field that suit its followers on other tours than `own`. With `facts`, also
    /// those that are on none.
    #[inline(never)]
    pub(super) fn ends_for_followers(
        &self,
        instance: &Instance,
        field: FieldIx,
        own: Option<TourIx>,
        facts: Option<&Facts>,
    ) -> [Minutes; 2] {
        let [mut first, mut last] = ANY_START;
        for &follower in instance.chains.followers(field) {
            let lags = instance.chains.link(follower).map_or([0.0; 2], |link| link.lags);
            let mut suit = |[from, until]: [Minutes; 2]| {
                (first, last) = (larger(first, from - lags[1]), smaller(last, until - lags[0]));
            };
            if let Some(facts) = facts.filter(|_| self.tour_of[follower] == TourIx::UNSERVED) {
                suit(facts.chains[follower].starts);
            }
            for (index, _, task) in self.timed_tasks(follower).filter(|&(index, ..)| Some(index) != own) {
                let present =
                    if self.tours[index].is_broken() { f64::NEG_INFINITY } else { task.first_start };
                suit([task.last_start, larger(present, task.latest_start)]);
            }
        }
        [first, last]
    }

    /// Works out a tour's summaries with windows that suit the followers. Its price is theirs too.
    ///
    /// Returns whether a task follows one of the same tour. Such links count only `with_own`.
    pub(super) fn summarise_for_chains(
        &mut self,
        instance: &Instance,
        facts: &Facts,
        index: TourIx,
        with_own: bool,
    ) -> bool {
        let mut has_own = false;
        let slot = &instance.slots[self.tours[index].slot];
        for at in 0..self.tours[index].tasks.len() {
            let Task { field, area_ha, .. } = self.tours[index].tasks[at];
            let is_own = self.follows_on_tour(instance, (index, at), KEPT_IN_ORDER);
            has_own |= is_own;
            let mut starts =
                if is_own && !with_own { ANY_START } else { self.starts_at(instance, index, at) };
            if !instance.chains.followers(field).is_empty() {
                let work_min = instance.jobs[field].piece_min(slot, area_ha);
                let start_for = |end| slot.pauses.times_of(slot.pauses.working(end) - work_min)[0];
                let [first, last] = self.ends_for_followers(instance, field, Some(index), None);
                let first = if area_ha < instance.terms[field].open_ha { f64::NEG_INFINITY } else { first };
                starts = [larger(starts[0], start_for(first)), smaller(starts[1], start_for(last))];
            }
            self.tours[index].tasks[at].starts = starts;
        }
        let tour = &mut self.tours[index];
        tour.refresh(instance, facts);
        for at in 0..tour.tasks.len() {
            let (start, next) = (tour.last_arrival(at), at + 1);
            let leave = tour.opens + f64::from(tour.gaps[next / LANES].last_leave[next % LANES]);
            let end = smaller(leave, start + tour.legs[at].visit.work_min);
            tour.timed[at].latest_start = slot.pauses.times_of(start)[0];
            tour.timed[at].ends = [tour.first_leave(next), end].map(|end| slot.pauses.times_of(end)[0]);
        }
        has_own
    }

    /// The same for a tour that is not being edited, whose followers may have moved. Its price stays.
    pub fn renew_windows(&mut self, instance: &Instance, facts: &Facts, index: TourIx) {
        let tour = &self.tours[index];
        if !tour.timed.is_empty() {
            let price = (tour.cost, tour.excess);
            self.summarise_for_chains(instance, facts, index, true);
            (self.tours[index].cost, self.tours[index].excess) = price;
        }
    }

    /// What is missing of a field, with the starts to look for; `None` while the earlier order is not served.
    #[inline(never)]
    pub fn wanted(&self, instance: &Instance, facts: &Facts, field: FieldIx, leeway: Leeway) -> Option<Task> {
        let mut starts = ANY_START;
        if let Some(link) = instance.chains.link(field) {
            self.is_served(instance, link.earlier).then_some(())?;
            let [mut first, mut last] = [instance.terms[link.earlier].ended; 2];
            for (index, _, task) in self.timed_tasks(link.earlier) {
                let hours = instance.slots[self.tours[index].slot].hours;
                let ends = match leeway {
                    Leeway::None => [task.end; 2],
                    Leeway::Departure => task.ends,
                    Leeway::Day | Leeway::Any => [hours.opens + task.end - task.first_start, hours.closes],
                };
                (first, last) =
                    (larger(first, smaller(ends[0], task.end)), larger(last, larger(ends[1], task.end)));
            }
            starts =
                if leeway == Leeway::Any { ANY_START } else { [link.starts(first)[0], link.starts(last)[1]] };
        }
        let is_careful = leeway == Leeway::None;
        let [first, last] = self.ends_for_followers(instance, field, None, is_careful.then_some(facts));
        let ChainFacts { least_min, whole_min, .. } = facts.chains[field];
        let last = if leeway >= Leeway::Day { starts[1] } else { smaller(starts[1], last - least_min) };
        let first = if is_careful && !instance.jobs[field].is_divisible {
            first - whole_min
        } else {
            f64::NEG_INFINITY
        };
        Some(Task {
            starts: [larger(starts[0], smaller(first, last)), last],
            ..self.missing(instance, field)
        })
    }
}
