//! A machine's day, and what travel takes on it.

use super::*;
use crate::geometry::distance::PlaceIx;
use crate::model::{DAY_MIN, Minutes, Problem, Table, defaults, limits::NO_ROAD_KM};

/// Units of one machine on one day that are alike in every way. Each can take one route.
#[derive(Clone, Debug)]
pub struct Slot {
    /// The machine.
    pub machine: MachineIx,
    /// Counted from 1.
    pub day: u32,
    /// The numbers of the units that can take tasks.
    pub units: Vec<u32>,
    /// Where its routes start unless a night out comes before: the center, or the last standing stop of a
    /// route that is under way.
    pub from: PlaceIx,
    /// The center.
    pub home: PlaceIx,
    /// Paid by each route. Under way, it is less than 0: the drive home that further stops replace.
    pub start_cost: f64,
    /// The price of driving.
    pub per_km: f64,
    /// The price of a minute from departure to return, pauses aside.
    pub per_min: f64,
    /// The price of a night in the field.
    pub per_night: f64,
    /// The pace on the road.
    pub min_per_km: f64,
    /// The pace on a field with no work time of its own.
    pub min_per_ha: f64,
    /// Added to the work of every stop.
    pub setup_min: Minutes,
    /// The most area on a route.
    pub capacity_ha: f64,
    pub(crate) tank: Tank,
    /// The longest route.
    pub max_km: f64,
    /// When a route may be driven.
    pub hours: Hours,
    /// When its units stand still.
    pub pauses: Pauses,
    /// Where outages cut its hours in parts: a slot for each, in order. Else none.
    pub parts: Vec<Slot>,
    /// The other days of its one unit, if that may stay out between them.
    pub nights: Option<Nights>,
}

/// A drive from one place to another.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Travel {
    pub km: f64,
    pub minutes: Minutes,
}

impl Slot {
    /// 00:00 of its day.
    #[inline]
    pub(crate) fn midnight(&self) -> Minutes {
        DAY_MIN * (f64::from(self.day) - 1.0)
    }

    /// Whether a route from the center costs the same on both.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let key = |slot: &Self| (slot.machine, slot.day, slot.from, slot.hours.opens, slot.hours.closes);
        let limits =
            |slot: &Self| [slot.start_cost, slot.capacity_ha, slot.max_km, slot.hours.max_duration_min];
        key(self) == key(other)
            && limits(self) == limits(other)
            && self.tank == other.tank
            && self.pauses == other.pauses
            && self.parts.len() == other.parts.len()
            && self.parts.iter().zip(&other.parts).all(|(own, other)| own.is_like(other))
    }

    /// Its hours on the working clock.
    #[inline(always)]
    pub(crate) fn working_hours(&self) -> Hours {
        if self.pauses.is_empty() {
            return self.hours;
        }
        Hours {
            opens: self.pauses.working(self.hours.opens),
            last_departure: self.pauses.working(self.hours.last_departure),
            closes: self.pauses.working(self.hours.closes),
            ..self.hours
        }
    }

    /// The first and the last departure within its hours at which the working clock shows this.
    pub(crate) fn departures_at(&self, working: Minutes) -> [Minutes; 2] {
        let ([first, last], Hours { opens, last_departure, .. }) =
            (self.pauses.times_of(working), self.hours);
        [smaller(larger(first, opens), last_departure), smaller(larger(last, opens), last_departure)]
    }

    /// How much of a stop's area is done at a time between its start and its end, in whole hundredths.
    pub(crate) fn done_ha(&self, [start, time, end]: [Minutes; 3], area_ha: f64) -> f64 {
        let work_min = |until| larger(0.0, self.pauses.working_min(start, until) - self.setup_min);
        let share = work_min(time) / larger(work_min(end), SLACK);
        (100.0 * share * area_ha + 1e-9).floor() / 100.0
    }

    /// What a drive costs, the machine's time included.
    #[inline(always)]
    pub(crate) fn cost_of(&self, travel: Travel) -> f64 {
        self.per_km * travel.km + self.per_min * travel.minutes
    }

    /// The same for one km at the machine's own speed, which no km costs less than.
    #[cfg(feature = "solver")]
    #[inline(always)]
    pub(crate) fn cost_per_km(&self) -> f64 {
        self.cost_of(Travel { km: 1.0, minutes: self.min_per_km })
    }
}

impl Instance {
    /// The distance and the time of a drive. Every schedule and price takes both from here.
    #[inline(always)]
    pub(crate) fn travel(&self, slot: &Slot, from: PlaceIx, to: PlaceIx) -> Travel {
        let km = self.distances.km(from, to);
        let mut minutes = km * slot.min_per_km;
        if self.distances.has_minutes() {
            minutes = larger(minutes, self.distances.minutes(from, to));
        }
        Travel { km, minutes }
    }

    /// The prices of time on a slot, whose machine is paid while it waits.
    #[inline(always)]
    pub(crate) fn prices_on(&self, slot: &Slot) -> Prices {
        Prices { waiting_per_min: self.prices.waiting_per_min + slot.per_min, ..self.prices }
    }

    /// A unit's whole shift on a day, as a slot with no units yet.
    pub(crate) fn whole_shift(&self, problem: &Problem, who: UnitDay) -> Slot {
        let machine = &problem.machines[who.machine];
        let [opens, closes] = machine.shift_on(who.day);
        let longest = if problem.has(Table::Km) { NO_ROAD_KM - 1.0 } else { f64::INFINITY };
        let mut slot = Slot {
            machine: who.machine,
            day: who.day,
            units: Vec::new(),
            from: self.homes[who.machine],
            home: self.homes[who.machine],
            start_cost: machine.start_cost.unwrap_or(0.0),
            per_km: machine
                .cost_per_km
                .or(problem.costs.as_ref().and_then(|costs| costs.per_km))
                .unwrap_or(defaults::PER_KM),
            per_min: machine.cost_per_hour.unwrap_or(0.0) / 60.0,
            per_night: machine.overnight_cost.unwrap_or(0.0),
            min_per_km: 60.0 / machine.speed_kmh,
            min_per_ha: machine.work_rate_ha_per_h.map_or(0.0, |rate| 60.0 / rate),
            setup_min: machine.setup_min.unwrap_or(0.0),
            capacity_ha: machine.capacity_ha.unwrap_or(f64::INFINITY),
            tank: Tank {
                size: machine.tank.unwrap_or(f64::INFINITY),
                refill_min: machine.refill_min.unwrap_or(0.0),
                used: 0.0,
            },
            max_km: machine.max_km.unwrap_or(f64::INFINITY).min(longest),
            hours: Hours {
                opens,
                last_departure: closes,
                closes,
                max_duration_min: machine.max_duration_min.unwrap_or(f64::INFINITY),
            },
            pauses: Pauses::default(),
            parts: Vec::new(),
            nights: None,
        };
        let midnight = slot.midnight();
        let breaks = machine.breaks.iter().flatten().map(|times| times.map(|time| midnight + time));
        // Work that has happened may lie outside the shift.
        let overtime_min = if self.has_records { DAY_MIN } else { 0.0 };
        let last = larger(closes + overtime_min, self.now.unwrap_or(0.0) + SLACK);
        let outages =
            machine.outages_in_place_of(who.unit).filter(|&[from, to]| to > midnight && from < last);
        breaks.chain(outages).for_each(|pause| slot.pauses.add(pause));
        slot
    }
}
