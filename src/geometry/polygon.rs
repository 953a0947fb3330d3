//! Boxes, clipping and ray casting.

pub type Point = [f64; 2];

/// A point of the plane as `[x, y, 1]`, a point of the unit sphere, or the normal of a border between such.
pub type Vector = [f64; 3];

pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub fn difference(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub fn lifted([x, y]: Point) -> Vector {
    [x, y, 1.0]
}

/// An upright box.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn around(points: impl Iterator<Item = Point>) -> Self {
        let empty = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };
        points.fold(empty, |Self { low, high }, [x, y]| Self {
            low: [low[0].min(x), low[1].min(y)],
            high: [high[0].max(x), high[1].max(y)],
        })
    }

    pub fn span(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    pub fn widened(&self, margin: f64) -> Self {
        Self { low: self.low.map(|value| value - margin), high: self.high.map(|value| value + margin) }
    }

    pub fn holds(&self, [x, y]: Point) -> bool {
        self.low[1] <= y && y <= self.high[1] && self.low[0] <= x && x <= self.high[0]
    }

    /// Counter-clockwise.
    pub fn corners(&self) -> [Point; 4] {
        [self.low, [self.high[0], self.low[1]], self.high, [self.low[0], self.high[1]]]
    }
}

/// Each corner with the next one round.
pub fn edges<T: Copy>(corners: &[T]) -> impl Iterator<Item = (T, T)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}

/// Keeps the side of a border that `normal` points to (Sutherland and Hodgman). The border is a line in the
/// plane and a great circle on the sphere.
pub fn clip(corners: &mut Vec<Vector>, normal: Vector) {
    if corners.iter().all(|&corner| dot(corner, normal) >= 0.0) {
        return;
    }
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for (from, to) in edges(corners) {
        let (here, there) = (dot(from, normal), dot(to, normal));
        if here >= 0.0 {
            kept.push(from);
        }
        if (here > 0.0 && there < 0.0) || (here < 0.0 && there > 0.0) {
            let share = here / (here - there);
            kept.push([0, 1, 2].map(|axis| from[axis] + share * (to[axis] - from[axis])));
        }
    }
    *corners = kept;
}

/// Casts a ray east from the point: it is inside if the ray crosses an odd number of edges.
pub fn holds(corners: &[Point], [x, y]: Point) -> bool {
    let crosses = |&(a, b): &(Point, Point)| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    edges(corners).filter(crosses).count() % 2 == 1
}
