//! Shortens one long tour that no window binds, where the order of its stops decides nothing but its length.
//!
//! Three drives at a time are replaced by shorter ones (Lin 1965). When none can be, three runs of stops change places,
//! and the same is done around them (Martin, Otto and Felten 1991). The tour is priced once, at the end.

use super::mover::Mover;
use super::particle::TourIx;
use super::tuning::reorder::{
    CHANCE_PER_STOP, FROM_STOPS, LONGEST_RUN, MOST_FURTHER_WORK, NEIGHBOURS, WORK_PER_STOP,
};
use crate::geometry::distance::{Distances, PlaceIx};

/// A stop, by its place on the tour as it was. The center is the last.
type StopIx = usize;

/// Four stops, of which the first is next to the second and the third to the fourth, in the same direction. A turn
/// joins the first to the third, and the second to the fourth.
type Turn = [StopIx; 4];

/// A tour as a circle, which may be driven either way.
struct Circle<'a> {
    distances: &'a Distances,
    places: Vec<PlaceIx>,
    /// For each stop, the nearest others and their km. The list may end early with infinite ones.
    near: Vec<[(StopIx, f64); NEIGHBOURS]>,
    order: Vec<StopIx>,
    position: Vec<usize>,
    /// The stops to look around.
    queue: Vec<StopIx>,
    is_queued: Vec<bool>,
    /// The turns that may have to be taken back, and the km that they add.
    turns: Vec<Turn>,
    rise: f64,
    work: u64,
}

impl Mover<'_> {
    /// Draws whether a tour is reordered now. It must be a plain day, with no road table.
    #[inline]
    pub fn is_due_for_reordering(&mut self, index: TourIx) -> bool {
        let tour = &self.particle.tours[index];
        tour.tasks.len() >= FROM_STOPS
            && !self.shared.facts.has_windows
            && tour.origin.place == self.instance.slots[tour.slot].home
            && self.shared.random.chance(CHANCE_PER_STOP * tour.tasks.len() as f64)
    }

    #[inline(never)]
    pub fn reorder(&mut self, index: TourIx, temperature: f64) {
        let mut circle = self.circle(index);
        let (count, per_km) =
            (circle.order.len(), self.instance.slots[self.particle.tours[index].slot].per_km);
        let (until, first) = (
            WORK_PER_STOP[0] * count as u64 + MOST_FURTHER_WORK.min(WORK_PER_STOP[1] * count as u64),
            self.shared.random.below(count),
        );
        (0..count).for_each(|at| circle.enqueue((first + at) % count));
        circle.shorten(until);
        while circle.work < until {
            circle.turns.clear();
            circle.rise = 0.0;
            let longest = LONGEST_RUN.min(count / 4);
            let lengths = [(); 3].map(|()| 1 + self.shared.random.below(longest));
            circle.shuffle_runs(self.shared.random.below(count), lengths);
            circle.shorten(2 * until);
            if per_km * circle.rise > self.allowance(temperature) {
                circle.undo();
            }
        }
        let tasks = std::mem::take(&mut self.particle.edit(index).tasks);
        let center = circle.position[count - 1];
        self.particle.tours[index].tasks =
            (1..count).map(|at| tasks[circle.order[(center + at) % count]]).collect();
        self.shared.work += circle.work;
        self.refresh(index);
    }
}

impl<'a> Mover<'a> {
    fn circle(&mut self, index: TourIx) -> Circle<'a> {
        let (instance, particle, shared) = (self.instance, &*self.particle, &mut *self.shared);
        let (tour, mut stop_of) = (&particle.tours[index], vec![0; instance.jobs.len()]);
        tour.tasks.iter().enumerate().for_each(|(stop, task)| stop_of[task.field] = stop);
        let mut places: Vec<PlaceIx> =
            tour.tasks.iter().map(|task| instance.jobs[task.field].place).collect();
        places.push(tour.origin.place);
        let mut near = vec![[(0, f64::INFINITY); NEIGHBOURS]; places.len()];
        for ((task, &place), near) in tour.tasks.iter().zip(&places).zip(&mut near) {
            let others = shared.neighbours.of(instance, &shared.facts, task.field)[1..].iter();
            for (near, &other) in
                near.iter_mut().zip(others.filter(|&&other| particle.tour_of[other] == index))
            {
                *near = (stop_of[other], instance.distances.km(place, instance.jobs[other].place));
            }
        }
        let order: Vec<StopIx> = (0..places.len()).collect();
        Circle {
            distances: &instance.distances,
            near,
            position: order.clone(),
            order,
            queue: Vec::new(),
            is_queued: vec![false; places.len()],
            turns: Vec::new(),
            rise: 0.0,
            work: 8 * places.len() as u64,
            places,
        }
    }
}

impl Circle<'_> {
    #[inline]
    fn km(&self, one: StopIx, other: StopIx) -> f64 {
        self.distances.km(self.places[one], self.places[other])
    }

    /// The stop after this one, or the one before.
    #[inline(always)]
    fn next(&self, stop: StopIx, is_forward: bool) -> StopIx {
        let (at, last) = (self.position[stop], self.order.len() - 1);
        self.order[match is_forward {
            true => {
                if at == last {
                    0
                } else {
                    at + 1
                }
            }
            false => {
                if at == 0 {
                    last
                } else {
                    at - 1
                }
            }
        }]
    }

    /// Whether a stop lies on the way from `first` to `last`, or is one of them.
    #[inline(always)]
    fn is_between(&self, [first, stop, last]: [StopIx; 3], is_forward: bool) -> bool {
        let (first, last) = if is_forward { (first, last) } else { (last, first) };
        let ahead = |stop: StopIx| self.position[stop].wrapping_sub(self.position[first]);
        ahead(stop) <= ahead(last)
    }

    fn enqueue(&mut self, stop: StopIx) {
        if !std::mem::replace(&mut self.is_queued[stop], true) {
            self.queue.push(stop);
        }
    }

    /// Looks around the stops in the queue, until it is empty or this much work is done.
    fn shorten(&mut self, until: u64) {
        while self.work < until
            && let Some(stop) = self.queue.pop()
        {
            self.is_queued[stop] = false;
            _ = self.shorten_at(stop, true) || self.shorten_at(stop, false);
        }
    }

    /// Drops the drive from `a` to the next stop `b`, joins that to a near `c`, drops a drive from there to `d`, and
    /// either goes back to `a` or does the same once more, with `e` and `f`. Makes the first change that saves anything.
    fn shorten_at(&mut self, a: StopIx, is_forward: bool) -> bool {
        let b = self.next(a, is_forward);
        let first_km = self.km(a, b);
        // Sums are rounded, and a gain of nothing could be made for ever.
        let least = 1e-9 * (1.0 + first_km);
        self.work += 4;
        for (c, km) in self.near[b].into_iter().take_while(|&(_, km)| km < first_km) {
            for is_after_c in [false, true] {
                let d = self.next(c, is_after_c == is_forward);
                if c == a || d == b || d == a {
                    continue;
                }
                let saved = first_km - km + self.km(c, d);
                if !is_after_c && saved - self.km(d, a) > least {
                    return self.make(&[[a, b, d, c]]);
                }
                for (e, km) in self.near[d].into_iter().take_while(|&(_, km)| km < saved) {
                    self.work += 2;
                    let is_inside = self.is_between([b, e, c], is_forward);
                    let pays = |f: StopIx| saved - km + self.km(e, f) - self.km(f, a) > least;
                    if e == c || e == a {
                        continue;
                    } else if !is_after_c {
                        let f = self.next(e, is_inside == is_forward);
                        if f != d && pays(f) {
                            return self.make(&[[a, b, d, c], [a, d, f, e]]);
                        }
                    } else if is_inside {
                        let [before, after] = [self.next(e, !is_forward), self.next(e, is_forward)];
                        if pays(after) {
                            return self.make(&[[a, b, c, d], [a, c, after, e], [c, e, b, d]]);
                        } else if e != b && pays(before) {
                            return self.make(&[[a, b, before, e], [b, e, c, d]]);
                        }
                    }
                }
            }
        }
        false
    }

    /// Lets the three runs after a position come in the opposite order, each as it is.
    fn shuffle_runs(&mut self, mut at: usize, lengths: [usize; 3]) {
        let [[a, b], [c, d], [e, f], [g, h]] = [0, lengths[0], lengths[1], lengths[2]].map(|length| {
            at += length;
            [at, at + 1].map(|at| self.order[at % self.order.len()])
        });
        self.make(&[[a, b, g, h], [a, g, f, e], [g, e, d, c], [e, c, b, h]]);
    }

    /// Returns `true`.
    fn make(&mut self, turns: &[Turn]) -> bool {
        for &turn @ [a, b, c, d] in turns {
            self.rise += self.km(a, c) + self.km(b, d) - self.km(a, b) - self.km(c, d);
            turn.into_iter().for_each(|stop| self.enqueue(stop));
            self.turns.push(turn);
            self.turn(turn);
        }
        true
    }

    fn undo(&mut self) {
        while let Some([a, b, c, d]) = self.turns.pop() {
            self.turn([a, c, b, d]);
        }
    }

    /// Reverses the shorter of the two parts that the turn cuts the circle in.
    fn turn(&mut self, [a, b, c, d]: Turn) {
        let count = self.order.len();
        let [a, b, c, d] = if self.next(a, true) == b { [a, b, c, d] } else { [d, c, b, a] };
        let length = (self.position[d] + count - self.position[b]) % count;
        let (first, last, length) = if 2 * length <= count { (b, c, length) } else { (d, a, count - length) };
        let (mut low, mut high) = (self.position[first], self.position[last]);
        self.work += 4 + length as u64 / 8;
        for _ in 0..length / 2 {
            self.order.swap(low, high);
            (self.position[self.order[low]], self.position[self.order[high]]) = (low, high);
            (low, high) =
                (if low + 1 == count { 0 } else { low + 1 }, if high == 0 { count } else { high } - 1);
        }
    }
}
