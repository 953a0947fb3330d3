//! Writes an algorithm's draft out as a plan.

use super::*;
use crate::model::{FORMAT_VERSION, Problem};

impl Instance {
    /// The plan of trips that keep every limit. `left_out` is the reason given for a field that some
    /// machine could serve alone.
    pub fn plan(&self, problem: &Problem, draft: &[Trip], left_out: Reason, reasons: &mut Reasons) -> Plan {
        let routes: Vec<DraftRoute> =
            draft.iter().map(|trip| self.day_route(trip.slot, &trip.fields)).collect();
        self.assemble(problem, &routes, left_out, reasons)
    }

    /// The same for routes with pieces and nights.
    pub(crate) fn assemble(
        &self,
        problem: &Problem,
        draft: &[DraftRoute],
        left_out: Reason,
        reasons: &mut Reasons,
    ) -> Plan {
        let (mut routes, mut index) = (self.standing.clone(), RouteIndex::default());
        for (at, route) in routes.iter().enumerate() {
            index.take(route.who, at);
        }
        let mut is_served = vec![false; self.jobs.len()];
        for ((route, who), origin) in draft.iter().zip(self.units(draft)).zip(self.origins(draft)) {
            let mut add = |who: UnitDay, slot: SlotIx, origin, tasks, stays_out| {
                // On the day of a route under way, the tasks follow that route's standing stops.
                let begun = index.route(who);
                if index.take(who, routes.len()) {
                    routes.push(UnitRoute { who, ..UnitRoute::default() });
                }
                let at = begun.unwrap_or(routes.len() - 1);
                let (slot, first) = (&self.slots[slot], routes[at].stops.len());
                routes[at].stays_out = stays_out;
                self.add_tasks(&mut routes[at], begun.is_some(), (slot, origin), tasks);
                if slot.has_tank() {
                    self.cut_by_tank(&mut routes[at], first, slot, origin);
                }
            };
            add(who, route.slot, origin, &route.tasks, route.ending != Ending::Home);
            let place = self.last_place(route.slot, &route.tasks);
            if route.ending == Ending::HomeLater
                && let Some((later, _)) = self.drive_home(route.slot, place)
            {
                let origin = self.origin_after(route.slot, place, later);
                add(UnitDay { day: self.slots[later].day, ..who }, later, origin, &[], false);
            }
            route.fields().for_each(|field| is_served[field] = true);
        }

        let mut plan = self.empty_plan();
        let days = self.days_of(problem, &routes, &index);
        let starts = self.follow_routes(&mut routes, &days);
        for (route, (shift, origin)) in index.routes().map(|at| (&routes[at], &days[at])) {
            plan.add_route(
                problem,
                Schedule::new(self, shift, *origin, route.departure),
                route,
                &mut |_, _, _| {},
            );
        }
        for &field in self.open.iter().filter(|&&field| !is_served[field]) {
            plan.add_unserved(reasons.explain(self, problem, (field, &starts), left_out));
        }
        plan
    }

    /// For each route, its whole shift, and where the unit's last route before it has left it.
    pub(super) fn days_of(
        &self,
        problem: &Problem,
        routes: &[UnitRoute],
        index: &RouteIndex,
    ) -> Vec<(Slot, Origin)> {
        let day = |route: &UnitRoute| {
            let shift = self.whole_shift(problem, route.who);
            let night = index.before(route.who).and_then(|at| routes[at].origin_of_next(self, route.who.day));
            let origin = night.unwrap_or(Origin::of(&shift));
            (shift, origin)
        };
        routes.iter().map(day).collect()
    }

    /// A plan with no routes yet.
    pub(super) fn empty_plan(&self) -> Plan {
        let zero = self.is_season.then_some(0.0);
        let cost = Cost { hours: zero, delay: zero, nights: zero, declined: zero, ..Cost::default() };
        Plan { version: FORMAT_VERSION, cost, now: self.now, ..Plan::default() }
    }

    /// A unit for each route: where it can be, the one that had most of its fields in the start plan.
    fn units(&self, draft: &[DraftRoute]) -> Vec<UnitDay> {
        let with_unit = |route: &DraftRoute, unit| {
            let slot = &self.slots[route.slot];
            UnitDay { machine: slot.machine, day: slot.day, unit }
        };
        // A claim packs the number of fields that would stay, the route and the unit, so the strongest sorts last.
        let mut claims: Vec<u64> = Vec::new();
        for (route, at) in draft.iter().zip(0u64..) {
            let former = route.fields().flat_map(|field| &self.former_units[field]);
            let mut units: Vec<u64> = former
                .filter(|&&former| former == with_unit(route, former.unit))
                .map(|former| former.unit.into())
                .collect();
            units.sort_unstable();
            claims.extend(
                units.chunk_by(|a, b| a == b).map(|same| (same.len() as u64) << 48 | at << 16 | same[0]),
            );
        }
        claims.sort_unstable();

        let own_unit = |route: &DraftRoute| Some(with_unit(route, self.slots[route.slot].nights?.unit));
        let (mut units, mut index) = (draft.iter().map(own_unit).collect::<Vec<_>>(), RouteIndex::default());
        for claim in claims.into_iter().rev() {
            let (at, unit) = ((claim >> 16) as u32 as usize, u32::from(claim as u16));
            let (route, wish) = (&draft[at], with_unit(&draft[at], unit));
            if units[at].is_none() && self.slots[route.slot].units.contains(&unit) && index.take(wish, at) {
                units[at] = Some(wish);
            }
        }
        let mut untried: Vec<_> = self.slots.iter().map(|slot| slot.units.iter()).collect();
        let units = units.into_iter().zip(draft).enumerate().map(|(at, (claimed, route))| {
            claimed.or_else(|| {
                untried[route.slot]
                    .by_ref()
                    .map(|&unit| with_unit(route, unit))
                    .find(|&who| index.take(who, at))
            })
        });
        units.map(|who| who.expect("a draft has no more routes than a slot has units")).collect()
    }
}

impl Plan {
    /// Drives a route from the start of its schedule and adds it. `check` sees each stop as it is made. Returns
    /// the schedule at its end.
    pub(super) fn add_route<'a>(
        &mut self,
        problem: &Problem,
        mut schedule: Schedule<'a>,
        route: &UnitRoute,
        check: &mut dyn FnMut(&Schedule, usize, &Stop),
    ) -> Schedule<'a> {
        let Schedule { instance, slot, here, .. } = schedule;
        let id = |field: FieldIx| problem.fields[field].id.clone();
        let machine = &problem.machines[slot.machine];
        let mut stops = Vec::new();
        for given in &route.stops {
            let mut stop = schedule.make(given);
            stop.field = id(given.task.field);
            if let Some(refill) = &mut stop.refill {
                let place = given.task.refill.filter(|_| !refill.stay).map_or(slot.home, StationIx::place);
                let station = problem.refill_places().find(|&(_, at)| at == place.0 as usize);
                refill.station = station.map(|(station, _)| station.id.clone()).unwrap_or_default();
            }
            check(&schedule, stops.len(), &stop);
            stops.push(stop);
        }
        schedule.end(route);
        let mut pauses = schedule.stays.clone();
        slot.pauses.between(route.departure, schedule.time).for_each(|pause| pauses.add(pause));
        let cost = schedule.cost();
        self.km += schedule.km;
        self.cost.add(cost);
        self.routes.push(Route {
            machine: machine.id.clone(),
            unit: route.who.unit,
            day: route.who.day,
            center: machine.center.clone(),
            from: (here != slot.home).then(|| id(instance.field_at(here))),
            departure: route.departure,
            back: schedule.time,
            stays_out: route.stays_out,
            pauses: pauses.between(route.departure, schedule.time).collect(),
            km: schedule.km,
            area_ha: schedule.area_ha,
            cost: cost.total,
            stops,
        });
        schedule
    }

    pub(super) fn add_unserved(&mut self, entry: Unserved) {
        let declined = entry.revenue;
        self.cost.add(Cost { total: declined.unwrap_or(0.0), declined, ..Cost::default() });
        self.unserved.push(entry);
    }
}

impl Cost {
    /// A part that this cost leaves out stays out.
    fn add(&mut self, other: Self) {
        let sum = |own: Option<f64>, other: Option<f64>| Some(own? + other.unwrap_or(0.0));
        *self = Self {
            total: self.total + other.total,
            start: self.start + other.start,
            driving: self.driving + other.driving,
            waiting: self.waiting + other.waiting,
            late: self.late + other.late,
            hours: sum(self.hours, other.hours),
            delay: sum(self.delay, other.delay),
            nights: sum(self.nights, other.nights),
            declined: sum(self.declined, other.declined),
        };
    }
}
