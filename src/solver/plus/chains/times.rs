//! The departure and the times of a tour that has an order of a chain.

use crate::model::Minutes;
use crate::plan::{
    ANY_START, Ending, FieldIx, Instance, NO_START, Origin, Priced, SLACK, Starts, Visit, larger, smaller,
};
use crate::solver::plus::facts::Facts;
use crate::solver::plus::particle::{Particle, TourIx};
use crate::solver::plus::tour::Leg;
use crate::solver::plus::tuning::chains::KEPT_IN_ORDER;

/// When a task is worked. It may make several stops.
#[derive(Clone, Copy)]
pub struct Timed {
    pub field: FieldIx,
    /// What it was driven with.
    pub starts: Starts,
    pub arrival: Minutes,
    pub first_start: Minutes,
    pub last_start: Minutes,
    pub end: Minutes,
    /// By the summaries: how late it could start, and how early and late it could end with another departure.
    pub latest_start: Minutes,
    pub ends: [Minutes; 2],
}

/// When a tour that is timed leaves.
#[derive(Clone, Copy, PartialEq)]
pub enum Leaving {
    /// At its cheapest time that suits the followers.
    Cheapest,
    /// As it did.
    AsBefore,
}

impl Timed {
    fn untimed(field: FieldIx, end: Minutes) -> Self {
        let (first, last) = (f64::NEG_INFINITY, f64::INFINITY);
        Self {
            field,
            starts: ANY_START,
            arrival: first,
            first_start: first,
            last_start: first,
            end,
            latest_start: last,
            ends: [end; 2],
        }
    }
}

impl Particle {
    /// The place of a field among a tour's timed tasks.
    #[inline]
    fn timed_at(&self, index: TourIx, field: FieldIx) -> Option<usize> {
        let (timed, hint) = (&self.tours[index].timed, self.last_timed_at[field] as usize);
        let is_right = timed.get(hint).is_some_and(|task| task.field == field);
        if is_right { Some(hint) } else { timed.iter().position(|task| task.field == field) }
    }

    /// The tasks of a field of a chain, each with its tour and its place there. None if it is loose or unserved.
    #[inline]
    pub fn timed_tasks(&self, field: FieldIx) -> impl Iterator<Item = (TourIx, usize, &Timed)> {
        let own = std::slice::from_ref(&self.tour_of[field]);
        let tours = if own[0].is_real() { self.holders.of(field).unwrap_or(own) } else { &[] };
        tours.iter().filter_map(move |&index| {
            let at = self.timed_at(index, field)?;
            Some((index, at, &self.tours[index].timed[at]))
        })
    }

    /// Whether all of a field has been worked, or is on tours.
    #[inline]
    pub fn is_served(&self, instance: &Instance, field: FieldIx) -> bool {
        self.tour_of[field].is_real() || instance.is_finished(field)
    }

    /// When the tours as they are let the timed task at `at` start. An earlier order that is loose asks nothing.
    #[inline(never)]
    pub fn starts_at(&self, instance: &Instance, index: TourIx, at: usize) -> Starts {
        let Some(link) = instance.chains.link(self.tours[index].timed[at].field) else { return ANY_START };
        let mut end = instance.terms[link.earlier].ended;
        for (tour, place, earlier) in self.timed_tasks(link.earlier) {
            if tour == index && place > at {
                return NO_START;
            }
            end = larger(end, earlier.end);
        }
        if self.is_served(instance, link.earlier) { link.starts(end) } else { ANY_START }
    }

    /// Whether the task at `at` follows one of its own tour, through no more than this many links.
    pub(super) fn follows_on_tour(
        &self,
        instance: &Instance,
        (index, at): (TourIx, usize),
        links: usize,
    ) -> bool {
        let mut earlier = instance.chains.before(self.tours[index].tasks[at].field).take(links);
        earlier.any(|field| self.timed_tasks(field).any(|(tour, ..)| tour == index))
    }

    /// Refreshes a tour that is being edited, in a problem with chains.
    #[inline(never)]
    pub fn time_tour(&mut self, instance: &Instance, facts: &Facts, index: TourIx, leaving: Leaving) {
        if !instance.chains.holds_any(&self.tours[index].tasks) {
            let tour = &mut self.tours[index];
            tour.timed.clear();
            tour.departure = None;
            return tour.refresh(instance, facts);
        }
        let mut timed = std::mem::take(&mut self.spare_timed);
        timed.clear();
        for task in &self.tours[index].tasks {
            let known = self.timed_at(index, task.field).map(|at| self.tours[index].timed[at].end);
            timed.push(Timed::untimed(task.field, known.unwrap_or(f64::NEG_INFINITY)));
        }
        timed.iter().zip(0..).for_each(|(task, at)| self.last_timed_at[task.field] = at);
        self.spare_timed = std::mem::replace(&mut self.tours[index].timed, timed);
        if self.is_loading {
            self.tours[index].refresh(instance, facts);
            let priced = self.drive_once(instance, index);
            return self.tours[index].set_price(instance, &priced);
        }
        // No departure changes what a task asks of another on the same tour, so the choice of one leaves that out.
        let has_own = self.summarise_for_chains(instance, facts, index, false);
        let tour = &self.tours[index];
        let priced = match tour.departure.filter(|_| leaving == Leaving::AsBefore) {
            Some(departure) => self.drive(instance, index, departure),
            None => self.drive_at_cheapest(instance, index, has_own),
        };
        if has_own {
            self.summarise_for_chains(instance, facts, index, true);
        }
        self.tours[index].set_price(instance, &priced);
    }

    fn drive_at_cheapest(&mut self, instance: &Instance, index: TourIx, has_own: bool) -> Priced {
        let (tour, slot) = (&self.tours[index], &instance.slots[self.tours[index].slot]);
        let cheapest =
            instance.price_day(slot, tour.origin, &tour.tasks, tour.ending != Ending::Home).departure;
        let priced = self.drive(instance, index, cheapest - slot.midnight());
        // No machine waits for its follower, so only a later departure makes a task end later.
        let (tour, mut busy_min, mut needed) = (&self.tours[index], 0.0, f64::NEG_INFINITY);
        for (leg, task) in tour.legs.iter().zip(&tour.timed) {
            busy_min += leg.visit.drive_min + leg.visit.work_min;
            let [first_end, _] = self.ends_for_followers(instance, task.field, Some(index), None);
            if task.end < first_end - SLACK
                && self.timed_tasks(task.field).all(|(.., piece)| piece.end <= task.end)
            {
                needed = larger(needed, slot.pauses.working(first_end) - busy_min);
            }
        }
        if needed > f64::NEG_INFINITY {
            return self.drive(instance, index, slot.departures_at(needed)[1] - slot.midnight());
        }
        if !has_own || (priced.excess.is_none() && priced.time_cost == 0.0) {
            return priced;
        }
        // That price has not seen the waits for the tour's own tasks. Such a wait may move with the departure, stay
        // where it is because another tour has a hand in it, or pass in a pause if the tour leaves early.
        let others = [
            self.departure_with_own_waits(instance, index),
            instance.price_day(slot, tour.origin, &self.spare_tasks, tour.ending != Ending::Home).departure,
            slot.hours.opens,
        ];
        let (mut best, mut driven) = ((cheapest, priced), cheapest);
        for (at, departure) in others.into_iter().enumerate() {
            if departure == cheapest || others[..at].contains(&departure) {
                continue;
            }
            let other = self.drive(instance, index, departure - slot.midnight());
            let margin = if departure < best.0 { 1e-9 } else { -1e-9 };
            // To put off what it waits for itself saves nothing, and wastes the day.
            let is_vain =
                departure > cheapest && priced.excess.is_none() && self.puts_off_others(instance, index);
            if !is_vain && self.penalties.rise((best.1.cost, &best.1.excess), &other) < margin {
                best = (departure, other);
            }
            driven = departure;
        }
        if driven == best.0 { best.1 } else { self.drive(instance, index, best.0 - slot.midnight()) }
    }

    /// Whether a follower on another tour would have to start later than it does.
    fn puts_off_others(&self, instance: &Instance, index: TourIx) -> bool {
        let followers = self.tours[index].timed.iter().flat_map(|task| instance.chains.followers(task.field));
        followers.flat_map(|&follower| self.timed_tasks(follower)).any(|(other, at, task)| {
            other != index && self.starts_at(instance, other, at)[0] > task.first_start + SLACK
        })
    }

    /// The cheapest departure of a tour that has been driven, where each wait for one of its own tasks counts as a
    /// longer drive.
    fn departure_with_own_waits(&self, instance: &Instance, index: TourIx) -> Minutes {
        let (tour, slot) = (&self.tours[index], &instance.slots[self.tours[index].slot]);
        let visit = |(at, (leg, task)): (usize, (&Leg, &Timed))| {
            let is_own = self.follows_on_tour(instance, (index, at), KEPT_IN_ORDER);
            let ready = if is_own { larger(task.arrival, task.starts[0]) } else { task.arrival };
            let wait_min = slot.pauses.working(ready) - slot.pauses.working(task.arrival);
            Visit { drive_min: leg.visit.drive_min + wait_min, ..leg.visit }
        };
        let visits: Vec<Visit> = tour.legs.iter().zip(&tour.timed).enumerate().map(visit).collect();
        let home_min = tour.legs[visits.len()].visit.drive_min;
        let timing = slot.working_hours().time(instance.prices_on(slot), visits.iter().copied(), home_min);
        slot.departures_at(timing.departure)[1]
    }

    /// Drives the tour from a time of day, as often as its tasks that follow each other need. That leaves its
    /// tasks in `spare_tasks`, with the starts that they were driven with.
    fn drive(&mut self, instance: &Instance, index: TourIx, departure: Minutes) -> Priced {
        self.tours[index].departure = Some(departure);
        let mut tasks = std::mem::take(&mut self.spare_tasks);
        tasks.clone_from(&self.tours[index].tasks);
        let (mut priced, mut repeats) = (Priced::default(), false);
        for round in 0..=tasks.len() {
            let mut is_changed = false;
            for (at, task) in tasks.iter_mut().enumerate() {
                let starts = self.starts_at(instance, index, at);
                is_changed |= std::mem::replace(&mut task.starts, starts) != starts;
                repeats |= round == 0 && self.follows_on_tour(instance, (index, at), 1);
            }
            if round == 0 || is_changed {
                std::mem::swap(&mut tasks, &mut self.tours[index].tasks);
                priced = self.drive_once(instance, index);
                std::mem::swap(&mut tasks, &mut self.tours[index].tasks);
            }
            if !repeats || (round > 0 && !is_changed) {
                break;
            }
        }
        self.spare_tasks = tasks;
        priced
    }

    /// Drives the tour with the `starts` that its tasks have.
    fn drive_once(&mut self, instance: &Instance, index: TourIx) -> Priced {
        let tour = &mut self.tours[index];
        let (slot, origin) =
            (&instance.slots[tour.slot], Origin { departure: tour.departure, ..tour.origin });
        let (timed, mut count) = (&mut tour.timed, 0);
        self.driven += tour.tasks.len() as u64;
        instance.drive_day((slot, origin), &tour.tasks, tour.ending != Ending::Home, &mut |task, stop| {
            let is_first = count == 0 || timed[count - 1].field != task.field;
            count += usize::from(is_first);
            let timed = &mut timed[count - 1];
            if is_first {
                (timed.starts, timed.arrival, timed.first_start) = (task.starts, stop.arrival, stop.start);
            }
            (timed.last_start, timed.end) = (stop.start, stop.end);
        })
    }
}

impl Timed {
    /// Whether the earlier order ends too early for it, or so late that it or its tour is late.
    pub fn is_held_up(&self) -> bool {
        self.last_start > self.starts[1] + SLACK || self.starts[0] > self.latest_start + 0.01
    }

    /// Whether it would be driven otherwise with these starts, or break another limit.
    pub fn is_moved_by(&self, starts: Starts) -> bool {
        let is_bound = |at: usize| match at {
            0 => self.first_start <= larger(starts[0], self.starts[0]) + SLACK,
            _ => self.last_start > smaller(starts[1], self.starts[1]),
        };
        (0..2).any(|at| starts[at] != self.starts[at] && is_bound(at))
    }
}
