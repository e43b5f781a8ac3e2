//! Paths on a body of revolution, and the circuit that a pass and its mirror image make.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use rayon::prelude::*;

use super::meridian::Meridian;
use crate::geometry::{Heading, Uv, UvRate};
use crate::model::{Course, TapePoint};

/// A point of a planned path.
#[derive(Debug, Clone, Copy)]
pub struct PathPoint {
    /// The position and the direction. u is the angle round the axis.
    pub heading: Heading,
    /// The length of the path up to here.
    pub length: f64,
    /// The geodesic curvature that friction must hold.
    pub geodesic_curvature: f64,
}

impl PathPoint {
    /// The position along the meridian.
    pub fn v(&self) -> f64 {
        self.heading.uv.y
    }

    /// The angle through which the mandrel has turned since the start of the path.
    pub fn rotation_rad(&self) -> f64 {
        self.heading.uv.x
    }

    /// The circumference here, measured at right angles to the path. The bands of a layer must cover this width.
    pub fn width_to_cover(&self, meridian: &Meridian) -> f64 {
        TAU * meridian.parallel(self.v()).radius * self.heading.angle_rad.cos().abs()
    }
}

/// A path of two or more points, which starts at length 0 and at the angle 0.
#[derive(Debug, Clone)]
pub struct Path(pub Vec<PathPoint>);

impl Path {
    /// The path through `uvs`, which lie close together on a smooth curve that runs round the axis at both its ends.
    ///
    /// The geodesic curvature is dα/ds + sin α (dr/dm) / r, by Liouville's formula, with differences for dα/ds.
    pub fn through(meridian: &Meridian, uvs: &[Uv]) -> Self {
        // Each segment is its length and its angle to the meridian.
        let segment = |segment: &[Uv]| {
            let parallel = meridian.parallel((segment[0].y + segment[1].y) / 2.0);
            let round = parallel.radius * (segment[1].x - segment[0].x);
            let along = parallel.speed * (segment[1].y - segment[0].y);
            (round.hypot(along), round.atan2(along))
        };
        let end = [(0.0, FRAC_PI_2)];
        let segments: Vec<(f64, f64)> = end.into_iter().chain(uvs.windows(2).map(segment)).chain(end).collect();
        let mut length = 0.0;
        let point = |(&uv, sides): (&Uv, &[(f64, f64)])| {
            let [(before, first), (after, second)] = [sides[0], sides[1]];
            let parallel = meridian.parallel(uv.y);
            let angle_rad = (first * after + second * before) / (before + after);
            let geodesic_curvature =
                2.0 * (second - first) / (before + after) + parallel.slope * angle_rad.sin() / parallel.radius;
            length += before;
            PathPoint { heading: Heading { uv: Uv::new(uv.x - uvs[0].x, uv.y), angle_rad }, length, geodesic_curvature }
        };
        Self(uvs.iter().zip(segments.windows(2)).map(point).collect())
    }

    /// The point at which the path ends.
    pub fn last(&self) -> &PathPoint {
        &self.0[self.0.len() - 1]
    }

    /// The v at which the path starts, and the v at which it ends.
    pub fn end_vs(&self) -> [f64; 2] {
        [self.0[0].v(), self.last().v()]
    }

    /// The way back: the mirror image in a plane through the axis, run backward. It turns the mandrel the same way.
    pub fn return_pass(&self) -> Self {
        let end = self.last();
        let point = |point: &PathPoint| PathPoint {
            heading: Heading {
                uv: Uv::new(end.rotation_rad() - point.rotation_rad(), point.v()),
                angle_rad: PI - point.heading.angle_rad,
            },
            length: end.length - point.length,
            ..*point
        };
        Self(self.0.iter().rev().map(point).collect())
    }

    /// Continues the path with the points `next`, which are turned about the axis so that the first is where it ends.
    pub fn then(mut self, next: &[PathPoint]) -> Self {
        let (end, start) = (*self.last(), next[0]);
        self.0.extend(next[1..].iter().filter(|point| point.length > start.length * (1.0 + 1e-9)).map(|point| {
            let uv = Uv::new(end.rotation_rad() + point.rotation_rad() - start.rotation_rad(), point.v());
            PathPoint {
                heading: Heading { uv, ..point.heading },
                length: end.length + point.length - start.length,
                ..*point
            }
        }));
        self
    }

    /// Continues the path for `angle_rad` along the circle on which it ends. With pins, that needs no friction.
    pub fn with_dwell(mut self, meridian: &Meridian, angle_rad: f64, is_pinned: bool) -> Self {
        let end = *self.last();
        let parallel = meridian.parallel(self.last().v());
        let steps = if angle_rad > 1e-7 { (angle_rad / 0.5).ceil().max(3.0) } else { 0.0 };
        self.0.extend((1..=steps as usize).map(|k| angle_rad * k as f64 / steps).map(|rotation| PathPoint {
            heading: Heading { uv: Uv::new(end.rotation_rad() + rotation, end.v()), angle_rad: FRAC_PI_2 },
            length: end.length + parallel.radius * rotation,
            geodesic_curvature: if is_pinned { 0.0 } else { parallel.slope / parallel.radius },
        }));
        self
    }

    /// This pass and the way back, with a dwell at the near end and at the far end.
    pub fn circuit(&self, meridian: &Meridian, [near_rad, far_rad]: [f64; 2], is_pinned: bool) -> Self {
        self.clone()
            .with_dwell(meridian, far_rad, is_pinned)
            .then(&self.return_pass().0)
            .with_dwell(meridian, near_rad, is_pinned)
    }

    /// The largest width to cover, among the points whose v `counts`, or among all points if none does.
    pub fn max_width_to_cover(&self, meridian: &Meridian, counts: impl Fn(f64) -> bool) -> f64 {
        let any_counts = self.0.iter().any(|point| counts(point.v()));
        let counted = self.0.iter().filter(|point| !any_counts || counts(point.v()));
        counted.map(|point| point.width_to_cover(meridian)).fold(0.0, f64::max)
    }

    /// The largest slippage coefficient on the path.
    pub fn max_slippage(&self, meridian: &Meridian) -> f64 {
        let slippage = |point: &PathPoint| {
            point.geodesic_curvature.abs()
                / meridian
                    .parallel(point.v())
                    .normal_curvature(point.heading.angle_rad.sin())
                    .max(1e-6 / meridian.length())
        };
        self.0.iter().map(slippage).fold(0.0, f64::max)
    }

    /// The path as a course of tape on its body of revolution, turned by `rotation_rad` about the axis.
    pub fn course(&self, meridian: &Meridian, rotation_rad: f64) -> Course {
        let tape_point = |point: &PathPoint| {
            let heading = Heading { uv: point.heading.uv + UvRate::x() * rotation_rad, ..point.heading };
            TapePoint::new(&meridian.surface.frame(heading.uv), heading, point.length, point.geodesic_curvature)
        };
        Course(self.0.par_iter().with_min_len(512).map(tape_point).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::cone;

    /// A helix at 45° on a cylinder of radius 10 and length 20.
    fn helix(cylinder: &Meridian) -> Path {
        Path::through(cylinder, &(0..=20).map(|k| Uv::new(f64::from(k) / 10.0, f64::from(k))).collect::<Vec<_>>())
    }

    #[test]
    fn a_helix_on_a_cylinder_is_a_geodesic() {
        let cylinder = cone([10.0; 2], 20.0);
        let pass = helix(&cylinder);
        assert!((pass.last().length - 20.0 * 2f64.sqrt()).abs() < 1e-9);
        for point in &pass.0[1..20] {
            assert!((point.heading.angle_rad - PI / 4.0).abs() < 1e-9 && point.geodesic_curvature.abs() < 1e-9);
            assert!((point.width_to_cover(&cylinder) - TAU * 10.0 / 2f64.sqrt()).abs() < 1e-9);
        }
    }

    #[test]
    fn a_circuit_returns_to_its_start_after_two_passes_and_two_dwells() {
        let cylinder = cone([10.0; 2], 20.0);
        let end = *helix(&cylinder).circuit(&cylinder, [0.5, 1.0], false).last();
        assert_eq!(end.v(), 0.0);
        assert!((end.rotation_rad() - 5.5).abs() < 1e-9 && (end.length - (40.0 * 2f64.sqrt() + 15.0)).abs() < 1e-9);
    }
}
