//! One ruin and recreate on stretches.

use super::StretchIx;
use super::stretch::Rates;
use crate::plan::{FieldIx, Origin, SlotIx, larger, smaller};
use crate::solver::plus::mover::Mover;
use crate::solver::plus::particle::{Particle, TourIx};
use crate::solver::plus::ruin::{StringCut, string_count};
use crate::solver::plus::tuning::recreate::BLINK;
use crate::solver::plus::tuning::ruin::DISTANT_CUT;
use crate::solver::plus::tuning::stretches::*;

const MOST_CANDIDATES: usize = (NEIGHBOURS + EDITED + 1).next_power_of_two();

impl Mover<'_> {
    /// Tries a move around a served field, and makes it on the tours if it seems to be within the allowance.
    #[inline(never)]
    pub fn rebuild_stretches(&mut self, seed: FieldIx, allowance: f64) {
        let (instance, particle, facts) = (self.instance, &mut *self.particle, &self.shared.facts);
        particle.stretches.renew(instance, facts, &particle.tours);
        let rates = Rates::new(instance, facts, &particle.penalties);
        let (mut room, partner) = (allowance as f32, self.distant_partner(seed));
        for seed in [Some(seed), partner].into_iter().flatten() {
            room -= self.cut_strings(seed, partner.map(|_| DISTANT_CUT), &rates);
        }
        self.order_loose();
        let least = LEAST_SHARE * (room - allowance as f32) / self.shared.loose.len() as f32;
        while let Some(&field) = self.shared.loose.last() {
            let most = room - least * (self.shared.loose.len() - 1) as f32;
            let Some(cost) = self.place_on_stretch(field, &rates, most) else { break };
            room -= cost;
            self.shared.loose.pop();
        }
        if self.shared.loose.is_empty() {
            self.copy_to_tours();
        }
        self.shared.loose.clear();
        self.particle.stretches.undo();
    }

    /// Loosens a string in each of a few stretches around `seed`. Returns what that adds to the cost.
    #[inline(always)]
    fn cut_strings(&mut self, seed: FieldIx, mean_cut: Option<f64>, rates: &Rates) -> f32 {
        let (instance, shared) = (self.instance, &mut *self.shared);
        let length = self.particle.mean_length();
        let least = if shared.is_hurried { LONGEST_WHEN_HURRIED } else { LONGEST[0] };
        let longest = larger(least, smaller(LONGEST_SHARE * length, LONGEST[1]));
        let (mean_cut, longest) =
            (mean_cut.unwrap_or(CUT_PER_LONGEST * longest), larger(1.0, smaller(length, longest)));
        let Particle { stretches, tour_of, .. } = &mut *self.particle;
        let (mut strings, mut rise) = (string_count(&mut shared.random, mean_cut, longest), 0.0);
        for &field in shared.neighbours.of(instance, &shared.facts, seed) {
            let at = stretches.of_field[field];
            if !tour_of[field].is_real() || stretches.all[at].is_saved {
                continue;
            }
            let mut spare = stretches.spare(at);
            let stretch = stretches.edit(at);
            let count = stretch.len();
            let position = stretch.fields().position(|other| other == field).unwrap_or(0).min(count - 1);
            let bits = StringCut::draw(&mut shared.random, position, count, longest).bits();
            rise += stretch.cut(instance, rates, &mut spare, bits, &mut shared.loose);
            stretches.set_spare(at, spare);
            shared.work += 12 + count as u64;
            strings -= 1;
            if strings == 0 {
                break;
            }
        }
        rise
    }

    /// Puts a field where it is cheapest, if that adds less than `most`. Returns what it adds.
    #[inline(always)]
    fn place_on_stretch(&mut self, field: FieldIx, rates: &Rates, mut most: f32) -> Option<f32> {
        let (instance, shared) = (self.instance, &mut *self.shared);
        let Particle { stretches, tour_of, free_units, .. } = &mut *self.particle;
        // Each stretch has one of 64 bits, drawn anew each time. Where two have the same, one is overlooked.
        let (mut candidates, mut count, mut listed) = ([StretchIx(0); MOST_CANDIDATES], 0, 0u64);
        let mixer = shared.random.below(64) as u32;
        let mut list = |at: StretchIx, is_real: bool| {
            let bit = u64::from(is_real) << ((at.0 + (at.0 >> 6) * mixer) % 64);
            candidates[count % MOST_CANDIDATES] = at;
            count += usize::from(bit & !listed != 0);
            listed |= bit;
        };
        stretches.edited.iter().take(EDITED).for_each(|&at| list(at, true));
        let near = shared.neighbours.of(instance, &shared.facts, field);
        for &other in &near[1..near.len().min(1 + NEIGHBOURS)] {
            list(stretches.of_field[other], tour_of[other].is_real());
        }

        let (job, mut best) = (&instance.jobs[field], None);
        for &at in &candidates[..count] {
            let (stretch, spare) = (&stretches.all[at], stretches.spare(at));
            let base = stretch.base_cost(rates, spare, job.area_ha as f32);
            if base >= most || !instance.allows(&instance.slots[stretch.slot], job) {
                continue;
            }
            shared.work += 3 + stretch.len() as u64 / 5;
            let stop = stretch.stop(instance, &shared.facts, field);
            if let Some((gap, cost)) = stretch.cheapest_gap(rates, spare, &stop, [base, most])
                && !shared.random.chance(BLINK)
            {
                (best, most) = (Some((at, gap)), cost);
            }
        }
        shared.work += 12;
        let is_free = |slot: SlotIx| {
            let opened = stretches.edited.iter().map(|&at| &stretches.all[at]);
            free_units[slot] > 0
                && free_units[slot]
                    > opened.filter(|new| !new.tour.is_real() && new.slot == slot).count() as i32
        };
        let mut cheaper =
            shared.openings.of(instance, field).iter().take_while(|opening| opening.cost < most);
        if let Some(&opening) = cheaper.find(|opening| is_free(opening.slot)) {
            self.open_stretch(field, opening.slot);
            return Some(opening.cost);
        }
        let (at, gap) = best?;
        let spare = stretches.spare(at);
        let stretch = stretches.edit(at);
        let spare = stretch.insert(rates, spare, &stretch.stop(instance, &shared.facts, field), gap);
        shared.work += 3 + stretch.len() as u64 / 2;
        stretches.set_spare(at, spare);
        Some(most)
    }

    #[inline(never)]
    fn open_stretch(&mut self, field: FieldIx, slot: SlotIx) {
        let (instance, facts, stretches) = (self.instance, &self.shared.facts, &mut self.particle.stretches);
        let at = stretches.take_unused();
        let (tour, stretch) = (&mut stretches.opened, &mut stretches.all[at]);
        (tour.slot, tour.origin) = (slot, Origin::of(&instance.slots[slot]));
        tour.tasks.clear();
        tour.tasks.push(instance.whole(field));
        tour.refresh(instance, facts);
        stretch.load(instance, facts, tour, 0..1);
        (stretch.tour, stretch.first, stretch.following) = (TourIx::UNSERVED, at, None);
        stretches.edit(at);
        self.shared.work += 10;
    }

    /// Gives the tours the fields that their stretches have.
    #[inline(never)]
    fn copy_to_tours(&mut self) {
        let instance = self.instance;
        for edit in 0..self.particle.stretches.edited.len() {
            let stretches = &self.particle.stretches;
            let stretch = &stretches.all[stretches.edited[edit]];
            let (mut index, slot, first) = (stretch.tour, stretch.slot, stretch.first);
            if index.is_real()
                && (self.particle.is_touched(index) || stretch.fields().eq(stretches.saved[edit].fields()))
            {
                continue;
            } else if !index.is_real() {
                index = self.particle.fresh_tour(instance, slot);
            }
            self.particle.edit(index).tasks.clear();
            let Particle { stretches, tours, tour_of, .. } = &mut *self.particle;
            for at in std::iter::successors(Some(first), |&at| stretches.all[at].following) {
                for field in stretches.all[at].fields() {
                    tours[index].tasks.push(instance.whole(field));
                    tour_of[field] = index;
                }
            }
            self.refresh(index);
            self.shared.work += self.particle.tours[index].tasks.len() as u64;
        }
    }
}
