//! `hpso`, the hybrid particle swarm; with constant weights and a constant size it is `pso-ga`.

use super::order::{Crossover, Gene, Priced, move_one, random_span};
use super::{Method, Random, Score, mean};

/// The constant `w`, `c1` and `c2` of `pso-ga`.
pub const WEIGHTS: [f64; 3] = [0.65, 2.0, 2.0];

struct Particle {
    now: Priced,
    best: Priced,
}

/// The three orders that a particle tries in one move.
#[derive(Clone, Copy, Default)]
enum Trial {
    #[default]
    FirstChild,
    SecondChild,
    Mutant,
}

#[derive(Default)]
pub struct Hybrid {
    particles: Vec<Particle>,
    best: Priced,
    /// The particle that is moving.
    turn: usize,
    trial: Trial,
    pub(super) mate: Vec<Gene>,
    second_child: Vec<Gene>,
    crossover: Crossover,
}

impl Method for Hybrid {
    fn adopt(&mut self, order: &[Gene], score: Score, _: &mut Random) {
        self.particles.push(Particle { now: Priced::new(order, score), best: Priced::new(order, score) });
        self.best.set_if_fitter(order, score);
    }

    fn propose(&mut self, order: &mut Vec<Gene>, weights: [f64; 3], random: &mut Random) -> Score {
        self.turn %= self.particles.len();
        let Particle { now, best } = &self.particles[self.turn];
        match self.trial {
            Trial::FirstChild => {
                let pocket = random.roulette(&weights);
                self.mate.clone_from(&[now, best, &self.best][pocket].order);
                if pocket == 0 {
                    // Crossing an order with itself would change nothing.
                    self.mate.reverse();
                }
                let span = random_span(now.order.len(), random);
                self.crossover.cross(&now.order, &self.mate, span.clone(), order);
                self.crossover.cross(&self.mate, &now.order, span, &mut self.second_child);
                // The fitter child replaces the particle even if it is worse.
                return Score::WORST;
            }
            Trial::SecondChild => std::mem::swap(order, &mut self.second_child),
            Trial::Mutant => {
                order.clone_from(&now.order);
                move_one(order, random);
            }
        }
        now.score
    }

    fn accept(&mut self, order: &[Gene], score: Score) {
        let now = &mut self.particles[self.turn].now;
        match self.trial {
            Trial::FirstChild => now.set(order, score),
            Trial::SecondChild | Trial::Mutant => now.set_if_fitter(order, score),
        }
        (self.turn, self.trial) = match self.trial {
            Trial::FirstChild => (self.turn, Trial::SecondChild),
            Trial::SecondChild => (self.turn, Trial::Mutant),
            Trial::Mutant => (self.turn + 1, Trial::FirstChild),
        };
    }

    /// Updates the bests, and drops the least fit particles.
    fn settle(&mut self, size: usize) {
        for Particle { now, best } in &mut self.particles {
            best.set_if_fitter(&now.order, now.score);
            self.best.set_if_fitter(&now.order, now.score);
        }
        self.turn %= self.particles.len();
        while self.particles.len() > size {
            let score = |index: usize| self.particles[index].now.score;
            let worst = (0..self.particles.len())
                .fold(0, |worst, next| if score(worst) < score(next) { next } else { worst });
            self.particles.swap_remove(worst);
        }
    }

    fn mean_cost(&self) -> f64 {
        mean(self.particles.iter().map(|particle| particle.now.score))
    }
}
