//! Entry points for other programs that join several folders: building a model, drawing a figure, making a report.
//!
//! The crate's root exports all of this. It uses every folder but `cli`.

mod figure;
mod model_builder;
mod report;

pub use figure::Figure;
pub use model_builder::ModelBuilder;
pub use report::html_report;
