//! The outline and four corners of a side that comes as a bare cloud.
//!
//! The cloud is flattened by distances along it (landmark Isomap: de Silva and Tenenbaum), so it may curl past a half
//! turn.

use nalgebra::DMatrix;

use super::quadrilateral;
use crate::geometry::cloud::{PointCloud, PrincipalAxes, quantile, scatter, subsample};
use crate::geometry::{Knots, NormalEquations, Point, Point2, Surface, SurfaceLocator, Uv, Vector};

pub const MIN_POINTS: usize = 50;
/// Evenly spread points on which distances are taken.
const NODES: usize = 300;
const LANDMARKS: usize = 24;
/// A cloud that was scanned in rows, and is thinner than this share of its width, is flattened by its shadow.
const SHALLOW: f64 = 0.4;
const ARC_POINTS: u32 = 40;
/// The rough surface reaches this share beyond the points each way.
const MARGIN: f64 = 0.1;

/// Four runs of points, in order round the side. `None` if the points span no sheet.
pub fn find(points: &[Point]) -> Option<[Vec<Point>; 4]> {
    let points = without_loners(subsample(points, 20_000));
    let nodes = spread_out(&points, NODES.min(points.len() / 2).max(MIN_POINTS));
    let flat = flattened(&nodes)?;
    let (low, high) = flat.iter().fold((flat[0], flat[0]), |(low, high), at| (low.inf(at), high.sup(at)));
    let (low, extent) = (low - (high - low) * MARGIN, (high - low) * (1.0 + 2.0 * MARGIN));
    if extent.min() <= 1e-2 * extent.max() {
        return None;
    }
    let mut sheet =
        rough_sheet(&nodes, &flat.iter().map(|at| (at - low).component_div(&extent).into()).collect::<Vec<_>>())?;
    let mut places = Vec::new();
    for _ in 0..2 {
        let locator = SurfaceLocator::new(&sheet);
        let feet: Vec<_> = points.iter().map(|&point| locator.closest(point)).collect();
        let limit = 6.0 * scatter(feet.iter().map(|foot| foot.distance)) + 1e-2 * extent.norm();
        let kept: Vec<Point>;
        (kept, places) = points
            .iter()
            .zip(&feet)
            .filter(|(_, foot)| foot.distance <= limit)
            .map(|(point, foot)| (*point, foot.uv))
            .unzip();
        sheet = rough_sheet(&kept, &places)?;
    }
    let flat: Vec<Point2> = places.iter().map(|uv| uv.coords.component_mul(&extent).into()).collect();
    let on_sheet = |at: Point2| sheet.point(at.coords.component_div(&extent).into());
    Some(quadrilateral::sides(&flat, ARC_POINTS)?.map(|side| side.into_iter().map(on_sheet).collect()))
}

/// Without repeats, and without points that lie far from all others.
fn without_loners(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|a, b| a.iter().partial_cmp(b.iter()).unwrap_or(std::cmp::Ordering::Equal));
    points.dedup();
    let cloud = PointCloud::new(points);
    let gaps: Vec<f64> =
        (0..cloud.points().len()).map(|own| cloud.neighbours(own, 3).last().map_or(0.0, |(gap, _)| *gap)).collect();
    let limit = 2.5 * quantile(gaps.iter().copied(), 0.9);
    cloud.points().iter().zip(gaps).filter(|(_, gap)| *gap <= limit).map(|(point, _)| *point).collect()
}

/// Each is the farthest from those before it.
fn spread_out(points: &[Point], count: usize) -> Vec<Point> {
    let (mut chosen, mut gaps, mut next) = (Vec::new(), vec![f64::INFINITY; points.len()], 0);
    while chosen.len() < count.min(points.len()) {
        chosen.push(points[next]);
        gaps.iter_mut().zip(points).for_each(|(gap, point)| *gap = gap.min((point - points[next]).norm_squared()));
        next = (0..points.len()).max_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).unwrap_or(0);
    }
    chosen
}

/// The first nodes are the landmarks.
fn flattened(nodes: &[Point]) -> Option<Vec<Point2>> {
    let (cloud, marks) = (PointCloud::new(nodes.to_vec()), LANDMARKS.min(nodes.len()));
    let linked = |count: usize| (0..nodes.len()).map(|own| cloud.neighbours(own, count)).collect::<Vec<_>>();
    let needed = [5, 10, 20, 40]
        .into_iter()
        .find(|&count| path_lengths(&linked(count), 0).iter().all(|length| length.is_finite()))?;
    // Paths across rows zigzag, and would slide the rows along one another.
    let spread = PrincipalAxes::of(nodes);
    if needed > 5 && spread.extents.z < SHALLOW * spread.extents.y {
        return Some(nodes.iter().map(|node| spread.axes.tr_mul(&(node - spread.centre)).xy().into()).collect());
    }
    let links = linked(2 * needed + 2);
    let rows: Vec<Vec<f64>> = (0..marks).map(|mark| path_lengths(&links, mark)).collect();
    let squares = DMatrix::from_fn(marks, nodes.len(), |mark, node| rows[mark][node].powi(2));
    let among = squares.columns(0, marks);
    let centring = DMatrix::identity(marks, marks).add_scalar(-1.0 / marks as f64);
    let eigen = (&centring * (among + among.transpose()) * &centring * -0.25).symmetric_eigen();
    let mut order: Vec<usize> = (0..marks).collect();
    order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let ways =
        [*order.first()?, *order.get(1)?].map(|k| eigen.eigenvectors.column(k) * (-0.5 / eigen.eigenvalues[k].sqrt()));
    let flat: Vec<Point2> =
        squares.column_iter().map(|own| Point2::new(ways[0].dot(&own), ways[1].dot(&own))).collect();
    flat.iter().all(|at| at.coords.sum().is_finite()).then_some(flat)
}

/// Dijkstra's method.
fn path_lengths(links: &[Vec<(f64, usize)>], from: usize) -> Vec<f64> {
    let (mut lengths, mut left) = (vec![f64::INFINITY; links.len()], (0..links.len()).collect::<Vec<_>>());
    lengths[from] = 0.0;
    while let Some(at) = (0..left.len()).min_by(|&a, &b| lengths[left[a]].total_cmp(&lengths[left[b]])) {
        let own = left.swap_remove(at);
        // A link counts both ways.
        lengths[own] = links[own].iter().fold(lengths[own], |least, (gap, other)| least.min(lengths[*other] + gap));
        links[own].iter().for_each(|&(gap, other)| lengths[other] = lengths[other].min(lengths[own] + gap));
    }
    lengths
}

/// The least-squares bicubic on four spans each way, kept from bending where it has no points. Returns `None` if the
/// points do not fix it.
fn rough_sheet(points: &[Point], uvs: &[Uv]) -> Option<Surface> {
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
