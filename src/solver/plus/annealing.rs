//! The temperature and the first penalties, scaled to the first plan so that no unit or price matters.

use super::facts::Facts;
use super::particle::Particle;
use super::penalty::{Penalties, Penalty};
use super::tuning::{heat, penalty, short_fleet};
use crate::plan::{Instance, larger, smaller};

#[derive(Clone, Copy)]
pub struct Annealing {
    hot: f64,
    cold: f64,
    linger: f64,
    pub penalties: Penalties,
    may_squeeze: bool,
}

impl Annealing {
    /// `effort` is the number of steps that a particle gets for each of its fields.
    pub fn new(instance: &Instance, facts: &Facts, first: &Particle, effort: f64) -> Self {
        let (mut driving, mut km, mut area_ha, mut stops, mut unavoidable) = (0.0, 0.0, 0.0, 0.0, 0.0);
        let mut load = 0.0;
        for tour in first.tours.iter().filter(|tour| !tour.tasks.is_empty()) {
            driving += tour.km * instance.slots[tour.slot].cost_per_km();
            km += tour.km;
            area_ha += tour.area_ha;
            load += tour.tasks.iter().map(|&task| instance.load(task)).sum::<f64>();
            stops += tour.tasks.len() as f64;
            unavoidable += tour.tasks.iter().map(|&task| facts.least_cost(task)).sum::<f64>();
        }
        let stops = larger(stops, 1.0);
        // The cost of driving to one field.
        let other_costs = (first.cost - unavoidable).abs();
        let share = if facts.ties_routes() {
            heat::SHARE_OF_OTHER_COSTS_WHEN_TIED
        } else {
            heat::SHARE_OF_OTHER_COSTS
        };
        let scale = larger(larger(driving, share * other_costs) / stops, 1e-9);
        let enough =
            if instance.start.is_empty() { heat::STEPS_FOR_FULL_HEAT } else { heat::STEPS_TO_MELT_A_START };
        let (hot, cold) = if facts.has_pieces {
            (heat::HOT_WITH_PIECES, heat::COLD_WITH_PIECES)
        } else if instance.is_plain {
            let longer = larger(
                1.0,
                smaller(first.mean_length() / heat::HOTTER_FROM_STOPS, heat::MOST_FOR_LONG_TOURS),
            );
            (heat::HOT_ON_PLAIN_DAY * longer, heat::COLD_ON_PLAIN_DAY)
        } else {
            (heat::HOT, heat::COLD)
        };
        let (mut hot, cold) = (scale * hot, scale * cold);
        if !facts.rows.is_empty() {
            // A row's first day may be under way, and have no start left to pay.
            let days = facts.rows.iter().map(|first| &instance.slots[first.at() + 1]);
            let day_out =
                days.map(|day| day.start_cost + day.per_night).sum::<f64>() / facts.rows.len() as f64;
            let [coolest, hottest] = heat::HOT_WITH_NIGHTS;
            hot = larger(scale * coolest, smaller(heat::HOT_PER_DAY_OUT * day_out, scale * hottest));
        }
        let hot = larger(cold, hot * smaller(1.0, effort / enough).sqrt());

        let per_stop = |sum: f64| if sum > 0.0 { sum / stops } else { 1.0 };
        let price = |amount: f64, least: f64| {
            let unit = scale / larger(amount, 1e-9);
            Penalty::new(unit * penalty::FIRST, larger(unit * penalty::FLOOR, least))
        };
        // The bound that spares most walks takes a minute past a limit to cost no less than a late one.
        let least_per_min = if facts.prices_lateness { instance.prices.late_per_min } else { 0.0 };
        let [slowest, quickest] = penalty::PACE_BOUNDS;
        let penalties = Penalties::new(
            [
                price(per_stop(area_ha), 0.0),
                price(per_stop(km), 0.0),
                price(per_stop(km) * facts.min_per_km, least_per_min),
                price(per_stop(load), 0.0),
            ],
            (penalty::PACE / (effort * stops)).clamp(slowest, quickest),
        );
        let jobs = || first.fields.iter().map(|&field| &instance.jobs[field]);
        let divisible_ha: f64 = jobs().filter(|job| job.is_divisible).map(|job| job.area_ha).sum();
        let may_squeeze =
            divisible_ha <= penalty::NO_SQUEEZE_FROM * jobs().map(|job| job.area_ha).sum::<f64>();
        let linger = if facts.rows.is_empty() { 1.0 } else { heat::LINGER_WITH_NIGHTS };
        Self { hot, cold, linger, penalties, may_squeeze }
    }

    /// Falls geometrically, and quickly over the last stretch, to settle what is still astir.
    pub fn temperature(&self, done: f64, is_fleet_short: bool) -> f64 {
        let hot = if is_fleet_short { self.hot * short_fleet::HEAT } else { self.hot };
        // `powf` would add a kB to the module. The logarithm of 0 is minus infinity, so a power of 0 is 0.
        let power = |base: f64, exponent: f64| (exponent * base.ln()).exp();
        hot * power(self.cold / hot, power(done, self.linger)) * smaller(1.0, (1.0 - done) / heat::QUENCH)
    }

    /// Decides whether a particle that leaves fields out may break limits to take them in.
    ///
    /// In a tight fleet that is how they get in: overload, then squeeze the excess out. When a squeeze has ended
    /// in dropping a field, the prices are let down for another. When there is no hope of room, limits hold,
    /// and the time goes to the cost.
    pub fn set_penalties(&self, particle: &mut Particle, done: f64) {
        let left_out = particle.best_score.unserved as usize;
        if !particle.broken.is_empty() || (particle.score().unserved == 0 && !particle.penalties.is_strict())
        {
            return;
        }
        let is_hopeless = left_out > particle.fields.len() / penalty::HOPELESS_ONE_IN
            || (left_out > 0 && (done > penalty::SQUEEZE_UNTIL || !self.may_squeeze));
        particle.penalties = if is_hopeless { Penalties::STRICT } else { self.penalties };
    }
}

/// How far a search has come by its steps, where its budget is one of time. An engine runs new code several times
/// slower for some tenths of a second, and by the clock all the heat would be spent on those few steps.
#[derive(Default)]
pub struct Progress {
    steps: f64,
    done: f64,
    /// The share of the budget that a step has lately taken.
    pace: f64,
}

impl Progress {
    /// Counts a step that starts with the share `done` of the budget spent. Returns the share of all steps made.
    pub fn step(&mut self, done: f64) -> f64 {
        if self.steps > 0.0 {
            self.pace += (done - self.done - self.pace) / smaller(self.steps, heat::PACE_STEPS);
        }
        let (made, left) = (self.steps * self.pace, 1.0 - done);
        (self.steps, self.done) = (self.steps + 1.0, done);
        if made > 0.0 { smaller(done, made / (made + left)) } else { done }
    }
}
