//! When a route should leave, and what it then waits and is late.
//!
//! Times are held as *departures*: a field's window, less the driving and work before it, is the span of
//! departures that reach it on time. A route that leaves at `d` behaves from then on as if it had left at
//! `max(d, every opening so far)`, so its cost is convex and piecewise linear in `d`, with known corners.
//!
//! Pauses play no part here: the caller gives every time on the working clock of [`super::Pauses`].

use crate::model::Minutes;

/// The prices of time.
#[derive(Clone, Copy, Debug)]
pub struct Prices {
    /// For a minute before a window opens.
    pub waiting_per_min: f64,
    /// For a minute after a window closes.
    pub late_per_min: f64,
}

/// When a field may be reached.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// Before this, the machine waits.
    pub earliest: Minutes,
    /// After this, it is late.
    pub latest: Minutes,
    /// After this, it may not come at all.
    pub deadline: Minutes,
}

/// When a route may be driven.
#[derive(Clone, Copy, Debug)]
pub struct Hours {
    /// The earliest departure.
    pub opens: Minutes,
    /// The latest departure.
    pub last_departure: Minutes,
    /// The latest return.
    pub closes: Minutes,
    /// The most time from departure to return.
    pub max_duration_min: Minutes,
}

/// One stop, as far as time goes.
#[derive(Clone, Copy, Debug)]
pub struct Visit {
    /// The drive to it.
    pub drive_min: Minutes,
    /// The work on it.
    pub work_min: Minutes,
    /// Its window.
    pub window: Window,
}

#[cfg(feature = "solver")]
impl Visit {
    /// No drive and no work.
    pub(crate) const NONE: Self =
        Self { drive_min: 0.0, work_min: 0.0, window: Window { earliest: 0.0, latest: 0.0, deadline: 0.0 } };
}

/// A route at its cheapest departure.
#[derive(Clone, Copy, Debug)]
pub struct Timing {
    /// The cheapest departure, and among equals the earliest.
    pub departure: Minutes,
    /// The cost of waiting and lateness.
    pub cost: f64,
    /// By how much the best departure misses a deadline, the shift or the longest duration.
    pub excess_min: Minutes,
}

/// What the stops of a route say about its departure, gathered in one pass.
#[derive(Clone, Copy)]
pub(super) struct Departures {
    /// The driving and work so far.
    busy: Minutes,
    /// The departure from which nothing is waited for.
    unwaiting: Minutes,
    /// The departure from which each minute later makes some field later.
    first_corner: Minutes,
    /// The last departure that keeps every deadline.
    upper: Minutes,
    /// By how much waiting alone makes the route miss one.
    excess: Minutes,
    is_late_anyway: bool,
}

impl Departures {
    pub const ANY: Self = Self {
        busy: 0.0,
        unwaiting: f64::NEG_INFINITY,
        first_corner: f64::INFINITY,
        upper: f64::INFINITY,
        excess: 0.0,
        is_late_anyway: false,
    };

    #[inline(always)]
    pub fn then(self, Visit { drive_min, work_min, window }: Visit) -> Self {
        let (busy, unwaiting) = (self.busy + drive_min, self.unwaiting);
        Self {
            busy: busy + work_min,
            unwaiting: larger(unwaiting, window.earliest - busy),
            first_corner: smaller(self.first_corner, larger(window.latest - busy, unwaiting)),
            upper: smaller(self.upper, window.deadline - busy),
            excess: larger(self.excess, unwaiting - (window.deadline - busy)),
            is_late_anyway: self.is_late_anyway | (unwaiting > window.latest - busy),
        }
    }
}

impl Hours {
    /// Times a route that ends with a drive of `home_min`.
    #[inline]
    pub fn time(
        &self,
        prices: Prices,
        visits: impl Iterator<Item = Visit> + Clone,
        home_min: Minutes,
    ) -> Timing {
        self.choose(visits.clone().fold(Departures::ANY, Departures::then), prices, visits, home_min)
    }

    /// The same, given what the visits say. They are looked at again only if something is late.
    #[inline(always)]
    pub(super) fn choose(
        &self,
        departures: Departures,
        prices: Prices,
        visits: impl Iterator<Item = Visit> + Clone,
        home_min: Minutes,
    ) -> Timing {
        let Departures { mut busy, unwaiting, first_corner, mut upper, mut excess, is_late_anyway } =
            departures;
        busy += home_min;
        upper = smaller(smaller(upper, self.last_departure), self.closes - busy);
        let lower = larger(self.opens, unwaiting - larger(0.0, self.max_duration_min - busy));
        excess = larger(larger(excess, unwaiting - (self.closes - busy)), lower - upper);
        excess = larger(excess, busy - self.max_duration_min);

        let corners = || corners(visits.clone());
        let mut wish = if prices.late_per_min == 0.0 { unwaiting } else { smaller(first_corner, unwaiting) };
        if prices.waiting_per_min == 0.0 {
            wish = lower;
        } else if prices.waiting_per_min > prices.late_per_min {
            // Waiting is the dearer, so leaving later pays until enough fields are late.
            let late_slope =
                |at| prices.late_per_min * corners().filter(|&(_, corner)| corner <= at).count() as f64;
            while wish < unwaiting && late_slope(wish) < prices.waiting_per_min {
                wish = corners()
                    .map(|(_, corner)| corner)
                    .filter(|&corner| corner > wish)
                    .fold(unwaiting, smaller);
            }
        }
        let departure = smaller(larger(lower, smaller(wish, upper)), larger(self.opens, self.last_departure));
        let mut cost = prices.waiting_per_min * larger(0.0, unwaiting - departure);
        if is_late_anyway || departure > first_corner {
            let late =
                corners().map(
                    |(on_time, corner)| {
                        if on_time.is_finite() { larger(corner, departure) - on_time } else { 0.0 }
                    },
                );
            cost += prices.late_per_min * late.sum::<f64>();
        }
        Timing { departure, cost, excess_min: excess }
    }
}

/// For each stop: the last departure that would reach it on time if nothing were waited for, and the
/// departure from which its lateness grows.
#[inline]
fn corners(visits: impl Iterator<Item = Visit>) -> impl Iterator<Item = (Minutes, Minutes)> {
    visits.scan((0.0, f64::NEG_INFINITY), |(busy, unwaiting), visit| {
        *busy += visit.drive_min;
        let on_time = visit.window.latest - *busy;
        let corner = larger(on_time, *unwaiting);
        *unwaiting = larger(*unwaiting, visit.window.earliest - *busy);
        *busy += visit.work_min;
        Some((on_time, corner))
    })
}

/// The larger of two numbers, neither of them NaN. `f64::max` is a library call in WebAssembly.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a < b { b } else { a }
}

/// The smaller of two numbers, neither of them NaN.
#[inline(always)]
pub fn smaller(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}
