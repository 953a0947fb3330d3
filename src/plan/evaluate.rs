//! Prices a given plan afresh, and lists the limits that it breaks.

use super::*;
use crate::model::{Message, Problem, Status, clock, limits::NO_ROAD_KM, rounded};
use crate::say;

/// Prices the routes of `outline` on a valid problem. A route with no departure gets its cheapest.
pub fn evaluate(problem: &Problem, outline: &Outline) -> Evaluation {
    let instance = Instance::new(problem, Setup { now: outline.now, ..Setup::default() });
    let ids = Ids::new(problem);
    let mut plan = Plan::empty(outline.now);
    let mut violations = Vec::new();
    let mut is_served = vec![false; problem.fields.len()];
    let mut seating = Seating::default();

    for (index, given) in outline.routes.iter().enumerate().filter(|(_, route)| !route.fields.is_empty()) {
        let mut report = |stop: Option<usize>, code, text| {
            let path = stop
                .map_or_else(|| format!("routes[{index}]"), |stop| format!("routes[{index}].stops[{stop}]"));
            violations.push(Violation { path, code, text });
        };
        let Some(machine) = ids.machine(&given.machine) else {
            report(None, "unknown-machine", say!("The machine {id} is unknown.", id = given.machine));
            continue;
        };
        let (id, unit, day) = (&given.machine, given.unit, given.day);
        if !(1..=problem.machines[machine].units()).contains(&unit) {
            report(None, "unknown-unit", say!("{machine} has no unit {unit}.", machine = id, unit = unit));
        }
        if !(1..=problem.day_count()).contains(&day) {
            report(None, "unknown-day", say!("The problem has no day {day}.", day = day));
        }
        if !seating.take(Seat { machine, day, unit }, index) {
            let text = say!(
                "Unit {unit} of {machine} has two routes on day {day}.",
                unit = unit,
                machine = id,
                day = day
            );
            report(None, "unit-twice", text);
        }

        let (mut fields, mut places) = (Vec::new(), Vec::new());
        for (place, id) in given.fields.iter().enumerate() {
            let Some(field) = ids.field(id) else {
                report(Some(place), "unknown-field", say!("The field {id} is unknown.", id = id));
                continue;
            };
            if std::mem::replace(&mut is_served[field], true) {
                report(Some(place), "field-twice", say!("Field {field} is served twice.", field = id));
            }
            fields.push(field);
            places.push(place);
        }
        if fields.is_empty() {
            continue;
        }
        let shift = instance.whole_shift(problem, machine, day);
        let departure =
            given.departure.unwrap_or_else(|| cheapest_departure(&instance, &shift, unit, &fields));
        let route = plan.add_route(problem, Journey::new(&instance, &shift, departure), unit, &fields);
        let driven = Driven { problem, instance: &instance, shift: &shift, route };
        driven.check_limits(&mut |code, text| report(None, code, text));
        for (at, (&field, &place)) in fields.iter().zip(&places).enumerate() {
            driven.check_stop(at, field, &mut |code, text| report(Some(place), code, text));
        }
    }

    let mut reasons = Reasons::default();
    let unserved = instance.open.iter().filter(|&&field| !is_served[field]);
    let mut left_out = vec![Reason::NotPlanned; problem.fields.len()];
    outline
        .fleet_full
        .iter()
        .filter_map(|id| ids.field(id))
        .for_each(|field| left_out[field] = Reason::FleetFull);
    plan.unserved =
        unserved.map(|&field| reasons.explain(&instance, problem, field, left_out[field])).collect();
    Evaluation { plan, violations }
}

/// Within the hours that `now` and outages leave the unit, or else within its shift.
fn cheapest_departure(instance: &Instance, shift: &Slot, unit: u32, fields: &[FieldIx]) -> f64 {
    let is_own =
        |slot: &&Slot| (slot.machine, slot.day) == (shift.machine, shift.day) && slot.units.contains(&unit);
    instance.measure(instance.slots.iter().find(is_own).unwrap_or(shift), fields).timing.departure
}

struct Driven<'a> {
    problem: &'a Problem,
    instance: &'a Instance,
    shift: &'a Slot,
    route: &'a Route,
}

type Report<'a> = dyn FnMut(&'static str, Message) + 'a;

impl Driven<'_> {
    fn check_limits(&self, report: &mut Report) {
        let Self { route, shift, .. } = self;
        let machine = &self.problem.machines[shift.machine];
        let machine = machine.name.as_ref().unwrap_or(&machine.id);
        if route.area_ha > shift.capacity_ha + SLACK {
            let (area, limit) = (rounded(route.area_ha), rounded(shift.capacity_ha));
            report(
                "capacity",
                say!(
                    "{area} ha, but {machine} takes {limit} ha.",
                    area = area,
                    machine = machine,
                    limit = limit
                ),
            );
        }
        if route.km >= NO_ROAD_KM && self.problem.distances_km.is_some() {
            report(
                "no-road",
                say!("There is no road between two of the stops of {machine}.", machine = machine),
            );
        } else if route.km > shift.max_km + SLACK {
            let (km, limit) = (rounded(route.km), rounded(shift.max_km));
            report(
                "max-km",
                say!(
                    "{km} km, but {machine} may drive {limit} km.",
                    km = km,
                    machine = machine,
                    limit = limit
                ),
            );
        }
        // The search allows each of the two ends its slack.
        if route.back - route.departure > shift.hours.max_duration_min + 2.0 * SLACK {
            let text = say!(
                "The route takes {needed} h, but {machine} may be out for {limit} h.",
                needed = rounded((route.back - route.departure) / 60.0),
                machine = machine,
                limit = rounded(shift.hours.max_duration_min / 60.0),
            );
            report("max-duration", text);
        }
        if route.departure < shift.hours.opens - SLACK {
            let (time, start) = (clock::show(route.departure), clock::show(shift.hours.opens));
            report(
                "shift",
                say!(
                    "{machine} leaves at {time}, before its shift starts at {start}.",
                    machine = machine,
                    time = time,
                    start = start
                ),
            );
        }
        if route.back > shift.hours.closes + SLACK {
            let (time, end) = (clock::show(route.back), clock::show(shift.hours.closes));
            report(
                "shift",
                say!(
                    "{machine} is back at {time}, after its shift ends at {end}.",
                    machine = machine,
                    time = time,
                    end = end
                ),
            );
        }
    }

    fn check_stop(&self, at: usize, index: FieldIx, report: &mut Report) {
        let Self { problem, route, .. } = self;
        let (field, machine, stop) =
            (&problem.fields[index], &problem.machines[self.shift.machine], &route.stops[at]);
        let (id, name) = (&field.id, machine.name.as_ref().unwrap_or(&machine.id));
        if let Some(pin) = field.pinned_to.as_ref().filter(|&pin| *pin != machine.id) {
            report("pin", say!("Field {field} is pinned to {machine}.", field = id, machine = pin));
        }
        if let Some(operation) = field.operation.as_ref().filter(|_| !machine.does_operation(field)) {
            report(
                "operation",
                say!(
                    "Field {field} needs {operation}, which {machine} does not do.",
                    field = id,
                    operation = operation,
                    machine = name
                ),
            );
        }
        let deadline = self.instance.jobs[index].window.deadline;
        if stop.arrival > deadline + SLACK {
            let (time, deadline) = (clock::show(stop.arrival), clock::show(deadline));
            report(
                "too-late",
                say!(
                    "Field {field} is reached at {time}, but must be by {deadline}.",
                    field = id,
                    time = time,
                    deadline = deadline
                ),
            );
        }

        let now = self.instance.now.unwrap_or(f64::NEG_INFINITY);
        let set_out = at.checked_sub(1).map_or(route.departure, |before| route.stops[before].end);
        if field.status == Some(Status::Cancelled) && set_out >= now {
            report("cancelled", say!("Field {field} is cancelled.", field = id));
        }
        let halt = standing::halt(problem, self.shift, route.unit, route.departure, now);
        if field.status != Some(Status::Done) && stop.end > halt + SLACK {
            if problem.is_day_off(route.day) {
                report("day-off", say!("Field {field} is planned on a day off.", field = id));
            } else {
                report(
                    "outage",
                    say!(
                        "{machine} is out of service from {time}, before field {field} is finished.",
                        machine = name,
                        time = clock::show(halt),
                        field = id
                    ),
                );
            }
        }
    }
}
