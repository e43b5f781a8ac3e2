//! The file formats, one file for each. Each declares a constant `FORMAT`: its name, its recogniser and its reader.
//!
//! To add a format, write its file, declare the module, and list its `FORMAT` below. The modules are declared
//! plainly, and not by a macro along with the list, because rustfmt does not follow a `mod` inside a macro.
//!
//! A format may use `data`, `decode`, `files`, `format` and `table`, and another format that it builds on.

mod cadfil;
pub mod chord_table;
mod geomturbo;
mod ibl;
pub mod layup_table;
mod obj;
pub mod plane_curve;
mod plot3d;
mod ply;
mod point_sets;
mod section_table;
mod stl;
mod turbogrid;
pub mod wind;
mod windio;

use super::format::Format;

/// Every format that is read. The order does not matter.
pub const FORMATS: &[Format] = &[
    cadfil::FORMAT,
    chord_table::FORMAT,
    geomturbo::FORMAT,
    ibl::FORMAT,
    layup_table::FORMAT,
    obj::FORMAT,
    plane_curve::FORMAT,
    plot3d::FORMAT,
    ply::FORMAT,
    point_sets::FORMAT,
    section_table::FORMAT,
    stl::FORMAT,
    turbogrid::FORMAT,
    wind::FORMAT,
    windio::FORMAT,
];
