//! Finds the pose of a scan from any start. Many guesses from the principal axes are refined by ICP, and the worse ones
//! are dropped in rounds.

use std::f64::consts::{PI, TAU};

use nalgebra::{Isometry3, Rotation3, Unit, UnitQuaternion};
use rayon::prelude::*;

use super::icp::{Candidate, refine};
use super::target::Target;
use crate::geometry::cloud::{PrincipalAxes, subsample};
use crate::geometry::{Point, Vector};

/// The number of turns that are tried about each principal axis, since a missing piece of the scan turns the other two
/// axes.
const SPINS: u32 = 12;
/// A scan that is shorter than this fraction of the part along an axis may be a piece from anywhere on it.
const PARTIAL: f64 = 0.85;
/// Two poses that put no point this fraction of the part's size apart are the same.
const SAME_POSE: f64 = 0.01;
/// One round of refinement: how much work each pose gets, and how many poses survive.
struct Round {
    points: usize,
    steps: usize,
    /// Whether points are projected on the surface itself, and not on its samples.
    is_exact: bool,
    survivors: usize,
}

/// Every guess gets a few cheap steps.
const FIRST_ROUND: Round = Round { points: 48, steps: 7, is_exact: false, survivors: 40 };
/// The better guesses get more points.
const SECOND_ROUND: Round = Round { points: 160, steps: 12, is_exact: false, survivors: 10 };
/// The best few are refined on the surface itself, and one wins.
const FINAL_ROUND: Round = Round { points: 250, steps: 12, is_exact: true, survivors: 1 };
/// The winner is tried again from shifted starts.
const PERTURBED_ROUND: Round = Round { steps: 10, ..FINAL_ROUND };

/// The rigid motion that best lays `points` on the target. The search is global but not exhaustive.
///
/// A scan that fits as well near where it is stays there, so a part with a symmetry is not turned round.
pub fn find(target: &Target, points: &[Point]) -> Isometry3<f64> {
    let scan_axes = PrincipalAxes::of(points);
    let size = target.size;
    let run = |round: Round, poses: &[Isometry3<f64>]| {
        let sample = subsample(points, round.points);
        let project = |point: Point| if round.is_exact { target.project(point) } else { target.project_roughly(point) };
        let refined = poses.par_iter().map(|&pose| refine(&sample, pose, round.steps, size, project)).collect();
        best_of(refined, round.survivors, &scan_axes, size)
    };
    let poses = |candidates: Vec<Candidate>| candidates.into_iter().map(|candidate| candidate.pose).collect::<Vec<_>>();
    let rough = poses(run(FIRST_ROUND, &guesses(&scan_axes, &target.principal_axes)));
    let near = poses(run(SECOND_ROUND, &rough));
    let mut best = run(FINAL_ROUND, &near);
    // On a thin wall, a scan can settle on the wrong side, or with its two sides astride one of the part's.
    for _ in 0..3 {
        let Some(Candidate { pose, score }) = best.first().copied() else { break };
        let retried = run(PERTURBED_ROUND, &perturbed(pose, &scan_axes, &target.principal_axes, score));
        if retried.first().is_none_or(|other| other.score > 0.9 * score) {
            break;
        }
        best = retried;
    }
    let unmoved = run(FINAL_ROUND, &[Isometry3::identity()]);
    let is_as_good =
        |candidate: &&Candidate| best.iter().all(|other| candidate.score < 1.1 * other.score + 1e-8 * size);
    let chosen =
        unmoved.iter().find(is_as_good).or(best.first()).map_or_else(Isometry3::identity, |winner| winner.pose);
    // The winner is polished on more points, and then on all.
    let polished = refine(&subsample(points, 1500), chosen, 30, size, |point| target.project(point)).pose;
    refine(points, polished, 6, size, |point| target.project(point)).pose
}

/// The poses that lay the scan's principal axes on the part's, turned and flipped about each. A partial scan is also
/// tried toward each end of the part.
fn guesses(scan: &PrincipalAxes, part: &PrincipalAxes) -> Vec<Isometry3<f64>> {
    let mut centres = vec![part.centre];
    for axis in (0..2).filter(|&axis| scan.extents[axis] < PARTIAL * part.extents[axis]) {
        // A uniform slab is √3 standard deviations long each way, so its middle can lie this far from a longer slab's.
        let max_offset = part.axes.column(axis) * (3f64.sqrt() * (part.extents[axis] - scan.extents[axis]));
        centres =
            centres.iter().flat_map(|&centre| [centre, centre + max_offset * 0.8, centre - max_offset * 0.8]).collect();
    }
    let about = |axis: usize, angle_rad: f64| {
        Rotation3::from_axis_angle(&Unit::new_unchecked(Vector::ith(axis, 1.0)), angle_rad)
    };
    let mut poses = Vec::new();
    for (axis, flip_rad, spin) in (0..3)
        .flat_map(|axis| [0.0, PI].into_iter().flat_map(move |flip| (0..SPINS).map(move |spin| (axis, flip, spin))))
    {
        let within = about(axis, TAU * f64::from(spin) / f64::from(SPINS)) * about((axis + 1) % 3, flip_rad);
        let rotation = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(
            part.axes * within.matrix() * scan.axes.transpose(),
        ));
        poses.extend(
            centres.iter().map(|centre| Isometry3::from_parts((centre - rotation * scan.centre).into(), rotation)),
        );
    }
    poses
}

/// The pose shifted both ways along each of the scan's principal axes.
fn perturbed(pose: Isometry3<f64>, scan: &PrincipalAxes, part: &PrincipalAxes, misfit: f64) -> Vec<Isometry3<f64>> {
    let distances = [0.15 * part.extents.x, 0.15 * part.extents.y, (4.0 * misfit).max(0.04 * part.extents.y)];
    let shifts = (0..3).flat_map(|axis| [-1.0, 1.0].map(|sign| scan.axes.column(axis) * (sign * distances[axis])));
    shifts.map(|shift| pose * Isometry3::new(shift, Vector::zeros())).collect()
}

/// The `count` best candidates that differ from one another, the best first.
fn best_of(mut all: Vec<Candidate>, count: usize, scan: &PrincipalAxes, size: f64) -> Vec<Candidate> {
    all.sort_by(|a, b| a.score.total_cmp(&b.score));
    let distance = |a: &Isometry3<f64>, b: &Isometry3<f64>| {
        (a * scan.centre - b * scan.centre).norm() + a.rotation.angle_to(&b.rotation) * scan.radius()
    };
    let mut kept: Vec<Candidate> = Vec::new();
    for candidate in all {
        if kept.len() < count && kept.iter().all(|other| distance(&candidate.pose, &other.pose) > SAME_POSE * size) {
            kept.push(candidate);
        }
    }
    kept
}
