//! What the search works out once about an instance.

use super::chains::ChainFacts;
use super::penalty::Penalties;
use crate::geometry::distance::{PlaceIx, Surface};
use crate::model::limits::NO_ROAD_KM;
use crate::plan::{FieldIx, Instance, Slot, SlotIx, Task, Window, larger, smaller};
use std::ops::Range;

/// Facts about an instance that decide how moves are costed.
pub struct Facts {
    /// Every place, narrowed for the vector lanes.
    pub points: Vec<[f32; 3]>,
    /// On the globe, an arc is its chord times one plus this times the chord squared.
    pub curvature: f32,
    /// Whether any field has a window, hours, `finishBy` or a chain. If none has, a route's time is its driving and work.
    pub has_windows: bool,
    /// Whether any field may be late at a price.
    pub prices_lateness: bool,
    /// Whether neither lateness nor starting a route has a price.
    pub pays_for_km_alone: bool,
    pub is_by_road: bool,
    pub has_pieces: bool,
    pub has_revenue: bool,
    pub has_tanks: bool,
    /// The mean number of fields that a tank is enough for.
    pub fields_per_tank: f64,
    /// With tanks, for each of `points`: the shortest drive to or from a place where any machine may refill.
    station_km: Vec<f32>,
    /// For each field; none where no order follows another.
    pub chains: Vec<ChainFacts>,
    /// For each machine, the places of its slots.
    pub machine_slots: Vec<Range<usize>>,
    /// Whether the road table has a pair of places with no road.
    pub has_missing_roads: bool,
    /// The first slot of each row of days between which a unit may stay out.
    pub rows: Vec<SlotIx>,
    /// More than serving any one field can cost, so that fewer unserved fields always win.
    pub unserved_price: f64,
    /// The pace and price of a typical machine, to compare minutes with km.
    pub min_per_km: f64,
    pub per_km: f64,
    /// For each field, the least that the work on a hectare costs on any machine.
    least_per_ha: Vec<f64>,
}

impl Facts {
    pub fn new(instance: &Instance) -> Self {
        let places = instance.jobs.last().map_or(0, |job| job.place.0 + 1);
        let points = (0..places)
            .map(|place| instance.distances.point(PlaceIx(place)).map(|axis| axis as f32))
            .collect();
        let orders = || instance.open.iter().map(|&field| (&instance.jobs[field], &instance.terms[field]));
        let mean = |part: fn(&Slot) -> f64| {
            instance.slots.iter().map(part).sum::<f64>() / instance.slots.len().max(1) as f64
        };
        let is_first =
            |&slot: &SlotIx| instance.slots[slot].nights.is_some_and(|nights| nights.first == slot);
        let longest_road_km = instance.distances.road_km().iter().copied().fold(0.0, larger);
        let mut machine_slots = vec![0..0; instance.stations.len()];
        for (at, slot) in instance.slots.iter().enumerate() {
            let days = &mut machine_slots[slot.machine];
            *days = if days.end == 0 { at } else { days.start }..at + 1;
        }
        let has_tanks = instance.slots.iter().any(Slot::has_tank);
        let mut facts = Self {
            points,
            has_tanks,
            fields_per_tank: mean(|slot| slot.tank.size) * instance.open.len() as f64
                / larger(orders().map(|(_, terms)| terms.load).sum(), 1e-9),
            station_km: if has_tanks { station_km(instance, places) } else { Vec::new() },
            chains: Vec::new(),
            machine_slots,
            has_missing_roads: longest_road_km >= NO_ROAD_KM,
            curvature: match instance.distances.surface() {
                Surface::Globe { radius } => (1.0 / (24.0 * radius * radius)) as f32,
                _ => 0.0,
            },
            has_windows: orders().any(|(job, terms)| {
                job.window.earliest > 0.0
                    || !instance.chains.is_empty()
                    || smaller(job.window.latest, smaller(terms.finish_by, terms.hours[1])).is_finite()
            }),
            prices_lateness: instance.prices.late_per_min > 0.0
                && orders().any(|(job, terms)| {
                    job.window.latest < job.window.deadline || terms.finish_by < terms.finish_deadline
                }),
            pays_for_km_alone: false,
            is_by_road: matches!(instance.distances.surface(), Surface::Roads(_)),
            has_pieces: orders().any(|(job, _)| job.is_divisible),
            has_revenue: orders().any(|(_, terms)| terms.revenue.is_some()),
            rows: SlotIx::all(instance.slots.len()).filter(is_first).collect(),
            unserved_price: dearest_field(instance, longest_road_km) * 8.0 + 1.0,
            min_per_km: mean(|slot| slot.min_per_km),
            per_km: mean(Slot::cost_per_km),
            least_per_ha: least_per_ha(instance),
        };
        facts.pays_for_km_alone =
            !facts.prices_lateness && instance.slots.iter().all(|slot| slot.start_cost <= 0.0);
        facts.chains = ChainFacts::of(instance, &facts);
        facts
    }

    #[inline(always)]
    pub fn has_chains(&self) -> bool {
        !self.chains.is_empty()
    }

    /// Whether pieces, nights or chains can make one route depend on another.
    #[inline]
    pub fn ties_routes(&self) -> bool {
        self.has_pieces || !self.rows.is_empty() || self.has_chains()
    }

    /// The last arrival that costs nothing.
    #[inline(always)]
    pub fn free_until(&self, window: &Window) -> f64 {
        if self.prices_lateness { smaller(window.latest, window.deadline) } else { window.deadline }
    }

    /// The least that a minute after a window counts.
    #[inline(always)]
    pub fn per_late_min(&self, instance: &Instance, penalties: &Penalties) -> f64 {
        let per_min = penalties.per_min.price;
        if self.prices_lateness { smaller(per_min, instance.prices.late_per_min) } else { per_min }
    }

    /// What the search counts for leaving a field out.
    #[inline(always)]
    pub fn price_without(&self, instance: &Instance, field: FieldIx) -> f64 {
        if self.has_revenue {
            instance.terms[field].revenue.unwrap_or(self.unserved_price)
        } else {
            self.unserved_price
        }
    }

    /// What a task costs at least, wherever it goes.
    #[inline(always)]
    pub fn least_cost(&self, task: Task) -> f64 {
        self.least_per_ha.get(task.field.at()).map_or(0.0, |per_ha| per_ha * task.area_ha)
    }

    #[inline(always)]
    pub fn station_km(&self, place: PlaceIx) -> f32 {
        self.station_km[place.0 as usize]
    }

    #[inline(always)]
    pub fn point(&self, place: PlaceIx) -> [f32; 3] {
        self.points[place.0 as usize]
    }
}

#[cold]
fn station_km(instance: &Instance, places: u32) -> Vec<f32> {
    let mut stations: Vec<u64> = instance.stations.iter().flatten().map(|station| station.0.into()).collect();
    stations.sort_unstable();
    stations.dedup();
    let km = |from, to| instance.distances.km(PlaceIx(from), PlaceIx(to));
    let nearest = |place| {
        let drives =
            stations.iter().map(|&station| smaller(km(place, station as u32), km(station as u32, place)));
        drives.fold(NO_ROAD_KM, smaller) as f32
    };
    (0..places).map(nearest).collect()
}

/// Empty where no machine is paid by the hour.
fn least_per_ha(instance: &Instance) -> Vec<f64> {
    if instance.slots.iter().all(|slot| slot.per_min == 0.0) {
        return Vec::new();
    }
    let machines: Vec<&Slot> =
        instance.slots.chunk_by(|a, b| a.machine == b.machine).map(|days| &days[0]).collect();
    let per_ha = instance.jobs.iter().map(|job| {
        let able = machines.iter().filter(|slot| job.area_ha > 0.0 && instance.allows(slot, job));
        able.map(|slot| slot.per_min * job.min_per_ha(slot)).reduce(smaller).unwrap_or(0.0)
    });
    per_ha.collect()
}

/// A generous estimate of what serving one field can cost, with the orders that it may push out.
fn dearest_field(instance: &Instance, longest_road_km: f64) -> f64 {
    let Some(first) = instance.slots.first() else { return 0.0 };
    let job = |&field: &FieldIx| &instance.jobs[field];
    let places =
        instance.open.iter().map(|field| job(field).place).chain(instance.slots.iter().map(|slot| slot.from));
    let span_km = match instance.distances.surface() {
        Surface::Roads(_) => longest_road_km,
        _ => 2.0 * places.map(|place| instance.distances.km(first.home, place)).fold(0.0, larger),
    };
    let last_opening = instance.open.iter().map(|field| job(field).window.earliest).fold(0.0, larger);
    let (mut route, mut horizon, mut days, mut units) = (0.0, 0.0, 0.0, 0.0);
    for slot in &instance.slots {
        let closes = smaller(slot.hours.closes, last_opening + slot.hours.opens + 1e5);
        let driving = slot.per_km * smaller(slot.max_km, 2.0 * span_km);
        let time = slot.per_min * (closes - slot.hours.opens) + slot.per_night * f64::from(slot.day);
        route = larger(route, slot.start_cost + driving + time);
        (horizon, days) = (larger(horizon, closes), larger(days, slot.day.into()));
        units += slot.units.len() as f64;
    }
    route +=
        instance.change_cost + (instance.prices.waiting_per_min + instance.prices.late_per_min) * horizon;
    let (mut dearest, mut revenue) = (route, 0.0);
    for &field in &instance.open {
        let terms = &instance.terms[field];
        let pieces = larger(1.0, smaller(units, terms.open_ha / larger(terms.least_piece_ha, 1e-9)));
        dearest = larger(dearest, route * pieces + terms.delay_per_ha_day * terms.open_ha * days);
        revenue += terms.revenue.unwrap_or(0.0);
    }
    dearest + revenue
}
