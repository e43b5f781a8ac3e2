//! The nearest point of a part, which side a point is on, and how thick the wall is there.

use std::sync::{Arc, OnceLock};

use super::facet_search::TriangleSearch;
use crate::geometry::{Border, Bounds, Point, Projection, Shape, SurfaceLocator, Triangle, Uv};
use crate::mesh::{PartMesh, Quality};
use crate::model::Part;

/// A part prepared for many questions.
#[derive(Debug)]
pub struct Prober {
    part: Arc<Part>,
    locators: OnceLock<Vec<SurfaceLocator>>,
    /// Of a mesh.
    facets: TriangleSearch,
    size: f64,
    /// Boxes round the caps.
    caps: Vec<Bounds>,
    shell: OnceLock<Vec<Triangle>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Reading {
    /// At the nearest point of the part's own surface, caps aside.
    pub shape: Shape,
    pub uv: Uv,
    /// Positive outside. For an open surface, on the side of its normal.
    pub distance: f64,
    pub thickness: Option<f64>,
}

impl Prober {
    pub fn new(part: Arc<Part>) -> Self {
        let wires = part
            .faces
            .iter()
            .filter(|face| face.capped)
            .flat_map(|face| [Border::VStart, Border::VEnd].map(|end| face.surface.border(end)));
        let caps = wires.map(|rim| rim.control().iter().copied().collect()).collect();
        let facets = TriangleSearch::new(part.mesh().into_iter().flat_map(|facets| facets.flat_triangles()).collect());
        Self { size: part.size(), part, locators: OnceLock::new(), facets, caps, shell: OnceLock::new() }
    }

    /// Made at the first question, so that a part is shown without waiting for them.
    fn locators(&self) -> &[SurfaceLocator] {
        self.locators.get_or_init(|| self.part.faces.iter().map(|face| SurfaceLocator::new(&face.surface)).collect())
    }

    pub fn part(&self) -> &Part {
        &self.part
    }

    pub fn size(&self) -> f64 {
        self.size
    }

    /// The index of the nearest face, and the nearest point on it. The part must have a face.
    pub fn nearest(&self, target: Point) -> (usize, Projection) {
        let others = self.locators().iter().enumerate().skip(1).map(|(face, locator)| (face, locator.closest(target)));
        others.fold((0, self.locators()[0].closest(target)), |best, next| {
            if next.1.distance < best.1.distance { next } else { best }
        })
    }

    /// The diameter of the largest ball inside the part that touches it at `at`. The caps do not bound the ball.
    pub fn thickness(&self, at: &Shape) -> Option<f64> {
        self.part
            .has_wall()
            .then(|| self.locators().iter().fold(self.size, |limit, locator| locator.wall_thickness(at, limit)))
    }

    /// The nearest point of a face or of a mesh, with the shape there.
    pub(crate) fn project(&self, target: Point) -> (Projection, Shape) {
        if let Some((facets, on)) = self.part.mesh().zip(self.facets.nearest(target, f64::INFINITY)) {
            let shape =
                Shape::blended(facets.triangles[on.index].map(|index| facets.shapes[index as usize]), on.weights);
            return (Projection { uv: Uv::origin(), point: shape.point, distance: on.distance }, shape);
        }
        let (face, foot) = self.nearest(target);
        (foot, self.locators()[face].surface().shape(foot.uv))
    }

    pub fn read(&self, target: Point) -> Reading {
        let (foot, shape) = self.project(target);
        let height = (target - foot.point).dot(&shape.normal);
        // At a crease or beside a cap, the normal does not tell the side.
        let is_doubtful = height.abs() < if self.locators().is_empty() { 0.8 } else { 0.999 } * foot.distance
            || self.caps.iter().any(|cap| cap.distance_squared(target) < foot.distance.powi(2));
        let is_outside = match () {
            _ if !self.part.is_solid || !is_doubtful => height >= 0.0,
            _ if foot.distance > 2.0 * Quality::USUAL * self.size => self.winding_number(target) < 0.25,
            _ => height >= 0.0 || height.abs() < 0.999 * foot.distance,
        };
        Reading {
            shape,
            uv: foot.uv,
            distance: if is_outside { foot.distance } else { -foot.distance },
            thickness: self.thickness(&shape),
        }
    }

    /// 1 inside and 0 outside, from each triangle's solid angle (van Oosterom and Strackee).
    fn winding_number(&self, point: Point) -> f64 {
        // Meshing runs on the thread pool, where waiting inside `get_or_init` could deadlock.
        let shell = self.shell.get().unwrap_or_else(|| {
            let triangles =
                PartMesh::new(&self.part, Quality::within(Quality::USUAL * self.size)).watertight_triangles();
            self.shell.get_or_init(|| triangles)
        });
        let solid_angle = |triangle: &Triangle| {
            let [a, b, c] = triangle.0.map(|corner| corner - point);
            let (la, lb, lc) = (a.norm(), b.norm(), c.norm());
            2.0 * a.dot(&b.cross(&c)).atan2(la * lb * lc + a.dot(&b) * lc + b.dot(&c) * la + c.dot(&a) * lb)
        };
        shell.iter().map(solid_angle).sum::<f64>() / (4.0 * std::f64::consts::PI)
    }
}
