//! The cost model written a second time, plainly, with no code in common with the product.

use fieldroute::model::{Coordinates, Field, Machine, Problem, Status};
use fieldroute::plan::{Plan, Reason, Route, Stop};
use std::collections::{HashMap, HashSet};

const SLACK: f64 = 1e-5;

fn km(problem: &Problem, from: usize, to: usize) -> f64 {
    if let Some(table) = &problem.distances_km {
        return table[from][to];
    }
    let at = |place: usize| match problem.centers.get(place) {
        Some(center) => center.location,
        None => {
            let field = &problem.fields[place - problem.centers.len()];
            field.gate.unwrap_or(field.location)
        }
    };
    let ([x1, y1], [x2, y2]) = (at(from), at(to));
    let straight = if problem.coordinates == Some(Coordinates::Wgs84) {
        let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let haversine = half(y2 - y1) + y1.to_radians().cos() * y2.to_radians().cos() * half(x2 - x1);
        2.0 * 6371.0088 * haversine.sqrt().asin()
    } else {
        (x2 - x1).hypot(y2 - y1)
    };
    straight * problem.detour_factor.unwrap_or(1.0)
}

fn drive_min(problem: &Problem, machine: &Machine, from: usize, to: usize) -> f64 {
    let by_table = problem.durations_min.as_ref().map_or(0.0, |table| table[from][to]);
    by_table.max(km(problem, from, to) / machine.speed_kmh * 60.0)
}

/// The cost of declining a field, if it may be.
pub fn revenue(problem: &Problem, field: &Field) -> Option<f64> {
    let per_ha = problem.costs.as_ref().and_then(|costs| costs.revenue_per_ha);
    if field.required == Some(true) {
        None
    } else {
        field.revenue.or(per_ha.map(|price| price * field.area_ha))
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
    /// Each field, and the area worked.
    pub stops: Vec<(usize, f64)>,
    pub stays_out: bool,
    /// A plan's route and its `now`. It says where the unit stands idle, and the times of what has happened.
    pub given: Option<(&'a Route, f64)>,
}

pub struct Driven {
    /// Without the nights before it. `None` if a limit is broken.
    pub cost: Option<f64>,
    /// The arrival, start and end of each stop.
    times: Vec<[f64; 3]>,
    back: f64,
    /// For each stop: whether it has happened, and since when the unit has been out.
    pasts: Vec<(bool, f64)>,
    /// The area, the distance and the time at work.
    totals: [f64; 3],
    /// Each time at which the cost can bend or a limit can bind, with the driving and work that come before it.
    edges: Vec<(f64, f64)>,
}

impl<'a> Day<'a> {
    pub fn of(problem: &'a Problem, route: &Route) -> Self {
        let areas = route.stops.iter().map(|stop| stop.area_ha);
        let stops = indices(problem, route).into_iter().zip(areas);
        Self {
            problem,
            machine: problem.machines.iter().find(|machine| machine.id == route.machine).unwrap(),
            unit: route.unit,
            day: route.day,
            from: route.from.as_ref().map(|id| index(problem, id)),
            stops: stops
                .map(|(field, area)| (field, area.unwrap_or(problem.fields[field].area_ha)))
                .collect(),
            stays_out: route.stays_out,
            given: None,
        }
    }

    fn midnight(&self) -> f64 {
        1440.0 * f64::from(self.day - 1)
    }

    fn outages(&self, in_place: bool) -> Vec<[f64; 2]> {
        let all = self.machine.listed_outages().unwrap_or_default().into_iter();
        let own =
            all.filter(|outage| outage.in_place == in_place && outage.unit.unwrap_or(self.unit) == self.unit);
        own.map(|outage| [outage.from, outage.to.unwrap_or(1e18)]).collect()
    }

    /// The spans between pauses, in order.
    fn working_spans(&self) -> Vec<[f64; 2]> {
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
        let home = problem.centers.iter().position(|center| center.id == machine.center).unwrap();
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
            if let Some(refill) = told.and_then(|stop| stop.refill.as_ref()) {
                let minutes = drive_min(problem, machine, here, home);
                (here, distance) = (home, distance + km(problem, here, home));
                time = after(time, minutes).min(refill.end);
                let is_true = (refill.arrival - time).abs() < 1e-6 && refill.station == machine.center;
                assert!(is_true, "{refill:?} for {time}");
                (leaves, out_since) = (refill.end, refill.end);
            } else if let Some((route, _)) = self.given {
                let stay = route.pauses.iter().find(|pause| pause[0] <= time + 1e-9 && time < pause[1]);
                leaves = stay.map_or(time, |stay| stay[1].min(told.map_or(route.back, |stop| stop.arrival)));
            }
            (idle, time) = (idle + working(time, leaves), leaves);
            let past = told.filter(|stop| stop.recorded || self.given.is_some_and(|(_, now)| leaves < now));
            is_allowed &= past.is_some() || next.is_none() || leaves >= opens - SLACK;
            let to = next.map_or(home, |&(field, _)| place(field));
            let minutes = drive_min(problem, machine, here, to);
            (here, distance) = (to, distance + km(problem, here, to));
            time = after(time, minutes);
            busy += minutes;
            let Some((field, piece)) = next.map(|&(field, piece)| (&problem.fields[field], piece)) else {
                break;
            };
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
            let mut start = time.max(earliest).max(first);
            let (mut end, mut waiting) = (after(start, work), working(time, start));
            if let Some(stop) = past {
                assert!([leaves - SLACK, stop.arrival, stop.start, stop.end].is_sorted(), "{stop:?}");
                (time, start, end) = (stop.arrival, stop.start, stop.end);
                waiting = working(time, start.min(earliest.max(first)));
                idle += working(time, start) - waiting;
                out_since = if stop.recorded { start } else { out_since };
            }
            pasts.push((past.is_some(), out_since));
            let late = (time - latest).max(end - finish_by).max(0.0);
            let mut is_kept = late <= most_late + SLACK && end <= last + SLACK;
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
            let at_arrival = [earliest, first, latest, latest + most_late, latest + end - finish_by];
            edges.extend(at_arrival.map(|edge| (edge, busy)).into_iter().chain(pause_edges(busy)));
            (time, busy, area) = (end, busy + work, area + piece);
            edges.extend(
                [last, finish_by, finish_by + most_late]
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
        cost += distance * machine.cost_per_km.or(costs.per_km).unwrap_or(3.0);
        cost += machine.cost_per_hour.unwrap_or(0.0) * totals[2] / 60.0;
        Driven { cost: is_allowed.then_some(cost), times, back: time, pasts, totals, edges }
    }

    fn holds(&self, totals: [f64; 3]) -> bool {
        let limits = [self.machine.capacity_ha, self.machine.max_km, self.machine.max_duration_min];
        totals.iter().zip(limits).all(|(value, limit)| limit.is_none_or(|limit| *value <= limit + SLACK))
    }

    /// The parts of the shift that outages leave.
    fn free_hours(&self) -> Vec<[f64; 2]> {
        let mut parts = vec![self.machine.shift_on(self.day)];
        parts.retain(|_| !self.problem.days_off.iter().flatten().any(|&off| off == self.day));
        for [from, to] in self.outages(false) {
            let cut =
                parts.into_iter().flat_map(|[first, last]| [[first, from.min(last)], [to.max(first), last]]);
            parts = cut.filter(|[first, last]| first < last).collect();
        }
        parts
    }

    /// The cheapest cost of a route planned afresh, and the earliest departure that has it. It is driven in one part
    /// of its shift, or in two with a stay at the center between them.
    pub fn cheapest(&self) -> Option<(f64, f64)> {
        let parts = self.free_hours();
        let mut ways: Vec<_> = parts.iter().filter_map(|&part| self.cheapest_within(part)).collect();
        for (hours, count) in
            parts.windows(2).flat_map(|hours| (1..self.stops.len()).map(move |at| (hours, at)))
        {
            let out = Self { stops: self.stops[..count].to_vec(), stays_out: false, ..self.clone() };
            let again = Self { stops: self.stops[count..].to_vec(), from: None, ..self.clone() };
            if let Some((first, second)) = out.cheapest_within(hours[0]).zip(again.cheapest_within(hours[1]))
            {
                let (one, other) = (out.drive(first.1).totals, again.drive(second.1).totals);
                let cost = first.0 + second.0 - self.machine.start_cost.unwrap_or(0.0);
                ways.extend(self.holds([0, 1, 2].map(|at| one[at] + other[at])).then_some((cost, first.1)));
            }
        }
        ways.sort_by(|a, b| a.1.total_cmp(&b.1));
        ways.into_iter().reduce(|best, next| if next.0 < best.0 - 1e-7 { next } else { best })
    }

    fn cheapest_within(&self, [opens, closes]: [f64; 2]) -> Option<(f64, f64)> {
        let spans = self.working_spans();
        let first = self.drive(opens);
        let before = |(edge, mut minutes): (f64, f64)| {
            for &[first, last] in spans.iter().rev().filter(|span| span[0] <= edge) {
                if minutes <= edge.min(last) - first {
                    return edge.min(last) - minutes;
                }
                minutes -= edge.min(last) - first;
            }
            opens
        };
        let last_edge =
            first.edges.iter().rev().find(|edge| edge.0 == self.machine.shift_on(self.day)[1]).unwrap();
        let edges = first.edges.iter().copied().chain([(closes, last_edge.1)]).filter(|edge| edge.0 < 1e17);
        let mut departures: Vec<f64> =
            edges.map(before).chain([opens]).filter(|at| (opens..=closes).contains(at)).collect();
        departures.sort_by(f64::total_cmp);
        departures.dedup();
        let priced = departures.into_iter().filter_map(|at| {
            let driven = self.drive(at);
            Some((driven.cost.filter(|_| driven.back <= closes + SLACK)?, at))
        });
        priced.reduce(|best, next| if next.0 < best.0 - 1e-7 { next } else { best })
    }
}

fn index(problem: &Problem, id: &str) -> usize {
    problem.fields.iter().position(|field| field.id == id).unwrap()
}

pub fn indices(problem: &Problem, route: &Route) -> Vec<usize> {
    route.stops.iter().map(|stop| index(problem, &stop.field)).collect()
}

/// Panics unless what is to come keeps every hard limit, and the plan serves each open field wholly or lists it once, and reports true
/// figures.
#[track_caller]
pub fn assert_sound(problem: &Problem, plan: &Plan) {
    let (mut total, mut units, mut out_at) = (0.0, HashSet::new(), HashMap::new());
    // For each field, the area of each stop, whether it stands, and whether it has happened.
    let mut pieces = vec![Vec::new(); problem.fields.len()];
    let now = plan.now.unwrap_or(-1.0);
    let mut routes: Vec<&Route> = plan.routes.iter().collect();
    routes.sort_by_key(|route| route.day);
    for route in routes {
        let day = Day { given: Some((route, now)), ..Day::of(problem, route) };
        assert!(
            (1..=day.machine.units()).contains(&route.unit) && (1..=problem.day_count()).contains(&route.day)
        );
        assert!(units.insert((&route.machine, route.unit, route.day)), "{route:?}");
        let night: Option<(usize, u32)> = out_at.remove(&(&route.machine, route.unit));
        assert_eq!(day.from, night.map(|(field, _)| field), "{route:?}");
        assert!(!route.stops.is_empty() || (night.is_some() && !route.stays_out), "{route:?}");
        if route.stays_out {
            out_at.insert((&route.machine, route.unit), (day.stops.last().unwrap().0, route.day));
        }
        let driven = day.drive(route.departure);
        let nights = night
            .map_or(0.0, |(_, since)| day.machine.overnight_cost.unwrap() * f64::from(route.day - since));
        let cost = nights + driven.cost.unwrap_or_else(|| panic!("a limit is broken by {route:?}"));
        let is_near = |one: f64, other: f64| (one - other).abs() < 1e-6 * other.abs().max(1.0);
        assert!(is_near(route.cost, cost) && is_near(route.back, driven.back), "{route:?}");
        total += cost;
        for (at, stop) in route.stops.iter().enumerate() {
            let (times, (index, area), (is_past, out_since)) =
                (driven.times[at], day.stops[at], driven.pasts[at]);
            let reported = [stop.arrival, stop.start, stop.end];
            assert!(
                reported.iter().zip(times).all(|(one, other)| (one - other).abs() < 1e-6 + 1e-12 * other),
                "{stop:?}"
            );
            let status = problem.fields[index].status;
            assert!(status != Some(Status::Cancelled) || is_past, "{stop:?}");
            if status != Some(Status::Done) && !stop.recorded {
                let outages = day.outages(false);
                assert!(
                    outages.iter().all(|&[from, to]| to <= out_since + SLACK || stop.end <= from + SLACK),
                    "{route:?}"
                );
                assert!(!problem.is_day_off(route.day) || stop.end <= now + SLACK, "{stop:?}");
            }
            pieces[index].push((area, is_past || status == Some(Status::UnderWay), is_past));
        }
    }
    assert!(out_at.is_empty(), "never home: {out_at:?}");

    let mut declined = 0.0;
    for (field, pieces) in problem.fields.iter().zip(pieces) {
        let entries: Vec<_> = plan.unserved.iter().filter(|entry| entry.field == field.id).collect();
        let missing = field.area_ha - pieces.iter().map(|piece| piece.0).sum::<f64>();
        let is_served = !pieces.is_empty()
            && missing.abs()
                < if pieces.iter().any(|piece| piece.2) { 2e-3 } else { SLACK * field.area_ha.max(1.0) };
        assert!(missing > -2e-3, "{} is done twice: {pieces:?}", field.id);
        assert_eq!(entries.len(), usize::from(field.is_open() && !is_served), "{}: {pieces:?}", field.id);
        // Only what has happened may leave a field part done.
        assert!(
            is_served || !field.is_open() || pieces.iter().all(|piece| piece.1),
            "{}: {pieces:?}",
            field.id
        );
        let least = field.min_piece_ha.or(problem.min_piece_ha).unwrap_or(f64::INFINITY);
        // What the past has left is a whole, however small.
        let ahead: Vec<f64> = pieces.iter().filter(|piece| !piece.2).map(|piece| piece.0).collect();
        assert!(
            (is_served && ahead.len() == 1) || ahead.iter().all(|&area| area >= least - SLACK),
            "{pieces:?}"
        );
        if let Some(entry) = entries.first() {
            let revenue = revenue(problem, field).filter(|_| pieces.is_empty());
            assert_eq!(
                (entry.reason == Reason::Declined, entry.revenue),
                (revenue.is_some(), revenue),
                "{entry:?}"
            );
            declined += revenue.unwrap_or(0.0);
        }
    }
    total += declined;
    let cost = plan.cost;
    let season: f64 = [cost.hours, cost.delay, cost.nights, cost.declined].into_iter().flatten().sum();
    let parts = cost.start + cost.driving + cost.waiting + cost.late + season;
    for (reported, true_cost) in
        [(cost.total, total), (parts, total), (cost.declined.unwrap_or(0.0), declined)]
    {
        assert!((reported - true_cost).abs() < 1e-6 * total.max(1.0), "{reported} for {true_cost}");
    }
}

/// How many stops the machine had set out for before `now`.
pub fn begun(route: &Route, now: f64) -> usize {
    let free = [route.departure].into_iter().chain(route.stops.iter().map(|stop| stop.end));
    let has_set_out = |&(stop, free): &(&Stop, f64)| {
        let stay = route.pauses.iter().find(|pause| pause[0] <= free + 1e-9 && free < pause[1]);
        let leaves =
            stop.refill.as_ref().map(|refill| refill.end).or(stay.map(|stay| stay[1].min(stop.arrival)));
        stop.recorded || leaves.unwrap_or(free) < now
    };
    route.stops.iter().zip(free).take_while(has_set_out).count()
}
