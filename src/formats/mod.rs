//! The files users bring and take away. A format is recognised by its content, never by its name.

mod airfoil;
mod cells;
mod chord_table;
mod columns;
mod data;
mod files;
mod geomturbo;
mod ibl;
pub mod output;
mod plot3d;
mod points;
mod section_table;
pub mod sections_csv;
pub mod stl;
mod text;
mod turbogrid;

use std::path::Path;

use crate::error::Result;
use cells::Sheet;

pub use data::{BladeData, Circle, Content, Data, Machine, Net, Section, WallPoint};
pub use files::{EXAMPLE_PREFIX, Files};
pub use points::read_points;

/// Reads any supported data file, with the files that it names or that name it.
pub fn read(path: &Path, files: &mut Files) -> Result<Data> {
    let text = files.text(path)?;
    let sheet = Sheet::new(path, &text);
    if turbogrid::is_inf(&sheet) {
        turbogrid::read_inf(path, &sheet, files)
    } else if geomturbo::matches(&sheet) {
        geomturbo::read(&sheet)
    } else if ibl::matches(&sheet) {
        ibl::read(&sheet)
    } else if plot3d::matches(&sheet) {
        plot3d::read(&sheet)
    } else if chord_table::matches(&sheet) {
        chord_table::read(&sheet)
    } else if airfoil::matches(&sheet) {
        airfoil::read(&sheet)
    } else {
        turbogrid::read_member(path, &sheet, files).unwrap_or_else(|| section_table::read(&sheet))
    }
}
