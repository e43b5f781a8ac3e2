//! The formats that can be written.

use std::path::Path;

/// A file format that a model can be exported in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// STEP AP214: exact B-spline solids, one for each part or layer.
    Step,
    /// Binary STL: a closed triangle mesh.
    Stl,
    /// Wavefront OBJ: a closed triangle mesh for each part.
    Obj,
    /// Binary glTF 2.0: a mesh for each part or layer, in the colours of a figure.
    Gltf,
    /// VTK's unstructured grid: every field on the surface, and the layers as cells.
    Vtu,
    /// The program that winds a wound part.
    GCode,
    /// A table: the points of a profile or a curve, the sections along a blade, a duct or a volute, or each layer's
    /// angle and thickness.
    Csv,
    /// A DXF drawing: a laminated blade's ply book, a plane curve, or else the part's sections.
    Dxf,
    /// An SVG drawing at full size: a laminated blade's ply book, or else the part's sections.
    Svg,
    /// TurboGrid's profile file, which holds the part's sections.
    Curve,
}

impl Format {
    /// The file extensions of the formats. The usual one of each format comes before any others.
    pub const EXTENSIONS: &[(&'static str, Self)] = &[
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

    /// The format that a path's extension names, in upper or lower case.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|&(_, format)| format)
    }
}
