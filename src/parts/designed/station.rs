//! The design values of one section, their interpolation along the span, and the plane outline that has them.

use nalgebra::Rotation3;

use super::base::BaseProfile;
use super::camber::{Camber, from_camber_coordinates};
use super::spec::{BladeStation, Stacking};
use super::thickness::EdgeCircles;
use crate::error::{Error, Result};
use crate::geometry::{HermiteFunction, Point, Vector, polygon};
use crate::parts::common::{checked, finite, positive};
use crate::text::significant;

/// The range, in fractions of the thickness, to which an edge radius is limited if it is not stated.
const DEFAULT_RADIUS_RANGE: [f64; 2] = [0.01, 0.4];
/// The smallest edge radius that may be stated, as a fraction of the chord.
const MIN_RADIUS: f64 = 5e-5;
/// A smooth spline of a size overshoots if its ratio to the monotone spline leaves this range.
const OVERSHOOT: std::ops::Range<f64> = 0.85..1.15;

/// The values of one section, complete and checked. They mean what those of a [`BladeStation`] do.
#[derive(Debug, Clone)]
pub struct SectionDesign {
    /// The position along the span.
    pub at: f64,
    chord: f64,
    thickness: f64,
    /// The radii of the leading and the trailing edge.
    radii: [f64; 2],
    pub stagger_deg: f64,
    lean: f64,
    sweep: f64,
    camber: Camber,
}

impl SectionDesign {
    /// Fills in a station's defaults from `base`. Fails if a value is out of range, or if its outline would fold.
    pub fn new(station: &BladeStation, base: &BaseProfile) -> Result<Self> {
        let chord = positive("chord", station.chord)?;
        let thickness = station
            .thickness
            .map_or(Ok(base.thickness * chord / base.chord), |stated| positive("thickness", stated))?;
        checked(
            "thickness",
            thickness,
            (1e-3..=0.8).contains(&(thickness / chord)),
            &format!("Give a length from 0.1 % to 80 % of the chord, which is {}.", significant(chord, 5)),
        )?;
        let defaults = scaled_radii(base, chord, thickness)
            .map(|radius| radius.clamp(DEFAULT_RADIUS_RANGE[0] * thickness, DEFAULT_RADIUS_RANGE[1] * thickness));
        let radius = |name: &str, stated: Option<f64>, default: f64| {
            stated.map_or(Ok(default), |radius| checked_radius(name, radius, chord, thickness))
        };
        let stagger = station.stagger;
        let design = Self {
            at: finite("at", station.at)?,
            chord,
            thickness,
            radii: [
                radius("edge_radii.leading", station.edge_radii.leading, defaults[0])?,
                radius("edge_radii.trailing", station.edge_radii.trailing, defaults[1])?,
            ],
            stagger_deg: checked("stagger", stagger, stagger.abs() <= 180.0, "Give degrees from -180 to 180.")?,
            lean: finite("lean", station.lean)?,
            sweep: finite("sweep", station.sweep)?,
            camber: station.camber.as_ref().map_or_else(|| Ok(base.camber.clone()), Camber::new)?,
        };
        design.outline(base, Stacking::LeadingEdge).map(|_| design)
    }

    /// The sections at `spans`, between `stations` that are in order.
    ///
    /// Each value follows a C2 cubic spline. A size that this would make overshoot follows a monotone spline instead,
    /// and so stays between its values at the neighbouring stations.
    pub fn interpolate(stations: &[Self], spans: &[f64]) -> Result<Vec<Self>> {
        let nodes: Vec<f64> = stations.iter().map(|station| station.at).collect();
        let column = |of: &dyn Fn(&Self) -> f64| stations.iter().map(of).collect::<Vec<f64>>();
        let smooth = |of: &dyn Fn(&Self) -> f64| HermiteFunction::smooth(&nodes, &column(of));
        let size = |of: &dyn Fn(&Self) -> f64| -> Result<HermiteFunction> {
            let smooth = smooth(of)?;
            let monotone = HermiteFunction::monotone(&nodes, &column(of))?;
            let is_calm = spans.iter().all(|&at| OVERSHOOT.contains(&(smooth.at(at) / monotone.at(at))));
            Ok(if is_calm { smooth } else { monotone })
        };
        let chord = size(&|station| station.chord)?;
        let thickness = size(&|station| station.thickness)?;
        let radii = [size(&|station| station.radii[0])?, size(&|station| station.radii[1])?];
        let stagger_deg = smooth(&|station| station.stagger_deg)?;
        let lean = smooth(&|station| station.lean)?;
        let sweep = smooth(&|station| station.sweep)?;
        let camber = (0..stations[0].camber.0.len())
            .map(|k| Ok(smooth(&|station| station.camber.0[k])?))
            .collect::<Result<Vec<_>>>()?;
        let section = |&at: &f64| Self {
            at,
            chord: chord.at(at),
            thickness: thickness.at(at),
            radii: radii.each_ref().map(|radius| radius.at(at).min(0.4999 * thickness.at(at))),
            stagger_deg: stagger_deg.at(at),
            lean: lean.at(at),
            sweep: sweep.at(at),
            camber: Camber(camber.iter().map(|direction| direction.at(at)).collect()),
        };
        Ok(spans.iter().map(section).collect())
    }

    /// The closed outline in the plane z = 0, staggered and stacked, in the order of [`EdgeCircles::outline`].
    pub fn outline(&self, base: &BaseProfile, stacking: Stacking) -> Result<Vec<Point>> {
        let Self { chord, thickness, radii, stagger_deg, lean, sweep, .. } = *self;
        let line = self.camber.line(chord)?;
        let edges = EdgeCircles { length: line.knots().end(), radii };
        let side = |k: usize| match &base.sides {
            Some(sides) => sides[k].scaled_to(&edges, thickness / base.thickness, scaled_radii(base, chord, thickness)),
            None => edges.circular_side(thickness / 2.0),
        };
        let outline = edges.outline([side(0), side(1)]);
        // An offset folds where it reaches the radius of curvature, so 95 % of that is the limit.
        if outline.iter().any(|at| at.y * line.jet(at.x).plane_curvature() > 0.95) {
            return Err(Error::new(
                "`camber` bends more tightly than the blade is thick, so one side would fold",
                "Give less `camber` or less `thickness`.",
            ));
        }
        let points: Vec<Point> = outline.into_iter().map(|at| from_camber_coordinates(&line, at)).collect();
        let pivot = match stacking {
            Stacking::Centroid => polygon::area_centroid(&points),
            Stacking::LeadingEdge => Point::origin(),
            Stacking::TrailingEdge => Point::new(chord, 0.0, 0.0),
        };
        let rotation = Rotation3::new(Vector::z() * stagger_deg.to_radians());
        Ok(points.into_iter().map(|point| Point::new(sweep, lean, 0.0) + rotation * (point - pivot)).collect())
    }
}

/// The edge radii that scaling the base profile gives. Its leading edge scales like the tip of an ellipse, unless its
/// sides are circular arcs.
fn scaled_radii(base: &BaseProfile, chord: f64, thickness: f64) -> [f64; 2] {
    let scale = thickness / base.thickness;
    [base.radii[0] * scale * if base.sides.is_some() { scale * base.chord / chord } else { 1.0 }, base.radii[1] * scale]
}

/// Checks an edge radius that is stated in the field `name`.
fn checked_radius(name: &str, radius: f64, chord: f64, thickness: f64) -> Result<f64> {
    checked(
        name,
        radius,
        radius >= MIN_RADIUS * chord,
        &format!("Give {} or more; that is as good as sharp.", significant(1.1 * MIN_RADIUS * chord, 2)),
    )?;
    checked(
        name,
        radius,
        radius < 0.5 * thickness,
        &format!(
            "The edge would be thicker than the blade. Give less than {}, half the `thickness`.",
            significant(thickness / 2.0, 5)
        ),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parts::common::Tables;
    use crate::parts::designed::spec::BaseSpec;

    #[test]
    fn a_short_shank_does_not_make_the_chord_overshoot() {
        let base = BaseProfile::new(&BaseSpec::DoubleCircularArc, &Tables::new()).unwrap();
        let stations = [(0.0, 20.0), (20.0, 20.0), (40.0, 45.0), (170.0, 35.0), (300.0, 20.0)].map(|(at, chord)| {
            SectionDesign::new(&BladeStation { at, chord, ..BladeStation::default() }, &base).unwrap()
        });
        let spans: Vec<f64> = (0..=30).map(|k| 10.0 * f64::from(k)).collect();
        let sections = SectionDesign::interpolate(&stations, &spans).unwrap();
        assert!(sections.iter().all(|section| (19.999..=45.001).contains(&section.chord)));
        assert!((sections[17].chord - 35.0).abs() < 1e-12);
    }

    #[test]
    fn the_outline_is_staggered_about_its_stacking_point() {
        let base = BaseProfile::new(&BaseSpec::Naca4("4412".into()), &Tables::new()).unwrap();
        let station = BladeStation { chord: 50.0, stagger: 30.0, lean: 2.0, sweep: 3.0, ..BladeStation::default() };
        let outline = SectionDesign::new(&station, &base).unwrap().outline(&base, Stacking::Centroid).unwrap();
        assert!((polygon::area_centroid(&outline) - Point::new(3.0, 2.0, 0.0)).norm() < 1e-9);
        let [from, to] = polygon::farthest_pair(&outline);
        assert!(((to - from).norm() - 50.0).abs() < 0.1);
        assert!((((to.y - from.y) / (to.x - from.x)).atan().to_degrees() - 30.0).abs() < 0.5);
    }
}
