//! Finds the best ways from several neighbouring places at once, one in each lane of a vector.
//!
//! Seen from afar, neighbours reach the junctions in nearly the same order. So one search from all of them finds that
//! order, and one pass in it carries every lane along, going back only where a lane has come another way.

use super::dijkstra::{Dijkstra, Drive};
use super::shortcuts::Shortcuts;
use super::{Area, Location};
use wide::f64x2;

/// The most places in one sweep.
const LANES: usize = 32;

/// The pass goes back for what it has missed after this many junctions.
const STRIDE: usize = 64;
/// Places that lie far apart keep it going back. With more visits to each junction than the first, a sweep gives up
/// and takes half as many places. After one with fewer than the second, the next takes twice as many.
const MOST_VISITS: usize = 12;
const FEW_VISITS: usize = 3;

type Lanes = [f64x2; LANES / 2];

/// Where a place gets on the roads, and what it takes to get there.
pub type Starts = [(u32, Drive); 2];

pub struct Sweep<'a> {
    shortcuts: &'a Shortcuts,
    /// From, to and the drive, in an order in which every junction is final before it is left.
    descents: Vec<(u32, u32, Drive)>,
    search: Dijkstra,
    /// The junctions that have lanes, and the position of each among them.
    order: Vec<u32>,
    position: Vec<u32>,
    lanes: Vec<Lanes>,
    /// How many places the next sweep tries.
    width: usize,
}

/// Says whether any lane has improved.
#[inline(always)]
fn improve(known: &mut Lanes, from: &Lanes, drive: Drive) -> bool {
    let (hop, mut is_better) = (f64x2::splat(drive.to_float()), f64x2::ZERO);
    for (known, &from) in known.iter_mut().zip(from) {
        is_better |= (from + hop).simd_lt(*known);
        *known = known.fast_min(from + hop);
    }
    is_better.any()
}

/// Gives one lane a drive, if that is better.
fn offer(lanes: &mut Lanes, lane: usize, drive: Drive) {
    let mut pair = [f64::INFINITY; 2];
    pair[lane % 2] = drive.to_float();
    lanes[lane / 2] = lanes[lane / 2].fast_min(pair.into());
}

impl<'a> Sweep<'a> {
    /// Prepares searches whose answers are wanted at these junctions alone.
    pub fn new(shortcuts: &'a Shortcuts, targets: impl Iterator<Item = u32>) -> Self {
        let count = shortcuts.climbing.junctions();
        Self {
            shortcuts,
            descents: shortcuts.descents_to(targets),
            search: Dijkstra::new(count),
            order: Vec::new(),
            position: vec![u32::MAX; count],
            lanes: Vec::new(),
            width: LANES,
        }
    }

    /// Searches from a few of some grouped places, beginning at `first`, and says from how many.
    pub fn run(&mut self, places: &[Starts], first: usize) -> usize {
        let places = &places[first..];
        loop {
            let count = (self.width - first % self.width).min(places.len());
            self.find_order(&places[..count]);
            if let Some(visits) = self.climb(&places[..count]) {
                if visits < FEW_VISITS * self.order.len() {
                    self.width = LANES.min(2 * self.width);
                }
                self.descend();
                return count;
            }
            self.width /= 2;
        }
    }

    #[inline(never)]
    fn find_order(&mut self, places: &[Starts]) {
        let shortcuts = self.shortcuts;
        self.order.drain(..).for_each(|junction| self.position[junction as usize] = u32::MAX);
        self.lanes.clear();
        self.search
            .start(places.iter().flatten().map(|&(junction, drive)| (shortcuts.turn(junction), drive)));
        while let Some((junction, drive)) = self.search.next() {
            self.lanes_of(junction);
            shortcuts
                .climbing
                .of(junction)
                .iter()
                .for_each(|hop| self.search.offer(hop.junction, drive + hop.drive));
        }
    }

    #[inline(never)]
    fn descend(&mut self) {
        for at in 0..self.descents.len() {
            let (from, to, drive) = self.descents[at];
            if let Some(&lanes) = self.lanes.get(self.position[from as usize] as usize) {
                improve(self.lanes_of(to), &lanes, drive);
            }
        }
    }

    /// The best drive from one of the places to one of the targets.
    #[inline]
    pub fn to(&self, place: usize, junction: u32) -> Drive {
        let lanes = self.lanes.get(self.position[self.shortcuts.turn(junction) as usize] as usize);
        lanes.map_or(Drive::NONE, |lanes| Drive::of_float(lanes[place / 2].to_array()[place % 2]))
    }

    #[inline(always)]
    fn lanes_of(&mut self, junction: u32) -> &mut Lanes {
        let position = &mut self.position[junction as usize];
        if *position == u32::MAX {
            *position = self.order.len() as u32;
            self.order.push(junction);
            self.lanes.push([f64x2::splat(f64::INFINITY); LANES / 2]);
        }
        &mut self.lanes[*position as usize]
    }

    /// Returns the number of visits, unless it gives up. One place alone visits each junction once.
    #[inline(never)]
    fn climb(&mut self, places: &[Starts]) -> Option<usize> {
        for (lane, starts) in places.iter().enumerate() {
            for &(junction, drive) in starts.iter().filter(|start| start.1 != Drive::NONE) {
                offer(self.lanes_of(self.shortcuts.turn(junction)), lane, drive);
            }
        }
        let count = self.order.len();
        let (mut has_news, mut first_news, mut visits) = (vec![true; count], 0, 0);
        for end in (1..=count.div_ceil(STRIDE)).map(|strides| count.min(strides * STRIDE)) {
            while first_news < end {
                for at in std::mem::replace(&mut first_news, end)..end {
                    if !std::mem::take(&mut has_news[at]) {
                        continue;
                    }
                    visits += 1;
                    let own = self.lanes[at];
                    for hop in self.shortcuts.climbing.of(self.order[at]) {
                        let next = self.position[hop.junction as usize] as usize;
                        if self.lanes.get_mut(next).is_some_and(|lanes| improve(lanes, &own, hop.drive)) {
                            has_news[next] = true;
                            first_news = if next < at { first_news.min(next) } else { first_news };
                        }
                    }
                }
                if visits > MOST_VISITS * count && places.len() > 1 {
                    return None;
                }
            }
        }
        Some(visits)
    }
}

/// Orders places so that each [`LANES`] in a row lie close together, and so does each half of them, and so on.
pub fn group_neighbours(places: &mut [usize], location: &dyn Fn(usize) -> Location) {
    if places.len() < 2 {
        return;
    }
    let [width, height] = places.iter().fold(Area::EMPTY, |area, &at| area.with(location(at))).sides_km();
    let half = (places.len() / 2).next_multiple_of(LANES.min(places.len().next_power_of_two() / 2));
    let axis = usize::from(height > width);
    places.select_nth_unstable_by(half, |&a, &b| location(a)[axis].total_cmp(&location(b)[axis]));
    let (low, high) = places.split_at_mut(half);
    group_neighbours(low, location);
    group_neighbours(high, location);
}
