//! The faces that a cut leaves in each layer.
//!
//! A layer is a prism on each triangle of the grid, and each prism is cut on its own. So the faces meet the drawn
//! surfaces exactly, whatever the section's shape and wherever a layer ends.

use rayon::prelude::*;

use super::layer_mesh::{LayerMesh, RESOLUTION};
use crate::geometry::{Point, Vector};

/// The corners of each face of a prism. Corners 0 to 2 lie on the inner interface, and 3 to 5 over them.
const PRISM_FACES: [&[usize]; 5] = [&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]];

/// A vertex of a [`Slice`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SliceCorner {
    pub point: Point,
    /// The fractional column and row, and the fraction of the way through the layer.
    pub coordinates: Vector,
    /// The number of the layer, from 1.
    pub layer: usize,
}

/// The triangles that a cut leaves in the layers of a body.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Slice {
    pub corners: Vec<SliceCorner>,
    /// Each triangle lies within one layer. They may run either way round.
    pub triangles: Vec<[u32; 3]>,
}

impl LayerMesh {
    /// Cuts the body where `height` is zero, with its layers `exaggeration` times as thick.
    ///
    /// The height is interpolated linearly along the edges of each prism. Only stacks of prisms that are crossed on one
    /// of five interfaces are cut, which can miss a curved cut that touches the body between those.
    pub fn slice(&self, height: impl Fn(Point) -> f64 + Sync, exaggeration: f64) -> Slice {
        let width = self.us.len();
        let top = self.body.layers.len();
        let sample = |interface: usize| -> Vec<f64> {
            (0..width * self.vs.len())
                .map(|k| height(self.point(interface, k % width, k / width, exaggeration)))
                .collect()
        };
        let mut levels = vec![0, top / 4, top / 2, 3 * top / 4, top];
        levels.dedup();
        let heights: Vec<Vec<f64>> = levels.into_iter().map(sample).collect();
        // Rounding must not decide the side of nodes that lie in the cut. A cut at an end of the body gives that end.
        let tolerance = RESOLUTION * self.size * (1.0 + 2.0 * exaggeration);
        let level = if heights.iter().flatten().any(|&height| height > tolerance) { tolerance } else { -tolerance };
        let cells = (0..self.last_row()).flat_map(|j| (0..self.last_column()).map(move |i| (i, j)));
        let crossed: Vec<[(usize, usize); 3]> = cells
            .flat_map(|(i, j)| [[(i, j), (i + 1, j), (i + 1, j + 1)], [(i, j), (i + 1, j + 1), (i, j + 1)]])
            .filter(|nodes| {
                let above = heights
                    .iter()
                    .flat_map(|heights| nodes.iter().filter(|(i, j)| heights[j * width + i] > level))
                    .count();
                0 < above && above < 3 * heights.len()
            })
            .collect();
        let slice_of_layer = |layer: usize| {
            let mut slice = Slice::default();
            for nodes in &crossed {
                let corners: [SliceCorner; 6] = std::array::from_fn(|k| {
                    let (i, j) = nodes[k % 3];
                    SliceCorner {
                        point: self.point(layer - 1 + k / 3, i, j, exaggeration),
                        coordinates: Vector::new(i as f64, j as f64, (k / 3) as f64),
                        layer,
                    }
                });
                if (0..3).any(|k| corners[k].point != corners[k + 3].point) {
                    slice.add_prism(&corners, corners.map(|corner| height(corner.point) - level));
                }
            }
            slice
        };
        let mut all = Slice::default();
        for slice in self.body.numbers().into_par_iter().map(slice_of_layer).collect::<Vec<_>>() {
            let first = all.corners.len() as u32;
            all.triangles.extend(slice.triangles.iter().map(|triangle| triangle.map(|k| first + k)));
            all.corners.extend(slice.corners);
        }
        all
    }
}

impl Slice {
    /// Each face of the prism that the cut crosses gives one edge, and those edges are joined to the first point as a
    /// fan.
    fn add_prism(&mut self, corners: &[SliceCorner; 6], heights: [f64; 6]) {
        let fan_centre = self.corners.len() as u32;
        // The index of the point at which the cut crosses the edge between two corners.
        let mut on_edge = [[None; 6]; 6];
        for face in PRISM_FACES {
            let mut pending = None;
            for (k, &from) in face.iter().enumerate() {
                let to = face[(k + 1) % face.len()];
                if (heights[from] > 0.0) == (heights[to] > 0.0) {
                    continue;
                }
                let [low, high] = if heights[from] > 0.0 { [to, from] } else { [from, to] };
                let index = *on_edge[low][high].get_or_insert_with(|| {
                    let (a, b) = (corners[low], corners[high]);
                    let fraction = heights[low] / (heights[low] - heights[high]);
                    self.corners.push(SliceCorner {
                        point: a.point.lerp(&b.point, fraction),
                        coordinates: a.coordinates.lerp(&b.coordinates, fraction),
                        ..a
                    });
                    self.corners.len() as u32 - 1
                });
                match pending.take() {
                    None => pending = Some(index),
                    Some(other) => self
                        .triangles
                        .extend((other != fan_centre && index != fan_centre).then_some([fan_centre, other, index])),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Triangle;

    /// The area that a plane cuts from the prism of height 1 over the triangle (0, 0), (1, 0), (0, 1).
    fn cut_area(height: impl Fn(Point) -> f64) -> f64 {
        let corners = std::array::from_fn(|k| {
            let point = Point::new((k % 3 == 1).into(), (k % 3 == 2).into(), (k / 3) as f64);
            SliceCorner { point, coordinates: point.coords, layer: 1 }
        });
        let mut slice = Slice::default();
        slice.add_prism(&corners, corners.map(|corner| height(corner.point)));
        let area =
            |triangle: &[u32; 3]| Triangle(triangle.map(|k| slice.corners[k as usize].point)).area_vector().norm();
        slice.triangles.iter().map(area).sum()
    }

    #[test]
    fn a_plane_through_a_prism_gives_the_area_of_its_section() {
        assert!((cut_area(|point| point.z - 0.3) - 0.5).abs() < 1e-12);
        assert!((cut_area(|point| point.x - 0.25) - 0.75).abs() < 1e-12);
        // This plane leaves through the top, and its section lies over the strip x < 1/2 of area 3/8.
        assert!((cut_area(|point| point.z - point.x - 0.5) - 0.375 * 2f64.sqrt()).abs() < 1e-12);
        assert_eq!(cut_area(|point| point.z - 2.0), 0.0);
    }
}
