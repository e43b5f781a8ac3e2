//! TODO

pub mod charts;
pub mod compare;
pub mod fields;
mod layers;
mod measure;
mod parameters;
mod search;
mod sections;
pub mod summary;
mod table;

pub use layers::{LayerMeasures, TapeStatistics, mean_angle_deg, mean_thickness};
pub use layers::{depths, layers_csv, on_layers};
pub use measure::{FitError, Measures};
pub use parameters::{PassageRow, Seam, SpanRow, Throat};
pub use search::{Hit, Prober, Reading};
pub use search::{pick, self_intersections};
pub use sections::{
    Cut, CutRange, CutSurface, SectionChoice, SectionCurve, SectionPoint, SectionTrace, even_sections, laid_flat,
    section,
};
pub(crate) use table::Column;
pub use table::Table;
