//! Crossover of the whole swarm at once: the cheapest way to serve a patch of the best plan with any tours that
//! any particle has had.

use super::cover::{Column, Cover, ROWS};
use super::mover::Workshop;
use super::ranking::rank_key;
use crate::plan::{Draft, FieldIx, Instance, SlotIx, Trip};

/// The work of the depth-first search in a cover, and how much of it takes as long as one unit of a mover's.
const DIVE_WORK: u64 = 1_500_000;
const COVER_WORK_PER_UNIT: u64 = 20;

const OUTSIDE: u8 = u8::MAX;

impl Workshop {
    /// A cheaper plan than `best`, if one is found.
    pub fn recombine(&mut self, instance: &Instance, best: &[Trip]) -> Option<Draft> {
        best.first()?;
        let (patch, rest) = self.cut_patch(instance, best);
        let fields: Vec<FieldIx> = patch.iter().flat_map(|trip| &trip.fields).copied().collect();
        let mut row_of = vec![OUTSIDE; instance.jobs.len()];
        fields.iter().zip(0..).for_each(|(&field, row)| row_of[field] = row);

        let mut free: Vec<i32> = instance.slots.iter().map(|slot| slot.units.len() as i32).collect();
        rest.iter().for_each(|trip| free[trip.slot] -= 1);
        let (mut kind_of, mut limits) = (vec![None; free.len()], Vec::new());
        let mut column = |slot: SlotIx, stops: &[FieldIx], cost, label| {
            let rows = stops
                .iter()
                .try_fold(0, |rows, &field| (row_of[field] != OUTSIDE).then(|| rows | 1 << row_of[field]))?;
            let kind = *kind_of[slot].get_or_insert_with(|| {
                limits.push(free[slot]);
                limits.len() as u32 - 1
            });
            (free[slot] > 0).then_some(Column { rows, cost, kind, label })
        };
        let (mut columns, mut worths, mut ceiling) = (Vec::new(), Vec::new(), 0.0);
        for trip in &patch {
            let cost = instance.price(trip.slot, &trip.fields)?;
            self.pool.add(trip.slot, &trip.fields, cost);
            worths.extend(
                trip.fields
                    .iter()
                    .map(|&field| self.worths[field].unwrap_or(cost / trip.fields.len() as f64)),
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
        Some(
            chosen
                .map(|entry| Trip { slot: entry.slot, fields: self.pool.fields(entry).to_vec() })
                .chain(rest.into_iter().cloned())
                .collect(),
        )
    }

    /// The trips that pass closest to a random field, as many as a cover has rows for, and the others.
    fn cut_patch<'a>(&mut self, instance: &Instance, best: &'a [Trip]) -> (Vec<&'a Trip>, Vec<&'a Trip>) {
        let trip = &best[self.random.below(best.len())];
        let middle = instance.jobs[self.random.pick(&trip.fields)].place;
        let apart = |trip: &Trip| {
            trip.fields
                .iter()
                .map(|&field| instance.distances.km(middle, instance.jobs[field].place))
                .sum::<f64>()
                / trip.fields.len() as f64
        };
        let mut keys: Vec<u64> =
            best.iter().zip(0..).map(|(trip, index)| rank_key(apart(trip), index)).collect();
        keys.sort_unstable();
        let mut rows = 0;
        keys.into_iter().map(|key| &best[key as u32 as usize]).partition(|trip| {
            rows += trip.fields.len();
            rows <= ROWS
        })
    }
}
