//! Cuts routes into trips where they refill at their center, and joins trips into routes.
//!
//! The best trips seldom meet in one route. So they are also pooled and recombined by themselves, as if each had a unit.

use super::mover::Mover;
use super::particle::TourIx;
use super::shared::Shared;
use super::tuning::refills::{JOIN_DRAWS, SPARE_UNITS};
use crate::plan::{DraftRoute, Instance, SlotIx, StationIx, Task};

/// The station that a slot's center is, if its routes may be cut and joined there.
fn home_station(instance: &Instance, slot: SlotIx) -> Option<StationIx> {
    let slot = &instance.slots[slot];
    let is_home = |station: &StationIx| u32::from(station.0) == slot.home.0;
    let station = instance.stations[slot.machine].iter().copied().find(is_home);
    station.filter(|_| slot.has_tank() && slot.from == slot.home)
}

/// Each trip of these tasks as a route.
pub fn trips_of(instance: &Instance, slot: SlotIx, tasks: &[Task]) -> Vec<DraftRoute> {
    let (home, mut trips) = (home_station(instance, slot), Vec::<DraftRoute>::new());
    for &task in tasks {
        match trips.last_mut().filter(|_| home.is_none() || task.refill != home) {
            Some(trip) => trip.tasks.push(task),
            None => trips.push(DraftRoute {
                slot,
                tasks: vec![Task { refill: None, ..task }],
                ..DraftRoute::default()
            }),
        }
    }
    trips
}

impl Mover<'_> {
    /// Cuts a tour where it refills at its center or, where units are scarce, lets another of its slot follow it.
    ///
    /// Both cost little or nothing. But with a unit free, any field can start a trip at the time that suits it.
    #[inline(never)]
    pub fn move_trips(&mut self, index: TourIx) {
        let (particle, random) = (&mut *self.particle, &mut self.shared.random);
        let (tour, slot) = (&particle.tours[index], particle.tours[index].slot);
        let Some(home) = home_station(self.instance, slot) else { return };
        let other = if particle.free_units[slot] > SPARE_UNITS {
            let from = 1 + random.below(tour.tasks.len());
            let Some(at) = (from..tour.tasks.len()).find(|&at| tour.tasks[at].refill == Some(home)) else {
                return;
            };
            let other = particle.fresh_tour(self.instance, slot);
            particle.tours[other].tasks = particle.edit(index).tasks.split_off(at);
            other
        } else {
            let count = tour.tasks.len();
            let back = tour.first_leave(count) + tour.legs[count].visit.drive_min;
            let may_follow = |&other: &TourIx| {
                let later = &particle.tours[other];
                other != index
                    && later.slot == slot
                    && !later.tasks.is_empty()
                    && (!self.shared.facts.has_windows
                        || back + later.legs[0].visit.drive_min <= later.last_arrival(0))
            };
            let mut others = (0..JOIN_DRAWS).map(|_| particle.tour_of[random.pick(&particle.fields)]);
            let Some(other) = others.find(may_follow) else { return };
            let mut tasks = std::mem::take(&mut particle.edit(other).tasks);
            tasks[0].refill = Some(home);
            particle.edit(index).tasks.append(&mut tasks);
            other
        };
        for index in [index, other] {
            self.particle.claim(index);
            self.refresh(index);
        }
    }
}

impl Shared {
    /// Pools the trips of a tour that has several.
    #[inline(never)]
    pub fn pool_trips(&mut self, instance: &Instance, slot: SlotIx, tasks: &[Task]) {
        let home = home_station(instance, slot);
        if home.is_some() && tasks.iter().any(|task| task.refill == home) {
            self.work += 4 * tasks.len() as u64;
            for trip in trips_of(instance, slot, tasks) {
                instance
                    .price_by_itself(&trip)
                    .into_iter()
                    .for_each(|cost| self.pool.add(slot, &trip.tasks, cost));
            }
        }
    }

    /// Joins trips until the `free` units of each slot are enough, and further while that saves anything.
    #[cold]
    pub fn join_trips(
        &mut self,
        instance: &Instance,
        mut routes: Vec<DraftRoute>,
        free: &[i32],
    ) -> Option<Vec<DraftRoute>> {
        let mut costs =
            routes.iter().map(|route| instance.price_by_itself(route)).collect::<Option<Vec<_>>>()?;
        let have_units = |routes: &[DraftRoute], slot: SlotIx| {
            routes.iter().filter(|route| route.slot == slot).count() as i32 <= free[slot.at()]
        };
        // Each route in turn looks for one to follow.
        for later in (0..routes.len()).rev() {
            let slot = routes[later].slot;
            let mut best = (if have_units(&routes, slot) { 0.0 } else { f64::INFINITY }, None);
            let Some(home) = home_station(instance, slot) else { continue };
            for earlier in (0..routes.len()).filter(|&at| at != later && routes[at].slot == slot) {
                let mut joined = routes[earlier].clone();
                joined.tasks.extend_from_slice(&routes[later].tasks);
                joined.tasks[routes[earlier].tasks.len()].refill = Some(home);
                self.work += 4 * joined.tasks.len() as u64;
                let Some(cost) = instance.price_by_itself(&joined) else { continue };
                let rise = cost - costs[earlier] - costs[later];
                if rise < best.0 - 1e-9 {
                    best = (rise, Some((earlier, joined, cost)));
                }
            }
            if let Some((earlier, joined, cost)) = best.1 {
                (routes[earlier], costs[earlier]) = (joined, cost);
                routes.remove(later);
                costs.remove(later);
            }
        }
        routes.iter().all(|route| have_units(&routes, route.slot)).then_some(routes)
    }
}
