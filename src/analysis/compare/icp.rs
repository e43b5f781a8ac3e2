//! Refines the pose of a scan by iterative closest points (ICP), with distances along the normal (Chen and Medioni).

use nalgebra::{Isometry3, Matrix6, Translation3, UnitQuaternion, Vector6};
use rayon::prelude::*;

use crate::geometry::cloud::{mean, robust_deviation};
use crate::geometry::{Damping, LeastSquares, Point, Progress, minimise};
use crate::model::DeviationPatch;

/// A point this many standard deviations off counts half, so that a fixture or a dent does not drag the rest (Cauchy's
/// weights).
const CAUCHY_SCALE: f64 = 4.0;
/// In a score, no point counts as further off than this fraction of the part's size.
const MAX_SCORED_DISTANCE: f64 = 0.05;
/// One step turns the scan by at most this angle, since the linearisation holds only for small ones.
const MAX_ROTATION_RAD: f64 = 0.5;

/// A pose of the scan, with how well it fits.
#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    /// Takes the scan's points to the part's coordinates.
    pub pose: Isometry3<f64>,
    /// The mean distance of the points from the part. Lower is better.
    pub score: f64,
}

/// The best pose that at most `max_steps` steps reach from `pose`. It ends sooner once a step is small beside the
/// distances.
///
/// `project` gives the nearest point of the part, whose size is `size`. The result is a local optimum, so the start
/// must be near the true pose.
pub fn refine(
    points: &[Point],
    pose: Isometry3<f64>,
    max_steps: usize,
    size: f64,
    project: impl Fn(Point) -> DeviationPatch + Sync,
) -> Candidate {
    let mut icp = Icp { points, centroid: mean(points), size, project, best: Candidate { pose, score: f64::INFINITY } };
    let start = icp.projected(pose, false);
    icp.best = start.candidate;
    minimise(&mut icp, start, max_steps, Damping::NONE);
    icp.best
}

/// The alignment of `points` as a least-squares problem, with the best pose that has been seen.
struct Icp<'a, F> {
    points: &'a [Point],
    centroid: Point,
    size: f64,
    project: F,
    best: Candidate,
}

/// A pose, with the projection of each point on the part.
struct Projected {
    candidate: Candidate,
    projections: Vec<DeviationPatch>,
    /// Whether the step that led here was small beside the distances.
    is_settled: bool,
}

/// The normal equations for a small rotation about the scan's centroid, times the size, and a translation.
struct Linearised {
    matrix: Matrix6<f64>,
    right_side: Vector6<f64>,
    /// A robust standard deviation of the distances.
    deviation: f64,
}

impl<F: Fn(Point) -> DeviationPatch + Sync> Icp<'_, F> {
    fn projected(&self, pose: Isometry3<f64>, is_settled: bool) -> Projected {
        let projections: Vec<DeviationPatch> =
            self.points.par_iter().with_min_len(500).map(|point| (self.project)(pose * point)).collect();
        let distances =
            projections.iter().map(|projection| projection.deviation.abs().min(MAX_SCORED_DISTANCE * self.size));
        let score = distances.sum::<f64>() / self.points.len() as f64;
        Projected { candidate: Candidate { pose, score }, projections, is_settled }
    }
}

impl<F: Fn(Point) -> DeviationPatch + Sync> LeastSquares for Icp<'_, F> {
    type State = Projected;
    type Linearised = Linearised;

    fn cost(&self, state: &Projected) -> f64 {
        state.candidate.score
    }

    fn linearise(&mut self, state: &Projected, _: f64) -> Option<Linearised> {
        let pose = state.candidate.pose;
        let centre = pose * self.centroid;
        let deviation =
            robust_deviation(state.projections.iter().map(|projection| projection.deviation)).max(1e-12 * self.size);
        let (mut matrix, mut right_side) = (Matrix6::zeros(), Vector6::zeros());
        for (point, &DeviationPatch { normal, deviation: distance, .. }) in self.points.iter().zip(&state.projections) {
            let moment = (pose * point - centre).cross(&normal) / self.size;
            let slopes = Vector6::new(moment.x, moment.y, moment.z, normal.x, normal.y, normal.z);
            let weight = 1.0 / (1.0 + (distance / (CAUCHY_SCALE * deviation)).powi(2));
            matrix.ger(weight, &slopes, &slopes, 1.0);
            right_side -= slopes * (weight * distance);
        }
        Some(Linearised { matrix, right_side, deviation })
    }

    /// The damping follows the distances and not the history. It keeps small a move that the shape hardly resists, as
    /// round an axis of revolution.
    fn step(
        &self,
        state: &Projected,
        Linearised { matrix, right_side, deviation }: &Linearised,
        _: f64,
    ) -> Option<Projected> {
        let damping = matrix.trace() * (0.02 * deviation / self.size).clamp(1e-12, 1e-2);
        let change = (matrix + Matrix6::identity() * damping).cholesky()?.solve(right_side);
        let rotation =
            UnitQuaternion::from_scaled_axis((change.fixed_rows::<3>(0) / self.size).cap_magnitude(MAX_ROTATION_RAD));
        let translation = Translation3::from(change.fixed_rows::<3>(3).into_owned());
        let pose = state.candidate.pose;
        let moved = translation * Isometry3::rotation_wrt_point(rotation, pose * self.centroid) * pose;
        Some(self.projected(moved, change.norm() < 0.03 * deviation + 1e-11 * self.size))
    }

    /// Every step is taken: the weights and the closest points change, so the score may rise on the way to a better
    /// pose.
    fn accepts(&self, _: Progress) -> bool {
        true
    }

    fn has_converged(&mut self, state: &Projected, _: Progress) -> bool {
        // Near the end, the weighted squares that the steps lower are the better judge, so a later pose wins a near
        // tie.
        if state.candidate.score < 1.01 * self.best.score {
            self.best = state.candidate;
        }
        state.is_settled
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Vector;
    use crate::geometry::testing::{ellipse, xy};

    #[test]
    fn a_scan_returns_to_its_plane_despite_outliers() {
        let on_plane =
            |point: Point| DeviationPatch { point: xy(point.x, point.y), normal: Vector::z(), deviation: point.z };
        let mut points = ellipse(1.0, 0.5, 100);
        points.iter_mut().step_by(20).for_each(|point| point.z = 0.3);
        let start = Isometry3::new(Vector::new(0.0, 0.0, 0.05), Vector::new(0.1, -0.05, 0.0));
        let pose = refine(&points, start, 30, 2.0, on_plane).pose;
        assert!(points.iter().filter(|point| point.z == 0.0).all(|point| (pose * point).z.abs() < 1e-8));
    }
}
