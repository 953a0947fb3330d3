//! Cuts an order of fields into routes at least cost, within the fleet.
//!
//! It is a branch and bound over the cuts, cheapest bound first. Only a cut that is about to be taken is given
//! to [`Instance::price`], so most orders need one price for each route. With a mixed and limited fleet the
//! problem is NP-hard, so backtracking is limited: the cut is exact in small regions, and good in large ones.

use super::{Gene, bounds::Bounds};
use crate::plan::{Draft, Instance, Score, Trip};
use crate::solver::random::mix;

/// A region may backtrack this many times, over its number of slots and the square of its number of fields.
const BACKTRACKS: usize = 1_000_000;

/// A way to go on: a route up to `end`, or one field left out.
#[derive(Clone, Copy)]
struct Cut {
    end: usize,
    /// The route's place in the fleet.
    kind: Option<usize>,
    /// The score of everything up to `end`. Until the route is priced, a bound on it.
    so_far: Score,
    is_priced: bool,
    /// The least that any whole plan with this cut can score.
    bound: Score,
}

/// A cut that was taken.
#[derive(Clone, Copy)]
struct Taken {
    cut: Cut,
    /// Where its possible successors start among the untried cuts.
    successors: usize,
    /// A hash of the units used so far.
    usage: u64,
}

pub struct Decoder {
    bounds: Bounds,
    /// The units not on a route, of each slot and in all.
    free: (Vec<u32>, u32),
    path: Vec<Taken>,
    untried: Vec<Cut>,
    backtracks: usize,
    /// Whether the order is known to miss its mark without being cut.
    is_hopeless: bool,
    /// The best way yet to reach a position with certain units used, by a hash of both.
    reached: Vec<(u64, Score)>,
    /// Counts the orders, so that `reached` never needs clearing.
    serial: u64,
    best: Score,
    best_path: Vec<Taken>,
}

impl Decoder {
    pub fn new(bounds: Bounds) -> Self {
        let free: Vec<u32> = bounds.fleet.iter().map(|(_, slot)| slot.units.len() as u32).collect();
        let units = free.iter().sum();
        Self {
            reached: vec![(0, Score::WORST); (16 * bounds.fields.len()).next_power_of_two().min(1024)],
            bounds,
            free: (free, units),
            path: Vec::new(),
            untried: Vec::new(),
            backtracks: 0,
            is_hopeless: false,
            serial: 0,
            best: Score::WORST,
            best_path: Vec::new(),
        }
    }

    /// Starts on an order, whose score is of no interest unless it is below `to_beat`.
    pub fn begin(&mut self, instance: &Instance, order: &[Gene], to_beat: Score) {
        self.bounds.begin(instance, order);
        self.is_hopeless = to_beat.unserved == 0 && self.bounds.costs_at_least(to_beat.cost);
        (self.best, self.backtracks) = (to_beat, BACKTRACKS / order.len() / order.len() / self.free.0.len());
        self.serial += 1;
    }

    /// The order's score, or the one that it failed to beat. `None` if the effort runs out first.
    pub fn work(&mut self, instance: &Instance, effort: &mut usize) -> Option<Score> {
        if self.is_hopeless {
            return Some(self.best);
        }
        self.bounds.work(instance, effort)?;
        if self.path.is_empty() {
            let start = self.cut(0, None, Score { unserved: 0, cost: 0.0 });
            if start.bound.beats(self.best) {
                self.take(instance, start, mix(self.serial), effort);
            }
        }
        while let Some(&last) = self.path.last() {
            if *effort == 0 {
                return None;
            }
            match self.most_promising(last.successors, effort) {
                Some(index) => self.try_cut(instance, last, index, effort),
                None => self.backtrack(),
            }
        }
        Some(self.best)
    }

    /// The routes of the last order, if it beat its mark.
    pub fn trips(&self) -> Draft {
        let trip = |pair: &[Taken]| {
            let slot = self.bounds.fleet[pair[1].cut.kind?].0;
            Some(Trip { slot, fields: self.bounds.fields[pair[0].cut.end..pair[1].cut.end].to_vec() })
        };
        self.best_path.windows(2).filter_map(trip).collect()
    }

    #[inline(always)]
    fn cut(&self, end: usize, kind: Option<usize>, so_far: Score) -> Cut {
        let rest = &self.bounds.positions[end];
        let bound = match rest.least_routes.saturating_sub(self.free.1 - u32::from(kind.is_some())) {
            0 => Score { cost: so_far.cost + rest.least_cost, ..so_far },
            // Fields that are left out cost nothing, so the bound on serving them all says nothing.
            short => Score { unserved: so_far.unserved + short, ..so_far },
        };
        Cut { end, kind, so_far, is_priced: kind.is_none(), bound }
    }

    fn most_promising(&self, from: usize, effort: &mut usize) -> Option<usize> {
        let cuts = &self.untried[from..];
        *effort = effort.saturating_sub(cuts.len() / 2 + 8);
        let best = (0..cuts.len()).reduce(|a, b| if cuts[b].bound < cuts[a].bound { b } else { a })?;
        cuts[best].bound.beats(self.best).then_some(from + best)
    }

    fn try_cut(&mut self, instance: &Instance, last: Taken, index: usize, effort: &mut usize) {
        let mut cut = self.untried.swap_remove(index);
        if let Some(kind) = cut.kind.filter(|_| !cut.is_priced) {
            let fields = &self.bounds.fields[last.cut.end..cut.end];
            *effort = effort.saturating_sub(3 * fields.len());
            let Some(price) = instance.price(self.bounds.fleet[kind].0, fields) else { return };
            let so_far = Score { cost: last.cut.so_far.cost + price, ..last.cut.so_far };
            let is_dearer = cut.so_far.beats(so_far);
            cut = Cut { is_priced: true, ..self.cut(cut.end, cut.kind, so_far) };
            if is_dearer {
                return self.untried.push(cut);
            }
        }
        let usage = last.usage.wrapping_add(cut.kind.map_or(0, |kind| mix(!(kind as u64))));
        let key = mix(usage.wrapping_add(cut.end as u64));
        let cell = key as usize & (self.reached.len() - 1);
        if self.reached[cell].0 != key || cut.so_far.beats(self.reached[cell].1) {
            self.reached[cell] = (key, cut.so_far);
            self.take(instance, cut, usage, effort);
        }
    }

    /// Goes on by a priced cut, and lists the cuts that can follow it.
    fn take(&mut self, instance: &Instance, cut: Cut, usage: u64, effort: &mut usize) {
        if let Some(kind) = cut.kind {
            self.free.0[kind] -= 1;
            self.free.1 -= 1;
        }
        let mut untried = std::mem::take(&mut self.untried);
        if self.backtracks == 0 {
            untried.clear();
        }
        self.path.push(Taken { cut, successors: untried.len(), usage });
        let Cut { end: first, so_far, .. } = cut;
        if first == self.bounds.fields.len() {
            self.best = so_far;
            self.best_path.clone_from(&self.path);
        } else {
            untried.push(self.cut(first + 1, None, Score { unserved: so_far.unserved + 1, ..so_far }));
            for kind in (0..self.free.0.len()).filter(|&kind| self.free.0[kind] > 0) {
                self.bounds.routes(instance, first, kind, effort, |end, cost, _| {
                    untried.push(self.cut(end, Some(kind), Score { cost: so_far.cost + cost, ..so_far }));
                });
            }
        }
        self.untried = untried;
    }

    /// Undoes the last cut, or all of them once there has been enough backtracking.
    fn backtrack(&mut self) {
        let kept = if self.backtracks == 0 { 0 } else { self.path.len() - 1 };
        self.backtracks = self.backtracks.saturating_sub(1);
        self.untried.truncate(self.path[kept].successors);
        for kind in self.path.drain(kept..).filter_map(|taken| taken.cut.kind) {
            self.free.0[kind] += 1;
            self.free.1 += 1;
        }
    }
}
