//! Puts sections in order along the span, all running the same way round.

use super::findings::SectionFindings;
use super::outline::Outline;
use crate::error::Result;
use crate::geometry::{Point, Vector, chord_lengths, polygon};
use crate::model::{Axis, FindingKind, Radial};

/// Sections lie in one plane if the step between them along their normal is below this fraction of their size.
const SAME_PLANE: f64 = 1e-6;
/// A coordinate is constant on a section if it varies by less than this fraction of the size, as rounding makes it do.
const SAME_LEVEL: f64 = 1e-4;
/// Sections lie on surfaces of revolution if, in the meridional plane, they keep less than this fraction of their area.
const MAX_MERIDIONAL_AREA: f64 = 0.02;

/// Orders the outlines from root to tip, each anticlockwise about the span, so that normals point outward.
///
/// Copies are left out. Fails if the sections lie in one plane.
pub fn arrange(outlines: Vec<Outline>, axis: Option<Axis>, findings: &mut SectionFindings) -> Result<Vec<Outline>> {
    let mut outlines = in_order(without_copies(outlines, findings), findings);
    let last = outlines.len() - 1;
    let radial = radial(&outlines, axis);
    let level = |outline: &Outline| {
        outline.points.iter().map(|&point| radial.of(point)).sum::<f64>() / outline.points.len() as f64
    };
    if level(&outlines[0]) > level(&outlines[last]) {
        outlines.reverse();
    }
    let centroids: Vec<Point> = outlines.iter().map(|outline| polygon::centroid(&outline.points)).collect();
    let mut is_reversed = Vec::new();
    for (k, outline) in outlines.iter_mut().enumerate() {
        let area = polygon::area_vector(&outline.points);
        let span = if last == 0 {
            Axis::nearest(area).direction()
        } else {
            centroids[(k + 1).min(last)] - centroids[k.saturating_sub(1)]
        };
        if span.dot(&area).abs() <= SAME_PLANE * area.norm() * outline.size() && last > 0 {
            let remedy = "Give each section its own radius, or open the sections one at a time.";
            return Err(outline.place.error("the sections lie in one plane, so they span no blade", remedy));
        }
        is_reversed.push(span.dot(&area) < 0.0);
        if is_reversed[k] {
            outline.points.reverse();
        }
    }
    let are_most_reversed = 2 * is_reversed.iter().filter(|&&reversed| reversed).count() > outlines.len();
    for (outline, _) in outlines.iter().zip(is_reversed).filter(|(_, reversed)| *reversed != are_most_reversed) {
        // A section that came as two separate sides got its direction when they were joined, so reversing it repairs
        // nothing in the file.
        if outline.sides_start.is_none() {
            findings.repair(outline.number, "reversed, to run the same way round as the others");
        }
    }
    Ok(outlines)
}

/// The outlines without those that have the same points as an earlier one.
fn without_copies(outlines: Vec<Outline>, findings: &mut SectionFindings) -> Vec<Outline> {
    let mut kept: Vec<Outline> = Vec::new();
    for outline in outlines {
        let is_copy = |other: &Outline| {
            other.points.len() == outline.points.len()
                && outline.points.iter().all(|point| other.points.contains(point))
        };
        if kept.iter().any(is_copy) {
            findings.repair(outline.number, "left out, as a copy of an earlier section");
        } else {
            kept.push(outline);
        }
    }
    kept
}

/// The outlines in the file's order, unless the nearest-neighbour path through their centroids is shorter.
fn in_order(mut outlines: Vec<Outline>, findings: &mut SectionFindings) -> Vec<Outline> {
    let centroids: Vec<Point> = outlines.iter().map(|outline| polygon::centroid(&outline.points)).collect();
    let mut unvisited: Vec<usize> = (0..centroids.len()).collect();
    let mut order = Vec::new();
    let mut from = polygon::farthest_pair(&centroids)[0];
    while let Some(at) = (0..unvisited.len())
        .min_by(|&a, &b| (centroids[unvisited[a]] - from).norm().total_cmp(&(centroids[unvisited[b]] - from).norm()))
    {
        from = centroids[unvisited[at]];
        order.push(outlines[unvisited.remove(at)].number);
    }
    let rank = |outline: &Outline| order.iter().position(|&number| number == outline.number);
    let length = |outlines: &[Outline]| {
        let path: Vec<Point> = outlines.iter().map(|outline| polygon::centroid(&outline.points)).collect();
        chord_lengths(&path)[path.len() - 1]
    };
    let mut sorted = outlines.clone();
    sorted.sort_by_key(rank);
    if length(&sorted) < length(&outlines) * (1.0 - 1e-9) {
        findings.about_all(FindingKind::Repair, "put the sections in order along the span");
        outlines = sorted;
    }
    outlines
}

/// The value of `measure` on each outline, if it is constant on every one.
pub fn levels(outlines: &[Outline], measure: impl Fn(Point) -> f64) -> Option<Vec<f64>> {
    let level = |outline: &Outline| {
        let mean = outline.points.iter().map(|&point| measure(point)).sum::<f64>() / outline.points.len() as f64;
        let tolerance = SAME_LEVEL * outline.size();
        outline.points.iter().all(|&point| (measure(point) - mean).abs() <= tolerance).then_some(mean)
    };
    outlines.iter().map(level).collect()
}

/// What measures the position along the span: the radius about an axis, or the coordinate along one.
///
/// The first of these that applies is taken:
///
/// 1. The radius about the `stated` axis.
/// 2. The coordinate that is constant on every section.
/// 3. The radius about the axis for which the sections lie on surfaces of revolution.
/// 4. The coordinate along the axis that is nearest to the sections' normals.
pub fn radial(outlines: &[Outline], stated: Option<Axis>) -> Radial {
    if let Some(axis) = stated {
        return Radial::About(axis);
    }
    if let Some(axis) = Axis::ALL.into_iter().find(|axis| levels(outlines, |point| axis.coordinate(point)).is_some()) {
        return Radial::Along(axis);
    }
    let areas = || outlines.iter().map(|outline| polygon::area_vector(&outline.points));
    // A section on a surface of revolution has no area when it is seen in the meridional plane.
    let meridional_area = |axis: Axis| -> f64 {
        let projection = |outline: &Outline| -> Vec<Point> {
            outline.points.iter().map(|&p| Point::new(axis.coordinate(p), axis.radius(p), 0.0)).collect()
        };
        outlines.iter().map(|outline| polygon::area_vector(&projection(outline)).norm()).sum()
    };
    let best =
        Axis::ALL.into_iter().min_by(|&a, &b| meridional_area(a).total_cmp(&meridional_area(b))).unwrap_or_default();
    if meridional_area(best) < MAX_MERIDIONAL_AREA * areas().map(|area| area.norm()).sum::<f64>() {
        Radial::About(best)
    } else {
        Radial::Along(Axis::nearest(areas().map(|area| area.abs()).sum::<Vector>()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::ellipse;

    #[test]
    fn shuffled_and_reversed_sections_are_stacked_from_root_to_tip() {
        let section = |(z, number): (f64, usize)| Outline {
            number,
            ..Outline::of_points(ellipse(2.0, 1.5 - z, 8).iter().map(|at| at + Vector::z() * z).collect())
        };
        let outlines = [1.0, 3.0, 0.0, 2.0, 1.0].into_iter().zip(1..).map(section).collect();
        let stacked = arrange(outlines, None, &mut SectionFindings::default()).unwrap();
        assert_eq!(levels(&stacked, |point| point.z), Some(vec![0.0, 1.0, 2.0, 3.0]));
        assert!(stacked.iter().all(|outline| polygon::area_vector(&outline.points).z > 0.0));
    }
}
