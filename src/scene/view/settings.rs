//! The settings of a view, and what follows from them for parts and layers.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::cutaway::Cutaway;
use super::style::{Background, ColourMap, MandrelLook};
use super::viewpoint::{Focus, Viewpoint};
use crate::analysis::Cut;
use crate::analysis::fields::{Overlay, ParameterValues, Range, Sampler};
use crate::model::{Axis, LayerSet, Part};
use crate::text::is_default;

/// Everything that decides a picture but its size.
///
/// The window edits it, flags override it, and a scene stores it under the names of these fields. Later releases add
/// fields, so build one with `..View::default()`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct View {
    /// The name of one of a scene's saved `views`.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The direction from which the model is seen.
    #[serde(skip_serializing_if = "is_default")]
    pub from: Viewpoint,
    /// The axis that points up. The default is z, but a blade's span in axonometric views.
    #[serde(skip_serializing_if = "is_default")]
    pub up: Option<Axis>,
    /// The centre and the scale of a close-up. By default the view is fitted to the model.
    #[serde(skip_serializing_if = "is_default")]
    pub focus: Option<Focus>,
    /// What the surfaces are coloured by.
    #[serde(skip_serializing_if = "is_default")]
    pub overlay: Overlay,
    /// The settings of those overlays that have any.
    #[serde(skip_serializing_if = "is_default")]
    pub parameters: ParameterValues,
    /// The values at the ends of the legend. By default they suit the overlay's values.
    #[serde(skip_serializing_if = "is_default")]
    pub range: Option<Range>,
    /// The colour map. By default it suits the overlay.
    #[serde(skip_serializing_if = "is_default")]
    pub colours: Option<ColourMap>,
    /// Whether the input points are drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub points: bool,
    /// Whether the input sections are drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub given_sections: bool,
    /// How many evenly spaced sections are drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub sections: u8,
    /// Whether surface normals are drawn as short lines.
    #[serde(skip_serializing_if = "is_default")]
    pub hairs: bool,
    /// Whether a scan's deviations are drawn as magnified vectors.
    #[serde(skip_serializing_if = "is_default")]
    pub scan_hairs: bool,
    /// The factor on the length of those deviation vectors. By default it suits the part.
    #[serde(skip_serializing_if = "is_default")]
    pub magnify: Option<f64>,
    /// Whether the edges of the mesh are drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub mesh: bool,
    /// Whether a line drawing shows hidden lines dashed.
    #[serde(skip_serializing_if = "is_default")]
    pub hidden_lines: bool,
    /// Whether all the blades of each row are drawn, with hub and shroud.
    #[serde(skip_serializing_if = "is_default")]
    pub row: bool,
    /// Whether a row is drawn without its shroud.
    #[serde(skip_serializing_if = "is_default")]
    pub no_shroud: bool,
    /// The piece that is cut away.
    #[serde(skip_serializing_if = "is_default")]
    pub cut: Option<Cutaway>,
    /// Whether the cut is only drawn as a line, and takes nothing away.
    #[serde(skip_serializing_if = "is_default")]
    pub whole: bool,
    /// The parts that are not drawn, counted from 1.
    #[serde(skip_serializing_if = "is_default")]
    pub hide: Vec<usize>,
    /// The layers that are drawn, which by default are all.
    #[serde(skip_serializing_if = "is_default")]
    pub layers: Option<LayerSet>,
    /// How many layers are taken off from the outside.
    #[serde(skip_serializing_if = "is_default")]
    pub peel: usize,
    /// The layers that are highlighted, by making the others pale.
    #[serde(skip_serializing_if = "is_default")]
    pub select: LayerSet,
    /// Whether each layer is cut back further than the one under it.
    #[serde(skip_serializing_if = "is_default")]
    pub steps: bool,
    /// How far the halves of the layers are drawn apart. At 1, the outermost move by the body's width.
    #[serde(skip_serializing_if = "is_default")]
    pub explode: f64,
    /// The factor on the thickness of the layers.
    #[serde(skip_serializing_if = "is_default")]
    pub exaggerate: Option<f64>,
    /// How the mandrel under the layers is drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: MandrelLook,
    /// Whether the lines that show the fibres' direction are left out.
    #[serde(skip_serializing_if = "is_default")]
    pub no_fibres: bool,
    /// Whether the bands of tape are drawn on the layers in sight.
    #[serde(skip_serializing_if = "is_default")]
    pub tape: bool,
    /// The number of layers after which the winding is stopped, with its feed eye. At 1.5, half of the second is on.
    #[serde(skip_serializing_if = "is_default")]
    pub wound: Option<f64>,
    /// The surface that is drawn in place of the layers: 0 is the innermost, and 1.5 is halfway through layer 2.
    #[serde(skip_serializing_if = "is_default")]
    pub surface: Option<f64>,
    /// What lies behind the model.
    #[serde(skip_serializing_if = "is_default")]
    pub background: Background,
    /// A line of text above the figure.
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// Whether the legend, the axes and all text are left out.
    #[serde(skip_serializing_if = "is_default")]
    pub bare: bool,
}

impl View {
    /// The allowed values of [`exaggerate`](Self::exaggerate).
    pub const EXAGGERATIONS: RangeInclusive<f64> = 1.0..=1000.0;
    /// The allowed values of [`explode`](Self::explode).
    pub const EXPLOSIONS: RangeInclusive<f64> = 0.0..=10.0;

    /// The words under the view on a page of several: its title, or else its name, or else where it looks from.
    pub fn caption(&self) -> String {
        let stated = [&self.title, &self.name].into_iter().find(|text| !text.trim().is_empty());
        stated.cloned().unwrap_or_else(|| self.from.caption())
    }

    /// This view as seen from the front, the right and the top, and in isometric projection, each fitted to the model.
    pub fn standard_views(&self) -> [Self; 4] {
        [Viewpoint::Front, Viewpoint::Right, Viewpoint::Top, Viewpoint::Isometric].map(|from| Self {
            from,
            focus: None,
            title: String::new(),
            ..self.clone()
        })
    }

    /// Whether the part at `index`, counted from 0, is drawn.
    pub fn shows(&self, index: usize) -> bool {
        !self.hide.contains(&(index + 1))
    }

    /// The overlay's field, ready to be evaluated on a part. `None` if the overlay has no numbers as values.
    #[doc(hidden)]
    pub fn sampler(&self, part: &Part) -> Option<Sampler> {
        Some(Sampler::new(self.overlay.scalar_field()?, &self.parameters, part))
    }

    /// The cut, if it takes material away and is not merely drawn as a line.
    pub fn removing_cut(&self) -> Option<Cutaway> {
        self.cut.filter(|_| !self.whole)
    }

    /// The cut, if it is made by one plane or cylinder and so has a section.
    pub fn section_cut(&self) -> Option<Cut> {
        self.cut.and_then(Cutaway::at)
    }

    /// Whether layer `number` is among the chosen [`layers`](Self::layers), even if it is peeled off.
    pub fn chooses_layer(&self, number: usize) -> bool {
        self.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }

    /// Whether layer `number` of a part with `count` layers is drawn: chosen, not peeled off, and fully wound.
    pub fn shows_layer(&self, number: usize, count: usize) -> bool {
        number <= count.saturating_sub(self.peel)
            && self.wound.is_none_or(|wound| number as f64 <= wound)
            && self.chooses_layer(number)
    }

    /// Shows or hides those of `count` layers whose number satisfies `is_affected`, and leaves the others as they are.
    pub fn set_layers_shown(&mut self, count: usize, is_affected: impl Fn(usize) -> bool, is_shown: bool) {
        let is_chosen = |&number: &usize| if is_affected(number) { is_shown } else { self.chooses_layer(number) };
        let chosen: Vec<usize> = (1..=count).filter(is_chosen).collect();
        self.layers = (chosen.len() < count).then(|| chosen.into_iter().collect());
    }

    /// The factor on the thickness of layers, within its allowed values.
    pub fn exaggeration(&self) -> f64 {
        clamped(self.exaggerate.unwrap_or(1.0), Self::EXAGGERATIONS)
    }

    /// How far the layers are drawn apart, within the allowed values. A part that is being wound is not exploded.
    pub fn explosion(&self) -> f64 {
        if self.wound.is_some() { 0.0 } else { clamped(self.explode, Self::EXPLOSIONS) }
    }

    /// Whether the layers are cut back in steps. Those of a part that is being wound are not.
    pub fn has_steps(&self) -> bool {
        self.steps && self.wound.is_none()
    }

    /// Whether bands of tape are drawn, as they always are on a part that is being wound.
    pub fn shows_tape(&self) -> bool {
        self.tape || self.wound.is_some()
    }

    /// The number of the layer that is being wound, of `count` layers, and the fraction of its tape that is on.
    pub fn winding(&self, count: usize) -> Option<(usize, f64)> {
        let wound = self.wound?.max(0.0);
        (wound < count as f64).then(|| (wound as usize + 1, wound.fract()))
    }
}

/// Unlike `f64::clamp`, this turns NaN into the start of the range, since a scene may hold any number.
fn clamped(value: f64, range: RangeInclusive<f64>) -> f64 {
    value.max(*range.start()).min(*range.end())
}
