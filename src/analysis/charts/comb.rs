//! Curvature combs: teeth that stand normal to a curve, with lengths that show its curvature.

use super::description::{ChartPoint, ColourRole, Glyph, Series};

/// One tooth of a curvature comb.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tooth {
    /// The end that lies on the curve.
    pub root: ChartPoint,
    /// The free end, on the side away from the centre of curvature.
    pub tip: ChartPoint,
    /// The signed curvature at the root.
    pub curvature: f64,
}

/// The teeth as two series, one for each sign of curvature, so that an inflection shows as a change of colour.
pub(super) fn teeth_series(teeth: impl Iterator<Item = Tooth> + Clone) -> [Series; 2] {
    [(true, ColourRole::PositiveCurvature), (false, ColourRole::NegativeCurvature)].map(|(is_positive, colour)| {
        let with_sign = teeth.clone().filter(|tooth| (tooth.curvature >= 0.0) == is_positive);
        let segments = with_sign.map(|tooth| [tooth.root, tooth.tip]).collect();
        Series::new("comb teeth", colour, Glyph::Segments { segments, width: 1.0 })
    })
}

/// The line through the tips of consecutive teeth.
pub(super) fn envelope_series(teeth: &[Tooth]) -> Series {
    Series::line("comb envelope", ColourRole::CombEnvelope, 1.0, teeth.iter().map(|tooth| tooth.tip))
}

/// A tooth's length, from -1 to 1. It is proportional to curvatures well below `knee`, and levels off above it.
///
/// A blade's edges bend a hundred times more than its sides, so a linear comb could show only one of the two.
pub(super) fn saturated(curvature: f64, knee: f64) -> f64 {
    curvature / curvature.hypot(knee)
}
