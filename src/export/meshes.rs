//! Plain meshes, in which each unbroken run of layers is one shell.

use super::{Encoded, Item, no_material, open_notes};
use crate::error::Result;
use crate::formats;
use crate::mesh::shells_for_export;
use crate::model::Units;
use crate::spline::Triangle;

/// Named after their parts, and numbered where a part has several.
fn shells(items: &[Item]) -> Result<Vec<(String, Vec<Triangle>)>> {
    let of_item = |item: &Item| {
        let shells = shells_for_export(&item.part, item.tolerance, &item.extent);
        let names: Vec<String> = (1..=shells.len())
            .map(
                |number| if shells.len() > 1 { format!("{} {number}", item.part.name) } else { item.part.name.clone() },
            )
            .collect();
        names.into_iter().zip(shells)
    };
    Some(items.iter().flat_map(of_item).collect::<Vec<_>>()).filter(|all| !all.is_empty()).ok_or_else(no_material)
}

pub fn stl(items: &[Item], units: Units) -> Result<Encoded> {
    let triangles: Vec<Triangle> = shells(items)?.into_iter().flat_map(|(_, shell)| shell).collect();
    Ok(Encoded { bytes: formats::stl::encode(&triangles, units), notes: open_notes(items) })
}

pub fn obj(items: &[Item], units: Units) -> Result<Encoded> {
    Ok(Encoded { bytes: formats::obj::encode(&shells(items)?, units).into_bytes(), notes: open_notes(items) })
}
