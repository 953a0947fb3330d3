//! Where a task of a season can go: into a gap, onto another piece of its field, at the end of a day that ends in
//! the field, or on a day of its own. Where not all of it fits, as much as does.

use super::facts::Facts;
use super::insertion::Scan;
use super::mover::Mover;
use super::nights::{End, night_cost, origin_after};
use super::particle::{Particle, TourIx};
use super::penalty::Penalties;
use super::pieces::piece_size;
use super::tour::Tour;
use super::tuning::recreate::{FAR_TRIES, LARGER_PIECE, OPENINGS_TRIED, RANDOM_UNITS};
use crate::plan::{Ending, Excess, FieldIx, Instance, Origin, Priced, SlotIx, Task, larger, smaller};
use crate::solver::Random;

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
        Self { slot, tour, at, grows: false, ending: None, ending_before: None }
    }

    pub fn is_on_same_route(&self, other: &Self) -> bool {
        self.slot == other.slot && self.tour == other.tour
    }
}

/// One way to spend the night before a task or after it.
#[derive(Clone, Copy)]
struct Night {
    ending: Ending,
    /// By distance alone.
    cost: f64,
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

    /// Lists the days to try a new tour on: the field's cheapest free slots, and for units that may stay out, the
    /// days next to the first `count` candidates and a random unit's first.
    pub fn list_idle_days(&mut self, field: FieldIx, count: usize) {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let is_free = |slot: &SlotIx| particle.free_units[*slot] > 0;
        let cheapest = shared.openings.of(instance, field).iter().map(|opening| opening.slot).filter(is_free);
        shared.idle_days.clear();
        shared.idle_days.extend(cheapest.take(OPENINGS_TRIED));
        if shared.facts.rows.is_empty() {
            return;
        }
        let job = &instance.jobs[field];
        let is_fit =
            |slot: &SlotIx| is_free(slot) && instance.slots[*slot].hours.closes > job.window.earliest;
        let mut add = |slot: SlotIx| {
            if is_fit(&slot) && !shared.idle_days.contains(&slot) {
                shared.idle_days.push(slot);
            }
        };
        for slot in shared.candidates[..count].iter().map(|&index| particle.tours[index].slot) {
            let Some(nights) = instance.slots[slot].nights else { continue };
            (slot.0.saturating_sub(1).max(nights.first.0)..=nights.last.0.min(slot.0 + 1))
                .map(SlotIx)
                .for_each(&mut add);
        }
        for _ in 0..RANDOM_UNITS {
            let first = shared.random.pick(&shared.facts.rows);
            let last = instance.slots[first].nights.map_or(first, |nights| nights.last);
            (first.0..=last.0).map(SlotIx).find(is_fit).into_iter().for_each(&mut add);
        }
        shared.work += count as u64 + 4;
    }

    /// Lists free slots that may serve the field, wherever they are.
    pub fn list_far_days(&mut self, field: FieldIx) {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let (count, task, job) = (instance.slots.len(), instance.least_task(field), &instance.jobs[field]);
        let offset = shared.random.below(count);
        let fit = (offset..count).chain(0..offset).map(|slot| SlotIx(slot as u32)).filter(|&index| {
            let slot = &instance.slots[index];
            particle.free_units[index] > 0 && instance.allows(slot, job) && {
                let (demand, hours) = (instance.demand(slot, task), slot.working_hours());
                demand.window.earliest + demand.work_min <= hours.closes
                    && demand.window.deadline >= hours.opens
            }
        });
        shared.idle_days.clear();
        shared.idle_days.extend(fit.take(FAR_TRIES));
        shared.work += count as u64;
    }
}

impl Offers<'_> {
    /// The places for all of the task on tours, and for a piece where it needs no scan.
    fn on_tours(&mut self, candidates: &[TourIx], blink: f64, random: &mut Random) {
        let Self { instance, facts, particle, wanted, .. } = *self;
        let mut scan = Scan::new(instance, facts, &particle.penalties, wanted, blink, self.bound as f32);
        let mut best = None;
        for &index in candidates.iter().filter(|&&index| !particle.tours[index].tasks.is_empty()) {
            let tour = &particle.tours[index];
            self.work += tour.tasks.len() as u64 / 4 + 3;
            if self.stop_of_field(tour).is_none()
                && let Some(gap) = scan.improve::<true>(tour, random)
            {
                best = Some(Place::gap(tour.slot, Some(index), gap));
            }
        }
        best.into_iter().for_each(|place| self.note_whole(place, scan.best.into()));
        for &index in candidates.iter().filter(|&&index| !particle.tours[index].tasks.is_empty()) {
            let tour = &particle.tours[index];
            if let Some(at) = self.stop_of_field(tour) {
                self.on_own_piece(index, at);
            } else if instance.slots[tour.slot].nights.is_some() {
                self.at_end_of_day(tour.slot, Some(index));
            }
        }
    }

    fn on_own_piece(&mut self, index: TourIx, at: usize) {
        let (tour, job) = (&self.particle.tours[index], &self.instance.jobs[self.wanted.field]);
        let (slot, area_ha) = (&self.instance.slots[tour.slot], self.wanted.area_ha);
        let (min_per_ha, spare_min) = (job.min_per_ha(slot), tour.spare_min_at(self.facts, at));
        let is_full = tour.area_ha + LEAST_GROWTH_HA > slot.capacity_ha
            || min_per_ha * LEAST_GROWTH_HA > spare_min + 1e-3;
        let overrun =
            Excess::new(slot, tour.area_ha + area_ha, 0.0, min_per_ha * area_ha - larger(0.0, spare_min));
        let least_cost = self.per_ha(tour.slot) * area_ha + self.particle.penalties.of(&overrun);
        if !is_full || least_cost - tour.time_cost < self.bound {
            self.price(
                Place { grows: true, ..Place::gap(tour.slot, Some(index), at) },
                tour.origin,
                tour.ending,
                0.0,
            );
        }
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
        if has_piece || tour.doubts.is_cramped {
            0.0
        } else {
            self.particle.penalties.per_min.price * larger(0.0, overrun_min)
        }
    }

    /// Whether the task is large enough for two new pieces, rounding aside.
    #[inline]
    fn may_divide(&self) -> bool {
        self.wanted.area_ha >= 2.0 * self.least_ha - 1e-9
    }

    #[inline]
    fn stop_of_field(&self, tour: &Tour) -> Option<usize> {
        let field = self.wanted.field;
        self.instance.jobs[field]
            .is_divisible
            .then(|| tour.tasks.iter().position(|task| task.field == field))?
    }

    /// On each tour that has room for a piece but not for all, the gap that is best for the least piece.
    fn pieces_in_gaps(&mut self, candidates: &[TourIx], blink: f64, random: &mut Random) {
        let Self { instance, facts, particle, wanted, least_ha, .. } = *self;
        if !self.may_divide() {
            return;
        }
        let is_larger = facts.has_windows && blink > 0.0 && random.chance(LARGER_PIECE);
        let least_ha =
            least_ha + if is_larger { random.unit() * (wanted.area_ha - 2.0 * least_ha) } else { 0.0 };
        let (job, least) = (&instance.jobs[wanted.field], Task { area_ha: least_ha, ..wanted });
        let rest_cost = facts.least_cost(Task { area_ha: wanted.area_ha - least_ha, ..wanted });
        let mut scan = Scan::new(instance, facts, &Penalties::STRICT, least, blink, 0.0);
        for &index in candidates {
            let tour = &particle.tours[index];
            let slot = &instance.slots[tour.slot];
            let has_all = self.whole.is_some_and(|whole| whole.place.tour == Some(index) && self.fits(tour));
            if tour.tasks.is_empty()
                || tour.is_broken()
                || tour.area_ha + least_ha > slot.capacity_ha
                || job.piece_min(slot, least_ha) > tour.spare_shift_min.into()
                || has_all
                || self.stop_of_field(tour).is_some()
            {
                continue;
            }
            self.work += tour.tasks.len() as u64 / 4 + 3;
            scan.best = (self.bound - rest_cost) as f32;
            if let Some(gap) = scan.improve::<true>(tour, random) {
                self.price(Place::gap(tour.slot, Some(index), gap), tour.origin, tour.ending, 0.0);
            }
        }
    }

    /// Whether the tour surely has room for all of the task but its drive, and nothing to be late for.
    fn fits(&self, tour: &Tour) -> bool {
        let (slot, job) = (&self.instance.slots[tour.slot], &self.instance.jobs[self.wanted.field]);
        !self.facts.has_windows
            && tour.area_ha + self.wanted.area_ha <= slot.capacity_ha
            && 2.0 * job.piece_min(slot, self.wanted.area_ha) <= tour.spare_shift_min.into()
    }

    fn on_idle_day(&mut self, index: SlotIx) {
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

    /// What the task costs at least with a stop on this slot, drives aside.
    #[inline]
    fn least_cost(&self, slot: SlotIx) -> f64 {
        let (slot, wanted) = (&self.instance.slots[slot], self.wanted);
        let area_ha = if self.may_divide() { self.least_ha } else { wanted.area_ha };
        slot.per_min * self.instance.jobs[wanted.field].piece_min(slot, area_ha)
            + self.instance.terms[wanted.field].delay_per_ha(slot) * area_ha
            + self.facts.least_cost(Task { area_ha: wanted.area_ha - area_ha, ..wanted })
    }

    /// The task as the last of a day of a unit that may stay out, or as its only one. The night after it is chosen
    /// with it, and for a new tour the night before it too.
    fn at_end_of_day(&mut self, index: SlotIx, own: Option<TourIx>) {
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
        let fixed = if own.is_some() { 0.0 } else { slot.start_cost } + self.least_cost(index) - old_cost;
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
        let mut fixed = fixed;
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

    /// Prices all of the task in one place, and the largest pieces that fit there: at all, and with nothing later
    /// than before. `others` is what the place adds to other tours.
    fn price(&mut self, place: Place, origin: Origin, ending: Ending, others: f64) {
        let Self { instance, particle, wanted, least_ha, .. } = *self;
        let (tour, no_excess) = (place.tour.map(|index| &particle.tours[index]), Excess::default());
        let before = tour.map_or((0.0, &no_excess), Tour::price);
        self.tasks.clear();
        self.tasks.extend(tour.iter().flat_map(|tour| &tour.tasks));
        let had_ha = if place.grows { self.tasks[place.at].area_ha } else { 0.0 };
        if place.grows {
            self.tasks[place.at] = instance.grown(self.tasks[place.at], wanted.area_ha);
        } else {
            self.tasks.insert(place.at, wanted);
        }
        self.work += price_work(self.tasks);
        let mut priced = instance.price_route(place.slot, origin, self.tasks, ending);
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
