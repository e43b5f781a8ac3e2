//! Plain meshes, in which each unbroken run of layers is one shell.

mod obj;
mod stl;

use super::item::{Encoded, ExportItem, no_material, open_notes};
use crate::error::{Error, Result};
use crate::geometry::Triangle;
use crate::mesh::{ExportScope, for_export, shells_for_export};
use crate::model::Units;

/// Of a whole row. So many take about 3 GB while they are written.
const MAX_TRIANGLES: usize = 20_000_000;

fn check_row(item: &ExportItem) -> Result<()> {
    let (count, one) =
        (item.part.turns(item.scope.whole_row).len(), ExportScope { whole_row: false, ..item.scope.clone() });
    let all = if count > 1 { count * for_export(&item.part, item.tolerance, &one).len() } else { 0 };
    let cause = format!("the row of {} would have {all} triangles, and the limit is {MAX_TRIANGLES}", item.part.name);
    if all > MAX_TRIANGLES {
        Err(Error::new(cause, "Give a larger --tolerance, or write one blade, or glTF."))
    } else {
        Ok(())
    }
}

/// Named after their parts, and numbered where a part has several.
fn shells(items: &[ExportItem]) -> Result<Vec<(String, Vec<Triangle>)>> {
    items.iter().try_for_each(check_row)?;
    let of_item = |item: &ExportItem| {
        let shells = shells_for_export(&item.part, item.tolerance, &item.scope);
        let names: Vec<String> = (1..=shells.len())
            .map(
                |number| if shells.len() > 1 { format!("{} {number}", item.part.name) } else { item.part.name.clone() },
            )
            .collect();
        names.into_iter().zip(shells)
    };
    Some(items.iter().flat_map(of_item).collect::<Vec<_>>()).filter(|all| !all.is_empty()).ok_or_else(no_material)
}

pub fn stl(items: &[ExportItem], units: Units) -> Result<Encoded> {
    let triangles: Vec<Triangle> = shells(items)?.into_iter().flat_map(|(_, shell)| shell).collect();
    Ok(Encoded { bytes: stl::encode(&triangles, units), notes: open_notes(items) })
}

pub fn obj(items: &[ExportItem], units: Units) -> Result<Encoded> {
    Ok(Encoded { bytes: obj::encode(&shells(items)?, units).into_bytes(), notes: open_notes(items) })
}
