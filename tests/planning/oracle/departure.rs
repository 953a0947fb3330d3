//! The cheapest departure of a route.

use super::{Day, SLACK};

impl Day<'_> {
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
            if self.stops[count].refill.is_some() {
                continue;
            }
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
        let (spans, first) = (self.working_spans(), self.drive(opens));
        // No later departure mends these.
        if first.back > closes + SLACK
            || !self.keeps_tank()
            || !self.holds([first.totals[0], first.totals[1], 0.0])
        {
            return None;
        }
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
