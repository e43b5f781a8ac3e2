//! What one layer is planned on, and where on it the layer's settings put its ends.
//!
//! Positions are values of v, the parameter along the meridian. An `end` is 0 for the near end and 1 for the far one.

use super::end_build_up::EndBuildUp;
use super::meridian::Meridian;
use super::path::Path;
use crate::error::{Error, Result};
use crate::model::AxialStations;
use crate::parts::common::tape::Band;
use crate::parts::common::{finite, positive};
use crate::parts::wound::spec::WindingSpec;
use crate::text::significant;

/// The fraction of the friction that a path uses when the planning is free to choose.
pub const FRICTION_MARGIN: f64 = 0.9;

/// The sign of the direction along the meridian that leads inward from each end.
pub const INWARD: [f64; 2] = [1.0, -1.0];

/// The surface and the tape that one layer is planned with.
#[derive(Debug, Clone, Copy)]
pub struct LayerContext<'a> {
    /// The meridian of the surface that the earlier layers left.
    pub meridian: &'a Meridian,
    /// How the earlier layers have thickened the open ends.
    pub end_build_up: &'a EndBuildUp,
    /// The position along the axis at each v.
    pub stations: &'a AxialStations,
    /// The v at which winding angles are stated.
    pub equator: f64,
    /// The v of the part's ends. The domes or the turnaround zones lie beyond them.
    pub part_ends: [f64; 2],
    /// Whether each end is a dome with a polar boss.
    pub bosses: [bool; 2],
    /// The layer's tape.
    pub band: Band,
    /// The layer's number, counted from 1.
    pub number: usize,
}

impl LayerContext<'_> {
    /// The v of the centre line of a band whose outer edge, toward `end`, is at `v`.
    pub fn half_band_inside(&self, v: f64, end: usize) -> f64 {
        self.meridian.v_after(v, INWARD[end] * self.band.width / 2.0)
    }

    /// The v of the turning circle on which the band's edge just reaches the mandrel's `end`.
    pub fn outermost_turn(&self, end: usize) -> f64 {
        self.half_band_inside(self.meridian.ends()[end], end)
    }

    /// The v of the layer's `from` and `to`. Fails if they leave less than a band's width.
    pub fn band_edges(&self, spec: &WindingSpec) -> Result<[Option<f64>; 2]> {
        let [min, max] = self.stations.range();
        let from = finite("from", spec.from.unwrap_or(min))?;
        let to = finite("to", spec.to.unwrap_or(max))?;
        if to.min(max) - from.max(min) < self.band.width {
            let [min, max] = [min, max].map(|at| significant(at, 6));
            let remedy = format!("Give `from` at least the tape's width below `to`, within {min} to {max}.");
            return Err(Error::new("it has no room on the mandrel", remedy));
        }
        Ok([spec.from, spec.to].map(|at| at.map(|at| self.stations.v_at(at))))
    }

    /// The first v, from the equator toward `end`, at which the surface has narrowed to `radius`.
    pub fn v_at_radius(&self, radius: f64, end: usize) -> Option<f64> {
        let is_narrower = radius < self.meridian.parallel(self.equator).radius;
        self.meridian.first_at_radius(radius, self.equator, self.meridian.ends()[end]).filter(|_| is_narrower)
    }

    /// The v of the turning circles that a layer states, by `from` and `to` or, if `by_radius`, by its turning radii.
    ///
    /// A single radius holds for both ends, as far as their openings allow. Fails if the surface has no circle of a
    /// radius.
    pub fn turning_circles(&self, spec: &WindingSpec, by_radius: bool) -> Result<[Option<f64>; 2]> {
        let radii = [spec.turn_radius, spec.end_turn_radius.or(spec.turn_radius)];
        let edges = self.band_edges(spec)?;
        let mut turns = [None; 2];
        for end in 0..2 {
            turns[end] = edges[end].map(|v| self.half_band_inside(v, end));
            let Some(radius) = radii[end].filter(|_| turns[end].is_none()) else { continue };
            let found = self.v_at_radius(positive("turn_radius", radius)?, end);
            if found.is_none() && (spec.end_turn_radius.is_some() || self.v_at_radius(radius, 1 - end).is_none()) {
                return Err(Error::new(
                    format!("the mandrel has no circle of radius {} to turn on", significant(radius, 6)),
                    self.possible_radii(end),
                ));
            }
            turns[end] = by_radius.then(|| found.unwrap_or(self.outermost_turn(end)));
        }
        Ok(turns)
    }

    /// The remedy for a turning radius that the surface does not have toward `end`.
    fn possible_radii(&self, end: usize) -> String {
        let [min, max] = [self.meridian.ends()[end], self.equator].map(|v| self.meridian.parallel(v).radius);
        if min > 0.999 * max {
            return "It does not narrow toward that end. Give a helical layer's `angle`, or `from` and `to`.".into();
        }
        let angle = significant((min / max).asin().to_degrees(), 3);
        format!(
            "Give from {} to {}, which are the angles from {angle}° to 90°.",
            significant(min, 4),
            significant(max, 4)
        )
    }

    /// The fewest circuits of `pass` that leave no gap.
    pub fn min_circuits(&self, pass: &Path) -> usize {
        let width_to_cover = pass.max_width_to_cover(self.meridian, |v| self.end_build_up.must_cover(v));
        (width_to_cover / self.band.width - 1e-6).ceil().max(1.0) as usize
    }

    /// The text of a finding whose subject is this layer.
    pub fn about_layer(&self, text: impl std::fmt::Display) -> String {
        format!("layer {} {text}", self.number)
    }
}
