//! Finds a place for an order of a chain.

use super::Leeway;
use crate::model::DAY_MIN;
use crate::plan::{ANY_START, FieldIx, SlotIx, Starts, Task, larger, smaller};
use crate::solver::plus::mover::Mover;
use crate::solver::plus::tuning::chains::{KEPT_IN_ORDER, MACHINES_TRIED, MORE_LEEWAY, SPAN_BLINK};
use std::iter::successors;

const LEEWAYS: [Leeway; 4] = [Leeway::None, Leeway::Departure, Leeway::Day, Leeway::Any];

impl Mover<'_> {
    /// [`Self::insert`] for a field of a chain: where it suits the others as they are, or else with more leeway.
    #[inline(never)]
    pub fn insert_in_chain(&mut self, field: FieldIx, mut blink: f64, room: f64) -> bool {
        let span = self.shared.span.take_if(|span| span.0 == field).map(|span| span.1);
        let (mut leeways, mut tried) = (&LEEWAYS[..3], None);
        if self.shared.is_erratic {
            (leeways, blink) = (&LEEWAYS[self.shared.random.below(LEEWAYS.len())..], SPAN_BLINK);
        } else if blink > 0.0 && self.shared.random.chance(MORE_LEEWAY) {
            leeways = &leeways[1..];
        }
        for &leeway in leeways {
            let Some(task) = self.particle.wanted(self.instance, &self.shared.facts, field, leeway) else {
                break;
            };
            if tried.replace(task.starts) == Some(task.starts) {
                continue;
            }
            let limit = self.particle.rise() + room;
            self.list_gaps_in_order(field);
            let is_placed = self.insert_in_span(task, span, blink, room);
            self.shared.in_order.clear();
            if is_placed && self.holds_place(field, leeway, limit) {
                return true;
            } else if room < self.shared.facts.unserved_price && !self.shared.random.chance(MORE_LEEWAY) {
                break;
            }
        }
        false
    }

    /// A task before an order that it follows, however indirectly, would wait for itself. Times do not show that.
    fn list_gaps_in_order(&mut self, field: FieldIx) {
        let (chains, particle, gaps) = (&self.instance.chains, &*self.particle, &mut self.shared.in_order);
        let later = |&field: &FieldIx| chains.followers(field).first().copied();
        for other in chains.before(field).take(KEPT_IN_ORDER) {
            gaps.extend(particle.timed_tasks(other).map(|(index, at, _)| (index, at + 1..usize::MAX)));
        }
        for &follower in chains.followers(field) {
            for other in successors(Some(follower), later).take(KEPT_IN_ORDER) {
                gaps.extend(particle.timed_tasks(other).map(|(index, at, _)| (index, 0..at + 1)));
            }
        }
    }

    /// Tries the span that the move has drawn for the task, if it has, and then any time.
    fn insert_in_span(&mut self, task: Task, span: Option<Starts>, blink: f64, room: f64) -> bool {
        // A first plan does not put a link of a long chain off to save a little: the days would run out.
        let is_link =
            blink == 0.0 && task.starts[0] > 0.0 && !self.instance.chains.followers(task.field).is_empty();
        let by_day = |days: f64| {
            is_link.then(|| ([0.0, DAY_MIN * (days + (task.starts[0] / DAY_MIN).floor())], blink))
        };
        let spans = [span.map(|span| (span, SPAN_BLINK)), by_day(1.0), by_day(2.0), Some((ANY_START, blink))];
        spans.into_iter().flatten().any(|([first, last], blink)| {
            let starts = [larger(first, task.starts[0]), smaller(last, task.starts[1])];
            starts[0] <= starts[1] && self.insert_within(Task { starts, ..task }, blink, room)
        })
    }

    /// Where the place has counted on other tours to give way, lets them. If the move then rises by more than
    /// `limit`, the field is taken out again.
    fn holds_place(&mut self, field: FieldIx, leeway: Leeway, limit: f64) -> bool {
        let particle = &*self.particle;
        let is_sure = leeway == Leeway::None
            && particle.rise() <= limit
            && !particle.timed_tasks(field).any(|(.., task)| task.is_held_up());
        if is_sure || (self.follow_chains() && self.particle.rise() <= limit) {
            return true;
        }
        self.shared.candidates.clear();
        self.cut_field(field);
        self.refresh_candidates();
        self.complete();
        // Whatever has given way for it comes back.
        for at in 0..self.particle.touched.len() {
            let index = self.particle.touched[at];
            if !self.particle.tours[index].timed.is_empty() {
                self.time_again(index, super::Leaving::Cheapest);
            }
        }
        self.follow_chains();
        false
    }

    /// Lists the days to try a new tour on: for the machines that are cheapest for the field, the first two free days
    /// on which the task can start, and unless this is the first plan a random one.
    #[inline(never)]
    pub fn list_days_in_chain(&mut self, task: Task, is_first_plan: bool) {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let (job, mut machines) = (&instance.jobs[task.field], Vec::new());
        let first_start = larger(task.starts[0], job.window.earliest);
        for opening in shared.openings.of(instance, task.field) {
            let machine = instance.slots[opening.slot].machine;
            if machines.len() == MACHINES_TRIED || machines.contains(&machine) {
                continue;
            }
            machines.push(machine);
            let (mut days, mut count) = ([None::<SlotIx>; 3], 0);
            for index in shared.facts.machine_slots[machine].clone().map(|at| SlotIx(at as u32)) {
                let (slot, least_ha) = (&instance.slots[index], instance.least_task(task.field).area_ha);
                if particle.free_units[index] > 0
                    && slot.hours.opens <= task.starts[1]
                    && first_start + job.piece_min(slot, least_ha) <= slot.hours.closes
                {
                    let day = |at: usize| days[at].map_or(u32::MAX, |known| instance.slots[known].day);
                    count += 1;
                    if slot.day < day(0) {
                        (days[0], days[1]) = (Some(index), days[0]);
                    } else if slot.day > day(0) && slot.day < day(1) {
                        days[1] = Some(index);
                    } else if !is_first_plan && shared.random.below(count - 2.min(count - 1)) == 0 {
                        days[2] = Some(index);
                    }
                }
            }
            let is_seen = |_: &SlotIx| !shared.is_erratic || !shared.random.chance(SPAN_BLINK);
            shared.idle_days.extend(days.into_iter().flatten().filter(is_seen));
            shared.work += 4 + count as u64;
        }
    }
}
