//! One C2 curve along plane pieces whose curvature, or direction, jumps where they meet.
//!
//! A curve that lies on both pieces away from their joint must overshoot in curvature near it. So the more
//! curved piece is moved inward a little there, as a railway's arc is at a transition, and eases back.

use crate::geometry::nurbs::{Curve, CurveJet, Knots};
use crate::geometry::primitives::{SplineError, Vector};
use crate::geometry::solve::spacing::{evenly_by, grade, middles};

/// The greatest turn within one span, in radians. Curvature is then true to about 0.1 %.
const TURN: f64 = 0.1;
const GROWTH: f64 = 0.3;
/// The inward move eases back over this many of the joint's steps, which changes the curvature by 0.25 %.
const EASING: f64 = 20.0;
/// The least number of spans in the whole curve.
const SPANS: f64 = 24.0;

/// The pieces lie end to end in the plane z = 0, each with its length as parameter from 0. The result stays
/// within about `tolerance` of them, and its curvature passes each jump without ringing.
pub fn blend_pieces(pieces: &[Curve], tolerance: f64) -> Result<Curve, SplineError> {
    let length = |piece: &Curve| piece.knots().end();
    let longest = pieces.iter().map(length).sum::<f64>() / SPANS;
    let mut joints = vec![None];
    joints.extend(pieces.windows(2).map(|pair| Some(Joint::new(&pair[0], &pair[1], tolerance, longest))));
    joints.push(None);

    // Each node with its piece, and its parameter there. A joint belongs to its less curved side.
    let (mut nodes, mut owners, mut starts) = (Vec::new(), Vec::new(), vec![0.0]);
    for (k, piece) in pieces.iter().enumerate() {
        let own = piece_nodes(
            piece,
            [joints[k], joints[k + 1]].map(|joint| joint.map(|joint| joint.step)),
            tolerance,
            longest,
        );
        let skipped = usize::from(joints[k].is_some_and(|joint| joint.moves_second));
        let left = usize::from(joints[k + 1].is_some_and(|joint| !joint.moves_second));
        for &t in &own[skipped..own.len() - left] {
            nodes.push(starts[k] + t);
            owners.push((k, t));
        }
        starts.push(starts[k] + length(piece));
    }
    let knots = Knots::at_nodes(3, &nodes, &[])?;
    let mut control = Curve::from_jets(&nodes, |i| pieces[owners[i].0].jet(owners[i].1))?.control;
    for ((point, site), &(k, _)) in control[1..].iter_mut().zip(&knots.sites()[1..]).zip(&owners) {
        let (t, whole) = (site - starts[k], length(&pieces[k]));
        let ease = |joint: Option<Joint>, is_second: bool, distance: f64| {
            joint.filter(|joint| joint.moves_second == is_second).map_or(0.0, |joint| {
                let fraction = (distance / whole.min(EASING * joint.step)).clamp(0.0, 1.0);
                joint.inset * (1.0 - fraction * fraction * (3.0 - 2.0 * fraction))
            })
        };
        *point += left_of(&pieces[k].jet(t)) * (ease(joints[k], true, t) + ease(joints[k + 1], false, whole - t));
    }
    Curve::new(knots, control)
}

#[derive(Debug, Clone, Copy)]
struct Joint {
    /// The length of the span on each side.
    step: f64,
    /// How far the more curved piece moves to its left.
    inset: f64,
    moves_second: bool,
}

impl Joint {
    fn new(first: &Curve, second: &Curve, tolerance: f64, longest: f64) -> Self {
        let ends = [first.jet(first.knots().end()), second.jet(0.0)];
        let [before, after] = ends.map(|jet| left_of(&jet).dot(&jet.dtt) / jet.dt.norm_squared());
        let (jump, kink) = ((after - before).abs(), (left_of(&ends[0]) - left_of(&ends[1])).norm());
        let moves_second = after.abs() > before.abs();
        let [moved, kept] = if moves_second { [second, first] } else { [first, second] };
        // The curve strays by (kink step + jump step²) / 6.
        let allowed = 6.0 * 0.9 * tolerance;
        let step = (2.0 * allowed / (kink + (kink * kink + 4.0 * jump * allowed).sqrt()))
            .min(TURN / before.abs().max(after.abs()))
            .min(moved.knots().end() / if jump * longest > 1e-6 { 8.0 } else { 3.0 })
            .min(kept.knots().end() / 3.0)
            .min(if kink > 1e-3 { f64::INFINITY } else { longest });
        let inset = (after - before) * step * step / if moves_second { 6.0 } else { -6.0 };
        Self { step, inset, moves_second }
    }
}

fn left_of(jet: &CurveJet) -> Vector {
    Vector::z().cross(&jet.dt).try_normalize(0.0).unwrap_or_default()
}

/// An end with a joint has that joint's step as its first span.
fn piece_nodes(piece: &Curve, end_steps: [Option<f64>; 2], tolerance: f64, longest: f64) -> Vec<f64> {
    let whole = piece.knots().end();
    let mut samples = piece.knots().subdivided(1, 64);
    let near_ends = (1..40).map(|halving| whole * 0.7f64.powi(halving)).flat_map(|reach| [reach, whole - reach]);
    let reach = samples.windows(2).map(|cell| cell[1] - cell[0]).fold(0.0, f64::max);
    crate::geometry::solve::spacing::insert(&mut samples, near_ends, 1e-9 * whole);
    let places = middles(&samples);
    let step_at = |&t: &f64| {
        let inner = t.clamp(reach, whole - reach);
        let [before, at, after] = [-reach, 0.0, reach].map(|shift| piece.jet(inner + shift).dtt);
        let fourth = (before + after - at * 2.0).norm() / (reach * reach);
        let from_ends =
            end_steps.into_iter().zip([t, whole - t]).filter_map(|(step, distance)| Some(step? + GROWTH * distance));
        from_ends
            .fold(longest, f64::min)
            .min(TURN / piece.jet(t).curvature())
            .min((4.0 * tolerance / fourth).powf(0.25))
            .max(1e-7 * whole)
    };
    let mut steps: Vec<f64> = places.iter().map(step_at).collect();
    grade(&places, &mut steps, GROWTH);
    let mut nodes = evenly_by(&samples, &steps, &[end_steps[0].unwrap_or(0.0), whole - end_steps[1].unwrap_or(0.0)]);
    nodes.extend(end_steps[1].map(|_| whole));
    nodes.splice(..0, end_steps[0].map(|_| 0.0));
    nodes
}
