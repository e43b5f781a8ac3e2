//! A polar layer: each circuit lies in a plane that passes the two openings on opposite sides, while the mandrel turns
//! by one band.

use std::f64::consts::PI;

use super::context::LayerContext;
use super::path::{Path, PathPoint};
use super::plan::{LayerPlan, stated_circuits};
use crate::error::{Error, Result};
use crate::geometry::Uv;
use crate::model::Pattern;
use crate::parts::wound::spec::WindingSpec;

/// Plans a polar layer. Fails if the plane that touches both turning circles leaves the surface between them.
pub fn plan(context: &LayerContext, spec: &WindingSpec) -> Result<LayerPlan> {
    let meridian = context.meridian;
    let turns = context.turning_circles(spec, true)?;
    let [from, to] = [0, 1].map(|end| turns[end].unwrap_or(context.outermost_turn(end)));
    let [first, last] = [from, to].map(|v| meridian.parallel(v));
    let steps = (3 * meridian.vs.len() / 2).max(600);
    // The points crowd toward the turning circles. At each, `offset` is the distance of the plane from the axis.
    let in_plane = |k: usize| {
        let v = from + (to - from) * (1.0 - (PI * k as f64 / steps as f64).cos()) / 2.0;
        let parallel = meridian.parallel(v);
        let offset =
            (first.radius + last.radius) * (parallel.axial - first.axial) / (last.axial - first.axial) - first.radius;
        (offset.abs() <= parallel.radius * (1.0 + 1e-9))
            .then(|| Uv::new((offset / parallel.radius).clamp(-1.0, 1.0).asin(), v))
    };
    let Some(uvs) = (0..=steps).map(in_plane).collect::<Option<Vec<Uv>>>().filter(|_| from < to) else {
        return Err(Error::new(
            "no plane runs from one of its turning circles to the other",
            "Give greater turning radii, or wind a helical layer.",
        ));
    };
    let planar = Path::through(meridian, &uvs);
    let with_advance = |circuits: usize| {
        let advanced = |(uv, point): (&Uv, &PathPoint)| {
            Uv::new(uv.x + PI / circuits as f64 * point.length / planar.last().length, uv.y)
        };
        Path::through(meridian, &uvs.iter().zip(&planar.0).map(advanced).collect::<Vec<_>>())
    };
    let circuits = stated_circuits(spec)?.unwrap_or_else(|| context.min_circuits(&planar));
    let pass = with_advance(circuits);
    let middle = &pass.0[pass.0.partition_point(|point| point.v() < context.equator).min(steps)];
    Ok(LayerPlan {
        circuit: pass.circuit(meridian, [0.0; 2], false),
        patterns: vec![Pattern { circuits, number: 1, skip: 1, shift_deg: 360.0 / circuits as f64 }],
        angle_deg: middle.heading.angle_rad.to_degrees(),
        remedy: "a plane is no geodesic there, so wind a helical layer in its place".to_owned(),
        early_turns: [None; 2],
        findings: Vec::new(),
        pass,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::{sphere, with_context};

    #[test]
    fn on_a_sphere_the_plane_cuts_a_great_circle() {
        let spec = WindingSpec { turn_radius: Some(10.0), circuits: Some(10_000), ..WindingSpec::default() };
        let plan = with_context(&sphere(50.0), true, |context| plan(context, &spec)).unwrap();
        assert!((plan.angle_deg - 0.2f64.asin().to_degrees()).abs() < 0.02);
        assert!((plan.circuit.last().length / (100.0 * PI) - 1.0).abs() < 1e-3);
        assert!((plan.circuit.last().rotation_rad() - 2.0 * PI * (1.0 + 1e-4)).abs() < 1e-5);
    }
}
