//! From a part's description to what the GPU draws: building it, meshing it and sampling fields, off the main thread.
//!
//! Each step runs again only when its input changes. The old result stays until the new one is ready, and a stale one is
//! dropped. It uses the viewer's jobs and schedule, and knows nothing of materials, cameras or panels.

mod bands;
pub mod buffers;
mod layer_buffers;
pub mod layer_meshes;
mod part_surfaces;
mod parts;
mod settings;
mod surface;
pub mod volume;

pub use bands::BandGeometry;
pub use part_surfaces::{PartPlugin, Role};
pub use parts::{BuildFailure, Building, BuiltPart, PartBuildContext, PartIndex, PartSource, SubstitutePart};
pub use settings::{CoarseLevel, MeshTolerance, OverlaySampler, RenderOrigin};
pub use surface::{SamplingSurface, SplineSurface, SplineSurfacePlugin, SurfaceValues, Tessellating, Tessellation};
pub use volume::{MeshingVolume, SamplingVolume, VolumeTessellation, VolumeValues};
