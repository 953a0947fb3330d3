//! Asks whether a fleet could serve a field if it had no other. That is quick, however large the problem.

use super::roads::keep_fields;
use crate::model::limits::MAX_DAYS;
use crate::model::{Field, Minutes, PIECE_SLACK_HA, Problem};
use crate::plan::{
    ANY_START, Ending, FieldIx, Instance, Origin, Outline, Reason, Setup, Slot, SlotIx, Starts, Task,
    evaluate,
};

/// The sizes of a least piece that are worth a try, the largest first.
const PIECES_HA: [f64; 4] = [5.0, 2.0, 1.0, 0.5];
/// Smaller ones, for a tank that holds no two of those.
const TANK_PIECES_HA: [f64; 5] = [0.2, 0.1, 0.05, 0.02, 0.01];

/// A valid problem with one field, which may not be declined.
#[derive(Clone)]
pub(super) struct Trial {
    pub problem: Problem,
    pub now: Option<Minutes>,
    /// When the field may start. This stands for the order that it follows.
    pub starts: Starts,
}

impl Trial {
    /// With `area_ha` of the field still to do.
    pub fn new(problem: &Problem, field: usize, area_ha: f64, now: Option<Minutes>) -> Self {
        let mut problem = problem.clone();
        keep_fields(&mut problem, &[field]);
        let field = &mut problem.fields[0];
        if area_ha < field.area_ha {
            let shared = [&mut field.duration_min, &mut field.load].into_iter().flatten();
            shared.for_each(|whole| *whole = *whole * area_ha / field.area_ha);
        }
        (field.area_ha, field.required, field.worked) = (area_ha, Some(true), None);
        Self { problem, now, starts: ANY_START }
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
        if reason != Reason::NotPlanned {
            return Some(reason);
        }
        (self.starts != ANY_START && !self.fits_its_lags()).then_some(Reason::After)
    }

    fn instance(&self) -> Instance {
        let mut instance = Instance::new(&self.problem, Setup { now: self.now, ..Setup::default() });
        // The shortcuts for a plain day know nothing of `starts`.
        instance.is_plain &= self.starts == ANY_START;
        instance
    }

    fn fits_its_lags(&self) -> bool {
        let instance = self.instance();
        let rooms = SlotIx::all(instance.slots.len()).filter_map(|slot| {
            let units = instance.slots[slot].units.len();
            Some(self.room_ha(&instance, slot).filter(|_| units > 0)? * units as f64)
        });
        rooms.reduce(|a, b| a + b).is_some_and(|room_ha| room_ha >= self.field().area_ha - PIECE_SLACK_HA)
    }

    /// The most of the field that one route can work if it keeps to `starts`.
    fn room_ha(&self, instance: &Instance, slot: SlotIx) -> Option<f64> {
        let (task, own) = (Task { starts: self.starts, ..instance.whole(FieldIx(0)) }, &instance.slots[slot]);
        let piece = |ending| instance.largest_piece((slot, Origin::of(own), ending), task);
        let pieces = piece(Ending::Home).into_iter().chain(own.nights.and_then(|_| piece(Ending::HomeLater)));
        pieces.map(|(area_ha, _)| area_ha).reduce(f64::max)
    }

    pub fn is_servable(&self) -> bool {
        self.obstacle().is_none()
    }

    /// The machine of the `wanted` slot that works the field, or a piece of it, at the least cost, and that cost.
    pub fn cheapest(&self, wanted: &dyn Fn(&Slot) -> bool) -> Option<(usize, f64)> {
        let instance = self.instance();
        let slots = SlotIx::all(instance.slots.len()).zip(&instance.slots).filter(|(_, slot)| wanted(slot));
        let prices = slots
            .filter(|&(index, _)| self.starts == ANY_START || self.room_ha(&instance, index).is_some())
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
        let field = self.field();
        let tanks = self.problem.machines.iter().filter(|machine| machine.may_serve(field));
        let tank = tanks
            .filter_map(|machine| machine.tank)
            .reduce(f64::max)
            .filter(|&tank| tank < field.whole_load());
        let tank_ha =
            tank.map(|tank| tank * field.area_ha / field.whole_load()).filter(|&ha| ha < 2.0 * PIECES_HA[3]);
        let for_tank = tank_ha.and_then(|tank_ha| TANK_PIECES_HA.into_iter().find(|&ha| 2.0 * ha <= tank_ha));
        let sizes =
            PIECES_HA.into_iter().chain(for_tank).filter(|&ha| ha < present && 2.0 * ha <= field.area_ha);
        let works = |ha| self.with(|problem| problem.fields[0].min_piece_ha = Some(ha)).is_servable();
        let smallest = sizes.clone().next_back().filter(|&ha| works(ha))?;
        // Pieces that only just fit a day leave the search no way to make them add up.
        Some(sizes.into_iter().find(|&ha| works(2.0 * ha)).unwrap_or(smallest))
    }
}
