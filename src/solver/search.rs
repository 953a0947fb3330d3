//! One search from start to end: its budget, its figures, its trades and its plan.

use super::budget::Budget;
use super::*;
use crate::model::{InputErrors, Problem};
use crate::plan::{
    Ending, FieldIx, Outline, Plan, Reason, Reasons, Score, SearchReport, Setup, SlotIx, StationIx, Task,
};

/// What the caller should do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "wasm", wasm_bindgen::prelude::wasm_bindgen)]
pub enum Step {
    /// Step again.
    Running,
    /// Gather every worker's offer, and give all of them to each.
    Trade,
    /// Take the plan.
    Done,
}

/// A search's place among the workers that solve one problem with one seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Team {
    /// Counted from 0. Worker 0 ends with the team's best plan.
    pub worker: u32,
    /// How many there are.
    pub workers: u32,
}

impl Team {
    /// A single worker, which never trades.
    pub const ALONE: Self = Self { worker: 0, workers: 1 };
}

/// A search in progress.
pub struct Search {
    problem: Problem,
    instance: Instance,
    stepper: Box<dyn Stepper>,
    algorithm: Algorithm,
    seed: u64,
    budget: Budget,
    /// The trades made, and the number that every worker will make.
    trades: (u32, u32),
    has_traded: bool,
    /// The figures of the last iteration.
    latest: Option<Figures>,
    untaken: Vec<Figures>,
    is_improved: bool,
    /// What is left of the start plan, which stands until the algorithm beats it.
    start: Option<(Vec<DraftRoute>, Score)>,
    reasons: Reasons,
}

impl Search {
    /// Prepares a search, or tells all that is wrong with the problem and the options.
    pub fn new(
        problem: Problem,
        options: &SearchOptions,
        start: Option<&Outline>,
        team: Team,
    ) -> Result<Self, InputErrors> {
        InputErrors::or(problem.validate(), ())?;
        Self::on_valid(problem, options, start, team)
    }

    pub(crate) fn on_valid(
        problem: Problem,
        options: &SearchOptions,
        start: Option<&Outline>,
        team: Team,
    ) -> Result<Self, InputErrors> {
        InputErrors::or(options.validate(), ())?;
        let algorithm = options.algorithm.unwrap_or_default();
        let is_plus = algorithm == Algorithm::HpsoPlus;
        if !is_plus {
            InputErrors::or(classic::refusals(&problem, algorithm), ())?;
        }
        let setup = Setup {
            strict_regions: options.regions.map_or(!is_plus, |regions| regions == Regions::Strict),
            start,
            now: options.now,
            change_cost: options.change_cost.unwrap_or(0.0),
        };
        let instance = Instance::new(&problem, setup);
        let seed = options.seed.unwrap_or_else(random_seed);
        let budget = Budget::new(options, problem.fields.len());
        let stepper: Box<dyn Stepper> = if is_plus {
            Box::new(plus::Swarm::new(&problem, &instance, options, seed, budget.steps(), team))
        } else {
            classic::stepper(&problem, &instance, options, seed)
        };
        let trades = if is_plus && team.workers > 1 { plus::trades(&instance, budget.steps()) } else { 0 };
        Ok(Self {
            // `hpso-plus` grows its swarm from the start plan; the others only have to beat it.
            start: (!is_plus && start.is_some()).then(|| drivable_start(&instance)),
            // The instance has its own copy of the road tables, and only whether there are distances is asked again.
            problem: Problem {
                distances_km: problem.distances_km.map(|_| Vec::new()),
                durations_min: None,
                ..problem
            },
            instance,
            stepper,
            algorithm,
            seed,
            budget,
            trades: (0, trades),
            has_traded: false,
            latest: None,
            untaken: Vec::new(),
            is_improved: false,
            reasons: Reasons::default(),
        })
    }

    /// Works for about a millisecond. `elapsed` is the time in seconds since the search was asked for.
    ///
    /// The first full plan is always finished, even past the budget.
    pub fn step(&mut self, elapsed: f64) -> Step {
        let mut done = 0.0;
        if let Some(latest) = self.latest {
            if self.instance.open.is_empty() || self.instance.slots.is_empty() || self.stepper.is_idle() {
                return Step::Done;
            }
            done = self.budget.done(elapsed, latest.iteration);
            // One iteration follows the last trade, so that the last figures are those of the team's plan.
            let (made, all) = self.trades;
            if made < all
                && self.budget.done(elapsed, latest.iteration + 1) * f64::from(all) >= f64::from(made + 1)
            {
                return Step::Trade;
            }
            let has_iterations = self.budget.iterations.is_none_or(|all| latest.iteration < all);
            if done >= 1.0 && !(self.has_traded && has_iterations) {
                if let Some(best_cost) = self.cost_with_pieces_joined(latest.best_cost) {
                    self.note(Figures {
                        iteration: latest.iteration + 1,
                        seconds: elapsed,
                        best_cost,
                        ..latest
                    });
                }
                return Step::Done;
            }
        } else {
            self.budget.began = elapsed;
        }
        if let Some(figures) = self.stepper.step(&self.instance, done) {
            self.record(figures, elapsed);
        }
        Step::Running
    }

    fn record(&mut self, mut figures: Figures, elapsed: f64) {
        self.start
            .take_if(|(_, score)| Score { unserved: figures.unserved, cost: figures.best_cost } < *score);
        if let Some((_, score)) = self.start {
            (figures.unserved, figures.best_cost) = (score.unserved, score.cost);
        }
        if self.instance.change_cost > 0.0 {
            let best = steady::keep_unimproved(&self.instance, self.best());
            let changes = best.iter().map(|route| self.instance.changes_of(route.slot, &route.tasks));
            figures.best_cost = self.instance.score(&best, &self.instance.open).cost - changes.sum::<f64>();
        }
        figures.best_cost += self.instance.standing_cost;
        figures.mean_cost += self.instance.standing_cost;
        figures.iteration = self.latest.map_or(0, |latest| latest.iteration + 1);
        figures.seconds = elapsed;
        if self.budget.iterations == Some(figures.iteration) {
            figures.best_cost = self.cost_with_pieces_joined(figures.best_cost).unwrap_or(figures.best_cost);
        }
        self.note(figures);
    }

    /// The plan's cost, if joining pieces on its way out makes it less than the search's. The last figures say so.
    fn cost_with_pieces_joined(&mut self, searched: f64) -> Option<f64> {
        let has_pieces = self.instance.jobs.iter().any(|job| job.is_divisible);
        has_pieces
            .then(|| self.best_plan().cost.total)
            .filter(|&cost| cost < searched - 1e-9 * searched.abs())
    }

    fn note(&mut self, figures: Figures) {
        self.is_improved |= self.latest.is_none_or(|latest| {
            (latest.unserved, latest.best_cost) != (figures.unserved, figures.best_cost)
        });
        self.latest = Some(figures);
        self.has_traded = false;
        self.untaken.push(figures);
    }

    fn best(&self) -> Vec<DraftRoute> {
        self.start.as_ref().map_or_else(|| self.stepper.best(&self.instance), |(draft, _)| draft.clone())
    }

    fn best_plan(&mut self) -> Plan {
        let left_out = if self.latest.is_some() { Reason::FleetFull } else { Reason::NotPlanned };
        let routes = steady::keep_unimproved(&self.instance, self.best());
        let routes = earliest::bring_forward(&self.instance, routes);
        self.instance.assemble(&self.problem, &routes, left_out, &mut self.reasons)
    }

    /// The figures of each iteration since the last call.
    pub fn take_figures(&mut self) -> Vec<Figures> {
        std::mem::take(&mut self.untaken)
    }

    /// Whether there is a full plan that is better than at the last call of [`Self::plan`].
    pub fn improved(&self) -> bool {
        self.is_improved
    }

    /// The best plan so far. It keeps every limit at any time.
    pub fn plan(&mut self, elapsed: f64) -> Plan {
        self.is_improved = false;
        let plan = self.best_plan();
        let search = SearchReport {
            algorithm: self.algorithm.name().to_string(),
            seed: self.seed,
            iterations: self.latest.map_or(0, |latest| latest.iteration),
            seconds: elapsed,
        };
        Plan { search: Some(search), ..plan }
    }

    /// Ends the search this many seconds before its budget, for the caller to hand over the plan.
    pub fn reserve(&mut self, seconds: f64) {
        self.budget.reserve = seconds;
    }

    /// This worker's part in a trade: its reserve in microseconds, then its routes as words.
    pub fn offer(&mut self) -> Vec<u32> {
        let mut words = vec![(self.budget.reserve * 1e6) as u32];
        for route in self.stepper.offer(&self.instance) {
            let [high, low] = halves(route.departure.unwrap_or(f64::NAN));
            words.extend([route.slot.0, route.ending as u32, high, low, route.tasks.len() as u32]);
            for Task { field, refill, area_ha, .. } in route.tasks {
                let ([high, low], station) = (halves(area_ha), refill.map_or(u16::MAX, |station| station.0));
                words.extend([u32::from(station) << 16 | field.0, high, low]);
            }
        }
        words
    }

    /// Takes the offers of all workers, in their order.
    pub fn trade(&mut self, offers: &[Vec<u32>]) {
        // All end together, or worker 0 would spend its reserve waiting for the last trade.
        self.budget.reserve =
            offers.first().and_then(|words| words.first()).map_or(0.0, |&micros| f64::from(micros) / 1e6);
        let drafts = offers.iter().map(|words| {
            let mut routes = routes_in(words.get(1..).unwrap_or_default());
            self.instance.follow_draft(&mut routes);
            routes
        });
        self.stepper.trade(&self.instance, drafts.collect());
        self.trades.0 += 1;
        self.has_traded = true;
    }
}

fn halves(number: f64) -> [u32; 2] {
    [(number.to_bits() >> 32) as u32, number.to_bits() as u32]
}

fn number(high: u32, low: u32) -> f64 {
    f64::from_bits(u64::from(high) << 32 | u64::from(low))
}

/// Reads the routes of [`Search::offer`].
fn routes_in(mut words: &[u32]) -> Vec<DraftRoute> {
    let mut routes = Vec::new();
    while let [slot, ending, high, low, length, tail @ ..] = words
        && let Some((tasks, tail)) = tail.split_at_checked(3 * *length as usize)
    {
        let task = |&[places, high, low]: &[u32; 3]| Task {
            refill: Some(StationIx((places >> 16) as u16)).filter(|station| station.0 != u16::MAX),
            ..Task::of(FieldIx(places & 0xffff), number(high, low))
        };
        routes.push(DraftRoute {
            slot: SlotIx(*slot),
            tasks: tasks.as_chunks().0.iter().map(task).collect(),
            ending: [Ending::Field, Ending::HomeLater]
                .into_iter()
                .find(|&one| one as u32 == *ending)
                .unwrap_or_default(),
            departure: Some(number(*high, *low)).filter(|time| !time.is_nan()),
        });
        words = tail;
    }
    routes
}

/// The routes of the start plan that still keep their limits.
fn drivable_start(instance: &Instance) -> (Vec<DraftRoute>, Score) {
    let mut routes = instance.start_routes.clone();
    routes.retain(|route| instance.price_by_itself(route).is_some());
    let score = instance.score(&routes, &instance.open);
    (routes, score)
}
