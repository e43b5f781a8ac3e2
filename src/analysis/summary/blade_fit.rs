//! The keys that a blade fitted to noisy points adds to the JSON of `loftwind info`.

use serde::Serialize;

use crate::model::{BladeFit, Outlier};

/// The names of a fitted blade's sides, in the order of [`BladeFit::sides`].
pub(super) const SIDE_NAMES: [&str; 2] = ["suction", "pressure"];

/// A [`BladeFit`] under the keys that the JSON promises.
#[derive(Serialize)]
pub(super) struct BladeFitSummary {
    /// The estimated standard deviation of the points along the normal.
    noise: f64,
    sides: [SideSummary; 2],
    outliers: Vec<OutlierSummary>,
}

#[derive(Serialize)]
struct SideSummary {
    name: &'static str,
    /// The number of pieces in the boundary curves at the inlet, outlet, hub and shroud.
    pieces: [usize; 4],
    /// The sum of squared distances from the points, after each step of the fit.
    h: Vec<f64>,
    /// The effective number of parameters of the spline that corrects the side, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    correction: Option<f64>,
}

#[derive(Serialize)]
struct OutlierSummary {
    /// The name of the point's set in the input file.
    set: String,
    /// The point's line number in that file.
    line: usize,
    point: [f64; 3],
    distance: f64,
}

impl BladeFitSummary {
    /// Copies what the JSON reports of a fit.
    pub fn of(fit: &BladeFit) -> Self {
        let side = |index: usize| {
            let side = &fit.sides[index];
            SideSummary {
                name: SIDE_NAMES[index],
                pieces: side.pieces,
                h: side.squared_errors.clone(),
                correction: side.effective_parameters,
            }
        };
        let outlier = |outlier: &Outlier| OutlierSummary {
            set: outlier.set.clone(),
            line: outlier.line,
            point: outlier.point.into(),
            distance: outlier.distance,
        };
        Self { noise: fit.noise, sides: [0, 1].map(side), outliers: fit.outliers.iter().map(outlier).collect() }
    }
}
