//! TODO

pub mod buffers;
pub mod layer_buffers;
mod parts;
mod surface;
pub mod volume;

pub use buffers::{FIELDS, STROKE_CORNER, STROKE_END, single, srgb};
pub use parts::{BuildFailure, BuiltPart, PartBuildContext, PartIndex, PartPlugin, PartSource};
pub use parts::{Building, Role, SubstitutePart};
pub use surface::{CoarseLevel, Gauging, Tessellating};
pub use surface::{MeshTolerance, RenderOrigin, SplineSurface, SplineSurfacePlugin, Tessellation, WantedGauge};
pub use volume::VolumeTessellation;
pub use volume::{Sampling, Taping};
