//! The flat cutting pattern of a ply.

use nalgebra::{Rotation2, Vector2};

use super::laminate::PlySurface;
use crate::geometry::spacing::{crowded, look_up};
use crate::geometry::{ContourVertex, FlattenedNet, Point, Point2, chord_lengths};

/// Of the net that is flattened.
const COLUMNS: usize = 24;
/// The weight of the net beyond a ply's ends, which only carries the outline to its tips.
const BEYOND: f64 = 0.01;
/// The share of a ply's area, along its outline, that its greatest strain leaves out.
const RIM: f64 = 0.01;

/// Seen from the suction side, with the span along +y and the blade's thickest place at the origin.
#[derive(Debug, Clone, PartialEq)]
pub struct FlatPattern {
    /// Anticlockwise round each piece, and clockwise round each hole.
    pub loops: Vec<Vec<Point2>>,
    /// By how much lengths differ between the flat ply and the laid one, in the worst direction at each place.
    pub strain_max: f64,
    pub strain_mean: f64,
}

/// One row of rungs, as a line over the sheet.
struct Track {
    marks: Vec<ContourVertex>,
    lengths: Vec<f64>,
    /// Those lengths at which the net has its columns.
    columns: Vec<f64>,
}

/// A sheet's rows, flattened between the places where each enters and leaves it.
pub struct FlattenedPly {
    first_row: usize,
    width: usize,
    tracks: Vec<Track>,
    net: Vec<Point2>,
    strains: Vec<(f64, f64)>,
}

impl FlattenedPly {
    /// `None` if the sheet is nowhere.
    pub fn new(sheet: &PlySurface) -> Option<Self> {
        let (region, laminate) = (sheet.region(), sheet.laminate);
        let width = region.width;
        let inside =
            |row: &[f64]| Some([row.iter().position(|&room| room > 0.0)?, row.iter().rposition(|&room| room > 0.0)?]);
        let reaches: Vec<Option<[usize; 2]>> = region.values.chunks(width).map(inside).collect();
        let rows = reaches.iter().position(Option::is_some)?.saturating_sub(1)
            ..(reaches.iter().rposition(Option::is_some)? + 2).min(reaches.len());
        let (mut tracks, mut points) = (Vec::new(), Vec::new());
        for row in rows.clone() {
            let nodes = row * width..(row + 1) * width;
            let marks: Vec<ContourVertex> = nodes
                .clone()
                .flat_map(|node| {
                    [
                        Some(ContourVertex::node(node)),
                        (node + 1 < nodes.end).then(|| region.crossing(node, node + 1)).flatten(),
                    ]
                })
                .flatten()
                .collect();
            let line: Vec<Point> = marks.iter().map(|&mark| sheet.point(mark)).collect();
            let (lengths, indices) = (chord_lengths(&line), (0..line.len()).map(|i| i as f64).collect::<Vec<_>>());
            let nearest = (0..reaches.len()).filter_map(|other| Some((other.abs_diff(row), reaches[other]?))).min()?.1;
            let [first, last] = nearest.map(|column| {
                marks.iter().position(|&mark| mark == ContourVertex::node(nodes.start + column)).unwrap_or(0)
            });
            let (from, to) = (lengths[first.saturating_sub(1)], lengths[(last + 1).min(line.len() - 1)]);
            let columns: Vec<f64> =
                crowded(COLUMNS, 0.9).into_iter().map(|fraction| from + (to - from) * fraction).collect();
            points.extend(columns.iter().map(|&length| {
                let place = look_up(&lengths, &indices, length);
                let before = (place as usize).min(line.len() - 2);
                line[before].lerp(&line[before + 1], place - before as f64)
            }));
            tracks.push(Track { marks, lengths, columns });
        }
        let weights: Vec<f64> = reaches[rows.clone()]
            .windows(2)
            .map(|pair| if pair.iter().all(Option::is_some) { 1.0 } else { BEYOND })
            .collect();
        let unrolled = FlattenedNet::new(&points, COLUMNS + 1, &weights);
        let thickest = laminate.thickest();
        let span = unrolled.direction((thickest / width - rows.start) * (COLUMNS + 1) + COLUMNS / 2, laminate.span());
        let mut own = Self { first_row: rows.start, width, tracks, strains: unrolled.strains(), net: unrolled.flat };
        let (origin, turn) =
            (own.point(ContourVertex::node(thickest)), Rotation2::rotation_between(&span, &Vector2::y()));
        own.net.iter_mut().for_each(|point| *point = (turn * (*point - origin)).into());
        Some(own)
    }

    /// The mark lies within a row of the sheet's, or beside one.
    pub fn point(&self, mark: ContourVertex) -> Point2 {
        let row = mark.inside / self.width - self.first_row;
        let track = &self.tracks[row];
        let Some(at) = track.marks.iter().position(|&own| own == mark) else {
            return self
                .point(ContourVertex::node(mark.inside))
                .lerp(&self.point(ContourVertex::node(mark.outside)), mark.fraction);
        };
        let (length, net) = (track.lengths[at], &self.net[row * (COLUMNS + 1)..]);
        let before = track.columns[1..COLUMNS].partition_point(|&known| known <= length);
        net[before]
            + (net[before + 1] - net[before]).try_normalize(0.0).unwrap_or_default() * (length - track.columns[before])
    }
}

impl PlySurface<'_> {
    /// `None` if it is nowhere.
    pub fn flat_pattern(&self) -> Option<FlatPattern> {
        let mut flat = FlattenedPly::new(self)?;
        let loops = self
            .region()
            .loops()
            .into_iter()
            .map(|marks| marks.into_iter().map(|mark| flat.point(mark)).collect())
            .collect();
        flat.strains.sort_by(|a, b| b.1.total_cmp(&a.1));
        let area: f64 = flat.strains.iter().map(|(area, _)| area).sum();
        let mut left_out = 0.0;
        let worst = flat.strains.iter().find(|(own, _)| {
            left_out += own;
            left_out > RIM * area
        });
        let strain_mean = flat.strains.iter().map(|(own, strain)| own * strain / area).sum::<f64>() + 0.0;
        Some(FlatPattern { loops, strain_max: worst.map_or(0.0, |(_, strain)| strain.max(strain_mean)), strain_mean })
    }
}
