//! Layers that would cross the one below, or fold over themselves.

use crate::error::Result;
use crate::geometry::{Point, Surface, SurfaceJet, Uv};
use crate::model::Finding;
use crate::text::{coordinates, significant};

/// Given points that cross by less than this share of the size only show their rounding.
const ROUNDING: f64 = 1e-5;
const MAX_FINDINGS: usize = 5;

/// Lifts each interface onto the one below it wherever it lies under it.
pub fn uncross(interfaces: &mut [Surface], findings: &mut Vec<Finding>) -> Result<()> {
    let (size, mut found) = (interfaces[0].hull().diagonal(), Vec::new());
    for number in 1..interfaces.len() {
        let (inner, outer) = (&interfaces[number - 1], &interfaces[number]);
        let [between, at_nodes] = [3, 1].map(|per_span| deepest(inner, outer, per_span));
        if between.0 <= 1e-12 * size {
            continue;
        }
        found.extend((at_nodes.0 > ROUNDING * size).then(|| {
            let (depth, place) = (significant(at_nodes.0, 3), coordinates(at_nodes.1));
            let text = format!("the interfaces of layer {number} cross by {depth} near {place}, so it has no thickness there; check the points and their order");
            Finding::defect(text, at_nodes.1)
        }));
        let sites = inner.shapes(&inner.u().sites(), &inner.v().sites());
        let lifted = inner
            .control()
            .iter()
            .zip(outer.control())
            .zip(sites)
            .map(|((below, own), site)| if (own - below).dot(&site.normal) > 0.0 { *own } else { *below });
        let mut control: Vec<Point> = lifted.collect();
        if is_tube(inner) {
            control.chunks_mut(inner.u().control_count()).for_each(|row| row[row.len() - 1] = row[0]);
        }
        interfaces[number] = inner.with_control(control)?;
    }
    findings.extend(found.into_iter().take(MAX_FINDINGS));
    Ok(())
}

fn is_tube(surface: &Surface) -> bool {
    let row = &surface.control()[..surface.u().control_count()];
    (row[0] - row[row.len() - 1]).norm() <= 1e-9 * surface.hull().diagonal()
}

/// How far `outer` lies under `inner` at most, and where.
fn deepest(inner: &Surface, outer: &Surface, per_span: usize) -> (f64, Point) {
    let (us, vs) = (inner.u().subdivided(per_span, 1), inner.v().subdivided(per_span, 1));
    let depths = inner
        .shapes(&us, &vs)
        .into_iter()
        .zip(outer.shapes(&us, &vs))
        .map(|(below, own)| ((below.point - own.point).dot(&below.normal), own.point));
    depths.fold((0.0, Point::origin()), |best, next| if next.0 > best.0 { next } else { best })
}

/// The first layer that is thicker than a hollow under it can hold. Its Jacobian is negative there.
pub fn first_fold(interfaces: &[Surface]) -> Option<Finding> {
    let (base, outermost) = (&interfaces[0], &interfaces[interfaces.len() - 1]);
    let (us, vs) = (base.u().subdivided(2, 1), base.v().subdivided(2, 1));
    let mut feet: Vec<Point> = Vec::new();
    base.for_each_jet(&us, &vs, |_, jet| feet.push(jet.point));
    let least = ROUNDING * base.hull().diagonal();
    let is_turned = |jet: &SurfaceJet, foot: Point| {
        let normal = jet.du.cross(&jet.dv).try_normalize(1e-9 * (jet.du.norm_squared() + jet.dv.norm_squared()));
        normal.is_some_and(|normal| (jet.point - foot).dot(&normal) < -least)
    };
    let (mut folds, mut feet): (Vec<(Uv, Point)>, _) = (Vec::new(), feet.into_iter());
    outermost.for_each_jet(&us, &vs, |uv, jet| {
        folds.extend(feet.next().filter(|&foot| is_turned(jet, foot)).map(|foot| (uv, foot)))
    });
    let first =
        |&(uv, foot): &(Uv, Point)| (interfaces.partition_point(|surface| !is_turned(&surface.jet(uv), foot)), uv);
    let (number, uv) = folds.iter().map(first).min_by_key(|(number, _)| *number)?;
    let place = interfaces[number.min(interfaces.len() - 1)].point(uv);

    let text = format!(
        "layer {number} folds over itself near {}, in a hollow too tight for it; round the hollow, as a greater `tolerance` does for a corner, or make the layers thinner",
        coordinates(place)
    );
    Some(Finding::defect(text, place))
}
