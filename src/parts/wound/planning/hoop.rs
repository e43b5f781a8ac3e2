//! A hoop layer: it advances by one band width for each turn, and has a locking turn at each end.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::context::LayerContext;
use super::meridian::Meridian;
use super::path::Path;
use super::plan::{LayerPlan, stated_dwell_rad};
use crate::error::Result;
use crate::geometry::Uv;
use crate::parts::wound::spec::WindingSpec;

/// A hoop layer ends where the surface is steeper than this, so that the ends of many such layers make a gentle ramp.
pub const MAX_HOOP_SLOPE: f64 = 0.03;
/// The carriage comes up to speed, and slows down, over this rotation of the mandrel.
const EASE_RAD: f64 = FRAC_PI_2;
/// The largest rotation between two points of the pass, where its pitch is constant.
const MAX_STEP_RAD: f64 = 1.2;

/// Plans a hoop layer.
pub fn plan(context: &LayerContext, spec: &WindingSpec) -> Result<LayerPlan> {
    let meridian = context.meridian;
    let edges = context.band_edges(spec)?;
    let [from, to] =
        [0, 1].map(|end| edges[end].map_or_else(|| default_end(context, end), |v| context.half_band_inside(v, end)));
    let pass = pass(meridian, [from, to], context.band.width);
    // Together with the easing on each side of it, this dwell makes the whole turn that fills the last half band.
    let dwell_rad = stated_dwell_rad(spec)?.unwrap_or(TAU - EASE_RAD);
    let circuit = if spec.one_way {
        one_way(meridian, &pass, dwell_rad / 2.0)
    } else {
        pass.circuit(meridian, [dwell_rad; 2], false)
    };
    let remedy = "keep it off the slope with `from` and `to`".to_owned();
    Ok(LayerPlan {
        pass,
        circuit,
        patterns: Vec::new(),
        angle_deg: 90.0,
        remedy,
        early_turns: [None; 2],
        findings: Vec::new(),
    })
}

/// The v at which a layer with no stated end turns: half a band inside the part's `end`, or further in where the layers
/// under it drop off.
fn default_end(context: &LayerContext, end: usize) -> f64 {
    let meridian = context.meridian;
    let start = context.half_band_inside(context.part_ends[end], end);
    // A cone is steep everywhere, so its own slope is allowed for.
    let allowed = MAX_HOOP_SLOPE + 1.5 * meridian.parallel(context.equator).dwell_slippage();
    let is_steep = |k: &usize| meridian.parallel(meridian.vs[*k]).dwell_slippage() > allowed;
    // The search stays near the end, so that a step in the middle does not halve the layer.
    let rows = meridian.indices_between(start, (start + context.equator) / 2.0);
    let is_start_steep = meridian.parallel(start).dwell_slippage() > allowed;
    let level = rows.iter().rposition(is_steep).map(|k| k + 1).or(is_start_steep.then_some(0));
    level.and_then(|k| rows.get(k)).map_or(start, |&k| meridian.vs[k])
}

/// The helix whose pitch is `width`, from one v to another, with parabolic easing at both its ends.
fn pass(meridian: &Meridian, [from, to]: [f64; 2], width: f64) -> Path {
    let travel = (meridian.length_at(to) - meridian.length_at(from)).max(width / 2.0);
    let total_rad = TAU * travel / width + EASE_RAD;
    let steps = ((total_rad - 2.0 * EASE_RAD) / MAX_STEP_RAD).ceil();
    let eased = || (0..=8).map(|k| EASE_RAD * f64::from(k) / 8.0);
    let steady = (1..steps as usize).map(|k| EASE_RAD + (total_rad - 2.0 * EASE_RAD) * k as f64 / steps);
    let travel_after = |rotation: f64| {
        let at_full_speed =
            if rotation < EASE_RAD { rotation * rotation / (2.0 * EASE_RAD) } else { rotation - EASE_RAD / 2.0 };
        at_full_speed * width / TAU
    };
    let uv_after = |rotation: f64| {
        let length = if 2.0 * rotation < total_rad {
            travel_after(rotation)
        } else {
            travel - travel_after(total_rad - rotation)
        };
        Uv::new(rotation, meridian.v_after(from, length))
    };
    let uvs: Vec<Uv> =
        eased().chain(steady).chain(eased().map(|rotation| total_rad - EASE_RAD + rotation)).map(uv_after).collect();
    Path::through(meridian, &uvs)
}

/// A single pass with a dwell before and after it.
fn one_way(meridian: &Meridian, pass: &Path, dwell_rad: f64) -> Path {
    Path(vec![pass.0[0]]).with_dwell(meridian, dwell_rad, false).then(&pass.0).with_dwell(meridian, dwell_rad, false)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::{BAND, cone, with_context};

    #[test]
    fn the_bands_lie_edge_to_edge_from_end_to_end() {
        let plan =
            with_context(&cone([20.0; 2], 100.0), false, |context| plan(context, &WindingSpec::default())).unwrap();
        let [from, to] = plan.pass.end_vs();
        assert!((from - 2.0).abs() < 1e-9 && (to - 98.0).abs() < 1e-9);
        let [first, second] = [plan.pass.0[20], plan.pass.0[60]];
        let pitch = TAU * (second.v() - first.v()) / (second.rotation_rad() - first.rotation_rad());
        assert!((pitch - BAND.width).abs() < 1e-9);
        // Each of the two plies has one turn for each band width of the length.
        assert!((plan.circuit.last().rotation_rad() / TAU - 50.0).abs() < 1e-9);
    }
}
