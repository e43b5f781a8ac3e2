//! Which files the description of a layered body reads, and how it is built on a mandrel or between interfaces.

use std::sync::Arc;

use super::layers::expand;
use super::spec::{LayerSpec, LayeredSpec};
use super::{crossing, interfaces, offset};
use crate::error::{Error, Result};
use crate::geometry::Volume;
use crate::model::{Details, Face, Finding, Geometry, Layer, LayeredBody, MAX_LAYERS, Part, SectionStack};
use crate::parts::common::layers::{first_fold, in_layer, suspect_density};
use crate::parts::common::surfaces::{horizontal_placement, lofts_in_file};
use crate::parts::common::{BuildContext, Inputs, PartBuilder, ReadAs, Tables};
use crate::parts::mandrel::{Mandrel, MandrelShape};
use crate::text::counted;

impl PartBuilder for LayeredSpec {
    fn name_mut(&mut self) -> &mut String {
        &mut self.name
    }

    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)> {
        self.interfaces
            .files_mut()
            .into_iter()
            .chain(self.mandrel.iter_mut().flat_map(MandrelShape::files_mut))
            .collect()
    }

    fn prepare(&mut self, _: &mut Inputs, _: &mut Vec<Finding>) -> Result<()> {
        let has_interfaces = !self.interfaces.0.is_empty();
        if self.mandrel.is_some() == has_interfaces {
            return Err(Error::new(
                "a layered part needs either `mandrel` or `interfaces`",
                "Give one of them, and not both.",
            ));
        }
        if has_interfaces && self.tolerance.is_some() {
            return Err(Error::new(
                "interfaces pass through their points, and take no tolerance",
                "Remove `tolerance`.",
            ));
        }
        Ok(())
    }

    fn default_name(&self, inputs: &Inputs) -> String {
        inputs.name_or("body")
    }

    fn build(&self, name: &str, inputs: &Inputs, _: &BuildContext) -> Result<Part> {
        match &self.mandrel {
            Some(shape) => on_mandrel(name, Mandrel::new(shape, &inputs.tables, self.tolerance)?, &self.layers),
            None => between_interfaces(name, &self.interfaces.0, &inputs.tables, &self.layers),
        }
    }
}

/// Stacks the layers of `specs` on a mandrel.
fn on_mandrel(name: &str, mandrel: Mandrel, specs: &[LayerSpec]) -> Result<Part> {
    let (layers, specs): (Vec<Layer>, Vec<&LayerSpec>) = expand(specs)?.into_iter().unzip();
    if layers.is_empty() {
        return Err(Error::new(
            "the part has no layers",
            "Add some, such as `layers: [(thickness: 0.5)]`, or open it as `Mandrel(shape: ...)`.",
        ));
    }
    let surfaces = offset::interfaces(&mandrel, &specs)?;
    let stations = mandrel.stations.clone();
    let mut part = mandrel.into_part(name);
    part.faces = vec![Arc::new(Face { capped: true, ..surfaces[0].clone().into() })];
    part.findings.extend(first_fold(&surfaces).into_iter().chain(suspect_density(&layers)));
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

/// The layers between the interfaces that `files` hold, from the inside out. `specs` name as many of them as they list.
fn between_interfaces(name: &str, files: &[String], tables: &Tables, specs: &[LayerSpec]) -> Result<Part> {
    let mut lofts = Vec::new();
    let mut findings = Vec::new();
    for file in files {
        lofts.extend(lofts_in_file(file, tables, &mut findings)?);
    }
    if !(2..=MAX_LAYERS + 1).contains(&lofts.len()) {
        let cause = format!("a layered body has from 2 to {} interfaces, and this has {}", MAX_LAYERS + 1, lofts.len());
        return Err(Error::new(
            cause,
            "Number them in an `interface` column, or give each its own file. One alone opens as `Mandrel(shape: Points(...))`.",
        ));
    }
    let layers = named_layers(specs, lofts.len())?;
    findings.extend(suspect_density(&layers));

    interfaces::orient(&mut lofts, &mut findings)?;
    let (mut surfaces, base_index) = interfaces::on_common_knots(&lofts)?;
    crossing::uncross(&mut surfaces, &mut findings)?;
    findings.extend(first_fold(&surfaces));

    let base = &lofts[base_index];
    let input_points: Vec<_> = lofts.iter().map(|loft| loft.input_points.clone()).collect();
    let part = Part {
        points: input_points.concat(),
        sections: Some(SectionStack::new(base.row_parameters())),
        findings,
        placement: horizontal_placement(base.axis()),
        ..Part::new(name, Details::Layered, vec![Arc::new(surfaces[0].clone().into())])
    };
    let body = LayeredBody {
        stations: base.stations(&surfaces[0]),
        volume: Volume::through(surfaces)?,
        layers,
        is_tube: base.is_closed,
        has_mandrel: false,
        input_points,
        machine: None,
        laminate: None,
    };
    Ok(Part { geometry: Geometry::Layers(Arc::new(body)), ..part })
}

/// The layers between `interface_count` given interfaces. Those that `specs` do not list get default names.
fn named_layers(specs: &[LayerSpec], interface_count: usize) -> Result<Vec<Layer>> {
    let listed = expand(specs)?;
    if listed.len() >= interface_count {
        return Err(Error::new(
            format!(
                "{} are listed, but {} bound only {}",
                counted(listed.len(), "layer"),
                counted(interface_count, "interface"),
                interface_count - 1
            ),
            "Remove the extra layers.",
        ));
    }
    if let Some(k) =
        listed.iter().position(|(_, spec)| spec.thickness.is_some() || spec.from.or(spec.to).or(spec.taper).is_some())
    {
        return Err(in_layer(
            k + 1,
            Error::new(
                "its interfaces fix its thickness and its ends",
                "Remove `thickness`, `from`, `to` and `taper`.",
            ),
        ));
    }
    let mut layers: Vec<Layer> = listed.into_iter().map(|(layer, _)| layer).collect();
    layers.extend(
        (layers.len() + 1..interface_count)
            .map(|number| Layer { name: Layer::default_name(number), ..Layer::default() }),
    );
    Ok(layers)
}
