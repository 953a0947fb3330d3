//! Joins a field to a neighbour by trading the ends of their tours, or by turning the stops between them round.

use super::mover::Mover;
use super::particle::TourIx;
use super::tuning::moves::{REVERSE, REVERSE_WITH_WINDOWS, TAIL_NEIGHBOURS};
use crate::plan::{FieldIx, Task};

impl Mover<'_> {
    /// `one` is the seed's tour. Returns whether anything changed.
    pub fn swap_tails(&mut self, seed: FieldIx, one: TourIx) -> bool {
        let (instance, shared) = (self.instance, &mut *self.shared);
        let near = shared.neighbours.of(instance, &shared.facts, seed);
        let other = shared.random.pick(&near[..near.len().min(TAIL_NEIGHBOURS)]);
        let two = self.any_tour_of(other);
        if (other == seed && one == two) || !two.is_real() {
            return false;
        }
        let (first, second) = (&self.particle.tours[one], &self.particle.tours[two]);
        let position = |tasks: &[Task], field| tasks.iter().position(|task| task.field == field).unwrap_or(0);
        let (at, other_at) = (position(&first.tasks, seed), position(&second.tasks, other));
        if one == two {
            let (low, high) = (at.min(other_at), at.max(other_at));
            let span = if self.shared.random.chance(0.5) { low + 1..high + 1 } else { low..high };
            self.particle.edit(one).tasks[span].reverse();
            self.refresh(one);
            return true;
        }

        // Either the seed is followed by the other's tail, or by its head driven backwards.
        let is_reversed = self.shared.random.chance(if self.shared.facts.has_windows {
            REVERSE_WITH_WINDOWS
        } else {
            REVERSE
        });
        let taken = if is_reversed { &second.tasks[..=other_at] } else { &second.tasks[other_at..] };
        if !self.allows(second.slot, &first.tasks[at + 1..]) || !self.allows(first.slot, taken) {
            return false;
        }
        let mut first = std::mem::take(&mut self.particle.edit(one).tasks);
        let (second, given) = (&mut self.particle.edit(two).tasks, &mut self.shared.tasks);
        if is_reversed {
            second.reverse();
        }
        let cut = if is_reversed { second.len() - 1 - other_at } else { other_at };
        given.clear();
        given.extend(first.drain(at + 1..));
        first.extend(second.drain(cut..));
        second.append(given);
        if is_reversed {
            second.reverse();
        }
        self.particle.tours[one].tasks = first;
        for index in [one, two] {
            if self.shared.facts.has_pieces {
                self.particle.join_pieces(instance, index);
            }
            self.particle.claim(index);
            self.refresh(index);
        }
        true
    }
}
