//! How a scene describes a mandrel. Its axis is z.

use serde::{Deserialize, Serialize};

use super::conic::ConicNode;
use crate::error::{Error, Place, Result};
use crate::geometry::{Bounds, Point};
use crate::parts::common::{ReadAs, Tables, finite};
use crate::parts::curve::CurveSpec;
use crate::read::{Content, Contour};
use crate::text::is_default;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum MandrelShape {
    /// From z = 0 to `length`, and on for `turnaround` at each end.
    Tube {
        radius: f64,
        length: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        turnaround: f64,
    },
    /// Its turnaround ends ease into the direction of the axis.
    Cone {
        radius: f64,
        end_radius: f64,
        length: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        turnaround: f64,
    },
    Vessel(Vessel),
    /// The points are z and radius. With `straight` they are joined by lines.
    Revolved {
        contour: PlanePoints,
        #[serde(default, skip_serializing_if = "is_default")]
        straight: bool,
    },
    Sections {
        sections: Vec<Station>,
        #[serde(default, skip_serializing_if = "is_default")]
        axis: Spine,
    },
    /// A table of the x, y, z of sections.
    Points(String),
}

/// A cylinder from z = 0 to `length`, with a dome at each end.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vessel {
    /// Without it, that of a tabulated dome.
    #[serde(default, skip_serializing_if = "is_default")]
    pub radius: Option<f64>,
    pub length: f64,
    #[serde(default)]
    pub dome: Dome,
    /// Without it the dome is closed, or ends where its table does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub opening_radius: Option<f64>,
    /// At z = `length`, if it differs.
    #[serde(default, skip_serializing_if = "is_default")]
    pub end_dome: Option<Dome>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub end_opening_radius: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Dome {
    #[default]
    Spherical,
    /// `depth` is that of the closed dome.
    Elliptical {
        depth: f64,
    },
    Torispherical {
        crown_radius: f64,
        knuckle_radius: f64,
    },
    Isotensoid,
    /// A table of the distance along the axis and the radius.
    Contour(String),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Station {
    /// The distance along the axis.
    pub at: f64,
    pub section: SectionShape,
    /// Moves the section within its plane.
    #[serde(default, skip_serializing_if = "is_default")]
    pub centre: (f64, f64),
}

/// A closed section. Its width is along x.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum SectionShape {
    Circle {
        radius: f64,
    },
    Ellipse {
        width: f64,
        height: f64,
    },
    /// With corners of this radius.
    Rectangle {
        width: f64,
        height: f64,
        #[serde(default)]
        radius: f64,
    },
    /// Osipov's special contour, x² + y² − m x² y² = 1, with an m for each half.
    Contour {
        /// A volute sets the size itself, and takes them as equal if both are left out.
        #[serde(default, skip_serializing_if = "is_default")]
        width: f64,
        #[serde(default, skip_serializing_if = "is_default")]
        height: f64,
        #[serde(default)]
        upper: f64,
        #[serde(default)]
        lower: f64,
    },
    /// A fair spline near them.
    Points {
        points: PlanePoints,
    },
    Densified(CurveSpec),
    /// Liming's arcs, each from its node to the next.
    Conics {
        nodes: Vec<ConicNode>,
    },
}

impl SectionShape {
    pub fn file_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Points { points } | Self::Densified(CurveSpec { points, .. }) => points.file_mut(),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Spine {
    #[default]
    Straight,
    /// An arc that leaves the origin along z, and bends toward +x.
    Bend { radius: f64 },
    /// A smooth curve, measured from its first point.
    Through(Vec<(f64, f64, f64)>),
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a file's name in quotes, or a list of pairs such as [(0, 50), (200, 40)]")]
pub enum PlanePoints {
    File(String),
    Listed(Vec<(f64, f64)>),
}

impl MandrelShape {
    pub fn is_revolved(&self) -> bool {
        !matches!(self, Self::Sections { .. } | Self::Points(_))
    }

    /// Of the part that lies between its domes or its turnaround ends, from z = 0.
    pub fn length(&self) -> Option<f64> {
        match *self {
            Self::Tube { length, .. } | Self::Cone { length, .. } | Self::Vessel(Vessel { length, .. }) => Some(length),
            _ => None,
        }
    }

    pub fn stations_mut(&mut self) -> Option<&mut Vec<Station>> {
        if let Self::Sections { sections, .. } = self { Some(sections) } else { None }
    }

    pub fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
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

impl PlanePoints {
    pub fn file_mut(&mut self) -> Option<&mut String> {
        if let Self::File(file) = self { Some(file) } else { None }
    }

    /// With the indices of those that a file marks as corners, and its place.
    pub(in crate::parts) fn as_given(&self, tables: &Tables) -> Result<(Vec<Point>, Vec<usize>, Option<Place>)> {
        match self {
            Self::Listed(pairs) => {
                let point =
                    |&(x, y): &(f64, f64)| Ok(Point::new(finite("a coordinate", x)?, finite("a coordinate", y)?, 0.0));
                Ok((pairs.iter().map(point).collect::<Result<_>>()?, Vec::new(), None))
            }
            Self::File(file) => match tables.get(file) {
                Some(Content::Contour(Contour { place, points, corners })) => {
                    Ok((points.clone(), corners.clone(), Some(place.clone())))
                }
                _ => Err(Error::new(format!("{file} holds no contour"), "Give a table of two coordinates.")),
            },
        }
    }

    /// With no point repeated at once, and at least `least` of them. The place is that of a file.
    pub(super) fn read(&self, tables: &Tables, least: usize) -> Result<(Vec<Point>, Option<Place>)> {
        let (mut points, _, place) = self.as_given(tables)?;
        let tolerance = 1e-9 * points.iter().copied().collect::<Bounds>().diagonal();
        points.dedup_by(|a, b| (*a - *b).norm() <= tolerance);
        if points.len() < least {
            return Err(Error {
                place,
                ..Error::new(format!("the contour has fewer than {least} different points"), "Give more of them.")
            });
        }
        Ok((points, place))
    }
}
