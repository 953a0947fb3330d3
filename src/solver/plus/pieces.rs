//! Fields in pieces: which tours have them, what is missing, and which piece to place next.
//!
//! Nothing is cut beforehand. A piece is as large as the room that its tour has when it is put there.

use super::facts::Facts;
use super::mover::Mover;
use super::offers::Offer;
use super::particle::{Particle, TourIx};
use super::tuning::{
    recreate::{ANY_PIECE, PIECE_BLINK},
    ruin::OTHER_PIECES,
};
use crate::plan::{FieldIx, Instance, Task, larger, smaller};

/// For each divisible field, the tours that have a piece of it. During a move, also those that have lost theirs.
#[derive(Clone)]
pub struct Holders(Vec<Option<Vec<TourIx>>>);

impl Holders {
    pub fn new(instance: &Instance, facts: &Facts) -> Self {
        let jobs = instance.jobs.iter().filter(|_| facts.has_pieces);
        Self(jobs.map(|job| job.is_divisible.then(Vec::new)).collect())
    }

    /// `None` if the field is not divisible.
    #[inline(always)]
    pub fn of(&self, field: FieldIx) -> Option<&[TourIx]> {
        self.0.get(field.at())?.as_deref()
    }

    #[inline(always)]
    pub fn add(&mut self, field: FieldIx, index: TourIx) {
        if let Some(Some(tours)) = self.0.get_mut(field.at())
            && !tours.contains(&index)
        {
            tours.push(index);
        }
    }

    /// Records that a tour has the `new` tasks in place of the `old`.
    #[inline(always)]
    pub fn replace(&mut self, index: TourIx, old: &[Task], new: &[Task]) {
        if !self.0.is_empty() {
            for task in old {
                self.0[task.field].iter_mut().for_each(|tours| tours.retain(|&other| other != index));
            }
            new.iter().for_each(|task| self.add(task.field, index));
        }
    }
}

impl Particle {
    /// The tours that have a piece of a field now; none if it is not divisible.
    #[inline]
    pub fn tours_with(&mut self, field: FieldIx) -> &[TourIx] {
        let Some(Some(holders)) = self.holders.0.get_mut(field.at()) else { return &[] };
        holders.retain(|&index| self.tours[index].tasks.iter().any(|task| task.field == field));
        holders
    }

    /// What no tour has of a field that is loose or unserved.
    #[inline(always)]
    pub fn missing(&self, instance: &Instance, field: FieldIx) -> Task {
        let mut task = instance.whole(field);
        for &index in self.holders.of(field).unwrap_or_default() {
            let piece = self.tours[index].tasks.iter().find(|piece| piece.field == field);
            task.area_ha -= piece.map_or(0.0, |piece| piece.area_ha);
        }
        task
    }

    /// Makes one stop of two pieces of a field that a trade has brought onto a tour.
    pub fn join_pieces(&mut self, instance: &Instance, index: TourIx) {
        let tasks = &mut self.tours[index].tasks;
        for at in (1..tasks.len()).rev() {
            let Task { field, area_ha, .. } = tasks[at];
            if instance.jobs[field].is_divisible
                && let Some(first) = tasks[..at].iter_mut().find(|task| task.field == field)
            {
                *first = instance.grown(*first, area_ha);
                tasks.remove(at);
            }
        }
    }
}

/// The area to add to a piece of `had_ha` that has room for `room_ha` of `wanted_ha`, so that the rest can still be
/// cut into pieces. It may be too little to be of use.
pub fn piece_size(had_ha: f64, room_ha: f64, wanted_ha: f64, least_ha: f64) -> f64 {
    // If the other places are as large as this one, the rest takes this many of them.
    let others = larger(1.0, ((wanted_ha - room_ha) / (had_ha + room_ha)).ceil());
    let size_ha = smaller(room_ha, wanted_ha - others * least_ha);
    if had_ha > 0.0 || size_ha >= least_ha - 1e-9 { size_ha } else { smaller(room_ha, wanted_ha - least_ha) }
}

impl Mover<'_> {
    /// The tour of a field, or that of a random one of its pieces.
    #[inline]
    pub fn any_tour_of(&mut self, field: FieldIx) -> TourIx {
        let index = self.particle.tour_of[field];
        if self.shared.facts.has_pieces && index.is_real() && self.instance.jobs[field].is_divisible {
            return self.shared.random.pick(self.particle.tours_with(field));
        }
        index
    }

    /// Takes further pieces of the fields that a ruin has loosened, and lists their tours among its candidates.
    pub fn loosen_other_pieces(&mut self, first_loose: usize) {
        let (particle, shared) = (&mut *self.particle, &mut *self.shared);
        for &field in &shared.loose[first_loose..] {
            let count = particle.tours_with(field).len();
            for at in 0..count {
                if shared.random.chance(OTHER_PIECES / (count as f64 + 1.0))
                    && let Some(&index) = particle.holders.of(field).and_then(|tours| tours.get(at))
                {
                    particle.edit(index).cut(|task| task.field == field);
                    if !shared.candidates.contains(&index) {
                        shared.candidates.push(index);
                    }
                }
            }
        }
    }

    /// A field is served wholly or not at all.
    pub fn remove_pieces(&mut self, field: FieldIx) {
        self.particle.tour_of[field] = TourIx::UNSERVED;
        while let Some(&index) = self.particle.tours_with(field).first() {
            self.particle.edit(index).cut(|task| task.field == field);
            self.refresh(index);
        }
    }

    /// Of the place for all of a task and the places for a piece of it, the one that promises the cheapest whole,
    /// if that is less than `room`.
    pub fn choose_offer(
        &mut self,
        wanted: Task,
        whole: Option<Offer>,
        room: f64,
        blink: f64,
    ) -> Option<Offer> {
        let shared = &mut *self.shared;
        let pieces = &shared.piece_offers;
        if blink > 0.0 && !pieces.is_empty() && shared.random.chance(ANY_PIECE) {
            return Some(shared.random.pick(pieces));
        }
        let mut best = (whole.map_or(f64::INFINITY, |offer| offer.cost), whole);
        for (at, piece) in pieces.iter().enumerate() {
            let rest = Task { area_ha: wanted.area_ha - piece.area_ha, ..wanted };
            if piece.cost + shared.facts.least_cost(rest) >= smaller(best.0, room)
                || (blink > 0.0 && best.1.is_some() && shared.random.chance(PIECE_BLINK))
            {
                continue;
            }
            // The rest goes to one other place, or else to as many as it takes that are as good as the best.
            let cost_at = |other: &Offer| {
                let fixed = larger(0.0, other.cost - other.per_ha * other.area_ha);
                fixed * larger(1.0, rest.area_ha / other.room_ha) + other.per_ha * rest.area_ha
            };
            let others = pieces.iter().enumerate().filter(|&(other, _)| other != at).map(|(_, other)| other);
            let others = others.chain(&whole).filter(|other| !other.place.is_on_same_route(&piece.place));
            let mut rest_cost = others.map(cost_at).fold(f64::INFINITY, smaller);
            if rest_cost.is_infinite() || rest.area_ha > piece.room_ha {
                rest_cost = smaller(rest_cost, cost_at(piece));
            }
            if piece.cost + rest_cost < best.0 {
                best = (piece.cost + rest_cost, Some(*piece));
            }
        }
        shared.work += (pieces.len() * pieces.len()) as u64 / 2;
        best.1
    }
}
