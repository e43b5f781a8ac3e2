//! Binary STL.

use crate::geometry::Triangle;
use crate::model::Units;

/// The format has no units, so the header names them for whoever looks.
pub fn encode(triangles: &[Triangle], units: Units) -> Vec<u8> {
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
