//! Tables of numbers, in every way that people and spreadsheets save them.
//!
//! - `split` divides a line into cells, and `cells` holds a whole text as lines of cells.
//! - `header` says what each column means.
//! - `point_table` reads rows as points in space, and `plane_table` as points in a plane.
//! - `sections` groups points in space into sections.
//! - `scan_table` reads the millions of rows of a scan without keeping their cells.
//!
//! These files may use `data`, `decode` and `files`, and know no file format.

mod cells;
mod header;
mod plane_table;
mod point_table;
mod scan_table;
mod sections;
mod split;

pub use cells::{Line, TextTable};
pub use header::{Header, Role};
pub use plane_table::{PlaneTable, has_plane_header, is_in_plane, is_in_space};
pub use point_table::{Gap, PointRow, PointTable, read_points};
pub use scan_table::read_scan_table;
pub use sections::{Rows, group_by_label, group_into_sections};
