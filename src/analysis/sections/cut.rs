//! The planes and cylinders that a part can be cut by.

use std::f64::consts::{PI, TAU};
use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;
use nalgebra::Rotation3;
use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Vector};
use crate::model::{Axis, Part, Radial, perpendicular_to};
use crate::text::{numbers, significant};

/// A plane or a cylinder to cut a part with. It parses from text such as `z=200`, `radius=21.5`, `angle=30` or
/// `plane=1,1,0,5`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Cut {
    /// The plane on which the coordinate along an axis has this value.
    Across(Axis, f64),
    /// The cylinder of this radius about the machine's axis. For plane sections with no machine axis, it is the plane
    /// at this height.
    Radius(f64),
    /// The plane through the part's axis, at this angle in degrees.
    Angle(f64),
    /// The plane of the points for which `normal · point = value`.
    Plane(Vector, f64),
}

impl Cut {
    /// The number that positions the cut: its coordinate, radius, angle or offset.
    pub fn value(mut self) -> f64 {
        *self.value_mut()
    }

    /// A cut of this kind at another value.
    pub fn at(mut self, value: f64) -> Self {
        *self.value_mut() = value;
        self
    }

    fn value_mut(&mut self) -> &mut f64 {
        let (Self::Across(_, value) | Self::Radius(value) | Self::Angle(value) | Self::Plane(_, value)) = self;
        value
    }

    /// The value that a cut of this kind through `point` would have.
    pub fn value_at(self, point: Point, radial: Radial) -> f64 {
        match self {
            Self::Across(axis, _) => axis.coordinate(point),
            Self::Radius(_) => radial.of(point),
            Self::Angle(_) => radial.axis().angle_rad(point).to_degrees(),
            Self::Plane(normal, _) => normal.dot(&point.coords),
        }
    }

    /// The cut as a surface in space. A radius or an angle is measured about the axis of `part`.
    #[doc(hidden)]
    pub fn surface(self, part: &Part) -> CutSurface {
        let across = |axis: Axis, offset| CutSurface::Plane {
            normal: axis.direction(),
            first: axis.across()[0].direction(),
            offset,
        };
        match (self, part.placement.radial) {
            (Self::Across(axis, offset), _) | (Self::Radius(offset), Radial::Along(axis)) => across(axis, offset),
            (Self::Radius(radius), Radial::About(axis)) => {
                CutSurface::Cylinder { axis, radius, middle_rad: axis.angle_rad(part.hull().centre()) }
            }
            (Self::Angle(degrees), radial) => {
                let axis = radial.axis();
                CutSurface::Plane {
                    normal: axis.cylindrical(0.0, 1.0, (degrees + 90.0).to_radians()).coords,
                    first: axis.direction(),
                    offset: 0.0,
                }
            }
            (Self::Plane(normal, value), _) => {
                let first = -perpendicular_to(normal);
                CutSurface::Plane { normal: normal.normalize(), first, offset: value / normal.norm() }
            }
        }
    }
}

impl FromStr for Cut {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (kind, values) = text.split_once('=').unwrap_or((text, ""));
        let kind = kind.trim().to_lowercase();
        match (kind.as_str(), Axis::from_str(&kind, true), &numbers(values).unwrap_or_default()[..]) {
            (_, Ok(axis), &[value]) => Ok(Self::Across(axis, value)),
            ("r" | "radius", _, &[value]) => Ok(Self::Radius(value)),
            ("angle", _, &[value]) => Ok(Self::Angle(value)),
            ("plane", _, &[a, b, c, value]) if Vector::new(a, b, c).norm() > 0.0 => {
                Ok(Self::Plane(Vector::new(a, b, c), value))
            }
            _ => Err(format!("\"{text}\" is not a cut such as z=200, radius=21.5, angle=30 or plane=A,B,C,D")),
        }
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let value = significant(self.value(), 10);
        match self {
            Self::Across(axis, _) => write!(f, "{}={value}", axis.letter()),
            Self::Radius(_) => write!(f, "radius={value}"),
            Self::Angle(_) => write!(f, "angle={value}"),
            Self::Plane(normal, _) => write!(f, "plane={},{},{},{value}", normal.x, normal.y, normal.z),
        }
    }
}

crate::text::as_text!(Cut);

/// A [`Cut`] as a surface in space, with two coordinates within it for drawing it flat.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CutSurface {
    /// The plane of the points for which `normal · point = offset`.
    Plane {
        /// The unit normal.
        normal: Vector,
        /// The unit vector in the plane that is drawn pointing to the right.
        first: Vector,
        /// The signed distance of the plane from the origin.
        offset: f64,
    },
    /// A cylinder about a coordinate axis.
    Cylinder {
        /// The cylinder's axis.
        axis: Axis,
        /// The cylinder's radius.
        radius: f64,
        /// The angle at which the part lies. The cylinder is slit opposite to it when it is unrolled.
        middle_rad: f64,
    },
}

impl CutSurface {
    /// The surface in the coordinates of a blade that `rotation` places in its row.
    pub fn seen_from(self, rotation: &Rotation3<f64>) -> Self {
        match self {
            Self::Plane { normal, first, offset } => {
                Self::Plane { normal: rotation.inverse() * normal, first: rotation.inverse() * first, offset }
            }
            Self::Cylinder { .. } => self,
        }
    }

    /// The signed distance of a point from the surface, which is positive outside a cylinder.
    pub fn height(&self, point: Point) -> f64 {
        match *self {
            Self::Plane { normal, offset, .. } => normal.dot(&point.coords) - offset,
            Self::Cylinder { axis, radius, .. } => axis.radius(point) - radius,
        }
    }

    /// The unit normal through a point, in the direction of increasing [`height`](Self::height).
    pub fn normal(&self, point: Point) -> Vector {
        match *self {
            Self::Plane { normal, .. } => normal,
            Self::Cylinder { axis, .. } => axis.cylindrical(0.0, 1.0, axis.angle_rad(point)).coords,
        }
    }

    /// The surface's normal curvature in the direction of a unit tangent.
    pub fn curvature_along(&self, tangent: Vector) -> f64 {
        match *self {
            Self::Plane { .. } => 0.0,
            Self::Cylinder { axis, radius, .. } => (1.0 - tangent.dot(&axis.direction()).powi(2)) / radius,
        }
    }

    /// The unit vectors at `point` along which the two coordinates of [`flat`](Self::flat) increase.
    pub fn flat_axes(&self, point: Point) -> [Vector; 2] {
        match *self {
            Self::Plane { normal, first, .. } => [first, normal.cross(&first)],
            Self::Cylinder { axis, .. } => [axis.direction(), axis.direction().cross(&self.normal(point))],
        }
    }

    /// A point's two coordinates within the surface. They keep lengths and angles, so a cylinder is unrolled.
    pub fn flat(&self, point: Point) -> [f64; 2] {
        match *self {
            Self::Plane { .. } => self.flat_axes(point).map(|direction| direction.dot(&point.coords)),
            Self::Cylinder { axis, radius, middle_rad } => {
                let angle_rad = middle_rad + (axis.angle_rad(point) - middle_rad + PI).rem_euclid(TAU) - PI;
                [axis.coordinate(point), radius * angle_rad]
            }
        }
    }

    /// What the two coordinates of [`flat`](Self::flat) are called on a chart.
    pub fn flat_names(&self) -> [&'static str; 2] {
        match *self {
            Self::Cylinder { axis, .. } => [axis.letter(), "rθ"],
            Self::Plane { .. } => self.flat_axes(Point::origin()).map(|direction| {
                if direction.max() > 1.0 - 1e-12 { Axis::nearest(direction).letter() } else { "distance" }
            }),
        }
    }
}
