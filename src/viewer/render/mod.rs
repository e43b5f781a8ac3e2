//! Drawing meshed parts as a view says: materials, layers, lines and cuts, into the window's image or a captured figure.
//!
//! It uses `viewer::meshing` for the meshes and `figure` for every decision about the picture. It knows no panel.

mod bands;
mod camera;
mod capture;
mod decorations;
mod display;
pub mod engine;
mod gather;
mod layers;
mod level_of_detail;
mod materials;
mod offscreen;
mod plugin;
mod readiness;
mod substitute;
pub mod viewport;

pub use capture::Capture;
pub use display::{MeshedPart, SceneDisplay};
pub use engine::while_driver_loads;
pub use layers::LayerNumber;
pub use materials::{LayerMaterial, SurfaceMaterial, SurfaceMaterialPlugin};
pub use offscreen::OffscreenRenderer;
pub use plugin::SceneDisplayPlugin;
pub use viewport::Viewport;
