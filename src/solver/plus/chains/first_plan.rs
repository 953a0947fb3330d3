//! What a first plan does for chains: it places each in one go, and takes a step back where that fails.

use crate::model::DAY_MIN;
use crate::plan::{FieldIx, Instance};
use crate::solver::plus::mover::Mover;
use crate::solver::plus::tuning::chains::{DAYS_PUT_OFF, MOST_LOOSENED, MOST_PUT_OFF};

impl Mover<'_> {
    /// Serves a field that has no place after its earlier orders as they are, by trying those on later days.
    #[cold]
    pub fn put_off_earlier(&mut self, field: FieldIx) {
        let earlier =
            self.instance.chains.before(field).take_while(|&other| self.particle.tour_of[other].is_real());
        let Some(first) = earlier.take(MOST_PUT_OFF).last() else { return };
        let day = self.instance.slots[self.particle.tours[self.particle.tour_of[first]].slot].day;
        let last_day = self.instance.slots.iter().map(|slot| slot.day).max().unwrap_or(0);
        for later_day in DAYS_PUT_OFF.iter().map(|days| day + days).filter(|&day| day <= last_day) {
            // A try may have declined the first order.
            if self.particle.tour_of[field].is_real() || !self.particle.tour_of[first].is_real() {
                break;
            }
            self.shared.candidates.clear();
            self.loosen(first);
            for at in 0..MOST_LOOSENED {
                self.shared.loose.get(at).copied().into_iter().for_each(|loose| self.loosen_followers(loose));
            }
            self.shared.loose.push(field);
            self.shared.taken_in.push(field);
            self.shared.span = Some((first, [DAY_MIN * f64::from(later_day - 1), f64::INFINITY]));
            self.recreate(0.0, false);
            self.settle(0.0);
        }
    }
}

/// Reorders a queue, which is worked from its end, so that each chain is placed in one go from its first order on.
#[cold]
pub fn in_order_of_chains(instance: &Instance, queue: Vec<FieldIx>) -> Vec<FieldIx> {
    let (chains, mut is_waiting, mut ordered) =
        (&instance.chains, vec![false; instance.jobs.len()], Vec::new());
    queue.iter().for_each(|&field| is_waiting[field] = true);
    let is_first = |field: &FieldIx| chains.link(*field).is_none_or(|link| !is_waiting[link.earlier]);
    for first in queue.into_iter().rev().filter(is_first).collect::<Vec<_>>() {
        let mut next = vec![first];
        while let Some(field) = next.pop() {
            if std::mem::take(&mut is_waiting[field]) {
                ordered.push(field);
                next.extend_from_slice(chains.followers(field));
            }
        }
    }
    ordered.reverse();
    ordered
}
