//! TODO

pub mod buffers;
pub mod layer_buffers;
mod parts;
mod surface;
pub mod volume;

pub use buffers::{FIELDS, STROKE_CORNER, STROKE_END, single, srgb};
pub use parts::{BuildFailure, BuiltPart, PartEffort, PartIndex, PartPlugin, PartSource};
pub use parts::{Building, Role, StandIn};
pub use surface::{Anchor, MeshTolerance, SplineSurface, SplineSurfacePlugin, Tessellation, WantedGauge};
pub use surface::{Draft, Gauging, Tessellating};
pub use volume::VolumeTessellation;
pub use volume::{Sampling, Taping};
