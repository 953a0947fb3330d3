//! Puts loose fields back, each where it is cheapest (Christiaens and Vanden Berghe 2020).

use super::insertion::Scan;
use super::mover::Mover;
use super::particle::TourIx;
use super::ranking::sort_fields;
use crate::plan::{FieldIx, SlotIx};

/// The chance that an insertion overlooks a gap.
const BLINK: f64 = 0.01;
/// The tours of this many neighbours are tried for a field.
const NEAR: usize = 16;
/// The orders to place loose fields in, with their weights. The last three need windows.
const ORDERS: [Order; 7] =
    [Order::Random, Order::Large, Order::Far, Order::Near, Order::Narrow, Order::Early, Order::Late];
const ORDER_WEIGHTS: [f64; 7] = [2.0, 4.0, 4.0, 0.6, 0.4, 1.0, 1.0];

/// When nothing near a field can take it, at most this many further tours and slots are tried.
const FAR_TRIES: usize = 128;

/// Which fields go first.
#[derive(Clone, Copy)]
enum Order {
    Random,
    Large,
    Far,
    Near,
    Narrow,
    Early,
    Late,
}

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
            let room = allowance + may_fall - self.particle.rise() - lost;
            let is_opened = std::mem::take(&mut is_opening) && self.open_any(field);
            if !is_opened && !self.insert(field, BLINK, room) {
                if room < self.shop.terrain.unserved_price {
                    return;
                }
                self.shop.dropped.push(field);
            }
            self.shop.loose.pop();
        }
    }

    /// The last is placed first.
    fn order_loose(&mut self) {
        let (instance, shop) = (self.instance, &mut *self.shop);
        let order =
            ORDERS[shop.random.roulette(&ORDER_WEIGHTS[..if shop.terrain.has_windows { 7 } else { 4 }])];
        sort_fields(&mut shop.loose, &mut shop.keys, |field| {
            let job = &instance.jobs[field];
            let mut alone =
                || shop.openings.of(instance, field).first().map_or(0.0, |opening| f64::from(opening.cost));
            match order {
                Order::Random => shop.random.unit(),
                Order::Large => job.area_ha,
                Order::Far => alone(),
                Order::Near => -alone(),
                Order::Narrow => job.window.earliest - job.window.latest,
                Order::Early => -job.window.earliest,
                Order::Late => job.window.latest,
            }
        });
    }

    /// Opens a tour for the field, each free slot being half as likely as the next cheaper one.
    fn open_any(&mut self, field: FieldIx) -> bool {
        let openings = self.shop.openings.of(self.instance, field);
        let mut free = openings.iter().filter(|opening| self.particle.free_units[opening.slot] > 0);
        let first = free.next();
        let skipped = std::iter::from_fn(|| self.shop.random.chance(0.5).then(|| free.next())?).last();
        let Some(slot) = skipped.or(first).map(|opening| opening.slot) else { return false };
        self.put(field, Place::Alone(slot));
        true
    }

    /// Puts one field in its cheapest place, if that adds less than `room` and than leaving it unserved.
    pub fn insert(&mut self, field: FieldIx, blink: f64, room: f64) -> bool {
        let is_needed = room >= self.shop.terrain.unserved_price;
        let room = if is_needed { self.shop.terrain.unserved_price } else { room };
        let count = self.list_near_tours(field);
        let mut place = self.cheapest_place(field, count, blink, room);
        if place.is_none() && is_needed {
            let count = self.list_far_tours(field);
            place = self.cheapest_place(field, count, blink, room).or_else(|| self.far_opening(field));
        }
        place.is_some_and(|place| self.put(field, place))
    }

    /// Among the first `count` candidates, and the field's own openings.
    #[inline(never)]
    fn cheapest_place(&mut self, field: FieldIx, count: usize, blink: f64, room: f64) -> Option<Place> {
        let (instance, particle, shop) = (self.instance, &*self.particle, &mut *self.shop);
        let mut scan = Scan::new(
            instance,
            &shop.terrain,
            &particle.penalties,
            &instance.jobs[field],
            blink,
            room as f32,
        );
        let mut place = None;
        for &index in &shop.candidates[..count] {
            let tour = &particle.tours[index];
            if !tour.fields.is_empty() {
                shop.work += tour.fields.len() as u64 / 4 + 2;
                if let Some(gap) = scan.improve(tour, &mut shop.random) {
                    place = Some(Place::Gap(index, gap));
                }
            }
        }
        let mut cheaper =
            shop.openings.of(instance, field).iter().take_while(|opening| opening.cost < scan.best);
        cheaper
            .find(|opening| particle.free_units[opening.slot] > 0)
            .map(|opening| Place::Alone(opening.slot))
            .or(place)
    }

    /// Lists tours that may serve the field, wherever they are. Returns how many.
    fn list_far_tours(&mut self, field: FieldIx) -> usize {
        let (instance, tours, shop) = (self.instance, &self.particle.tours, &mut *self.shop);
        let offset = shop.random.below(tours.len());
        let all = (offset..tours.len()).chain(0..offset).map(|index| TourIx(index as u32));
        let allowed =
            all.filter(|&index| instance.allows(&instance.slots[tours[index].slot], &instance.jobs[field]));
        shop.candidates.clear();
        shop.candidates.extend(allowed.take(FAR_TRIES));
        shop.candidates.len()
    }

    /// A free unit beyond the field's own openings.
    fn far_opening(&mut self, field: FieldIx) -> Option<Place> {
        let instance = self.instance;
        self.shop.openings.of(instance, field).first()?;
        self.shop.work += instance.slots.len() as u64 / 4;
        let free = SlotIx::all(instance.slots.len()).filter(|&slot| self.particle.free_units[slot] > 0);
        let priced = free.filter_map(|slot| {
            self.shop.work += 4;
            Some((slot, instance.price(slot, &[field])?))
        });
        priced.take(FAR_TRIES).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(slot, _)| Place::Alone(slot))
    }

    /// Lists the tours of the field's neighbours and those that the move has touched. Returns how many.
    #[inline]
    fn list_near_tours(&mut self, field: FieldIx) -> usize {
        let (particle, shop) = (&*self.particle, &mut *self.shop);
        let near = shop.neighbours.of(self.instance, &shop.terrain, field);
        let near = &near[1..near.len().min(1 + NEAR)];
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
