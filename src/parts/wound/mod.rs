//! A filament-wound part. Each layer is planned on a body of revolution (`profile`) as a `hoop`, `helical` or `polar`
//! circuit with its `pattern` and its `join` to the layer before. On any other mandrel the plan is carried over
//! (`chart`) and moved until it slips least (`relax`).

mod builder;
mod end_build_up;
mod equivalent_body;
mod findings;
mod helical;
mod hoop;
mod layer;
mod layup;
mod meridian;
mod pass;
mod pattern;
mod plan;
mod polar;
mod relax;
mod spec;
mod transition;
mod turnaround;

use std::sync::Arc;

use super::common::{BuildContext, Tables, TapeSpec, tape};
use super::layered::of_layer;
use super::mandrel::Mandrel;
use crate::error::{Error, Result};
use crate::model::{Details, Finding, Part};
use crate::text::{numbered, significant};
use layer::{Core, Wound};

pub use spec::{Winding, WindingSpec, WoundSpec};

/// Its `layup` must have been taken in by [`with_layup`].
pub fn build(name: &str, spec: &WoundSpec, tables: &Tables, context: &BuildContext) -> Result<Part> {
    let shape = spec.mandrel.as_ref().ok_or_else(|| {
        Error::new(
            "the part has no mandrel",
            "Add one, such as `mandrel: Tube(radius: 50, length: 800, turnaround: 150)`.",
        )
    })?;
    tape::check_count(
        spec.layers.iter().map(Winding::layer_count).fold(0, usize::saturating_add),
        "layers: [Helical(angle: 30), Hoop()]",
    )?;
    let (mut layers, mut windings) = (Vec::new(), Vec::new());
    for (winding, k) in spec.layers.iter().flat_map(|winding| (0..winding.layer_count()).map(move |k| (winding, k))) {
        let (number, tape) = (layers.len() + 1, winding.spec().tape.or(&spec.tape));
        let name = Some(winding.spec().name.trim()).filter(|name| !name.is_empty());
        let checked = winding.check_fields().and_then(|()| {
            Ok((
                tape.band()?,
                tape.layer(name.unwrap_or(winding.word()), number, [k, name.map_or(1, |_| winding.layer_count())])?,
            ))
        });
        let (band, layer) = checked.map_err(|error| of_layer(number, error))?;
        // What does not move the tape is left out, so that editing it winds nothing again.
        let mut bare = winding.clone();
        *bare.spec_mut() =
            WindingSpec { name: String::new(), count: None, tape: TapeSpec::default(), ..winding.spec().clone() };
        layers.push(layer);
        windings.push((bare, band));
    }
    let width = spec.tape.width.unwrap_or(windings[0].1.width);
    let (core, wound) = context.layers(
        (shape.clone(), spec.tolerance, tables.clone(), width),
        || Core::new(Mandrel::new(shape, tables, spec.tolerance)?, shape, width),
        &windings,
        |core: &Core, index, before: Option<&Wound>| {
            core.wind(&windings[index].0, windings[index].1, index + 1, before)
                .map_err(|error| of_layer(index + 1, error))
        },
    )?;
    let mut base = Part { details: Details::Wound, ..core.mandrel.clone().into_part(name) };
    base.findings.extend(set_backs(&wound, width).into_iter().chain(strays(&wound)));
    let coats = layers.into_iter().zip(wound.iter().map(|own| &own.coat)).collect();
    tape::assemble(base, &core.substrate, core.mandrel.stations.clone(), coats, Some(spec.machine.clone()))
}

fn set_backs(wound: &[Arc<Wound>], width: f64) -> Option<Finding> {
    let first = wound.iter().position(|own| own.set_back > width)? + 1;
    let most = significant(wound.iter().map(|own| own.set_back).fold(0.0, f64::max), 2);
    Some(Finding::assumption(format!(
        "from layer {first} on, ended the hoop layers up to {most} short of the part's ends, where the layers under them drop off; `from` and `to` place them"
    )))
}

fn strays(wound: &[Arc<Wound>]) -> Option<Finding> {
    let numbers: Vec<usize> = (1..=wound.len()).filter(|number| wound[number - 1].strays != [None; 2]).collect();
    let innermost = |end: usize, pick: fn(f64, f64) -> f64| {
        wound.iter().filter_map(|own| own.strays[end]).reduce(pick).map(|at| significant(at, 3))
    };
    let stretch = match (innermost(0, f64::max), innermost(1, f64::min)) {
        (Some(from), Some(to)) => format!("from {from} to {to}"),
        (Some(from), None) => format!("from {from} on"),
        (None, to) => format!("up to {}", to?),
    };
    Some(Finding::assumption(format!(
        "the tape of {} turns within the part, and keeps its angle only {stretch} along the axis; longer turnaround ends or `pins: true` keep it further, and on a taper a lower angle does",
        numbered("layer", &numbers)
    )))
}
