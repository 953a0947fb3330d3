//! Puts loose fields back, each where it is cheapest (Christiaens and Vanden Berghe 2020).

use super::chains::Leeway;
use super::insertion::Scan;
use super::mover::Mover;
use super::offers::Place;
use super::openings::{Opening, roomiest};
use super::particle::TourIx;
use super::tuning::chains::OWN_WORTH;
use super::tuning::recreate::{
    BLINK, FAR_TRIES, FIRST_OPENINGS, NEIGHBOURS, ORDER_WEIGHTS, REQUIRED_FIRST, SERVE_AT_A_LOSS,
    TOUCHED_TOURS,
};
use super::tuning::short_fleet::{LOOK_FAR, SMALL_FIRST};
use crate::plan::{FieldIx, SlotIx, Task, smaller};
use crate::solver::ranking::sort_fields;

/// Which fields go first, in the order of [`ORDER_WEIGHTS`].
#[derive(Clone, Copy)]
enum Order {
    Random,
    Large,
    Far,
    Near,
    Narrow,
    Early,
    Late,
    /// Roughly, and only where the fleet is short.
    Small,
}

const ORDERS: [Order; 7] =
    [Order::Random, Order::Large, Order::Far, Order::Near, Order::Narrow, Order::Early, Order::Late];
const ORDERS_WITHOUT_WINDOWS: usize = 4;

/// Lists tours, each once.
struct Listing<'a> {
    /// By tour: `mark` if it is listed.
    listed: &'a mut [u32],
    candidates: &'a mut [TourIx],
    mark: u32,
    count: usize,
}

impl Listing<'_> {
    /// Written without a branch: whether a tour is new cannot be predicted.
    #[inline(always)]
    fn add(&mut self, index: TourIx) {
        self.candidates[self.count] = index;
        self.count += usize::from(std::mem::replace(&mut self.listed[index.at()], self.mark) != self.mark);
    }

    #[inline(always)]
    fn add_all(&mut self, tours: &[TourIx]) {
        for &index in tours {
            self.add(index);
        }
    }
}

impl Mover<'_> {
    /// Places the loose fields, and gives up once the move is sure to exceed `allowance`. With `is_opening`, the
    /// first gets a new tour.
    pub fn recreate(&mut self, allowance: f64, mut is_opening: bool) {
        self.order_loose();
        let instance = self.instance;
        let mut is_bold = self.shared.facts.has_revenue && self.shared.random.chance(SERVE_AT_A_LOSS);
        // What the move may still spend, beyond the least that the loose fields will cost.
        let mut allowance = allowance + self.price_without(&self.shared.taken_in);
        if !instance.is_plain {
            allowance -= self.shared.loose.iter().map(|&field| self.least_cost(field)).sum::<f64>();
        }
        while let Some(field) = self.next_loose() {
            if !instance.is_plain {
                allowance += self.least_cost(field);
            }
            // An insertion may lower the cost of time, and nothing else.
            let may_fall: f64 =
                self.particle.touched.iter().map(|&index| self.particle.tours[index].time_cost).sum();
            let room = allowance + may_fall - self.particle.rise();
            let price_without = self.price_without(&[field]);
            let mut worth =
                if std::mem::take(&mut is_bold) { self.shared.facts.unserved_price } else { price_without };
            if let Some(chain) = self.shared.facts.chains.get(field.at()).filter(|chain| chain.worth > worth)
                && !self.shared.random.chance(OWN_WORTH)
            {
                worth = chain.worth;
            }
            let is_opened = std::mem::take(&mut is_opening) && self.open_any(field);
            if !is_opened && !self.insert(field, BLINK, smaller(room, worth)) {
                // Where other pieces are in place, leaving the field out also saves what they cost.
                let may_save = !self.is_required(field) && instance.jobs[field].is_divisible;
                if room < price_without && !may_save {
                    return;
                }
                self.remove_pieces(field);
                self.shared.dropped.push(field);
                allowance -= price_without;
                self.shared.loose.pop();
                // They are left out in their turn.
                if !instance.chains.followers(field).is_empty() {
                    self.shared.candidates.clear();
                    self.loosen_followers(field);
                }
            } else {
                self.shared.loose.pop();
            }
        }
        self.complete();
    }

    #[inline]
    fn next_loose(&mut self) -> Option<FieldIx> {
        if self.shared.facts.has_chains() {
            self.earlier_first();
        }
        self.shared.loose.last().copied()
    }

    /// The least that a loose field will cost, served or not.
    fn least_cost(&self, field: FieldIx) -> f64 {
        if !self.is_required(field) {
            return 0.0;
        }
        self.shared.facts.least_cost(self.particle.missing(self.instance, field))
    }

    /// The last is placed first.
    pub fn order_loose(&mut self) {
        let (instance, shared) = (self.instance, &mut *self.shared);
        let choices = if shared.facts.has_windows { ORDERS.len() } else { ORDERS_WITHOUT_WINDOWS };
        let order = if shared.short_fleet.is_on() && shared.random.chance(SMALL_FIRST) {
            Order::Small
        } else {
            ORDERS[shared.random.roulette(&ORDER_WEIGHTS[..choices])]
        };
        sort_fields(&mut shared.loose, &mut shared.keys, |field| {
            let job = &instance.jobs[field];
            let mut alone =
                || shared.openings.of(instance, field).first().map_or(0.0, |opening| f64::from(opening.cost));
            let due = || smaller(job.window.latest, instance.terms[field].finish_by);
            match order {
                Order::Random => shared.random.unit(),
                Order::Large => job.area_ha,
                Order::Far => alone(),
                Order::Near => -alone(),
                Order::Narrow => job.window.earliest - due(),
                Order::Early => -job.window.earliest,
                Order::Late => due(),
                Order::Small => -shared.short_fleet.share(field) * (2.0 + shared.random.unit()),
            }
        });
        if shared.facts.has_revenue && shared.random.chance(REQUIRED_FIRST) {
            required_last(instance, &mut shared.loose);
        }
    }

    /// Opens a tour for the field, each free slot being half as likely as the next cheaper one. Returns whether
    /// that serves all of it.
    fn open_any(&mut self, field: FieldIx) -> bool {
        let openings = self.shared.openings.of(self.instance, field);
        let mut free = openings.iter().filter(|opening| self.particle.free_units[opening.slot] > 0);
        let first = free.next();
        let skipped = std::iter::from_fn(|| self.shared.random.chance(0.5).then(|| free.next())?).last();
        let Some(slot) = skipped.or(first).map(|opening| opening.slot) else { return false };
        let mut wanted = self.particle.missing(self.instance, field);
        if self.instance.is_plain {
            return self.put(wanted, Place::gap(slot, None, 0));
        }
        self.shared.idle_days.clear();
        if self.instance.chains.holds(field) {
            let Some(task) = self.particle.wanted(self.instance, &self.shared.facts, field, Leeway::None)
            else {
                return false;
            };
            wanted = task;
            self.list_days_in_chain(wanted, false);
            let skipped = self.shared.random.below(self.shared.idle_days.len().max(1));
            self.shared.idle_days.drain(..skipped);
            self.shared.idle_days.truncate(1);
        } else {
            self.shared.idle_days.push(slot);
        }
        self.best_offer(wanted, 0, 0.0, self.shared.facts.unserved_price).is_some_and(|offer| {
            self.put(Task { area_ha: offer.area_ha, ..wanted }, offer.place)
                && offer.area_ha == wanted.area_ha
        })
    }

    /// Puts all that is missing of a field in its cheapest places, if that adds less than `room`. If not, some
    /// pieces may be in place.
    #[inline]
    pub fn insert(&mut self, field: FieldIx, blink: f64, room: f64) -> bool {
        if self.shared.facts.has_chains() && self.instance.chains.holds(field) {
            return self.insert_in_chain(field, blink, room);
        }
        self.insert_within(Task::of(field, 0.0), blink, room)
    }

    /// The same for the field of a task, within that task's starts.
    pub fn insert_within(&mut self, Task { field, starts, .. }: Task, blink: f64, mut room: f64) -> bool {
        // Only a field that must be served is worth a search of the whole plan, but the first plan takes the time.
        let looks_far = if self.shared.short_fleet.is_on() {
            self.shared.random.chance(LOOK_FAR)
        } else {
            room >= self.shared.facts.unserved_price || blink == 0.0
        };
        // A tour in which the task's place was a matter of rounding, and did not hold.
        let mut too_full = None;
        loop {
            let wanted = Task { starts, ..self.particle.missing(self.instance, field) };
            let count = self.list_near_tours(field);
            let mut offer = self.best_place(wanted, (count, too_full), false, blink, room);
            if offer.is_none() && looks_far {
                let count = self.list_far_tours(field);
                offer = self.best_place(wanted, (count, too_full), true, blink, room);
            }
            let Some((place, area_ha, cost)) = offer else { return false };
            if !self.put(Task { area_ha, ..wanted }, place) {
                if too_full.is_some() || place.tour.is_none() {
                    return false;
                }
                too_full = place.tour;
            } else if area_ha == wanted.area_ha {
                return true;
            } else {
                room -= cost;
            }
        }
    }

    /// Among the first `count` candidates but one, and near or far slots: a place, its area and what it adds.
    #[inline(always)]
    fn best_place(
        &mut self,
        task: Task,
        (count, skipped): (usize, Option<TourIx>),
        is_far: bool,
        blink: f64,
        room: f64,
    ) -> Option<(Place, f64, f64)> {
        if let Some(at) =
            skipped.and_then(|skipped| self.shared.candidates.iter().position(|&index| index == skipped))
        {
            self.shared.candidates[at] = TourIx::UNSERVED;
        }
        if self.instance.is_plain {
            let place = self.cheapest_place(task, count, blink, room);
            let place = place.or_else(|| is_far.then(|| self.far_opening(task.field, room))?)?;
            return Some((place, task.area_ha, 0.0));
        }
        if is_far {
            self.list_far_days(task)
        } else {
            self.list_idle_days(task, count, blink == 0.0)
        }
        self.best_offer(task, count, blink, room).map(|offer| (offer.place, offer.area_ha, offer.cost))
    }

    /// On a plain day: among the first `count` candidates, and the field's own openings.
    #[inline(never)]
    fn cheapest_place(&mut self, task: Task, count: usize, blink: f64, room: f64) -> Option<Place> {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let mut scan = Scan::new(instance, &shared.facts, &particle.penalties, task, blink, room as f32);
        let mut best = None;
        for &index in &shared.candidates[..count] {
            let tour = &particle.tours[index];
            if !tour.tasks.is_empty() {
                shared.work += tour.tasks.len() as u64 / 4 + 2;
                if let Some(gap) = scan.improve::<false>(tour, &mut shared.random) {
                    best = Some((index, gap));
                }
            }
        }
        let openings = shared.openings.of(instance, task.field);
        let is_free = |opening: &&Opening| particle.free_units[opening.slot] > 0;
        match openings.iter().take_while(|opening| opening.cost < scan.best).find(is_free) {
            Some(_) if blink == 0.0 && !instance.has_start => {
                let slot = roomiest(instance, openings.iter().filter(is_free).take(FIRST_OPENINGS))?;
                Some(Place::gap(slot, None, 0))
            }
            Some(opening) => Some(Place::gap(opening.slot, None, 0)),
            None => best.map(|(index, gap)| Place::gap(particle.tours[index].slot, Some(index), gap)),
        }
    }

    /// Lists tours that may serve the field, wherever they are. Returns how many.
    fn list_far_tours(&mut self, field: FieldIx) -> usize {
        let (instance, tours, shared) = (self.instance, &self.particle.tours, &mut *self.shared);
        let offset = shared.random.below(tours.len());
        let all = (offset..tours.len()).chain(0..offset).map(|index| TourIx(index as u32));
        let allowed =
            all.filter(|&index| instance.allows(&instance.slots[tours[index].slot], &instance.jobs[field]));
        shared.candidates.clear();
        shared.candidates.extend(allowed.take(FAR_TRIES));
        shared.candidates.len()
    }

    /// A free unit beyond the field's own openings.
    fn far_opening(&mut self, field: FieldIx, room: f64) -> Option<Place> {
        let instance = self.instance;
        self.shared.openings.of(instance, field).first().filter(|opening| f64::from(opening.cost) < room)?;
        self.shared.work += instance.slots.len() as u64 / 4;
        let free = SlotIx::all(instance.slots.len()).filter(|&slot| self.particle.free_units[slot] > 0);
        let priced = free.filter_map(|slot| {
            self.shared.work += 4;
            Some((slot, instance.price_alone(slot, field)?))
        });
        let (slot, cost) = priced.take(FAR_TRIES).min_by(|a, b| a.1.total_cmp(&b.1))?;
        (cost < room).then(|| Place::gap(slot, None, 0))
    }

    /// Lists the tours of the field's neighbours, of its chain and those that the move has touched. Returns how many.
    #[inline]
    fn list_near_tours(&mut self, field: FieldIx) -> usize {
        let (particle, shared) = (&*self.particle, &mut *self.shared);
        let near = shared.neighbours.of(self.instance, &shared.facts, field);
        let near = &near[..near.len().min(1 + NEIGHBOURS)];
        let touched = &particle.touched[particle.touched.len().saturating_sub(TOUCHED_TOURS)..];
        shared.insertions = shared.insertions.wrapping_add(1);
        if shared.listed.len() < particle.tours.len() {
            shared.listed.resize(particle.tours.len(), 0);
        }
        if shared.candidates.len() <= particle.tours.len() {
            shared.candidates.resize(particle.tours.len() + 1, TourIx::UNSERVED);
        }
        shared.listed[..2].fill(shared.insertions);
        let (listed, candidates) = (&mut shared.listed[..], &mut shared.candidates[..]);
        let mut list = Listing { listed, candidates, mark: shared.insertions, count: 0 };
        if shared.facts.has_pieces {
            for &other in near {
                match particle.holders.of(other) {
                    Some(tours) => list.add_all(tours),
                    None => list.add(particle.tour_of[other]),
                }
            }
        } else {
            for &other in &near[1..] {
                list.add(particle.tour_of[other]);
            }
        }
        list.add_all(touched);
        shared.in_order.iter().take(NEIGHBOURS).for_each(|&(index, _)| list.add(index));
        let count = list.count;
        shared.work += 12;
        count
    }

    fn put(&mut self, task: Task, place: Place) -> bool {
        let instance = self.instance;
        let index = place.tour.unwrap_or_else(|| self.particle.fresh_tour(instance, place.slot));
        let is_strict = self.particle.penalties.is_strict();
        let tour = self.particle.edit(index);
        let had = tour.tasks.get(place.at).copied().filter(|_| place.grows);
        place.add(instance, &mut tour.tasks, task);
        tour.ending = place.ending.unwrap_or(tour.ending);
        if let Some(ending) = place.ending_before
            && let Some(before) = self.particle.tour_before(instance, place.slot)
            && self.particle.tours[before].ending != ending
        {
            self.particle.edit(before).ending = ending;
            self.particle.refresh_alone(instance, &self.shared.facts, before);
        }
        if instance.chains.holds(task.field) {
            // Its followers on this tour have to see it.
            self.particle.claim_field(task.field, index);
        }
        self.refresh(index);
        if self.particle.tours[index].excess.load > 0.0 && (place.refills.is_none() || is_strict) {
            self.place_refills(index);
        }
        // The estimate forgave some rounding, which a strict particle does not. A chain is judged at the end.
        let tour = &self.particle.tours[index];
        if is_strict && tour.is_broken() && tour.timed.is_empty() {
            let tasks = &mut self.particle.edit(index).tasks;
            match had {
                Some(piece) => tasks[place.at] = piece,
                None => _ = tasks.remove(place.at),
            }
            self.refresh(index);
            self.place_refills(index);
            return false;
        }
        self.particle.claim_field(task.field, index);
        true
    }
}

/// Moves the fields that may not be declined to the end, where they are placed first, keeping both orders.
pub fn required_last(instance: &crate::plan::Instance, fields: &mut Vec<FieldIx>) {
    let is_required = |field: FieldIx| instance.terms[field].revenue.is_none();
    let count = fields.len();
    for at in 0..count {
        if is_required(fields[at]) {
            fields.push(fields[at]);
        }
    }
    let mut at = 0;
    fields.retain(|&field| {
        at += 1;
        at > count || !is_required(field)
    });
}
