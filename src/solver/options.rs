//! What a caller may ask of a search, and what it hears back.

use crate::model::json::{self, Node, Read};
use crate::model::{InputError, InputErrors, limits::MAX_NUMBER, rules};
use serde::{Deserialize, Serialize};

/// The settings of one search. Every one has a default.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase", default)]
pub struct SearchOptions {
    /// A wall-clock budget, preparation included. Default: grows with the problem.
    pub seconds: Option<f64>,
    /// A budget in iterations instead. With the same seed and workers it gives the same plan everywhere.
    pub iterations: Option<u32>,
    /// A whole number below 2^53. Default: from the system's entropy.
    pub seed: Option<u64>,
    /// Default `hpso-plus`.
    pub algorithm: Option<Algorithm>,
    /// Default `open` for `hpso-plus`, else `strict`.
    pub regions: Option<Regions>,
    /// With a start: what the search counts for each field that changes machine unit or day.
    pub change_cost: Option<f64>,
    /// With a start: what was begun before this time stands, and nothing else is planned before it.
    pub now: Option<f64>,
    /// The swarm's size at the first iteration.
    pub swarm_max: Option<u32>,
    /// The swarm's size at the last iteration.
    pub swarm_min: Option<u32>,
    /// A constant inertia weight, in place of the algorithm's own.
    pub w: Option<f64>,
    /// A constant weight of a particle's own best, in place of the algorithm's own.
    pub c1: Option<f64>,
    /// A constant weight of the swarm's best, in place of the algorithm's own.
    pub c2: Option<f64>,
    /// `false` turns off the crossover of `hpso-plus`, to measure what it is worth.
    pub crossover: Option<bool>,
}

/// A way to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Algorithm {
    /// The swarm of whole plans, with ruin and recreate as its mutation.
    #[default]
    HpsoPlus,
    /// The published hybrid particle swarm.
    Hpso,
    /// A particle swarm on random keys.
    Pso,
    /// A genetic algorithm.
    Ga,
    /// `pso` with the schedules of `hpso`.
    Gpso,
    /// `hpso` with constant weights and no elimination.
    PsoGa,
}

impl Algorithm {
    /// Every algorithm, with the name that users write.
    pub const NAMES: [(&str, Self); 6] = [
        ("hpso-plus", Self::HpsoPlus),
        ("hpso", Self::Hpso),
        ("pso", Self::Pso),
        ("ga", Self::Ga),
        ("gpso", Self::Gpso),
        ("pso-ga", Self::PsoGa),
    ];

    /// The name that users write.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// Whether routes may cross the borders of the Voronoi cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Regions {
    /// A field is served from its Voronoi center.
    Strict,
    /// Any center may serve it.
    Open,
}

/// The figures of one iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Figures {
    /// Counted from 1; 0 is the first plan.
    pub iteration: u32,
    /// The time since the search was asked for.
    pub seconds: f64,
    /// The cost of the best plan so far.
    pub best_cost: f64,
    /// The mean cost of the swarm.
    pub mean_cost: f64,
    /// How many fields that may not be declined the best plan leaves out.
    pub unserved: u32,
    /// The inertia weight.
    pub w: f64,
    /// The weight of a particle's own best.
    pub c1: f64,
    /// The weight of the swarm's best.
    pub c2: f64,
    /// The number of particles.
    pub swarm_size: u32,
    /// Candidate plans priced so far.
    pub evaluations: u64,
}

/// The most particles in a swarm.
const MAX_SWARM: f64 = 1000.0;

impl SearchOptions {
    /// Reads options from JSON. Paths in errors start with `options`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "options")
    }

    /// Every option that is out of its range.
    pub(super) fn validate(&self) -> Vec<InputError> {
        let largest_swarm = self.swarm_max.map_or(MAX_SWARM, f64::from).max(1.0);
        let ranges = [
            ("seconds", self.seconds, 0.0..=MAX_NUMBER),
            ("changeCost", self.change_cost, 0.0..=MAX_NUMBER),
            ("now", self.now, 0.0..=MAX_NUMBER),
            ("swarmMax", self.swarm_max.map(f64::from), 1.0..=MAX_SWARM),
            ("swarmMin", self.swarm_min.map(f64::from), 1.0..=largest_swarm),
            ("w", self.w, 0.0..=100.0),
            ("c1", self.c1, 0.0..=100.0),
            ("c2", self.c2, 0.0..=100.0),
        ];
        let check = |(key, value, range): (&str, Option<f64>, _)| {
            Some(InputError::new(format!("options.{key}"), "range", rules::out_of_range(value?, range)?))
        };
        ranges.into_iter().filter_map(check).collect()
    }
}

impl Read for SearchOptions {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let options = Self {
            seconds: keys.optional("seconds"),
            iterations: keys.optional("iterations"),
            seed: keys.optional("seed"),
            algorithm: keys.optional("algorithm"),
            regions: keys.optional("regions"),
            change_cost: keys.optional("changeCost"),
            now: keys.time("now"),
            swarm_max: keys.optional("swarmMax"),
            swarm_min: keys.optional("swarmMin"),
            w: keys.optional("w"),
            c1: keys.optional("c1"),
            c2: keys.optional("c2"),
            crossover: keys.optional("crossover"),
        };
        keys.refuse_other_keys();
        Some(options)
    }
}

impl Read for Algorithm {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&Self::NAMES)
    }
}

impl Read for Regions {
    fn read(node: &Node) -> Option<Self> {
        node.choice(&[("strict", Self::Strict), ("open", Self::Open)])
    }
}
