//! What OpenStreetMap's tags mean for a farm machine: where it may drive, which way, and how fast.

use super::network::{Class, Road};
use super::size::{self, Limits};
use std::borrow::Cow;

/// Each `highway` that is open unless tags close it, with its speed in km/h. Its `_link` is the same.
pub const ROADS: [(&str, Class, u8); 11] = [
    ("motorway", Class::Motorway, 0),
    ("trunk", Class::Main, 40),
    ("primary", Class::Main, 40),
    ("secondary", Class::Main, 40),
    ("tertiary", Class::Main, 35),
    ("unclassified", Class::Minor, 30),
    ("residential", Class::Minor, 25),
    ("road", Class::Minor, 25),
    ("service", Class::Minor, 20),
    ("living_street", Class::Minor, 10),
    ("track", Class::Track, 15),
];

/// These are closed unless tags open them. They are then driven like a track.
pub const PATHS: [&str; 5] = ["path", "cycleway", "footway", "bridleway", "pedestrian"];

/// From the most to the least particular. The first that a road or a barrier has decides.
pub const ACCESS_KEYS: [&str; 4] = ["agricultural", "motor_vehicle", "vehicle", "access"];

/// The kinds of `place` whose names are drawn, from the largest.
pub const VILLAGES: [&str; 4] = ["city", "town", "village", "hamlet"];

/// Across a field or a yard, between a place and its road.
pub const OFF_ROAD_KMH: u8 = 10;

const TRACK_KMH: [(&str, u8); 5] =
    [("grade1", 25), ("grade2", 20), ("grade3", 15), ("grade4", 12), ("grade5", 10)];
const LOOSE_SURFACES: [&str; 7] = ["ground", "dirt", "earth", "grass", "sand", "mud", "unpaved"];
const LOOSE_KMH: u8 = 20;

/// What can be opened or driven over. Any other barrier closes its road.
const PASSABLE: [&str; 14] = [
    "no",
    "gate",
    "lift_gate",
    "swing_gate",
    "sliding_gate",
    "hampshire_gate",
    "bump_gate",
    "entrance",
    "sally_port",
    "cattle_grid",
    "kerb",
    "toll_booth",
    "border_control",
    "height_restrictor",
];

pub type Tag<'a> = (Cow<'a, str>, Cow<'a, str>);

/// The keys and values of a node or a way.
#[derive(Clone, Copy)]
pub struct Tags<'a>(pub &'a [Tag<'a>]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1.trim())
    }

    /// The value of `key:agricultural`, or else of `key`.
    pub fn for_farming(self, key: &str) -> Option<&'a str> {
        let own = self.0.iter().find(|tag| tag.0.strip_prefix(key) == Some(":agricultural"));
        own.map(|tag| tag.1.trim()).or_else(|| self.get(key))
    }

    /// Whether the first of these keys that says anything lets a farm machine through.
    fn allow(self, keys: &[&str]) -> Option<bool> {
        let opens = |value: &str| match value.trim() {
            "yes" | "designated" | "official" | "permissive" | "agricultural" | "destination"
            | "delivery" => Some(true),
            "unknown" | "" => None,
            _ => Some(false),
        };
        keys.iter().find_map(|key| self.get(key)?.split([';', ',']).filter_map(opens).max())
    }

    /// Whether it is opened to motors or to farming by name. `access=yes` does not make a footpath a road.
    fn invite_machines(self) -> bool {
        let is_for_farming = |key: &&str| self.get(key).is_some_and(|value| value.contains("agricultural"));
        self.allow(&ACCESS_KEYS[..2]).unwrap_or_else(|| ACCESS_KEYS[2..].iter().any(is_for_farming))
    }
}

/// The road that a way is, if any, and whether it may be driven only against the order of its nodes. A motorway is
/// kept for the map, with a speed of 0.
pub fn road(tags: Tags) -> Option<(Road, bool)> {
    let kind = tags.get("highway")?.trim_end_matches("_link");
    let is_opened_path = || PATHS.contains(&kind) && tags.invite_machines();
    let &(_, class, mut speed_kmh) =
        ROADS.iter().find(|road| road.0 == kind).or_else(|| ROADS.last().filter(|_| is_opened_path()))?;
    if class == Class::Motorway || tags.get("motorroad") == Some("yes") {
        return Some((Road { class: Class::Motorway, ..Road::default() }, false));
    }
    let is_round = matches!(tags.get("junction"), Some("roundabout" | "circular"));
    let (is_one_way, is_reversed) = match tags.for_farming("oneway") {
        Some("yes" | "true" | "1") => (true, false),
        Some("-1" | "reverse") => (true, true),
        // Its direction changes over the day, so no plan can count on it.
        Some("reversible") => return None,
        value => (is_round && value.is_none(), false),
    };
    if tags.allow(&ACCESS_KEYS) == Some(false) || tags.get("smoothness") == Some("impassable") {
        return None;
    }
    let grade = TRACK_KMH.iter().find(|grade| Some(grade.0) == tags.get("tracktype"));
    match (grade, tags.get("surface")) {
        (Some(&(_, kmh)), _) if class == Class::Track => speed_kmh = kmh,
        (None, Some("asphalt" | "concrete" | "paved")) if class == Class::Track => speed_kmh = TRACK_KMH[0].1,
        (_, Some(surface)) if LOOSE_SURFACES.contains(&surface) => speed_kmh = speed_kmh.min(LOOSE_KMH),
        _ => {}
    }
    if let Some((limit, unit)) = tags.for_farming("maxspeed").and_then(size::number_and_unit) {
        let kmh = if unit == "mph" { 1.609 * limit } else { limit };
        speed_kmh = speed_kmh.min(kmh.max(5.0) as u8);
    }
    Some((Road { class, speed_kmh, is_one_way, limits: Limits::of(tags), points: 0 }, is_reversed))
}

/// For a node that may stop a machine: the largest that gets through, or `None` if none does.
pub fn barrier(tags: Tags) -> Option<Option<Limits>> {
    let limits = Limits::of(tags);
    let is_open = match tags.get("barrier") {
        Some(kind) => {
            let is_passable = PASSABLE.contains(&kind) && tags.get("locked") != Some("yes");
            tags.invite_machines() || (is_passable && tags.allow(&ACCESS_KEYS) != Some(false))
        }
        None => true,
    };
    (!is_open || limits != Limits::default()).then_some(is_open.then_some(limits))
}
