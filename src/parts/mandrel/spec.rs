//! How a scene describes a mandrel. Its axis is z, and lengths are in the scene's units.

use serde::{Deserialize, Serialize};

use super::conic::ConicNode;
use crate::parts::common::ReadAs;
use crate::parts::curve::{CurveSpec, PlanePoints};
use crate::text::is_default;

/// A mandrel with nothing on it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MandrelSpec {
    /// The part's name. If it is empty, the part is named after its files.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The shape of the mandrel.
    pub shape: MandrelShape,
    /// How far the surface may deviate from the shape, to round a corner or to smooth noisy points. The default is 1e-4
    /// of the largest radius.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
}

impl MandrelSpec {
    /// A mandrel of this shape, with the default name and tolerance.
    pub fn new(shape: MandrelShape) -> Self {
        Self { name: String::new(), shape, tolerance: None }
    }
}

/// The shape of a mandrel. Its axis is z, and lengths are in the scene's units.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum MandrelShape {
    /// A cylinder from z = 0 to `length`.
    Tube {
        /// The radius of the cylinder.
        radius: f64,
        /// The length of the part, without the turnaround zones.
        length: f64,
        /// The length of the extension at each end, on which tape reverses. The default is 0.
        #[serde(default, skip_serializing_if = "is_default")]
        turnaround: f64,
    },
    /// A truncated cone from z = 0 to `length`.
    Cone {
        /// The radius at z = 0.
        radius: f64,
        /// The radius at z = `length`.
        end_radius: f64,
        /// The length of the part, without the turnaround zones.
        length: f64,
        /// The length of the extension at each end, which eases into the direction of the axis. The default is 0.
        #[serde(default, skip_serializing_if = "is_default")]
        turnaround: f64,
    },
    /// A pressure vessel: a cylinder with a dome at each end.
    Vessel(Vessel),
    /// Any body of revolution, given by its meridian.
    Revolved {
        /// The points of the meridian, each as z and radius.
        contour: PlanePoints,
        /// Whether straight lines join the points. By default a smooth curve is fitted to them.
        #[serde(default, skip_serializing_if = "is_default")]
        straight: bool,
    },
    /// Cross-sections that are swept along a spine, each changing smoothly into the next.
    Sections {
        /// From 2 to 500 cross-sections, each at its distance along the spine.
        sections: Vec<SectionStation>,
        /// The centre line that carries the sections. The default is the z axis.
        #[serde(default, skip_serializing_if = "is_default")]
        axis: Spine,
    },
    /// The path of a table with the x, y and z of closed sections, through which the surface is lofted.
    Points(String),
}

impl MandrelShape {
    /// Whether this is one of the shapes that are always a body of revolution.
    pub(crate) fn is_revolved(&self) -> bool {
        !matches!(self, Self::Sections { .. } | Self::Points(_))
    }

    /// The length between the domes or the turnaround zones, from z = 0, if the shape states one.
    pub(crate) fn length(&self) -> Option<f64> {
        match *self {
            Self::Tube { length, .. } | Self::Cone { length, .. } | Self::Vessel(Vessel { length, .. }) => Some(length),
            _ => None,
        }
    }

    /// The cross-sections of a swept shape.
    pub(crate) fn stations_mut(&mut self) -> Option<&mut Vec<SectionStation>> {
        if let Self::Sections { sections, .. } = self { Some(sections) } else { None }
    }

    /// The path of each file that the shape names, with how that file is to be read.
    pub(crate) fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        let contours: Vec<&mut String> = match self {
            Self::Tube { .. } | Self::Cone { .. } => Vec::new(),
            Self::Points(file) => return vec![(file, ReadAs::ByContent)],
            Self::Revolved { contour, .. } => contour.file_mut().into_iter().collect(),
            Self::Vessel(Vessel { dome, end_dome, .. }) => std::iter::once(dome)
                .chain(end_dome)
                .filter_map(|dome| if let Dome::Contour(file) = dome { Some(file) } else { None })
                .collect(),
            Self::Sections { sections, .. } => {
                sections.iter_mut().filter_map(|station| station.section.file_mut()).collect()
            }
        };
        contours.into_iter().map(|file| (file, ReadAs::AsContour)).collect()
    }
}

/// A cylinder from z = 0 to `length`, with a dome at each end.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Vessel {
    /// The radius of the cylinder. It may be left out if a dome is a [`Dome::Contour`], which then gives it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub radius: Option<f64>,
    /// The length of the cylinder, without the domes. It may be 0.
    pub length: f64,
    /// The shape of both domes, or with `end_dome` of the one at z = 0. The default is spherical.
    #[serde(default)]
    pub dome: Dome,
    /// The radius of the polar openings. By default a dome is closed, or ends where its table does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub opening_radius: Option<f64>,
    /// The dome at z = `length`, if it differs from `dome`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub end_dome: Option<Dome>,
    /// The radius of the opening at z = `length`, if it differs from `opening_radius`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub end_opening_radius: Option<f64>,
}

/// The shape of a vessel's dome.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Dome {
    /// A hemisphere.
    #[default]
    Spherical,
    /// Half an ellipsoid of revolution.
    Elliptical {
        /// The distance from the equator to the pole of the closed dome.
        depth: f64,
    },
    /// A spherical crown, joined to the cylinder by a toroidal knuckle.
    Torispherical {
        /// The radius of the crown, which is at least the vessel's.
        crown_radius: f64,
        /// The radius of the knuckle, which is less than the vessel's.
        knuckle_radius: f64,
    },
    /// The dome on which geodesic fibres that touch the opening have the same tension everywhere.
    Isotensoid,
    /// The path of a table of the distance along the axis and the radius, from the equator to the pole.
    Contour(String),
}

/// A cross-section of a mandrel, a duct or a volute, at its position.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Station", deny_unknown_fields)]
#[non_exhaustive]
pub struct SectionStation {
    /// The distance along the spine. For a volute it is the wrap angle in degrees.
    pub at: f64,
    /// The shape of the cross-section.
    pub section: SectionShape,
    /// The x and y by which the section is moved within its plane. The default is (0, 0).
    #[serde(default, skip_serializing_if = "is_default")]
    pub centre: (f64, f64),
}

impl SectionStation {
    /// A section that is centred on the spine.
    pub fn new(at: f64, section: SectionShape) -> Self {
        Self { at, section, centre: (0.0, 0.0) }
    }
}

/// A closed cross-section in its own x-y plane. Lengths are in the scene's units.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum SectionShape {
    /// A circle about the origin.
    Circle {
        /// The radius of the circle.
        radius: f64,
    },
    /// An ellipse about the origin.
    Ellipse {
        /// The full size along x.
        width: f64,
        /// The full size along y.
        height: f64,
    },
    /// A rectangle about the origin, with rounded corners.
    Rectangle {
        /// The full size along x.
        width: f64,
        /// The full size along y.
        height: f64,
        /// The radius of the corners. With the default, 0, they are as sharp as the tolerance allows.
        #[serde(default)]
        radius: f64,
    },
    /// Osipov's special contour x² + y² − m x² y² = 1, scaled to a width and a height.
    ///
    /// The fullness m runs from −3 through 0, which is the ellipse, to 1, which is the rectangle.
    Contour {
        /// The full size along x. A volute may leave out both sizes, since its area law scales the section.
        #[serde(default, skip_serializing_if = "is_default")]
        width: f64,
        /// The full size along y.
        #[serde(default, skip_serializing_if = "is_default")]
        height: f64,
        /// The fullness m of the half above the x axis. The default is 0.
        #[serde(default)]
        upper: f64,
        /// The fullness m of the half below the x axis. The default is 0.
        #[serde(default)]
        lower: f64,
    },
    /// A smooth spline that is fitted to points, and keeps their corners.
    Points {
        /// The points, in order once round the section.
        points: PlanePoints,
    },
    /// A curve through a few points, densified.
    Densified(CurveSpec),
    /// Conic arcs and straight lines, as in Liming's method of lofting.
    Conics {
        /// Three or more nodes, in order. An arc or a line runs from each to the next.
        nodes: Vec<ConicNode>,
    },
}

impl SectionShape {
    /// The path of the file that holds the section's points, if there is one.
    pub(crate) fn file_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Points { points } | Self::Densified(CurveSpec { points, .. }) => points.file_mut(),
            _ => None,
        }
    }
}

/// The centre line along which cross-sections are swept. They stay perpendicular to it, and do not twist about it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Spine {
    /// The z axis.
    #[default]
    Straight,
    /// An arc that leaves the origin along z, and bends toward +x.
    Bend {
        /// The radius of the arc.
        radius: f64,
    },
    /// A cubic spline through points of x, y and z. Distances along it count from the first point.
    Through(Vec<(f64, f64, f64)>),
}
