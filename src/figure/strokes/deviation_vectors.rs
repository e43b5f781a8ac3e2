//! A scan's deviations as magnified hairs.

use super::details::{LineStyle, NORMAL_LENGTH, Stroke};
use crate::figure::canvas::Rgb;
use crate::geometry::cloud::{quantile, subsample};
use crate::model::{DeviationPatch, Part};
use crate::scene::View;
use crate::text::round_down;

const MAX_HAIRS: usize = 2500;
const EXCESS: LineStyle = LineStyle { colour: Rgb([150, 20, 36]), opacity: 1.0, width: 0.75 };
const LACK: LineStyle = LineStyle { colour: Rgb([20, 76, 156]), ..EXCESS };

/// How many times too long they are drawn. `None` if the part has no scan.
pub fn magnification(part: &Part, view: &View) -> Option<f64> {
    let patches = part.comparison()?.map.patches();
    let longest = || quantile(subsample(patches, MAX_HAIRS).iter().map(|patch| patch.deviation.abs()), 0.99);
    Some(view.magnify.unwrap_or_else(|| round_down((2.0 * NORMAL_LENGTH * part.size() / longest()).clamp(1.0, 1e6))))
}

/// Those of missing material stand outward too, where they can be seen, and differ in colour.
pub fn deviation_vectors(part: &Part, view: &View) -> Vec<Stroke> {
    let Some((comparison, factor)) = part.comparison().zip(magnification(part, view)) else { return Vec::new() };
    let longest = 0.5 * part.size();
    let hair = |patch: DeviationPatch| Stroke {
        ends: [patch.point, patch.point + patch.normal * (factor * patch.deviation.abs()).min(longest)],
        normal: patch.normal,
        style: if patch.deviation > 0.0 { EXCESS } else { LACK },
    };
    subsample(comparison.map.patches(), MAX_HAIRS).into_iter().map(hair).collect()
}
