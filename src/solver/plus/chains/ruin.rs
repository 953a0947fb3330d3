//! Takes out the orders of a chain together, and lets them be put back in order.

use crate::model::DAY_MIN;
use crate::plan::{FieldIx, Hours, smaller};
use crate::solver::plus::tuning::chains::{
    ERRATIC, MOST_LOOSENED, SPAN_OF_A_DAY, SPAN_STAYS, WITH_EARLIER, WITH_FOLLOWERS, WITH_SPAN,
};
use crate::solver::plus::{mover::Mover, particle::TourIx};

impl Mover<'_> {
    /// Adds to the fields that a ruin has loosened: the unserved orders of their chains, and by chance the others,
    /// without which none of them could change its day. Their tours are listed among the candidates.
    #[inline(never)]
    pub fn loosen_chains(&mut self, seed: FieldIx, mut at: usize) {
        let (chains, most) = (&self.instance.chains, self.shared.loose.len() + MOST_LOOSENED);
        let is_trouble = self.shared.taken_in.contains(&seed);
        let with_followers = self.shared.random.chance(WITH_FOLLOWERS);
        let with_earlier = self.shared.random.chance(WITH_EARLIER[usize::from(is_trouble)]);
        while let Some(&field) = self.shared.loose.get(at) {
            at += 1;
            let earlier = chains.link(field).map(|link| (link.earlier, with_earlier));
            let followers = chains.followers(field).iter().map(|&follower| (follower, with_followers));
            for (other, is_wanted) in earlier.into_iter().chain(followers) {
                let index = self.particle.tour_of[other];
                if self.shared.loose.len() >= most || self.shared.loose.contains(&other) {
                    continue;
                } else if index == TourIx::UNSERVED {
                    self.shared.loose.push(other);
                    self.shared.taken_in.push(other);
                } else if index.is_real() && is_wanted {
                    self.loosen(other);
                }
            }
        }
        if self.shared.random.chance(WITH_SPAN[usize::from(is_trouble)]) {
            self.draw_span(seed);
        }
        self.shared.is_erratic = self.shared.random.chance(ERRATIC[usize::from(is_trouble)]);
    }

    /// An order's cheapest place may leave its followers none. So the seed, or a loose order before it, is sought
    /// a place on a random day, or in a random part of one.
    fn draw_span(&mut self, mut field: FieldIx) {
        let (instance, shared) = (self.instance, &mut *self.shared);
        while let Some(link) = instance.chains.link(field).filter(|link| shared.loose.contains(&link.earlier))
        {
            if shared.random.chance(SPAN_STAYS) {
                break;
            }
            field = link.earlier;
        }
        let openings = shared.openings.of(instance, field);
        let Some(opening) = openings.get(shared.random.below(openings.len().max(1))) else { return };
        let Hours { opens, closes, .. } = instance.slots[opening.slot].hours;
        let third = smaller(closes - opens, DAY_MIN) / 3.0;
        let first = opens + third * shared.random.below(3) as f64;
        shared.span = Some((
            field,
            if shared.random.chance(SPAN_OF_A_DAY) { [opens, closes] } else { [first, first + third] },
        ));
    }

    /// Takes all of a served field out, and lists its tours among the candidates, which have to be refreshed.
    pub(super) fn loosen(&mut self, field: FieldIx) {
        self.shared.loose.push(field);
        self.cut_field(field);
    }

    /// The same for one that is loose already.
    pub(super) fn cut_field(&mut self, field: FieldIx) {
        let mut index = std::mem::replace(&mut self.particle.tour_of[field], TourIx::UNSERVED);
        loop {
            self.particle.edit(index).cut(|task| task.field == field);
            if !self.shared.candidates.contains(&index) {
                self.shared.candidates.push(index);
            }
            let Some(&other) = self.particle.tours_with(field).first() else { return };
            index = other;
        }
    }

    /// Loosens the followers of a field, and refreshes the candidates.
    #[inline(never)]
    pub fn loosen_followers(&mut self, field: FieldIx) {
        for &follower in self.instance.chains.followers(field) {
            if self.particle.tour_of[follower].is_real() {
                self.loosen(follower);
            }
        }
        self.refresh_candidates();
        self.shared.candidates.clear();
    }

    /// Lets the next loose field be one whose earlier order is not loose.
    #[inline(never)]
    pub fn earlier_first(&mut self) {
        let (chains, loose) = (&self.instance.chains, &mut self.shared.loose);
        while let Some(link) = loose.last().and_then(|&field| chains.link(field))
            && let Some(at) = loose.iter().position(|&field| field == link.earlier)
        {
            loose[at..].rotate_left(1);
        }
    }
}
