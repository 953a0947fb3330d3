//! How several workers share a search.
//!
//! On a small problem each has a swarm of its own, and they trade their best plans. On a large one they cut one
//! plan into groups of routes, improve a group each, join them, and cut again along another line. Where
//! pieces, nights or chains tie routes together, a plan is never cut.

use super::facts::Facts;
use super::particle::Particle;
use super::tuning::swarm::{
    DIVIDED_FROM_FIELDS, FEWEST_TRADES, FIELDS_PER_TRADE_STEP, GROUP_FIELDS, GROUP_ROUTES, MOST_HASTE,
    STEPS_PER_TRADE,
};
use crate::plan::{DraftRoute, FieldIx, Instance, Score, SlotIx, larger, smaller};
use crate::solver::ranking::rank_key;
use crate::solver::{Random, Team};

/// How often the workers trade, in a search of about this many steps.
pub fn trades(instance: &Instance, steps: f64) -> u32 {
    let steps_between = STEPS_PER_TRADE + instance.open.len() as f64 / FIELDS_PER_TRADE_STEP;
    let usual = steps / steps_between;
    larger(usual, smaller(FEWEST_TRADES, MOST_HASTE * usual)).clamp(1.0, 1e6) as u32
}

/// Whether a problem is large enough to be cut into a group for each worker.
pub fn has_fields_for_groups(facts: &Facts, team: Team, fields: usize) -> bool {
    !facts.ties_routes()
        && team.workers > 1
        && fields >= DIVIDED_FROM_FIELDS.max(GROUP_FIELDS * team.workers as usize)
}

/// Whether a plan also has routes enough for that.
pub fn is_divisible(facts: &Facts, team: Team, fields: usize, routes: usize) -> bool {
    has_fields_for_groups(facts, team, fields) && routes >= GROUP_ROUTES * team.workers as usize
}

/// The part of a plan that other workers have in hand.
#[derive(Default)]
pub struct Rest {
    pub routes: Vec<DraftRoute>,
    pub score: Score,
}

/// This worker's group of `plan`, and the rest. All workers must give the same `fields`, `plan` and `cut`.
pub fn divide(
    instance: &Instance,
    facts: &Facts,
    team: Team,
    fields: &[FieldIx],
    mut plan: Vec<DraftRoute>,
    cut: u64,
) -> (Particle, Rest) {
    // Until the groups are made, an unserved field counts as a route.
    let real_routes = plan.len();
    let mut is_served = vec![false; instance.jobs.len()];
    let mut spare_units: Vec<u32> = instance.slots.iter().map(|slot| slot.units.len() as u32).collect();
    for route in &plan {
        spare_units[route.slot] -= 1;
        route.fields().for_each(|field| is_served[field] = true);
    }
    plan.extend(
        fields
            .iter()
            .filter(|&&field| !is_served[field])
            .map(|&field| instance.day_route(SlotIx(0), &[field])),
    );

    // For each center, the workers that get a route of it.
    let (mut is_own, mut workers_at) =
        (vec![false; plan.len()], vec![Vec::new(); instance.jobs[0].place.0 as usize]);
    for worker in 0..team.workers {
        for index in
            own_group(instance, Team { worker, ..team }, &plan, cut).into_iter().map(|at| at as usize)
        {
            is_own[index] = worker == team.worker;
            let workers = &mut workers_at[instance.slots[plan[index].slot].home.0 as usize];
            if index < real_routes && workers.last() != Some(&worker) {
                workers.push(worker);
            }
        }
    }
    let fields_of = |side: bool| -> Vec<FieldIx> {
        plan.iter()
            .zip(&is_own)
            .filter(|(_, is_own)| **is_own == side)
            .flat_map(|(route, _)| route.fields())
            .collect()
    };
    let (own_fields, other_fields) = (fields_of(true), fields_of(false));
    let (mut own, mut rest) = (Vec::new(), Vec::new());
    for (route, is_own) in plan.into_iter().zip(is_own).take(real_routes) {
        if is_own { own.push(route) } else { rest.push(route) }
    }

    let score = instance.score(&rest, &other_fields);
    let mut particle = Particle::new(instance, facts, own_fields, &own);
    // The spare units of a slot are dealt round among those, starting with another worker each time.
    let (mut dealer, all): (_, Vec<u32>) = (Random::new(cut), (0..team.workers).collect());
    for ((free, spare), slot) in particle.free_units.iter_mut().zip(spare_units).zip(&instance.slots) {
        let workers = Some(&workers_at[slot.home.0 as usize]).filter(|near| !near.is_empty()).unwrap_or(&all);
        let (count, first) = (workers.len(), dealer.below(workers.len()));
        let turn = workers.iter().position(|&worker| worker == team.worker);
        *free = turn.map_or(0, |turn| (spare as usize + (first + turn) % count) / count) as i32;
    }
    (particle, Rest { routes: rest, score })
}

/// Halves the routes along random directions, following this worker's side.
fn own_group(instance: &Instance, team: Team, routes: &[DraftRoute], cut: u64) -> Vec<u32> {
    let mut group: Vec<u32> = (0..routes.len() as u32).collect();
    let (mut random, mut workers) = (Random::new(cut), 0..team.workers);
    while workers.len() > 1 {
        let direction = [(); 3].map(|()| random.unit() - 0.5);
        let along = |task: &crate::plan::Task| {
            let point = instance.distances.point(instance.jobs[task.field].place);
            point[0] * direction[0] + point[1] * direction[1] + point[2] * direction[2]
        };
        let stops = |index: u32| &routes[index as usize].tasks;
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
