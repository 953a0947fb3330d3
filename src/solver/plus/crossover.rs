//! Takes a patch of neighbouring tours from a mate, and repairs the plan around it.

use super::mover::Mover;
use super::particle::TourIx;
use super::tuning::crossing::PATCH_ROUTES;
use crate::plan::DraftRoute;

/// A plan to take tours from.
pub struct Mate {
    routes: Vec<DraftRoute>,
    route_of: Vec<Option<u32>>,
}

impl Mate {
    pub fn new(routes: Vec<DraftRoute>, fields: usize) -> Self {
        let mut route_of = vec![None; fields];
        for (route, index) in routes.iter().zip(0..) {
            route.fields().for_each(|field| route_of[field] = Some(index));
        }
        Self { routes, route_of }
    }
}

impl Mover<'_> {
    /// One crossover around a random field, kept by the same rule as a mutation.
    pub fn cross(&mut self, mate: &Mate, temperature: f64) {
        let patch = self.patch(mate);
        if patch.is_empty() || (self.shared.facts.ties_routes() && !self.stands_alone(mate, &patch)) {
            return;
        }
        let particle = &mut *self.particle;
        // The patch's fields leave their tours; a tour that loses most of its fields gives up the rest too.
        for field in patch.iter().flat_map(|&route| mate.routes[route as usize].fields()) {
            match std::mem::replace(&mut particle.tour_of[field], TourIx::ELSEWHERE) {
                TourIx::UNSERVED => self.shared.taken_in.push(field),
                index => _ = particle.edit(index),
            }
        }
        for at in 0..self.particle.touched.len() {
            let index = self.particle.touched[at];
            let tasks = &mut self.particle.tours[index].tasks;
            let before = tasks.len();
            tasks.retain(|task| self.particle.tour_of[task.field] == index);
            if 2 * tasks.len() <= before {
                self.dissolve(index);
            } else {
                self.refresh(index);
            }
        }
        let own = self.particle.touched.len();
        for route in patch.iter().map(|&route| &mate.routes[route as usize]) {
            if self.particle.free_units[route.slot] <= 0 {
                let particle = &*self.particle;
                let holders = TourIx::all(particle.tours.len()).filter(|index| {
                    let tour = &particle.tours[*index];
                    tour.slot == route.slot
                        && !tour.tasks.is_empty()
                        && !particle.touched[own..].contains(index)
                });
                if let Some(index) = holders
                    .min_by_key(|&index| (!particle.is_touched(index), particle.tours[index].tasks.len()))
                {
                    self.dissolve(index);
                }
            }
            let index = self.particle.fresh_tour(self.instance, route.slot);
            self.particle.tours[index].tasks.extend(&route.tasks);
            self.particle.claim(index);
            self.refresh(index);
        }
        let allowance = self.allowance(temperature);
        self.recreate(allowance, false);
        self.settle(allowance);
    }

    /// Grows a set of the mate's routes through the tours that they share fields with. If it stops growing by
    /// itself, both plans serve exactly the same fields there, and nothing needs repair.
    fn patch(&mut self, mate: &Mate) -> Vec<u32> {
        let (particle, random) = (&*self.particle, &mut self.shared.random);
        let most = 1 + random.below(PATCH_ROUTES);
        let mut patch: Vec<u32> = mate.route_of[random.pick(&particle.fields)].into_iter().collect();
        let mut tours = Vec::new();
        let mut next = 0;
        while let Some(&route) = patch.get(next) {
            next += 1;
            for field in mate.routes[route as usize].fields() {
                let index = particle.tour_of[field];
                if tours.contains(&index) {
                    continue;
                }
                tours.push(index);
                for route in particle.tours[index].tasks.iter().filter_map(|task| mate.route_of[task.field]) {
                    if patch.len() < most && !patch.contains(&route) {
                        patch.push(route);
                    }
                }
            }
        }
        patch
    }

    /// Whether no piece or night ties the patch, or a tour that it would change, to a route outside it.
    fn stands_alone(&self, mate: &Mate, patch: &[u32]) -> bool {
        let (instance, tours) = (self.instance, &self.particle.tours);
        patch.iter().map(|&route| &mate.routes[route as usize]).all(|route| {
            let on_slot = tours.iter().filter(|tour| tour.slot == route.slot);
            let mut changed = route.fields().map(|field| &tours[self.particle.tour_of[field]]).chain(on_slot);
            instance.stands_alone(route.slot, &route.tasks)
                && changed.all(|tour| tour.tasks.is_empty() || instance.stands_alone(tour.slot, &tour.tasks))
        })
    }

    fn dissolve(&mut self, index: TourIx) {
        self.loosen_all(index);
        self.refresh(index);
    }
}
