//! Circles in the plane z = 0.

use std::f64::consts::TAU;

use crate::geometry::primitives::{Point, Vector};

/// A circle in the plane z = 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Circle {
    /// The centre, whose z is zero.
    pub centre: Point,
    /// The radius, which is not negative.
    pub radius: f64,
}

impl Circle {
    /// The point at this angle, anticlockwise from +x.
    pub fn point(&self, angle_rad: f64) -> Point {
        self.centre + Vector::new(angle_rad.cos(), angle_rad.sin(), 0.0) * self.radius
    }

    /// The angle at which `point` lies from the centre, anticlockwise from +x and within ±π.
    pub fn angle_rad(&self, point: Point) -> f64 {
        (point.y - self.centre.y).atan2(point.x - self.centre.x)
    }

    /// The points strictly between two points of the circle, anticlockwise and at most `step_rad` apart.
    pub fn arc(&self, from: Point, to: Point, step_rad: f64) -> Vec<Point> {
        let start = self.angle_rad(from);
        let sweep = (self.angle_rad(to) - start).rem_euclid(TAU);
        let steps = (sweep / step_rad).ceil() as usize;
        (1..steps).map(|k| self.point(start + sweep * k as f64 / steps as f64)).collect()
    }

    /// Where a line from `outside` touches the circle, on the same side as `near`. Returns `None` for a point inside
    /// it.
    pub fn tangent_point(&self, outside: Point, near: Point) -> Option<Point> {
        let offset = outside - self.centre;
        let half_angle_rad = (self.radius / offset.norm()).acos().copysign(offset.cross(&(near - self.centre)).z);
        half_angle_rad.is_finite().then(|| self.point(self.angle_rad(outside) + half_angle_rad))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, xy};

    #[test]
    fn a_tangent_touches_on_the_chosen_side() {
        let circle = Circle { centre: xy(0.0, 0.0), radius: 1.0 };
        assert_same_point(circle.tangent_point(xy(2.0, 0.0), xy(0.0, -1.0)).unwrap(), xy(0.5, -0.75f64.sqrt()), 1e-14);
        assert_eq!(circle.tangent_point(xy(0.5, 0.0), xy(0.0, 1.0)), None);
        assert_eq!(circle.arc(xy(0.0, 1.0), xy(1.0, 0.0), 1.6).len(), 2);
    }
}
