//! Measurements of a layered body: each layer's volume, thickness and mass, how these run along the axis, the
//! statistics of its tape, and the tables that show them.
//!
//! This folder uses `geometry`, `model` and `mesh`.

mod depths;
mod distribution;
mod measures;
mod tables;
mod tape;

pub use depths::{depths, on_layers};
pub use distribution::{layers_csv, mean_angle_deg, mean_thickness};
pub use measures::LayerMeasures;
pub use tape::TapeStatistics;
