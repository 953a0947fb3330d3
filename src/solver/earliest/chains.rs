//! Moves the routes of chains to earlier days. What one of them does reaches others, so the whole plan is priced.

use super::{Reordering, is_equal};
use crate::plan::{DraftRoute, Ending, FieldIx, SlotIx};

impl Reordering<'_> {
    /// From the first day on, each route moves a day at a time: alone, or else with all that follow from it.
    /// Returns whether any moved.
    pub(super) fn move_chains(&mut self) -> bool {
        let instance = self.instance;
        let mut on_routes = vec![Vec::new(); instance.jobs.len()];
        for (index, route) in self.routes.iter().enumerate() {
            route.fields().for_each(|field| on_routes[field].push(index));
        }
        let (mut cost, mut has_moved) = (None, false);
        let last_day = instance.slots.iter().map(|slot| slot.day).max().unwrap_or(0);
        let count = self.routes.len();
        for (day, index) in (2..=last_day).flat_map(|day| (0..count).map(move |index| (day, index))) {
            let route = &self.routes[index];
            if instance.slots[route.slot].day != day
                || !instance.chains.holds_any(&route.tasks)
                || self.prices_left == 0
            {
                continue;
            }
            let (mut group, mut at) = (vec![index], 0);
            while let Some(&member) = group.get(at) {
                at += 1;
                let followers =
                    self.routes[member].fields().flat_map(|field| instance.chains.followers(field));
                for &other in followers.flat_map(|&follower| &on_routes[follower]) {
                    group.extend((!group.contains(&other)).then_some(other));
                }
            }
            while self
                .move_by_a_day(&group[..1], &mut cost)
                .or_else(|| self.move_by_a_day(&group, &mut cost))
                .is_some()
            {
                has_moved = true;
            }
        }
        has_moved
    }

    /// Moves routes to their machines' last day before, if the plan's `cost` stays the same.
    fn move_by_a_day(&mut self, group: &[usize], cost: &mut Option<f64>) -> Option<()> {
        let instance = self.instance;
        let (mut moves, mut idle_units) = (Vec::new(), Vec::new());
        let origins = instance.origins(&self.routes);
        for &index in group {
            let route = &self.routes[index];
            (route.ending == Ending::Home && origins[index].place == instance.slots[route.slot].home)
                .then_some(())?;
            self.may_price(1 + self.routes.len() / 16).then_some(())?;
            idle_units.push((self.routes[index].slot, 1));
        }
        for &index in group {
            let old = &instance.slots[self.routes[index].slot];
            let is_free = |slot: SlotIx| {
                let changes = idle_units.iter().filter(|change| change.0 == slot).map(|change| change.1);
                self.idle_units[slot] + changes.sum::<i32>() > 0
            };
            let earlier = self.slots_at[old.home.0 as usize].iter().copied().rfind(|&slot| {
                let new = &instance.slots[slot];
                new.machine == old.machine && new.day < old.day && is_free(slot)
            })?;
            let moved = DraftRoute { slot: earlier, ..self.routes[index].clone() };
            let is_too_soon =
                |field: FieldIx| instance.jobs[field].window.earliest > instance.slots[earlier].hours.closes;
            (!moved.fields().any(is_too_soon)).then_some(())?;
            idle_units.push((earlier, -1));
            moves.push((index, moved));
        }
        self.may_price(4 * self.routes.len()).then_some(())?;
        let before = *cost.get_or_insert_with(|| instance.score(&self.routes, &[]).cost);
        let mut routes = self.routes.clone();
        moves.into_iter().for_each(|(index, moved)| routes[index] = moved);
        instance.follow_draft(&mut routes);
        is_equal(before, instance.score(&routes, &[]).cost).then(|| {
            self.routes = routes;
            idle_units.into_iter().for_each(|(slot, change)| self.idle_units[slot] += change);
        })
    }
}
