//! Finds the road nearest to a point or to a field's boundary.
//!
//! It measures in Mercator's projection, which keeps angles, so what is nearest there is nearest on the ground.

use super::graph::Link;
use super::{Location, Network};
use rstar::primitives::Line;
use rstar::{AABB, PointDistance, RTree, RTreeObject};

type Flat = [f64; 2];

/// Of the points of a boundary that are about as near to a road, the one nearest to the field's middle is taken:
/// a meter to the middle counts as this much of a meter to the road.
const TO_MIDDLE: f64 = 0.001;

fn flat([longitude, latitude]: Location) -> Flat {
    [longitude, latitude.clamp(-89.0, 89.0).to_radians().sin().atanh().to_degrees()]
}

fn unflat([x, y]: Flat) -> Location {
    [x, y.to_radians().tanh().asin().to_degrees()]
}

/// A link's line.
struct Course {
    link: u32,
    points: Box<[Flat]>,
}

impl Course {
    fn segments(&self) -> impl Iterator<Item = Line<Flat>> {
        self.points.windows(2).map(|ends| Line::new(ends[0], ends[1]))
    }
}

impl RTreeObject for Course {
    type Envelope = AABB<Flat>;

    fn envelope(&self) -> AABB<Flat> {
        AABB::from_points(&self.points)
    }
}

impl PointDistance for Course {
    fn distance_2(&self, point: &Flat) -> f64 {
        self.segments()
            .map(|segment| nearest_on(segment, *point).distance_2(point))
            .fold(f64::INFINITY, f64::min)
    }
}

/// A segment may have no length.
fn nearest_on(segment: Line<Flat>, point: Flat) -> Flat {
    if segment.length_2() > 0.0 { segment.nearest_point(&point) } else { segment.from }
}

/// The point of `edge` that is nearest to `road`, or several that may be, each with its distance squared.
fn approaches(edge: Line<Flat>, road: Line<Flat>, middle: Flat) -> impl Iterator<Item = (Flat, f64)> {
    let side = |point: Flat| {
        (road.to[0] - road.from[0]) * (point[1] - road.from[1])
            - (road.to[1] - road.from[1]) * (point[0] - road.from[0])
    };
    let share = side(edge.from) / (side(edge.from) - side(edge.to));
    let crossing = (0.0..=1.0)
        .contains(&share)
        .then(|| [0, 1].map(|axis| edge.from[axis] + share * (edge.to[axis] - edge.from[axis])));
    let facing = [road.from, road.to, middle].map(|point| nearest_on(edge, point));
    let points = [edge.from, edge.to].into_iter().chain(facing).chain(crossing);
    points.map(move |point| (point, nearest_on(road, point).distance_2(&point)))
}

/// A point of a link.
pub struct OnLink {
    pub link: u32,
    /// How many of the link's points come before it.
    pub passed: usize,
    pub location: Location,
}

pub struct RoadIndex(RTree<rstar::primitives::CachedEnvelope<Course>>);

impl RoadIndex {
    pub fn new(network: &Network, links: &[Link]) -> Self {
        let course = |(link, index): (&Link, u32)| {
            let points = link.course.clone().map(|at| flat(network.location(at))).collect();
            rstar::primitives::CachedEnvelope::new(Course { link: index, points })
        };
        Self(RTree::bulk_load(links.iter().zip(0..).map(course).collect()))
    }

    /// `None` if there are no links.
    pub fn nearest(&self, location: Location) -> Option<OnLink> {
        let point = flat(location);
        let course = self.0.nearest_neighbor(point)?;
        let candidates = course.segments().map(|segment| nearest_on(segment, point)).zip(1..);
        let (found, passed) =
            candidates.min_by(|a, b| a.0.distance_2(&point).total_cmp(&b.0.distance_2(&point)))?;
        // A place on a junction must be exactly there, or a one-way link would have to be driven to its end.
        let end =
            [0, course.points.len() - 1].into_iter().find(|&at| course.points[at].distance_2(&found) < 1e-14);
        Some(OnLink {
            link: course.link,
            passed: end.map_or(passed, |at| at + 1),
            location: unflat(end.map_or(found, |at| course.points[at])),
        })
    }

    /// The point of some rings that is nearest to a road.
    pub fn nearest_of(&self, rings: &[Vec<Location>], middle: Location) -> Option<Location> {
        let (middle, mut best) = (flat(middle), (f64::INFINITY, None));
        let rank =
            |point: Flat, to_road_2: f64| to_road_2.sqrt() + TO_MIDDLE * point.distance_2(&middle).sqrt();
        for ring in rings {
            let corners: Vec<Flat> = ring.iter().copied().map(flat).collect();
            let &first = corners.first()?;
            let first_rank = rank(first, self.0.nearest_neighbor_with_distance_2(first)?.1);
            if first_rank < best.0 {
                best = (first_rank, Some(first));
            }
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let (edge, reach) = (Line::new(from, to), best.0);
                let (low, high) = (edge.envelope().lower(), edge.envelope().upper());
                let around = AABB::from_corners(low.map(|at| at - reach), high.map(|at| at + reach));
                let roads =
                    self.0.locate_in_envelope_intersecting(around).flat_map(|course| course.segments());
                for (point, to_road_2) in roads.flat_map(|road| approaches(edge, road, middle)) {
                    if rank(point, to_road_2) < best.0 {
                        best = (rank(point, to_road_2), Some(point));
                    }
                }
            }
        }
        best.1.map(unflat)
    }
}
