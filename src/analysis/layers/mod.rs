//! TODO

mod distribution;
mod measures;
mod tables;
mod tape;

pub use distribution::layers_csv;
pub use distribution::{mean_angle_deg, mean_thickness};
pub use measures::LayerMeasures;
pub use measures::{depths, on_layers};
pub use tape::TapeStatistics;
