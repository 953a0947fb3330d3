//! For each field, the fields most likely to share a route with it. A list is made when first asked for.

use super::facts::Facts;
use super::tuning::lists::{
    BOX_FIELDS, CANDIDATES, LATE_WEIGHT, NEIGHBOURS, WAITING_PRICE_WEIGHT, WAITING_WEIGHT,
};
use crate::geometry::distance::PlaceIx;
use crate::plan::{FieldIx, Instance, larger, smaller};
use crate::solver::ranking::{keep_least, rank_key, sort_fields};

/// Fields that lie together, and the middle of them.
struct Cluster {
    fields: Vec<FieldIx>,
    middle: [f32; 3],
}

/// What closeness asks about a field.
struct Stop {
    place: PlaceIx,
    earliest: f64,
    free_until: f64,
    work_min: f64,
    /// A bit for each machine that does its operation, folded into 64.
    machines: u64,
}

pub struct Neighbours {
    lists: Vec<Vec<FieldIx>>,
    clusters: Vec<Cluster>,
    cluster_of: Vec<u32>,
    /// For each cluster, the fields of the clusters around it.
    candidates: Vec<Vec<FieldIx>>,
    stops: Vec<Stop>,
    ranked: Vec<u64>,
}

impl Neighbours {
    pub fn new(instance: &Instance, facts: &Facts) -> Self {
        let mut clusters = Vec::new();
        // Road distances need not follow the map, so every field is a candidate.
        let most = if facts.is_by_road { usize::MAX } else { BOX_FIELDS };
        let point = |field: FieldIx| facts.point(instance.jobs[field].place);
        split(&mut instance.open.clone(), most, &point, &mut clusters);
        let mut cluster_of = vec![0; instance.jobs.len()];
        for (cluster, index) in clusters.iter().zip(0..) {
            cluster.fields.iter().for_each(|&field| cluster_of[field] = index);
        }
        let operations = instance.jobs.iter().map(|job| job.operation as usize + 1).max().unwrap_or(0);
        let mut by_operation = vec![None; operations];
        let stops = instance.jobs.iter().map(|job| {
            let fold =
                |bits, (machine, &is_able): (usize, &bool)| bits | u64::from(is_able) << (machine % 64);
            Stop {
                place: job.place,
                earliest: job.window.earliest,
                free_until: facts.free_until(&job.window),
                work_min: instance.slots.first().map_or(0.0, |slot| job.work_min(slot)),
                machines: *by_operation[job.operation as usize]
                    .get_or_insert_with(|| instance.abilities(job).iter().enumerate().fold(0, fold)),
            }
        });
        Self {
            lists: vec![Vec::new(); instance.jobs.len()],
            candidates: vec![Vec::new(); clusters.len()],
            clusters,
            cluster_of,
            stops: stops.collect(),
            ranked: Vec::new(),
        }
    }

    /// The field itself, then the others from the closest on.
    #[inline]
    pub fn of(&mut self, instance: &Instance, facts: &Facts, field: FieldIx) -> &[FieldIx] {
        if self.lists[field].is_empty() {
            self.rank(instance, facts, field);
        }
        &self.lists[field]
    }

    /// Closeness counts the waiting and lateness that one field forces on the other (Vidal et al. 2013).
    #[cold]
    fn rank(&mut self, instance: &Instance, facts: &Facts, field: FieldIx) {
        let cluster = self.cluster_of[field] as usize;
        if self.candidates[cluster].is_empty() {
            self.gather(cluster);
        }
        let km_per_min = 1.0 / facts.min_per_km;
        let waiting_km = WAITING_WEIGHT * km_per_min
            + smaller(km_per_min, instance.prices.waiting_per_min / larger(facts.per_km, 1e-9))
                * WAITING_PRICE_WEIGHT;
        let late_km = LATE_WEIGHT * km_per_min;
        self.ranked.clear();
        for &other in self.candidates[cluster].iter().filter(|&&other| other != field) {
            let (own, next) = (&self.stops[field], &self.stops[other]);
            let km = instance.distances.km(own.place, next.place);
            let back_km = if facts.is_by_road { instance.distances.km(next.place, own.place) } else { km };
            let gap = |km: f64, first: &Stop, second: &Stop| {
                let between = first.work_min + km * facts.min_per_km;
                km + waiting_km * larger(0.0, second.earliest - between - first.free_until)
                    + late_km * larger(0.0, first.earliest + between - second.free_until)
            };
            let apart = if own.machines & next.machines == 0 { 1e6 } else { 0.0 };
            self.ranked.push(rank_key(apart + smaller(gap(km, own, next), gap(back_km, next, own)), other.0));
        }
        keep_least(&mut self.ranked, NEIGHBOURS - 1);
        self.lists[field] =
            std::iter::once(field).chain(self.ranked.iter().map(|&key| FieldIx(key as u32))).collect();
    }

    fn gather(&mut self, cluster: usize) {
        let middle = self.clusters[cluster].middle;
        let apart =
            |other: &Cluster| (0..3).map(|axis| f64::from(other.middle[axis] - middle[axis]).powi(2)).sum();
        self.ranked.clear();
        self.ranked.extend(self.clusters.iter().zip(0..).map(|(other, index)| rank_key(apart(other), index)));
        keep_least(&mut self.ranked, 2 * CANDIDATES / BOX_FIELDS + 1);
        let candidates = &mut self.candidates[cluster];
        for &key in &self.ranked {
            if candidates.len() < CANDIDATES {
                candidates.extend(&self.clusters[key as u32 as usize].fields);
            }
        }
    }
}

/// Halves `fields` across their widest extent until each part is small.
fn split(
    fields: &mut [FieldIx],
    most: usize,
    point: &dyn Fn(FieldIx) -> [f32; 3],
    clusters: &mut Vec<Cluster>,
) {
    let bounds = [0, 1, 2].map(|axis| {
        let values = fields.iter().map(|&field| f64::from(point(field)[axis]));
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (smaller(low, value), larger(high, value))
        })
    });
    if fields.len() <= most {
        return clusters.push(Cluster {
            fields: fields.to_vec(),
            middle: bounds.map(|(low, high)| ((low + high) / 2.0) as f32),
        });
    }
    let width = |axis: usize| bounds[axis].1 - bounds[axis].0;
    let axis = (1..3).fold(0, |widest, axis| if width(axis) > width(widest) { axis } else { widest });
    sort_fields(fields, &mut Vec::new(), |field| f64::from(point(field)[axis]));
    let (low, high) = fields.split_at_mut(fields.len() / 2);
    split(low, most, point, clusters);
    split(high, most, point, clusters);
}
