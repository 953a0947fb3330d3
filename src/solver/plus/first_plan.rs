//! The first full plan: what still fits of the start plan, and the rest put in region by region.

use super::chains::in_order_of_chains;
use super::mover::Mover;
use super::particle::TourIx;
use super::recreate::required_last;
use super::tuning::chains::FIRST_BLINKS;
use super::tuning::recreate::{DETOUR_ROUNDS, LONG_DETOURS};
use crate::geometry::distance::PlaceIx;
use crate::plan::FieldIx;
use crate::solver::ranking::{keep_least, rank_key, sort_fields};

impl Mover<'_> {
    /// The unserved fields in the order to place them, from the last: one Voronoi region after another, and in
    /// each from the far fields inward, since a route that goes far passes the near ones anyway.
    ///
    /// Where units may stay out or orders follow others, a plan grows day by day instead, so that each can go on
    /// from where it is.
    pub fn queue(&mut self, regions: &[usize]) -> Vec<FieldIx> {
        let instance = self.instance;
        let mut queue = self.particle.unserved.clone();
        let km = |field: FieldIx| {
            instance.distances.km(PlaceIx(regions[field.at()] as u32), instance.jobs[field].place)
        };
        let farthest = queue.iter().map(|&field| km(field)).fold(1e-9, f64::max);
        let by_day = !self.shared.facts.rows.is_empty() || self.shared.facts.has_chains();
        sort_fields(&mut queue, &mut self.shared.keys, |field| {
            let group =
                if by_day { -2.0 * instance.terms[field].first_day } else { regions[field.at()] as f64 };
            group + km(field) / farthest
        });
        required_last(instance, &mut queue);
        if self.shared.facts.has_chains() { in_order_of_chains(instance, queue) } else { queue }
    }

    /// Places one field of the first plan. One that no machine can serve is set aside for good.
    pub fn place_first(&mut self, field: FieldIx) {
        let (instance, facts) = (self.instance, &self.shared.facts);
        // By road or after a night out, a field out of reach on its own may be in reach by way of another.
        let has_other_ways = facts.is_by_road || !facts.rows.is_empty();
        // No single order may pay for a route, so a plan from nothing serves all, and the search declines them.
        let own =
            facts.chains.get(field.at()).map_or(facts.price_without(instance, field), |chain| chain.worth);
        let worth = if instance.has_start { own } else { facts.unserved_price };
        self.shared.work += 400;
        let is_ruled_out = |field: FieldIx| {
            self.particle.tour_of[field] == TourIx::ELSEWHERE && !instance.is_finished(field)
        };
        if instance.chains.link(field).is_some_and(|link| is_ruled_out(link.earlier))
            || (self.shared.openings.of(instance, field).is_empty() && !has_other_ways)
        {
            self.particle.tour_of[field] = TourIx::ELSEWHERE;
            return;
        }
        let has_chains = self.shared.facts.has_chains();
        for &blink in if has_chains { &FIRST_BLINKS[..] } else { &[0.0] } {
            let is_placed = self.insert(field, blink, worth);
            self.complete();
            if is_placed && (!has_chains || self.follow_chains()) && self.particle.are_touched_sound() {
                return self.commit();
            }
            self.particle.undo();
            self.particle.tour_of[field] = TourIx::UNSERVED;
            if !is_placed && blink == 0.0 {
                break;
            }
        }
        if has_chains && worth >= self.shared.facts.unserved_price {
            self.put_off_earlier(field);
        }
    }

    /// Gives the fields that are furthest out of their way a better place: one of them has just been dragged.
    pub fn mend_detours(&mut self) {
        let mut detours = Vec::new();
        for tour in &self.particle.tours {
            for (at, task) in tour.tasks.iter().enumerate() {
                let shortcut = self
                    .instance
                    .distances
                    .km(tour.around(self.instance, at).0, tour.around(self.instance, at + 1).1);
                detours.push(rank_key(shortcut - tour.legs[at].km - tour.legs[at + 1].km, task.field.0));
            }
        }
        keep_least(&mut detours, LONG_DETOURS);
        for key in detours.repeat(DETOUR_ROUNDS) {
            self.rebuild_around(FieldIx(key as u32), 0.0, false);
            self.settle(0.0);
        }
    }
}
