//! Where a task of a season can go: into a gap, onto another piece of its field, at the end of a day that ends in
//! the field, or on a day of its own. Where not all of it fits, as much as does.

mod on_days;
mod on_tours;

use super::facts::Facts;
use super::insertion::Refills;
use super::mover::Mover;
use super::particle::{Particle, TourIx};
use super::pieces::piece_size;
use super::refills::insert_task;
use super::tour::Tour;
use crate::plan::{Ending, Excess, Instance, Origin, Priced, SlotIx, Task, larger, smaller};
use std::ops::Range;

/// A piece that grows may do so by little, though not by nothing.
const LEAST_GROWTH_HA: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct Place {
    pub slot: SlotIx,
    /// `None` for a new one.
    pub tour: Option<TourIx>,
    /// The gap, or the stop that grows.
    pub at: usize,
    pub grows: bool,
    /// In a gap of a tour with a tank, where they are part of the choice. Else the gap keeps its own.
    pub refills: Option<Refills>,
    /// The tour's ending afterwards, and that of the unit's tour before it, where they are part of the choice.
    pub ending: Option<Ending>,
    pub ending_before: Option<Ending>,
}

/// A place, and what it takes of a task.
#[derive(Clone, Copy)]
pub struct Offer {
    pub place: Place,
    pub area_ha: f64,
    /// What that adds to the plan's cost and penalties.
    pub cost: f64,
    /// The most that would fit, and the cost of each hectare more or less.
    pub room_ha: f64,
    pub per_ha: f64,
}

impl Place {
    pub fn gap(slot: SlotIx, tour: Option<TourIx>, at: usize) -> Self {
        Self { slot, tour, at, grows: false, refills: None, ending: None, ending_before: None }
    }

    /// Adds the task to a tour's tasks.
    #[inline]
    pub fn add(&self, instance: &Instance, tasks: &mut Vec<Task>, task: Task) {
        if self.grows {
            tasks[self.at] = instance.grown(tasks[self.at], task.area_ha);
        } else {
            let kept = || [None, tasks.get(self.at).and_then(|next| next.refill)];
            let refills = self.refills.unwrap_or_else(kept);
            insert_task(tasks, self.at, task, refills);
        }
    }

    pub fn is_on_same_route(&self, other: &Self) -> bool {
        self.slot == other.slot && self.tour == other.tour
    }
}

/// The search for the places of one task.
struct Offers<'a> {
    instance: &'a Instance,
    facts: &'a Facts,
    particle: &'a Particle,
    wanted: Task,
    /// The least piece; infinite if the task cannot be divided.
    least_ha: f64,
    /// The best place for all of it.
    whole: Option<Offer>,
    /// What a place has to cost less than: that one, or else the room that the move has.
    bound: f64,
    in_order: &'a [(TourIx, Range<usize>)],
    pieces: &'a mut Vec<Offer>,
    tasks: &'a mut Vec<Task>,
    work: u64,
}

impl Mover<'_> {
    /// The best place for a task or a piece of it, on the first `count` candidates and the idle days listed.
    pub fn best_offer(&mut self, wanted: Task, count: usize, blink: f64, room: f64) -> Option<Offer> {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let least_ha = instance.terms[wanted.field].least_piece_ha;
        shared.piece_offers.clear();
        let mut offers = Offers {
            instance,
            facts: &shared.facts,
            particle,
            wanted,
            least_ha: if instance.jobs[wanted.field].is_divisible && wanted.area_ha > least_ha {
                least_ha
            } else {
                f64::INFINITY
            },
            whole: None,
            bound: room,
            in_order: &shared.in_order,
            pieces: &mut shared.piece_offers,
            tasks: &mut shared.tasks,
            work: 0,
        };
        offers.on_tours(&shared.candidates[..count], blink, &mut shared.random);
        shared.idle_days.iter().for_each(|&slot| offers.on_idle_day(slot));
        let whole = offers.whole;
        offers.pieces_in_gaps(&shared.candidates[..count], blink, &mut shared.random);
        shared.work += offers.work;
        self.choose_offer(wanted, whole, room, blink)
    }
}

impl Offers<'_> {
    /// Whether the task is large enough for two new pieces, rounding aside.
    #[inline]
    fn may_divide(&self) -> bool {
        self.wanted.area_ha >= 2.0 * self.least_ha - 1e-9
    }

    /// Prices all of the task in one place, and the largest pieces that fit there: at all, and with nothing later
    /// than before. `others` is what the place adds to other tours.
    fn price(&mut self, place: Place, origin: Origin, ending: Ending, others: f64) {
        let Self { instance, particle, wanted, least_ha, .. } = *self;
        let (tour, no_excess) = (place.tour.map(|index| &particle.tours[index]), Excess::default());
        let before = tour.map_or((0.0, &no_excess), Tour::price);
        self.tasks.clear();
        self.tasks.extend(tour.iter().flat_map(|tour| &tour.tasks));
        let had_ha = if place.grows { self.tasks[place.at].area_ha } else { 0.0 };
        place.add(instance, self.tasks, wanted);
        self.work += price_work(self.tasks);
        let mut priced = instance.price_refilled((place.slot, origin, ending), self.tasks);
        // A new tour keeps its limits: one that could not would only be broken for good.
        if priced.excess.is_none() || tour.is_some() {
            self.note_whole(place, others + particle.penalties.rise(before, &priced));
        }

        let smallest_ha = if place.grows { smaller(least_ha, LEAST_GROWTH_HA) } else { least_ha };
        if wanted.area_ha < smallest_ha + least_ha - 1e-9 {
            return;
        }
        let (route, least_ha) = ((place.slot, origin, ending), had_ha + smallest_ha);
        if !priced.excess.is_none() {
            let Some(fitted) = self.fit(route, priced, place, (before, others, had_ha), least_ha) else {
                return;
            };
            priced = fitted;
        }
        if self.facts.prices_lateness {
            let (slot, piece) = (&instance.slots[place.slot], self.tasks[place.at]);
            let added = larger(0.0, priced.time_cost - tour.map_or(0.0, |tour| tour.time_cost));
            let late_min = added / instance.prices.late_per_min + instance.unavoidable_late_min(slot, piece);
            let area_ha =
                larger(least_ha, piece.area_ha - late_min / instance.jobs[wanted.field].min_per_ha(slot));
            if late_min > 1e-6 && area_ha < piece.area_ha {
                self.tasks[place.at].area_ha = area_ha;
                let priced = instance.price_route(place.slot, origin, self.tasks, ending);
                self.fit(route, priced, place, (before, others, had_ha), least_ha);
            }
        }
    }

    /// Shrinks the piece in `tasks` until it fits, and offers it. `before` is the tour's price without it.
    fn fit(
        &mut self,
        route: (SlotIx, Origin, Ending),
        priced: Priced,
        place: Place,
        (before, others, had_ha): ((f64, &Excess), f64, f64),
        least_ha: f64,
    ) -> Option<Priced> {
        self.work += price_work(self.tasks);
        let fitted = self.instance.fit_piece(route, priced, self.tasks, place.at, least_ha)?;
        let room_ha = self.tasks[place.at].area_ha - had_ha;
        let area_ha = piece_size(had_ha, room_ha, self.wanted.area_ha, self.least_ha);
        let per_ha = self.per_ha(place.slot);
        let cost = others + self.particle.penalties.rise(before, &fitted) - per_ha * (room_ha - area_ha);
        if had_ha + area_ha >= least_ha - 1e-9 && area_ha > 0.0 {
            self.pieces.push(Offer { place, area_ha, cost, room_ha, per_ha });
        }
        Some(fitted)
    }

    fn per_ha(&self, slot: SlotIx) -> f64 {
        let (slot, field) = (&self.instance.slots[slot], self.wanted.field);
        slot.per_min * self.instance.jobs[field].min_per_ha(slot)
            + self.instance.terms[field].delay_per_ha(slot)
    }

    fn note_whole(&mut self, place: Place, cost: f64) {
        if cost < self.bound {
            let area_ha = self.wanted.area_ha;
            let mut per_ha = 0.0;
            if self.least_ha.is_finite() {
                // A piece placed elsewhere also lets this one end sooner.
                let late_min =
                    self.instance.unavoidable_late_min(&self.instance.slots[place.slot], self.wanted);
                let work_min = self.instance.jobs[self.wanted.field]
                    .min_per_ha(&self.instance.slots[place.slot])
                    * area_ha;
                per_ha = self.per_ha(place.slot)
                    + self.instance.prices.late_per_min * smaller(late_min, work_min) / area_ha;
            }
            (self.whole, self.bound) = (Some(Offer { place, area_ha, cost, room_ha: area_ha, per_ha }), cost);
        }
    }
}

fn price_work(tasks: &[Task]) -> u64 {
    2 * tasks.len() as u64 + 6
}
