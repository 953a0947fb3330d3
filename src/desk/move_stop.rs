//! Moves one stop by hand. A move may break limits, which the result lists, but it may not rewrite the past.

use super::mover::Mover;
use super::stops::unplanned_ha;
use super::{check_day, check_unit, find_field, find_machine, refusal};
use crate::model::json::{self, Node, Read};
use crate::model::{Field, InputErrors, PIECE_SLACK_HA, Problem};
use crate::plan::{Evaluation, Outline, RouteOutline, StopOutline, evaluate};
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
    /// Which of the field's stops, counted from 1 in the plan's order. Default: what is on no route, or its only route's.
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
/// left by the plan's `now`. A unit that is home again goes out a second time.
///
/// A piece joins one of the same field on its new route. A unit that stays out goes on doing so, at whichever
/// field is then its last. The routes that change get their refills anew, and those that wait for them leave at
/// another time if that is better.
pub fn move_stop(problem: &Problem, plan: &Outline, wish: &StopMove) -> Result<Evaluation, InputErrors> {
    let index = find_field(problem, &wish.field, "move.field")?;
    let machine = find_machine(problem, &wish.machine, "move.machine")?;
    let field = &problem.fields[index];
    // Pricing puts what has happened first on each route.
    let has_past = plan.now.is_some() || problem.fields.iter().any(|field| field.worked.is_some());
    let priced = has_past.then(|| Outline::from(&evaluate(problem, plan).plan));
    let plan = priced.as_ref().unwrap_or(plan);
    let source = source(plan, field, wish.piece)?;
    let former_day = source.map(|(route, _)| plan.routes[route].day);
    let (unit, day) = (wish.unit.unwrap_or(1), wish.day.or(former_day).unwrap_or(1));
    check_day(problem, day, "move.day")?;
    check_unit(&problem.machines[machine], unit, "move.unit")?;

    let mut mover = Mover::new(problem, plan);
    if !field.is_open() || source.is_some_and(|(route, stop)| mover.stands(route, stop)) {
        let text =
            say!("Field {field} is under way, done or cancelled, so it cannot be moved.", field = wish.field);
        return Err(refusal("move.field", "not-open", text));
    }
    let closes = problem.machines[machine].shift_on(day)[1];
    if let Some(now) = plan.now.filter(|&now| now >= closes) {
        let text = say!(
            "At {now}, {machine} can take no more stops that day. Choose another machine or day.",
            now = problem.time_text(now),
            machine = wish.machine,
        );
        return Err(refusal("move.machine", "past", text));
    }
    let mut area_ha = match source {
        Some((route, stop)) => mover.take(route, stop).unwrap_or(field.area_ha),
        None => unplanned_ha(plan, field).unwrap_or_default(),
    };
    if let Some((route, stop)) = source.filter(|_| wish.piece.is_none()) {
        area_ha += mover.take_all(route, stop, field);
    }
    let target = mover.route(RouteOutline { machine: wish.machine.clone(), unit, day, ..Default::default() });
    let first = mover.loosen(target);
    area_ha += mover.take_all(target, first, field);

    let area_ha = Some(area_ha).filter(|&ha| ha < field.area_ha - PIECE_SLACK_HA);
    let stop = StopOutline { field: field.id.clone(), area_ha, ..StopOutline::default() };
    let last = mover.plan.routes[target].fields.len();
    let at = match wish.position.map(|position| position as usize) {
        Some(position) if (first + 1..=last + 1).contains(&position) => position - 1,
        Some(_) => {
            let text = say!("Choose a position from {first} to {last}.", first = first + 1, last = last + 1);
            return Err(refusal("move.position", "range", text));
        }
        None => mover.cheapest_position(target, first, &stop),
    };
    mover.plan.routes[target] = mover.with_stop(target, at, &stop);
    Ok(mover.finish())
}

/// The route and the stop to move; `None` for what is on no route.
fn source(plan: &Outline, field: &Field, piece: Option<u32>) -> Result<Option<(usize, usize)>, InputErrors> {
    let mut stops = Vec::new();
    for (index, route) in plan.routes.iter().enumerate() {
        stops
            .extend((0..route.fields.len()).filter(|&at| route.fields[at] == field.id).map(|at| (index, at)));
    }
    let is_refilled = |&(route, at): &(usize, usize)| {
        (route, at) == stops[0]
            || plan.routes[route].details.get(at).is_some_and(|stop| stop.refill.is_some() && !stop.is_stay)
    };
    let chosen = match piece {
        None if unplanned_ha(plan, field).is_some() => return Ok(None),
        None => stops.first().filter(|first| stops.iter().all(|stop| stop.0 == first.0 && is_refilled(stop))),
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
