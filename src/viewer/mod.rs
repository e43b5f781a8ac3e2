//! The Bevy plugins, the window, and rendering without one. It may use every folder but `cli`.
//!
//! `meshing` builds and meshes parts, `render` draws them, `session` holds the open scene, and `ui` has the panels.
//! Another Bevy app needs only [`SplineSurfacePlugin`] and [`SurfaceMaterialPlugin`] to spawn a [`SplineSurface`] and
//! see it. [`SceneDisplayPlugin`] adds whole parts, with overlays, lines and capture.

mod job;
mod meshing;
mod render;
mod schedule;
mod session;
mod ui;
mod window;

pub use meshing::{BuildFailure, SurfaceValues, Tessellation};
pub use meshing::{
    BuiltPart, MeshTolerance, PartBuildContext, PartSource, SplineSurface, SplineSurfacePlugin, VolumeTessellation,
};
pub use render::{LayerMaterial, LayerNumber, SurfaceMaterial};
pub use render::{OffscreenRenderer, SceneDisplay, SceneDisplayPlugin, SurfaceMaterialPlugin, while_driver_loads};
pub use session::Editor;
pub use session::{Session, SessionPlugin};
pub use ui::{CurveEditor, CurveFile};
pub use window::{run_window, window};
