//! Finds where a layer folds over itself, as an offset does over a hollow whose radius is less than its height.

use crate::geometry::{Point, Surface, SurfaceJet, Uv};
use crate::model::Finding;
use crate::text::coordinates;

/// Interfaces that cross by less than this fraction of the part's size only show the rounding of their points.
pub const ROUNDING: f64 = 1e-5;

/// A finding about the innermost layer that folds, if one does. `interfaces` run from the inside out on common knots.
///
/// A folded interface has its normal reversed, so that it points back toward the first interface. That is tested at two
/// samples for each knot span, and only where the outermost interface is folded.
pub fn first_fold(interfaces: &[Surface]) -> Option<Finding> {
    let (base, outermost) = (&interfaces[0], &interfaces[interfaces.len() - 1]);
    let (us, vs) = (base.u().subdivided(2, 1), base.v().subdivided(2, 1));
    let mut base_points: Vec<Point> = Vec::new();
    base.for_each_jet(&us, &vs, |_, jet| base_points.push(jet.point));
    let tolerance = ROUNDING * base.hull().diagonal();
    let is_reversed = |jet: &SurfaceJet, base_point: Point| {
        let normal = jet.du.cross(&jet.dv).try_normalize(1e-9 * (jet.du.norm_squared() + jet.dv.norm_squared()));
        normal.is_some_and(|normal| (jet.point - base_point).dot(&normal) < -tolerance)
    };
    let mut folds: Vec<(Uv, Point)> = Vec::new();
    let mut base_points = base_points.into_iter();
    outermost.for_each_jet(&us, &vs, |uv, jet| {
        folds.extend(
            base_points.next().filter(|&base_point| is_reversed(jet, base_point)).map(|base_point| (uv, base_point)),
        )
    });
    let first_folded = |&(uv, base_point): &(Uv, Point)| {
        (interfaces.partition_point(|surface| !is_reversed(&surface.jet(uv), base_point)), uv)
    };
    let (number, uv) = folds.iter().map(first_folded).min_by_key(|(number, _)| *number)?;
    let position = interfaces[number.min(interfaces.len() - 1)].point(uv);

    let text = format!(
        "layer {number} folds over itself near {}, in a hollow too tight for it; round the hollow, as a greater `tolerance` does for a corner, or make the layers thinner",
        coordinates(position)
    );
    Some(Finding::defect(text, position))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Curve;
    use crate::model::Axis;
    use crate::parts::common::layers::NormalField;
    use crate::parts::common::revolve;

    #[test]
    fn a_layer_folds_once_it_is_higher_than_the_radius_of_the_hollow() {
        // The parabola r = 10 + z² has a radius of curvature of 0.5 at its waist.
        let waist = Curve::bezier([[-1.0, 11.0], [0.0, 9.0], [1.0, 11.0]].map(|[z, r]| Point::new(z, r, 0.0)).to_vec());
        let waist = waist.unwrap();
        let nodes: Vec<f64> = (0..=40).map(|k| f64::from(k) / 40.0).collect();
        let points: Vec<Point> = nodes.iter().map(|&t| waist.point(t)).collect();
        let meridian = crate::geometry::Interpolation::open(crate::geometry::Scheme::Cubic, nodes).curve(&points);
        let normals = NormalField::new(revolve(&meridian.unwrap(), Axis::Z).unwrap(), true).unwrap();
        let rows = normals.base.v().control_count();
        let interfaces = [0.0, 0.2, 0.4, 0.7].map(|height| normals.offset(&vec![height; rows]).unwrap());
        assert!(first_fold(&interfaces[..3]).is_none());
        assert!(first_fold(&interfaces).unwrap().text.starts_with("layer 3 folds"));
    }
}
