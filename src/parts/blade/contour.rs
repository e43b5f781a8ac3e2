//! A section as one closed curve, with the places on it that match those of other sections.

use super::edges::Edge;
use super::outline::Outline;
use crate::error::Result;
use crate::geometry::{Curve, Point, Vector, fair, polygon};

/// A stretch of the contour, by its parameter, which is close to arc length.
#[derive(Debug, Clone, Copy)]
pub struct EdgeSpan {
    pub from: f64,
    /// Equal to `from` unless the edge is blunt.
    pub to: f64,
    pub has_corners: bool,
    /// About the edge's radius: the length over which points must be dense.
    pub scale: f64,
}

#[derive(Debug, Clone)]
pub struct Contour {
    curve: Curve,
    /// The trailing edge, and the leading edge less than one turn after it.
    pub edges: [EdgeSpan; 2],
    corners: Vec<f64>,
    pub size: f64,
    pub centre: Point,
}

impl Contour {
    pub fn fit(outline: &Outline, [leading, trailing]: [Point; 2]) -> Result<Self> {
        let n = outline.points.len();
        let start = outline.points.iter().position(|point| outline.corners.contains(point));
        let points = outline.between(start.unwrap_or(0), start.unwrap_or(0));
        let inner_corners = outline.corners_in(&points);
        let curve = fair::through(&points, &inner_corners, start.is_none())?;
        let nodes = curve.knots().breaks();
        let corners = start.map(|_| 0).into_iter().chain(inner_corners).map(|i| nodes[i]).collect();
        let blank = EdgeSpan { from: 0.0, to: 0.0, has_corners: true, scale: 0.01 * nodes[n] };
        let mut contour = Self {
            curve,
            edges: [blank; 2],
            corners,
            size: outline.size(),
            centre: polygon::centroid(&outline.points),
        };
        let node = |i: usize| nodes[(i + n - start.unwrap_or(0)) % n];
        contour.edges = [(trailing, leading), (leading, trailing)].map(|(tip, other)| match Edge::at(outline, tip) {
            Edge::Sharp(at) => EdgeSpan { from: node(at), to: node(at), ..blank },
            Edge::Blunt(first, second) => {
                EdgeSpan { from: node(first), to: contour.after(node(second), node(first)), ..blank }
            }
            Edge::Round => contour.round_edge(node(outline.nearest(tip)), tip - other),
        });
        let [tail, nose] = contour.edges;
        let shift = contour.after(nose.from, tail.to) - nose.from;
        contour.edges[1] = EdgeSpan { from: nose.from + shift, to: nose.to + shift, ..nose };
        if shift + nose.from <= tail.to || shift + nose.to >= tail.from + contour.length() {
            let cause = format!("section {}, which starts here, has no two ends to tell apart", outline.number);
            return Err(outline.place.error(cause, "Give more of its points, in order round it."));
        }
        Ok(contour)
    }

    pub fn length(&self) -> f64 {
        self.curve.knots().end()
    }

    /// Any parameter is taken round the loop.
    pub fn point(&self, s: f64) -> Point {
        self.curve.point(s.rem_euclid(self.length()))
    }

    /// The same place as `s`, within one turn from `start`.
    fn after(&self, s: f64, start: f64) -> f64 {
        start + (s - start).rem_euclid(self.length())
    }

    fn within(&self, places: &[f64], from: f64, to: f64) -> Vec<f64> {
        let tolerance = 1e-9 * self.length();
        let mut inside: Vec<f64> = places
            .iter()
            .map(|&s| self.after(s, from))
            .filter(|s| (from + tolerance..to - tolerance).contains(s))
            .collect();
        inside.sort_by(f64::total_cmp);
        inside
    }

    pub fn corners_between(&self, from: f64, to: f64) -> Vec<f64> {
        self.within(&self.corners, from, to)
    }

    /// The parameters of the given points, rising.
    pub fn nodes_between(&self, from: f64, to: f64) -> Vec<f64> {
        self.within(&self.curve.knots().breaks()[1..], from, to)
    }

    /// The apex is the point farthest along the camber line's own direction, so it does not depend on the given points.
    fn round_edge(&self, near: f64, chord: Vector) -> EdgeSpan {
        let reach = 0.03 * self.length();
        let mut apex = self.farthest(chord, near, 2.0 * reach);
        for _ in 0..3 {
            let behind = nalgebra::center(&self.point(apex - reach), &self.point(apex + reach));
            apex = self.farthest(self.point(apex) - behind, apex, reach);
        }
        // On a circle, the chords to the points one radius along each way differ in direction by a radian.
        let (mut short, mut long) = (1e-5 * self.length(), 0.08 * self.length());
        for _ in 0..24 {
            let half = (short * long).sqrt();
            let is_bent =
                (self.point(apex + half) - self.point(apex)).angle(&(self.point(apex) - self.point(apex - half))) > 1.0;
            *if is_bent { &mut long } else { &mut short } = half;
        }
        EdgeSpan { from: apex, to: apex, has_corners: false, scale: long }
    }

    fn farthest(&self, direction: Vector, near: f64, mut reach: f64) -> f64 {
        let height = |s: &f64| self.point(*s).coords.dot(&direction);
        let mut best = near;
        for _ in 0..8 {
            best = (-8..=8)
                .map(|k| best + reach * f64::from(k) / 8.0)
                .max_by(|a, b| height(a).total_cmp(&height(b)))
                .unwrap_or(best);
            reach /= 8.0;
        }
        best
    }
}
