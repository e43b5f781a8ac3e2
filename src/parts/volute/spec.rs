//! How a scene describes a volute. Its axis is z, and the wrap angle runs from +x.

use serde::{Deserialize, Serialize};

use crate::parts::mandrel::{SectionShape, Station};
use crate::text::{is_default, rounded};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VoluteSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// Of the circle on which the sections' inner sides stand.
    pub base_radius: f64,
    /// At 360°. A table or sections may give it instead.
    #[serde(default, skip_serializing_if = "is_default")]
    pub throat_area: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub law: AreaLaw,
    /// Its shape, which the law scales. x runs outward, and y along the axis. Without it, a circle.
    #[serde(default, skip_serializing_if = "is_default")]
    pub section: Option<SectionShape>,
    /// At their true sizes, in place of a law. Each `at` is a wrap angle, and the last is 360.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sections: Vec<Station>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub slot: Option<Slot>,
    /// The thickness that the wall between the scroll's start and the pipe grows to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tongue: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub outlet: Outlet,
    /// The wrap angle runs toward −y.
    #[serde(default, skip_serializing_if = "is_default")]
    pub clockwise: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub enum AreaLaw {
    /// The area grows in step with the angle.
    #[default]
    ConstantSpeed,
    /// The integral of dA/r does.
    ConstantAngularMomentum,
    /// Angles in degrees, each with its area.
    Table(Vec<(f64, f64)>),
}

/// The ring between the wheel and the base circle.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Slot {
    /// Along the axis.
    pub width: f64,
    /// At the wheel.
    pub radius: f64,
}

/// The pipe that leaves the throat along its tangent.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Outlet {
    #[serde(skip_serializing_if = "is_default")]
    pub length: Option<f64>,
    /// At its end, at true size. Without it, a circle of the throat's area.
    #[serde(skip_serializing_if = "is_default")]
    pub section: Option<SectionShape>,
}

impl VoluteSpec {
    /// The section that a law scales. One that has no size gets about the throat's.
    pub fn shape(&self) -> SectionShape {
        let size = rounded(self.throat_area.filter(|area| *area > 0.0).map_or(self.base_radius, f64::sqrt), 2);
        match self.section.clone().unwrap_or(SectionShape::Circle { radius: size / 2.0 }) {
            SectionShape::Contour { width: 0.0, height: 0.0, upper, lower } => {
                SectionShape::Contour { width: size, height: size, upper, lower }
            }
            given => given,
        }
    }

    /// Its own, those that it passes through, and the outlet's.
    pub fn section_shapes_mut(&mut self) -> impl Iterator<Item = &mut SectionShape> {
        self.section
            .iter_mut()
            .chain(self.sections.iter_mut().map(|station| &mut station.section))
            .chain(&mut self.outlet.section)
    }
}
