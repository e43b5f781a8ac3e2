//! Checking a view against the model that it is to show.

use super::canvas::font;
use crate::analysis::CutRange;
use crate::analysis::fields::Unavailable;
use crate::error::{Error, Result};
use crate::model::{LayeredBody, Model, Part};
use crate::scene::{MandrelLook, View};
use crate::text::{counted, excerpt, one_line};

/// Returns a warning for each setting of the view that has no effect on this model.
///
/// It is an error if a setting names a part, a layer or a cut that the model lacks, or if nothing is left to draw.
pub fn validate_view(model: &Model, view: &View) -> Result<Vec<String>> {
    check_bounds(model, view)?;
    check_something_is_left(model, view)?;
    let parts = || model.parts.iter();
    let moves_layers = view.steps || view.peel > 0 || view.explosion() > 0.0 || view.exaggeration() > 1.0;
    let has_tape = parts().flat_map(|part| part.layers()).any(|body| body.has_tape());
    let checks = [
        (moves_layers && model.layer_count() == 0, "the model has no layers to peel, step, explode or exaggerate"),
        (
            view.row && parts().all(|part| part.placement.row.is_none()),
            "no number of blades is given, so there is no row; a scene's `count` gives it",
        ),
        (view.shows_tape() && !has_tape, "no layer is made of tape; those of a `Wound` or `Laid` part are"),
        (
            view.scan_hairs && parts().all(|part| part.comparison().is_none()),
            "there is no scan to show the deviation of; --scan or a scene's `scan` gives it",
        ),
        (view.range.is_some() && view.overlay.scalar_field().is_none(), "this overlay has no range"),
    ];
    let mut warnings: Vec<&str> = checks.into_iter().filter(|(fails, _)| *fails).map(|(_, text)| text).collect();
    warnings.extend(field_warning(model, view).filter(|text| !warnings.contains(text)));
    Ok(warnings.into_iter().map(str::to_owned).chain(font_warning(&view.title)).collect())
}

fn check_bounds(model: &Model, view: &View) -> Result<()> {
    let count = model.parts.len();
    if view.hide.iter().any(|number| !(1..=count).contains(number)) || !(0..count).any(|index| view.shows(index)) {
        let cause = format!("the parts to hide do not suit a model of {}", counted(count, "part"));
        return Err(Error::new(cause, "Count the parts from 1, and leave one to show."));
    }
    if view.magnify.is_some_and(|factor| !(factor > 0.0 && factor < 1e12)) {
        return Err(Error::new("`magnify` is not a factor", "Give a number above 0."));
    }
    model.check_layers(view.layers.iter().chain([&view.select]), view.surface)?;
    if view.wound.is_some_and(|wound| !(0.0..=model.layer_count() as f64).contains(&wound)) {
        let remedy = format!("Give from 0 to {}, the number of layers.", model.layer_count());
        return Err(Error::new("the winding cannot stop there", remedy));
    }
    if let Some(cut) = view.section_cut() {
        let range = CutRange::of(model.parts.iter().map(|part| &**part), cut, view.row);
        if !range.contains(cut) {
            return Err(range.miss(cut));
        }
    }
    Ok(())
}

fn check_something_is_left(model: &Model, view: &View) -> Result<()> {
    let is_all_hidden = |body: &LayeredBody| {
        (!body.has_mandrel || view.mandrel == MandrelLook::Hidden)
            && !body.numbers().any(|number| view.shows_layer(number, body.layers.len()))
    };
    let mut shown = model.parts.iter().enumerate().filter(|(index, _)| view.shows(*index));
    if view.surface.is_none()
        && view.wound.is_none()
        && shown.all(|(_, part)| part.layers().is_some_and(|body| is_all_hidden(body)))
    {
        let cause = "every layer is hidden or peeled off, and nothing is left to draw";
        return Err(Error::new(cause, "Leave a layer, or the mandrel, to show."));
    }
    Ok(())
}

/// The warning that the overlay's field states for parts that lack it, if it is due.
fn field_warning(model: &Model, view: &View) -> Option<&'static str> {
    let field = view.overlay.field()?;
    let has_it_as_drawn = |part: &Part| {
        let surface = view.surface.and_then(|w| part.surface_at(w));
        (field.applies_to)(surface.as_ref().unwrap_or(part))
    };
    match field.unavailable? {
        Unavailable::OnAllParts(text) => (!model.parts.iter().any(|part| (field.applies_to)(part))).then_some(text),
        Unavailable::OnAnyPart(text) => (!model.parts.iter().all(|part| has_it_as_drawn(part))).then_some(text),
    }
}

fn font_warning(title: &str) -> Option<String> {
    let missing = font::missing_letters(&one_line(title));
    (!missing.is_empty())
        .then(|| format!("the font has Latin, Greek and Cyrillic, and lacks \"{}\" of the title", excerpt(&missing)))
}
