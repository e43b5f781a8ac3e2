//! Airfoil coordinates in the Selig, Lednicer and MSES layouts, and any other plane table of x, y.

use super::cells::{Line, Sheet, as_count};
use super::columns::{Header, Role};
use super::data::{BladeData, Content, Data, Section};
use super::points::usual_width;
use crate::error::{Place, Result};
use crate::model::{Axis, Finding};
use crate::spline::{Bounds, Point};
use crate::words::significant;

const X: Role = Role::Coordinate(Axis::X);
const Y: Role = Role::Coordinate(Axis::Y);
/// MSES puts this between the elements of one airfoil.
const ELEMENT_BREAK: f64 = 999.0;

pub fn matches(sheet: &Sheet) -> bool {
    let is_plane =
        |header: Header| header.has(X) && header.has(Y) && !header.is_cartesian() && !header.has(Role::Section);
    usual_width(sheet) == Some(2)
        || Header::find(sheet).is_some_and(|header| !sheet.lines[header.line - 1].is_comment && is_plane(header))
}

pub fn read(sheet: &Sheet) -> Result<Data> {
    let named = Header::find(sheet)
        .filter(|header| header.has(X) && header.has(Y) && Some(header.width()) >= usual_width(sheet));
    let header = named
        .filter(|header| header.width() == 2 || usual_width(sheet) != Some(2))
        .unwrap_or_else(|| Header::assumed(&[Some(X), Some(Y)]));
    let point = |line: &Line| {
        let fits = header.width() > 2 || line.numbers().len() == 2;
        Some(Point::new(header.value(line, X)?, header.value(line, Y)?, 0.0)).filter(|_| fits)
    };
    let lines: Vec<&Line> = sheet.content().filter(|line| line.number > header.line).collect();
    // Titles above and remarks below may hold numbers too. The data run from the first pair of rows to the last.
    let is_pair = |pair: &[&Line]| {
        pair.iter().all(|line| point(line).is_some() && (line.is_all_numbers() || line.looks_like_data()))
    };
    let (Some(mut first), Some(mut last)) =
        (lines.windows(2).position(is_pair), lines.windows(2).rposition(is_pair).map(|i| i + 1))
    else {
        return Err(sheet
            .place
            .error("the file holds too few points for an airfoil", "Give its x, y points, one on each line."));
    };
    // A broken row next to the first or last point must not cut that point off.
    let is_broken = |line: &Line| line.filled().count() <= 2 && !line.numbers().is_empty();
    if first >= 2 && is_broken(lines[first - 1]) && point(lines[first - 2]).is_some() {
        first -= 2;
    }
    if lines.get(last + 2).is_some_and(|line| point(line).is_some()) && is_broken(lines[last + 1]) {
        last += 2;
    }
    let (mut points, mut skipped) = (Vec::new(), Vec::new());
    for (i, line) in lines.iter().enumerate() {
        let is_inside = (first..=last).contains(&i);
        let has_no_value = line.numbers().len() == 1 && line.text.contains("...");
        let is_mses_window = i + 1 == first && line.numbers().len() == 4;
        match point(line) {
            Some(point) if is_inside => points.push(point),
            _ if has_no_value || (!is_inside && line.is_all_numbers() && !is_mses_window) => skipped.push(line.number),
            _ if (is_inside && line.filled().any(|cell| cell.number.is_some()))
                || (i == last + 1 && line.number == lines[last].number + 1 && is_broken(line)) =>
            {
                return Err(sheet.bad_row(line, "x and y"));
            }
            _ => {}
        }
    }
    let mut findings: Vec<Finding> = sheet.skipped(&skipped, "no point there").into_iter().collect();
    if starts_with_counts(&points) {
        points.remove(0);
    }
    let name = sheet
        .content()
        .next()
        .filter(|line| line.number < lines[first].number && line.number != header.line && !line.is_all_numbers());
    let name = name.map(|line| line.text.trim_matches('"').split_whitespace().collect::<Vec<_>>().join(" "));
    let elements: Vec<&[Point]> = points
        .split(|point| point.x == ELEMENT_BREAK && point.y == ELEMENT_BREAK)
        .filter(|points| !points.is_empty())
        .collect();
    let blade = |points: &&[Point]| BladeData {
        name: name.clone().filter(|_| elements.len() == 1),
        sections: vec![section(sheet.place.at_line(lines[first].number), points, &mut findings)],
        ..BladeData::default()
    };
    let blades = elements.iter().map(blade).collect();
    Ok(Data { units: header.units(), content: Content::Blades(blades), findings })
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
