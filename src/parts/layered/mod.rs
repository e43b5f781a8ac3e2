//! A body of layers: on a mandrel (`layup`, `offset`), or between given interfaces (`interfaces`).

mod builder;
mod correspondence;
pub mod crossing;
mod interfaces;
pub mod layup;
mod offset;

use std::sync::Arc;

use super::common::{Tables, tube};
use super::mandrel::Mandrel;
use crate::error::{Error, Result};
use crate::geometry::Volume;
use crate::model::{Details, Face, Geometry, Layer, LayeredBody, MAX_LAYERS, Part, SectionStack};
use crate::text::counted;

pub use builder::LayeredSpec;
pub use layup::{Angles, LayerSpec, Thickness, odd_density, of_layer};

pub fn on_mandrel(name: &str, mandrel: Mandrel, specs: &[LayerSpec]) -> Result<Part> {
    let (layers, specs): (Vec<Layer>, Vec<&LayerSpec>) = layup::expand(specs)?.into_iter().unzip();
    if layers.is_empty() {
        return Err(Error::new(
            "the part has no layers",
            "Add some, such as `layers: [(thickness: 0.5)]`, or open it as `Mandrel(shape: ...)`.",
        ));
    }
    let (surfaces, stations) = (offset::interfaces(&mandrel, &specs)?, mandrel.stations.clone());
    let mut part = mandrel.into_part(name);
    part.faces = vec![Arc::new(Face { capped: true, ..surfaces[0].clone().into() })];
    part.findings.extend(crossing::first_fold(&surfaces).into_iter().chain(layup::odd_density(&layers)));
    let body = LayeredBody {
        volume: Volume::through(surfaces)?,
        layers,
        is_tube: true,
        has_mandrel: true,
        stations,
        input_points: vec![part.points.clone()],
        machine: None,
        laminate: None,
    };
    Ok(Part { details: Details::Layered, geometry: Geometry::Layers(Arc::new(body)), ..part })
}

/// `files` hold the interfaces from the inside out. `specs` name the layers between them, as far as they go.
pub fn between(name: &str, files: &[String], tables: &Tables, specs: &[LayerSpec]) -> Result<Part> {
    let (mut tubes, mut findings) = (Vec::new(), Vec::new());
    for file in files {
        tubes.extend(tube::in_table(file, tables, &mut findings)?);
    }
    if !(2..=MAX_LAYERS + 1).contains(&tubes.len()) {
        let cause = format!("a layered body has from 2 to {} interfaces, and this has {}", MAX_LAYERS + 1, tubes.len());
        return Err(Error::new(
            cause,
            "Number them in an `interface` column, or give each its own file. One alone opens as `Mandrel(shape: Points(...))`.",
        ));
    }
    let named = layup::expand(specs)?;
    if named.len() >= tubes.len() {
        return Err(Error::new(
            format!(
                "{} are listed, but {} bound only {}",
                counted(named.len(), "layer"),
                counted(tubes.len(), "interface"),
                tubes.len() - 1
            ),
            "Remove the extra layers.",
        ));
    }
    if let Some(k) =
        named.iter().position(|(_, spec)| spec.thickness.is_some() || spec.from.or(spec.to).or(spec.taper).is_some())
    {
        return Err(layup::of_layer(
            k + 1,
            Error::new(
                "its interfaces fix its thickness and its ends",
                "Remove `thickness`, `from`, `to` and `taper`.",
            ),
        ));
    }
    let mut layers: Vec<Layer> = named.into_iter().map(|(layer, _)| layer).collect();
    layers.extend(
        (layers.len() + 1..tubes.len()).map(|number| Layer { name: Layer::default_name(number), ..Layer::default() }),
    );

    findings.extend(layup::odd_density(&layers));
    interfaces::arrange(&mut tubes, &mut findings)?;
    let (mut surfaces, longest) = interfaces::surfaces(&tubes)?;
    crossing::uncross(&mut surfaces, &mut findings)?;
    findings.extend(crossing::first_fold(&surfaces));
    let (first, given) = (&tubes[longest], tubes.iter().map(|tube| tube.points.clone()).collect::<Vec<_>>());
    let part = Part {
        points: given.concat(),
        sections: Some(SectionStack::new(first.vs())),
        findings,
        ..Part::new(name, Details::Layered, vec![Arc::new(surfaces[0].clone().into())])
    };
    let body = LayeredBody {
        stations: first.stations(&surfaces[0]),
        volume: Volume::through(surfaces)?,
        layers,
        is_tube: first.is_closed,
        has_mandrel: false,
        input_points: given,
        machine: None,
        laminate: None,
    };
    Ok(tube::lying_along(first.axis(), Part { geometry: Geometry::Layers(Arc::new(body)), ..part }))
}
