//! What stands of an earlier plan: the stops that have happened, which no search may change.

use super::earlier::{Earlier, EarlierRoute};
use super::*;
use crate::model::{Minutes, Problem, Status};

/// The part of a route that has happened.
pub(super) struct Standing {
    /// It stays out if the earlier route did and all of it stands, or if there is no time to go home.
    pub route: UnitRoute,
    pub origin: Origin,
    /// Whether the earlier route had further stops.
    pub is_cut_short: bool,
}

/// What stands of one unit's routes, in order of days.
pub(super) fn of_unit(
    instance: &Instance,
    problem: &Problem,
    earlier: &Earlier,
    machine: MachineIx,
    unit: u32,
) -> Vec<Standing> {
    let mut all: Vec<Standing> = Vec::new();
    for day in 1..=problem.day_count() {
        let before = all.last().map(|standing| &standing.route);
        let day = Day::of(instance, problem, earlier, UnitDay { machine, day, unit }, before);
        all.extend(day.and_then(|day| day.standing()));
    }
    all
}

/// One route of the earlier plan.
struct Day<'a> {
    instance: &'a Instance,
    problem: &'a Problem,
    earlier: &'a Earlier,
    index: usize,
    shift: Slot,
    /// Where a standing route has left the unit, if not at its center.
    origin: Option<Origin>,
    /// Whether that is too far out for one drive home, so that this route has to stand too.
    is_needed: bool,
}

impl<'a> Day<'a> {
    fn of(
        instance: &'a Instance,
        problem: &'a Problem,
        earlier: &'a Earlier,
        who: UnitDay,
        before: Option<&UnitRoute>,
    ) -> Option<Self> {
        let index = earlier.index.route(who)?;
        let before = before.filter(|route| route.stays_out);
        Some(Self {
            instance,
            problem,
            earlier,
            index,
            shift: instance.whole_shift(problem, who),
            origin: before.and_then(|route| route.origin_of_next(instance, who.day)),
            is_needed: before.is_some_and(|route| forced_drive_home(instance, problem, route).is_none()),
        })
    }

    fn standing(&self) -> Option<Standing> {
        let Self { instance, problem, shift, .. } = self;
        let route = &self.earlier.routes[self.index];
        let origin = self.origin.unwrap_or(Origin::of(shift));
        let cheapest = || instance.price_day(shift, origin, &route.tasks, route.stays_out).departure;
        let departure = route.departure.unwrap_or_else(cheapest);
        let now = instance.now.unwrap_or(f64::NEG_INFINITY);
        let halt = halt(problem, route.who, departure, now);
        let start = Schedule::new(instance, shift, origin, departure);
        let (mut stands, others) = self.begun_tasks(route, start.clone(), halt);
        let has_left_for_home = route.only_drives_home && self.origin.is_some() && departure < now;
        if stands.is_empty() && !has_left_for_home && !self.is_needed {
            return None;
        }

        // A plan never breaks a limit. On roads, the only way home in time may lead on through the next stops;
        // failing that, an edit has put the last stops outside the limits, and they are given up.
        let count = stands.len();
        stands
            .extend(others.iter().filter(|task| halt.is_infinite() && problem.fields[task.field].is_open()));
        let lengths = (count..=stands.len()).chain((1..count).rev());
        let ending = |length: usize| {
            let tasks = &stands[..length];
            if !tasks.iter().all(|task| instance.is_able(shift, &instance.jobs[task.field])) {
                return None;
            }
            let is_cut_short = length < route.tasks.len();
            let choices = if route.stays_out && !is_cut_short { [true, false] } else { [false, true] };
            choices.into_iter().find_map(|stays_out| {
                let route = UnitRoute { who: route.who, departure, tasks: tasks.to_vec(), stays_out };
                let fits = start.clone().follow(tasks, stays_out).is_none()
                    && (!stays_out || self.may_stay(&route, is_cut_short));
                fits.then_some(Standing { route, origin, is_cut_short })
            })
        };
        lengths.into_iter().find_map(ending)
    }

    /// The tasks that the machine had set out for or that are recorded as begun, and the others.
    fn begun_tasks(
        &self,
        route: &EarlierRoute,
        mut schedule: Schedule,
        halt: Minutes,
    ) -> (Vec<Task>, Vec<Task>) {
        let (mut begun, mut others) = (Vec::new(), Vec::new());
        // After the stop that a halt cuts short, none was reached, however quick it would have been.
        let mut is_finished_in_time = true;
        for &task in &route.tasks {
            let mut further = schedule.clone();
            is_finished_in_time &= further.visit(task).end <= halt;
            // A status tells of a field's first piece. The clock, if there is one, tells of the others.
            let is_first = self.earlier.first_route[task.field] == self.index;
            let is_begun = match self.problem.fields[task.field].status {
                Some(Status::Done) if is_first || self.instance.now.is_none() => true,
                Some(Status::UnderWay) if is_first => is_finished_in_time,
                _ => is_finished_in_time && self.instance.now.is_some_and(|now| schedule.time < now),
            };
            if is_begun {
                begun.push(task);
                schedule = further;
            } else {
                others.push(task);
            }
        }
        (begun, others)
    }

    /// Whether the unit can get home if it stays at the route's last field: in one drive, or else by way of the
    /// stops of its next route.
    fn may_stay(&self, route: &UnitRoute, is_cut_short: bool) -> bool {
        let Self { instance, problem, earlier, .. } = *self;
        let by_next_route = || {
            let mut later = (route.who.day + 1..=problem.day_count()).map(|day| UnitDay { day, ..route.who });
            later.find_map(|who| Day::of(instance, problem, earlier, who, Some(route)))?.standing()
        };
        problem.machines[route.who.machine].overnight_cost.is_some()
            && !route.tasks.is_empty()
            && (forced_drive_home(instance, problem, route).is_some()
                || (!is_cut_short && by_next_route().is_some()))
    }
}

/// The drive home of a unit that is left at a field with no working day ahead. It is counted all the same, on the
/// first later day whose shift holds it, and after `now` if that can be.
pub(super) fn forced_drive_home(
    instance: &Instance,
    problem: &Problem,
    after: &UnitRoute,
) -> Option<UnitRoute> {
    [instance.now.unwrap_or(0.0), 0.0].into_iter().find_map(|not_before| {
        (after.who.day + 1..=problem.day_count()).find_map(|day| {
            let (who, origin) = (UnitDay { day, ..after.who }, after.origin_of_next(instance, day)?);
            let shift = instance.whole_shift(problem, who);
            let departure = larger(shift.hours.opens, not_before);
            let fits = Schedule::new(instance, &shift, origin, departure).follow(&[], false).is_none();
            fits.then(|| UnitRoute { who, departure, tasks: Vec::new(), stays_out: false })
        })
    })
}

/// When an outage or a day off ends the work of a unit that left at `departure`.
pub(super) fn halt(problem: &Problem, who: UnitDay, departure: Minutes, now: Minutes) -> Minutes {
    let outages =
        problem.machines[who.machine].outages_of(who.unit).filter(|&[_, to]| to > departure + SLACK);
    let day_ends = if problem.is_day_off(who.day) { now } else { f64::INFINITY };
    outages.map(|[from, _]| from).fold(day_ends, smaller)
}
