//! The formats that can be written.

use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Step,
    Stl,
    Obj,
    Gltf,
    Vtu,
    GCode,
    /// Points of a profile or a curve, the sections along a blade, duct or volute, or each layer's angle and thickness.
    Csv,
    /// A laminate's ply book, a curve, or else the part's sections.
    Dxf,
    Svg,
    /// TurboGrid's.
    Curve,
}

impl Format {
    /// The usual one of each format comes first.
    pub const EXTENSIONS: [(&str, Self); 14] = [
        ("step", Self::Step),
        ("stl", Self::Stl),
        ("obj", Self::Obj),
        ("glb", Self::Gltf),
        ("vtu", Self::Vtu),
        ("gcode", Self::GCode),
        ("csv", Self::Csv),
        ("dxf", Self::Dxf),
        ("svg", Self::Svg),
        ("curve", Self::Curve),
        ("stp", Self::Step),
        ("ngc", Self::GCode),
        ("nc", Self::GCode),
        ("crv", Self::Curve),
    ];

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::EXTENSIONS.into_iter().find(|(own, _)| extension.eq_ignore_ascii_case(own)).map(|(_, format)| format)
    }
}
