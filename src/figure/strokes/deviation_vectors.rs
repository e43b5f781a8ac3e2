//! A scan's deviations as magnified hairs.

use super::details::{HAIR_LENGTH, Pen, Stroke};
use crate::figure::canvas::Rgb;
use crate::geometry::cloud::{quantile, some_of};
use crate::model::{Part, Patch};
use crate::scene::View;
use crate::text::round_down;

const MOST_HAIRS: usize = 2500;
const EXCESS: Pen = Pen { colour: Rgb([150, 20, 36]), opacity: 1.0, width: 0.75 };
const LACK: Pen = Pen { colour: Rgb([20, 76, 156]), ..EXCESS };

/// How many times too long they are drawn. `None` if the part has no scan.
pub fn magnification(part: &Part, view: &View) -> Option<f64> {
    let patches = part.comparison.as_ref()?.map.patches();
    let longest = || quantile(some_of(patches, MOST_HAIRS).iter().map(|patch| patch.deviation.abs()), 0.99);
    Some(view.magnify.unwrap_or_else(|| round_down((2.0 * HAIR_LENGTH * part.size() / longest()).clamp(1.0, 1e6))))
}

/// Those of missing material stand outward too, where they can be seen, and differ in colour.
pub fn hairs(part: &Part, view: &View) -> Vec<Stroke> {
    let Some((comparison, factor)) = part.comparison.as_ref().zip(magnification(part, view)) else { return Vec::new() };
    let longest = 0.5 * part.size();
    let hair = |patch: Patch| Stroke {
        ends: [patch.point, patch.point + patch.normal * (factor * patch.deviation.abs()).min(longest)],
        normal: patch.normal,
        pen: if patch.deviation > 0.0 { EXCESS } else { LACK },
    };
    some_of(comparison.map.patches(), MOST_HAIRS).into_iter().map(hair).collect()
}
