//! Seeded draws for made-up problems.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::{Value, json};

pub struct Dice(Xoshiro256PlusPlus);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn between(&mut self, low: u32, high: u32) -> u32 {
        self.0.random_range(low..=high)
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.between(1, count) == 1
    }

    pub fn pick(&mut self, choices: Value) -> Value {
        choices[self.between(1, choices.as_array().unwrap().len() as u32) as usize - 1].clone()
    }

    /// Sets `key` to one of the choices, of which `null` leaves it out.
    pub fn set(&mut self, object: &mut Value, key: &str, choices: Value) {
        let choice = self.pick(choices);
        if !choice.is_null() {
            object[key] = choice;
        }
    }

    pub fn location(&mut self, is_globe: bool) -> Value {
        let [x, y] = [(); 2].map(|()| f64::from(self.between(0, 400)));
        if is_globe { json!([112.0 + x / 1000.0, 30.0 + y / 1000.0]) } else { json!([x / 10.0, y / 10.0]) }
    }
}
