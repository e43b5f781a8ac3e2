//! A profile whose control points the user has placed.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::geometry::{Circle, Curve, Knots, Point};
use crate::model::ProfileCurves;
use crate::parts::common::{finite, not_negative};
use crate::text::{is_default, rounded};

/// The circles and the control points of a profile, in the coordinates of its points.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Drawn", deny_unknown_fields)]
pub struct DrawnProfile {
    /// The leading edge's circle: the x and y of its centre, and its radius.
    pub leading: (f64, f64, f64),
    /// The trailing edge's circle, given likewise. Without it the edge is blunt.
    #[serde(default, skip_serializing_if = "is_default")]
    pub trailing: Option<(f64, f64, f64)>,
    /// The upper side, and the lower one unless the profile is symmetric.
    pub sides: Vec<DrawnSide>,
}

/// One side of a [`DrawnProfile`] profile, as a B-spline over 0..1. Its degree follows from the two lengths.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DrawnSide {
    /// The control points from the leading to the trailing edge. An end at a circle is moved to where the line from its
    /// neighbour touches that circle.
    pub control: Vec<(f64, f64)>,
    /// The inner knots, between 0 and 1.
    #[serde(default, skip_serializing_if = "is_default")]
    pub knots: Vec<f64>,
}

impl DrawnProfile {
    /// The description of fitted curves, rounded to nine digits so that a scene stays readable.
    pub fn of(curves: &ProfileCurves) -> Self {
        let short = |value: f64| rounded(value, 9);
        let [leading, trailing] = curves
            .circles
            .map(|circle| circle.map(|Circle { centre, radius }| (short(centre.x), short(centre.y), short(radius))));
        let side = |curve: &Curve| DrawnSide {
            control: curve.control().iter().map(|point| (short(point.x), short(point.y))).collect(),
            knots: curve.knots().values()[curve.knots().degree() + 1..curve.control().len()]
                .iter()
                .copied()
                .map(short)
                .collect(),
        };
        Self { leading: leading.unwrap_or_default(), trailing, sides: curves.sides.iter().map(side).collect() }
    }

    /// The curves that this describes. Fails if a side's counts give no degree from 3 to 7, or a control point lies
    /// within a circle.
    pub fn curves(&self) -> Result<ProfileCurves> {
        let point = |x: f64, y: f64| Ok::<_, Error>(Point::new(finite("drawn", x)?, finite("drawn", y)?, 0.0));
        let circle =
            |(x, y, radius)| Ok::<_, Error>(Circle { centre: point(x, y)?, radius: not_negative("drawn", radius)? });
        let circles = [Some(circle(self.leading)?), self.trailing.map(circle).transpose()?];
        let invalid = |cause: &str| {
            Error::new(format!("`drawn`: {cause}"), "Mend it, or remove `drawn` to fit the points again.")
        };
        let side = |side: &DrawnSide| {
            let mut control = side.control.iter().map(|&(x, y)| point(x, y)).collect::<Result<Vec<_>>>()?;
            let order = control.len().saturating_sub(side.knots.len());
            let last = control.len().saturating_sub(1);
            let knots =
                Knots::new(order.saturating_sub(1), [vec![0.0; order], side.knots.clone(), vec![1.0; order]].concat());
            let knots = knots.ok().filter(|_| order > 3).ok_or_else(|| {
                invalid("a side needs from 4 to 8 more control points than knots, which rise from 0 to 1")
            })?;
            for (circle, [end, beside]) in circles.iter().zip([[0, 1], [last, last - 1]]) {
                if let Some(circle) = circle {
                    control[end] = circle
                        .tangent_point(control[beside], control[end])
                        .ok_or_else(|| invalid("a control point lies within an edge's circle"))?;
                }
            }
            Ok(Curve::new(knots, control)?)
        };
        Ok(ProfileCurves { sides: self.sides.iter().map(side).collect::<Result<_>>()?, circles })
    }
}
