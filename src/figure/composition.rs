//! What a picture shows and where, decided without a GPU: camera, colours, legend and annotations.

use super::annotation;
use super::camera::{Camera, ViewFrame};
use super::canvas::{Canvas, Mark};
use super::clipping::Clipping;
use super::layers::Arrangement;
use super::legend::{ColourScale, LayerColours, Legend, parameter_notes};
use super::shown_part::ShownPart;
use crate::model::{Part, Units};
use crate::scene::{Cutaway, View};

/// The layout of one picture. The window and `render` both draw a composition, and so give the same figure.
#[derive(Debug, Clone, PartialEq)]
pub struct Composition {
    pub camera: Camera,
    /// The mapping from values to colours, if the overlay is a field that has values on what is shown.
    pub scale: Option<ColourScale>,
    pub layer_colours: LayerColours,
    /// The index of each layered part, with the arrangement of its layers.
    bodies: Vec<(usize, Arrangement)>,
    /// The legend and the annotations, which are drawn over the model in this order.
    pub marks: Vec<Mark>,
}

impl Composition {
    /// Lays out a shaded picture of the parts that are shown.
    pub fn new(shown_parts: &[ShownPart], units: Units, view: &View, canvas: Canvas) -> Self {
        Self::laid_out(shown_parts, units, view, canvas, true)
    }

    /// Lays out a line drawing, which has no colours and so no legend.
    pub(super) fn without_legend(shown_parts: &[ShownPart], units: Units, view: &View, canvas: Canvas) -> Self {
        Self::laid_out(shown_parts, units, view, canvas, false)
    }

    fn laid_out(shown_parts: &[ShownPart], units: Units, view: &View, canvas: Canvas, has_legend: bool) -> Self {
        let frame = ViewFrame::of(shown_parts, view);
        let bodies: Vec<Option<Arrangement>> = shown_parts
            .iter()
            .map(|shown_part| Some(Arrangement::new(shown_part.layers.as_ref()?, view, frame.toward)))
            .collect();

        let scale = ColourScale::new(shown_parts, &bodies, view);
        let layer_colours = LayerColours::new(shown_parts, view);
        let key = layer_colours.key(shown_parts, view);
        let parts: Vec<&Part> = shown_parts.iter().map(|shown_part| &*shown_part.part).collect();
        let notes = parameter_notes(&parts, view);
        let legend = Legend::new(view, scale.as_ref(), notes, key.as_ref(), canvas).filter(|_| has_legend);

        let free_areas = canvas.free_areas(view, legend.as_ref().map_or(0.0, Legend::width));
        let camera = Camera::new(frame, shown_parts, &bodies, view, canvas, free_areas);
        let marks = if view.bare {
            Vec::new()
        } else {
            annotation::marks(view, units, &camera, legend.as_ref(), shown_parts, &bodies)
        };
        let bodies =
            shown_parts.iter().zip(bodies).filter_map(|(shown_part, body)| Some((shown_part.index, body?))).collect();
        Self { camera, scale, layer_colours, bodies, marks }
    }

    /// This composition with its layers arranged on the grids of other meshes of the same parts, such as coarse ones.
    pub fn with_layers_of<'a>(&self, shown_parts: impl Iterator<Item = &'a ShownPart>, view: &View) -> Self {
        let arranged = |shown_part: &ShownPart| {
            Some((shown_part.index, Arrangement::new(shown_part.layers.as_ref()?, view, self.camera.frame.toward)))
        };
        let bodies = shown_parts.filter(|shown_part| view.shows(shown_part.index)).filter_map(arranged).collect();
        Self { bodies, ..self.clone() }
    }

    /// The arrangement of the part with this index, if it is shown as layers.
    pub fn arrangement(&self, index: usize) -> Option<&Arrangement> {
        self.bodies.iter().find(|(part_index, _)| *part_index == index).map(|(_, body)| body)
    }

    /// What a cut removes from a part, as seen by this composition's camera.
    pub fn clipping(&self, part: &Part, cut: Option<Cutaway>) -> Clipping {
        Clipping::new(part, cut, self.camera.frame.toward)
    }
}
