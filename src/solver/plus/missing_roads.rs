//! Where the road table has gaps, a field may be in reach only by way of others, which all have to join a tour at
//! once. No single insertion gets there.

use super::mover::Mover;
use super::particle::TourIx;
use crate::geometry::distance::PlaceIx;
use crate::model::limits::NO_ROAD_KM;
use crate::plan::{FieldIx, SlotIx, Task};
use std::ops::Range;

impl Mover<'_> {
    /// Joins a field to another tour, a random one, by a chain of fields on either side. The stops that the chains pass
    /// by, and the tours that cannot do without their fields, are placed anew.
    #[cold]
    pub fn serve_through_others(&mut self, seed: FieldIx, allowance: f64) {
        let instance = self.instance;
        let (day, index) = self.any_tour();
        let slot = &instance.slots[day];
        if !instance.allows(slot, &instance.jobs[seed])
            || index == Some(self.particle.tour_of[seed])
            || (index.is_none() && self.particle.free_units[day] <= 0)
        {
            return;
        }
        let tour = index.map(|index| &self.particle.tours[index]);
        let tasks = tour.map_or(Vec::new(), |tour| tour.tasks.clone());
        let mut anchors = vec![tour.map_or(slot.from, |tour| tour.origin.place)];
        tasks.iter().for_each(|task| anchors.push(instance.jobs[task.field].place));
        anchors.push(slot.home);
        let mut is_free = vec![false; instance.jobs.len()];
        for &field in &self.particle.fields {
            is_free[field] = self.particle.tour_of[field] != TourIx::ELSEWHERE
                && instance.allows(slot, &instance.jobs[field]);
        }
        tasks.iter().for_each(|task| is_free[task.field] = false);

        // The chain found first has the choice of fields and of anchors, so it is either one.
        let mut sides = [Vec::new(), Vec::new()];
        let (mut ends, first) = ([0, anchors.len() - 1], self.shared.random.below(2));
        for side in [first, 1 - first] {
            let allowed = if side == 0 { 0..ends[1] } else { ends[0] + 1..anchors.len() };
            let Some((end, chain)) = self.chain(seed, side == 1, (&anchors, allowed), &is_free) else {
                return;
            };
            chain.iter().for_each(|&field| is_free[field] = false);
            (ends[side], sides[side]) = (end, chain);
        }
        let [mut chain, mut onward] = sides;
        chain.push(seed);
        onward.reverse();
        chain.append(&mut onward);
        let index = index.unwrap_or_else(|| self.particle.fresh_tour(instance, day));
        self.splice(index, ends[0]..ends[1] - 1, &chain);
        self.recreate(allowance, false);
    }

    /// A tour in use with its slot, or a slot for a new one.
    fn any_tour(&mut self) -> (SlotIx, Option<TourIx>) {
        let (particle, random) = (&*self.particle, &mut self.shared.random);
        let slot = SlotIx(random.below(self.instance.slots.len()) as u32);
        let index = particle.tour_of[random.pick(&particle.fields)];
        let is_taken = index.is_real() && (particle.free_units[slot] <= 0 || random.chance(0.5));
        if is_taken { (particle.tours[index].slot, Some(index)) } else { (slot, None) }
    }

    /// The fewest free fields that lead from `seed` to an allowed anchor, or from there to `seed`. Returns the
    /// anchor, and the fields from its end on.
    fn chain(
        &mut self,
        seed: FieldIx,
        is_onward: bool,
        (anchors, allowed): (&[PlaceIx], Range<usize>),
        is_free: &[bool],
    ) -> Option<(usize, Vec<FieldIx>)> {
        let (instance, fields) = (self.instance, &self.particle.fields);
        let has_road = |near: PlaceIx, far: PlaceIx| {
            let (from, to) = if is_onward { (near, far) } else { (far, near) };
            instance.distances.km(from, to) < NO_ROAD_KM
        };
        let mut is_free = is_free.to_vec();
        is_free[seed] = false;
        // Each with the position of the one that it was reached from.
        let (mut reached, mut at) = (vec![(seed, 0)], 0);
        while let Some(&(field, _)) = reached.get(at) {
            self.shared.work += (fields.len() + anchors.len()) as u64 / 2;
            let place = instance.jobs[field].place;
            let offset = self.shared.random.below(allowed.len());
            let anchor = |turn: usize| allowed.start + (turn + offset) % allowed.len();
            if let Some(end) = (0..allowed.len()).map(anchor).find(|&end| has_road(place, anchors[end])) {
                let mut chain = Vec::new();
                while at > 0 {
                    chain.push(reached[at].0);
                    at = reached[at].1;
                }
                return Some((end, chain));
            }
            let offset = self.shared.random.below(fields.len());
            for turn in 0..fields.len() {
                let other = fields[(turn + offset) % fields.len()];
                if is_free[other] && has_road(place, instance.jobs[other].place) {
                    is_free[other] = false;
                    reached.push((other, at));
                }
            }
            at += 1;
        }
        None
    }

    /// Puts `chain` in the place of some of a tour's tasks, which become loose.
    fn splice(&mut self, index: TourIx, passed: Range<usize>, chain: &[FieldIx]) {
        let mut tasks: Vec<Task> = Vec::new();
        let old = self.particle.tours[index].tasks.clone();
        tasks.extend_from_slice(&old[..passed.start]);
        for &field in chain {
            let holder = self.particle.tour_of[field];
            if holder.is_real() {
                self.particle.edit(holder).tasks.retain(|task| task.field != field);
                self.refresh(holder);
                self.remove_pieces(field);
            } else {
                self.shared.taken_in.push(field);
            }
            tasks.push(self.instance.whole(field));
        }
        tasks.extend_from_slice(&old[passed.end..]);
        self.particle.edit(index).tasks = tasks;
        self.particle.claim(index);
        self.refresh(index);
        let mut loose = old[passed].to_vec();
        for at in 0..self.particle.touched.len() {
            let other = self.particle.touched[at];
            if other != index && self.particle.tours[other].km >= NO_ROAD_KM {
                loose.append(&mut self.particle.edit(other).tasks);
                self.refresh(other);
            }
        }
        for Task { field, .. } in loose {
            self.remove_pieces(field);
            if !self.shared.loose.contains(&field) {
                self.shared.loose.push(field);
            }
        }
    }
}
