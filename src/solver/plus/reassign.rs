//! Gives a whole tour to another machine, center or day. With start costs and a tight fleet, this decides a plan.

use super::mover::Mover;
use super::particle::TourIx;
use crate::plan::{FieldIx, SlotIx};

impl Mover<'_> {
    /// Moves the seed's tour to a slot that is free, or trades slots with a tour that has it. Returns whether
    /// anything changed.
    pub fn reassign(&mut self, seed: FieldIx) -> bool {
        let (instance, particle, shop) = (self.instance, &*self.particle, &mut *self.shop);
        let index = particle.tour_of[seed];
        let openings = shop.openings.of(instance, seed);
        if openings.is_empty() {
            return false;
        }
        // The product of two draws favours the slots that are cheap for the seed.
        let rank = shop.random.unit() * shop.random.unit() * openings.len() as f64;
        let (old, new) = (particle.tours[index].slot, openings[rank as usize].slot);
        let allows = |slot: SlotIx, index: TourIx| {
            particle.tours[index]
                .fields
                .iter()
                .all(|&field| instance.allows(&instance.slots[slot], &instance.jobs[field]))
        };
        if old == new || !allows(new, index) {
            return false;
        }
        let mut partner = None;
        if particle.free_units[new] <= 0 || shop.random.chance(0.2) {
            let count = particle.tours.len();
            let offset = shop.random.below(count);
            let mut tours = (offset..count).chain(0..offset).map(|index| TourIx(index as u32));
            partner = tours
                .find(|&other| particle.tours[other].slot == new && !particle.tours[other].fields.is_empty());
            shop.work += count as u64 / 4;
            if partner.map_or(particle.free_units[new] <= 0, |other| !allows(old, other)) {
                return false;
            }
        }
        self.hand_over(index, new);
        if let Some(other) = partner {
            self.hand_over(other, old);
        }
        true
    }

    /// From another center, the same loop is often better entered at another stop.
    fn hand_over(&mut self, index: TourIx, slot: SlotIx) {
        let instance = self.instance;
        let tour = self.particle.edit(index);
        let (old, new) = (&instance.slots[tour.slot], &instance.slots[slot]);
        tour.slot = slot;
        if old.from != new.from
            && self.shop.random.chance(if self.shop.terrain.has_windows { 0.5 } else { 1.0 })
        {
            let place = |at: usize| instance.jobs[tour.fields[at % tour.fields.len()]].place;
            let km = |from, to| instance.distances.km(from, to);
            let detour = |at: usize| {
                km(place(at), new.home) + km(new.from, place(at + 1)) - km(place(at), place(at + 1))
            };
            let last =
                (1..tour.fields.len()).fold(0, |best, at| if detour(at) < detour(best) { at } else { best });
            tour.fields.rotate_left(last + 1);
        }
        self.refresh(index);
    }
}
