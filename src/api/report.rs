//! The HTML report of a model.

use std::path::PathBuf;

use crate::error::Result;
use crate::model::Model;
use crate::scene::Scene;
use crate::write::report::Report;

/// One self-contained HTML page with the model's figures, charts, tables and findings, as `loftwind report` makes it.
///
/// `input_files` are listed with their checksums. The shaded pictures need a GPU or a software driver. Without the
/// feature `viewer` they are left out, and the line drawing is the only figure.
pub fn html_report(model: &Model, input_files: &[PathBuf]) -> Result<String> {
    let scene = Scene::new(Some(model.units), Vec::new());
    let report = Report { model, scene: &scene, inputs: input_files, is_edited: false, title: None };
    #[cfg(feature = "viewer")]
    return report.html(Some(&mut crate::viewer::OffscreenRenderer::new(model)));
    #[cfg(not(feature = "viewer"))]
    report.html(None)
}
