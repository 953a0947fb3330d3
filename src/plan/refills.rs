//! Where a route refills: the cheapest station between two places, and the cheapest refills for an order of tasks.

use super::*;
use crate::geometry::distance::PlaceIx;

/// What a minute on the way counts beyond its price, so that of equally cheap refills the fewest and quickest win.
const TIE_PER_MIN: f64 = 1e-6;

/// A refill before a task, as the last of the cheapest ones up to there.
#[derive(Clone, Copy)]
struct Choice {
    station: Option<StationIx>,
    cost: f64,
    /// The choice before it.
    previous: usize,
    /// The load that the route has taken by then.
    taken: f64,
}

fn weight(slot: &Slot, travel: Travel) -> f64 {
    slot.cost_of(travel) + TIE_PER_MIN * travel.minutes
}

impl Instance {
    /// The cheapest station on the way between two places, and the drive through it.
    #[inline(never)]
    pub(crate) fn best_station(
        &self,
        slot: &Slot,
        from: PlaceIx,
        to: PlaceIx,
    ) -> Option<(StationIx, Travel)> {
        let (mut best, mut least) = (None, f64::INFINITY);
        for &station in &self.stations[slot.machine] {
            let travel = self.travel_via(slot, from, station, to);
            if weight(slot, travel) < least {
                (best, least) = (Some((station, travel)), weight(slot, travel));
            }
        }
        best
    }

    /// Gives the tasks the refills that cost least to drive to and keep the tank from running empty, whatever
    /// that does to their times. It is a shortest path, as in the split of Prins (2004). Returns whether any changed.
    #[inline(never)]
    pub(crate) fn place_refills(&self, slot: &Slot, origin: Origin, tasks: &mut [Task]) -> bool {
        let used = slot.used_at(origin);
        // The first choice is the start, and the last the end. Between them is one for each task.
        let mut choices = Vec::with_capacity(tasks.len() + 2);
        choices.push(Choice { station: None, cost: 0.0, previous: 0, taken: -used });
        let (mut here, mut taken) = (origin.place, 0.0);
        for at in 0..=tasks.len() {
            let mut choice = Choice { station: None, cost: f64::INFINITY, previous: at, taken };
            for (previous, earlier) in choices.iter().enumerate().rev() {
                // A task that no tank holds goes alone.
                if slot.tank.overload(taken - earlier.taken) > 0.0 && choice.cost < f64::INFINITY {
                    break;
                } else if earlier.cost <= choice.cost {
                    (choice.cost, choice.previous) = (earlier.cost, previous);
                }
            }
            if let Some(&task) = tasks.get(at) {
                let place = self.jobs[task.field].place;
                let via = self.best_station(slot, here, place).filter(|_| at > 0 || used > 0.0);
                choice.station = via.map(|(station, _)| station);
                choice.cost += via.map_or(f64::INFINITY, |(_, travel)| {
                    larger(0.0, weight(slot, travel) - weight(slot, self.travel(slot, here, place)))
                        + TIE_PER_MIN
                });
                (here, taken) = (place, taken + self.tankfuls(slot, task).1);
            }
            choices.push(choice);
        }
        let (mut chosen, mut is_changed) = (choices[tasks.len() + 1].previous, false);
        for (at, task) in tasks.iter_mut().enumerate().rev() {
            let refill = choices[chosen].station.filter(|_| chosen == at + 1);
            chosen = if chosen == at + 1 { choices[chosen].previous } else { chosen };
            is_changed |= std::mem::replace(&mut task.refill, refill) != refill;
        }
        is_changed
    }

    /// The price of a route, whose refills are placed anew if its tank would run empty.
    pub(crate) fn price_refilled(
        &self,
        (slot, origin, ending): (SlotIx, Origin, Ending),
        tasks: &mut [Task],
    ) -> Priced {
        let priced = self.price_route(slot, origin, tasks, ending);
        if priced.excess.load > 0.0 && self.place_refills(&self.slots[slot], origin, tasks) {
            return self.price_route(slot, origin, tasks, ending);
        }
        priced
    }

    /// Works the route's stops from `first` on in the pieces that the tank asks for. Returns for each of them the
    /// one that it was made of, counted from `first`.
    #[cold]
    pub(super) fn cut_by_tank(
        &self,
        route: &mut UnitRoute,
        first: usize,
        slot: &Slot,
        origin: Origin,
    ) -> Vec<usize> {
        let (given, mut sources) = (route.stops.split_off(first), Vec::new());
        let mut before = 0;
        for outing in given.chunk_by(|_, next| !next.via_center) {
            let used = if outing[0].via_center { 0.0 } else { slot.used_at(origin) };
            let tasks: Vec<Task> = outing.iter().map(|stop| stop.task).collect();
            self.stops_by_tank(slot, used, &tasks, &mut |at, task| {
                let is_first_piece = sources.last() != Some(&(before + at));
                route.stops.push(if is_first_piece {
                    RouteStop { task, ..outing[at] }
                } else {
                    RouteStop::of(task)
                });
                sources.push(before + at);
            });
            before += outing.len();
        }
        sources
    }
}
