//! The junctions and links that a machine can drive, as far as each can be reached from every other.

use super::dijkstra::{Drive, Hop, Hops};
use super::{Network, Size};
use crate::geometry::distance::great_circle_km;
use petgraph::{algo::kosaraju_scc, graph::DiGraph};
use std::ops::Range;

/// A stretch of road from one junction to the next.
#[derive(Clone, Debug)]
pub struct Link {
    pub ends: [u32; 2],
    /// Its points, as positions in the network's courses.
    pub course: Range<usize>,
    pub km: f64,
    pub speed_kmh: u8,
    pub is_one_way: bool,
}

pub struct Graph {
    pub links: Vec<Link>,
    /// The hops that leave each junction, and those that arrive at it.
    pub leaving: Hops,
    pub arriving: Hops,
}

impl Link {
    /// Each hop along it, with the junction that it leaves.
    fn hops(&self, link: u32) -> impl Iterator<Item = (u32, Hop)> + Clone + use<> {
        // Two nodes may lie on one spot, and a way is traced back by its ever shorter drives.
        let drive = Drive::new(self.km.max(1e-4), self.speed_kmh);
        let [first, last] = self.ends;
        let ways = [(first, last), (last, first)].into_iter().take(if self.is_one_way { 1 } else { 2 });
        ways.map(move |(from, junction)| (from, Hop { junction, link, drive }))
    }
}

impl Graph {
    pub fn new(network: &Network, size: Size) -> Self {
        let (mut links, junctions) = links_of(network, size);
        let junctions = keep_connected(&mut links, junctions);
        let hops = || links.iter().zip(0..).flat_map(|(link, index)| link.hops(index));
        let leaving = Hops::new(junctions, hops());
        let arriving =
            Hops::new(junctions, hops().map(|(from, hop)| (hop.junction, Hop { junction: from, ..hop })));
        Self { links, leaving, arriving }
    }
}

/// The length along some points of a road.
pub fn length_km(network: &Network, course: Range<usize>) -> f64 {
    course.skip(1).map(|at| great_circle_km(network.location(at - 1), network.location(at))).sum()
}

/// The links, and the number of junctions. At a barrier that stops the machine, each link has a junction to itself.
fn links_of(network: &Network, size: Size) -> (Vec<Link>, usize) {
    let open = || network.spans().filter(|(road, _)| road.speed_kmh > 0 && size.fits(road.limits));
    let mut uses = vec![0_u8; network.points.len()];
    let mut is_blocked = vec![false; network.points.len()];
    for &point in open().flat_map(|(_, span)| &network.courses[span]) {
        uses[point as usize] = uses[point as usize].saturating_add(1);
    }
    for &(point, limits) in &network.barriers {
        is_blocked[point as usize] |= !limits.is_some_and(|limits| size.fits(limits));
    }
    let (mut links, mut junctions) = (Vec::new(), 0);
    let mut junction_of = vec![u32::MAX; network.points.len()];
    let mut junction_at = |at: usize| {
        let point = network.courses[at] as usize;
        if junction_of[point] == u32::MAX || is_blocked[point] {
            junction_of[point] = junctions;
            junctions += 1;
        }
        junction_of[point]
    };
    for (road, span) in open() {
        let mut first = span.start;
        for at in span.clone().skip(1) {
            let point = network.courses[at] as usize;
            if uses[point] > 1 || is_blocked[point] || at + 1 == span.end {
                links.push(Link {
                    ends: [first, at].map(&mut junction_at),
                    course: first..at + 1,
                    km: length_km(network, first..at + 1),
                    speed_kmh: road.speed_kmh,
                    is_one_way: road.is_one_way,
                });
                first = at;
            }
        }
    }
    (links, junctions as usize)
}

/// Keeps the part with the most km in which every junction can be reached from every other. Returns how many
/// junctions it has. They are numbered anew, in an order that keeps neighbours close in memory.
fn keep_connected(links: &mut Vec<Link>, junctions: usize) -> usize {
    let hops = links.iter().flat_map(|link| link.hops(0)).map(|(from, hop)| (from, hop.junction));
    let mut graph = DiGraph::<(), ()>::with_capacity(junctions, 2 * links.len());
    (0..junctions).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(hops);
    let parts = kosaraju_scc(&graph);
    let (mut part_of, mut number) = (vec![0; junctions], vec![0; junctions]);
    for (part, members) in parts.iter().enumerate() {
        for (member, at) in members.iter().zip(0..) {
            (part_of[member.index()], number[member.index()]) = (part, at);
        }
    }
    let part_with = |link: &Link| {
        let [one, other] = link.ends.map(|end| part_of[end as usize]);
        (one == other).then_some(one)
    };
    let mut km = vec![0.0; parts.len()];
    links.iter().for_each(|link| part_with(link).into_iter().for_each(|part| km[part] += link.km));
    let Some(largest) = (0..parts.len()).max_by(|&a, &b| km[a].total_cmp(&km[b])) else { return 0 };
    links.retain(|link| part_with(link) == Some(largest));
    links.iter_mut().for_each(|link| link.ends = link.ends.map(|end| number[end as usize]));
    parts[largest].len()
}
