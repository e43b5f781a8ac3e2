//! The RON document, and loading any file as a scene.

use serde::{Deserialize, Serialize};

use super::scan::ScanSpec;
use super::view::View;
use crate::geometry::Scheme;
use crate::model::{Axis, Units};
use crate::parts::ReadAs;
use crate::parts::blade::EdgeRadii;
use crate::parts::curve::CurveSpec;
use crate::parts::designed::DesignedSpec;
use crate::parts::duct::DuctSpec;
use crate::parts::fitted::FittedSpec;
use crate::parts::laid::LaidSpec;
use crate::parts::laminate::LaminateSpec;
use crate::parts::layered::LayerSpec;
use crate::parts::mandrel::{MandrelShape, SectionShape};
use crate::parts::profile::ProfileSpec;
use crate::parts::volute::VoluteSpec;
use crate::parts::wound::WoundSpec;
use crate::text::is_default;

/// The format that this release writes.
pub const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Scene {
    pub version: u32,
    /// Data in other units are converted to these.
    #[serde(default, skip_serializing_if = "is_default")]
    pub units: Option<Units>,
    pub parts: Vec<PartSpec>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub scan: Option<ScanSpec>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub view: View,
    /// Further ones, each with a name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub views: Vec<View>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum PartSpec {
    Blade(BladeSpec),
    Net(NetSpec),
    Mandrel(MandrelSpec),
    Layered(LayeredSpec),
    Wound(Box<WoundSpec>),
    Laid(Box<LaidSpec>),
    Profile(ProfileSpec),
    Designed(DesignedSpec),
    FittedBlade(FittedSpec),
    Mesh(MeshSpec),
    Curve(CurveSpec),
    Duct(DuctSpec),
    Volute(Box<VoluteSpec>),
}

impl PartSpec {
    pub fn name_mut(&mut self) -> &mut String {
        match self {
            Self::Blade(BladeSpec { name, .. })
            | Self::Net(NetSpec { name, .. })
            | Self::Mandrel(MandrelSpec { name, .. })
            | Self::Profile(ProfileSpec { name, .. })
            | Self::Designed(DesignedSpec { name, .. })
            | Self::FittedBlade(FittedSpec { name, .. })
            | Self::Mesh(MeshSpec { name, .. })
            | Self::Curve(CurveSpec { name, .. })
            | Self::Duct(DuctSpec { name, .. })
            | Self::Layered(LayeredSpec { name, .. }) => name,
            Self::Wound(spec) => &mut spec.name,
            Self::Laid(spec) => &mut spec.name,
            Self::Volute(spec) => &mut spec.name,
        }
    }

    /// The sections of a duct, a volute, or a mandrel that is made of some.
    pub fn section_shapes_mut(&mut self) -> Vec<&mut SectionShape> {
        let stations = match self {
            Self::Volute(spec) => return spec.outlines_mut().collect(),
            Self::Duct(spec) => Some(&mut spec.sections),
            Self::Mandrel(spec) => spec.shape.stations_mut(),
            Self::Layered(spec) => spec.mandrel.as_mut().and_then(MandrelShape::stations_mut),
            Self::Wound(spec) => spec.mandrel.as_mut().and_then(MandrelShape::stations_mut),
            Self::Laid(spec) => spec.mandrel.as_mut().and_then(MandrelShape::stations_mut),
            _ => None,
        };
        stations.into_iter().flatten().map(|station| &mut station.section).collect()
    }

    /// A curve, or the section with this index if it is a densified one. Also says which of the two it is.
    pub fn curve_mut(&mut self, index: usize) -> Option<(&mut CurveSpec, bool)> {
        match self {
            Self::Curve(curve_spec) => Some((curve_spec, false)),
            other => match other.section_shapes_mut().into_iter().nth(index)? {
                SectionShape::Densified(curve_spec) => Some((curve_spec, true)),
                _ => None,
            },
        }
    }

    pub(super) fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        let (files, reading, shape): (&mut [String], _, _) = match self {
            Self::Blade(BladeSpec { sections: files, .. }) | Self::Net(NetSpec { points: files, .. }) => {
                (&mut files.0, ReadAs::ByContent, None)
            }
            Self::Curve(curve_spec) => {
                (curve_spec.points.file_mut().map_or(&mut [], std::slice::from_mut), ReadAs::AsContour, None)
            }
            Self::Duct(_) | Self::Volute(_) => {
                return self
                    .section_shapes_mut()
                    .into_iter()
                    .filter_map(SectionShape::file_mut)
                    .map(|file| (file, ReadAs::AsContour))
                    .collect();
            }
            Self::Profile(spec) => (std::slice::from_mut(&mut spec.points), ReadAs::AsProfile, None),
            Self::FittedBlade(FittedSpec { points: file, .. }) | Self::Mesh(MeshSpec { file, .. }) => {
                (std::slice::from_mut(file), ReadAs::ByContent, None)
            }
            Self::Designed(spec) => {
                (spec.profile.file_mut().map_or(&mut [], std::slice::from_mut), ReadAs::AsProfile, None)
            }
            Self::Mandrel(spec) => (&mut [], ReadAs::ByContent, Some(&mut spec.shape)),
            Self::Layered(spec) => (&mut spec.interfaces.0, ReadAs::ByContent, spec.mandrel.as_mut()),
            Self::Wound(spec) => (spec.layup.as_mut_slice(), ReadAs::AsLayup, spec.mandrel.as_mut()),
            Self::Laid(spec) => (spec.surface.as_mut_slice(), ReadAs::ByContent, spec.mandrel.as_mut()),
        };
        files
            .iter_mut()
            .map(|file| (file, reading))
            .chain(shape.into_iter().flat_map(MandrelShape::files_mut))
            .collect()
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BladeSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub sections: FileList,
    /// Which blade of a file that holds several, from 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub blade: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_radii: EdgeRadii,
    #[serde(default, skip_serializing_if = "is_default")]
    pub spline: Scheme,
    #[serde(default, skip_serializing_if = "is_default")]
    pub smoothing: Option<f64>,
    /// How far the surface may leave noisy points. Without it, it passes through them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub axis: Option<Axis>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub count: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub laminate: Option<LaminateSpec>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub points: FileList,
    #[serde(default, skip_serializing_if = "is_default")]
    pub spline: Scheme,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MandrelSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    pub shape: MandrelShape,
    /// How far the surface may leave the shape.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeshSpec {
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// STL, PLY or OBJ.
    pub file: String,
}

/// It has either a mandrel or interfaces.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct LayeredSpec {
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<MandrelShape>,
    /// How far the mandrel may leave its shape.
    #[serde(skip_serializing_if = "is_default")]
    pub tolerance: Option<f64>,
    /// From the inside out.
    #[serde(skip_serializing_if = "is_default")]
    pub interfaces: FileList,
    /// From the inside out.
    #[serde(skip_serializing_if = "is_default")]
    pub layers: Vec<LayerSpec>,
}

/// Paths relative to the scene. One is written as a string, and several as a list.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "OneOrMany", into = "OneOrMany")]
pub struct FileList(pub Vec<String>);

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a file's name in quotes, or a list of such names")]
enum OneOrMany {
    One(String),
    Many(Vec<String>),
}

impl From<OneOrMany> for FileList {
    fn from(written: OneOrMany) -> Self {
        match written {
            OneOrMany::One(path) => Self(vec![path]),
            OneOrMany::Many(paths) => Self(paths),
        }
    }
}

impl From<FileList> for OneOrMany {
    fn from(FileList(mut paths): FileList) -> Self {
        if paths.len() == 1 { Self::One(paths.remove(0)) } else { Self::Many(paths) }
    }
}
