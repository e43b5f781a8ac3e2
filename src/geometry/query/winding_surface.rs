//! A surface to lay tape on, and the integration of a path on it with a chosen geodesic curvature.

use nalgebra::Vector2;

use crate::geometry::nurbs::{Curve, Knots, Surface, SurfaceJet};
use crate::geometry::primitives::{Point, Uv, Vector};

/// The change of u and v over a unit of length.
pub type UvRate = Vector2<f64>;

/// A surface on which paths are laid. u runs round or across it, and v along it.
///
/// Beyond a border it continues along its tangent plane, so a path may run off it.
#[derive(Debug, Clone, PartialEq)]
pub enum WindingSurface {
    /// A meridian, whose x is the axial position and y the radius, revolved exactly about z. u is the angle.
    Revolved(Curve),
    /// A surface that is closed in u, so that u wraps round.
    Tube(Surface),
    /// A surface that is open in both directions.
    Sheet(Surface),
}

/// A point on a surface with a direction in its tangent plane.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Heading {
    /// The parameters of the point.
    pub uv: Uv,
    /// The angle from the direction of increasing v toward increasing u.
    pub angle_rad: f64,
}

/// The tangent plane at one point of a surface. Angles in it run from the direction of increasing v toward increasing
/// u.
#[derive(Debug, Clone, Copy)]
pub struct TangentFrame {
    /// The point and the surface's derivatives there.
    pub jet: SurfaceJet,
    /// The unit normal.
    pub normal: Vector,
    /// The unit tangent at the angle 0, along increasing v.
    along: Vector,
    /// The unit tangent at a right angle to `along`, on the side of increasing u.
    across: Vector,
}

impl WindingSurface {
    /// The knots along v.
    pub fn v(&self) -> &Knots {
        match self {
            Self::Revolved(meridian) => meridian.knots(),
            Self::Tube(surface) | Self::Sheet(surface) => surface.v(),
        }
    }

    /// The domain of u, which for a closed surface is once round.
    pub fn u_range(&self) -> [f64; 2] {
        match self {
            Self::Revolved(_) => [0.0, std::f64::consts::TAU],
            Self::Tube(surface) | Self::Sheet(surface) => [surface.u().start(), surface.u().end()],
        }
    }

    /// Wraps `u` into the domain if the surface is closed, and leaves it as it is if not.
    pub fn wrapped(&self, u: f64) -> f64 {
        let [start, end] = self.u_range();
        if matches!(self, Self::Sheet(_)) { u } else { start + (u - start).rem_euclid(end - start) }
    }

    /// The point and its derivatives at any parameters, also beyond a border.
    pub fn jet(&self, uv: Uv) -> SurfaceJet {
        let v = uv.y.clamp(self.v().start(), self.v().end());
        let zero = Vector::zeros();
        let surface = match self {
            Self::Revolved(meridian) => return revolved_jet(meridian, uv),
            Self::Tube(surface) | Self::Sheet(surface) => surface,
        };
        let [start, end] = self.u_range();
        let u = self.wrapped(uv.x);
        let beyond = Uv::new(u, uv.y) - Uv::new(u.clamp(start, end), v);
        let jet = surface.jet(Uv::new(u, v));
        if beyond == UvRate::zeros() {
            return jet;
        }
        SurfaceJet {
            point: jet.point + jet.du * beyond.x + jet.dv * beyond.y + jet.duv * (beyond.x * beyond.y),
            du: jet.du + jet.duv * beyond.y,
            dv: jet.dv + jet.duv * beyond.x,
            duu: if beyond.x == 0.0 { jet.duu } else { zero },
            dvv: if beyond.y == 0.0 { jet.dvv } else { zero },
            ..jet
        }
    }

    /// The tangent frame at `uv`.
    pub fn frame(&self, uv: Uv) -> TangentFrame {
        let jet = self.jet(uv);
        let along = jet.dv.try_normalize(0.0).unwrap_or_else(Vector::z);
        let normal = jet.du.cross(&jet.dv).try_normalize(0.0).unwrap_or_else(Vector::x);
        TangentFrame { jet, normal, along, across: along.cross(&normal) }
    }

    /// The parameters of the surface's point under the point that lies at `offset` from the frame `from`, which is at
    /// `uv`.
    ///
    /// It takes two projection steps, so the offset should be small beside the radius of curvature.
    pub fn offset_parameters(&self, uv: Uv, from: &TangentFrame, offset: Vector) -> Uv {
        let target = from.jet.point + offset;
        let mut uv = uv + from.rate(offset);
        for _ in 0..2 {
            if let Self::Revolved(_) = self {
                uv.x += wrap_angle(target.y.atan2(target.x) - uv.x);
            }
            let here = self.frame(uv);
            let rest = target - here.jet.point;
            if rest.norm() < offset.norm() {
                uv += here.rate(rest);
            }
        }
        uv
    }

    /// Advances a path by `length`, which may be negative, in one step of the classical fourth-order Runge-Kutta
    /// method.
    ///
    /// `steer` is given the frame and the path's angle, and returns the geodesic curvature, positive toward a greater
    /// angle. Zero gives a geodesic.
    pub fn step(&self, from: Heading, length: f64, steer: impl Fn(&TangentFrame, f64) -> f64) -> Heading {
        // The state is u, v and the angle.
        let slope = |state: Vector| {
            let frame = self.frame(Uv::new(state.x, state.y));
            let rate = frame.rate(frame.direction(state.z));
            Vector::new(rate.x, rate.y, steer(&frame, state.z) - frame.loxodrome_curvature(state.z))
        };
        let start = Vector::new(from.uv.x, from.uv.y, from.angle_rad);
        let first = slope(start);
        let second = slope(start + first * (length / 2.0));
        let third = slope(start + second * (length / 2.0));
        let end = start + (first + second * 2.0 + third * 2.0 + slope(start + third * length)) * (length / 6.0);
        Heading { uv: Uv::new(end.x, end.y), angle_rad: end.z }
    }
}

/// The angle within ±π that points the same way.
pub fn wrap_angle(angle_rad: f64) -> f64 {
    use std::f64::consts::{PI, TAU};
    (angle_rad + PI).rem_euclid(TAU) - PI
}

/// The exact derivatives of a meridian that is revolved about z.
fn revolved_jet(meridian: &Curve, uv: Uv) -> SurfaceJet {
    let knots = meridian.knots();
    let v = uv.y.clamp(knots.start(), knots.end());
    let jet = meridian.jet(v);
    let (sin, cos) = uv.x.sin_cos();
    let at = jet.point + jet.dt * (uv.y - v);
    let second_derivative = if v == uv.y { jet.dtt } else { Vector::zeros() };
    // A pole has no tangent plane of its own.
    let radius = at.y.max(1e-9 * (knots.end() - knots.start()));
    let (outward, across) = (Vector::new(cos, sin, 0.0), Vector::new(-sin, cos, 0.0));
    SurfaceJet {
        point: Point::new(radius * cos, radius * sin, at.x),
        du: across * radius,
        dv: outward * jet.dt.y + Vector::z() * jet.dt.x,
        duu: outward * -radius,
        duv: across * jet.dt.y,
        dvv: outward * second_derivative.y + Vector::z() * second_derivative.x,
    }
}

impl TangentFrame {
    /// The unit tangent at this angle.
    pub fn direction(&self, angle_rad: f64) -> Vector {
        let (sin, cos) = angle_rad.sin_cos();
        self.along * cos + self.across * sin
    }

    /// The unit tangent at a right angle to the direction `angle_rad`, toward a greater angle.
    pub fn sideways(&self, angle_rad: f64) -> Vector {
        self.direction(angle_rad).cross(&self.normal)
    }

    /// The angle of a vector's part in the tangent plane, within ±π.
    pub fn angle_rad(&self, direction: Vector) -> f64 {
        direction.dot(&self.across).atan2(direction.dot(&self.along))
    }

    /// The change of the parameters that moves by a vector's part in the plane.
    pub fn rate(&self, vector: Vector) -> UvRate {
        let u = vector.dot(&self.across) / self.jet.du.dot(&self.across).max(f64::MIN_POSITIVE.sqrt());
        UvRate::new(u, (vector - self.jet.du * u).dot(&self.along) / self.jet.dv.norm().max(f64::MIN_POSITIVE.sqrt()))
    }

    /// The normal curvature in the direction at this angle. It is positive where the surface is convex.
    pub fn normal_curvature(&self, angle_rad: f64) -> f64 {
        self.curvature_along(self.direction(angle_rad))
    }

    /// The normal curvature along a unit vector in the tangent plane. It is positive where the surface is convex.
    pub fn curvature_along(&self, direction: Vector) -> f64 {
        let rate = self.rate(direction);
        let jet = &self.jet;
        -(jet.duu * rate.x * rate.x + jet.duv * (2.0 * rate.x * rate.y) + jet.dvv * rate.y * rate.y).dot(&self.normal)
    }

    /// The geodesic curvature of the path that keeps this angle constant (a loxodrome).
    pub fn loxodrome_curvature(&self, angle_rad: f64) -> f64 {
        let rate = self.rate(self.direction(angle_rad));
        (self.jet.duv * rate.x + self.jet.dvv * rate.y).dot(&self.across)
            / self.jet.dv.norm().max(f64::MIN_POSITIVE.sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, xy};

    #[test]
    fn a_geodesic_on_a_cone_obeys_clairauts_relation() {
        let cone = WindingSurface::Revolved(Curve::bezier(vec![xy(0.0, 1.0), xy(4.0, 4.0)]).unwrap());
        let clairaut = |at: Heading| cone.jet(at.uv).point.xy().coords.norm() * at.angle_rad.sin();
        let start = Heading { uv: Uv::new(0.0, 0.1), angle_rad: 1.2 };
        let end = (0..60).fold(start, |at, _| cone.step(at, 0.05, |_, _| 0.0));
        assert!(end.uv.y > 0.4);
        assert_near(clairaut(end), clairaut(start), 1e-8);
        // Euler's formula, with the hoop's curvature cos(half angle) / radius.
        assert_near(cone.frame(start.uv).normal_curvature(1.2), 0.8 / 1.3 * 1.2f64.sin().powi(2), 1e-12);
    }
}
