//! The nearest good pose: iterated closest points, with distances along the normal (Chen and Medioni).

use nalgebra::{Isometry3, Matrix6, Translation3, UnitQuaternion, Vector6};
use rayon::prelude::*;

use crate::geometry::Point;
use crate::geometry::cloud::{mean, scatter};
use crate::model::DeviationPatch;

/// Points this many deviations off count half, so that a fixture or a dent does not drag the rest (Cauchy's weights).
const OUTLYING: f64 = 4.0;
/// In a score no point counts as further off than this share of the size.
const FAR: f64 = 0.05;

#[derive(Debug, Clone, Copy)]
pub struct Candidate {
    pub pose: Isometry3<f64>,
    /// The mean distance.
    pub score: f64,
}

/// At most `steps` steps from `pose`. It ends when a step is small beside the distances.
pub fn refine(
    points: &[Point],
    mut pose: Isometry3<f64>,
    steps: usize,
    size: f64,
    foot: impl Fn(Point) -> DeviationPatch + Sync,
) -> Candidate {
    let (middle, mut best) = (mean(points), Candidate { pose, score: f64::INFINITY });
    let mut is_settled = false;
    for step in 0..=steps {
        let feet: Vec<DeviationPatch> = points.par_iter().with_min_len(500).map(|point| foot(pose * point)).collect();
        let score = feet.iter().map(|foot| foot.deviation.abs().min(FAR * size)).sum::<f64>() / points.len() as f64;
        // Close to the end, the weighted squares that the steps lower are the better judge.
        if score < 1.01 * best.score {
            best = Candidate { pose, score };
        }
        if is_settled || step == steps {
            break;
        }
        let (centre, usual) = (pose * middle, scatter(feet.iter().map(|foot| foot.deviation)).max(1e-12 * size));
        let (mut matrix, mut sums) = (Matrix6::zeros(), Vector6::zeros());
        for (point, foot) in points.iter().zip(&feet) {
            let turn = (pose * point - centre).cross(&foot.normal) / size;
            let slopes = Vector6::new(turn.x, turn.y, turn.z, foot.normal.x, foot.normal.y, foot.normal.z);
            let weight = 1.0 / (1.0 + (foot.deviation / (OUTLYING * usual)).powi(2));
            matrix.ger(weight, &slopes, &slopes, 1.0);
            sums -= slopes * (weight * foot.deviation);
        }
        // A move that the shape hardly resists, as round an axis of revolution, stays small.
        let damping = matrix.trace() * (0.02 * usual / size).clamp(1e-12, 1e-2);
        let Some(change) = (matrix + Matrix6::identity() * damping).cholesky().map(|factors| factors.solve(&sums))
        else {
            break;
        };
        let turn = UnitQuaternion::from_scaled_axis((change.fixed_rows::<3>(0) / size).cap_magnitude(0.5));
        pose = Translation3::from(change.fixed_rows::<3>(3).into_owned())
            * Isometry3::rotation_wrt_point(turn, centre)
            * pose;
        is_settled = change.norm() < 0.03 * usual + 1e-11 * size;
    }
    best
}
