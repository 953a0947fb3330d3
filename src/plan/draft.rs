//! A plan as algorithms hold it: indices, and no times.

use super::*;
use crate::model::Minutes;

/// Tasks in driving order, for one unit of a slot. An open field on no route is unserved.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct DraftRoute {
    pub slot: SlotIx,
    /// Empty only on a slot that [has set out](Slot::has_set_out). No field comes twice.
    pub tasks: Vec<Task>,
    /// [`Ending::Field`] only if the draft has a later route of the same unit.
    pub ending: Ending,
    /// The time of day at which it leaves, as far as its hours allow. A route of a chain has one, since the time
    /// that is cheapest for it may not be so for the others. Any other leaves at its cheapest.
    pub departure: Option<Minutes>,
}

/// Whole fields in driving order, for one unit of a slot that goes home afterwards.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trip {
    /// Who drives.
    pub slot: SlotIx,
    /// Never empty.
    pub fields: Vec<FieldIx>,
}

/// A plan with no pieces and no nights. An open field on no trip is unserved.
pub type Draft = Vec<Trip>;

impl DraftRoute {
    pub fn fields(&self) -> impl Iterator<Item = FieldIx> {
        self.tasks.iter().map(|task| task.field)
    }
}

impl Instance {
    pub(crate) fn whole_tasks(&self, fields: &[FieldIx]) -> Vec<Task> {
        fields.iter().map(|&field| self.whole(field)).collect()
    }

    /// Whether a route depends on no other: it has no piece and no order of a chain, and its unit is home every night.
    #[cfg(feature = "solver")]
    pub(crate) fn stands_alone(&self, slot: SlotIx, tasks: &[Task]) -> bool {
        self.is_plain
            || (self.slots[slot].nights.is_none()
                && tasks.iter().all(|task| task.area_ha == self.terms[task.field].open_ha)
                && !self.chains.holds_any(tasks))
    }

    /// The route of whole fields that goes home.
    pub(crate) fn day_route(&self, slot: SlotIx, fields: &[FieldIx]) -> DraftRoute {
        DraftRoute { slot, tasks: self.whole_tasks(fields), ..DraftRoute::default() }
    }
}
