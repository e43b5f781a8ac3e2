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
pub use engine::{StagePlugin, beside_driver};
pub use layers::Layer;
pub use materials::SurfaceMaterialPlugin;
pub use materials::{LayerMaterial, SurfaceMaterial};
pub use offscreen::Studio;
pub use stage::Actor;
pub use stage::Stage;
pub use viewport::Viewport;
