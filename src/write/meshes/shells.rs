//! The closed meshes that STL and OBJ files hold: one for each part, and one for each group of adjacent layers.

use crate::error::{Error, Result};
use crate::geometry::Triangle;
use crate::mesh::{ExportScope, for_export, shells_for_export};
use crate::write::item::{ExportItem, no_material};

/// The most triangles in a whole row of blades. So many take about 3 GB while they are written.
const MAX_TRIANGLES: usize = 20_000_000;

/// The triangles of one closed mesh.
pub struct NamedShell {
    /// The part's name, with a number if the part has several shells.
    pub name: String,
    pub triangles: Vec<Triangle>,
}

/// Meshes every item. Fails if that leaves nothing, or if a row would be too large.
pub fn shells(items: &[ExportItem]) -> Result<Vec<NamedShell>> {
    items.iter().try_for_each(check_size_of_row)?;
    let mut all = Vec::new();
    for ExportItem { part, scope, tolerance, .. } in items {
        let shells = shells_for_export(part, *tolerance, scope);
        let is_numbered = shells.len() > 1;
        all.extend(shells.into_iter().zip(1..).map(|(triangles, number)| NamedShell {
            name: if is_numbered { format!("{} {number}", part.name) } else { part.name.clone() },
            triangles,
        }));
    }
    if all.is_empty() { Err(no_material()) } else { Ok(all) }
}

/// Meshes one blade, to refuse a row that is too large before its memory is taken.
fn check_size_of_row(item: &ExportItem) -> Result<()> {
    let copies = item.part.turns(item.scope.whole_row).len();
    if copies == 1 {
        return Ok(());
    }
    let one_blade = ExportScope { whole_row: false, ..item.scope.clone() };
    let count = copies * for_export(&item.part, item.tolerance, &one_blade).len();
    if count <= MAX_TRIANGLES {
        return Ok(());
    }
    let cause = format!("the row of {} would have {count} triangles, and the limit is {MAX_TRIANGLES}", item.part.name);
    Err(Error::new(cause, "Give a larger --tolerance, or write one blade, or glTF."))
}
