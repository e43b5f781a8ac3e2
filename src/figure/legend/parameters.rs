//! The words by which a legend states the parameters of its field.

use crate::analysis::fields::{Parameter, ParameterValue};
use crate::model::Part;
use crate::scene::View;

/// States each parameter of the view's overlay with the value that is used on these parts, such as "pull +z".
pub fn parameter_notes(parts: &[&Part], view: &View) -> Vec<String> {
    let parameters = view.overlay.field().map_or(&[][..], |field| field.parameters);
    parameters.iter().map(|parameter| note(parameter, parts, view)).collect()
}

fn note(parameter: &Parameter, parts: &[&Part], view: &View) -> String {
    let mut captions: Vec<String> = Vec::new();
    let mut turns_with_blades = false;
    for part in parts {
        let value = view.parameters.get(parameter).unwrap_or_else(|| parameter.default_for(part));
        if !captions.contains(&value.caption()) {
            captions.push(value.caption());
        }
        // Every blade of a row has the values of the first, so only a direction along the axis is the same for all.
        if let (ParameterValue::Direction(direction), Some(row)) = (value, &part.placement.row) {
            turns_with_blades |= view.row && row.count > 1 && direction.cross(&row.axis.direction()).amax() > 0.0;
        }
    }
    let by_part = if captions.len() > 1 { " by part" } else { "" };
    let turning = if turns_with_blades { ", turning with each blade" } else { "" };
    format!("{} {}{by_part}{turning}", parameter.id, captions.join(" or "))
}
