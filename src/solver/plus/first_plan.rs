//! The first full plan: what still fits of the start plan, and the rest put in region by region.

use super::mover::Mover;
use super::neighbours::sort_fields;
use super::particle::TourIx;
use crate::geometry::distance::Surface;
use crate::plan::{Draft, FieldIx, Instance, Trip};

/// The start plan's trips, less the stops that no longer fit.
pub fn repaired_start(instance: &Instance) -> Draft {
    let repair = |trip: &Trip| {
        let mut fields = trip.fields.clone();
        if instance.price(trip.slot, &fields).is_none() {
            fields.clear();
            for &field in &trip.fields {
                fields.push(field);
                if instance.price(trip.slot, &fields).is_none() {
                    fields.pop();
                }
            }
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
            regions[field.at()] as f64 * knob!(REG, 1.0) + km(field) / farthest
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
        } else if !self.insert(field, 0.0) {
            self.particle.unserved.push(field);
        }
        self.particle.commit();
    }
}
