//! What is asked for at a place along the span, and the plane section that has it.

use nalgebra::Rotation3;
use serde::{Deserialize, Serialize};

use super::base::Base;
use super::camber::{Camber, CamberSpec, laid};
use super::thickness::Target;
use crate::error::{Error, Result};
use crate::geometry::{HermiteFunction, Point, Vector, polygon};
use crate::parts::blade::EdgeRadii;
use crate::parts::common::{checked, finite, positive};
use crate::text::{is_default, significant};

/// Of an edge radius that is not given, as shares of the thickness.
const DEFAULT_RADII: [f64; 2] = [0.01, 0.4];
/// Of one that is given, as a share of the chord.
const FINEST_RADIUS: f64 = 5e-5;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Station {
    /// The height of its plane, or the radius of its cylinder.
    pub at: f64,
    pub chord: f64,
    /// The greatest. Without it, the share of the chord that the base profile has.
    #[serde(default, skip_serializing_if = "is_default")]
    pub thickness: Option<f64>,
    /// Without them, those of the base profile at this thickness.
    #[serde(default, skip_serializing_if = "is_default")]
    pub edge_radii: EdgeRadii,
    /// Without it, that of the base profile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub camber: Option<CamberSpec>,
    /// Of the chord, in degrees from the axis toward +y.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stagger: f64,
    /// How far it is moved round the axis, toward +y.
    #[serde(default, skip_serializing_if = "is_default")]
    pub lean: f64,
    /// How far it is moved downstream, along +x.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sweep: f64,
}

/// The point of each section that lies on the stacking line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stacking {
    #[default]
    Centroid,
    LeadingEdge,
    TrailingEdge,
}

/// A station with nothing left open.
#[derive(Debug, Clone)]
pub struct Values {
    pub at: f64,
    /// The chord, the thickness, and the two edge radii.
    sizes: [f64; 4],
    /// The stagger in degrees, the lean and the sweep.
    pub placing: [f64; 3],
    camber: Camber,
}

/// The radii that stretching the base profile gives. A nose is rounded as the tip of an ellipse is.
fn own_radii(base: &Base, chord: f64, thickness: f64) -> [f64; 2] {
    let stretch = thickness / base.thickness;
    [
        base.radii[0] * stretch * if base.halves.is_some() { stretch * base.chord / chord } else { 1.0 },
        base.radii[1] * stretch,
    ]
}

impl Station {
    pub fn values(&self, base: &Base) -> Result<Values> {
        let chord = positive("chord", self.chord)?;
        let thickness =
            self.thickness.map_or(Ok(base.thickness * chord / base.chord), |own| positive("thickness", own))?;
        checked(
            "thickness",
            thickness,
            (1e-3..=0.8).contains(&(thickness / chord)),
            &format!("Give a length from 0.1 % to 80 % of the chord, which is {}.", significant(chord, 5)),
        )?;
        let own = own_radii(base, chord, thickness);
        let radius = |name: &str, given: Option<f64>, own: f64| {
            let Some(radius) = given else {
                return Ok(own.clamp(DEFAULT_RADII[0] * thickness, DEFAULT_RADII[1] * thickness));
            };
            checked(
                name,
                radius,
                radius >= FINEST_RADIUS * chord,
                &format!("Give {} or more; that is as good as sharp.", significant(1.1 * FINEST_RADIUS * chord, 2)),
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
        };
        let values = Values {
            at: finite("at", self.at)?,
            sizes: [
                chord,
                thickness,
                radius("edge_radii.leading", self.edge_radii.leading, own[0])?,
                radius("edge_radii.trailing", self.edge_radii.trailing, own[1])?,
            ],
            placing: [
                checked("stagger", self.stagger, self.stagger.abs() <= 180.0, "Give degrees from -180 to 180.")?,
                finite("lean", self.lean)?,
                finite("sweep", self.sweep)?,
            ],
            camber: self.camber.as_ref().map_or_else(|| Ok(base.camber.clone()), CamberSpec::camber)?,
        };
        values.section(base, Stacking::LeadingEdge).map(|_| values)
    }
}

impl Values {
    /// Each value follows a C2 cubic through the stations. A size that this would swing far keeps between its neighbours.
    pub fn between(stations: &[Self], places: &[f64]) -> Result<Vec<Self>> {
        let nodes: Vec<f64> = stations.iter().map(|own| own.at).collect();
        let column = |of: &dyn Fn(&Self) -> f64| stations.iter().map(of).collect::<Vec<f64>>();
        let size = |k: usize| -> Result<HermiteFunction> {
            let values = column(&|own| own.sizes[k]);
            let (smooth, monotone) =
                (HermiteFunction::smooth(&nodes, &values)?, HermiteFunction::monotone(&nodes, &values)?);
            Ok(if places.iter().all(|&at| (0.85..1.15).contains(&(smooth.at(at) / monotone.at(at)))) {
                smooth
            } else {
                monotone
            })
        };
        let sizes = [size(0)?, size(1)?, size(2)?, size(3)?];
        let smooth = |of: &dyn Fn(&Self) -> f64| HermiteFunction::smooth(&nodes, &column(of));
        let placing = [smooth(&|own| own.placing[0])?, smooth(&|own| own.placing[1])?, smooth(&|own| own.placing[2])?];
        let camber =
            (0..stations[0].camber.0.len()).map(|k| Ok(smooth(&|own| own.camber.0[k])?)).collect::<Result<Vec<_>>>()?;
        let at = |&at: &f64| {
            let [chord, thickness, leading, trailing] = sizes.each_ref().map(|law| law.at(at));
            let [leading, trailing] = [leading, trailing].map(|radius| radius.min(0.4999 * thickness));
            Self {
                at,
                sizes: [chord, thickness, leading, trailing],
                placing: placing.each_ref().map(|law| law.at(at)),
                camber: Camber(camber.iter().map(|law| law.at(at)).collect()),
            }
        };
        Ok(places.iter().map(at).collect())
    }

    /// In the plane z = 0, as [`Target::outline`] orders it.
    pub fn section(&self, base: &Base, stacking: Stacking) -> Result<Vec<Point>> {
        let ([chord, thickness, leading, trailing], [stagger, lean, sweep]) = (self.sizes, self.placing);
        let line = self.camber.line(chord)?;
        let target = Target { length: line.knots().end(), radii: [leading, trailing] };
        let side = |k: usize| match &base.halves {
            Some(halves) => {
                halves[k].brought_to(&target, thickness / base.thickness, own_radii(base, chord, thickness))
            }
            None => target.circular_side(thickness / 2.0),
        };
        let outline = target.outline([side(0), side(1)]);
        if outline.iter().any(|at| at.y * line.jet(at.x).plane_curvature() > 0.95) {
            return Err(Error::new(
                "`camber` bends more tightly than the blade is thick, so one side would fold",
                "Give less `camber` or less `thickness`.",
            ));
        }
        let points: Vec<Point> = outline.into_iter().map(|at| laid(&line, at)).collect();
        let pivot = match stacking {
            Stacking::Centroid => polygon::area_centroid(&points),
            Stacking::LeadingEdge => Point::origin(),
            Stacking::TrailingEdge => Point::new(chord, 0.0, 0.0),
        };
        let turn = Rotation3::new(Vector::z() * stagger.to_radians());
        Ok(points.into_iter().map(|point| Point::new(sweep, lean, 0.0) + turn * (point - pivot)).collect())
    }
}
