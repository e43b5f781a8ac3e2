//! Circles in the plane z = 0.

use std::f64::consts::TAU;

use crate::geometry::primitives::{Point, Vector};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Circle {
    pub centre: Point,
    pub radius: f64,
}

impl Circle {
    pub fn point(&self, angle_rad: f64) -> Point {
        self.centre + Vector::new(angle_rad.cos(), angle_rad.sin(), 0.0) * self.radius
    }

    pub fn angle_rad(&self, point: Point) -> f64 {
        (point.y - self.centre.y).atan2(point.x - self.centre.x)
    }

    /// The points strictly between two of its own, anticlockwise and at most `step_rad` apart.
    pub fn arc(&self, from: Point, to: Point, step_rad: f64) -> Vec<Point> {
        let start = self.angle_rad(from);
        let sweep = (self.angle_rad(to) - start).rem_euclid(TAU);
        let steps = (sweep / step_rad).ceil() as usize;
        (1..steps).map(|k| self.point(start + sweep * k as f64 / steps as f64)).collect()
    }

    /// Where a line from `outside` touches it, on the same side as `near`. `None` for a point within it.
    pub fn tangent_point(&self, outside: Point, near: Point) -> Option<Point> {
        let offset = outside - self.centre;
        let spread = (self.radius / offset.norm()).acos().copysign(offset.cross(&(near - self.centre)).z);
        spread.is_finite().then(|| self.point(self.angle_rad(outside) + spread))
    }
}
