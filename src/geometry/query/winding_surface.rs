//! A surface to lay paths on, and the step of a path with a chosen geodesic curvature.

use nalgebra::Vector2;

use crate::geometry::nurbs::{Curve, Knots, Surface, SurfaceJet};
use crate::geometry::primitives::{Point, Uv, Vector};

/// The change of u and v over a unit of length.
pub type UvRate = Vector2<f64>;

/// u runs round or across it, and v along it. Beyond a border it goes on along its tangent plane.
#[derive(Debug, Clone, PartialEq)]
pub enum WindingSurface {
    /// A meridian of z and radius, turned exactly about z. u is the angle.
    Revolved(Curve),
    /// u goes round again beyond its domain.
    Tube(Surface),
    Sheet(Surface),
}

/// A place with a direction. The angle runs from the v-line toward rising u.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Heading {
    pub uv: Uv,
    pub angle_rad: f64,
}

/// The tangent plane at one place.
#[derive(Debug, Clone, Copy)]
pub struct TangentFrame {
    pub jet: SurfaceJet,
    pub normal: Vector,
    along: Vector,
    round: Vector,
}

impl WindingSurface {
    pub fn v(&self) -> &Knots {
        match self {
            Self::Revolved(meridian) => meridian.knots(),
            Self::Tube(surface) | Self::Sheet(surface) => surface.v(),
        }
    }

    /// The domain of u, which for a closed one is once round.
    pub fn u_range(&self) -> [f64; 2] {
        match self {
            Self::Revolved(_) => [0.0, std::f64::consts::TAU],
            Self::Tube(surface) | Self::Sheet(surface) => [surface.u().start(), surface.u().end()],
        }
    }

    /// The same u within the domain, if the ground closes.
    pub fn wrapped(&self, u: f64) -> f64 {
        let [start, end] = self.u_range();
        if matches!(self, Self::Sheet(_)) { u } else { start + (u - start).rem_euclid(end - start) }
    }

    pub fn jet(&self, uv: Uv) -> SurfaceJet {
        let (v, zero) = (uv.y.clamp(self.v().start(), self.v().end()), Vector::zeros());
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

    pub fn frame(&self, uv: Uv) -> TangentFrame {
        let jet = self.jet(uv);
        let along = jet.dv.try_normalize(0.0).unwrap_or_else(Vector::z);
        let normal = jet.du.cross(&jet.dv).try_normalize(0.0).unwrap_or_else(Vector::x);
        TangentFrame { jet, normal, along, round: along.cross(&normal) }
    }

    /// The place under the point that lies at `offset` from `from`, which is at `uv`.
    pub fn beside(&self, uv: Uv, from: &TangentFrame, offset: Vector) -> Uv {
        let (target, mut uv) = (from.jet.point + offset, uv + from.rate(offset));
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

    /// Goes on by `length`, which may be negative, in one step of Runge and Kutta. `steer` gives the geodesic
    /// curvature, toward a greater angle, from the footing and the angle.
    pub fn step(&self, from: Heading, length: f64, steer: impl Fn(&TangentFrame, f64) -> f64) -> Heading {
        let slope = |state: Vector| {
            let frame = self.frame(Uv::new(state.x, state.y));
            let rate = frame.rate(frame.direction(state.z));
            Vector::new(rate.x, rate.y, steer(&frame, state.z) - frame.drift(state.z))
        };
        let start = Vector::new(from.uv.x, from.uv.y, from.angle_rad);
        let first = slope(start);
        let second = slope(start + first * (length / 2.0));
        let third = slope(start + second * (length / 2.0));
        let end = start + (first + second * 2.0 + third * 2.0 + slope(start + third * length)) * (length / 6.0);
        Heading { uv: Uv::new(end.x, end.y), angle_rad: end.z }
    }
}

/// The same angle within ±π.
pub fn wrap_angle(angle_rad: f64) -> f64 {
    use std::f64::consts::{PI, TAU};
    (angle_rad + PI).rem_euclid(TAU) - PI
}

fn revolved_jet(meridian: &Curve, uv: Uv) -> SurfaceJet {
    let knots = meridian.knots();
    let v = uv.y.clamp(knots.start(), knots.end());
    let (jet, (sin, cos)) = (meridian.jet(v), uv.x.sin_cos());
    let (at, bend) = (jet.point + jet.dt * (uv.y - v), if v == uv.y { jet.dtt } else { Vector::zeros() });
    // A pole has no tangent plane of its own.
    let radius = at.y.max(1e-9 * (knots.end() - knots.start()));
    let (outward, round) = (Vector::new(cos, sin, 0.0), Vector::new(-sin, cos, 0.0));
    SurfaceJet {
        point: Point::new(radius * cos, radius * sin, at.x),
        du: round * radius,
        dv: outward * jet.dt.y + Vector::z() * jet.dt.x,
        duu: outward * -radius,
        duv: round * jet.dt.y,
        dvv: outward * bend.y + Vector::z() * bend.x,
    }
}

impl TangentFrame {
    pub fn direction(&self, angle_rad: f64) -> Vector {
        let (sin, cos) = angle_rad.sin_cos();
        self.along * cos + self.round * sin
    }

    /// Square to that direction, toward a greater angle.
    pub fn sideways(&self, angle_rad: f64) -> Vector {
        self.direction(angle_rad).cross(&self.normal)
    }

    pub fn angle_rad(&self, direction: Vector) -> f64 {
        direction.dot(&self.round).atan2(direction.dot(&self.along))
    }

    /// The change of the parameters that moves by a vector's part in the plane.
    pub fn rate(&self, vector: Vector) -> UvRate {
        let u = vector.dot(&self.round) / self.jet.du.dot(&self.round).max(f64::MIN_POSITIVE.sqrt());
        UvRate::new(u, (vector - self.jet.du * u).dot(&self.along) / self.jet.dv.norm().max(f64::MIN_POSITIVE.sqrt()))
    }

    /// Positive where the surface is convex in that direction.
    pub fn normal_curvature(&self, angle_rad: f64) -> f64 {
        self.curvature_along(self.direction(angle_rad))
    }

    /// The same for a unit vector in its plane.
    pub fn curvature_along(&self, direction: Vector) -> f64 {
        let (rate, jet) = (self.rate(direction), &self.jet);
        -(jet.duu * rate.x * rate.x + jet.duv * (2.0 * rate.x * rate.y) + jet.dvv * rate.y * rate.y).dot(&self.normal)
    }

    /// The geodesic curvature of the path that keeps this angle.
    pub fn drift(&self, angle_rad: f64) -> f64 {
        let rate = self.rate(self.direction(angle_rad));
        (self.jet.duv * rate.x + self.jet.dvv * rate.y).dot(&self.round)
            / self.jet.dv.norm().max(f64::MIN_POSITIVE.sqrt())
    }
}
