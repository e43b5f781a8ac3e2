//! Airfoil coordinates in the Selig, Lednicer and MSES layouts.

use crate::error::Place;
use crate::geometry::{Bounds, Point};
use crate::model::Finding;
use crate::read::data::{BladeData, Content, FileData, Section};
use crate::read::table::{PlaneTable, as_count};
use crate::text::significant;

/// MSES puts this between the elements of one airfoil.
const ELEMENT_BREAK: f64 = 999.0;

pub fn read(table: PlaneTable) -> FileData {
    let PlaneTable { place, title: name, mut points, units, mut findings, .. } = table;
    if starts_with_counts(&points) {
        points.remove(0);
    }
    let elements: Vec<&[Point]> = points
        .split(|point| point.x == ELEMENT_BREAK && point.y == ELEMENT_BREAK)
        .filter(|points| !points.is_empty())
        .collect();
    let blade = |points: &&[Point]| BladeData {
        name: name.clone().filter(|_| elements.len() == 1),
        sections: vec![section(place.clone(), points, &mut findings)],
        ..BladeData::default()
    };
    let blades = elements.iter().map(blade).collect();
    FileData { units, content: Content::Blades(blades), findings }
}

/// Lednicer's two counts are followed by the nose. They are often wrong, so they are only dropped.
fn starts_with_counts(points: &[Point]) -> bool {
    let [counts, nose, ..] = points else { return false };
    let bounds: Bounds = points[1..].iter().copied().collect();
    let is_count = |value: f64| as_count(value).is_some_and(|count| count > 1);
    let chord = bounds.max.x - bounds.min.x;
    is_count(counts.x)
        && is_count(counts.y)
        && nose.x - bounds.min.x < 0.05 * chord
        && bounds.distance_squared(*counts) > 0.0
}

fn section(place: Place, points: &[Point], findings: &mut Vec<Finding>) -> Section {
    let bounds: Bounds = points.iter().copied().collect();
    let chord = bounds.max.x - bounds.min.x;
    let mut cut_off = Vec::new();
    if let [first, second, .., last_but_one, last] = *points
        && first.x.min(last.x) > bounds.centre().x
    {
        let usual_step = (second - first).norm().max((last - last_but_one).norm());
        if (first.x - last.x).abs() > (0.02 * chord).max(1.5 * usual_step) {
            let end = significant(first.x.min(last.x), 3);
            findings.push(Finding::repair(format!(
                "one side is cut short at x = {end}; it was continued to the trailing edge"
            )));
        } else if (first - last).norm() > 2.0 * usual_step {
            cut_off = vec![first, last];
        }
    }
    let leading = points.iter().copied().min_by(|a, b| a.x.total_cmp(&b.x));
    Section { place, curves: vec![points.to_vec()], leading, cut_off, circles: None }
}
