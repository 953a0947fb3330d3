//! The loop of `hpso-plus`.

use super::climate::Climate;
use super::crossover::Mate;
use super::first_plan::repaired_start;
use super::mover::{Mover, Workshop};
use super::particle::{Particle, Score, TourIx};
use super::team::{self, Rest};
use crate::model::Problem;
use crate::plan::{Draft, FieldIx, Instance};
use crate::solver::{Figures, Random, Schedule, SearchOptions, Stepper, Team};

/// The work of one step, which is about a millisecond.
const STEP_WORK: u64 = 50_000;
/// The shares of the budget after which routes are pooled, particles are crossed, and a better plan that
/// crossing has made joins the swarm. Earlier, routes are poor, and crossing would only make all particles alike.
const POOL_FROM: f64 = 0.1;
const CROSS_FROM: f64 = 0.45;
const ADOPT_FROM: f64 = 0.8;
/// The chance that a particle meets a mate in an iteration, and the patches that it then tries.
const MATE_CHANCE: f64 = 0.05;
const PATCHES: usize = 4;
/// A recombination takes several steps' time at once, so none starts this close to the end.
const RECOMBINATION_STEPS: f64 = 25.0;
/// For each unit of work spent on recombining, this many go to mutation.
const MUTATION_PER_RECOMBINATION: u64 = 8;

/// The swarm's first size. A particle needs a few steps for each field to cool down well; only beyond that
/// do further particles pay, and only far beyond it do they pay more than sharing one plan among workers.
fn swarm_size(instance: &Instance, steps: f64, team: Team) -> u32 {
    let effort = steps / instance.open.len().max(1) as f64;
    if effort < 15.0 && team::has_fields_for_groups(team, instance.open.len()) {
        return 1;
    }
    (0.85 * effort.sqrt()).round().clamp(1.0, 8.0) as u32
}

pub struct Swarm {
    shop: Workshop,
    particles: Vec<Particle>,
    /// The fields that the first plan has yet to place.
    queue: Vec<FieldIx>,
    /// Known once there is a first plan.
    climate: Option<Climate>,
    schedule: Schedule,
    is_crossing: bool,
    steps: f64,
    seed: u64,
    team: Team,
    trades: u32,
    /// The work at which the next recombination is due.
    next_recombination: u64,
    /// The open fields, less those that no machine can serve.
    fields: Vec<FieldIx>,
    /// What other workers have in hand, when the plan is cut into groups.
    rest: Option<Rest>,
    best: Draft,
    best_score: Score,
}

impl Swarm {
    /// `steps` is about how many steps the budget holds.
    pub fn new(
        problem: &Problem,
        instance: &Instance,
        options: &SearchOptions,
        seed: u64,
        steps: f64,
        team: Team,
    ) -> Self {
        let mut random = Random::new(seed);
        let mut schedule = Schedule::new(options, [swarm_size(instance, steps, team), 1], &mut random);
        // A particle takes some 150 bytes a field, and the swarm must fit in a tab whatever was asked for.
        let most = 1_000_000 / (instance.jobs.len() + instance.slots.len() / 32 + 1) as u32;
        schedule.swarm = schedule.swarm.map(|size| size.min(most));
        let mut shop = Workshop::new(instance, random);
        let mut particle =
            Particle::new(instance, &shop.terrain, instance.open.clone(), &repaired_start(instance));
        let mut queue = Vec::new();
        if !instance.slots.is_empty() && !particle.unserved.is_empty() {
            queue = Mover { instance, shop: &mut shop, particle: &mut particle }
                .queue(&crate::geometry::field_centers(problem));
        }
        Self {
            shop,
            particles: vec![particle],
            queue,
            climate: None,
            schedule,
            is_crossing: options.crossover.unwrap_or(true),
            steps,
            seed,
            team,
            trades: 0,
            next_recombination: 0,
            fields: Vec::new(),
            rest: None,
            best: Draft::new(),
            best_score: Score::default(),
        }
    }

    /// Goes on with the first plan, which every worker makes alike. When it is whole, the swarm grows from it.
    fn build(&mut self, instance: &Instance) -> Option<()> {
        let until = self.shop.work + STEP_WORK;
        let mut mover = Mover { instance, shop: &mut self.shop, particle: &mut self.particles[0] };
        while let Some(field) = self.queue.pop() {
            mover.place_first(field);
            if mover.shop.work >= until {
                return None;
            }
        }
        if !instance.start.is_empty() {
            mover.mend_detours();
        }
        let first = self.particles.remove(0);
        self.fields =
            first.fields.iter().copied().filter(|&field| first.tour_of[field] != TourIx::ELSEWHERE).collect();
        self.best = first.current();
        let mut particle = Particle::new(instance, &self.shop.terrain, self.fields.clone(), &self.best);
        self.best_score = particle.best_score;

        let size = self.schedule.at(0.0).swarm_size as usize;
        let is_divided = size == 1 && team::is_divisible(self.team, self.fields.len(), self.best.len());
        let share = if is_divided { self.team.workers.into() } else { 1.0 / size as f64 };
        let climate = Climate::new(
            instance,
            &self.shop.terrain,
            &particle,
            self.steps * share / self.fields.len().max(1) as f64,
        );
        particle.penalties = climate.penalties;
        self.particles = vec![particle; size];
        self.climate = Some(climate);
        self.shop.random = Random::new(self.seed ^ u64::from(self.team.worker + 1) << 53);
        if is_divided {
            self.take_group(instance, self.best.clone());
        }
        Some(())
    }

    fn iterate(&mut self, instance: &Instance, done: f64, climate: Climate) {
        self.shop.is_pooling = self.is_crossing && self.rest.is_none() && done > POOL_FROM;
        let is_crossing = self.shop.is_pooling && done > CROSS_FROM;
        let has_time = (1.0 - done) * self.steps > RECOMBINATION_STEPS;
        if is_crossing && has_time && self.shop.work >= self.next_recombination {
            return self.recombine(instance, done);
        }
        let (weights, temperature) = (self.schedule.at(done), climate.temperature(done));
        for index in 0..self.particles.len() {
            let until = self.shop.work + STEP_WORK.div_ceil(self.particles.len() as u64);
            let meets = is_crossing && self.shop.random.chance(MATE_CHANCE);
            let mate = meets.then(|| self.mate(instance, index, weights));
            let mut mover = Mover { instance, shop: &mut self.shop, particle: &mut self.particles[index] };
            if mover.particle.fields.is_empty() {
                continue;
            }
            climate.govern(mover.particle, done);
            for mate in std::iter::repeat_n(&mate, PATCHES).flatten() {
                mover.cross(mate, temperature);
            }
            while mover.shop.work < until {
                mover.mutate(temperature);
            }
            mover.particle.review(mover.shop.terrain.unserved_price, (50.0 / self.steps).min(1.0));
        }
        while self.particles.len() > weights.swarm_size as usize {
            self.keep_best();
            let index = self.least_fit();
            self.particles.swap_remove(index);
        }
    }

    /// By w, another particle as it is; by c1, this one's own best; by c2, the swarm's best.
    fn mate(&mut self, instance: &Instance, index: usize, weights: Figures) -> Mate {
        let trips = match self.shop.random.roulette(&[weights.w, weights.c1, weights.c2]) {
            0 => self.particles[self.shop.random.below(self.particles.len())].current(),
            1 => self.particles[index].best(),
            _ => self.best(),
        };
        Mate::new(trips, instance.jobs.len())
    }

    fn recombine(&mut self, instance: &Instance, done: f64) {
        let before = self.shop.work;
        self.keep_best();
        if let Some(better) = self.shop.recombine(instance, &self.best) {
            self.consider(instance, &better);
        }
        if done > ADOPT_FROM
            && self.particles.iter().all(|particle| self.best_score.beats(particle.best_score))
        {
            let index = self.least_fit();
            let mut particle = Particle::new(instance, &self.shop.terrain, self.fields.clone(), &self.best);
            particle.penalties = self.particles[index].penalties;
            self.particles[index] = particle;
        }
        self.next_recombination =
            self.shop.work + STEP_WORK + (self.shop.work - before) * MUTATION_PER_RECOMBINATION;
    }

    fn least_fit(&self) -> usize {
        let energy = |index: usize| self.particles[index].energy;
        (1..self.particles.len())
            .fold(0, |worst, index| if energy(index) > energy(worst) { index } else { worst })
    }

    /// Takes a plan as the swarm's best if it is that.
    fn consider(&mut self, instance: &Instance, plan: &Draft) {
        let score = Score::of(instance, plan, self.fields.len());
        if score.beats(self.best_score) {
            (self.best, self.best_score) = (plan.clone(), score);
        }
    }

    /// Copies the leader's best. That is put off until it is needed, as a large plan improves at every step.
    fn keep_best(&mut self) {
        (self.best, self.best_score) = (self.best(), self.leading_score());
    }

    /// The score of the whole plan, given that of a particle's part.
    fn whole(&self, part: Score) -> Score {
        self.rest.as_ref().map_or(part, |rest| rest.score + part)
    }

    /// The particle whose own best beats the one that the swarm has copied, if any does.
    fn leader(&self) -> Option<&Particle> {
        self.particles
            .iter()
            .reduce(|best, next| if next.best_score < best.best_score { next } else { best })
            .filter(|particle| self.whole(particle.best_score).beats(self.best_score))
    }

    fn leading_score(&self) -> Score {
        self.leader().map_or(self.best_score, |particle| self.whole(particle.best_score))
    }

    fn take_group(&mut self, instance: &Instance, plan: Draft) {
        let cut = self.seed.wrapping_add(u64::from(self.trades) << 32);
        let (mut particle, rest) =
            team::divide(instance, &self.shop.terrain, self.team, &self.fields, plan, cut);
        particle.penalties = self.particles[0].penalties;
        (self.particles, self.rest) = (vec![particle], Some(rest));
    }

    fn figures(&self, instance: &Instance, done: f64) -> Figures {
        let best = self.leading_score();
        // A plan that leaves more fields out is cheaper for that, so it says nothing about the swarm's cost.
        let scores = self.particles.iter().map(|particle| self.whole(particle.sound_score));
        let (count, sum) = scores
            .filter(|score| score.unserved == best.unserved)
            .fold((0.0, 0.0), |(count, sum), score| (count + 1.0, sum + score.cost));
        Figures {
            best_cost: best.cost,
            unserved: best.unserved + (instance.open.len() - self.fields.len()) as u32,
            mean_cost: if count > 0.0 { f64::max(sum / count, best.cost) } else { best.cost },
            swarm_size: self.particles.len() as u32,
            evaluations: self.shop.moves,
            ..self.schedule.at(done)
        }
    }
}

impl Stepper for Swarm {
    fn step(&mut self, instance: &Instance, done: f64) -> Option<Figures> {
        match self.climate {
            None => self.build(instance)?,
            Some(climate) => self.iterate(instance, done, climate),
        }
        Some(self.figures(instance, done))
    }

    fn best(&self) -> Draft {
        if self.climate.is_none() {
            return self.particles[0].current();
        }
        let rest = self.rest.iter().flat_map(|rest| rest.trips.iter().cloned());
        self.leader()
            .map_or_else(|| self.best.clone(), |particle| particle.best().into_iter().chain(rest).collect())
    }

    fn is_idle(&self) -> bool {
        self.fields.is_empty()
    }

    fn offer(&mut self, instance: &Instance) -> Draft {
        let (Some(_), Some(climate)) = (&self.rest, self.climate) else { return self.best() };
        // Annealing goes on from where it is, not from its best, as soon as that breaks no limit.
        let all = team::trades(instance, self.steps);
        let temperature = climate.temperature(f64::from(self.trades + 1) / f64::from(all));
        let (until, is_last) = (self.shop.work + 4 * STEP_WORK, self.trades + 1 >= all);
        let particle = &mut self.particles[0];
        let penalties = particle.penalties;
        let mut mover = Mover { instance, shop: &mut self.shop, particle };
        while !is_last && !mover.particle.broken.is_empty() && mover.shop.work < until {
            mover.particle.penalties.press();
            mover.mutate(temperature);
        }
        particle.penalties = penalties;
        if is_last || !particle.broken.is_empty() { particle.best() } else { particle.current() }
    }

    fn trade(&mut self, instance: &Instance, offers: Vec<Draft>) {
        self.keep_best();
        self.trades += 1;
        let plans = if self.rest.is_some() { vec![offers.concat()] } else { offers };
        for plan in plans {
            self.consider(instance, &plan);
            if self.rest.is_some() {
                self.take_group(instance, plan);
            }
        }
    }
}
