//! Places within tours: a gap for all of a task or for a piece of it, and a piece of its field that can grow.

use super::{LEAST_GROWTH_HA, Offers, Place};
use crate::plan::{Excess, Task, larger};
use crate::solver::Random;
use crate::solver::plus::{
    insertion::Scan, particle::TourIx, penalty::Penalties, tour::Tour, tuning::recreate::LARGER_PIECE,
};
use std::ops::Range;

impl Offers<'_> {
    /// The places for all of the task on tours, and for a piece where it needs no scan.
    pub(super) fn on_tours(&mut self, candidates: &[TourIx], blink: f64, random: &mut Random) {
        let Self { instance, facts, particle, wanted, .. } = *self;
        let mut scan = Scan::new(instance, facts, &particle.penalties, wanted, blink, self.bound as f32);
        let mut best = None;
        for &index in candidates.iter().filter(|&&index| !particle.tours[index].tasks.is_empty()) {
            let tour = &particle.tours[index];
            self.work += tour.tasks.len() as u64 / 4 + 3;
            scan.allowed = self.allowed_gaps(index);
            if self.stop_of_field(tour).is_none()
                && let Some(gap) = scan.improve::<true>(tour, random)
            {
                best = Some(scan.place(index, tour, gap));
            }
        }
        self.work += scan.work;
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

    /// The gaps of a tour that keep the task's chain in order.
    #[inline(always)]
    fn allowed_gaps(&self, index: TourIx) -> Range<usize> {
        let own = self.in_order.iter().filter(|(tour, _)| *tour == index);
        own.fold(0..usize::MAX, |all, (_, gaps)| all.start.max(gaps.start)..all.end.min(gaps.end))
    }

    #[inline(always)]
    fn stop_of_field(&self, tour: &Tour) -> Option<usize> {
        let field = self.wanted.field;
        self.instance.jobs[field]
            .is_divisible
            .then(|| tour.tasks.iter().position(|task| task.field == field))?
    }

    /// On each tour that has room for a piece but not for all, the gap that is best for the least piece.
    pub(super) fn pieces_in_gaps(&mut self, candidates: &[TourIx], blink: f64, random: &mut Random) {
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
            if tour.tasks.is_empty()
                || tour.is_broken()
                || tour.area_ha + least_ha > slot.capacity_ha
                || (job.piece_min(slot, least_ha) > tour.spare_shift_min.into() && slot.parts.is_empty())
                || self.stop_of_field(tour).is_some()
            {
                continue;
            }
            self.work += tour.tasks.len() as u64 / 4 + 3;
            scan.allowed = self.allowed_gaps(index);
            scan.best = (self.bound - rest_cost) as f32;
            if let Some(gap) = scan.improve::<true>(tour, random) {
                self.price(scan.place(index, tour, gap), tour.origin, tour.ending, 0.0);
            }
        }
        self.work += scan.work;
    }
}
