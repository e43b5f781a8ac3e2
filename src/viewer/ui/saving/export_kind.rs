//! The exports that the window offers.

use crate::model::Part;

/// One entry of the export dialog. [`about`](Self::about) says what each holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ExportKind {
    Solids,
    Mesh,
    ColouredMesh,
    Fields,
    Sections,
    DenseCurve,
    PlyBook,
    WindingProgram,
    Table,
    LineDrawing,
    ViewSheet,
    ViewImages,
    Report,
}

/// How an export is presented to the user.
pub struct ExportAbout {
    /// The label of its button.
    pub name: &'static str,
    /// What it holds.
    pub contents: &'static str,
    /// The extensions of the formats that it can have, with the default first. With none, it is a folder.
    pub extensions: &'static [&'static str],
}

impl ExportKind {
    /// Every export, in the order of the dialog.
    pub const ALL: [Self; 13] = [
        Self::Solids,
        Self::Mesh,
        Self::ColouredMesh,
        Self::Fields,
        Self::Sections,
        Self::DenseCurve,
        Self::PlyBook,
        Self::WindingProgram,
        Self::Table,
        Self::LineDrawing,
        Self::ViewSheet,
        Self::ViewImages,
        Self::Report,
    ];

    /// The export's name, contents and formats.
    pub fn about(self) -> ExportAbout {
        let about = |name, contents, extensions: &'static [&'static str]| ExportAbout { name, contents, extensions };
        match self {
            Self::Solids => about("CAD solids", "Exact faces, and a solid for each layer", &["step"]),
            Self::Mesh => about("Mesh", "Watertight triangles", &["stl", "obj"]),
            Self::ColouredMesh => about("Coloured mesh", "In the colours of the overlay, layer by layer", &["glb"]),
            Self::Fields => about("Fields and cells", "Every field; hexahedra with their fibres", &["vtu"]),
            Self::Sections => about(
                "Sections",
                "The cut, or else the computed or input sections",
                &["dxf", "svg", "csv", "curve", "step"],
            ),
            Self::DenseCurve => about("Dense curve", "The points of the densified curve", &["dxf", "csv"]),
            Self::PlyBook => about("Ply book", "The flat outline of each ply", &["dxf", "svg"]),
            Self::WindingProgram => about("Winding program", "G-code for the scene's machine", &["gcode"]),
            Self::Table => about("Table", "Values along the span or the axis", &["csv"]),
            Self::LineDrawing => about("Line drawing", "This view as vector graphics", &["svg"]),
            Self::ViewSheet => about("Sheet of views", "The named views, or else four standard ones", &["png", "svg"]),
            Self::ViewImages => about("One image per view", "The views of the sheet, each as a PNG", &[]),
            Self::Report => about("Report", "Figures, charts, tables and findings on one page", &["html"]),
        }
    }

    /// Whether a part has anything to put in this export.
    pub fn suits(self, part: &Part) -> bool {
        match self {
            Self::Solids => part.mesh().is_none(),
            Self::DenseCurve => part.details.curve().is_some(),
            Self::PlyBook => part.laminate().is_some(),
            Self::WindingProgram => part.layers().is_some_and(|body| body.machine.is_some()),
            Self::Table => part.blade().is_some() || part.details.passage().is_some() || part.layers().is_some(),
            _ => true,
        }
    }
}
