//! Questions asked of a part: its size, its fit, its faults, its sections, and what lies at a point.

mod along;
mod crossing;
mod cut;
mod facet_search;
mod layer_table;
mod layers;
mod measure;
mod passage;
mod pick;
mod probe;
mod reach;
mod seams;
mod section;
mod span;
mod table;
mod tape;
mod traces;

pub use along::{layers_csv, mean_angle_deg, mean_thickness};
pub use crossing::self_crossings;
pub use cut::{Cut, Level};
pub(crate) use facet_search::FacetSearch;
pub use layers::{LayerMeasures, depths, on_layers};
pub(crate) use measure::cap_triangles;
pub use measure::{Fit, Measures};
pub use passage::{PassageRow, Throat};
pub use pick::{Hit, pick};
pub use probe::{Prober, Reading};
pub use reach::Reach;
pub use seams::Seam;
pub use section::{SectionCurve, SectionPoint, even_sections, section};
pub use span::SpanRow;
pub(crate) use table::Column;
pub use table::Table;
pub use tape::TapeFigures;
pub use traces::{Sections, Trace, laid_flat};
