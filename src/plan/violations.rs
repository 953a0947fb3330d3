//! Says in sentences what a driven route breaks.

use super::*;
use crate::model::{Field, Message, Problem, Status, Table, limits::NO_ROAD_KM, rounded};
use crate::say;

/// The violations found so far.
#[derive(Default)]
pub(super) struct Report {
    /// The place in the given plan of the route being checked.
    pub route: usize,
    by_route: Vec<Vec<Violation>>,
}

impl Report {
    pub fn add(&mut self, stop: Option<usize>, code: &'static str, text: Message) {
        let route = self.route;
        let path =
            stop.map_or_else(|| format!("routes[{route}]"), |stop| format!("routes[{route}].stops[{stop}]"));
        self.by_route.resize(self.by_route.len().max(route + 1), Vec::new());
        self.by_route[route].push(Violation { path, code, text });
    }

    pub fn in_order(self) -> Vec<Violation> {
        self.by_route.concat()
    }
}

/// A route of a given plan, as far as it has been driven.
pub(super) struct Driven<'a> {
    pub problem: &'a Problem,
    pub schedule: &'a Schedule<'a>,
    pub who: UnitDay,
}

impl Driven<'_> {
    fn machine_name(&self) -> &String {
        let machine = &self.problem.machines[self.who.machine];
        machine.name.as_ref().unwrap_or(&machine.id)
    }

    pub fn check_limits(&self, report: &mut Report) {
        for overrun in self.schedule.overruns() {
            let (code, text) = self.sentence(overrun, None);
            report.add(None, code, text);
        }
    }

    /// Checks the stop just made, which is still to come and is at `source` in the given plan.
    pub fn check_stop(&self, stop: &Stop, task: Task, source: usize, report: &mut Report) {
        let Self { problem, who, .. } = *self;
        let mut report = |code, text| report.add(Some(source), code, text);
        let (field, machine) = (&problem.fields[task.field], &problem.machines[who.machine]);
        let (id, name) = (&field.id, self.machine_name());
        if let Some(pin) = field.pinned_to.as_ref().filter(|&pin| *pin != machine.id) {
            report("pin", say!("Field {field} is pinned to {machine}.", field = id, machine = pin));
        }
        if let Some(operation) = field.operation.as_ref().filter(|_| !machine.does_operation(field)) {
            let text = say!(
                "Field {field} needs {operation}, which {machine} does not do.",
                field = id,
                operation = operation,
                machine = name
            );
            report("operation", text);
        }
        for overrun in self.schedule.overruns_at(task, stop) {
            let (code, text) = self.sentence(overrun, Some(field));
            report(code, text);
        }
        if field.status == Some(Status::Cancelled) {
            report("cancelled", say!("Field {field} is cancelled.", field = id));
        }
        let now = self.schedule.instance.now.unwrap_or(f64::NEG_INFINITY);
        let halt = past::halt(problem, who, self.schedule.out_since, now);
        if field.status == Some(Status::Done) || stop.end <= halt + SLACK {
            return;
        }
        if problem.is_day_off(who.day) {
            return report("day-off", say!("Field {field} is planned on a day off.", field = id));
        }
        let text = say!(
            "{machine} is out of service from {time}, before field {field} is finished.",
            machine = name,
            time = problem.time_text(halt),
            field = id
        );
        report("outage", text);
    }

    /// The code and the sentence of a broken limit.
    fn sentence(
        &self,
        Overrun { limit, value, most }: Overrun,
        stop: Option<&Field>,
    ) -> (&'static str, Message) {
        let field = stop.map_or("", |field| &field.id);
        let earlier = stop.and_then(|field| field.after.as_ref()).map_or("", |after| &after.field);
        let (machine, time) = (self.machine_name(), |time| self.problem.time_text(time));
        match limit {
            Limit::Capacity => (
                "capacity",
                say!(
                    "{area}, but {machine} takes {limit}.",
                    area = self.problem.area_text(value),
                    machine = machine,
                    limit = self.problem.area_text(most)
                ),
            ),
            Limit::Km if value >= NO_ROAD_KM && self.problem.has(Table::Km) => (
                "no-road",
                say!("There is no road between two of the stops of {machine}.", machine = machine),
            ),
            Limit::Km => (
                "max-km",
                say!(
                    "{km} km, but {machine} may drive {limit} km.",
                    km = rounded(value),
                    machine = machine,
                    limit = rounded(most)
                ),
            ),
            Limit::Duration => (
                "max-duration",
                say!(
                    "The route takes {needed} h, but {machine} may be out for {limit} h.",
                    needed = rounded(value / 60.0),
                    machine = machine,
                    limit = rounded(most / 60.0),
                ),
            ),
            Limit::ShiftStart => (
                "shift",
                say!(
                    "{machine} leaves at {time}, before its shift starts at {start}.",
                    machine = machine,
                    time = time(most),
                    start = time(value)
                ),
            ),
            Limit::ShiftEnd => (
                "shift",
                say!(
                    "{machine} is back at {time}, after its shift ends at {end}.",
                    machine = machine,
                    time = time(value),
                    end = time(most)
                ),
            ),
            Limit::Arrival => (
                "too-late",
                say!(
                    "Field {field} is reached at {time}, but must be by {deadline}.",
                    field = field,
                    time = time(value),
                    deadline = time(most)
                ),
            ),
            Limit::Finish => (
                "too-late",
                say!(
                    "Work on field {field} ends at {time}, but must by {deadline}.",
                    field = field,
                    time = time(value),
                    deadline = time(most)
                ),
            ),
            Limit::Lag if most == NO_START[1] => (
                "after",
                say!(
                    "Field {field} comes after {earlier}, which the plan does not finish before it.",
                    field = field,
                    earlier = earlier
                ),
            ),
            Limit::Lag => (
                "lag",
                say!(
                    "Work on field {field} starts at {time}, but after {earlier} it must start by {deadline}.",
                    field = field,
                    time = time(value),
                    earlier = earlier,
                    deadline = time(most)
                ),
            ),
            Limit::Tank => (
                "tank",
                say!(
                    "By the end of field {field}, {machine} has used {load} since it was filled, but its tank holds {tank}.",
                    field = field,
                    machine = machine,
                    load = rounded(value),
                    tank = rounded(most)
                ),
            ),
            Limit::Hours => (
                "hours",
                say!(
                    "Work on field {field} ends at {time}, but its hours end at {end}.",
                    field = field,
                    time = time(value),
                    end = time(most)
                ),
            ),
        }
    }
}
