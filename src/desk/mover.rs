//! A plan while a stop is being moved in it.

use super::chains::Chains;
use super::roads::keep_fields;
use super::stops::{is_void, next_route, routes_of_unit};
use crate::model::{Field, Machine, Minutes, PIECE_SLACK_HA, Problem, Status};
use crate::plan::{Evaluation, Ids, Instance, Outline, Plan, RouteOutline, StopOutline, evaluate};

/// Routes are named by their places in the plan.
pub(super) struct Mover<'a> {
    problem: &'a Problem,
    ids: Ids<'a>,
    pub plan: Outline,
    /// One for each route.
    pasts: Vec<Past>,
}

/// What has happened on a route.
#[derive(Clone, Copy, Default)]
struct Past {
    /// As it was before the move.
    departure: Option<Minutes>,
    has_begun: bool,
    stops: usize,
    has_left_for_home: bool,
}

impl<'a> Mover<'a> {
    pub fn new(problem: &'a Problem, plan: &Outline) -> Self {
        let instance = Instance::of_plan(problem, plan);
        let mut pasts: Vec<_> =
            plan.routes.iter().map(|route| Past { departure: route.departure, ..Past::default() }).collect();
        for (past, index) in instance.past.iter().filter_map(|past| Some((past, past.source?))) {
            pasts[index] = Past {
                has_begun: true,
                stops: past.stops_made.len(),
                has_left_for_home: past.has_left,
                ..pasts[index]
            };
        }
        Self { problem, ids: Ids::new(problem), plan: plan.clone(), pasts }
    }

    fn machine(&self, route: &RouteOutline) -> Option<&'a Machine> {
        self.ids.machine(&route.machine).map(|machine| &self.problem.machines[machine])
    }

    fn has_tank(&self, route: &RouteOutline) -> bool {
        self.machine(route).is_some_and(|machine| machine.tank.is_some())
    }

    /// The plan as it is now, priced.
    pub fn finish(mut self) -> Evaluation {
        let kept = self.price(self.problem, self.plan.clone());
        let loosened = self.loosen_followers().then(|| self.price(self.problem, self.plan.clone()));
        loosened.filter(|loosened| rank(loosened) < rank(&kept)).unwrap_or(kept)
    }

    /// Prices a plan on the problem or a part of it. Pieces in a row are joined, for the tank to cut them anew.
    fn price(&self, problem: &Problem, mut plan: Outline) -> Evaluation {
        plan.routes.retain(|route| !is_void(route));
        for route in plan.routes.iter_mut().filter(|route| self.has_tank(route)) {
            let mut stops = route.stops();
            stops.dedup_by(|next, first| {
                let is_joined = first.is_ahead && first.field == next.field;
                if is_joined {
                    first.area_ha = first.area_ha.zip(next.area_ha).map(|(a, b)| a + b);
                }
                is_joined
            });
            for stop in &mut stops {
                let whole_ha = self.ids.field(&stop.field).map(|field| self.problem.fields[field].area_ha);
                stop.area_ha
                    .take_if(|ha| whole_ha.is_some_and(|whole_ha| (*ha - whole_ha).abs() <= PIECE_SLACK_HA));
            }
            route.set_stops(stops);
        }
        let cheapest = evaluate(problem, &plan);
        if problem.fields.iter().all(|field| field.after.is_none()) {
            return cheapest;
        }
        let as_before = evaluate(problem, &self.with_former_departures(&cheapest.plan));
        if rank(&as_before) < rank(&cheapest) { as_before } else { cheapest }
    }

    /// The departure that is cheapest for one route may not suit the routes that chains tie to it.
    fn with_former_departures(&self, plan: &Plan) -> Outline {
        let mut plan = Outline::from(plan);
        for (own, past) in self.plan.routes.iter().zip(&self.pasts).filter(|(own, _)| own.departure.is_none())
        {
            let is_same = |route: &&mut RouteOutline| {
                (&route.machine, route.unit, route.day) == (&own.machine, own.unit, own.day)
            };
            let Some(route) = plan.routes.iter_mut().find(is_same).filter(|_| !past.has_begun) else {
                continue;
            };
            route.departure = past.departure;
            for stop in &mut route.details {
                stop.times = None;
                stop.refill.iter_mut().filter(|_| !stop.is_stay).for_each(|(_, leaves)| *leaves = None);
            }
        }
        plan
    }

    /// Frees the departures of the routes with an order after one whose time may have changed. Says if there are any.
    fn loosen_followers(&mut self) -> bool {
        let (chains, mut waits) = (Chains::new(self.problem), vec![false; self.problem.fields.len()]);
        let mut is_changed = waits.clone();
        let changed = self.plan.routes.iter().flat_map(|route| &route.details).filter(|stop| stop.is_ahead);
        changed.filter_map(|stop| self.ids.field(&stop.field)).for_each(|field| is_changed[field] = true);
        for field in chains.in_order() {
            waits[field] = chains.earlier(field).is_some_and(|earlier| is_changed[earlier] || waits[earlier]);
        }
        let is_waiting = |id: &String| self.ids.field(id).is_some_and(|field| waits[field]);
        let routes: Vec<usize> = (0..self.plan.routes.len())
            .filter(|&at| self.plan.routes[at].fields.iter().any(is_waiting))
            .collect();
        for &index in &routes {
            if self.free_departure(index) == 0 && !self.pasts[index].has_begun {
                self.plan.routes[index].details.iter_mut().for_each(|stop| stop.times = None);
            }
        }
        !routes.is_empty()
    }

    /// Whether a stop has begun, or a status holds it. That tells of a field's first piece.
    pub fn stands(&self, route: usize, stop: usize) -> bool {
        let RouteOutline { fields, day, .. } = &self.plan.routes[route];
        let is_first = || {
            self.plan.routes.iter().all(|other| other.day >= *day || !other.fields.contains(&fields[stop]))
        };
        let status = self.ids.field(&fields[stop]).and_then(|field| self.problem.fields[field].status);
        stop < self.pasts[route].stops
            || status == Some(Status::Done)
            || (status == Some(Status::UnderWay) && is_first())
    }

    /// Frees the departure of a route that has not left, and says how many of its first stops stand.
    fn free_departure(&mut self, index: usize) -> usize {
        let count = self.plan.routes[index].fields.len();
        let standing = (0..count).rfind(|&stop| self.stands(index, stop)).map_or(0, |last| last + 1);
        if standing == 0 && !self.pasts[index].has_begun {
            self.plan.routes[index].departure = None;
        }
        standing
    }

    /// The route with these stops, of which those that have not begun lose their times.
    fn retimed(&self, index: usize, mut stops: Vec<StopOutline>) -> RouteOutline {
        let (mut route, past) = (self.plan.routes[index].clone(), self.pasts[index]);
        let center = self.machine(&route).map(|machine| &machine.center);
        let has_tank = self.has_tank(&route);
        for (at, stop) in stops.iter_mut().enumerate().skip(past.stops) {
            let goes_out_again = past.has_left_for_home && at == past.stops;
            (stop.times, stop.refill) =
                (None, center.filter(|_| goes_out_again).map(|id| (id.clone(), None)));
            stop.is_stay = stop.refill.is_some();
            stop.is_ahead = past.has_begun || route.departure.is_none() || has_tank;
        }
        route.set_stops(stops);
        route
    }

    pub fn with_stop(&self, index: usize, at: usize, stop: &StopOutline) -> RouteOutline {
        let mut stops = self.plan.routes[index].stops();
        stops.insert(at, stop.clone());
        self.retimed(index, stops)
    }

    /// Like `free_departure`, which it also does for the route that starts where this one ends.
    pub fn loosen(&mut self, index: usize) -> usize {
        let route = &self.plan.routes[index];
        if let Some(next) = next_route(&self.plan, route).filter(|_| route.stays_out) {
            self.free_departure(next);
            self.plan.routes[next] = self.retimed(next, self.plan.routes[next].stops());
        }
        self.free_departure(index)
    }

    /// Takes a stop off its route, and gives its area if it is a piece.
    pub fn take(&mut self, route: usize, stop: usize) -> Option<f64> {
        self.loosen(route);
        let mut stops = self.plan.routes[route].stops();
        let taken = stops.remove(stop);
        self.plan.routes[route] = self.retimed(route, stops);
        taken.area_ha
    }

    /// Takes a field's stops off a route, from the stop `first` on, and gives their area.
    pub fn take_all(&mut self, route: usize, first: usize, field: &Field) -> f64 {
        let mut area_ha = 0.0;
        while let Some(at) = self.plan.routes[route].fields[first..].iter().position(|id| *id == field.id) {
            area_ha += self.take(route, first + at).unwrap_or(field.area_ha);
        }
        area_ha
    }

    /// The route of the unit and day of `wanted`, which is added if there is none. Between two nights out, it
    /// stays out too.
    pub fn route(&mut self, mut wanted: RouteOutline) -> usize {
        let key = |route: &RouteOutline| {
            (self.ids.machine(&route.machine).map(|machine| machine.at()), route.day, route.unit)
        };
        if let Some(index) = self.plan.routes.iter().position(|route| key(route) == key(&wanted)) {
            return index;
        }
        let earlier = routes_of_unit(&self.plan, &wanted).filter(|(_, route)| route.day < wanted.day);
        let driven = earlier.filter(|(_, route)| !is_void(route));
        let is_out = driven.max_by_key(|(_, route)| route.day).is_some_and(|(_, route)| route.stays_out);
        wanted.stays_out = is_out && next_route(&self.plan, &wanted).is_some();
        let index = self.plan.routes.iter().take_while(|route| key(route) < key(&wanted)).count();
        self.plan.routes.insert(index, wanted);
        self.pasts.insert(index, Past::default());
        index
    }

    /// Of the positions from `first` on, the cheapest that breaks the fewest limits. Each is priced with the
    /// unit's routes and their fields alone, unless a chain ties those to others.
    pub fn cheapest_position(&self, target: usize, first: usize, stop: &StopOutline) -> usize {
        let route = &self.plan.routes[target];
        let mut routes: Vec<usize> = routes_of_unit(&self.plan, route).map(|(index, _)| index).collect();
        routes.sort_by_key(|&index| self.plan.routes[index].day);
        let ids = routes.iter().flat_map(|&index| &self.plan.routes[index].fields).chain([&stop.field]);
        let mut fields: Vec<usize> = ids.filter_map(|id| Some(self.ids.field(id)?.at())).collect();
        fields.sort_unstable();
        fields.dedup();
        let (chains, mut problem) = (Chains::new(self.problem), self.problem.clone());
        if fields.iter().any(|&field| chains.holds(field)) {
            routes = (0..self.plan.routes.len()).collect();
        } else {
            keep_fields(&mut problem, &fields);
        }

        let score = |at: usize| {
            let routes = routes.iter().map(|&index| match index == target {
                true => self.with_stop(target, at, stop),
                false => self.plan.routes[index].clone(),
            });
            rank(&self.price(
                &problem,
                Outline { routes: routes.collect(), now: self.plan.now, ..Outline::default() },
            ))
        };
        let scores = (first..=route.fields.len()).map(|at| (at, score(at)));
        scores.min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map_or(first, |(at, _)| at)
    }
}

/// Less is better.
fn rank(evaluation: &Evaluation) -> (usize, f64) {
    (evaluation.violations.len(), evaluation.plan.cost.total)
}
