//! TODO

mod cells;
mod columns;
pub mod plane_table;
pub mod points;
pub mod text;
mod workbook;

pub use cells::{Line, TextTable, as_count, has_decimal_commas};
pub use columns::{Header, Role};
pub use plane_table::PlaneTable;
pub use points::{Gap, PointRow, PointTable, read_points};
