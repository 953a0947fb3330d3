//! Every sound tour that the swarm has lately had, for `recombine` to choose from.

use super::tuning::crossing::{MOST_POOLED_STOPS, POOL_CAPACITY};
use crate::plan::{DraftRoute, FieldIx, Instance, SlotIx, StationIx, Task};
use crate::solver::random::mix;
use hashbrown::HashTable;

/// The cheapest known order of one set of whole fields on one slot.
#[derive(Clone, Copy)]
pub struct Entry {
    pub slot: SlotIx,
    pub cost: f64,
    key: u64,
    first: u32,
    length: u32,
}

#[derive(Default)]
pub struct Pool {
    /// From the oldest on.
    pub entries: Vec<Entry>,
    stops: Vec<FieldIx>,
    /// One for each stop, where there are tanks.
    refills: Option<Vec<Option<StationIx>>>,
    by_key: HashTable<u32>,
}

impl Pool {
    pub fn new(has_tanks: bool) -> Self {
        Self { refills: has_tanks.then(Vec::new), ..Self::default() }
    }

    pub fn route(&self, instance: &Instance, entry: &Entry) -> DraftRoute {
        let mut route = instance.day_route(entry.slot, self.fields(entry));
        let refills = self.refills.iter().flat_map(|refills| &refills[entry.first as usize..]);
        route.tasks.iter_mut().zip(refills).for_each(|(task, &refill)| task.refill = refill);
        route
    }

    pub fn fields(&self, entry: &Entry) -> &[FieldIx] {
        &self.stops[entry.first as usize..][..entry.length as usize]
    }

    pub fn add(&mut self, slot: SlotIx, tasks: &[Task], cost: f64) {
        if tasks.is_empty() || tasks.len() > MOST_POOLED_STOPS {
            return;
        }
        if self.entries.len() == POOL_CAPACITY {
            self.forget_older_half();
        }
        let fields = tasks.iter().map(|task| task.field);
        // A sum does not depend on the order. Two sets that collide only cost the pool a tour.
        let key =
            fields.clone().fold(mix((!slot.0).into()), |sum, field| sum.wrapping_add(mix(field.0.into())));
        let entry = Entry { slot, cost, key, first: self.stops.len() as u32, length: tasks.len() as u32 };
        match self.by_key.find(key, |&index| self.entries[index as usize].key == key) {
            None => {
                self.entries.push(entry);
                self.stops.extend(fields);
                self.note_refills(entry.first, tasks);
                self.enter(self.entries.len() - 1);
            }
            Some(&index) => {
                let known = &mut self.entries[index as usize];
                if cost < known.cost && known.length == entry.length {
                    *known = Entry { first: known.first, ..entry };
                    self.stops[known.first as usize..]
                        .iter_mut()
                        .zip(fields)
                        .for_each(|(stop, field)| *stop = field);
                    let first = known.first;
                    self.note_refills(first, tasks);
                }
            }
        }
    }

    #[inline]
    fn note_refills(&mut self, first: u32, tasks: &[Task]) {
        if let Some(refills) = &mut self.refills {
            refills.resize(self.stops.len(), None);
            refills[first as usize..].iter_mut().zip(tasks).for_each(|(refill, task)| *refill = task.refill);
        }
    }

    fn enter(&mut self, index: usize) {
        let key_of = |&index: &u32| self.entries[index as usize].key;
        self.by_key.insert_unique(self.entries[index].key, index as u32, key_of);
    }

    fn forget_older_half(&mut self) {
        self.entries.drain(..self.entries.len() / 2);
        let shift = self.entries.first().map_or(0, |entry| entry.first);
        self.stops.drain(..shift as usize);
        self.refills.iter_mut().for_each(|refills| _ = refills.drain(..shift as usize));
        self.by_key.clear();
        for index in 0..self.entries.len() {
            self.entries[index].first -= shift;
            self.enter(index);
        }
    }
}
