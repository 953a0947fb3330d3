//! Moves one stop by hand. A move may break limits, which the result lists, but it may not rewrite the past.

use super::{check_day, find_field, find_machine, refusal};
use crate::model::json::{self, Node, Read};
use crate::model::{InputErrors, Problem, clock};
use crate::plan::{Evaluation, FieldIx, Ids, Instance, Outline, RouteOutline, Setup, Slot, evaluate};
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
        };
        keys.refuse_other_keys();
        Some(read)
    }
}

/// The plan after the move, priced afresh. The two routes that change take their cheapest departure, unless they
/// have left by the plan's `now`.
pub fn move_stop(problem: &Problem, plan: &Outline, wish: &StopMove) -> Result<Evaluation, InputErrors> {
    let field = FieldIx(find_field(problem, &wish.field, "move.field")? as u32);
    let machine = find_machine(problem, &wish.machine, "move.machine")?;
    let former = plan.routes.iter().find(|route| route.fields.contains(&wish.field));
    let (unit, day) = (wish.unit.unwrap_or(1), wish.day.or(former.map(|route| route.day)).unwrap_or(1));
    check_day(problem, day, "move.day")?;
    if !(1..=problem.machines[machine].units()).contains(&unit) {
        let text = say!("{machine} has no unit {unit}.", machine = wish.machine, unit = unit);
        return Err(refusal("move.unit", "unknown-unit", text));
    }

    let instance = Instance::new(problem, Setup { start: Some(plan), now: plan.now, ..Setup::default() });
    if !instance.open.contains(&field) {
        let text =
            say!("Field {field} is under way, done or cancelled, so it cannot be moved.", field = wish.field);
        return Err(refusal("move.field", "not-open", text));
    }
    let ids = Ids::new(problem);
    let is_standing =
        |id: &String| ids.field(id).is_some_and(|field| instance.open.binary_search(&field).is_err());
    // Frees the departure of a route that has not left, and says how many of its first stops stand.
    let loosen = |route: &mut RouteOutline| {
        let standing = route.fields.iter().rposition(is_standing).map_or(0, |last| last + 1);
        route.departure = route.departure.filter(|_| standing > 0);
        standing
    };

    let mut moved = plan.clone();
    for route in moved.routes.iter_mut().filter(|route| route.fields.contains(&wish.field)) {
        route.fields.retain(|id| *id != wish.field);
        loosen(route);
    }
    let key = |route: &RouteOutline| {
        (ids.machine(&route.machine).map(|machine| machine.at()), route.day, route.unit)
    };
    let wanted = (Some(machine), day, unit);
    let target = moved.routes.iter().position(|route| key(route) == wanted).unwrap_or_else(|| {
        let at = moved.routes.iter().take_while(|route| key(route) < wanted).count();
        let machine = wish.machine.clone();
        moved.routes.insert(at, RouteOutline { machine, unit, day, ..RouteOutline::default() });
        at
    });
    let route = &mut moved.routes[target];
    let (first, last) = (loosen(route), route.fields.len());
    let at = match wish.position.map(|position| position as usize) {
        Some(position) if (first + 1..=last + 1).contains(&position) => position - 1,
        Some(_) => {
            let text = say!("Choose a position from {first} to {last}.", first = first + 1, last = last + 1);
            return Err(refusal("move.position", "range", text));
        }
        None => {
            let is_own =
                |slot: &&Slot| (slot.machine.at(), slot.day) == (machine, day) && slot.units.contains(&unit);
            let free = route.fields[first..].iter().filter_map(|id| ids.field(id)).collect();
            let slot = instance.slots.iter().find(is_own);
            slot.map_or(last, |slot| first + cheapest_position(&instance, slot, free, field))
        }
    };
    route.fields.insert(at, wish.field.clone());

    let evaluation = evaluate(problem, &moved);
    match plan.now {
        Some(now) if sets_out_before(&evaluation, &wish.field, now) => {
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

fn cheapest_position(instance: &Instance, slot: &Slot, mut fields: Vec<FieldIx>, field: FieldIx) -> usize {
    let mut best = ((true, f64::INFINITY), 0);
    for at in 0..=fields.len() {
        fields.insert(at, field);
        let measure = instance.measure(slot, &fields);
        fields.remove(at);
        let score = (!measure.fits(slot), slot.per_km * measure.km + measure.timing.cost);
        if score < best.0 {
            best = (score, at);
        }
    }
    best.1
}

fn sets_out_before(evaluation: &Evaluation, field: &str, now: f64) -> bool {
    evaluation.plan.routes.iter().any(|route| {
        let at = route.stops.iter().position(|stop| stop.field == field);
        at.is_some_and(|at| at.checked_sub(1).map_or(route.departure, |before| route.stops[before].end) < now)
    })
}
