//! One move on one particle: what every operator works with, and the rule that keeps or undoes it.

use super::neighbours::Neighbours;
use super::openings::Openings;
use super::particle::{Particle, TourIx};
use super::pool::Pool;
use super::terrain::Terrain;
use crate::plan::{FieldIx, Instance};
use crate::solver::Random;

/// The shares of moves that trade tails and that reassign a tour; the others ruin and recreate.
const TAILS: f64 = 0.3;
const REASSIGN: f64 = 0.25;
/// The mean number of fields that a ruin loosens, and that each of two ruins far apart does.
const CUT: f64 = 12.0;
const DISTANT_CUT: f64 = 5.0;
/// Tours are pooled while their plan is within this factor of the particle's best.
const POOLED_WITHIN: f64 = 1.02;

/// What the particles of a swarm share.
pub struct Workshop {
    pub terrain: Terrain,
    pub neighbours: Neighbours,
    pub openings: Openings,
    pub pool: Pool,
    /// Whether kept moves add their tours to the pool.
    pub is_pooling: bool,
    /// What each field was worth in the last recombination that had it.
    pub worths: Vec<Option<f64>>,
    pub random: Random,
    /// Counts stops and gaps looked at: a clock that runs the same on every machine.
    pub work: u64,
    pub moves: u64,
    /// The fields that the move in hand has to place.
    pub loose: Vec<FieldIx>,
    /// Those of them that were unserved before it.
    pub adopted: Vec<FieldIx>,
    /// Those that it could not place.
    pub dropped: Vec<FieldIx>,
    pub keys: Vec<u64>,
    pub candidates: Vec<TourIx>,
    /// For each tour, the insertion that last listed it as a candidate.
    pub listed: Vec<u32>,
    pub insertions: u32,
}

impl Workshop {
    pub fn new(instance: &Instance, random: Random) -> Self {
        let terrain = Terrain::new(instance);
        Self {
            neighbours: Neighbours::new(instance, &terrain),
            openings: Openings::new(instance),
            terrain,
            pool: Pool::default(),
            is_pooling: false,
            worths: vec![None; instance.jobs.len()],
            random,
            work: 0,
            moves: 0,
            loose: Vec::new(),
            adopted: Vec::new(),
            dropped: Vec::new(),
            keys: Vec::new(),
            candidates: Vec::new(),
            listed: Vec::new(),
            insertions: 0,
        }
    }
}

/// The operators. Each has a file: `ruin`, `recreate`, `reassign`, `tails` and `crossover`.
pub struct Mover<'a> {
    pub instance: &'a Instance,
    pub shop: &'a mut Workshop,
    pub particle: &'a mut Particle,
}

impl Mover<'_> {
    /// One move of simulated annealing, around a random field.
    pub fn mutate(&mut self, temperature: f64) {
        let (seed, allowance) = (self.seed(), self.allowance(temperature));
        let draw = if self.particle.tour_of[seed].is_real() { self.shop.random.unit() } else { 1.0 };
        // A change of tails or of machine that does not pay at once may pay when its surroundings have followed.
        let (is_changed, follow_up) = if draw < TAILS {
            (self.swap_tails(seed), 0.06)
        } else if draw < TAILS + REASSIGN {
            (self.reassign(seed), 0.25)
        } else {
            let is_opening = self.shop.random.chance(0.02);
            self.rebuild_around(seed, allowance, is_opening);
            (false, 0.0)
        };
        if is_changed && self.particle.rise() > allowance && self.shop.random.chance(follow_up) {
            self.rebuild_around(seed, allowance, false);
        }
        self.settle(allowance);
        let broken = |kind: usize| {
            self.particle.broken.iter().any(|&index| self.particle.tours[index].excess[kind] > 0.0)
        };
        self.particle.penalties.adapt([broken(0), broken(1), broken(2)]);
    }

    pub fn rebuild_around(&mut self, seed: FieldIx, allowance: f64, is_opening: bool) {
        let tour = &self.particle.tours[self.particle.tour_of[seed]];
        let is_trouble = tour.fields.is_empty() || tour.is_broken();
        if self.shop.random.chance(if is_trouble { 0.5 } else { 0.02 }) {
            // A full fleet is a packing puzzle too, and the piece to trade with may lie anywhere.
            let area = |field: FieldIx| self.instance.jobs[field].area_ha;
            let other = tournament(&mut self.shop.random, &self.particle.fields, 10, |field| {
                (area(field) - area(seed)).abs()
            });
            self.ruin(seed, DISTANT_CUT);
            self.ruin(other, DISTANT_CUT);
        } else {
            self.ruin(seed, CUT);
        }
        self.recreate(allowance, is_opening);
    }

    /// By how much a move may raise the cost this time.
    pub fn allowance(&mut self, temperature: f64) -> f64 {
        -temperature * (1.0 - self.shop.random.unit()).ln()
    }

    /// Trouble gets more than its share of the moves, so that it passes as quickly in a large plan as in a small.
    fn seed(&mut self) -> FieldIx {
        let (particle, random) = (&*self.particle, &mut self.shop.random);
        let urgency = if particle.best_score.unserved > 0 { 0.7 } else { 0.1 };
        if !particle.broken.is_empty() && random.chance(urgency) {
            // Large fields are the ones that are hard to pack.
            let tour = &particle.tours[random.pick(&particle.broken)];
            tournament(random, &tour.fields, 3, |field| -self.instance.jobs[field].area_ha)
        } else if !particle.unserved.is_empty() && random.chance(0.2) {
            random.pick(&particle.unserved)
        } else {
            random.pick(&particle.fields)
        }
    }

    #[inline]
    pub fn refresh(&mut self, index: TourIx) {
        self.shop.work += 2 * self.particle.tours[index].fields.len() as u64 + 4;
        self.particle.refresh(self.instance, &self.shop.terrain, index);
    }

    /// Keeps the move in hand if it is complete and within the allowance, and undoes it otherwise.
    pub fn settle(&mut self, allowance: f64) -> bool {
        let (particle, shop) = (&mut *self.particle, &mut *self.shop);
        shop.moves += 1;
        shop.work += 20;
        let unserved = shop.dropped.len() as f64 - shop.adopted.len() as f64;
        let is_kept =
            shop.loose.is_empty() && particle.rise() + shop.terrain.unserved_price * unserved <= allowance;
        if is_kept {
            if shop.is_pooling && particle.cost < particle.best_score.cost * POOLED_WITHIN {
                let sound = particle
                    .touched
                    .iter()
                    .map(|&index| &particle.tours[index])
                    .filter(|tour| !tour.is_broken());
                sound.for_each(|tour| shop.pool.add(tour.slot, &tour.fields, tour.cost));
            }
            particle.commit();
            if shop.adopted != shop.dropped {
                shop.work += particle.unserved.len() as u64 / 4;
                particle.unserved.retain(|field| !particle.tour_of[*field].is_real());
                particle.unserved.extend(shop.dropped.iter().filter(|field| !shop.adopted.contains(field)));
            }
            particle.note_best();
        } else {
            shop.adopted.iter().for_each(|&field| particle.tour_of[field] = TourIx::UNSERVED);
            particle.undo();
        }
        shop.loose.clear();
        shop.adopted.clear();
        shop.dropped.clear();
        is_kept
    }
}

/// Of `draws` random fields, the one of least value.
fn tournament(
    random: &mut Random,
    fields: &[FieldIx],
    draws: usize,
    value: impl Fn(FieldIx) -> f64,
) -> FieldIx {
    let first = random.pick(fields);
    (1..draws)
        .map(|_| random.pick(fields))
        .fold(first, |best, next| if value(next) < value(best) { next } else { best })
}
