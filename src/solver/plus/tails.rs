//! Joins a field to a neighbour by trading the ends of their tours, or by turning the stops between them round.

use super::mover::Mover;
use super::particle::TourIx;
use super::tour::{Leg, Tour};
use super::tuning::moves::{
    HEADS, MOST_TAILS, REVERSE, REVERSE_WITH_WINDOWS, REVERSED_STOPS, STOPS_PER_TAILS, TAIL_NEIGHBOURS,
};
use crate::plan::{Excess, FieldIx, larger, smaller};

/// Two stops that are to be joined: their tours, and their places there.
#[derive(Clone, Copy)]
struct Joint {
    one: TourIx,
    at: usize,
    two: TourIx,
    other_at: usize,
    /// Either the first is followed by the other's tail, or by its head driven backwards. On one tour, it says which
    /// of the two is turned round with the stops between them.
    is_reversed: bool,
}

impl Mover<'_> {
    /// `one` is the seed's tour. Returns whether anything changed.
    pub fn swap_tails(&mut self, seed: FieldIx, one: TourIx) -> bool {
        let Some(Joint { two, .. }) = self.draw_joint(seed, one).filter(|&joint| self.join(joint)) else {
            return false;
        };
        let (first, second) = (&self.particle.tours[one], &self.particle.tours[two]);
        // Then each machine has kept the end of its tour, and they have traded the heads.
        if self.instance.is_plain
            && first.slot != second.slot
            && self.shared.random.chance(HEADS)
            && self.allows(first.slot, &second.tasks)
            && self.allows(second.slot, &first.tasks)
        {
            self.swap_tasks(one, two);
            [one, two].into_iter().for_each(|index| self.refresh(index));
        }
        true
    }

    /// On a plain day: the same as moves of their own, the more the longer the tours are. Most are ruled out by a few
    /// distances, before any tour is touched.
    #[inline(never)]
    pub fn try_tails(&mut self, temperature: f64) {
        let length = self.particle.mean_length() / STOPS_PER_TAILS;
        for _ in 0..(smaller(length * length, MOST_TAILS) + self.shared.random.unit()) as u32 {
            let seed = self.any_field();
            let one = self.particle.tour_of[seed];
            self.shared.work += 10 + self.particle.tours[one].tasks.len() as u64 / 8;
            let Some(joint) = one.is_real().then(|| self.draw_joint(seed, one)).flatten() else { continue };
            let allowance = self.allowance(temperature);
            if self.may_pay(joint, allowance) && self.join(joint) {
                self.settle(allowance);
            }
        }
    }

    fn draw_joint(&mut self, seed: FieldIx, one: TourIx) -> Option<Joint> {
        let shared = &mut *self.shared;
        let near = shared.neighbours.of(self.instance, &shared.facts, seed);
        let other = shared.random.pick(&near[..near.len().min(TAIL_NEIGHBOURS)]);
        let two = self.any_tour_of(other);
        if (other == seed && one == two) || !two.is_real() {
            return None;
        }
        let position = |index: TourIx, field| {
            self.particle.tours[index].tasks.iter().position(|task| task.field == field).unwrap_or(0)
        };
        let (at, other_at) = (position(one, seed), position(two, other));
        let chance = if one == two {
            0.5
        } else if self.shared.facts.has_windows {
            REVERSE_WITH_WINDOWS
        } else {
            REVERSE
        };
        Some(Joint { one, at, two, other_at, is_reversed: self.shared.random.chance(chance) })
    }

    /// Whether the drives, the areas and the times at the joints leave any hope. What the tours pay now for time and
    /// for their limits may all be saved.
    fn may_pay(&self, Joint { one, at, two, other_at, is_reversed }: Joint, allowance: f64) -> bool {
        let (instance, facts, penalties) = (self.instance, &self.shared.facts, &self.particle.penalties);
        let (first, second) = (&self.particle.tours[one], &self.particle.tours[two]);
        let (slot, other_slot) = (&instance.slots[first.slot], &instance.slots[second.slot]);
        let [gap, other_gap] = match (one == two, usize::from(is_reversed)) {
            (true, shift) => [at.min(other_at) + shift, at.max(other_at) + shift],
            (false, shift) => [at + 1, other_at + shift],
        };
        let ((before, after), (other_before, other_after)) =
            (first.around(instance, gap), second.around(instance, other_gap));
        let is_turned = is_reversed || one == two;
        let (next, previous) = if is_turned { (other_before, after) } else { (other_after, other_before) };
        let there = instance.travel(slot, before, next);
        let back = instance.travel(other_slot, previous, if is_turned { other_after } else { after });
        let km = there.km + back.km - first.legs[gap].km - second.legs[other_gap].km;
        let may_fall = |tour: &Tour| tour.time_cost + penalties.of(&tour.excess);
        let mut room = allowance + may_fall(first) + may_fall(second) - slot.per_km * km;
        if other_gap == 0 && gap == first.tasks.len() {
            room += other_slot.start_cost;
        }
        if room < 0.0 || km.abs() < 1e-9 {
            return false;
        }
        if facts.has_windows && first.opens == second.opens {
            let arrival = first.first_leave(gap) + there.minutes;
            let late_min = if is_turned {
                late_backwards(
                    &second.legs[if one == two { gap } else { 0 }..other_gap],
                    arrival - second.opens,
                )
            } else {
                larger(0.0, arrival - second.last_arrival(other_gap))
                    + larger(0.0, second.first_leave(other_gap) + back.minutes - first.last_arrival(gap))
            };
            room -= facts.per_late_min(instance, penalties) * late_min;
        }
        if room >= 0.0 && one != two {
            let area =
                |tour: &Tour, gap: usize| tour.tasks[..gap].iter().map(|task| task.area_ha).sum::<f64>();
            let other_head = area(second, other_gap);
            let area_ha =
                area(first, gap) + if is_reversed { other_head } else { second.area_ha - other_head };
            let other_ha = first.area_ha + second.area_ha - area_ha;
            let over = larger(area_ha - slot.capacity_ha, other_ha - other_slot.capacity_ha);
            room -= penalties.per_ha.price * Excess::beyond_rounding(over);
        }
        room >= 0.0
    }

    /// Returns whether anything changed.
    fn join(&mut self, Joint { one, at, two, other_at, is_reversed }: Joint) -> bool {
        if one == two {
            let shift = usize::from(is_reversed);
            self.particle.edit(one).tasks[at.min(other_at) + shift..at.max(other_at) + shift].reverse();
            self.refresh(one);
            return true;
        }
        let (instance, first, second) = (self.instance, &self.particle.tours[one], &self.particle.tours[two]);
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

/// The minutes that the last few of these stops are late when they are driven backwards, from an arrival at the last.
fn late_backwards(stops: &[Leg], mut arrival: f64) -> f64 {
    let mut late_min = 0.0;
    for Leg { visit, free_from, free_until, .. } in stops.iter().rev().take(REVERSED_STOPS) {
        late_min += larger(0.0, arrival - free_until);
        arrival = larger(*free_from, smaller(arrival, *free_until)) + visit.work_min + visit.drive_min;
    }
    late_min
}
