//! Writes an algorithm's draft out as a plan.

use super::*;
use crate::model::{Minutes, Problem};

/// A whole route: a seat, a departure and stops.
#[derive(Clone, Debug)]
pub(super) struct Duty {
    pub seat: Seat,
    pub departure: Minutes,
    pub fields: Vec<FieldIx>,
}

impl Instance {
    /// The plan of a draft that keeps every limit. `left_out` is the reason given for a field that some
    /// machine could serve alone.
    pub fn plan(&self, problem: &Problem, draft: &[Trip], left_out: Reason, reasons: &mut Reasons) -> Plan {
        let (mut duties, mut seating) = (self.standing.clone(), Seating::default());
        for (index, duty) in duties.iter().enumerate() {
            seating.take(duty.seat, index);
        }
        let mut is_served = vec![false; self.jobs.len()];
        for (trip, seat) in draft.iter().zip(self.seats(draft)) {
            // A trip on the seat of a route under way follows that route's standing stops.
            let index = seating.route(seat).unwrap_or_else(|| {
                let departure = self.measure(&self.slots[trip.slot], &trip.fields).timing.departure;
                seating.take(seat, duties.len());
                duties.push(Duty { seat, departure, fields: Vec::new() });
                duties.len() - 1
            });
            duties[index].fields.extend(&trip.fields);
            trip.fields.iter().for_each(|&field| is_served[field] = true);
        }

        let mut plan = Plan::empty(self.now);
        for Duty { seat, departure, fields } in seating.routes().map(|index| &duties[index]) {
            let shift = self.whole_shift(problem, seat.machine, seat.day);
            plan.add_route(problem, Journey::new(self, &shift, *departure), seat.unit, fields);
        }
        let unserved = self.open.iter().filter(|&&field| !is_served[field]);
        plan.unserved = unserved.map(|&field| reasons.explain(self, problem, field, left_out)).collect();
        plan
    }

    /// A seat for each trip: where it can be, the one that had most of its fields in the start plan.
    fn seats(&self, draft: &[Trip]) -> Vec<Seat> {
        let seat = |trip: &Trip, unit| Seat {
            machine: self.slots[trip.slot].machine,
            day: self.slots[trip.slot].day,
            unit,
        };
        // A claim packs the number of fields that would stay, the trip and the unit, so the strongest sorts last.
        let mut claims: Vec<u64> = Vec::new();
        for (trip, index) in draft.iter().zip(0u64..) {
            let former = trip.fields.iter().filter_map(|&field| self.former_seats[field]);
            let mut units: Vec<u64> = former
                .filter(|&former| former == seat(trip, former.unit))
                .map(|former| former.unit.into())
                .collect();
            units.sort_unstable();
            claims.extend(
                units.chunk_by(|a, b| a == b).map(|same| (same.len() as u64) << 48 | index << 16 | same[0]),
            );
        }
        claims.sort_unstable();

        let (mut seats, mut seating) = (vec![None; draft.len()], Seating::default());
        for claim in claims.into_iter().rev() {
            let (index, unit) = ((claim >> 16) as u32 as usize, u32::from(claim as u16));
            let (trip, wish) = (&draft[index], seat(&draft[index], unit));
            if seats[index].is_none()
                && self.slots[trip.slot].units.contains(&unit)
                && seating.take(wish, index)
            {
                seats[index] = Some(wish);
            }
        }
        let mut untried: Vec<_> = self.slots.iter().map(|slot| slot.units.iter()).collect();
        let seats = seats.into_iter().zip(draft).enumerate().map(|(index, (claimed, trip))| {
            claimed.or_else(|| {
                untried[trip.slot]
                    .by_ref()
                    .map(|&unit| seat(trip, unit))
                    .find(|&seat| seating.take(seat, index))
            })
        });
        seats.map(|seat| seat.expect("a draft has no more trips than a slot has units")).collect()
    }
}
