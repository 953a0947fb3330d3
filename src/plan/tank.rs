//! Tanks: what a route takes from one, and how a task that is larger than it is worked in pieces.
//!
//! A refill has no window, so on the working clock it is no more than a longer drive to the next task.

use super::*;
use crate::geometry::distance::PlaceIx;
use crate::model::Minutes;

/// One task is cut into no more pieces than this.
pub(super) const MOST_TANKFULS: f64 = 500.0;

/// A center or a station to refill at, by its place. It is narrow, to fit in a task's padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StationIx(pub u16);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tank {
    /// Infinite if the machine has none.
    pub size: f64,
    pub refill_min: Minutes,
    /// What a route under way has taken from it.
    pub used: f64,
}

impl StationIx {
    #[inline(always)]
    pub fn place(self) -> PlaceIx {
        PlaceIx(self.0.into())
    }
}

impl Tank {
    /// By how much the load between two refills is too large.
    #[inline(always)]
    pub fn overload(&self, load: f64) -> f64 {
        Excess::beyond_rounding(load - self.size)
    }
}

impl Slot {
    #[inline(always)]
    pub(crate) fn has_tank(&self) -> bool {
        self.tank.size < f64::INFINITY
    }

    /// What is missing from the tank when a route starts. Only one that is under way does not start full.
    #[inline]
    pub(crate) fn used_at(&self, origin: Origin) -> f64 {
        if origin.place == self.home || origin.nights > 0 { 0.0 } else { self.tank.used }
    }
}

impl Instance {
    /// What a task takes from a tank.
    #[inline]
    pub(crate) fn load(&self, task: Task) -> f64 {
        let (load, area_ha) = (self.terms[task.field].load, self.jobs[task.field].area_ha);
        if task.area_ha == area_ha || area_ha == 0.0 { load } else { load * task.area_ha / area_ha }
    }

    /// The area of a field that this load is enough for.
    pub(super) fn area_of_load(&self, field: FieldIx, load: f64) -> f64 {
        load * self.jobs[field].area_ha / self.terms[field].load
    }

    /// The pieces that a task is worked in on this slot, with a refill between each two, and the load that it
    /// counts for on its route: what those refills do not make up for, but no less than its least piece.
    #[inline]
    pub(crate) fn tankfuls(&self, slot: &Slot, task: Task) -> (u32, f64) {
        let (load, size) = (self.load(task), slot.tank.size);
        if slot.tank.overload(load) == 0.0 || !self.jobs[task.field].is_divisible {
            return (1, load);
        }
        let (count, least) = (((load - SLACK / 4.0) / size).ceil(), self.load(self.least_task(task.field)));
        let can_be_cut = count <= MOST_TANKFULS
            && least <= size + SLACK / 4.0
            && count * least <= load + 1e-9
            && !self.stations[slot.machine].is_empty();
        if can_be_cut { (count as u32, larger(least, load - (count - 1.0) * size)) } else { (1, load) }
    }

    /// Gives each stop that the tasks of one outing make, with the place of its task. `used` is what the tank lacks
    /// at the start; if that is nothing, the first stop has no refill.
    #[inline(never)]
    pub(super) fn stops_by_tank(
        &self,
        slot: &Slot,
        mut used: f64,
        tasks: &[Task],
        add: &mut dyn FnMut(usize, Task),
    ) {
        for (at, &task) in tasks.iter().enumerate() {
            let mut rest = Task { refill: task.refill.filter(|_| at > 0 || used > 0.0), ..task };
            used = if rest.refill.is_some() { 0.0 } else { used };
            let (place, least_ha) = (self.jobs[task.field].place, self.terms[task.field].least_piece_ha);
            for later in (1..self.tankfuls(slot, task).0).rev() {
                let room_ha = larger(least_ha, self.area_of_load(task.field, slot.tank.size - used));
                let area_ha = smaller(room_ha, rest.area_ha - f64::from(later) * least_ha);
                add(at, Task { area_ha, ..rest });
                let refill = self.best_station(slot, place, place).map(|(station, _)| station);
                (rest, used) = (Task { area_ha: rest.area_ha - area_ha, refill, ..rest }, 0.0);
            }
            used += self.load(rest);
            add(at, rest);
        }
    }

    /// The drive to a task, with its refill and the time of that.
    #[inline(always)]
    pub(crate) fn travel_to(&self, slot: &Slot, from: PlaceIx, task: &Task) -> Travel {
        let to = self.jobs[task.field].place;
        match task.refill {
            Some(station) => self.travel_via(slot, from, station, to),
            None => self.travel(slot, from, to),
        }
    }

    #[inline(never)]
    pub(crate) fn travel_via(&self, slot: &Slot, from: PlaceIx, station: StationIx, to: PlaceIx) -> Travel {
        let (there, on) = (self.travel(slot, from, station.place()), self.travel(slot, station.place(), to));
        Travel { km: there.km + on.km, minutes: there.minutes + slot.tank.refill_min + on.minutes }
    }

    /// The sum of the overloads between the refills of these stops.
    pub(super) fn overload(&self, slot: &Slot, mut used: f64, stops: &[Task]) -> f64 {
        let mut overload = 0.0;
        for &stop in stops {
            if stop.refill.is_some() {
                overload += slot.tank.overload(std::mem::take(&mut used));
            }
            used += self.load(stop);
        }
        overload + slot.tank.overload(used)
    }
}
