//! Joins places to the roads, and finds the best ways between them.

use super::dijkstra::{Dijkstra, Drive};
use super::graph::{Graph, Link, length_km};
use super::nearest::{OnLink, RoadIndex};
use super::profile::OFF_ROAD_KMH;
use super::shortcuts::Shortcuts;
use super::sweep::{Sweep, group_neighbours};
use super::{Area, Location, Network, Size};
use crate::geometry::distance::great_circle_km;
use crate::model::limits::{MAX_ROAD_PLACES, NO_ROAD_KM};
use crate::model::{InputError, Message, rounded};
use crate::say;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// A place further from a road than the first is named. Beyond the second, no road leads to it.
const FAR_KM: f64 = 0.5;
const CUT_OFF_KM: f64 = 10.0;

/// A center or a field, as far as roads go.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Place {
    /// What a warning calls it.
    pub name: String,
    /// Its middle.
    pub location: Location,
    /// Where machines enter it.
    pub gate: Option<Location>,
    /// A GeoJSON polygon or multipolygon.
    pub boundary: Option<Value>,
}

/// Where a place is entered.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Entrance {
    /// Its gate, or the point of its boundary nearest to a road, or its location.
    pub location: [f64; 2],
    /// Why its distances are in doubt.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warning: Option<PlaceWarning>,
}

/// A place that is far from any road, or outside the file.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct PlaceWarning {
    /// `far` or `outside`.
    #[cfg_attr(feature = "wasm", tsify(type = "\"far\" | \"outside\""))]
    pub code: &'static str,
    /// The straight line to the nearest road.
    pub km: f64,
    /// The cause and the remedy.
    #[serde(flatten)]
    pub text: Message,
}

/// The drives from one place to each, or from each to one. Where there is no road, both are [`NO_ROAD_KM`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// To the meter.
    pub km: Vec<f64>,
    /// To a hundredth.
    pub minutes: Vec<f64>,
}

impl Row {
    fn of(drives: impl ExactSizeIterator<Item = Drive>) -> Self {
        let figures = |drive: Drive| match drive {
            Drive::NONE => (NO_ROAD_KM, NO_ROAD_KM),
            _ => (drive.km(), drive.minutes()),
        };
        let (km, minutes) = drives.map(figures).unzip();
        Self { km, minutes }
    }
}

/// An entrance, and how it gets on the roads.
struct Join {
    entrance: Location,
    on: OnLink,
    /// Along its link, from the first point.
    along_km: f64,
    off_road: Drive,
    /// Along the link to each of its ends, and from each.
    leaving: [(u32, Drive); 2],
    arriving: [(u32, Drive); 2],
}

/// The roads that one size of machine can drive.
pub struct Router {
    network: Network,
    graph: Graph,
    index: RoadIndex,
}

impl Router {
    /// Fails if the size is out of range, or leaves no road.
    pub fn new(network: Network, size: Size) -> Result<Self, InputError> {
        size.check()?;
        let graph = Graph::new(&network, size);
        if graph.links.is_empty() {
            let text = say!(
                "No road here can be driven there and back. Check the machine's size, or use a larger extract."
            );
            return Err(InputError::new("", "no-roads", text));
        }
        Ok(Self { index: RoadIndex::new(&network, &graph.links), network, graph })
    }

    /// All of it, also what this machine cannot drive.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Where a place is entered. The other methods take such locations.
    pub fn entrance(&self, place: &Place) -> Entrance {
        let mut rings = Vec::new();
        place.boundary.iter().for_each(|boundary| add_rings(&boundary["coordinates"], &mut rings));
        // A field that was dragged away has left its boundary behind.
        let is_inside =
            rings.iter().flatten().fold(Area::EMPTY, |area, &at| area.with(at)).contains(place.location);
        let on_boundary = || self.index.nearest_of(&rings, place.location).map(shortened);
        let location = place.gate.or_else(|| is_inside.then(on_boundary)?).unwrap_or(place.location);
        let km = great_circle_km(location, self.nearest(location).location);
        let (name, shown) = (&place.name, rounded((10.0 * km).round() / 10.0));
        let (code, text) = if self.network.cover.contains(location) {
            (
                "far",
                say!(
                    "{name} is {km} km from the nearest road. Check its place, or set its gate.",
                    name = name,
                    km = shown
                ),
            )
        } else {
            (
                "outside",
                say!(
                    "{name} lies outside the roads that were read, {km} km from the nearest. Check its place, or get the roads of a larger area.",
                    name = name,
                    km = shown
                ),
            )
        };
        Entrance { location, warning: (km > FAR_KM).then_some(PlaceWarning { code, km, text }) }
    }

    /// Gives `take` the position of each entrance with its drives to all, in no particular order.
    pub fn table(&self, entrances: &[Location], mut take: impl FnMut(usize, Row)) -> Result<(), InputError> {
        let joins = self.joins(entrances)?;
        let shortcuts = Shortcuts::new(&self.graph);
        let mut sweep = Sweep::new(&shortcuts, joins.iter().flat_map(|join| join.arriving.map(|end| end.0)));
        let mut places: Vec<usize> = (0..joins.len()).collect();
        group_neighbours(&mut places, &|place| joins[place].on.location);
        let starts: Vec<_> = places.iter().map(|&place| joins[place].leaving).collect();
        let mut done = 0;
        while done < places.len() {
            let count = sweep.run(&starts, done);
            done += count;
            for (lane, &place) in places[done - count..done].iter().enumerate() {
                let drive = |to: &Join| {
                    self.drive(&joins[place], to, by_ends(to.arriving, |end| sweep.to(lane, end)))
                };
                take(place, Row::of(joins.iter().map(drive)));
            }
        }
        Ok(())
    }

    /// The row and the column of one entrance in that table.
    pub fn row_and_column(&self, entrances: &[Location], place: usize) -> Result<[Row; 2], InputError> {
        let joins = self.joins(entrances)?;
        let Some(own) = joins.get(place) else { return Ok(Default::default()) };
        let mut search = Dijkstra::new(self.graph.leaving.junctions());
        search.start(own.leaving);
        search.run(&self.graph.leaving, |_, _| true);
        let row =
            Row::of(joins.iter().map(|to| self.drive(own, to, by_ends(to.arriving, |end| search.to(end)))));
        search.start(own.arriving);
        search.run(&self.graph.arriving, |_, _| true);
        let column =
            joins.iter().map(|from| self.drive(from, own, by_ends(from.leaving, |end| search.to(end))));
        Ok([row, Row::of(column)])
    }

    /// For each pair of entrances, the line of the drive from the first to the second. Where there is no road, it
    /// has these two points alone.
    pub fn lines(&self, legs: &[[Location; 2]]) -> Vec<Vec<Location>> {
        let mut search = Dijkstra::new(self.graph.leaving.junctions());
        let line = |leg: &[Location; 2]| {
            let [from, to] = leg.map(|entrance| self.join(entrance));
            let mut line = vec![from.entrance];
            if from.entrance != to.entrance && from.off_road + to.off_road != Drive::NONE {
                line.push(shortened(from.on.location));
                line.extend(
                    self.course(&from, &to, &mut search).into_iter().map(|at| self.network.location(at)),
                );
                line.push(shortened(to.on.location));
                line.dedup();
                line.pop_if(|last| *last == to.entrance);
            }
            line.push(to.entrance);
            line
        };
        legs.iter().map(line).collect()
    }

    /// The points of the roads between two joins, as positions in the network's courses.
    fn course(&self, from: &Join, to: &Join, search: &mut Dijkstra) -> Vec<usize> {
        let direct = self.along_link(from, to);
        search.start(from.leaving);
        search.run(&self.graph.leaving, |search, drive| {
            drive < direct.min(by_ends(to.arriving, |end| search.to(end)))
        });
        let totals = to.arriving.map(|(end, drive)| search.to(end) + drive);
        let link_of = |join: &Join| self.graph.links[join.on.link as usize].course.clone();
        let (start, goal) = (link_of(from).start + from.on.passed, link_of(to).start + to.on.passed);
        if direct <= totals[0].min(totals[1]) {
            return between(start, goal).collect();
        }
        // Traced from the goal back. A span from one position to another runs either way.
        let side = usize::from(totals[1] < totals[0]);
        let mut course: Vec<usize> = between(goal, [link_of(to).start, link_of(to).end][side]).collect();
        let mut junction = to.arriving[side].0;
        loop {
            if let Some(side) = from.leaving.iter().position(|&end| end == (junction, search.to(junction))) {
                course.extend(between([link_of(from).start, link_of(from).end][side], start));
                break;
            }
            let mut hops = self.graph.arriving.of(junction).iter();
            let Some(hop) = hops.find(|hop| search.to(hop.junction) + hop.drive == search.to(junction))
            else {
                break;
            };
            let Link { ends, course: span, .. } = &self.graph.links[hop.link as usize];
            course.extend(if ends[1] == junction {
                between(span.end, span.start)
            } else {
                between(span.start, span.end)
            });
            junction = hop.junction;
        }
        course.reverse();
        course
    }

    fn nearest(&self, location: Location) -> OnLink {
        self.index.nearest(location).unwrap_or_else(|| unreachable!("a router has links"))
    }

    fn joins(&self, entrances: &[Location]) -> Result<Vec<Join>, InputError> {
        if entrances.len() > MAX_ROAD_PLACES {
            let text = say!(
                "Road distances take {limit} places at most, not {count}. Split the problem, or set a detourFactor.",
                limit = MAX_ROAD_PLACES,
                count = entrances.len(),
            );
            return Err(InputError::new("fields", "limit", text));
        }
        Ok(entrances.iter().map(|&entrance| self.join(entrance)).collect())
    }

    fn join(&self, entrance: Location) -> Join {
        let on = self.nearest(entrance);
        let link = &self.graph.links[on.link as usize];
        let behind = link.course.start..link.course.start + on.passed;
        let rest_km = great_circle_km(self.network.location(behind.end - 1), on.location);
        let along_km = length_km(&self.network, behind) + if rest_km < 1e-6 { 0.0 } else { rest_km };
        let off_km = great_circle_km(entrance, on.location);
        let [first, last] = link.ends;
        Join {
            entrance,
            along_km,
            off_road: if off_km > CUT_OFF_KM { Drive::NONE } else { Drive::new(off_km, OFF_ROAD_KMH) },
            leaving: [(first, part_of(link, along_km, 0.0)), (last, part_of(link, along_km, link.km))],
            arriving: [(first, part_of(link, 0.0, along_km)), (last, part_of(link, link.km, along_km))],
            on,
        }
    }

    /// The whole drive, given the best that passes a junction.
    #[inline]
    fn drive(&self, from: &Join, to: &Join, by_junctions: Drive) -> Drive {
        if from.entrance == to.entrance {
            return Drive::default();
        }
        from.off_road + by_junctions.min(self.along_link(from, to)) + to.off_road
    }

    #[inline]
    fn along_link(&self, from: &Join, to: &Join) -> Drive {
        if from.on.link != to.on.link {
            return Drive::NONE;
        }
        part_of(&self.graph.links[from.on.link as usize], from.along_km, to.along_km)
    }
}

/// The drive from one point of a link to another, each given by its km from the first.
fn part_of(link: &Link, from_km: f64, to_km: f64) -> Drive {
    let is_wrong_way = link.is_one_way && to_km < from_km - 1e-6;
    if is_wrong_way { Drive::NONE } else { Drive::new((to_km - from_km).abs(), link.speed_kmh) }
}

/// The better of the drives by way of a link's two ends.
#[inline]
fn by_ends([first, last]: [(u32, Drive); 2], beyond: impl Fn(u32) -> Drive) -> Drive {
    (beyond(first.0) + first.1).min(beyond(last.0) + last.1)
}

/// The positions between two gaps, in that direction. Gap 3 lies just before position 3.
fn between(from: usize, to: usize) -> impl Iterator<Item = usize> {
    (from..to).chain((to..from).rev())
}

fn shortened(location: Location) -> Location {
    location.map(|degrees| (degrees * 1e7).round() / 1e7)
}

/// A boundary is carried unchecked, so it may be anything. Only what is a ring on the globe counts.
fn add_rings(coordinates: &Value, rings: &mut Vec<Vec<Location>>) {
    let Some(parts) = coordinates.as_array() else { return };
    let corner = |part: &Value| {
        Some([part[0].as_f64()?, part[1].as_f64()?]).filter(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0)
    };
    match parts.iter().map(corner).collect::<Option<Vec<Location>>>() {
        Some(ring) => rings.extend((ring.len() > 2).then_some(ring)),
        None => parts.iter().for_each(|part| add_rings(part, rings)),
    }
}
