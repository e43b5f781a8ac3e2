//! The numbers that an optimiser moves, and the profile that they give.
//!
//! Within their bounds, every side is tangent to the edge circles and has no more inflections than it is allowed, since
//! a spline has no more than its control polygon. The list holds four numbers for each edge (its radius, its x and two
//! y), and then for each side its two end angles and the numbers of its control polygon.

use nalgebra::Complex;

use super::candidate::{Candidate, MAX_EDGE_ANGLE_RAD, StatedEdges, convex_cubic, heading};
use super::input::{Anchor, mirrored};
use crate::geometry::{Curve, Point, Vector};
use crate::model::ProfileCurves;

/// The bounds on how far along its end tangents the inner control points of a convex cubic lie.
const TANGENT_FRACTIONS: [f64; 2] = [1e-3, 0.999];
/// The shortest leg of a control polygon, in chords.
const MIN_LEG: f64 = 1e-4;

/// One number that the optimiser may move.
#[derive(Debug, Clone, Copy)]
pub struct Variable {
    /// The present value.
    pub value: f64,
    /// The least and the greatest value. They are equal if the variable is fixed.
    pub bounds: [f64; 2],
    /// If the variable is a turning angle of a control polygon: its side, and the index of its inner control point.
    pub turn: Option<(usize, usize)>,
}

/// Which numbers describe the control polygon of a side.
#[derive(Debug, Clone, Copy)]
enum Polygon {
    /// The two fractions of the end tangents at which the inner control points lie.
    ConvexCubic,
    /// The logarithm of each leg's length, and the turning angle at each inner point. The legs between the first inner
    /// point and the control point `pivot` are rotated and scaled to close the polygon, which fixes two angles and one
    /// length.
    Chain { pivot: usize },
}

/// The variables near one candidate.
pub struct Variables {
    /// The candidate that the present values describe.
    pub candidate: Candidate,
    max_inflections: Vec<usize>,
    polygons: Vec<Polygon>,
    /// The variables, in the order that the module's documentation gives.
    pub list: Vec<Variable>,
}

/// The number of inflections of a side whose control polygon has turns of these signs. It leaves the leading edge
/// convex.
pub fn inflection_count(turn_signs: &[f64]) -> usize {
    usize::from(turn_signs[0] < 0.0) + turn_signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

impl Variables {
    /// The variables that describe `candidate`. `max_inflections` has one limit for each side.
    pub fn at(candidate: Candidate, stated: &StatedEdges, max_inflections: &[usize]) -> Self {
        let edges = candidate.edges;
        let side_count = candidate.curves.sides.len();
        let is_symmetric = side_count == 1;
        let mut variables =
            Self { candidate, max_inflections: max_inflections.to_vec(), polygons: Vec::new(), list: Vec::new() };
        for (edge, radius) in edges.iter().zip(stated.radii) {
            let is_blunt = matches!(edge.anchor, Anchor::Blunt(_));
            variables.add(edge.radius, (radius.is_none() && !is_blunt).then_some([0.0, 0.45]));
            variables.add(edge.x, (edge.anchor == Anchor::Free).then_some([-0.01, 0.01]));
            variables.add(edge.y[0], (!is_symmetric).then_some([-1.0, 1.0]));
            variables.add(edge.y[1], is_blunt.then_some([-1.0, 1.0]));
        }
        for side in 0..side_count {
            let headings = variables.candidate.headings_rad(side);
            for (angle, stated) in [headings[0], -headings[headings.len() - 1]].into_iter().zip(stated.angles_rad) {
                variables.add(
                    stated.unwrap_or(angle),
                    stated.is_none().then_some([-MAX_EDGE_ANGLE_RAD, MAX_EDGE_ANGLE_RAD]),
                );
            }
            let polygon = variables.add_polygon(side, &headings);
            variables.polygons.push(polygon);
        }
        variables
    }

    /// Adds a variable. One with no bounds is fixed.
    fn add(&mut self, value: f64, bounds: Option<[f64; 2]>) {
        let [low, high] = bounds.unwrap_or([value; 2]);
        self.list.push(Variable { value: value.clamp(low, high), bounds: [low, high], turn: None });
    }

    /// Adds the variables of one side's control polygon, whose legs have these `headings`.
    fn add_polygon(&mut self, side: usize, headings: &[f64]) -> Polygon {
        let control = self.candidate.curves.sides[side].control();
        let lengths: Vec<f64> = control.windows(2).map(|leg| (leg[1] - leg[0]).norm()).collect();
        let turns: Vec<f64> = headings.windows(2).map(|pair| pair[0] - pair[1]).collect();
        if let ([first, middle, last], 0) = (&lengths[..], self.max_inflections[side]) {
            // The law of sines gives the distances from the two inner points to the crossing of the end tangents.
            let [ahead, behind] = [turns[1], turns[0]].map(|turn| middle * turn.sin() / (turns[0] + turns[1]).sin());
            self.add(first / (first + ahead), Some(TANGENT_FRACTIONS));
            self.add(behind / (behind + last), Some(TANGENT_FRACTIONS));
            return Polygon::ConvexCubic;
        }
        // The pivot is a point that turns much and lies far from the first, so that closing the polygon changes its
        // turn little.
        let leverage = |&point: &usize| turns[point - 1].abs() * (control[point].x - control[1].x).abs();
        let pivot = (2..control.len() - 1).max_by(|a, b| leverage(a).total_cmp(&leverage(b))).unwrap_or(2);
        for (leg, length) in lengths.iter().enumerate() {
            self.add(length.ln(), (leg + 1 != pivot).then_some([MIN_LEG.min(*length).ln(), 0.5]));
        }
        for (k, &turn) in turns.iter().enumerate() {
            let sign = self.candidate.turn_signs[side][k];
            let is_free = k != 0 && k + 1 != pivot;
            self.add(turn, is_free.then_some([(2.0 * sign).min(0.0), (2.0 * sign).max(0.0)]));
            self.list.last_mut().into_iter().for_each(|variable| variable.turn = is_free.then_some((side, k)));
        }
        Polygon::Chain { pivot }
    }

    /// The present value of each variable.
    pub fn values(&self) -> Vec<f64> {
        self.list.iter().map(|variable| variable.value).collect()
    }

    /// The candidate that other `values` describe. Returns `None` if they give a side that runs backward or inflects
    /// too often, as they may even within their bounds.
    pub fn candidate_at(&self, values: &[f64]) -> Option<Candidate> {
        let (of_edges, mut rest) = values.split_at(8);
        let mut edges = self.candidate.edges;
        let mut turn_signs = self.candidate.turn_signs.clone();
        for (edge, numbers) in edges.iter_mut().zip(of_edges.chunks(4)) {
            (edge.radius, edge.x, edge.y) = (numbers[0], numbers[1], [numbers[2], numbers[3]]);
        }
        let circles = [0, 1].map(|end| edges[end].circle(end, rest[end]));
        let mut sides = Vec::new();
        for (side, (curve, polygon)) in self.candidate.curves.sides.iter().zip(&self.polygons).enumerate() {
            let angles = [rest[0], rest[1]];
            let legs = curve.control().len() - 1;
            let ends = [0, 1].map(|end| edges[end].side_end(end, side, angles[end]));
            let (control, used) = match *polygon {
                Polygon::ConvexCubic => (convex_cubic(ends, angles, [rest[2], rest[3]])?, 4),
                Polygon::Chain { pivot } => {
                    let control = chain(ends, angles, &rest[2..2 + legs], &rest[2 + legs..1 + 2 * legs], pivot);
                    for point in [1, pivot] {
                        let turn =
                            (control[point + 1] - control[point]).cross(&(control[point] - control[point - 1])).z;
                        turn_signs[side][point - 1] = turn.signum();
                    }
                    let advances_in_x = control.windows(2).all(|leg| leg[1].x > leg[0].x);
                    (advances_in_x && inflection_count(&turn_signs[side]) <= self.max_inflections[side])
                        .then_some((control, 1 + 2 * legs))?
                }
            };
            rest = &rest[used..];
            sides.push(
                Curve::new(curve.knots().clone(), control.into_iter().map(|point| mirrored(point, side)).collect())
                    .ok()?,
            );
        }
        Some(Candidate { edges, curves: ProfileCurves { sides, circles }, turn_signs })
    }
}

/// The control points of a [`Polygon::Chain`] between two ends, which it leaves at these `angles` to the chord.
fn chain([first, last]: [Point; 2], angles: [f64; 2], log_lengths: &[f64], turns: &[f64], pivot: usize) -> Vec<Point> {
    let legs = log_lengths.len();
    let mut control = vec![last; legs + 1];
    (control[0], control[1]) = (first, first + heading(angles[0]) * log_lengths[0].exp());
    // The legs after the pivot are laid backward from the last point.
    let mut heading_rad = -angles[1];
    for leg in (pivot..legs).rev() {
        control[leg] = control[leg + 1] - heading(heading_rad) * log_lengths[leg].exp();
        heading_rad += turns[leg - 1];
    }
    // The legs before it are laid out freely, and then rotated and scaled as one complex product to reach it.
    let mut reached = vec![Complex::new(0.0, 0.0)];
    let mut heading_rad = 0.0;
    for leg in 1..pivot {
        let step = heading(heading_rad) * log_lengths[leg].exp();
        reached.push(reached[leg - 1] + Complex::new(step.x, step.y));
        heading_rad -= turns[leg];
    }
    let gap = control[pivot] - control[1];
    let closing = Complex::new(gap.x, gap.y) / reached[pivot - 1];
    for point in 2..pivot {
        let offset = reached[point - 1] * closing;
        control[point] = control[1] + Vector::new(offset.re, offset.im, 0.0);
    }
    control
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, xy};

    #[test]
    fn a_chain_closes_between_its_ends_and_keeps_its_free_turns() {
        let ends = [xy(0.0, 0.0), xy(1.0, 0.0)];
        let control = chain(ends, [0.4, 0.2], &[0.2f64.ln(); 5], &[0.0, 0.15, 0.0, 0.1], 3);
        let headings: Vec<f64> =
            control.windows(2).map(|leg| (leg[1].y - leg[0].y).atan2(leg[1].x - leg[0].x)).collect();
        assert_eq!([control[0], control[5]], ends);
        let found = [headings[0], headings[1] - headings[2], headings[3] - headings[4], headings[4]];
        found.into_iter().zip([0.4, 0.15, 0.1, -0.2]).for_each(|(found, expected)| assert_near(found, expected, 1e-12));
    }
}
