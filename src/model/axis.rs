//! Coordinate axes, and cylindrical coordinates about them.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Vector};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Axis {
    X,
    Y,
    #[default]
    Z,
}

impl Axis {
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    pub fn nearest(direction: Vector) -> Self {
        Self::ALL[direction.iamax()]
    }

    pub fn letter(self) -> &'static str {
        ["x", "y", "z"][self as usize]
    }

    pub fn direction(self) -> Vector {
        Vector::ith(self as usize, 1.0)
    }

    pub fn coordinate(self, point: Point) -> f64 {
        point[self as usize]
    }

    /// The other two axes, in right-handed order. Angles about this axis run from the first to the second.
    pub fn across(self) -> [Self; 2] {
        [1, 2].map(|step| Self::ALL[(self as usize + step) % 3])
    }

    pub fn radius(self, point: Point) -> f64 {
        let [a, b] = self.across().map(|axis| axis.coordinate(point));
        a.hypot(b)
    }

    pub fn angle_rad(self, point: Point) -> f64 {
        let [a, b] = self.across().map(|axis| axis.coordinate(point));
        b.atan2(a)
    }

    /// A circle about it as evenly spaced points, the first repeated. A cubic through them is within 1e-6 of the radius.
    pub fn ring(self, axial: f64, radius: f64) -> Vec<Point> {
        const STEPS: u32 = 48;
        (0..=STEPS).map(|k| self.cylindrical(axial, radius, TAU * f64::from(k % STEPS) / f64::from(STEPS))).collect()
    }

    pub fn cylindrical(self, axial: f64, radius: f64, angle_rad: f64) -> Point {
        let [a, b] = self.across().map(Self::direction);
        (self.direction() * axial + (a * angle_rad.cos() + b * angle_rad.sin()) * radius).into()
    }
}

/// What "radius" means for a part.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Radial {
    /// The distance from the machine's axis.
    About(Axis),
    /// The coordinate along which a drawing stacks its plane sections.
    Along(Axis),
}

impl Radial {
    pub fn of(self, point: Point) -> f64 {
        match self {
            Self::About(axis) => axis.radius(point),
            Self::Along(axis) => axis.coordinate(point),
        }
    }

    pub fn axis(self) -> Axis {
        let (Self::About(axis) | Self::Along(axis)) = self;
        axis
    }
}

/// A unit vector at right angles to `way`.
pub fn perpendicular_to(way: Vector) -> Vector {
    way.cross(&Axis::ALL[way.iamin()].direction()).normalize()
}
