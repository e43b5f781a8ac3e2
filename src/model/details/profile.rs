//! A fitted plane profile: Bezier sides between its edge circles, and how far the given points lie from them.

use crate::geometry::spacing::{cosine_spaced, look_up};
use crate::geometry::{Circle, Curve, Point, Vector, turning_angles};

/// A curvature times the chord that is below this counts as zero. It would bend the whole side by only a
/// hundred-thousandth of the chord.
const STRAIGHT: f64 = 1e-4;

/// The outline of a profile, in the plane z = 0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ProfileCurves {
    /// The upper side and then the lower, each from the leading to the trailing edge over 0..1. A symmetric profile has
    /// only the upper.
    pub sides: Vec<Curve>,
    /// The leading-edge and the trailing-edge circle, to which the sides are tangent. A blunt edge has none.
    pub circles: [Option<Circle>; 2],
}

/// The part of a profile's outline that is nearest to a point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum ProfileRegion {
    /// A side, at this parameter.
    OnSide(f64),
    /// The leading-edge circle (0) or the trailing-edge circle (1).
    OnCircle(usize),
}

/// The distance of one given point from the profile.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// The side that the point belongs to: 0 is the upper and 1 the lower.
    pub side: usize,
    /// Where on the outline the nearest point lies.
    pub region: ProfileRegion,
    /// The nearest point of the outline.
    pub nearest: Point,
    /// The unit normal there, pointing out of the material.
    pub normal: Vector,
    /// The signed distance, which is positive if the point lies outside.
    pub distance: f64,
}

/// A profile that was fitted to points.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// The fitted outline.
    pub curves: ProfileCurves,
    /// The distance of each given point from the outline.
    pub residuals: Vec<Residual>,
    /// The unit vector along the chord, from the leading to the trailing edge.
    pub chord_direction: Vector,
    /// The number of optimiser steps, summed over all the curves that were tried.
    pub iterations: usize,
    /// The distance within which the points were to be fitted.
    pub tolerance: f64,
}

impl Residual {
    /// The given point.
    pub fn point(&self) -> Point {
        self.nearest + self.normal * self.distance
    }
}

impl ProfileCurves {
    /// Returns 1 for the upper side and -1 for the lower.
    #[doc(hidden)]
    pub fn sign(side: usize) -> f64 {
        if side == 0 { 1.0 } else { -1.0 }
    }

    /// The outward unit normal of a side, where it has this tangent.
    #[doc(hidden)]
    pub fn normal(side: usize, tangent: Vector) -> Vector {
        Vector::z().cross(&tangent).try_normalize(0.0).unwrap_or_else(Vector::y) * Self::sign(side)
    }

    /// The distance of `point` from a side and the edge circles at its ends.
    ///
    /// `seed` is a parameter near the nearest point. Without it, the whole side is searched.
    #[doc(hidden)]
    pub fn residual(&self, side: usize, point: Point, seed: Option<f64>) -> Residual {
        let curve = &self.sides[side];
        let t = seed.map_or_else(|| curve.closest(point), |seed| curve.project(point, seed));
        let (jet, end) = (curve.jet(t), usize::from(t > 0.5));
        let normal = Self::normal(side, jet.dt);
        match self.circles[end].filter(|_| t == end as f64) {
            Some(Circle { centre, radius }) => {
                let normal = (point - centre).try_normalize(1e-12 * jet.dt.norm()).unwrap_or(normal);
                Residual {
                    side,
                    region: ProfileRegion::OnCircle(end),
                    nearest: centre + normal * radius,
                    normal,
                    distance: (point - centre).norm() - radius,
                }
            }
            None => Residual {
                side,
                region: ProfileRegion::OnSide(t),
                nearest: jet.point,
                normal,
                distance: (point - jet.point).dot(&normal),
            },
        }
    }

    /// A side's curvature at closely spaced parameters, positive where the side is convex.
    pub fn curvatures(&self, side: usize) -> impl Iterator<Item = f64> {
        let curve = &self.sides[side];
        curve.knots().subdivided(24, 200).into_iter().map(move |t| -Self::sign(side) * curve.jet(t).plane_curvature())
    }
}

impl Profile {
    /// Whether the lower side is the mirror image of the upper.
    pub fn is_symmetric(&self) -> bool {
        self.curves.sides.len() == 1
    }

    /// The largest distance of a given point from the outline.
    pub fn max(&self) -> f64 {
        self.residuals.iter().map(|residual| residual.distance.abs()).fold(0.0, f64::max)
    }

    /// The mean distance of the given points from the outline.
    pub fn mean(&self) -> f64 {
        self.residuals.iter().map(|residual| residual.distance.abs()).sum::<f64>() / self.residuals.len().max(1) as f64
    }

    /// The foremost point of the leading edge and the rearmost of the trailing edge. A blunt edge gives its middle.
    pub fn tips(&self) -> [Point; 2] {
        [0, 1].map(|end| match self.curves.circles[end] {
            Some(Circle { centre, radius }) => centre + self.chord_direction * (radius * [-1.0, 1.0][end]),
            None => nalgebra::center(&self.curves.sides[0].point(end as f64), &self.lower().point(end as f64)),
        })
    }

    /// The length from the leading to the trailing edge.
    pub fn chord(&self) -> f64 {
        let [leading, trailing] = self.tips();
        (trailing - leading).dot(&self.chord_direction)
    }

    /// The lower side, which for a symmetric profile mirrors the upper.
    pub fn lower(&self) -> Curve {
        self.curves
            .sides
            .get(1)
            .cloned()
            .unwrap_or_else(|| self.curves.sides[0].mapped(|point| Point::new(point.x, -point.y, 0.0)))
    }

    /// The angles between a side and the chord, at its leading and its trailing end. Both are positive on a convex
    /// side.
    pub fn angles_deg(&self, side: usize) -> [f64; 2] {
        [(0.0, 1.0), (1.0, -1.0)].map(|(t, sense)| {
            let tangent = self.curves.sides[side].jet(t).dt;
            (self.chord_direction.cross(&tangent).z * sense * ProfileCurves::sign(side))
                .atan2(self.chord_direction.dot(&tangent))
                .to_degrees()
        })
    }

    /// How often the curvature of the sides changes sign.
    pub fn inflections(&self) -> usize {
        let threshold = STRAIGHT / self.chord();
        let of_side = |side: usize| {
            let signs: Vec<bool> =
                self.curves.curvatures(side).filter(|value| value.abs() > threshold).map(|value| value > 0.0).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        (0..self.curves.sides.len()).map(of_side).sum()
    }

    /// One half of the outline from tip to tip: the side as `per_side` segments, and its two edge arcs in steps of
    /// `step_rad`. Side 1 is the lower, even in a symmetric profile.
    #[doc(hidden)]
    pub fn half(&self, side: usize, per_side: usize, step_rad: f64) -> Vec<Point> {
        let (curve, tips) = (if side == 0 { self.curves.sides[0].clone() } else { self.lower() }, self.tips());

        // Each arc runs from the tip of its edge to where the side touches the circle.
        let [leading, trailing] = [0, 1].map(|end| {
            // A sharp edge has a circle of no size, and so no arc.
            let Some(circle) = self.curves.circles[end].filter(|circle| circle.radius > 1e-6 * self.chord()) else {
                return Vec::new();
            };
            let (tangent_point, is_clockwise) = (curve.point(end as f64), end == side);
            let mut arc = if is_clockwise {
                circle.arc(tangent_point, tips[end], step_rad)
            } else {
                circle.arc(tips[end], tangent_point, step_rad)
            };
            if is_clockwise {
                arc.reverse();
            }
            [vec![tips[end]], arc].concat()
        });
        leading
            .into_iter()
            .chain(cosine_spaced(per_side, 0.5).into_iter().map(|t| curve.point(t)))
            .chain(trailing.into_iter().rev())
            .collect()
    }

    /// `count` points on the outline, closer together where it bends.
    ///
    /// For a symmetric profile they run along the upper side from the leading edge. Otherwise they are in Selig's
    /// order: from the trailing edge over the upper side, and back along the lower.
    pub fn points(&self, count: usize) -> Vec<Point> {
        // The points are picked from a polyline so dense that it is as good as the curve.
        let [upper, lower] = [0, 1].map(|side| self.half(side, 2000, 0.002));
        let mut dense = if self.is_symmetric() { upper } else { upper.into_iter().rev().chain(lower).collect() };
        let chord = self.chord();
        let mut weighted_lengths = vec![0.0];
        dense.dedup_by(|a, b| (*a - *b).norm() < 1e-12 * chord);
        let turns = turning_angles(&dense);
        // Even steps of a length to which turning adds put more points where the profile bends.
        for i in 1..dense.len() {
            weighted_lengths
                .push(weighted_lengths[i - 1] + (dense[i] - dense[i - 1]).norm() / chord + 0.1 * turns[i].min(0.01));
        }
        let indices: Vec<f64> = (0..dense.len()).map(|i| i as f64).collect();
        let at = |k: usize| {
            let index = look_up(
                &weighted_lengths,
                &indices,
                weighted_lengths[dense.len() - 1] * k as f64 / (count.max(2) - 1) as f64,
            );
            let before = (index as usize).min(dense.len() - 2);
            dense[before].lerp(&dense[before + 1], index - before as f64)
        };
        (0..count).map(at).collect()
    }
}
