//! The flags of `render` that override a scene's view. A switch also takes `=false`, to turn off what a scene turns on.

use clap::Args;

use super::layer_choice::LayerChoice;
use super::overlay_flags::OverlayFlags;
use super::parsers::{finite, positive};
use crate::error::Result;
use crate::model::{Axis, LayerSet, Model};
use crate::scene::{Background, Cutaway, Focus, MandrelLook, View};

#[derive(Debug, Args)]
#[command(next_help_heading = "View")]
pub struct ViewFlags {
    /// The axis that points up [default: z, but a blade's span in axonometric views]
    #[arg(long, ignore_case = true)]
    up: Option<Axis>,
    /// A close-up: the point at the middle, and the length that fills the height
    #[arg(long, value_name = "X,Y,Z,HEIGHT", allow_hyphen_values = true)]
    focus: Option<Focus>,
    #[command(flatten)]
    overlay: OverlayFlags,
    /// Draw N computed sections
    #[arg(long, value_name = "N")]
    sections: Option<u8>,
    /// Draw the given sections
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    given_sections: Option<bool>,
    /// Draw the input points
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    points: Option<bool>,
    /// Draw the surface normals as short lines
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    hairs: Option<bool>,
    /// Draw the edges of the mesh
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    mesh: Option<bool>,
    /// In a line drawing, dash what is hidden
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    hidden_lines: Option<bool>,
    /// Draw the whole row, with hub and shroud
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    row: Option<bool>,
    /// Draw the row without its shroud
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    no_shroud: Option<bool>,
    /// Take away a quarter or a half, or what lies beyond x=V, y=V, z=V, radius=V, angle=DEG or plane=A,B,C,D; or none
    #[arg(long, value_parser = cut)]
    cut: Option<CutFlag>,
    /// Draw the cut as a line, and take nothing away
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    whole: Option<bool>,
    /// The parts to leave out, counted from 1
    #[arg(long, value_name = "N,...", value_delimiter = ',')]
    hide: Option<Vec<usize>>,
    /// What lies behind the model
    #[arg(long, ignore_case = true)]
    background: Option<Background>,
    /// Draw the model alone, with no legend, axes or text
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    bare: Option<bool>,
    #[command(flatten, next_help_heading = "Layers")]
    choice: LayerChoice,
    /// Draw this layer alone
    #[arg(long, value_name = "N", conflicts_with = "layers", value_parser = clap::value_parser!(u16).range(1..))]
    solo: Option<u16>,
    /// The layers to leave out
    #[arg(long, value_name = "LIST")]
    hide_layers: Option<LayerSet>,
    /// Take off the N outermost layers
    #[arg(long, value_name = "N")]
    peel: Option<usize>,
    /// Highlight these layers, by making the others pale
    #[arg(long, value_name = "LIST")]
    select: Option<LayerSet>,
    /// Cut each layer back further than the one under it
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    steps: Option<bool>,
    /// Split the layers in halves and draw them apart; at 1 the outermost move by the body's width
    #[arg(long, value_name = "F", value_parser = within(View::EXPLOSIONS))]
    explode: Option<f64>,
    /// Draw the layers F times too thick, and say so on the figure
    #[arg(long, value_name = "F", value_parser = within(View::EXAGGERATIONS))]
    exaggerate: Option<f64>,
    /// How the mandrel under the layers is drawn
    #[arg(long, ignore_case = true)]
    mandrel: Option<MandrelLook>,
    /// Leave out the lines that show the fibres' direction
    #[arg(long, alias = "no-fibers", value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    no_fibres: Option<bool>,
    /// Draw the bands of a wound or laid part
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    tape: Option<bool>,
    /// Stop the winding after W layers, and draw the feed eye; at 1.5, half of the second is wound
    #[arg(long, value_name = "W", value_parser = finite)]
    wound: Option<f64>,
    /// Draw the scan's deviations as magnified vectors
    #[arg(long, help_heading = "Scan", value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    scan_hairs: Option<bool>,
    /// Magnify the deviation vectors F times [default: as suits the part]
    #[arg(long, help_heading = "Scan", value_name = "F", value_parser = positive)]
    magnify: Option<f64>,
}

/// The value of `--cut`, in which `None` turns off a cut that the scene stores.
type CutFlag = Option<Cutaway>;

fn cut(text: &str) -> std::result::Result<CutFlag, String> {
    if text.eq_ignore_ascii_case("none") { Ok(None) } else { text.parse().map(Some) }
}

/// A parser for a number within a range.
fn within(range: std::ops::RangeInclusive<f64>) -> impl Fn(&str) -> std::result::Result<f64, String> + Clone {
    move |text| {
        finite(text)
            .ok()
            .filter(|value| range.contains(value))
            .ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}

impl ViewFlags {
    /// The stored view with what the flags give. It is an error if they hide a layer that the model lacks.
    pub fn applied(&self, stored: View, model: &Model) -> Result<View> {
        let mut view = self.overridden(self.overlay.applied(stored));
        if let Some(hidden) = &self.hide_layers {
            model.check_layers(view.layers.iter().chain([hidden]), None)?;
            view.set_layers_shown(model.layer_count(), |number| hidden.contains(number), false);
        }
        Ok(view)
    }

    fn overridden(&self, stored: View) -> View {
        // Layers that a flag names are shown, though the scene has peeled them off.
        let named = self.solo.map(|number| [usize::from(number)].into_iter().collect()).or(self.choice.layers.clone());
        View {
            peel: self.peel.unwrap_or(if named.is_some() { 0 } else { stored.peel }),
            surface: self.choice.surface.or(stored.surface.filter(|_| named.is_none())),
            tape: self.tape.unwrap_or(stored.tape),
            wound: self.wound.or(stored.wound.filter(|_| named.is_none())),
            layers: named.or(stored.layers),
            select: self.select.clone().unwrap_or(stored.select),
            steps: self.steps.unwrap_or(stored.steps),
            explode: self.explode.unwrap_or(stored.explode),
            exaggerate: self.exaggerate.or(stored.exaggerate),
            mandrel: self.mandrel.unwrap_or(stored.mandrel),
            no_fibres: self.no_fibres.unwrap_or(stored.no_fibres),

            hidden_lines: self.hidden_lines.unwrap_or(stored.hidden_lines),
            up: self.up.or(stored.up),
            focus: self.focus.or(stored.focus),

            points: self.points.unwrap_or(stored.points),
            given_sections: self.given_sections.unwrap_or(stored.given_sections),
            sections: self.sections.unwrap_or(stored.sections),
            hairs: self.hairs.unwrap_or(stored.hairs),
            scan_hairs: self.scan_hairs.unwrap_or(stored.scan_hairs || self.magnify.is_some()),
            magnify: self.magnify.or(stored.magnify),
            mesh: self.mesh.unwrap_or(stored.mesh),
            row: self.row.unwrap_or(stored.row),
            no_shroud: self.no_shroud.unwrap_or(stored.no_shroud),
            cut: self.cut.unwrap_or(stored.cut),
            whole: self.whole.unwrap_or(stored.whole),
            hide: self.hide.clone().unwrap_or(stored.hide),
            background: self.background.unwrap_or(stored.background),
            bare: self.bare.unwrap_or(stored.bare),
            ..stored
        }
    }
}
