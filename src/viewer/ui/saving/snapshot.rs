//! Makes an export from a copy of the window's state.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::export_kind::ExportKind;
use crate::analysis::SectionChoice;
use crate::error::Result;
use crate::figure::{ImageFormat, RenderRequest, drawing, validate_view};
use crate::mesh::{ExportScope, Quality};
use crate::model::{Model, Part};
use crate::output;
use crate::scene::{Scene, View};
use crate::viewer::render::OffscreenRenderer;
use crate::write::report::Report;
use crate::write::{self, ExportItem, ExportOptions, Format, SECTION_TOLERANCE};

/// A copy of all that an export needs, so that the user can go on working while it is written.
pub struct Snapshot {
    /// The model as it is on show.
    pub model: Model,
    /// The scene as it is edited, with the present view as its main one.
    pub scene: Scene,
    /// The files that the model was made from, which must not be overwritten.
    pub inputs: Vec<PathBuf>,
    /// Whether the scene has unsaved edits.
    pub is_edited: bool,
    /// The size of pictures and drawings.
    pub figure_request: RenderRequest,
}

impl Snapshot {
    /// Writes an export to `path`, in the format of its extension. Returns notes for the user on what was left out.
    pub fn write(&self, kind: ExportKind, path: &Path) -> Result<Vec<String>> {
        if kind == ExportKind::ViewImages {
            return self.write_view_images(path).map(|()| Vec::new());
        }
        output::check(path, &self.inputs)?;
        let (model, view) = (&self.model, &self.scene.view);
        let default_format = || Format::of(&Path::new("file").with_extension(kind.about().extensions.first()?));
        let mut notes = Vec::new();
        let bytes = match (kind, Format::of(path).or_else(default_format)) {
            (ExportKind::LineDrawing, _) => {
                notes.extend(drawing::unsupported_warning(view));
                drawing::line_drawing(model, &self.figure_request.page(model, std::slice::from_ref(view), "")?)
                    .into_bytes()
            }
            (ExportKind::ViewSheet, _) => {
                let page = self.figure_request.page(model, &self.sheet_views()?, &view.title)?;
                ImageFormat::of(path).unwrap_or_default().encode(model, &page, &mut OffscreenRenderer::new(model))?
            }
            // Of the exports that are left, only the report has no `Format`.
            (ExportKind::Report, _) | (_, None) => {
                let report =
                    Report { model, scene: &self.scene, inputs: &self.inputs, is_edited: self.is_edited, title: None };
                report.html(Some(&mut OffscreenRenderer::new(model)))?.into_bytes()
            }
            (ExportKind::Sections, Some(format)) => {
                write::sections(format, &self.shown_items(SECTION_TOLERANCE), model.units, self.shown_sections())?.bytes
            }
            (_, Some(format)) => {
                let options = ExportOptions { view: view.clone(), ..ExportOptions::default() };
                let encoded =
                    write::encode(format, &self.shown_items(Quality::DEFAULT_TOLERANCE), model.units, &options)?;
                notes = encoded.notes;
                encoded.bytes
            }
        };
        output::write(path, &bytes).map(|()| notes)
    }

    fn write_view_images(&self, folder: &Path) -> Result<()> {
        let views = self.sheet_views()?;
        let mut renderer = OffscreenRenderer::new(&self.model);
        for (file, view) in ImageFormat::Png.files(folder, &views).iter().zip(&views) {
            output::check(file, &self.inputs)?;
            let page = self.figure_request.page(&self.model, std::slice::from_ref(view), "")?;
            output::write(file, &ImageFormat::Png.encode(&self.model, &page, &mut renderer)?)?;
        }
        Ok(())
    }

    /// The scene's named views, or else four standard ones. It fails if one does not suit the model.
    fn sheet_views(&self) -> Result<Vec<View>> {
        let views = if self.scene.views.is_empty() {
            self.scene.view.standard_views().into()
        } else {
            self.scene.views.clone()
        };
        for view in &views {
            validate_view(&self.model, view)?;
        }
        Ok(views)
    }

    /// The view's cut, or else its computed sections, or else the input sections.
    fn shown_sections(&self) -> SectionChoice {
        match (self.scene.view.section_cut(), self.scene.view.sections) {
            (Some(cut), _) => SectionChoice::At(cut),
            (None, 0) => SectionChoice::Given,
            (None, count) => SectionChoice::Count(count.into()),
        }
    }

    /// The parts and layers that the view shows, each with a tolerance of this fraction of its size.
    fn shown_items(&self, relative_tolerance: f64) -> Vec<ExportItem> {
        // Pausing the playback of winding hides the later layers, but should take none out of a file.
        let view = View { wound: None, ..self.scene.view.clone() };
        let item = |(index, whole): (usize, &Arc<Part>)| {
            let part = view.surface.and_then(|w| whole.surface_at(w)).map_or_else(|| whole.clone(), Arc::new);
            let count = part.layers().map_or(0, |body| body.layers.len());
            let shown_layers = || (1..=count).filter(|&number| view.shows_layer(number, count));
            let layers = (shown_layers().count() < count).then(|| shown_layers().collect());
            let scope = ExportScope { whole_row: view.row, layers, mandrel: false };
            ExportItem { tolerance: relative_tolerance * part.size(), part, index, scope }
        };
        self.model.parts.iter().enumerate().filter(|(index, _)| view.shows(*index)).map(item).collect()
    }
}
