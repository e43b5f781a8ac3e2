//! Gives every section the same knots: edge matches edge, corner matches corner, and knots are dense where a section
//! bends.
//!
//! Each contour is cut into the same number of *pieces* at its edges and corners. A *station* is one matching point on
//! all of them. Stations are added until the splines on them follow every contour.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::contour::{Contour, EdgeSpan};
use crate::error::Result;
use crate::geometry::{BladeEdges, Curve, Interpolation, Point, Scheme, chord_lengths, find_root};

/// How closely the common curves follow the sections, as a fraction of a section's size.
const TOLERANCE: f64 = 1.5e-5;
/// About how many cells there are round a section before any is halved.
const INITIAL_CELLS: f64 = 160.0;
/// How often a cell may be halved.
const MAX_REFINEMENTS: usize = 9;
/// How strongly stations cluster at each end of a piece, where 1 is the weight of spacing them evenly along it.
const EDGE_CLUSTERING: f64 = 0.35;

/// The part of one contour between two points that match on all contours.
#[derive(Debug, Clone, Copy)]
struct Piece {
    /// The contour's parameter at which the piece begins.
    from: f64,
    length: f64,
    /// The radius of the edge at each end, or the whole perimeter at an end that is no edge.
    scales: [f64; 2],
    starts_at_corner: bool,
    /// 0 for the side that runs from the trailing edge, and 1 for the other. `None` across a blunt edge.
    side: Option<usize>,
}

impl Piece {
    /// Takes a length along the piece to a value from 0 to 1, which grows fastest near the edges. Points with equal
    /// values match on all sections.
    fn fraction(&self, along: f64) -> f64 {
        let clustering = |distance: f64, scale: f64| {
            let width_squared = 9.0 * scale * scale;
            distance / self.length
                * ((self.length * self.length + width_squared) / (distance * distance + width_squared)).sqrt()
        };
        let clustered = clustering(along, self.scales[0]) + 1.0 - clustering(self.length - along, self.scales[1]);
        (along / self.length + EDGE_CLUSTERING * clustered) / (1.0 + 2.0 * EDGE_CLUSTERING)
    }

    /// The length along the piece at which [`Self::fraction`] has this value.
    fn along(&self, fraction: f64) -> f64 {
        if self.length <= 0.0 || fraction <= 0.0 {
            return 0.0;
        }
        find_root(|along| self.fraction(along) - fraction, [0.0, self.length], 1e-12).unwrap_or(self.length * fraction)
    }
}

/// One matching point on every contour.
#[derive(Debug, Clone)]
struct Station {
    /// The index of the station's piece, plus its fraction of that piece.
    position: f64,
    /// The common parameter: the mean length along the contours.
    u: f64,
    /// The point on each contour.
    points: Vec<Point>,
}

/// The contours, each cut into matching pieces.
struct Matched<'a> {
    contours: &'a [Contour],
    /// The pieces of each contour. All contours have equally many.
    pieces: Vec<Vec<Piece>>,
}

/// One closed curve for each contour, all on the same knots, and where the edges lie on them.
///
/// The curves start at a corner if there is one. They follow the contours within [`TOLERANCE`], unless that needs more
/// than [`MAX_REFINEMENTS`].
pub fn common_curves(contours: &[Contour], scheme: Scheme) -> Result<(Vec<Curve>, BladeEdges)> {
    let matched = Matched { contours, pieces: pieces(contours) };
    let input_points: Vec<Vec<(f64, Point)>> =
        (0..contours.len()).into_par_iter().map(|k| matched.input_points_of(k)).collect();
    let mut stations: Vec<Station> =
        matched.first_positions().into_par_iter().map(|position| matched.station(position)).collect();
    let mut middles: Vec<Station> = stations.par_windows(2).map(|cell| matched.middle(&cell[0], &cell[1])).collect();
    let mut round = 0;
    loop {
        let curves: Vec<_> = (0..contours.len()).into_par_iter().map(|k| matched.curve(k, &stations, scheme)).collect();
        let curves = curves.into_iter().collect::<Result<Vec<_>>>()?;
        let of_section = |k: usize| {
            inaccurate_cells(&curves[k], k, &stations, &middles, &input_points[k], TOLERANCE * contours[k].size)
        };
        let inaccurate: Vec<usize> = (0..contours.len()).into_par_iter().flat_map_iter(of_section).collect();
        if inaccurate.is_empty() || round == MAX_REFINEMENTS {
            return Ok((curves, matched.edges()));
        }
        let halved = |cell: usize| {
            let middle = &middles[cell];
            (cell, [matched.middle(&stations[cell], middle), matched.middle(middle, &stations[cell + 1])])
        };
        for (cell, halves) in balanced(&stations, &inaccurate).into_par_iter().rev().map(halved).collect::<Vec<_>>() {
            stations.splice(cell + 1..cell + 1, middles.splice(cell..=cell, halves));
        }
        round += 1;
    }
}

/// The cells in which the curve for contour `k` is too far from that contour, at their middle or at an input point.
fn inaccurate_cells(
    curve: &Curve,
    k: usize,
    stations: &[Station],
    middles: &[Station],
    input_points: &[(f64, Point)],
    tolerance: f64,
) -> Vec<usize> {
    let at_middles = middles.iter().enumerate().map(|(cell, middle)| (cell, middle.u, middle.points[k]));
    let at_input_points = input_points.iter().map(|&(position, point)| {
        let cell = stations[1..stations.len() - 1].partition_point(|station| station.position <= position);
        let (a, b) = (&stations[cell], &stations[cell + 1]);
        (cell, a.u + (b.u - a.u) * (position - a.position) / (b.position - a.position), point)
    });
    let is_far = |u: f64, point: Point| (curve.point(u) - point).norm() > tolerance;
    at_middles
        .chain(at_input_points)
        .filter(|&(_, u, point)| is_far(u, point) && is_far(curve.project(point, u), point))
        .map(|(cell, ..)| cell)
        .collect()
}

/// The cells to halve, in increasing order: the inaccurate ones, and any that would be left more than twice as wide as
/// a neighbour in its piece.
fn balanced(stations: &[Station], inaccurate: &[usize]) -> Vec<usize> {
    let cells = stations.len() - 1;
    let mut is_split = vec![false; cells];
    let mut waiting = inaccurate.to_vec();
    let width = |cell: usize| stations[cell + 1].position - stations[cell].position;
    let piece = |cell: usize| stations[cell].position as usize;
    while let Some(cell) = waiting.pop() {
        if !is_split[cell] {
            is_split[cell] = true;
            let beside = cell.saturating_sub(1)..(cell + 2).min(cells);
            waiting.extend(beside.filter(|&other| piece(other) == piece(cell) && width(other) > 1.5 * width(cell)));
        }
    }
    (0..cells).filter(|&cell| is_split[cell]).collect()
}

impl Matched<'_> {
    /// The mean length of one piece over all contours.
    fn mean_length(&self, piece: usize) -> f64 {
        self.pieces.iter().map(|pieces| pieces[piece].length).sum::<f64>() / self.pieces.len() as f64
    }

    /// The common parameters at which the two sides begin and end.
    fn edges(&self) -> BladeEdges {
        let pieces = &self.pieces[0];
        let count = self.pieces[0].len();
        let [first, second] = [0, 1].map(|side| {
            let is_on_side = |piece: usize| pieces[piece % count].side == Some(side);
            let start = (0..count).find(|&piece| is_on_side(piece) && !is_on_side(piece + count - 1));
            let end = (1..=count).find(|&piece| is_on_side(piece - 1) && !is_on_side(piece));
            [start, end].map(|piece| self.station(piece.unwrap_or(0) as f64).u)
        });
        BladeEdges { leading: [first[1], second[0]], trailing: [second[1], first[0]] }
    }

    /// The positions of the first stations. Each piece gets a multiple of four cells, in proportion to its length.
    fn first_positions(&self) -> Vec<f64> {
        let count = self.pieces[0].len();
        let whole: f64 = (0..count).map(|piece| self.mean_length(piece)).sum();
        let in_piece = |piece: usize| {
            let cells = (INITIAL_CELLS * self.mean_length(piece) / whole / 4.0).round().max(1.0) as usize * 4;
            (0..cells).map(move |cell| piece as f64 + cell as f64 / cells as f64)
        };
        (0..count).flat_map(in_piece).chain([count as f64]).collect()
    }

    /// The station at a position, which is the index of a piece plus a fraction of it.
    fn station(&self, position: f64) -> Station {
        let whole_pieces = position as usize;
        let mut u: f64 = (0..whole_pieces).map(|piece| self.mean_length(piece)).sum();
        let mut points = Vec::new();
        for (contour, pieces) in self.contours.iter().zip(&self.pieces) {
            let piece = pieces[whole_pieces % pieces.len()];
            let along = piece.along(position.fract());
            u += along / self.contours.len() as f64;
            points.push(contour.point(piece.from + along));
        }
        Station { position, u, points }
    }

    /// The station halfway between two others.
    fn middle(&self, a: &Station, b: &Station) -> Station {
        self.station((a.position + b.position) / 2.0)
    }

    /// The points that contour `k` was fitted through, each with its position.
    fn input_points_of(&self, k: usize) -> Vec<(f64, Point)> {
        let contour = &self.contours[k];
        let in_piece = |(piece, number): (&Piece, u32)| {
            let nodes = contour.nodes_between(piece.from, piece.from + piece.length);
            nodes
                .into_iter()
                .map(|s| (f64::from(number) + piece.fraction(s - piece.from), contour.point(s)))
                .collect::<Vec<_>>()
        };
        self.pieces[k].iter().zip(0..).flat_map(in_piece).collect()
    }

    /// The spline that follows contour `k` at the stations. It is a quasi-interpolant, so it does not ring beside an
    /// edge.
    fn curve(&self, k: usize, stations: &[Station], scheme: Scheme) -> Result<Curve> {
        let pieces = &self.pieces[0];
        let is_corner = |station: &Station| {
            station.position.fract() == 0.0 && pieces[station.position as usize % pieces.len()].starts_at_corner
        };
        let corners = (1..stations.len() - 1).filter(|&i| is_corner(&stations[i])).collect();
        let nodes = stations.iter().map(|station| station.u).collect();
        let interpolation = Interpolation { scheme, nodes, periodic: !pieces[0].starts_at_corner, corners };
        let points: Vec<Point> = stations.iter().map(|station| station.points[k]).collect();
        Ok(interpolation.quasi_interpolate(&points)?)
    }
}

/// Cuts every contour at its edges, and at the corners of its sides where all have equally many.
fn pieces(contours: &[Contour]) -> Vec<Vec<Piece>> {
    let mut all: Vec<Vec<Piece>> = vec![Vec::new(); contours.len()];
    let edges: [Vec<EdgeSpan>; 2] = [0, 1].map(|end| widened(contours, end));
    for end in 0..2 {
        let starts_at_corner = edges[end].iter().any(|edge| edge.has_corners);
        let has_base = edges[end].iter().any(|edge| edge.to > edge.from);
        let side = |k: usize| [edges[end][k].to, edges[1 - end][k].from + contours[k].length() * end as f64];
        let ridges: Vec<Vec<f64>> =
            (0..contours.len()).map(|k| contours[k].corners_between(side(k)[0], side(k)[1])).collect();
        let ridges_match = ridges.iter().all(|corners| corners.len() == ridges[0].len());
        for (k, pieces) in all.iter_mut().enumerate() {
            let (edge, perimeter) = (edges[end][k], contours[k].length());
            if has_base {
                pieces.push(Piece {
                    from: edge.from,
                    length: edge.to - edge.from,
                    scales: [perimeter; 2],
                    starts_at_corner,
                    side: None,
                });
            }
            let stops = [&side(k)[..1], if ridges_match { &ridges[k] } else { &[] }, &side(k)[1..]].concat();
            for (i, pair) in stops.windows(2).enumerate() {
                let scales = [
                    if i == 0 { edge.scale } else { perimeter },
                    if i + 2 == stops.len() { edges[1 - end][k].scale } else { perimeter },
                ];
                pieces.push(Piece {
                    from: pair[0],
                    length: pair[1] - pair[0],
                    scales,
                    starts_at_corner: starts_at_corner || i > 0,
                    side: Some(end),
                });
            }
        }
    }
    let first_corner = all[0].iter().position(|piece| piece.starts_at_corner).unwrap_or(0);
    all.iter_mut().for_each(|pieces| pieces.rotate_left(first_corner));
    all
}

/// One edge of every contour: the trailing one if `end` is 0. Where some are blunt, the round ones get a length to
/// match the base.
fn widened(contours: &[Contour], end: usize) -> Vec<EdgeSpan> {
    let base_fraction = contours
        .iter()
        .map(|contour| (contour.edges[end].to - contour.edges[end].from) / contour.length())
        .fold(0.0, f64::max);
    let widen = |(contour, scale): (&Contour, f64)| {
        let edge = EdgeSpan { scale, ..contour.edges[end] };
        let half =
            if edge.has_corners { 0.0 } else { (base_fraction * contour.length() / 2.0).min(contour.edges[end].scale) };
        EdgeSpan { from: edge.from - half, to: edge.to + half, ..edge }
    };
    contours.iter().zip(smoothed_scales(contours, end)).map(widen).collect()
}

/// The radius of one edge on each contour, smoothed along the span by a least-squares polynomial in its logarithm.
///
/// Were it to jump from one section to the next, matching points would overtake one another between them, and the
/// surface would fold.
fn smoothed_scales(contours: &[Contour], end: usize) -> Vec<f64> {
    let spans = chord_lengths(&contours.iter().map(|contour| contour.centre).collect::<Vec<_>>());
    let whole = spans[spans.len() - 1].max(f64::MIN_POSITIVE);
    let powers =
        DMatrix::from_fn(spans.len(), (1 + spans.len() / 2).min(3), |k, power| (spans[k] / whole).powi(power as i32));
    let logarithms = DVector::from_iterator(
        spans.len(),
        contours.iter().map(|contour| (contour.edges[end].scale / contour.length()).ln()),
    );
    let trend = powers.clone().svd(true, true).solve(&logarithms, 1e-6).map_or(logarithms, |weights| powers * weights);
    contours.iter().zip(&trend).map(|(contour, logarithm)| logarithm.exp() * contour.length()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_same_point, ellipse};
    use crate::parts::blade::outline::Outline;

    #[test]
    fn unlike_sections_get_the_same_knots_and_matching_edges() {
        let sections = [ellipse(2.0, 0.5, 80), ellipse(3.0, 0.3, 120)];
        let tips = |points: &[Point]| [points[points.len() / 2], points[0]];
        let contours =
            sections.each_ref().map(|points| Contour::fit(&Outline::of_points(points.clone()), tips(points)).unwrap());
        let (curves, edges) = common_curves(&contours, Scheme::Cubic).unwrap();
        assert_eq!(curves[0].knots(), curves[1].knots());
        for (k, points) in sections.iter().enumerate() {
            assert_same_point(curves[k].point(edges.leading[0]), tips(points)[0], 1e-3);
            assert!(curves[k].max_distance(points, 1e-4) <= TOLERANCE * contours[k].size);
        }
    }
}
