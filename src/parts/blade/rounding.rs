//! Completes an edge that a drawing leaves open, with an arc tangent to both sides.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Vector2;

use super::circles::ARC_STEP_RAD;
use super::edges::Edge;
use super::findings::SectionFindings;
use super::outline::Outline;
use super::spec::EdgeRadii;
use crate::error::{Error, Result};
use crate::geometry::{Curve, Newton, Point, Vector, fair, polygon};
use crate::text::significant;

/// How far a side may be extended or cut back to meet the arc, as a fraction of the section's size.
const MAX_EXTENSION: f64 = 0.06;

/// Rounds each open edge that has a stated radius, and an open leading edge even if it has none.
///
/// `chord_ends` are the leading and the trailing one, and are returned as they lie afterwards. Fails if a radius does
/// not
/// suit the section's size.
pub fn complete(
    outline: &mut Outline,
    mut chord_ends: [Point; 2],
    radii: EdgeRadii,
    findings: &mut SectionFindings,
) -> Result<[Point; 2]> {
    for (end, name, radius) in [(0, "leading", radii.leading), (1, "trailing", radii.trailing)] {
        let Edge::Blunt(first, second) = Edge::at(outline, chord_ends[end]) else {
            if radius.is_some() {
                findings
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
        let closure = match radius {
            None => {
                findings.assumption(
                    outline.number,
                    "rounded the open leading edge to fit its sides; `edge_radii` in a scene sets the radius",
                );
                opening.natural()
            }
            Some(radius) => opening.with_radius(radius).unwrap_or_else(|| {
                findings.repair(
                    outline.number,
                    format!("the sides do not meet the {name} edge's radius, and were blended into it"),
                );
                opening.blended(radius)
            }),
        };
        if closure.extensions.iter().any(|&extension| extension < -1e-3 * outline.size()) {
            findings.repair(outline.number, format!("cut the sides back to fit the {name} edge's radius"));
        }
        chord_ends[end] = closure.points[closure.points.len() / 2];
        outline.corners.retain(|corner| !ends.contains(corner));
        outline.points = opening.closed_by(closure);
    }
    Ok(chord_ends)
}

/// The points that close an opening, from the first side to the second.
struct Closure {
    /// How far beyond each side's end the points begin. A negative length cuts the side back.
    extensions: [f64; 2],
    points: Vec<Point>,
}

/// A point of a side, with the unit tangent toward the edge and the unit normal into the material.
#[derive(Clone, Copy)]
struct SideFrame {
    point: Point,
    ahead: Vector,
    inward: Vector,
}

/// A section with one edge missing.
struct Opening {
    /// The whole loop but for the opening: from the second side's end round to the first's.
    points: Vec<Point>,
    /// The curve through `points`, with chord length as its parameter.
    curve: Curve,
    /// The normal of the section's plane at this edge. On a stream surface it is not that of the whole section.
    normal: Vector,
    size: f64,
}

impl Opening {
    /// The opening between the outline's points with the indices `first` and `second`.
    fn new(outline: &Outline, first: usize, second: usize) -> Result<Self> {
        let points = outline.between(second, first);
        let curve = fair::through(&points, &outline.corners_in(&points), false)?;
        let mut opening = Self { points, curve, normal: Vector::zeros(), size: outline.size() };
        let [a, b] = opening.frames([0.0; 2]);
        let local = (a.ahead + b.ahead).cross(&(b.point - a.point)).try_normalize(0.0);
        opening.normal = local.unwrap_or_else(|| polygon::area_vector(&outline.points).normalize());
        Ok(opening)
    }

    /// The frame of each side at a distance beyond its end. The side is continued as it bends there; a negative
    /// distance goes back along it.
    fn frames(&self, extension: [f64; 2]) -> [SideFrame; 2] {
        [(self.curve.knots().end(), 1.0, extension[0]), (0.0, -1.0, extension[1])].map(
            |(end, sign, extension): (f64, f64, f64)| {
                let jet = self.curve.jet(end + sign * extension.min(0.0));
                let onward = sign * extension.max(0.0);
                let ahead = (jet.dt + jet.dtt * onward).normalize() * sign;
                let inward = self.normal.cross(&ahead).try_normalize(0.0).unwrap_or_default() * sign;
                SideFrame { point: jet.point + (jet.dt + jet.dtt * (onward / 2.0)) * onward, ahead, inward }
            },
        )
    }

    /// The extensions and the radius of the arc that touches the longer side at its very end, by a fixed-point
    /// iteration.
    fn natural_fit(&self) -> ([f64; 2], f64) {
        let ends = self.frames([0.0; 2]);
        let longer = usize::from((ends[1].point - ends[0].point).dot(&(ends[0].ahead + ends[1].ahead)) > 0.0);
        let fixed = ends[longer];
        let mut extensions = [0.0; 2];
        let mut radius = 0.0;
        for _ in 0..4 {
            let other = self.frames(extensions)[1 - longer];
            radius = (fixed.point - other.point).dot(&other.inward) / (1.0 - fixed.inward.dot(&other.inward));
            extensions[1 - longer] += (fixed.point + fixed.inward * radius - other.point).dot(&other.ahead);
        }
        (extensions, radius)
    }

    /// Closes the opening with the radius that its sides suggest.
    fn natural(&self) -> Closure {
        match self.natural_fit() {
            (extensions, radius) if radius > 0.0 => {
                Closure { extensions, points: arc(self.frames(extensions), radius) }
            }
            _ => self.blended((self.points[0] - self.points[self.points.len() - 1]).norm() / 2.0),
        }
    }

    /// The arc of this radius that is tangent to both sides. Its centre is where the sides, offset inward by the
    /// radius, cross. Returns `None` if they do not cross near the opening.
    fn with_radius(&self, radius: f64) -> Option<Closure> {
        let (start, natural_radius) = self.natural_fit();
        let between_centres = |extensions: Vector2<f64>| {
            let [a, b] = self.frames(extensions.into()).map(|frame| frame.point + frame.inward * radius);
            (a - b) - self.normal * (a - b).dot(&self.normal)
        };
        let is_near = |extensions: &Vector2<f64>| {
            extensions.iter().all(|length| length.abs() < MAX_EXTENSION * self.size + 2.0 * radius)
        };
        let newton = Newton { difference_step: 1e-4 * radius, tolerance: 1e-6 * radius, max_steps: 30 };
        match newton.solve(between_centres, start.into(), |next| Some(next).filter(is_near)) {
            Ok(found) => Some(Closure { extensions: found.into(), points: arc(self.frames(found.into()), radius) }),
            // Parallel sides that are as far apart as the arc is wide have no single crossing, and need none.
            Err(_) => ((natural_radius / radius - 1.0).abs() < 0.01).then(|| self.natural()),
        }
    }

    /// Closes the opening with an arc that the sides do not touch, joined to each by a short cubic.
    fn blended(&self, radius: f64) -> Closure {
        let [a, b] = self.frames([0.0; 2]);
        let ahead = (a.ahead + b.ahead).try_normalize(0.0).unwrap_or(a.inward);
        let across = self.normal.cross(&ahead);
        let excess = (b.point - a.point).dot(&across).abs() / 2.0 - radius;
        let length = 3.0 * excess.abs() + 0.5 * radius;
        let centre =
            nalgebra::center(&a.point, &b.point) + ahead * ((b.point - a.point).dot(&ahead).abs() / 2.0 + length);
        // The slope at which a parabola from the side would arrive.
        let taper_rad = (2.0 * excess / length).atan().clamp(0.0, FRAC_PI_2);
        let starts = [1.0, -1.0].map(|sign: f64| {
            let (sin, cos) = taper_rad.sin_cos();
            let inward = across * (sign * cos) - ahead * sin;
            SideFrame { point: centre - inward * radius, ahead: ahead * cos + across * (sign * sin), inward }
        });
        let mut second_blend = blend(b, starts[1]);
        second_blend.reverse();
        Closure { extensions: [0.0; 2], points: [blend(a, starts[0]), arc(starts, radius), second_blend].concat() }
    }

    /// The whole loop, with the opening closed.
    fn closed_by(self, closure: Closure) -> Vec<Point> {
        // A side's last point gives way to a point of the closure that is much nearer to it than the next one is.
        let margin = 0.3 * (closure.points[1] - closure.points[0]).norm();
        let nodes = self.curve.knots().breaks();
        let kept = margin - closure.extensions[1]..self.curve.knots().end() + closure.extensions[0] - margin;
        self.points
            .into_iter()
            .zip(nodes)
            .filter(|(_, t)| kept.contains(t))
            .map(|(point, _)| point)
            .chain(closure.points)
            .collect()
    }
}

/// The arc from one point of tangency to the other, both included. Sides that are a little skew are joined smoothly.
fn arc([a, b]: [SideFrame; 2], radius: f64) -> Vec<Point> {
    let sweep = (-a.ahead.dot(&b.inward)).atan2(a.inward.dot(&b.inward)).rem_euclid(2.0 * PI);
    let steps = ((sweep / ARC_STEP_RAD).ceil() as usize).max(4);
    let along = |frame: SideFrame, angle: f64| {
        frame.point + (frame.ahead * angle.sin() + frame.inward * (1.0 - angle.cos())) * radius
    };
    let at = |t: f64| along(a, sweep * t).lerp(&along(b, sweep * (1.0 - t)), t * t * (3.0 - 2.0 * t));
    (0..=steps).map(|k| at(k as f64 / steps as f64)).collect()
}

/// Points of the cubic that joins two frames, with the point of `from` and without that of `to`.
fn blend(from: SideFrame, to: SideFrame) -> Vec<Point> {
    let third = (to.point - from.point).norm() / 3.0;
    let [p0, p1, p2, p3] =
        [from.point, from.point + from.ahead * third, to.point - to.ahead * third, to.point].map(|point| point.coords);
    let at = |t: f64| {
        Point::from(p0 * (1.0 - t).powi(3) + (p1 * (1.0 - t) + p2 * t) * (3.0 * t * (1.0 - t)) + p3 * t.powi(3))
    };
    (0..8).map(|k| at(f64::from(k) / 8.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, xy};

    #[test]
    fn a_wedge_is_closed_by_the_circle_inscribed_in_it() {
        // The sides would meet at the origin, at 30 degrees to the x axis.
        let side = |sign: f64| (1..=10).map(move |k| xy(3f64.sqrt(), sign) * f64::from(k));
        let outline = Outline::of_points(side(-1.0).chain(side(1.0).rev()).collect());
        let outline = Outline { corners: outline.points[9..11].to_vec(), ..outline };
        let opening = Opening::new(&outline, 19, 0).unwrap();
        for (closure, radius) in [(opening.with_radius(1.0).unwrap(), 1.0), (opening.natural(), 2.0 / 3f64.sqrt())] {
            closure.points.iter().for_each(|point| assert_near((point - xy(2.0 * radius, 0.0)).norm(), radius, 1e-5));
        }
    }
}
