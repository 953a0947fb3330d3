//! Every sound tour that the swarm has lately had, for `recombine` to choose from.

use crate::plan::{FieldIx, SlotIx};

/// When this many are held, the older half is forgotten.
const CAPACITY: usize = 1 << 15;
/// Longer tours seldom fit together by chance.
const MOST_STOPS: usize = 32;
const EMPTY: u32 = u32::MAX;

/// The cheapest known order of one set of fields on one slot.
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
    pub entries: Vec<Entry>,
    stops: Vec<FieldIx>,
    /// Open addressing by key, at most half full.
    table: Vec<u32>,
}

impl Pool {
    pub fn fields(&self, entry: &Entry) -> &[FieldIx] {
        &self.stops[entry.first as usize..][..entry.length as usize]
    }

    pub fn add(&mut self, slot: SlotIx, fields: &[FieldIx], cost: f64) {
        if fields.is_empty() || fields.len() > MOST_STOPS {
            return;
        }
        if self.table.is_empty() || self.entries.len() == CAPACITY {
            self.forget_older_half();
        }
        // A sum does not depend on the order. Two sets that collide only cost the pool a tour.
        let key = fields.iter().fold(scatter(!slot.0), |sum, field| sum.wrapping_add(scatter(field.0)));
        let place = self.place(key);
        let entry = Entry { slot, cost, key, first: self.stops.len() as u32, length: fields.len() as u32 };
        match self.entries.get_mut(self.table[place] as usize) {
            None => {
                self.table[place] = self.entries.len() as u32;
                self.entries.push(entry);
                self.stops.extend(fields);
            }
            Some(known) if cost < known.cost && known.length == entry.length => {
                *known = Entry { first: known.first, ..entry };
                self.stops[known.first as usize..][..fields.len()].copy_from_slice(fields);
            }
            Some(_) => {}
        }
    }

    /// Where the key is in the table, or would go.
    fn place(&self, key: u64) -> usize {
        let mut place = (key >> 32) as usize % (2 * CAPACITY);
        while self.entries.get(self.table[place] as usize).is_some_and(|entry| entry.key != key) {
            place = (place + 1) % (2 * CAPACITY);
        }
        place
    }

    fn forget_older_half(&mut self) {
        self.entries.drain(..self.entries.len() / 2);
        let shift = self.entries.first().map_or(0, |entry| entry.first);
        self.stops.drain(..shift as usize);
        self.table = vec![EMPTY; 2 * CAPACITY];
        for index in 0..self.entries.len() {
            self.entries[index].first -= shift;
            let place = self.place(self.entries[index].key);
            self.table[place] = index as u32;
        }
    }
}

fn scatter(index: u32) -> u64 {
    let product = (u64::from(index) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}
