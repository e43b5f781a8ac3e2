//! `loftwind render`.

use std::path::PathBuf;

use clap::Args;

use super::{Input, ending_in, positive};
use crate::error::Result;
use crate::inspect::Cut;
use crate::model::Axis;
use crate::scene::{Background, ColourMap, Focus, Overlay, Range, Viewpoint};

const SIDES: std::ops::RangeInclusive<u32> = 16..=8192;

/// Flags overrule the scene's `view`. A switch that it sets is turned off by `=false`.
#[derive(Debug, Args)]
pub struct Render {
    #[command(flatten)]
    input: Input,
    /// The PNG file to write
    #[arg(short, long, value_name = "OUT.png", value_parser = ending_in("png"))]
    output: PathBuf,
    /// iso, dimetric, trimetric, front, back, left, right, top, bottom, or AZIMUTH,ELEVATION
    #[arg(long, allow_hyphen_values = true)]
    view: Option<Viewpoint>,
    /// The upright axis [default: z, but a blade's span in axonometric views]
    #[arg(long, ignore_case = true)]
    up: Option<Axis>,
    /// A close-up: the point at the middle, and the length that fills the height
    #[arg(long, value_name = "X,Y,Z,HEIGHT", allow_hyphen_values = true)]
    focus: Option<Focus>,
    /// What the surface is coloured by
    #[arg(long, ignore_case = true)]
    overlay: Option<Overlay>,
    /// The ends of the legend [default: all but the outliers]
    #[arg(long, value_name = "MIN,MAX", allow_hyphen_values = true)]
    range: Option<Range>,
    /// The colour map [default: by the overlay]
    #[arg(long, alias = "colors", ignore_case = true)]
    colours: Option<ColourMap>,
    /// Draw N computed sections
    #[arg(long, value_name = "N")]
    sections: Option<u8>,
    /// Draw the given sections
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    given_sections: Option<bool>,
    /// Draw the input points
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    points: Option<bool>,
    /// Draw normals as hairs
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    hairs: Option<bool>,
    /// Draw the mesh
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    mesh: Option<bool>,
    /// Draw the whole row, with hub and shroud
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    row: Option<bool>,
    /// Draw the row without its shroud
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    no_shroud: Option<bool>,
    /// Take away what lies beyond x=V, y=V, z=V, radius=V, angle=DEG or plane=A,B,C,D
    #[arg(long)]
    cut: Option<Cut>,
    /// Draw the cut as a line, and take nothing away
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    whole: Option<bool>,
    /// The parts to leave out, counted from 1
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    hide: Option<Vec<usize>>,
    /// The ground
    #[arg(long, ignore_case = true)]
    background: Option<Background>,
    /// A line of text above the figure
    #[arg(long)]
    title: Option<String>,
    /// No legend, triad or text
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    bare: Option<bool>,
    /// In pixels
    #[arg(long, value_name = "WIDTHxHEIGHT", default_value = "1600x1200", value_parser = size)]
    size: [u32; 2],
    /// The resolution stored in the file, which sets its printed size
    #[arg(long, default_value = "300", value_parser = positive)]
    dpi: f64,
}

fn size(text: &str) -> std::result::Result<[u32; 2], String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| SIDES.contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or_else(|| format!("expected WIDTHxHEIGHT, each from {} to {}", SIDES.start(), SIDES.end()))
}

impl Render {
    #[cfg(feature = "viewer")]
    pub fn run(self) -> Result<()> {
        let loaded = self.input.load()?;
        let view = self.overrule(loaded.document.scene.view.clone());
        for note in crate::figure::unmet_wishes(&loaded.model, &view)? {
            super::warn(&format!("note: {note}"));
        }
        let picture = crate::viewer::render(&loaded.model, &view, self.size)?;
        loaded.write(&self.output, &picture.png(self.dpi)?)
    }

    #[cfg(feature = "viewer")]
    fn overrule(&self, stored: crate::scene::View) -> crate::scene::View {
        // A stored range and close-up belong to the overlay and viewpoint that they were stored with.
        let is_same_overlay = self.overlay.is_none_or(|overlay| overlay == stored.overlay);
        crate::scene::View {
            from: self.view.unwrap_or(stored.from),
            up: self.up.or(stored.up),
            focus: self.focus.or(stored.focus.filter(|_| self.view.is_none())),
            overlay: self.overlay.unwrap_or(stored.overlay),
            range: self.range.or(stored.range.filter(|_| is_same_overlay)),
            colours: self.colours.or(stored.colours),
            points: self.points.unwrap_or(stored.points),
            given_sections: self.given_sections.unwrap_or(stored.given_sections),
            sections: self.sections.unwrap_or(stored.sections),
            hairs: self.hairs.unwrap_or(stored.hairs),
            mesh: self.mesh.unwrap_or(stored.mesh),
            row: self.row.unwrap_or(stored.row),
            no_shroud: self.no_shroud.unwrap_or(stored.no_shroud),
            cut: self.cut.or(stored.cut),
            whole: self.whole.unwrap_or(stored.whole),
            hide: self.hide.clone().unwrap_or(stored.hide),
            background: self.background.unwrap_or(stored.background),
            title: self.title.clone().unwrap_or(stored.title),
            bare: self.bare.unwrap_or(stored.bare),
        }
    }

    #[cfg(not(feature = "viewer"))]
    pub fn run(self) -> Result<()> {
        Err(super::no_viewer())
    }
}
