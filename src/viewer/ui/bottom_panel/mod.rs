//! The bottom panel: a row of tabs, and above it the open tab's chart, table or editor.
//!
//! Charts are described in `analysis::charts` and drawn by `chart_view`, so the files here add only controls and
//! interaction. This folder may use the curve editor, the tree's selection and the inspector's measurements.

mod histogram;
mod layer_charts;
mod layer_table;
mod lists;
mod panel;
mod passage;
mod profile_fit;
mod section;
mod span;
mod tab;

pub use panel::{BottomPanel, SelectedPart};
