//! What one layer is planned on, and what its plan holds.

use super::end_build_up::Swell;
use super::meridian::Profile;
use super::pass::Path;
use super::spec::WindingSpec;
use crate::error::{Error, Result};
use crate::model::{AxialStations, Finding, Pattern};
use crate::parts::common::{Band, checked, finite, not_negative, positive};
use crate::text::significant;

/// The share of the friction that a path may use when it is free to choose.
pub const MARGIN: f64 = 0.9;
pub const MAX_CIRCUITS: usize = 20_000;

#[derive(Debug, Clone, Copy)]
pub struct Site<'a> {
    pub profile: &'a Profile,
    pub swell: &'a Swell,
    pub stations: &'a AxialStations,
    /// The v at which angles are stated.
    pub equator: f64,
    /// The v of the part's ends. Domes and turnaround lie beyond them.
    pub part: [f64; 2],
    pub bosses: [bool; 2],
    pub band: Band,
    pub number: usize,
}

#[derive(Debug, Clone)]
pub struct Plan {
    /// From the near turning circle to the far one.
    pub pass: Path,
    pub circuit: Path,
    /// The first is the one that is wound. Empty for a hoop layer.
    pub patterns: Vec<Pattern>,
    pub angle_deg: f64,
    /// The v beyond which a helical layer leaves its angle, at each end where that is within the part.
    pub strays: [Option<f64>; 2],
    /// What to change, should it slip.
    pub remedy: String,
    pub findings: Vec<Finding>,
}

impl Plan {
    pub fn circuits(&self) -> usize {
        self.patterns.first().map_or(1, |pattern| pattern.circuits)
    }
}

impl Site<'_> {
    /// Half a band in from an end. `end` is 0 for the near one.
    pub fn within(&self, v: f64, end: usize) -> f64 {
        self.profile.moved(v, self.band.width * [0.5, -0.5][end])
    }

    /// Where the band's edge just reaches the mandrel's end.
    pub fn limit(&self, end: usize) -> f64 {
        self.within(self.profile.ends()[end], end)
    }

    /// The v of `from` and of `to`.
    pub fn edges(&self, spec: &WindingSpec) -> Result<[Option<f64>; 2]> {
        let [least, most] = self.stations.range();
        let (from, to) = (finite("from", spec.from.unwrap_or(least))?, finite("to", spec.to.unwrap_or(most))?);
        if to.min(most) - from.max(least) < self.band.width {
            let [least, most] = [least, most].map(|at| significant(at, 6));
            let remedy = format!("Give `from` at least the tape's width below `to`, within {least} to {most}.");
            return Err(Error::new("it has no room on the mandrel", remedy));
        }
        Ok([spec.from, spec.to].map(|at| at.map(|at| self.stations.v_at(at))))
    }

    /// The v at which the radius has fallen to `radius` toward an end.
    pub fn at_radius(&self, radius: f64, end: usize) -> Option<f64> {
        let is_narrower = radius < self.profile.ring(self.equator).radius;
        self.profile.first_at_radius(radius, self.equator, self.profile.ends()[end]).filter(|_| is_narrower)
    }

    /// The turning circles that the layer states. With `by_radius`, its radii count too. One radius holds for both
    /// ends, as far as their openings allow.
    pub fn turns(&self, spec: &WindingSpec, by_radius: bool) -> Result<[Option<f64>; 2]> {
        let radii = [spec.turn_radius, spec.end_turn_radius.or(spec.turn_radius)];
        let (edges, mut turns) = (self.edges(spec)?, [None; 2]);
        for end in 0..2 {
            turns[end] = edges[end].map(|v| self.within(v, end));
            let Some(radius) = radii[end].filter(|_| turns[end].is_none()) else { continue };
            let found = self.at_radius(positive("turn_radius", radius)?, end);
            if found.is_none() && (spec.end_turn_radius.is_some() || self.at_radius(radius, 1 - end).is_none()) {
                return Err(Error::new(
                    format!("the mandrel has no circle of radius {} to turn on", significant(radius, 6)),
                    self.radii_in_words(end),
                ));
            }
            turns[end] = by_radius.then(|| found.unwrap_or(self.limit(end)));
        }
        Ok(turns)
    }

    fn radii_in_words(&self, end: usize) -> String {
        let [least, most] = [self.profile.ends()[end], self.equator].map(|v| self.profile.ring(v).radius);
        if least > 0.999 * most {
            return "It does not narrow toward that end. Give a helical layer's `angle`, or `from` and `to`.".into();
        }
        let angle = significant((least / most).asin().to_degrees(), 3);
        format!(
            "Give from {} to {}, which are the angles from {angle}° to 90°.",
            significant(least, 4),
            significant(most, 4)
        )
    }

    /// The fewest circuits that leave no gap.
    pub fn fewest(&self, pass: &Path) -> usize {
        let breadth = pass.breadth(self.profile, |v| self.swell.keeps(v));
        (breadth / self.band.width - 1e-6).ceil().max(1.0) as usize
    }

    pub fn say(&self, text: impl std::fmt::Display) -> String {
        format!("layer {} {text}", self.number)
    }
}

pub fn circuits(spec: &WindingSpec) -> Result<Option<usize>> {
    let remedy = format!("Give from 1 to {MAX_CIRCUITS}.");
    spec.circuits
        .map(|count| checked("circuits", count as f64, (1..=MAX_CIRCUITS).contains(&count), &remedy).map(|_| count))
        .transpose()
}

pub fn dwell_rad(spec: &WindingSpec) -> Result<Option<f64>> {
    let within =
        |dwell: f64| checked("dwell", not_negative("dwell", dwell)?, dwell <= 3600.0, "Give ten turns or less.");
    spec.dwell.map(|dwell| within(dwell).map(f64::to_radians)).transpose()
}
