//! A point cloud or a triangle mesh, as a scanner, a measuring machine or a mesher writes it.

use crate::error::{Error, Place, Result};
use crate::geometry::Point;
use crate::model::{Finding, Units};
use crate::text::counted;

/// The largest number of points, and of triangles, that a scan may have.
pub const MAX_ELEMENTS: usize = 10_000_000;

/// A coordinate beyond this counts as infinite.
const MAX_COORDINATE: f64 = 1e30;

/// A point cloud, or a mesh if it has triangles.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scan {
    /// The cloud's points, or the mesh's vertices.
    pub points: Vec<Point>,
    /// The corners of each triangle, as indices into `points`. It is empty for a cloud.
    pub triangles: Vec<[u32; 3]>,
    /// The unit of the coordinates, if the file states one.
    pub units: Option<Units>,
    /// What was assumed or left out while reading.
    pub findings: Vec<Finding>,
}

impl Scan {
    /// Adds a polygon of any number of corners, as a fan of triangles about its first corner.
    pub(in crate::read) fn add_face(&mut self, corners: &[u32]) {
        let fan = (2..corners.len()).map(|k| [corners[0], corners[k - 1], corners[k]]);
        // One triangle beyond the limit gets the file refused, so further ones would only waste memory.
        self.triangles.extend(fan.take((MAX_ELEMENTS + 1).saturating_sub(self.triangles.len())));
    }

    /// The scan without its points that are not finite.
    ///
    /// Fails, naming `place`, if the scan is empty or too large, or if a triangle names a vertex that does not exist.
    pub(in crate::read) fn validated(mut self, place: &Place) -> Result<Self> {
        if self.points.len().max(self.triangles.len()) > MAX_ELEMENTS {
            let cause = format!("the file holds more than {} million points or triangles", MAX_ELEMENTS / 1_000_000);
            return Err(place.error(cause, "Thin it out, or export only the part you need."));
        }
        if let Some(index) = self.triangles.as_flattened().iter().find(|&&index| index as usize >= self.points.len()) {
            let cause = format!("a face names vertex {}, and there are {}", u64::from(*index) + 1, self.points.len());
            return Err(place.error(cause, "Copy or export the file again."));
        }
        self.remove_non_finite_points();
        if self.points.is_empty() {
            return Err(place.error("the file holds no points", "Give a table of x, y, z, or an STL, PLY or OBJ file."));
        }
        Ok(self)
    }

    /// Removes the points for which a scanner wrote NaN because it saw nothing, and the triangles that use them.
    fn remove_non_finite_points(&mut self) {
        let is_finite = |point: &Point| point.iter().all(|value| value.abs() < MAX_COORDINATE);
        let removed = self.points.iter().filter(|point| !is_finite(point)).count();
        if removed == 0 {
            return;
        }
        let mut unused_indices = 0u32..;
        let new_indices: Vec<Option<u32>> =
            self.points.iter().map(|point| if is_finite(point) { unused_indices.next() } else { None }).collect();
        let renumbered = |corners: &[u32; 3]| {
            let [a, b, c] = corners.map(|index| new_indices[index as usize]);
            Some([a?, b?, c?])
        };
        self.triangles = self.triangles.iter().filter_map(renumbered).collect();
        self.points.retain(is_finite);
        let text = format!("left out {} with no finite coordinates", counted(removed, "point"));
        self.findings.push(Finding::repair(text));
    }
}

/// The error for a mesh file that ends early. `items` names what its header counts, such as "triangles".
pub fn truncation_error(items: &str, found: usize, expected: usize) -> Error {
    Error::new(format!("the file ends after {found} of its {expected} {items}"), "Copy or export it again.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_that_is_not_finite_goes_with_its_triangles_and_the_rest_are_renumbered() {
        let points = [f64::NAN, 1.0, 2.0, 3.0].map(|x| Point::new(x, x * x, 0.0)).to_vec();
        let mut scan = Scan { points, ..Scan::default() };
        scan.add_face(&[1, 2, 3, 0]);
        let scan = scan.validated(&Place::default()).unwrap();
        assert_eq!((scan.points.len(), scan.triangles, scan.findings.len()), (3, vec![[0, 1, 2]], 1));
    }
}
