//! Curves through measured or drawn points, which may hold corners and jumps of curvature.

use super::corners::turning_angle;
use super::cubic::{self, Ends};
use super::interpolate::{Interpolation, Scheme, chord_lengths};
use crate::geometry::nurbs::{Curve, CurveJet, Knots};
use crate::geometry::primitives::{Point, SplineError, Vector};

/// The cubic through `points`, with chord length as its parameter and a corner at each inner index in `corners`.
///
/// This is Salkauskas's weighted spline. It is C2 except where the points show a jump in curvature, as from an edge's
/// circle to a side; there it is C1, and does not ring. With `periodic` the last point repeats the first. Fails if
/// there are fewer than two points, or two consecutive ones coincide.
pub fn through(points: &[Point], corners: &[usize], periodic: bool) -> Result<Curve, SplineError> {
    let nodes = chord_lengths(points);
    // Every knot is full, so that each cell is a Bezier segment.
    let knots = Knots::at_nodes(3, &nodes, &(0..nodes.len()).collect::<Vec<_>>())?;
    let last = points.len() - 1;
    let whole = Interpolation { scheme: Scheme::Cubic, nodes, periodic, corners: corners.to_vec() };
    let mut control = vec![points[0]];
    for (from, to, periodic) in whole.runs() {
        let (run_nodes, run_points) = (&whole.nodes[from..=to], &points[from..=to]);
        let values: Vec<Vector> = run_points.iter().map(|point| point.coords).collect();
        let ratios = bend_ratios(run_points, periodic, whole.nodes[last]);
        let ends = if periodic { Ends::Periodic } else { Ends::NotAKnot };
        let slopes = cubic::banded_slopes(run_nodes, &values, ends, &ratios)?;
        for i in 1..run_points.len() {
            let third = (run_nodes[i] - run_nodes[i - 1]) / 3.0;
            control.extend([
                run_points[i - 1] + slopes[i - 1] * third,
                run_points[i] - slopes[i] * third,
                run_points[i],
            ]);
        }
    }
    Curve::new(knots, control)
}

/// At each point, the curvature before it divided by that after it. The ratio is one unless they differ severalfold.
///
/// Curvatures are multiplied by the whole curve's `length`, so that the result does not depend on scale.
fn bend_ratios(points: &[Point], periodic: bool, length: f64) -> Vec<f64> {
    let cells = points.len() as isize - 1;
    if cells < 3 {
        return vec![1.0; points.len()];
    }
    let curvature = |i: isize| {
        let i = if periodic { i.rem_euclid(cells) } else { i.clamp(1, cells - 1) };
        let [before, at, after] = [(i - 1).rem_euclid(cells), i, i + 1].map(|k| points[k as usize]);
        2.0 * turning_angle(before, at, after) / ((at - before).norm() + (after - at).norm()) * length
    };
    // The floor keeps an inflection, or noise on a flat side, from counting as a jump.
    let contrast = |a: f64, b: f64| ((a + 2.0) / (b + 2.0)).ln().abs();
    // Each cell takes the curvature of the end whose surroundings are smoother, as essentially non-oscillatory (ENO)
    // schemes do. The contrast with those surroundings is its roughness.
    let of_cell = |four: &[f64]| {
        let [first, second] = [(four[1], contrast(four[1], four[0])), (four[2], contrast(four[2], four[3]))];
        if first.1 <= second.1 { first } else { second }
    };
    let in_cells: Vec<(f64, f64)> =
        (-2..=cells + 2).map(curvature).collect::<Vec<_>>().windows(4).map(of_cell).collect();
    let ratio = |pair: &[(f64, f64)]| {
        let [(before, roughness_before), (after, roughness_after)] = [pair[0], pair[1]];
        // A steady rise in curvature toward a round edge is no jump.
        let jump = contrast(before, after) - 2.0 * if before < after { roughness_before } else { roughness_after };
        // The ratio fades in between a threefold jump and a sixfold one.
        ((before + 0.01) / (after + 0.01)).powf(((jump - 3f64.ln()) / 2f64.ln()).clamp(0.0, 1.0))
    };
    in_cells.windows(2).map(ratio).collect()
}

/// The part of a cubic between two parameters, as Bezier segments.
///
/// Unlike [`Curve::portion`] it drops a knot that lies very near an end, so it leaves no sliver of a span.
pub fn trimmed(curve: &Curve, from: f64, to: f64) -> Result<Curve, SplineError> {
    let tolerance = 1e-6 * (to - from);
    let inner = curve.knots().breaks().into_iter().filter(|t| (from + tolerance..to - tolerance).contains(t));
    let nodes: Vec<f64> = [from].into_iter().chain(inner).chain([to]).collect();
    let mut control = vec![curve.point(from)];
    for cell in nodes.windows(2) {
        let third = (cell[1] - cell[0]) / 3.0;
        let [start, end]: [CurveJet; 2] = [cell[0], cell[1].next_down()].map(|t| curve.jet(t));
        control.extend([start.point + start.dt * third, end.point - end.dt * third, end.point]);
    }
    Curve::new(Knots::at_nodes(3, &nodes, &(0..nodes.len()).collect::<Vec<_>>())?, control)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, ellipse, steps_of, xy};

    #[test]
    fn an_arc_that_meets_a_line_does_not_make_it_bulge() {
        let points =
            [(-4..0).map(|k| xy(1.0, 2.0 * f64::from(k))).collect(), ellipse(1.0, 1.0, 24)[..9].to_vec()].concat();
        let bulge = |curve: Curve| steps_of(100).map(|t| (curve.point(8.0 * t).x - 1.0).abs()).fold(0.0, f64::max);
        let plain = Interpolation::open(Scheme::Cubic, chord_lengths(&points)).curve(&points).unwrap();
        assert!(bulge(through(&points, &[], false).unwrap()) < 0.1 * bulge(plain));
    }

    #[test]
    fn a_corner_keeps_its_sides_straight_and_trimming_keeps_the_curve() {
        let curve = through(&[xy(0.0, 0.0), xy(1.0, 0.0), xy(2.0, 0.0), xy(2.0, 3.0)], &[2], false).unwrap();
        let part = trimmed(&curve, 0.5, 4.0).unwrap();
        assert_same_point(part.point(1.7), xy(1.7, 0.0), 1e-12);
        assert_same_point(part.point(3.0), xy(2.0, 1.0), 1e-12);
    }
}
