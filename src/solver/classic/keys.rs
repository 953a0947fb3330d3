//! `pso` and `gpso`: a particle holds a key for each field, and the order is that of the keys.

use super::{Gene, Method, Random, Score, mean};
use crate::solver::ranking::rank_key;

/// The constant `w`, `c1` and `c2` of `pso`. A strong `c2` makes the keys settle in a few iterations.
pub const WEIGHTS: [f64; 3] = [0.5, 3.0, 0.5];

/// The most that a key moves at once. Keys start between 0 and 1.
const TOP_SPEED: f64 = 1.0;

struct Particle {
    keys: Vec<f32>,
    velocity: Vec<f32>,
    score: Score,
    best_keys: Vec<f32>,
    best_score: Score,
}

#[derive(Default)]
pub struct RandomKeys {
    particles: Vec<Particle>,
    /// The particle whose own best is the swarm's.
    leader: usize,
    /// The particle that is moving.
    turn: usize,
    /// Each key's bits, then its field.
    ranks: Vec<u64>,
}

impl RandomKeys {
    fn challenge_leader(&mut self, index: usize) {
        if self.particles[index].best_score < self.particles[self.leader].best_score {
            self.leader = index;
        }
    }
}

impl Method for RandomKeys {
    fn adopt(&mut self, order: &[Gene], score: Score, random: &mut Random) {
        let mut keys = vec![0.0; order.len()];
        for (rank, &gene) in order.iter().enumerate() {
            keys[usize::from(gene)] = ((rank as f64 + random.unit()) / order.len() as f64) as f32;
        }
        let velocity = order.iter().map(|_| (TOP_SPEED * (2.0 * random.unit() - 1.0)) as f32).collect();
        self.particles.push(Particle { best_keys: keys.clone(), keys, velocity, score, best_score: score });
        self.challenge_leader(self.particles.len() - 1);
    }

    fn propose(&mut self, order: &mut Vec<Gene>, [w, c1, c2]: [f64; 3], random: &mut Random) -> Score {
        self.ranks.clear();
        for gene in 0..order.len() {
            let swarm_best = self.particles[self.leader].best_keys[gene];
            let Particle { keys, velocity, best_keys, .. } = &mut self.particles[self.turn];
            let mut pull =
                |weight: f64, towards: f32| weight * random.unit() * f64::from(towards - keys[gene]);
            let speed = w * f64::from(velocity[gene]) + pull(c1, best_keys[gene]) + pull(c2, swarm_best);
            velocity[gene] = speed.clamp(-TOP_SPEED, TOP_SPEED) as f32;
            keys[gene] += velocity[gene];
            self.ranks.push(rank_key(keys[gene].into(), gene as u32));
        }
        self.ranks.sort_unstable();
        order.iter_mut().zip(&self.ranks).for_each(|(gene, &rank)| *gene = rank as Gene);
        Score::WORST
    }

    fn accept(&mut self, _: &[Gene], score: Score) {
        let particle = &mut self.particles[self.turn];
        particle.score = score;
        if score < particle.best_score {
            particle.best_keys.clone_from(&particle.keys);
            particle.best_score = score;
        }
        self.challenge_leader(self.turn);
        self.turn = (self.turn + 1) % self.particles.len();
    }

    fn mean_cost(&self) -> f64 {
        mean(self.particles.iter().map(|particle| particle.score))
    }
}
