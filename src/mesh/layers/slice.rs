//! The faces that a cut leaves in each layer.
//!
//! A layer is a prism on each triangle of the grid, and each prism is cut on its own. So the faces meet the drawn
//! surfaces exactly, whatever the section's shape and wherever a layer ends.

use rayon::prelude::*;

use super::layer_mesh::LayerMesh;
use crate::geometry::{Point, Vector};

/// A prism's faces, by its corners: three on the inner interface, and then the three over them.
const FACES: [&[usize]; 5] = [&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SliceCorner {
    pub point: Point,
    /// The column, the row, and the share of the way through the layer.
    pub place: Vector,
    /// From 1.
    pub layer: usize,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Slice {
    pub corners: Vec<SliceCorner>,
    /// Each within one layer. They run either way round.
    pub triangles: Vec<[u32; 3]>,
}

impl LayerMesh {
    /// Where `height` is zero, with the layers `exaggeration` times as thick.
    pub fn slice(&self, height: impl Fn(Point) -> f64 + Sync, exaggeration: f64) -> Slice {
        let (width, top) = (self.us.len(), self.body.layers.len());
        let sample = |interface: usize| -> Vec<f64> {
            (0..width * self.vs.len())
                .map(|k| height(self.point(interface, k % width, k / width, exaggeration)))
                .collect()
        };
        let mut levels = vec![0, top / 4, top / 2, 3 * top / 4, top];
        levels.dedup();
        let heights: Vec<Vec<f64>> = levels.into_iter().map(sample).collect();
        // Rounding must not decide the side of nodes that lie in the cut. A cut at an end of the body gives that end.
        let tolerance = 2e-7 * self.size * (1.0 + 2.0 * exaggeration);
        let level = if heights.iter().flatten().any(|&height| height > tolerance) { tolerance } else { -tolerance };
        let cells = (0..self.last_row()).flat_map(|j| (0..self.last_column()).map(move |i| (i, j)));
        let met: Vec<[(usize, usize); 3]> = cells
            .flat_map(|(i, j)| [[(i, j), (i + 1, j), (i + 1, j + 1)], [(i, j), (i + 1, j + 1), (i, j + 1)]])
            .filter(|nodes| {
                let above =
                    heights.iter().flat_map(|own| nodes.iter().filter(|(i, j)| own[j * width + i] > level)).count();
                0 < above && above < 3 * heights.len()
            })
            .collect();
        let of_layer = |layer: usize| {
            let mut slice = Slice::default();
            for nodes in &met {
                let corners: [SliceCorner; 6] = std::array::from_fn(|k| {
                    let (i, j) = nodes[k % 3];
                    SliceCorner {
                        point: self.point(layer - 1 + k / 3, i, j, exaggeration),
                        place: Vector::new(i as f64, j as f64, (k / 3) as f64),
                        layer,
                    }
                });
                if (0..3).any(|k| corners[k].point != corners[k + 3].point) {
                    slice.add_prism(&corners, corners.map(|corner| height(corner.point) - level));
                }
            }
            slice
        };
        let mut whole = Slice::default();
        for own in self.body.numbers().into_par_iter().map(of_layer).collect::<Vec<_>>() {
            let first = whole.corners.len() as u32;
            whole.triangles.extend(own.triangles.iter().map(|triangle| triangle.map(|k| first + k)));
            whole.corners.extend(own.corners);
        }
        whole
    }
}

impl Slice {
    /// Each face that is crossed gives a link, and the links are fanned from the first corner.
    fn add_prism(&mut self, corners: &[SliceCorner; 6], heights: [f64; 6]) {
        let (hub, mut known) = (self.corners.len() as u32, [[None; 6]; 6]);
        for face in FACES {
            let mut pending = None;
            for (k, &from) in face.iter().enumerate() {
                let to = face[(k + 1) % face.len()];
                if (heights[from] > 0.0) == (heights[to] > 0.0) {
                    continue;
                }
                let [low, high] = if heights[from] > 0.0 { [to, from] } else { [from, to] };
                let index = *known[low][high].get_or_insert_with(|| {
                    let (a, b, fraction) = (corners[low], corners[high], heights[low] / (heights[low] - heights[high]));
                    self.corners.push(SliceCorner {
                        point: a.point.lerp(&b.point, fraction),
                        place: a.place.lerp(&b.place, fraction),
                        ..a
                    });
                    self.corners.len() as u32 - 1
                });
                match pending.take() {
                    None => pending = Some(index),
                    Some(other) => self.triangles.extend((other != hub && index != hub).then_some([hub, other, index])),
                }
            }
        }
    }
}
