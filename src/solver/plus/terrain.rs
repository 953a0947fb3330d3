//! What the search works out once about an instance.

use crate::geometry::distance::{PlaceIx, Surface};
use crate::plan::{FieldIx, Instance, Job, larger, smaller};

/// Facts about an instance that decide how moves are costed.
pub struct Terrain {
    /// Every place, narrowed for the vector lanes.
    pub points: Vec<[f32; 3]>,
    /// On the globe, an arc is its chord times one plus this times the chord squared.
    pub curvature: f32,
    /// Whether any field has a window. If none has, a route's time is just its driving and work.
    pub has_windows: bool,
    /// Whether any field may be late at a price.
    pub prices_lateness: bool,
    /// More than serving any one field can cost, so that fewer unserved fields always win.
    pub unserved_price: f64,
    /// The pace and price of a typical machine, to compare minutes with km.
    pub min_per_km: f64,
    pub per_km: f64,
}

impl Terrain {
    pub fn new(instance: &Instance) -> Self {
        let places = instance.jobs.last().map_or(0, |job| job.place.0 + 1);
        let points = (0..places)
            .map(|place| instance.distances.point(PlaceIx(place)).map(|axis| axis as f32))
            .collect();
        let jobs = || instance.open.iter().map(|&field| &instance.jobs[field]);
        let mean = |part: fn(&crate::plan::Slot) -> f64| {
            instance.slots.iter().map(part).sum::<f64>() / instance.slots.len().max(1) as f64
        };
        Self {
            points,
            curvature: match instance.distances.surface() {
                Surface::Globe { radius } => (1.0 / (24.0 * radius * radius)) as f32,
                _ => 0.0,
            },
            has_windows: jobs().any(|job| job.window.earliest > 0.0 || job.window.latest.is_finite()),
            prices_lateness: instance.prices.late_per_min > 0.0
                && jobs().any(|job| job.window.latest < job.window.deadline),
            unserved_price: dearest_route(instance) * 8.0 + 1.0,
            min_per_km: mean(|slot| slot.min_per_km),
            per_km: mean(|slot| slot.per_km),
        }
    }

    /// The last arrival that costs nothing.
    #[inline(always)]
    pub fn free_until(&self, job: &Job) -> f64 {
        if self.prices_lateness { job.window.latest } else { job.window.deadline }
    }

    #[inline(always)]
    pub fn point(&self, place: PlaceIx) -> [f32; 3] {
        self.points[place.0 as usize]
    }
}

/// A generous estimate of what one short route can cost.
fn dearest_route(instance: &Instance) -> f64 {
    let Some(first) = instance.slots.first() else { return 0.0 };
    let job = |&field: &FieldIx| &instance.jobs[field];
    let places =
        instance.open.iter().map(|field| job(field).place).chain(instance.slots.iter().map(|slot| slot.from));
    let span_km = match instance.distances.surface() {
        Surface::Roads(table) => table.iter().copied().fold(0.0, larger),
        _ => 2.0 * places.map(|place| instance.distances.km(first.home, place)).fold(0.0, larger),
    };
    let last_opening = instance.open.iter().map(|field| job(field).window.earliest).fold(0.0, larger);
    let (mut driving, mut horizon) = (0.0, 0.0);
    for slot in &instance.slots {
        driving = larger(driving, slot.start_cost + slot.per_km * smaller(slot.max_km, 2.0 * span_km));
        horizon = larger(horizon, smaller(slot.hours.closes, last_opening + slot.hours.opens + 1e5));
    }
    driving
        + instance.change_cost
        + (instance.prices.waiting_per_min + instance.prices.late_per_min) * horizon
}
