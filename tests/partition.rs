//! The Voronoi stage, against a plain search for the nearest center.

use fieldroute::geometry::{Partition, field_centers, partition};
use fieldroute::model::{Center, Coordinates, Field, Problem};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

type Point = [f64; 2];

fn problem(coordinates: Coordinates, centers: &[Point], fields: &[Point]) -> Problem {
    let center = |(id, &location): (usize, _)| Center { id: id.to_string(), location, ..Center::default() };
    let field = |(id, &location): (usize, _)| Field { id: id.to_string(), location, ..Field::default() };
    Problem {
        coordinates: Some(coordinates),
        centers: centers.iter().enumerate().map(center).collect(),
        fields: fields.iter().enumerate().map(field).collect(),
        ..Problem::default()
    }
}

/// In km on the plane, and in degrees of arc on the globe.
fn distance(coordinates: Coordinates, a: Point, b: Point) -> f64 {
    if coordinates == Coordinates::Planar {
        return (a[0] - b[0]).hypot(a[1] - b[1]);
    }
    let (east, from, to) = ((b[0] - a[0]).to_radians(), a[1].to_radians(), b[1].to_radians());
    let across = (to.cos() * east.sin()).hypot(from.cos() * to.sin() - from.sin() * to.cos() * east.cos());
    across.atan2(from.sin() * to.sin() + from.cos() * to.cos() * east.cos()).to_degrees()
}

fn edges(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    (0..polygon.len()).map(|corner| (polygon[corner], polygon[(corner + 1) % polygon.len()]))
}

/// The centers whose cells wind once round the point.
fn holders(cells: &Partition, [x, y]: Point) -> Vec<usize> {
    let angle = |(a, b): (Point, Point)| {
        let (a, b) = ([a[0] - x, a[1] - y], [b[0] - x, b[1] - y]);
        (a[0] * b[1] - a[1] * b[0]).atan2(a[0] * b[0] + a[1] * b[1])
    };
    let around = cells.cells.iter().filter(|cell| edges(&cell.polygon).map(angle).sum::<f64>() > 6.0);
    around.map(|cell| cell.center.parse().unwrap()).collect()
}

fn check(coordinates: Coordinates, centers: &[Point], fields: &[Point]) {
    let problem = problem(coordinates, centers, fields);
    let (cells, assigned) = (partition(&problem), field_centers(&problem));
    let corners = || cells.cells.iter().flat_map(|cell| &cell.polygon);
    let span = |axis: usize| {
        let values = || corners().map(|corner| corner[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    let slack = span(1) * if coordinates == Coordinates::Planar { 1e-9 } else { 1e-4 };

    for (field, &place) in fields.iter().enumerate() {
        let away: Vec<f64> = centers.iter().map(|&center| distance(coordinates, center, place)).collect();
        let least = away.iter().copied().fold(f64::MAX, f64::min);
        let nearest = away.iter().position(|&other| other <= least + 1e-11).unwrap();
        assert_eq!(assigned[field], nearest, "field at {place:?}");
        assert_eq!(cells.fields[field].center, nearest.to_string());

        let rival =
            (0..centers.len()).any(|other| centers[other] != centers[nearest] && away[other] < least + slack);
        let on_seam = coordinates == Coordinates::Wgs84 && (place[0] % 30.0 == 0.0 || place[1].abs() > 89.9);
        if !rival && !on_seam {
            assert_eq!(holders(&cells, place), [nearest], "field at {place:?}");
        }
    }

    let area =
        |polygon: &[Point]| edges(polygon).map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1]) / 2.0).sum::<f64>();
    let covered = cells.cells.iter().map(|cell| area(&cell.polygon)).sum::<f64>() / (span(0) * span(1));
    assert!((covered - 1.0).abs() < 1e-3, "the cells cover {covered} of their box");
}

fn within(low: Point, high: Point) -> impl Strategy<Value = Point> + Clone {
    [low[0]..high[0], low[1]..high[1]]
}

/// Few distinct places: many are coincident, collinear, cocircular or on a border.
fn lattice(low: Point, step: f64, size: u8) -> impl Strategy<Value = Point> + Clone {
    [0..size, 0..size].prop_map(move |[x, y]| [low[0] + step * f64::from(x), low[1] + step * f64::from(y)])
}

fn layout(place: impl Strategy<Value = Point> + Clone) -> impl Strategy<Value = (Vec<Point>, Vec<Point>)> {
    (prop_oneof![vec(place.clone(), 1..5), vec(place.clone(), 5..40)], vec(place, 30))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_planar_cell_holds_the_nearest_center((centers, fields) in prop_oneof![
        layout(within([-50.0, 0.0], [100.0, 100.0])),
        layout(within([500.0, 5800.0], [501.0, 5801.0])),
        layout(lattice([0.0, 0.0], 1.0, 7)),
        layout(lattice([30.3, -0.2], 0.1, 7)),
    ]) {
        check(Coordinates::Planar, &centers, &fields);
    }

    #[test]
    fn centers_on_a_line_or_circle_have_cells(
        steps in vec(0..60u8, 1..40),
        slope in -3.0..3.0f64,
        fields in vec(within([-9.0, -9.0], [9.0, 9.0]), 30),
    ) {
        let along = steps.iter().map(|&step| f64::from(step) * 0.1);
        check(Coordinates::Planar, &along.clone().map(|x| [x, 0.7 + slope * x]).collect::<Vec<_>>(), &fields);
        check(Coordinates::Wgs84, &along.clone().map(|y| [slope, y]).collect::<Vec<_>>(), &fields);
        let circle: Vec<Point> = along.map(|angle| [5.0 * angle.cos(), 5.0 * angle.sin()]).collect();
        check(Coordinates::Planar, &circle, &[&fields[..], &[[0.0, 0.0]]].concat());
    }

    #[test]
    fn a_cell_on_the_globe_holds_the_nearest_center((centers, fields) in prop_oneof![
        layout(within([112.2, 30.2], [112.7, 30.7])),
        layout(within([5.0, 66.0], [40.0, 80.0])),
        layout(within([-180.0, -89.5], [180.0, -80.0])),
        layout(within([-180.0, -90.0], [180.0, 90.0])),
        layout(within([179.0, -17.0], [181.0, -16.0]).prop_map(|[x, y]| [(x + 180.0) % 360.0 - 180.0, y])),
        layout(lattice([10.1, 52.0], 0.25, 7)),
        layout(lattice([-180.0, -180.0], 30.0, 13).prop_map(|[x, y]| [x, y / 2.0])),
    ]) {
        check(Coordinates::Wgs84, &centers, &fields);
    }

    #[test]
    fn no_number_panics((centers, fields) in layout([prop::num::f64::ANY; 2])) {
        for coordinates in [Coordinates::Planar, Coordinates::Wgs84] {
            prop_assert_eq!(field_centers(&problem(coordinates, &centers, &fields)).len(), fields.len());
        }
    }
}

#[test]
fn no_center_gives_no_cell() {
    for coordinates in [Coordinates::Planar, Coordinates::Wgs84] {
        assert_eq!(partition(&problem(coordinates, &[], &[[1.0, 2.0]])), Partition::default());
        assert_eq!(partition(&problem(coordinates, &[], &[])), Partition::default());
    }
}

#[test]
fn a_tie_goes_to_the_center_listed_first() {
    let mut square = [[0.1, 0.1], [0.3, 0.1], [0.3, 0.3], [0.1, 0.3]];
    for _ in 0..4 {
        square.rotate_left(1);
        assert_eq!(field_centers(&problem(Coordinates::Planar, &square, &[[0.2, 0.2]])), [0]);
    }
    let twins =
        partition(&problem(Coordinates::Planar, &[[9.0, 0.0], [1.0, 1.0], [1.0, 1.0]], &[[0.0, 0.0]]));
    assert_eq!(twins.cells.iter().map(|cell| cell.center.as_str()).collect::<Vec<_>>(), ["0", "1"]);
    assert_eq!(twins.fields[0].center, "1");
}
