//! Asks whether a fleet could serve a field if it had no other. That is quick, however large the problem.

use super::roads::keep_fields;
use crate::model::limits::MAX_DAYS;
use crate::model::{Field, Minutes, Problem};
use crate::plan::{FieldIx, Instance, Outline, Reason, Setup, Slot, SlotIx, evaluate};

/// The sizes of a least piece that are worth a try, the largest first.
const PIECES_HA: [f64; 4] = [5.0, 2.0, 1.0, 0.5];

/// A valid problem with one field, which may not be declined.
#[derive(Clone)]
pub(super) struct Trial {
    pub problem: Problem,
    pub now: Option<Minutes>,
}

impl Trial {
    /// With `area_ha` of the field still to do.
    pub fn new(problem: &Problem, field: usize, area_ha: f64, now: Option<Minutes>) -> Self {
        let mut problem = problem.clone();
        keep_fields(&mut problem, &[field]);
        let field = &mut problem.fields[0];
        if area_ha < field.area_ha {
            field.duration_min = field.duration_min.map(|minutes| minutes * area_ha / field.area_ha);
        }
        (field.area_ha, field.required, field.worked) = (area_ha, Some(true), None);
        Self { problem, now }
    }

    pub fn field(&self) -> &Field {
        &self.problem.fields[0]
    }

    /// After a change that keeps the problem valid.
    pub fn with(&self, change: impl FnOnce(&mut Problem)) -> Self {
        let mut changed = self.clone();
        change(&mut changed.problem);
        changed
    }

    pub fn with_days(&self, days: u32) -> Self {
        self.with(|problem| problem.days = Some(days))
    }

    pub fn with_most_days(&self) -> Self {
        self.with_days(MAX_DAYS)
    }

    /// Why the field cannot be served; `None` if it can.
    pub fn obstacle(&self) -> Option<Reason> {
        let nothing = Outline { now: self.now, ..Outline::default() };
        let reason = evaluate(&self.problem, &nothing).plan.unserved.first()?.reason;
        (reason != Reason::NotPlanned).then_some(reason)
    }

    pub fn is_servable(&self) -> bool {
        self.obstacle().is_none()
    }

    /// The machine of the `wanted` slot that works the field, or a piece of it, at the least cost, and that cost.
    pub fn cheapest(&self, wanted: &dyn Fn(&Slot) -> bool) -> Option<(usize, f64)> {
        let instance = Instance::new(&self.problem, Setup { now: self.now, ..Setup::default() });
        let slots = SlotIx::all(instance.slots.len()).zip(&instance.slots).filter(|(_, slot)| wanted(slot));
        let prices = slots
            .filter_map(|(index, slot)| Some((slot.machine.at(), instance.price_alone(index, FieldIx(0))?)));
        prices.min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Whether the field can be served, and a `wanted` slot can take part.
    pub fn is_servable_by(&self, wanted: &dyn Fn(&Slot) -> bool) -> bool {
        self.cheapest(wanted).is_some() && self.is_servable()
    }

    /// A large `minPieceHa`, below any that the field has, with which it can be served.
    pub fn least_piece_ha(&self) -> Option<f64> {
        let present = self.problem.min_piece_ha_of(self.field()).unwrap_or(f64::INFINITY);
        let sizes = PIECES_HA.into_iter().filter(|&ha| ha < present && 2.0 * ha <= self.field().area_ha);
        let works = |ha| self.with(|problem| problem.fields[0].min_piece_ha = Some(ha)).is_servable();
        let smallest = sizes.clone().next_back().filter(|&ha| works(ha))?;
        // Pieces that only just fit a day leave the search no way to make them add up.
        Some(sizes.into_iter().find(|&ha| works(2.0 * ha)).unwrap_or(smallest))
    }
}
