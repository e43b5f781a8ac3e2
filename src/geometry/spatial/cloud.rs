//! Scattered points: their neighbours, their principal axes, and robust measures of their scatter.

use nalgebra::Matrix3;

use super::bounds::Bounds;
use super::bvh::Bvh;
use crate::geometry::primitives::{Point, Vector};

/// Points with a search tree, for finding nearest neighbours.
#[derive(Debug, Clone)]
pub struct PointCloud {
    points: Vec<Point>,
    tree: Bvh,
}

impl PointCloud {
    /// Builds the search tree. The points keep their order.
    pub fn new(points: Vec<Point>) -> Self {
        let boxes: Vec<Bounds> = points.iter().map(|&point| Bounds { min: point, max: point }).collect();
        Self { tree: Bvh::new(&boxes), points }
    }

    /// The points, in the order in which they were given.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The index of the point nearest to `target`. The cloud must not be empty.
    pub fn nearest(&self, target: Point) -> usize {
        let mut nearest = 0;
        self.tree.minimise(
            f64::INFINITY,
            |bounds, _| bounds.distance_squared(target),
            |item, best| {
                let squared = (self.points[item] - target).norm_squared();
                if squared < best {
                    nearest = item;
                }
                squared
            },
        );
        nearest
    }

    /// The distances and indices of the `count` nearest points that lie within `max_distance` and that `accept` allows,
    /// nearest first. `count` must not be zero.
    pub fn near(
        &self,
        target: Point,
        count: usize,
        max_distance: f64,
        accept: impl Fn(usize) -> bool,
    ) -> Vec<(f64, usize)> {
        let mut found: Vec<(f64, usize)> = Vec::with_capacity(count + 1);
        self.tree.minimise(
            max_distance * max_distance,
            |bounds, _| bounds.distance_squared(target),
            |item, best| {
                let squared = (self.points[item] - target).norm_squared();
                if squared < best && accept(item) {
                    found.insert(found.partition_point(|(other, _)| *other <= squared), (squared, item));
                    found.truncate(count);
                }
                found.get(count - 1).map_or(best, |(farthest, _)| *farthest)
            },
        );
        found.into_iter().map(|(squared, item)| (squared.sqrt(), item)).collect()
    }

    /// The distances and indices of the `count` other points that are nearest to point `index`, nearest first.
    pub fn neighbours(&self, index: usize, count: usize) -> Vec<(f64, usize)> {
        self.near(self.points[index], count, f64::INFINITY, |other| other != index)
    }
}

/// The principal component analysis of a set of points.
#[derive(Debug, Clone, Copy)]
pub struct PrincipalAxes {
    /// The mean of the points.
    pub centre: Point,
    /// The axes as right-handed unit columns, from that of the greatest extent to that of the least.
    pub axes: Matrix3<f64>,
    /// The standard deviation along each axis.
    pub extents: Vector,
}

impl PrincipalAxes {
    /// The eigenvectors of the points' covariance. There must be a point. Axes of equal extent are arbitrary.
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

/// The mean of one or more points.
pub fn mean(points: &[Point]) -> Point {
    (points.iter().map(|point| point.coords).sum::<Vector>() / points.len() as f64).into()
}

/// The value below which this `fraction` of the values lie, without interpolation. It is zero if there are none.
pub fn quantile(values: impl IntoIterator<Item = f64>, fraction: f64) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by(((fraction * (last + 1) as f64) as usize).min(last), f64::total_cmp).1
}

/// The standard deviation of Gaussian errors about zero, from their median absolute value, so that outliers do not
/// count.
pub fn robust_deviation(errors: impl IntoIterator<Item = f64>) -> f64 {
    const DEVIATIONS_PER_MEDIAN: f64 = 1.4826;
    DEVIATIONS_PER_MEDIAN * quantile(errors.into_iter().map(f64::abs), 0.5)
}

/// At most `count` items, spread evenly through the list. The golden ratio jitters them, so that they follow no period
/// of the list, such as its scan lines.
pub fn subsample<T: Copy>(all: &[T], count: usize) -> Vec<T> {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    if all.len() <= count {
        return all.to_vec();
    }
    let stride = all.len() as f64 / count as f64;
    (0..count).map(|k| all[(((k as f64 + (k as f64 * GOLDEN).fract()) * stride) as usize).min(all.len() - 1)]).collect()
}

/// The points without those that are over three times as far from their median as nine tenths of them are.
pub fn without_outliers(points: &[Point]) -> Vec<Point> {
    let middle = Point::from([0, 1, 2].map(|k| quantile(points.iter().map(|point| point[k]), 0.5)));
    let limit = 3.0 * quantile(points.iter().map(|point| (point - middle).norm()), 0.9);
    points.iter().copied().filter(|point| (point - middle).norm() <= limit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, ellipse, gaussian_noise, xy};

    #[test]
    fn neighbours_come_nearest_first() {
        let cloud = PointCloud::new([0.0, 7.0, 1.0, 3.0].map(|x| xy(x, 0.0)).to_vec());
        assert_eq!(cloud.neighbours(2, 2), [(1.0, 0), (2.0, 3)]);
        assert_eq!(cloud.nearest(xy(6.0, 9.0)), 1);
    }

    #[test]
    fn an_ellipse_has_its_axes_and_loses_an_outlier() {
        let axes = PrincipalAxes::of(&without_outliers(&[ellipse(1.0, 3.0, 100), vec![xy(50.0, 0.0)]].concat()));
        assert_near(axes.axes[(1, 0)].abs(), 1.0, 1e-12);
        assert!((axes.extents * 2f64.sqrt() - Vector::new(3.0, 1.0, 0.0)).norm() < 1e-7);
    }

    #[test]
    fn scatter_is_the_standard_deviation_despite_outliers() {
        let mut random = fastrand::Rng::with_seed(1);
        assert_near(
            robust_deviation((0..5000).map(|k| if k % 100 == 0 { 1e6 } else { 2.0 * gaussian_noise(&mut random) })),
            2.0,
            0.1,
        );
    }
}
