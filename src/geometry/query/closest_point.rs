//! The closest point of a surface, and its wall thickness by the largest ball that fits behind it.

use nalgebra::Vector2;

use crate::geometry::nurbs::{Shape, Surface, SurfaceJet};
use crate::geometry::primitives::{Point, Uv};
use crate::geometry::solve::spacing::split;
use crate::geometry::spatial::{Bounds, Bvh, Triangle};

/// A cell is searched only if it may come within this fraction of the ball's radius from its centre. The ball is
/// refined at the end, where it touches.
const SEARCHED_RADIUS: f64 = 0.98;
/// The fractions of a cell at which it is sampled in each direction. Its far end is a fifth sample.
const CELL_SAMPLES: [f64; 4] = [0.0, 0.3, 0.5, 0.7];

/// The point of a surface that is nearest to some target.
#[derive(Debug, Clone, Copy)]
pub struct Projection {
    /// The parameters of the point.
    pub uv: Uv,
    /// The point of the surface.
    pub point: Point,
    /// The distance from the point to the target. It is never negative.
    pub distance: f64,
}

impl Surface {
    /// The point nearest to `target` that lies downhill from `seed`, by Newton's method.
    ///
    /// `region` holds the least and the greatest parameters that are allowed. The result is never further from the
    /// target than the seed is, but it is only a local minimum. A `SurfaceLocator` finds the global one.
    pub fn project(&self, target: Point, seed: Uv, region: [Uv; 2]) -> Projection {
        let mut uv = seed;
        let mut jet = self.jet(seed);
        let rounding = 1e-15 * target.coords.amax();
        'descent: for _ in 0..40 {
            let distance = (jet.point - target).norm();
            // A shorter move could not change the distance by more than its rounding.
            let resolution = 1e-8 * distance + rounding;
            let mut step = newton_step(&jet, target, uv, region);
            loop {
                let within = |k: usize| (uv[k] + step[k]).max(region[0][k]).min(region[1][k]);
                let next = Uv::new(within(0), within(1));
                let moved = (jet.du * (next.x - uv.x) + jet.dv * (next.y - uv.y)).norm();
                if !step.sum().is_finite() || moved <= resolution {
                    break 'descent;
                }
                let trial = self.jet(next);
                if (trial.point - target).norm() < distance {
                    (uv, jet) = (next, trial);
                    break;
                }
                step /= 3.0;
            }
        }
        Projection { uv, point: jet.point, distance: (jet.point - target).norm() }
    }
}

/// A descent step that slides along the region's edge where it would leave the region.
fn newton_step(jet: &SurfaceJet, target: Point, uv: Uv, [low, high]: [Uv; 2]) -> Vector2<f64> {
    let offset = jet.point - target;
    let gradient = Vector2::new(offset.dot(&jet.du), offset.dot(&jet.dv));
    let e = jet.du.norm_squared();
    let f = jet.du.dot(&jet.dv);
    let g = jet.dv.norm_squared();
    let (mut a, mut b, mut c) = (e + offset.dot(&jet.duu), f + offset.dot(&jet.duv), g + offset.dot(&jet.dvv));
    // Where the Hessian [a b; b c] is not safely positive definite, the Gauss-Newton matrix stands in.
    if a <= 0.0 || a * c - b * b <= 1e-4 * (e * g - f * f) {
        let damping = 1e-12 * (e + g);
        (a, b, c) = (e + damping, f, g + damping);
    }
    let leaves = |k: usize, step: f64| (uv[k] <= low[k] && step < 0.0) || (uv[k] >= high[k] && step > 0.0);
    let full = Vector2::new(b * gradient.y - c * gradient.x, b * gradient.x - a * gradient.y) / (a * c - b * b);
    if !leaves(0, full.x) && !leaves(1, full.y) {
        return full;
    }
    let (along_u, along_v) = (-gradient.x / a, -gradient.y / c);
    match (leaves(0, along_u), leaves(1, along_v)) {
        (true, true) => Vector2::zeros(),
        (true, false) => Vector2::new(0.0, along_v),
        (false, false) if leaves(0, full.x) => Vector2::new(0.0, along_v),
        (false, _) => Vector2::new(along_u, 0.0),
    }
}

/// A piece of the surface, within one polynomial patch, that lies within `sag` of its flat quadrilateral.
#[derive(Debug, Clone)]
struct Cell {
    region: [Uv; 2],
    corners: [Point; 4],
    middle: Point,
    sag: f64,
}

impl Cell {
    /// `at` gives the surface's point at an index of [`CELL_SAMPLES`] in u and one in v. The index 4 is the far end.
    fn new(low: Uv, high: Uv, at: impl Fn(usize, usize) -> Point) -> Self {
        let corners = [at(0, 0), at(4, 0), at(4, 4), at(0, 4)];
        // Stopping short of the far knots keeps evaluation on this side of a crease.
        let region = [low, high.map(f64::next_down)];
        let mut cell = Self { region, corners, middle: at(2, 2), sag: 0.0 };
        let samples = [at(1, 0), at(3, 4), at(0, 3), at(4, 1), cell.middle];
        cell.sag = 2.0 * samples.map(|point| cell.flat_distance(point)).into_iter().fold(0.0, f64::max);
        cell
    }

    /// The distance from `point` to the two flat triangles between the cell's corners.
    fn flat_distance(&self, point: Point) -> f64 {
        let [a, b, c, d] = self.corners;
        Triangle([a, b, c]).distance(point).min(Triangle([a, c, d]).distance(point))
    }

    /// The parameters that the target would have if the cell were a parallelogram, kept off its borders, which may be
    /// poles.
    fn seed(&self, target: Point) -> Uv {
        let ([a, b, c, d], offset) = (self.corners, target - self.middle);
        let (along_u, along_v) = ((b - a) + (c - d), (d - a) + (c - b));
        let e = along_u.norm_squared();
        let f = along_u.dot(&along_v);
        let g = along_v.norm_squared();
        let (p, q) = (offset.dot(&along_u), offset.dot(&along_v));
        let fractions = Vector2::new(g * p - f * q, e * q - f * p) * (2.0 / (e * g - f * f));
        if fractions.sum().is_finite() {
            self.centre()
                + (self.region[1] - self.region[0])
                    .component_mul(&fractions.map(|fraction| fraction.clamp(-0.49, 0.49)))
        } else {
            self.centre()
        }
    }

    fn centre(&self) -> Uv {
        nalgebra::center(&self.region[0], &self.region[1])
    }
}

/// A surface prepared for searches over the whole of it.
#[derive(Debug, Clone)]
pub struct SurfaceLocator {
    surface: Surface,
    cells: Vec<Cell>,
    tree: Bvh,
    size: f64,
}

impl SurfaceLocator {
    /// Cuts the surface into at least 16 by 16 cells, and builds a tree of their boxes.
    pub fn new(surface: &Surface) -> Self {
        let us = surface.u().subdivided(1, 16);
        let vs = surface.v().subdivided(1, 16);
        let fine_us = split(&us, &CELL_SAMPLES);
        let row = |v: &[f64]| {
            let lattice = surface.points(&fine_us, &split(v, &CELL_SAMPLES));
            let width = fine_us.len();
            let [from, to] = [v[0], v[1]];
            us.windows(2).enumerate().map(move |(i, u)| {
                Cell::new(Uv::new(u[0], from), Uv::new(u[1], to), |s, t| lattice[t * width + 4 * i + s])
            })
        };
        let cells: Vec<Cell> = vs.windows(2).flat_map(row).collect();
        let boxes: Vec<Bounds> = cells.iter().map(|cell| Bounds::from_iter(cell.corners).padded(cell.sag)).collect();
        Self { surface: surface.clone(), tree: Bvh::new(&boxes), cells, size: surface.hull().diagonal() }
    }

    /// The surface that is searched.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The point of the whole surface that is nearest to `target`.
    ///
    /// Every cell that could hold a nearer point is searched, so the wrong side of a thin wall is never taken.
    pub fn closest(&self, target: Point) -> Projection {
        let first = &self.cells[0];
        let mut best = Projection { uv: first.centre(), point: first.middle, distance: (first.middle - target).norm() };
        self.tree.minimise(
            best.distance.powi(2),
            |bounds, _| bounds.distance_squared(target),
            |item, _| {
                let cell = &self.cells[item];
                if cell.flat_distance(target) - cell.sag < best.distance {
                    let projection = self.surface.project(target, cell.seed(target), cell.region);
                    if projection.distance < best.distance {
                        best = projection;
                    }
                }
                best.distance.powi(2)
            },
        );
        best
    }

    /// The diameter of the largest ball that touches the surface from behind at `at` and holds no part of it.
    ///
    /// It is found by the shrinking-ball method of Ma, Bae and Choi, and is at most `limit`.
    pub fn wall_thickness(&self, at: &Shape, limit: f64) -> f64 {
        let centre = |radius: f64| at.point - at.normal * radius;
        let radius_through = |other: Point| {
            let offset = at.point - other;
            let depth = offset.dot(&at.normal);
            if depth > 1e-9 * self.size { offset.norm_squared() / (2.0 * depth) } else { f64::INFINITY }
        };
        // Each step takes the ball through the point that lies deepest within the last.
        let shrink = |(mut radius, mut uv): (f64, Uv), region: [Uv; 2], steps: usize| {
            for _ in 0..steps {
                let projection = self.surface.project(centre(radius), uv, region);
                let before = radius;
                let smaller = radius_through(projection.point);
                (radius, uv) = (radius.min(smaller), projection.uv);
                if radius > 0.99 * before {
                    break;
                }
            }
            (radius, uv)
        };
        // Only the ranking is used, and that a box which misses one ball misses all smaller ones.
        let bound = |bounds: &Bounds, radius: f64| {
            let gap = bounds.distance_squared(centre(radius)).sqrt() - radius;
            if gap < 0.0 { gap } else { f64::INFINITY }
        };
        let mut contact = None;
        let radius = self.tree.minimise(1.0 / at.k1.max(2.0 / limit), bound, |item, best| {
            let cell = &self.cells[item];
            let mut found = (best.min(radius_through(cell.middle)), cell.centre());
            if cell.flat_distance(centre(found.0)) - cell.sag < SEARCHED_RADIUS * found.0 {
                found = shrink(found, cell.region, 2);
            }
            if found.0 < best {
                contact = Some(found);
            }
            found.0
        });
        2.0 * contact.map_or(radius, |found| shrink(found, self.surface.domain(), 12).0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::primitives::Vector;
    use crate::geometry::testing::{assert_near, assert_same_point, surface_of};
    use std::f64::consts::TAU;

    #[test]
    fn a_flattened_tube_gives_its_near_wall_its_border_and_its_thickness() {
        let tube = surface_of(32, |u, v| Point::new(3.0 * (TAU * u).cos(), 0.2 * (TAU * u).sin(), 5.0 * v));
        let locator = SurfaceLocator::new(&tube);
        assert_same_point(locator.closest(Point::new(0.0, -0.01, 2.0)).point, Point::new(0.0, -0.2, 2.0), 1e-4);
        assert_near(locator.closest(Point::new(0.0, 0.2, 7.0)).distance, 2.0, 1e-6);
        let top = tube.shape(Uv::new(0.25, 0.5));
        assert!((top.normal - Vector::y()).norm() < 1e-4);
        assert_near(locator.wall_thickness(&top, 10.0), 0.4, 1e-3);
    }
}
