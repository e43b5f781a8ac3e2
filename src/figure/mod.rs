//! All of a picture that needs no GPU: camera, colours, legend, annotations, the arrangement of layers, and line
//! drawings.
//!
//! [`ShownPart`] holds a part's meshes, [`Composition`] lays out one view of them, and [`Page`] puts views on paper.
//! The viewer then draws the shaded model, or `drawing` traces its lines. It uses `scene`, `machine` and what they use.

mod annotation;
mod camera;
mod canvas;
pub mod chart;
mod clipping;
mod composition;
mod display_mesh;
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
pub use clipping::Clipping;
pub use composition::Composition;
pub use display_mesh::{DisplayMesh, VertexValues};
pub use layers::{Arrangement, RayHit};
pub use legend::{ColourRamp, ColourScale, LayerColours, RAMP_STOPS, layer_caption, parameter_notes};
#[cfg(feature = "viewer")]
pub use page::Picture;
pub use page::{Page, Panel, Paper};
pub use request::{FigureSize, ImageFormat, RenderRequest, Renderer};
pub use shown_part::{ShownPart, Substitute};
pub use strokes::{CutFace, FeedEye, LineStyle, Stroke, details, magnification};
pub use view_validation::validate_view;
