//! For each field, the slots that could serve it on a route of its own, cheapest first.

use super::tuning::lists::{FEWEST_OPENINGS, OPENINGS, PLACES, PRICED};
use crate::geometry::distance::PlaceIx;
use crate::plan::{FieldIx, Instance, Slot, SlotIx};
use crate::solver::ranking::{keep_least, rank_key};
use std::collections::BTreeMap;

/// A new route for one field.
#[derive(Clone, Copy)]
pub struct Opening {
    pub slot: SlotIx,
    pub cost: f32,
}

pub struct Openings {
    lists: Vec<Option<Box<[Opening]>>>,
    /// The slots by the place that they start from.
    starts: Vec<(PlaceIx, Vec<SlotIx>)>,
}

impl Openings {
    pub fn new(instance: &Instance) -> Self {
        let mut starts: Vec<(PlaceIx, Vec<SlotIx>)> = Vec::new();
        let mut known = BTreeMap::new();
        for (index, slot) in
            SlotIx::all(instance.slots.len()).zip(&instance.slots).filter(|(_, slot)| !slot.units.is_empty())
        {
            let at = *known.entry(u64::from(slot.from.0)).or_insert(starts.len());
            starts.resize(starts.len().max(at + 1), (slot.from, Vec::new()));
            starts[at].1.push(index);
        }
        Self { lists: vec![None; instance.jobs.len()], starts }
    }

    /// Empty when no slot can serve the field alone.
    #[inline]
    pub fn of(&mut self, instance: &Instance, field: FieldIx) -> &[Opening] {
        self.lists[field].get_or_insert_with(|| list(&self.starts, instance, field))
    }
}

/// The slot with the most capacity for its price. The search readily hands a tour down to a smaller machine, as that
/// pays at once, but seldom up to a larger one, which pays only when further fields have followed.
#[cold]
pub fn roomiest<'a>(instance: &Instance, openings: impl Iterator<Item = &'a Opening>) -> Option<SlotIx> {
    // The root, since most of a route's cost is still to come, on any machine.
    let price =
        |opening: &Opening| f64::from(opening.cost).abs().sqrt() / instance.slots[opening.slot].capacity_ha;
    openings
        .reduce(|best, next| if price(next) < price(best) { next } else { best })
        .map(|opening| opening.slot)
}

#[cold]
fn list(starts: &[(PlaceIx, Vec<SlotIx>)], instance: &Instance, field: FieldIx) -> Box<[Opening]> {
    let place = instance.jobs[field].place;
    let mut found = Vec::new();
    // Units that may stay out have slots of their own, which mostly cost what the last unit's did on that day.
    let mut by_day: Vec<Option<(&Slot, Option<f64>)>> = Vec::new();
    let mut price = |index: SlotIx| {
        let slot = &instance.slots[index];
        if slot.hours.closes < instance.jobs[field].window.earliest {
            return None;
        } else if slot.nights.is_none() || instance.change_cost > 0.0 {
            return instance.price_alone(index, field);
        }
        by_day.resize(by_day.len().max(slot.day as usize + 1), None);
        let known = &mut by_day[slot.day as usize];
        known.take_if(|(other, _)| !other.is_like(slot));
        known.get_or_insert_with(|| (slot, instance.price_alone(index, field))).1
    };
    // Most fields are done after the nearest places, which spares sorting them all.
    let (mut seen, enough) = (0, if instance.is_plain { FEWEST_OPENINGS } else { OPENINGS });
    for count in [4 * PLACES, starts.len()] {
        let mut nearest: Vec<u64> = starts
            .iter()
            .zip(0..)
            .map(|((from, _), at)| rank_key(instance.distances.km(*from, place), at))
            .collect();
        keep_least(&mut nearest, count);
        for key in nearest.into_iter().skip(seen) {
            let slots = &starts[key as u32 as usize].1;
            // Fields start at different slots, so that of many alike, all get used.
            let (before, after) = slots.split_at(field.at() % slots.len());
            let priced = after
                .iter()
                .chain(before)
                .filter_map(|&slot| Some(Opening { slot, cost: price(slot)? as f32 }));
            found.extend(priced.take(PRICED - found.len()));
            seen += 1;
            if seen >= PLACES && found.len() >= enough {
                break;
            }
        }
        if found.len() >= FEWEST_OPENINGS || seen == starts.len() {
            break;
        }
    }
    let mut order: Vec<u64> =
        found.iter().zip(0..).map(|(opening, at)| rank_key(opening.cost.into(), at)).collect();
    keep_least(&mut order, OPENINGS);
    order.into_iter().map(|key| found[key as u32 as usize]).collect()
}
