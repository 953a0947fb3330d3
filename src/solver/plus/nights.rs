//! Keeps the tours of a unit that may stay out joined up, and chooses where it spends each night.

use super::facts::Facts;
use super::particle::{Particle, TourIx};
use super::tour::Tour;
use crate::geometry::distance::PlaceIx;
use crate::plan::{Ending, Instance, Origin, SlotIx};

/// A tour's slot, and the place of its first or its last task.
pub type End = (SlotIx, PlaceIx);

impl Tour {
    #[inline]
    pub fn first_end(&self, instance: &Instance) -> End {
        (self.slot, self.around(instance, 0).1)
    }

    #[inline]
    pub fn last_end(&self, instance: &Instance) -> End {
        (self.slot, instance.last_place(self.slot, &self.tasks))
    }
}

/// What it costs to get from one tour's last task to the next tour's first, or home if there is none. Time
/// windows and limits aside; `None` if the ending cannot be.
#[inline]
pub fn night_cost(instance: &Instance, (slot, place): End, ending: Ending, next: Option<End>) -> Option<f64> {
    let day = &instance.slots[slot];
    let onward = |from| next.map_or(0.0, |(_, to)| day.cost_of(instance.travel(day, from, to)));
    match ending {
        Ending::Home => Some(day.cost_of(instance.travel(day, place, day.home)) + onward(day.home)),
        Ending::Field => {
            Some(day.per_night * f64::from(instance.slots[next?.0].day - day.day) + onward(place))
        }
        Ending::HomeLater => {
            let is_before_next = |later: u32| next.is_none_or(|(next, _)| later < next.0);
            let (later, cost) = is_before_next(slot.0 + 1).then(|| instance.drive_home(slot, place))??;
            is_before_next(later.0).then(|| cost + onward(day.home))
        }
    }
}

/// Where a tour on `slot` starts, after one that ends so.
#[inline]
pub fn origin_after(instance: &Instance, (since, place): End, ending: Ending, slot: SlotIx) -> Origin {
    if ending == Ending::Field {
        instance.origin_after(since, place, slot)
    } else {
        Origin::of(&instance.slots[slot])
    }
}

impl Particle {
    /// The unit's last tour before the slot's day.
    #[inline]
    pub fn tour_before(&self, instance: &Instance, slot: SlotIx) -> Option<TourIx> {
        let (first, mut day) = (instance.slots[slot].nights?.first.0, slot.0);
        while day > first {
            day -= 1;
            if let Some(tour) = self.tour_on(SlotIx(day)) {
                return Some(tour);
            }
        }
        None
    }

    /// The unit's first tour after the slot's day.
    #[inline(always)]
    pub fn tour_after(&self, instance: &Instance, slot: SlotIx) -> Option<TourIx> {
        for day in slot.0 + 1..instance.slots[slot].nights?.last.0 + 1 {
            if let Some(tour) = self.tour_on(SlotIx(day)) {
                return Some(tour);
            }
        }
        None
    }

    /// Refreshes a tour, and joins it to the unit's tours before and after it; or those two, if it is unused.
    #[inline(never)]
    pub fn refresh_with_nights(&mut self, instance: &Instance, facts: &Facts, index: TourIx) {
        let slot = self.tours[index].slot;
        let (before, after) = (self.tour_before(instance, slot), self.tour_after(instance, slot));
        if !self.tours[index].is_used() {
            self.refresh_alone(instance, facts, index);
            // Another tour may have taken the day already.
            let after = self.tour_on(slot).or(after);
            self.mend_ending(instance, facts, before, after);
            return self.follow(instance, facts, before, after);
        }
        self.mend_ending(instance, facts, before, Some(index));
        self.tours[index].origin = self.origin(instance, before, slot);
        self.mend_ending(instance, facts, Some(index), after);
        self.refresh_alone(instance, facts, index);
        self.follow(instance, facts, Some(index), after);
    }

    fn origin(&self, instance: &Instance, before: Option<TourIx>, slot: SlotIx) -> Origin {
        before.map(|before| &self.tours[before]).map_or(Origin::of(&instance.slots[slot]), |before| {
            origin_after(instance, before.last_end(instance), before.ending, slot)
        })
    }

    /// Lets `after` start where `before` ends.
    fn follow(&mut self, instance: &Instance, facts: &Facts, before: Option<TourIx>, after: Option<TourIx>) {
        let Some(after) = after else { return };
        let origin = self.origin(instance, before, self.tours[after].slot);
        if self.tours[after].origin != origin {
            self.edit(after).origin = origin;
            self.refresh_alone(instance, facts, after);
        }
    }

    /// Replaces an ending that can no longer be, now that the unit's next tour is `after`.
    fn mend_ending(
        &mut self,
        instance: &Instance,
        facts: &Facts,
        index: Option<TourIx>,
        after: Option<TourIx>,
    ) {
        let Some(index) = index else { return };
        let (tour, next) = (&self.tours[index], after.map(|after| self.tours[after].first_end(instance)));
        let is_possible = match tour.ending {
            Ending::Home => true,
            Ending::Field => next.is_some(),
            Ending::HomeLater => night_cost(instance, tour.last_end(instance), tour.ending, next).is_some(),
        };
        if !is_possible {
            self.edit(index).ending = self.cheapest_ending(instance, index, after);
            self.refresh_alone(instance, facts, index);
        }
    }

    /// The ending with which this tour and the next cost the least, penalties included.
    fn cheapest_ending(&self, instance: &Instance, index: TourIx, after: Option<TourIx>) -> Ending {
        let (tour, after) = (&self.tours[index], after.map(|after| &self.tours[after]));
        let (end, next) = (tour.last_end(instance), after.map(|after| after.first_end(instance)));
        let mut best = (f64::INFINITY, Ending::Home);
        for ending in [Ending::Home, Ending::Field, Ending::HomeLater] {
            if night_cost(instance, end, ending, next).is_none() {
                continue;
            }
            let own = instance.price_route(tour.slot, tour.origin, &tour.tasks, ending);
            let mut cost = own.cost + self.penalties.of(&own.excess);
            if let Some(after) = after {
                let origin = origin_after(instance, end, ending, after.slot);
                let next = instance.price_day(
                    &instance.slots[after.slot],
                    origin,
                    &after.tasks,
                    after.ending != Ending::Home,
                );
                cost += next.cost + self.penalties.of(&next.excess);
            }
            // Among equals, a driver sleeps at home.
            if cost < best.0 - 1e-9 {
                best = (cost, ending);
            }
        }
        best.1
    }

    pub fn set_ending(&mut self, instance: &Instance, facts: &Facts, index: TourIx, ending: Ending) {
        if self.tours[index].ending != ending {
            self.edit(index).ending = ending;
            self.refresh(instance, facts, index);
        }
    }

    /// Gives the night after a tour its cheapest ending. Returns whether that had to be priced.
    pub fn choose_night(&mut self, instance: &Instance, facts: &Facts, index: TourIx) -> bool {
        let tour = &self.tours[index];
        let after = self.tour_after(instance, tour.slot);
        let (end, next) = (tour.last_end(instance), after.map(|after| self.tours[after].first_end(instance)));
        // Where neither day is short of time, the cheapest by distance is the cheapest.
        let is_easy = |tour: &Tour| !tour.is_broken() && tour.time_cost == 0.0;
        if is_easy(tour) && after.is_none_or(|after| is_easy(&self.tours[after])) {
            let cost = |ending| night_cost(instance, end, ending, next).unwrap_or(f64::INFINITY);
            let (home, field) = (cost(Ending::Home), cost(Ending::Field));
            let is_cheapest = match tour.ending {
                Ending::Home => home <= field,
                Ending::Field => field < home,
                Ending::HomeLater => false,
            };
            if is_cheapest {
                return false;
            }
        }
        self.set_ending(instance, facts, index, self.cheapest_ending(instance, index, after));
        true
    }

    /// The same for the nights before and after every tour that the move has touched. Returns how many were priced.
    pub fn choose_nights(&mut self, instance: &Instance, facts: &Facts) -> u64 {
        let mut priced = 0;
        for at in 0..self.touched.len() {
            let (index, slot) = (self.touched[at], self.tours[self.touched[at]].slot);
            if instance.slots[slot].nights.is_none() {
                continue;
            }
            let before = self.tour_before(instance, slot).filter(|&before| !self.is_touched(before));
            for index in before.into_iter().chain(self.tours[index].is_used().then_some(index)) {
                priced += u64::from(self.choose_night(instance, facts, index));
            }
        }
        priced
    }
}
