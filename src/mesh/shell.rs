//! The closed mesh of the material between two interfaces.

use super::grid::{Grid, halves};
use super::{Quality, SAME_VERTEX};
use crate::model::{Body, Face};
use crate::spline::spacing::insert;
use crate::spline::{Point, Triangle, weld};

/// A wall thinner than this share of the size has ended. Single precision could not keep its two sides apart.
const THINNEST: f64 = 1e-6;

/// Both sides have one grid, so they never cross, however thin the wall is for the tolerance.
pub fn between(body: &Body, run: [usize; 2], tolerance: f64) -> Vec<Triangle> {
    let faces = [run[1], run[0]].map(|k| Face::from(body.volume.interfaces()[k].clone()));
    let (size, knots) = (faces[0].surface.hull().diagonal(), faces[0].surface.v());
    let [mut us, mut vs] = Grid::common_lines(&faces, Quality::within(tolerance));
    // A layer ends on a knot.
    insert(&mut vs, knots.breaks(), 1e-7 * (knots.end() - knots.start()));
    insert(&mut us, body.laminate.iter().flat_map(|_| faces[0].surface.u().breaks()), 1e-7);
    let [mut outer, inner] = faces.each_ref().map(|face| {
        let points: Vec<Point> = face.surface.shapes(&us, &vs).iter().map(|shape| shape.point).collect();
        weld(&points, SAME_VERTEX * size).into_iter().map(|k| points[k]).collect::<Vec<_>>()
    });
    outer
        .iter_mut()
        .zip(&inner)
        .filter(|(own, below)| (**own - **below).norm() < THINNEST * size)
        .for_each(|(own, below)| *own = *below);

    let (width, height) = (us.len(), vs.len());
    let mut triangles = Vec::new();
    for first in (0..height - 1).flat_map(|j| (0..width - 1).map(move |i| j * width + i)) {
        for [a, b, c] in halves([first, first + 1, first + width + 1, first + width], |k| outer[k]) {
            if [a, b, c].iter().any(|&k| outer[k] != inner[k]) {
                triangles.extend([[outer[a], outer[b], outer[c]], [inner[a], inner[c], inner[b]]]);
            }
        }
    }
    // Anticlockwise round the outer side.
    let ends = (1..width).flat_map(|i| [(i - 1, i), ((height - 1) * width + i, (height - 1) * width + i - 1)]);
    let sides = (1..height)
        .filter(|_| !body.is_tube)
        .flat_map(|j| [(j * width, (j - 1) * width), (j * width - 1, (j + 1) * width - 1)]);
    for (from, to) in ends.chain(sides) {
        triangles.extend([[inner[from], inner[to], outer[to]], [inner[from], outer[to], outer[from]]]);
    }
    triangles.into_iter().filter(|[a, b, c]| a != b && b != c && c != a).map(Triangle).collect()
}
