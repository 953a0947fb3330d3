//! One whole plan under search, with a journal that undoes a move by restoring only the tours it touched.

use super::penalty::Penalties;
use super::terrain::Terrain;
use super::tour::Tour;
use crate::plan::{Draft, FieldIx, Instance, SlotIx, Trip, index_type};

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

/// Unserved fields, then cost: less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Score {
    pub unserved: u32,
    pub cost: f64,
}

impl std::ops::Add for Score {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { unserved: self.unserved + other.unserved, cost: self.cost + other.cost }
    }
}

impl Score {
    /// The score of trips that break no limit, for a particle of this many fields.
    pub fn of(instance: &Instance, trips: &[Trip], fields: usize) -> Self {
        let served: usize = trips.iter().map(|trip| trip.fields.len()).sum();
        let cost =
            trips.iter().map(|trip| instance.price(trip.slot, &trip.fields).unwrap_or(f64::INFINITY)).sum();
        Self { unserved: (fields - served) as u32, cost }
    }

    /// Better by more than rounding.
    pub fn beats(self, other: Self) -> bool {
        self < Self { cost: other.cost - 1e-11 * other.cost.abs(), ..other }
    }
}

#[derive(Clone, Copy, Default)]
struct Marks {
    /// Whether it takes up a unit of its slot.
    is_manned: bool,
    is_touched: bool,
    /// Whether it differs from its copy in the best plan.
    is_changed: bool,
}

#[derive(Clone)]
pub struct Particle {
    pub tours: Vec<Tour>,
    pub tour_of: Vec<TourIx>,
    /// For each slot, the units that have no tour.
    pub free_units: Vec<i32>,
    /// The fields that this particle plans.
    pub fields: Vec<FieldIx>,
    pub unserved: Vec<FieldIx>,
    /// The tours that break a limit.
    pub broken: Vec<TourIx>,
    pub cost: f64,
    /// A running mean of the cost with all penalties: less is fitter. Luck sways it less than it does the best.
    pub energy: Option<f64>,
    pub penalties: Penalties,
    /// The tours that the move in hand has touched; `saved` holds what they were, in the same order.
    pub touched: Vec<TourIx>,
    saved: Vec<Tour>,
    marks: Vec<Marks>,
    empty: Vec<TourIx>,
    /// The best plan that broke no limit, tour by tour.
    best: Vec<Trip>,
    pub best_score: Score,
    /// The score when it last broke no limit.
    pub sound_score: Score,
    changed: Vec<TourIx>,
}

impl Particle {
    /// A particle that plans `fields`, starting from `trips`, which break no limit.
    pub fn new(instance: &Instance, terrain: &Terrain, fields: Vec<FieldIx>, trips: &[Trip]) -> Self {
        let mut particle = Self::unplanned(instance, fields);
        particle.load(instance, terrain, trips);
        particle
    }

    fn unplanned(instance: &Instance, fields: Vec<FieldIx>) -> Self {
        let mut tour_of = vec![TourIx::ELSEWHERE; instance.jobs.len()];
        fields.iter().for_each(|&field| tour_of[field] = TourIx::UNSERVED);
        Self {
            tours: vec![Tour::default(); 2],
            tour_of,
            free_units: instance.slots.iter().map(|slot| slot.units.len() as i32).collect(),
            unserved: fields.clone(),
            broken: Vec::new(),
            cost: 0.0,
            energy: None,
            penalties: Penalties::STRICT,
            touched: Vec::new(),
            saved: Vec::new(),
            marks: vec![Marks::default(); 2],
            empty: Vec::new(),
            best: vec![Trip::default(); 2],
            best_score: Score { unserved: fields.len() as u32, cost: 0.0 },
            sound_score: Score { unserved: fields.len() as u32, cost: 0.0 },
            changed: Vec::new(),
            fields,
        }
    }

    fn load(&mut self, instance: &Instance, terrain: &Terrain, trips: &[Trip]) {
        for trip in trips {
            let index = self.fresh_tour(trip.slot);
            self.tours[index].fields.extend(&trip.fields);
            self.claim(index);
            self.refresh(instance, terrain, index);
        }
        self.unserved.retain(|&field| !self.tour_of[field].is_real());
        self.commit();
        self.saved.clear();
        self.note_best();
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
            tour.slot = saved.slot;
            tour.fields.clear();
            saved.fields.iter().for_each(|&field| tour.fields.push(field));
            self.touched.push(index);
        }
        if std::mem::take(&mut self.marks[index].is_manned) {
            self.free_units[tour.slot] += 1;
        }
        tour
    }

    pub fn is_touched(&self, index: TourIx) -> bool {
        self.marks[index].is_touched
    }

    /// An empty tour of this slot, to be filled and then refreshed.
    pub fn fresh_tour(&mut self, slot: SlotIx) -> TourIx {
        let index = self.empty.pop().unwrap_or_else(|| {
            self.tours.push(Tour::default());
            self.marks.push(Marks::default());
            self.best.push(Trip::default());
            TourIx(self.tours.len() as u32 - 1)
        });
        self.edit(index).slot = slot;
        index
    }

    /// Records that the tour's fields are on it.
    #[inline]
    pub fn claim(&mut self, index: TourIx) {
        self.tours[index].fields.iter().for_each(|&field| self.tour_of[field] = index);
    }

    /// Ends an edit.
    #[inline]
    pub fn refresh(&mut self, instance: &Instance, terrain: &Terrain, index: TourIx) {
        self.tours[index].refresh(instance, terrain);
        self.man(index);
    }

    #[inline]
    fn man(&mut self, index: TourIx) {
        let tour = &self.tours[index];
        if !tour.fields.is_empty() && !std::mem::replace(&mut self.marks[index].is_manned, true) {
            self.free_units[tour.slot] -= 1;
        }
    }

    /// What the move in hand adds to the cost and the penalties.
    #[inline]
    pub fn rise(&self) -> f64 {
        let change = |(&index, old): (&TourIx, &Tour)| {
            let new = &self.tours[index];
            new.cost - old.cost + (self.penalties.of(&new.excess) - self.penalties.of(&old.excess))
        };
        self.touched.iter().zip(&self.saved).map(change).sum()
    }

    /// Keeps the move in hand.
    pub fn commit(&mut self) {
        for (&index, old) in self.touched.iter().zip(&self.saved) {
            let (new, marks) = (&self.tours[index], &mut self.marks[index]);
            self.cost += new.cost - old.cost;
            marks.is_touched = false;
            if !std::mem::replace(&mut marks.is_changed, true) {
                self.changed.push(index);
            }
            match (old.is_broken(), new.is_broken()) {
                (false, true) => self.broken.push(index),
                (true, false) => self.broken.retain(|&other| other != index),
                _ => {}
            }
            if new.fields.is_empty() {
                self.empty.push(index);
            }
        }
        self.touched.clear();
    }

    /// Takes back the move in hand.
    pub fn undo(&mut self) {
        while let Some(index) = self.touched.pop() {
            if std::mem::take(&mut self.marks[index].is_manned) {
                self.free_units[self.tours[index].slot] += 1;
            }
            std::mem::swap(&mut self.tours[index], &mut self.saved[self.touched.len()]);
            self.marks[index].is_touched = false;
            self.man(index);
            self.claim(index);
            if self.tours[index].fields.is_empty() {
                self.empty.push(index);
            }
        }
    }

    /// The mean number of stops on a tour.
    pub fn mean_length(&self) -> f64 {
        (self.fields.len() - self.unserved.len()) as f64
            / (self.tours.len() - 2 - self.empty.len()).max(1) as f64
    }

    pub fn score(&self) -> Score {
        Score { unserved: self.unserved.len() as u32, cost: self.cost }
    }

    /// Remembers the plan if it is the best so far that breaks no limit.
    #[inline]
    pub fn note_best(&mut self) {
        if !self.broken.is_empty() {
            return;
        }
        self.sound_score = self.score();
        if !self.score().beats(self.best_score) {
            return;
        }
        self.best_score = self.score();
        for index in self.changed.drain(..) {
            self.marks[index].is_changed = false;
            self.best[index].slot = self.tours[index].slot;
            self.best[index].fields.clone_from(&self.tours[index].fields);
        }
    }

    /// Ends a burst of moves: sums the cost afresh, since a running sum drifts, and gives it this weight in `energy`.
    pub fn review(&mut self, unserved_price: f64, weight: f64) {
        self.cost = self.tours.iter().map(|tour| tour.cost).sum();
        let penalties: f64 =
            self.broken.iter().map(|&index| self.penalties.of(&self.tours[index].excess)).sum();
        let now = self.cost + penalties + unserved_price * self.unserved.len() as f64;
        self.energy = Some(self.energy.map_or(now, |mean| mean + (now - mean) * weight));
    }

    /// The best plan that broke no limit.
    pub fn best(&self) -> Draft {
        self.best.iter().filter(|trip| !trip.fields.is_empty()).cloned().collect()
    }

    /// The plan as it is now, which may break limits.
    pub fn current(&self) -> Draft {
        let used = self.tours.iter().filter(|tour| !tour.fields.is_empty());
        used.map(|tour| Trip { slot: tour.slot, fields: tour.fields.clone() }).collect()
    }
}
