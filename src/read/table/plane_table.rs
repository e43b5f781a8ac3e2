//! Tables of two coordinates: an airfoil, or the contour of a body of revolution.

use super::cells::{Line, TextTable};
use super::columns::{Header, Role};
use super::points::{PointTable, usual_width};
use crate::error::{Place, Result};
use crate::geometry::{Bounds, Point};
use crate::model::{Axis, Finding, Units};
use crate::read::data::{Content, Contour, FileData};

const X: Role = Role::Coordinate(Axis::X);
const Y: Role = Role::Coordinate(Axis::Y);

pub struct PlaneTable {
    /// Of the first point.
    pub place: Place,
    pub title: Option<String>,
    pub points: Vec<Point>,
    /// The indices of the points that are marked as corners.
    corners: Vec<usize>,
    pub units: Option<Units>,
    pub findings: Vec<Finding>,
    names_radius: bool,
}

/// The two that a header names, if it names no point in space.
fn columns(header: &Header) -> Option<[Role; 2]> {
    let axial = Axis::ALL.map(Role::Coordinate).into_iter().find(|&role| header.has(role))?;
    match () {
        _ if header.names_a_point() => None,
        _ if header.has(X) && header.has(Y) => Some([X, Y]),
        _ => header.has(Role::Radius).then_some([axial, Role::Radius]),
    }
}

pub fn matches(sheet: &TextTable) -> bool {
    let is_plane = |header: Header| columns(&header).is_some() && !header.has(Role::Section);
    usual_width(sheet) == Some(2)
        || Header::find(sheet).is_some_and(|header| !sheet.lines[header.line - 1].is_comment && is_plane(header))
}

pub fn read(sheet: &TextTable) -> Result<PlaneTable> {
    let named =
        Header::find(sheet).filter(|header| columns(header).is_some() && Some(header.width()) >= usual_width(sheet));
    let header = named
        .filter(|header| header.width() == 2 || usual_width(sheet) != Some(2))
        .unwrap_or_else(|| Header::assumed(&[Some(X), Some(Y)]));
    let [across, up] = columns(&header).unwrap_or([X, Y]);
    let point = |line: &Line| {
        let fits = header.width() > 2 || line.numbers().len() == 2;
        Some(Point::new(header.value(line, across)?, header.value(line, up)?, 0.0)).filter(|_| fits)
    };
    let lines: Vec<&Line> = sheet.content().filter(|line| line.number > header.line).collect();
    // Titles above and remarks below may hold numbers too. The data run from the first pair of rows to the last.
    let is_pair = |pair: &[&Line]| {
        pair.iter().all(|line| point(line).is_some() && (line.is_all_numbers() || line.looks_like_data()))
    };
    let (Some(mut first), Some(mut last)) =
        (lines.windows(2).position(is_pair), lines.windows(2).rposition(is_pair).map(|i| i + 1))
    else {
        return Err(sheet.place.error(
            "the file holds too few points for a plane curve",
            "Give at least 3, with two coordinates on each line.",
        ));
    };
    // A broken row next to the first or last point must not cut that point off.
    let is_broken = |line: &Line| line.filled().count() <= 2 && !line.numbers().is_empty();
    if first >= 2 && is_broken(lines[first - 1]) && point(lines[first - 2]).is_some() {
        first -= 2;
    }
    if lines.get(last + 2).is_some_and(|line| point(line).is_some()) && is_broken(lines[last + 1]) {
        last += 2;
    }
    let (mut points, mut corners, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
    for (i, line) in lines.iter().enumerate() {
        let is_inside = (first..=last).contains(&i);
        let has_no_value = line.numbers().len() == 1 && line.text.contains("...");
        let is_mses_window = i + 1 == first && line.numbers().len() == 4;
        match point(line) {
            Some(point) if is_inside => {
                // Airfoil files with no header put estimated values in brackets; a spreadsheet, negative ones.
                if header.line > 0 {
                    sheet.refuse_brackets(line)?;
                }
                corners.extend(line.words().any(|word| word == "corner" || word == "угол").then_some(points.len()));
                points.push(point)
            }
            _ if has_no_value || (!is_inside && line.is_all_numbers() && !is_mses_window) => skipped.push(line.number),
            _ if (is_inside && line.filled().any(|cell| cell.number.is_some()))
                || (i == last + 1 && line.number == lines[last].number + 1 && is_broken(line)) =>
            {
                return Err(sheet.bad_row(line, "two coordinates"));
            }
            _ => {}
        }
    }
    // A title may hold a number too, but not under a header, nor the one that the curve would have there.
    let bounds: Bounds = points.iter().copied().collect();
    let goes_on = |line: &&&Line| {
        let is_near = |k: usize, value: f64| (value - points[0][k]).abs() < 0.05 * (bounds.max[k] - bounds.min[k]);
        let cells: Vec<_> = line.filled().collect();
        let ends = [cells.first(), cells.last()].map(|cell| cell.and_then(|cell| cell.number));
        line.number + 1 == lines[first].number
            && cells.len() <= 3
            && !line.is_all_numbers()
            && (0..2).any(|k| ends[k].is_some_and(|value| header.line > 0 || is_near(k, value)))
    };
    let spoilt = lines[..first].last().filter(goes_on).map(|line| line.number);
    if let Some(number) = spoilt.filter(|number| !skipped.contains(number)) {
        skipped.insert(skipped.partition_point(|own| *own < number), number);
    }
    let findings: Vec<Finding> = sheet.skipped(&skipped, "no point there").into_iter().collect();
    let name = sheet
        .content()
        .next()
        .filter(|line| line.number < lines[first].number && line.number != header.line && !line.is_all_numbers())
        .filter(|line| Some(line.number) != spoilt);
    let name = name.map(|line| line.text.trim_matches('"').split_whitespace().collect::<Vec<_>>().join(" "));

    let place = sheet.place.at_line(lines[first].number);
    Ok(PlaneTable {
        place,
        title: name,
        points,
        corners,
        units: header.units(),
        findings,
        names_radius: up == Role::Radius,
    })
}

/// A contour whose rows also have a constant z, or their own numbers.
pub fn of_three_columns(sheet: &TextTable) -> Result<FileData> {
    let PointTable { header, rows, mut findings } = PointTable::read(sheet, None)?;
    let (first, all) = (rows[0].point, || rows.iter().map(|row| row.point));
    let points = if all().all(|point| point.z == first.z) {
        all().map(|point| Point::new(point.x, point.y, 0.0)).collect()
    } else if header.line == 0 && all().zip(0..).all(|(point, k)| point.x == first.x.round() + f64::from(k)) {
        findings.push(Finding::assumption("took the first column as the points' numbers"));
        all().map(|point| Point::new(point.y, point.z, 0.0)).collect()
    } else {
        return Err(sheet
            .place
            .error("the file holds points in space, and this curve lies in a plane", "Give two columns, x and y."));
    };
    let contour = Contour { place: sheet.place.at_line(rows[0].line.number), points, corners: Vec::new() };
    Ok(FileData { units: header.units(), content: Content::Contour(contour), findings })
}

impl PlaneTable {
    /// An airfoil comes back to where it began, and half of one begins and ends on its chord. A contour does neither,
    /// or else is too stout or too cylindrical for half an airfoil.
    pub fn is_contour(&self) -> bool {
        // The first row may be Lednicer's counts.
        let points = &self.points[usize::from(self.points.len() > 8)..];
        let (bounds, first, last) = (points.iter().copied().collect::<Bounds>(), points[0], points[points.len() - 1]);
        let span = bounds.max - bounds.min;
        let farthest_back = points.iter().scan(f64::NEG_INFINITY, |most, point| {
            let ahead = point.x * (last.x - first.x).signum();
            *most = most.max(ahead);
            Some(*most - ahead)
        });
        let runs_through = farthest_back.fold(0.0, f64::max) < 0.2 * span.x;
        let level = points.iter().filter(|point| point.y > 0.9995 * bounds.max.y).copied().collect::<Bounds>();
        let has_cylinder = level.max.x - level.min.x > 0.2 * span.x;
        let stands_clear = has_cylinder || self.points[0].y.max(last.y) > 0.1 * bounds.max.y || span.y > 0.15 * span.x;
        self.names_radius || (runs_through && bounds.min.y > -1e-3 * span.y && stands_clear)
    }

    pub fn into_contour(self) -> FileData {
        FileData {
            units: self.units,
            content: Content::Contour(Contour { place: self.place, points: self.points, corners: self.corners }),
            findings: self.findings,
        }
    }
}
