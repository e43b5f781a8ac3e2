//! Which stretches of a line can be seen.

use rayon::prelude::*;

use crate::figure::camera::Camera;
use crate::figure::canvas::Position;
use crate::geometry::{Bounds, Bvh, Point, Triangle};

/// In nominal units: the distance between the places that are tested, and the shortest stretch that is told apart.
const STEP: f64 = 0.7;
const SHORTEST: f64 = 1.5;
/// In pixels. A line right behind a triangle's edge is hidden, whatever the rounding.
const BRIM: f64 = 1e-6;

/// Points in it are x and y on the canvas and the height toward the eye, all in pixels.
pub struct VisibilityTest<'a> {
    camera: &'a Camera,
    triangles: Vec<Triangle>,
    tree: Bvh,
    /// A triangle hides no point that lies within this of its plane, since a line and its surface's mesh differ by as much.
    tolerance: f64,
}

/// A stretch that is all seen or all hidden.
#[derive(Debug, Clone)]
pub struct Run {
    pub is_seen: bool,
    pub points: Vec<Position>,
}

pub fn length(points: &[Position]) -> f64 {
    points.windows(2).map(|link| (link[1][0] - link[0][0]).hypot(link[1][1] - link[0][1])).sum()
}

pub fn drawn(camera: &Camera, point: Point) -> Point {
    let [x, y] = camera.position_of(point);
    Point::new(x, y, (point - camera.focus.centre).dot(&camera.frame.toward) / camera.length_per_pixel())
}

impl<'a> VisibilityTest<'a> {
    /// `slack` is a length of the model's.
    pub fn new(camera: &'a Camera, triangles: &[Triangle], tolerance: f64) -> Self {
        let canvas = Bounds {
            min: Point::new(0.0, 0.0, f64::MIN),
            max: Point::new(camera.canvas.width, camera.canvas.height, f64::MAX),
        };
        let triangles = triangles.par_iter().map(|own| Triangle(own.0.map(|corner| drawn(camera, corner))));
        let triangles: Vec<Triangle> =
            triangles.filter(|own| own.area_vector().z != 0.0 && own.bounds().overlaps(&canvas)).collect();
        let tree = Bvh::new(&triangles.iter().map(|own| own.bounds().padded(BRIM)).collect::<Vec<_>>());
        Self { camera, triangles, tree, tolerance: tolerance / camera.length_per_pixel() }
    }

    fn sees(&self, at: Point) -> bool {
        let may_hide = |bounds: &Bounds| {
            bounds.max.z > at.z + self.tolerance && (0..2).all(|k| bounds.min[k] <= at[k] && at[k] <= bounds.max[k])
        };
        let hides = |triangle: &Triangle| {
            let (area, [a, b, c]) = (triangle.area_vector(), triangle.0);
            let is_within = [(a, b), (b, c), (c, a)].iter().all(|(from, to)| {
                (to - from).xy().perp(&(at - from).xy()) * area.z.signum() >= -BRIM * (to - from).xy().norm()
            });
            is_within && (a - at).dot(&area) * area.z.signum() > self.tolerance * area.norm()
        };
        self.tree.minimise(
            1.0,
            |bounds, _| f64::from(!may_hide(bounds)),
            |index, _| f64::from(!hides(&self.triangles[index])),
        ) > 0.0
    }

    /// `line` is as [`drawn`] gives it. Points of the runs are at most a step apart.
    pub fn runs(&self, line: &[Point]) -> Vec<Run> {
        let zoom = self.camera.canvas.zoom;
        let mut runs = vec![Run { is_seen: self.sees(line[0]), points: vec![line[0].xy().into()] }];
        for link in line.windows(2) {
            let steps = ((link[1] - link[0]).xy().norm() / (STEP * zoom)).ceil().max(1.0);
            for step in 1..=steps as usize {
                let [mut before, here] = [step - 1, step].map(|k| link[0].lerp(&link[1], k as f64 / steps));
                let (is_seen, last) = (self.sees(here), runs.len() - 1);
                if is_seen != runs[last].is_seen {
                    let mut after = here;
                    for _ in 0..5 {
                        let middle = nalgebra::center(&before, &after);
                        *if self.sees(middle) == is_seen { &mut after } else { &mut before } = middle;
                    }
                    runs[last].points.push(after.xy().into());
                    runs.push(Run { is_seen, points: vec![after.xy().into()] });
                }
                runs.iter_mut().last().into_iter().for_each(|run| run.points.push(here.xy().into()));
            }
        }
        steadied(runs, SHORTEST * zoom)
    }
}

/// A run shorter than `shortest` joins those beside it.
pub fn steadied(runs: Vec<Run>, shortest: f64) -> Vec<Run> {
    let mut steady: Vec<Run> = Vec::new();
    for run in runs {
        let is_first = steady.len() == 1;
        match steady.last_mut() {
            Some(last) if last.is_seen == run.is_seen || length(&run.points) < shortest => {
                last.points.extend(&run.points[1..])
            }
            Some(last) if is_first && length(&last.points) < shortest => {
                *last = Run { points: [&last.points, &run.points[1..]].concat(), ..run }
            }
            _ => steady.push(run),
        }
    }
    steady
}
