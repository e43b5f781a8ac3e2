//! TODO

mod annotation;
mod camera;
mod canvas;
mod chart;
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
pub use canvas::{Anchor, Canvas, FONT, Mark, Palette, Position, Rgb, text_width};
pub use chart::{Comb, levelling, svg};
pub use composition::Composition;
pub use layers::Arrangement;
pub use legend::{Field, LayerColours, RAMP_STOPS, Ramp, Sample, Scale, caption};
pub use page::{Panel, Paper, Picture, Sheet};
pub use request::{Easel, Medium, Order, Size};
pub use shown_part::{Gauge, Sampled, Subject, Substitute};
pub use strokes::{CutFace, Feed, Removal, details, magnification};
pub use view_validation::unmet_wishes;
