//! Places a scan on a part, and measures the signed distance of each of its points.

use std::sync::Arc;

use nalgebra::{Isometry3, Similarity3};
use rayon::prelude::*;

use super::options::CompareOptions;
use super::summary::{self, Patches};
use super::target::Target;
use super::{align, units};
use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::geometry::cloud::{PrincipalAxes, subsample, without_outliers};
use crate::model::{Comparison, DeviationMap, Finding, Part};
use crate::read::Scan;
use crate::text::{counted, rounded, significant};

/// The alignment uses at most this many of the scan's points.
const ALIGNED_POINTS: usize = 12_000;
/// The deviation map is made from at most this many of the scan's points.
const MAPPED_POINTS: usize = 350_000;
/// Fewer points than this do not fix a pose.
const MIN_TO_ALIGN: usize = 10;
/// The tolerance if none is given, as a fraction of the part's size.
const DEFAULT_TOLERANCE: f64 = 1e-3;
/// A scan whose median distance is above this fraction of its radius is of another shape, or lies elsewhere.
const MAX_MISFIT: f64 = 0.015;
/// The fraction of the progress that aligning stands for.
const ALIGNMENT_WORK: f64 = 0.2;

/// Compares `scan` with the faces or the mesh of `part`. Layers on the part do not count.
///
/// `progress` is given the fraction that is done, and stops the work by returning an error. Fails if the tolerance is
/// not a length, or if the scan is to be aligned and has too few points.
pub fn compare(
    part: &Arc<Part>,
    scan: &Scan,
    options: CompareOptions,
    progress: impl Fn(f64) -> Result<()>,
) -> Result<(Comparison, Vec<Finding>)> {
    if options.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance < 1e30)) {
        return Err(Error::new("the scan's `tolerance` is not a length", "Give a number above 0."));
    }
    let sample = without_outliers(&subsample(&scan.points, ALIGNED_POINTS));
    let axes = PrincipalAxes::of(&sample);
    if options.align && (sample.len() < MIN_TO_ALIGN || axes.extents.y <= 1e-6 * axes.extents.x) {
        let cause = format!(
            "the scan has {}, and aligning it needs {MIN_TO_ALIGN} that are not in one line",
            counted(scan.points.len(), "point")
        );
        return Err(Error::new(cause, "Give more, or leave it where it is with --no-align or `align: false`."));
    }
    progress(0.0)?;
    let target = Target::new(part);
    let radius = |scale: f64| (scale * axes.radius()).max(1e-3 * target.size);
    let scales = units::scales(scan.units, options, axes.radius() / target.principal_axes.radius());
    let align_at_scale = |scale: f64| {
        let scaled: Vec<Point> = sample.iter().map(|point| point * scale).collect();
        let pose = if options.align { align::find(&target, &scaled) } else { Isometry3::identity() };
        let misfit = target.median_distance(&subsample(&scaled, 500), &pose) / radius(scale);
        progress(ALIGNMENT_WORK / 2.0).map(|()| (misfit, Similarity3::from_isometry(pose, scale)))
    };
    let (misfit, placement) = best_placement(scales, align_at_scale)?;
    let mut findings: Vec<Finding> = scan
        .findings
        .iter()
        .map(|finding| Finding { text: format!("the scan: {}", finding.text), ..finding.clone() })
        .collect();
    findings.extend(units::finding(scan.units, options, placement.scaling()));
    if misfit > MAX_MISFIT {
        let distance = significant(misfit * radius(placement.scaling()), 2);
        let units = options.units;
        let doubt = if options.align { "it may be of another part, or hold much else" } else { "it may need aligning" };
        findings
            .push(Finding::repair(format!("half of the scan lies over {distance} {units} from the model; {doubt}")));
    }
    let mut deviations = Vec::with_capacity(scan.points.len());
    let mut patches = Patches::new(&target);
    for block in scan.points.chunks(1 << 15) {
        progress(ALIGNMENT_WORK + (1.0 - ALIGNMENT_WORK) * deviations.len() as f64 / scan.points.len() as f64)?;
        let projections: Vec<_> = block.par_iter().map(|point| target.project(placement * point)).collect();
        deviations.extend(projections.iter().map(|projection| projection.deviation));
        subsample(&projections, projections.len().div_ceil(scan.points.len().div_ceil(MAPPED_POINTS)))
            .iter()
            .for_each(|projection| patches.add(projection));
    }
    let summary = summary::of(&deviations, options.tolerance.unwrap_or(rounded(DEFAULT_TOLERANCE * target.size, 1)));
    let map = DeviationMap::new(patches.means(), target.size);
    progress(1.0)?;
    Ok((Comparison { placement, deviations, summary, map }, findings))
}

/// Tries the `scales` in turn until one fits well, and returns the best misfit with its placement.
///
/// `align_at_scale` aligns the scan at one scale. The misfit is the median distance as a fraction of the scan's radius.
fn best_placement(
    scales: Vec<f64>,
    align_at_scale: impl Fn(f64) -> Result<(f64, Similarity3<f64>)>,
) -> Result<(f64, Similarity3<f64>)> {
    let mut best: Option<(f64, Similarity3<f64>)> = None;
    for scale in scales {
        let (misfit, placement) = align_at_scale(scale)?;
        // The likelier units come first, and give way only to a clearly better fit.
        if best.is_none_or(|(best_misfit, _)| misfit < 0.5 * best_misfit && misfit < 2.0 * MAX_MISFIT) {
            best = Some((misfit, placement));
        }
        if misfit < 0.2 * MAX_MISFIT {
            break;
        }
    }
    Ok(best.unwrap_or((0.0, Similarity3::identity())))
}
