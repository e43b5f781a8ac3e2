//! Parts as the products of a STEP file.

mod assembly;
mod brep;
mod entities;
mod geometry;

use nalgebra::Rotation3;

use super::item::{Encoded, ExportItem, no_material};
use crate::analysis::{SectionChoice, SectionTrace};
use crate::error::{Error, Result};
use crate::model::Units;
use assembly::Product;

pub fn solids(items: &[ExportItem], units: Units) -> Result<Encoded> {
    let (mut members, mut notes) = (Vec::new(), Vec::new());
    for item @ ExportItem { part, scope: extent, .. } in items {
        if part.mesh().is_some() {
            return Err(Error::new(format!("{} is a mesh, and has no faces for STEP", part.name), "Write it as STL."));
        }
        let mut bodies = brep::items(part, item.index, extent)?;
        if bodies.iter().flat_map(|own| &own.shells).any(|shell| !shell.is_closed) {
            notes.push(format!("{} is open, so it is written as a surface and not as a solid", part.name));
        }
        let product = match bodies.len() {
            0 => continue,
            1 if bodies[0].name == part.name => Product::Bodies(bodies.remove(0)),
            _ => Product::Assembly {
                name: part.name.clone(),
                members: bodies.into_iter().map(Product::Bodies).map(unturned).collect(),
            },
        };
        members.push((product, part.turns(extent.whole_row)));
        members.extend(curves_of(item)?.into_iter().map(unturned));
    }
    let name = if let [only] = items { format!("{} assembly", only.part.name) } else { "assembly".into() };
    Ok(Encoded { bytes: file(name, members, items, units)?, notes })
}

/// A fitted profile's sides, or the sections that the part was made from.
fn curves_of(ExportItem { part, tolerance, .. }: &ExportItem) -> Result<Option<Product>> {
    if let Some(profile) = part.details.profile() {
        return Ok(Some(Product::Curves {
            name: format!("{} profile", part.name),
            curves: profile.curves.sides.clone(),
        }));
    }
    if part.sections.as_ref().is_none_or(|stack| stack.given.is_empty()) {
        return Ok(None);
    }
    splines(format!("{} sections", part.name), &SectionChoice::Given.trace(part, *tolerance), part.size())
}

/// `None` if each is a mere point. `size` is the part's.
pub fn splines(name: String, traces: &[SectionTrace], size: f64) -> Result<Option<Product>> {
    let curves =
        traces.iter().filter(|trace| !trace.is_point(10.0 * brep::SAME_POINT * size)).map(|trace| Ok(trace.spline()?));
    let curves = curves.collect::<Result<Vec<_>>>()?;
    Ok((!curves.is_empty()).then_some(Product::Curves { name, curves }))
}

pub fn unturned(product: Product) -> (Product, Vec<Rotation3<f64>>) {
    (product, vec![Rotation3::identity()])
}

/// `name` is that of the assembly, if there has to be one.
pub fn file(
    name: String,
    mut members: Vec<(Product, Vec<Rotation3<f64>>)>,
    items: &[ExportItem],
    units: Units,
) -> Result<Vec<u8>> {
    let root = match &members[..] {
        [] => return Err(no_material()),
        [(_, turns)] if turns.len() == 1 => members.remove(0).0,
        _ => Product::Assembly { name, members },
    };
    let tolerance = 10.0 * brep::SAME_POINT * items.iter().map(|item| item.part.size()).fold(0.0, f64::max);
    Ok(assembly::encode(&root, units, tolerance).into_bytes())
}
