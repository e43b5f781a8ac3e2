//! Draws the chart descriptions of `analysis::charts` for print, and gives their colour roles a colour.
//!
//! It uses only those descriptions and `figure::canvas`, and knows nothing of what a chart is about.

mod palette;
mod svg;

pub use palette::ChartPalette;
pub use svg::{preferred_size, to_svg};
