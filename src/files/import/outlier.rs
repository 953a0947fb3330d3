//! Places that are on the globe, but not where the others are.

use crate::files::{Finding, place::Point};
use crate::say;

/// In degrees, which is exact enough to tell near from far.
pub fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0] + 180.0).rem_euclid(360.0) - 180.0).hypot(a[1] - b[1])
}

/// The middle of some points, which a few outliers do not move.
pub fn median(points: &[Point]) -> Option<Point> {
    let middle = |axis: usize| {
        let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
        (!points.is_empty()).then(|| *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1)
    };
    Some([middle(0)?, middle(1)?])
}

/// What is odd about a longitude and latitude: an error, or only a note.
pub fn check([x, y]: Point, middle: Point) -> Result<Option<Finding>, Finding> {
    let away = distance([x, y], middle);
    if away > 2.0 && distance([y, x], middle) < (away / 5.0).min(3.0) {
        return Err(Finding::new(
            "swapped-coordinates",
            say!(
                "Longitude {x}, latitude {y} lies far from the other places, but near them if swapped. Correct them, or swap the coordinates.",
                x = x,
                y = y
            ),
        ));
    }
    Ok((away > 10.0).then(|| {
        Finding::new(
            "far",
            say!("Longitude {x}, latitude {y} lies far from the other places. Check it.", x = x, y = y),
        )
    }))
}
