//! One unit of one machine on one day: what can take a route.

use super::MachineIx;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Seat {
    pub machine: MachineIx,
    /// Counted from 1.
    pub day: u32,
    /// Counted from 1.
    pub unit: u32,
}

/// Which route, by its index, has which seat.
#[derive(Default)]
pub(super) struct Seating(BTreeMap<u64, usize>);

impl Seat {
    fn key(self) -> u64 {
        let narrow = |number: u32| u64::from(number.min(0xffff));
        u64::from(self.machine.0) << 32 | narrow(self.day) << 16 | narrow(self.unit)
    }
}

impl Seating {
    /// Gives the seat to a route, unless another has it.
    pub fn take(&mut self, seat: Seat, route: usize) -> bool {
        *self.0.entry(seat.key()).or_insert(route) == route
    }

    pub fn route(&self, seat: Seat) -> Option<usize> {
        self.0.get(&seat.key()).copied()
    }

    /// The routes in order of machine, day and unit.
    pub fn routes(&self) -> impl Iterator<Item = usize> {
        self.0.values().copied()
    }
}
