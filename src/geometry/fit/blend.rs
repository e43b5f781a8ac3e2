//! One C2 curve along plane pieces whose curvature, or direction, jumps where they meet.
//!
//! A curve that lies on both pieces away from their joint must overshoot in curvature near it. So the more
//! curved piece is moved inward a little there, as a railway's arc is at a transition, and eases back.

use crate::geometry::nurbs::{Curve, CurveJet, Knots};
use crate::geometry::primitives::{SplineError, Vector};
use crate::geometry::solve::spacing::{equidistribute, grade, insert, midpoints};

/// The greatest turn within one span. Curvature is then true to about 0.1 %.
const MAX_SPAN_TURN_RAD: f64 = 0.1;
/// Span lengths grow by at most this much per unit of length along the curve.
const SPAN_GROWTH: f64 = 0.3;
/// The inward move eases back over this many of the joint's steps, which changes the curvature by 0.25 %.
const EASING_STEPS: f64 = 20.0;
/// The least number of spans in the whole curve.
const MIN_SPANS: f64 = 24.0;

/// One C2 cubic along `pieces`, which lie end to end in the plane z = 0, each with its length from 0 as parameter.
///
/// The result stays within about `tolerance` of them, and its curvature passes each jump without ringing. Corners are
/// rounded within the tolerance. Fails if there is no piece.
pub fn blend_pieces(pieces: &[Curve], tolerance: f64) -> Result<Curve, SplineError> {
    let length = |piece: &Curve| piece.knots().end();
    let max_span = pieces.iter().map(length).sum::<f64>() / MIN_SPANS;
    let mut joints = vec![None];
    joints.extend(pieces.windows(2).map(|pair| Some(Joint::new(&pair[0], &pair[1], tolerance, max_span))));
    joints.push(None);

    // Each node with its piece, and its parameter there. A joint belongs to its less curved side.
    let mut nodes = Vec::new();
    let mut owners = Vec::new();
    let mut starts = vec![0.0];
    for (k, piece) in pieces.iter().enumerate() {
        let parameters = piece_nodes(
            piece,
            [joints[k], joints[k + 1]].map(|joint| joint.map(|joint| joint.step)),
            tolerance,
            max_span,
        );
        let skipped_at_start = usize::from(joints[k].is_some_and(|joint| joint.moves_second));
        let skipped_at_end = usize::from(joints[k + 1].is_some_and(|joint| !joint.moves_second));
        for &t in &parameters[skipped_at_start..parameters.len() - skipped_at_end] {
            nodes.push(starts[k] + t);
            owners.push((k, t));
        }
        starts.push(starts[k] + length(piece));
    }
    let knots = Knots::at_nodes(3, &nodes, &[])?;
    let mut control = Curve::from_jets(&nodes, |i| pieces[owners[i].0].jet(owners[i].1))?.control;
    for ((point, abscissa), &(k, _)) in control[1..].iter_mut().zip(&knots.greville_abscissae()[1..]).zip(&owners) {
        let t = abscissa - starts[k];
        let piece_length = length(&pieces[k]);
        let ease = |joint: Option<Joint>, is_second: bool, distance: f64| {
            joint.filter(|joint| joint.moves_second == is_second).map_or(0.0, |joint| {
                let fraction = (distance / piece_length.min(EASING_STEPS * joint.step)).clamp(0.0, 1.0);
                joint.inset * (1.0 - fraction * fraction * (3.0 - 2.0 * fraction))
            })
        };
        *point +=
            left_normal(&pieces[k].jet(t)) * (ease(joints[k], true, t) + ease(joints[k + 1], false, piece_length - t));
    }
    Curve::new(knots, control)
}

/// How the curve passes from one piece to the next.
#[derive(Debug, Clone, Copy)]
struct Joint {
    /// The length of the span on each side of the joint.
    step: f64,
    /// How far the more curved piece moves to its left.
    inset: f64,
    /// Whether the second piece is the more curved one, and so is the one that moves.
    moves_second: bool,
}

impl Joint {
    fn new(first: &Curve, second: &Curve, tolerance: f64, max_span: f64) -> Self {
        let ends = [first.jet(first.knots().end()), second.jet(0.0)];
        let [before, after] = ends.map(|jet| left_normal(&jet).dot(&jet.dtt) / jet.dt.norm_squared());
        let jump = (after - before).abs();
        let kink = (left_normal(&ends[0]) - left_normal(&ends[1])).norm();
        let moves_second = after.abs() > before.abs();
        let [moved, kept] = if moves_second { [second, first] } else { [first, second] };
        // The curve leaves the pieces by (kink × step + jump × step²) / 6, which is solved for the step.
        let allowed = 6.0 * 0.9 * tolerance;
        let step = (2.0 * allowed / (kink + (kink * kink + 4.0 * jump * allowed).sqrt()))
            .min(MAX_SPAN_TURN_RAD / before.abs().max(after.abs()))
            .min(moved.knots().end() / if jump * max_span > 1e-6 { 8.0 } else { 3.0 })
            .min(kept.knots().end() / 3.0)
            .min(if kink > 1e-3 { f64::INFINITY } else { max_span });
        let inset = (after - before) * step * step / if moves_second { 6.0 } else { -6.0 };
        Self { step, inset, moves_second }
    }
}

/// The unit normal to the left of a curve in the plane z = 0.
fn left_normal(jet: &CurveJet) -> Vector {
    Vector::z().cross(&jet.dt).try_normalize(0.0).unwrap_or_default()
}

/// The knots of one piece: close enough to hold its turn and the tolerance, and graded toward its joints.
///
/// `end_steps` holds the step of the joint at each end that has one. It becomes the span at that end.
fn piece_nodes(piece: &Curve, end_steps: [Option<f64>; 2], tolerance: f64, max_span: f64) -> Vec<f64> {
    let length = piece.knots().end();
    let mut samples = piece.knots().subdivided(1, 64);
    let near_ends =
        (1..40).map(|halving| length * 0.7f64.powi(halving)).flat_map(|distance| [distance, length - distance]);
    let widest_cell = samples.windows(2).map(|cell| cell[1] - cell[0]).fold(0.0, f64::max);
    insert(&mut samples, near_ends, 1e-9 * length);
    let midpoints = midpoints(&samples);
    let step_at = |&t: &f64| {
        let inner = t.clamp(widest_cell, length - widest_cell);
        let [before, at, after] = [-widest_cell, 0.0, widest_cell].map(|shift| piece.jet(inner + shift).dtt);
        let fourth_derivative = (before + after - at * 2.0).norm() / (widest_cell * widest_cell);
        let from_ends = end_steps
            .into_iter()
            .zip([t, length - t])
            .filter_map(|(step, distance)| Some(step? + SPAN_GROWTH * distance));
        from_ends
            .fold(max_span, f64::min)
            .min(MAX_SPAN_TURN_RAD / piece.jet(t).curvature())
            .min((4.0 * tolerance / fourth_derivative).powf(0.25))
            .max(1e-7 * length)
    };
    let mut steps: Vec<f64> = midpoints.iter().map(step_at).collect();
    grade(&midpoints, &mut steps, SPAN_GROWTH);
    let mut nodes =
        equidistribute(&samples, &steps, &[end_steps[0].unwrap_or(0.0), length - end_steps[1].unwrap_or(0.0)]);
    nodes.extend(end_steps[1].map(|_| length));
    nodes.splice(..0, end_steps[0].map(|_| 0.0));
    nodes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::fit::{Interpolation, Scheme, chord_lengths};
    use crate::geometry::testing::{ellipse, xy};

    #[test]
    fn a_line_joins_an_arc_within_the_tolerance_and_without_ringing() {
        let line = [xy(1.0, -3.0), xy(1.0, 0.0)];
        let arc = &ellipse(1.0, 1.0, 400)[..101];
        let pieces = [&line[..], arc]
            .map(|points| Interpolation::open(Scheme::Cubic, chord_lengths(points)).curve(points).unwrap());
        let curve = blend_pieces(&pieces, 1e-4).unwrap();
        assert!(curve.max_distance(&[&line[..], arc].concat(), 1e-4) <= 1e-4);
        assert!(
            curve.knots().subdivided(4, 1).into_iter().all(|t| (-1e-3..1.01).contains(&curve.jet(t).plane_curvature()))
        );
    }
}
