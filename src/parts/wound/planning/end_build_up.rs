//! How earlier layers have thickened a tube toward its open ends, where their turnarounds overlap.
//!
//! Near 90°, the least rise of the radius throws a geodesic far off its angle. So the plan uses friction to hold the
//! angle up a gentle rise, and gives up on the steep pile at the very end, which is trimmed off the finished part.

use super::meridian::Meridian;
use crate::geometry::SortedLookup;
use crate::geometry::spacing::grade;
use crate::parts::common::tape::Band;

/// The fraction of the friction that may be used to hold the angle.
const FRICTION_FRACTION: f64 = 0.5;
/// A pile belongs to an end if it lies within this fraction of the way from that end to the equator.
const END_ZONE: f64 = 0.25;
/// The sine of a typical angle at which the grip on a rise is judged.
const TYPICAL_SINE: f64 = 0.8;

/// The rise of the wall toward the open ends of a tube.
#[derive(Debug)]
pub struct EndBuildUp {
    vs: SortedLookup,
    /// At each v, how much thicker the wall is than at the equator, as far as friction can follow that.
    rises: Vec<f64>,
    /// The range of v that a layer must cover. Beyond it lie the turnaround zones and the piles.
    covered: [f64; 2],
}

impl EndBuildUp {
    /// Compares the present `meridian` with the `bare` mandrel's. `ends` has the part's v at each end that has no boss.
    pub fn new(meridian: &Meridian, bare: &Meridian, equator: f64, ends: [Option<f64>; 2], band: Band) -> Self {
        let wall_thickness = |v: f64| meridian.parallel(v).radius - bare.parallel(v).radius;
        let mut rises = vec![0.0; meridian.vs.len()];
        let mut covered = meridian.ends();
        for (end, part_end) in (0..2).filter_map(|end| Some((end, ends[end]?))) {
            let from_equator = |v: f64| (meridian.length_at(v) - meridian.length_at(equator)).abs();
            let mut rows = meridian.indices_between(equator, meridian.ends()[end]);
            rows.push([0, rises.len() - 1][end]);
            let vs: Vec<f64> = [equator].into_iter().chain(rows.iter().map(|&k| meridian.vs[k])).collect();
            let actual: Vec<f64> = vs.iter().map(|&v| (wall_thickness(v) - wall_thickness(equator)).max(0.0)).collect();
            // In the hollow at the foot of a pile the tape presses less than on a cylinder, and so has less grip.
            let max_climb = |pair: &[f64]| {
                let parallel = meridian.parallel(pair[1]);
                let grip = (parallel.normal_curvature(TYPICAL_SINE) * parallel.radius / TYPICAL_SINE.powi(2)).min(1.0);
                FRICTION_FRACTION * band.friction * grip * (from_equator(pair[1]) - from_equator(pair[0]))
            };
            let mut climbs = vec![0.0];
            vs.windows(2).for_each(|pair| climbs.push(climbs[climbs.len() - 1] + max_climb(pair)));
            // The rise is lowered wherever it is steeper than friction can follow.
            let mut followed = actual.clone();
            grade(&climbs, &mut followed, 1.0);
            rows.iter().zip(&followed[1..]).for_each(|(&k, &rise)| rises[k] = rise);
            let end_zone = (1.0 - END_ZONE) * from_equator(part_end)..from_equator(part_end);
            // A pile begins where the wall rises a tenth of a band above what friction can follow.
            let is_pile =
                |&k: &usize| actual[k] - followed[k] > 0.1 * band.thickness && end_zone.contains(&from_equator(vs[k]));
            covered[end] = (0..vs.len()).find(is_pile).map_or(part_end, |k| vs[k]);
        }
        Self { vs: meridian.vs.clone(), rises, covered }
    }

    /// Whether a gap between bands at `v` would be in the finished part.
    pub fn must_cover(&self, v: f64) -> bool {
        (self.covered[0]..=self.covered[1]).contains(&v)
    }

    /// What friction adds to Clairaut's constant at `v`, for tape whose angle at the equator has this `sine`.
    pub fn clairaut_gain(&self, v: f64, sine: f64) -> f64 {
        // Below 45° a geodesic keeps its angle well enough. The gain eases in, so that a circuit's advance is
        // continuous in its angle.
        let fraction = ((sine - 0.7) / 0.15).clamp(0.0, 1.0);
        fraction * sine.powi(3) * self.vs.look_up(&self.rises, v)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::{BAND, cone, meridian};

    #[test]
    fn friction_follows_a_gentle_rise_but_not_a_pile() {
        let built_up =
            meridian(200.0, |z| [z, 20.0 + 0.01 * (z - 100.0).max(0.0) + 0.02 * (z - 185.0).max(0.0).powi(2)]);
        let build_up = EndBuildUp::new(&built_up, &cone([20.0; 2], 200.0), 100.0, [Some(0.0), Some(200.0)], BAND);
        assert!((build_up.clairaut_gain(150.0, 1.0) - 0.5).abs() < 1e-6);
        assert_eq!(build_up.clairaut_gain(150.0, 0.5), 0.0);
        assert!(build_up.must_cover(0.0) && build_up.must_cover(180.0) && !build_up.must_cover(195.0));
    }
}
