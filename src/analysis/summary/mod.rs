//! What is said of a part in words and numbers: the JSON and text of `loftwind info`, and the facts and tables that the
//! report and the window show.
//!
//! This folder looks at a part's kind, so that those who lay its results out need not. It may use the rest of `analysis`.

mod blade_fit;
mod brief;
mod facts;
mod part_summary;
mod tables;
mod terminal;

pub use brief::{FactGroup, brief_facts, brief_scan_facts};
pub use facts::{Fact, finding_label, part_facts, scan_facts};
pub use part_summary::{PartSummary, has_real_surface};
pub use tables::{CaptionedTable, part_tables};
pub use terminal::{facts_text, summary_text};
