//! A problem compiled to flat arrays, with the one price of a route that every algorithm uses.

use super::*;
use crate::geometry::distance::{Distances, PlaceIx};
use crate::model::{Minutes, Problem, limits::NO_ROAD_KM, positions};

/// What shapes an instance besides its problem.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setup<'a> {
    /// Whether each field must be served from its Voronoi center.
    pub strict_regions: bool,
    /// An earlier plan.
    pub start: Option<&'a Outline>,
    /// Nothing new is planned before this.
    pub now: Option<Minutes>,
    /// Counted for each field that leaves the unit and day that it had in `start`.
    pub change_cost: f64,
}

/// The work on one field.
#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// Where it is.
    pub place: PlaceIx,
    /// Its area.
    pub area_ha: f64,
    /// When it may be reached.
    pub window: Window,
    /// Its work time if that is given, else 0.
    fixed_min: Minutes,
    /// Its area if the machine's rate gives the work time, else 0.
    rated_ha: f64,
    /// Its operation, as a number that is equal for fields that the same machines can do.
    pub operation: u32,
    pin: Option<MachineIx>,
    /// The center that must serve it.
    region: Option<PlaceIx>,
    /// The slot that it can stay in without counting as a change.
    pub(super) steady_slot: Option<SlotIx>,
}

impl Job {
    /// How long a machine of this slot works on it.
    #[inline]
    pub fn work_min(&self, slot: &Slot) -> Minutes {
        self.fixed_min + self.rated_ha * slot.min_per_ha
    }

    /// Whether its region allows this slot's center.
    #[inline]
    pub fn is_in_region(&self, slot: &Slot) -> bool {
        self.region.is_none_or(|center| center == slot.home)
    }
}

/// Units of one machine on one day that are alike in every way. Each can take one route.
#[derive(Clone, Debug)]
pub struct Slot {
    /// The machine.
    pub machine: MachineIx,
    /// Counted from 1.
    pub day: u32,
    /// The numbers of the units.
    pub units: Vec<u32>,
    /// Where its routes start: the center, or the last standing stop of a route that is under way.
    pub from: PlaceIx,
    /// The center.
    pub home: PlaceIx,
    /// Paid by a route with stops. Under way, it is less than 0: the drive home that further stops replace.
    pub start_cost: f64,
    /// The price of driving.
    pub per_km: f64,
    /// The pace on the road.
    pub min_per_km: f64,
    /// The pace on a field with no work time of its own.
    pub min_per_ha: f64,
    /// The most area on a route.
    pub capacity_ha: f64,
    /// The longest route.
    pub max_km: f64,
    /// When a route may be driven.
    pub hours: Hours,
}

/// Fields in driving order, for one unit of a slot.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trip {
    /// Who drives.
    pub slot: SlotIx,
    /// Never empty.
    pub fields: Vec<FieldIx>,
}

/// A plan as algorithms hold it. An open field on no trip is unserved.
pub type Draft = Vec<Trip>;

/// A route's figures at its cheapest departure, whether or not it keeps its limits.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    /// The distance.
    pub km: f64,
    /// The area.
    pub area_ha: f64,
    /// The departure, and the cost of time.
    pub timing: Timing,
}

impl Measure {
    /// Whether the route keeps the slot's limits on area, distance and time.
    pub fn fits(&self, slot: &Slot) -> bool {
        self.area_ha <= slot.capacity_ha + SLACK
            && self.km <= slot.max_km + SLACK
            && self.timing.excess_min <= SLACK
    }
}

/// A problem ready to be searched.
#[derive(Clone, Debug)]
pub struct Instance {
    /// Between all places.
    pub distances: Distances,
    /// The prices of time.
    pub prices: Prices,
    /// One for each of the problem's fields.
    pub jobs: Vec<Job>,
    /// The fields to plan: not done, cancelled or standing.
    pub open: Vec<FieldIx>,
    /// The fleet, in order of machine and day.
    pub slots: Vec<Slot>,
    /// What is left of the start plan once its standing stops are taken off. It may break limits.
    pub start: Draft,
    /// The cost of what stands, as if each such route went home next.
    pub standing_cost: f64,
    /// Counted for each field that leaves its unit and day.
    pub change_cost: f64,
    /// The first stops of the routes that have left, which no search may change.
    pub(super) standing: Vec<Duty>,
    /// Who served each field in the start plan.
    pub(super) former_seats: Vec<Option<Seat>>,
    pub(super) now: Option<Minutes>,
    /// Each machine's center.
    homes: Vec<PlaceIx>,
    /// For each operation, a row that says which machines do it.
    abilities: Vec<bool>,
}

impl Instance {
    /// Compiles a valid problem.
    pub fn new(problem: &Problem, setup: Setup) -> Self {
        let mut instance = Self::without_fleet(problem);
        let earlier = standing::split(&instance, problem, setup);
        if setup.strict_regions && !problem.centers.is_empty() {
            for (job, center) in instance.jobs.iter_mut().zip(crate::geometry::field_centers(problem)) {
                job.region = Some(PlaceIx(center as u32));
            }
        }
        fleet::muster(&mut instance, problem, setup, earlier);
        instance
    }

    /// The fields and distances alone, which is all that pricing a given route takes.
    pub(super) fn without_fleet(problem: &Problem) -> Self {
        let costs = problem.costs.as_ref();
        let prices = Prices {
            waiting_per_min: costs.and_then(|costs| costs.waiting_per_min).unwrap_or(2.0),
            late_per_min: costs.and_then(|costs| costs.late_per_min).unwrap_or(30.0),
        };
        let centers = positions(&mut problem.centers.iter().map(|center| center.id.as_str()));
        let machines = positions(&mut problem.machines.iter().map(|machine| machine.id.as_str()));
        let listed = problem.machines.iter().flat_map(|machine| machine.operations.iter().flatten());
        let operations = positions(&mut listed.map(String::as_str));

        // After the listed operations come a row for any other, and a row for none.
        let (unlisted, width) = (operations.len(), problem.machines.len());
        let mut abilities = vec![true; (unlisted + 2) * width];
        for (column, machine) in problem.machines.iter().enumerate() {
            let Some(own) = &machine.operations else { continue };
            (0..=unlisted).for_each(|row| abilities[row * width + column] = false);
            own.iter().for_each(|name| abilities[operations[name.as_str()] * width + column] = true);
        }

        let jobs = problem.fields.iter().zip(problem.centers.len() as u32..).map(|(field, place)| {
            let latest = field.latest.unwrap_or(f64::INFINITY);
            let deadline = latest + field.max_late_min.or(problem.max_late_min).unwrap_or(f64::INFINITY);
            let row = |name: &String| operations.get(name.as_str()).copied().unwrap_or(unlisted);
            Job {
                place: PlaceIx(place),
                area_ha: field.area_ha,
                window: Window { earliest: field.earliest.unwrap_or(0.0), latest, deadline },
                fixed_min: field.duration_min.unwrap_or(0.0),
                rated_ha: if field.duration_min.is_some() { 0.0 } else { field.area_ha },
                operation: field.operation.as_ref().map_or(unlisted + 1, row) as u32,
                pin: field.pinned_to.as_ref().map(|id| MachineIx(machines[id.as_str()] as u32)),
                region: None,
                steady_slot: None,
            }
        });
        Self {
            distances: Distances::new(problem),
            prices,
            jobs: jobs.collect(),
            open: FieldIx::all(problem.fields.len())
                .filter(|&field| problem.fields[field].is_open())
                .collect(),
            slots: Vec::new(),
            start: Draft::new(),
            standing_cost: 0.0,
            change_cost: 0.0,
            standing: Vec::new(),
            former_seats: vec![None; problem.fields.len()],
            now: None,
            homes: problem
                .machines
                .iter()
                .map(|machine| PlaceIx(centers[machine.center.as_str()] as u32))
                .collect(),
            abilities,
        }
    }

    /// A machine's whole shift on a day, with no units yet.
    pub(super) fn whole_shift(&self, problem: &Problem, index: MachineIx, day: u32) -> Slot {
        let machine = &problem.machines[index];
        let [opens, closes] = machine.shift_on(day);
        let longest = if problem.distances_km.is_some() { NO_ROAD_KM - 1.0 } else { f64::INFINITY };
        Slot {
            machine: index,
            day,
            units: Vec::new(),
            from: self.homes[index],
            home: self.homes[index],
            start_cost: machine.start_cost.unwrap_or(0.0),
            per_km: machine
                .cost_per_km
                .or(problem.costs.as_ref().and_then(|costs| costs.per_km))
                .unwrap_or(3.0),
            min_per_km: 60.0 / machine.speed_kmh,
            min_per_ha: machine.work_rate_ha_per_h.map_or(0.0, |rate| 60.0 / rate),
            capacity_ha: machine.capacity_ha.unwrap_or(f64::INFINITY),
            max_km: machine.max_km.unwrap_or(f64::INFINITY).min(longest),
            hours: Hours {
                opens,
                last_departure: closes,
                closes,
                max_duration_min: machine.max_duration_min.unwrap_or(f64::INFINITY),
            },
        }
    }

    /// For each machine, whether it does the job's operation.
    pub fn abilities(&self, job: &Job) -> &[bool] {
        &self.abilities[job.operation as usize * self.homes.len()..][..self.homes.len()]
    }

    /// Whether the job's operation and pin allow the slot's machine.
    #[inline]
    pub fn is_able(&self, slot: &Slot, job: &Job) -> bool {
        self.abilities[job.operation as usize * self.homes.len() + slot.machine.at()]
            && job.pin.is_none_or(|machine| machine == slot.machine)
    }

    /// Whether the job's operation, pin and region allow the slot.
    #[inline]
    pub fn allows(&self, slot: &Slot, job: &Job) -> bool {
        self.is_able(slot, job) && job.is_in_region(slot)
    }

    /// What the search counts for serving the job from this slot, beyond the plan's cost.
    #[inline]
    pub fn change(&self, slot: SlotIx, job: &Job) -> f64 {
        if job.steady_slot.is_some_and(|steady| steady != slot) { self.change_cost } else { 0.0 }
    }

    /// Drives `fields` in order at the cheapest departure.
    pub fn measure(&self, slot: &Slot, fields: &[FieldIx]) -> Measure {
        let (mut here, mut km, mut area_ha) = (slot.from, 0.0, 0.0);
        for &field in fields {
            let job = &self.jobs[field];
            km += self.distances.km(here, job.place);
            area_ha += job.area_ha;
            here = job.place;
        }
        let home_km = self.distances.km(here, slot.home);
        let visits = fields.iter().scan(slot.from, |here, &field| {
            let job = &self.jobs[field];
            let drive_min =
                self.distances.km(std::mem::replace(here, job.place), job.place) * slot.min_per_km;
            Some(Visit { drive_min, work_min: job.work_min(slot), window: job.window })
        });
        Measure {
            km: km + home_km,
            area_ha,
            timing: slot.hours.time(self.prices, visits, home_km * slot.min_per_km),
        }
    }

    /// What the search counts for a trip, changes included; `None` if it breaks a hard limit.
    pub fn price(&self, index: SlotIx, fields: &[FieldIx]) -> Option<f64> {
        if fields.is_empty() {
            return Some(0.0);
        }
        let slot = &self.slots[index];
        if !fields.iter().all(|&field| self.allows(slot, &self.jobs[field])) {
            return None;
        }
        let measure = self.measure(slot, fields);
        let cost = slot.start_cost + slot.per_km * measure.km + measure.timing.cost;
        measure.fits(slot).then(|| cost + self.changes(index, fields))
    }

    /// The part of a trip's price that counts changes.
    pub fn changes(&self, slot: SlotIx, fields: &[FieldIx]) -> f64 {
        fields.iter().map(|&field| self.change(slot, &self.jobs[field])).sum()
    }
}
