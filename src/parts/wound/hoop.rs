//! A hoop layer: one band a turn, with a locking turn at each end.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::meridian::Profile;
use super::pass::Path;
use super::plan::{self, Plan, Site};
use super::spec::WindingSpec;
use crate::error::Result;
use crate::geometry::Uv;

/// A hoop layer ends where the surface is steeper than this, so that the ends of many make a gentle ramp.
pub const LEVEL: f64 = 0.03;
/// The carriage comes up to speed over this angle.
const EASE_RAD: f64 = FRAC_PI_2;

/// Half a band in from each end of the part, and further where the layers under it drop off.
fn usual_end(site: &Site, end: usize) -> f64 {
    let (profile, start) = (site.profile, site.within(site.part[end], end));
    let allowed = LEVEL + 1.5 * profile.ring(site.equator).dwell_slippage();
    let steep = |k: &usize| profile.ring(profile.vs[*k]).dwell_slippage() > allowed;
    // The search stays near the end, so that a step in the middle does not halve the layer.
    let rows = profile.between(start, (start + site.equator) / 2.0);
    let is_start_steep = profile.ring(start).dwell_slippage() > allowed;
    let level = rows.iter().rposition(steep).map(|k| k + 1).or(is_start_steep.then_some(0));
    level.and_then(|k| rows.get(k)).map_or(start, |&k| profile.vs[k])
}

pub fn plan(site: &Site, spec: &WindingSpec) -> Result<Plan> {
    let (profile, width, edges) = (site.profile, site.band.width, site.edges(spec)?);
    let [from, to] = [0, 1].map(|end| edges[end].map_or_else(|| usual_end(site, end), |v| site.within(v, end)));
    let travel = (profile.length_at(to) - profile.length_at(from)).max(width / 2.0);
    let whole_rad = TAU * travel / width + EASE_RAD;
    let steps = ((whole_rad - 2.0 * EASE_RAD) / 1.2).ceil();
    let eased = || (0..=8).map(|k| EASE_RAD * f64::from(k) / 8.0);
    let steady = (1..steps as usize).map(|k| EASE_RAD + (whole_rad - 2.0 * EASE_RAD) * k as f64 / steps);
    let gone = |turned: f64| if turned < EASE_RAD { turned * turned / (2.0 * EASE_RAD) } else { turned - EASE_RAD / 2.0 } * width / TAU;
    let place = |turned: f64| {
        let length = if 2.0 * turned < whole_rad { gone(turned) } else { travel - gone(whole_rad - turned) };
        Uv::new(turned, profile.moved(from, length))
    };
    let places: Vec<Uv> =
        eased().chain(steady).chain(eased().map(|turned| whole_rad - EASE_RAD + turned)).map(place).collect();
    let pass = Path::through(profile, &places);
    // With its two easings, this makes the whole turn that fills the last half band.
    let dwell_rad = plan::dwell_rad(spec)?.unwrap_or(TAU - EASE_RAD);
    let circuit = if spec.one_way {
        one_way(profile, &pass, dwell_rad / 2.0)
    } else {
        pass.circuit(profile, [dwell_rad; 2], false)
    };
    let remedy = "keep it to level ground with `from` and `to`".to_owned();
    Ok(Plan { pass, circuit, patterns: Vec::new(), angle_deg: 90.0, remedy, strays: [None; 2], findings: Vec::new() })
}

fn one_way(profile: &Profile, pass: &Path, dwell_rad: f64) -> Path {
    Path(vec![pass.0[0]]).dwelling(profile, dwell_rad, false).then(&pass.0).dwelling(profile, dwell_rad, false)
}
