//! Probing a part at a point: the nearest point of its surface, the signed distance, and the wall thickness there.

use std::sync::{Arc, OnceLock};

use super::triangle_search::TriangleSearch;
use crate::geometry::{Border, Bounds, Point, Projection, Shape, SurfaceLocator, Triangle, Uv};
use crate::mesh::{PartMesh, Quality};
use crate::model::Part;

/// The line to the nearest point of a smooth surface is along its normal. Below this cosine between the two, the nearest
/// point lies on a crease or a border instead.
const ALONG_NORMAL: f64 = 0.999;
/// The cosine that stands for [`ALONG_NORMAL`] on a triangle mesh, whose normals are only estimates.
const ALONG_ESTIMATED_NORMAL: f64 = 0.8;

/// A part prepared for any number of point queries. It can be shared between threads.
///
/// ```
/// use loftwind::{Point, Prober};
///
/// // The tube of this torus has a radius of 25, and its centre line a radius of 60.
/// let model = loftwind::load(&["example:torus".into()], None)?;
/// let reading = Prober::new(model.parts[0].clone()).read(Point::new(80.0, 0.0, 0.0));
/// assert!((reading.distance + 5.0).abs() < 1e-3);
/// # Ok::<(), loftwind::Error>(())
/// ```
#[derive(Debug)]
pub struct Prober {
    part: Arc<Part>,
    /// One search structure for each face. They are built at the first query, so that a part is shown without waiting.
    locators: OnceLock<Vec<SurfaceLocator>>,
    /// The triangles of a part that is a mesh. It is empty for any other part.
    triangles: TriangleSearch,
    size: f64,
    /// The bounding box of each cap.
    cap_bounds: Vec<Bounds>,
    /// A closed mesh of the part, which is built only when a query needs its winding number.
    closed_mesh: OnceLock<Vec<Triangle>>,
}

/// What a [`Prober`] finds for one point.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    /// The nearest point of the part's faces, with the normal and the curvatures there. Caps are not searched.
    pub shape: Shape,
    /// The parameters of that point on its face. They are zero on a triangle mesh.
    pub uv: Uv,
    /// The distance to that point: positive outside a solid, or on the side of an open surface that its normal points to.
    pub distance: f64,
    /// The wall thickness there, if the part has a wall. See [`Prober::thickness`].
    pub thickness: Option<f64>,
}

impl Prober {
    /// Prepares a part. This is quick, since the search structures are built at the first query.
    pub fn new(part: Arc<Part>) -> Self {
        let capped = part.faces.iter().filter(|face| face.capped);
        let cap_outlines = capped.flat_map(|face| [Border::VStart, Border::VEnd].map(|end| face.surface.border(end)));
        let cap_bounds = cap_outlines.map(|outline| outline.control().iter().copied().collect()).collect();
        let triangles = TriangleSearch::new(part.mesh().into_iter().flat_map(|mesh| mesh.flat_triangles()).collect());
        Self { size: part.size(), part, locators: OnceLock::new(), triangles, cap_bounds, closed_mesh: OnceLock::new() }
    }

    fn locators(&self) -> &[SurfaceLocator] {
        self.locators.get_or_init(|| self.part.faces.iter().map(|face| SurfaceLocator::new(&face.surface)).collect())
    }

    /// The part that is probed.
    pub fn part(&self) -> &Part {
        &self.part
    }

    /// The part's [size](Part::size), without computing it again.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The index of the face that is nearest to `target`, and the nearest point on it.
    ///
    /// # Panics
    ///
    /// If the part is a triangle mesh, which has no faces. [`read`](Self::read) works for every part.
    pub fn nearest(&self, target: Point) -> (usize, Projection) {
        let others = self.locators().iter().enumerate().skip(1).map(|(face, locator)| (face, locator.closest(target)));
        others.fold((0, self.locators()[0].closest(target)), |best, next| {
            if next.1.distance < best.1.distance { next } else { best }
        })
    }

    /// The wall thickness at a point of the surface: the diameter of the largest ball inside the part that touches it there.
    ///
    /// The caps do not bound the ball. Returns `None` unless the part [has a wall](Part::has_wall).
    pub fn thickness(&self, at: &Shape) -> Option<f64> {
        self.part
            .has_wall()
            .then(|| self.locators().iter().fold(self.size, |limit, locator| locator.wall_thickness(at, limit)))
    }

    /// The nearest point of the faces or of the triangle mesh, with the normal and the curvatures there.
    pub(crate) fn project(&self, target: Point) -> (Projection, Shape) {
        if let Some((mesh, nearest)) = self.part.mesh().zip(self.triangles.nearest(target, f64::INFINITY)) {
            let corners = mesh.triangles[nearest.index].map(|vertex| mesh.shapes[vertex as usize]);
            let shape = Shape::blended(corners, nearest.weights);
            return (Projection { uv: Uv::origin(), point: shape.point, distance: nearest.distance }, shape);
        }
        let (face, projection) = self.nearest(target);
        (projection, self.locators()[face].surface().shape(projection.uv))
    }

    /// Probes the part at a point.
    pub fn read(&self, target: Point) -> Reading {
        let (projection, shape) = self.project(target);
        let sign = if self.is_outside(target, &projection, &shape) { 1.0 } else { -1.0 };
        Reading { shape, uv: projection.uv, distance: sign * projection.distance, thickness: self.thickness(&shape) }
    }

    /// Whether `target` is outside the part, given its nearest point and the `shape` there.
    fn is_outside(&self, target: Point, nearest: &Projection, shape: &Shape) -> bool {
        let height = (target - nearest.point).dot(&shape.normal);
        let min_cosine = if self.locators().is_empty() { ALONG_ESTIMATED_NORMAL } else { ALONG_NORMAL };
        let is_at_crease = height.abs() < min_cosine * nearest.distance;
        let is_cap_nearer = self.cap_bounds.iter().any(|cap| cap.distance_squared(target) < nearest.distance.powi(2));
        if !self.part.is_solid || !(is_at_crease || is_cap_nearer) {
            height >= 0.0
        } else if nearest.distance > 2.0 * Quality::DEFAULT_TOLERANCE * self.size {
            // The normal does not tell the side here. A point in the plane of a cap gives 0.5, and counts as inside.
            self.winding_number(target) < 0.25
        } else {
            // The point is too near for the mesh to tell. One that is off the normal lies beyond a convex crease.
            height >= 0.0 || height.abs() < ALONG_NORMAL * nearest.distance
        }
    }

    /// The generalised winding number: 1 inside the part and 0 outside, as the sum of the solid angles of its triangles
    /// (van Oosterom and Strackee).
    fn winding_number(&self, point: Point) -> f64 {
        // Meshing runs on the thread pool, where waiting inside `get_or_init` could deadlock.
        let mesh = self.closed_mesh.get().unwrap_or_else(|| {
            let triangles = PartMesh::new(&self.part, Quality::within(Quality::DEFAULT_TOLERANCE * self.size))
                .watertight_triangles();
            self.closed_mesh.get_or_init(|| triangles)
        });
        let solid_angle = |triangle: &Triangle| {
            let [a, b, c] = triangle.0.map(|corner| corner - point);
            let (la, lb, lc) = (a.norm(), b.norm(), c.norm());
            2.0 * a.dot(&b.cross(&c)).atan2(la * lb * lc + a.dot(&b) * lc + b.dot(&c) * la + c.dot(&a) * lb)
        };
        mesh.iter().map(solid_angle).sum::<f64>() / (4.0 * std::f64::consts::PI)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::test_parts::{assert_relative, cone};

    #[test]
    fn the_distance_has_the_right_sign_beside_a_cap_too() {
        let prober = Prober::new(Arc::new(cone([10.0; 2], 40.0)));
        for (x, z, distance) in [(13.0, 20.0, 3.0), (6.0, 20.0, -4.0), (4.0, 39.0, -6.0), (6.0, 43.0, 5.0)] {
            assert_relative(prober.read(Point::new(x, 0.0, z)).distance, distance, 1e-5);
        }
    }

    #[test]
    fn the_wall_thickness_of_a_rod_is_its_diameter() {
        let reading = Prober::new(Arc::new(cone([10.0; 2], 40.0))).read(Point::new(13.0, 0.0, 20.0));
        assert_relative(reading.thickness.unwrap(), 20.0, 5e-3);
    }
}
