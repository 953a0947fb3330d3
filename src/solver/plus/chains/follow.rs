//! Passes a move on to the tours that wait for those that it has changed.

use super::Leaving;
use crate::solver::plus::{
    mover::Mover,
    particle::TourIx,
    tuning::chains::{CHOICES, RENEWED_LINKS},
};

impl Mover<'_> {
    /// Times tours again until each has the ends that the others have. Returns `false` if they wait for each
    /// other, or if a task's earlier order is neither served nor loose: the move must then be undone.
    #[inline]
    pub fn follow_chains(&mut self) -> bool {
        self.follow_with(CHOICES)
    }

    /// The same, where each tour may choose its departure this many times.
    #[inline(never)]
    pub fn follow_with(&mut self, choices: usize) -> bool {
        let instance = self.instance;
        let mut queue = std::mem::take(&mut self.shared.queue);
        queue.clone_from(&self.particle.touched);
        self.shared.timings.clear();
        let (mut next, mut is_sound) = (0, true);
        while let Some(&index) = queue.get(next).filter(|_| is_sound) {
            next += 1;
            let (particle, first_new) = (&*self.particle, queue.len());
            let mut add = |other: TourIx| {
                if !queue[first_new..].contains(&other) {
                    queue.push(other);
                }
            };
            for (at, task) in particle.tours[index].timed.iter().enumerate() {
                for &follower in instance.chains.followers(task.field) {
                    for (other, at, task) in particle.timed_tasks(follower) {
                        if task.is_moved_by(particle.starts_at(instance, other, at)) {
                            add(other);
                        }
                    }
                }
                let Some(link) = instance.chains.link(task.field) else { continue };
                is_sound &=
                    particle.is_served(instance, link.earlier) || self.shared.loose.contains(&link.earlier);
                if task.is_moved_by(particle.starts_at(instance, index, at)) {
                    add(index);
                } else if task.is_held_up() {
                    // The earlier order's tour may be able to leave at another time.
                    let last = particle.timed_tasks(link.earlier).max_by(|a, b| a.2.end.total_cmp(&b.2.end));
                    let may_choose = |&other: &TourIx| self.shared.timings_of(other) < choices;
                    last.map(|(other, ..)| other).filter(may_choose).into_iter().for_each(&mut add);
                }
            }
            self.shared.work += 2 * particle.tours[index].timed.len() as u64;
            for &other in &queue[first_new..] {
                let timings = self.shared.timings_of(other);
                is_sound &= timings < choices + 2 * (1 + self.particle.tours[other].tasks.len());
                self.shared.timings.push(other);
                self.time_again(other, if timings < choices { Leaving::Cheapest } else { Leaving::AsBefore });
            }
        }
        self.shared.queue = queue;
        is_sound
    }

    pub fn time_again(&mut self, index: TourIx, leaving: Leaving) {
        self.shared.work += 4 * self.particle.edit(index).tasks.len() as u64 + 6;
        self.particle.time_tour(self.instance, &self.shared.facts, index, leaving);
        self.particle.take_unit(index);
    }

    /// Keeps the move in hand, and tells the tours of the earlier orders how much room their followers now have.
    #[inline(never)]
    pub fn commit_chains(&mut self) {
        let (instance, particle, shared) = (self.instance, &mut *self.particle, &mut *self.shared);
        shared.queue.clear();
        // From the nearest orders on, since each tour's room depends on that of its followers.
        for links in 0..RENEWED_LINKS {
            for task in particle.touched.iter().flat_map(|&index| &particle.tours[index].timed) {
                let Some(earlier) = instance.chains.before(task.field).nth(links) else { continue };
                for (index, ..) in particle.timed_tasks(earlier) {
                    if !shared.queue.contains(&index) {
                        shared.queue.push(index);
                    }
                }
            }
        }
        particle.commit();
        for &index in &shared.queue {
            shared.work += 3 * particle.tours[index].tasks.len() as u64;
            particle.renew_windows(instance, &shared.facts, index);
        }
    }
}
