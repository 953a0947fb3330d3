//! The best ways from some junctions to all others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A machine pays for its km as well as its time, so a way is ranked by its minutes plus this many for each km.
const MIN_PER_KM: u64 = 2;
/// Time counts in ticks of 6 ms, so a decimeter's rank is a whole number of them.
const TICKS_PER_MIN: f64 = 10_000.0;
const LENGTH_BITS: u32 = 26;

/// A way's rank and length in one number, so that one comparison finds the better way and one sum joins two: the
/// rank in ticks above, and decimeters in the lowest bits. Up to some 2,000 km, a float holds it exactly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Drive(u64);

impl Drive {
    pub const NONE: Self = Self(u64::MAX);

    pub fn new(km: f64, speed_kmh: u8) -> Self {
        let ticks = (km / f64::from(speed_kmh) * 60.0 * TICKS_PER_MIN).round() as u32;
        let decimeters = ((km * 1e4).round() as u64).min((1 << LENGTH_BITS) - 1);
        Self((u64::from(ticks) + MIN_PER_KM * decimeters) << LENGTH_BITS | decimeters)
    }

    /// Of a drive that there is.
    #[inline(always)]
    pub fn to_float(self) -> f64 {
        self.0 as i64 as f64
    }

    /// Infinity is no drive.
    #[inline(always)]
    pub fn of_float(value: f64) -> Self {
        Self(value as u64)
    }

    fn decimeters(self) -> u64 {
        self.0 % (1 << LENGTH_BITS)
    }

    /// To the meter.
    pub fn km(self) -> f64 {
        ((self.decimeters() + 5) / 10) as f64 / 1000.0
    }

    /// To a hundredth.
    pub fn minutes(self) -> f64 {
        let ticks = (self.0 >> LENGTH_BITS).saturating_sub(MIN_PER_KM * self.decimeters());
        ((ticks + 50) / 100) as f64 / 100.0
    }
}

impl std::ops::Add for Drive {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

/// A drive to a junction, or from one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hop {
    pub junction: u32,
    /// The link that it follows. A shortcut follows several, and names none.
    pub link: u32,
    pub drive: Drive,
}

/// The hops of each junction, in one array.
pub struct Hops {
    starts: Vec<u32>,
    all: Vec<Hop>,
}

impl Hops {
    pub fn new(junctions: usize, hops: impl Iterator<Item = (u32, Hop)> + Clone) -> Self {
        let mut starts = vec![0; junctions + 2];
        hops.clone().for_each(|(owner, _)| starts[owner as usize + 2] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut all = vec![Hop::default(); starts[junctions + 1] as usize];
        for (owner, hop) in hops {
            let next = &mut starts[owner as usize + 1];
            all[*next as usize] = hop;
            *next += 1;
        }
        starts.pop();
        Self { starts, all }
    }

    pub fn junctions(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn of(&self, junction: u32) -> &[Hop] {
        &self.all[self.starts[junction as usize] as usize..self.starts[junction as usize + 1] as usize]
    }
}

/// One search after another. Each clears only what the last has reached.
pub struct Dijkstra {
    drives: Vec<Drive>,
    reached: Vec<u32>,
    queue: BinaryHeap<Reverse<(Drive, u32)>>,
}

impl Dijkstra {
    pub fn new(junctions: usize) -> Self {
        Self { drives: vec![Drive::NONE; junctions], reached: Vec::new(), queue: BinaryHeap::new() }
    }

    pub fn start(&mut self, starts: impl IntoIterator<Item = (u32, Drive)>) {
        self.reached.drain(..).for_each(|junction| self.drives[junction as usize] = Drive::NONE);
        self.queue.clear();
        starts.into_iter().for_each(|(junction, drive)| self.offer(junction, drive));
    }

    /// The best drive found so far.
    #[inline(always)]
    pub fn to(&self, junction: u32) -> Drive {
        self.drives[junction as usize]
    }

    /// Records a drive if it is better, and says whether it was.
    #[inline(always)]
    pub fn improve(&mut self, junction: u32, drive: Drive) -> bool {
        let known = &mut self.drives[junction as usize];
        let is_better = drive < *known;
        if is_better && std::mem::replace(known, drive) == Drive::NONE {
            self.reached.push(junction);
        }
        is_better
    }

    #[inline(always)]
    pub fn offer(&mut self, junction: u32, drive: Drive) {
        if self.improve(junction, drive) {
            self.queue.push(Reverse((drive, junction)));
        }
    }

    /// The nearest junction that has not had its turn.
    #[inline(always)]
    pub fn next(&mut self) -> Option<(u32, Drive)> {
        loop {
            let Reverse((drive, junction)) = self.queue.pop()?;
            if drive == self.to(junction) {
                return Some((junction, drive));
            }
        }
    }

    /// Goes on for as long as `goes_on` wants a drive of that length.
    #[inline(always)]
    pub fn run(&mut self, hops: &Hops, goes_on: impl Fn(&Self, Drive) -> bool) {
        while let Some((junction, drive)) = self.next().filter(|next| goes_on(self, next.1)) {
            hops.of(junction).iter().for_each(|hop| self.offer(hop.junction, drive + hop.drive));
        }
    }
}
