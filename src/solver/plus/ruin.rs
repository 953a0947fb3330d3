//! Takes strings of tasks out of neighbouring tours (Christiaens and Vanden Berghe 2020).

use super::mover::Mover;
use super::particle::TourIx;
use super::tuning::refills::RUIN_BY_TRIPS;
use super::tuning::ruin::{DECLINED_NEIGHBOURS, LONGEST, SPARING_ENDS, SPLIT, TAKEN_IN};
use crate::plan::{FieldIx, smaller};
use crate::solver::Random;
use std::ops::Range;

/// How many strings of up to `longest` stops make about `mean_cut` in all.
#[inline]
pub fn string_count(random: &mut Random, mean_cut: f64, longest: f64) -> usize {
    1 + (random.unit() * (4.0 * mean_cut / (1.0 + longest) - 1.0)) as usize
}

/// The places of the stops that a ruin takes from one tour.
pub struct StringCut {
    span: Range<usize>,
    spared: Range<usize>,
}

impl StringCut {
    /// A string around the stop `at`, of `count` in all.
    #[inline]
    pub fn draw(random: &mut Random, at: usize, count: usize, longest: f64) -> Self {
        let cut = 1 + (random.unit() * smaller(longest, count as f64)) as usize;
        let mut spared = 0;
        if cut > 1 && cut < count && random.chance(SPLIT) {
            spared = 1;
            while cut + spared < count && !random.chance(SPARING_ENDS) {
                spared += 1;
            }
        }
        let span = cut + spared;
        let lowest = (at + 1).saturating_sub(span);
        let first = lowest + random.below(at.min(count - span) - lowest + 1);
        let gap = first + 1 + random.below(cut - 1);
        Self { span: first..first + span, spared: gap..gap + spared }
    }

    #[inline(always)]
    fn holds(&self, at: usize) -> bool {
        self.span.contains(&at) && !self.spared.contains(&at)
    }

    /// A bit for each of them, on a tour of fewer than 63 stops.
    #[inline(always)]
    pub fn bits(&self) -> u64 {
        let bits = |range: &Range<usize>| (1 << range.end) - (1_u64 << range.start);
        bits(&self.span) & !bits(&self.spared)
    }
}

impl Mover<'_> {
    /// Loosens a string in each of a few tours around `seed`, `mean_cut` tasks on average, and the unserved
    /// fields met on the way.
    pub fn ruin(&mut self, seed: FieldIx, mean_cut: f64) {
        let (instance, particle, shared) = (self.instance, &mut *self.particle, &mut *self.shared);
        // What lies between two refills is as good as a tour.
        let by_refills = shared.facts.has_tanks && shared.random.chance(RUIN_BY_TRIPS);
        let mut longest = particle.mean_length().clamp(1.0, LONGEST);
        if by_refills {
            longest = longest.min(shared.facts.fields_per_tank).max(1.0);
            shared.tasks.clear();
        }
        let mut strings = string_count(&mut shared.random, mean_cut, longest);
        let (first_loose, most_taken_in) =
            (shared.loose.len(), TAKEN_IN[usize::from(shared.short_fleet.is_on())]);
        shared.candidates.clear();
        for &field in shared.neighbours.of(instance, &shared.facts, seed) {
            let mut index = particle.tour_of[field];
            if index == TourIx::UNSERVED
                && shared.taken_in.len() < most_taken_in
                && !shared.loose.contains(&field)
            {
                shared.loose.push(field);
                shared.taken_in.push(field);
            }
            if shared.facts.has_pieces && index.is_real() && instance.jobs[field].is_divisible {
                index = shared.random.pick(particle.tours_with(field));
            }
            if !index.is_real() {
                continue;
            } else if !shared.candidates.contains(&index) {
                shared.candidates.push(index);
            } else if !by_refills || shared.tasks.iter().any(|task| task.field == field) {
                continue;
            }
            let tour = particle.edit(index);
            let at = tour.tasks.iter().position(|task| task.field == field).unwrap_or(0);
            let part = if by_refills { tour.between_refills(at) } else { 0..tour.tasks.len() };
            let (tasks, at) = (&tour.tasks[part.clone()], at - part.start);
            if by_refills {
                shared.tasks.extend_from_slice(tasks);
            }
            let string = StringCut::draw(&mut shared.random, at, tasks.len(), longest);
            let (before, mut position) = (shared.loose.len(), 0_usize);
            tour.cut(|task| {
                let is_cut = string.holds(position.wrapping_sub(part.start));
                position += 1;
                if is_cut && !(shared.facts.has_pieces && shared.loose.contains(&task.field)) {
                    shared.loose.push(task.field);
                }
                is_cut
            });
            shared.loose[before..].iter().for_each(|&field| particle.tour_of[field] = TourIx::UNSERVED);
            strings -= 1;
            if strings == 0 {
                break;
            }
        }
        self.finish_ruin(seed, first_loose);
    }

    /// Loosens every task of a tour.
    pub fn ruin_tour(&mut self, index: TourIx) {
        let (seed, first_loose) = (self.particle.tours[index].tasks[0].field, self.shared.loose.len());
        self.loosen_all(index);
        self.shared.candidates.clear();
        self.shared.candidates.push(index);
        self.finish_ruin(seed, first_loose);
    }

    /// Empties a tour, which has to be refreshed.
    fn loosen_all(&mut self, index: TourIx) {
        let before = self.shared.loose.len();
        self.shared.loose.extend(self.particle.edit(index).tasks.drain(..).map(|task| task.field));
        self.shared.loose[before..].iter().for_each(|&field| self.particle.tour_of[field] = TourIx::UNSERVED);
    }

    #[inline]
    fn finish_ruin(&mut self, seed: FieldIx, first_loose: usize) {
        if self.shared.facts.has_pieces {
            self.loosen_other_pieces(first_loose);
        }
        if self.shared.facts.has_revenue {
            self.take_in_declined(seed);
        }
        if self.shared.facts.has_chains() {
            self.loosen_chains(seed, first_loose);
        }
        self.refresh_candidates();
    }

    pub fn refresh_candidates(&mut self) {
        for at in 0..self.shared.candidates.len() {
            self.refresh(self.shared.candidates[at]);
        }
    }

    /// Orders are often worth serving only together, so a ruin offers several of them the room that it has made.
    fn take_in_declined(&mut self, seed: FieldIx) {
        let (particle, shared) = (&*self.particle, &mut *self.shared);
        let near = shared.neighbours.of(self.instance, &shared.facts, seed);
        for &field in near.iter().take(shared.random.below(DECLINED_NEIGHBOURS + 1)) {
            if particle.tour_of[field] == TourIx::UNSERVED
                && self.instance.terms[field].revenue.is_some()
                && !shared.loose.contains(&field)
            {
                shared.loose.push(field);
                shared.taken_in.push(field);
            }
        }
    }
}
