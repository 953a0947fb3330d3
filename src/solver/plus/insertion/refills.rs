//! The scan of a tour with a tank. There are four ways to put a task in a gap: with no refill, with one after it,
//! with one before it, and with both. Each takes the place of the refill that the gap has.
//!
//! Four gaps at a time get a lower bound. In one that may be the best, the four lanes are then the four ways.

use super::{Drives, FORGIVEN_MIN, Scan, Trial};
use crate::plan::{Demand, StationIx, Travel};
use crate::solver::Random;
use crate::solver::plus::tour::{Gaps, LANES, ROUNDING};
use wide::f32x4;

/// The refills on the way to a task and on the way from it.
pub type Refills = [Option<StationIx>; 2];

impl Scan<'_> {
    /// [`Self::examine`] with a tank. `base` is what the task adds in any gap, its tank aside. The refills of the
    /// gap that is returned are in `self.refills`.
    #[inline(never)]
    pub(super) fn examine_with_tank(
        &mut self,
        trial: &Trial,
        block: usize,
        Drives { to_km, on_km }: Drives,
        base: f32x4,
        random: &mut Random,
    ) -> Option<usize> {
        let Self { instance, facts, penalties, job, .. } = *self;
        let Trial { tour, slot, .. } = *trial;
        let (demand, (tankfuls, load)) = (trial.demand.as_ref()?, trial.tankfuls);
        let (gaps, loads) = (&tour.gaps[block], &tour.loads[block]);
        let splat = |value: f64| f32x4::splat(value as f32);
        let positive = |value: f32x4| value.fast_max(f32x4::ZERO);
        // On a day in parts, a stay at the center may fill the tank.
        let per_load = splat(if slot.parts.is_empty() { penalties.per_load.price } else { 0.0 });
        let over = |load: f32x4| per_load * positive(load - splat(slot.tank.size * ROUNDING));
        let (before, after, load) = (f32x4::from(loads.before), f32x4::from(loads.after), splat(load));
        let overloads = [
            over(before + load + after),
            over(before + load) + over(after),
            over(before) + over(load + after),
            over(before) + over(after),
        ];
        let base = base + per_load * (splat(tour.excess.load) - f32x4::from(loads.overload));

        let own_km = f32x4::splat(facts.station_km(job.place));
        let via = |straight: f32x4, other_km| straight.fast_max(own_km + f32x4::from(other_km));
        let (to, on) = ([to_km, via(to_km, loads.previous_km)], [on_km, via(on_km, loads.next_km)]);
        let way = |way: usize| overloads[way] + splat(slot.cost_per_km()) * (to[way / 2] + on[way % 2]);
        let mut least =
            base + way(0).fast_min(way(1)).fast_min(way(2).fast_min(way(3))) - f32x4::from(loads.cost);
        // The summaries know nothing of the drives between the pieces of one task.
        let is_priced = tankfuls > 1 || tour.has_tankfuls || !slot.parts.is_empty();
        if facts.has_windows && !(is_priced || facts.prices_lateness || tour.doubts.is_cramped) {
            let arrival = f32x4::from(gaps.first_leave) + to_km * splat(slot.min_per_km);
            let start = arrival.fast_max(splat(demand.window.earliest - tour.opens));
            let onward = start + splat(demand.work_min) + on_km * splat(slot.min_per_km);
            let late = (arrival - splat(demand.window.deadline - tour.opens))
                .fast_max(onward - f32x4::from(gaps.last_arrival));
            least += splat(penalties.per_min.price) * positive(late - f32x4::splat(FORGIVEN_MIN));
        }

        let mut found = None;
        for lane in self.allowed.start.saturating_sub(block * LANES)..LANES.min(trial.gaps - block * LANES) {
            if least.to_array()[lane] < self.best {
                let own = |lanes: f32x4| lanes.to_array()[lane];
                let costs = [own(overloads[0]), own(overloads[1]), own(overloads[2]), own(overloads[3])];
                let costs = f32x4::from(costs) + f32x4::splat(own(base) - loads.cost[lane]);
                self.work += 6 + 2 * instance.stations[slot.machine].len() as u64;
                found =
                    self.try_ways((trial, demand, is_priced), block * LANES + lane, costs, random).or(found);
            }
        }
        found
    }

    /// Tries the four ways in one gap, given what each costs before its drives.
    #[inline(never)]
    fn try_ways(
        &mut self,
        (trial, demand, is_priced): (&Trial, &Demand, bool),
        gap: usize,
        costs: f32x4,
        random: &mut Random,
    ) -> Option<usize> {
        let (instance, job, Trial { tour, slot, .. }) = (self.instance, self.job, *trial);
        let (previous, next) = tour.around(instance, gap);
        let ways = |from, to, may_refill: bool| {
            let via = may_refill.then(|| instance.best_station(slot, from, to)).flatten();
            [
                Some((None, instance.travel(slot, from, to))),
                via.map(|(station, travel)| (Some(station), travel)),
            ]
        };
        let ways_to = ways(previous, job.place, gap > 0 || tour.loads[0].before[0] > 0.0);
        let ways_on = ways(job.place, next, gap < tour.tasks.len());
        let (mut driving, mut refills) = ([f32::INFINITY; LANES], [[None; 2]; LANES]);
        let (mut km, mut minutes) = ([[0.0; LANES]; 2], [[0.0; LANES]; 2]);
        for way in 0..LANES {
            let (Some(to), Some(on)) = (ways_to[way / 2], ways_on[way % 2]) else { continue };
            driving[way] = costs.to_array()[way];
            for (side, (station, travel)) in [to, on].into_iter().enumerate() {
                let Travel { km: side_km, minutes: side_min } = travel;
                (km[side][way], minutes[side][way], refills[way][side]) =
                    (side_km as f32, side_min as f32, station);
                driving[way] += slot.cost_of(travel) as f32;
            }
        }
        let drives = Drives { to_km: km[0].into(), on_km: km[1].into() };
        let [to_min, on_min] = [f32x4::from(minutes[0]), f32x4::from(minutes[1])];
        let minutes = [to_min, on_min, to_min + on_min - f32x4::splat(tour.legs[gap].visit.drive_min as f32)];
        let gaps = in_all_lanes(&tour.gaps[gap / LANES], gap % LANES);
        let timed = self.time::<true>(trial, demand, (&gaps, drives, minutes), driving.into());
        let mut found = None;
        for (way, refills) in refills.into_iter().enumerate() {
            if timed.driving.to_array()[way] >= self.best {
                continue;
            }
            let cost = match is_priced {
                true => self.by_price(tour, gap, refills),
                false => self.cost_in_lane::<true>(tour, gap, demand, &timed, way),
            };
            if cost < self.best && !random.chance(self.blink) {
                (self.best, self.refills, found) = (cost, refills, Some(gap));
            }
        }
        found
    }
}

/// One of four gaps, four times.
#[inline(always)]
fn in_all_lanes(gaps: &Gaps, lane: usize) -> Gaps {
    let all = |values: &[f32; LANES]| [values[lane]; LANES];
    Gaps {
        next: gaps.next,
        km: all(&gaps.km),
        first_leave: all(&gaps.first_leave),
        last_leave: all(&gaps.last_leave),
        first_arrival: all(&gaps.first_arrival),
        last_arrival: all(&gaps.last_arrival),
        waiting: all(&gaps.waiting),
        warp: all(&gaps.warp),
    }
}
