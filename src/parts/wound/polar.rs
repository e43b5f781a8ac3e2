//! A polar layer: each circuit lies in a plane that passes the two openings on opposite sides, while the mandrel turns by one band.

use std::f64::consts::PI;

use super::pass::{Node, Path};
use super::plan::{self, Plan, Site};
use super::spec::WindingSpec;
use crate::error::{Error, Result};
use crate::geometry::Uv;
use crate::model::Pattern;

pub fn plan(site: &Site, spec: &WindingSpec) -> Result<Plan> {
    let (profile, turns) = (site.profile, site.turns(spec, true)?);
    let [from, to] = [0, 1].map(|end| turns[end].unwrap_or(site.limit(end)));
    let ([first, last], steps) = ([from, to].map(|v| profile.ring(v)), (3 * profile.vs.len() / 2).max(600));
    let place = |k: usize| {
        let v = from + (to - from) * (1.0 - (PI * k as f64 / steps as f64).cos()) / 2.0;
        let ring = profile.ring(v);
        let height =
            (first.radius + last.radius) * (ring.axial - first.axial) / (last.axial - first.axial) - first.radius;
        (height.abs() <= ring.radius * (1.0 + 1e-9)).then(|| Uv::new((height / ring.radius).clamp(-1.0, 1.0).asin(), v))
    };
    let Some(places) = (0..=steps).map(place).collect::<Option<Vec<Uv>>>().filter(|_| from < to) else {
        return Err(Error::new(
            "no plane runs from one of its turning circles to the other",
            "Give greater turning radii, or wind a helical layer.",
        ));
    };
    let flat = Path::through(profile, &places);
    let passing = |circuits: usize| {
        let advanced =
            |(uv, node): (&Uv, &Node)| Uv::new(uv.x + PI / circuits as f64 * node.length / flat.last().length, uv.y);
        Path::through(profile, &places.iter().zip(&flat.0).map(advanced).collect::<Vec<_>>())
    };
    let circuits = plan::circuits(spec)?.unwrap_or_else(|| site.fewest(&flat));
    let pass = passing(circuits);
    let middle = &pass.0[pass.0.partition_point(|node| node.v() < site.equator).min(steps)];
    Ok(Plan {
        circuit: pass.circuit(profile, [0.0; 2], false),
        patterns: vec![Pattern { circuits, number: 1, skip: 1, shift_deg: 360.0 / circuits as f64 }],
        angle_deg: middle.heading.angle_rad.to_degrees(),
        remedy: "a plane is no geodesic there, so wind a helical layer in its place".to_owned(),
        strays: [None; 2],
        findings: Vec::new(),
        pass,
    })
}
