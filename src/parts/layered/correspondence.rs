//! Which section of one interface lies over which section of another. An interface may cover only part of the length.

use crate::error::Result;
use crate::geometry::{Border, Curve, Interpolation, Point, Scheme, Surface, SurfaceLocator, Vector, polygon};
use crate::parts::common::surfaces::sample_section;

/// Two interfaces end in the same planes if their ends differ by less than this fraction of the length.
const SAME_PLANE: f64 = 1e-4;
/// An interface covers only a part if it stops short of an end by more than this fraction of the length.
const SHORT: f64 = 5e-3;

/// Whether the middle of either of two opposite `borders` of `surface` lies well inside `other`, and not over one of
/// its borders.
pub fn stops_short(surface: &Surface, other: &SurfaceLocator, borders: [Border; 2]) -> bool {
    let size = other.surface().hull().diagonal();
    borders.into_iter().any(|border| {
        let curve = surface.border(border);
        let projection = other.closest(curve.point(curve.knots().at_fraction(0.5)));
        let distance = |border: Border| {
            let edge = other.surface().border(border);
            (edge.point(edge.closest(projection.point)) - projection.point).norm()
        };
        // A thick layer moves the projection sideways, so the margin grows with the distance between the surfaces.
        borders.into_iter().all(|border| distance(border) > SHORT * size + 1.5 * projection.distance)
    })
}

/// The sections of a surface, as their centres and their planes.
pub struct SectionPlanes<'a> {
    surface: &'a Surface,
    /// The centre of each section, as a function of v.
    centres: Curve,
}

impl<'a> SectionPlanes<'a> {
    pub fn new(surface: &'a Surface) -> Result<Self> {
        let vs = surface.v().subdivided(4, 1);
        let points: Vec<Point> = vs.iter().map(|&v| polygon::centroid(&sample_section(surface, v))).collect();
        Ok(Self { surface, centres: Interpolation::open(Scheme::Cubic, vs).curve(&points)? })
    }

    /// The centre of the section at `v`, and its plane's normal toward increasing v.
    ///
    /// The section of a flat panel spans no plane, so there the normal is the direction of the centres.
    fn plane(&self, v: f64) -> (Point, Vector) {
        let points = sample_section(self.surface, v);
        let ahead = self.centres.jet(v).dt;
        let min_area = 1e-2 * (points[0] - points[points.len() / 2]).norm_squared();
        let normal =
            polygon::area_vector(&points).try_normalize(min_area).or(ahead.try_normalize(0.0)).unwrap_or_default();
        (polygon::centroid(&points), normal * normal.dot(&ahead).signum())
    }

    /// The v of the section whose centre lies in a plane, by Newton's method, and the distance that remains. That is 0
    /// unless the plane lies beyond an end.
    fn section_in_plane(&self, (point, normal): (Point, Vector)) -> (f64, f64) {
        let height = |v: f64| (self.centres.point(v) - point).dot(&normal);
        let mut v = self.centres.closest(point);
        for _ in 0..12 {
            let step = height(v) / self.centres.jet(v).dt.dot(&normal);
            v = if step.is_finite() { (v - step).clamp(0.0, self.surface.v().end()) } else { v };
        }
        (v, height(v).abs())
    }
}

/// How one interface lies over the base interface, which covers the whole length.
pub struct Coverage<'a> {
    /// The range of the base's v that the interface covers.
    pub range: [f64; 2],
    planes: SectionPlanes<'a>,
    /// Whether sections are matched by their planes. Domes, which reach beyond one another, are matched by their
    /// fraction of the length instead.
    matches_by_plane: bool,
}

impl<'a> Coverage<'a> {
    /// Finds the sections of `base` that lie in the planes of the two ends of `surface`.
    pub fn new(surface: &'a Surface, base: &SectionPlanes) -> Result<Self> {
        let planes = SectionPlanes::new(surface)?;
        let length = base.surface.v().end();
        let [(from, before), (to, beyond)] = [0.0, surface.v().end()].map(|v| base.section_in_plane(planes.plane(v)));
        let range =
            [if from < SHORT * length { 0.0 } else { from }, if to > (1.0 - SHORT) * length { length } else { to }];
        let matches_by_plane = before.max(beyond) + (from - range[0]) + (range[1] - to) < SAME_PLANE * length;
        Ok(if range[0] < range[1] {
            Self { range, planes, matches_by_plane }
        } else {
            Self { range: [0.0, length], planes, matches_by_plane: false }
        })
    }

    /// The interface's section that lies over the base's section at `v`, which must be within the range.
    pub fn section(&self, v: f64, base: &SectionPlanes) -> Curve {
        let by_length = self.planes.surface.v().at_fraction((v - self.range[0]) / (self.range[1] - self.range[0]));
        self.planes.surface.curve_at_v(if self.matches_by_plane && !self.range.contains(&v) {
            self.planes.section_in_plane(base.plane(v)).0
        } else {
            by_length
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Axis;
    use crate::parts::common::revolve;

    fn cylinder(radius: f64, [from, to]: [f64; 2]) -> Surface {
        let ends = [from, to].map(|z| Point::new(z, radius, 0.0));
        revolve(&Interpolation::open(Scheme::Cubic, vec![0.0, to - from]).curve(&ends).unwrap(), Axis::Z).unwrap()
    }

    #[test]
    fn a_sleeve_covers_its_own_part_of_a_tube() {
        let (tube, sleeve) = (cylinder(10.0, [0.0, 100.0]), cylinder(11.0, [30.0, 70.0]));
        let ends = [Border::VStart, Border::VEnd];
        assert!(stops_short(&sleeve, &SurfaceLocator::new(&tube), ends));
        assert!(!stops_short(&cylinder(11.0, [0.0, 100.0]), &SurfaceLocator::new(&tube), ends));

        let base = SectionPlanes::new(&tube).unwrap();
        let coverage = Coverage::new(&sleeve, &base).unwrap();
        assert!((coverage.range[0] - 30.0).abs() < 1e-6 && (coverage.range[1] - 70.0).abs() < 1e-6);
        assert!((coverage.section(45.0, &base).point(1.0).z - 45.0).abs() < 1e-6);
    }
}
