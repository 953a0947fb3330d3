//! One unit of one machine on one day: what can take a route.

use super::MachineIx;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct UnitDay {
    pub machine: MachineIx,
    /// Counted from 1.
    pub day: u32,
    /// Counted from 1.
    pub unit: u32,
}

/// Which route, by its index, each unit has on each day.
#[derive(Default)]
pub(super) struct RouteIndex(BTreeMap<u64, usize>);

impl UnitDay {
    fn key(self) -> u64 {
        let narrow = |number: u32| u64::from(number.min(0xffff));
        u64::from(self.machine.0) << 32 | narrow(self.day) << 16 | narrow(self.unit)
    }
}

impl RouteIndex {
    /// Gives the unit's day to a route, unless another has it.
    pub fn take(&mut self, who: UnitDay, route: usize) -> bool {
        *self.0.entry(who.key()).or_insert(route) == route
    }

    pub fn route(&self, who: UnitDay) -> Option<usize> {
        self.0.get(&who.key()).copied()
    }

    /// The unit's last route before this day.
    pub fn before(&self, who: UnitDay) -> Option<usize> {
        (1..who.day.min(crate::model::limits::MAX_DAYS + 1))
            .rev()
            .find_map(|day| self.route(UnitDay { day, ..who }))
    }

    /// The routes in order of machine, day and unit.
    pub fn routes(&self) -> impl Iterator<Item = usize> {
        self.0.values().copied()
    }
}
