//! The pass of a helical layer: a geodesic where one turns in time, and steered by friction where none does.
//!
//! A pass runs from the circle on which the tape turns at `end` 0 to that at `end` 1. It is identified by `c`, which is
//! Clairaut's constant r sin α at the equator. A geodesic keeps that value, and so turns where the radius has fallen to `c`.

use super::context::{FRICTION_MARGIN, INWARD, LayerContext};
use super::path::{Path, PathPoint};
use super::turnaround::{HalfPass, Slippage};

/// The smallest and the largest winding angle of a helical layer.
pub const ANGLE_RANGE_DEG: [f64; 2] = [0.5, 89.5];
/// The distances short of the mandrel's end at which a turning circle is tried, in band widths.
const SET_BACKS: [f64; 16] = [0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 18.0, 22.0, 26.0];
/// Tape that is this many degrees above its winding angle has begun to turn.
const TURNING_DEG: f64 = 2.0;

/// Everything that decides a helical pass, except its angle.
#[derive(Debug, Clone, Copy)]
pub struct PassConstraints<'a> {
    pub context: &'a LayerContext<'a>,
    /// The v of each turning circle that is stated. Without one, the pass turns where a geodesic does, or else as late
    /// as it can.
    pub turning_circles: [Option<f64>; 2],
    /// The slippage coefficient with which friction is to turn the tape, if that is stated.
    pub slippage: Option<f64>,
    /// Whether pins hold the tape at the ends.
    pub is_pinned: bool,
}

/// A pass that meets its constraints.
pub struct HelicalPass {
    /// Clairaut's constant at the equator.
    pub c: f64,
    /// The half from each turning circle to the equator.
    pub halves: [HalfPass; 2],
    /// The slippage in the turnaround zone of each half.
    pub slippages: [Slippage; 2],
}

impl PassConstraints<'_> {
    fn equator_radius(&self) -> f64 {
        self.context.meridian.parallel(self.context.equator).radius
    }

    /// Clairaut's constant of the pass that has this winding angle at the equator.
    pub fn clairaut_constant(&self, angle_deg: f64) -> f64 {
        self.equator_radius() * angle_deg.to_radians().sin()
    }

    /// The winding angle at the equator of the pass with Clairaut's constant `c`.
    pub fn angle_deg(&self, c: f64) -> f64 {
        (c / self.equator_radius()).min(1.0).asin().to_degrees()
    }

    /// The pass with Clairaut's constant `c` at the equator, however much friction it needs. `None` if it cannot turn.
    pub fn solve(&self, c: f64) -> Option<HelicalPass> {
        let halves = [self.half_pass(c, 0)?, self.half_pass(c, 1)?];
        let slippages = [halves[0].slippage_for(c, 0.0)?, halves[1].slippage_for(c, 0.0)?];
        Some(HelicalPass { c, halves, slippages }).filter(|pass| pass.advance_rad(slippages).is_some())
    }

    fn allowed_slippage(&self) -> f64 {
        self.slippage.unwrap_or(FRICTION_MARGIN * self.context.band.friction)
    }

    /// Chooses the turning circle toward `end`.
    fn half_pass(&self, c: f64, end: usize) -> Option<HalfPass> {
        let LayerContext { meridian, band, .. } = *self.context;
        let geodesic_turn = self.context.v_at_radius(c, end).filter(|_| self.turning_circles[end].is_none());
        let at_pins = self.is_pinned.then(|| self.context.outermost_turn(end));
        if let Some(v) = self.turning_circles[end].or(geodesic_turn).or(at_pins) {
            return self.half_pass_from(v, c, end, geodesic_turn.is_some());
        }
        // Tape cannot turn on the flank of a pile that earlier layers left at the end, so it stops short of that.
        let mut best: Option<(f64, HalfPass)> = None;
        for widths in SET_BACKS {
            let v = meridian.v_after(self.context.outermost_turn(end), INWARD[end] * widths * band.width);
            let Some(half) = self.half_pass_from(v, c, end, false) else { break };
            let for_dwell = if self.context.bosses[end] { 0.0 } else { half.parallel.dwell_slippage() };
            let needed = half.slippage_for(c, 0.0).filter(|&needed| half.rotation_rad(needed).is_some());
            let slippage = needed.map_or(f64::INFINITY, |needed| needed.mean.abs().max(for_dwell));
            // The 1 % allows for the error of the integration. Layer 1 has no pile to avoid.
            if slippage <= 1.01 * self.allowed_slippage() || self.context.number == 1 {
                return Some(half);
            }
            best = best.filter(|(min, _)| *min <= slippage).or(Some((slippage, half)));
        }
        best.map(|(_, half)| half)
    }

    /// Chooses the length of the turnaround zone, for the turning circle at `v`. `is_geodesic` if a geodesic turns
    /// there.
    fn half_pass_from(&self, v: f64, c: f64, end: usize, is_geodesic: bool) -> Option<HalfPass> {
        let LayerContext { meridian, equator, band, .. } = *self.context;
        let distance_to = |other: f64| INWARD[end] * (meridian.length_at(other) - meridian.length_at(v));
        // A turning circle at or beyond the equator leaves no half pass.
        if distance_to(equator) < 1e-3 * band.width {
            return None;
        }
        let sine = if is_geodesic { 0.0 } else { c / self.equator_radius() };
        let gain = |v: f64| self.context.end_build_up.clairaut_gain(v, sine);
        let with_zone_end = |zone_end: f64| HalfPass::new(meridian, [v, zone_end, equator], gain);
        let with_zone_length = |length: f64| {
            let is_short = length < 0.999 * distance_to(equator);
            with_zone_end(if is_short { meridian.v_after(v, INWARD[end] * length) } else { equator })
        };
        let beyond_part = distance_to(self.context.part_ends[end]);
        if is_geodesic || (meridian.parallel(v).radius - c).abs() < 1e-6 * c {
            // A geodesic needs its zone only to close the pattern.
            return Some(with_zone_length(beyond_part.max(self.equator_radius())));
        }
        if self.is_pinned {
            return Some(with_zone_length(band.width));
        }
        // The part keeps its angle if the tape can turn beyond it. Otherwise the turn begins as late as it can.
        let allowed = self.allowed_slippage();
        let outside_part = (beyond_part > band.width && self.slippage.is_none()).then(|| with_zone_length(beyond_part));
        let holds = |half: &HalfPass| half.slippage_for(c, 0.0).is_some_and(|needed| needed.mean.abs() <= allowed);
        outside_part.filter(holds).or_else(|| {
            let longest = with_zone_length(f64::INFINITY);
            Some(longest.zone_end_for(c, allowed).map_or(longest, with_zone_end))
        })
    }

    /// The friction that the turnarounds of a pass need.
    pub fn max_slippage(&self, pass: &HelicalPass) -> f64 {
        if self.is_pinned { 0.0 } else { pass.slippages[0].mean.abs().max(pass.slippages[1].mean.abs()) }
    }

    /// Whether the geodesic with Clairaut's constant `c` would run into the boss at both ends, with nothing to turn it.
    pub fn misses_both_domes(&self, c: f64) -> bool {
        let misses = |end: usize| {
            self.context.bosses[end]
                && self.turning_circles[end].is_none()
                && self.context.v_at_radius(c, end).is_none()
        };
        misses(0) && misses(1) && self.slippage.is_none() && !self.is_pinned
    }

    /// The v at which the `path` of `pass` begins to turn toward `end`, if that is well within the part and was not
    /// asked for.
    pub fn early_turn(&self, pass: &HelicalPass, path: &Path, end: usize) -> Option<f64> {
        let context = self.context;
        let half = &pass.halves[end];
        let inward = INWARD[end];
        let is_turning = |point: &&PathPoint| {
            let geodesic_rad =
                (pass.c / context.meridian.parallel(point.v()).radius.min(self.equator_radius())).min(1.0).asin();
            inward * (half.zone_end - point.v()) > 0.0
                && point.heading.angle_rad > geodesic_rad + TURNING_DEG.to_radians()
        };
        let innermost = |a: f64, b: f64| if inward * b > inward * a { b } else { a };
        let v = path.0.iter().filter(is_turning).map(PathPoint::v).fold(half.v, innermost);
        let depth_in_part =
            inward * (context.meridian.length_at(v) - context.meridian.length_at(context.part_ends[end]));
        // A turn within two band widths of the end is too close to it to be worth a finding.
        (self.turning_circles[end].is_none() && !context.bosses[end] && depth_in_part > 2.0 * context.band.width)
            .then_some(v)
    }

    /// The range of angles at which friction holds the tape, as a phrase. Its limits are found by bisection.
    pub fn feasible_angles(&self) -> Option<String> {
        let holds = |angle: f64| {
            let c = self.clairaut_constant(angle);
            !self.misses_both_domes(c)
                && self.solve(c).is_some_and(|pass| self.max_slippage(&pass) <= self.context.band.friction + 1e-6)
        };
        // The search starts from the steepest of 89°, 85°, ... 1° that holds.
        let feasible = (0..=22).rev().map(|k| 1.0 + 4.0 * f64::from(k)).find(|&angle| holds(angle))?;
        let [min, max] = ANGLE_RANGE_DEG.map(|end| {
            let (mut inside, mut outside) = (if holds(end) { end } else { feasible }, end);
            while (inside - outside).abs() > 0.02 {
                let middle = (inside + outside) / 2.0;
                if holds(middle) { inside = middle } else { outside = middle }
            }
            inside
        });
        Some(format!("from {}° to {}°", (10.0 * min).ceil() / 10.0, (10.0 * max).floor() / 10.0))
    }
}

impl HelicalPass {
    /// The angle by which a circuit with these `slippages` and no dwell advances round the axis.
    pub fn advance_rad(&self, slippages: [Slippage; 2]) -> Option<f64> {
        Some(2.0 * (self.halves[0].rotation_rad(slippages[0])? + self.halves[1].rotation_rad(slippages[1])?))
    }

    /// The slippages with this tilt that keep the angle and the turning circles.
    pub fn tilted_slippages(&self, tilt: f64) -> Option<[Slippage; 2]> {
        Some([self.halves[0].slippage_for(self.c, tilt)?, self.halves[1].slippage_for(self.c, tilt)?])
    }

    /// The path from the near turning circle to the far one.
    pub fn path(&self, is_pinned: bool) -> Option<Path> {
        let [near, far] = [0, 1].map(|end| self.halves[end].path(self.slippages[end], is_pinned));
        Some(near?.then(&far?.return_pass().0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::wound::planning::fixtures::{cone, with_context};

    #[test]
    fn on_a_tube_the_lowest_angle_is_the_one_whose_turnaround_fills_half_of_it() {
        with_context(&cone([50.0; 2], 504.0), false, |context| {
            // The turning circles are 250 from the middle, and (R/λ)(1/sin α − 1) is 250 at 30°.
            let constraints = PassConstraints { context, turning_circles: [None; 2], slippage: None, is_pinned: false };
            let needed = |angle_deg| {
                constraints.max_slippage(&constraints.solve(constraints.clairaut_constant(angle_deg)).unwrap())
            };
            assert!((needed(30.0) - 0.2).abs() < 1e-4);
            assert!((needed(60.0) - FRICTION_MARGIN * 0.2).abs() < 1e-3);
            assert!(constraints.feasible_angles().unwrap().starts_with("from 30"));
        });
    }
}
