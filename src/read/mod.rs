//! Reads the files that users bring, and returns plain data: points that are grouped, but not yet cleaned or fitted.
//!
//! - `decode` turns bytes into text, and `files` fetches the bytes from the disk or from `embedded`, the examples.
//! - `table` splits text into rows and columns, in every way that a table can be saved.
//! - `format` defines what a file format is, and `formats` holds one file for each.
//! - `recognition` picks the format of a file by its content, and `open` holds the functions that callers use.
//! - `data` holds the types that the readers return.
//!
//! This module may use `geometry`, `text`, `error` and `model`.

mod data;
mod decode;
mod embedded;
mod files;
mod format;
mod formats;
mod open;
mod recognition;
mod table;

pub use data::{
    BladeData, Boundary, Content, Contour, FileData, Layup, LayupRow, MeasuredPoint, Net, PointSetKind, PointSets,
    RowData, Scan, Section, SectionMatching, Side, WallPoint, WindFile, WindLayer,
};
pub use embedded::EXAMPLE_PREFIX;
pub use files::Files;
pub use format::Format;
pub use formats::FORMATS;
pub use open::{is_mesh, read, read_contour, read_layup, read_profile, read_scan, read_with};
pub use table::read_points;
