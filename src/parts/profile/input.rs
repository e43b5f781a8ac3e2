//! A profile's points, sorted into sides and brought to a chord from x = 0 to x = 1.

use nalgebra::Similarity3;

use crate::error::Result;
use crate::geometry::{Bounds, Point, TrailingEdge, Vector, polygon};
use crate::model::{Finding, ProfileCurves};
use crate::parts::blade;
use crate::parts::common::{checked, positive};
use crate::read::Section;
use crate::text::counted;

/// A profile needs this many points on each side.
const MIN_POINTS: usize = 5;
/// A profile whose chord lies at a greater angle to the x axis is rotated until it is level.
const MAX_SLANT_DEG: f64 = 5.0;

/// What the points fix of an edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Anchor {
    /// The edge's circle reaches exactly to this x.
    Tip(f64),
    /// The side of a symmetric profile meets the edge's circle at this x.
    Tangency(f64),
    /// The points go round the edge's circle, and so place it.
    Free,
    /// The edge has no circle, and the two sides end at these x.
    Blunt([f64; 2]),
}

/// The points of a profile, ready to be fitted.
#[derive(Debug, Clone)]
pub struct ProfilePoints {
    /// The points of each side from the leading to the trailing edge, the upper side first. A symmetric profile has
    /// that side alone.
    pub sides: Vec<Vec<Point>>,
    /// What the points fix of the leading and of the trailing edge.
    pub anchors: [Anchor; 2],
    /// Takes these coordinates to those of the file. Its scale is the chord.
    pub to_file: Similarity3<f64>,
}

impl ProfilePoints {
    /// Sorts the points of a section, which is a whole airfoil or the upper half of a symmetric profile.
    ///
    /// `chord` places the trailing edge of a half that has no point there. Fails if the points are too few or lie in
    /// one line.
    pub fn new(section: &Section, chord: Option<f64>, findings: &mut Vec<Finding>) -> Result<Self> {
        let points = section.curves.concat();
        let bounds: Bounds = points.iter().copied().collect();
        let travel: f64 = points.windows(2).map(|pair| (pair[1].x - pair[0].x).abs()).sum();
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
        let is_half = section.edge_circles.is_none() && (travel < 1.5 * span.x || is_one_line(&points));
        let input =
            if is_half { Self::of_half(points, chord, findings)? } else { Self::of_loop(blade::closed_loop(section)?) };
        if input.sides.iter().any(|side| side.len() < MIN_POINTS - 1) {
            return Err(section.place.error(
                "a side of the profile has too few points",
                format!("Give {MIN_POINTS} or more for each side."),
            ));
        }
        Ok(input)
    }

    /// Prepares the upper half of a symmetric profile, whose chord lies on the x axis.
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
        let is_tip = |[point, next, after]: [Point; 3]| {
            point.y
                <= (1e-3 * highest)
                    .max(0.35 * (next.y + (next.y - after.y) * (point.x - next.x) / (next.x - after.x)).min(next.y))
        };
        let [has_leading_tip, has_trailing_tip] = [[0, 1, 2], [last, last.saturating_sub(1), last.saturating_sub(2)]]
            .map(|three| is_tip(three.map(|i| points[i.min(last)])));
        // A table that starts just after x = 0 has left out the tip, which lies there.
        let leading = if has_leading_tip {
            Some(start)
        } else {
            Some(0.0).filter(|_| (1e-2 * points[0].y..0.15 * end).contains(&start))
        };
        let origin = leading.unwrap_or(start);
        let trailing = match chord {
            Some(chord) => {
                let remedy = "The points reach further than that. Give a longer chord, or none.";
                let covers_points = origin + chord >= end - 1e-3 * chord;
                Some(origin + checked("chord", positive("chord", chord)?, covers_points, remedy)?)
            }
            None => has_trailing_tip.then_some(end),
        };
        let length = trailing.unwrap_or(end) - origin;
        let anchors = [(leading, start), (trailing, end)].map(|(tip, last)| {
            tip.map_or(Anchor::Tangency((last - origin) / length), |tip| Anchor::Tip((tip - origin) / length))
        });
        if trailing.is_none() {
            findings.push(Finding::assumption("no point lies at the tip of the trailing edge, so its circle begins at the last point; `chord` places it"));
        }
        let to_file = Similarity3::new(Vector::x() * origin, Vector::zeros(), length);
        Ok(Self {
            sides: vec![points.iter().map(|point| to_file.inverse_transform_point(point)).collect()],
            anchors,
            to_file,
        })
    }

    /// Prepares a whole airfoil from its closed loop of points. The leading edge is the end with the lesser x.
    fn of_loop(mut points: Vec<Point>) -> Self {
        if polygon::area_vector(&points).z < 0.0 {
            points.reverse();
        }
        let [first, second] = polygon::farthest_pair(&points);
        let slant_rad = ((second.y - first.y) / (second.x - first.x)).atan();
        // A very thick profile has no clear chord, and is left as it lies.
        let is_level = slant_rad.to_degrees().abs() < MAX_SLANT_DEG
            || polygon::area_vector(&points).z > 0.25 * (second - first).norm_squared();
        let rotation = nalgebra::Rotation3::new(Vector::z() * if is_level { 0.0 } else { slant_rad });
        let [leading, trailing] =
            [-1.0, 1.0].map(|sign| polygon::extreme(&points, |point| sign * (rotation.inverse() * point).x));
        let to_file =
            Similarity3::new(leading.coords, rotation.scaled_axis(), (rotation.inverse() * (trailing - leading)).x);
        let points: Vec<Point> = points.iter().map(|point| to_file.inverse_transform_point(point)).collect();
        let shape = TrailingEdge::of(&points);
        let outline = shape.sides(&points);
        let split = (0..outline.len()).min_by(|&a, &b| outline[a].x.total_cmp(&outline[b].x)).unwrap_or(0);
        let trailing = if matches!(shape, TrailingEdge::Blunt(..)) {
            Anchor::Blunt([outline[0].x, outline[outline.len() - 1].x])
        } else {
            Anchor::Tip(1.0)
        };
        Self {
            sides: vec![outline[..=split].iter().rev().copied().collect(), outline[split..].to_vec()],
            anchors: [Anchor::Free, trailing],
            to_file,
        }
    }

    /// A side's points with y pointing out of the material, so that the lower side looks like an upper one.
    pub fn as_upper_side(&self, side: usize) -> Vec<Point> {
        self.sides[side].iter().map(|&point| mirrored(point, side)).collect()
    }

    /// The fewest inflections of a side that begins convex and stays within a band of this width round its points.
    pub fn inflections(&self, side: usize, band: f64) -> usize {
        let points = self.as_upper_side(side);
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

/// Mirrors a point of the lower side (side 1) about the chord, and leaves one of the upper side as it is.
pub fn mirrored(point: Point, side: usize) -> Point {
    Point::new(point.x, point.y * ProfileCurves::sign(side), 0.0)
}

/// The distinct points in order of x.
fn by_x(points: &[Point]) -> Vec<Point> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    sorted.dedup();
    sorted
}

/// Whether the points belong to one side. Sorted by x, the points of two sides would zigzag between them.
fn is_one_line(points: &[Point]) -> bool {
    let bounds: Bounds = points.iter().copied().collect();
    by_x(points).windows(2).map(|pair| (pair[1].y - pair[0].y).abs()).sum::<f64>() < 2.3 * (bounds.max.y - bounds.min.y)
}

/// The greatest depth of the points under their upper convex hull, or with `sign` -1 over their lower one.
///
/// The hull is found by Andrew's monotone chain.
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
    hull.windows(2).flat_map(|pair| (pair[0] + 1..pair[1]).map(|at| depth(pair[0], pair[1], at))).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{steps_of, xy};

    #[test]
    fn a_wave_has_inflections_unless_the_band_hides_them() {
        let side = steps_of(60).map(|x| xy(x, 0.01 * (3.0 * std::f64::consts::PI * x).sin())).collect();
        let input = ProfilePoints { sides: vec![side], anchors: [Anchor::Free; 2], to_file: Similarity3::identity() };
        assert_eq!([1e-4, 0.03].map(|band| input.inflections(0, band)), [2, 0]);
    }
}
