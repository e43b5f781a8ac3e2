//! How a scene describes a designed blade. The machine's axis is x, and the span is z.

use serde::{Deserialize, Serialize};

use crate::parts::blade::EdgeRadii;
use crate::parts::laminate::LaminateSpec;
use crate::parts::profile::ProfileSpec;
use crate::text::is_default;

/// A blade that is designed from a base profile and stations along its span. The machine's axis is x, and the span is
/// z.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct DesignedSpec {
    /// The part's name. If it is empty, the part is called "designed blade".
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The thickness distribution that every section is scaled from.
    pub profile: BaseSpec,
    /// The surfaces that the sections lie on. The default is planes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub on: Seating,
    /// The point of each section that lies on the stacking line. The default is the centroid.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stacking: Stacking,
    /// The number of blades in the row. By default the blade stands alone.
    #[serde(default, skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    /// From 2 to 200 stations, from the root to the tip. Their values are interpolated smoothly between them.
    pub stations: Vec<BladeStation>,
    /// The plies that the blade is made of. By default it is solid.
    #[serde(default, skip_serializing_if = "is_default")]
    pub laminate: Option<LaminateSpec>,
}

/// The surfaces that the sections of a designed blade lie on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Seating {
    /// Planes of constant z.
    #[default]
    Planes,
    /// Cylinders about the machine's axis. Lengths and angles are those of the unrolled section.
    Cylinders,
}

/// The point of each section that lies on the stacking line, and about which the section is staggered.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stacking {
    /// The centroid of the section's area.
    #[default]
    Centroid,
    /// The front end of the camber line.
    LeadingEdge,
    /// The rear end of the camber line.
    TrailingEdge,
}

/// The base profile of a designed blade: its thickness distribution, and its default camber.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BaseSpec {
    /// The British C4 compressor profile, 10 % thick.
    #[default]
    C4,
    /// The NACA 65-series compressor profile, 10 % thick.
    Naca65,
    /// A NACA 4-digit airfoil, by its digits, such as "2412".
    Naca4(String),
    /// A circular arc for each side, 6 % thick.
    DoubleCircularArc,
    /// The path of an airfoil file, or of the upper half of a symmetric profile. It is fitted with default settings.
    Airfoil(String),
    /// A profile from a file, with the settings of its fit.
    Fitted(Box<ProfileSpec>),
}

impl BaseSpec {
    /// The path of the file that holds the profile, if there is one.
    pub(crate) fn file_mut(&mut self) -> Option<&mut String> {
        match self {
            Self::Airfoil(file) => Some(file),
            Self::Fitted(spec) => Some(&mut spec.points),
            _ => None,
        }
    }
}

/// The values of a designed blade's section at one position along the span. Lengths are in the scene's units.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Station", deny_unknown_fields)]
#[non_exhaustive]
pub struct BladeStation {
    /// The z of the section's plane, or the radius of its cylinder.
    pub at: f64,
    /// The distance between the ends of the camber line. It must be set.
    pub chord: f64,
    /// The largest thickness, as a length. The default is the same fraction of the chord as the base profile has.
    #[serde(default, skip_serializing_if = "is_default")]
    pub thickness: Option<f64>,
    /// The radii of the leading and the trailing edge. The defaults are those of the base profile at this thickness.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_radii: EdgeRadii,
    /// The camber line. The default is that of the base profile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub camber: Option<CamberSpec>,
    /// The angle of the chord, in degrees from the axis toward +y. The default is 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stagger: f64,
    /// The distance by which the section is moved round the axis, toward +y. The default is 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub lean: f64,
    /// The distance by which the section is moved downstream, along +x. The default is 0.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sweep: f64,
}

/// The camber line of a section. With positive angles and heights it bulges toward +y.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum CamberSpec {
    /// A circular arc that turns through this many degrees, at most 170.
    Arc(f64),
    /// A parabolic arc.
    Parabola {
        /// The angle between the tangents at the two ends, in degrees.
        angle: f64,
        /// The position of the highest point, as a fraction of the chord from 0.26 to 0.74.
        peak: f64,
    },
    /// A spline through these x and y, at any scale, from the leading edge on. Its chord runs from the first to the
    /// last.
    Points(Vec<(f64, f64)>),
}
