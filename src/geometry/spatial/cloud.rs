//! Scattered points: their neighbours, their principal axes, and robust measures of their scatter.

use nalgebra::Matrix3;

use super::bounds::Bounds;
use super::bvh::Bvh;
use crate::geometry::primitives::{Point, Vector};

/// Points prepared for searches.
#[derive(Debug, Clone)]
pub struct PointCloud {
    points: Vec<Point>,
    tree: Bvh,
}

impl PointCloud {
    pub fn new(points: Vec<Point>) -> Self {
        let boxes: Vec<Bounds> = points.iter().map(|&point| Bounds { min: point, max: point }).collect();
        Self { tree: Bvh::new(&boxes), points }
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Its index. The cloud must have a point.
    pub fn nearest(&self, target: Point) -> usize {
        let mut nearest = 0;
        self.tree.minimise(
            f64::INFINITY,
            |bounds, _| bounds.distance_squared(target),
            |item, best| {
                let own = (self.points[item] - target).norm_squared();
                if own < best {
                    nearest = item;
                }
                own
            },
        );
        nearest
    }

    /// The distances and indices of at most `count` points within `reach` that `counts` accepts, nearest first.
    pub fn near(&self, target: Point, count: usize, reach: f64, counts: impl Fn(usize) -> bool) -> Vec<(f64, usize)> {
        let mut found: Vec<(f64, usize)> = Vec::with_capacity(count + 1);
        self.tree.minimise(
            reach * reach,
            |bounds, _| bounds.distance_squared(target),
            |item, best| {
                let own = (self.points[item] - target).norm_squared();
                if own < best && counts(item) {
                    found.insert(found.partition_point(|(known, _)| *known <= own), (own, item));
                    found.truncate(count);
                }
                found.get(count - 1).map_or(best, |(farthest, _)| *farthest)
            },
        );
        found.into_iter().map(|(squared, item)| (squared.sqrt(), item)).collect()
    }

    /// Those of one of its own points.
    pub fn neighbours(&self, own: usize, count: usize) -> Vec<(f64, usize)> {
        self.near(self.points[own], count, f64::INFINITY, |other| other != own)
    }
}

/// How points lie about their centre.
#[derive(Debug, Clone, Copy)]
pub struct PrincipalAxes {
    pub centre: Point,
    /// Right-handed unit columns, from the longest way to the thinnest.
    pub axes: Matrix3<f64>,
    /// The standard deviation along each axis.
    pub extents: Vector,
}

impl PrincipalAxes {
    pub fn of(points: &[Point]) -> Self {
        let centre = mean(points);
        let moments: Matrix3<f64> = points.iter().map(|point| (point - centre) * (point - centre).transpose()).sum();
        let eigen = (moments / points.len() as f64).symmetric_eigen();
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        let [first, second] = [order[0], order[1]].map(|k| Vector::from(eigen.eigenvectors.column(k)));
        let extents = order.map(|k| eigen.eigenvalues[k].max(0.0).sqrt()).into();
        Self { centre, axes: Matrix3::from_columns(&[first, second, first.cross(&second)]), extents }
    }

    /// The radius of gyration.
    pub fn radius(&self) -> f64 {
        self.extents.norm()
    }
}

pub fn mean(points: &[Point]) -> Point {
    (points.iter().map(|point| point.coords).sum::<Vector>() / points.len() as f64).into()
}

/// The value below which lies `share` of them. Zero if there are none.
pub fn quantile(values: impl IntoIterator<Item = f64>, fraction: f64) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by(((fraction * (last + 1) as f64) as usize).min(last), f64::total_cmp).1
}

/// The standard deviation of Gaussian errors about zero, from their median size, so that outliers do not count.
pub fn scatter(errors: impl IntoIterator<Item = f64>) -> f64 {
    1.4826 * quantile(errors.into_iter().map(f64::abs), 0.5)
}

/// At most `count` of them, spread through the list in a way that no period of it follows.
pub fn subsample<T: Copy>(all: &[T], count: usize) -> Vec<T> {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    if all.len() <= count {
        return all.to_vec();
    }
    let stride = all.len() as f64 / count as f64;
    (0..count).map(|k| all[(((k as f64 + (k as f64 * GOLDEN).fract()) * stride) as usize).min(all.len() - 1)]).collect()
}

/// Without those that lie several times further from the middle than most do.
pub fn without_outliers(points: &[Point]) -> Vec<Point> {
    let middle = Point::from([0, 1, 2].map(|k| quantile(points.iter().map(|point| point[k]), 0.5)));
    let reach = 3.0 * quantile(points.iter().map(|point| (point - middle).norm()), 0.9);
    points.iter().copied().filter(|point| (point - middle).norm() <= reach).collect()
}
