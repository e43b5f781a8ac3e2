//! Binary STL.

use super::shells::shells;
use crate::error::Result;
use crate::geometry::Triangle;
use crate::model::Units;
use crate::write::item::{Encoded, ExportItem, open_notes};

/// One STL file with the triangles of all the items.
pub fn encode(items: &[ExportItem], units: Units) -> Result<Encoded> {
    let triangles: Vec<Triangle> = shells(items)?.into_iter().flat_map(|shell| shell.triangles).collect();
    Ok(Encoded { bytes: bytes(&triangles, units), notes: open_notes(items) })
}

/// The format has no units, so the free text of its 80-byte header names them.
fn bytes(triangles: &[Triangle], units: Units) -> Vec<u8> {
    // A triangle that single precision collapses would count as a leak in the next tool.
    let rounded =
        triangles.iter().map(|triangle| (triangle.area_vector(), triangle.0.map(|corner| corner.coords.cast::<f32>())));
    let facets: Vec<_> = rounded.filter(|(_, [a, b, c])| a != b && b != c && c != a).collect();
    let mut bytes = format!("{:<80}", format!("Loftwind, units: {units}")).into_bytes();
    bytes.extend((facets.len() as u32).to_le_bytes());
    for (area, corners) in facets {
        let normal = area.try_normalize(0.0).unwrap_or_default().cast::<f32>();
        bytes.extend([normal].iter().chain(&corners).flatten().flat_map(|x| (x + 0.0).to_le_bytes()));
        bytes.extend([0, 0]);
    }
    bytes
}
