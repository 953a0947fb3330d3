//! A whole route of one unit, with all of its decisions made.

use super::*;
use crate::model::Minutes;

#[derive(Clone, Debug, Default)]
pub(crate) struct UnitRoute {
    pub who: UnitDay,
    pub departure: Minutes,
    /// Those that have happened come first.
    pub stops: Vec<RouteStop>,
    pub stays_out: bool,
    /// It stays at its last stop until then before it drives home.
    pub homeward: Option<Minutes>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RouteStop {
    pub task: Task,
    /// The unit drives to its center first, and goes out again.
    pub via_center: bool,
    /// It stays where it is, or at the center, until then before it sets out for this stop.
    pub leaves: Option<Minutes>,
    /// The arrival, start and end, if the unit has set out for it. They are no longer worked out.
    pub past: Option<[Minutes; 3]>,
    /// It is in the field's `worked`. Any other past is only assumed.
    pub is_recorded: bool,
}

impl RouteStop {
    pub fn of(task: Task) -> Self {
        Self { task, ..Self::default() }
    }
}

impl UnitRoute {
    /// The field that it leaves the unit at.
    pub fn night_field(&self) -> Option<FieldIx> {
        self.stops.last().filter(|_| self.stays_out).map(|stop| stop.task.field)
    }

    /// Where the unit's next route starts if that is on `day`; `None` if at the center.
    pub(super) fn origin_of_next(&self, instance: &Instance, day: u32) -> Option<Origin> {
        Some(Origin::at(instance.jobs[self.night_field()?].place, day - self.who.day))
    }
}
