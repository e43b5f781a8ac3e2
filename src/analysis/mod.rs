//! Measurements of a built part: its size and fit, what lies at a point, its sections, and its design parameters.
//!
//! | Module | What it answers |
//! |---|---|
//! | `measure` | Area, volume, bounding box, and the distance of the input points |
//! | `search` | The nearest point, the first hit of a ray, and self-intersections |
//! | `sections` | The curves in which a plane or a cylinder cuts a part |
//! | `layers` | The thickness, volume and mass of each layer, and the statistics of its tape |
//! | `parameters` | Chord and twist along a blade, area along a passage, and the continuity of seams |
//! | `compare` | How a scan aligns with a part, and how far it deviates |
//! | `fields` | The values that can colour a part |
//! | `outputs` | The table and the curves that stand for a part in a file |
//! | `charts`, `summary` | What the window and the report show of a part |
//!
//! This is the last folder on the way to a figure or a file that may look at a part's kind. It uses `geometry`, `model`,
//! `read` and `mesh`.

pub mod charts;
pub mod compare;
pub mod fields;
mod layers;
mod measure;
pub mod outputs;
mod parameters;
mod quadrature;
mod search;
mod sections;
pub mod summary;
mod table;

pub use layers::{LayerMeasures, TapeStatistics, depths, layers_csv, mean_angle_deg, mean_thickness, on_layers};
pub use measure::{FitError, Measures};
pub use parameters::{PassageRow, Seam, SpanRow, Throat};
pub use search::{Hit, Prober, Reading, pick, self_intersections};
pub use sections::{
    Cut, CutRange, CutSurface, SectionChoice, SectionCurve, SectionPoint, SectionTrace, even_sections, laid_flat,
    section,
};
pub(crate) use table::Column;
pub use table::Table;

#[cfg(test)]
mod test_parts;
