//! Changes when a tour leaves. The time that is cheapest for it may be dearer for the tours that wait for it.

use super::Leaving;
use crate::plan::{FieldIx, larger, smaller};
use crate::solver::plus::{mover::Mover, particle::TourIx};

impl Mover<'_> {
    /// Lets the seed's tour leave at a time at which the plan's cost may turn.
    #[inline(never)]
    pub fn change_departure(&mut self, seed: FieldIx, index: TourIx) {
        let (instance, particle, random) = (self.instance, &*self.particle, &mut self.shared.random);
        let own = particle.timed_tasks(seed).find(|&(tour, ..)| tour == index);
        let Some(((.., own), departure)) = own.zip(particle.tours[index].departure) else { return };
        let slot = &instance.slots[particle.tours[index].slot];
        let mut shifts = vec![
            slot.hours.opens - slot.midnight() - departure,
            own.first_start - own.arrival,
            own.latest_start - own.arrival,
        ];
        // A lag may pass in a pause, which is not paid.
        for edge in slot.pauses.between(slot.hours.opens, slot.hours.closes).flatten() {
            shifts.extend([edge - own.arrival, edge - own.end]);
        }
        for &follower in instance.chains.followers(seed) {
            for (.., task) in particle.timed_tasks(follower) {
                let times = [task.arrival, task.first_start, task.latest_start];
                shifts.extend(times.map(|time| time - task.starts[0]));
                shifts.push(task.last_start - task.starts[1]);
            }
        }
        let shift = shifts.get(random.below(shifts.len() + 1)).copied();
        if shift.is_some_and(|shift| shift == 0.0 || !shift.is_finite()) {
            return;
        }
        let [first, last] = [slot.hours.opens, slot.hours.last_departure].map(|time| time - slot.midnight());
        self.particle.edit(index).departure =
            Some(larger(first, smaller(departure + shift.unwrap_or(0.0), last)));
        self.time_again(index, if shift.is_some() { Leaving::AsBefore } else { Leaving::Cheapest });
    }
}
