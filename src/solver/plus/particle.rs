//! One whole plan under search, with a journal that undoes a move by restoring only the tours it touched.

use super::chains::{Leaving, Timed};
use super::facts::Facts;
use super::penalty::Penalties;
use super::pieces::Holders;
use super::stretches::Stretches;
use super::tour::Tour;
use crate::plan::{DraftRoute, Ending, Excess, FieldIx, Instance, Origin, Score, SlotIx, Task, index_type};

index_type! {
    /// A place in a particle's `tours`.
    TourIx
}

impl TourIx {
    /// In place of a tour: the field waits for one.
    pub const UNSERVED: Self = Self(0);
    /// In place of a tour: the field is not this particle's to plan.
    pub const ELSEWHERE: Self = Self(1);

    /// The first two tours are empty for ever, so that the two marks can index `tours` like any other.
    #[inline(always)]
    pub fn is_real(self) -> bool {
        self.0 > 1
    }
}

#[derive(Clone, Copy, Default)]
struct Marks {
    /// Whether it takes up a unit of its slot.
    takes_unit: bool,
    is_touched: bool,
    /// Whether it differs from its copy in the best plan.
    is_changed: bool,
}

#[derive(Clone)]
pub struct Particle {
    pub tours: Vec<Tour>,
    /// For a field in pieces, the tour of any one of them.
    pub tour_of: Vec<TourIx>,
    pub holders: Holders,
    pub stretches: Stretches,
    /// Where units may stay out: for each slot, the tour that last had it.
    last_on_slot: Vec<TourIx>,
    /// For each slot, the units that have no task.
    pub free_units: Vec<i32>,
    /// The fields that this particle plans.
    pub fields: Vec<FieldIx>,
    pub unserved: Vec<FieldIx>,
    /// What those count.
    pub left_out: Score,
    /// The tours that break a limit.
    pub broken: Vec<TourIx>,
    /// Of the tours.
    pub cost: f64,
    /// A running mean of the cost with all penalties: less is fitter.
    pub mean_cost: Option<f64>,
    pub penalties: Penalties,
    /// The tours that the move in hand has touched; `saved` holds what they were, in the same order.
    pub touched: Vec<TourIx>,
    saved: Vec<Tour>,
    marks: Vec<Marks>,
    unused: Vec<TourIx>,
    /// The best plan that broke no limit, tour by tour.
    best: Vec<Option<DraftRoute>>,
    pub best_score: Score,
    /// The score when it last broke no limit.
    pub sound_score: Score,
    /// The share of the budget since which it has been breaking one.
    pub broken_since: Option<f64>,
    changed: Vec<TourIx>,
    /// With chains: for each field, where on its tour it was last timed. It is only a hint.
    pub last_timed_at: Vec<u32>,
    /// Whether tours are being taken from routes, whose departures and `starts` then hold.
    pub is_loading: bool,
    /// The stops that timing has driven since this was last taken.
    pub driven: u64,
    pub spare_timed: Vec<Timed>,
    pub spare_tasks: Vec<Task>,
}

impl Particle {
    /// A particle that plans `fields`, starting from `routes`. It has no best plan until they break no limit.
    pub fn new(instance: &Instance, facts: &Facts, fields: Vec<FieldIx>, routes: &[DraftRoute]) -> Self {
        let mut tour_of = vec![TourIx::ELSEWHERE; instance.jobs.len()];
        fields.iter().for_each(|&field| tour_of[field] = TourIx::UNSERVED);
        let mut particle = Self {
            tours: vec![Tour::default(); 2],
            tour_of,
            stretches: Stretches::default(),
            holders: Holders::new(instance, facts),
            last_on_slot: vec![
                TourIx::UNSERVED;
                if facts.rows.is_empty() { 0 } else { instance.slots.len() }
            ],
            free_units: instance.slots.iter().map(|slot| slot.units.len() as i32).collect(),
            unserved: Vec::new(),
            left_out: Score::default(),
            broken: Vec::new(),
            cost: 0.0,
            mean_cost: None,
            penalties: Penalties::STRICT,
            touched: Vec::new(),
            saved: Vec::new(),
            marks: vec![Marks::default(); 2],
            unused: Vec::new(),
            best: vec![None; 2],
            best_score: Score::WORST,
            sound_score: Score::WORST,
            broken_since: None,
            changed: Vec::new(),
            last_timed_at: vec![0; facts.chains.len()],
            is_loading: true,
            driven: 0,
            spare_timed: Vec::new(),
            spare_tasks: Vec::new(),
            fields,
        };
        for route in routes {
            let index = particle.fresh_tour(instance, route.slot);
            particle.tours[index].tasks.extend(&route.tasks);
            particle.tours[index].ending = route.ending;
            particle.tours[index].departure = route.departure;
            particle.claim(index);
        }
        // Only now can each tour see the days before and after it.
        for at in 0..routes.len() {
            particle.refresh(instance, facts, particle.touched[at]);
        }
        particle.commit();
        particle.saved.clear();
        particle.is_loading = false;
        if facts.has_chains() {
            TourIx::all(particle.tours.len())
                .for_each(|index| particle.renew_windows(instance, facts, index));
        }
        particle.list_unserved(instance);
        particle.note_best();
        particle
    }

    /// Works out `unserved` and `left_out` afresh.
    pub fn list_unserved(&mut self, instance: &Instance) {
        self.unserved.clone_from(&self.fields);
        self.unserved.retain(|&field| self.tour_of[field] == TourIx::UNSERVED);
        self.left_out = instance.score_without(self.unserved.iter().copied());
    }

    /// The tour, to be changed and then refreshed.
    #[inline]
    pub fn edit(&mut self, index: TourIx) -> &mut Tour {
        let tour = &mut self.tours[index];
        if !std::mem::replace(&mut self.marks[index].is_touched, true) {
            if self.saved.len() == self.touched.len() {
                self.saved.push(Tour::default());
            }
            // The old tour is set aside whole, as the refresh will fill the other buffers anyway.
            let saved = &mut self.saved[self.touched.len()];
            std::mem::swap(tour, saved);
            (tour.slot, tour.origin, tour.ending) = (saved.slot, saved.origin, saved.ending);
            tour.has_set_out = saved.has_set_out;
            tour.tasks.clear();
            saved.tasks.iter().for_each(|&task| tour.tasks.push(task));
            if !self.last_timed_at.is_empty() {
                tour.departure = saved.departure;
                tour.timed.clone_from(&saved.timed);
            }
            self.touched.push(index);
        }
        if std::mem::take(&mut self.marks[index].takes_unit) {
            self.free_units[tour.slot] += 1;
        }
        tour
    }

    pub fn is_touched(&self, index: TourIx) -> bool {
        self.marks[index].is_touched
    }

    /// Whether the tours that the move in hand has touched keep their limits.
    pub fn are_touched_sound(&self) -> bool {
        self.touched.iter().all(|&index| !self.tours[index].is_broken())
    }

    /// An empty tour of this slot, to be filled and then refreshed.
    pub fn fresh_tour(&mut self, instance: &Instance, slot: SlotIx) -> TourIx {
        if let Some(under_way) = self.tour_on(slot).filter(|_| instance.slots[slot].has_set_out()) {
            self.edit(under_way);
            return under_way;
        }
        let index = self.unused.pop().unwrap_or_else(|| {
            self.tours.push(Tour::default());
            self.marks.push(Marks::default());
            self.best.push(None);
            TourIx(self.tours.len() as u32 - 1)
        });
        let (tour, day) = (self.edit(index), &instance.slots[slot]);
        (tour.slot, tour.origin, tour.ending) = (slot, Origin::of(day), Ending::Home);
        tour.has_set_out = day.has_set_out();
        if let Some(last) = self.last_on_slot.get_mut(slot.at()) {
            *last = index;
        }
        index
    }

    /// The tour of a slot whose unit may stay out.
    #[inline(always)]
    pub fn tour_on(&self, slot: SlotIx) -> Option<TourIx> {
        let index = *self.last_on_slot.get(slot.at())?;
        (self.tours[index].slot == slot && self.tours[index].is_used()).then_some(index)
    }

    /// Records that the tour's fields are on it.
    #[inline(always)]
    pub fn claim(&mut self, index: TourIx) {
        for at in 0..self.tours[index].tasks.len() {
            self.claim_field(self.tours[index].tasks[at].field, index);
        }
    }

    #[inline(always)]
    pub fn claim_field(&mut self, field: FieldIx, index: TourIx) {
        self.tour_of[field] = index;
        self.holders.add(field, index);
    }

    /// Ends an edit. The unit's days before and after follow, if it may stay out.
    #[inline]
    pub fn refresh(&mut self, instance: &Instance, facts: &Facts, index: TourIx) {
        if instance.slots[self.tours[index].slot].nights.is_some() {
            self.refresh_with_nights(instance, facts, index);
        } else {
            self.refresh_alone(instance, facts, index);
        }
    }

    #[inline]
    pub fn refresh_alone(&mut self, instance: &Instance, facts: &Facts, index: TourIx) {
        if facts.has_chains() {
            self.time_tour(instance, facts, index, Leaving::Cheapest);
        } else {
            self.tours[index].refresh(instance, facts);
        }
        self.take_unit(index);
    }

    #[inline(always)]
    pub fn take_unit(&mut self, index: TourIx) {
        let tour = &self.tours[index];
        if !tour.tasks.is_empty() && !std::mem::replace(&mut self.marks[index].takes_unit, true) {
            self.free_units[tour.slot] -= 1;
        }
    }

    /// What the move in hand adds to the cost and the penalties of the tours.
    #[inline(always)]
    pub fn rise(&self) -> f64 {
        let mut rise = 0.0;
        for (&index, old) in self.touched.iter().zip(&self.saved) {
            let new = &self.tours[index];
            rise += new.cost - old.cost + (self.penalties.of(&new.excess) - self.penalties.of(&old.excess));
        }
        rise
    }

    /// The excess of all tours together.
    #[inline]
    pub fn excess(&self) -> Excess {
        self.broken
            .iter()
            .map(|&index| self.tours[index].excess)
            .fold(Excess::default(), |sum, next| sum + next)
    }

    /// Keeps the move in hand.
    pub fn commit(&mut self) {
        for (&index, old) in self.touched.iter().zip(&self.saved) {
            let (new, marks) = (&self.tours[index], &mut self.marks[index]);
            self.cost += new.cost - old.cost;
            marks.is_touched = false;
            self.stretches.outdate(index);
            self.holders.replace(index, &old.tasks, &new.tasks);
            if !std::mem::replace(&mut marks.is_changed, true) {
                self.changed.push(index);
            }
            match (old.is_broken(), new.is_broken()) {
                (false, true) => self.broken.push(index),
                (true, false) => self.broken.retain(|&other| other != index),
                _ => {}
            }
            if !new.is_used() {
                self.unused.push(index);
            }
        }
        self.touched.clear();
    }

    /// Takes back the move in hand.
    pub fn undo(&mut self) {
        while let Some(index) = self.touched.pop() {
            if std::mem::take(&mut self.marks[index].takes_unit) {
                self.free_units[self.tours[index].slot] += 1;
            }
            self.holders.replace(index, &self.tours[index].tasks, &[]);
            std::mem::swap(&mut self.tours[index], &mut self.saved[self.touched.len()]);
            self.marks[index].is_touched = false;
            self.take_unit(index);
            self.claim(index);
            if !self.tours[index].is_used() {
                self.unused.push(index);
            } else if let Some(last) = self.last_on_slot.get_mut(self.tours[index].slot.at()) {
                *last = index;
            }
        }
    }

    /// The mean number of fields on a tour.
    pub fn mean_length(&self) -> f64 {
        (self.fields.len() - self.unserved.len()) as f64 / self.tour_count() as f64
    }

    /// The number of tours in use, or 1 if there are none.
    #[inline]
    pub fn tour_count(&self) -> usize {
        (self.tours.len() - 2 - self.unused.len()).max(1)
    }

    #[inline]
    pub fn score(&self) -> Score {
        Score { unserved: 0, cost: self.cost } + self.left_out
    }

    /// Remembers the plan if it is the best so far that breaks no limit.
    #[inline]
    pub fn note_best(&mut self) {
        if !self.broken.is_empty() {
            return;
        }
        (self.sound_score, self.broken_since) = (self.score(), None);
        if !self.score().beats(self.best_score) {
            return;
        }
        self.best_score = self.score();
        for index in self.changed.drain(..) {
            self.marks[index].is_changed = false;
            let (tour, best) = (&self.tours[index], &mut self.best[index]);
            if tour.is_used() {
                tour.write_route(best.get_or_insert_default());
            } else {
                *best = None;
            }
        }
    }

    /// Ends a burst of moves: sums the cost afresh, since a running sum drifts, and gives it this weight in
    /// `mean_cost`.
    pub fn review(&mut self, unserved_price: f64, weight: f64) {
        self.cost = self.tours.iter().map(|tour| tour.cost).sum();
        let Score { unserved, cost } = self.score();
        let now = cost + self.penalties.of(&self.excess()) + unserved_price * f64::from(unserved);
        self.mean_cost = Some(self.mean_cost.map_or(now, |mean| mean + (now - mean) * weight));
    }

    /// The best plan that broke no limit.
    pub fn best(&self) -> Vec<DraftRoute> {
        self.best.iter().flatten().cloned().collect()
    }

    /// The plan as it is now, which may break limits.
    pub fn current(&self) -> Vec<DraftRoute> {
        self.tours.iter().filter(|tour| tour.is_used()).map(Tour::route).collect()
    }
}
