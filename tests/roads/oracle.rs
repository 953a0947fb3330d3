//! Random networks against a plain Dijkstra on their nodes, which shares no code with the router.

use super::*;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const KINDS: [(&str, f64); 5] = [
    ("highway=secondary", 40.0),
    ("highway=residential", 25.0),
    ("highway=track", 15.0),
    ("highway=track tracktype=grade5", 10.0),
    ("highway=motorway", 0.0),
];

fn km([x1, y1]: Location, [x2, y2]: Location) -> f64 {
    let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let haversine = half(y2 - y1) + y1.to_radians().cos() * y2.to_radians().cos() * half(x2 - x1);
    2.0 * 6371.0088 * haversine.sqrt().asin()
}

/// Nodes, and for each the `(node, km/h)` that it leads to.
struct Plain {
    nodes: Vec<Location>,
    onward: Vec<Vec<(usize, f64)>>,
}

impl Plain {
    /// The minutes and the km of the best way to each node, where a km counts as two minutes.
    fn from(&self, start: usize) -> Vec<(f64, f64)> {
        let (mut best, mut open) = (vec![(f64::INFINITY, 0.0); self.nodes.len()], vec![start]);
        let rank = |(minutes, km): (f64, f64)| minutes + 2.0 * km;
        best[start] = (0.0, 0.0);
        while let Some(at) =
            (0..open.len()).min_by(|&a, &b| rank(best[open[a]]).total_cmp(&rank(best[open[b]])))
        {
            let node = open.swap_remove(at);
            for &(next, kmh) in &self.onward[node] {
                let length = km(self.nodes[node], self.nodes[next]);
                let way = (best[node].0 + 60.0 * length / kmh, best[node].1 + length);
                if rank(way) < rank(best[next]) {
                    best[next] = way;
                    open.push(next);
                }
            }
        }
        best
    }
}

/// A crooked grid with gaps, bends, one-way streets and bollards, and a two-way ring that keeps most of it joined.
fn random_network(random: &mut impl Rng, side: usize) -> (String, Plain) {
    let mut near = |x: f64, y: f64| {
        let [x, y] = [x, y].map(|value| (value + random.random_range(-0.2..0.2)) * 5.0 / side as f64);
        at(x, y).map(|degrees| (degrees * 1e7).round() / 1e7)
    };
    let mut nodes: Vec<_> = (0..side * side).map(|at| near((at % side) as f64, (at / side) as f64)).collect();
    let mut streets = Vec::new();
    for from in 0..side * side {
        let (x, y) = (from % side, from / side);
        for (dx, dy) in [(1, 0), (0, 1)].into_iter().filter(|(dx, dy)| x + dx < side && y + dy < side) {
            let is_ring = (dx == 0 && x % (side - 1) == 0) || (dy == 0 && y % (side - 1) == 0);
            streets.push(([from, nodes.len(), nodes.len() + 1, from + dx + side * dy], is_ring));
            nodes.extend(
                [0.3, 0.7].map(|share| near(x as f64 + share * dx as f64, y as f64 + share * dy as f64)),
            );
        }
    }
    let (mut onward, mut is_blocked) = (vec![Vec::new(); nodes.len()], vec![false; nodes.len()]);
    let mut ways = Vec::new();
    for (street, is_ring) in streets {
        let (kind, kmh) = KINDS[random.random_range(0..KINDS.len() - usize::from(is_ring))];
        let direction =
            if is_ring { "no" } else { ["no", "no", "no", "yes", "-1"][random.random_range(0..5)] };
        is_blocked[street[1]] = !is_ring && random.random_ratio(1, 12);
        for pair in street.windows(2).filter(|pair| kmh > 0.0 && !is_blocked[pair[0]] && !is_blocked[pair[1]])
        {
            onward[pair[0]].extend((direction != "-1").then_some((pair[1], kmh)));
            onward[pair[1]].extend((direction != "yes").then_some((pair[0], kmh)));
        }
        ways.push((street, format!("{kind} oneway={direction}")));
    }
    let tagged = nodes
        .iter()
        .zip(is_blocked)
        .map(|(&at, is_blocked)| (at, if is_blocked { "barrier=bollard" } else { "" }));
    let ways: Vec<_> = ways.iter().map(|(street, tags)| (&street[..], tags.as_str())).collect();
    (osm(&tagged.collect::<Vec<_>>(), &ways), Plain { nodes, onward })
}

#[test]
fn tables_rows_and_lines_are_those_of_a_plain_dijkstra() {
    for seed in 0..20 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let (file, plain) = random_network(random, 4 + 2 * seed as usize);
        let from_ring = plain.from(0);
        let mut places: Vec<(usize, Vec<(f64, f64)>)> = Vec::new();
        while places.len() < 14 {
            // Some lie on one street, where no junction is passed.
            let beside = places.last().map(|last| last.0 + 1).filter(|_| random.random_ratio(1, 3));
            let node =
                beside.unwrap_or_else(|| random.random_range(0..plain.nodes.len())) % plain.nodes.len();
            let ways = plain.from(node);
            if from_ring[node].0.is_finite() && ways[0].0.is_finite() {
                places.push((node, ways));
            }
        }
        let mut entrances: Vec<_> = places.iter().map(|place| plain.nodes[place.0]).collect();
        // Further places make several sweeps of it.
        entrances
            .extend((0..seed * 6).map(|_| at(random.random_range(0.0..5.0), random.random_range(0.0..5.0))));
        let router = router(&file);
        let rows = table(&router, &entrances);
        for (from, (_, ways)) in places.iter().enumerate() {
            let [row, column] = router.row_and_column(&entrances, from).unwrap();
            assert_eq!(row, rows[from]);
            let legs: Vec<_> = entrances[..14].iter().map(|&to| [entrances[from], to]).collect();
            for (to, line) in router.lines(&legs).iter().enumerate() {
                let (minutes, length) = ways[places[to].0];
                assert_near(row.minutes[to], minutes, 0.007);
                assert_near(row.km[to], length, 0.002);
                assert_eq!((column.km[to], column.minutes[to]), (rows[to].km[from], rows[to].minutes[from]));
                assert_eq!([line[0], line[line.len() - 1]], legs[to]);
                assert_near(line.windows(2).map(|pair| km(pair[0], pair[1])).sum(), length, 0.001);
            }
        }
    }
}
