//! Which centers' cells can share a border, from their Delaunay triangulation.

use super::polygon::Point;

/// For each point, the others whose cells may touch its own: all that do, and a few more.
///
/// A point given as `None`, or on top of an earlier one, is paired with every other. So are all
/// points where there is no triangle (one, two or collinear points), and the corners of triangles so flat
/// that rounding chose their edges. The points of the hull are paired with each other, because on the globe
/// their cells meet again on the far side.
pub fn neighbours(points: &[Option<Point>]) -> Vec<Vec<usize>> {
    let (mut indices, mut placed) = (Vec::new(), Vec::new());
    for (index, point) in points.iter().enumerate() {
        let Some([x, y]) = *point else { continue };
        // Points that differ by little more than rounding mislead the triangulation far around them.
        let near = 1e-8 * (1.0 + x.abs() + y.abs());
        if placed.iter().all(|other: &delaunator::Point| (other.x - x).abs() + (other.y - y).abs() > near) {
            indices.push(index);
            placed.push(delaunator::Point { x, y });
        }
    }
    let count = points.len();
    let mut paired = vec![false; count * count];
    let mut loose = vec![true; count];
    if placed.len() >= 3 {
        let mesh = delaunator::triangulate(&placed);
        let mut pair = |a: usize, b: usize| paired[indices[a] * count + indices[b]] = true;
        for (edge, &from) in mesh.triangles.iter().enumerate() {
            pair(from, mesh.triangles[delaunator::next_halfedge(edge)]);
            loose[indices[from]] = false;
        }
        mesh.hull.iter().for_each(|&a| mesh.hull.iter().for_each(|&b| pair(a, b)));
        for corners in mesh.triangles.chunks_exact(3) {
            if is_flat([0, 1, 2].map(|corner| &placed[corners[corner]])) {
                corners.iter().for_each(|&corner| loose[indices[corner]] = true);
            }
        }
    }
    let touch = |a: usize, b: usize| a != b && (paired[a * count + b] || loose[a] || loose[b]);
    (0..count).map(|a| (0..count).filter(|&b| touch(a, b)).collect()).collect()
}

fn is_flat([a, b, c]: [&delaunator::Point; 3]) -> bool {
    let [one, other] = [b, c].map(|corner| [corner.x - a.x, corner.y - a.y]);
    let size = one[0].abs() + one[1].abs() + other[0].abs() + other[1].abs();
    (one[0] * other[1] - one[1] * other[0]).abs() < 1e-6 * size * size
}
