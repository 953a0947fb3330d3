//! Brings a start plan within its limits after the problem has changed, by taking out what no longer fits.

use super::facts::Facts;
use super::mover::Mover;
use super::particle::{Particle, TourIx};
use crate::plan::{FieldIx, Instance, SLACK, Task};

/// A particle with the start plan's routes, less the tasks that their machines may no longer serve.
pub fn start_particle(instance: &Instance, facts: &Facts) -> Particle {
    let mut routes = instance.start_routes.clone();
    for route in &mut routes {
        route.tasks.retain(|task| instance.allows(&instance.slots[route.slot], &instance.jobs[task.field]));
    }
    routes.retain(|route| !route.tasks.is_empty() || instance.slots[route.slot].has_set_out());
    Particle::new(instance, facts, instance.open.clone(), &routes)
}

impl Mover<'_> {
    /// Afterwards no tour is broken, and each field is served wholly or not at all.
    pub fn repair(&mut self) {
        let instance = self.instance;
        let (mut served_ha, mut pieces) = (vec![0.0; instance.jobs.len()], vec![0; instance.jobs.len()]);
        for task in self.particle.tours.iter().flat_map(|tour| &tour.tasks) {
            served_ha[task.field] += task.area_ha;
            pieces[task.field] += 1;
        }
        for &field in instance.open.iter().filter(|&&field| pieces[field] > 0) {
            let is_divided = pieces[field] > 1 && !instance.jobs[field].is_divisible;
            if is_divided || (served_ha[field] - instance.whole(field).area_ha).abs() > SLACK {
                self.take_out(field);
            }
        }
        self.particle.commit();
        while let Some(&index) = self.particle.broken.first() {
            self.repair_tour(index);
            self.particle.commit();
        }
        self.particle.list_unserved(instance);
    }

    fn repair_tour(&mut self, index: TourIx) {
        let (instance, slot) = (self.instance, self.particle.tours[index].slot);
        if instance.slots[slot].nights.is_some() {
            // Another night before it or after it may be all that it takes.
            self.particle.edit(index);
            self.refresh(index);
            self.choose_nights();
            if self.particle.touched.iter().all(|&index| !self.particle.tours[index].is_broken()) {
                return;
            }
            self.particle.undo();
        }
        let tour = &self.particle.tours[index];
        if tour.tasks.is_empty() {
            // A unit that is out can always drive home later, once nothing else is planned for it.
            return match self.particle.tour_after(instance, slot) {
                Some(after) => self.take_out(self.particle.tours[after].tasks[0].field),
                None => self.particle.set_ending(
                    instance,
                    &self.shared.facts,
                    index,
                    crate::plan::Ending::HomeLater,
                ),
            };
        }
        let fits = |tasks: &[Task]| {
            let priced = instance.price_route(slot, tour.origin, tasks, tour.ending);
            if tasks.is_empty() { Some(0.0) } else { priced.excess.is_none().then_some(priced.cost) }
        };
        // Mostly one edited field is to blame. If not, stops are kept from the first on as they fit.
        let without = |at: usize| [&tour.tasks[..at], &tour.tasks[at + 1..]].concat();
        let priced = (0..tour.tasks.len()).filter_map(|at| {
            let (task, cost) = (tour.tasks[at], fits(&without(at))?);
            Some((task.field, cost + self.shared.facts.least_cost(task)))
        });
        let mut blamed: Vec<FieldIx> =
            priced.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(field, _)| field).into_iter().collect();
        if blamed.is_empty() {
            let mut kept = Vec::new();
            for &task in &tour.tasks {
                kept.push(task);
                if fits(&kept).is_none() {
                    blamed.extend(kept.pop().map(|task| task.field));
                }
            }
        }
        // The tour and the price may round differently.
        let last = tour.tasks[tour.tasks.len() - 1].field;
        blamed.extend(blamed.is_empty().then_some(last));
        blamed.into_iter().for_each(|field| self.take_out(field));
    }

    fn take_out(&mut self, field: FieldIx) {
        self.particle.tour_of[field] = TourIx::UNSERVED;
        for index in TourIx::all(self.particle.tours.len()) {
            if self.particle.tours[index].tasks.iter().any(|task| task.field == field) {
                self.particle.edit(index).tasks.retain(|task| task.field != field);
                self.refresh(index);
            }
        }
    }
}
