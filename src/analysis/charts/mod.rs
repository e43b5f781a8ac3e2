//! Charts as plain data: axes, series, fills, labels and reference lines, with colours given as roles.
//!
//! A [`Chart`] says what is plotted, and nothing about pixels. `figure::chart` draws it for print, and the window draws
//! the same description with egui. Each chart is built by one function here, and [`PartCharts`] lists those of a part.
//!
//! To add a chart, write its function, give it a [`ChartId`], and add it to [`PartCharts`]. This folder may use the
//! rest of `analysis`, and may look at a part's kind.

mod catalogue;
mod comb;
mod curve;
mod description;
mod id;
mod layers;
mod passage;
mod profile;
mod scan;
mod sections;
mod span;

pub use catalogue::PartCharts;
pub use comb::Tooth;
pub use curve::{EditedCurve, MAX_MARKED_POINTS, curve, edited_curve};
pub use description::{Chart, ChartAxis, ChartPoint, ColourRole, Glyph, Marker, Proportions, Series};
pub use id::ChartId;
pub use layers::{layer_angle, layer_section, layer_section_cut, layer_thickness};
pub use passage::{passage_a_over_r, passage_area};
pub use profile::{ProfileOptions, ResidualAxis, profile_fit, profile_residuals, residual_magnification};
pub use scan::scan_histogram;
pub use sections::{SectionComb, SectionOptions, middle_cut, section_with_comb, stacked_sections};
pub use span::along_span;
