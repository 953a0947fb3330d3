//! What a field asks for, and what a task on it asks of a slot.

use super::*;
use crate::geometry::distance::PlaceIx;
use crate::model::{DAY_MIN, Field, Minutes, Problem};

/// Where `minPieceHa` is 0, pieces are still no smaller than this, or than a hundredth of a tiny field.
const SMALLEST_PIECE_HA: f64 = 0.01;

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
    pub(super) fixed_min: Minutes,
    /// Its area if the machine's rate gives the work time, else 0.
    pub(super) rated_ha: f64,
    /// Its operation, as a number that is equal for fields that the same machines can do.
    pub operation: u32,
    pub(super) pin: Option<MachineIx>,
    /// The center that must serve it.
    pub(super) region: Option<PlaceIx>,
    /// The slot that it can stay in without counting as a change.
    pub(super) steady_slot: Option<SlotIx>,
    /// Whether what is left of it is large enough for two pieces.
    pub(crate) is_divisible: bool,
}

/// The terms of a field's order that a plain day does not have. Kept apart, they stay out of its cache.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    /// What is left to plan, once standing pieces are taken off.
    pub open_ha: f64,
    /// Whether any of it stands, and whether all of it does.
    pub is_begun: bool,
    pub is_finished: bool,
    /// Infinite if it is worked whole.
    pub least_piece_ha: f64,
    /// The cost of declining it, if it may be.
    pub revenue: Option<f64>,
    /// Clock times of each day.
    pub hours: [Minutes; 2],
    /// Work that ends after this is late.
    pub finish_by: Minutes,
    /// No work may end after this.
    pub finish_deadline: Minutes,
    pub delay_per_ha_day: f64,
    /// The day of `earliest`, counted from 1.
    pub first_day: f64,
    /// What all of the field takes from a tank.
    pub load: f64,
    /// When the last of its work that stands ends.
    pub ended: Minutes,
    /// Besides the job's `steady_slot`, the slots that had a piece of it.
    pub(super) steady_slots: Vec<SlotIx>,
}

/// What one stop works: a field, or a piece of it. One that is larger than the tank makes several stops in a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Task {
    pub field: FieldIx,
    /// Where the machine refills on its way here.
    pub refill: Option<StationIx>,
    pub area_ha: f64,
    /// When its chain lets it start.
    pub starts: Starts,
}

impl Task {
    #[inline(always)]
    pub fn of(field: FieldIx, area_ha: f64) -> Self {
        Self { field, refill: None, area_ha, starts: ANY_START }
    }
}

impl Default for Task {
    fn default() -> Self {
        Self::of(FieldIx(0), 0.0)
    }
}

/// What a task asks of a slot, wherever on the route it comes. All of its terms fold into one window for the
/// arrival, on the working clock, and a few constants.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demand {
    pub work_min: Minutes,
    /// `latest` and `deadline` may lie before `earliest`, as when dew outlasts the window.
    pub window: Window,
    /// The machine's time for the work, the crop loss, and the lateness that no arrival avoids.
    pub cost: f64,
    /// By how much the work is too long for its hours or `finishBy`, or starts too late for its chain, however early the machine comes.
    pub overrun_min: Minutes,
    /// Whether the working clock may take it to be in time when it is not: it cannot tell two times in one
    /// pause apart.
    pub is_blurred: bool,
}

impl Demand {
    /// The task as a stop at the end of a drive.
    #[inline(always)]
    pub fn after(&self, travel: Travel) -> Visit {
        Visit { drive_min: travel.minutes, work_min: self.work_min, window: self.window }
    }
}

impl Job {
    /// How long a machine of this slot works on it.
    #[inline]
    pub fn work_min(&self, slot: &Slot) -> Minutes {
        self.piece_min(slot, self.area_ha)
    }

    /// The same for a piece of it.
    #[inline(always)]
    pub(crate) fn piece_min(&self, slot: &Slot, area_ha: f64) -> Minutes {
        let whole_min = self.fixed_min + self.rated_ha * slot.min_per_ha;
        let is_whole = area_ha == self.area_ha || self.area_ha == 0.0;
        slot.setup_min + if is_whole { whole_min } else { whole_min * area_ha / self.area_ha }
    }

    /// What each further hectare of a piece adds to that.
    #[inline]
    pub(crate) fn min_per_ha(&self, slot: &Slot) -> f64 {
        (self.fixed_min + self.rated_ha * slot.min_per_ha) / self.area_ha
    }

    /// Whether its region allows this slot's center.
    #[inline]
    pub fn is_in_region(&self, slot: &Slot) -> bool {
        self.region.is_none_or(|center| center == slot.home)
    }
}

impl Terms {
    pub(super) fn new(problem: &Problem, field: &Field) -> Self {
        let finish_by = field.finish_by.unwrap_or(f64::INFINITY);
        let smallest = smaller(SMALLEST_PIECE_HA, field.area_ha / 100.0);
        let shared_delay = problem.costs.as_ref().and_then(|costs| costs.delay_per_ha_day);
        Self {
            open_ha: field.area_ha,
            is_begun: false,
            is_finished: false,
            least_piece_ha: problem
                .min_piece_ha_of(field)
                .map_or(f64::INFINITY, |least| if least > 0.0 { least } else { smallest }),
            revenue: problem.revenue_of(field),
            hours: problem.hours_of(field).unwrap_or([f64::NEG_INFINITY, f64::INFINITY]),
            finish_by,
            finish_deadline: finish_by + field.max_late_min.or(problem.max_late_min).unwrap_or(f64::INFINITY),
            delay_per_ha_day: field.delay_per_ha_day.or(shared_delay).unwrap_or(0.0),
            first_day: (field.earliest.unwrap_or(0.0) / DAY_MIN).floor() + 1.0,
            load: field.whole_load(),
            ended: f64::NEG_INFINITY,
            steady_slots: Vec::new(),
        }
    }

    /// Leaves this much to plan, or nothing. A field that is begun can no longer be declined.
    pub(super) fn begin(&mut self, left_ha: Option<f64>) {
        (self.open_ha, self.revenue) = (left_ha.unwrap_or(0.0), None);
        (self.is_begun, self.is_finished) = (true, left_ha.is_none());
    }

    pub(super) fn is_divisible(&self) -> bool {
        self.least_piece_ha > 0.0 && self.open_ha >= 2.0 * self.least_piece_ha
    }

    /// The crop loss on one hectare that is worked on the slot's day.
    #[inline]
    pub fn delay_per_ha(&self, slot: &Slot) -> f64 {
        self.delay_per_ha_day * larger(0.0, f64::from(slot.day) - self.first_day)
    }
}

impl Instance {
    /// All that is left to plan of a field.
    #[inline(always)]
    pub(crate) fn whole(&self, field: FieldIx) -> Task {
        Task::of(field, if self.is_plain { self.jobs[field].area_ha } else { self.terms[field].open_ha })
    }

    /// The job of all that is left to plan of a field.
    #[cfg(feature = "solver")]
    pub(crate) fn open_job(&self, field: FieldIx) -> Job {
        let (job, area_ha) = (self.jobs[field], self.whole(field).area_ha);
        let share = if area_ha == job.area_ha { 1.0 } else { area_ha / job.area_ha };
        Job { area_ha, fixed_min: share * job.fixed_min, rated_ha: share * job.rated_ha, ..job }
    }

    /// A piece with more area. One that has all of its field is whole again, whatever rounding says.
    #[cfg(feature = "solver")]
    pub(crate) fn grown(&self, piece: Task, area_ha: f64) -> Task {
        let (whole_ha, area_ha) = (self.whole(piece.field).area_ha, piece.area_ha + area_ha);
        Task { area_ha: if area_ha >= whole_ha * (1.0 - 1e-12) { whole_ha } else { area_ha }, ..piece }
    }

    /// The smallest task that a field allows.
    pub(crate) fn least_task(&self, field: FieldIx) -> Task {
        let terms = &self.terms[field];
        Task::of(field, if self.jobs[field].is_divisible { terms.least_piece_ha } else { terms.open_ha })
    }

    /// The first time at which a task can start on the slot's day.
    #[inline(always)]
    pub(super) fn first_start(&self, slot: &Slot, Task { field, starts, .. }: Task) -> Minutes {
        larger(
            larger(self.jobs[field].window.earliest, starts[0]),
            slot.midnight() + self.terms[field].hours[0],
        )
    }

    /// How long after `finishBy` a task ends, however early the machine comes.
    #[inline(always)]
    pub(crate) fn unavoidable_late_min(&self, slot: &Slot, task: Task) -> Minutes {
        let work_min = self.jobs[task.field].piece_min(slot, task.area_ha);
        larger(
            0.0,
            slot.pauses.advance(self.first_start(slot, task), work_min) - self.terms[task.field].finish_by,
        )
    }

    #[inline(always)]
    pub(crate) fn demand(&self, slot: &Slot, task: Task) -> Demand {
        if self.is_plain { self.plain_demand(slot, task) } else { self.season_demand(slot, task) }
    }

    /// The demand of a task in a problem that [is plain](Self::is_plain).
    #[inline(always)]
    pub(crate) fn plain_demand(&self, slot: &Slot, task: Task) -> Demand {
        let job = &self.jobs[task.field];
        let work_min = job.fixed_min + job.rated_ha * slot.min_per_ha;
        Demand { work_min, window: job.window, cost: 0.0, overrun_min: 0.0, is_blurred: false }
    }

    #[inline(never)]
    fn season_demand(&self, slot: &Slot, task: Task) -> Demand {
        let (job, terms, pauses) = (&self.jobs[task.field], &self.terms[task.field], &slot.pauses);
        let work_min = job.piece_min(slot, task.area_ha);
        let last_end = smaller(slot.midnight() + terms.hours[1], terms.finish_deadline);
        let (earliest, last_end) = (pauses.working(self.first_start(slot, task)), pauses.working(last_end));
        let mut demand = Demand {
            work_min,
            window: Window { earliest, latest: f64::INFINITY, deadline: last_end - work_min },
            cost: slot.per_min * work_min + terms.delay_per_ha(slot) * task.area_ha,
            overrun_min: larger(0.0, earliest + work_min - last_end),
            is_blurred: !pauses.is_empty() && work_min < 1e-5,
        };
        let Window { latest, deadline, .. } = job.window;
        if smaller(latest, terms.finish_by) <= slot.hours.closes {
            let late_min = self.unavoidable_late_min(slot, task);
            let on_time = pauses.working(terms.finish_by + late_min) - work_min;
            demand.window.latest = smaller(pauses.working(latest + late_min), on_time);
            demand.window.deadline = smaller(pauses.working(deadline), demand.window.deadline);
            demand.cost += self.prices.late_per_min * late_min;
            demand.is_blurred |= pauses.hold(latest) || pauses.hold(deadline);
        }
        if task.starts[1] < slot.hours.closes {
            demand.window.deadline = smaller(pauses.working(task.starts[1]), demand.window.deadline);
            demand.overrun_min = larger(demand.overrun_min, self.first_start(slot, task) - task.starts[1]);
            demand.is_blurred |= pauses.hold(task.starts[1]);
        }
        demand
    }
}
