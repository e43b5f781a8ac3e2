//! Surfaces of revolution.

use std::f64::consts::TAU;

use crate::error::Result;
use crate::geometry::{Curve, Interpolation, Point, Scheme, Surface};
use crate::model::Axis;

/// Turns a meridian, whose x is the axial position and whose y is the radius, once about `axis`.
///
/// u is the angle in radians, and v is the meridian's parameter. The circles are periodic cubics, and so not exact.
/// Normals point away from the axis where the meridian runs in the axis's direction.
pub fn revolve(meridian: &Curve, axis: Axis) -> Result<Surface> {
    let unit_circle = axis.circle_points(0.0, 1.0);
    let angles = (0..unit_circle.len()).map(|k| TAU * k as f64 / (unit_circle.len() - 1) as f64).collect();
    let circle = Interpolation::periodic(Scheme::Cubic, angles).curve(&unit_circle)?;
    let ring =
        |at: &Point| circle.control().iter().map(|point| point * at.y + axis.direction() * at.x).collect::<Vec<_>>();
    Ok(Surface::new(
        circle.knots().clone(),
        meridian.knots().clone(),
        meridian.control().iter().flat_map(ring).collect(),
    )?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Uv;

    #[test]
    fn a_line_gives_a_cone_with_outward_normals() {
        let line = Curve::bezier(vec![Point::new(0.0, 2.0, 0.0), Point::new(4.0, 3.0, 0.0)]).unwrap();
        let cone = revolve(&line, Axis::Z).unwrap();
        for k in 0..20 {
            let shape = cone.shape(Uv::new(0.31 * f64::from(k), 0.05 * f64::from(k)));
            assert!((Axis::Z.radius(shape.point) - (2.0 + shape.point.z / 4.0)).abs() < 1e-4);
            assert!(shape.normal.xy().dot(&shape.point.coords.xy()) > 0.0);
        }
    }
}
