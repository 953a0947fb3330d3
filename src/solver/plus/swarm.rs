//! The loop of `hpso-plus`.

use super::annealing::{Annealing, Progress};
use super::facts::Facts;
use super::mover::Mover;
use super::particle::{Particle, TourIx};
use super::repair::start_particle;
use super::shared::Shared;
use super::team::{self, Rest};
use super::tuning::{crossing::*, penalty::LONGEST_BROKEN, swarm::*};
use crate::model::Problem;
use crate::plan::{DraftRoute, FieldIx, Instance, Score, smaller};
use crate::solver::{Figures, Random, Schedule, SearchOptions, Stepper, Team};
use std::cmp::Ordering;

/// The steps for each field, as far as they are of use for crossing. A crossing renews one patch of a plan, so a large
/// plan gains less from it.
fn crossing_effort(instance: &Instance, steps: f64) -> f64 {
    let fields = instance.open.len().max(1) as f64;
    let share = smaller(1.0, CROSSED_FIELDS / fields);
    steps / fields * share * share
}

/// The swarm's first size.
fn swarm_size(instance: &Instance, facts: &Facts, steps: f64, team: Team) -> u32 {
    let effort = steps / instance.open.len().max(1) as f64;
    let is_shared =
        effort < SHARED_PLAN_BELOW && team::has_fields_for_groups(facts, team, instance.open.len());
    // Routes that are tied together cannot be crossed, which is all that further particles are for.
    if is_shared || facts.ties_routes() {
        return 1;
    }
    (SIZE_FACTOR * crossing_effort(instance, steps).sqrt()).round().clamp(1.0, MOST_PARTICLES) as u32
}

pub struct Swarm {
    shared: Shared,
    particles: Vec<Particle>,
    /// The fields that the first plan has yet to place.
    queue: Vec<FieldIx>,
    /// How many it has found no room for.
    failures: usize,
    /// Known once there is a first plan.
    annealing: Option<Annealing>,
    progress: Progress,
    schedule: Schedule,
    is_crossing: bool,
    /// Whether the options leave the swarm's size to the search.
    is_size_free: bool,
    steps: f64,
    /// The share of the budget that was spent at the last step.
    done: f64,
    seed: u64,
    team: Team,
    trades: u32,
    /// The work at which the next recombination is due.
    next_recombination: u64,
    /// The open fields, less those that no machine can serve.
    fields: Vec<FieldIx>,
    /// What those others count.
    set_aside: Score,
    /// What other workers have in hand, when the plan is cut into groups.
    rest: Option<Rest>,
    best: Vec<DraftRoute>,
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
        let mut shared = Shared::new(instance, Random::new(seed));
        let size = swarm_size(instance, &shared.facts, steps, team);
        let mut schedule = Schedule::new(options, [size, 1], &mut shared.random);
        let most = MOST_FIELDS_IN_ALL / (instance.jobs.len() + instance.slots.len() / 32 + 1) as u32;
        schedule.swarm = schedule.swarm.map(|size| size.min(most));
        let mut particle = start_particle(instance, &shared.facts);
        let mut mover = Mover { instance, shared: &mut shared, particle: &mut particle };
        mover.repair();
        let has_work = !instance.slots.is_empty() && !mover.particle.unserved.is_empty();
        let queue = if has_work { mover.queue(&crate::geometry::field_centers(problem)) } else { Vec::new() };
        let (best, best_score) = (particle.current(), particle.score());
        let is_worth_crossing =
            instance.open.len() as f64 <= CROSSED_FIELDS || crossing_effort(instance, steps) >= LEAST_EFFORT;
        Self {
            shared,
            particles: vec![particle],
            queue,
            failures: 0,
            annealing: None,
            progress: Progress::default(),
            schedule,
            is_crossing: options.crossover.unwrap_or(true) && is_worth_crossing,
            is_size_free: options.swarm_max.or(options.swarm_min).is_none(),
            steps,
            done: 0.0,
            seed,
            team,
            trades: 0,
            next_recombination: 0,
            fields: Vec::new(),
            set_aside: Score::default(),
            rest: None,
            best,
            best_score,
        }
    }

    /// Goes on with the first plan, which every worker makes alike. When it is whole, the swarm grows from it.
    fn build(&mut self, instance: &Instance) -> Option<()> {
        let until = self.shared.work + STEP_WORK;
        let mut mover = Mover { instance, shared: &mut self.shared, particle: &mut self.particles[0] };
        while let Some(field) = self.queue.pop() {
            mover.place_first(field);
            self.failures += usize::from(mover.particle.tour_of[field] == TourIx::UNSERVED);
            if let Some(queue) = mover.begin_with_small(self.failures) {
                self.queue = queue;
            }
            if mover.shared.work >= until {
                return None;
            }
        }
        mover.particle.list_unserved(instance);
        if !instance.start.is_empty() {
            mover.mend_detours();
        }
        let first = self.particles.remove(0);
        let by_place = self.shared.neighbours.by_place();
        self.fields = by_place.filter(|&field| first.tour_of[field] != TourIx::ELSEWHERE).collect();
        let set_aside =
            first.fields.iter().copied().filter(|&field| first.tour_of[field] == TourIx::ELSEWHERE);
        self.set_aside = instance.score_without(set_aside);
        // An order may have been served at a loss for followers that then found no place.
        if !instance.has_start || !self.best_score.beats(first.score() + self.set_aside) {
            self.best = first.current();
        }
        let mut particle = Particle::new(instance, &self.shared.facts, self.fields.clone(), &self.best);
        self.best_score = particle.best_score;

        // Further particles are for the pool, which takes no long tours.
        if self.is_size_free
            && !self.shared.facts.has_tanks
            && particle.mean_length() > MOST_POOLED_STOPS as f64
        {
            self.schedule.swarm = [1, 1];
        }
        let size = self.schedule.at(0.0).swarm_size as usize;
        let is_divided = size == 1
            && team::is_divisible(&self.shared.facts, self.team, self.fields.len(), self.best.len());
        let effort = self.steps / (size * self.fields.len().max(1)) as f64;
        let annealing = Annealing::new(instance, &self.shared.facts, &particle, effort);
        self.shared.is_hurried = effort < HURRIED_BELOW;
        particle.penalties = annealing.penalties;
        self.particles = vec![particle; size];
        self.annealing = Some(annealing);
        self.shared.random = Random::new(self.seed ^ u64::from(self.team.worker + 1) << 53);
        if is_divided {
            self.take_group(instance, self.best.clone());
        }
        Some(())
    }

    fn iterate(&mut self, instance: &Instance, done: f64, annealing: Annealing) {
        // A plain day gains nothing by counting its steps: recombining makes their pace uneven.
        let cooled = if self.shared.facts.ties_routes() { self.progress.step(done) } else { done };
        self.shared.is_pooling = self.is_crossing && self.rest.is_none() && done > POOL_FROM;
        let has_time = (1.0 - done) * self.steps > RECOMBINATION_STEPS;
        if self.shared.is_pooling
            && done > CROSS_FROM
            && has_time
            && self.shared.work >= self.next_recombination
        {
            return self.recombine(instance, done);
        }
        let last_done = std::mem::replace(&mut self.done, done);
        let work = STEP_WORK.div_ceil(self.particles.len() as u64);
        for particle in &mut self.particles {
            let until = self.shared.work + work;
            let mut mover = Mover { instance, shared: &mut self.shared, particle };
            if mover.particle.fields.is_empty() {
                continue;
            }
            annealing.set_penalties(mover.particle, done);
            mover.watch_fleet(done);
            let temperature = annealing.temperature(cooled, mover.shared.short_fleet.is_on());
            // A plan counts only while it keeps its limits, and a search may have few steps.
            let since = *mover.particle.broken_since.get_or_insert(last_done);
            if instance.is_plain && done - since > smaller(LONGEST_BROKEN, (1.0 - done) / 2.0) {
                mover.mend(temperature, until);
            }
            while mover.shared.work < until {
                mover.mutate(temperature);
            }
            mover.particle.review(mover.shared.facts.unserved_price, (FITNESS_STEPS / self.steps).min(1.0));
        }
        while self.particles.len() > self.schedule.at(done).swarm_size as usize {
            self.keep_best();
            let index = self.by_mean_cost(Ordering::Greater);
            self.particles.swap_remove(index);
        }
    }

    /// The plan to cross: by w, the own best of any particle; by c1, that of the fittest; by c2, the swarm's best.
    fn parent(&mut self, done: f64) -> Vec<DraftRoute> {
        let Figures { w, c1, c2, .. } = self.schedule.at(done);
        match self.shared.random.roulette(&[w, c1, c2]) {
            0 => self.particles[self.shared.random.below(self.particles.len())].best(),
            1 => self.particles[self.by_mean_cost(Ordering::Less)].best(),
            _ => self.best.clone(),
        }
    }

    fn recombine(&mut self, instance: &Instance, done: f64) {
        let before = self.shared.work;
        self.keep_best();
        let parent = self.parent(done);
        if let Some(better) = self.shared.recombine(instance, &parent) {
            self.consider(instance, &better);
        }
        if done > ADOPT_FROM
            && self.particles.iter().all(|particle| self.best_score.beats(particle.best_score))
        {
            let index = self.by_mean_cost(Ordering::Greater);
            let mut particle = Particle::new(instance, &self.shared.facts, self.fields.clone(), &self.best);
            particle.penalties = self.particles[index].penalties;
            self.particles[index] = particle;
        }
        self.next_recombination =
            self.shared.work + STEP_WORK + (self.shared.work - before) * MUTATION_PER_RECOMBINATION;
    }

    /// The particle whose mean cost is less, or greater, than that of all others.
    fn by_mean_cost(&self, order: Ordering) -> usize {
        let compare = |one: usize, other: usize| {
            self.particles[one].mean_cost.partial_cmp(&self.particles[other].mean_cost)
        };
        (1..self.particles.len())
            .fold(0, |found, index| if compare(index, found) == Some(order) { index } else { found })
    }

    /// Takes a plan as the swarm's best if it is that.
    fn consider(&mut self, instance: &Instance, plan: &[DraftRoute]) {
        let score = instance.score(plan, &self.fields);
        if score.beats(self.best_score) {
            (self.best, self.best_score) = (plan.to_vec(), score);
        }
    }

    /// Copies the leader's best. That is put off until it is needed, as a large plan improves at every step.
    fn keep_best(&mut self) {
        (self.best, self.best_score) = (self.leading_plan(), self.leading_score());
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

    fn leading_plan(&self) -> Vec<DraftRoute> {
        if self.annealing.is_none() {
            return self.particles[0].current();
        }
        let rest = self.rest.iter().flat_map(|rest| rest.routes.iter().cloned());
        self.leader()
            .map_or_else(|| self.best.clone(), |particle| particle.best().into_iter().chain(rest).collect())
    }

    fn leading_score(&self) -> Score {
        self.leader().map_or(self.best_score, |particle| self.whole(particle.best_score))
    }

    fn take_group(&mut self, instance: &Instance, plan: Vec<DraftRoute>) {
        let cut = self.seed.wrapping_add(u64::from(self.trades) << 32);
        let (mut particle, rest) =
            team::divide(instance, &self.shared.facts, self.team, &self.fields, plan, cut);
        particle.penalties = self.particles[0].penalties;
        (self.particles, self.rest) = (vec![particle], Some(rest));
    }

    fn figures(&self, done: f64) -> Figures {
        let best = self.leading_score();
        // A plan that leaves more fields out is cheaper for that, so it says nothing about the swarm's cost.
        let scores = self.particles.iter().map(|particle| self.whole(particle.sound_score));
        let (count, sum) = scores
            .filter(|score| score.unserved == best.unserved)
            .fold((0.0, 0.0), |(count, sum), score| (count + 1.0, sum + score.cost));
        Figures {
            best_cost: best.cost + self.set_aside.cost,
            unserved: best.unserved + self.set_aside.unserved,
            mean_cost: self.set_aside.cost
                + if count > 0.0 { f64::max(sum / count, best.cost) } else { best.cost },
            swarm_size: self.particles.len() as u32,
            evaluations: self.shared.moves,
            ..self.schedule.at(done)
        }
    }
}

impl Stepper for Swarm {
    fn step(&mut self, instance: &Instance, done: f64) -> Option<Figures> {
        match self.annealing {
            None => self.build(instance)?,
            Some(annealing) => self.iterate(instance, done, annealing),
        }
        Some(self.figures(done))
    }

    fn best(&self, _: &Instance) -> Vec<DraftRoute> {
        self.leading_plan()
    }

    fn is_idle(&self) -> bool {
        self.fields.is_empty()
    }

    fn offer(&mut self, instance: &Instance) -> Vec<DraftRoute> {
        let (Some(_), Some(annealing)) = (&self.rest, self.annealing) else { return self.leading_plan() };
        // Annealing goes on from where it is, not from its best, as soon as that breaks no limit.
        let all = team::trades(instance, self.steps);
        let temperature = annealing.temperature(f64::from(self.trades + 1) / f64::from(all), false);
        let (until, is_last) = (self.shared.work + 4 * STEP_WORK, self.trades + 1 >= all);
        let particle = &mut self.particles[0];
        if !is_last {
            Mover { instance, shared: &mut self.shared, particle }.mend(temperature, until);
        }
        if is_last || !particle.broken.is_empty() { particle.best() } else { particle.current() }
    }

    fn trade(&mut self, instance: &Instance, offers: Vec<Vec<DraftRoute>>) {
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
