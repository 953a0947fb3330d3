//! Ruin and recreate on a light copy of a plain day's tours.
//!
//! Most such moves are taken back, or put every field where it was. So they are tried on stretches, which only
//! estimate, and the few that promise to be kept are then made on the tours and priced.

mod rebuild;
mod stretch;

use super::facts::Facts;
use super::particle::TourIx;
use super::tour::Tour;
use super::tuning::stretches::STOPS;
use crate::plan::{Instance, index_type};
use stretch::Stretch;
use wide::f32x4;

index_type! {
    /// A place in [`Stretches::all`]. The first stands for none.
    StretchIx
}

/// The stretches of one particle.
#[derive(Clone, Default)]
pub struct Stretches {
    all: Vec<Stretch>,
    unused: Vec<StretchIx>,
    /// For each field, the stretch that holds it or ends at it. It is out of date for one that is unserved.
    of_field: Vec<StretchIx>,
    first_of_tour: Vec<Option<StretchIx>>,
    /// The tours that have changed since their stretches were made.
    outdated: Vec<TourIx>,
    /// The stretches that the move in hand has edited; `saved` holds what they were, in the same order.
    edited: Vec<StretchIx>,
    saved: Vec<Stretch>,
    /// For working out the stretch of a new tour.
    opened: Tour,
    /// Moves the ends of a long tour's stretches.
    shift: usize,
}

impl Stretches {
    /// Notes that a tour has changed.
    #[inline]
    pub fn outdate(&mut self, index: TourIx) {
        if !self.all.is_empty() && !self.outdated.contains(&index) {
            self.outdated.push(index);
        }
    }

    /// Brings them in line with the tours.
    #[inline]
    fn renew(&mut self, instance: &Instance, facts: &Facts, tours: &[Tour]) {
        if self.all.is_empty() {
            self.all.push(Stretch::default());
            self.of_field = vec![StretchIx(0); instance.jobs.len()];
            self.outdated.extend(TourIx::all(tours.len()));
        }
        while let Some(index) = self.outdated.pop() {
            self.divide(instance, facts, index, &tours[index.at()]);
        }
    }

    /// Makes a tour's stretches. Between two of them is a stop that stays, so they end elsewhere each time.
    #[inline(never)]
    fn divide(&mut self, instance: &Instance, facts: &Facts, index: TourIx, tour: &Tour) {
        self.first_of_tour.resize(self.first_of_tour.len().max(index.at() + 1), None);
        let mut old = self.first_of_tour[index].take();
        while let Some(at) = old {
            self.unused.push(at);
            old = self.all[at].following;
        }
        let count = tour.tasks.len();
        let (mut start, mut previous) = (0, None::<StretchIx>);
        self.shift = (self.shift + 7) % (STOPS / 2);
        while count > 0 && start <= count {
            let left = count - start;
            let length = if left <= STOPS { left } else { (STOPS / 2 + self.shift).min(left - STOPS / 4) };
            let at = self.take_unused();
            let first = *self.first_of_tour[index].get_or_insert(at);
            let stretch = &mut self.all[at];
            stretch.load(instance, facts, tour, start..start + length);
            (stretch.tour, stretch.first, stretch.following) = (index, first, None);
            tour.tasks[start..count.min(start + length + 1)]
                .iter()
                .for_each(|task| self.of_field[task.field] = at);
            previous.replace(at).into_iter().for_each(|previous| self.all[previous].following = Some(at));
            start += length + 1;
        }
    }

    fn take_unused(&mut self) -> StretchIx {
        self.unused.pop().unwrap_or_else(|| {
            self.all.push(Stretch::default());
            StretchIx(self.all.len() as u32 - 1)
        })
    }

    /// What the stretch's tour has to spare.
    #[inline(always)]
    fn spare(&self, at: StretchIx) -> f32x4 {
        self.all[self.all[at].first].spare
    }

    #[inline(always)]
    fn set_spare(&mut self, at: StretchIx, spare: f32x4) {
        let first = self.all[at].first;
        self.all[first].spare = spare;
    }

    /// The stretch, to be changed.
    #[inline(always)]
    fn edit(&mut self, at: StretchIx) -> &mut Stretch {
        if !std::mem::replace(&mut self.all[at].is_saved, true) {
            self.save(at);
        }
        &mut self.all[at]
    }

    fn save(&mut self, at: StretchIx) {
        if self.saved.len() == self.edited.len() {
            self.saved.push(Stretch::default());
        }
        let spare = self.spare(at);
        let saved = &mut self.saved[self.edited.len()];
        saved.copy_stops(&self.all[at]);
        saved.spare = spare;
        self.edited.push(at);
    }

    /// Takes back the move in hand.
    fn undo(&mut self) {
        while let Some(at) = self.edited.pop() {
            let (stretch, saved) = (&mut self.all[at], &mut self.saved[self.edited.len()]);
            stretch.swap_stops(saved);
            stretch.is_saved = false;
            if !stretch.tour.is_real() {
                self.unused.push(at);
            }
            let spare = saved.spare;
            self.set_spare(at, spare);
        }
    }
}
