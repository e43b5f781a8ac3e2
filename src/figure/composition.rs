//! What a picture shows and where, decided without a GPU: camera, colours, lines, legend, triad and scale bar.
//!
//! The window and `render` both draw a [`Composition`], so they give the same figure.

use super::annotation;
use super::camera::{Camera, ViewFrame};
use super::canvas::{Canvas, Mark};
use super::layers::Arrangement;
use super::legend::{ColourScale, LayerColours, Legend};
use super::shown_part::ShownPart;
use super::strokes::Clipping;
use crate::model::{Part, Units};
use crate::scene::{Cutaway, View};

#[derive(Debug, Clone, PartialEq)]
pub struct Composition {
    pub camera: Camera,
    /// Present when the overlay is a field of values.
    pub scale: Option<ColourScale>,
    pub layer_colours: LayerColours,
    /// Each layered part's index, with how its layers stand.
    bodies: Vec<(usize, Arrangement)>,
    /// Drawn over the model, in order.
    pub marks: Vec<Mark>,
}

impl Composition {
    /// `subjects` are the parts that are shown.
    pub fn new(shown_parts: &[ShownPart], units: Units, view: &View, canvas: Canvas) -> Self {
        Self::composed(shown_parts, units, view, canvas, true)
    }

    /// Without colours there is no legend.
    pub(super) fn composed(
        shown_parts: &[ShownPart],
        units: Units,
        view: &View,
        canvas: Canvas,
        is_coloured: bool,
    ) -> Self {
        let frame = ViewFrame::of(shown_parts, view);
        let bodies: Vec<Option<Arrangement>> = shown_parts
            .iter()
            .map(|shown_part| Some(Arrangement::new(shown_part.layers.as_ref()?, view, frame.toward)))
            .collect();
        let (scale, layer_colours) =
            (ColourScale::new(shown_parts, &bodies, view), LayerColours::new(shown_parts, view));
        let key = layer_colours.key(shown_parts, view);
        let legend = Legend::new(view, scale.as_ref(), key.as_ref(), canvas).filter(|_| is_coloured);
        let camera = Camera::new(
            frame,
            shown_parts,
            &bodies,
            view,
            canvas,
            canvas.free_areas(view, legend.as_ref().map_or(0.0, Legend::width)),
        );
        let marks = if view.bare {
            Vec::new()
        } else {
            annotation::all(view, units, &camera, legend.as_ref(), shown_parts, &bodies)
        };
        let bodies =
            shown_parts.iter().zip(bodies).filter_map(|(shown_part, body)| Some((shown_part.index, body?))).collect();
        Self { camera, scale, layer_colours, bodies, marks }
    }

    /// The same figure, with its layers on other grids.
    pub fn with_layers_of<'a>(&self, shown_parts: impl Iterator<Item = &'a ShownPart>, view: &View) -> Self {
        let arranged =
            |own: &ShownPart| Some((own.index, Arrangement::new(own.layers.as_ref()?, view, self.camera.frame.toward)));
        Self { bodies: shown_parts.filter(|own| view.shows(own.index)).filter_map(arranged).collect(), ..self.clone() }
    }

    /// Of the part with this index, if it is shown as layers.
    pub fn arrangement(&self, index: usize) -> Option<&Arrangement> {
        self.bodies.iter().find(|(own, _)| *own == index).map(|(_, body)| body)
    }

    /// Where a cut meets a part.
    pub fn clipping(&self, part: &Part, cut: Option<Cutaway>) -> Clipping {
        Clipping::new(part, cut, self.camera.frame.toward)
    }
}
