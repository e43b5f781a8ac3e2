//! A surface given as rows of points along an axis, each row a section: put in order, and interpolated.

use super::values::Tables;
use crate::error::{Error, Place, Result};
use crate::formats::{Content, Section};
use crate::model::{Axis, Finding, Part, Radial, Stations};
use crate::spline::spacing::along_straights;
use crate::spline::{Bounds, Curve, Interpolation, Point, Scheme, Surface, Vector, chord_lengths, polygon};

/// Rows are joined point to point if each point lies within this share of the way round from its fellows.
const ALIKE: f64 = 0.08;
/// Longer rows are resampled.
const MOST_COLUMNS: usize = 400;

#[derive(Debug, Clone)]
pub struct Tube {
    /// In order along the axis. Closed ones run anticlockwise about it, and do not repeat their first point.
    pub rows: Vec<Vec<Point>>,
    /// As they were given.
    pub points: Vec<Point>,
    pub is_closed: bool,
    /// The rows' first points lie on one line along the surface.
    is_aligned: bool,
    pub place: Place,
}

/// Every surface that a file holds; at least one.
pub fn in_table(file: &str, tables: &Tables, findings: &mut Vec<Finding>) -> Result<Vec<Tube>> {
    let of_sections = |sections: &[Section]| {
        sections.iter().map(|section| (section.place.clone(), joined(&section.curves))).collect::<Vec<_>>()
    };
    let surfaces: Vec<Vec<(Place, Vec<Point>)>> = match tables.get(file) {
        Some(Content::Interfaces(interfaces)) => interfaces.iter().map(|sections| of_sections(sections)).collect(),
        Some(Content::Blades(blades)) => blades.iter().map(|blade| of_sections(&blade.sections)).collect(),
        Some(Content::Nets(nets)) => nets
            .iter()
            .map(|net| closing_along_rows(&net.rows).into_iter().map(|row| (net.place.clone(), row)).collect())
            .collect(),
        _ => Vec::new(),
    };
    if surfaces.iter().all(Vec::is_empty) {
        return Err(Error::new(
            format!("{file} holds no sections in space"),
            "Give a table with the columns section, x, y, z, or a Plot3D grid.",
        ));
    }
    surfaces.into_iter().filter(|rows| !rows.is_empty()).map(|rows| Tube::new(rows, findings)).collect()
}

/// A long part is seen best lying down.
pub fn lying_along(axis: Axis, part: Part) -> Part {
    Part { radial: Radial::About(axis), upright: if axis == Axis::Z { Axis::Y } else { Axis::Z }, ..part }
}

fn joined(curves: &[Vec<Point>]) -> Vec<Point> {
    let mut all: Vec<Point> = Vec::new();
    for curve in curves.iter().filter(|curve| !curve.is_empty()) {
        let is_reversed = all.last().is_some_and(|end| (curve[curve.len() - 1] - end).norm() < (curve[0] - end).norm());
        if is_reversed { all.extend(curve.iter().rev()) } else { all.extend(curve) }
    }
    all
}

fn closing_along_rows(rows: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let columns: Vec<Vec<Point>> = (0..rows[0].len()).map(|i| rows.iter().map(|row| row[i]).collect()).collect();
    if !closes(&rows[rows.len() / 2]) && closes(&columns[columns.len() / 2]) { columns } else { rows.to_vec() }
}

fn closes(row: &[Point]) -> bool {
    let longest = row.windows(2).map(|link| (link[1] - link[0]).norm()).fold(0.0, f64::max);
    row.len() > 3 && (row[0] - row[row.len() - 1]).norm() < 1.6 * longest
}

impl Tube {
    fn new(mut sections: Vec<(Place, Vec<Point>)>, findings: &mut Vec<Finding>) -> Result<Self> {
        let place = sections[0].0.clone();
        let slack = 1e-7 * sections.iter().flat_map(|(_, row)| row).copied().collect::<Bounds>().diagonal();
        sections.iter_mut().for_each(|(_, row)| row.dedup_by(|a, b| (*a - *b).norm() <= slack));
        sections.dedup_by(|a, b| a.1 == b.1);
        let curves = || sections.iter().filter(|(_, row)| row.len() > 1);
        let is_closed = 2 * curves().filter(|(_, row)| closes(row)).count() > curves().count();
        for (place, row) in &mut sections {
            // The first point is often repeated with other rounding.
            if is_closed && row.len() > 2 && (row[0] - row[row.len() - 1]).norm() <= 0.05 * (row[1] - row[0]).norm() {
                row.pop();
            }
            let length = chord_lengths(row).last().copied().unwrap_or(0.0);
            let is_short =
                row.len() < 2 || (is_closed && (row.len() < 4 || (row[0] - row[row.len() - 1]).norm() > 0.55 * length));
            if is_short && !(is_closed && row.len() == 1) {
                return Err(place.error(
                    "the section that starts here has too few points to go round",
                    "Give all its points, or remove it.",
                ));
            }
        }
        if sections.len() < 2 {
            return Err(place.error(
                "the surface that starts here has one section only",
                "Give two or more, and number them in a `section` column.",
            ));
        }
        let rows: Vec<Vec<Point>> = sections.into_iter().map(|(_, row)| row).collect();
        let mut tube = Self { points: rows.concat(), rows, is_closed, is_aligned: true, place };
        tube.put_in_order(findings);
        tube.open_poles();
        if tube.rows.iter().any(|row| row.len() < 2 || row[0] == row[1]) {
            return Err(tube.place.error(
                "a section within the surface that starts here is a single point",
                "Only the first and the last may be.",
            ));
        }
        if is_closed {
            tube.align_loops()
        } else {
            tube.align_ends(None)
        }
        tube.fill_flats();
        if tube.vs().windows(2).any(|cell| cell[1] - cell[0] <= 10.0 * slack) {
            return Err(tube
                .place
                .error("two sections of the surface that starts here coincide", "Remove one of them."));
        }
        Ok(tube)
    }

    fn span(&self) -> Vector {
        polygon::centroid(&self.rows[self.rows.len() - 1]) - polygon::centroid(&self.rows[0])
    }

    /// The coordinate axis that it runs along most.
    pub fn axis(&self) -> Axis {
        let normals = || self.rows.iter().map(|row| polygon::area_vector(row));
        let level = Axis::ALL
            .into_iter()
            .find(|axis| normals().all(|normal| normal.dot(&axis.direction()).abs() > 0.999_999 * normal.norm()));
        level.unwrap_or_else(|| Axis::nearest(self.span()))
    }

    /// The given order is kept, unless the one along the axis makes a shorter surface.
    fn put_in_order(&mut self, findings: &mut Vec<Finding>) {
        let length = |rows: &[Vec<Point>]| {
            chord_lengths(&rows.iter().map(|row| polygon::centroid(row)).collect::<Vec<_>>())[rows.len() - 1]
        };
        let [first, last] = polygon::far_pair(&self.rows.iter().map(|row| polygon::centroid(row)).collect::<Vec<_>>());
        let (mut sorted, level) =
            (self.rows.clone(), |row: &[Point]| (polygon::centroid(row) - first).dot(&(last - first)));
        sorted.sort_by(|a, b| level(a).total_cmp(&level(b)));
        if length(&sorted) < 0.98 * length(&self.rows) {
            self.rows = sorted;
            let finding = Finding::repair("put the sections in order along the axis");
            findings.extend((!findings.contains(&finding)).then_some(finding));
        }
        if self.span().dot(&self.axis().direction()) < 0.0 {
            self.rows.reverse();
        }
    }

    /// Turns open rows to run like `first`, or like the first of them.
    pub fn align_ends(&mut self, first: Option<&[Point]>) {
        let way = |row: &[Point]| row[row.len() - 1] - row[0];
        let mut before = way(first.unwrap_or(&self.rows[0]));
        for row in &mut self.rows {
            if way(row).dot(&before) < 0.0 {
                row.reverse();
            }
            before = way(row);
        }
    }

    /// All run one way and start on one side. Starts that follow one another smoothly, as on a twisted part, are kept together.
    fn align_loops(&mut self) {
        let mut normal = polygon::centroid(&self.rows[self.rows.len().div_ceil(2)]) - polygon::centroid(&self.rows[0]);
        for row in &mut self.rows {
            if polygon::area_vector(row).dot(&normal) < 0.0 {
                row[1..].reverse();
            }
            normal = polygon::area_vector(row);
        }
        let twists = self.twists_rad();
        let is_smooth = twists.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.05)
            && twists.iter().all(|twist| twist.abs() < if twists.len() > 2 { 0.35 } else { 0.05 });
        let is_kept = is_smooth && self.rows.iter().all(|row| row.len() == self.rows[0].len());
        let (mut side, mut kept) = (self.axis().across()[0].direction(), None);
        for row in &mut self.rows {
            let centre = polygon::centroid(row);
            let way = |i: usize| (row[i] - centre).try_normalize(0.0).unwrap_or_default();
            let shift = kept
                .or_else(|| (0..row.len()).max_by(|&a, &b| way(a).dot(&side).total_cmp(&way(b).dot(&side))))
                .unwrap_or(0);
            (kept, side) = (is_kept.then_some(shift), way(shift));
            row.rotate_left(shift);
        }
        self.is_aligned =
            is_kept || self.twists_rad().iter().all(|twist| twist.abs() < 0.3 / self.rows[0].len() as f64);
    }

    /// How far round each section starts from the start of the one before.
    fn twists_rad(&self) -> Vec<f64> {
        let twist = |pair: &[Vec<Point>]| {
            let [before, own] = [0, 1].map(|k| pair[k][0] - polygon::centroid(&pair[k]));
            let normal = polygon::area_vector(&pair[1]).try_normalize(0.0).unwrap_or_default();
            before.cross(&own).dot(&normal).atan2(before.dot(&own))
        };
        self.rows.windows(2).map(twist).collect()
    }

    /// An end section that is one point takes its neighbour's shape, at a ten-thousandth of the size.
    fn open_poles(&mut self) {
        let last = self.rows.len() - 1;
        for (end, beside) in [(0, 1), (last, last - 1)] {
            if let [pole] = self.rows[end][..] {
                let centre = polygon::centroid(&self.rows[beside]);
                self.rows[end] = self.rows[beside].iter().map(|point| pole + (point - centre) * 1e-4).collect();
            }
        }
    }

    /// Adds points along the flat sides that are given by their two ends alone.
    fn fill_flats(&mut self) {
        for k in 0..self.rows.len() {
            let whole = self.whole(&self.rows[k]);
            for (cell, share) in along_straights(&chord_lengths(&whole)).into_iter().rev() {
                self.rows[k].insert(cell + 1, whole[cell].lerp(&whole[cell + 1], share));
            }
        }
    }

    /// With the first point repeated, if it is closed.
    pub fn whole(&self, row: &[Point]) -> Vec<Point> {
        row.iter().chain(row.first().filter(|_| self.is_closed)).copied().collect()
    }

    fn shares(&self, row: &[Point]) -> Vec<f64> {
        let lengths = chord_lengths(&self.whole(row));
        lengths.iter().map(|length| length / lengths[lengths.len() - 1]).collect()
    }

    pub fn along_rows(&self, nodes: Vec<f64>) -> Interpolation {
        Interpolation { periodic: self.is_closed, ..Interpolation::open(Scheme::Cubic, nodes) }
    }

    /// The u of each column, if the rows' points match one for one.
    pub fn us(&self) -> Option<Vec<f64>> {
        let all: Vec<Vec<f64>> = self.rows.iter().map(|row| self.shares(row)).collect();
        if !self.is_aligned || all[0].len() > MOST_COLUMNS || all.iter().any(|own| own.len() != all[0].len()) {
            return None;
        }
        let mean: Vec<f64> =
            (0..all[0].len()).map(|i| all.iter().map(|own| own[i]).sum::<f64>() / all.len() as f64).collect();
        all.iter().all(|own| own.iter().zip(&mean).all(|(a, b)| (a - b).abs() < ALIKE)).then_some(mean)
    }

    /// The v of each row: its mean distance from the first, along the surface.
    pub fn vs(&self) -> Vec<f64> {
        let spread = |row: &Vec<Point>| -> Vec<Point> {
            let (shares, whole) = (self.shares(row), self.whole(row));
            let at = |share: f64| {
                let i = shares[1..shares.len() - 1].partition_point(|&known| known <= share);
                whole[i].lerp(&whole[i + 1], (share - shares[i]) / (shares[i + 1] - shares[i]))
            };
            (0..32).map(|k| at((f64::from(k) + 0.5) / 32.0)).collect()
        };
        let mut vs = vec![0.0];
        for pair in self.rows.iter().map(spread).collect::<Vec<_>>().windows(2) {
            vs.push(vs[vs.len() - 1] + pair[0].iter().zip(&pair[1]).map(|(a, b)| (b - a).norm()).sum::<f64>() / 32.0);
        }
        vs
    }

    /// Through every point if the rows match, and else through closely spaced points of each row's own curve.
    pub fn surface(&self) -> Result<Surface> {
        if let Some(us) = self.us() {
            return self.surface_on(&us, &self.vs());
        }
        let count = (4 * self.rows.iter().map(Vec::len).max().unwrap_or(0)).clamp(48, MOST_COLUMNS).next_multiple_of(4);
        let along = self.along_rows((0..=count).map(|k| k as f64 / count as f64).collect());
        let mut side = self.rows[0][0] - polygon::centroid(&self.rows[0]);
        let mut curves = Vec::new();
        for row in &self.rows {
            let own = self.along_rows(self.shares(row)).curve(&self.whole(row))?;
            let start = if self.is_closed { start_toward(&own, polygon::centroid(row), &mut side) } else { 0.0 };
            let at = |&u: &f64| own.point(if self.is_closed { (u % 1.0 + start) % 1.0 } else { u });
            curves.push(along.curve(&along.nodes.iter().map(at).collect::<Vec<_>>())?);
        }
        loft(&self.vs(), curves)
    }

    /// Through every point, with these parameters for the columns and the rows.
    pub fn surface_on(&self, us: &[f64], vs: &[f64]) -> Result<Surface> {
        let along = self.along_rows(us.to_vec());
        loft(vs, self.rows.iter().map(|row| Ok(along.curve(&self.whole(row))?)).collect::<Result<_>>()?)
    }

    /// The coordinate, if the sections are level, and else the distance along their centres.
    pub fn stations(&self, surface: &Surface) -> Stations {
        let (vs, axis) = (surface.v().subdivided(4, 1), self.axis());
        let centres: Vec<Point> = vs.iter().map(|&v| polygon::centroid(&ring(surface, v))).collect();
        let is_level = self.rows.iter().all(|row| {
            row.iter()
                .all(|&point| (axis.coordinate(point) - axis.coordinate(row[0])).abs() < 1e-3 * self.span().norm())
        });
        Stations {
            vs,
            axial: if is_level {
                centres.iter().map(|&point| axis.coordinate(point)).collect()
            } else {
                chord_lengths(&centres)
            },
        }
    }
}

/// A long stretch that has a section at each end alone is kept straight.
fn loft(vs: &[f64], given: Vec<Curve>) -> Result<Surface> {
    let (mut nodes, mut rows) = (vs.to_vec(), given.clone());
    for (cell, share) in along_straights(vs).into_iter().rev() {
        let control =
            given[cell].control().iter().zip(given[cell + 1].control()).map(|(from, to)| from.lerp(to, share));
        nodes.insert(cell + 1, vs[cell] + (vs[cell + 1] - vs[cell]) * share);
        rows.insert(cell + 1, Curve::new(given[cell].knots().clone(), control.collect())?);
    }
    Ok(Interpolation::open(Scheme::Cubic, nodes).loft(&rows)?)
}

/// Enough points of a surface's section to tell its centre and its plane.
pub fn ring(surface: &Surface, v: f64) -> Vec<Point> {
    let curve = surface.curve_at_v(v);
    (0..=64).map(|k| curve.point(curve.knots().at_fraction(f64::from(k) / 64.0))).collect()
}

/// Where a closed curve passes `side` of its centre, which is then set to the way found.
fn start_toward(curve: &Curve, centre: Point, side: &mut Vector) -> f64 {
    let alignment = |u: f64| (curve.point(u.rem_euclid(1.0)) - centre).angle(side);
    let mut best = 0.0;
    for reach in [0.25, 1e-2, 4e-4, 2e-5] {
        let trials = (-25..=25).map(|k| best + reach * f64::from(k) / 25.0);
        best = trials.min_by(|&a, &b| alignment(a).total_cmp(&alignment(b))).unwrap_or(best);
    }
    *side = curve.point(best.rem_euclid(1.0)) - centre;
    best.rem_euclid(1.0)
}
