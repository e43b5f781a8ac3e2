//! A profile's points, sorted into sides and brought to a chord from x = 0 to x = 1.

use nalgebra::Similarity3;

use crate::error::Result;
use crate::geometry::{Bounds, Point, TrailingEdge, Vector, polygon};
use crate::model::{Finding, ProfileCurves};
use crate::parts::blade;
use crate::parts::common::{checked, positive};
use crate::read::Section;
use crate::text::counted;

const MIN_POINTS: usize = 5;
/// A chord that lies further from the x axis is turned level.
const LEVEL_DEG: f64 = 5.0;

/// What the points fix of an edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Anchor {
    /// Its circle reaches this x.
    Tip(f64),
    /// The side of a symmetric profile meets its circle at this x.
    Touch(f64),
    /// The points go round its circle, and place it.
    Free,
    /// It has no circle, and the sides end at these x.
    Blunt([f64; 2]),
}

#[derive(Debug, Clone)]
pub struct Survey {
    /// From the nose to the tail, the upper side first. A symmetric profile has that alone.
    pub sides: Vec<Vec<Point>>,
    pub anchors: [Anchor; 2],
    /// To the coordinates of the file.
    pub frame: Similarity3<f64>,
}

impl Survey {
    pub fn new(section: &Section, chord: Option<f64>, findings: &mut Vec<Finding>) -> Result<Self> {
        let points = section.curves.concat();
        let bounds: Bounds = points.iter().copied().collect();
        let travel: f64 = points.windows(2).map(|link| (link[1].x - link[0].x).abs()).sum();
        let span = bounds.max - bounds.min;
        if points.len() < MIN_POINTS || span.x.min(span.y) <= 1e-6 * span.norm() {
            let cause = if points.len() < MIN_POINTS {
                format!("a profile cannot be fitted to {}", counted(points.len(), "point"))
            } else {
                "the points lie in one line, and have no thickness".into()
            };
            return Err(section
                .place
                .error(cause, format!("Give {MIN_POINTS} or more points of its upper half, or of each side.")));
        }
        // Rows out of order travel far too, but rise and fall as one side does.
        let is_half = section.circles.is_none() && (travel < 1.5 * span.x || is_one_line(&points));
        let survey =
            if is_half { Self::of_half(points, chord, findings)? } else { Self::of_loop(blade::closed_loop(section)?) };
        if survey.sides.iter().any(|side| side.len() < MIN_POINTS - 1) {
            return Err(section.place.error(
                "a side of the profile has too few points",
                format!("Give {MIN_POINTS} or more for each side."),
            ));
        }
        Ok(survey)
    }

    fn of_half(mut points: Vec<Point>, chord: Option<f64>, findings: &mut Vec<Finding>) -> Result<Self> {
        if points.iter().map(|point| point.y).sum::<f64>() < 0.0 {
            points.iter_mut().for_each(|point| point.y = -point.y);
            findings.push(Finding::assumption("the points lie under the chord, so they were mirrored"));
        }
        points = by_x(&points);
        let last = points.len() - 1;
        let (start, end) = (points[0].x, points[last].x);
        let highest = polygon::extreme(&points, |point| point.y).y;
        // A tip lies on the chord, or far under the line that leads to it.
        let is_tip = |[own, next, after]: [Point; 3]| {
            own.y
                <= (1e-3 * highest)
                    .max(0.35 * (next.y + (next.y - after.y) * (own.x - next.x) / (next.x - after.x)).min(next.y))
        };
        let [has_nose, has_tail] = [[0, 1, 2], [last, last.saturating_sub(1), last.saturating_sub(2)]]
            .map(|three| is_tip(three.map(|i| points[i.min(last)])));
        let nose = if has_nose {
            Some(start)
        } else {
            Some(0.0).filter(|_| (1e-2 * points[0].y..0.15 * end).contains(&start))
        };
        let origin = nose.unwrap_or(start);
        let tail = match chord {
            Some(chord) => Some(
                origin
                    + checked(
                        "chord",
                        positive("chord", chord)?,
                        origin + chord >= end - 1e-3 * chord,
                        "The points reach further than that. Give a longer chord, or none.",
                    )?,
            ),
            None => has_tail.then_some(end),
        };
        let length = tail.unwrap_or(end) - origin;
        let anchors = [(nose, start), (tail, end)].map(|(tip, last)| {
            tip.map_or(Anchor::Touch((last - origin) / length), |tip| Anchor::Tip((tip - origin) / length))
        });
        if tail.is_none() {
            findings.push(Finding::assumption("no point lies at the tip of the trailing edge, so its circle begins at the last point; `chord` places it"));
        }
        let frame = Similarity3::new(Vector::x() * origin, Vector::zeros(), length);
        Ok(Self {
            sides: vec![points.iter().map(|point| frame.inverse_transform_point(point)).collect()],
            anchors,
            frame,
        })
    }

    fn of_loop(mut points: Vec<Point>) -> Self {
        if polygon::area_vector(&points).z < 0.0 {
            points.reverse();
        }
        let [first, second] = polygon::farthest_pair(&points);
        let slant_rad = ((second.y - first.y) / (second.x - first.x)).atan();
        let is_level = slant_rad.to_degrees().abs() < LEVEL_DEG
            || polygon::area_vector(&points).z > 0.25 * (second - first).norm_squared();
        let turn = nalgebra::Rotation3::new(Vector::z() * if is_level { 0.0 } else { slant_rad });
        let [nose, tail] = [-1.0, 1.0].map(|way| polygon::extreme(&points, |point| way * (turn.inverse() * point).x));
        let frame = Similarity3::new(nose.coords, turn.scaled_axis(), (turn.inverse() * (tail - nose)).x);
        let points: Vec<Point> = points.iter().map(|point| frame.inverse_transform_point(point)).collect();
        let shape = TrailingEdge::of(&points);
        let round = shape.sides(&points);
        let split = (0..round.len()).min_by(|&a, &b| round[a].x.total_cmp(&round[b].x)).unwrap_or(0);
        let tail = if matches!(shape, TrailingEdge::Blunt(..)) {
            Anchor::Blunt([round[0].x, round[round.len() - 1].x])
        } else {
            Anchor::Tip(1.0)
        };
        Self {
            sides: vec![round[..=split].iter().rev().copied().collect(), round[split..].to_vec()],
            anchors: [Anchor::Free, tail],
            frame,
        }
    }

    /// A side's points with y pointing out of the material.
    pub fn upright(&self, side: usize) -> Vec<Point> {
        self.sides[side].iter().map(|&point| mirrored(point, side)).collect()
    }

    /// The fewest inflections of a side that begins convex and stays within a band of this width round its points.
    pub fn inflections(&self, side: usize, band: f64) -> usize {
        let points = self.upright(side);
        let (mut from, mut count) = (0, 0);
        loop {
            let sign = if count % 2 == 0 { 1.0 } else { -1.0 };
            let lengths: Vec<usize> = (from + 3..=points.len()).collect();
            let fitting = lengths.partition_point(|&end| sag(&points[from..end], sign) <= band);
            if fitting == lengths.len() {
                return count;
            }
            (from, count) = (from + fitting + 1, count + 1);
        }
    }
}

/// The lower side becomes an upper one, and back.
pub fn mirrored(point: Point, side: usize) -> Point {
    Point::new(point.x, point.y * ProfileCurves::sign(side), 0.0)
}

fn by_x(points: &[Point]) -> Vec<Point> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    sorted.dedup();
    sorted
}

/// Sorted by x, the points of two sides would zigzag between them.
fn is_one_line(points: &[Point]) -> bool {
    let bounds: Bounds = points.iter().copied().collect();
    by_x(points).windows(2).map(|link| (link[1].y - link[0].y).abs()).sum::<f64>() < 2.3 * (bounds.max.y - bounds.min.y)
}

/// How far points lie within their upper hull, or with `sign` -1 their lower one.
fn sag(points: &[Point], sign: f64) -> f64 {
    let depth = |from: usize, to: usize, at: usize| {
        sign * (points[at] - points[from]).cross(&(points[to] - points[from])).z / (points[to] - points[from]).norm()
    };
    let mut hull: Vec<usize> = Vec::new();
    for next in 0..points.len() {
        while matches!(hull[..], [.., before, last] if depth(before, next, last) >= 0.0) {
            hull.pop();
        }
        hull.push(next);
    }
    hull.windows(2).flat_map(|link| (link[0] + 1..link[1]).map(|at| depth(link[0], link[1], at))).fold(0.0, f64::max)
}
