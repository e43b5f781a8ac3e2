//! The body of revolution that stands in for a mandrel of another shape while paths are planned, and the map back.

use std::f64::consts::TAU;

use super::planning::Meridian;
use crate::error::Result;
use crate::geometry::spacing::look_up;
use crate::geometry::{Interpolation, Point, Scheme, Surface, Uv, Vector, polygon};

/// The map from an angle round the equivalent body to the u that lies at the same fraction of the mandrel's girth.
#[derive(Debug)]
pub struct GirthMap {
    us: Vec<f64>,
    vs: Vec<f64>,
    /// For each v, the fraction of the girth up to each u.
    fractions: Vec<Vec<f64>>,
}

impl GirthMap {
    /// Tabulates the girth of `mandrel`, which must be closed in u.
    pub fn new(mandrel: &Surface) -> Self {
        let (us, vs) = (mandrel.u().subdivided(8, 512), mandrel.v().subdivided(4, 400));
        let fractions =
            |(lengths, _): (Vec<f64>, f64)| lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect();
        Self { fractions: measure_sections(mandrel, &us, &vs).into_iter().map(fractions).collect(), us, vs }
    }

    /// The mandrel's parameters for a `planned` angle and v. The angle may go round many times, and then so does u.
    pub fn to_mandrel(&self, planned: Uv) -> Uv {
        let turns = planned.x / TAU;
        let row = self.vs[1..self.vs.len() - 1].partition_point(|&v| v <= planned.y);
        let ends = [row, row + 1].map(|j| look_up(&self.fractions[j], &self.us, turns - turns.floor()));
        let period = self.us[self.us.len() - 1] - self.us[0];
        Uv::new(look_up(&self.vs[row..row + 2], &ends, planned.y) + period * turns.floor(), planned.y)
    }
}

/// For the section at each of `vs`: the length round it up to each of `us`, and the mean length of a unit of v.
fn measure_sections(surface: &Surface, us: &[f64], vs: &[f64]) -> Vec<(Vec<f64>, f64)> {
    let mut rates = Vec::new();
    surface.for_each_jet(us, vs, |_, jet| rates.push([jet.du.norm(), jet.du.cross(&jet.dv).norm()]));
    let of_row = |row: &[[f64; 2]]| {
        let mut lengths = vec![0.0];
        let mut area = 0.0;
        for (span, ends) in us.windows(2).zip(row.windows(2)) {
            let [length, strip_area] = [0, 1].map(|k| (ends[0][k] + ends[1][k]) / 2.0 * (span[1] - span[0]));
            lengths.push(lengths[lengths.len() - 1] + length.max(f64::MIN_POSITIVE));
            area += strip_area;
        }
        let girth = lengths[lengths.len() - 1];
        (lengths, area / girth)
    };
    rates.chunks(us.len()).map(of_row).collect()
}

/// The meridian of the body of revolution that has the same girth and the same area at every v as `surface`.
///
/// A prism and its equivalent cylinder unroll into the same strip, so a geodesic of one maps to a geodesic of the
/// other.
pub fn equivalent_meridian(surface: &Surface) -> Result<Meridian> {
    let (us, vs) = (surface.u().subdivided(2, 64), surface.v().breaks());
    let radii_and_speeds: Vec<(f64, f64)> = measure_sections(surface, &us, &vs)
        .into_iter()
        .map(|(lengths, speed)| (lengths[us.len() - 1] / TAU, speed))
        .collect();
    let mut points = vec![Point::new(0.0, radii_and_speeds[0].0, 0.0)];
    for (span, ends) in vs.windows(2).zip(radii_and_speeds.windows(2)) {
        let length = (ends[0].1 + ends[1].1) / 2.0 * (span[1] - span[0]);
        let axial_step = (length.powi(2) - (ends[1].0 - ends[0].0).powi(2)).max(1e-4 * length.powi(2)).sqrt();
        points.push(Point::new(points[points.len() - 1].x + axial_step, ends[1].0, 0.0));
    }
    Ok(Meridian::new(Interpolation::open(Scheme::Cubic, vs).curve(&points)?))
}

/// The largest slope of the surface against its axis, round the section at `v`.
pub fn max_axial_slope(surface: &Surface, v: f64) -> f64 {
    let shapes = surface.shapes(&surface.u().subdivided(1, 32), &[v]);
    let section_normal = polygon::area_vector(&shapes.iter().map(|shape| shape.point).collect::<Vec<_>>());
    let axis = section_normal.try_normalize(0.0).unwrap_or_else(Vector::z);
    shapes
        .iter()
        .map(|shape| shape.normal.dot(&axis).abs() / shape.normal.cross(&axis).norm().max(1e-9))
        .fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::common::Tables;
    use crate::parts::mandrel::{Mandrel, MandrelShape, SectionShape, SectionStation, Spine};

    #[test]
    fn a_prism_is_equivalent_to_the_cylinder_of_its_girth() {
        let section = SectionShape::Rectangle { width: 60.0, height: 40.0, radius: 10.0 };
        let sections = [0.0, 100.0].map(|at| SectionStation::new(at, section.clone())).to_vec();
        let shape = MandrelShape::Sections { sections, axis: Spine::Straight };
        let prism = Mandrel::new(&shape, &Tables::new(), None).unwrap().surface;
        let meridian = equivalent_meridian(&prism).unwrap();
        assert!((TAU * meridian.parallel(50.0).radius - (120.0 + TAU * 10.0)).abs() < 0.05);
        assert!((meridian.length() - 100.0).abs() < 1e-6 && max_axial_slope(&prism, 50.0) < 1e-9);

        let along_first_flat = GirthMap::new(&prism).to_mandrel(Uv::new(6.0 / meridian.parallel(50.0).radius, 50.0));
        assert!((prism.point(along_first_flat) - Point::new(30.0, 6.0, 50.0)).norm() < 0.01);
    }
}
