//! How much of a field a route has room for.

use super::*;

impl Instance {
    /// Shrinks the task at `at` of a route that is `priced` so, until the route keeps its limits, but not below
    /// `least_ha`.
    pub(crate) fn fit_piece(
        &self,
        route: (SlotIx, Origin, Ending),
        priced: Priced,
        tasks: &mut [Task],
        at: usize,
        least_ha: f64,
    ) -> Option<Priced> {
        let (slot, task) = (&self.slots[route.0], tasks[at]);
        let is_larger_than_tank = slot.has_tank() && slot.tank.overload(self.load(task)) > 0.0;
        if !is_larger_than_tank || priced.excess.is_none() || task.area_ha <= least_ha {
            return self.cut_piece(route, priced, tasks, at, least_ha);
        }
        // Each further tankful brings a drive of its own, so first find how many whole ones fit.
        let tank_ha = self.area_of_load(task.field, slot.tank.size);
        let price = |tasks: &mut [Task], tankfuls: f64| {
            tasks[at].area_ha = larger(least_ha, smaller(task.area_ha, tankfuls * tank_ha));
            self.price_refilled(route, tasks)
        };
        let (mut fitting, mut too_many) =
            (0.0, smaller(tank::MOST_TANKFULS + 1.0, (task.area_ha / tank_ha).ceil()));
        while fitting + 1.0 < too_many {
            let middle = ((fitting + too_many) / 2.0).floor();
            if price(tasks, middle).excess.is_none() { fitting = middle } else { too_many = middle }
        }
        let priced = price(tasks, too_many);
        let with_a_part = self.cut_piece(route, priced, tasks, at, larger(least_ha, fitting * tank_ha));
        with_a_part.or_else(|| Some(price(tasks, fitting)).filter(|priced| priced.excess.is_none()))
    }

    /// The same where each hectare less saves as much as the last.
    fn cut_piece(
        &self,
        (slot, origin, ending): (SlotIx, Origin, Ending),
        mut priced: Priced,
        tasks: &mut [Task],
        at: usize,
        least_ha: f64,
    ) -> Option<Priced> {
        let field = tasks[at].field;
        let min_per_ha = self.jobs[field].min_per_ha(&self.slots[slot]);
        // One cut is enough, but for rounding and pauses.
        for _ in 0..2 {
            let Excess { area_ha, km, minutes, load } = priced.excess;
            let for_time_ha = if minutes > 0.0 { minutes / min_per_ha } else { 0.0 };
            let for_tank_ha = if load > 0.0 { self.area_of_load(field, load) } else { 0.0 };
            let rest_ha = tasks[at].area_ha - larger(area_ha, larger(for_time_ha, for_tank_ha));
            if priced.excess.is_none() || km > 0.0 || rest_ha < least_ha - 1e-9 || rest_ha.is_nan() {
                break;
            }
            tasks[at].area_ha = larger(rest_ha, least_ha);
            priced = self.price_route(slot, origin, tasks, ending);
        }
        priced.excess.is_none().then_some(priced)
    }

    /// The most of a task that a route of its own holds, and that route's price.
    pub(crate) fn largest_piece(&self, route: (SlotIx, Origin, Ending), task: Task) -> Option<(f64, Priced)> {
        if !self.allows(&self.slots[route.0], &self.jobs[task.field]) {
            return None;
        }
        let mut tasks = [task];
        let priced = self.price_refilled(route, &mut tasks);
        let priced = self.fit_piece(route, priced, &mut tasks, 0, self.least_task(task.field).area_ha)?;
        Some((tasks[0].area_ha, priced))
    }

    /// What serving a field costs with routes of its own like this slot's; `None` if they cannot.
    #[cfg(any(feature = "solver", feature = "desk"))]
    pub(crate) fn price_alone(&self, slot: SlotIx, field: FieldIx) -> Option<f64> {
        let (whole, origin) = (self.whole(field), Origin::of(&self.slots[slot]));
        let piece = |ending| self.largest_piece((slot, origin, ending), whole);
        let (area_ha, priced) =
            piece(Ending::Home).or_else(|| self.slots[slot].nights.and_then(|_| piece(Ending::HomeLater)))?;
        Some(if area_ha < whole.area_ha { priced.cost * whole.area_ha / area_ha } else { priced.cost })
    }
}
