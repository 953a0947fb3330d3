//! Makes many searches on one graph quick: a contraction hierarchy (Geisberger, Sanders, Schultes and Delling 2008)
//! that stops at a core, and is swept down to the targets alone (Delling, Goldberg and Werneck 2011).
//!
//! Junctions are taken out one by one, the least connected first, and shortcuts keep the best ways among the
//! rest. Every best way then climbs to later junctions, crosses the core that is left, and descends.

use super::dijkstra::{Dijkstra, Drive, Hop, Hops};
use super::graph::Graph;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The search for a way round a junction gives up after this many others. That may add a needless shortcut.
const WAY_ROUND_STEPS: usize = 40;
/// A junction with more pairs of a hop to it and a hop from it stays in the core, since shortcuts would multiply.
const MOST_PAIRS: usize = 150;
const BYTES_PER_JUNCTION: usize = 500;

pub struct Shortcuts {
    /// Each junction's turn, with the core last. The hops below use these numbers.
    turn: Vec<u32>,
    /// To later junctions, and within the core.
    pub climbing: Hops,
    /// From later junctions.
    descending: Hops,
}

/// The graph while junctions are taken out. Those that are out keep the hops that they had then.
struct Remaining {
    leaving: Vec<Vec<Hop>>,
    arriving: Vec<Vec<Hop>>,
    /// The most junctions, one after another, that lie under each. It spreads the work evenly.
    depth: Vec<usize>,
    search: Dijkstra,
}

impl Remaining {
    fn pairs(&self, junction: u32) -> usize {
        self.leaving[junction as usize].len() * self.arriving[junction as usize].len()
    }

    fn rank(&self, junction: u32) -> usize {
        self.pairs(junction) + 4 * self.depth[junction as usize]
    }

    fn connect(&mut self, from: u32, to: u32, drive: Drive) {
        for (hops, junction) in
            [(&mut self.leaving[from as usize], to), (&mut self.arriving[to as usize], from)]
        {
            match hops.iter_mut().find(|hop| hop.junction == junction) {
                Some(hop) => hop.drive = hop.drive.min(drive),
                None => hops.push(Hop { junction, link: 0, drive }),
            }
        }
    }

    // A browser optimises a function from its next call on, so the hot loops must not be part of one long call.
    #[inline(never)]
    fn take_out(&mut self, junction: u32) {
        let at = junction as usize;
        let (leaving, arriving) =
            (std::mem::take(&mut self.leaving[at]), std::mem::take(&mut self.arriving[at]));
        for (own, others) in [(&leaving, &mut self.arriving), (&arriving, &mut self.leaving)] {
            for other in own.iter().map(|hop| hop.junction as usize) {
                others[other].retain(|hop| hop.junction != junction);
                self.depth[other] = self.depth[other].max(self.depth[at] + 1);
            }
        }
        for from in &arriving {
            self.search_round(from, &leaving);
            for to in &leaving {
                if self.search.to(to.junction) > from.drive + to.drive {
                    self.connect(from.junction, to.junction, from.drive + to.drive);
                }
            }
        }
        (self.leaving[at], self.arriving[at]) = (leaving, arriving);
    }

    /// Looks for other ways than through the junction that `from` arrives at and `onward` leave.
    fn search_round(&mut self, from: &Hop, onward: &[Hop]) {
        self.search.start([(from.junction, Drive::default())]);
        for _ in 0..WAY_ROUND_STEPS {
            let through = onward.iter().map(|to| (from.drive + to.drive, self.search.to(to.junction)));
            let Some((longest, _)) = through.filter(|(through, round)| round > through).max() else { return };
            let Some((junction, drive)) = self.search.next().filter(|next| next.1 < longest) else { return };
            for hop in &self.leaving[junction as usize] {
                if drive + hop.drive <= longest {
                    self.search.offer(hop.junction, drive + hop.drive);
                }
            }
        }
    }
}

impl Shortcuts {
    pub fn new(graph: &Graph) -> Self {
        let count = graph.leaving.junctions();
        let all = || 0..count as u32;
        // Each time that a WebAssembly memory grows, the host may collect its garbage. So it grows once, for all lists.
        let mut room = Vec::<u8>::new();
        _ = room.try_reserve_exact(count.saturating_mul(BYTES_PER_JUNCTION));
        drop(std::hint::black_box(room));
        let mut rest = Remaining {
            leaving: vec![Vec::new(); count],
            arriving: vec![Vec::new(); count],
            depth: vec![0; count],
            search: Dijkstra::new(count),
        };
        for from in all() {
            let hops = graph.leaving.of(from).iter().filter(|hop| hop.junction != from);
            hops.for_each(|hop| rest.connect(from, hop.junction, hop.drive));
        }
        let mut queue: BinaryHeap<_> =
            all().map(|junction| Reverse((rest.rank(junction), junction))).collect();
        let (mut order, mut core) = (Vec::with_capacity(count), Vec::new());
        while let Some(Reverse((rank, junction))) = queue.pop() {
            if rest.rank(junction) > rank {
                queue.push(Reverse((rest.rank(junction), junction)));
            } else if rest.pairs(junction) > MOST_PAIRS {
                core.push(junction);
            } else {
                rest.take_out(junction);
                order.push(junction);
            }
        }
        core.sort_unstable();
        core.iter().for_each(|&junction| rest.arriving[junction as usize].clear());
        let mut turn = vec![0; count];
        order.iter().chain(&core).zip(0..).for_each(|(&junction, at)| turn[junction as usize] = at);
        let by_turn = |lists: &[Vec<Hop>]| {
            let hops =
                lists.iter().zip(&turn).flat_map(|(hops, &own)| hops.iter().map(move |hop| (own, hop)));
            Hops::new(
                count,
                hops.map(|(own, hop)| (own, Hop { junction: turn[hop.junction as usize], ..*hop })),
            )
        };
        Self { climbing: by_turn(&rest.leaving), descending: by_turn(&rest.arriving), turn }
    }

    #[inline(always)]
    pub fn turn(&self, junction: u32) -> u32 {
        self.turn[junction as usize]
    }

    /// The hops down to some junctions as from, to and the drive, in an order in which none leaves a junction
    /// before all have arrived at it.
    pub fn descents_to(&self, targets: impl Iterator<Item = u32>) -> Vec<(u32, u32, Drive)> {
        let mut is_needed = vec![false; self.turn.len()];
        targets.for_each(|junction| is_needed[self.turn(junction) as usize] = true);
        let mut descents = Vec::new();
        for at in 0..self.turn.len() as u32 {
            for hop in if is_needed[at as usize] { self.descending.of(at) } else { &[] } {
                is_needed[hop.junction as usize] = true;
                descents.push((hop.junction, at, hop.drive));
            }
        }
        descents.reverse();
        descents
    }
}
