//! How earlier layers have thickened a tube toward its open ends.
//!
//! Near 90° a geodesic is thrown far off its angle by the least rise. So friction holds the angle up a gentle one.

use super::meridian::Profile;
use crate::geometry::SortedLookup;
use crate::geometry::spacing::grade;
use crate::parts::common::Band;

/// The share of the friction that holding may use.
const EFFORT: f64 = 0.5;
/// A pile counts as one at the end if it lies within this share of the way from there to the equator.
const END_SHARE: f64 = 0.25;

#[derive(Debug)]
pub struct Swell {
    vs: SortedLookup,
    /// Over the wall at the equator, as far as friction can follow it.
    rises: Vec<f64>,
    /// The v between which the tape must cover. Beyond them lie turnaround and piles, which are cut off.
    kept: [f64; 2],
}

impl Swell {
    /// `ends` are the part's v at each end that has no boss.
    pub fn new(profile: &Profile, bare: &Profile, equator: f64, ends: [Option<f64>; 2], band: Band) -> Self {
        let wall = |v: f64| profile.ring(v).radius - bare.ring(v).radius;
        let (mut rises, mut kept) = (vec![0.0; profile.vs.len()], profile.ends());
        for (end, part_end) in (0..2).filter_map(|end| Some((end, ends[end]?))) {
            let away = |v: f64| (profile.length_at(v) - profile.length_at(equator)).abs();
            let rows: Vec<usize> =
                profile.between(equator, profile.ends()[end]).into_iter().chain([end * (rises.len() - 1)]).collect();
            let vs: Vec<f64> = [equator].into_iter().chain(rows.iter().map(|&k| profile.vs[k])).collect();
            let wanted: Vec<f64> = vs.iter().map(|&v| (wall(v) - wall(equator)).max(0.0)).collect();
            // In the hollow at the foot of a pile the tape presses less, and so has less grip.
            let most = |pair: &[f64]| {
                let ring = profile.ring(pair[1]);
                EFFORT
                    * band.friction
                    * (ring.press(0.8) * ring.radius / 0.64).min(1.0)
                    * (away(pair[1]) - away(pair[0]))
            };
            let (mut climbs, mut held) = (vec![0.0], wanted.clone());
            vs.windows(2).for_each(|pair| climbs.push(climbs[climbs.len() - 1] + most(pair)));
            grade(&climbs, &mut held, 1.0);
            rows.iter().zip(&held[1..]).for_each(|(&k, &rise)| rises[k] = rise);
            let end_zone = (1.0 - END_SHARE) * away(part_end)..away(part_end);
            let is_pile = |&k: &usize| wanted[k] - held[k] > 0.1 * band.thickness && end_zone.contains(&away(vs[k]));
            kept[end] = (0..vs.len()).find(is_pile).map_or(part_end, |k| vs[k]);
        }
        Self { vs: profile.vs.clone(), rises, kept }
    }

    pub fn keeps(&self, v: f64) -> bool {
        (self.kept[0]..=self.kept[1]).contains(&v)
    }

    /// What Clairaut's c gains at `v`, for tape with this sine of its angle at the equator.
    pub fn gain(&self, v: f64, sine: f64) -> f64 {
        // Below 45° a geodesic keeps its angle well enough. The share eases in, so that the advance stays continuous.
        let fraction = ((sine - 0.7) / 0.15).clamp(0.0, 1.0);
        fraction * sine.powi(3) * self.vs.look_up(&self.rises, v)
    }
}
