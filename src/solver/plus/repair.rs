//! Brings a start plan within its limits after the problem has changed, by taking out what no longer fits.

use super::chains::Leaving;
use super::facts::Facts;
use super::mover::Mover;
use super::particle::{Particle, TourIx};
use crate::plan::{FieldIx, Instance, NO_START, SLACK, Task};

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
        if self.shared.facts.has_chains() {
            self.repair_chains();
        }
        self.commit_repair();
        while let Some(index) = self.first_broken() {
            self.repair_tour(index);
            self.commit_repair();
        }
        self.particle.list_unserved(instance);
    }

    /// Takes out the orders that nothing comes before, and times the tours again: a night may have been mended.
    fn repair_chains(&mut self) {
        let instance = self.instance;
        let stuck = instance
            .start_routes
            .iter()
            .flat_map(|route| &route.tasks)
            .filter(|task| task.starts == NO_START);
        for field in stuck.map(|task| task.field) {
            self.take_out(field);
        }
        for &field in &instance.chains.order {
            let earlier = instance.chains.link(field).map_or(field, |link| link.earlier);
            if self.particle.tour_of[field].is_real() && !self.particle.is_served(instance, earlier) {
                self.take_out(field);
            }
        }
        for index in TourIx::all(self.particle.tours.len()) {
            if !self.particle.tours[index].timed.is_empty() {
                self.time_again(index, Leaving::AsBefore);
            }
        }
    }

    /// With chains it is the earliest, which may be what breaks the others.
    fn first_broken(&self) -> Option<TourIx> {
        let opens = |index: &TourIx| self.instance.slots[self.particle.tours[*index].slot].day;
        let mut broken = self.particle.broken.iter().copied();
        if self.shared.facts.has_chains() { broken.min_by_key(opens) } else { broken.next() }
    }

    /// Every tour leaves as it did. Where tours wait for each other, they give up their followers.
    fn commit_repair(&mut self) {
        while self.shared.facts.has_chains() && !self.follow_with(0) {
            let last =
                self.shared.timings.last().into_iter().flat_map(|&index| &self.particle.tours[index].tasks);
            let all = self.particle.tours.iter().flat_map(|tour| &tour.tasks);
            let follower = last.chain(all).find(|task| self.instance.chains.link(task.field).is_some());
            let Some(field) = follower.map(|task| task.field) else { break };
            self.take_out(field);
        }
        self.commit();
    }

    fn repair_tour(&mut self, index: TourIx) {
        let (instance, slot) = (self.instance, self.particle.tours[index].slot);
        let has_chains = self.shared.facts.has_chains();
        if instance.slots[slot].nights.is_some() || instance.slots[slot].has_tank() || has_chains {
            // Other refills, nights or departures may be all that it takes.
            self.particle.edit(index);
            self.refresh(index);
            self.complete();
            // Tours that wait for it and are broken already have their own turn.
            if (!has_chains || self.follow_chains()) && self.has_mended(index) {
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
        let given = tour.route().tasks;
        let fits = |tasks: &[Task]| {
            let priced = instance.price_refilled((slot, tour.origin, tour.ending), &mut tasks.to_vec());
            if tasks.is_empty() { Some(0.0) } else { priced.excess.is_none().then_some(priced.cost) }
        };
        // Mostly one edited field is to blame. If not, stops are kept from the first on as they fit.
        let without = |at: usize| [&given[..at], &given[at + 1..]].concat();
        let priced = (0..tour.tasks.len()).filter_map(|at| {
            let (task, cost) = (tour.tasks[at], fits(&without(at))?);
            Some((task.field, cost + self.shared.facts.least_cost(task)))
        });
        let mut blamed: Vec<FieldIx> =
            priced.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(field, _)| field).into_iter().collect();
        if blamed.is_empty() {
            let mut kept = Vec::new();
            for &task in &given {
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

    /// Whether the move in hand has mended a tour, and broken none.
    fn has_mended(&self, index: TourIx) -> bool {
        let particle = &*self.particle;
        let was_broken = |other: &TourIx| {
            *other != index && !particle.tours[*other].timed.is_empty() && particle.broken.contains(other)
        };
        particle.touched.iter().all(|other| !particle.tours[*other].is_broken() || was_broken(other))
    }

    /// Takes out a field, and all that follow from it.
    fn take_out(&mut self, field: FieldIx) {
        let (mut gone, mut at) = (vec![field], 0);
        while let Some(&field) = gone.get(at) {
            self.particle.tour_of[field] = TourIx::UNSERVED;
            let followers = self.instance.chains.followers(field).iter();
            gone.extend(followers.filter(|&&follower| self.particle.tour_of[follower].is_real()));
            at += 1;
        }
        for index in TourIx::all(self.particle.tours.len()) {
            if self.particle.tours[index].tasks.iter().any(|task| gone.contains(&task.field)) {
                self.particle.edit(index).cut(|task| gone.contains(&task.field));
                self.refresh(index);
                self.place_refills(index);
            }
        }
    }
}
