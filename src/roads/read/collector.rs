//! Makes a network of nodes and ways as they stream by.
//!
//! Nodes come first and do not say what they are part of, so all of those in the area are kept until the ways come.

use super::{nodes::Nodes, refusal};
use crate::model::{InputError, rounded};
use crate::roads::network::{Road, location_of};
use crate::roads::profile::{self, Tags};
use crate::roads::{Area, Location, Network, Village, size::Limits};
use crate::say;

/// These keep the memory under 1 GB.
const MOST_NODE_BYTES: u64 = 600_000_000;
const MOST_ROAD_POINTS: usize = 8_000_000;
const MOST_BARRIERS: usize = 500_000;
/// Ways wait for their nodes until they have this many. So a smaller file may be in any order.
const MOST_WAITING: usize = 2_000_000;
const MOST_VILLAGES: usize = 100_000;
const LONGEST_NAME: usize = 60;

pub struct Collector {
    area: Area,
    /// What the file says that it covers, and where its nodes are.
    declared: Area,
    extent: Area,
    nodes: Nodes,
    /// Ways have been placed, so a node that they needed would come too late.
    is_closed: bool,
    waiting: Vec<Road>,
    waiting_ids: Vec<i64>,
    roads: Vec<Road>,
    /// As positions among the nodes.
    courses: Vec<u32>,
    barriers: Vec<(i64, Option<Limits>)>,
    villages: Vec<Village>,
}

impl Collector {
    pub fn new(area: Area) -> Self {
        Self {
            area,
            declared: Area::EMPTY,
            extent: Area::EMPTY,
            nodes: Nodes::default(),
            is_closed: false,
            waiting: Vec::new(),
            waiting_ids: Vec::new(),
            roads: Vec::new(),
            courses: Vec::new(),
            barriers: Vec::new(),
            villages: Vec::new(),
        }
    }

    pub fn bounds(&mut self, corners: [Location; 2]) {
        self.declared = corners.into_iter().fold(self.declared, Area::with);
    }

    #[inline]
    pub fn node(&mut self, id: i64, location: Location, tags: Tags) -> Result<(), InputError> {
        if !(location[0].abs() <= 180.0 && location[1].abs() <= 90.0) {
            return Err(refusal(
                "damaged",
                say!("Node {id} is not on the globe. Download the file again.", id = id),
            ));
        }
        if !self.extent.contains(location) {
            self.extent = self.extent.with(location);
        }
        if self.area.contains(location) { self.keep(id, location, tags) } else { Ok(()) }
    }

    fn keep(&mut self, id: i64, location: Location, tags: Tags) -> Result<(), InputError> {
        if self.is_closed {
            return Err(unsorted());
        }
        let point = location.map(|degrees| (degrees * 1e7).round() as i32);
        self.nodes.add(id, point);
        if self.nodes.bytes() > MOST_NODE_BYTES || self.barriers.len() > MOST_BARRIERS {
            return Err(if self.nodes.is_sorted() { too_large() } else { unsorted() });
        }
        if tags.0.is_empty() {
            return Ok(());
        }
        self.barriers.extend(profile::barrier(tags).map(|limits| (id, limits)));
        let rank = profile::VILLAGES.iter().position(|&kind| tags.get("place") == Some(kind));
        if let Some((rank, name)) = rank.zip(tags.get("name")).filter(|_| self.villages.len() < MOST_VILLAGES)
        {
            let name = name.chars().take(LONGEST_NAME).collect();
            self.villages.push(Village { name, location: location_of(point), rank: rank as u8 });
        }
        Ok(())
    }

    pub fn way(&mut self, ids: &[i64], tags: Tags) -> Result<(), InputError> {
        let Some((road, is_reversed)) = profile::road(tags).filter(|_| ids.len() >= 2) else { return Ok(()) };
        let start = self.waiting_ids.len();
        self.waiting_ids.extend(ids);
        if is_reversed {
            self.waiting_ids[start..].reverse();
        }
        self.waiting.push(Road { points: ids.len() as u32, ..road });
        if self.waiting_ids.len() > MOST_WAITING { self.place_ways() } else { Ok(()) }
    }

    /// A way is cut where a node is missing, as at the edge of the file or of the area.
    fn place_ways(&mut self) -> Result<(), InputError> {
        self.nodes.sort();
        self.is_closed = true;
        let mut ids = self.waiting_ids.as_slice();
        for road in &self.waiting {
            let own;
            (own, ids) = ids.split_at(road.points as usize);
            let mut start = self.courses.len();
            for found in own.iter().map(|&id| self.nodes.position(id)).chain([None]) {
                let points = (self.courses.len() - start) as u32;
                match found {
                    Some(at) if points > 0 && self.courses.last() == Some(&at) => {}
                    Some(at) => self.courses.push(at),
                    None if points < 2 => self.courses.truncate(start),
                    None => {
                        self.roads.push(Road { points, ..*road });
                        start = self.courses.len();
                    }
                }
            }
        }
        self.waiting.clear();
        self.waiting_ids.clear();
        if self.courses.len() > MOST_ROAD_POINTS { Err(too_large()) } else { Ok(()) }
    }

    pub fn finish(mut self) -> Result<Network, InputError> {
        self.place_ways()?;
        if self.roads.iter().all(|road| road.speed_kmh == 0) {
            return Err(self.no_roads());
        }
        let mut used = self.courses.clone();
        used.sort_unstable();
        used.dedup();
        let point_of = |at: u32| used.binary_search(&at).ok().map(|point| point as u32);
        self.courses.iter_mut().for_each(|at| *at = point_of(*at).unwrap_or_default());
        let on_road = |(id, limits)| Some((point_of(self.nodes.position(id)?)?, limits));
        let mut barriers: Vec<_> = self.barriers.into_iter().filter_map(on_road).collect();
        barriers.sort_by_key(|barrier| barrier.0);
        self.villages.sort_by_key(|village| village.rank);
        let covered = if self.declared == Area::EMPTY { self.extent } else { self.declared };
        Ok(Network {
            cover: covered.within(self.area),
            points: used.iter().map(|&at| self.nodes.point(at)).collect(),
            roads: self.roads,
            courses: self.courses,
            barriers,
            villages: self.villages,
        })
    }

    fn no_roads(&self) -> InputError {
        if self.nodes.count() > 0 || self.extent == Area::EMPTY {
            let text = say!(
                "It has no roads for farm machines around the centers and fields. Use a full extract of their region."
            );
            return refusal("no-roads", text);
        }
        let middle =
            |area: Area| [0, 1].map(|axis| rounded((area.low[axis] + area.high[axis]) / 2.0)).join(", ");
        let text = say!(
            "It covers the land around [{file}], but the centers and fields lie around [{problem}]. Use an extract of their region.",
            file = middle(self.extent),
            problem = middle(self.area),
        );
        refusal("no-roads", text)
    }
}

fn too_large() -> InputError {
    let text = say!(
        "The area around the centers and fields has over {nodes} million nodes, or over {points} million on roads. Plan a smaller area, or check for a place that lies far off.",
        nodes = MOST_NODE_BYTES / 12_000_000,
        points = MOST_ROAD_POINTS / 1_000_000,
    );
    refusal("limit", text)
}

fn unsorted() -> InputError {
    refusal(
        "format",
        say!("A file this large must list its nodes first, in order. Sort it, as with “osmium sort”."),
    )
}
