//! Making the rows of a tube follow one another, and run and start alike.

use super::Tube;
use crate::geometry::{Point, StraightSegments, chord_lengths, polygon};
use crate::model::Finding;

impl Tube {
    /// The given order is kept, unless the one along the axis makes a shorter surface.
    pub(crate) fn put_in_order(&mut self, findings: &mut Vec<Finding>) {
        let length = |rows: &[Vec<Point>]| {
            chord_lengths(&rows.iter().map(|row| polygon::centroid(row)).collect::<Vec<_>>())[rows.len() - 1]
        };
        let [first, last] =
            polygon::farthest_pair(&self.rows.iter().map(|row| polygon::centroid(row)).collect::<Vec<_>>());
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
    pub(crate) fn align_loops(&mut self) {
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
    pub(crate) fn open_poles(&mut self) {
        let last = self.rows.len() - 1;
        for (end, beside) in [(0, 1), (last, last - 1)] {
            if let [pole] = self.rows[end][..] {
                let centre = polygon::centroid(&self.rows[beside]);
                self.rows[end] = self.rows[beside].iter().map(|point| pole + (point - centre) * 1e-4).collect();
            }
        }
    }

    /// Adds points along the flat sides that are given by their two ends alone.
    pub(crate) fn fill_flats(&mut self) {
        for k in 0..self.rows.len() {
            let whole = self.whole(&self.rows[k]);
            for (cell, fraction) in StraightSegments::of_polyline(&whole).places() {
                self.rows[k].insert(cell + 1, whole[cell].lerp(&whole[cell + 1], fraction));
            }
        }
    }
}
