//! Gives a whole tour to another machine, center or day. With start costs and a tight fleet, this decides a plan.

use super::mover::Mover;
use super::particle::TourIx;
use super::tuning::moves::SWAP_ANYWAY;
use crate::plan::{Ending, FieldIx};

impl Mover<'_> {
    /// Moves the seed's tour to a slot that is free, or trades slots with a tour that has it. Returns whether
    /// anything changed.
    pub fn reassign(&mut self, seed: FieldIx, index: TourIx) -> bool {
        let instance = self.instance;
        let openings = self.shared.openings.of(instance, seed);
        if openings.is_empty() {
            return false;
        }
        // The product of two draws favours the slots that are cheap for the seed.
        let rank = self.shared.random.unit() * self.shared.random.unit() * openings.len() as f64;
        let particle = &*self.particle;
        let (old, new) = (particle.tours[index].slot, openings[rank as usize].slot);
        if old == new || !self.allows(new, &particle.tours[index].tasks) {
            return false;
        }
        let mut partner = None;
        if particle.free_units[new] <= 0 || self.shared.random.chance(SWAP_ANYWAY) {
            let count = particle.tours.len();
            let offset = self.shared.random.below(count);
            let mut tours = (offset..count).chain(0..offset).map(|index| TourIx(index as u32));
            partner = tours
                .find(|&other| particle.tours[other].slot == new && !particle.tours[other].tasks.is_empty());
            self.shared.work += count as u64 / 4;
            if partner.map_or(particle.free_units[new] <= 0, |other| {
                !self.allows(old, &particle.tours[other].tasks)
            }) {
                return false;
            }
        }
        let other = partner.unwrap_or_else(|| self.particle.fresh_tour(instance, new));
        self.swap_tasks(index, other);
        for index in [other, index] {
            if instance.slots[old].from != instance.slots[new].from {
                self.enter_nearest(index);
            }
            self.refresh(index);
        }
        true
    }

    /// Gives each of two tours the other's tasks, and its ending if it can. Both have to be refreshed.
    pub fn swap_tasks(&mut self, one: TourIx, other: TourIx) {
        let tour = self.particle.edit(one);
        let (tasks, ending) = (std::mem::take(&mut tour.tasks), tour.ending);
        let tour = self.particle.edit(other);
        let taken = (std::mem::replace(&mut tour.tasks, tasks), std::mem::replace(&mut tour.ending, ending));
        (self.particle.tours[one].tasks, self.particle.tours[one].ending) = taken;
        for index in [one, other] {
            if self.instance.slots[self.particle.tours[index].slot].nights.is_none() {
                self.particle.tours[index].ending = Ending::Home;
            }
            self.particle.claim(index);
        }
    }

    /// From another center, the same loop is often better entered at another stop.
    fn enter_nearest(&mut self, index: TourIx) {
        let (instance, tour) = (self.instance, &mut self.particle.tours[index]);
        if tour.tasks.is_empty() || (self.shared.facts.has_windows && self.shared.random.chance(0.5)) {
            return;
        }
        let slot = &instance.slots[tour.slot];
        let place = |at: usize| instance.jobs[tour.tasks[at % tour.tasks.len()].field].place;
        let km = |from, to| instance.distances.km(from, to);
        let detour = |at: usize| {
            km(place(at), slot.home) + km(slot.from, place(at + 1)) - km(place(at), place(at + 1))
        };
        let last =
            (1..tour.tasks.len()).fold(0, |best, at| if detour(at) < detour(best) { at } else { best });
        tour.tasks.rotate_left(last + 1);
    }
}
