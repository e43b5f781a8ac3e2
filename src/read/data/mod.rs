//! What the readers return: the user's points, grouped as the file groups them, but not yet cleaned or fitted.
//!
//! [`FileData`] is the whole of one file, and the other files here hold the kinds of its [`Content`]. They use nothing
//! else in `read`.

mod blade;
mod file_data;
mod layup;
mod point_sets;
mod scan;

pub use blade::{BladeData, RowData, Section, SectionMatching, WallPoint};
pub use file_data::{Content, Contour, FileData, Net};
pub use layup::{Layup, LayupRow, WindFile, WindLayer};
pub use point_sets::{Boundary, MeasuredPoint, PointSetKind, PointSets, Side};
pub use scan::{MAX_ELEMENTS, Scan, truncation_error};
