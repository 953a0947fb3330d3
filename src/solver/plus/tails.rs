//! Joins a field to a neighbour by trading the ends of their tours, or by turning the stops between them round.

use super::mover::Mover;
use crate::plan::FieldIx;

/// The other field is one of this many nearest.
const NEAR: usize = 12;

impl Mover<'_> {
    /// Returns whether anything changed.
    pub fn swap_tails(&mut self, seed: FieldIx) -> bool {
        let (instance, particle, shop) = (self.instance, &mut *self.particle, &mut *self.shop);
        let near = shop.neighbours.of(instance, &shop.terrain, seed);
        let other = shop.random.pick(&near[..near.len().min(NEAR)]);
        let (one, two) = (particle.tour_of[seed], particle.tour_of[other]);
        if other == seed || !two.is_real() {
            return false;
        }
        let position = |fields: &[FieldIx], field| fields.iter().position(|&stop| stop == field).unwrap_or(0);
        let (at, other_at) =
            (position(&particle.tours[one].fields, seed), position(&particle.tours[two].fields, other));
        if one == two {
            let (low, high) = (at.min(other_at), at.max(other_at));
            let span = if shop.random.chance(0.5) { low + 1..high + 1 } else { low..high };
            particle.edit(one).fields[span].reverse();
            self.refresh(one);
            return true;
        }

        // Either the seed is followed by the other's tail, or by its head driven backwards.
        let is_reversed = shop.random.chance(if shop.terrain.has_windows { 0.25 } else { 0.5 });
        let (first, second) = (&particle.tours[one], &particle.tours[two]);
        let (given, taken) = (
            &first.fields[at + 1..],
            if is_reversed { &second.fields[..=other_at] } else { &second.fields[other_at..] },
        );
        let allows = |slot, fields: &[FieldIx]| {
            fields.iter().all(|&field| instance.allows(&instance.slots[slot], &instance.jobs[field]))
        };
        if !allows(second.slot, given) || !allows(first.slot, taken) {
            return false;
        }
        let mut first = std::mem::take(&mut particle.edit(one).fields);
        let second = &mut particle.edit(two).fields;
        if is_reversed {
            second.reverse();
        }
        let cut = if is_reversed { second.len() - 1 - other_at } else { other_at };
        shop.loose.extend(first.drain(at + 1..));
        first.extend(second.drain(cut..));
        second.append(&mut shop.loose);
        if is_reversed {
            second.reverse();
        }
        particle.tours[one].fields = first;
        for index in [one, two] {
            self.particle.claim(index);
            self.refresh(index);
        }
        true
    }
}
