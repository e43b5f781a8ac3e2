//! What is asked of a figure besides its views: its size, its format and the names of its files.

use std::path::{Path, PathBuf};

use super::page::{Page, Paper, Tiling};
use crate::error::Result;
use crate::model::Model;
use crate::scene::View;

/// Draws shaded figures, which takes a GPU or a software driver. The viewer implements it.
pub trait Renderer {
    /// Draws a page, and returns the bytes of its PNG file.
    fn png(&mut self, page: &Page) -> Result<Vec<u8>>;
}

/// The formats in which a figure can be written.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ImageFormat {
    /// A shaded picture
    #[default]
    Png,
    /// A line drawing
    Svg,
}

impl ImageFormat {
    /// The format that a file's extension names, if any.
    pub fn of(path: &Path) -> Option<Self> {
        [Self::Png, Self::Svg]
            .into_iter()
            .find(|format| path.extension().is_some_and(|found| found.eq_ignore_ascii_case(format.extension())))
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        ["png", "svg"][self as usize]
    }

    /// The bytes of the file for a page. Only a PNG uses the renderer.
    pub fn encode(self, model: &Model, page: &Page, renderer: &mut dyn Renderer) -> Result<Vec<u8>> {
        match self {
            Self::Png => renderer.png(page),
            Self::Svg => Ok(super::drawing::line_drawing(model, page).into_bytes()),
        }
    }

    /// A path in `folder` for each view, from its name. Every system accepts the names, and no two are alike.
    pub fn files(self, folder: &Path, views: &[View]) -> Vec<PathBuf> {
        let mut stems: Vec<String> = Vec::new();
        for view in views {
            let name = if view.name.is_empty() { view.from.to_string() } else { view.name.clone() };
            let words =
                name.split(|letter: char| !letter.is_alphanumeric() && letter != '_').filter(|word| !word.is_empty());
            let stem: String = words.collect::<Vec<_>>().join("-").chars().take(60).collect();
            // Windows reserves these names, with or without a digit after them.
            let is_device = ["con", "prn", "aux", "nul", "com", "lpt"]
                .contains(&stem.to_lowercase().trim_end_matches(char::is_numeric));
            let stem = if stem.is_empty() || is_device { format!("view{stem}") } else { stem };
            let mut choices = std::iter::once(stem.clone()).chain((2..).map(|number| format!("{stem}-{number}")));
            stems
                .extend(choices.find(|choice| stems.iter().all(|taken| taken.to_lowercase() != choice.to_lowercase())));
        }
        stems.iter().map(|stem| folder.join(format!("{stem}.{}", self.extension()))).collect()
    }
}

/// The size that is asked for a figure.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum FigureSize {
    /// A size that suits the number of views.
    #[default]
    Automatic,
    /// The width and the height in pixels.
    Pixels([u32; 2]),
    /// The size in print. Without a height, each view is three quarters as high as it is wide.
    Printed { width_mm: f64, height_mm: Option<f64> },
}

/// The size and the layout that are asked for a figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RenderRequest {
    pub size: FigureSize,
    /// The resolution in print, in dots per inch.
    pub dpi: f64,
    /// The number of columns on a page of several views. By default it suits the paper.
    pub columns: Option<u32>,
}

impl Default for RenderRequest {
    fn default() -> Self {
        Self { size: FigureSize::Automatic, dpi: Paper::default().dpi, columns: None }
    }
}

impl RenderRequest {
    /// Lays out the views on paper of this size. `title` stands above them if there are several.
    pub fn page(&self, model: &Model, views: &[View], title: &str) -> Result<Page> {
        let aspect = match self.size {
            FigureSize::Automatic => None,
            FigureSize::Pixels([width, height]) => Some(f64::from(width) / f64::from(height)),
            FigureSize::Printed { width_mm, height_mm } => height_mm.map(|height| width_mm / height),
        };
        let tiling = Tiling::new(views.len(), self.columns, aspect);
        let default_size = tiling.default_size();
        let of_pixels = |pixels| Paper { pixels, dpi: self.dpi, is_printed: false };
        let paper = match self.size {
            FigureSize::Automatic => of_pixels(default_size),
            FigureSize::Pixels(pixels) => of_pixels(pixels),
            FigureSize::Printed { width_mm, height_mm } => Paper::printed(
                [width_mm, height_mm.unwrap_or(width_mm * f64::from(default_size[1]) / f64::from(default_size[0]))],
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
