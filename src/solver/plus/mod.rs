//! `hpso-plus`: a swarm of whole plans.

#[macro_use]
mod knob;
mod crossover;
mod first_plan;
mod insertion;
mod mover;
mod neighbours;
mod openings;
mod particle;
mod penalty;
mod reassign;
mod recreate;
mod ruin;
mod tails;
mod terrain;
mod tour;

use super::{Figures, Random, Schedule, SearchOptions, Stepper, Team};
use crate::model::Problem;
use crate::plan::{Draft, FieldIx, Instance};
use crossover::Mate;
use mover::{Mover, Workshop};
use particle::{Particle, Score, TourIx};
use penalty::Penalties;

const STEP_WORK: u64 = 120_000;

pub fn trades(_instance: &Instance, _steps: f64) -> u32 {
    0
}

pub struct Swarm {
    shop: Workshop,
    particles: Vec<Particle>,
    queue: Option<Vec<FieldIx>>,
    schedule: Schedule,
    crosses: bool,
    turn: usize,
    heat: [f64; 2],
    best: Draft,
    best_score: Score,
    aside: u32,
    steps: f64,
}

impl Swarm {
    pub fn new(
        problem: &Problem,
        instance: &Instance,
        options: &SearchOptions,
        seed: u64,
        steps: f64,
        team: Team,
    ) -> Self {
        let mut random = Random::new(seed ^ u64::from(team.worker) << 53);
        let size = (steps / (knob!(PER, 4.0) * instance.open.len().max(1) as f64))
            .clamp(1.0, knob!(PMAX, 1.0)) as u32;
        let schedule = Schedule::new(options, [size, knob!(PMIN, 1) as u32], &mut random);
        let mut shop = Workshop::new(instance, random);
        let mut particle = Particle::new(instance, instance.open.clone());
        particle.load(instance, &shop.terrain, &first_plan::repaired_start(instance));
        let mut queue = Vec::new();
        if !instance.slots.is_empty() && !particle.unserved.is_empty() {
            queue = Mover { instance, shop: &mut shop, particle: &mut particle }
                .queue(&crate::geometry::field_centers(problem));
        }
        Self {
            shop,
            best: Draft::new(),
            best_score: particle.best_score,
            particles: vec![particle],
            queue: Some(queue),
            schedule,
            crosses: options.crossover.unwrap_or(true),
            turn: 0,
            heat: [0.0; 2],
            aside: 0,
            steps,
        }
    }

    fn figures(&self, done: f64) -> Figures {
        Figures {
            best_cost: self.best_score.cost,
            unserved: self.best_score.unserved + self.aside,
            mean_cost: self.particles.iter().map(|particle| particle.cost).sum::<f64>()
                / self.particles.len() as f64,
            swarm_size: self.particles.len() as u32,
            evaluations: self.shop.moves,
            ..self.schedule.at(done)
        }
    }

    fn begin(&mut self, instance: &Instance) {
        let first = &self.particles[0];
        let fields: Vec<FieldIx> =
            first.fields.iter().copied().filter(|&field| first.tour_of[field] != TourIx::ELSEWHERE).collect();
        self.aside = (first.fields.len() - fields.len()) as u32;
        self.best = first.current();
        let mut particle = Particle::new(instance, fields);
        particle.load(instance, &self.shop.terrain, &self.best);
        self.best_score = particle.best_score;
        let served = (particle.fields.len() - particle.unserved.len()).max(1) as f64;
        let tours = || particle.tours.iter().filter(|tour| !tour.fields.is_empty());
        let driving: f64 = tours().map(|tour| tour.km * instance.slots[tour.slot].per_km).sum();
        let scale = (if driving > 0.0 { driving } else { particle.cost.abs() } / served).max(1e-9);
        let effort = self.steps / served;
        self.heat = [scale * knob!(T0, 0.5) * effort.powf(knob!(TE, 0.0)), scale * knob!(T1, 0.02)];
        let area = (tours().map(|tour| tour.area_ha).sum::<f64>() / served).max(1e-9);
        let km = (tours().map(|tour| tour.km).sum::<f64>() / served).max(1e-9);
        let units = [scale / area, scale / km, scale / km / self.shop.terrain.min_per_km];
        let mut floors = units.map(|unit| unit * knob!(FLOOR, 0.1));
        if self.shop.terrain.prices_lateness {
            floors[2] = floors[2].max(instance.prices.late_per_min);
        }
        if knob!(HARD, 0) == 0.0 {
            particle.penalties = Penalties::new(units.map(|unit| unit * knob!(PEN, 5.0)), floors);
        }
        self.particles = vec![particle; self.schedule.at(0.0).swarm_size as usize];
    }
}

impl Stepper for Swarm {
    fn step(&mut self, instance: &Instance, done: f64) -> Option<Figures> {
        let until = self.shop.work + STEP_WORK;
        if let Some(queue) = &mut self.queue {
            let mut mover = Mover { instance, shop: &mut self.shop, particle: &mut self.particles[0] };
            while let Some(field) = queue.pop() {
                mover.place_first(field);
                if mover.shop.work >= until {
                    return None;
                }
            }
            self.queue = None;
            self.begin(instance);
            return Some(self.figures(0.0));
        }
        if self.particles[0].fields.is_empty() {
            return Some(self.figures(done));
        }
        let temperature = self.heat[0] * (self.heat[1] / self.heat[0]).powf(done);
        let now = self.schedule.at(done);
        let until = self.shop.work + STEP_WORK / self.particles.len() as u64;
        if self.crosses && done > knob!(XFROM, 0.0) && self.shop.random.chance(knob!(XP, 0.0)) {
            let mate = match self.shop.random.roulette(&[
                now.w * knob!(XW, 1.0),
                now.c1 * knob!(X1, 1.0),
                now.c2 * knob!(X2, 1.0),
            ]) {
                0 => self.particles[self.shop.random.below(self.particles.len())].current(),
                1 => self.particles[self.turn].best(),
                _ => self.best.clone(),
            };
            let mate = Mate::new(mate, instance.jobs.len());
            let mut mover =
                Mover { instance, shop: &mut self.shop, particle: &mut self.particles[self.turn] };
            for _ in 0..knob!(XN, 4) as usize {
                mover.cross(&mate, temperature);
            }
        }
        let particle = &mut self.particles[self.turn];
        let mut mover = Mover { instance, shop: &mut self.shop, particle };
        while mover.shop.work < until {
            mover.mutate(temperature);
        }
        particle.recount();
        if particle.best_score.beats(self.best_score) {
            (self.best, self.best_score) = (particle.best(), particle.best_score);
        }
        self.turn += 1;
        if self.turn < self.particles.len() {
            return None;
        }
        self.turn = 0;
        while self.particles.len() > now.swarm_size as usize {
            let worst = (1..self.particles.len()).fold(0, |worst, at| {
                if self.particles[at].best_score > self.particles[worst].best_score { at } else { worst }
            });
            self.particles.swap_remove(worst);
        }
        Some(self.figures(done))
    }

    fn best(&self) -> Draft {
        if self.queue.is_some() { self.particles[0].current() } else { self.best.clone() }
    }
}
