//! TODO

mod data;
mod files;
mod formats;
mod open;
mod scan;
mod table;

pub use data::{
    BladeData, Content, Contour, FileData, Layup, LayupRow, Net, RowData, Section, SectionMatching, WallPoint,
    WindFile, WindLayer,
};
pub use files::{EXAMPLE_PREFIX, Files};
pub use formats::{Boundary, MeasuredPoint, PointSetKind, PointSets, Side};
pub use open::{read, read_contour, read_layup, read_profile};
pub use scan::is_mesh;
pub use scan::{Scan, read_scan};
pub use table::read_points;
