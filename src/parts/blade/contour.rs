//! A section as one closed curve, with the parameters of its edges and corners, which match those of other sections.

use super::edges::Edge;
use super::outline::Outline;
use crate::error::Result;
use crate::geometry::{Curve, Point, Vector, fair, polygon};

/// The part of a contour that is its leading or its trailing edge. Parameters are close to arc length.
#[derive(Debug, Clone, Copy)]
pub struct EdgeSpan {
    /// The parameter at which the edge begins.
    pub from: f64,
    /// The parameter at which the edge ends. It equals `from` unless the edge is blunt.
    pub to: f64,
    /// Whether the edge is sharp or blunt, and not round.
    pub has_corners: bool,
    /// About the edge's radius: the length over which points must be dense.
    pub scale: f64,
}

/// The closed cubic through the points of one section.
#[derive(Debug, Clone)]
pub struct Contour {
    curve: Curve,
    /// The trailing edge, and then the leading edge, whose parameters lie less than one lap after it.
    pub edges: [EdgeSpan; 2],
    /// The parameters of the corners.
    corners: Vec<f64>,
    /// The diagonal of the section's bounding box.
    pub size: f64,
    /// The centroid of the section's perimeter.
    pub centre: Point,
}

impl Contour {
    /// Fits the curve, and locates the edges near the leading and the trailing end of the chord. Fails if the two edges
    /// overlap.
    pub fn fit(outline: &Outline, [leading, trailing]: [Point; 2]) -> Result<Self> {
        let n = outline.points.len();
        // The curve starts at a corner if there is one, and is periodic if not.
        let start = outline.points.iter().position(|point| outline.corners.contains(point));
        let points = outline.between(start.unwrap_or(0), start.unwrap_or(0));
        let inner_corners = outline.corners_in(&points);
        let curve = fair::through(&points, &inner_corners, start.is_none())?;
        let nodes = curve.knots().breaks();
        let corners = start.map(|_| 0).into_iter().chain(inner_corners).map(|i| nodes[i]).collect();
        let sharp_edge = EdgeSpan { from: 0.0, to: 0.0, has_corners: true, scale: 0.01 * nodes[n] };
        let mut contour = Self {
            curve,
            edges: [sharp_edge; 2],
            corners,
            size: outline.size(),
            centre: polygon::centroid(&outline.points),
        };
        let node = |i: usize| nodes[(i + n - start.unwrap_or(0)) % n];
        contour.edges =
            [(trailing, leading), (leading, trailing)].map(|(chord_end, other)| match Edge::at(outline, chord_end) {
                Edge::Sharp(at) => EdgeSpan { from: node(at), to: node(at), ..sharp_edge },
                Edge::Blunt(first, second) => {
                    EdgeSpan { from: node(first), to: contour.after(node(second), node(first)), ..sharp_edge }
                }
                Edge::Round => contour.round_edge(node(outline.nearest(chord_end)), chord_end - other),
            });
        let [trailing_edge, leading_edge] = contour.edges;
        let shift = contour.after(leading_edge.from, trailing_edge.to) - leading_edge.from;
        contour.edges[1] = EdgeSpan { from: leading_edge.from + shift, to: leading_edge.to + shift, ..leading_edge };
        if shift + leading_edge.from <= trailing_edge.to
            || shift + leading_edge.to >= trailing_edge.from + contour.length()
        {
            let cause = format!("section {}, which starts here, has no two ends to tell apart", outline.number);
            return Err(outline.place.error(cause, "Give more of its points, in order round it."));
        }
        Ok(contour)
    }

    /// The parameter of one whole lap, which is about the perimeter.
    pub fn length(&self) -> f64 {
        self.curve.knots().end()
    }

    /// The point at the parameter `s`, which wraps round the loop.
    pub fn point(&self, s: f64) -> Point {
        self.curve.point(s.rem_euclid(self.length()))
    }

    /// The parameter of the same point as `s` that lies within one lap after `start`.
    fn after(&self, s: f64, start: f64) -> f64 {
        start + (s - start).rem_euclid(self.length())
    }

    /// The `parameters` that lie strictly between `from` and `to` once they are wrapped, in increasing order.
    fn within(&self, parameters: &[f64], from: f64, to: f64) -> Vec<f64> {
        let tolerance = 1e-9 * self.length();
        let mut inside: Vec<f64> = parameters
            .iter()
            .map(|&s| self.after(s, from))
            .filter(|s| (from + tolerance..to - tolerance).contains(s))
            .collect();
        inside.sort_by(f64::total_cmp);
        inside
    }

    /// The parameters of the corners strictly between `from` and `to`, in increasing order.
    pub fn corners_between(&self, from: f64, to: f64) -> Vec<f64> {
        self.within(&self.corners, from, to)
    }

    /// The parameters of the section's points strictly between `from` and `to`, in increasing order.
    pub fn nodes_between(&self, from: f64, to: f64) -> Vec<f64> {
        self.within(&self.curve.knots().breaks()[1..], from, to)
    }

    /// Locates a round edge near the parameter `near`, and measures its radius. `chord` points toward it.
    ///
    /// The edge's apex is the point farthest along the camber line's direction there, so it does not depend on where
    /// the section has points.
    fn round_edge(&self, near: f64, chord: Vector) -> EdgeSpan {
        let range = 0.03 * self.length();
        let mut apex = self.farthest(chord, near, 2.0 * range);
        for _ in 0..3 {
            let behind = nalgebra::center(&self.point(apex - range), &self.point(apex + range));
            apex = self.farthest(self.point(apex) - behind, apex, range);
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

    /// The parameter within about `range` of `near` whose point lies farthest in `direction`, by ever finer sampling.
    fn farthest(&self, direction: Vector, near: f64, mut range: f64) -> f64 {
        let height = |s: &f64| self.point(*s).coords.dot(&direction);
        let mut best = near;
        for _ in 0..8 {
            best = (-8..=8)
                .map(|k| best + range * f64::from(k) / 8.0)
                .max_by(|a, b| height(a).total_cmp(&height(b)))
                .unwrap_or(best);
            range /= 8.0;
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, ellipse, xy};

    #[test]
    fn an_ellipse_has_round_edges_at_its_apexes_wherever_its_points_start() {
        let mut points = ellipse(2.0, 1.0, 61);
        points.rotate_left(7);
        let contour = Contour::fit(&Outline::of_points(points), [xy(-2.0, 0.2), xy(2.0, 0.0)]).unwrap();
        for (edge, x) in contour.edges.into_iter().zip([2.0, -2.0]) {
            assert_same_point(contour.point(edge.from), xy(x, 0.0), 0.03);
            assert!(!edge.has_corners && (0.5..0.8).contains(&edge.scale));
        }
    }
}
