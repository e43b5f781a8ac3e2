//! How a scene describes a volute. Its axis is z, and the wrap angle runs from +x.

use serde::{Deserialize, Serialize};

use crate::parts::mandrel::{SectionShape, SectionStation};
use crate::text::{is_default, rounded};

/// The spiral casing of a pump, fan or turbine. Its axis is z, its wrap angle runs from +x, and lengths are in the
/// scene's units.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct VoluteSpec {
    /// The part's name. If it is empty, the part is called "volute".
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// The radius of the base circle, on which the inner sides of the sections stand. It must be set.
    pub base_radius: f64,
    /// The area of the section at 360°. It is required unless a table or `sections` gives it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub throat_area: Option<f64>,
    /// How the sections grow with the wrap angle. The default is constant mean speed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub law: AreaLaw,
    /// The shape of the sections, which the law scales. Its x runs outward, and its y along the axis. The default is a
    /// circle.
    #[serde(default, skip_serializing_if = "is_default")]
    pub section: Option<SectionShape>,
    /// Sections at their true sizes, in place of `section`, `law` and `throat_area`. Each `at` is a wrap angle in
    /// degrees, and the last is 360.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sections: Vec<SectionStation>,
    /// The passage between the wheel and the base circle. By default there is none, and the scroll is a closed tube.
    #[serde(default, skip_serializing_if = "is_default")]
    pub slot: Option<Slot>,
    /// The thickness that the tongue, which is the wall between the scroll's start and the outlet pipe, grows to. The
    /// default is 2 % of the throat's width.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tongue: Option<f64>,
    /// The pipe that leaves the throat.
    #[serde(default, skip_serializing_if = "is_default")]
    pub outlet: Outlet,
    /// Whether the wrap angle runs from +x toward −y. The default is false.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clockwise: bool,
}

/// How the size of a volute's sections depends on the wrap angle.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum AreaLaw {
    /// The area is proportional to the angle, so the mean speed of the flow is constant.
    #[default]
    ConstantSpeed,
    /// The integral of dA/r is proportional to the angle, so the flow is a free vortex.
    ConstantAngularMomentum,
    /// Pairs of a wrap angle in degrees and the area there. A monotone spline joins them.
    Table(Vec<(f64, f64)>),
}

/// The annular passage between the wheel and a volute's base circle.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Slot {
    /// The width along the axis, in the scene's units.
    pub width: f64,
    /// The inner radius, at the wheel. It is less than the base radius.
    pub radius: f64,
}

impl Slot {
    /// A slot of this `width` that reaches in to `radius`.
    pub fn new(width: f64, radius: f64) -> Self {
        Self { width, radius }
    }
}

/// The pipe that leaves a volute's throat along the tangent.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Outlet {
    /// The length of the pipe, in the scene's units. The default is 0.9 of the base radius.
    #[serde(skip_serializing_if = "is_default")]
    pub length: Option<f64>,
    /// The section at the pipe's end, at its true size. The default is a circle of the throat's area.
    #[serde(skip_serializing_if = "is_default")]
    pub section: Option<SectionShape>,
}

impl VoluteSpec {
    /// The section that the area law scales. If it has no size, it gets about that of the throat.
    pub(crate) fn shape(&self) -> SectionShape {
        let size = rounded(self.throat_area.filter(|area| *area > 0.0).map_or(self.base_radius, f64::sqrt), 2);
        match self.section.clone().unwrap_or(SectionShape::Circle { radius: size / 2.0 }) {
            SectionShape::Contour { width: 0.0, height: 0.0, upper, lower } => {
                SectionShape::Contour { width: size, height: size, upper, lower }
            }
            other => other,
        }
    }

    /// Every section shape in the description: `section`, those of `sections`, and the outlet's.
    pub(crate) fn section_shapes_mut(&mut self) -> impl Iterator<Item = &mut SectionShape> {
        self.section
            .iter_mut()
            .chain(self.sections.iter_mut().map(|station| &mut station.section))
            .chain(&mut self.outlet.section)
    }
}
