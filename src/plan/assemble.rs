//! Writes an algorithm's draft out as a plan.

use super::*;
use crate::model::{Minutes, Problem};
use std::collections::BTreeMap;

impl Instance {
    /// The plan of a draft that keeps every limit. `left_out` is the reason given for a field that some
    /// machine could serve alone.
    pub fn plan(&self, problem: &Problem, draft: &[Trip], left_out: Reason, reasons: &mut Reasons) -> Plan {
        let mut routes: BTreeMap<(MachineIx, u32, u32), (Minutes, Vec<FieldIx>)> = BTreeMap::new();
        for standing in &self.standing {
            routes.insert(
                (standing.machine, standing.day, standing.unit),
                (standing.departure, standing.fields.clone()),
            );
        }
        let mut is_served = vec![false; self.jobs.len()];
        for (trip, unit) in draft.iter().zip(self.units(draft)) {
            let slot = &self.slots[trip.slot];
            let departure = || (self.measure(slot, &trip.fields).timing.departure, Vec::new());
            routes.entry((slot.machine, slot.day, unit)).or_insert_with(departure).1.extend(&trip.fields);
            trip.fields.iter().for_each(|&field| is_served[field] = true);
        }

        let mut plan = Plan::empty(self.now);
        for ((machine, day, unit), (departure, fields)) in routes {
            let shift = self.whole_shift(problem, machine, day);
            plan.add_route(problem, Journey::new(self, &shift, departure), unit, &fields);
        }
        let unserved = self.open.iter().filter(|&&field| !is_served[field]);
        plan.unserved = unserved.map(|&field| reasons.explain(self, problem, field, left_out)).collect();
        plan
    }

    /// A unit for each trip: where it can be, the one that had most of its fields in the start plan.
    fn units(&self, draft: &[Trip]) -> Vec<u32> {
        // Claims by the number of fields that stay, then by trip: the last is the strongest.
        let mut claims: Vec<(usize, usize, u32)> = Vec::new();
        for (index, trip) in draft.iter().enumerate() {
            let slot = &self.slots[trip.slot];
            let former = trip.fields.iter().filter_map(|&field| self.former_units[field]);
            let mut units: Vec<u32> =
                former.filter(|key| (key.0, key.1) == (slot.machine, slot.day)).map(|key| key.2).collect();
            units.sort_unstable();
            claims.extend(units.chunk_by(|a, b| a == b).map(|same| (same.len(), index, same[0])));
        }
        claims.sort_unstable();

        let mut free: BTreeMap<SlotIx, Vec<u32>> = BTreeMap::new();
        let mut take = |trip: &Trip, wish: Option<u32>| {
            let units = free.entry(trip.slot).or_insert_with(|| self.slots[trip.slot].units.clone());
            let at = units.iter().position(|&unit| wish.is_none_or(|wish| wish == unit))?;
            Some(units.remove(at))
        };
        let mut units = vec![None; draft.len()];
        for &(_, index, unit) in claims.iter().rev() {
            units[index] = units[index].or_else(|| take(&draft[index], Some(unit)));
        }
        let units = units.into_iter().zip(draft).map(|(unit, trip)| unit.or_else(|| take(trip, None)));
        units.map(|unit| unit.expect("a draft has no more trips than a slot has units")).collect()
    }
}
