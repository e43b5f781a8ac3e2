//! What a picture shows and where, decided without a GPU: camera, colours, lines, legend, triad and scale bar.
//!
//! The window and `render` both draw a [`Composition`], so they give the same figure.

use super::annotation;
use super::camera::{Camera, Frame};
use super::canvas::{Canvas, Mark};
use super::layers::Arrangement;
use super::legend::{LayerColours, Legend, Scale};
use super::shown_part::Subject;
use super::strokes::Removal;
use crate::model::{Part, Units};
use crate::scene::{Cutaway, View};

#[derive(Debug, Clone, PartialEq)]
pub struct Composition {
    pub camera: Camera,
    /// Present when the overlay is a field of values.
    pub scale: Option<Scale>,
    pub layer_colours: LayerColours,
    /// Each layered part's index, with how its layers stand.
    bodies: Vec<(usize, Arrangement)>,
    /// Drawn over the model, in order.
    pub marks: Vec<Mark>,
}

impl Composition {
    /// `subjects` are the parts that are shown.
    pub fn new(subjects: &[Subject], units: Units, view: &View, canvas: Canvas) -> Self {
        Self::composed(subjects, units, view, canvas, true)
    }

    /// Without colours there is no legend.
    pub(super) fn composed(subjects: &[Subject], units: Units, view: &View, canvas: Canvas, is_coloured: bool) -> Self {
        let frame = Frame::of(subjects, view);
        let bodies: Vec<Option<Arrangement>> = subjects
            .iter()
            .map(|subject| Some(Arrangement::new(subject.layers.as_ref()?, view, frame.toward)))
            .collect();
        let (scale, layer_colours) = (Scale::new(subjects, &bodies, view), LayerColours::new(subjects, view));
        let key = layer_colours.key(subjects, view);
        let legend = Legend::new(view, scale.as_ref(), key.as_ref(), canvas).filter(|_| is_coloured);
        let camera = Camera::new(
            frame,
            subjects,
            &bodies,
            view,
            canvas,
            canvas.rooms(view, legend.as_ref().map_or(0.0, Legend::width)),
        );
        let marks = if view.bare {
            Vec::new()
        } else {
            annotation::all(view, units, &camera, legend.as_ref(), subjects, &bodies)
        };
        let bodies = subjects.iter().zip(bodies).filter_map(|(subject, body)| Some((subject.index, body?))).collect();
        Self { camera, scale, layer_colours, bodies, marks }
    }

    /// The same figure, with its layers on other grids.
    pub fn with_layers_of<'a>(&self, subjects: impl Iterator<Item = &'a Subject>, view: &View) -> Self {
        let arranged =
            |own: &Subject| Some((own.index, Arrangement::new(own.layers.as_ref()?, view, self.camera.frame.toward)));
        Self { bodies: subjects.filter(|own| view.shows(own.index)).filter_map(arranged).collect(), ..self.clone() }
    }

    /// Of the part with this index, if it is shown as layers.
    pub fn arrangement(&self, index: usize) -> Option<&Arrangement> {
        self.bodies.iter().find(|(own, _)| *own == index).map(|(_, body)| body)
    }

    /// Where a cut meets a part.
    pub fn removal(&self, part: &Part, cut: Option<Cutaway>) -> Removal {
        Removal::new(part, cut, self.camera.frame.toward)
    }
}
