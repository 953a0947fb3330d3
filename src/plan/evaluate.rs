//! Prices a given plan afresh, and lists the limits that it breaks.

use super::given::{Given, Source};
use super::violations::{Driven, Report};
use super::*;
use crate::geometry::{distance::PlaceIx, field_centers};
use crate::model::{PIECE_SLACK_HA, Problem, Status};
use crate::say;

/// Routes that wait for each other could put their departures off for ever.
const MOST_ROUNDS: usize = 8;

/// Prices the routes of `outline` on a valid problem. A route with no departure gets its cheapest.
///
/// Recorded work and what has happened by the plan's `now` come first on their routes, and break no limit.
#[cold]
pub fn evaluate(problem: &Problem, outline: &Outline) -> Evaluation {
    let (instance, ids) = (Instance::of_plan(problem, outline), Ids::new(problem));
    let mut given = Given::default();
    let mut pasts = vec![None; outline.routes.len()];
    instance.past.iter().for_each(|past| past.source.into_iter().for_each(|at| pasts[at] = Some(past)));
    for (at, route) in outline.routes.iter().enumerate() {
        given.read(&instance, problem, &ids, (at, route), pasts[at]);
    }
    for past in instance.past.iter().filter(|past| past.source.is_none()) {
        given.index.take(past.route.who, given.routes.len());
        given.routes.push(past.route.clone());
        given.sources.push(Source::recorded(past));
    }
    let Given { mut routes, mut sources, index, mut report } = given;
    let days = instance.days_of(problem, &routes, &index);
    let starts = time_routes(&instance, problem, (&mut routes, &mut sources), &days);

    let mut plan = instance.empty_plan();
    let mut served = vec![Served::default(); problem.fields.len()];
    for stop in instance.past.iter().flat_map(|past| &past.route.stops) {
        served[stop.task.field].count(stop.task);
    }
    let mut is_followed = vec![false; routes.len()];
    for (at, source) in sources.iter().enumerate() {
        let (who, (shift, origin)) = (routes[at].who, &days[at]);
        if routes[at].stops.is_empty() && origin.nights == 0 {
            continue;
        }
        index.before(who).into_iter().for_each(|before| is_followed[before] = true);
        let (route, made) = (&routes[at], routes[at].stops.len() - source.stops.len());
        report.route = source.route;
        let mut check = |schedule: &Schedule, at: usize, stop: &Stop| {
            let Some(&source) = source.stops.get(at.wrapping_sub(made)) else { return };
            let task = route.stops[at].task;
            served[task.field].add(&instance, problem, task, source, &mut report);
            Driven { problem, schedule, who }.check_stop(stop, task, source, &mut report);
        };
        let start = Schedule::new(&instance, shift, *origin, route.departure);
        let schedule = plan.add_route(problem, start, route, &mut check);
        if source.past.is_none() || !source.stops.is_empty() {
            Driven { problem, schedule: &schedule, who }.check_limits(&mut report);
        }
    }
    for ((route, source), _) in
        routes.iter().zip(&sources).zip(is_followed).filter(|(_, is_followed)| !is_followed)
    {
        if route.stays_out && source.route < outline.routes.len() {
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
    add_unserved(&mut plan, (instance, problem, &ids), outline, (&served, &starts), &mut report);
    Evaluation { plan, violations: report.in_order() }
}

/// Times the stops that are to come, and returns when each field's chain lets it start. A route that takes its
/// cheapest departure is timed again once it is known what it waits for.
#[cold]
fn time_routes(
    instance: &Instance,
    problem: &Problem,
    (routes, sources): (&mut [UnitRoute], &mut [Source]),
    days: &[(Slot, Origin)],
) -> Vec<Starts> {
    let mut starts = Vec::new();
    for round in 0..MOST_ROUNDS {
        for ((route, source), (shift, origin)) in routes.iter_mut().zip(&mut *sources).zip(days) {
            if round == 0 || source.is_loose {
                source.time_stops_ahead(instance, problem, (shift, *origin), route);
            }
        }
        let before = std::mem::replace(&mut starts, instance.follow_routes(routes, days));
        if before == starts || sources.iter().all(|source| !source.is_loose) {
            break;
        }
    }
    starts
}

/// Lists the fields that the routes leave out, wholly or in part, and checks that pieces add up.
#[cold]
fn add_unserved(
    plan: &mut Plan,
    (mut instance, problem, ids): (Instance, &Problem, &Ids),
    outline: &Outline,
    (served, starts): (&[Served], &[Starts]),
    report: &mut Report,
) {
    let mut left_out = vec![Reason::NotPlanned; problem.fields.len()];
    let fleet_full = outline.fleet_full.iter().map(|id| (id, Reason::FleetFull));
    for (id, reason) in fleet_full.chain(outline.ruled_out.iter().map(|(id, reason)| (id, *reason))) {
        ids.field(id).into_iter().for_each(|field| left_out[field] = reason);
    }
    let (mut reasons, mut in_regions, mut regions) = (Reasons::default(), Reasons::default(), None);
    for field in FieldIx::all(problem.fields.len()) {
        let Served { area_ha, stops, last, is_planned_on, is_repeated } = served[field.at()];
        let missing_ha = instance.jobs[field].area_ha - area_ha;
        let is_short = missing_ha > PIECE_SLACK_HA && problem.fields[field].is_open();
        // Pieces that are begun stand, even where no machine is left for the rest.
        if let Some((route, stop)) = last
            && ((is_short && is_planned_on) || (missing_ha < -PIECE_SLACK_HA && !is_repeated))
        {
            let text = say!(
                "The pieces of field {field} add up to {sum}, but it has {area}.",
                field = problem.fields[field].id,
                sum = problem.area_text(area_ha),
                area = problem.area_text(instance.jobs[field].area_ha),
            );
            report.route = route;
            report.add(Some(stop), "pieces", text);
        }
        if !is_short && (stops > 0 || !problem.fields[field].is_open()) {
            continue;
        }
        if stops > 0 {
            instance.terms[field].begin(Some(missing_ha));
            (instance.jobs[field].is_divisible, instance.is_plain) =
                (instance.terms[field].is_divisible(), false);
        }
        let is_ruled_out = left_out[field] < Reason::FleetFull;
        let reason = if is_ruled_out { Reason::NotPlanned } else { left_out[field] };
        let mut entry = reasons.explain(&instance, problem, (field, starts), reason);
        if is_ruled_out && entry.reason != left_out[field] && !problem.centers.is_empty() {
            // The plan's reason holds if strict regions give it.
            let centers = regions.get_or_insert_with(|| field_centers(problem));
            instance.jobs[field].region = Some(PlaceIx(centers[field.at()] as u32));
            let strict = in_regions.explain(&instance, problem, (field, starts), reason);
            if strict.reason == left_out[field] {
                entry = strict;
            }
        }
        plan.add_unserved(entry);
    }
}

/// The stops at one field.
#[derive(Clone, Copy, Default)]
struct Served {
    area_ha: f64,
    stops: u32,
    /// The route and the stop of the last that is to come, in the given plan.
    last: Option<(usize, usize)>,
    /// Whether any of them is still to come.
    is_planned_on: bool,
    is_repeated: bool,
}

impl Served {
    fn count(&mut self, task: Task) {
        (self.area_ha, self.stops) = (self.area_ha + task.area_ha, self.stops + 1);
    }

    fn add(&mut self, instance: &Instance, problem: &Problem, task: Task, stop: usize, report: &mut Report) {
        let field = &problem.fields[task.field];
        // All that the past has left is a whole, however small.
        let terms = &instance.terms[task.field];
        let is_rest =
            self.last.is_none() && (self.area_ha + task.area_ha - field.area_ha).abs() <= PIECE_SLACK_HA;
        let is_whole = is_rest || (task.area_ha - field.area_ha).abs() <= PIECE_SLACK_HA;
        let is_again = self.stops > 0 && !(is_rest && terms.is_begun && task.area_ha < field.area_ha);
        match problem.min_piece_ha_of(field) {
            least if is_again && (least.is_none() || task.area_ha == field.area_ha) => {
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
                    "A piece of field {field} has {area}, but the least is {least}.",
                    field = field.id,
                    area = problem.area_text(task.area_ha),
                    least = problem.area_text(least),
                );
                report.add(Some(stop), "pieces", text);
            }
            _ => {}
        }
        let is_first_begun = self.stops == 0 && field.status == Some(Status::UnderWay);
        self.is_planned_on |= !is_first_begun;
        self.count(task);
        self.last = Some((report.route, stop));
    }
}
