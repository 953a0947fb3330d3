//! The published `hpso` (Huang et al. 2023, doi:10.3390/agriculture13051042) and its four baselines.
//!
//! Each Voronoi region is searched on its own. A [`Method`] proposes orders of the region's fields, and the
//! one [`decoder`] cuts them into routes. In an iteration every method prices as many orders as `hpso` does.

mod bounds;
mod decoder;
mod genetic;
mod hybrid;
mod keys;
mod memo;
mod order;
mod region;
#[cfg(test)]
mod tests;

use super::{Algorithm, Figures, Random, Regions, Schedule, SearchOptions, Stepper, budget::Budget};
use crate::model::{InputError, Problem};
use crate::plan::{DraftRoute, Instance, Score};
use crate::say;
use memo::Memo;
use order::Gene;
use region::Region;

/// The published first and last size of the swarm.
const SWARM: [u32; 2] = [100, 50];

/// `hpso` prices two children and a mutant for each particle.
const ORDERS_PER_PARTICLE: u32 = 3;

/// About a millisecond, in stops visited.
const STEP_EFFORT: usize = 100_000;

/// The first plan waits for no more random orders than add up to this many fields.
const FIRST_PLAN_FIELDS: usize = 20_000;

/// A way to search the orders of one region.
trait Method {
    /// Takes a random order into the first swarm.
    fn adopt(&mut self, order: &[Gene], score: Score, random: &mut Random);

    /// Writes the next order to price, and returns the score that it must beat to be of any use.
    fn propose(&mut self, order: &mut Vec<Gene>, weights: [f64; 3], random: &mut Random) -> Score;

    /// Learns the score of the proposed order, or the score it had to beat if it did not.
    fn accept(&mut self, order: &[Gene], score: Score);

    /// Ends an iteration, after which `size` particles remain.
    fn settle(&mut self, _size: usize) {}

    /// The swarm's mean cost.
    fn mean_cost(&self) -> f64;
}

fn mean(scores: impl ExactSizeIterator<Item = Score>) -> f64 {
    let count = scores.len().max(1);
    scores.map(|score| score.cost).sum::<f64>() / count as f64
}

/// One algorithm at work on all regions.
struct Classic {
    regions: Vec<Region>,
    random: Random,
    memo: Memo,
    /// The algorithm's own weights and size.
    schedule: Schedule,
    /// The schedule of `hpso`, which sets how many orders every algorithm may price.
    published: Schedule,
    last_iteration: Option<u32>,
    iteration: u32,
    /// The share of the budget that the running iteration stands for, once it has begun.
    share: Option<f64>,
    /// The size of the swarm of `hpso` after the last iteration.
    movers: u32,
    /// The region whose turn it is.
    turn: usize,
}

/// An error for each key that the decoder cannot take: it cuts an order of whole fields into routes that go home,
/// and serves all that it can.
pub(super) fn refusals(problem: &Problem, algorithm: Algorithm) -> Vec<InputError> {
    let refused = problem.season_keys().into_iter();
    let unsupported = ["minPieceHa", "overnightCost", "revenue", "revenuePerHa", "tank", "after"];
    let refused = refused.filter(|key| unsupported.contains(&key.name));
    let errors = refused.map(|key| {
        let text = say!(
            "{algorithm} cannot plan with {key}. Use hpso-plus, or remove the key.",
            algorithm = algorithm.name(),
            key = key.name
        );
        InputError::new(key.path, "unsupported", text)
    });
    errors.collect()
}

pub(super) fn stepper(
    problem: &Problem,
    instance: &Instance,
    options: &SearchOptions,
    seed: u64,
) -> Box<dyn Stepper> {
    let algorithm = options.algorithm.unwrap_or_default();
    let mut random = Random::new(seed);
    let published = Schedule::new(options, SWARM, &mut random);
    let unshrinking = Schedule { swarm: [published.swarm[0]; 2], ..published };
    let constant = |[w, c1, c2]: [f64; 3]| Schedule {
        w: [options.w.unwrap_or(w); 2],
        c1: options.c1.or(Some(c1)),
        c2: options.c2.or(Some(c2)),
        ..unshrinking
    };
    let schedule = match algorithm {
        Algorithm::Hpso | Algorithm::HpsoPlus => published,
        Algorithm::Pso => constant(keys::WEIGHTS),
        Algorithm::Gpso => unshrinking,
        Algorithm::PsoGa => constant(hybrid::WEIGHTS),
        Algorithm::Ga => Schedule { w: [0.0; 2], c1: Some(0.0), c2: Some(0.0), ..unshrinking },
    };
    let method = || -> Box<dyn Method> {
        match algorithm {
            Algorithm::Hpso | Algorithm::HpsoPlus | Algorithm::PsoGa => Box::<hybrid::Hybrid>::default(),
            Algorithm::Pso | Algorithm::Gpso => Box::<keys::RandomKeys>::default(),
            Algorithm::Ga => Box::<genetic::Genetic>::default(),
        }
    };
    Box::new(Classic {
        regions: Region::all(problem, instance, options.regions == Some(Regions::Open), &method),
        random,
        memo: Memo::new(),
        schedule,
        published,
        last_iteration: Budget::new(options, problem.fields.len()).iterations,
        iteration: 0,
        share: None,
        movers: 0,
        turn: 0,
    })
}

impl Classic {
    /// Tells each region what to price in the coming iteration, and returns `u`, which is `t / T`.
    fn begin(&mut self, instance: &Instance, done: f64) -> f64 {
        let size = self.published.swarm[0];
        let early = (FIRST_PLAN_FIELDS / instance.open.len().max(1)).clamp(1, size as usize) as u32;
        let random_orders = [early, size - early].get(self.iteration as usize).copied().unwrap_or(0);
        for region in &mut self.regions {
            region.allow(random_orders, ORDERS_PER_PARTICLE * self.movers);
        }
        self.last_iteration.map_or(done, |last| done.max(f64::from(self.iteration) / f64::from(last.max(1))))
    }

    fn end(&mut self, instance: &Instance, share: f64) -> Figures {
        let mut figures = Figures { unserved: instance.open.len() as u32, ..self.schedule.at(share) };
        self.regions.iter_mut().for_each(|region| region.settle(&mut figures));
        self.movers = self.published.at(share).swarm_size;
        (self.iteration, self.share, self.turn) = (self.iteration + 1, None, 0);
        figures
    }
}

impl Stepper for Classic {
    fn step(&mut self, instance: &Instance, done: f64) -> Option<Figures> {
        let share = self.share.unwrap_or_else(|| self.begin(instance, done));
        self.share = Some(share);
        let Figures { w, c1, c2, .. } = self.schedule.at(share);
        let mut effort = STEP_EFFORT;
        while let Some(region) = self.regions.get_mut(self.turn) {
            region.work(instance, [w, c1, c2], &mut self.random, &mut self.memo, &mut effort)?;
            self.turn += 1;
        }
        Some(self.end(instance, share))
    }

    fn best(&self, instance: &Instance) -> Vec<DraftRoute> {
        let trips = self.regions.iter().flat_map(|region| &region.best_trips);
        trips.map(|trip| instance.day_route(trip.slot, &trip.fields)).collect()
    }
}
