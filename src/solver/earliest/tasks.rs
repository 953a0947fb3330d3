//! Moves single tasks, and the area of pieces, to earlier routes. Where a unit spends its nights stays as it is.

use super::{Reordering, is_equal};
use crate::geometry::distance::PlaceIx;
use crate::plan::{DraftRoute, Ending, FieldIx, Origin, Task};

impl Reordering<'_> {
    /// Returns whether any moved.
    pub(super) fn move_tasks(&mut self) -> bool {
        let instance = self.instance;
        let mut origins = instance.origins(&self.routes);
        let mut holders = vec![Vec::new(); instance.jobs.len()];
        for (index, route) in self.routes.iter().enumerate() {
            route
                .fields()
                .filter(|&field| instance.jobs[field].is_divisible)
                .for_each(|field| holders[field].push(index));
        }
        let mut has_moved = false;
        for from in (0..self.routes.len()).rev() {
            for at in (0..self.routes[from].tasks.len()).rev() {
                let field = self.routes[from].tasks[at].field;
                let others = holders[field].iter().copied().filter(|&to| to != from);
                let mut is_gone = false;
                for to in others {
                    has_moved |= !is_gone && self.give_area(&origins, from, to, field).is_some();
                    is_gone = self.routes[from].tasks.get(at).is_none_or(|task| task.field != field);
                }
                has_moved |= !is_gone && self.move_task(&mut origins, from, at).is_some();
            }
        }
        self.routes.retain(|route| !route.tasks.is_empty() || instance.slots[route.slot].has_set_out());
        has_moved
    }

    fn day(&self, route: usize) -> u32 {
        self.instance.slots[self.routes[route].slot].day
    }

    /// The price of a route with other tasks; `None` if that breaks a limit, or changes a night or a chain.
    fn price_with(&self, origins: &[Origin], index: usize, tasks: &[Task]) -> Option<f64> {
        let (route, origin) = (&self.routes[index], origins[index]);
        let last_field = |tasks: &[Task]| tasks.last().map(|task| task.field);
        let is_in_chain = self.instance.chains.holds_any(&route.tasks);
        if is_in_chain || (route.ending != Ending::Home && last_field(tasks) != last_field(&route.tasks)) {
            return None;
        }
        if tasks.is_empty() && !self.instance.slots[route.slot].has_set_out() {
            return (origin.nights == 0).then_some(0.0);
        }
        self.instance.price_of(&DraftRoute { tasks: tasks.to_vec(), ..*route }, origin)
    }

    /// Gives two routes other tasks if `is_worth` says so of their cost before and after.
    fn change(
        &mut self,
        origins: &[Origin],
        changes: [(usize, Vec<Task>); 2],
        is_worth: &dyn Fn(f64, f64) -> bool,
    ) -> Option<()> {
        self.may_price(4).then_some(())?;
        let (mut before, mut after) = (0.0, 0.0);
        for (index, tasks) in &changes {
            after += self.price_with(origins, *index, tasks)?;
            before += self.price_with(origins, *index, &self.routes[*index].tasks)?;
        }
        is_worth(before, after)
            .then(|| changes.into_iter().for_each(|(index, tasks)| self.routes[index].tasks = tasks))
    }

    /// Lets one piece of a field take over another, or else as much of it as it can if it is the earlier.
    fn give_area(&mut self, origins: &[Origin], from: usize, to: usize, field: FieldIx) -> Option<()> {
        let instance = self.instance;
        let position = |route: usize| self.routes[route].tasks.iter().position(|task| task.field == field);
        let (at, to_at) = (position(from)?, position(to)?);
        let (mut giver, mut taker) = (self.routes[from].tasks.clone(), self.routes[to].tasks.clone());
        let (had_ha, given_ha, least_ha) =
            (taker[to_at].area_ha, giver[at].area_ha, instance.least_task(field).area_ha);
        let route = (self.routes[to].slot, origins[to], self.routes[to].ending);
        taker[to_at] = instance.grown(taker[to_at], given_ha);
        let priced = instance.price_route(route.0, route.1, &taker, route.2);
        let is_later = self.day(to) > self.day(from);
        if priced.excess.is_none() {
            let without = [&giver[..at], &giver[at + 1..]].concat();
            let is_worth = |before, after| if is_equal(before, after) { !is_later } else { after < before };
            if self.change(origins, [(to, taker.clone()), (from, without)], &is_worth).is_some() {
                return Some(());
            }
        }
        (self.day(to) < self.day(from)).then_some(())?;
        taker[to_at].area_ha = had_ha + (given_ha - least_ha);
        let priced = instance.price_route(route.0, route.1, &taker, route.2);
        instance.fit_piece(route, priced, &mut taker, to_at, had_ha)?;
        let moved_ha = Some(taker[to_at].area_ha - had_ha).filter(|&moved_ha| moved_ha > 1e-6)?;
        giver[at].area_ha = crate::plan::larger(least_ha, given_ha - moved_ha);
        self.change(origins, [(to, taker), (from, giver)], &is_equal)
    }

    /// Moves a task that adds no driving to its route to an earlier day on which it adds none either.
    fn move_task(&mut self, origins: &mut Vec<Origin>, from: usize, at: usize) -> Option<()> {
        let (instance, task) = (self.instance, self.routes[from].tasks[at]);
        let (job, day) = (&instance.jobs[task.field], self.day(from));
        let without = [&self.routes[from].tasks[..at], &self.routes[from].tasks[at + 1..]].concat();
        let is_on_the_way = |route: &DraftRoute, origin: Origin, tasks: &[Task], gap: usize| {
            let slot = &instance.slots[route.slot];
            let place = |at: usize| tasks.get(at).map(|task| instance.jobs[task.field].place);
            let (before, after) =
                (place(gap.wrapping_sub(1)).unwrap_or(origin.place), place(gap).unwrap_or(slot.home));
            let drive = |from: PlaceIx, to: PlaceIx| slot.cost_of(instance.travel(slot, from, to));
            is_equal(drive(before, job.place) + drive(job.place, after), drive(before, after))
        };
        is_on_the_way(&self.routes[from], origins[from], &without, at).then_some(())?;
        let home = instance.slots[self.routes[from].slot].home;
        for slot in self.slots_at[home.0 as usize].clone() {
            if instance.slots[slot].day >= day {
                break;
            } else if instance.slots[slot].hours.closes < job.window.earliest {
                continue;
            }
            // An idle unit is tried as a route with no task yet.
            let count = self.routes.len();
            if self.idle_units[slot] > 0 && instance.slots[slot].start_cost == 0.0 {
                self.routes.push(DraftRoute { slot, ..DraftRoute::default() });
                origins.push(Origin::of(&instance.slots[slot]));
            }
            self.may_price(1 + count / 64).then_some(())?;
            for to in 0..self.routes.len() {
                let route = &self.routes[to];
                let is_in_use = to >= count || !route.tasks.is_empty();
                if route.slot != slot || !is_in_use || route.fields().any(|field| field == task.field) {
                    continue;
                }
                for gap in (0..=route.tasks.len()).rev() {
                    let tasks = &self.routes[to].tasks;
                    if is_on_the_way(&self.routes[to], origins[to], tasks, gap) {
                        let with = [&tasks[..gap], &[task], &tasks[gap..]].concat();
                        if self.change(origins, [(to, with), (from, without.clone())], &is_equal).is_some() {
                            self.idle_units[slot] -= i32::from(to >= count);
                            return Some(());
                        }
                    }
                }
            }
            self.routes.truncate(count);
            origins.truncate(count);
        }
        None
    }
}
