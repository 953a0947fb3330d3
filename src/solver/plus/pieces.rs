//! Fields in pieces: which tours have them, what is missing, and which piece to place next.
//!
//! Nothing is cut beforehand. A piece is as large as the room that its tour has when it is put there.

use super::mover::Mover;
use super::offers::Offer;
use super::particle::{Particle, TourIx};
use super::tuning::{recreate::PIECE_BLINK, ruin::OTHER_PIECES};
use crate::plan::{FieldIx, Instance, Task, larger, smaller};

impl Particle {
    /// The tours that have a piece of a divisible field.
    #[inline]
    pub fn tours_with(&mut self, field: FieldIx) -> &[TourIx] {
        let tours = &self.tours;
        self.holders[field].retain(|&index| tours[index].tasks.iter().any(|task| task.field == field));
        &self.holders[field]
    }

    /// What no tour has of a field that is loose or unserved.
    #[inline]
    pub fn missing(&self, instance: &Instance, field: FieldIx) -> Task {
        let mut task = instance.whole(field);
        for &index in self.holders.get(field.at()).into_iter().flatten() {
            let piece = self.tours[index].tasks.iter().find(|piece| piece.field == field);
            task.area_ha -= piece.map_or(0.0, |piece| piece.area_ha);
        }
        task
    }

    /// Makes one stop of two pieces of a field that a trade has brought onto a tour.
    pub fn join_pieces(&mut self, instance: &Instance, index: TourIx) {
        let tasks = &mut self.tours[index].tasks;
        for at in (1..tasks.len()).rev() {
            let Task { field, area_ha } = tasks[at];
            if instance.jobs[field].is_divisible
                && let Some(first) = tasks[..at].iter_mut().find(|task| task.field == field)
            {
                *first = instance.grown(*first, area_ha);
                tasks.remove(at);
            }
        }
    }
}

/// The area to put where there is room for `room_ha` of `wanted_ha`, so that the rest can still be cut into pieces.
pub fn piece_size(room_ha: f64, wanted_ha: f64, least_ha: f64) -> f64 {
    // If the other places are as large as this one, the rest takes this many of them.
    let others = (wanted_ha / room_ha).ceil() - 1.0;
    let size_ha = smaller(room_ha, wanted_ha - others * least_ha);
    if size_ha >= least_ha {
        smaller(size_ha, wanted_ha - least_ha)
    } else {
        smaller(room_ha, wanted_ha - least_ha)
    }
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
            let count =
                if self.instance.jobs[field].is_divisible { particle.tours_with(field).len() } else { 0 };
            for at in 0..count {
                let index = particle.holders[field][at];
                if shared.random.chance(OTHER_PIECES / (count as f64 + 1.0)) {
                    particle.edit(index).tasks.retain(|task| task.field != field);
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
        while self.instance.jobs[field].is_divisible
            && let Some(&index) = self.particle.tours_with(field).first()
        {
            self.particle.edit(index).tasks.retain(|task| task.field != field);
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
