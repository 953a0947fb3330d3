//! The one list of a route's hard limits. Who may serve a field is in [`Instance::allows`].

use super::*;

/// Rounding allowed on a hard limit, in km, ha or minutes.
pub const SLACK: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    /// `capacityHa`.
    Capacity,
    /// `maxKm`, or a missing road.
    Km,
    /// `maxDurationMin`.
    Duration,
    ShiftStart,
    ShiftEnd,
    /// `latest` and `maxLateMin`.
    Arrival,
    /// `finishBy` and `maxLateMin`.
    Finish,
    /// The end of a field's `hours`.
    Hours,
    /// `maxLagMin`, or an earlier order that is not finished.
    Lag,
    Tank,
}

/// A limit that is broken: `value` is more than `most`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Overrun {
    pub limit: Limit,
    pub value: f64,
    pub most: f64,
}

impl Overrun {
    pub fn is_in_minutes(&self) -> bool {
        !matches!(self.limit, Limit::Capacity | Limit::Km | Limit::Tank)
    }
}

/// The largest of the overruns that are in minutes.
#[inline(always)]
pub(super) fn most_minutes(overruns: impl Iterator<Item = Overrun>) -> f64 {
    overruns
        .filter(Overrun::is_in_minutes)
        .fold(0.0, |most, overrun| larger(most, overrun.value - overrun.most))
}

/// How far a route is over its limits, by the unit that they are measured in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Excess {
    pub area_ha: f64,
    pub km: f64,
    pub minutes: f64,
    /// In the tank's unit.
    pub load: f64,
}

impl Excess {
    /// The excess of a route of this area and length, given that of its time, with none of its tank.
    #[inline(always)]
    pub fn new(slot: &Slot, area_ha: f64, km: f64, minutes: f64) -> Self {
        Self {
            area_ha: Self::beyond_rounding(area_ha - slot.capacity_ha),
            km: Self::beyond_rounding(km - slot.max_km),
            minutes: Self::beyond_rounding(minutes),
            load: 0.0,
        }
    }

    /// A price allows half the slack, so that the check of the finished plan agrees with it.
    #[inline(always)]
    pub fn beyond_rounding(amount: f64) -> f64 {
        if amount > SLACK / 2.0 { amount } else { 0.0 }
    }

    #[inline(always)]
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

impl std::ops::Add for Excess {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            area_ha: self.area_ha + other.area_ha,
            km: self.km + other.km,
            minutes: self.minutes + other.minutes,
            load: self.load + other.load,
        }
    }
}

fn overruns<const N: usize>(checks: [(Limit, f64, f64); N]) -> impl Iterator<Item = Overrun> {
    // The search allows each of the two ends of a duration its slack.
    let slack = |limit| if limit == Limit::Duration { 2.0 * SLACK } else { SLACK };
    let all = checks.into_iter().map(|(limit, value, most)| Overrun { limit, value, most });
    all.filter(move |check| check.value > check.most + slack(check.limit))
}

impl Schedule<'_> {
    /// What the route breaks as a whole, if it ends now.
    pub fn overruns(&self) -> impl Iterator<Item = Overrun> + use<> {
        let slot = self.slot;
        overruns([
            (Limit::Capacity, self.area_ha, slot.capacity_ha),
            (Limit::Km, self.km, slot.max_km),
            (Limit::Duration, self.working_min(), slot.hours.max_duration_min),
            (Limit::ShiftStart, slot.hours.opens, if self.has_past { f64::INFINITY } else { self.departure }),
            (Limit::ShiftEnd, self.time, slot.hours.closes),
        ])
    }

    /// What the stop that it has just made breaks.
    pub fn overruns_at(&self, task: Task, stop: &Stop) -> impl Iterator<Item = Overrun> + use<> {
        let (field, terms) = (task.field, &self.instance.terms[task.field]);
        overruns([
            (Limit::Arrival, stop.arrival, self.instance.jobs[field].window.deadline),
            (Limit::Finish, stop.end, terms.finish_deadline),
            (Limit::Hours, stop.end, self.slot.midnight() + terms.hours[1]),
            (Limit::Lag, stop.start, task.starts[1]),
            (Limit::Tank, self.used, self.slot.tank.size),
        ])
    }

    /// Drives the rest of a route. Returns the first limit on time that a stop breaks, or else the route's first.
    pub fn follow(&mut self, tasks: &[Task], stays_out: bool) -> Option<Overrun> {
        let mut first = None;
        for &task in tasks {
            let stop = self.visit(task);
            first = first.or_else(|| self.overruns_at(task, &stop).find(Overrun::is_in_minutes));
        }
        if !stays_out {
            self.go_home();
        }
        first.or_else(|| self.overruns().next())
    }
}
