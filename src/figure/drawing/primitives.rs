//! What a line drawing is made from: triangles that hide, and line segments that they may hide.

use crate::figure::camera::Camera;
use crate::figure::clipping::Clipping;
use crate::figure::strokes::{LineStyle, Stroke};
use crate::geometry::{Point, Triangle, Vector, polygon};

/// The distance between the lines that hatch a cut, in a figure's nominal units.
const HATCH_PITCH: f64 = 5.0;

/// What a line stands for, which decides how it is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LineKind {
    /// The hatching on the face of a cut.
    Hatch,
    /// A thin line between two layers, or on something that is seen through.
    Fine,
    /// A section, a normal, a dot, or another line that the view asks for.
    Detail(LineStyle),
    Silhouette,
    Edge,
}

impl LineKind {
    /// Kinds with a higher number are drawn later, and so lie over the others.
    pub fn drawing_order(self) -> u8 {
        match self {
            Self::Hatch => 0,
            Self::Fine => 1,
            Self::Detail(_) => 2,
            Self::Silhouette => 3,
            Self::Edge => 4,
        }
    }
}

/// Collects the triangles and the segments of one view, in the model's coordinates.
pub struct Primitives<'a> {
    pub camera: &'a Camera,
    pub triangles: Vec<Triangle>,
    pub segments: Vec<(LineKind, Vec<[Point; 2]>)>,
    /// What is cut away from everything that is added from here on.
    pub clipping: Clipping,
    /// How far everything that is added from here on is moved, after it has been cut.
    pub shift: Vector,
}

/// The segment on which a function that is linear over a triangle is zero, given its values at the corners.
pub fn contour(corners: [Point; 3], values: [f64; 3]) -> Option<[Point; 2]> {
    let crossed = [(0, 1), (1, 2), (2, 0)].into_iter().filter(|&(a, b)| (values[a] > 0.0) != (values[b] > 0.0));
    let mut ends = crossed.map(|(a, b)| corners[a].lerp(&corners[b], values[a] / (values[a] - values[b])));
    Some([ends.next()?, ends.next()?])
}

/// The piece of a segment on which a linear function is positive, if there is any.
pub fn clip_segment(ends: [Point; 2], height: impl Fn(Point) -> f64) -> Option<[Point; 2]> {
    let heights @ [from, to] = ends.map(height);
    let clipped = |end: usize| if heights[end] > 0.0 { ends[end] } else { ends[0].lerp(&ends[1], from / (from - to)) };
    (from > 0.0 || to > 0.0).then(|| [clipped(0), clipped(1)])
}

impl<'a> Primitives<'a> {
    /// No primitives yet, and no clipping or shift.
    pub fn new(camera: &'a Camera) -> Self {
        Self {
            camera,
            triangles: Vec::new(),
            segments: Vec::new(),
            clipping: Clipping::default(),
            shift: Vector::zeros(),
        }
    }

    /// The length in the model that is drawn as one nominal unit.
    pub fn length_per_unit(&self) -> f64 {
        self.camera.length_per_pixel() * self.camera.canvas.zoom
    }

    /// The pieces of a shape that the clipping leaves: what is short of its first surface, and what is beyond that but
    /// short of its second. `clip` keeps the piece of a shape on which a function is positive.
    fn remaining<T: Clone>(&self, shape: T, clip: impl Fn(T, &dyn Fn(Point) -> f64) -> Option<T>) -> [Option<T>; 2] {
        // What lies in a surface of the cut stays, whatever the rounding.
        let margin = 1e-6 * self.camera.bounding_sphere.1;
        let short_of = |index: usize, point: Point| {
            let (surface, side) = &self.clipping.surfaces[index];
            margin - side * surface.height(point)
        };
        match self.clipping.surfaces.len() {
            0 => [Some(shape), None],
            1 => [clip(shape, &|point| short_of(0, point)), None],
            _ => [
                clip(shape.clone(), &|point| short_of(0, point)),
                clip(shape, &|point| -short_of(0, point)).and_then(|rest| clip(rest, &|point| short_of(1, point))),
            ],
        }
    }

    /// Adds a triangle that hides the lines behind it.
    pub fn add_triangle(&mut self, corners: [Point; 3]) {
        let pieces = self.remaining(corners.to_vec(), |corners, height| Some(polygon::clipped(&corners, height)));
        for piece in pieces.into_iter().flatten() {
            let fan = (2..piece.len()).map(|k| Triangle([0, k - 1, k].map(|corner| piece[corner] + self.shift)));
            self.triangles.extend(fan);
        }
    }

    /// Adds a segment, which is drawn wherever no triangle hides it.
    pub fn add_line(&mut self, kind: LineKind, ends: [Point; 2]) {
        let pieces = self.remaining(ends, |ends, height| clip_segment(ends, height));
        let shifted = pieces.into_iter().flatten().map(|piece| piece.map(|end| end + self.shift));
        match self.segments.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, segments)) => segments.extend(shifted),
            None => self.segments.push((kind, shifted.collect())),
        }
    }

    /// Adds strokes, each in its own style.
    pub fn add_strokes(&mut self, strokes: &[Stroke]) {
        strokes.iter().for_each(|stroke| self.add_line(LineKind::Detail(stroke.style), stroke.ends));
    }

    /// Adds the piece of the silhouette that crosses a triangle, by the method of Hertzmann and Zorin.
    ///
    /// It lies where the interpolated normal is square to the line of sight, and so is smooth where the outline of the
    /// mesh itself would zigzag.
    pub fn add_silhouette(&mut self, kind: LineKind, corners: [Point; 3], normals: [Vector; 3]) {
        // The bias keeps rounding from drawing all over a surface that is seen edge-on.
        if let Some(ends) = contour(corners, normals.map(|normal| normal.dot(&self.camera.frame.toward) - 1e-5)) {
            self.add_line(kind, ends);
        }
    }

    /// Adds a triangle of a cut's face, hatched at 45°. The lines rise to the right, or else fall.
    pub fn add_hatched(&mut self, corners: [Point; 3], rises_to_right: bool) {
        let Camera { frame, canvas, focus, .. } = self.camera;
        let diagonal = frame.right * if rises_to_right { -1.0 } else { 1.0 } + frame.up;
        // A hatch line lies wherever the product with this vector is a whole number.
        let across = diagonal / (HATCH_PITCH * self.length_per_unit() * 2f64.sqrt());
        let levels = corners.map(|corner| (corner - focus.centre).dot(&across));
        // Lines far off the canvas are not made, or a close-up would have countless.
        let limit = (canvas.width + canvas.height) / (canvas.zoom * HATCH_PITCH) + self.shift.dot(&across).abs();
        let [min, max] =
            [f64::min, f64::max].map(|pick| pick(levels[0], pick(levels[1], levels[2])).clamp(-limit, limit));
        for line in min.ceil() as i64..=max.floor() as i64 {
            if let Some(ends) = contour(corners, levels.map(|level| level - line as f64)) {
                self.add_line(LineKind::Hatch, ends);
            }
        }
        self.add_triangle(corners);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contours_and_clipped_segments_end_where_the_function_is_zero() {
        let corners = [Point::origin(), Point::new(4.0, 0.0, 0.0), Point::new(0.0, 4.0, 0.0)];
        let height = |point: Point| point.x - 1.0;
        let on_edges = [Point::new(1.0, 0.0, 0.0), Point::new(1.0, 3.0, 0.0)];
        assert_eq!(contour(corners, corners.map(height)), Some(on_edges));
        assert_eq!(contour(corners, [1.0, 2.0, 3.0]), None);
        assert_eq!(clip_segment([corners[0], corners[1]], height), Some([on_edges[0], corners[1]]));
        assert_eq!(clip_segment([corners[0], corners[2]], height), None);
    }
}
