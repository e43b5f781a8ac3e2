//! Repairs interfaces that cross, so that no layer has a negative thickness.

use crate::error::Result;
use crate::geometry::{Point, Surface};
use crate::model::Finding;
use crate::parts::common::layers::ROUNDING;
use crate::text::{coordinates, significant};

/// At most this many crossings are reported.
const MAX_FINDINGS: usize = 5;

/// Lifts each interface onto the one below it, wherever it lies under that. The interfaces must share their knots.
///
/// A crossing at the input points is reported as a defect. One that only the splines make between them is not.
pub fn uncross(interfaces: &mut [Surface], findings: &mut Vec<Finding>) -> Result<()> {
    let size = interfaces[0].hull().diagonal();
    let mut found = Vec::new();
    for number in 1..interfaces.len() {
        let (inner, outer) = (&interfaces[number - 1], &interfaces[number]);
        let (depth_anywhere, _) = deepest_crossing(inner, outer, 3);
        if depth_anywhere <= 1e-12 * size {
            continue;
        }
        let (depth_at_nodes, position) = deepest_crossing(inner, outer, 1);
        if depth_at_nodes > ROUNDING * size {
            let (depth, place) = (significant(depth_at_nodes, 3), coordinates(position));
            let text = format!(
                "the interfaces of layer {number} cross by {depth} near {place}, so it has no thickness there; check the points and their order"
            );
            found.push(Finding::defect(text, position));
        }
        let shapes = inner.shapes(&inner.u().greville_abscissae(), &inner.v().greville_abscissae());
        let lifted = inner
            .control()
            .iter()
            .zip(outer.control())
            .zip(shapes)
            .map(|((below, above), shape)| if (above - below).dot(&shape.normal) > 0.0 { *above } else { *below });
        let mut control: Vec<Point> = lifted.collect();
        if is_closed_in_u(inner) {
            control.chunks_mut(inner.u().control_count()).for_each(|row| row[row.len() - 1] = row[0]);
        }
        interfaces[number] = inner.with_control(control)?;
    }
    findings.extend(found.into_iter().take(MAX_FINDINGS));
    Ok(())
}

fn is_closed_in_u(surface: &Surface) -> bool {
    let row = &surface.control()[..surface.u().control_count()];
    (row[0] - row[row.len() - 1]).norm() <= 1e-9 * surface.hull().diagonal()
}

/// The largest depth of `outer` under `inner`, and where it is, from `per_span` samples of each knot span.
fn deepest_crossing(inner: &Surface, outer: &Surface, per_span: usize) -> (f64, Point) {
    let (us, vs) = (inner.u().subdivided(per_span, 1), inner.v().subdivided(per_span, 1));
    let depths = inner
        .shapes(&us, &vs)
        .into_iter()
        .zip(outer.shapes(&us, &vs))
        .map(|(below, above)| ((below.point - above.point).dot(&below.normal), above.point));
    depths.fold((0.0, Point::origin()), |best, next| if next.0 > best.0 { next } else { best })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Interpolation, Scheme, Uv};

    #[test]
    fn an_interface_that_dips_under_another_is_lifted_onto_it() {
        let cubic = Interpolation::open(Scheme::Cubic, vec![0.0, 1.0, 2.0, 3.0, 4.0]);
        let panel = |height: fn(f64) -> f64| {
            let row = |&y: &f64| cubic.nodes.iter().map(|&x| Point::new(x, y, height(x))).collect();
            cubic.surface(&cubic, &cubic.nodes.iter().map(row).collect::<Vec<Vec<Point>>>()).unwrap()
        };
        let mut interfaces = [panel(|_| 0.0), panel(|x| 0.3 - 0.1 * x)];
        let mut findings = Vec::new();
        uncross(&mut interfaces, &mut findings).unwrap();
        assert!(findings[0].text.contains("cross by 0.1"));
        assert!(deepest_crossing(&interfaces[0], &interfaces[1], 10).0 < 1e-12);
        assert!((interfaces[1].point(Uv::origin()).z - 0.3).abs() < 1e-12);
    }
}
