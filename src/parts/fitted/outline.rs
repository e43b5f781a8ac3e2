//! Finds the outline and the four corners of a side that comes as a bare cloud.
//!
//! The cloud is flattened by distances along it (landmark Isomap: de Silva and Tenenbaum), so it may curl past a half
//! turn. The outline is found in the flat cloud, and carried back by a rough surface.

use nalgebra::DMatrix;

use super::quadrilateral;
use crate::geometry::cloud::{PointCloud, PrincipalAxes, quantile, robust_deviation, subsample};
use crate::geometry::{Knots, NormalEquations, Point, Point2, Surface, SurfaceLocator, Uv, Vector};

/// A bare cloud needs this many points to show its outline.
pub const MIN_POINTS: usize = 50;
/// Distances along the cloud are taken between at most this many evenly spread points.
const NODES: usize = 300;
/// The number of nodes from which the distances to all others are found.
const LANDMARKS: usize = 24;
/// A cloud that was scanned in rows, and is thinner than this fraction of its width, is flattened by projection.
const SHALLOW: f64 = 0.4;
/// The number of points that are given along each boundary.
const ARC_POINTS: u32 = 40;
/// The rough surface extends beyond the points by this fraction of their extent, each way.
const MARGIN: f64 = 0.1;

/// Four runs of points, in order round the side. Returns `None` if the points span no surface.
pub fn find(points: &[Point]) -> Option<[Vec<Point>; 4]> {
    let points = without_isolated(subsample(points, 20_000));
    let nodes = farthest_point_sample(&points, NODES.min(points.len() / 2).max(MIN_POINTS));
    let flat = flattened(&nodes)?;
    let (low, high) = flat.iter().fold((flat[0], flat[0]), |(low, high), at| (low.inf(at), high.sup(at)));
    let (low, extent) = (low - (high - low) * MARGIN, (high - low) * (1.0 + 2.0 * MARGIN));
    if extent.min() <= 1e-2 * extent.max() {
        return None;
    }
    let mut surface =
        rough_surface(&nodes, &flat.iter().map(|at| (at - low).component_div(&extent).into()).collect::<Vec<_>>())?;
    let mut uvs = Vec::new();
    // The surface is fitted again to all the points, but for those that lie far from it.
    for _ in 0..2 {
        let locator = SurfaceLocator::new(&surface);
        let projections: Vec<_> = points.iter().map(|&point| locator.closest(point)).collect();
        let limit =
            6.0 * robust_deviation(projections.iter().map(|projection| projection.distance)) + 1e-2 * extent.norm();
        let kept: Vec<Point>;
        (kept, uvs) = points
            .iter()
            .zip(&projections)
            .filter(|(_, projection)| projection.distance <= limit)
            .map(|(point, projection)| (*point, projection.uv))
            .unzip();
        surface = rough_surface(&kept, &uvs)?;
    }
    let flat: Vec<Point2> = uvs.iter().map(|uv| uv.coords.component_mul(&extent).into()).collect();
    let on_surface = |at: Point2| surface.point(at.coords.component_div(&extent).into());
    Some(quadrilateral::sides(&flat, ARC_POINTS)?.map(|side| side.into_iter().map(on_surface).collect()))
}

/// The points without repeats, and without those that lie far from all others.
fn without_isolated(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.iter().partial_cmp(b.iter()).unwrap_or(std::cmp::Ordering::Equal));
    points.dedup();
    let cloud = PointCloud::new(points);
    let gaps: Vec<f64> =
        (0..cloud.points().len()).map(|node| cloud.neighbours(node, 3).last().map_or(0.0, |(gap, _)| *gap)).collect();
    let limit = 2.5 * quantile(gaps.iter().copied(), 0.9);
    cloud.points().iter().zip(gaps).filter(|(_, gap)| *gap <= limit).map(|(point, _)| *point).collect()
}

/// At most `count` points, each the farthest from all those before it.
fn farthest_point_sample(points: &[Point], count: usize) -> Vec<Point> {
    let mut chosen = Vec::new();
    let mut gaps = vec![f64::INFINITY; points.len()];
    let mut next = 0;
    while chosen.len() < count.min(points.len()) {
        chosen.push(points[next]);
        gaps.iter_mut().zip(points).for_each(|(gap, point)| *gap = gap.min((point - points[next]).norm_squared()));
        next = (0..points.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0);
    }
    chosen
}

/// A position in the plane for each node, such that distances along the cloud are about kept.
///
/// The first nodes are the landmarks. Returns `None` if the cloud falls apart into pieces, or lies in one line.
fn flattened(nodes: &[Point]) -> Option<Vec<Point2>> {
    let cloud = PointCloud::new(nodes.to_vec());
    let landmarks = LANDMARKS.min(nodes.len());
    let neighbours_within =
        |count: usize| (0..nodes.len()).map(|node| cloud.neighbours(node, count)).collect::<Vec<_>>();
    let needed = [5, 10, 20, 40]
        .into_iter()
        .find(|&count| path_lengths(&neighbours_within(count), 0).iter().all(|length| length.is_finite()))?;
    // Paths across rows zigzag, and would slide the rows along one another.
    let principal = PrincipalAxes::of(nodes);
    if needed > 5 && principal.extents.z < SHALLOW * principal.extents.y {
        return Some(nodes.iter().map(|node| principal.axes.tr_mul(&(node - principal.centre)).xy().into()).collect());
    }
    let neighbours = neighbours_within(2 * needed + 2);
    let rows: Vec<Vec<f64>> = (0..landmarks).map(|landmark| path_lengths(&neighbours, landmark)).collect();
    let squares = DMatrix::from_fn(landmarks, nodes.len(), |landmark, node| rows[landmark][node].powi(2));
    // Classical multidimensional scaling of the landmarks, from which the other nodes are placed by their distances.
    let among = squares.columns(0, landmarks);
    let centring = DMatrix::identity(landmarks, landmarks).add_scalar(-1.0 / landmarks as f64);
    let eigen = (&centring * (among + among.transpose()) * &centring * -0.25).symmetric_eigen();
    let mut order: Vec<usize> = (0..landmarks).collect();
    order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let axes =
        [*order.first()?, *order.get(1)?].map(|k| eigen.eigenvectors.column(k) * (-0.5 / eigen.eigenvalues[k].sqrt()));
    let flat: Vec<Point2> =
        squares.column_iter().map(|column| Point2::new(axes[0].dot(&column), axes[1].dot(&column))).collect();
    flat.iter().all(|at| at.coords.sum().is_finite()).then_some(flat)
}

/// The length of the shortest path from node `from` to each node, by Dijkstra's method.
///
/// `neighbours` holds the distance and the index of each node's neighbours.
fn path_lengths(neighbours: &[Vec<(f64, usize)>], from: usize) -> Vec<f64> {
    let mut lengths = vec![f64::INFINITY; neighbours.len()];
    let mut unvisited = (0..neighbours.len()).collect::<Vec<_>>();
    lengths[from] = 0.0;
    while let Some(at) = (0..unvisited.len()).min_by(|&a, &b| lengths[unvisited[a]].total_cmp(&lengths[unvisited[b]])) {
        let node = unvisited.swap_remove(at);
        // An edge of the graph counts both ways.
        lengths[node] =
            neighbours[node].iter().fold(lengths[node], |shortest, (gap, other)| shortest.min(lengths[*other] + gap));
        neighbours[node].iter().for_each(|&(gap, other)| lengths[other] = lengths[other].min(lengths[node] + gap));
    }
    lengths
}

/// The least-squares bicubic on four spans each way, kept from bending where it has no points. Returns `None` if the
/// points do not fix it.
fn rough_surface(points: &[Point], uvs: &[Uv]) -> Option<Surface> {
    let knots = Knots::uniform(3, 4).ok()?;
    let width = knots.control_count();
    let mut equations = NormalEquations::new(width * width, 3 * width + 4);
    for (point, uv) in points.iter().zip(uvs) {
        let basis = knots
            .basis_functions(uv.y)
            .flat_map(|(j, b)| knots.basis_functions(uv.x).map(move |(i, a)| (j * width + i, a * b)));
        equations.add_sparse(&basis.collect::<Vec<_>>(), point.coords, 1.0);
    }
    // A light penalty on the second differences along each row and each column of the control net.
    let stiffness = 2e-3 * (points.len() as f64).sqrt();
    let abscissae = knots.greville_abscissae();
    for line in 0..width {
        for (first, three) in abscissae.windows(3).enumerate() {
            let [before, after] = [three[1] - three[0], three[2] - three[1]].map(|step| stiffness / step);
            for [along, across] in [[1, width], [width, 1]] {
                let at = |k: usize| line * across + (first + k) * along;
                equations.add_sparse(
                    &[(at(0), before), (at(1), -before - after), (at(2), after)],
                    Vector::zeros(),
                    1.0,
                );
            }
        }
    }
    let (control, log_determinant) = equations.solve_with_log_determinant();
    Surface::new(knots.clone(), knots, control.into_iter().map(Point::from).collect())
        .ok()
        .filter(|_| log_determinant.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::steps_of;

    #[test]
    fn a_cloud_that_curls_past_a_half_turn_gives_its_corners() {
        let on_cylinder = |u: f64, v: f64| Point::new((4.0 * u).cos(), (4.0 * u).sin(), 2.0 * v);
        let points: Vec<Point> = steps_of(19).flat_map(|u| steps_of(9).map(move |v| on_cylinder(u, v))).collect();
        let runs = find(&points).unwrap();
        for (u, v) in [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)] {
            assert!(runs.iter().any(|run| (run[0] - on_cylinder(u, v)).norm() < 0.15));
        }
    }
}
