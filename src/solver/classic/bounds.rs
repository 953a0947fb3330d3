//! Lower bounds on the ways to cut an order into routes, which spare the decoder from pricing most of them.

use super::Gene;
use crate::geometry::distance::{PlaceIx, Surface};
use crate::plan::{FieldIx, Instance, Job, SLACK, Slot, SlotIx, larger, smaller};

/// Twice the price's own slack, so that rounding never rules out what the price allows.
const MARGIN: f64 = 2.0 * SLACK;

/// When all windows and shifts share this many minutes, time seldom decides a cut.
const AMPLE_MIN: f64 = 360.0;

/// A field, with what is asked about it most often.
struct Site {
    field: FieldIx,
    job: Job,
    center: PlaceIx,
    out_km: f64,
    back_km: f64,
    /// A bit for each of the first slots that may serve it.
    allowed: u64,
}

/// A position in the order.
#[derive(Clone, Copy, Default)]
pub struct Position {
    gene: Gene,
    /// The drive to the next field.
    onward_km: f64,
    back_km: f64,
    area_ha: f64,
    /// Serving every field from here on costs at least this, even with any number of units.
    pub least_cost: f64,
    /// The fields from here on take at least this many routes, counting each one left out as a route.
    pub least_routes: u32,
}

pub struct Bounds {
    sites: Vec<Site>,
    pub fleet: Vec<(SlotIx, Slot)>,
    /// One for each field, and one for the end.
    pub positions: Vec<Position>,
    /// The order's fields.
    pub fields: Vec<FieldIx>,
    /// The positions before this one have no bounds yet.
    known_from: usize,
    plain: Option<Plain>,
}

impl Bounds {
    /// For fields, each with its nearest center, that the fleet can serve alone.
    pub fn new(instance: &Instance, fields: &[(FieldIx, PlaceIx)], fleet: &[SlotIx]) -> Self {
        let site = |&(field, center): &(FieldIx, PlaceIx)| {
            let job = instance.open_job(field);
            let bits = fleet.iter().zip(0..u64::BITS);
            let allowed =
                bits.map(|(&slot, bit)| u64::from(instance.allows(&instance.slots[slot], &job)) << bit).sum();
            let (out_km, back_km) =
                (instance.distances.km(center, job.place), instance.distances.km(job.place, center));
            Site { field, job, center, out_km, back_km, allowed }
        };
        let sites: Vec<Site> = fields.iter().map(site).collect();
        Self {
            plain: Plain::of(instance, &sites, fleet),
            sites,
            fleet: fleet.iter().map(|&slot| (slot, instance.slots[slot].clone())).collect(),
            positions: vec![Position { gene: Gene::MAX, ..Position::default() }; fields.len() + 1],
            fields: vec![FieldIx::default(); fields.len()],
            known_from: fields.len(),
        }
    }

    pub fn begin(&mut self, instance: &Instance, order: &[Gene]) {
        // Bounds depend only on what follows, so those of an ending shared with the last order still hold.
        let last_change =
            order.iter().zip(&self.positions).rposition(|(&gene, position)| gene != position.gene);
        let changed = last_change.map_or(0, |index| index + 1);
        self.known_from = self.known_from.max(changed);
        for ((position, field), &gene) in
            self.positions.iter_mut().zip(&mut self.fields).zip(&order[..changed])
        {
            let site = &self.sites[usize::from(gene)];
            (position.gene, position.back_km, position.area_ha) = (gene, site.back_km, site.job.area_ha);
            *field = site.field;
        }
        let place = |gene: Gene| self.sites[usize::from(gene)].job.place;
        for (position, pair) in self.positions[..changed].iter_mut().zip(order.windows(2)) {
            position.onward_km = instance.distances.km(place(pair[0]), place(pair[1]));
        }
    }

    /// Finds each position's bounds, from the end backwards. `None` if the effort runs out first.
    pub fn work(&mut self, instance: &Instance, effort: &mut usize) -> Option<()> {
        while let Some(first) = self.known_from.checked_sub(1) {
            if *effort == 0 {
                return None;
            }
            let (least_cost, least_routes) = if self.plain.is_some() {
                self.least_untimed(first, effort)
            } else {
                self.least(instance, first, effort)
            };
            let position = &mut self.positions[first];
            (position.least_cost, position.least_routes) = (least_cost, least_routes + 1);
            self.known_from = first;
        }
        Some(())
    }

    /// The least cost from `first` on, and the fewest routes after the first one.
    fn least(&self, instance: &Instance, first: usize, effort: &mut usize) -> (f64, u32) {
        let (mut least_cost, mut least_routes) = (f64::INFINITY, self.positions[first + 1].least_routes);
        for kind in 0..self.fleet.len() {
            self.routes(instance, first, kind, effort, |_, cost, rest| {
                least_cost = smaller(least_cost, cost + rest.least_cost);
                least_routes = least_routes.min(rest.least_routes);
            });
        }
        (least_cost, least_routes)
    }

    /// As [`Self::least`], by area and distance alone.
    fn least_untimed(&self, first: usize, effort: &mut usize) -> (f64, u32) {
        let positions = &self.positions[first..];
        let out_km = positions[0].back_km;
        // Costs of 0 or more compare as their bits do, and WebAssembly takes the least integer without a branch.
        let (mut least_bits, mut least_routes) = (f64::INFINITY.to_bits(), positions[1].least_routes);
        let mut stops = 0;
        for (_, slot) in &self.fleet {
            let (mut km, mut room_ha, most_km) = (out_km, slot.capacity_ha + MARGIN, slot.max_km + MARGIN);
            for (here, rest) in positions.iter().zip(&positions[1..]) {
                room_ha -= here.area_ha;
                let route_km = km + here.back_km;
                if room_ha < 0.0 || route_km > most_km {
                    break;
                }
                least_bits =
                    least_bits.min((slot.start_cost + slot.per_km * route_km + rest.least_cost).to_bits());
                least_routes = least_routes.min(rest.least_routes);
                km += here.onward_km;
                stops += 1;
            }
        }
        *effort = effort.saturating_sub(stops / 2 + self.fleet.len());
        (f64::from_bits(least_bits), least_routes)
    }

    /// Whether serving every field in this order surely costs `cost` or more: that takes the whole tour, and a
    /// start and a detour home for each further route that the area needs. Most mutants fail this quick test.
    pub fn costs_at_least(&self, cost: f64) -> bool {
        let (Some(least), [stops @ .., last, _]) = (&self.plain, &self.positions[..]) else { return false };
        let (mut km, mut detour_km) = (self.positions[0].back_km + last.back_km, 2.0 * last.back_km);
        for (here, next) in stops.iter().zip(&self.positions[1..]) {
            km += here.onward_km;
            detour_km = smaller(detour_km, here.back_km + next.back_km - here.onward_km);
        }
        least.routes * least.start_cost + least.per_km * (km + (least.routes - 1.0) * detour_km) >= cost
    }

    /// Tells the end, the least cost and the following position of each route from `first` that may keep the
    /// limits of a slot of the fleet. It drives from the shift's start, which is never later than need be.
    #[inline(always)]
    pub fn routes(
        &self,
        instance: &Instance,
        first: usize,
        kind: usize,
        effort: &mut usize,
        mut tell: impl FnMut(usize, f64, &Position),
    ) {
        let slot = &self.fleet[kind].1;
        let site = &self.sites[usize::from(self.positions[first].gene)];
        let mut leg_km = if slot.from == site.center {
            site.out_km
        } else {
            instance.distances.km(slot.from, site.job.place)
        };
        let [most_ha, most_km, closes] =
            [slot.capacity_ha, slot.max_km, slot.hours.closes].map(|limit| limit + MARGIN);
        let (mut km, mut area_ha, mut time, mut cost) = (0.0, 0.0, slot.hours.opens, slot.start_cost);
        // A later departure saves waiting, but past the `leeway` each minute of it is a minute late.
        let (mut waiting_min, mut leeway_min) = (0.0, f64::INFINITY);
        // A pause, a stay at the center or a slow road may fill the time that this takes for waiting.
        let prices = instance.prices;
        let per_idle_min =
            if slot.pauses.is_empty() && slot.parts.is_empty() && !instance.distances.has_minutes() {
                smaller(prices.waiting_per_min, prices.late_per_min)
            } else {
                0.0
            };
        let mut end = first;
        for pair in self.positions[first..].windows(2) {
            let site = &self.sites[usize::from(pair[0].gene)];
            let job = &site.job;
            km += leg_km;
            area_ha += job.area_ha;
            time += leg_km * slot.min_per_km;
            let is_allowed =
                if kind < 64 { site.allowed >> kind & 1 == 1 } else { instance.allows(slot, job) };
            if area_ha > most_ha || km > most_km || !is_allowed {
                break;
            }
            if time > job.window.latest {
                if time > job.window.deadline + MARGIN {
                    break;
                }
                cost += instance.prices.late_per_min * (time - job.window.latest);
            }
            leeway_min = smaller(leeway_min, waiting_min + larger(0.0, job.window.latest - time));
            waiting_min += larger(0.0, job.window.earliest - time);
            time = larger(time, job.window.earliest) + job.work_min(slot);
            if time > closes {
                break;
            }
            end += 1;
            let back_km = if slot.home == site.center {
                site.back_km
            } else {
                instance.distances.km(job.place, slot.home)
            };
            if km + back_km <= most_km && time + back_km * slot.min_per_km <= closes {
                let idling = per_idle_min * larger(0.0, waiting_min - leeway_min);
                tell(end, cost + idling + slot.per_km * (km + back_km), &pair[1]);
            }
            leg_km = pair[0].onward_km;
        }
        *effort = effort.saturating_sub(end - first + 2);
    }
}

/// A region like the paper's, where area and distance alone give close bounds, several times faster: it has one
/// center and straight roads, and its machines can serve any of its fields and fill up before time runs out.
struct Plain {
    /// The fewest routes that hold the area.
    routes: f64,
    /// The fleet's lowest prices.
    start_cost: f64,
    per_km: f64,
}

impl Plain {
    fn of(instance: &Instance, sites: &[Site], fleet: &[SlotIx]) -> Option<Self> {
        let slots = || fleet.iter().map(|&slot| &instance.slots[slot]);
        let windows = sites.iter().map(|site| (site.job.window.earliest, site.job.window.latest));
        let spans = windows.chain(slots().map(|slot| (slot.hours.opens, slot.hours.closes)));
        let (opens, closes) = spans.reduce(|one, other| (larger(one.0, other.0), smaller(one.1, other.1)))?;
        let is_free = |slot: &Slot, site: &Site| {
            [slot.from, slot.home] == [site.center; 2] && instance.allows(slot, &site.job)
        };
        let is_plain = closes - opens >= AMPLE_MIN
            && !matches!(instance.distances.surface(), Surface::Roads(_))
            && slots()
                .all(|slot| slot.capacity_ha.is_finite() && sites.iter().all(|site| is_free(slot, site)));
        let area_ha: f64 = sites.iter().map(|site| site.job.area_ha).sum();
        let least = |of: &dyn Fn(&Slot) -> f64| slots().map(of).fold(f64::INFINITY, smaller);
        is_plain.then(|| Self {
            routes: larger(1.0, least(&|slot| (area_ha / (slot.capacity_ha + MARGIN)).ceil())),
            start_cost: least(&|slot| slot.start_cost),
            per_km: least(&|slot| slot.per_km),
        })
    }
}
