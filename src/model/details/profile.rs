//! A plane profile as Bezier sides between its edge circles, and how far the given points lie from it.

use crate::geometry::spacing::{crowded, look_up};
use crate::geometry::{Circle, Curve, Point, Vector, fair};

/// A curvature below this over the chord has no sign. It bends the whole side by a hundred-thousandth of the chord.
const STRAIGHT: f64 = 1e-4;

/// In the plane z = 0.
#[derive(Debug, Clone, PartialEq)]
pub struct ProfileCurves {
    /// From the nose to the tail, the upper one first. A symmetric profile has that alone.
    pub sides: Vec<Curve>,
    /// The leading one, and the trailing one unless that edge is blunt. The sides are tangent to them.
    pub circles: [Option<Circle>; 2],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ProfileRegion {
    /// At this parameter.
    OnSide(f64),
    OnCircle(usize),
}

/// A given point, seen from the nearest point of its side or of an edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Residual {
    pub side: usize,
    pub region: ProfileRegion,
    pub foot: Point,
    /// Out of the material.
    pub normal: Vector,
    /// Positive if the point lies outside.
    pub distance: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Profile {
    pub curves: ProfileCurves,
    pub residuals: Vec<Residual>,
    /// The unit vector from the nose to the tail.
    pub method: Vector,
    /// Of the optimiser, over all the curves that were tried.
    pub iterations: usize,
    pub tolerance: f64,
}

impl Residual {
    pub fn point(&self) -> Point {
        self.foot + self.normal * self.distance
    }
}

impl ProfileCurves {
    /// 1 for the upper side and -1 for the lower.
    pub fn sign(side: usize) -> f64 {
        if side == 0 { 1.0 } else { -1.0 }
    }

    pub fn normal(side: usize, tangent: Vector) -> Vector {
        Vector::z().cross(&tangent).try_normalize(0.0).unwrap_or_else(Vector::y) * Self::sign(side)
    }

    /// `seed` is a parameter near the point's. Without it, the whole side is searched.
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
                    foot: centre + normal * radius,
                    normal,
                    distance: (point - centre).norm() - radius,
                }
            }
            None => Residual {
                side,
                region: ProfileRegion::OnSide(t),
                foot: jet.point,
                normal,
                distance: (point - jet.point).dot(&normal),
            },
        }
    }

    /// Positive where it is convex, at evenly spaced parameters.
    pub fn curvatures(&self, side: usize) -> impl Iterator<Item = f64> {
        let curve = &self.sides[side];
        curve.knots().subdivided(24, 200).into_iter().map(move |t| -Self::sign(side) * curve.jet(t).plane_curvature())
    }
}

impl Profile {
    pub fn is_symmetric(&self) -> bool {
        self.curves.sides.len() == 1
    }

    pub fn max(&self) -> f64 {
        self.residuals.iter().map(|own| own.distance.abs()).fold(0.0, f64::max)
    }

    pub fn mean(&self) -> f64 {
        self.residuals.iter().map(|own| own.distance.abs()).sum::<f64>() / self.residuals.len().max(1) as f64
    }

    /// The outermost points of the two edges, along the chord. That of a blunt edge is its middle.
    pub fn tips(&self) -> [Point; 2] {
        [0, 1].map(|end| match self.curves.circles[end] {
            Some(Circle { centre, radius }) => centre + self.method * (radius * [-1.0, 1.0][end]),
            None => nalgebra::center(&self.curves.sides[0].point(end as f64), &self.lower().point(end as f64)),
        })
    }

    pub fn chord(&self) -> f64 {
        let [nose, tail] = self.tips();
        (tail - nose).dot(&self.method)
    }

    /// The lower side, which for a symmetric profile mirrors the upper.
    pub fn lower(&self) -> Curve {
        self.curves
            .sides
            .get(1)
            .cloned()
            .unwrap_or_else(|| self.curves.sides[0].mapped(|point| Point::new(point.x, -point.y, 0.0)))
    }

    /// The angles to the chord at which a side leaves the nose and meets the tail. They are positive on a convex one.
    pub fn angles_deg(&self, side: usize) -> [f64; 2] {
        [(0.0, 1.0), (1.0, -1.0)].map(|(t, rising)| {
            let tangent = self.curves.sides[side].jet(t).dt;
            (self.method.cross(&tangent).z * rising * ProfileCurves::sign(side))
                .atan2(self.method.dot(&tangent))
                .to_degrees()
        })
    }

    /// How often the curvature of the sides changes sign.
    pub fn inflections(&self) -> usize {
        let least = STRAIGHT / self.chord();
        let of_side = |side: usize| {
            let signs: Vec<bool> =
                self.curves.curvatures(side).filter(|own| own.abs() > least).map(|own| own > 0.0).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        (0..self.curves.sides.len()).map(of_side).sum()
    }

    /// Closely spaced points of a side with its share of the edges, from tip to tip. Side 1 is always the lower.
    pub fn half(&self, side: usize, per_side: usize, step_rad: f64) -> Vec<Point> {
        let (curve, tips) = (if side == 0 { self.curves.sides[0].clone() } else { self.lower() }, self.tips());

        // Each runs from its tip to the side.
        let [nose, tail] = [0, 1].map(|end| {
            let Some(circle) = self.curves.circles[end].filter(|circle| circle.radius > 1e-6 * self.chord()) else {
                return Vec::new();
            };
            let (touch, is_clockwise) = (curve.point(end as f64), end == side);
            let mut arc = if is_clockwise {
                circle.arc(touch, tips[end], step_rad)
            } else {
                circle.arc(tips[end], touch, step_rad)
            };
            if is_clockwise {
                arc.reverse();
            }
            [vec![tips[end]], arc].concat()
        });
        nose.into_iter()
            .chain(crowded(per_side, 0.5).into_iter().map(|t| curve.point(t)))
            .chain(tail.into_iter().rev())
            .collect()
    }

    /// Points on the curves, closer together where those bend. They run from the nose to the tail of a symmetric
    /// profile, and else from the tail over the upper side and back under the lower.
    pub fn points(&self, count: usize) -> Vec<Point> {
        let [upper, lower] = [0, 1].map(|side| self.half(side, 2000, 0.002));
        let mut dense = if self.is_symmetric() { upper } else { upper.into_iter().rev().chain(lower).collect() };
        let (chord, mut efforts) = (self.chord(), vec![0.0]);
        dense.dedup_by(|a, b| (*a - *b).norm() < 1e-12 * chord);
        let turns = fair::turns(&dense);
        for i in 1..dense.len() {
            efforts.push(efforts[i - 1] + (dense[i] - dense[i - 1]).norm() / chord + 0.1 * turns[i].min(0.01));
        }
        let indices: Vec<f64> = (0..dense.len()).map(|i| i as f64).collect();
        let at = |k: usize| {
            let place = look_up(&efforts, &indices, efforts[dense.len() - 1] * k as f64 / (count.max(2) - 1) as f64);
            let before = (place as usize).min(dense.len() - 2);
            dense[before].lerp(&dense[before + 1], place - before as f64)
        };
        (0..count).map(at).collect()
    }
}
