//! A dense plane curve through a few points, with no oscillation that they do not have (Shcherbina and Yesin).
//!
//! A step puts a new point on the perpendicular bisector of each link. Every turning angle keeps its sign.

mod analysis;
mod lookup;

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::flatten::Point2;

pub use analysis::{Analysis, Trend};

/// With the angles that go with them, so many take about 600 MB.
pub const MAX_POINTS: usize = 10_000_000;
/// A smaller turn is rounding.
const STRAIGHT_RAD: f64 = 1e-9;

/// How the turning angle at a new point is chosen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Rule {
    /// From tangents at the nodes; it leaves no corner, and reproduces circles
    #[default]
    Smooth,
    /// Half the smaller angle at the link's two ends
    Local,
    /// Half the smallest angle of the whole curve
    Global,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Refinement {
    /// Each halves every link.
    Steps(u32),
    /// Each link is halved until the new point would lie nearer to it than this.
    Tolerance(f64),
}

/// Nodes are counted from 1 in the messages.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum DensifyError {
    #[error("a curve needs at least 3 points, and this has {0}")]
    TooFew(usize),
    #[error("points {} and {} are the same", .0 + 1, .1 + 1)]
    Repeated(usize, usize),
    #[error("the curve turns straight back at point {}", .0 + 1)]
    Reversal(usize),
    #[error("there is no point {} to be a corner", .0.wrapping_add(1))]
    NoSuchCorner(usize),
    #[error("that would make more than {MAX_POINTS} points")]
    TooMany {
        /// The most that would not.
        steps: u32,
    },
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Polyline {
    /// The last of a closed one does not repeat the first.
    pub points: Vec<Point2>,
    pub is_closed: bool,
    /// The indices of the points at which the curve may have a corner.
    pub corners: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Densified {
    pub curve: Polyline,
    /// Where each of the given points is among the curve's.
    pub given: Vec<usize>,
}

#[derive(Debug, Clone, Copy)]
struct Node {
    point: Point2,
    /// The angles from the link before it to its tangent, and from that to the link after. Their sum is its turn.
    into: f64,
    out: f64,
    /// An end or a corner, whose angle says nothing of the curve.
    is_break: bool,
    is_given: bool,
}

impl Polyline {
    pub fn segment_count(&self) -> usize {
        self.points.len().saturating_sub(usize::from(!self.is_closed))
    }

    /// Its points, with the first repeated if it is closed.
    pub fn path(&self) -> impl Iterator<Item = Point2> + Clone {
        self.points.iter().chain(self.points.first().filter(|_| self.is_closed)).copied()
    }

    /// The point before, the point, and the one after. `None` at an end.
    fn around(&self, i: usize) -> Option<[Point2; 3]> {
        let count = self.points.len();
        (self.is_closed || (i > 0 && i + 1 < count)).then(|| [i + count - 1, i, i + 1].map(|k| self.points[k % count]))
    }

    /// Positive to the left. Zero at an end, and where the points lie in line but for rounding.
    pub fn turn_rad(&self, i: usize) -> f64 {
        let Some([before, at, after]) = self.around(i) else { return 0.0 };
        let (first, second) = (at - before, after - at);
        let turn = first.perp(&second).atan2(first.dot(&second));
        let rounding = 8.0 * f64::EPSILON * at.coords.amax() / first.norm().min(second.norm());
        if turn.abs() > STRAIGHT_RAD.max(rounding) { turn } else { 0.0 }
    }

    /// Of the circle through a point and its neighbours. `None` at an end or a corner.
    pub fn curvature(&self, i: usize) -> Option<f64> {
        let [before, _, after] = self.around(i).filter(|_| !self.corners.contains(&i))?;
        Some(2.0 * self.turn_rad(i).sin() / (after - before).norm()).filter(|curvature| curvature.is_finite())
    }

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

    /// Each tangent is that of the circle through the node and its neighbours, or that of a straight run that ends there.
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

    /// The given points stay, to the last bit.
    pub fn densified(&self, rule: Rule, refinement: Refinement) -> Result<Densified, DensifyError> {
        self.check()?;
        let most_steps = ((MAX_POINTS - 1) / self.segment_count()).max(1).ilog2();
        let too_many = DensifyError::TooMany { steps: most_steps };
        let mut nodes = self.nodes();
        let (points, given): (Vec<Point2>, Vec<usize>) = match refinement {
            Refinement::Steps(steps) if steps > most_steps => return Err(too_many),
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
        Ok(Densified { curve: Self { points, is_closed: self.is_closed, corners }, given })
    }
}

/// A link's two values, with a break taking that of the other end.
fn at_ends(from: &Node, to: &Node, values: [f64; 2]) -> [f64; 2] {
    match (from.is_break, to.is_break) {
        (false, false) => values,
        (true, false) => [values[1]; 2],
        (false, true) => [values[0]; 2],
        (true, true) => [0.0; 2],
    }
}

/// The new point's `into` and `out`, and the angle by which the curve leaves the link. `least` is the whole curve's smallest turn.
fn new_angles(from: &Node, to: &Node, rule: Rule, least: f64) -> ([f64; 2], f64) {
    if rule != Rule::Smooth {
        let [a, b] = at_ends(from, to, [from.into + from.out, to.into + to.out]);
        let size = if rule == Rule::Local { a.abs().min(b.abs()) } else { least };
        let half = if a * b > 0.0 { (size / 4.0).copysign(a) } else { 0.0 };
        return ([half; 2], half);
    }
    let [a, b] = at_ends(from, to, [from.out, to.into]);
    if a * b > 0.0 {
        let half = a * b / (a + b);
        let into = 2.0 * half * a / (a + b);
        ([into, 2.0 * half - into], half)
    } else if a * b < 0.0 {
        // An inflection in the middle, with the tangent that a cubic has there.
        ([(a - b) / 4.0, (b - a) / 4.0], (a - b) / 4.0)
    } else {
        ([0.0; 2], 0.0)
    }
}

/// `None` if it would make too many points.
fn step(nodes: &[Node], is_closed: bool, rule: Rule, tolerance: Option<f64>) -> Option<Vec<Node>> {
    let (mut finer, taken) = split(nodes, is_closed, rule, tolerance, |node| node)?;
    let last = if is_closed { 0 } else { finer.len() - 1 };
    finer[last].into -= taken;
    Some(finer)
}

/// What is to be kept of each old and new node, and the angle that the last link takes from the node it ends at.
fn split<T>(
    nodes: &[Node],
    is_closed: bool,
    rule: Rule,
    tolerance: Option<f64>,
    keep: impl Fn(Node) -> T,
) -> Option<(Vec<T>, f64)> {
    let turns =
        nodes.iter().filter(|node| rule == Rule::Global && !node.is_break).map(|node| (node.into + node.out).abs());
    let least = turns.filter(|turn| *turn > 0.0).fold(f64::INFINITY, f64::min);
    let (mut finer, mut taken) = (Vec::with_capacity((2 * nodes.len()).min(MAX_POINTS + 2)), 0.0);
    for (from, to) in nodes.iter().zip(nodes[1..].iter().chain(nodes.first().filter(|_| is_closed))) {
        let (([into, out], leaving), link) = (new_angles(from, to, rule, least), to.point - from.point);
        let is_split = tolerance.is_none_or(|tolerance| link.norm() / 2.0 * leaving.tan().abs() >= tolerance);
        let half = if is_split { (into + out) / 2.0 } else { 0.0 };
        finer.push(keep(Node { into: from.into - taken, out: from.out - half, ..*from }));
        if is_split {
            let point = from.point + (link + nalgebra::Vector2::new(link.y, -link.x) * half.tan()) / 2.0;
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
