//! The tape that a wound or laid layer is made of: where its centre line runs, and how well it stays there.

use std::sync::Arc;

use serde::Serialize;

use crate::geometry::{Heading, Point, TangentFrame, Uv, UvRate, Vector, WindingSurface};

/// The angle by which a centre line may turn between two of its points, which is about 3°.
const MAX_TURN_RAD: f64 = 0.05;

/// The tape of one layer.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tape {
    /// The width of the band.
    pub width: f64,
    /// The thickness of one band.
    pub thickness: f64,
    /// Whether the tape is wound or laid.
    pub process: Process,
    /// The surface that the tape is placed on: the outside of the layers before it, with the body's parameters.
    #[doc(hidden)]
    pub surface: Arc<WindingSurface>,
    /// The paths of the centre line, in the order of laying. Those of a wound layer are its circuits, each of which
    /// begins where the last ended.
    pub courses: Vec<Course>,
    /// How many times the courses are laid. A body of revolution stores one circuit, and repeats it.
    pub repeats: usize,
    /// The angle about the axis between one repeat and the next.
    pub advance_rad: f64,
    /// The path from the end of the previous layer to the start of this one. It counts toward neither.
    pub transition: Option<Course>,
    /// The winding patterns that close: first the one that is wound, and then the others, best first.
    pub patterns: Vec<Pattern>,
}

/// How tape is put in place.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Process {
    /// Wound under tension, and held against slipping only by friction.
    Wound {
        /// The coefficient of friction between the tape and what lies under it.
        friction: f64,
    },
    /// Pressed on in courses.
    Laid {
        /// The tightest radius, within the surface, to which the tape may be steered.
        steering_radius: Option<f64>,
    },
}

/// A winding pattern that closes: after all its circuits the bands cover the body evenly.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pattern {
    /// The number of circuits, each from one end to the other and back.
    pub circuits: usize,
    /// The pattern number: after this many circuits a band lies beside the first. It is the number of diamonds round
    /// the body.
    #[serde(rename = "pattern")]
    pub number: usize,
    /// The number of band widths by which each circuit starts further round than the one before.
    pub skip: usize,
    /// The angle that each circuit must turn beyond its natural advance for the pattern to close.
    #[serde(rename = "shift")]
    pub shift_deg: f64,
}

/// One unbroken path of tape, as two or more points whose arc lengths increase from 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Course(pub Vec<TapePoint>);

/// A point on the centre line of the tape.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TapePoint {
    /// The position in the surface's parameters, and the direction of the tape there.
    #[doc(hidden)]
    pub heading: Heading,
    /// The arc length from the start of the course.
    pub length: f64,
    /// The change of u and v for a unit step along the tape.
    #[doc(hidden)]
    pub ahead: UvRate,
    /// The change of u and v for a unit step across the tape.
    #[doc(hidden)]
    pub sideways: UvRate,
    /// The distance to the centre line of the next band. It is infinite where there is none.
    pub spacing: f64,
    /// The curvature of the centre line within the surface, which is zero on a geodesic.
    pub geodesic_curvature: f64,
    /// The geodesic over the normal curvature, with the sign of the first. Wound tape slips where its size exceeds the
    /// friction coefficient.
    pub slippage: f64,
    /// The height at which the taut band stands off the surface, where that is more than the band's thickness.
    pub bridging_height: f64,
    /// Whether the band bridges: it stands off, and the surface is concave along its centre or an edge.
    pub bridges: bool,
    /// Whether the taut centre line touches the surface here.
    pub touches: bool,
}

impl TapePoint {
    /// A point with no neighbouring band, that neither slips nor bridges. Later checks fill those values in.
    #[doc(hidden)]
    pub fn new(frame: &TangentFrame, heading: Heading, length: f64, geodesic_curvature: f64) -> Self {
        Self {
            heading,
            length,
            ahead: frame.rate(frame.direction(heading.angle_rad)),
            sideways: frame.rate(frame.sideways(heading.angle_rad)),
            spacing: f64::INFINITY,
            geodesic_curvature,
            slippage: 0.0,
            bridging_height: 0.0,
            bridges: false,
            touches: true,
        }
    }

    /// The angle between the tape and the meridian, from 0 to 90.
    pub fn fibre_angle_deg(&self) -> f64 {
        self.heading.angle_rad.cos().abs().acos().to_degrees()
    }
}

/// A point of a course in space, with the directions of the tape there.
#[derive(Debug, Clone, Copy)]
pub struct Contact {
    /// The position in the surface's parameters.
    pub uv: Uv,
    /// The tangent plane of the surface.
    pub frame: TangentFrame,
    /// The unit vector along the tape.
    pub tangent: Vector,
}

impl Contact {
    /// The position in space.
    pub fn point(&self) -> Point {
        self.frame.jet.point
    }

    /// The unit vector across the band.
    pub fn sideways(&self) -> Vector {
        self.tangent.cross(&self.frame.normal)
    }
}

impl Course {
    /// The arc length of the whole course.
    pub fn length(&self) -> f64 {
        self.last().length
    }

    /// The point at the end of the course.
    pub fn last(&self) -> &TapePoint {
        &self.0[self.0.len() - 1]
    }

    /// The two stored points between which the arc length `length` lies.
    #[doc(hidden)]
    pub fn segment_at(&self, length: f64) -> [&TapePoint; 2] {
        let index = self.0[1..self.0.len() - 1].partition_point(|point| point.length <= length);
        [&self.0[index], &self.0[index + 1]]
    }

    /// The parameters at an arc length, and their derivative, by cubic Hermite interpolation between the stored points.
    #[doc(hidden)]
    pub fn uv_at(&self, length: f64) -> (Uv, UvRate) {
        let [from, to] = self.segment_at(length);
        let step = to.length - from.length;
        let (t, chord) = ((length - from.length) / step, (to.heading.uv - from.heading.uv) / step);
        let (first, second) = (from.ahead - chord, chord - to.ahead);
        (
            from.heading.uv + (chord + (first * (1.0 - t) + second * t) * (1.0 - t)) * (t * step),
            chord + first * ((1.0 - t) * (1.0 - 3.0 * t)) + second * (t * (2.0 - 3.0 * t)),
        )
    }

    /// The point at an arc length, with the whole course moved round the surface by `shift` in u.
    #[doc(hidden)]
    pub fn contact(&self, surface: &WindingSurface, length: f64, shift: f64) -> Contact {
        let (uv, rate) = self.uv_at(length);
        let frame = surface.frame(uv + UvRate::x() * shift);
        let tangent = (frame.jet.du * rate.x + frame.jet.dv * rate.y).try_normalize(0.0).unwrap_or_else(Vector::z);
        Contact { uv: uv + UvRate::x() * shift, frame, tangent }
    }

    /// Arc lengths from end to end, for drawing the course as a polyline.
    ///
    /// They are at most about `max_step` apart, and neither the tangent nor the normal turns by much more than `max_turn_rad`
    /// between two of them.
    #[doc(hidden)]
    pub fn stations(&self, surface: &WindingSurface, max_turn_rad: f64, max_step: f64) -> Vec<f64> {
        let frame = |length: f64| {
            let contact = self.contact(surface, length, 0.0);
            (contact.tangent, contact.frame.normal)
        };
        // A step that turns too far is tried again, shorter. The next step is scaled by how far this one turned.
        let (mut stations, mut step, mut here) = (vec![0.0], max_step, frame(0.0));
        while let Some(&last) = stations.last().filter(|&&last| last < self.length()) {
            let next = if last + 1.01 * step < self.length() { last + step } else { self.length() };
            let there = frame(next);
            let turn = (there.0 - here.0).norm().max((there.1 - here.1).norm()) / max_turn_rad;
            // A step may turn 30 % too far, so that few are repeated. The shortest step is always taken, to pass a
            // corner.
            if turn <= 1.3 || step < 1e-3 * max_step {
                stations.push(next);
                here = there;
            }
            step = ((next - last) / turn.clamp(0.6, 3.0)).clamp(0.9e-3 * max_step, max_step);
        }
        stations
    }
}

impl Tape {
    /// The length of all the tape in the layer.
    pub fn length(&self) -> f64 {
        self.courses.iter().map(Course::length).sum::<f64>() * self.repeats as f64
    }

    /// The number of circuits of a wound layer, or of courses of a laid one.
    pub fn count(&self) -> usize {
        self.courses.len() * self.repeats
    }

    /// The friction coefficient of wound tape, or `None` for laid tape.
    pub fn friction(&self) -> Option<f64> {
        if let Process::Wound { friction } = self.process { Some(friction) } else { None }
    }

    /// Every course in the order of laying, repeats included, with the angle by which it is moved round in u.
    #[doc(hidden)]
    pub fn placed_courses(&self) -> impl Iterator<Item = (&Course, f64)> {
        (0..self.repeats)
            .flat_map(move |k| self.courses.iter().map(move |course| (course, self.advance_rad * k as f64)))
    }

    /// The point at which the tape is being placed, when this fraction of the layer's length is done.
    #[doc(hidden)]
    pub fn contact(&self, fraction: f64) -> Option<Contact> {
        let mut remaining = fraction * self.length();
        let (course, shift) = self.placed_courses().find(|(course, _)| {
            remaining -= course.length();
            remaining <= 0.0
        })?;
        Some(course.contact(&self.surface, remaining + course.length(), shift))
    }

    /// The centre line of every course in space, in the order of laying, as points at most `max_step` apart.
    ///
    /// The points lie on the surface under the layer, and closer together where the tape turns.
    pub fn centre_lines(&self, max_step: f64) -> Vec<Vec<Point>> {
        // A step that is not positive would never reach the end, so none is shorter than a hundredth of the band's width.
        let max_step = max_step.max(0.01 * self.width);
        let centre_line = |(course, shift): (&Course, f64)| {
            let stations = course.stations(&self.surface, MAX_TURN_RAD, max_step / 1.01);
            stations.into_iter().map(|length| course.contact(&self.surface, length, shift).point()).collect()
        };
        self.placed_courses().map(centre_line).collect()
    }

    /// The stored points of all courses, without their repeats.
    pub fn points(&self) -> impl Iterator<Item = &TapePoint> {
        self.courses.iter().flat_map(|course| &course.0)
    }

    /// The maximum of `value` over the stored points, and the point where it occurs.
    pub fn max_of(&self, value: impl Fn(&TapePoint) -> f64) -> (f64, &TapePoint) {
        let first = (f64::NEG_INFINITY, &self.courses[0].0[0]);
        self.points()
            .map(|point| (value(point), point))
            .fold(first, |best, next| if next.0 > best.0 { next } else { best })
    }

    /// The largest size of the [slippage](TapePoint::slippage) anywhere in the layer.
    pub fn slippage_max(&self) -> f64 {
        self.max_of(|point| point.slippage.abs()).0
    }

    /// The fraction of the tape's length over which `holds` is true.
    pub fn fraction(&self, holds: impl Fn(&TapePoint) -> bool) -> f64 {
        let segments = self.courses.iter().flat_map(|course| course.0.windows(2));
        let length_where_it_holds = |segment: &[TapePoint]| {
            (segment[1].length - segment[0].length) * segment.iter().filter(|point| holds(point)).count() as f64 / 2.0
        };
        segments.map(length_where_it_holds).sum::<f64>() * self.repeats as f64 / self.length() + 0.0
    }

    /// The gap to the next band at a point, which is negative for an overlap. It is `None` where there is no next band.
    pub fn gap(&self, point: &TapePoint) -> Option<f64> {
        Some(point.spacing - self.width).filter(|gap| gap.is_finite())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_course_reproduces_a_cubic_between_its_points() {
        let path = |s: f64| (Uv::new(s, s * s * s - 2.0 * s), UvRate::new(1.0, 3.0 * s * s - 2.0));
        let point = |length: f64| TapePoint {
            heading: Heading { uv: path(length).0, angle_rad: 0.0 },
            length,
            ahead: path(length).1,
            sideways: UvRate::zeros(),
            spacing: f64::INFINITY,
            geodesic_curvature: 0.0,
            slippage: 0.0,
            bridging_height: 0.0,
            bridges: false,
            touches: true,
        };
        let course = Course([0.0, 0.7, 2.0].map(point).into());
        for length in [0.0, 0.3, 0.7, 1.9, 2.0] {
            let ((uv, rate), (exact_uv, exact_rate)) = (course.uv_at(length), path(length));
            assert!((uv - exact_uv).norm() < 1e-12 && (rate - exact_rate).norm() < 1e-12, "at {length}");
        }
    }
}
