//! From a section as the file gives it to one closed loop of distinct points.

use super::circles;
use super::findings::Notes;
use crate::error::{Error, Place, Result};
use crate::geometry::{Bounds, Point, chord_lengths, decimate, denoise, polygon};
use crate::model::FindingKind;
use crate::read::Section;

/// Points closer than this share of the section's size are one point.
const SAME_POINT: f64 = 1e-5;
/// A gap wider than this share of the section's size runs from one edge to the other.
const WHOLE_SIDE: f64 = 0.6;

/// Ripples shorter than about six times this share of the section's size count as noise.
const SMOOTHING_LENGTH: f64 = 0.03;

/// Points further apart than this share of the section's size are never left out.
const CROWDED: f64 = 0.004;
/// A tip that is one point becomes its neighbour at this scale.
const POINTED_TIP: f64 = 1e-3;

/// In sizes. A circle's is 2.2, and scattered points have a far longer one.
const LONGEST_WAY_ROUND: f64 = 7.0;

/// Marks are kept as points, so they hold however the loop is turned or edited.
#[derive(Debug, Clone)]
pub struct Outline {
    /// Its place in the file's order, from 1.
    pub number: usize,
    pub place: Place,
    /// The last does not repeat the first.
    pub points: Vec<Point>,
    /// The ends of links that the file does not give.
    pub gaps: Vec<[Point; 2]>,
    pub corners: Vec<Point>,
    /// Corners of an edge that the file says is cut off.
    pub cut_off: Vec<Point>,
    pub leading: Option<Point>,
    /// Where the first curve begins, if the section came as two sides.
    pub sides_start: Option<Point>,
}

impl Outline {
    pub fn size(&self) -> f64 {
        size(&self.points)
    }

    pub fn nearest(&self, target: Point) -> usize {
        let distance = |i: &usize| (self.points[*i] - target).norm_squared();
        (0..self.points.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    pub fn is_gap(&self, a: Point, b: Point) -> bool {
        self.gaps.contains(&[a, b]) || self.gaps.contains(&[b, a])
    }

    /// The points from index `from` round to index `to`, both included. Equal indices give the whole loop.
    pub fn between(&self, from: usize, to: usize) -> Vec<Point> {
        let n = self.points.len();
        (0..=(to + n - from - 1) % n + 1).map(|k| self.points[(from + k) % n]).collect()
    }

    /// Leaves out points that are crowded closer than their rounding allows. A gap's ends move to the nearest left.
    pub fn thin(&mut self) {
        self.points = decimate(&self.points, CROWDED * self.size());
        let kept = |point: Point| self.points[self.nearest(point)];
        self.gaps = self.gaps.iter().map(|gap| gap.map(kept)).collect();
    }

    /// Smooths each stretch between corners, moving no point further than `tolerance`.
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

    /// The indices of the corners among the inner points of a stretch.
    pub fn corners_in(&self, stretch: &[Point]) -> Vec<usize> {
        (1..stretch.len() - 1).filter(|&i| self.corners.contains(&stretch[i])).collect()
    }
}

fn size(points: &[Point]) -> f64 {
    points.iter().copied().collect::<Bounds>().diagonal()
}

fn ends(curve: &[Point]) -> [Point; 2] {
    [curve[0], curve[curve.len() - 1]]
}

fn is_one_side(curve: &[Point]) -> bool {
    let [first, last] = ends(curve);
    (last - first).norm() > WHOLE_SIDE * size(curve)
}

pub fn is_half(section: &Section) -> bool {
    matches!(&section.curves[..], [curve] if curve.len() > 3 && is_one_side(curve))
}

pub fn from_sections(sections: &[Section], notes: &mut Notes) -> Result<Vec<Outline>> {
    let mut sections = sections.to_vec();
    for section in &mut sections {
        if let (Some(circles), [first, second]) = (section.circles, &section.curves[..]) {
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
    let mut sections = pair_sides(sections, notes)?;
    widen_points(&mut sections, notes);
    sections.iter().zip(1..).map(|(section, number)| join(section, number, notes)).collect()
}

/// A propeller's table often ends with a chord of zero. Such a section gets the shape of the nearest, very small.
fn widen_points(sections: &mut [Section], notes: &mut Notes) {
    let (centres, sizes): (Vec<Point>, Vec<f64>) = sections
        .iter()
        .map(|section| section.curves.concat())
        .map(|points| (polygon::centroid(&points), size(&points)))
        .unzip();
    let is_point = |k: &usize| sizes[*k] < SAME_POINT * sizes.iter().copied().fold(0.0, f64::max);
    let ends = polygon::farthest_pair(&centres);
    for own in (0..sections.len()).filter(|k| is_point(k) && ends.contains(&centres[*k])) {
        let apart = |k: &usize| (centres[*k] - centres[own]).norm();
        let Some(like) = (0..sections.len()).filter(|k| !is_point(k)).min_by(|a, b| apart(a).total_cmp(&apart(b)))
        else {
            continue;
        };
        let mut shrunk = Section { place: sections[own].place.clone(), ..sections[like].clone() };
        for point in shrunk.curves.iter_mut().flatten().chain(&mut shrunk.leading).chain(&mut shrunk.cut_off) {
            *point = centres[own] + (*point - centres[like]) * POINTED_TIP;
        }
        sections[own] = shrunk;
        notes.repair(own + 1, "this is one point, and became a tip a thousandth the size of its neighbour");
    }
}

/// Parts two sides that follow one another in one block, both from the same edge.
fn split_sides(curve: Vec<Point>) -> Vec<Vec<Point>> {
    let link = |i: &usize| (curve[*i] - curve[i - 1]).norm();
    match (1..curve.len()).max_by(|a, b| link(a).total_cmp(&link(b))) {
        Some(at) if is_one_side(&curve) && link(&at) > WHOLE_SIDE * size(&curve) && at > 1 && at + 1 < curve.len() => {
            vec![curve[..at].to_vec(), curve[at..].to_vec()]
        }
        _ => vec![curve],
    }
}

/// Where a file lists the two sides of a section as two sections, puts them together.
fn pair_sides(mut sections: Vec<Section>, notes: &mut Notes) -> Result<Vec<Section>> {
    while let Some(own) = sections.iter().position(is_half) {
        let [a, b] = ends(&sections[own].curves[0]);
        let gap = |other: &Section| {
            let [c, d] = ends(&other.curves[0]);
            ((a - c).norm() + (b - d).norm()).min((a - d).norm() + (b - c).norm())
        };
        let mut others: Vec<(f64, usize)> =
            (own + 1..sections.len()).filter(|&k| is_half(&sections[k])).map(|k| (gap(&sections[k]), k)).collect();
        others.sort_by(|a, b| a.0.total_cmp(&b.0));
        let limit = others.get(1).map_or(f64::INFINITY, |second| 0.4 * second.0).min(0.3 * (b - a).norm());
        let Some(&(_, partner)) = others.first().filter(|nearest| nearest.0 <= limit) else {
            let remedy = "Give each section as a loop, or as two sides. If the file was cut short, export it again.";
            return Err(sections[own].place.error("the section that starts here has one side only", remedy));
        };
        let partner = sections.remove(partner);
        sections[own].curves.extend(partner.curves);
        notes.about_all(FindingKind::Assumption, "took open curves whose ends meet as the two sides of one section");
    }
    Ok(sections)
}

fn join(section: &Section, number: usize, notes: &mut Notes) -> Result<Outline> {
    let tolerance = SAME_POINT * size(&section.curves.concat());
    let is_same = |a: &Point, b: &Point| (a - b).norm() <= tolerance;
    let mut curves = section.curves.clone();
    for curve in &mut curves {
        let count = curve.len();
        curve.dedup_by(|a, b| is_same(a, b));
        if curve.len() < count {
            notes.repair(number, "merged repeated points");
        }
    }
    if curves.len() > 1 && curves.iter().any(|curve| curve.len() > 3 && is_same(&curve[0], &curve[curve.len() - 1])) {
        return Err(section.place.error(
            "the section that starts here holds a closed loop and more",
            "Give each loop as a section of its own blade.",
        ));
    }
    let sides_start = (curves.len() == 2).then(|| curves[0][0]);
    let (mut points, mut gaps) = (curves.remove(0), Vec::new());
    while !curves.is_empty() {
        let tail = points[points.len() - 1];
        let reach = |&(k, end): &(usize, usize)| (ends(&curves[k])[end] - tail).norm();
        let choices = (0..curves.len()).flat_map(|k| [(k, 0), (k, 1)]);
        let (k, end) = choices.min_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or_default();
        let mut next = curves.remove(k);
        if end == 1 {
            next.reverse();
        }
        let meets = is_same(&tail, &next[0]);
        gaps.extend((!meets).then_some([tail, next[0]]));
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
    if chord_lengths(&points)[points.len() - 1] > LONGEST_WAY_ROUND * size(&points) {
        let cause = format!("the points of section {number}, which starts here, do not run once round it");
        return Err(section
            .place
            .error(cause, "Put them in order, and part the sections by a `section` column or blank lines."));
    }
    let (place, cut_off) = (section.place.clone(), section.cut_off.clone());
    Ok(Outline { number, place, points, gaps, corners: Vec::new(), cut_off, leading: section.leading, sides_start })
}
