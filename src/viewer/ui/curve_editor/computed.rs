//! What the curve editor computes from the input points, and keeps until they change.

use crate::error::Result;
use crate::geometry::densify::{Analysis, Densified, Polyline, Refinement, Rule};

/// The dense curve through some input points, and the checks on those points.
pub struct ComputedCurve {
    /// The dense curve, or the reason why there is none.
    pub dense: Result<Densified>,
    /// The inflections, oscillations and trends of curvature. It is empty if there is no dense curve.
    pub analysis: Analysis,
    input: Polyline,
    rule: Rule,
    refinement: Refinement,
}

impl ComputedCurve {
    /// Densifies and analyses the input points.
    pub fn new(input: &Polyline, rule: Rule, refinement: Refinement) -> Self {
        let dense: Result<Densified> = input.densified(rule, refinement).map_err(Into::into);
        let analysis = if dense.is_ok() { input.analysis() } else { Analysis::default() };
        Self { dense, analysis, input: input.clone(), rule, refinement }
    }

    /// Whether it was computed from exactly these arguments.
    pub fn is_from(&self, input: &Polyline, rule: Rule, refinement: Refinement) -> bool {
        self.input == *input && self.rule == rule && self.refinement == refinement
    }
}
