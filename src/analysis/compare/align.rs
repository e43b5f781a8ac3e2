//! The pose of a scan from any start: many guesses from the principal axes are refined, and the worse ones dropped in rounds.

use std::f64::consts::{PI, TAU};

use nalgebra::{Isometry3, Rotation3, Unit, UnitQuaternion};
use rayon::prelude::*;

use super::icp::{Candidate, refine};
use super::target::Target;
use crate::geometry::cloud::{PrincipalAxes, subsample};
use crate::geometry::{Point, Vector};

/// About each principal axis, since a missing piece turns the other two.
const SPINS: u32 = 12;
/// A scan that is thinner than this share of the part along an axis may be a piece from anywhere on it.
const PARTIAL: f64 = 0.85;
/// Two poses that put no point this share of the size apart are one.
const SAME_POSE: f64 = 0.01;

/// A scan that fits as well near where it is stays there, so a part with a symmetry is not turned round.
pub fn find(target: &Target, points: &[Point]) -> Isometry3<f64> {
    let (spread, size) = (PrincipalAxes::of(points), target.size);
    let round = |poses: &[Isometry3<f64>], count: usize, steps: usize, is_exact: bool, kept: usize| {
        let some = subsample(points, count);
        let foot = |point: Point| if is_exact { target.project(point) } else { target.project_roughly(point) };
        best_of(poses.par_iter().map(|&pose| refine(&some, pose, steps, size, foot)).collect(), kept, &spread, size)
    };
    let poses = |candidates: Vec<Candidate>| candidates.into_iter().map(|own| own.pose).collect::<Vec<_>>();
    let rough = poses(round(&guesses(&spread, &target.principal_axes), 48, 7, false, 40));
    let near = poses(round(&rough, 160, 12, false, 10));
    let mut best = round(&near, 250, 12, true, 1);
    // On a thin wall, a scan can settle on the wrong side, or with its two sides astride one of the part's.
    for _ in 0..3 {
        let Some(Candidate { pose, score }) = best.first().copied() else { break };
        let shaken = round(&shaken(pose, &spread, &target.principal_axes, score), 250, 10, true, 1);
        if shaken.first().is_none_or(|other| other.score > 0.9 * score) {
            break;
        }
        best = shaken;
    }
    let unmoved = round(&[Isometry3::identity()], 250, 12, true, 1);
    let is_as_good = |own: &&Candidate| best.iter().all(|other| own.score < 1.1 * other.score + 1e-8 * size);
    let chosen = unmoved.iter().find(is_as_good).or(best.first()).map_or_else(Isometry3::identity, |own| own.pose);
    let chosen = refine(&subsample(points, 1500), chosen, 30, size, |point| target.project(point)).pose;
    refine(points, chosen, 6, size, |point| target.project(point)).pose
}

fn guesses(scan: &PrincipalAxes, part: &PrincipalAxes) -> Vec<Isometry3<f64>> {
    let mut centres = vec![part.centre];
    for axis in (0..2).filter(|&axis| scan.extents[axis] < PARTIAL * part.extents[axis]) {
        // The middle of an even slab may lie so far from that of a larger one.
        let room = part.axes.column(axis) * (3f64.sqrt() * (part.extents[axis] - scan.extents[axis]));
        centres = centres.iter().flat_map(|&centre| [centre, centre + room * 0.8, centre - room * 0.8]).collect();
    }
    let about = |axis: usize, angle_rad: f64| {
        Rotation3::from_axis_angle(&Unit::new_unchecked(Vector::ith(axis, 1.0)), angle_rad)
    };
    let mut poses = Vec::new();
    for (axis, flip_rad, spin) in (0..3)
        .flat_map(|axis| [0.0, PI].into_iter().flat_map(move |flip| (0..SPINS).map(move |spin| (axis, flip, spin))))
    {
        let within = about(axis, TAU * f64::from(spin) / f64::from(SPINS)) * about((axis + 1) % 3, flip_rad);
        let turn = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(
            part.axes * within.matrix() * scan.axes.transpose(),
        ));
        poses.extend(centres.iter().map(|centre| Isometry3::from_parts((centre - turn * scan.centre).into(), turn)));
    }
    poses
}

/// Shifted both ways along each of the scan's axes.
fn shaken(pose: Isometry3<f64>, scan: &PrincipalAxes, part: &PrincipalAxes, misfit: f64) -> Vec<Isometry3<f64>> {
    let reaches = [0.15 * part.extents.x, 0.15 * part.extents.y, (4.0 * misfit).max(0.04 * part.extents.y)];
    let shifts = (0..3).flat_map(|axis| [-1.0, 1.0].map(|way| scan.axes.column(axis) * (way * reaches[axis])));
    shifts.map(|shift| pose * Isometry3::new(shift, Vector::zeros())).collect()
}

/// The best that differ from one another.
fn best_of(mut all: Vec<Candidate>, count: usize, scan: &PrincipalAxes, size: f64) -> Vec<Candidate> {
    all.sort_by(|a, b| a.score.total_cmp(&b.score));
    let apart = |a: &Isometry3<f64>, b: &Isometry3<f64>| {
        (a * scan.centre - b * scan.centre).norm() + a.rotation.angle_to(&b.rotation) * scan.radius()
    };
    let mut kept: Vec<Candidate> = Vec::new();
    for own in all {
        if kept.len() < count && kept.iter().all(|other| apart(&own.pose, &other.pose) > SAME_POSE * size) {
            kept.push(own);
        }
    }
    kept
}
