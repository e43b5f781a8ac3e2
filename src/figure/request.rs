//! What is asked of a figure beside its views: its size, its medium and its file.

use std::path::{Path, PathBuf};

use super::page::{Page, Paper, Tiling};
use crate::error::Result;
use crate::model::Model;
use crate::scene::View;

/// Draws a sheet as pixels, which takes a GPU or a stand-in for one.
pub trait Renderer {
    fn png(&mut self, sheet: &Page) -> Result<Vec<u8>>;
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ImageFormat {
    /// A shaded picture
    #[default]
    Png,
    /// A line drawing
    Svg,
}

impl ImageFormat {
    pub fn of(path: &Path) -> Option<Self> {
        [Self::Png, Self::Svg]
            .into_iter()
            .find(|own| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(own.extension())))
    }

    pub fn extension(self) -> &'static str {
        ["png", "svg"][self as usize]
    }

    pub fn encode(self, model: &Model, sheet: &Page, renderer: &mut dyn Renderer) -> Result<Vec<u8>> {
        match self {
            Self::Png => renderer.png(sheet),
            Self::Svg => Ok(super::drawing::drawing(model, sheet).into_bytes()),
        }
    }

    /// One for each view, named so that every system takes it and none is another's.
    pub fn files(self, folder: &Path, views: &[View]) -> Vec<PathBuf> {
        let mut stems: Vec<String> = Vec::new();
        for view in views {
            let name = if view.name.is_empty() { view.from.to_string() } else { view.name.clone() };
            let words =
                name.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty());
            let stem: String = words.collect::<Vec<_>>().join("-").chars().take(60).collect();
            let is_device = ["con", "prn", "aux", "nul", "com", "lpt"]
                .contains(&stem.to_lowercase().trim_end_matches(char::is_numeric));
            let stem = if stem.is_empty() || is_device { format!("view{stem}") } else { stem };
            let mut choices = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
            stems.extend(choices.find(|own| stems.iter().all(|taken| taken.to_lowercase() != own.to_lowercase())));
        }
        stems.iter().map(|stem| folder.join(format!("{stem}.{}", self.extension()))).collect()
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Size {
    /// As suits the number of views.
    #[default]
    Usual,
    Pixels([u32; 2]),
    /// Without a height, each view is three quarters as high as it is wide.
    Printed {
        width_mm: f64,
        height_mm: Option<f64>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RenderRequest {
    pub size: Size,
    pub dpi: f64,
    /// Of a sheet of several views.
    pub columns: Option<u32>,
}

impl Default for RenderRequest {
    fn default() -> Self {
        Self { size: Size::Usual, dpi: Paper::default().dpi, columns: None }
    }
}

impl RenderRequest {
    /// `title` stands over several views.
    pub fn page(&self, model: &Model, views: &[View], title: &str) -> Result<Page> {
        let aspect = match self.size {
            Size::Usual => None,
            Size::Pixels([width, height]) => Some(f64::from(width) / f64::from(height)),
            Size::Printed { width_mm, height_mm } => height_mm.map(|height| width_mm / height),
        };
        let tiling = Tiling::new(views.len(), self.columns, aspect);
        let (usual, of_pixels) = (tiling.usual_size(), |pixels| Paper { pixels, dpi: self.dpi, is_printed: false });
        let paper = match self.size {
            Size::Usual => of_pixels(usual),
            Size::Pixels(pixels) => of_pixels(pixels),
            Size::Printed { width_mm, height_mm } => Paper::printed(
                [width_mm, height_mm.unwrap_or(width_mm * f64::from(usual[1]) / f64::from(usual[0]))],
                self.dpi,
            )?,
        };
        match views {
            [] => Ok(Page::single(View::default(), paper)),
            [only] => Ok(Page::single(only.clone(), paper)),
            _ => Page::of_several(model, views, title, paper, tiling),
        }
    }
}
