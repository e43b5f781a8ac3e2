//! The flat pattern to which a ply of a laminated blade is cut.
//!
//! A net of points is laid over the ply, and flattened with the least strain (see [`FlattenedNet`]). The ply's outline is
//! then carried onto the flat net by arc length along the net's rows.

use nalgebra::{Rotation2, Vector2};

use super::laminate::PlySurface;
use crate::geometry::spacing::{cosine_spaced, look_up};
use crate::geometry::{ContourVertex, FlattenedNet, Point, Point2, chord_lengths};

/// The number of cells across the net that is flattened.
const COLUMNS: usize = 24;
/// The weight of the net's rows beyond the ply's ends. They only carry the outline to its tips, so their strain
/// hardly matters.
const WEIGHT_BEYOND_ENDS: f64 = 0.01;
/// The most strained fraction of a ply's area, which lies along its outline, is left out of the maximum strain.
const IGNORED_AREA: f64 = 0.01;

/// A ply laid flat. It is seen from the suction side, with the span along +y and the blade's thickest point at the origin.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FlatPattern {
    /// The outline: anticlockwise round each piece, and clockwise round each hole.
    pub loops: Vec<Vec<Point2>>,
    /// The largest relative difference of length between the flat ply and the ply on the blade, in any direction.
    pub strain_max: f64,
    /// The mean over the ply's area of that strain, in the worst direction at each point.
    pub strain_mean: f64,
}

/// One row of the laminate's grid, as a polyline over the ply from the leading to the trailing edge.
struct GridRow {
    /// The row's nodes, and the points between them at which it enters or leaves the ply.
    vertices: Vec<ContourVertex>,
    /// The arc length at each vertex.
    lengths: Vec<f64>,
    /// The arc lengths at which the net has its columns.
    column_lengths: Vec<f64>,
}

impl GridRow {
    /// The row `row`, and the net's points on it. Those span the columns `first` to `last`, out to the ply's outline.
    fn new(ply: &PlySurface, row: usize, [first, last]: [usize; 2]) -> (Self, Vec<Point>) {
        let region = ply.region();
        let nodes = row * region.width..(row + 1) * region.width;
        let mut vertices = Vec::new();
        for node in nodes.clone() {
            vertices.push(ContourVertex::node(node));
            if node + 1 < nodes.end {
                vertices.extend(region.crossing(node, node + 1));
            }
        }
        let polyline: Vec<Point> = vertices.iter().map(|&vertex| ply.point(vertex)).collect();
        let lengths = chord_lengths(&polyline);

        let index_of = |column: usize| {
            vertices.iter().position(|&vertex| vertex == ContourVertex::node(nodes.start + column)).unwrap_or(0)
        };
        let from = lengths[index_of(first).saturating_sub(1)];
        let to = lengths[(index_of(last) + 1).min(polyline.len() - 1)];
        // The columns are closer together near the outline, where the blade curves most.
        let column_lengths: Vec<f64> =
            cosine_spaced(COLUMNS, 0.9).into_iter().map(|fraction| from + (to - from) * fraction).collect();

        let indices: Vec<f64> = (0..polyline.len()).map(|index| index as f64).collect();
        let point_at = |&length: &f64| {
            let index = look_up(&lengths, &indices, length);
            let before = (index as usize).min(polyline.len() - 2);
            polyline[before].lerp(&polyline[before + 1], index - before as f64)
        };
        let net_points = column_lengths.iter().map(point_at).collect();
        (Self { vertices, lengths, column_lengths }, net_points)
    }
}

/// The map from a ply on the blade to its flat pattern.
pub struct FlattenedPly {
    /// The row of the laminate's grid that `rows` starts with.
    first_row: usize,
    /// The number of nodes in a row of the laminate's grid.
    width: usize,
    rows: Vec<GridRow>,
    /// The flat net, row by row.
    net: Vec<Point2>,
    /// The area and the strain of each piece of the net.
    strains: Vec<(f64, f64)>,
}

impl FlattenedPly {
    /// Flattens a ply. Returns `None` if the blade is too thin everywhere to hold it.
    pub fn new(ply: &PlySurface) -> Option<Self> {
        let region = ply.region();
        let width = region.width;
        // The first and the last column that the ply covers, in each row.
        let covered_columns = |margins: &[f64]| {
            Some([margins.iter().position(|&margin| margin > 0.0)?, margins.iter().rposition(|&margin| margin > 0.0)?])
        };
        let covered: Vec<Option<[usize; 2]>> = region.values.chunks(width).map(covered_columns).collect();
        // The outline lies between rows, so the net takes one more row at each end.
        let first_row = covered.iter().position(Option::is_some)?.saturating_sub(1);
        let end_row = (covered.iter().rposition(Option::is_some)? + 2).min(covered.len());

        let (mut rows, mut points) = (Vec::new(), Vec::new());
        for row in first_row..end_row {
            let by_distance = (0..covered.len()).filter_map(|other| Some((other.abs_diff(row), covered[other]?)));
            let (_, columns_of_nearest_covered_row) = by_distance.min()?;
            let (grid_row, net_points) = GridRow::new(ply, row, columns_of_nearest_covered_row);
            rows.push(grid_row);
            points.extend(net_points);
        }
        let weights: Vec<f64> = covered[first_row..end_row]
            .windows(2)
            .map(|pair| if pair.iter().all(Option::is_some) { 1.0 } else { WEIGHT_BEYOND_ENDS })
            .collect();
        let net = FlattenedNet::new(&points, COLUMNS + 1, &weights);

        let thickest = ply.laminate.thickest();
        let middle_of_its_row = (thickest / width - first_row) * (COLUMNS + 1) + COLUMNS / 2;
        let flat_span = net.direction(middle_of_its_row, ply.laminate.span());
        let mut flattened = Self { first_row, width, rows, strains: net.strains(), net: net.flat };
        let origin = flattened.point(ContourVertex::node(thickest));
        let rotation = Rotation2::rotation_between(&flat_span, &Vector2::y());
        flattened.net.iter_mut().for_each(|point| *point = (rotation * (*point - origin)).into());
        Some(flattened)
    }

    /// Where a vertex lies in the flat pattern. It must be in a row that the ply covers, or next to one.
    pub fn point(&self, vertex: ContourVertex) -> Point2 {
        let row_index = vertex.inside / self.width - self.first_row;
        let row = &self.rows[row_index];
        let Some(index) = row.vertices.iter().position(|&other| other == vertex) else {
            // The vertex lies between two rows.
            let [inside, outside] = [vertex.inside, vertex.outside].map(|node| self.point(ContourVertex::node(node)));
            return inside.lerp(&outside, vertex.fraction);
        };
        let (length, net) = (row.lengths[index], &self.net[row_index * (COLUMNS + 1)..]);
        let before = row.column_lengths[1..COLUMNS].partition_point(|&column| column <= length);
        let direction = (net[before + 1] - net[before]).try_normalize(0.0).unwrap_or_default();
        net[before] + direction * (length - row.column_lengths[before])
    }
}

impl PlySurface<'_> {
    /// The ply's flat pattern. Returns `None` if the blade is too thin everywhere to hold the ply.
    pub fn flat_pattern(&self) -> Option<FlatPattern> {
        let mut flat = FlattenedPly::new(self)?;
        let flat_loop = |vertices: Vec<ContourVertex>| vertices.into_iter().map(|vertex| flat.point(vertex)).collect();
        let loops = self.region().loops().into_iter().map(flat_loop).collect();

        flat.strains.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let total_area: f64 = flat.strains.iter().map(|(area, _)| area).sum();
        let mut area_so_far = 0.0;
        let worst = flat.strains.iter().find(|(area, _)| {
            area_so_far += area;
            area_so_far > IGNORED_AREA * total_area
        });
        // Adding zero turns the -0.0 of an empty sum into 0.0.
        let strain_mean = flat.strains.iter().map(|(area, strain)| area * strain / total_area).sum::<f64>() + 0.0;
        Some(FlatPattern { loops, strain_max: worst.map_or(0.0, |(_, strain)| strain.max(strain_mean)), strain_mean })
    }
}
