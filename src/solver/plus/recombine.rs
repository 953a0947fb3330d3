//! Crossover of the whole swarm at once: the cheapest way to serve a patch of a plan with any tours that
//! any particle has had.

use super::cover::{Column, Cover, ROWS};
use super::shared::Shared;
use super::trips::trips_of;
use super::tuning::crossing::{COVER_WORK_PER_UNIT, DIVE_WORK};
use super::tuning::refills::RECOMBINE_TRIPS;
use crate::plan::{DraftRoute, FieldIx, Instance, SlotIx};
use crate::solver::ranking::rank_key;

const OUTSIDE: u8 = u8::MAX;

impl Shared {
    /// A plan that promises to be cheaper than `parent`, if one is found.
    pub fn recombine(&mut self, instance: &Instance, parent: &[DraftRoute]) -> Option<Vec<DraftRoute>> {
        let (mut patch, rest) = self.cut_patch(instance, parent)?;
        let mut trips = Vec::new();
        if self.facts.has_tanks && self.random.chance(RECOMBINE_TRIPS) {
            patch.iter().for_each(|route| trips.append(&mut trips_of(instance, route.slot, &route.tasks)));
        }
        let by_trips = trips.len() > patch.len();
        if by_trips {
            patch = trips.iter().collect();
        }
        let fields: Vec<FieldIx> = patch.iter().flat_map(|route| route.fields()).collect();
        let mut row_of = vec![OUTSIDE; instance.jobs.len()];
        fields.iter().zip(0..).for_each(|(&field, row)| row_of[field] = row);

        let mut free: Vec<i32> = instance.slots.iter().map(|slot| slot.units.len() as i32).collect();
        rest.iter().for_each(|route| free[route.slot] -= 1);
        let (mut kind_of, mut limits) = (vec![None; free.len()], Vec::new());
        let mut column = |slot: SlotIx, stops: &[FieldIx], cost, label| {
            let rows = stops
                .iter()
                .try_fold(0, |rows, &field| (row_of[field] != OUTSIDE).then(|| rows | 1 << row_of[field]))?;
            let kind = *kind_of[slot].get_or_insert_with(|| {
                limits.push(if by_trips { ROWS as i32 } else { free[slot] });
                limits.len() as u32 - 1
            });
            (free[slot] > 0).then_some(Column { rows, cost, kind, label })
        };
        let (mut columns, mut worths, mut ceiling) = (Vec::new(), Vec::new(), 0.0);
        for route in &patch {
            let cost = instance.price_by_itself(route)?;
            self.pool.add(route.slot, &route.tasks, cost);
            worths.extend(
                route.fields().map(|field| self.worths[field].unwrap_or(cost / route.tasks.len() as f64)),
            );
            ceiling += cost;
        }
        for (entry, label) in self.pool.entries.iter().zip(0..) {
            columns.extend(column(entry.slot, self.pool.fields(entry), entry.cost, label));
        }
        self.work += (self.pool.entries.len() + instance.jobs.len()) as u64 / 2;
        if patch.len() < 2 || columns.len() <= patch.len() {
            return None;
        }

        let mut cover = Cover { columns, limits, worths, ceiling: ceiling * (1.0 - 1e-9), work: 0 };
        let labels = cover.solve(DIVE_WORK);
        self.work += cover.work / COVER_WORK_PER_UNIT;
        fields.iter().zip(cover.worths).for_each(|(&field, worth)| self.worths[field] = Some(worth));
        let chosen = labels?.into_iter().map(|label| &self.pool.entries[label as usize]);
        let mut routes: Vec<DraftRoute> = chosen.map(|entry| self.pool.route(instance, entry)).collect();
        if by_trips {
            routes = self.join_trips(instance, routes, &free)?;
        }
        routes.extend(rest.into_iter().cloned());
        Some(routes)
    }

    /// The routes that pass closest to a random field, as many as a cover has rows for, and the others. A route
    /// that pieces, nights or chains tie to another is among the others.
    fn cut_patch<'a>(
        &mut self,
        instance: &Instance,
        parent: &'a [DraftRoute],
    ) -> Option<(Vec<&'a DraftRoute>, Vec<&'a DraftRoute>)> {
        let (free, mut rest): (Vec<_>, Vec<_>) =
            parent.iter().partition(|route| instance.stands_alone(route.slot, &route.tasks));
        let route = *free.get(self.random.below(free.len()))?;
        let middle = instance.jobs[self.random.pick(&route.tasks).field].place;
        let apart = |route: &DraftRoute| {
            route.fields().map(|field| instance.distances.km(middle, instance.jobs[field].place)).sum::<f64>()
                / route.tasks.len() as f64
        };
        let mut keys: Vec<u64> =
            free.iter().zip(0..).map(|(route, index)| rank_key(apart(route), index)).collect();
        keys.sort_unstable();
        let (mut patch, mut rows) = (Vec::new(), 0);
        for route in keys.into_iter().map(|key| free[key as u32 as usize]) {
            rows += route.tasks.len();
            if rows <= ROWS { patch.push(route) } else { rest.push(route) }
        }
        Some((patch, rest))
    }
}
