//! What the window can hand on, the list that offers it, and making it.

use std::path::{Path, PathBuf};

use bevy_egui::egui;

use crate::analysis::SectionChoice;
use crate::error::Result;
use crate::figure::{ImageFormat, RenderRequest, drawing};
use crate::mesh::{ExportScope, Quality};
use crate::model::{Model, Part};
use crate::output;
use crate::scene::{Scene, View};
use crate::viewer::render::OffscreenRenderer;
use crate::write::report::Report;
use crate::write::{self, ExportItem, ExportOptions, Format, SECTION_TOLERANCE};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Output {
    Solids,
    Mesh,
    PaintedMesh,
    Fields,
    Sections,
    Curve,
    PlyBook,
    Program,
    Table,
    Drawing,
    Sheet,
    Views,
    Report,
}

impl Output {
    const ALL: [Self; 13] = [
        Self::Solids,
        Self::Mesh,
        Self::PaintedMesh,
        Self::Fields,
        Self::Sections,
        Self::Curve,
        Self::PlyBook,
        Self::Program,
        Self::Table,
        Self::Drawing,
        Self::Sheet,
        Self::Views,
        Self::Report,
    ];

    /// Its name, what it holds, and its files' extensions. One with none is a folder.
    pub fn about(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::Solids => ("CAD solids", "Exact faces, and a solid for each layer", &["step"]),
            Self::Mesh => ("Mesh", "Watertight triangles", &["stl", "obj"]),
            Self::PaintedMesh => ("Coloured mesh", "In the colours of the overlay, layer by layer", &["glb"]),
            Self::Fields => ("Fields and cells", "Every field; hexahedra with their fibres", &["vtu"]),
            Self::Sections => {
                ("Sections", "The cut, or else the computed or given sections", &["dxf", "svg", "csv", "curve", "step"])
            }
            Self::Curve => ("Dense curve", "Its points", &["dxf", "csv"]),
            Self::PlyBook => ("Ply book", "The flat outline of each ply", &["dxf", "svg"]),
            Self::Program => ("Winding program", "For the scene's machine", &["gcode"]),
            Self::Table => ("Table", "Values along the span or the axis", &["csv"]),
            Self::Drawing => ("Line drawing", "This view as vectors", &["svg"]),
            Self::Sheet => ("Sheet of views", "The named views, or else four usual ones", &["png", "svg"]),
            Self::Views => ("One image per view", "The same, as a PNG each", &[]),
            Self::Report => ("Report", "Figures, plots, tables and findings on one page", &["html"]),
        }
    }

    fn suits(self, part: &Part) -> bool {
        match self {
            Self::Solids => part.mesh().is_none(),
            Self::Curve => part.details.curve().is_some(),
            Self::PlyBook => part.laminate().is_some(),
            Self::Program => part.layers().is_some_and(|body| body.machine.is_some()),
            Self::Table => part.blade().is_some() || part.details.passage().is_some() || part.layers().is_some(),
            _ => true,
        }
    }
}

/// `Some` once it is closed, with what was chosen.
pub fn choose<'a>(context: &egui::Context, parts: impl Iterator<Item = &'a Part> + Clone) -> Option<Option<Output>> {
    let list = crate::viewer::ui::widgets::modal(context, "export").show(context, |ui| {
        let mut chosen = None;
        ui.heading("Export");
        ui.weak("The parts and layers that are shown are written.");
        ui.add_space(4.0);
        egui::Grid::new("outputs").spacing([14.0, 5.0]).show(ui, |ui| {
            for output in Output::ALL.into_iter().filter(|output| parts.clone().any(|part| output.suits(part))) {
                let (name, about, extensions) = output.about();
                if ui.add_sized([130.0, 24.0], egui::Button::new(name)).clicked() {
                    chosen = Some(Some(output));
                }
                ui.label(about);
                ui.weak(if extensions.is_empty() { "a folder".into() } else { extensions.join(", ") });
                ui.end_row();
            }
        });
        ui.add_space(4.0);
        chosen.or(ui.button("Cancel").clicked().then_some(None))
    });
    list.inner.or(list.should_close().then_some(None))
}

/// All that writing needs, so that the user can go on working meanwhile.
pub struct Snapshot {
    pub model: Model,
    /// With the view that is on show.
    pub scene: Scene,
    pub inputs: Vec<PathBuf>,
    pub is_edited: bool,
    pub order: RenderRequest,
}

impl Snapshot {
    /// Gives notes for the user.
    pub fn write(&self, output: Output, path: &Path) -> Result<Vec<String>> {
        let (model, view, mut renderer) = (&self.model, &self.scene.view, OffscreenRenderer::new(&self.model));
        let all = if self.scene.views.is_empty() { view.usual_four().into() } else { self.scene.views.clone() };
        if matches!(output, Output::Sheet | Output::Views) {
            all.iter().try_for_each(|view| crate::figure::validate_view(model, view).map(drop))?;
        }
        if output == Output::Views {
            for (file, view) in ImageFormat::Png.files(path, &all).iter().zip(all.chunks(1)) {
                output::check(file, &self.inputs)?;
                output::write(
                    file,
                    &ImageFormat::Png.encode(model, &self.order.page(model, view, "")?, &mut renderer)?,
                )?;
            }
            return Ok(Vec::new());
        }
        output::check(path, &self.inputs)?;
        let usual = Format::of(Path::new("file").with_extension(output.about().2[0]).as_path());
        let (bytes, notes) = match (output, Format::of(path).or(usual)) {
            (Output::Drawing, _) => (
                drawing::drawing(model, &self.order.page(model, std::slice::from_ref(view), "")?).into_bytes(),
                Vec::from_iter(drawing::left_out(view)),
            ),
            (Output::Sheet, _) => (
                ImageFormat::of(path).unwrap_or_default().encode(
                    model,
                    &self.order.page(model, &all, &view.title)?,
                    &mut renderer,
                )?,
                Vec::new(),
            ),
            (Output::Report, _) | (_, None) => {
                let report =
                    Report { model, scene: &self.scene, inputs: &self.inputs, is_edited: self.is_edited, title: None };
                (report.html(Some(&mut renderer))?.into_bytes(), Vec::new())
            }
            (Output::Sections, Some(format)) => {
                let uncut =
                    if view.sections > 0 { SectionChoice::Count(view.sections.into()) } else { SectionChoice::Given };
                (
                    write::sections(
                        format,
                        &self.items(SECTION_TOLERANCE),
                        model.units,
                        view.level_cut().map_or(uncut, SectionChoice::At),
                    )?
                    .bytes,
                    Vec::new(),
                )
            }
            (_, Some(format)) => {
                let encoded = write::encode(
                    format,
                    &self.items(Quality::USUAL),
                    model.units,
                    &ExportOptions { view: view.clone(), ..ExportOptions::default() },
                )?;
                (encoded.bytes, encoded.notes)
            }
        };
        output::write(path, &bytes).map(|()| notes)
    }

    /// `tolerance` is a share of each part's size.
    fn items(&self, tolerance: f64) -> Vec<ExportItem> {
        // Stopping the playback hides layers, but takes none out of the file.
        let view = View { wound: None, ..self.scene.view.clone() };
        let item = |(index, whole): (usize, &std::sync::Arc<Part>)| {
            let part = view.surface.and_then(|w| whole.surface_at(w)).map_or_else(|| whole.clone(), Into::into);
            let count = part.layers().map_or(0, |body| body.layers.len());
            let shown = || (1..=count).filter(|&number| view.shows_layer(number, count));
            let extent = ExportScope {
                whole_row: view.row,
                layers: (shown().count() < count).then(|| shown().collect()),
                mandrel: false,
            };
            ExportItem { tolerance: tolerance * part.size(), part, index, scope: extent }
        };
        self.model.parts.iter().enumerate().filter(|(index, _)| view.shows(*index)).map(item).collect()
    }
}
