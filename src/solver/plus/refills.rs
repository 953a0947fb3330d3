//! Keeps a tour's refills in step with its tasks, and moves them.

use super::facts::Facts;
use super::insertion::Refills;
use super::mover::Mover;
use super::particle::TourIx;
use super::tour::{LANES, Tour};
use crate::model::limits::NO_ROAD_KM;
use crate::plan::{FieldIx, Instance, Priced, Slot, Task, Travel};
use std::ops::Range;

/// What a tank adds to the summaries of four gaps.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Loads {
    /// The load since the last refill before the gap, and until the next after it. Its own does not count.
    pub before: [f32; LANES],
    pub after: [f32; LANES],
    /// What those two overload the tank by, as the gap is now.
    pub overload: [f32; LANES],
    /// The cost of the drive across it.
    pub cost: [f32; LANES],
    /// How far the places on either side are from any station.
    pub previous_km: [f32; LANES],
    pub next_km: [f32; LANES],
}

/// Puts a task in a gap with its refills.
#[inline]
pub fn insert_task(tasks: &mut Vec<Task>, gap: usize, task: Task, [before, after]: Refills) {
    tasks.push(task);
    // Faster than `insert`, whose copy is a call out of the module.
    for at in (gap..tasks.len() - 1).rev() {
        tasks[at + 1] = tasks[at];
    }
    tasks[gap] = Task { refill: before, ..task };
    tasks.get_mut(gap + 1).into_iter().for_each(|next| next.refill = after);
}

impl Tour {
    /// Takes out the tasks that `is_cut`. The refill before one passes to the next that stays.
    #[inline(always)]
    pub fn cut(&mut self, mut is_cut: impl FnMut(&Task) -> bool) {
        let mut refill = None;
        self.tasks.retain_mut(|task| {
            refill = refill.or(task.refill);
            let stays = !is_cut(task);
            if stays {
                task.refill = refill.take();
            }
            stays
        });
    }

    /// Drops or moves the refills that its slot does not make.
    #[inline(never)]
    pub fn mend_refills(&mut self, instance: &Instance, slot: &Slot) {
        let stations = &instance.stations[slot.machine];
        for at in 0..self.tasks.len() {
            let Some(station) = self.tasks[at].refill else { continue };
            if at == 0 && slot.used_at(self.origin) == 0.0 {
                self.tasks[at].refill = None;
            } else if !stations.contains(&station) {
                let (from, to) = self.around(instance, at);
                self.tasks[at].refill = instance.best_station(slot, from, to).map(|(station, _)| station);
            }
        }
    }

    /// Fills in `loads` and the overload, once the legs are known.
    #[inline(never)]
    pub fn count_loads(&mut self, instance: &Instance, facts: &Facts, slot: &Slot) {
        let (count, mut used) = (self.tasks.len(), slot.used_at(self.origin));
        self.loads.resize(count / LANES + 1, Loads::default());
        self.has_tankfuls = false;
        let (mut first, mut previous_km) = (0, facts.station_km(self.origin.place));
        for gap in 0..=count {
            let (task, leg) = (self.tasks.get(gap), &self.legs[gap]);
            let (loads, lane) = (&mut self.loads[gap / LANES], gap % LANES);
            let next_km =
                task.map_or(NO_ROAD_KM as f32, |task| facts.station_km(instance.jobs[task.field].place));
            (loads.before[lane], loads.after[lane], loads.overload[lane]) = (used as f32, 0.0, 0.0);
            (loads.previous_km[lane], loads.next_km[lane], previous_km) = (previous_km, next_km, next_km);
            loads.cost[lane] = slot.cost_of(Travel { km: leg.km, minutes: leg.visit.drive_min }) as f32;
            if task.is_none_or(|task| task.refill.is_some()) {
                let overload = slot.tank.overload(used);
                for at in first..=gap {
                    let (loads, lane) = (&mut self.loads[at / LANES], at % LANES);
                    let has_refilled =
                        at == first && self.tasks.get(at).is_some_and(|task| task.refill.is_some());
                    loads.after[lane] =
                        used as f32 - if has_refilled && at < gap { 0.0 } else { loads.before[lane] };
                    loads.overload[lane] += overload as f32;
                }
                (self.excess.load, used, first) = (self.excess.load + overload, 0.0, gap);
            }
            if let Some((tankfuls, load)) = task.map(|&task| instance.tankfuls(slot, task)) {
                used += load;
                self.has_tankfuls |= tankfuls > 1;
            }
        }
    }

    /// The tasks between the refills on either side of the one at `at`.
    pub fn between_refills(&self, at: usize) -> Range<usize> {
        let refills = |task: &Task| task.refill.is_some();
        let later = self.tasks[at + 1..].iter().position(refills);
        self.tasks[..=at].iter().rposition(refills).unwrap_or(0)
            ..later.map_or(self.tasks.len(), |count| at + 1 + count)
    }
}

impl Mover<'_> {
    /// Gives a tour the refills that are cheapest to drive to, unless its times make it dearer with them.
    #[inline(never)]
    pub fn place_refills(&mut self, index: TourIx) {
        let (instance, tour, tasks) = (self.instance, &self.particle.tours[index], &mut self.shared.tasks);
        let slot = &instance.slots[tour.slot];
        if !slot.has_tank() || tour.tasks.is_empty() {
            return;
        }
        tasks.clone_from(&tour.tasks);
        self.shared.work += (tasks.len() * (2 + instance.stations[slot.machine].len())) as u64;
        if instance.place_refills(slot, tour.origin, tasks) {
            self.shared.work += 2 * tasks.len() as u64;
            let priced = instance.price_route(tour.slot, tour.origin, tasks, tour.ending);
            if self.particle.penalties.rise(tour.price(), &priced) < 1e-9 {
                let before = Priced { cost: tour.cost, excess: tour.excess, ..priced };
                self.swap_in_tasks(index);
                // That price has not seen the lags between the tour's own tasks move.
                let tour = &self.particle.tours[index];
                if !tour.timed.is_empty() && self.particle.penalties.rise(tour.price(), &before) < -1e-9 {
                    self.swap_in_tasks(index);
                }
            }
        }
    }

    /// Swaps a tour's tasks with the shared ones.
    fn swap_in_tasks(&mut self, index: TourIx) {
        std::mem::swap(&mut self.particle.edit(index).tasks, &mut self.shared.tasks);
        self.refresh(index);
    }

    /// Gives the seed a refill at any station, or none: one that is not the nearest may fill time spent waiting.
    pub fn change_refill(&mut self, seed: FieldIx, index: TourIx) {
        let tour = &self.particle.tours[index];
        let stations = &self.instance.stations[self.instance.slots[tour.slot].machine];
        let refill = stations.get(self.shared.random.below(stations.len() + 1)).copied();
        let at = tour.tasks.iter().position(|task| task.field == seed && task.refill != refill);
        let Some(at) = at else { return };
        self.particle.edit(index).tasks[at].refill = refill;
        self.refresh(index);
    }
}
