//! Hidden-line removal: which pieces of a polyline can be seen.

use rayon::prelude::*;

use crate::figure::camera::Camera;
use crate::figure::canvas::Position;
use crate::geometry::{Bounds, Bvh, Point, Triangle};

/// A run shorter than this, in nominal units, is taken for noise and joins its neighbours.
const MIN_RUN_LENGTH: f64 = 1.5;
/// Triangles reach this many pixels beyond their edges, so that a line right behind a shared edge is hidden by one.
const EDGE_TOLERANCE: f64 = 1e-6;
/// The number of times that a step is halved to find where a line passes out of sight.
const BISECTIONS: usize = 5;

/// A piece of a polyline that is all seen or all hidden.
#[derive(Debug, Clone, PartialEq)]
pub struct Run {
    pub is_seen: bool,
    pub points: Vec<Position>,
}

/// The length of a polyline.
pub fn length(points: &[Position]) -> f64 {
    points.windows(2).map(|ends| (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1])).sum()
}

/// A point of the model as x and y on the canvas and its height toward the eye, all in pixels.
pub fn to_canvas(camera: &Camera, point: Point) -> Point {
    let [x, y] = camera.position_of(point);
    Point::new(x, y, (point - camera.focus.centre).dot(&camera.frame.toward) / camera.length_per_pixel())
}

/// Tests points against the triangles of a view, which are held in a bounding volume hierarchy.
///
/// All its points are in the coordinates of [`to_canvas`].
pub struct VisibilityTest {
    triangles: Vec<Triangle>,
    tree: Bvh,
    /// A triangle hides no point within this many pixels of its plane.
    tolerance: f64,
    zoom: f64,
}

impl VisibilityTest {
    /// The distance between the points of a line that are tested, in nominal units.
    pub const STEP: f64 = 0.7;

    /// Takes triangles in the model's coordinates. A line on a surface may lie under its mesh by `tolerance`.
    pub fn new(camera: &Camera, triangles: &[Triangle], tolerance: f64) -> Self {
        let canvas = Bounds {
            min: Point::new(0.0, 0.0, f64::MIN),
            max: Point::new(camera.canvas.width, camera.canvas.height, f64::MAX),
        };
        let projected =
            triangles.par_iter().map(|triangle| Triangle(triangle.0.map(|corner| to_canvas(camera, corner))));
        let can_hide = |triangle: &Triangle| triangle.area_vector().z != 0.0 && triangle.bounds().overlaps(&canvas);
        Self::on_canvas(projected.filter(can_hide).collect(), tolerance / camera.length_per_pixel(), camera.canvas.zoom)
    }

    fn on_canvas(triangles: Vec<Triangle>, tolerance: f64, zoom: f64) -> Self {
        let boxes: Vec<Bounds> = triangles.iter().map(|triangle| triangle.bounds().padded(EDGE_TOLERANCE)).collect();
        Self { tree: Bvh::new(&boxes), triangles, tolerance, zoom }
    }

    fn sees(&self, at: Point) -> bool {
        let may_hide = |bounds: &Bounds| {
            bounds.max.z > at.z + self.tolerance && (0..2).all(|k| bounds.min[k] <= at[k] && at[k] <= bounds.max[k])
        };
        let hides = |triangle: &Triangle| {
            let [a, b, c] = triangle.0;
            let area = triangle.area_vector();
            let is_within = [(a, b), (b, c), (c, a)].iter().all(|(from, to)| {
                (to - from).xy().perp(&(at - from).xy()) * area.z.signum() >= -EDGE_TOLERANCE * (to - from).xy().norm()
            });
            is_within && (a - at).dot(&area) * area.z.signum() > self.tolerance * area.norm()
        };
        // What hides the point costs 0 and all else 1, so the search for the minimum stops at the first that does.
        let box_cost = |bounds: &Bounds, _| f64::from(!may_hide(bounds));
        self.tree.minimise(1.0, box_cost, |index, _| f64::from(!hides(&self.triangles[index]))) > 0.0
    }

    /// Splits a polyline into runs, by testing points a step apart and bisecting where the answer changes.
    ///
    /// Neighbouring points of a run are at most a step apart. An obstacle narrower than a step may be missed.
    pub fn runs(&self, line: &[Point]) -> Vec<Run> {
        let mut runs = Vec::new();
        let mut run = Run { is_seen: self.sees(line[0]), points: vec![line[0].xy().into()] };
        for ends in line.windows(2) {
            let steps = ((ends[1] - ends[0]).xy().norm() / (Self::STEP * self.zoom)).ceil().max(1.0);
            for step in 1..=steps as usize {
                let [before, here] = [step - 1, step].map(|k| ends[0].lerp(&ends[1], k as f64 / steps));
                let is_seen = self.sees(here);
                if is_seen != run.is_seen {
                    let change: Position = self.find_change(before, here, is_seen).xy().into();
                    run.points.push(change);
                    runs.push(std::mem::replace(&mut run, Run { is_seen, points: vec![change] }));
                }
                run.points.push(here.xy().into());
            }
        }
        runs.push(run);
        merge_short_runs(runs, MIN_RUN_LENGTH * self.zoom)
    }

    /// Bisects between two points that differ in visibility, and returns a point just on the second one's side.
    fn find_change(&self, mut before: Point, mut after: Point, is_seen_after: bool) -> Point {
        for _ in 0..BISECTIONS {
            let middle = nalgebra::center(&before, &after);
            if self.sees(middle) == is_seen_after { after = middle } else { before = middle }
        }
        after
    }
}

/// Joins neighbouring runs that are alike, and gives any run shorter than `min_length` to its neighbour.
pub fn merge_short_runs(runs: Vec<Run>, min_length: f64) -> Vec<Run> {
    let mut merged: Vec<Run> = Vec::new();
    for run in runs {
        let follows_first = merged.len() == 1;
        match merged.last_mut() {
            Some(last) if last.is_seen == run.is_seen || length(&run.points) < min_length => {
                last.points.extend(&run.points[1..]);
            }
            Some(first) if follows_first && length(&first.points) < min_length => {
                *first = Run { points: [&first.points, &run.points[1..]].concat(), ..run };
            }
            _ => merged.push(run),
        }
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_hidden_just_where_it_passes_behind_a_triangle() {
        let triangle = Triangle([[20.0, 0.0], [60.0, 0.0], [20.0, 40.0]].map(|[x, y]| Point::new(x, y, 5.0)));
        let test = VisibilityTest::on_canvas(vec![triangle], 0.1, 1.0);
        let runs_at = |z: f64| test.runs(&[Point::new(0.0, 10.0, z), Point::new(100.0, 10.0, z)]);
        let behind = runs_at(0.0);
        assert_eq!(behind.iter().map(|run| run.is_seen).collect::<Vec<_>>(), [true, false, true]);
        assert!((behind[1].points[0][0] - 20.0).abs() < 0.03 && (behind[2].points[0][0] - 50.0).abs() < 0.03);
        // A line within the tolerance behind the triangle lies on it, and is seen like one in front.
        assert!([4.95, 9.0].into_iter().all(|z| matches!(runs_at(z)[..], [Run { is_seen: true, .. }])));
    }
}
