//! Coordinate axes, and cylindrical coordinates about them.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Vector};

/// One of the three coordinate axes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Axis {
    /// The x axis.
    X,
    /// The y axis.
    Y,
    /// The z axis.
    #[default]
    Z,
}

impl Axis {
    /// The three axes, in order.
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];

    /// The axis that is most nearly parallel to `direction`.
    pub fn nearest(direction: Vector) -> Self {
        Self::ALL[direction.iamax()]
    }

    /// The axis's name, in lower case.
    pub fn letter(self) -> &'static str {
        ["x", "y", "z"][self as usize]
    }

    /// The unit vector along the axis.
    pub fn direction(self) -> Vector {
        Vector::ith(self as usize, 1.0)
    }

    /// A point's coordinate along the axis.
    pub fn coordinate(self, point: Point) -> f64 {
        point[self as usize]
    }

    /// The other two axes, in right-handed order. Angles about this axis run from the first to the second.
    pub fn across(self) -> [Self; 2] {
        [1, 2].map(|step| Self::ALL[(self as usize + step) % 3])
    }

    /// A point's distance from the axis.
    pub fn radius(self, point: Point) -> f64 {
        let [a, b] = self.across().map(|axis| axis.coordinate(point));
        a.hypot(b)
    }

    /// A point's angle about the axis, from -π to π. See [`across`](Self::across) for where it starts.
    pub fn angle_rad(self, point: Point) -> f64 {
        let [a, b] = self.across().map(|axis| axis.coordinate(point));
        b.atan2(a)
    }

    /// Evenly spaced points on a circle about the axis, with the first repeated at the end.
    ///
    /// A cubic spline through them stays within a millionth of the radius of the true circle.
    pub fn circle_points(self, axial: f64, radius: f64) -> Vec<Point> {
        const STEPS: u32 = 48;
        (0..=STEPS).map(|k| self.cylindrical(axial, radius, TAU * f64::from(k % STEPS) / f64::from(STEPS))).collect()
    }

    /// The point with these cylindrical coordinates about the axis.
    pub fn cylindrical(self, axial: f64, radius: f64, angle_rad: f64) -> Point {
        let [a, b] = self.across().map(Self::direction);
        (self.direction() * axial + (a * angle_rad.cos() + b * angle_rad.sin()) * radius).into()
    }
}

/// How the "radius" of a point is measured, which is the direction from a blade's root to its tip.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Radial {
    /// The radius is the distance from the machine's axis.
    About(Axis),
    /// The radius is the coordinate along which plane sections are stacked, as on a drawing with no machine axis.
    Along(Axis),
}

impl Radial {
    /// The radius of a point.
    pub fn of(self, point: Point) -> f64 {
        match self {
            Self::About(axis) => axis.radius(point),
            Self::Along(axis) => axis.coordinate(point),
        }
    }

    /// The machine's axis, or the axis along which the sections are stacked.
    pub fn axis(self) -> Axis {
        let (Self::About(axis) | Self::Along(axis)) = self;
        axis
    }
}

/// Some unit vector at right angles to `direction`, which must not be zero.
pub fn perpendicular_to(direction: Vector) -> Vector {
    direction.cross(&Axis::ALL[direction.iamin()].direction()).normalize()
}
