//! From a section as the file gives it to one closed loop of distinct points.

use super::circles;
use super::findings::SectionFindings;
use crate::error::{Error, Place, Result};
use crate::geometry::{Bounds, Point, chord_lengths, decimate, denoise, polygon};
use crate::model::FindingKind;
use crate::read::{BladeData, Section};

/// Points closer than this fraction of the section's size are one point.
const SAME_POINT: f64 = 1e-5;
/// A gap wider than this fraction of the section's size runs from one edge to the other.
const WHOLE_SIDE: f64 = 0.6;

/// Ripples shorter than about six times this fraction of the section's size count as noise.
const SMOOTHING_LENGTH: f64 = 0.03;

/// Points further apart than this fraction of the section's size are never left out.
const CROWDED: f64 = 0.004;
/// A section that is one point becomes a copy of its neighbour at this scale.
const POINTED_TIP_SCALE: f64 = 1e-3;

/// The longest perimeter of a section, as a multiple of its size. A circle's is 2.2, and scattered points have a far
/// longer one.
const MAX_PERIMETER: f64 = 7.0;

/// One section as a closed loop of distinct points, with what is known about its edges.
///
/// Special points are kept as positions and not as indices, so they hold however the loop is reversed or edited.
#[derive(Debug, Clone)]
pub struct Outline {
    /// The section's number in the file's order, from 1.
    pub number: usize,
    /// Where the section starts in its file.
    pub place: Place,
    /// The points in order round the loop. The last does not repeat the first.
    pub points: Vec<Point>,
    /// The two ends of each segment that closes the loop but is not in the file.
    pub gaps: Vec<[Point; 2]>,
    /// The points at which the section has a corner. It is empty until the edges have been found.
    pub corners: Vec<Point>,
    /// The corners of an edge that the file says is cut off.
    pub cut_off: Vec<Point>,
    /// A point at the leading edge, if the file marks it.
    pub leading: Option<Point>,
    /// Where the first curve begins, if the section came as two sides.
    pub sides_start: Option<Point>,
}

impl Outline {
    /// The diagonal of the section's bounding box.
    pub fn size(&self) -> f64 {
        size(&self.points)
    }

    /// The index of the point that is nearest to `target`.
    pub fn nearest(&self, target: Point) -> usize {
        let distance = |i: &usize| (self.points[*i] - target).norm_squared();
        (0..self.points.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    /// Whether the segment between two points is one that the file does not give.
    pub fn is_gap(&self, a: Point, b: Point) -> bool {
        self.gaps.contains(&[a, b]) || self.gaps.contains(&[b, a])
    }

    /// The points from index `from` round to index `to`, both included. Equal indices give the whole loop.
    pub fn between(&self, from: usize, to: usize) -> Vec<Point> {
        let n = self.points.len();
        (0..=(to + n - from - 1) % n + 1).map(|k| self.points[(from + k) % n]).collect()
    }

    /// Leaves out points that are crowded closer than their rounding allows. A gap's ends move to the nearest that
    /// stay.
    pub fn decimate(&mut self) {
        self.points = decimate(&self.points, CROWDED * self.size());
        let kept = |point: Point| self.points[self.nearest(point)];
        self.gaps = self.gaps.iter().map(|gap| gap.map(kept)).collect();
    }

    /// Smooths each run between corners, moving no point further than `tolerance`. A loop with no corner is opened near
    /// `start`.
    pub fn denoise(&mut self, tolerance: f64, start: Point) {
        let mut stops: Vec<usize> =
            (0..self.points.len()).filter(|&i| self.corners.contains(&self.points[i])).collect();
        if stops.is_empty() {
            stops.push(self.nearest(start));
        }
        let length = SMOOTHING_LENGTH * self.size();
        let runs = stops
            .iter()
            .zip(stops.iter().cycle().skip(1))
            .map(|(&from, &to)| denoise(&self.between(from, to), length, tolerance));
        self.points = runs.flat_map(|run| run.into_iter().skip(1)).collect();
    }

    /// The indices of the corners among the inner points of a run.
    pub fn corners_in(&self, run: &[Point]) -> Vec<usize> {
        (1..run.len() - 1).filter(|&i| self.corners.contains(&run[i])).collect()
    }
}

/// The diagonal of the points' bounding box.
fn size(points: &[Point]) -> f64 {
    points.iter().copied().collect::<Bounds>().diagonal()
}

fn ends(curve: &[Point]) -> [Point; 2] {
    [curve[0], curve[curve.len() - 1]]
}

/// Whether a curve's ends are so far apart that it can only be one side of a section.
fn is_one_side(curve: &[Point]) -> bool {
    let [first, last] = ends(curve);
    (last - first).norm() > WHOLE_SIDE * size(curve)
}

/// Whether a section holds one side only.
fn is_half(section: &Section) -> bool {
    matches!(&section.curves[..], [curve] if curve.len() > 3 && is_one_side(curve))
}

/// Whether the data hold one side of each section, and need another file for the other.
pub fn is_one_sided(data: &BladeData) -> bool {
    data.sections.iter().all(is_half)
}

/// A section's distinct points, once round it.
pub fn closed_loop(section: &Section) -> Result<Vec<Point>> {
    Ok(from_sections(std::slice::from_ref(section), &mut SectionFindings::default())?.swap_remove(0).points)
}

/// Makes an outline of each section, in the file's order. There is at least one.
///
/// Fails if a section has one side only, encloses no area, or has its points out of order.
pub fn from_sections(sections: &[Section], findings: &mut SectionFindings) -> Result<Vec<Outline>> {
    let mut sections = sections.to_vec();
    for section in &mut sections {
        if let (Some(circles), [first, second]) = (section.edge_circles, &section.curves[..]) {
            section.curves =
                vec![circles::closed_loop([first, second], circles).map_err(|error| error.or_at(&section.place))?];
        }
        section.curves = std::mem::take(&mut section.curves)
            .into_iter()
            .filter(|curve| !curve.is_empty())
            .flat_map(split_sides)
            .collect();
    }
    sections.retain(|section| !section.curves.is_empty());
    if sections.is_empty() {
        return Err(Error::new("there are no section points", "Export the blade again with its sections."));
    }
    let mut sections = pair_sides(sections, findings)?;
    widen_points(&mut sections, findings);
    sections.iter().zip(1..).map(|(section, number)| join(section, number, findings)).collect()
}

/// Gives an end section that is a single point the shape of the nearest section, very small. A propeller's table often
/// ends with a chord of zero.
fn widen_points(sections: &mut [Section], findings: &mut SectionFindings) {
    let (centres, sizes): (Vec<Point>, Vec<f64>) = sections
        .iter()
        .map(|section| section.curves.concat())
        .map(|points| (polygon::centroid(&points), size(&points)))
        .unzip();
    let is_point = |k: &usize| sizes[*k] < SAME_POINT * sizes.iter().copied().fold(0.0, f64::max);
    let ends = polygon::farthest_pair(&centres);
    for index in (0..sections.len()).filter(|k| is_point(k) && ends.contains(&centres[*k])) {
        let distance = |k: &usize| (centres[*k] - centres[index]).norm();
        let Some(nearest) =
            (0..sections.len()).filter(|k| !is_point(k)).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        else {
            continue;
        };
        let mut shrunk = Section { place: sections[index].place.clone(), ..sections[nearest].clone() };
        for point in shrunk.curves.iter_mut().flatten().chain(&mut shrunk.leading_edge).chain(&mut shrunk.blunt_corners)
        {
            *point = centres[index] + (*point - centres[nearest]) * POINTED_TIP_SCALE;
        }
        sections[index] = shrunk;
        findings.repair(index + 1, "this is one point, and became a tip a thousandth the size of its neighbour");
    }
}

/// Separates two sides that follow one another in one block of points, both from the same edge.
fn split_sides(curve: Vec<Point>) -> Vec<Vec<Point>> {
    let step_length = |i: &usize| (curve[*i] - curve[i - 1]).norm();
    match (1..curve.len()).max_by(|a, b| step_length(a).total_cmp(&step_length(b))) {
        Some(at)
            if is_one_side(&curve)
                && step_length(&at) > WHOLE_SIDE * size(&curve)
                && at > 1
                && at + 1 < curve.len() =>
        {
            vec![curve[..at].to_vec(), curve[at..].to_vec()]
        }
        _ => vec![curve],
    }
}

/// Where a file lists the two sides of a section as two sections, puts them together.
fn pair_sides(mut sections: Vec<Section>, findings: &mut SectionFindings) -> Result<Vec<Section>> {
    while let Some(index) = sections.iter().position(is_half) {
        let [a, b] = ends(&sections[index].curves[0]);
        let gap = |other: &Section| {
            let [c, d] = ends(&other.curves[0]);
            ((a - c).norm() + (b - d).norm()).min((a - d).norm() + (b - c).norm())
        };
        let mut others: Vec<(f64, usize)> =
            (index + 1..sections.len()).filter(|&k| is_half(&sections[k])).map(|k| (gap(&sections[k]), k)).collect();
        others.sort_by(|a, b| a.0.total_cmp(&b.0));
        let limit = others.get(1).map_or(f64::INFINITY, |second| 0.4 * second.0).min(0.3 * (b - a).norm());
        let Some(&(_, partner)) = others.first().filter(|nearest| nearest.0 <= limit) else {
            let remedy = "Give each section as a loop, or as two sides. If the file was cut short, export it again.";
            return Err(sections[index].place.error("the section that starts here has one side only", remedy));
        };
        let partner = sections.remove(partner);
        sections[index].curves.extend(partner.curves);
        findings.about_all(FindingKind::Assumption, "took open curves whose ends meet as the two sides of one section");
    }
    Ok(sections)
}

/// Joins a section's curves by their nearest ends into one loop, and merges repeated points.
fn join(section: &Section, number: usize, findings: &mut SectionFindings) -> Result<Outline> {
    let tolerance = SAME_POINT * size(&section.curves.concat());
    let is_same = |a: &Point, b: &Point| (a - b).norm() <= tolerance;
    let mut curves = section.curves.clone();
    for curve in &mut curves {
        let count = curve.len();
        curve.dedup_by(|a, b| is_same(a, b));
        if curve.len() < count {
            findings.repair(number, "merged repeated points");
        }
    }
    if curves.len() > 1 && curves.iter().any(|curve| curve.len() > 3 && is_same(&curve[0], &curve[curve.len() - 1])) {
        return Err(section.place.error(
            "the section that starts here holds a closed loop and more",
            "Give each loop as a section of its own blade.",
        ));
    }
    let sides_start = (curves.len() == 2).then(|| curves[0][0]);
    let mut points = curves.remove(0);
    let mut gaps = Vec::new();
    while !curves.is_empty() {
        let last = points[points.len() - 1];
        let gap_to = |&(k, end): &(usize, usize)| (ends(&curves[k])[end] - last).norm();
        let choices = (0..curves.len()).flat_map(|k| [(k, 0), (k, 1)]);
        let (k, end) = choices.min_by(|a, b| gap_to(a).total_cmp(&gap_to(b))).unwrap_or_default();
        let mut next = curves.remove(k);
        if end == 1 {
            next.reverse();
        }
        let meets = is_same(&last, &next[0]);
        gaps.extend((!meets).then_some([last, next[0]]));
        points.extend(&next[usize::from(meets)..]);
    }
    // A loop may close on its first point, or run on over its first few.
    let closing =
        (points.len() / 2 + 1..points.len()).find(|&at| points[at..].iter().zip(&points).all(|(a, b)| is_same(a, b)));
    match closing {
        Some(at) => points.truncate(at),
        None => gaps.push(ends(&points)),
    }
    if points.len() < 3 || polygon::area_vector(&points).norm() <= 1e-9 * size(&points).powi(2) {
        let cause = format!("section {number}, which starts here, encloses no area");
        return Err(section
            .place
            .error(cause, "Give at least three points of it that are not in one line, in order round it."));
    }
    if chord_lengths(&points)[points.len() - 1] > MAX_PERIMETER * size(&points) {
        let cause = format!("the points of section {number}, which starts here, do not run once round it");
        return Err(section
            .place
            .error(cause, "Put them in order, and part the sections by a `section` column or blank lines."));
    }
    let (place, cut_off) = (section.place.clone(), section.blunt_corners.clone());
    Ok(Outline {
        number,
        place,
        points,
        gaps,
        corners: Vec::new(),
        cut_off,
        leading: section.leading_edge,
        sides_start,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, ellipse, xy};
    impl Outline {
        /// An outline with nothing but its points.
        pub(in crate::parts::blade) fn of_points(points: Vec<Point>) -> Self {
            let section = Section { curves: vec![[&points[..], &points[..1]].concat()], ..Section::default() };
            join(&section, 1, &mut SectionFindings::default()).unwrap()
        }
    }

    #[test]
    fn two_sides_from_the_same_edge_become_one_loop() {
        let points = ellipse(3.0, 1.0, 12);
        let lower: Vec<Point> = points[..=6].iter().map(|point| xy(point.x, -point.y)).collect();
        let section = Section { curves: vec![[&points[..=6], &lower].concat()], ..Section::default() };
        let joined = closed_loop(&section).unwrap();
        assert_eq!(joined.len(), 12);
        joined.into_iter().zip(points).for_each(|(found, expected)| assert_same_point(found, expected, 1e-12));
        assert!(closed_loop(&Section { curves: vec![lower], ..Section::default() }).is_err());
    }
}
