//! What is kept of an OpenStreetMap file. Scenarios store it, so its layout is a format: see [`Network::to_bytes`].

use super::{Area, Location, size::Limits};
use crate::model::InputError;
use crate::say;
use serde::{Deserialize, Serialize};

const MARK: &[u8] = b"fieldroute roads 1\n";

/// A location in ten millionths of a degree, as OpenStreetMap has it.
pub(super) type Point = [i32; 2];

pub(super) fn location_of(point: Point) -> Location {
    point.map(|value| f64::from(value) / 1e7)
}

/// How a road is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Class {
    /// Also a path that is open to machines.
    #[default]
    Track,
    /// A street or a lane.
    Minor,
    /// A road from village to village.
    Main,
    /// Also a motorroad. No route uses it.
    Motorway,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Road {
    pub class: Class,
    /// 0 if it is closed.
    pub speed_kmh: u8,
    /// It may be driven only in the order of its points.
    pub is_one_way: bool,
    pub limits: Limits,
    /// How many of the network's `courses` are its own.
    pub points: u32,
}

/// A name for the map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Village {
    /// As it is written there.
    pub name: String,
    /// Its middle.
    pub location: [f64; 2],
    /// 0 for a city, 1 for a town, 2 for a village and 3 for a hamlet.
    pub rank: u8,
}

/// The roads, barriers and villages of an area.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Network {
    /// Where the file and the area that was asked for overlap.
    pub(super) cover: Area,
    pub(super) points: Vec<Point>,
    pub(super) roads: Vec<Road>,
    /// The points of one road after another.
    pub(super) courses: Vec<u32>,
    /// Each with its point, and the largest machine that gets through, if any does.
    pub(super) barriers: Vec<(u32, Option<Limits>)>,
    pub(super) villages: Vec<Village>,
}

impl Network {
    /// A line that names the format and its version, then the network in Postcard's encoding.
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_extend(self, MARK.to_vec()).unwrap_or_else(|_| unreachable!("a vector takes any length"))
    }

    /// Reads what [`Self::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, InputError> {
        let network = bytes.strip_prefix(MARK).and_then(|rest| postcard::from_bytes(rest).ok());
        network.filter(Self::is_sound).ok_or_else(|| {
            let text = say!(
                "The stored roads are damaged, or from a newer release. Open the OpenStreetMap file again."
            );
            InputError::new("network", "damaged", text)
        })
    }

    fn is_sound(&self) -> bool {
        let mut points = self.courses.iter().chain(self.barriers.iter().map(|barrier| &barrier.0));
        points.all(|&point| (point as usize) < self.points.len())
            && self.roads.iter().all(|road| road.points >= 2)
            && self.roads.iter().map(|road| u64::from(road.points)).sum::<u64>() == self.courses.len() as u64
    }

    /// Each road's class and line.
    pub fn lines(&self) -> impl Iterator<Item = (Class, impl ExactSizeIterator<Item = Location>)> {
        self.spans().map(|(road, span)| (road.class, span.map(|at| self.location(at))))
    }

    /// The largest first.
    pub fn villages(&self) -> &[Village] {
        &self.villages
    }

    /// Each road, and its part of `courses`.
    pub(super) fn spans(&self) -> impl Iterator<Item = (&Road, std::ops::Range<usize>)> {
        self.roads.iter().scan(0, |end, road| {
            let start = std::mem::replace(end, *end + road.points as usize);
            Some((road, start..*end))
        })
    }

    /// Of a position in `courses`.
    pub(super) fn location(&self, at: usize) -> Location {
        location_of(self.points[self.courses[at] as usize])
    }
}
