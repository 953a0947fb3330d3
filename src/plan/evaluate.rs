//! Prices a given plan afresh, and lists the limits that it breaks.

use super::violations::{Driven, Report};
use super::*;
use crate::model::{Problem, Status, rounded};
use crate::say;

/// Pieces written by hand, to three decimals, need not add up more closely than this.
pub(crate) const PIECE_SLACK_HA: f64 = 1e-3;

/// Prices the routes of `outline` on a valid problem. A route with no departure gets its cheapest.
pub fn evaluate(problem: &Problem, outline: &Outline) -> Evaluation {
    let instance = Instance::new(problem, Setup { now: outline.now, ..Setup::default() });
    let ids = Ids::new(problem);
    let mut given = Given::default();
    for (at, route) in outline.routes.iter().enumerate() {
        given.read(&instance, problem, &ids, at, route);
    }
    let Given { mut routes, sources, index, mut report } = given;

    let mut plan = instance.empty_plan();
    let mut served = vec![Served::default(); problem.fields.len()];
    let mut is_followed = vec![false; routes.len()];
    for (at, source) in sources.iter().enumerate() {
        let who = routes[at].who;
        let shift = instance.whole_shift(problem, who);
        let night = instance.origin_among(&routes, &index, who);
        if routes[at].tasks.is_empty() && night.is_none() {
            continue;
        }
        index.before(who).into_iter().for_each(|before| is_followed[before] = true);
        let origin = night.unwrap_or(Origin::of(&shift));
        let departure = outline.routes[source.route].departure;
        routes[at].departure =
            departure.unwrap_or_else(|| cheapest_departure(&instance, &shift, origin, &routes[at]));
        let route = &routes[at];
        let schedule =
            plan.add_route(problem, Schedule::new(&instance, &shift, origin, route.departure), route);
        let driven = Driven { problem, schedule, route: &plan.routes[plan.routes.len() - 1], who };
        report.route = source.route;
        driven.check_limits(&mut report);
        for (at, (task, &stop)) in route.tasks.iter().zip(&source.stops).enumerate() {
            served[task.field].add(
                &instance,
                problem,
                *task,
                (stop, driven.has_set_out_for(at)),
                &mut report,
            );
            driven.check_stop(at, task.field, stop, &mut report);
        }
    }
    for ((route, source), _) in
        routes.iter().zip(&sources).zip(is_followed).filter(|(_, is_followed)| !is_followed)
    {
        if route.stays_out {
            let machine = &problem.machines[route.who.machine].id;
            let text = say!(
                "Unit {unit} of {machine} stays out and never comes home.",
                unit = route.who.unit,
                machine = machine
            );
            report.route = source.route;
            report.add(None, "never-home", text);
        }
    }

    let mut left_out = vec![Reason::NotPlanned; problem.fields.len()];
    outline
        .fleet_full
        .iter()
        .filter_map(|id| ids.field(id))
        .for_each(|field| left_out[field] = Reason::FleetFull);
    let (mut instance, mut reasons) = (instance, Reasons::default());
    for field in FieldIx::all(problem.fields.len()) {
        let Served { area_ha, last, is_planned_on, .. } = served[field];
        let missing_ha = instance.jobs[field].area_ha - area_ha;
        let is_short = missing_ha > PIECE_SLACK_HA && problem.fields[field].is_open();
        if let Some((route, stop)) = last {
            // Pieces that are begun stand, even where no machine is left for the rest.
            if (is_short && is_planned_on) || (missing_ha < -PIECE_SLACK_HA && !served[field].is_repeated) {
                let text = say!(
                    "The pieces of field {field} add up to {sum} ha, but it has {area} ha.",
                    field = problem.fields[field].id,
                    sum = rounded(area_ha),
                    area = rounded(instance.jobs[field].area_ha),
                );
                report.route = route;
                report.add(Some(stop), "pieces", text);
            }
            let terms = &mut instance.terms[field];
            (terms.open_ha, terms.revenue) = (missing_ha, None);
            instance.jobs[field].is_divisible = terms.is_divisible();
        }
        if is_short || (last.is_none() && problem.fields[field].is_open()) {
            plan.add_unserved(reasons.explain(&instance, problem, field, left_out[field]));
        }
    }
    Evaluation { plan, violations: report.in_order() }
}

/// The routes whose machine is known, with the stops whose field is.
#[derive(Default)]
struct Given {
    routes: Vec<UnitRoute>,
    sources: Vec<Source>,
    index: RouteIndex,
    report: Report,
}

/// Where a route and its stops are in the given plan.
struct Source {
    route: usize,
    stops: Vec<usize>,
}

impl Given {
    fn read(&mut self, instance: &Instance, problem: &Problem, ids: &Ids, at: usize, given: &RouteOutline) {
        let (id, unit, day, report) = (&given.machine, given.unit, given.day, &mut self.report);
        let machine = ids.machine(id);
        let may_stay = machine.is_some_and(|machine| problem.machines[machine].overnight_cost.is_some());
        if given.fields.is_empty() && !may_stay {
            return;
        }
        report.route = at;
        let Some(machine) = machine else {
            return report.add(None, "unknown-machine", say!("The machine {id} is unknown.", id = id));
        };
        if !(1..=problem.machines[machine].units()).contains(&unit) {
            report.add(
                None,
                "unknown-unit",
                say!("{machine} has no unit {unit}.", machine = id, unit = unit),
            );
        }
        if !(1..=problem.day_count()).contains(&day) {
            report.add(None, "unknown-day", say!("The problem has no day {day}.", day = day));
        }
        let who = UnitDay { machine, day, unit };
        if !self.index.take(who, self.routes.len()) {
            let text = say!(
                "Unit {unit} of {machine} has two routes on day {day}.",
                unit = unit,
                machine = id,
                day = day
            );
            report.add(None, "unit-twice", text);
        }
        if given.stays_out && !may_stay {
            let text = say!("{machine} stays out, but has no overnightCost to allow that.", machine = id);
            report.add(None, "stays-out", text);
        }
        let (mut tasks, mut stops) = (Vec::new(), Vec::new());
        for (stop, (id, area_ha)) in given.stops().enumerate() {
            let Some(field) = ids.field(id) else {
                report.add(Some(stop), "unknown-field", say!("The field {id} is unknown.", id = id));
                continue;
            };
            tasks.push(Task { field, area_ha: area_ha.unwrap_or(instance.jobs[field].area_ha) });
            stops.push(stop);
        }
        // With no field to stay at, it goes home.
        let stays_out = given.stays_out && !tasks.is_empty();
        self.routes.push(UnitRoute { who, departure: 0.0, tasks, stays_out });
        self.sources.push(Source { route: at, stops });
    }
}

/// The stops at one field.
#[derive(Clone, Copy, Default)]
struct Served {
    area_ha: f64,
    /// The route and the stop of the last, in the given plan.
    last: Option<(usize, usize)>,
    /// Whether any of them is still to come.
    is_planned_on: bool,
    is_repeated: bool,
}

impl Served {
    fn add(
        &mut self,
        instance: &Instance,
        problem: &Problem,
        task: Task,
        (stop, has_set_out): (usize, bool),
        report: &mut Report,
    ) {
        let field = &problem.fields[task.field];
        let is_whole = (task.area_ha - instance.jobs[task.field].area_ha).abs() <= PIECE_SLACK_HA;
        match problem.min_piece_ha_of(field) {
            least if self.last.is_some() && (least.is_none() || task.area_ha == field.area_ha) => {
                self.is_repeated = true;
                report.add(
                    Some(stop),
                    "field-twice",
                    say!("Field {field} is served twice.", field = field.id),
                );
            }
            None if !is_whole => {
                let text = say!(
                    "Field {field} is worked in part, but has no minPieceHa to allow that.",
                    field = field.id
                );
                report.add(Some(stop), "pieces", text);
            }
            Some(least) if !is_whole && task.area_ha < least - PIECE_SLACK_HA => {
                let text = say!(
                    "A piece of field {field} has {area} ha, but the least is {least} ha.",
                    field = field.id,
                    area = rounded(task.area_ha),
                    least = rounded(least),
                );
                report.add(Some(stop), "pieces", text);
            }
            _ => {}
        }
        let is_first_begun = self.last.is_none() && field.status == Some(Status::UnderWay);
        self.is_planned_on |= !has_set_out && !is_first_begun;
        self.area_ha += task.area_ha;
        self.last = Some((report.route, stop));
    }
}

/// Within the hours that `now` and outages leave the unit, or else within its shift.
fn cheapest_departure(instance: &Instance, shift: &Slot, origin: Origin, route: &UnitRoute) -> f64 {
    let is_own = |slot: &&Slot| {
        (slot.machine, slot.day) == (shift.machine, shift.day) && slot.units.contains(&route.who.unit)
    };
    let slot = instance.slots.iter().find(is_own).unwrap_or(shift);
    instance.price_day(slot, origin, &route.tasks, route.stays_out).departure
}
