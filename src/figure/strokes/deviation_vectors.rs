//! A scan's deviations from a part, drawn as magnified lines along the normals.

use super::stroke::{LineStyle, NORMAL_LENGTH, Stroke};
use crate::figure::canvas::Rgb;
use crate::geometry::cloud::{quantile, subsample};
use crate::model::{DeviationPatch, Part};
use crate::scene::View;
use crate::text::round_down;

/// A large scan is thinned to this many vectors, so that the part still shows between them.
const MAX_VECTORS: usize = 2500;
const EXCESS_MATERIAL: LineStyle = LineStyle::opaque(Rgb([150, 20, 36]), 0.75);
const MISSING_MATERIAL: LineStyle = LineStyle::opaque(Rgb([20, 76, 156]), 0.75);

/// The factor on the length of deviation vectors, or `None` if the part has no scan.
///
/// Unless the view gives one, it is a round number that makes 99 % of them at most twice as long as normals are drawn.
pub fn magnification(part: &Part, view: &View) -> Option<f64> {
    let patches = part.comparison()?.map.patches();
    let automatic = || {
        let large = quantile(subsample(patches, MAX_VECTORS).iter().map(|patch| patch.deviation.abs()), 0.99);
        round_down((2.0 * NORMAL_LENGTH * part.size() / large).clamp(1.0, 1e6))
    };
    Some(view.magnify.unwrap_or_else(automatic))
}

/// The deviation vectors of a part. All point outward, where they can be seen, and their colour gives the sign.
pub fn deviation_vectors(part: &Part, view: &View) -> Vec<Stroke> {
    let Some((comparison, factor)) = part.comparison().zip(magnification(part, view)) else { return Vec::new() };
    let max_length = 0.5 * part.size();
    let vector = |patch: DeviationPatch| Stroke {
        ends: [patch.point, patch.point + patch.normal * (factor * patch.deviation.abs()).min(max_length)],
        normal: patch.normal,
        style: if patch.deviation > 0.0 { EXCESS_MATERIAL } else { MISSING_MATERIAL },
    };
    subsample(comparison.map.patches(), MAX_VECTORS).into_iter().map(vector).collect()
}
