//! The Bevy plugins, the window, and rendering without one.
//!
//! Another Bevy app needs only [`SplineSurfacePlugin`] and [`SurfaceMaterialPlugin`] to spawn a
//! [`SplineSurface`] and see it. [`StagePlugin`] adds whole parts, with overlays, lines and capture.

mod capture;
mod draft;
mod dressing;
mod editor;
mod engine;
mod input;
mod intermediate;
mod job;
mod layer_material;
mod layer_meshes;
mod layers;
mod material;
mod meshes;
mod offscreen;
mod panels;
mod parts;
mod pipeline;
mod preferences;
mod readiness;
mod schedule;
mod session;
mod stage;
mod surface;
mod viewport;
mod volume;
mod watch;
mod window;

pub use capture::Capture;
pub use editor::Editor;
pub use engine::{StagePlugin, beside_driver};
pub use layer_material::LayerMaterial;
pub use layers::Layer;
pub use material::{SurfaceMaterial, SurfaceMaterialPlugin};
pub use offscreen::Studio;
pub use panels::{CurveEditor, CurveFile};
pub use parts::{BuildFailure, BuiltPart, PartEffort, PartIndex, PartPlugin, PartSource};
pub use schedule::ViewerSystems;
pub use session::{Session, SessionPlugin};
pub use stage::Stage;
pub use surface::{Anchor, MeshTolerance, SplineSurface, SplineSurfacePlugin, Tessellation, WantedGauge};
pub use volume::{SplineVolume, VolumeTessellation};
pub use window::{run_window, window};
