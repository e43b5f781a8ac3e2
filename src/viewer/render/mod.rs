//! TODO

mod capture;
mod decorations;
pub mod engine;
mod layers;
mod level_of_detail;
mod materials;
mod offscreen;
mod readiness;
mod stage;
mod substitute;
pub mod viewport;

pub use capture::Capture;
pub use engine::{SceneDisplayPlugin, while_driver_loads};
pub use layers::Layer;
pub use materials::SurfaceMaterialPlugin;
pub use materials::{LayerMaterial, SurfaceMaterial};
pub use offscreen::OffscreenRenderer;
pub use stage::MeshedPart;
pub use stage::SceneDisplay;
pub use viewport::Viewport;
