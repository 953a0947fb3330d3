//! One route, driven from a given departure.

use super::places::{drive_min, km, place_of};
use super::{SLACK, index, is_same_time, next_arrival};
use fieldroute::model::{Machine, Problem};
use fieldroute::plan::{Route, Stop};

/// A stop before it has times.
#[derive(Clone, Copy)]
pub struct Visit {
    pub field: usize,
    pub area_ha: f64,
    /// The place where the tank is filled on the way here.
    pub refill: Option<usize>,
    /// The first and the last start that the lags after an earlier order allow.
    pub starts: [f64; 2],
    /// The first and the last end that leave later orders as they are.
    pub ends: [f64; 2],
}

impl Visit {
    pub fn new(field: usize, area_ha: f64) -> Self {
        Self { field, area_ha, refill: None, starts: [0.0, 1e18], ends: [0.0, 1e18] }
    }
}

/// One unit's route on one day.
#[derive(Clone)]
pub struct Day<'a> {
    pub problem: &'a Problem,
    pub machine: &'a Machine,
    pub unit: u32,
    pub day: u32,
    /// The field that it starts at.
    pub from: Option<usize>,
    pub stops: Vec<Visit>,
    pub stays_out: bool,
    /// A plan's route and its `now`. It says where the unit stands idle, and the times of what has happened.
    pub given: Option<(&'a Route, f64)>,
}

pub struct Driven {
    /// Without the nights before it. `None` if a limit is broken.
    pub cost: Option<f64>,
    /// The arrival, start and end of each stop.
    pub times: Vec<[f64; 3]>,
    pub back: f64,
    /// For each stop: whether it has happened, and since when the unit has been out.
    pub pasts: Vec<(bool, f64)>,
    /// The area, the distance and the time at work.
    pub totals: [f64; 3],
    /// Each time at which the cost can bend or a limit can bind, with the driving and work that come before it.
    pub edges: Vec<(f64, f64)>,
}

impl<'a> Day<'a> {
    pub fn idle(problem: &'a Problem, machine: &'a Machine, unit: u32, day: u32) -> Self {
        Self { problem, machine, unit, day, from: None, stops: Vec::new(), stays_out: false, given: None }
    }

    pub fn of(problem: &'a Problem, route: &Route) -> Self {
        let visit = |stop: &Stop| {
            let field = index(problem, &stop.field);
            let refill = stop.refill.as_ref().filter(|refill| !refill.stay);
            Visit {
                refill: refill.map(|refill| place_of(problem, &refill.station)),
                ..Visit::new(field, stop.area_ha.unwrap_or(problem.fields[field].area_ha))
            }
        };
        Self {
            problem,
            machine: problem.machines.iter().find(|machine| machine.id == route.machine).unwrap(),
            unit: route.unit,
            day: route.day,
            from: route.from.as_ref().map(|id| index(problem, id)),
            stops: route.stops.iter().map(visit).collect(),
            stays_out: route.stays_out,
            given: None,
        }
    }

    fn midnight(&self) -> f64 {
        1440.0 * f64::from(self.day - 1)
    }

    pub(super) fn outages(&self, in_place: bool) -> Vec<[f64; 2]> {
        let all = self.machine.listed_outages().unwrap_or_default().into_iter();
        let own =
            all.filter(|outage| outage.in_place == in_place && outage.unit.unwrap_or(self.unit) == self.unit);
        own.map(|outage| [outage.from, outage.to.unwrap_or(1e18)]).collect()
    }

    /// The spans between pauses, in order.
    pub(super) fn working_spans(&self) -> Vec<[f64; 2]> {
        let breaks =
            self.machine.breaks.iter().flatten().map(|times| times.map(|time| time + self.midnight()));
        let mut spans = vec![[-1e18, 1e18]];
        for [from, to] in breaks.chain(self.outages(true)).filter(|[from, to]| from < to) {
            let parts =
                spans.into_iter().flat_map(|[first, last]| [[first, from.min(last)], [to.max(first), last]]);
            spans = parts.filter(|[first, last]| first < last).collect();
        }
        spans
    }

    pub fn drive(&self, departure: f64) -> Driven {
        let Self { problem, machine, .. } = *self;
        let (costs, spans) = (problem.costs.clone().unwrap_or_default(), self.working_spans());
        let working = |from: f64, to: f64| {
            spans.iter().map(|span| (to.min(span[1]) - from.max(span[0])).max(0.0)).sum::<f64>()
        };
        let after = |time: f64, minutes: f64| {
            let end_in = |span: &[f64; 2]| time.max(span[0]) + minutes - working(time, span[0]);
            let mut ends =
                spans.iter().filter(|span| span[1] >= time).filter(|span| end_in(span) <= span[1] + 1e-6);
            if minutes <= 1e-6 { time + minutes } else { ends.next().map_or(1e18, end_in) }
        };
        let [opens, closes] = machine.shift.unwrap_or([0.0, 1440.0]).map(|time| time + self.midnight());
        let home = place_of(problem, &machine.center);
        let place = |field: usize| field + problem.centers.len();
        let (mut here, mut time, mut busy) = (self.from.map_or(home, place), departure, 0.0);
        let (mut distance, mut area, mut cost) = (0.0, 0.0, machine.start_cost.unwrap_or(0.0));
        let (mut is_allowed, mut pasts, mut idle, mut out_since) = (true, Vec::new(), 0.0, departure);
        let (mut times, mut edges) = (Vec::new(), vec![(opens, 0.0)]);
        let pause_edges = |busy: f64| spans.iter().flatten().map(move |&edge| (edge, busy));
        edges.extend(pause_edges(0.0));
        for next in self.stops.iter().map(Some).chain((!self.stays_out).then_some(None)) {
            let told = self.given.and_then(|(route, _)| route.stops.get(times.len()));
            let mut leaves = time;
            let told_refill = told.and_then(|stop| stop.refill.as_ref());
            if let Some(refill) = told_refill.filter(|refill| refill.stay) {
                let minutes = drive_min(problem, machine, here, home);
                (here, distance) = (home, distance + km(problem, here, home));
                time = after(time, minutes).min(refill.end);
                let is_true = (refill.arrival - time).abs() < 1e-6 && refill.station == machine.center;
                assert!(is_true, "{refill:?} for {time}");
                (leaves, out_since) = (refill.end, refill.end);
            } else if let Some((route, _)) = self.given {
                let stay = route.pauses.iter().find(|pause| pause[0] <= time + 1e-9 && time < pause[1]);
                leaves = stay.map_or(time, |stay| stay[1].min(told.map_or(route.back, next_arrival)));
            }
            (idle, time) = (idle + working(time, leaves), leaves);
            let past = told.filter(|stop| stop.recorded || self.given.is_some_and(|(_, now)| leaves < now));
            is_allowed &= past.is_some() || next.is_none() || leaves >= opens - SLACK;
            if let Some(station) = next.and_then(|visit| visit.refill) {
                let minutes = [drive_min(problem, machine, here, station), machine.refill_min.unwrap_or(0.0)];
                (here, distance) = (station, distance + km(problem, here, station));
                let arrival = after(time, minutes[0]);
                time = after(arrival, minutes[1]);
                for minutes in minutes {
                    busy += minutes;
                    edges.extend(pause_edges(busy));
                }
                if let Some(refill) = told_refill {
                    let is_true = match past {
                        Some(stop) => {
                            [leaves - SLACK, refill.arrival, refill.end, stop.arrival + SLACK].is_sorted()
                        }
                        None => is_same_time(refill.arrival, arrival) && is_same_time(refill.end, time),
                    };
                    assert!(is_true, "{told:?} for {arrival} to {time}");
                }
            }
            let to = next.map_or(home, |visit| place(visit.field));
            let minutes = drive_min(problem, machine, here, to);
            (here, distance) = (to, distance + km(problem, here, to));
            time = after(time, minutes);
            busy += minutes;
            let Some(visit) = next else { break };
            let (field, piece, [ready, last_start]) =
                (&problem.fields[visit.field], visit.area_ha, visit.starts);
            let [first, last] = field
                .hours
                .or(problem.hours)
                .map_or([0.0, 1e18], |hours| hours.map(|time| time + self.midnight()));
            let earliest = field.earliest.unwrap_or(0.0);
            let (latest, finish_by) = (field.latest.unwrap_or(1e18), field.finish_by.unwrap_or(1e18));
            let most_late = field.max_late_min.or(problem.max_late_min).unwrap_or(1e18);
            let whole = field
                .duration_min
                .unwrap_or_else(|| field.area_ha / machine.work_rate_ha_per_h.unwrap() * 60.0);
            let work = machine.setup_min.unwrap_or(0.0)
                + if piece == field.area_ha { whole } else { whole * piece / field.area_ha };
            let mut start = time.max(earliest).max(first).max(ready);
            let (mut end, mut waiting) = (after(start, work), working(time, start));
            if let Some(stop) = past {
                assert!([leaves - SLACK, stop.arrival, stop.start, stop.end].is_sorted(), "{stop:?}");
                (time, start, end) = (stop.arrival, stop.start, stop.end);
                waiting = working(time, start.min(earliest.max(first).max(stop.ready_at.unwrap_or(0.0))));
                idle += working(time, start) - waiting;
                out_since = if stop.recorded { start } else { out_since };
            }
            pasts.push((past.is_some(), out_since));
            let late = (time - latest).max(end - finish_by).max(0.0);
            let mut is_kept = late <= most_late + SLACK && end <= last + SLACK;
            is_kept &= start <= last_start + SLACK
                && [visit.ends[0] - SLACK, end, visit.ends[1] + SLACK].is_sorted();
            is_kept &= field.pinned_to.as_ref().is_none_or(|id| *id == machine.id);
            if let (Some(operation), Some(operations)) = (&field.operation, &machine.operations) {
                is_kept &= operations.contains(operation);
            }
            is_allowed &= is_kept || past.is_some();
            cost +=
                costs.waiting_per_min.unwrap_or(2.0) * waiting + costs.late_per_min.unwrap_or(30.0) * late;
            let days_ripe = (f64::from(self.day - 1) - (earliest / 1440.0).floor()).max(0.0);
            cost += field.delay_per_ha_day.or(costs.delay_per_ha_day).unwrap_or(0.0) * piece * days_ripe;
            times.push([time, start, end]);
            let at_arrival =
                [earliest, first, ready, last_start, latest, latest + most_late, latest + end - finish_by];
            edges.extend(at_arrival.map(|edge| (edge, busy)).into_iter().chain(pause_edges(busy)));
            (time, busy, area) = (end, busy + work, area + piece);
            edges.extend(
                [last, finish_by, finish_by + most_late, visit.ends[0], visit.ends[1]]
                    .map(|edge| (edge, busy))
                    .into_iter()
                    .chain(pause_edges(busy)),
            );
        }
        edges.push((closes, busy));
        edges.extend(machine.max_duration_min.map(|longest| (time, longest)));
        let totals = [area, distance, working(departure, time) - idle];
        let is_over = self.given.is_some_and(|(_, now)| pasts.last().map_or(departure < now, |past| past.0));
        is_allowed &= is_over || (time <= closes + SLACK && self.holds(totals));
        is_allowed &= is_over || !self.stops.is_empty() || departure >= opens - SLACK;
        is_allowed &= self.given.is_some() || self.keeps_tank();
        cost += distance * machine.cost_per_km.or(costs.per_km).unwrap_or(3.0);
        cost += machine.cost_per_hour.unwrap_or(0.0) * totals[2] / 60.0;
        Driven { cost: is_allowed.then_some(cost), times, back: time, pasts, totals, edges }
    }

    pub(super) fn holds(&self, totals: [f64; 3]) -> bool {
        let limits = [self.machine.capacity_ha, self.machine.max_km, self.machine.max_duration_min];
        totals.iter().zip(limits).all(|(value, limit)| limit.is_none_or(|limit| *value <= limit + SLACK))
    }
}
