//! Nights in the field, which tie a unit's routes together: each starts where the one before it ended.

use super::*;
use crate::geometry::distance::PlaceIx;
use crate::model::Minutes;

/// The days of one unit between which it may stay out. Their slots follow one another, and it is home again by
/// the end of the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nights {
    /// The unit's number.
    pub unit: u32,
    /// The slot of the first day.
    pub first: SlotIx,
    /// The slot of the last day.
    pub last: SlotIx,
    /// Whether this slot's route has set out, so that it needs an ending even with no further task.
    pub has_set_out: bool,
}

/// Where a route starts, and when if that is decided.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    pub place: PlaceIx,
    /// The nights that the unit has spent there.
    pub nights: u32,
    /// See [`DraftRoute::departure`].
    pub departure: Option<Minutes>,
}

/// What a unit does after a route's last stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    #[default]
    Home,
    /// It stays, and starts its next route there.
    Field,
    /// It stays, and drives home on the next day that it can, with no stop on the way.
    HomeLater,
}

impl Origin {
    /// The slot's own start, with no night before it.
    #[inline(always)]
    pub fn of(slot: &Slot) -> Self {
        Self::at(slot.from, 0)
    }

    #[inline(always)]
    pub fn at(place: PlaceIx, nights: u32) -> Self {
        Self { place, nights, departure: None }
    }
}

impl Slot {
    /// See [`Nights::has_set_out`].
    #[inline]
    pub(crate) fn has_set_out(&self) -> bool {
        self.nights.is_some_and(|nights| nights.has_set_out)
    }
}

impl Instance {
    /// Where a route's work ends.
    #[inline(always)]
    pub(crate) fn last_place(&self, slot: SlotIx, tasks: &[Task]) -> PlaceIx {
        tasks.last().map_or(self.slots[slot].from, |task| self.jobs[task.field].place)
    }

    /// The start of a route on `slot`, after staying at `place` since the day of `since`.
    #[inline]
    pub(crate) fn origin_after(&self, since: SlotIx, place: PlaceIx, slot: SlotIx) -> Origin {
        Origin::at(place, self.slots[slot].day - self.slots[since].day)
    }

    /// The first day on which a unit that stays at `place` can drive home, and the cost with the nights.
    pub(crate) fn drive_home(&self, since: SlotIx, place: PlaceIx) -> Option<(SlotIx, f64)> {
        (since.0 + 1..=self.slots[since].nights?.last.0).map(SlotIx).find_map(|later| {
            let priced =
                self.price_day(&self.slots[later], self.origin_after(since, place, later), &[], false);
            priced.excess.is_none().then_some((later, priced.cost))
        })
    }

    /// Where and when each route of a draft starts.
    pub(crate) fn origins(&self, routes: &[DraftRoute]) -> Vec<Origin> {
        let mut origins: Vec<Origin> =
            routes.iter().map(|route| Origin::of(&self.slots[route.slot])).collect();
        let tied = routes.iter().zip(0u64..).filter(|(route, _)| self.slots[route.slot].nights.is_some());
        let mut keys: Vec<u64> = tied.map(|(route, index)| u64::from(route.slot.0) << 32 | index).collect();
        keys.sort_unstable();
        for pair in keys.windows(2) {
            let (before, next) = (&routes[pair[0] as u32 as usize], pair[1] as u32 as usize);
            let row = |route: &DraftRoute| self.slots[route.slot].nights.map(|nights| nights.first);
            if before.ending == Ending::Field && row(before) == row(&routes[next]) {
                let place = self.last_place(before.slot, &before.tasks);
                origins[next] = self.origin_after(before.slot, place, routes[next].slot);
            }
        }
        origins.iter_mut().zip(routes).for_each(|(origin, route)| origin.departure = route.departure);
        origins
    }
}
