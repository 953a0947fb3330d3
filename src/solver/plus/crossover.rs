//! Takes a patch of neighbouring tours from a mate, and repairs the plan around it.

use super::mover::Mover;
use super::particle::TourIx;
use crate::plan::Trip;

/// The most trips in a patch.
const PATCH_TRIPS: usize = 12;

/// A plan to take tours from.
pub struct Mate {
    trips: Vec<Trip>,
    trip_of: Vec<Option<u32>>,
}

impl Mate {
    pub fn new(trips: Vec<Trip>, fields: usize) -> Self {
        let mut trip_of = vec![None; fields];
        for (trip, index) in trips.iter().zip(0..) {
            trip.fields.iter().for_each(|&field| trip_of[field] = Some(index));
        }
        Self { trips, trip_of }
    }
}

impl Mover<'_> {
    /// One crossover around a random field, kept by the same rule as a mutation.
    pub fn cross(&mut self, mate: &Mate, temperature: f64) {
        let patch = self.patch(mate);
        if patch.is_empty() {
            return;
        }
        let particle = &mut *self.particle;
        // The patch's fields leave their tours; a tour that loses most of its fields gives up the rest too.
        for &field in patch.iter().flat_map(|&trip| &mate.trips[trip as usize].fields) {
            match std::mem::replace(&mut particle.tour_of[field], TourIx::ELSEWHERE) {
                TourIx::UNSERVED => self.shop.adopted.push(field),
                index => _ = particle.edit(index),
            }
        }
        for at in 0..self.particle.touched.len() {
            let index = self.particle.touched[at];
            let fields = &mut self.particle.tours[index].fields;
            let before = fields.len();
            fields.retain(|&field| self.particle.tour_of[field] == index);
            if 2 * fields.len() <= before {
                self.dissolve(index);
            } else {
                self.refresh(index);
            }
        }
        let own = self.particle.touched.len();
        for trip in patch.iter().map(|&trip| &mate.trips[trip as usize]) {
            if self.particle.free_units[trip.slot] <= 0 {
                let particle = &*self.particle;
                let holders = TourIx::all(particle.tours.len()).filter(|index| {
                    let tour = &particle.tours[*index];
                    tour.slot == trip.slot
                        && !tour.fields.is_empty()
                        && !particle.touched[own..].contains(index)
                });
                if let Some(index) = holders
                    .min_by_key(|&index| (!particle.is_touched(index), particle.tours[index].fields.len()))
                {
                    self.dissolve(index);
                }
            }
            let index = self.particle.fresh_tour(trip.slot);
            self.particle.tours[index].fields.extend(&trip.fields);
            self.particle.claim(index);
            self.refresh(index);
        }
        let allowance = self.allowance(temperature);
        self.recreate(allowance, false);
        self.settle(allowance);
    }

    /// Grows a set of the mate's trips through the tours that they share fields with. If it stops growing by
    /// itself, both plans serve exactly the same fields there, and nothing needs repair.
    fn patch(&mut self, mate: &Mate) -> Vec<u32> {
        let (particle, random) = (&*self.particle, &mut self.shop.random);
        let most = 1 + random.below(PATCH_TRIPS);
        let mut patch: Vec<u32> = mate.trip_of[random.pick(&particle.fields)].into_iter().collect();
        let mut tours = Vec::new();
        let mut next = 0;
        while let Some(&trip) = patch.get(next) {
            next += 1;
            for &field in &mate.trips[trip as usize].fields {
                let index = particle.tour_of[field];
                if tours.contains(&index) {
                    continue;
                }
                tours.push(index);
                for trip in particle.tours[index].fields.iter().filter_map(|&field| mate.trip_of[field]) {
                    if patch.len() < most && !patch.contains(&trip) {
                        patch.push(trip);
                    }
                }
            }
        }
        patch
    }

    fn dissolve(&mut self, index: TourIx) {
        let before = self.shop.loose.len();
        self.shop.loose.append(&mut self.particle.edit(index).fields);
        self.shop.loose[before..].iter().for_each(|&field| self.particle.tour_of[field] = TourIx::UNSERVED);
        self.refresh(index);
    }
}
