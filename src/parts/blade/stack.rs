//! Sections in order along the span, all running the same way round.

use super::findings::Notes;
use super::outline::Outline;
use crate::error::Result;
use crate::geometry::{Point, Vector, chord_lengths, polygon};
use crate::model::{Axis, FindingKind, Radial};

/// Orders the outlines from root to tip, each anticlockwise about the span, so that normals point outward.
pub fn arrange(outlines: Vec<Outline>, axis: Option<Axis>, notes: &mut Notes) -> Result<Vec<Outline>> {
    let mut outlines = in_order(without_copies(outlines, notes), notes);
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
        if span.dot(&area).abs() <= 1e-6 * area.norm() * outline.size() && last > 0 {
            let remedy = "Give each section its own radius, or open the sections one at a time.";
            return Err(outline.place.error("the sections lie in one plane, so they span no blade", remedy));
        }
        is_reversed.push(span.dot(&area) < 0.0);
        if is_reversed[k] {
            outline.points.reverse();
        }
    }
    let is_usual = 2 * is_reversed.iter().filter(|&&reversed| reversed).count() > outlines.len();
    for (outline, _) in outlines.iter().zip(is_reversed).filter(|(_, reversed)| *reversed != is_usual) {
        // Two sides have no direction round the loop to be wrong about.
        if outline.sides_start.is_none() {
            notes.repair(outline.number, "reversed, to run the same way round as the others");
        }
    }
    Ok(outlines)
}

fn without_copies(outlines: Vec<Outline>, notes: &mut Notes) -> Vec<Outline> {
    let mut kept: Vec<Outline> = Vec::new();
    for outline in outlines {
        let is_copy = |other: &Outline| {
            other.points.len() == outline.points.len()
                && outline.points.iter().all(|point| other.points.contains(point))
        };
        if kept.iter().any(is_copy) {
            notes.repair(outline.number, "left out, as a copy of an earlier section");
        } else {
            kept.push(outline);
        }
    }
    kept
}

/// Keeps the file's order unless a path from each section to its nearest is shorter.
fn in_order(mut outlines: Vec<Outline>, notes: &mut Notes) -> Vec<Outline> {
    let centroids: Vec<Point> = outlines.iter().map(|outline| polygon::centroid(&outline.points)).collect();
    let mut left: Vec<usize> = (0..centroids.len()).collect();
    let (mut order, mut from) = (Vec::new(), polygon::farthest_pair(&centroids)[0]);
    while let Some(at) = (0..left.len())
        .min_by(|&a, &b| (centroids[left[a]] - from).norm().total_cmp(&(centroids[left[b]] - from).norm()))
    {
        from = centroids[left[at]];
        order.push(outlines[left.remove(at)].number);
    }
    let rank = |outline: &Outline| order.iter().position(|&number| number == outline.number);
    let length = |outlines: &[Outline]| {
        let path: Vec<Point> = outlines.iter().map(|outline| polygon::centroid(&outline.points)).collect();
        chord_lengths(&path)[path.len() - 1]
    };
    let mut sorted = outlines.clone();
    sorted.sort_by_key(rank);
    if length(&sorted) < length(&outlines) * (1.0 - 1e-9) {
        notes.about_all(FindingKind::Repair, "put the sections in order along the span");
        outlines = sorted;
    }
    outlines
}

/// The value of `measure` on each outline, if it is constant on every one.
pub fn levels(outlines: &[Outline], measure: impl Fn(Point) -> f64) -> Option<Vec<f64>> {
    let level = |outline: &Outline| {
        let mean = outline.points.iter().map(|&point| measure(point)).sum::<f64>() / outline.points.len() as f64;
        let tolerance = 1e-4 * outline.size();
        outline.points.iter().all(|&point| (measure(point) - mean).abs() <= tolerance).then_some(mean)
    };
    outlines.iter().map(level).collect()
}

/// Where no axis is stated, it is the one about which the sections lie on surfaces of revolution.
pub fn radial(outlines: &[Outline], stated: Option<Axis>) -> Radial {
    if let Some(axis) = stated {
        return Radial::About(axis);
    }
    if let Some(axis) = Axis::ALL.into_iter().find(|axis| levels(outlines, |point| axis.coordinate(point)).is_some()) {
        return Radial::Along(axis);
    }
    let areas = || outlines.iter().map(|outline| polygon::area_vector(&outline.points));
    let meridional_area = |axis: Axis| -> f64 {
        let shadow = |outline: &Outline| -> Vec<Point> {
            outline.points.iter().map(|&p| Point::new(axis.coordinate(p), axis.radius(p), 0.0)).collect()
        };
        outlines.iter().map(|outline| polygon::area_vector(&shadow(outline)).norm()).sum()
    };
    let best =
        Axis::ALL.into_iter().min_by(|&a, &b| meridional_area(a).total_cmp(&meridional_area(b))).unwrap_or_default();
    if meridional_area(best) < 0.02 * areas().map(|area| area.norm()).sum::<f64>() {
        Radial::About(best)
    } else {
        Radial::Along(Axis::nearest(areas().map(|area| area.abs()).sum::<Vector>()))
    }
}
