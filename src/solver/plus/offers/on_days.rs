//! Places that open a day or end one. Where the unit may stay out, they are chosen together with its nights.

use super::{Offers, Place, price_work};
use crate::plan::{Ending, Origin, SlotIx, Task, larger, smaller};
use crate::solver::plus::nights::{End, night_cost, origin_after};
use crate::solver::plus::{particle::TourIx, tour::Tour};

/// One way to spend the night before a task or after it.
#[derive(Clone, Copy)]
struct Night {
    ending: Ending,
    /// By distance alone.
    cost: f64,
}

impl Offers<'_> {
    pub(super) fn on_idle_day(&mut self, index: SlotIx) {
        let (instance, job) = (self.instance, &self.instance.jobs[self.wanted.field]);
        let slot = &instance.slots[index];
        if slot.nights.is_some() {
            return self.at_end_of_day(index, self.particle.tour_on(index));
        }
        let drive = |from, to| slot.cost_of(instance.travel(slot, from, to));
        let driving = drive(slot.from, job.place) + drive(job.place, slot.home);
        if instance.allows(slot, job) && slot.start_cost + driving + self.least_cost(index) < self.bound {
            self.price(Place::gap(index, None, 0), Origin::of(slot), Ending::Home, 0.0);
        }
    }

    /// The task as the last of a day of a unit that may stay out, or as its only one. The night after it is chosen
    /// with it, and for a new tour the night before it too.
    pub(super) fn at_end_of_day(&mut self, index: SlotIx, own: Option<TourIx>) {
        let Self { instance, particle, wanted, .. } = *self;
        let (slot, job) = (&instance.slots[index], &instance.jobs[wanted.field]);
        self.work += 4;
        if slot.hours.closes <= job.window.earliest || !instance.allows(slot, job) {
            return;
        }
        let tour = |index: Option<TourIx>| index.map(|index| &particle.tours[index]);
        let after = tour(particle.tour_after(instance, index));
        let (here, next) = ((index, job.place), after.map(|after| after.first_end(instance)));
        let before = if own.is_some() { None } else { tour(particle.tour_before(instance, index)) };
        let drive = |from, to| slot.cost_of(instance.travel(slot, from, to));

        // By distance alone: what the way from the last task before it to the next after it costs now.
        let last = tour(own).or(before);
        let old_cost = match last {
            Some(last) => night_cost(instance, last.last_end(instance), last.ending, next).unwrap_or(0.0),
            None => next.map_or(0.0, |(_, place)| drive(slot.home, place)),
        };
        let mut fixed = if own.is_some() { 0.0 } else { slot.start_cost } + self.least_cost(index) - old_cost;
        let ways_in = match (before, last) {
            (Some(before), _) => {
                let apart = if before.ending == Ending::HomeLater { Ending::HomeLater } else { Ending::Home };
                self.nights(before.last_end(instance), [Ending::Field, apart], Some(here))
            }
            (None, last) => {
                let from = last.map_or(slot.home, |own| own.last_end(instance).1);
                [Some(Night { ending: Ending::Home, cost: drive(from, job.place) }), None]
            }
        };
        let least_in = ways_in[0].map_or(0.0, |night| night.cost);
        let least_out = next.map_or(drive(job.place, slot.home), |(_, place)| drive(job.place, place));
        if fixed + least_in + least_out >= self.bound {
            return;
        }
        if let Some(own) = tour(own).filter(|own| !own.is_broken()) {
            let drive_min = instance.travel(slot, own.last_end(instance).1, job.place).minutes;
            fixed += self.least_penalty(own, own.first_leave(own.tasks.len()) + drive_min);
            if fixed + least_in + least_out >= self.bound {
                return;
            }
        }
        let stay = if next.is_some() { Ending::Field } else { Ending::HomeLater };
        let ways_out = self.nights(here, [stay, Ending::Home], next);
        let at = tour(own).map_or(0, |own| own.tasks.len());
        self.work += 4;
        for way_in in ways_in.into_iter().flatten() {
            for way_out in ways_out.into_iter().flatten() {
                // The scan has tried the end of a day that goes home already.
                let is_scanned = at > 0
                    && way_out.ending == Ending::Home
                    && tour(own).is_some_and(|own| own.ending == Ending::Home);
                if is_scanned || fixed + way_in.cost + way_out.cost >= self.bound {
                    continue;
                }
                let mut origin = tour(own).map_or(Origin::of(slot), |own| own.origin);
                let mut others = 0.0;
                if let Some(before) = before {
                    origin = origin_after(instance, before.last_end(instance), way_in.ending, index);
                    others += self.rise(before, before.origin, way_in.ending);
                }
                if let Some(after) = after {
                    others += self.rise(
                        after,
                        origin_after(instance, here, way_out.ending, after.slot),
                        after.ending,
                    );
                }
                let place = Place {
                    ending: Some(way_out.ending),
                    ending_before: before.map(|_| way_in.ending),
                    ..Place::gap(index, own, at)
                };
                self.price(place, origin, way_out.ending, others);
            }
        }
    }

    /// What the task costs at least with a stop on this slot, drives aside.
    #[inline(always)]
    fn least_cost(&self, slot: SlotIx) -> f64 {
        let (slot, wanted) = (&self.instance.slots[slot], self.wanted);
        let area_ha = if self.may_divide() { self.least_ha } else { wanted.area_ha };
        slot.per_min * self.instance.jobs[wanted.field].piece_min(slot, area_ha)
            + self.instance.terms[wanted.field].delay_per_ha(slot) * area_ha
            + self.facts.least_cost(Task { area_ha: wanted.area_ha - area_ha, ..wanted })
    }

    /// The least that the task costs in penalties as the last of a day that could start on it at `arrival`.
    /// Nothing if a piece of it fits.
    fn least_penalty(&self, tour: &Tour, arrival: f64) -> f64 {
        let (slot, job) = (&self.instance.slots[tour.slot], &self.instance.jobs[self.wanted.field]);
        let demand = self.instance.demand(slot, self.wanted);
        let last_end = smaller(tour.closes, demand.window.deadline + demand.work_min);
        let overrun_min = larger(arrival, demand.window.earliest) + demand.work_min - last_end - 1e-3;
        let has_piece =
            self.may_divide() && overrun_min <= demand.work_min - job.piece_min(slot, self.least_ha);
        if has_piece || tour.doubts.is_cramped || !slot.parts.is_empty() {
            0.0
        } else {
            self.particle.penalties.per_min.price * larger(0.0, overrun_min)
        }
    }

    /// Two endings with their costs, the cheaper first.
    #[inline]
    fn nights(&self, end: End, endings: [Ending; 2], next: Option<End>) -> [Option<Night>; 2] {
        let night = |ending| Some(Night { ending, cost: night_cost(self.instance, end, ending, next)? });
        let (one, other) = (night(endings[0]), night(endings[1]));
        if one.is_none_or(|one| other.is_some_and(|other| other.cost < one.cost)) {
            [other, one]
        } else {
            [one, other]
        }
    }

    /// What a tour's cost and penalty rise by with another origin or ending.
    fn rise(&mut self, tour: &Tour, origin: Origin, ending: Ending) -> f64 {
        if (origin, ending) == (tour.origin, tour.ending) {
            return 0.0;
        }
        self.work += price_work(&tour.tasks);
        self.particle
            .penalties
            .rise(tour.price(), &self.instance.price_route(tour.slot, origin, &tour.tasks, ending))
    }
}
