//! TODO

mod annotation;
mod camera;
mod canvas;
pub mod chart;
mod composition;
pub mod drawing;
mod layers;
mod legend;
mod page;
mod request;
mod shown_part;
mod strokes;
mod view_validation;

pub use camera::Camera;
pub use canvas::{Canvas, FONT, Mark, Palette, Position, Rgb, TextAnchor, text_width};
pub use composition::Composition;
pub use layers::Arrangement;
pub use legend::{ColourRamp, ColourScale, Field, LayerColours, RAMP_STOPS, Sample, caption};
#[cfg(feature = "viewer")]
pub use page::Picture;
pub use page::{Page, Panel, Paper};
pub use request::{ImageFormat, RenderRequest, Renderer, Size};
pub use shown_part::{DisplayMesh, Gauge, ShownPart, Substitute};
pub use strokes::{Clipping, CutFace, Feed, details, magnification};
pub use view_validation::validate_view;
