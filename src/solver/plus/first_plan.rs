//! The first full plan: what still fits of the start plan, and the rest put in region by region.

use super::mover::Mover;
use super::particle::TourIx;
use super::ranking::{keep_least, rank_key, sort_fields};
use crate::geometry::distance::Surface;
use crate::plan::{Draft, FieldIx, Instance, Trip};

/// After an edit, this many of the longest detours are looked at before the first plan is shown.
const SUSPECTS: usize = 12;

/// The start plan's trips, less the stops that no longer fit.
pub fn repaired_start(instance: &Instance) -> Draft {
    let repair = |trip: &Trip| {
        let fits = |fields: &[FieldIx]| instance.price(trip.slot, fields);
        let mut fields = trip.fields.clone();
        if fits(&fields).is_none() {
            // Mostly one edited field is to blame. If not, stops are kept from the first on as they fit.
            let without = |at: usize| [&trip.fields[..at], &trip.fields[at + 1..]].concat();
            let priced = (0..fields.len()).filter_map(|at| Some((at, fits(&without(at))?)));
            fields =
                priced.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(at, _)| without(at)).unwrap_or_else(|| {
                    trip.fields.iter().fold(Vec::new(), |mut kept, &field| {
                        kept.push(field);
                        kept.truncate(kept.len() - usize::from(fits(&kept).is_none()));
                        kept
                    })
                });
        }
        (!fields.is_empty()).then_some(Trip { slot: trip.slot, fields })
    };
    instance.start.iter().filter_map(repair).collect()
}

impl Mover<'_> {
    /// The unserved fields in the order to place them, from the last: one Voronoi region after another, and in
    /// each from the far fields inward, since a route that goes far passes the near ones anyway.
    pub fn queue(&mut self, regions: &[usize]) -> Vec<FieldIx> {
        let instance = self.instance;
        let mut queue = std::mem::take(&mut self.particle.unserved);
        let km = |field: FieldIx| {
            let center = crate::geometry::distance::PlaceIx(regions[field.at()] as u32);
            instance.distances.km(center, instance.jobs[field].place)
        };
        let farthest = queue.iter().map(|&field| km(field)).fold(1e-9, f64::max);
        sort_fields(&mut queue, &mut self.shop.keys, |field| {
            regions[field.at()] as f64 + km(field) / farthest
        });
        queue
    }

    /// Places one field of the first plan. One that no machine can serve is set aside for good.
    pub fn place_first(&mut self, field: FieldIx) {
        // By road, a field out of reach on its own may be in reach by way of another.
        let is_by_road = matches!(self.instance.distances.surface(), Surface::Roads(_));
        self.shop.work += 400;
        if self.shop.openings.of(self.instance, field).is_empty() && !is_by_road {
            self.particle.tour_of[field] = TourIx::ELSEWHERE;
        } else if !self.insert(field, 0.0, f64::INFINITY) {
            self.particle.unserved.push(field);
        }
        self.particle.commit();
    }

    /// Gives the fields that are furthest out of their way a better place: one of them has just been dragged.
    pub fn mend_detours(&mut self) {
        let mut detours = Vec::new();
        for tour in &self.particle.tours {
            for (at, field) in tour.fields.iter().enumerate() {
                let shortcut = self
                    .instance
                    .distances
                    .km(tour.around(self.instance, at).0, tour.around(self.instance, at + 1).1);
                detours.push(rank_key(shortcut - tour.legs[at].km - tour.legs[at + 1].km, field.0));
            }
        }
        keep_least(&mut detours, SUSPECTS);
        for key in detours.repeat(4) {
            self.rebuild_around(FieldIx(key as u32), 0.0, false);
            self.settle(0.0);
        }
    }
}
