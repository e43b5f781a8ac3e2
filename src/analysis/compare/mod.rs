//! A scan against a part: in which units it is, where it lies, and how far each of its points is from the surface.

mod align;
mod icp;
mod summary;
mod target;
mod units;

use std::sync::Arc;

use nalgebra::{Isometry3, Similarity3};
use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::geometry::cloud::{PrincipalAxes, subsample, without_outliers};
use crate::model::{Comparison, DeviationMap, Finding, Part, Units};
use crate::read::Scan;
use crate::text::{counted, rounded, significant};
use summary::Patches;
use target::Target;

/// The alignment sees so many points.
const SAMPLED: usize = 12_000;
/// The map is taken from at most so many.
const MAPPED: usize = 350_000;
/// Fewer fix no position.
const MIN_TO_ALIGN: usize = 10;
/// Of the part's size.
const DEFAULT_TOLERANCE: f64 = 1e-3;
/// A scan whose median distance is above this share of its own radius is of another shape, or lies elsewhere.
const ALIEN: f64 = 0.015;
/// The share of the work that aligning stands for.
const ALIGNING: f64 = 0.2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Options {
    /// Without it the scan stays where it is.
    pub align: bool,
    /// The deviation that is allowed on either side. Without it, about a thousandth of the part's size.
    pub tolerance: Option<f64>,
    /// The scan's, which overrule its file and any guess.
    pub scan_units: Option<Units>,
    /// The part's.
    pub units: Units,
}

/// `progress` is told the share that is done, and stops the work with its error. A part's layers do not count.
pub fn compare(
    part: &Arc<Part>,
    scan: &Scan,
    options: Options,
    progress: impl Fn(f64) -> Result<()>,
) -> Result<(Comparison, Vec<Finding>)> {
    if options.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance < 1e30)) {
        return Err(Error::new("the scan's `tolerance` is not a length", "Give a number above 0."));
    }
    let sample = without_outliers(&subsample(&scan.points, SAMPLED));
    let spread = PrincipalAxes::of(&sample);
    if options.align && (sample.len() < MIN_TO_ALIGN || spread.extents.y <= 1e-6 * spread.extents.x) {
        let cause = format!(
            "the scan has {}, and aligning it needs {MIN_TO_ALIGN} that are not in one line",
            counted(scan.points.len(), "point")
        );
        return Err(Error::new(cause, "Give more, or leave it where it is with --no-align or `align: false`."));
    }
    progress(0.0)?;
    let target = Target::new(part);
    let radius = |scale: f64| (scale * spread.radius()).max(1e-3 * target.size);
    let mut best: Option<(f64, Similarity3<f64>)> = None;
    for scale in units::scales(scan.units, options, spread.radius() / target.principal_axes.radius()) {
        let scaled: Vec<Point> = sample.iter().map(|point| point * scale).collect();
        let pose = if options.align { align::find(&target, &scaled) } else { Isometry3::identity() };
        let misfit = target.median_distance(&subsample(&scaled, 500), &pose) / radius(scale);
        // The likelier units come first, and give way only to a clearly better fit.
        if best.is_none_or(|(known, _)| misfit < 0.5 * known && misfit < 2.0 * ALIEN) {
            best = Some((misfit, Similarity3::from_isometry(pose, scale)));
        }
        progress(ALIGNING / 2.0)?;
        if misfit < 0.2 * ALIEN {
            break;
        }
    }
    let (misfit, placement) = best.unwrap_or((0.0, Similarity3::identity()));
    let mut findings: Vec<Finding> = scan
        .findings
        .iter()
        .map(|finding| Finding { text: format!("the scan: {}", finding.text), ..finding.clone() })
        .collect();
    findings.extend(units::finding(scan.units, options, placement.scaling()));
    if misfit > ALIEN {
        let (distance, units) = (significant(misfit * radius(placement.scaling()), 2), options.units);
        let doubt = if options.align { "it may be of another part, or hold much else" } else { "it may need aligning" };
        findings
            .push(Finding::repair(format!("half of the scan lies over {distance} {units} from the model; {doubt}")));
    }
    let (mut deviations, mut patches) = (Vec::with_capacity(scan.points.len()), Patches::new(&target));
    for block in scan.points.chunks(1 << 15) {
        progress(ALIGNING + (1.0 - ALIGNING) * deviations.len() as f64 / scan.points.len() as f64)?;
        let feet: Vec<_> = block.par_iter().map(|point| target.project(placement * point)).collect();
        deviations.extend(feet.iter().map(|foot| foot.deviation));
        subsample(&feet, feet.len().div_ceil(scan.points.len().div_ceil(MAPPED)))
            .iter()
            .for_each(|foot| patches.add(foot));
    }
    let summary = summary::of(&deviations, options.tolerance.unwrap_or(rounded(DEFAULT_TOLERANCE * target.size, 1)));
    let map = DeviationMap::new(patches.means(), target.size);
    progress(1.0)?;
    Ok((Comparison { placement, deviations, summary, map }, findings))
}
