//! A part's section curves as files. `encode` traces them and chooses the writer: `tables` for CSV and TurboGrid,
//! `flat_drawing` for DXF and SVG, and the STEP writer for splines.

mod encode;
mod flat_drawing;
mod tables;
mod trace;

pub use encode::{SECTION_FORMATS, SECTION_TOLERANCE, sections};
