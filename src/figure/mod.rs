//! What a picture shows and where, decided without a GPU: camera, colours, lines, legend, triad and scale bar.
//!
//! The window and `render` both draw a [`Composition`], so they give the same figure.

mod annotations;
mod camera;
mod colour;
mod comb;
mod field;
mod layout;
mod marks;
mod picture;
pub mod strokes;
mod subject;

use crate::error::{Error, Result};
use crate::inspect::Level;
use crate::model::Model;
use crate::scene::{Overlay, View};
use crate::words::counted;

pub use camera::{Camera, Frame};
pub use colour::{Palette, RAMP_STOPS, Ramp, Rgb};
pub use comb::{Comb, Tooth};
pub use field::{Field, Scale};
pub use layout::Canvas;
pub use marks::{Anchor, Mark, Position};
pub use picture::{FONT, Picture};
pub use subject::{Sampled, Subject};

#[derive(Debug, Clone, PartialEq)]
pub struct Composition {
    pub camera: Camera,
    /// Present when the overlay is a field of values.
    pub scale: Option<Scale>,
    /// Drawn over the model, in order.
    pub marks: Vec<Mark>,
}

impl Composition {
    /// `subjects` are the parts that are shown.
    pub fn new(subjects: &[Subject], units: crate::model::Units, view: &View, canvas: Canvas) -> Self {
        let scale = Scale::new(subjects, view);
        let camera = Camera::new(subjects, view, canvas);
        let marks = if view.bare { Vec::new() } else { annotations::all(view, units, &camera, scale.as_ref(), canvas) };
        Self { camera, scale, marks }
    }

    /// 1 if a cut takes away what lies above its level, and -1 if what lies below: for a plane, the side nearer to the eye.
    pub fn cut_side(&self, level: &Level) -> f64 {
        match level {
            Level::Plane { normal, .. } if normal.dot(&self.camera.frame.toward) < -1e-9 => -1.0,
            _ => 1.0,
        }
    }
}

/// What the view asks for that the model cannot show. An error if nothing would be left.
pub fn unmet_wishes(model: &Model, view: &View) -> Result<Vec<String>> {
    let numbers = 1..=model.parts.len();
    if view.hide.iter().any(|number| !numbers.contains(number))
        || !(0..model.parts.len()).any(|index| view.shows(index))
    {
        let cause = format!("the parts to hide do not suit a model of {}", counted(model.parts.len(), "part"));
        return Err(Error::new(cause, "Count the parts from 1, and leave one to show."));
    }
    if let Some(cut) = view.cut {
        let reach = crate::inspect::Reach::of(model.parts.iter().map(|part| &**part), cut, view.row);
        if !reach.holds(cut) {
            return Err(reach.miss(cut));
        }
    }
    let wishes = [
        (
            view.row && model.parts.iter().all(|part| part.row.is_none()),
            "no number of blades is given, so there is no row; a scene's `count` gives it",
        ),
        (
            view.overlay == Overlay::Thickness && model.parts.iter().any(|part| !part.is_solid),
            "an open surface has no wall thickness, and is left grey",
        ),
        (view.range.is_some() && Field::of(view.overlay).is_none(), "this overlay has no range"),
    ];
    Ok(wishes.into_iter().filter(|(is_unmet, _)| *is_unmet).map(|(_, note)| note.to_owned()).collect())
}
