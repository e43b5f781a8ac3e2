//! `loftwind render`: draws a figure as PNG or a line drawing as SVG, with no display.

use std::path::{Path, PathBuf};

use clap::Args;

use super::shared::{Input, Loaded, ScanFlags, ViewFlags, positive, print_notes, renderer, while_driver_loads};
use crate::error::{Error, Result};
use crate::figure::{FigureSize, ImageFormat, Paper, RenderRequest, drawing, validate_view};
use crate::output;
use crate::scene::{View, Viewpoint};
use crate::text::{excerpt, nearest_word};

/// Flags overrule the scene's `view`. A switch that it sets is turned off by `=false`.
#[derive(Debug, Args)]
pub struct Render {
    #[command(flatten)]
    input: Input,
    /// A picture (.png) or a line drawing (.svg) to write, or with --all a folder to fill
    #[arg(short, long, value_name = "OUT", value_parser = parse_output)]
    output: PathBuf,
    /// iso, dimetric, trimetric, front, back, left, right, top, bottom, AZIMUTH,ELEVATION, or the name of one of the
    /// scene's views. Give it several times for a sheet of them
    #[arg(long, allow_hyphen_values = true)]
    view: Vec<String>,
    /// Draw every named view of the scene
    #[arg(long, conflicts_with = "view")]
    all: bool,
    /// The kind of the files in a folder
    #[arg(long, ignore_case = true, default_value = "png", requires = "all")]
    format: ImageFormat,
    /// How many views stand side by side on a sheet
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    columns: Option<u32>,
    /// A line of text above the figure
    #[arg(long, allow_hyphen_values = true)]
    title: Option<String>,
    /// In pixels, up to 16384 a side [default: 1600x1200 for one view]
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// The width in print, in place of a size in pixels
    #[arg(long, value_name = "MM", conflicts_with = "size", value_parser = parse_millimetres)]
    width: Option<f64>,
    /// The height in print
    #[arg(long, value_name = "MM", requires = "width", value_parser = parse_millimetres)]
    height: Option<f64>,
    /// The resolution in print, which is stored in the file
    #[arg(long, default_value = "300", value_parser = positive)]
    dpi: f64,
    #[command(flatten)]
    flags: ViewFlags,
    #[command(flatten)]
    scan: ScanFlags,
}

fn parse_size(text: &str) -> std::result::Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| Paper::SIDES.contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("expected WIDTHxHEIGHT, each from {} to {}", Paper::SIDES.start(), Paper::SIDES.end()))
}

fn parse_millimetres(text: &str) -> std::result::Result<f64, String> {
    positive(text.trim_end_matches("mm"))
}

fn parse_output(text: &str) -> std::result::Result<PathBuf, String> {
    let path = Path::new(text);
    let is_known = ImageFormat::of(path).is_some()
        || path.extension().is_none()
        || path.is_dir()
        || text.ends_with(std::path::is_separator);
    is_known
        .then(|| text.into())
        .ok_or_else(|| "this command writes .png and .svg files, and with --all a folder of them".into())
}

impl Render {
    pub fn run(self) -> Result<()> {
        let load = || self.input.load_with(&self.scan);
        let loaded = if ImageFormat::of(&self.output).unwrap_or(self.format) == ImageFormat::Png {
            while_driver_loads(load)
        } else {
            load()
        }?;
        let model = &loaded.model;
        let mut views = self.views(&loaded)?;
        // If the output is one file, all the views share its sheet. Otherwise it is a folder with a file for each.
        let format_of_file = ImageFormat::of(&self.output).filter(|_| !(self.all && self.output.is_dir()));
        let format = format_of_file.unwrap_or(self.format);
        let is_sheet = format_of_file.is_some() && views.len() > 1;
        let mut notes = Vec::new();
        for view in &mut views {
            self.title.iter().filter(|_| !is_sheet).for_each(|title| view.title.clone_from(title));
            for note in validate_view(model, view)?
                .into_iter()
                .chain(drawing::unsupported_warning(view).filter(|_| format == ImageFormat::Svg))
            {
                notes.extend((!notes.contains(&note)).then_some(note));
            }
        }
        print_notes(&notes);
        let files: Vec<(PathBuf, &[View])> = match format_of_file {
            Some(_) => vec![(self.output.clone(), &views)],
            None if self.all => {
                output::make_folder(&self.output)?;
                format.files(&self.output, &views).into_iter().zip(views.chunks(1)).collect()
            }
            None => {
                return Err(Error::new(
                    "the output is no .png or .svg file",
                    "Name one, or add --all to fill a folder.",
                ));
            }
        };
        files.iter().try_for_each(|(path, _)| output::check(path, &loaded.inputs))?;
        let printed = self.width.map(|width_mm| FigureSize::Printed { width_mm, height_mm: self.height });
        let request = RenderRequest {
            size: self.size.map(FigureSize::Pixels).or(printed).unwrap_or_default(),
            dpi: self.dpi,
            columns: self.columns,
        };
        let title = self.title.as_deref().unwrap_or_default();
        let mut renderer = renderer(model);
        files.iter().try_for_each(|(path, views)| {
            output::write(path, &format.encode(model, &request.page(model, views, title)?, &mut renderer)?)
        })
    }

    /// The one or more views that are drawn, with the flags applied to each.
    fn views(&self, loaded: &Loaded) -> Result<Vec<View>> {
        let scene = &loaded.document.scene;
        let chosen = |name: &String| {
            if let Some(stored) = scene.views.iter().find(|view| view.name == *name) {
                return Ok(stored.clone());
            }
            let names = || scene.views.iter().map(|view| &*view.name);
            let from: Viewpoint = name.parse().map_err(|cause| {
                let remedy = match nearest_word(name, names().chain(Viewpoint::NAMED.map(|(_, name)| name))) {
                    Some(nearest) => format!("Did you mean \"{}\"?", excerpt(nearest)),
                    None if scene.views.is_empty() => "Choose one of those; the scene has no named views.".into(),
                    None => format!(
                        "Choose one of those, or of the scene's views: {}.",
                        names().map(excerpt).collect::<Vec<_>>().join(", ")
                    ),
                };
                Error::new(cause, remedy)
            })?;
            // A stored close-up belongs to its viewpoint, and a stored title to a single view.
            let title = if self.view.len() > 1 { String::new() } else { scene.view.title.clone() };
            Ok(View { from, focus: None, title, ..scene.view.clone() })
        };
        let stored = match self.all {
            true if scene.views.is_empty() => {
                print_notes(&[
                    "the scene has no named `views`, so it is drawn from the front, the right, the top and in isometry"
                        .into(),
                ]);
                scene.view.standard_views().into()
            }
            true => scene.views.clone(),
            false if self.view.is_empty() => vec![scene.view.clone()],
            false => self.view.iter().map(chosen).collect::<Result<_>>()?,
        };
        stored.into_iter().map(|view| self.flags.applied(view, &loaded.model)).collect()
    }
}
