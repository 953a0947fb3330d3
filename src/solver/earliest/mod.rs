//! Among plans of equal cost, work is done on the earliest days, and in no more pieces than it takes.
//!
//! A search sees costs alone, so every plan goes through this on its way out.

mod chains;
mod routes;
mod tasks;

use crate::plan::{DraftRoute, Instance, SlotIx};
use crate::solver::ranking::rank_key;

/// A plan is written many times a second, so this much work bounds a pass: in prices, and more for each route.
const PRICES: usize = 3000;
const PRICES_PER_ROUTE: usize = 30;
/// Moving tasks may free a day for a route, and that for further tasks.
const ROUNDS: usize = 4;

/// The same plan, with work moved to earlier days where that costs nothing. `routes` must keep their limits.
pub fn bring_forward(instance: &Instance, routes: Vec<DraftRoute>) -> Vec<DraftRoute> {
    let has_days = instance.slots.iter().any(|slot| slot.day != instance.slots[0].day);
    if !has_days && instance.is_plain {
        return routes;
    }
    let mut plan = Reordering::new(instance, routes);
    for _ in 0..ROUNDS {
        if !(plan.move_routes() | (!instance.chains.is_empty() && plan.move_chains()) | plan.move_tasks()) {
            break;
        }
    }
    plan.routes
}

struct Reordering<'a> {
    instance: &'a Instance,
    routes: Vec<DraftRoute>,
    /// For each slot, the units that neither drive nor stay out on its day.
    idle_units: Vec<i32>,
    /// For each center, the slots that start there, in order of days.
    slots_at: Vec<Vec<SlotIx>>,
    prices_left: usize,
}

impl<'a> Reordering<'a> {
    fn new(instance: &'a Instance, routes: Vec<DraftRoute>) -> Self {
        let mut keys: Vec<u64> =
            instance.slots.iter().zip(0..).map(|(slot, at)| rank_key(slot.day.into(), at)).collect();
        keys.sort_unstable();
        let mut slots_at = Vec::new();
        for index in keys.into_iter().map(|key| SlotIx(key as u32)) {
            let slot = &instance.slots[index];
            slots_at.resize(slots_at.len().max(slot.home.0 as usize + 1), Vec::new());
            if slot.from == slot.home {
                slots_at[slot.home.0 as usize].push(index);
            }
        }
        let prices_left = PRICES + PRICES_PER_ROUTE * routes.len();
        Self { instance, routes, idle_units: Vec::new(), slots_at, prices_left }
    }

    /// Whether there is work left for this many prices.
    fn may_price(&mut self, count: usize) -> bool {
        self.prices_left = self.prices_left.saturating_sub(count);
        self.prices_left > 0
    }
}

/// Whether two costs differ by no more than rounding.
fn is_equal(one: f64, other: f64) -> bool {
    (one - other).abs() <= 1e-9 + 1e-13 * one.abs()
}
