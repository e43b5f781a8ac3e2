//! What a STEP file holds: each part as a solid or an assembly of layers, with the curves that it was made from.

use nalgebra::Rotation3;

use super::assembly::{self, Member, Product};
use super::brep;
use crate::analysis::SectionTrace;
use crate::analysis::outputs::{DefiningCurves, defining_curves};
use crate::error::{Error, Result};
use crate::model::{Part, Units};
use crate::write::item::{Encoded, ExportItem, no_material};

/// A STEP file of solids. A part that is open is written as a surface, with a note. Fails for a triangle mesh.
pub fn solids(items: &[ExportItem], units: Units) -> Result<Encoded> {
    let (mut members, mut notes) = (Vec::new(), Vec::new());
    for ExportItem { part, index, scope, tolerance } in items {
        if part.mesh().is_some() {
            return Err(Error::new(format!("{} is a mesh, and has no faces for STEP", part.name), "Write it as STL."));
        }
        let mut solids = brep::solids(part, *index, scope)?;
        if solids.iter().flat_map(|solid| &solid.shells).any(|shell| !shell.is_closed) {
            notes.push(format!("{} is open, so it is written as a surface and not as a solid", part.name));
        }
        let product = match solids.len() {
            0 => continue,
            1 if solids[0].name == part.name => Product::Solid(solids.remove(0)),
            _ => Product::Assembly {
                name: part.name.clone(),
                members: solids.into_iter().map(Product::Solid).map(placed_once).collect(),
            },
        };
        members.push(Member { product, rotations: part.turns(scope.whole_row) });

        let DefiningCurves { label, curves } = defining_curves(part, *tolerance, uncertainty(part))?;
        if !curves.is_empty() {
            members.push(placed_once(Product::Curves { name: format!("{} {label}", part.name), curves }));
        }
    }
    let name = if let [only] = items { format!("{} assembly", only.part.name) } else { "assembly".into() };
    Ok(Encoded { bytes: file(name, members, items, units)?, notes })
}

/// Section curves that become one named product.
pub struct CurveSet<'a> {
    pub name: String,
    /// The part that the sections were taken from.
    pub part: &'a Part,
    pub traces: &'a [SectionTrace],
}

/// A STEP file of section curves alone. Those that have shrunk to a point are left out.
pub fn curves(sets: Vec<CurveSet>, items: &[ExportItem], units: Units) -> Result<Vec<u8>> {
    let mut members = Vec::new();
    for CurveSet { name, part, traces } in sets {
        let curves = SectionTrace::splines(traces, uncertainty(part))?;
        if !curves.is_empty() {
            members.push(placed_once(Product::Curves { name, curves }));
        }
    }
    file("sections".into(), members, items, units)
}

/// The distance within which the file tells its reader to take two points of a part as one.
fn uncertainty(part: &Part) -> f64 {
    10.0 * brep::SAME_POINT * part.size()
}

fn placed_once(product: Product) -> Member {
    Member { product, rotations: vec![Rotation3::identity()] }
}

/// A single product that is placed once is the file's root. Anything more is put in an assembly called `name`.
fn file(name: String, mut members: Vec<Member>, items: &[ExportItem], units: Units) -> Result<Vec<u8>> {
    let root = match &members[..] {
        [] => return Err(no_material()),
        [only] if only.rotations.len() == 1 => members.remove(0).product,
        _ => Product::Assembly { name, members },
    };
    let tolerance = items.iter().map(|item| uncertainty(&item.part)).fold(0.0, f64::max);
    Ok(assembly::encode(&root, units, tolerance).into_bytes())
}
