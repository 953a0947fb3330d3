//! The temperature and the first penalties, scaled to the first plan so that no unit or price matters.

use super::particle::Particle;
use super::penalty::{Penalties, TIME};
use super::terrain::Terrain;
use crate::plan::{Instance, larger, smaller};

/// The first and last temperature, in costs of driving to one field.
const HOT: f64 = 1.9;
const COLD: f64 = 0.055;
/// The last share of the budget, in which the temperature goes to nothing.
const QUENCH: f64 = 0.1;
/// The share of the budget after which fields that are still left out are taken to have no room.
const SQUEEZE_UNTIL: f64 = 0.75;

#[derive(Clone, Copy)]
pub struct Climate {
    hot: f64,
    cold: f64,
    pub penalties: Penalties,
}

impl Climate {
    /// `effort` is the number of steps that a particle gets for each of its fields.
    pub fn new(instance: &Instance, terrain: &Terrain, first: &Particle, effort: f64) -> Self {
        let served = (first.fields.len() - first.unserved.len()).max(1) as f64;
        let (mut driving, mut km, mut area_ha) = (0.0, 0.0, 0.0);
        for tour in first.tours.iter().filter(|tour| !tour.fields.is_empty()) {
            driving += tour.km * instance.slots[tour.slot].per_km;
            km += tour.km;
            area_ha += tour.area_ha;
        }
        // The cost of driving to one field. Where driving is next to free, the other costs give the scale.
        let scale = larger(larger(driving, 0.2 * first.cost.abs()) / served, 1e-9);
        // A short search cannot cool down from a great heat, and a start plan should not be melted for nothing.
        let enough = if instance.start.is_empty() { 1.0 } else { 40.0 };
        let cold = scale * COLD;
        let hot = larger(cold, scale * HOT * smaller(1.0, effort / enough).sqrt());

        let per_field = |sum: f64| if sum > 0.0 { sum / served } else { 1.0 };
        let units = [per_field(area_ha), per_field(km), per_field(km) * terrain.min_per_km]
            .map(|unit| scale / larger(unit, 1e-9));
        let mut floors = units.map(|unit| unit * 0.1);
        if terrain.prices_lateness {
            // The bound that spares most walks takes a minute past a limit to cost no less than a late one.
            floors[TIME] = larger(floors[TIME], instance.prices.late_per_min);
        }
        // Slow prices search best, but a short search must still have time to find its level.
        let pace = (0.15 / (effort * served)).clamp(0.0007, 0.02);
        Self { hot, cold, penalties: Penalties::new(units.map(|unit| unit * 5.0), floors, pace) }
    }

    /// Falls geometrically, and quickly over the last stretch, to settle what is still astir.
    pub fn temperature(&self, done: f64) -> f64 {
        self.hot * (self.cold / self.hot).powf(done) * smaller(1.0, (1.0 - done) / QUENCH)
    }

    /// Decides whether a particle that leaves fields out may break limits to take them in.
    ///
    /// In a tight fleet that is how they get in: overload, then squeeze the excess out. When a squeeze has ended
    /// in dropping a field, the prices are let down for another. When there is no hope of room, limits hold,
    /// and the time goes to the cost.
    pub fn govern(&self, particle: &mut Particle, done: f64) {
        let left_out = particle.best_score.unserved as usize;
        if !particle.broken.is_empty() || (particle.unserved.is_empty() && !particle.penalties.is_strict()) {
            return;
        }
        let is_hopeless = left_out > particle.fields.len() / 5 || (left_out > 0 && done > SQUEEZE_UNTIL);
        particle.penalties = if is_hopeless { Penalties::STRICT } else { self.penalties };
    }
}
