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
        let size =
            (steps / (knob!(PER, 4.0) * instance.open.len().max(1) as f64)).clamp(1.0, knob!(PMAX, 1.0));
        let schedule = Schedule::new(options, [size as u32, knob!(PMIN, 1) as u32], &mut random);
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

    fn iterate(&mut self, instance: &Instance, done: f64, temperature: f64) {
        self.shop.is_pooling = self.is_crossing && self.rest.is_none() && done > knob!(POOL, 0.1);
        if self.shop.is_pooling && done > knob!(RFROM, 0.5) && self.shop.work >= self.next_recombination {
            return self.recombine(instance, done);
        }
        let weights = self.schedule.at(done.powf(knob!(SP, 1.0)));
        for index in 0..self.particles.len() {
            if self.particles[index].fields.is_empty() {
                continue;
            }
            let until = self.shop.work + STEP_WORK.div_ceil(self.particles.len() as u64);
            let is_crossing = self.is_crossing && self.rest.is_none() && done > knob!(XFROM, 0.6);
            let mate = (is_crossing && self.shop.random.chance(knob!(XP, 0.0)))
                .then(|| self.mate(instance, index, weights));
            let mut mover = Mover { instance, shop: &mut self.shop, particle: &mut self.particles[index] };
            for mate in std::iter::repeat_n(&mate, knob!(XN, 4) as usize).flatten() {
                mover.cross(mate, temperature);
            }
            while mover.shop.work < until {
                mover.mutate(temperature);
            }
            self.note_best(index);
        }
        while self.particles.len() > weights.swarm_size as usize {
            let score = |index: usize| self.particles[index].fitness;
            let worst = (1..self.particles.len())
                .fold(0, |worst, index| if score(index) > score(worst) { index } else { worst });
            self.particles.swap_remove(worst);
        }
    }

    fn recombine(&mut self, instance: &Instance, done: f64) {
        let before = self.shop.work;
        (self.best, self.best_score) = (self.best(), self.leading_score());
        if let Some(better) =
            (!self.best.is_empty()).then(|| self.shop.recombine(instance, &self.best)).flatten()
        {
            if knob!(DBG, 0) > 0.0 {
                eprintln!(
                    "{done:.2}: {:.1} -> {:.1}",
                    self.best_score.cost,
                    Score::of(instance, &better, self.fields.len()).cost
                );
            }
            (self.best_score, self.best) = (Score::of(instance, &better, self.fields.len()), better);
        }
        if done > knob!(INJ, 0.85)
            && self.particles.iter().all(|particle| self.best_score.beats(particle.best_score))
        {
            let penalties = self.particles[0].penalties;
            self.particles[0] = Particle::new(instance, &self.shop.terrain, self.fields.clone(), &self.best);
            self.particles[0].penalties = penalties;
        }
        self.next_recombination =
            self.shop.work + STEP_WORK + (self.shop.work - before) * knob!(RGAP, 8) as u64;
    }

    /// By w, another particle as it is; by c1, this one's own best; by c2, the swarm's best.
    fn mate(&mut self, instance: &Instance, index: usize, weights: Figures) -> Mate {
        let trips = match self.shop.random.roulette(&[
            weights.w * knob!(XW, 1.0),
            weights.c1 * knob!(X1, 1.0),
            weights.c2 * knob!(X2, 1.0),
        ]) {
            0 => self.particles[self.shop.random.below(self.particles.len())].current(),
            1 => self.particles[index].best(),
            _ => self.best.clone(),
        };
        Mate::new(trips, instance.jobs.len())
    }

    fn note_best(&mut self, index: usize) {
        let particle = &mut self.particles[index];
        particle.recount();
        let energy = particle.cost
            + self.shop.terrain.unserved_price * particle.unserved.len() as f64
            + particle.tours.iter().map(|tour| particle.penalties.of(&tour.excess)).sum::<f64>();
        particle.fitness += (energy - particle.fitness)
            * if particle.fitness == 0.0 { 1.0 } else { (50.0 / self.steps).min(1.0) };
        match &self.rest {
            // A group's best stays with its particle until the next trade: copying a large plan takes long.
            Some(_) => {}
            None if self.particles.len() == 1 && knob!(LAZY, 1) == 1.0 => {}
            None if self.particles[index].best_score.beats(self.best_score) => {
                (self.best, self.best_score) =
                    (self.particles[index].best(), self.particles[index].best_score);
            }
            None => {}
        }
    }

    /// The score of the whole plan, given that of a particle's part.
    fn whole(&self, part: Score) -> Score {
        self.rest.as_ref().map_or(part, |rest| rest.score + part)
    }

    /// The particle whose own best beats the one that the swarm has copied, if any does.
    fn leader(&self) -> Option<&Particle> {
        self.particles.first().filter(|particle| self.whole(particle.best_score).beats(self.best_score))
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
            Some(climate) => self.iterate(instance, done, climate.temperature(done)),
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
        (self.best, self.best_score) = (self.best(), self.leading_score());
        self.trades += 1;
        let plans = if self.rest.is_some() { vec![offers.concat()] } else { offers };
        for plan in plans {
            let score = Score::of(instance, &plan, self.fields.len());
            if score.beats(self.best_score) {
                (self.best, self.best_score) = (plan.clone(), score);
            }
            if self.rest.is_some() {
                self.take_group(instance, plan);
            }
        }
    }
}
