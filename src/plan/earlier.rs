//! Matches an earlier plan to the problem by id. What no longer exists is dropped, and so planned anew.

use super::*;
use crate::model::{Machine, Minutes, Problem};

/// The start plan's routes, on the units and days that still exist.
#[derive(Default)]
pub(super) struct Earlier {
    pub routes: Vec<EarlierRoute>,
    pub index: RouteIndex,
    /// For each field, the route that has its first piece, unless that has happened.
    pub first_route: Vec<usize>,
}

#[derive(Default)]
pub(super) struct EarlierRoute {
    pub who: UnitDay,
    /// Its place in the start plan.
    pub source: usize,
    pub departure: Option<Minutes>,
    /// Once the past is found, only those that are still to come.
    pub stops: Vec<EarlierStop>,
    pub stays_out: bool,
    /// Whether it had no stops, and only brought the unit home.
    pub only_drives_home: bool,
    /// When it was to leave its last stop, if the plan says.
    pub homeward: Option<Minutes>,
    pub pauses: Pauses,
}

#[derive(Clone, Copy)]
pub(super) struct EarlierStop {
    /// With the time at which the unit was to set out for it, if the plan says.
    pub stop: RouteStop,
    /// Its place in the start plan's route.
    pub source: usize,
    pub times: Option<[Minutes; 3]>,
    pub is_ahead: bool,
}

impl Earlier {
    pub fn route(&self, who: UnitDay) -> Option<&EarlierRoute> {
        self.index.route(who).map(|index| &self.routes[index])
    }
}

#[cold]
pub(super) fn match_routes(instance: &Instance, problem: &Problem, ids: &Ids, start: &Outline) -> Earlier {
    let mut earlier = Earlier::default();
    for (source, route) in start.routes.iter().enumerate() {
        let Some(machine) = ids.machine(&route.machine) else { continue };
        let (day, units) = (route.day, 1..=problem.machines[machine].units());
        let may_stay = problem.machines[machine].overnight_cost.is_some();
        let only_drives_home = route.fields.is_empty();
        if !(1..=problem.day_count()).contains(&day)
            || !units.contains(&route.unit)
            || (only_drives_home && !may_stay)
        {
            continue;
        }
        // A plan written by hand may leave its units unnumbered, so that all ask for the first.
        let mut wishes = std::iter::once(route.unit).chain(units).map(|unit| UnitDay { machine, day, unit });
        let Some(who) = wishes.find(|&who| earlier.index.take(who, earlier.routes.len())) else { continue };
        let mut matched = EarlierRoute {
            who,
            source,
            departure: route.departure,
            stays_out: route.stays_out && may_stay,
            only_drives_home,
            ..EarlierRoute::default()
        };
        route.pauses.iter().for_each(|&pause| matched.pauses.add(pause));
        matched.add_stops(instance, (ids, &problem.machines[machine]), route);
        earlier.routes.push(matched);
    }
    earlier
}

impl EarlierRoute {
    /// When it leaves: as the plan says, or else at the cheapest time for its stops.
    pub fn departure_or_cheapest(&self, instance: &Instance, slot: &Slot, origin: Origin) -> Minutes {
        self.departure.unwrap_or_else(|| {
            let tasks: Vec<Task> = self.stops.iter().map(|given| given.stop.task).collect();
            instance.price_day(slot, origin, &tasks, self.stays_out).departure
        })
    }

    /// Times count for as long as they follow one another from the departure. After an edit by hand they may not.
    fn add_stops(&mut self, instance: &Instance, (ids, machine): (&Ids, &Machine), route: &RouteOutline) {
        let mut free = route.departure;
        for (source, given) in route.stops().into_iter().enumerate() {
            let via_leaves = given.refill.as_ref().and_then(|refill| refill.1);
            let times = given.times.filter(|&[arrival, start, end]| {
                free.is_some_and(|free| larger(free, via_leaves.unwrap_or(free)) <= arrival + SLACK)
                    && arrival <= start
                    && start <= end
            });
            let timed_leaves = free.zip(times).map(|(free, times)| smaller(self.pauses.over(free), times[0]));
            free = times.map(|times| times[2]);
            let Some(field) = ids.field(&given.field) else { continue };
            let (via_center, refill) = given.way(machine, ids);
            let stop = RouteStop {
                task: Task {
                    refill,
                    ..Task::of(field, given.area_ha.unwrap_or(instance.jobs[field].area_ha))
                },
                via_center,
                leaves: if via_center { via_leaves } else { timed_leaves },
                past: None,
                is_recorded: given.is_recorded,
            };
            self.stops.push(EarlierStop { stop, source, times, is_ahead: given.is_ahead });
        }
        self.homeward = free.and_then(|free| Some(self.pauses.over(free)).filter(|&over| over > free));
    }
}

/// Brings the pieces that are to come in line with what is left of each field and with its `minPieceHa`, which
/// may have been edited. Earlier pieces keep their size where they can. What they leave over is nothing, or enough
/// for a piece. A refill where the machine may no longer go is dropped.
#[cold]
pub(super) fn fit_pieces(instance: &Instance, earlier: &mut Earlier) {
    const NONE: usize = usize::MAX;
    earlier.first_route = vec![NONE; instance.jobs.len()];
    let mut left_ha: Vec<Option<f64>> =
        instance.terms.iter().map(|terms| (!terms.is_finished).then_some(terms.open_ha)).collect();
    let by_time = earlier.routes.iter().zip(0u64..).map(|(route, index)| {
        // Where no field is divided, the first listed has it.
        let day = if instance.is_plain { 0 } else { u64::from(route.who.day) };
        day << 32 | index
    });
    let mut keys: Vec<u64> = by_time.collect();
    keys.sort_unstable();
    for index in keys.into_iter().map(|key| key as u32 as usize) {
        let stations = &instance.stations[earlier.routes[index].who.machine];
        earlier.routes[index].stops.retain_mut(|EarlierStop { stop: RouteStop { task, .. }, .. }| {
            let Some(left) = left_ha[task.field] else { return false };
            task.refill.take_if(|station| !stations.contains(station));
            let terms = &instance.terms[task.field];
            let least = terms.least_piece_ha;
            let (given_ha, is_first) =
                (task.area_ha, !terms.is_begun && earlier.first_route[task.field] == NONE);
            if task.area_ha < least - 1e-9 {
                task.area_ha = least;
            }
            left_ha[task.field] =
                Some(left - task.area_ha).filter(|&rest| rest > 0.0 && rest >= least - SLACK / 2.0);
            // A last piece keeps its very digits, so that a plan does not move by rounding.
            if left_ha[task.field].is_none() {
                task.area_ha = if is_first || (given_ha - left).abs() > 1e-9 { left } else { given_ha };
            }
            if is_first {
                earlier.first_route[task.field] = index;
            }
            true
        });
    }
}
