//! What a picture shows and where, decided without a GPU: camera, colours, lines, legend, triad and scale bar.
//!
//! The window and `render` both draw a [`Composition`], so they give the same figure.

mod annotations;
mod arrangement;
mod camera;
mod colour;
mod comb;
mod feed;
mod field;
mod key;
mod layer_strokes;
mod layout;
mod legend;
mod marks;
mod pen;
mod picture;
mod removal;
mod scan_hairs;
pub mod strokes;
mod subject;
mod touch;

use crate::error::{Error, Result};
use crate::model::{Model, Part};
use crate::scene::{Cutaway, MandrelLook, Overlay, View};
use crate::words::counted;

use legend::Legend;

pub use crate::colour::{Palette, Rgb};
pub use arrangement::{Arrangement, Placement, Sector};
pub use camera::{Camera, Frame};
pub use colour::{RAMP_STOPS, Ramp};
pub use comb::{Comb, Tooth, levelling};
pub use feed::Feed;
pub use field::{Field, Sample, Scale};
pub use key::{Key, KeyEntry, LayerColours, caption};
pub use layout::Canvas;
pub use marks::{Anchor, Mark, Position};
pub use picture::{FONT, Picture};
pub use removal::Removal;
pub use scan_hairs::magnification;
pub use subject::{Gauge, Sampled, Subject};
pub use touch::Touch;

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
    pub fn new(subjects: &[Subject], units: crate::model::Units, view: &View, canvas: Canvas) -> Self {
        let frame = Frame::of(subjects, view);
        let bodies: Vec<Option<Arrangement>> = subjects
            .iter()
            .map(|subject| Some(Arrangement::new(subject.layers.as_ref()?, view, frame.toward)))
            .collect();
        let (scale, layer_colours) = (Scale::new(subjects, &bodies, view), LayerColours::new(subjects, view));
        let key = layer_colours.key(subjects, view);
        let legend = Legend::new(view, scale.as_ref(), key.as_ref(), canvas);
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
            annotations::all(view, units, &camera, legend.as_ref(), subjects, &bodies)
        };
        let bodies = subjects.iter().zip(bodies).filter_map(|(subject, body)| Some((subject.index, body?))).collect();
        Self { camera, scale, layer_colours, bodies, marks }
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

/// What the view asks for that the model cannot show. An error if nothing would be left.
pub fn unmet_wishes(model: &Model, view: &View) -> Result<Vec<String>> {
    let numbers = 1..=model.parts.len();
    if view.hide.iter().any(|number| !numbers.contains(number))
        || !(0..model.parts.len()).any(|index| view.shows(index))
    {
        let cause = format!("the parts to hide do not suit a model of {}", counted(model.parts.len(), "part"));
        return Err(Error::new(cause, "Count the parts from 1, and leave one to show."));
    }
    if view.magnify.is_some_and(|factor| !(factor > 0.0 && factor < 1e12)) {
        return Err(Error::new("`magnify` is not a factor", "Give a number above 0."));
    }
    model.check_layers(view.layers.iter().chain([&view.select]), view.surface)?;
    if view.wound.is_some_and(|wound| !(0.0..=model.layer_count() as f64).contains(&wound)) {
        return Err(Error::new(
            "the winding cannot stop there",
            format!("Give from 0 to {}, the number of layers.", model.layer_count()),
        ));
    }
    if let Some(cut) = view.level_cut() {
        let reach = crate::inspect::Reach::of(model.parts.iter().map(|part| &**part), cut, view.row);
        if !reach.holds(cut) {
            return Err(reach.miss(cut));
        }
    }
    let layers = || model.parts.iter().flat_map(|part| &part.body).flat_map(|body| &body.layers);
    let is_about_layers = view.steps || view.peel > 0 || view.explosion() > 0.0 || view.exaggeration() > 1.0;
    let is_bare = |body: &crate::model::Body| {
        view.wound.is_none()
            && (!body.has_mandrel || view.mandrel == MandrelLook::Hidden)
            && !body.numbers().any(|number| view.shows_layer(number, body.layers.len()))
    };
    if view.surface.is_none()
        && (0..model.parts.len())
            .filter(|&index| view.shows(index))
            .all(|index| model.parts[index].body.as_deref().is_some_and(is_bare))
    {
        return Err(Error::new(
            "every layer is hidden or peeled off, and nothing is left to draw",
            "Leave a layer, or the mandrel, to show.",
        ));
    }
    let wishes = [
        (is_about_layers && model.layer_count() == 0, "the model has no layers to peel, step, explode or exaggerate"),
        (
            view.overlay == Overlay::Material && layers().all(|layer| layer.material.is_none()),
            "no layer has a material; a layer's `material` gives it",
        ),
        (
            view.overlay == Overlay::Angle && layers().all(|layer| layer.fibres.is_none()),
            "no layer has a fibre angle; a layer's `angle` gives it",
        ),
        (
            view.row && model.parts.iter().all(|part| part.row.is_none()),
            "no number of blades is given, so there is no row; a scene's `count` gives it",
        ),
        (
            view.overlay == Overlay::Thickness
                && model.parts.iter().any(|part| !part.has_wall() && (part.body.is_none() || view.surface.is_some())),
            "an open surface, a mesh or a mandrel has no wall thickness, and is left grey",
        ),
        (
            (view.shows_tape() || view.overlay == Overlay::Gaps || view.overlay == Overlay::Steering)
                && layers().all(|layer| layer.tape.is_none()),
            "no layer is made of tape; those of a `Wound` or `Laid` part are",
        ),
        (
            matches!(view.overlay, Overlay::Slippage | Overlay::Bridging)
                && layers().all(|layer| layer.tape.as_ref().is_none_or(|tape| tape.friction().is_none())),
            "only wound tape can slip or bridge, and no layer is wound",
        ),
        (
            view.overlay == Overlay::Plies && model.parts.iter().all(|part| part.laminate().is_none()),
            "no blade is filled with plies; a blade's `laminate` fills it",
        ),
        (
            (view.overlay == Overlay::Deviation || view.scan_hairs)
                && model.parts.iter().all(|part| part.comparison.is_none()),
            "there is no scan to show the deviation of; --scan or a scene's `scan` gives it",
        ),
        (
            view.overlay == Overlay::Fairness
                && model
                    .parts
                    .iter()
                    .any(|part| part.facets.is_some() || (part.body.is_some() && view.surface.is_none())),
            "fairness is shown on splines, and not on a mesh or on layers; --surface picks one of a layered part",
        ),
        (view.range.is_some() && Field::of(view.overlay).is_none(), "this overlay has no range"),
    ];
    Ok(wishes.into_iter().filter(|(is_unmet, _)| *is_unmet).map(|(_, note)| note.to_owned()).collect())
}
