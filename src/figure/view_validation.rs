//! Checking a view against the model.

use super::canvas::font;
use super::legend::Field;
use crate::analysis::CutRange;
use crate::error::{Error, Result};
use crate::model::{LayeredBody, Model};
use crate::scene::{MandrelLook, Overlay, View};
use crate::text::{counted, excerpt, one_line};

/// What the view asks for that the model cannot show. An error if nothing would be left.
pub fn validate_view(model: &Model, view: &View) -> Result<Vec<String>> {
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
        let reach = CutRange::of(model.parts.iter().map(|part| &**part), cut, view.row);
        if !reach.contains(cut) {
            return Err(reach.miss(cut));
        }
    }
    let layers = || model.parts.iter().flat_map(|part| part.layers()).flat_map(|body| &body.layers);
    let is_about_layers = view.steps || view.peel > 0 || view.explosion() > 0.0 || view.exaggeration() > 1.0;
    let is_bare = |body: &LayeredBody| {
        view.wound.is_none()
            && (!body.has_mandrel || view.mandrel == MandrelLook::Hidden)
            && !body.numbers().any(|number| view.shows_layer(number, body.layers.len()))
    };
    if view.surface.is_none()
        && (0..model.parts.len())
            .filter(|&index| view.shows(index))
            .all(|index| model.parts[index].layers().is_some_and(|body| is_bare(body)))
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
            view.row && model.parts.iter().all(|part| part.placement.row.is_none()),
            "no number of blades is given, so there is no row; a scene's `count` gives it",
        ),
        (
            view.overlay == Overlay::Thickness
                && model
                    .parts
                    .iter()
                    .any(|part| !part.has_wall() && (part.layers().is_none() || view.surface.is_some())),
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
                && model.parts.iter().all(|part| part.comparison().is_none()),
            "there is no scan to show the deviation of; --scan or a scene's `scan` gives it",
        ),
        (
            view.overlay == Overlay::Fairness
                && model
                    .parts
                    .iter()
                    .any(|part| part.mesh().is_some() || (part.layers().is_some() && view.surface.is_none())),
            "fairness is shown on splines, and not on a mesh or on layers; --surface picks one of a layered part",
        ),
        (view.range.is_some() && Field::of(view.overlay).is_none(), "this overlay has no range"),
    ];
    let missing = Some(font::missing_letters(&one_line(&view.title))).filter(|letters| !letters.is_empty());
    let missing = missing.map(|letters| {
        format!("the font has Latin, Greek and Cyrillic, and lacks \"{}\" of the title", excerpt(&letters))
    });
    Ok(wishes.into_iter().filter(|(is_unmet, _)| *is_unmet).map(|(_, note)| note.to_owned()).chain(missing).collect())
}
