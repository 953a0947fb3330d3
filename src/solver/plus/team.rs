//! How several workers share a search.
//!
//! On a small problem each has a swarm of its own, and they trade their best plans. On a large one they cut one
//! plan into groups of routes, improve a group each, join them, and cut again along another line.

use super::particle::{Particle, Score};
use super::ranking::rank_key;
use super::terrain::Terrain;
use crate::plan::{Draft, FieldIx, Instance, Trip};
use crate::solver::{Random, Team};

/// The fewest fields that make a group worth having.
const GROUP_FIELDS: usize = 100;

/// How often the workers trade, in a search of about this many steps.
pub fn trades(instance: &Instance, steps: f64) -> u32 {
    // A trade costs a message to and from every worker, and a pass over the plan.
    let steps_between = 50.0 + instance.open.len() as f64 / 50.0;
    (steps / steps_between).clamp(1.0, 1e6) as u32
}

/// Whether a problem is large enough to be cut into a group for each worker.
pub fn has_fields_for_groups(team: Team, fields: usize) -> bool {
    team.workers > 1 && fields >= GROUP_FIELDS * team.workers as usize
}

/// Whether a plan also has routes enough for that.
pub fn is_divisible(team: Team, fields: usize, trips: usize) -> bool {
    has_fields_for_groups(team, fields) && trips >= 6 * team.workers as usize
}

/// The part of a plan that other workers have in hand.
#[derive(Default)]
pub struct Rest {
    pub trips: Draft,
    pub score: Score,
}

/// This worker's group of `plan`, and the rest. All workers must give the same `fields`, `plan` and `cut`.
pub fn divide(
    instance: &Instance,
    terrain: &Terrain,
    team: Team,
    fields: &[FieldIx],
    mut plan: Draft,
    cut: u64,
) -> (Particle, Rest) {
    // Until the groups are made, an unserved field counts as a trip.
    let real_trips = plan.len();
    let mut is_served = vec![false; instance.jobs.len()];
    let mut spare_units: Vec<u32> = instance.slots.iter().map(|slot| slot.units.len() as u32).collect();
    for trip in &plan {
        spare_units[trip.slot] -= 1;
        trip.fields.iter().for_each(|&field| is_served[field] = true);
    }
    plan.extend(
        fields
            .iter()
            .filter(|&&field| !is_served[field])
            .map(|&field| Trip { fields: vec![field], ..Trip::default() }),
    );

    let mut is_own = vec![false; plan.len()];
    own_group(instance, team, &plan, cut).into_iter().for_each(|index| is_own[index as usize] = true);
    let own_fields: Vec<FieldIx> = plan
        .iter()
        .zip(&is_own)
        .filter(|(_, is_own)| **is_own)
        .flat_map(|(trip, _)| trip.fields.clone())
        .collect();
    let (mut own, mut rest) = (Draft::new(), Draft::new());
    for (trip, is_own) in plan.into_iter().zip(is_own).take(real_trips) {
        if is_own { own.push(trip) } else { rest.push(trip) }
    }

    let score = Score::of(instance, &rest, fields.len() - own_fields.len());
    let mut particle = Particle::new(instance, terrain, own_fields, &own);
    // The spare units of a slot are dealt round, starting with another worker each time.
    let mut dealer = Random::new(cut);
    for (free, spare) in particle.free_units.iter_mut().zip(spare_units) {
        let seat = (team.worker + dealer.below(team.workers as usize) as u32) % team.workers;
        *free = ((spare + seat) / team.workers) as i32;
    }
    (particle, Rest { trips: rest, score })
}

/// Halves the trips along random directions, following this worker's side.
fn own_group(instance: &Instance, team: Team, trips: &[Trip], cut: u64) -> Vec<u32> {
    let mut group: Vec<u32> = (0..trips.len() as u32).collect();
    let (mut random, mut workers) = (Random::new(cut), 0..team.workers);
    while workers.len() > 1 {
        let direction = [(); 3].map(|()| random.unit() - 0.5);
        let along = |&field: &FieldIx| {
            let point = instance.distances.point(instance.jobs[field].place);
            point[0] * direction[0] + point[1] * direction[1] + point[2] * direction[2]
        };
        let stops = |index: u32| &trips[index as usize].fields;
        let mut keys: Vec<u64> = group
            .iter()
            .map(|&index| {
                rank_key(stops(index).iter().map(along).sum::<f64>() / stops(index).len() as f64, index)
            })
            .collect();
        keys.sort_unstable();
        group = keys.into_iter().map(|key| key as u32).collect();

        let middle = workers.start + workers.len() as u32 / 2;
        let mut quota = group.iter().map(|&index| stops(index).len()).sum::<usize>() * (workers.len() / 2)
            / workers.len();
        let border = group
            .iter()
            .take_while(|&&index| quota.checked_sub(stops(index).len()).map(|left| quota = left).is_some())
            .count();
        let upper = group.split_off(border.max(1).min(group.len()));
        (workers, group) =
            if team.worker < middle { (workers.start..middle, group) } else { (middle..workers.end, upper) };
    }
    group
}
