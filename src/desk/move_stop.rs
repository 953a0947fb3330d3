//! Moves one stop by hand. A move may break limits, which the result lists, but it may not rewrite the past.

use super::roads::keep_fields;
use super::stops::{self, next_route, routes_of_unit, unplanned_ha};
use super::{check_day, find_field, find_machine, refusal};
use crate::model::json::{self, Node, Read};
use crate::model::{Field, InputErrors, Problem, clock};
use crate::plan::{Evaluation, Ids, Instance, Outline, PIECE_SLACK_HA, RouteOutline, Setup, evaluate};
use crate::say;
use serde::Serialize;

/// Where a field is to go.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct StopMove {
    /// The field's id. It need not be on a route yet.
    pub field: String,
    /// The machine's id.
    pub machine: String,
    /// Counted from 1. Default 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<u32>,
    /// Counted from 1. Default: the day it has, or else 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub day: Option<u32>,
    /// Its place among the route's stops after the move, counted from 1. Default: the cheapest that keeps the limits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<u32>,
    /// Which of the field's stops, counted from 1 in the plan's order. Default: what is on no route, or its only stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub piece: Option<u32>,
}

impl StopMove {
    /// Reads a move's JSON. Paths in errors start with `move`.
    pub fn from_json(text: &str) -> Result<Self, InputErrors> {
        json::read_text(text, "move")
    }
}

impl Read for StopMove {
    fn read(node: &Node) -> Option<Self> {
        let mut keys = node.object()?;
        let read = Self {
            field: keys.required("field"),
            machine: keys.required("machine"),
            unit: keys.optional("unit"),
            day: keys.optional("day"),
            position: keys.optional("position"),
            piece: keys.optional("piece"),
        };
        keys.refuse_other_keys();
        Some(read)
    }
}

/// The plan after the move, priced afresh. The routes that change take their cheapest departure, unless they have
/// left by the plan's `now`.
///
/// A piece joins one of the same field on its new route. A unit that stays out goes on doing so, at whichever
/// field is then its last.
pub fn move_stop(problem: &Problem, plan: &Outline, wish: &StopMove) -> Result<Evaluation, InputErrors> {
    let index = find_field(problem, &wish.field, "move.field")?;
    let machine = find_machine(problem, &wish.machine, "move.machine")?;
    let field = &problem.fields[index];
    let source = source(plan, field, wish.piece)?;
    let former_day = source.map(|(route, _)| plan.routes[route].day);
    let (unit, day) = (wish.unit.unwrap_or(1), wish.day.or(former_day).unwrap_or(1));
    check_day(problem, day, "move.day")?;
    if !(1..=problem.machines[machine].units()).contains(&unit) {
        let text = say!("{machine} has no unit {unit}.", machine = wish.machine, unit = unit);
        return Err(refusal("move.unit", "unknown-unit", text));
    }

    let instance = Instance::new(problem, Setup { start: Some(plan), now: plan.now, ..Setup::default() });
    let mut mover = Mover { problem, ids: Ids::new(problem), instance, plan: plan.clone() };
    if !field.is_open() || source.is_some_and(|(route, _)| mover.stands(&plan.routes[route], &field.id)) {
        let text =
            say!("Field {field} is under way, done or cancelled, so it cannot be moved.", field = wish.field);
        return Err(refusal("move.field", "not-open", text));
    }
    let mut area_ha = match source {
        Some((route, stop)) => mover.take(route, stop).unwrap_or(field.area_ha),
        None => unplanned_ha(plan, field).unwrap_or_default(),
    };
    let target = mover.route(RouteOutline { machine: wish.machine.clone(), unit, day, ..Default::default() });
    let first = mover.loosen(target);
    if let Some(joined) = mover.plan.routes[target].fields[first..].iter().position(|id| *id == field.id) {
        area_ha += mover.take(target, first + joined).unwrap_or(field.area_ha);
    }

    let stop = (field.id.clone(), Some(area_ha).filter(|&ha| ha < field.area_ha - PIECE_SLACK_HA));
    let last = mover.plan.routes[target].fields.len();
    let at = match wish.position.map(|position| position as usize) {
        Some(position) if (first + 1..=last + 1).contains(&position) => position - 1,
        Some(_) => {
            let text = say!("Choose a position from {first} to {last}.", first = first + 1, last = last + 1);
            return Err(refusal("move.position", "range", text));
        }
        None => mover.cheapest_position(target, first, &stop),
    };
    let mut moved = mover.plan;
    insert(&mut moved.routes[target], at, stop);
    moved.routes.retain(|route| !is_void(route));

    let evaluation = evaluate(problem, &moved);
    let stops = stops::by_field(problem, &evaluation.plan).swap_remove(index);
    let is_moved = |stop: &&stops::StopAt| {
        (&stop.route.machine, stop.route.unit, stop.route.day) == (&wish.machine, unit, day)
    };
    match plan.now.zip(stops.iter().rfind(is_moved)) {
        Some((now, stop)) if stop.sets_out() < now => {
            let text = say!(
                "At {now}, {machine} can take no more stops that day. Choose another machine or day.",
                now = clock::show(now),
                machine = wish.machine,
            );
            Err(refusal("move.machine", "past", text))
        }
        _ => Ok(evaluation),
    }
}

/// The route and the stop to move; `None` for what is on no route.
fn source(plan: &Outline, field: &Field, piece: Option<u32>) -> Result<Option<(usize, usize)>, InputErrors> {
    let mut stops = Vec::new();
    for (index, route) in plan.routes.iter().enumerate() {
        stops
            .extend((0..route.fields.len()).filter(|&at| route.fields[at] == field.id).map(|at| (index, at)));
    }
    let chosen = match piece {
        None if unplanned_ha(plan, field).is_some() => return Ok(None),
        None => stops.first().filter(|_| stops.len() == 1),
        Some(piece) => piece.checked_sub(1).and_then(|at| stops.get(at as usize)),
    };
    let text = match stops.len() {
        0 => say!("Field {field} is on no route. Leave this out.", field = field.id),
        count => say!(
            "Say which stop at field {field} to move, from 1 to {count}.",
            field = field.id,
            count = count
        ),
    };
    chosen.map(|&stop| Some(stop)).ok_or_else(|| refusal("move.piece", "range", text))
}

/// With no stop left, a unit that was to stay out remains where it is, and has no route that day.
fn is_void(route: &RouteOutline) -> bool {
    route.stays_out && route.fields.is_empty()
}

fn stops_of(route: &RouteOutline) -> Vec<(String, Option<f64>)> {
    route.stops().map(|(id, area_ha)| (id.clone(), area_ha)).collect()
}

fn insert(route: &mut RouteOutline, at: usize, stop: (String, Option<f64>)) {
    let mut stops = stops_of(route);
    stops.insert(at, stop);
    route.set_stops(stops);
}

/// A plan while it is being changed. Routes are named by their places in it.
struct Mover<'a> {
    problem: &'a Problem,
    ids: Ids<'a>,
    /// Knows what stood before the move.
    instance: Instance,
    plan: Outline,
}

impl Mover<'_> {
    fn stands(&self, route: &RouteOutline, id: &str) -> bool {
        self.ids.field(id).is_some_and(|field| {
            let stands_on = |machine| self.instance.stands(machine, route.unit, route.day, field);
            self.instance.open.binary_search(&field).is_err()
                || self.ids.machine(&route.machine).is_some_and(stands_on)
        })
    }

    /// Frees the departure of a route that has not left, and says how many of its first stops stand.
    fn free_departure(&mut self, index: usize) -> usize {
        let route = &self.plan.routes[index];
        let standing = route.fields.iter().rposition(|id| self.stands(route, id)).map_or(0, |last| last + 1);
        let has_left = route.departure.zip(self.plan.now).is_some_and(|(departure, now)| departure < now);
        if standing == 0 && !(has_left && route.fields.is_empty()) {
            self.plan.routes[index].departure = None;
        }
        standing
    }

    /// The same, and for the route that starts where this one ends.
    fn loosen(&mut self, index: usize) -> usize {
        let route = &self.plan.routes[index];
        if let Some(next) = next_route(&self.plan, route).filter(|_| route.stays_out) {
            self.free_departure(next);
        }
        self.free_departure(index)
    }

    /// Takes a stop off its route, and gives its area if it is a piece.
    fn take(&mut self, route: usize, stop: usize) -> Option<f64> {
        self.loosen(route);
        let mut stops = stops_of(&self.plan.routes[route]);
        let (_, area_ha) = stops.remove(stop);
        self.plan.routes[route].set_stops(stops);
        area_ha
    }

    /// The route of the unit and day of `wanted`, which is added if there is none. Between two nights out, it
    /// stays out too.
    fn route(&mut self, mut wanted: RouteOutline) -> usize {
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
        index
    }

    /// Of the positions from `first` on, the cheapest that breaks the fewest limits. Each is priced with the
    /// unit's routes and their fields alone.
    fn cheapest_position(&self, target: usize, first: usize, stop: &(String, Option<f64>)) -> usize {
        let route = &self.plan.routes[target];
        let others =
            routes_of_unit(&self.plan, route).filter(|&(index, other)| index != target && !is_void(other));
        let mut routes: Vec<RouteOutline> = others.map(|(_, other)| other.clone()).collect();
        let at_day = routes.iter().take_while(|other| other.day < route.day).count();
        routes.insert(at_day, route.clone());

        let ids = routes.iter().flat_map(|route| &route.fields).chain([&stop.0]);
        let mut fields: Vec<usize> = ids.filter_map(|id| Some(self.ids.field(id)?.at())).collect();
        fields.sort_unstable();
        fields.dedup();
        let mut problem = self.problem.clone();
        keep_fields(&mut problem, &fields);

        let score = |at: usize| {
            let mut plan = Outline { routes: routes.clone(), now: self.plan.now, ..Outline::default() };
            insert(&mut plan.routes[at_day], at, stop.clone());
            let evaluation = evaluate(&problem, &plan);
            (evaluation.violations.len(), evaluation.plan.cost.total)
        };
        let scores = (first..=route.fields.len()).map(|at| (at, score(at)));
        scores.min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map_or(first, |(at, _)| at)
    }
}
