//! A built mandrel, and the accuracy that it is built to.

use std::sync::Arc;

use super::pieces::Accuracy;
use crate::error::Result;
use crate::geometry::{Point, Surface};
use crate::model::{AxialStations, Axis, Details, Face, Finding, Part, SectionStack};
use crate::parts::common::checked;
use crate::parts::common::surfaces::horizontal_placement;
use crate::text::significant;

/// The tolerance when none is given, as a fraction of the largest radius.
pub const DEFAULT_TOLERANCE: f64 = 1e-4;

/// A mandrel's surface, ready to become a part or to have layers put on it.
#[derive(Debug, Clone)]
pub struct Mandrel {
    /// The surface, which is closed in u and whose normals point outward.
    pub surface: Surface,
    /// The position along the axis at each v.
    pub stations: AxialStations,
    /// The largest distance from the shape, or the points, that the surface was asked to follow.
    pub deviation: f64,
    /// The coordinate axis along which it mainly runs.
    pub(super) axis: Axis,
    /// The input points, if the shape was given by any.
    pub(super) points: Vec<Point>,
    /// The v of each section, if the shape was given by sections.
    pub(super) section_vs: Option<Vec<f64>>,
    pub(super) accuracy: Accuracy,
    pub(super) findings: Vec<Finding>,
}

impl Mandrel {
    /// The mandrel as a solid with capped ends. It has a finding if the tolerance could not be kept.
    pub fn into_part(self, name: &str) -> Part {
        let Self { mut findings, deviation, accuracy, .. } = self;
        // A fit may end just outside its tolerance, so an excess of up to 5 % is not reported.
        if deviation > 1.05 * accuracy.tolerance {
            let [found, wanted] = [deviation, accuracy.tolerance].map(|value| significant(value, 2));
            findings.push(match accuracy.is_stated {
                true => Finding::repair(format!("the surface lies up to {found} from what was given; the tolerance of {wanted} could not be kept")),
                false => Finding::assumption(format!("took the scatter of the points as noise, and passed up to {found} from them; `tolerance` sets how closely they are followed")),
            });
        }
        let face = Face { capped: true, ..self.surface.into() };
        Part {
            is_solid: true,
            points: self.points,
            sections: self.section_vs.map(SectionStack::new),
            deviation: Some(deviation),
            placement: horizontal_placement(self.axis),
            findings,
            ..Part::new(name, Details::Mandrel, vec![Arc::new(face)])
        }
    }
}

/// The stated or default `tolerance` for a mandrel of this largest `radius`. Fails if it is out of proportion to that.
pub fn checked_accuracy(tolerance: Option<f64>, radius: f64) -> Result<Accuracy> {
    let value = tolerance.unwrap_or(DEFAULT_TOLERANCE * radius);
    let range = [1e-6 * radius, 0.05 * radius];
    // The limits are quoted with a margin, so that they are still valid when rounded.
    let remedy =
        format!("For this part, give from {} to {}.", significant(1.05 * range[0], 2), significant(0.95 * range[1], 2));
    Ok(Accuracy {
        tolerance: checked("tolerance", value, (range[0]..=range[1]).contains(&value), &remedy)?,
        is_stated: tolerance.is_some(),
    })
}
