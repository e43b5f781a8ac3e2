//! The tape that a layer is made of: where its centre line runs, and how well it lies there.

use std::sync::Arc;

use serde::Serialize;

use crate::geometry::{Heading, Point, TangentFrame, Uv, UvRate, Vector, WindingSurface};

#[derive(Debug, Clone, PartialEq)]
pub struct Tape {
    pub width: f64,
    pub thickness: f64,
    pub process: Process,
    /// The surface that the layers before it left. Its parameters are the body's.
    pub surface: Arc<WindingSurface>,
    /// In the order of laying. Those of a wound layer are its circuits, and each begins where the last ended.
    pub courses: Vec<Course>,
    /// On a body of revolution the courses are laid so many times, each `advance_rad` further round.
    pub repeats: usize,
    pub advance_rad: f64,
    /// From the end of the layer before to the start of this one. It is no part of either.
    pub transition: Option<Course>,
    /// Those that close: the one that is wound, and then others from the best down.
    pub patterns: Vec<Pattern>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Process {
    Wound {
        friction: f64,
    },
    /// Pressed on in courses, which may be steered down to this radius.
    Laid {
        steering_radius: Option<f64>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Pattern {
    pub circuits: usize,
    /// After so many circuits a band lies beside the first. It is the number of diamonds round the body.
    #[serde(rename = "pattern")]
    pub number: usize,
    /// Each circuit begins so many bands further round.
    pub skip: usize,
    /// What each circuit must turn beyond its natural advance.
    #[serde(rename = "shift")]
    pub shift_deg: f64,
}

/// Two or more points, with rising lengths from 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Course(pub Vec<TapePoint>);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TapePoint {
    pub heading: Heading,
    pub length: f64,
    pub ahead: UvRate,
    pub sideways: UvRate,
    /// Centre line to centre line of the next band. Infinite where there is none.
    pub spacing: f64,
    /// The geodesic curvature.
    pub geodesic_curvature: f64,
    /// Geodesic over normal curvature, signed as `bend` is.
    pub slippage: f64,
    /// How far the taut band stands off the surface, where that is more than its thickness.
    pub lift: f64,
    /// It stands off, and the surface is hollow along its centre or an edge.
    pub bridges: bool,
    /// The taut centre line touches the surface here.
    pub touches: bool,
}

impl TapePoint {
    pub fn new(frame: &TangentFrame, heading: Heading, length: f64, bend: f64) -> Self {
        Self {
            heading,
            length,
            ahead: frame.rate(frame.direction(heading.angle_rad)),
            sideways: frame.rate(frame.sideways(heading.angle_rad)),
            spacing: f64::INFINITY,
            geodesic_curvature: bend,
            slippage: 0.0,
            lift: 0.0,
            bridges: false,
            touches: true,
        }
    }

    /// From the meridian, from 0 to 90.
    pub fn fibre_angle_deg(&self) -> f64 {
        self.heading.angle_rad.cos().abs().acos().to_degrees()
    }
}

/// A place on a course, in space.
#[derive(Debug, Clone, Copy)]
pub struct Contact {
    pub uv: Uv,
    pub frame: TangentFrame,
    pub tangent: Vector,
}

impl Contact {
    pub fn point(&self) -> Point {
        self.frame.jet.point
    }

    /// Across the band.
    pub fn sideways(&self) -> Vector {
        self.tangent.cross(&self.frame.normal)
    }
}

impl Course {
    pub fn length(&self) -> f64 {
        self.last().length
    }

    pub fn last(&self) -> &TapePoint {
        &self.0[self.0.len() - 1]
    }

    /// The points on either side of a length.
    pub fn span(&self, length: f64) -> [&TapePoint; 2] {
        let index = self.0[1..self.0.len() - 1].partition_point(|point| point.length <= length);
        [&self.0[index], &self.0[index + 1]]
    }

    /// The parameters and their rate, from Hermite's cubic.
    pub fn place(&self, length: f64) -> (Uv, UvRate) {
        let [from, to] = self.span(length);
        let step = to.length - from.length;
        let (t, chord) = ((length - from.length) / step, (to.heading.uv - from.heading.uv) / step);
        let (first, second) = (from.ahead - chord, chord - to.ahead);
        (
            from.heading.uv + (chord + (first * (1.0 - t) + second * t) * (1.0 - t)) * (t * step),
            chord + first * ((1.0 - t) * (1.0 - 3.0 * t)) + second * (t * (2.0 - 3.0 * t)),
        )
    }

    /// The course is moved round the ground by `shift` in u.
    pub fn contact(&self, ground: &WindingSurface, length: f64, shift: f64) -> Contact {
        let (uv, rate) = self.place(length);
        let frame = ground.frame(uv + UvRate::x() * shift);
        let tangent = (frame.jet.du * rate.x + frame.jet.dv * rate.y).try_normalize(0.0).unwrap_or_else(Vector::z);
        Contact { uv: uv + UvRate::x() * shift, frame, tangent }
    }

    /// Lengths from end to end, between which it turns in space by about `turn_rad` at most, and `longest` apart at most.
    pub fn stations(&self, ground: &WindingSurface, turn_rad: f64, longest: f64) -> Vec<f64> {
        let frame = |length: f64| {
            let contact = self.contact(ground, length, 0.0);
            (contact.tangent, contact.frame.normal)
        };
        let (mut stations, mut step, mut here) = (vec![0.0], longest, frame(0.0));
        while let Some(&last) = stations.last().filter(|&&last| last < self.length()) {
            let next = if last + 1.01 * step < self.length() { last + step } else { self.length() };
            let there = frame(next);
            let turn = (there.0 - here.0).norm().max((there.1 - here.1).norm()) / turn_rad;
            if turn <= 1.3 || step < 1e-3 * longest {
                stations.push(next);
                here = there;
            }
            step = ((next - last) / turn.clamp(0.6, 3.0)).clamp(0.9e-3 * longest, longest);
        }
        stations
    }
}

impl Tape {
    pub fn length(&self) -> f64 {
        self.courses.iter().map(Course::length).sum::<f64>() * self.repeats as f64
    }

    /// Circuits, or courses.
    pub fn count(&self) -> usize {
        self.courses.len() * self.repeats
    }

    pub fn friction(&self) -> Option<f64> {
        if let Process::Wound { friction } = self.process { Some(friction) } else { None }
    }

    /// Every course as it is laid, with how far round it is moved in u.
    pub fn laid(&self) -> impl Iterator<Item = (&Course, f64)> {
        (0..self.repeats)
            .flat_map(move |k| self.courses.iter().map(move |course| (course, self.advance_rad * k as f64)))
    }

    /// Where the tape meets the surface, when this share of it is laid.
    pub fn contact(&self, fraction: f64) -> Option<Contact> {
        let mut left = fraction * self.length();
        let (course, shift) = self.laid().find(|(course, _)| {
            left -= course.length();
            left <= 0.0
        })?;
        Some(course.contact(&self.surface, left + course.length(), shift))
    }

    pub fn points(&self) -> impl Iterator<Item = &TapePoint> {
        self.courses.iter().flat_map(|course| &course.0)
    }

    /// The greatest of a value, with its point.
    pub fn max_of(&self, value: impl Fn(&TapePoint) -> f64) -> (f64, &TapePoint) {
        let first = (f64::NEG_INFINITY, &self.courses[0].0[0]);
        self.points()
            .map(|point| (value(point), point))
            .fold(first, |best, next| if next.0 > best.0 { next } else { best })
    }

    pub fn slippage_max(&self) -> f64 {
        self.max_of(|point| point.slippage.abs()).0
    }

    /// The share of its length over which something holds.
    pub fn fraction(&self, holds: impl Fn(&TapePoint) -> bool) -> f64 {
        let links = self.courses.iter().flat_map(|course| course.0.windows(2));
        let of_link = |link: &[TapePoint]| {
            (link[1].length - link[0].length) * link.iter().filter(|point| holds(point)).count() as f64 / 2.0
        };
        links.map(of_link).sum::<f64>() * self.repeats as f64 / self.length() + 0.0
    }

    /// Between neighbouring bands; negative for an overlap. `None` where a band has no neighbour.
    pub fn gap(&self, point: &TapePoint) -> Option<f64> {
        Some(point.spacing - self.width).filter(|gap| gap.is_finite())
    }
}
