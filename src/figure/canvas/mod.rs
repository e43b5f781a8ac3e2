//! Flat drawing: the canvas and its margins, colours, the font, marks and how they are written as SVG.
//!
//! Sizes are in nominal units, which are pixels in a figure of 800 by 600 and grow with a larger one. Of the rest of
//! the crate it uses only the settings of a view, and `text`.

pub mod font;
mod layout;
mod marks;
mod painter;
mod palette;
pub mod svg;

pub use font::{FONT, text_width};
pub use layout::Canvas;
pub(crate) use layout::{CORNER, FreeArea, LEGEND_WIDTH, MARGIN, MIN_SIDE, TITLE_HEIGHT};
pub use marks::{Mark, Position, TextAnchor};
pub(crate) use marks::{disc, rectangle};
pub use painter::{LABEL_SIZE, Painter, THIN_LINE};
pub use palette::{Palette, Rgb};
