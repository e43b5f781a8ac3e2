//! The kinds of part that a scene can describe.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::model::{Finding, Part};
use crate::parts::blade::BladeSpec;
use crate::parts::curve::CurveSpec;
use crate::parts::designed::DesignedSpec;
use crate::parts::duct::DuctSpec;
use crate::parts::fitted::FittedSpec;
use crate::parts::laid::LaidSpec;
use crate::parts::layered::LayeredSpec;
use crate::parts::mandrel::{MandrelShape, MandrelSpec, SectionShape};
use crate::parts::mesh::MeshSpec;
use crate::parts::net::NetSpec;
use crate::parts::profile::ProfileSpec;
use crate::parts::volute::VoluteSpec;
use crate::parts::wound::WoundSpec;
use crate::parts::{BuildContext, Inputs, PartBuilder, ReadAs};

/// Declares [`PartSpec`] from one list of kinds, and passes each call of [`PartBuilder`] on to the kind's own builder.
macro_rules! part_kinds {
    ($($(#[$doc:meta])* $variant:ident($spec:ty),)*) => {
        /// The description of one part. The name of each variant is the word that a scene file uses.
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum PartSpec {
            $($(#[$doc])* $variant($spec),)*
        }

        impl PartBuilder for PartSpec {
            fn name_mut(&mut self) -> &mut String {
                match self { $(Self::$variant(spec) => spec.name_mut(),)* }
            }

            fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
                match self { $(Self::$variant(spec) => spec.files_mut(),)* }
            }

            fn prepare(&mut self, inputs: &mut Inputs, findings: &mut Vec<Finding>) -> Result<()> {
                match self { $(Self::$variant(spec) => spec.prepare(inputs, findings),)* }
            }

            fn default_name(&self, inputs: &Inputs) -> String {
                match self { $(Self::$variant(spec) => spec.default_name(inputs),)* }
            }

            fn build(&self, name: &str, inputs: &Inputs, context: &BuildContext) -> Result<Part> {
                match self { $(Self::$variant(spec) => spec.build(name, inputs, context),)* }
            }
        }
    };
}

part_kinds! {
    /// A blade lofted through the sections in a file.
    Blade(BladeSpec),
    /// Surfaces through rectangular nets of points.
    Net(NetSpec),
    /// A mandrel with nothing on it.
    Mandrel(MandrelSpec),
    /// Layers of given thickness on a mandrel, or between given interfaces.
    Layered(LayeredSpec),
    /// A filament-wound part.
    Wound(Box<WoundSpec>),
    /// Plies of tape, laid in courses.
    Laid(Box<LaidSpec>),
    /// A plane profile, fitted with Bezier curves.
    Profile(ProfileSpec),
    /// A blade designed from a base profile and stations along its span.
    Designed(DesignedSpec),
    /// A blade fitted to noisy points.
    FittedBlade(FittedSpec),
    /// A triangle mesh from a file.
    Mesh(MeshSpec),
    /// A densified plane curve.
    Curve(CurveSpec),
    /// A duct swept along a spine.
    Duct(DuctSpec),
    /// A volute with its outlet pipe.
    Volute(Box<VoluteSpec>),
}

impl PartSpec {
    /// The cross-sections of a duct, a volute, or a mandrel that is swept through sections. Other parts have none.
    pub fn section_shapes_mut(&mut self) -> Vec<&mut SectionShape> {
        let stations = match self {
            Self::Volute(spec) => return spec.section_shapes_mut().collect(),
            Self::Duct(spec) => Some(&mut spec.sections),
            Self::Mandrel(spec) => spec.shape.stations_mut(),
            Self::Layered(spec) => spec.mandrel.as_mut().and_then(MandrelShape::stations_mut),
            Self::Wound(spec) => spec.mandrel.as_mut().and_then(MandrelShape::stations_mut),
            Self::Laid(spec) => spec.mandrel.as_mut().and_then(MandrelShape::stations_mut),
            _ => None,
        };
        stations.into_iter().flatten().map(|station| &mut station.section).collect()
    }

    /// The densified curve that the curve editor changes: the part itself, or else its cross-section `index`.
    ///
    /// The flag is true for a cross-section, which must stay closed.
    pub fn curve_mut(&mut self, index: usize) -> Option<(&mut CurveSpec, bool)> {
        match self {
            Self::Curve(curve) => Some((curve, false)),
            other => match other.section_shapes_mut().into_iter().nth(index)? {
                SectionShape::Densified(curve) => Some((curve, true)),
                _ => None,
            },
        }
    }
}
