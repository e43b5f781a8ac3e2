//! Densifies a polyline by repeated subdivision, after Shcherbina and Yesin.
//!
//! A step puts a new point on the perpendicular bisector of each segment. The turning angles are carried from step to
//! step and never measured again, so every one keeps its sign, whatever the rounding.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::polyline::Polyline;
use crate::geometry::primitives::Point2;

/// The most points that densifying may make. With their angles, that many take about 600 MB.
pub const MAX_POINTS: usize = 10_000_000;

/// How the turning angle at a new point is chosen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Rule {
    /// From tangents at the nodes; it leaves no corner, and reproduces circles
    #[default]
    Smooth,
    /// Half the smaller angle at the segment's two ends
    Local,
    /// Half the smallest angle of the whole curve
    Global,
}

/// How far a polyline is densified.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Refinement {
    /// This many steps are made, and each halves every segment.
    Steps(u32),
    /// Each segment is halved until the new point would lie nearer to it than this.
    Tolerance(f64),
}

/// Why a polyline could not be densified. Indices count from 0, and the messages from 1.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum DensifyError {
    /// The polyline has only this many points.
    #[error("a curve needs at least 3 points, and this has {0}")]
    TooFew(usize),
    /// These two consecutive points coincide.
    #[error("points {} and {} are the same", .0 + 1, .1 + 1)]
    Repeated(usize, usize),
    /// The polyline turns straight back at this point, which is not marked as a corner.
    #[error("the curve turns straight back at point {}", .0 + 1)]
    Reversal(usize),
    /// This index of a corner is beyond the last point.
    #[error("there is no point {} to be a corner", .0.wrapping_add(1))]
    NoSuchCorner(usize),
    /// The result would have more than [`MAX_POINTS`] points.
    #[error("that would make more than {MAX_POINTS} points")]
    TooMany {
        /// The greatest number of steps that stays within the limit.
        steps: u32,
    },
}

/// The result of [`Polyline::densified`].
#[derive(Debug, Clone, PartialEq)]
pub struct Densified {
    /// The dense polyline.
    pub curve: Polyline,
    /// The index in `curve` of each of the original points.
    pub original_indices: Vec<usize>,
}

/// A point of the curve with its tangent, which is held as two angles whose sum is the point's turning angle.
#[derive(Debug, Clone, Copy)]
struct Node {
    point: Point2,
    /// The angle from the segment before the point to its tangent.
    into: f64,
    /// The angle from the tangent to the segment after the point.
    out: f64,
    /// Whether the point is an end or a corner, whose angle says nothing about the curve.
    is_break: bool,
    /// Whether the point is one of the original polyline's.
    is_given: bool,
}

impl Polyline {
    fn check(&self) -> Result<(), DensifyError> {
        let count = self.points.len();
        if count < 3 {
            return Err(DensifyError::TooFew(count));
        }
        if let Some(&corner) = self.corners.iter().find(|&&corner| corner >= count) {
            return Err(DensifyError::NoSuchCorner(corner));
        }
        let size = self.points.iter().map(|point| (point - self.points[0]).norm()).fold(0.0, f64::max);
        if let Some(i) =
            (0..self.segment_count()).find(|&i| (self.points[(i + 1) % count] - self.points[i]).norm() <= 1e-12 * size)
        {
            return Err(DensifyError::Repeated(i, (i + 1) % count));
        }
        match (0..count).find(|&i| self.turn_rad(i).abs() > PI - 1e-6 && !self.corners.contains(&i)) {
            Some(i) => Err(DensifyError::Reversal(i)),
            None => Ok(()),
        }
    }

    /// The points with their first tangents. Each is that of the circle through the point and its neighbours, or that
    /// of a straight run that ends there.
    fn nodes(&self) -> Vec<Node> {
        let count = self.points.len();
        let mut is_break: Vec<bool> = (0..count).map(|i| self.around(i).is_none()).collect();
        self.corners.iter().for_each(|&i| is_break[i] = true);
        let is_flat = |i: usize| !is_break[i % count] && self.turn_rad(i % count) == 0.0;
        let node = |i: usize| {
            let turn = if is_break[i] { 0.0 } else { self.turn_rad(i) };
            let into = match self.around(i) {
                Some(_) if is_flat(i + count - 1) => 0.0,
                Some(_) if is_flat(i + 1) => turn,
                Some([before, at, after]) => {
                    ((at - before).norm() * turn.sin()).atan2((after - at).norm() + (at - before).norm() * turn.cos())
                }
                None => 0.0,
            };
            Node { point: self.points[i], into, out: turn - into, is_break: is_break[i], is_given: true }
        };
        (0..count).map(node).collect()
    }

    /// A dense polyline through these points, with no inflection that they do not have. The original points stay, to
    /// the last bit.
    ///
    /// Fails if there are fewer than three points, if two consecutive ones coincide, if the polyline turns straight
    /// back, or if the result would be too large.
    pub fn densified(&self, rule: Rule, refinement: Refinement) -> Result<Densified, DensifyError> {
        self.check()?;
        let max_steps = ((MAX_POINTS - 1) / self.segment_count()).max(1).ilog2();
        let too_many = DensifyError::TooMany { steps: max_steps };
        let mut nodes = self.nodes();
        let (points, given): (Vec<Point2>, Vec<usize>) = match refinement {
            Refinement::Steps(steps) if steps > max_steps => return Err(too_many),
            Refinement::Steps(0) => (self.points.clone(), (0..nodes.len()).collect()),
            Refinement::Steps(steps) => {
                for _ in 1..steps {
                    nodes = step(&nodes, self.is_closed, rule, None).ok_or(too_many.clone())?;
                }
                // The last step needs no angles, which would be most of the memory.
                let (points, _) = split(&nodes, self.is_closed, rule, None, |node| node.point).ok_or(too_many)?;
                (points, (0..self.points.len()).map(|i| i << steps).collect())
            }
            Refinement::Tolerance(tolerance) => {
                for _ in 0..64 {
                    let before = nodes.len();
                    nodes = step(&nodes, self.is_closed, rule, Some(tolerance)).ok_or(too_many.clone())?;
                    if nodes.len() == before {
                        break;
                    }
                }
                (
                    nodes.iter().map(|node| node.point).collect(),
                    (0..nodes.len()).filter(|&i| nodes[i].is_given).collect(),
                )
            }
        };
        let corners = self.corners.iter().map(|&corner| given[corner]).collect();
        Ok(Densified { curve: Self { points, is_closed: self.is_closed, corners }, original_indices: given })
    }
}

/// The values at a segment's two ends, where an end that is a break takes the value of the other.
fn at_ends(from: &Node, to: &Node, values: [f64; 2]) -> [f64; 2] {
    match (from.is_break, to.is_break) {
        (false, false) => values,
        (true, false) => [values[1]; 2],
        (false, true) => [values[0]; 2],
        (true, true) => [0.0; 2],
    }
}

/// The new point's `into` and `out` on a segment, and the angle by which the curve leaves that segment.
///
/// `smallest_turn` is that of the whole curve, which only the global rule uses.
fn new_angles(from: &Node, to: &Node, rule: Rule, smallest_turn: f64) -> ([f64; 2], f64) {
    if rule != Rule::Smooth {
        let [a, b] = at_ends(from, to, [from.into + from.out, to.into + to.out]);
        let size = if rule == Rule::Local { a.abs().min(b.abs()) } else { smallest_turn };
        let half = if a * b > 0.0 { (size / 4.0).copysign(a) } else { 0.0 };
        return ([half; 2], half);
    }
    let [a, b] = at_ends(from, to, [from.out, to.into]);
    if a * b > 0.0 {
        let half = a * b / (a + b);
        let into = 2.0 * half * a / (a + b);
        ([into, 2.0 * half - into], half)
    } else if a * b < 0.0 {
        // The segment holds an inflection. It goes in the middle, with the tangent that a cubic has there.
        ([(a - b) / 4.0, (b - a) / 4.0], (a - b) / 4.0)
    } else {
        ([0.0; 2], 0.0)
    }
}

/// The nodes after one step of subdivision. Returns `None` if they would be too many.
fn step(nodes: &[Node], is_closed: bool, rule: Rule, tolerance: Option<f64>) -> Option<Vec<Node>> {
    let (mut finer, taken) = split(nodes, is_closed, rule, tolerance, |node| node)?;
    let last = if is_closed { 0 } else { finer.len() - 1 };
    finer[last].into -= taken;
    Some(finer)
}

/// Splits each segment, or with a `tolerance` each that needs it. Returns `None` if that makes too many points.
///
/// The result is `keep` of each old and new node, and the angle that is still to be taken from the node at which the
/// last segment ends.
fn split<T>(
    nodes: &[Node],
    is_closed: bool,
    rule: Rule,
    tolerance: Option<f64>,
    keep: impl Fn(Node) -> T,
) -> Option<(Vec<T>, f64)> {
    let turns =
        nodes.iter().filter(|node| rule == Rule::Global && !node.is_break).map(|node| (node.into + node.out).abs());
    let smallest_turn = turns.filter(|turn| *turn > 0.0).fold(f64::INFINITY, f64::min);
    let mut finer = Vec::with_capacity((2 * nodes.len()).min(MAX_POINTS + 2));
    let mut taken = 0.0;
    for (from, to) in nodes.iter().zip(nodes[1..].iter().chain(nodes.first().filter(|_| is_closed))) {
        let ([into, out], leaving) = new_angles(from, to, rule, smallest_turn);
        let segment = to.point - from.point;
        let is_split = tolerance.is_none_or(|tolerance| segment.norm() / 2.0 * leaving.tan().abs() >= tolerance);
        let half = if is_split { (into + out) / 2.0 } else { 0.0 };
        finer.push(keep(Node { into: from.into - taken, out: from.out - half, ..*from }));
        if is_split {
            let point = from.point + (segment + nalgebra::Vector2::new(segment.y, -segment.x) * half.tan()) / 2.0;
            finer.push(keep(Node { point, into, out, is_break: false, is_given: false }));
        }
        taken = half;
        if finer.len() > MAX_POINTS {
            return None;
        }
    }
    finer.extend(nodes.last().filter(|_| !is_closed).copied().map(keep));
    Some((finer, taken))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, ellipse};

    #[test]
    fn a_square_tends_to_its_circumcircle_under_every_rule() {
        let square = Polyline {
            points: ellipse(1.0, 1.0, 4).iter().map(|point| point.xy()).collect(),
            is_closed: true,
            corners: Vec::new(),
        };
        for rule in [Rule::Smooth, Rule::Local, Rule::Global] {
            let dense = square.densified(rule, Refinement::Steps(4)).unwrap();
            assert_eq!(dense.original_indices, [0, 16, 32, 48]);
            dense.curve.points.iter().for_each(|point| assert_near(point.coords.norm(), 1.0, 1e-14));
        }
        assert_eq!(square.densified(Rule::Smooth, Refinement::Steps(30)), Err(DensifyError::TooMany { steps: 21 }));
    }
}
