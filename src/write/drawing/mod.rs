//! A flat drawing at full size, for a cutter, a CAD system or print. `entities` describes it, and `dxf` and `svg` write it.

mod dxf;
mod entities;
mod svg;

pub use dxf::dxf_in_space;
pub use entities::{Drawing, DrawingLayer, Entity, corners};
