//! Which days a field of a season is offered a new tour on. Pricing them all for every field would take too long.

use super::mover::Mover;
use super::tuning::recreate::{FAR_TRIES, OPENINGS_TRIED, RANDOM_UNITS};
use crate::plan::{FieldIx, SlotIx, Task};

impl Mover<'_> {
    /// Lists the days to try a new tour on: the field's cheapest free slots, and for units that may stay out, the
    /// days next to the first `count` candidates and a random unit's first.
    pub fn list_idle_days(&mut self, task: Task, count: usize, is_first_plan: bool) {
        let field = task.field;
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let is_free = |slot: &SlotIx| particle.free_units[*slot] > 0;
        let cheapest = shared.openings.of(instance, field).iter().map(|opening| opening.slot).filter(is_free);
        shared.idle_days.clear();
        if instance.chains.holds(field) {
            self.list_days_in_chain(task, is_first_plan);
        } else {
            shared.idle_days.extend(cheapest.take(OPENINGS_TRIED));
        }
        if !self.shared.facts.rows.is_empty() {
            self.list_days_out(field, count);
        }
    }

    fn list_days_out(&mut self, field: FieldIx, count: usize) {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let is_free = |slot: &SlotIx| particle.free_units[*slot] > 0;
        let job = &instance.jobs[field];
        let is_fit =
            |slot: &SlotIx| is_free(slot) && instance.slots[*slot].hours.closes > job.window.earliest;
        let mut add = |slot: SlotIx| {
            if is_fit(&slot) && !shared.idle_days.contains(&slot) {
                shared.idle_days.push(slot);
            }
        };
        for slot in shared.candidates[..count].iter().map(|&index| particle.tours[index].slot) {
            let Some(nights) = instance.slots[slot].nights else { continue };
            (slot.0.saturating_sub(1).max(nights.first.0)..=nights.last.0.min(slot.0 + 1))
                .map(SlotIx)
                .for_each(&mut add);
        }
        for _ in 0..RANDOM_UNITS {
            let first = shared.random.pick(&shared.facts.rows);
            let last = instance.slots[first].nights.map_or(first, |nights| nights.last);
            (first.0..=last.0).map(SlotIx).find(is_fit).into_iter().for_each(&mut add);
        }
        shared.work += count as u64 + 4;
    }

    /// Lists free slots that may serve the field, wherever they are.
    pub fn list_far_days(&mut self, Task { field, starts, .. }: Task) {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let (count, task, job) =
            (instance.slots.len(), Task { starts, ..instance.least_task(field) }, &instance.jobs[field]);
        let offset = shared.random.below(count);
        let fit = (offset..count).chain(0..offset).map(|slot| SlotIx(slot as u32)).filter(|&index| {
            let slot = &instance.slots[index];
            particle.free_units[index] > 0 && instance.allows(slot, job) && {
                let (demand, hours) = (instance.demand(slot, task), slot.working_hours());
                demand.window.earliest + demand.work_min <= hours.closes
                    && demand.window.deadline >= hours.opens
            }
        });
        shared.idle_days.clear();
        shared.idle_days.extend(fit.take(FAR_TRIES));
        shared.work += count as u64;
    }
}
