//! A view: everything that decides a picture but its size. It is plain data, and uses only `model` and `analysis`.

mod cutaway;
mod settings;
mod style;
mod viewpoint;

pub use crate::analysis::fields::{Overlay, Range};
pub use cutaway::Cutaway;
pub use settings::View;
pub use style::{Background, ColourMap, MandrelLook};
pub use viewpoint::{Focus, Viewpoint};
