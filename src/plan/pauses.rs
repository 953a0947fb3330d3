//! Breaks and outages in place. They suspend whatever a unit is doing.
//!
//! The *working clock* stops in pauses. On it a drive or a task takes the same time whenever it starts, and a
//! window is still a window, so everything that reasons about time can ignore pauses.

use super::{larger, smaller};
use crate::model::Minutes;

/// Work that would reach this far into a pause is finished before it.
const OVERLAP_MIN: Minutes = 1e-6;

/// The times at which a unit stands still, as `[from, to]`: in order, and apart from each other.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pauses(Vec<[Minutes; 2]>);

impl Pauses {
    pub(super) fn add(&mut self, [mut from, mut to]: [Minutes; 2]) {
        if from >= to {
            return;
        }
        let first = self.0.partition_point(|pause| pause[1] < from);
        while let Some(&[begins, ends]) = self.0.get(first).filter(|pause| pause[0] <= to) {
            (from, to) = (smaller(from, begins), larger(to, ends));
            self.0.remove(first);
        }
        self.0.insert(first, [from, to]);
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A time on the working clock.
    #[inline]
    pub(crate) fn working(&self, time: Minutes) -> Minutes {
        self.0.iter().fold(time, |rest, &[from, to]| rest - larger(0.0, smaller(time, to) - from))
    }

    /// The first and the last time of day at which the working clock shows `working`. They differ in a pause.
    pub(crate) fn times_of(&self, working: Minutes) -> [Minutes; 2] {
        let (mut first, mut last) = (working, working);
        for &[from, to] in &self.0 {
            if first > from + OVERLAP_MIN {
                first += to - from;
            }
            if last > from - 1e-9 {
                last = larger(to, last + to - from);
            }
        }
        [first, last]
    }

    /// When something that begins at `time` and takes `minutes` ends.
    #[inline]
    pub(crate) fn advance(&self, mut time: Minutes, mut minutes: Minutes) -> Minutes {
        for &[from, to] in &self.0 {
            let before = larger(0.0, from - time);
            if to > time && minutes > before + OVERLAP_MIN {
                (time, minutes) = (to, minutes - before);
            }
        }
        time + minutes
    }

    /// Whether the time falls in a pause.
    #[inline]
    pub(super) fn hold(&self, time: Minutes) -> bool {
        self.0.iter().any(|&[from, to]| from <= time && time < to)
    }

    /// The end of the pause that the time falls in, or else the time.
    pub(super) fn over(&self, time: Minutes) -> Minutes {
        self.0.iter().find(|&&[from, to]| from <= time + 1e-9 && time < to).map_or(time, |pause| pause[1])
    }

    /// The pauses, cut to a span of time.
    pub(crate) fn between(&self, first: Minutes, last: Minutes) -> impl Iterator<Item = [Minutes; 2]> {
        let cut = self.0.iter().map(move |&[from, to]| [larger(from, first), smaller(to, last)]);
        cut.filter(|[from, to]| to - from > OVERLAP_MIN)
    }

    /// The minutes from `first` to `last`, pauses aside.
    pub(crate) fn working_min(&self, first: Minutes, last: Minutes) -> Minutes {
        self.working(last) - self.working(first)
    }
}
