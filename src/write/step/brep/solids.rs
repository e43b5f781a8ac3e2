//! The solids of a part: one for the whole part, or one for each layer and the mandrel.

use rayon::prelude::*;

use super::topology::{BoundarySurface, SAME_POINT, Solid};
use super::{boundary, patches, plies, sew};
use crate::error::Result;
use crate::figure::{Palette, Rgb};
use crate::mesh::ExportScope;
use crate::model::Part;

/// The solids within `scope`, from the inside out. `index` is the part's in the model, which gives it its colour.
///
/// A layer that has no thickness anywhere gives none.
pub fn solids(part: &Part, index: usize, scope: &ExportScope) -> Result<Vec<Solid>> {
    let tolerance = SAME_POINT * part.size();
    let solid = |name: &str, colour: Rgb, boundaries: Vec<Vec<BoundarySurface>>| -> Result<Solid> {
        let shells = boundaries.into_iter().map(|surfaces| sew::shell(patches::split(surfaces, tolerance)?, tolerance));
        Ok(Solid { name: name.to_owned(), colour, shells: shells.collect::<Result<_>>()? })
    };
    let Some(body) = part.layers() else {
        return Ok(vec![solid(&part.name, Palette::part(index), vec![boundary::of_faces(part)?])?]);
    };
    let layer_solid = |&number: &usize| {
        let interfaces = [number - 1, number].map(|k| &body.volume.interfaces()[k]);
        let boundaries = match &body.laminate {
            Some(laminate) => plies::boundaries(interfaces, laminate.ply_thickness, part.size()),
            None => boundary::of_layer(interfaces, body.is_tube, part.size()),
        };
        solid(&body.layers[number - 1].name, Palette::layer(number - 1, body.layers.len()), boundaries?)
    };
    let mut solids = Vec::new();
    if body.has_mandrel && scope.mandrel {
        solids.push(solid("mandrel", Palette::MANDREL, vec![boundary::of_faces(part)?])?);
    }
    let chosen: Vec<usize> = body.numbers().filter(|&number| scope.has(number)).collect();
    // The results are collected in order first, so that the error that is reported does not depend on timing.
    for layer in chosen.par_iter().map(layer_solid).collect::<Vec<_>>() {
        solids.push(layer?);
    }
    solids.retain(|solid| !solid.shells.is_empty());
    Ok(solids)
}
