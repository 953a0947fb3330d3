//! The stops that have begun, and how each is written into its field's `worked`.

use crate::model::{Minutes, Problem, Status, Worked};
use crate::plan::{FieldIx, Instance, Outline, UnitDay};

/// A stop that a unit has set out for.
#[derive(Clone, Copy)]
pub(super) struct Begun {
    pub who: UnitDay,
    pub field: FieldIx,
    pub start: Minutes,
    pub end: Minutes,
    pub area_ha: f64,
    pub is_recorded: bool,
}

/// In order of machine, day, unit and time.
pub(super) fn all(instance: &Instance) -> Vec<Begun> {
    let mut all = Vec::new();
    for route in instance.past.iter().map(|past| &past.route) {
        all.extend(route.stops.iter().map(|stop| {
            let ([_, start, end], task) = (stop.past.unwrap_or_default(), stop.task);
            let (field, area_ha) = (task.field, task.area_ha);
            Begun { who: route.who, field, start, end, area_ha, is_recorded: stop.is_recorded }
        }));
    }
    all
}

impl Begun {
    /// Takes it out of the field's `worked`, if it is there.
    pub fn erase(&self, problem: &mut Problem) {
        let (machine, field) = (&problem.machines[self.who.machine].id, &mut problem.fields[self.field]);
        let is_own = |entry: &Worked| {
            (&entry.machine, entry.unit(), entry.start) == (machine, self.who.unit, self.start)
        };
        if let Some(at) = field.work().iter().position(is_own).filter(|_| self.is_recorded) {
            field.worked.get_or_insert_default().remove(at);
            field.worked.take_if(|worked| worked.is_empty());
        }
    }

    /// Adds it to the field's `worked`, which from then on says how far the field has come.
    pub fn write(&self, problem: &mut Problem) {
        let (machine, field) =
            (problem.machines[self.who.machine].id.clone(), &mut problem.fields[self.field]);
        let (unit, area_ha) = (Some(self.who.unit), Some(self.area_ha));
        let worked = field.worked.get_or_insert_default();
        let at = worked.partition_point(|entry| entry.start <= self.start);
        worked.insert(at, Worked { machine, unit, start: self.start, end: self.end, area_ha });
        field.status.take_if(|status| *status == Status::UnderWay);
    }

    /// Records another account of the same stop.
    pub fn correct(&self, problem: &mut Problem, to: Self) {
        self.erase(problem);
        to.write(problem);
    }

    /// Records that work stopped at `time`, with the share of the area that was done by then.
    pub fn cut(&self, problem: &mut Problem, instance: &Instance, time: Minutes) {
        let shift = instance.whole_shift(problem, self.who);
        let area_ha = shift.done_ha([self.start, time, self.end], self.area_ha);
        self.erase(problem);
        if time > self.start && area_ha > 0.0 {
            Self { end: time, area_ha, ..*self }.write(problem);
        }
    }

    /// Its stop in a plan that was priced on the same problem.
    pub fn stop_in<'a>(
        &self,
        problem: &Problem,
        plan: &'a mut Outline,
    ) -> Option<&'a mut crate::plan::StopOutline> {
        let (machine, field) = (&problem.machines[self.who.machine].id, &problem.fields[self.field].id);
        let mut routes = plan.routes.iter_mut();
        let route = routes.find(|route| {
            (&route.machine, route.unit, route.day) == (machine, self.who.unit, self.who.day)
        })?;
        route
            .details
            .iter_mut()
            .find(|stop| stop.field == *field && stop.times.is_some_and(|times| times[1] == self.start))
    }
}
