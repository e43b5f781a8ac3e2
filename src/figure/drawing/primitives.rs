//! What a line drawing is made from: triangles that hide, and straight pieces of lines that they may hide.

use crate::figure::camera::Camera;
use crate::figure::clipping::Clipping;
use crate::figure::strokes::{LineStyle, Stroke};
use crate::geometry::{Point, Triangle, Vector, polygon};

/// Between the lines that hatch a cut, in a figure's nominal units.
const HATCH_PITCH: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LineKind {
    Hatch,
    /// Between two layers, or of something that is seen through.
    Fine,
    /// Sections, hairs, dots and whatever else the view asks for.
    Detail(LineStyle),
    Silhouette,
    Edge,
}

pub struct Primitives<'a> {
    pub camera: &'a Camera,
    pub triangles: Vec<Triangle>,
    pub lines: Vec<(LineKind, Vec<[Point; 2]>)>,
    /// What is cut from all that is added, and how far that is then moved.
    pub clipping: Clipping,
    pub shift: Vector,
}

/// Where a value that is linear over a triangle is zero.
pub fn contour(corners: [Point; 3], values: [f64; 3]) -> Option<[Point; 2]> {
    let crossed = [(0, 1), (1, 2), (2, 0)].into_iter().filter(|&(a, b)| (values[a] > 0.0) != (values[b] > 0.0));
    let mut ends = crossed.map(|(a, b)| corners[a].lerp(&corners[b], values[a] / (values[a] - values[b])));
    Some([ends.next()?, ends.next()?])
}

/// The stretch of a line on which a linear height is positive.
pub fn above(ends: [Point; 2], height: impl Fn(Point) -> f64) -> Option<[Point; 2]> {
    let [from, to] = ends.map(height);
    let kept = |end: usize, own: f64| if own > 0.0 { ends[end] } else { ends[0].lerp(&ends[1], from / (from - to)) };
    (from > 0.0 || to > 0.0).then(|| [kept(0, from), kept(1, to)])
}

impl<'a> Primitives<'a> {
    pub fn new(camera: &'a Camera) -> Self {
        Self { camera, triangles: Vec::new(), lines: Vec::new(), clipping: Clipping::default(), shift: Vector::zeros() }
    }

    /// The length that is drawn as one nominal unit.
    pub fn unit(&self) -> f64 {
        self.camera.length_per_pixel() * self.camera.canvas.zoom
    }

    /// What stays lies short of the first wall, or beyond it and short of the second.
    fn kept<T: Clone>(&self, whole: T, above: impl Fn(T, &dyn Fn(Point) -> f64) -> Option<T>) -> [Option<T>; 2] {
        let beyond =
            |wall: usize, point: Point| self.clipping.surfaces[wall].1 * self.clipping.surfaces[wall].0.height(point);
        // What lies in a wall stays.
        let short = |wall: usize, point: Point| 1e-6 * self.camera.extent.1 - beyond(wall, point);
        match self.clipping.surfaces.len() {
            0 => [Some(whole), None],
            1 => [above(whole, &|point| short(0, point)), None],
            _ => [
                above(whole.clone(), &|point| short(0, point)),
                above(whole, &|point| -short(0, point)).and_then(|rest| above(rest, &|point| short(1, point))),
            ],
        }
    }

    pub fn add_triangle(&mut self, corners: [Point; 3]) {
        for kept in
            self.kept(corners.to_vec(), |own, height| Some(polygon::clipped(&own, height))).into_iter().flatten()
        {
            self.triangles
                .extend((2..kept.len()).map(|k| Triangle([0, k - 1, k].map(|corner| kept[corner] + self.shift))));
        }
    }

    pub fn add_line(&mut self, kind: LineKind, ends: [Point; 2]) {
        let kept = self
            .kept(ends, |own, height| above(own, height))
            .into_iter()
            .flatten()
            .map(|own| own.map(|end| end + self.shift));
        match self.lines.iter_mut().find(|(own, _)| *own == kind) {
            Some((_, lines)) => lines.extend(kept),
            None => self.lines.push((kind, kept.collect())),
        }
    }

    pub fn add_strokes(&mut self, strokes: &[Stroke]) {
        strokes.iter().for_each(|stroke| self.add_line(LineKind::Detail(stroke.style), stroke.ends));
    }

    /// From the surface's own normals, and so smooth where the mesh's outline would zigzag (Hertzmann and Zorin).
    pub fn add_silhouette(&mut self, kind: LineKind, corners: [Point; 3], normals: [Vector; 3]) {
        // The bias keeps rounding from drawing on a surface that is seen edge-on.
        if let Some(ends) = contour(corners, normals.map(|normal| normal.dot(&self.camera.frame.toward) - 1e-5)) {
            self.add_line(kind, ends);
        }
    }

    /// A piece of a cut's face, hatched at 45° one way or the other.
    pub fn add_hatched(&mut self, corners: [Point; 3], is_rising: bool) {
        let frame = self.camera.frame;
        let across =
            (frame.right * if is_rising { -1.0 } else { 1.0 } + frame.up) / (HATCH_PITCH * self.unit() * 2f64.sqrt());
        let levels = corners.map(|corner| (corner - self.camera.focus.centre).dot(&across));
        // No further than the canvas reaches, however close the view.
        let reach = (self.camera.canvas.width + self.camera.canvas.height) / (self.camera.canvas.zoom * HATCH_PITCH)
            + self.shift.dot(&across).abs();
        let [least, most] =
            [f64::min, f64::max].map(|pick| pick(levels[0], pick(levels[1], levels[2])).clamp(-reach, reach));
        for level in least.ceil() as i64..=most.floor() as i64 {
            contour(corners, levels.map(|own| own - level as f64))
                .into_iter()
                .for_each(|ends| self.add_line(LineKind::Hatch, ends));
        }
        self.add_triangle(corners);
    }
}
