//! For each field, the fields most likely to share a route with it. A list is made when first asked for.

use super::facts::Facts;
use super::tour::LANES;
use super::tuning::lists::{
    BOX_FIELDS, CANDIDATES, FURTHER, LATE_WEIGHT, NEIGHBOURS, WAITING_PRICE_WEIGHT, WAITING_WEIGHT,
};
use crate::plan::{FieldIx, Instance, larger, smaller};
use crate::solver::ranking::{keep_least, rank_key, sort_fields, value_of};
use wide::f32x4;

/// Added to the closeness of two fields that no machine serves both of.
const APART_KM: f32 = 1e6;

/// Fields that lie together.
struct Cluster {
    fields: Vec<FieldIx>,
    /// The same fields, four at a time.
    stops: Vec<Stops>,
    middle: [f32; 3],
    /// The clusters whose fields may be neighbours of these. Empty until one is ranked.
    around: Vec<u32>,
}

/// What closeness asks about four fields.
struct Stops {
    point: [f32x4; 3],
    earliest: f32x4,
    free_until: f32x4,
    work_min: f32x4,
}

impl Stops {
    /// Of fewer than four fields, the last is repeated.
    fn new(instance: &Instance, facts: &Facts, fields: &[FieldIx]) -> Self {
        let mut rows = [[0.0; LANES]; 6];
        for lane in 0..LANES {
            let job = &instance.jobs[fields[lane.min(fields.len() - 1)]];
            let [x, y, z] = facts.point(job.place);
            let work_min = instance.slots.first().map_or(0.0, |slot| job.work_min(slot));
            let times = [job.window.earliest, facts.free_until(&job.window), work_min];
            let column = [x, y, z, times[0] as f32, times[1] as f32, times[2] as f32];
            rows.iter_mut().zip(column).for_each(|(row, value)| row[lane] = value);
        }
        let [x, y, z, earliest, free_until, work_min] = rows.map(f32x4::from);
        Self { point: [x, y, z], earliest, free_until, work_min }
    }
}

pub struct Neighbours {
    lists: Vec<Vec<FieldIx>>,
    clusters: Vec<Cluster>,
    cluster_of: Vec<u32>,
    /// For each field, a bit for each machine that does its operation, folded into 64.
    machines: Vec<u64>,
    ranked: Vec<u64>,
    /// How far the next list is expected to reach. It only saves time.
    reach: f32,
}

impl Neighbours {
    pub fn new(instance: &Instance, facts: &Facts) -> Self {
        let mut clusters = Vec::new();
        // Road distances need not follow the map, so every field is a candidate.
        let most = if facts.is_by_road { usize::MAX } else { BOX_FIELDS };
        split(instance, facts, &mut instance.open.clone(), most, &mut clusters);
        let mut cluster_of = vec![0; instance.jobs.len()];
        for (cluster, index) in clusters.iter().zip(0..) {
            cluster.fields.iter().for_each(|&field| cluster_of[field] = index);
        }
        let operations = instance.jobs.iter().map(|job| job.operation as usize + 1).max().unwrap_or(0);
        let mut by_operation = vec![None; operations];
        let machines = instance.jobs.iter().map(|job| {
            let fold =
                |bits, (machine, &is_able): (usize, &bool)| bits | u64::from(is_able) << (machine % 64);
            *by_operation[job.operation as usize]
                .get_or_insert_with(|| instance.abilities(job).iter().enumerate().fold(0, fold))
        });
        Self {
            lists: vec![Vec::new(); instance.jobs.len()],
            clusters,
            cluster_of,
            machines: machines.collect(),
            ranked: Vec::new(),
            reach: 0.0,
        }
    }

    /// The open fields, in an order that goes over the map bit by bit.
    pub fn by_place(&self) -> impl Iterator<Item = FieldIx> {
        self.clusters.iter().flat_map(|cluster| &cluster.fields).copied()
    }

    /// The field itself, then the others from the closest on.
    #[inline]
    pub fn of(&mut self, instance: &Instance, facts: &Facts, field: FieldIx) -> &[FieldIx] {
        if self.lists[field].is_empty() {
            self.rank(instance, facts, field);
        }
        &self.lists[field]
    }

    #[cold]
    fn rank(&mut self, instance: &Instance, facts: &Facts, field: FieldIx) {
        let cluster = self.cluster_of[field] as usize;
        if self.clusters[cluster].around.is_empty() {
            self.gather(cluster);
        }
        self.list_within(instance, facts, field, self.reach);
        if self.ranked.len() < NEIGHBOURS - 1 {
            self.list_within(instance, facts, field, f32::INFINITY);
        }
        keep_least(&mut self.ranked, NEIGHBOURS - 1);
        self.reach = self.ranked.last().map_or(0.0, |&key| FURTHER * value_of(key));
        self.lists[field] =
            std::iter::once(field).chain(self.ranked.iter().map(|&key| FieldIx(key as u32))).collect();
    }

    /// Puts the candidates that are this close in `ranked`. Closeness counts the waiting and lateness that one field
    /// forces on the other (Vidal et al. 2013).
    #[inline(never)]
    fn list_within(&mut self, instance: &Instance, facts: &Facts, field: FieldIx, reach: f32) {
        let km_per_min = 1.0 / facts.min_per_km;
        let waiting_km = WAITING_WEIGHT * km_per_min
            + smaller(km_per_min, instance.prices.waiting_per_min / larger(facts.per_km, 1e-9))
                * WAITING_PRICE_WEIGHT;
        let [waiting_km, late_km, min_per_km] =
            [waiting_km, LATE_WEIGHT * km_per_min, facts.min_per_km].map(|rate| f32x4::splat(rate as f32));
        let gap = |km: f32x4, first: &Stops, second: &Stops| {
            let between = first.work_min + km * min_per_km;
            km + waiting_km * (second.earliest - between - first.free_until).fast_max(f32x4::ZERO)
                + late_km * (first.earliest + between - second.free_until).fast_max(f32x4::ZERO)
        };
        let (own, place) = (Stops::new(instance, facts, &[field]), instance.jobs[field].place);
        self.ranked.clear();
        for &near in &self.clusters[self.cluster_of[field] as usize].around {
            let cluster = &self.clusters[near as usize];
            for (fields, next) in cluster.fields.chunks(LANES).zip(&cluster.stops) {
                let (there, back) = if facts.is_by_road {
                    let mut km = [[0.0; LANES]; 2];
                    for (lane, other) in fields.iter().map(|&other| instance.jobs[other].place).enumerate() {
                        km[0][lane] = instance.distances.km(place, other) as f32;
                        km[1][lane] = instance.distances.km(other, place) as f32;
                    }
                    (km[0].into(), km[1].into())
                } else {
                    let (a, b) = (&own.point, &next.point);
                    let [x, y, z] = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
                    let km = (x * x + y * y + z * z).sqrt();
                    (km, km)
                };
                let closeness = gap(there, &own, next).fast_min(gap(back, next, &own));
                for (&other, closeness) in fields.iter().zip(closeness.as_array()) {
                    if *closeness > reach || other == field {
                        continue;
                    }
                    let is_apart = self.machines[field] & self.machines[other] == 0;
                    let closeness = closeness + if is_apart { APART_KM } else { 0.0 };
                    if closeness <= reach {
                        self.ranked.push(rank_key(closeness.into(), other.0));
                    }
                }
            }
        }
    }

    fn gather(&mut self, cluster: usize) {
        let middle = self.clusters[cluster].middle;
        let apart =
            |other: &Cluster| (0..3).map(|axis| f64::from(other.middle[axis] - middle[axis]).powi(2)).sum();
        self.ranked.clear();
        self.ranked.extend(self.clusters.iter().zip(0..).map(|(other, index)| rank_key(apart(other), index)));
        keep_least(&mut self.ranked, 2 * CANDIDATES / BOX_FIELDS + 1);
        let mut count = 0;
        for &key in &self.ranked {
            if count < CANDIDATES {
                count += self.clusters[key as u32 as usize].fields.len();
                self.clusters[cluster].around.push(key as u32);
            }
        }
    }
}

/// Halves `fields` across their widest extent until each part is small.
fn split(
    instance: &Instance,
    facts: &Facts,
    fields: &mut [FieldIx],
    most: usize,
    clusters: &mut Vec<Cluster>,
) {
    let point = |field: FieldIx| facts.point(instance.jobs[field].place);
    let bounds = [0, 1, 2].map(|axis| {
        let values = fields.iter().map(|&field| f64::from(point(field)[axis]));
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (smaller(low, value), larger(high, value))
        })
    });
    if fields.len() <= most {
        return clusters.push(Cluster {
            fields: fields.to_vec(),
            stops: fields.chunks(LANES).map(|four| Stops::new(instance, facts, four)).collect(),
            middle: bounds.map(|(low, high)| ((low + high) / 2.0) as f32),
            around: Vec::new(),
        });
    }
    let width = |axis: usize| bounds[axis].1 - bounds[axis].0;
    let axis = (1..3).fold(0, |widest, axis| if width(axis) > width(widest) { axis } else { widest });
    sort_fields(fields, &mut Vec::new(), |field| f64::from(point(field)[axis]));
    let (low, high) = fields.split_at_mut(fields.len() / 2);
    split(instance, facts, low, most, clusters);
    split(instance, facts, high, most, clusters);
}
