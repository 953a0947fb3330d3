//! A problem compiled to flat arrays.

use super::job::Terms;
use super::outline::refill_places;
use super::*;
use crate::geometry::distance::{Distances, PlaceIx};
use crate::model::{Minutes, Problem, defaults, positions};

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
    /// The fleet, in order of machine and day. Where units may stay out: of machine, unit and day.
    pub slots: Vec<Slot>,
    /// What is left of the start plan once its standing stops are taken off. It may break limits.
    pub start: Draft,
    /// The same with its pieces and nights. Endings may not fit together, nor pieces add up.
    pub(crate) start_routes: Vec<DraftRoute>,
    /// One for each of the problem's fields.
    pub(crate) terms: Vec<Terms>,
    pub(crate) chains: Chains,
    /// For each machine, where it may refill.
    pub(crate) stations: Vec<Vec<StationIx>>,
    /// Whether each task is a whole field with no more than a window for its arrival, and each route goes home.
    pub(crate) is_plain: bool,
    /// Whether the problem has any key of a season, so that its plans list those costs.
    pub(super) is_season: bool,
    /// Whether there is an earlier plan, even one with no routes.
    pub(crate) has_start: bool,
    /// Whether any field has `worked`.
    pub(super) has_records: bool,
    /// The cost of what stands, as if each such route went home next.
    pub standing_cost: f64,
    /// Counted for each field that leaves its unit and day.
    pub change_cost: f64,
    /// What has happened, in order of machine, day and unit.
    pub(crate) past: Vec<PastRoute>,
    /// The first stops of routes, which no search may change: the past, and what has to follow it.
    pub(crate) standing: Vec<UnitRoute>,
    /// Who served each field in the start plan: one for each piece.
    pub(super) former_units: Vec<Vec<UnitDay>>,
    pub(super) now: Option<Minutes>,
    /// Each machine's center.
    pub(super) homes: Vec<PlaceIx>,
    /// For each operation, a row that says which machines do it.
    abilities: Vec<bool>,
}

impl Instance {
    /// Compiles a valid problem.
    pub fn new(problem: &Problem, setup: Setup) -> Self {
        Self::compile(problem, setup, true)
    }

    /// Without `keeps_routes`, the start plan only helps to place the past.
    #[cold]
    fn compile(problem: &Problem, setup: Setup, keeps_routes: bool) -> Self {
        let mut instance = Self::without_fleet(problem);
        (instance.now, instance.change_cost) = (setup.now, setup.change_cost);
        instance.has_start = setup.start.is_some();
        let mut earlier = earlier::Earlier::default();
        if instance.has_start || instance.has_records {
            let ids = Ids::new(problem);
            earlier = past::find(&mut instance, problem, &ids, setup.start);
            earlier::fit_pieces(&instance, &mut earlier);
        }
        if setup.strict_regions && !problem.centers.is_empty() {
            for (job, center) in instance.jobs.iter_mut().zip(crate::geometry::field_centers(problem)) {
                job.region = Some(PlaceIx(center as u32));
            }
        }
        fleet::add_slots(&mut instance, problem, &if keeps_routes { earlier } else { Default::default() });
        instance
    }

    /// The fields and distances alone.
    #[cold]
    fn without_fleet(problem: &Problem) -> Self {
        let costs = problem.costs.as_ref();
        let prices = Prices {
            waiting_per_min: costs
                .and_then(|costs| costs.waiting_per_min)
                .unwrap_or(defaults::WAITING_PER_MIN),
            late_per_min: costs.and_then(|costs| costs.late_per_min).unwrap_or(defaults::LATE_PER_MIN),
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

        let places = refill_places(problem);
        let stations = problem.machines.iter().map(|machine| {
            machine.refill_ids().iter().map(|id| StationIx(places[id.as_str()] as u16)).collect()
        });
        let keys = problem.season_keys();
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
                is_divisible: false,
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
            start_routes: Vec::new(),
            terms: problem.fields.iter().map(|field| Terms::new(problem, field)).collect(),
            chains: Chains::new(problem),
            stations: stations.collect(),
            is_plain: keys.iter().all(|key| key.name.starts_with("revenue")),
            is_season: !keys.is_empty(),
            has_start: false,
            has_records: problem.fields.iter().any(|field| field.worked.is_some()),
            standing_cost: 0.0,
            change_cost: 0.0,
            past: Vec::new(),
            standing: Vec::new(),
            former_units: vec![Vec::new(); problem.fields.len()],
            now: None,
            homes: problem
                .machines
                .iter()
                .map(|machine| PlaceIx(centers[machine.center.as_str()] as u32))
                .collect(),
            abilities,
        }
    }

    /// What has happened by the time of a plan, and what that leaves.
    pub(crate) fn of_plan(problem: &Problem, plan: &Outline) -> Self {
        Self::compile(
            problem,
            Setup { start: Some(plan), now: plan.now, ..Setup::default() },
            plan.now.is_some(),
        )
    }

    /// The field whose place this is.
    #[inline]
    pub(super) fn field_at(&self, place: PlaceIx) -> FieldIx {
        FieldIx(place.0 - self.jobs[0].place.0)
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
}
