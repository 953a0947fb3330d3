//! `ga`: tournament selection, order crossover, mutation and elitism.

use super::order::{Crossover, Gene, Priced, move_one, random_span};
use super::{Method, Random, Score, mean};

/// A parent is the fittest of this many.
const TOURNAMENT: usize = 5;
const MUTATION_RATE: f64 = 0.3;

#[derive(Default)]
pub struct Genetic {
    parents: Vec<Priced>,
    children: Vec<Priced>,
    /// The fittest order yet, which every generation holds.
    elite: Priced,
    crossover: Crossover,
}

impl Genetic {
    fn select(&self, random: &mut Random) -> usize {
        let entrants = (0..TOURNAMENT).map(|_| random.below(self.parents.len()));
        entrants.reduce(|a, b| if self.parents[b].score < self.parents[a].score { b } else { a }).unwrap_or(0)
    }
}

impl Method for Genetic {
    fn adopt(&mut self, order: &[Gene], score: Score, _: &mut Random) {
        self.parents.push(Priced::new(order, score));
        self.elite.set_if_fitter(order, score);
    }

    fn propose(&mut self, order: &mut Vec<Gene>, _: [f64; 3], random: &mut Random) -> Score {
        let [one, other] = [self.select(random), self.select(random)].map(|index| &self.parents[index].order);
        self.crossover.cross(one, other, random_span(one.len(), random), order);
        // Pricing a parent's copy would waste an evaluation.
        if random.chance(MUTATION_RATE) || order == one || order == other {
            move_one(order, random);
        }
        Score::WORST
    }

    fn accept(&mut self, order: &[Gene], score: Score) {
        self.elite.set_if_fitter(order, score);
        self.children.push(Priced::new(order, score));
        if self.children.len() + 1 >= self.parents.len() {
            self.children.truncate(self.parents.len() - 1);
            self.children.push(self.elite.clone());
            self.parents = std::mem::take(&mut self.children);
        }
    }

    fn mean_cost(&self) -> f64 {
        mean(self.parents.iter().map(|parent| parent.score))
    }
}
