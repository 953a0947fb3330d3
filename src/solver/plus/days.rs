//! Moves for units that may stay out: whole days go to another unit or another date, or a night changes.

use super::mover::Mover;
use super::particle::TourIx;
use super::tuning::moves::TAIL_NEIGHBOURS;
use crate::plan::{Ending, FieldIx, Instance, SlotIx};

/// The slot of the same unit as `slot` on another day.
fn on_day(instance: &Instance, slot: SlotIx, day: u32) -> Option<SlotIx> {
    let nights = instance.slots[slot].nights?;
    (nights.first.0..=nights.last.0).map(SlotIx).find(|&other| instance.slots[other].day == day)
}

impl Mover<'_> {
    /// Moves a run of days that starts or ends with the seed's tour. Returns whether anything changed.
    pub fn move_days(&mut self, seed: FieldIx, index: TourIx) -> bool {
        let (instance, slot) = (self.instance, self.particle.tours[index].slot);
        let Some(nights) = instance.slots[slot].nights else { return false };
        let is_forward = self.shared.random.chance(0.5);
        let step = |slot: SlotIx| {
            if is_forward {
                (slot < nights.last).then(|| SlotIx(slot.0 + 1))
            } else {
                (slot > nights.first).then(|| SlotIx(slot.0 - 1))
            }
        };
        let run = std::iter::successors(Some(slot), |&slot| step(slot));
        let mut pairs: Vec<[SlotIx; 2]> = Vec::new();
        if self.shared.random.chance(0.3) {
            // By one day, as far as the next idle one: the seed's day comes free, or is filled from the other side.
            let length = run.clone().position(|slot| self.particle.tour_on(slot).is_none());
            let Some(length) = length else { return false };
            pairs.extend(run.take(length).filter_map(|slot| Some([slot, step(slot)?])));
            pairs.reverse();
        } else {
            // With another unit: that of a neighbour, or any.
            let near = self.shared.neighbours.of(instance, &self.shared.facts, seed);
            let neighbour = self.shared.random.pick(&near[..near.len().min(2 * TAIL_NEIGHBOURS)]);
            let index = self.any_tour_of(neighbour);
            let other = match instance.slots[self.particle.tours[index].slot].nights {
                Some(other) if index.is_real() && other.first != nights.first => other.first,
                _ => self.shared.random.pick(&self.shared.facts.rows),
            };
            let days =
                if self.shared.random.chance(0.7) { usize::MAX } else { 1 + self.shared.random.below(3) };
            let others = run.take(days).filter(|_| other != nights.first);
            pairs.extend(
                others.filter_map(|slot| Some([slot, on_day(instance, other, instance.slots[slot].day)?])),
            );
        }
        self.swap_days(&pairs)
    }

    /// Swaps the tasks and the endings of each pair of slots in turn, if their machines allow it.
    fn swap_days(&mut self, pairs: &[[SlotIx; 2]]) -> bool {
        let (instance, particle) = (self.instance, &*self.particle);
        let may_go = |from: SlotIx, to: SlotIx| {
            !instance.slots[from].has_set_out()
                && particle.tour_on(from).is_none_or(|index| self.allows(to, &particle.tours[index].tasks))
        };
        if !pairs.iter().all(|&[one, other]| may_go(one, other) && may_go(other, one)) {
            return false;
        }
        self.shared.candidates.clear();
        for pair in pairs {
            if pair.iter().any(|&slot| self.particle.tour_on(slot).is_some()) {
                let [one, other] = pair.map(|slot| {
                    self.particle.tour_on(slot).unwrap_or_else(|| self.particle.fresh_tour(instance, slot))
                });
                self.swap_tasks(one, other);
                self.shared.candidates.extend([one, other]);
            }
        }
        self.refresh_candidates();
        !self.shared.candidates.is_empty()
    }

    /// Lets the tour stay out if it went home, and go home if it did not. Staying out makes room for more work,
    /// which choosing each night by its own cost would never find.
    pub fn change_night(&mut self, index: TourIx) {
        let ending = match (
            self.particle.tours[index].ending,
            self.particle.tour_after(self.instance, self.particle.tours[index].slot),
        ) {
            (Ending::Home, Some(_)) => Ending::Field,
            (Ending::Home, None) => Ending::HomeLater,
            _ => Ending::Home,
        };
        self.particle.set_ending(self.instance, &self.shared.facts, index, ending);
        self.shared.work += 30;
    }
}
