//! The shifted coordinates of Chinese maps: GCJ-02 (Amap, Tencent) and BD-09 (Baidu).

use super::Point;
use std::f64::consts::PI;

pub fn from_gcj02(point: Point) -> Point {
    let is_shifted = (72.004..=137.8347).contains(&point[0]) && (0.8293..=55.8271).contains(&point[1]);
    if is_shifted { invert(to_gcj02, point) } else { point }
}

pub fn from_bd09(point: Point) -> Point {
    from_gcj02(invert(to_bd09, point))
}

/// Only the shifts are known, not their inverses. They change so slowly that a few corrections reach a millimetre.
fn invert(shift: fn(Point) -> Point, target: Point) -> Point {
    (0..5).fold(target, |guess, _| {
        let reached = shift(guess);
        [0, 1].map(|axis| guess[axis] + target[axis] - reached[axis])
    })
}

fn to_gcj02([longitude, latitude]: Point) -> Point {
    // Krasovsky's ellipsoid.
    const RADIUS_M: f64 = 6_378_245.0;
    const ECCENTRICITY_SQUARED: f64 = 0.006_693_421_622_965_943;
    let (x, y) = (longitude - 105.0, latitude - 35.0);
    let waves = |at: f64, terms: &[(f64, f64)]| {
        terms.iter().map(|(height, frequency)| height * (at * frequency * PI).sin()).sum::<f64>() * 2.0 / 3.0
    };
    let ripple = waves(x, &[(20.0, 6.0), (20.0, 2.0)]) + 0.1 * x * y;
    let east_m = 300.0
        + x
        + 2.0 * y
        + 0.1 * x * x
        + 0.1 * x.abs().sqrt()
        + ripple
        + waves(x, &[(20.0, 1.0), (40.0, 1.0 / 3.0), (150.0, 1.0 / 12.0), (300.0, 1.0 / 30.0)]);
    let north_m = -100.0
        + 2.0 * x
        + 3.0 * y
        + 0.2 * y * y
        + 0.2 * x.abs().sqrt()
        + ripple
        + waves(y, &[(20.0, 1.0), (40.0, 1.0 / 3.0), (160.0, 1.0 / 12.0), (320.0, 1.0 / 30.0)]);
    let squeeze = 1.0 - ECCENTRICITY_SQUARED * latitude.to_radians().sin().powi(2);
    let across = RADIUS_M / squeeze.sqrt();
    let along = across * (1.0 - ECCENTRICITY_SQUARED) / squeeze;
    [
        longitude + (east_m / (across * latitude.to_radians().cos())).to_degrees(),
        latitude + (north_m / along).to_degrees(),
    ]
}

/// From GCJ-02.
fn to_bd09([x, y]: Point) -> Point {
    let frequency = PI * 3000.0 / 180.0;
    let radius = x.hypot(y) + 0.00002 * (y * frequency).sin();
    let angle = y.atan2(x) + 0.000003 * (x * frequency).cos();
    [radius * angle.cos() + 0.0065, radius * angle.sin() + 0.006]
}
