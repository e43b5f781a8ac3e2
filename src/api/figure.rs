//! A figure of a model, as a shaded picture or as a line drawing.

use crate::error::{Error, Result};
use crate::figure::{FigureSize, ImageFormat, Page, Paper, RenderRequest, drawing, validate_view};
use crate::model::Model;
use crate::scene::View;
use crate::write::Encoded;

/// Draws a model with no window or display. It does what `loftwind render` does.
///
/// ```
/// use loftwind::Figure;
/// use loftwind::view::Viewpoint;
///
/// let model = loftwind::load(&["example:torus".into()], None)?;
/// let mut figure = Figure::new(&model);
/// figure.views[0].from = Viewpoint::Top;
/// assert!(figure.svg()?.bytes.starts_with(b"<svg"));
/// # Ok::<(), loftwind::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Figure<'a> {
    /// The model that is drawn.
    pub model: &'a Model,
    /// What is shown, and from where. Several views are laid out side by side on one sheet.
    pub views: Vec<View>,
    /// The title above a sheet of several views. A single view has its own.
    pub title: String,
    /// The width and the height in pixels. The default is 1600 by 1200 for one view.
    pub pixels: Option<[u32; 2]>,
}

impl<'a> Figure<'a> {
    /// A figure of one default view.
    pub fn new(model: &'a Model) -> Self {
        Self { model, views: vec![View::default()], title: String::new(), pixels: None }
    }

    /// The figure as an SVG line drawing, with hidden lines removed. This needs no GPU.
    pub fn svg(&self) -> Result<Encoded> {
        let (page, notes) = self.page(ImageFormat::Svg)?;
        Ok(Encoded { bytes: drawing::line_drawing(self.model, &page).into_bytes(), notes })
    }

    /// The figure as a shaded PNG picture. This needs a GPU or a software driver, and the feature `viewer`.
    #[cfg(feature = "viewer")]
    pub fn png(&self) -> Result<Encoded> {
        let (page, notes) = self.page(ImageFormat::Png)?;
        let bytes =
            ImageFormat::Png.encode(self.model, &page, &mut crate::viewer::OffscreenRenderer::new(self.model))?;
        Ok(Encoded { bytes, notes })
    }

    /// The layout of the views, and a note for each setting that does not apply to the model or to the format.
    fn page(&self, format: ImageFormat) -> Result<(Page, Vec<String>)> {
        if let Some(side) = self.pixels.into_iter().flatten().find(|side| !Paper::SIDES.contains(side)) {
            let remedy = format!("Give from {} to {} pixels.", Paper::SIDES.start(), Paper::SIDES.end());
            return Err(Error::new(format!("a figure cannot have a side of {side} pixels"), remedy));
        }
        let mut notes = Vec::new();
        for view in &self.views {
            notes.extend(validate_view(self.model, view)?);
            notes.extend(drawing::unsupported_warning(view).filter(|_| format == ImageFormat::Svg));
        }
        let request =
            RenderRequest { size: self.pixels.map(FigureSize::Pixels).unwrap_or_default(), ..Default::default() };
        Ok((request.page(self.model, &self.views, &self.title)?, notes))
    }
}
