//! The smooth pieces of a plane contour, from formulas or from a table. Each has its length as its parameter.

use crate::error::Result;
use crate::geometry::{
    Approximation, CornerDetector, Curve, Interpolation, Point, Scheme, StraightSegments, Vector, chord_lengths,
    estimate_noise,
};

/// Gaussian noise goes beyond this many standard deviations at one point in 16,000.
const DEVIATIONS: f64 = 4.0;
/// Between points this many standard deviations apart, noise turns a line by about 2 degrees: too little for a corner.
const CORNER_SPACING: f64 = 60.0;

/// How closely a mandrel follows what was asked for.
#[derive(Debug, Clone, Copy)]
pub struct Accuracy {
    /// How far the surface may lie from the shape that was asked for.
    pub tolerance: f64,
    /// Whether the user gave the tolerance. If so it holds for noisy points too; if not it widens to suit their noise.
    pub is_stated: bool,
}

impl Accuracy {
    /// The fraction of the tolerance that the fit of a table may use. The rest is for the steps that follow the fit.
    pub const FIT: f64 = 0.8;

    /// How far the fit of a table may pass from its points.
    pub fn for_points(&self, points: &[Point]) -> f64 {
        (Self::FIT * self.tolerance).max(if self.is_stated { 0.0 } else { DEVIATIONS * estimate_noise(points) })
    }
}

/// The cubic that interpolates exact points, with chord length as its parameter.
pub fn through(points: &[Point]) -> Result<Curve> {
    Ok(Interpolation::open(Scheme::Cubic, chord_lengths(points)).curve(points)?)
}

/// The straight piece between two points of the plane.
pub fn line(from: [f64; 2], to: [f64; 2]) -> Result<Curve> {
    through(&[from, to].map(|[x, y]| Point::new(x, y, 0.0)))
}

/// The piece that interpolates the formula `at`, between two values of its argument.
pub fn from_formula([from, to]: [f64; 2], at: impl Fn(f64) -> [f64; 2]) -> Result<Curve> {
    const STEPS: u32 = 256;
    let points = (0..=STEPS).map(|k| at(from + (to - from) * f64::from(k) / f64::from(STEPS)));
    through(&points.map(|[x, y]| Point::new(x, y, 0.0)).collect::<Vec<_>>())
}

/// The inner points at which a table has a corner, judged from points that are far apart for its noise.
fn corners(points: &[Point], tolerance: f64) -> Vec<usize> {
    let min_spacing = (CORNER_SPACING * estimate_noise(points)).max(4.0 * tolerance);
    CornerDetector { min_spacing: Some(min_spacing), ..CornerDetector::OPEN_POLYLINE }.find(points)
}

/// The indices at which one smooth piece of a table ends and the next begins: its corners, and the ends of its straight
/// lines.
pub fn joints(points: &[Point], tolerance: f64) -> Vec<usize> {
    let is_straight = StraightSegments::of_polyline(points).is_straight;
    let ends = (1..points.len() - 1).filter(|&i| is_straight[i - 1] || is_straight[i]);
    ends.chain(corners(points, tolerance)).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// A fair piece for each run of a table between its joints.
///
/// `pins_start` makes the first piece pass through the first point even if the points are noisy. `start` is the unit
/// tangent there, if it is known.
pub fn fitted(points: &[Point], closeness: Accuracy, pins_start: bool, start: Option<Vector>) -> Result<Vec<Curve>> {
    let tolerance = closeness.for_points(points);
    let last = points.len() - 1;
    // The end of a measured contour is no truer than its other points.
    let is_exact = tolerance <= closeness.tolerance;
    let stops = [vec![0], joints(points, closeness.tolerance), vec![last]].concat();
    let piece = |run: &[usize]| {
        let run_points = &points[run[0]..=run[1]];
        let start = start.filter(|_| run[0] == 0);
        if run_points.len() == 2 && start.is_none() {
            return through(run_points);
        }
        // Pieces must meet at their joints, and a contour that ends on the axis must reach it.
        let pinned = [run[0], run[1]].map(|i| is_exact || (i != last && (i != 0 || pins_start)) || points[i].y == 0.0);
        Ok(Approximation { tolerance, pinned, start }.curve(run_points)?)
    };
    stops.windows(2).map(piece).collect()
}

/// Enough points along the pieces to measure a curve against.
pub fn samples(pieces: &[Curve]) -> Vec<Point> {
    pieces.iter().flat_map(|piece| piece.knots().subdivided(1, 256).into_iter().map(|t| piece.point(t))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, ellipse, xy};

    #[test]
    fn a_table_is_split_at_its_corner_and_each_piece_keeps_its_shape() {
        let points = [&ellipse(1.0, 1.0, 120)[..31], &[xy(0.0, 3.0)]].concat();
        let pieces = fitted(&points, Accuracy { tolerance: 1e-4, is_stated: true }, false, None).unwrap();
        assert_eq!((joints(&points, 1e-4), pieces.len()), (vec![30], 2));
        samples(&pieces[..1]).iter().for_each(|point| assert_near(point.coords.norm(), 1.0, 1e-4));
    }
}
