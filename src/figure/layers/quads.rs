//! The quadrilaterals that bound a layer as it is arranged. They are the ones that layers.wgsl draws.

use super::arrangement::{Arrangement, LayerPlacement};
use super::cutaway::Sector;
use crate::geometry::{Point, Vector};

/// One quadrilateral of the boundary of a layer.
#[derive(Debug, Clone, Copy)]
pub struct Quad {
    /// The grid coordinates of each corner: its column, its row and its interface.
    pub corners: [Vector; 4],
    /// Whether it goes through the layer's thickness. Its first two corners are then on the inner interface.
    pub is_wall: bool,
    /// Whether the corners run clockwise as seen from outside the layer, and not anticlockwise.
    pub is_reversed: bool,
}

impl Quad {
    /// The corners of the two triangles that a quadrilateral is drawn as.
    pub const TRIANGLES: [[usize; 3]; 2] = [[0, 1, 2], [0, 2, 3]];
}

/// One row of cells on the outer or the inner side of a layer.
#[derive(Debug, Clone, Copy)]
pub(super) struct Strip {
    pub interface: usize,
    pub rows: [f64; 2],
    is_inner: bool,
}

impl Strip {
    /// The strips of both sides of layer `number` that are not buried.
    pub fn exposed(number: usize, placement: &LayerPlacement) -> impl Iterator<Item = Self> {
        let sides = [(number, placement.outer, false), (number.saturating_sub(1), placement.inner, true)];
        sides.into_iter().flat_map(|(interface, exposed, is_inner)| {
            exposed.into_iter().flat_map(cell_rows).map(move |rows| Self { interface, rows, is_inner })
        })
    }

    /// The cell that starts at a column.
    pub fn quad(&self, column: usize) -> Quad {
        let [low, high] = self.rows;
        let corners = [(column, low), (column + 1, low), (column + 1, high), (column, high)];
        let corners = corners.map(|(column, row)| coordinates(column, row, self.interface));
        Quad { corners, is_wall: false, is_reversed: self.is_inner }
    }
}

impl Arrangement {
    /// The points of a quadrilateral's corners, exaggerated but not exploded.
    pub(crate) fn corner_points(&self, quad: &Quad) -> [Point; 4] {
        quad.corners.map(|corner| self.point(corner.z as usize, corner.x as usize, corner.y))
    }

    /// Visits the exposed sides and the walls of one sector of layer `number`.
    pub(crate) fn for_each_quad(
        &self,
        number: usize,
        placement: &LayerPlacement,
        sector: &Sector,
        mut visit: impl FnMut(Quad),
    ) {
        for strip in Strip::exposed(number, placement) {
            (sector.columns[0]..sector.columns[1]).for_each(|column| visit(strip.quad(column)));
        }
        self.for_each_wall(number, placement, sector, visit);
    }

    /// Visits the walls at both ends of a layer, and along both edges of a sector that is not the whole way round.
    pub(super) fn for_each_wall(
        &self,
        number: usize,
        placement: &LayerPlacement,
        sector: &Sector,
        mut visit: impl FnMut(Quad),
    ) {
        let Some(inner) = number.checked_sub(1) else { return };
        let wall = |from: (usize, f64), to: (usize, f64), is_reversed: bool| {
            let corners = [(from, inner), (to, inner), (to, number), (from, number)];
            let corners = corners.map(|((column, row), interface)| coordinates(column, row, interface));
            Quad { corners, is_wall: true, is_reversed }
        };
        let [first, last] = sector.columns;
        for (row, is_reversed) in [(0.0, false), (placement.end, true)] {
            (first..last).for_each(|column| visit(wall((column, row), (column + 1, row), is_reversed)));
        }
        for (column, is_reversed) in [(first, true), (last, false)].into_iter().filter(|_| !self.is_whole()) {
            cell_rows([0.0, placement.end])
                .for_each(|[low, high]| visit(wall((column, low), (column, high), is_reversed)));
        }
    }
}

fn coordinates(column: usize, row: f64, interface: usize) -> Vector {
    Vector::new(column as f64, row, interface as f64)
}

/// Splits an interval of rows at the whole rows within it.
fn cell_rows([from, to]: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    (from as usize..to.ceil() as usize).map(move |row| [from.max(row as f64), to.min(row as f64 + 1.0)])
}
