//! Completing an edge that a drawing leaves open, with an arc tangent to both sides.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Vector2;

use super::EdgeRadii;
use super::edges::Edge;
use super::findings::Notes;
use super::outline::Outline;
use crate::error::{Error, Result};
use crate::geometry::{Curve, Newton, Point, Vector, fair, polygon};
use crate::text::significant;

/// A cubic through points this far apart is within 2e-6 of their circle's radius.
pub const ARC_STEP_RAD: f64 = PI / 24.0;
/// How far a side may be continued or cut back to meet the arc, as a share of the section's size.
const REACH: f64 = 0.06;

/// Rounds the open edges that should be round, and gives the tips after that.
pub fn complete(
    outline: &mut Outline,
    mut tips: [Point; 2],
    radii: EdgeRadii,
    notes: &mut Notes,
) -> Result<[Point; 2]> {
    for (end, name, radius) in [(0, "leading", radii.leading), (1, "trailing", radii.trailing)] {
        let Edge::Blunt(first, second) = Edge::at(outline, tips[end]) else {
            if radius.is_some() {
                notes
                    .assumption(outline.number, format!("the points close the {name} edge, so its radius is not used"));
            }
            continue;
        };
        let ends = [outline.points[first], outline.points[second]];
        let is_missing = end == 0 && outline.is_gap(ends[0], ends[1]) && !outline.cut_off.contains(&ends[0]);
        if radius.is_none() && !is_missing {
            continue;
        }
        if let Some(radius) = radius.filter(|radius| !(1e-5..0.5).contains(&(radius / outline.size()))) {
            let cause = format!(
                "a {name} edge radius of {radius} does not suit a section {} across",
                significant(outline.size(), 3)
            );
            return Err(Error::new(cause, "Give `edge_radii` in the units of the section points."));
        }
        let opening = Opening::new(outline, first, second)?;
        let nose = match radius {
            None => {
                notes.assumption(
                    outline.number,
                    "rounded the open leading edge to fit its sides; `edge_radii` in a scene sets the radius",
                );
                opening.snug()
            }
            Some(radius) => opening.with_radius(radius).unwrap_or_else(|| {
                notes.repair(
                    outline.number,
                    format!("the sides do not meet the {name} edge's radius, and were blended into it"),
                );
                opening.blended(radius)
            }),
        };
        if nose.touch.iter().any(|&beyond| beyond < -1e-3 * outline.size()) {
            notes.repair(outline.number, format!("cut the sides back to fit the {name} edge's radius"));
        }
        tips[end] = nose.points[nose.points.len() / 2];
        outline.corners.retain(|corner| !ends.contains(corner));
        outline.points = opening.closed_by(nose);
    }
    Ok(tips)
}

/// The points that close an opening, from the first side to the second.
struct Nose {
    /// How far beyond each side's end they begin.
    touch: [f64; 2],
    points: Vec<Point>,
}

/// A place on a side, with unit vectors toward the edge and into the material.
#[derive(Clone, Copy)]
struct Frame {
    point: Point,
    ahead: Vector,
    inward: Vector,
}

struct Opening {
    /// The whole loop but for the opening: from the second side's end round to the first's.
    points: Vec<Point>,
    curve: Curve,
    /// Of the section at this edge, which on a stream surface is not that of the whole section.
    normal: Vector,
    size: f64,
}

impl Opening {
    fn new(outline: &Outline, first: usize, second: usize) -> Result<Self> {
        let points = outline.between(second, first);
        let curve = fair::through(&points, &outline.corners_in(&points), false)?;
        let mut opening = Self { points, curve, normal: Vector::zeros(), size: outline.size() };
        let [a, b] = opening.frames([0.0; 2]);
        let local = (a.ahead + b.ahead).cross(&(b.point - a.point)).try_normalize(0.0);
        opening.normal = local.unwrap_or_else(|| polygon::area_vector(&outline.points).normalize());
        Ok(opening)
    }

    /// Each side at a distance beyond its end: continued as it bends there, or back along the side if negative.
    fn frames(&self, beyond: [f64; 2]) -> [Frame; 2] {
        [(self.curve.knots().end(), 1.0, beyond[0]), (0.0, -1.0, beyond[1])].map(
            |(end, way, beyond): (f64, f64, f64)| {
                let jet = self.curve.jet(end + way * beyond.min(0.0));
                let onward = way * beyond.max(0.0);
                let ahead = (jet.dt + jet.dtt * onward).normalize() * way;
                let inward = self.normal.cross(&ahead).try_normalize(0.0).unwrap_or_default() * way;
                Frame { point: jet.point + (jet.dt + jet.dtt * (onward / 2.0)) * onward, ahead, inward }
            },
        )
    }

    /// The arc that touches the longer side at its very end, and its radius.
    fn snug_fit(&self) -> ([f64; 2], f64) {
        let ends = self.frames([0.0; 2]);
        let longer = usize::from((ends[1].point - ends[0].point).dot(&(ends[0].ahead + ends[1].ahead)) > 0.0);
        let (own, mut touch, mut radius) = (ends[longer], [0.0; 2], 0.0);
        for _ in 0..4 {
            let other = self.frames(touch)[1 - longer];
            radius = (own.point - other.point).dot(&other.inward) / (1.0 - own.inward.dot(&other.inward));
            touch[1 - longer] += (own.point + own.inward * radius - other.point).dot(&other.ahead);
        }
        (touch, radius)
    }

    fn snug(&self) -> Nose {
        match self.snug_fit() {
            (touch, radius) if radius > 0.0 => Nose { touch, points: arc(self.frames(touch), radius) },
            _ => self.blended((self.points[0] - self.points[self.points.len() - 1]).norm() / 2.0),
        }
    }

    /// The arc of this radius that is tangent to both sides. Its centre is where the sides, offset inward by the
    /// radius, cross. Returns `None` if they do not cross near the opening.
    fn with_radius(&self, radius: f64) -> Option<Nose> {
        let (start, snug_radius) = self.snug_fit();
        let between_centres = |extensions: Vector2<f64>| {
            let [a, b] = self.frames(extensions.into()).map(|frame| frame.point + frame.inward * radius);
            (a - b) - self.normal * (a - b).dot(&self.normal)
        };
        let is_near =
            |extensions: &Vector2<f64>| extensions.iter().all(|length| length.abs() < REACH * self.size + 2.0 * radius);
        let newton = Newton { difference_step: 1e-4 * radius, tolerance: 1e-6 * radius, max_steps: 30 };
        match newton.solve(between_centres, start.into(), |next| Some(next).filter(is_near)) {
            Ok(found) => Some(Nose { touch: found.into(), points: arc(self.frames(found.into()), radius) }),
            // Parallel sides that are as far apart as the arc is wide have no single crossing, and need none.
            Err(_) => ((snug_radius / radius - 1.0).abs() < 0.01).then(|| self.snug()),
        }
    }

    fn blended(&self, radius: f64) -> Nose {
        let [a, b] = self.frames([0.0; 2]);
        let ahead = (a.ahead + b.ahead).try_normalize(0.0).unwrap_or(a.inward);
        let across = self.normal.cross(&ahead);
        let excess = (b.point - a.point).dot(&across).abs() / 2.0 - radius;
        let length = 3.0 * excess.abs() + 0.5 * radius;
        let centre =
            nalgebra::center(&a.point, &b.point) + ahead * ((b.point - a.point).dot(&ahead).abs() / 2.0 + length);
        // The slope at which a parabola from the side would arrive.
        let taper_rad = (2.0 * excess / length).atan().clamp(0.0, FRAC_PI_2);
        let starts = [1.0, -1.0].map(|way: f64| {
            let (sin, cos) = taper_rad.sin_cos();
            let inward = across * (way * cos) - ahead * sin;
            Frame { point: centre - inward * radius, ahead: ahead * cos + across * (way * sin), inward }
        });
        let mut second_blend = blend(b, starts[1]);
        second_blend.reverse();
        Nose { touch: [0.0; 2], points: [blend(a, starts[0]), arc(starts, radius), second_blend].concat() }
    }

    fn closed_by(self, nose: Nose) -> Vec<Point> {
        // A side's last point gives way to a nose point that is much nearer to it than the next one is.
        let margin = 0.3 * (nose.points[1] - nose.points[0]).norm();
        let nodes = self.curve.knots().breaks();
        let kept = margin - nose.touch[1]..self.curve.knots().end() + nose.touch[0] - margin;
        self.points
            .into_iter()
            .zip(nodes)
            .filter(|(_, t)| kept.contains(t))
            .map(|(point, _)| point)
            .chain(nose.points)
            .collect()
    }
}

/// From one point of tangency to the other, both included. Sides that are a little skew are joined smoothly.
fn arc([a, b]: [Frame; 2], radius: f64) -> Vec<Point> {
    let sweep = (-a.ahead.dot(&b.inward)).atan2(a.inward.dot(&b.inward)).rem_euclid(2.0 * PI);
    let steps = ((sweep / ARC_STEP_RAD).ceil() as usize).max(4);
    let along = |frame: Frame, angle: f64| {
        frame.point + (frame.ahead * angle.sin() + frame.inward * (1.0 - angle.cos())) * radius
    };
    let at = |t: f64| along(a, sweep * t).lerp(&along(b, sweep * (1.0 - t)), t * t * (3.0 - 2.0 * t));
    (0..=steps).map(|k| at(k as f64 / steps as f64)).collect()
}

/// A cubic from `from`, which is included, to `to`, which is not.
fn blend(from: Frame, to: Frame) -> Vec<Point> {
    let third = (to.point - from.point).norm() / 3.0;
    let [p0, p1, p2, p3] =
        [from.point, from.point + from.ahead * third, to.point - to.ahead * third, to.point].map(|point| point.coords);
    let at = |t: f64| {
        Point::from(p0 * (1.0 - t).powi(3) + (p1 * (1.0 - t) + p2 * t) * (3.0 * t * (1.0 - t)) + p3 * t.powi(3))
    };
    (0..8).map(|k| at(f64::from(k) / 8.0)).collect()
}
