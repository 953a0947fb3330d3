//! Puts loose fields back, each where it is cheapest (Christiaens and Vanden Berghe 2020, section 5.2).

use super::insertion::Scan;
use super::mover::Mover;
use super::neighbours::sort_fields;
use super::particle::TourIx;
use crate::plan::{FieldIx, SlotIx};

/// When nothing near a field can take it, at most this many further tours and slots are tried.
const FAR_TRIES: usize = 256;

#[derive(Clone, Copy)]
enum Place {
    Gap(TourIx, usize),
    Alone(SlotIx),
}

impl Mover<'_> {
    /// Places the loose fields, and gives up once the move is sure to exceed `allowance`. With `is_opening`, the
    /// first gets a new tour, which greed alone would seldom pay the start and the drive for.
    pub fn recreate(&mut self, allowance: f64, mut is_opening: bool) {
        self.order_loose();
        let allowance = allowance + self.shop.terrain.unserved_price * self.shop.adopted.len() as f64;
        while let Some(&field) = self.shop.loose.last() {
            // An insertion may lower the cost of time, and nothing else.
            let tours = self.particle.touched.iter().map(|&index| &self.particle.tours[index]);
            let may_fall: f64 = tours.filter(|tour| !tour.fields.is_empty()).map(|tour| tour.time_cost).sum();
            let lost = self.shop.terrain.unserved_price * self.shop.dropped.len() as f64;
            if self.particle.rise() + lost - may_fall > allowance {
                return;
            }
            self.shop.loose.pop();
            let is_placed = (std::mem::take(&mut is_opening) && self.open_any(field))
                || self.insert(field, knob!(BLINK, 0.01));
            if !is_placed {
                self.shop.dropped.push(field);
            }
        }
    }

    /// The last is placed first.
    fn order_loose(&mut self) {
        let (instance, shop) = (self.instance, &mut *self.shop);
        let order = shop.random.roulette(
            &[
                knob!(O0, 4.0),
                knob!(O1, 4.0),
                knob!(O2, 2.0),
                knob!(O3, 1.0),
                knob!(O4, 1.0),
                knob!(O5, 1.0),
                knob!(O6, 1.0),
            ][..if shop.terrain.has_windows { 7 } else { 4 }],
        );
        if order == 0 {
            return shop.random.shuffle(&mut shop.loose);
        }
        sort_fields(&mut shop.loose, &mut shop.keys, |field| {
            let job = &instance.jobs[field];
            let mut alone =
                || shop.openings.of(instance, field).first().map_or(0.0, |opening| f64::from(opening.cost));
            match order {
                1 => job.area_ha,
                2 => alone(),
                3 => -alone(),
                4 => job.window.earliest - job.window.latest,
                5 => -job.window.earliest,
                _ => job.window.latest,
            }
        });
    }

    fn open_any(&mut self, field: FieldIx) -> bool {
        let openings = self.shop.openings.of(self.instance, field);
        let mut free = openings.iter().filter(|opening| self.particle.free_units[opening.slot] > 0);
        let first = free.next();
        let skipped =
            std::iter::from_fn(|| self.shop.random.chance(knob!(OSKIP, 0.5)).then(|| free.next())?).last();
        let Some(slot) = skipped.or(first).map(|opening| opening.slot) else { return false };
        self.put(field, Place::Alone(slot));
        true
    }

    /// Puts one field in its cheapest place, if that is cheaper than leaving it unserved.
    pub fn insert(&mut self, field: FieldIx, blink: f64) -> bool {
        let count = self.list_candidates(field);
        let (instance, particle, shop) = (self.instance, &*self.particle, &mut *self.shop);
        let best = shop.terrain.unserved_price as f32;
        let mut scan = Scan {
            instance,
            terrain: &shop.terrain,
            penalties: &particle.penalties,
            job: &instance.jobs[field],
            blink,
            best,
        };
        let mut place = None;
        let mut try_tour = |scan: &mut Scan, place: &mut Option<Place>, index: TourIx| {
            let tour = &particle.tours[index];
            if !tour.fields.is_empty() {
                shop.work += tour.fields.len() as u64 / 2 + 2;
                if let Some(gap) = scan.improve(tour, &mut shop.random) {
                    *place = Some(Place::Gap(index, gap));
                }
            }
        };
        for &index in &shop.candidates[..count] {
            try_tour(&mut scan, &mut place, index);
        }
        let openings = shop.openings.of(instance, field);
        let cheaper = openings.iter().take_while(|opening| opening.cost < scan.best);
        if let Some(opening) = cheaper.into_iter().find(|opening| particle.free_units[opening.slot] > 0) {
            place = Some(Place::Alone(opening.slot));
        }
        if place.is_none() {
            let offset = shop.insertions as usize % particle.tours.len();
            let tours = (offset..particle.tours.len()).chain(0..offset).map(|index| TourIx(index as u32));
            let is_allowed = |slot: SlotIx| instance.allows(&instance.slots[slot], &instance.jobs[field]);
            for index in tours.filter(|&index| is_allowed(particle.tours[index].slot)).take(FAR_TRIES) {
                try_tour(&mut scan, &mut place, index);
            }
            if !openings.is_empty() {
                let free = SlotIx::all(instance.slots.len()).filter(|&slot| particle.free_units[slot] > 0);
                for (slot, cost) in free
                    .filter_map(|slot| Some((slot, instance.price(slot, &[field])? as f32)))
                    .take(FAR_TRIES)
                {
                    if cost < scan.best {
                        (scan.best, place) = (cost, Some(Place::Alone(slot)));
                    }
                }
                shop.work += instance.slots.len() as u64;
            }
        }
        place.is_some_and(|place| self.put(field, place))
    }

    /// Lists the tours of the field's neighbours and those that the move has touched. Returns how many.
    #[inline]
    fn list_candidates(&mut self, field: FieldIx) -> usize {
        let (particle, shop) = (&*self.particle, &mut *self.shop);
        let near = shop.neighbours.of(self.instance, &shop.terrain, field);
        let near = &near[1..near.len().min(knob!(NEAR, 24) as usize)];
        let touched = &particle.touched[particle.touched.len().saturating_sub(8)..];
        shop.insertions = shop.insertions.wrapping_add(1);
        if shop.listed.len() < particle.tours.len() {
            shop.listed.resize(particle.tours.len(), 0);
        }
        if shop.candidates.len() <= near.len() + touched.len() {
            shop.candidates.resize(near.len() + touched.len() + 1, TourIx::UNSERVED);
        }
        shop.listed[..2].fill(shop.insertions);
        let mut count = 0;
        // Written without a branch: whether a tour is new cannot be predicted.
        for index in near.iter().map(|&other| particle.tour_of[other]).chain(touched.iter().copied()) {
            shop.candidates[count] = index;
            count +=
                usize::from(std::mem::replace(&mut shop.listed[index], shop.insertions) != shop.insertions);
        }
        shop.work += 12;
        count
    }

    fn put(&mut self, field: FieldIx, place: Place) -> bool {
        let (index, gap) = match place {
            Place::Gap(index, gap) => (index, gap),
            Place::Alone(slot) => (self.particle.fresh_tour(slot), 0),
        };
        let fields = &mut self.particle.edit(index).fields;
        fields.push(field);
        for at in (gap..fields.len() - 1).rev() {
            fields.swap(at, at + 1);
        }
        self.refresh(index);
        // The estimate forgave some rounding, which a strict particle does not.
        if self.particle.penalties.is_strict() && self.particle.tours[index].is_broken() {
            self.particle.edit(index).fields.remove(gap);
            self.refresh(index);
            return false;
        }
        self.particle.tour_of[field] = index;
        true
    }
}
