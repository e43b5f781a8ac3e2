//! The stack of layers under or over one point: how far along its normal each interface lies.

use nalgebra::Matrix3;

use super::measures::NEGLIGIBLE_THICKNESS;
use crate::geometry::{Shape, Surface, Uv};
use crate::model::LayeredBody;

/// Newton's method starts from the neighbouring interface, so it needs only a few steps.
const MAX_NEWTON_STEPS: usize = 8;

/// Carries a point of a part's faces over to its layers: the parameters on the interfaces, and the point with its normal
/// turned toward the higher layer numbers.
///
/// Layers on a mandrel share the parameters of its face. Those of a laminated blade do not, so there the nearest node of
/// the laminate's grid is taken.
pub fn on_layers(body: &LayeredBody, uv: Uv, shape: &Shape) -> (Uv, Shape) {
    let Some(laminate) = &body.laminate else { return (uv, *shape) };
    let chord_ends = (0..laminate.chords.len()).flat_map(|node| [(node, 0), (node, 1)]);
    let distance = |&(node, side): &(usize, usize)| (laminate.chords[node].ends[side] - shape.point).norm_squared();
    let (node, side) = chord_ends.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default();
    let width = laminate.us.len();
    // The layers are numbered from the pressure side, whose outward normal therefore points away from them.
    let normal = if side == 0 { -shape.normal } else { shape.normal };
    (Uv::new(laminate.us[node % width], laminate.vs[node / width]), Shape { normal, ..*shape })
}

/// The signed distance of each interface along the normal of `from`, which is a point of the body at `uv`.
///
/// The distances never decrease, and two are equal where the layer between them has ended. Where the normal leaves
/// through an end of the body, the remaining interfaces are measured at that end.
pub fn depths(body: &LayeredBody, uv: Uv, from: &Shape) -> Vec<f64> {
    let mut uv = uv;
    let depth = |interface: &Surface| {
        uv = meet_normal(interface, uv, from, body.is_tube);
        (interface.point(uv) - from.point).dot(&from.normal)
    };
    let mut depths: Vec<f64> = body.volume.interfaces().iter().map(depth).collect();
    let [low, high] = body.volume.outermost().domain();
    // The parameter v is close to a length along the body, so its range stands for the body's size.
    let min_thickness = NEGLIGIBLE_THICKNESS * (high.y - low.y);
    for k in 1..depths.len() {
        if depths[k] < depths[k - 1] + min_thickness {
            depths[k] = depths[k - 1];
        }
    }
    depths
}

/// The parameters at which the normal line of `from` meets `surface`, by Newton's method from `uv`.
///
/// The result stays in the domain. At a pole, where the method has no direction to go in, it is the last good guess.
fn meet_normal(surface: &Surface, mut uv: Uv, from: &Shape, is_closed_in_u: bool) -> Uv {
    let [low, high] = surface.domain();
    for _ in 0..MAX_NEWTON_STEPS {
        let jet = surface.jet(uv);
        let offset = from.point - jet.point;
        let is_off_line = offset.cross(&from.normal).norm() > 1e-10 * offset.norm();
        let is_regular = jet.du.norm() > 1e-7 * (jet.du.norm() + jet.dv.norm());
        let inverse = Matrix3::from_columns(&[jet.du, jet.dv, from.normal]).try_inverse();
        let step = inverse.map(|inverse| (inverse * offset).xy());
        let Some(step) = step.filter(|step| is_off_line && is_regular && step.sum().is_finite()) else { break };
        uv += step;
        if is_closed_in_u {
            uv.x = low.x + (uv.x - low.x).rem_euclid(high.x - low.x);
        }
        uv = uv.sup(&low).inf(&high);
    }
    uv
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::test_parts::layered_tube;
    use crate::geometry::Vector;

    #[test]
    fn a_slanted_line_passes_through_more_of_each_layer() {
        let (body, uv) = (layered_tube(&[10.0, 12.0, 12.0, 12.5], 100.0), Uv::new(0.0, 50.0));
        let from = Shape { normal: Vector::new(0.8, 0.0, 0.6), ..body.volume.interfaces()[0].shape(uv) };
        let found = depths(&body, uv, &from);
        assert!(
            found.iter().zip([0.0, 2.5, 2.5, 3.125]).all(|(depth, exact)| (depth - exact).abs() < 1e-6),
            "{found:?}"
        );
        assert_eq!(found[1], found[2]);
    }
}
